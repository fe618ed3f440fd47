#include "geometry/path.h"

#include "geometry/preview.h"

#define SHORTEST_LEG (4 * ALT_SNAP)

double alt_path_length(const alt_path *path)
{
    double length = 0;
    for (int32_t i = 0; i <= path->bend_count; i++)
        length += alt_distance(alt_path_point(path, i), alt_path_point(path, i + 1));
    return length;
}

alt_chord_end alt_end_on_edge(const allot_polygon *walks, int32_t edge, alt_vec at, double snap)
{
    int32_t next = alt_ring_next(walks, 0, edge);
    double to_start = alt_distance(at, walks->points[edge]),
           to_end = alt_distance(at, walks->points[next]);
    if (alt_min(to_start, to_end) > snap) return (alt_chord_end){at, edge, false};
    int32_t nearer = to_start <= to_end ? edge : next;
    return (alt_chord_end){walks->points[nearer], nearer, true};
}

alt_chord_end alt_end_near(const allot_polygon *walks, alt_vec near, double snap)
{
    int32_t best = 0;
    double least = INFINITY;
    const alt_vec *p = walks->points;
    for (int32_t i = 0; i < walks->ring_ends[0]; i++) {
        double squared = alt_segment_distance_squared(p[i], p[alt_ring_next(walks, 0, i)], near);
        if (squared >= least) continue;
        least = squared;
        best = i;
    }
    alt_vec a = p[best], b = p[alt_ring_next(walks, 0, best)];
    return alt_end_on_edge(walks, best, alt_lerp(a, b, alt_segment_share(a, b, near)), snap);
}

bool alt_ray_exit(const allot_polygon *walks, alt_vec from, alt_vec heading, alt_chord_end *out)
{
    int32_t edge = ALT_NONE;
    double nearest = INFINITY;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            alt_vec a = walks->points[i], b = walks->points[alt_ring_next(walks, r, i)];
            double reach = alt_ray_reach(from, heading, a, b);
            if (reach < SHORTEST_LEG || reach >= nearest) continue;
            nearest = reach;
            edge = i;
        }
    if (edge == ALT_NONE || edge >= walks->ring_ends[0]) return false;
    *out = alt_end_on_edge(walks, edge, alt_step(from, heading, nearest), ALT_SNAP);
    return true;
}

static bool holds_end(const allot_polygon *walks, const alt_chord_end *end, int32_t edge)
{
    return end && (edge == end->index || (end->at_vertex && edge < walks->ring_ends[0] &&
                                          alt_ring_next(walks, 0, edge) == end->index));
}

// `from` and `to` are NULL unless that end of the leg is on the outline. A leg cannot cross an edge
// that it ends on, but it may run along it.
static bool leg_is_clear(const allot_polygon *walks, alt_vec a, alt_vec b,
                         const alt_chord_end *from, const alt_chord_end *to, double margin)
{
    double squared = margin * margin;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            alt_vec p = walks->points[i], q = walks->points[alt_ring_next(walks, r, i)];
            bool is_end = (from && from->at_vertex && from->index == i) ||
                          (to && to->at_vertex && to->index == i);
            bool starts = holds_end(walks, from, i), ends = holds_end(walks, to, i);
            if ((!is_end && alt_segment_distance_squared(a, b, p) < squared) ||
                (!starts && alt_segment_distance_squared(p, q, a) < squared) ||
                (!ends && alt_segment_distance_squared(p, q, b) < squared) || (starts && ends) ||
                (!starts && !ends && alt_segments_cross(a, b, p, q)))
                return false;
        }
    return true;
}

bool alt_keeps_off_edges(const allot_polygon *walks, alt_vec a, alt_vec b, double margin)
{
    return leg_is_clear(walks, a, b, NULL, NULL, margin);
}

static bool meets_later_leg(const alt_path *path, int32_t leg)
{
    alt_vec a = alt_path_point(path, leg), b = alt_path_point(path, leg + 1);
    for (int32_t k = leg + 1; k <= path->bend_count; k++) {
        alt_vec p = alt_path_point(path, k), q = alt_path_point(path, k + 1);
        if (alt_segment_distance_squared(a, b, q) < ALT_SNAP * ALT_SNAP ||
            alt_segment_distance_squared(p, q, a) < ALT_SNAP * ALT_SNAP ||
            alt_segments_cross(a, b, p, q))
            return true;
    }
    return false;
}

bool alt_path_fits(const allot_polygon *walks, const alt_path *path)
{
    for (int32_t i = 0; i <= path->bend_count; i++) {
        alt_vec a = alt_path_point(path, i), b = alt_path_point(path, i + 1);
        if (alt_distance(a, b) < SHORTEST_LEG || meets_later_leg(path, i) ||
            !leg_is_clear(walks, a, b, i == 0 ? &path->from : NULL,
                          i == path->bend_count ? &path->to : NULL, ALT_SNAP / 2))
            return false;
    }
    // With both ends on one edge, only their order would tell the pieces apart.
    return path->from.index != path->to.index &&
           alt_polygon_contains(walks, alt_lerp(path->from.at, alt_path_point(path, 1), 0.5));
}

// The outline from one end of the path round to the other, and then the path.
static void trace_side(const alt_outline *outline, const alt_path *path, int side, alt_preview *p)
{
    alt_chord_end from = side ? path->from : path->to, to = side ? path->to : path->from;
    alt_preview_follow(p, outline, from, to);
    for (int32_t k = 0; k < path->bend_count; k++)
        alt_preview_add(p, path->bends[side ? path->bend_count - 1 - k : k], ALT_NONE);
    alt_preview_close(p);
}

allot_status alt_path_preview(alt_arena *arena, const alt_outline *outline, const alt_path *path,
                              alt_outline pieces[2])
{
    const allot_polygon *walks = &outline->walks;
    alt_preview both[2];
    for (int side = 0; side < 2; side++) {
        ALT_TRY(alt_preview_make(arena, outline, 2 + path->bend_count, &both[side]));
        trace_side(outline, path, side, &both[side]);
    }
    for (int32_t r = 1; r < walks->ring_count; r++) {
        alt_vec hole = walks->points[alt_ring_start(walks, r)];
        bool in_first = alt_ring_contains(both[0].points, both[0].ends[0], hole);
        alt_preview_add_ring(&both[!in_first], outline, r);
    }
    for (int side = 0; side < 2; side++) pieces[side] = alt_preview_outline(&both[side]);
    return ALLOT_OK;
}

allot_status alt_path_make(alt_mesh *mesh, const alt_outline *outline, const alt_path *path,
                           int32_t faces[2])
{
    int32_t from, to, first;
    ALT_TRY(alt_half_leaving(mesh, outline, path->from, &from));
    ALT_TRY(alt_half_leaving(mesh, outline, path->to, &to));
    ALT_TRY(alt_mesh_connect(mesh, from, to, path->bends, path->bend_count, &first));
    faces[0] = alt_face_of(mesh, first);
    faces[1] = alt_face_of(mesh, first ^ 1);
    return ALLOT_OK;
}
