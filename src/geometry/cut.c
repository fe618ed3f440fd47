#include "geometry/cut.h"

#include "base/sort.h"
#include "geometry/preview.h"

#define SHORTEST_CHORD (4 * ALT_SNAP)

// Where the line, followed with its normal to the right, goes onto the land or off it.
typedef struct {
    alt_chord_end end;
    int32_t ring;
    bool enters;
} crossing;

typedef ALT_LIST(crossing) crossings;

static double left_of(alt_line line, alt_vec p)
{
    double left = line.offset - alt_dot(p, line.normal);
    return fabs(left) <= ALT_SNAP ? 0 : left;
}

// x runs along the line, and y is the distance to its left.
static alt_vec seen_from(alt_line line, alt_vec p)
{
    return (alt_vec){alt_cross(line.normal, p), left_of(line, p)};
}

static bool points_into_land(alt_vec before, alt_vec here, alt_vec after, double way)
{
    alt_vec out = alt_sub(after, here), direction = {way, 0};
    double rank = alt_turn_rank(out, direction);
    return rank > 0 && rank < alt_turn_rank(out, alt_sub(before, here));
}

static allot_status cross_ring(alt_arena *arena, const allot_polygon *walks, int32_t ring,
                               alt_line line, crossings *found)
{
    const alt_vec *p = walks->points;
    int32_t start = alt_ring_start(walks, ring), end = walks->ring_ends[ring];
    double after = left_of(line, p[start]);
    for (int32_t i = start; i < end; i++) {
        int32_t next = i + 1 < end ? i + 1 : start;
        double here = after;
        after = left_of(line, p[next]);
        if (here * after > 0) continue;
        for (int way = -1; here == 0 && way <= 1; way += 2)
            if (points_into_land(seen_from(line, p[i > start ? i - 1 : end - 1]),
                                 seen_from(line, p[i]), seen_from(line, p[next]), way))
                ALT_NEED(ALT_PUSH(arena, *found, (crossing){{p[i], i, true}, ring, way > 0}));
        if (here * after < 0) {
            alt_vec at = alt_lerp(p[i], p[next], here / (here - after));
            ALT_NEED(ALT_PUSH(arena, *found, (crossing){{at, i, false}, ring, here > 0}));
        }
    }
    return ALLOT_OK;
}

// Passes over a cut that has a speck of a chord, or that only grazes a hole.
static inline allot_status add_cut(alt_arena *arena, const alt_chord *chords, int32_t count,
                                   alt_cuts *out)
{
    alt_cut cut = {ALT_COPY(arena, alt_chord, chords, count), count, 0};
    ALT_NEED(cut.chords);
    for (int32_t i = 0; i < count; i++) {
        double length = alt_distance(chords[i].from.at, chords[i].to.at);
        if (length < SHORTEST_CHORD ||
            chords[i].to.index == chords[i + 1 < count ? i + 1 : 0].from.index)
            return ALLOT_OK;
        cut.length += length;
    }
    ALT_NEED(ALT_PUSH(arena, *out, cut));
    return ALLOT_OK;
}

// Each chord starts on the ring where the one before ended. Chords that lead back to a ring
// enclose land with it, and so are a cut.
static allot_status chain_chords(alt_arena *arena, crossings found, const alt_keyed *order,
                                 alt_cuts *out)
{
    alt_chord *chain = ALT_NEW(arena, alt_chord, found.count / 2);
    int32_t *rings = ALT_NEW(arena, int32_t, found.count / 2), count = 0, last_ring = ALT_NONE;
    ALT_NEED(chain && rings);
    for (int32_t i = 0; i + 1 < found.count; i += 2) {
        crossing from = found.items[order[i].index % found.count];
        crossing to = found.items[order[i + 1].index % found.count];
        if (!from.enters || to.enters) { // Edges shorter than ALT_SNAP lie along the line.
            out->count = 0;
            return ALLOT_OK;
        }
        if (from.ring != last_ring) count = 0;
        rings[count] = from.ring;
        chain[count++] = (alt_chord){from.end, to.end};
        last_ring = to.ring;
        int32_t first = count - 1;
        while (first >= 0 && rings[first] != to.ring) first--;
        if (first < 0) continue;
        ALT_TRY(add_cut(arena, chain + first, count - first, out));
        count = first;
    }
    return ALLOT_OK;
}

allot_status alt_cuts_on(alt_arena *arena, const allot_polygon *walks, alt_line line, alt_cuts *out)
{
    *out = (alt_cuts){0};
    crossings found = {0};
    for (int32_t r = 0; r < walks->ring_count; r++)
        ALT_TRY(cross_ring(arena, walks, r, line, &found));
    if (found.count % 2 != 0) return ALLOT_OK;
    // Nearly every line crosses its lot just once.
    if (found.count == 2 && walks->ring_count == 1) {
        const crossing *in = &found.items[found.items[1].enters],
                       *off = &found.items[!found.items[1].enters];
        if (!in->enters || off->enters ||
            alt_cross(line.normal, in->end.at) >= alt_cross(line.normal, off->end.at))
            return ALLOT_OK;
        return add_cut(arena, &(alt_chord){in->end, off->end}, 1, out);
    }
    alt_keyed *order = ALT_NEW(arena, alt_keyed, found.count);
    ALT_NEED(order);
    // At one place, the line leaves the land before it enters again.
    for (int32_t i = 0; i < found.count; i++)
        order[i] = (alt_keyed){alt_cross(line.normal, found.items[i].end.at),
                               found.items[i].enters ? i + found.count : i};
    alt_sort(order, found.count);
    return chain_chords(arena, found, order, out);
}

static void trace_side(const alt_outline *outline, const alt_cut *cut, int side, alt_preview *p)
{
    const alt_chord *c = cut->chords;
    for (int32_t i = 0, n = cut->count; i < n; i++) {
        if (side == 0) alt_preview_follow(p, outline, c[i].to, c[i + 1 < n ? i + 1 : 0].from);
        else alt_preview_follow(p, outline, c[n - 1 - i].from, c[i + 1 < n ? n - 2 - i : n - 1].to);
    }
    alt_preview_close(p);
}

static bool cut_meets_ring(const allot_polygon *walks, const alt_cut *cut, int32_t ring)
{
    for (int32_t i = 0; i < cut->count; i++)
        if (alt_ring_of(walks, cut->chords[i].from.index) == ring) return true;
    return false;
}

// A cut between holes alone encloses one piece, and leaves a larger hole in the other.
static void share_out_rings(const alt_outline *outline, const alt_cut *cut, alt_preview both[2])
{
    const allot_polygon *walks = &outline->walks;
    int enclosed = alt_ring_area(both[0].points, both[0].count) > 0 ? 0 : 1, other = 1 - enclosed;
    if (!cut_meets_ring(walks, cut, 0)) {
        both[other].count = both[other].rings = 0;
        alt_preview_add_ring(&both[other], outline, 0);
        trace_side(outline, cut, other, &both[other]);
    }
    for (int32_t r = 1; r < walks->ring_count; r++) {
        if (cut_meets_ring(walks, cut, r)) continue;
        const alt_vec *hole = walks->points + alt_ring_start(walks, r);
        bool inside = alt_ring_contains(both[enclosed].points, both[enclosed].ends[0],
                                        alt_lerp(hole[0], hole[1], 0.5));
        alt_preview_add_ring(&both[inside ? enclosed : other], outline, r);
    }
}

allot_status alt_cut_preview(alt_arena *arena, const alt_outline *outline, const alt_cut *cut,
                             alt_outline pieces[2])
{
    alt_preview both[2];
    for (int side = 0; side < 2; side++) {
        ALT_TRY(alt_preview_make(arena, outline, 2 * cut->count, &both[side]));
        trace_side(outline, cut, side, &both[side]);
    }
    if (outline->walks.ring_count > 1) share_out_rings(outline, cut, both);
    for (int side = 0; side < 2; side++) pieces[side] = alt_preview_outline(&both[side]);
    return ALLOT_OK;
}

allot_status alt_half_leaving(alt_mesh *mesh, const alt_outline *outline, alt_chord_end end,
                              int32_t *half)
{
    *half = outline->halves[end.index];
    return end.at_vertex ? ALLOT_OK : alt_mesh_split_edge(mesh, *half, end.at, half);
}

allot_status alt_cut_make(alt_mesh *mesh, const alt_outline *outline, const alt_cut *cut,
                          int32_t faces[2])
{
    int32_t path = ALT_NONE;
    for (int32_t i = 0; i < cut->count; i++) {
        int32_t from, to;
        ALT_TRY(alt_half_leaving(mesh, outline, cut->chords[i].from, &from));
        ALT_TRY(alt_half_leaving(mesh, outline, cut->chords[i].to, &to));
        ALT_TRY(alt_mesh_connect(mesh, from, to, NULL, 0, &path));
    }
    faces[0] = alt_face_of(mesh, path);
    faces[1] = alt_face_of(mesh, path ^ 1);
    return ALLOT_OK;
}

// By Green's theorem with the line as an axis, along which nothing is added.
static double area_behind(const allot_polygon *walks, alt_line line, double *width)
{
    double area = 0;
    *width = 0;
    for (int32_t r = 0; r < walks->ring_count; r++) {
        int32_t start = alt_ring_start(walks, r), end = walks->ring_ends[r];
        for (int32_t i = start, before = end - 1; i < end; before = i++) {
            alt_vec a = walks->points[before], b = walks->points[i];
            double from = alt_dot(a, line.normal) - line.offset;
            double to = alt_dot(b, line.normal) - line.offset;
            if (from >= 0 && to >= 0) continue;
            double low = alt_min(from, to), high = alt_max(from, to);
            double run =
                alt_cross(line.normal, alt_sub(b, a)) * (high > 0 ? low / (low - high) : 1);
            area += run * (low + alt_min(high, 0)) / 2;
            *width -= run;
        }
    }
    return area;
}

// Even by halving alone, this many steps use up the bits of a double.
enum { MOST_STEPS = 60 };
#define SHARE_ERROR 1e-12

// Newton's method, kept within a bracket.
alt_line alt_line_at_share(const allot_polygon *walks, alt_vec normal, double share)
{
    double low = INFINITY, high = -INFINITY, whole = alt_polygon_area(walks);
    for (int32_t i = 0; i < walks->ring_ends[0]; i++) {
        low = alt_min(low, alt_dot(walks->points[i], normal));
        high = alt_max(high, alt_dot(walks->points[i], normal));
    }
    alt_line line = {normal, low + share * (high - low)};
    for (int step = 0; step < MOST_STEPS; step++) {
        double width, excess = area_behind(walks, line, &width) - share * whole;
        if (fabs(excess) <= SHARE_ERROR * whole) break;
        if (excess > 0) high = line.offset;
        else low = line.offset;
        double next = width > 0 ? line.offset - excess / width : low;
        line.offset = next > low && next < high ? next : (low + high) / 2;
    }
    return line;
}
