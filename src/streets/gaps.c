// Digitised lines miss each other in two ways: an overshoot runs a little past a junction, and an
// undershoot stops a little short. Every loose end chooses where to go before any moves, so the
// order of the lines cannot matter.
#include "streets/gaps.h"

#include "geometry/index.h"
#include "planar/faces.h"

static bool is_loose(const alt_plane *plane, int32_t node)
{
    return alt_plane_degree(plane, node) == 1;
}

// Follows the line from a loose end to the first node that is not a mere bend, but no further than
// `most`. Returns the last half-edge that fits wholly, or -1.
static int32_t follow_line(const alt_plane *plane, int32_t node, double most)
{
    int32_t last = -1;
    for (int32_t h = alt_plane_first_out(plane, node);; h = plane->nexts[h]) {
        most -= alt_distance(alt_plane_from(plane, h), alt_plane_to(plane, h));
        if (most < 0) return last;
        last = h;
        if (alt_plane_degree(plane, plane->origins[h ^ 1]) != 2) return last;
    }
}

allot_status alt_trim_overshoots(alt_arena *scratch, const alt_plane *plane, double join,
                                 alt_segments *segments, bool *changed)
{
    bool *trimmed = ALT_ZEROED(scratch, bool, plane->edge_count);
    ALT_NEED(trimmed);
    for (int32_t node = 0; node < plane->node_count; node++) {
        int32_t last = is_loose(plane, node) ? follow_line(plane, node, join) : -1;
        if (last < 0 || alt_plane_degree(plane, plane->origins[last ^ 1]) < 3) continue;
        for (int32_t h = alt_plane_first_out(plane, node); h != last; h = plane->nexts[h])
            trimmed[h / 2] = true;
        trimmed[last / 2] = true;
    }
    int32_t kept = 0;
    for (int32_t s = 0; s < segments->count; s++)
        if (!trimmed[plane->halves[s] / 2]) segments->items[kept++] = segments->items[s];
    *changed = kept < segments->count;
    segments->count = kept;
    return ALLOT_OK;
}

// Worse kinds come first.
typedef enum { NOWHERE, ON_SIDE, ON_NODE } goal_kind;

typedef struct {
    goal_kind kind;
    double distance;
    alt_vec at;
} goal;

typedef struct {
    const alt_plane *plane;
    double join;
    int32_t *sets;   // For each node; loose ends that are near each other are in one set.
    int32_t *owners; // For each node, the latest loose end on whose own line it lies.
    goal *goals;     // For each node.
} gap_finder;

static void offer(goal *best, goal other)
{
    bool nearer = other.distance < best->distance ||
                  (other.distance == best->distance && alt_precedes(other.at, best->at));
    if (other.kind > best->kind || (other.kind == best->kind && nearer)) *best = other;
}

// A line is carried straight on if that meets the side soon enough, so that it keeps its direction.
static alt_vec place_on_side(const gap_finder *m, int32_t node, alt_vec a, alt_vec b)
{
    alt_vec p = m->plane->nodes[node], side = alt_sub(b, a);
    alt_vec ahead = alt_sub(p, alt_plane_to(m->plane, alt_plane_first_out(m->plane, node)));
    double slant = alt_cross(side, ahead);
    double share = slant != 0 ? alt_cross(alt_sub(p, a), ahead) / slant : -1;
    alt_vec met = alt_lerp(a, b, share);
    bool in_line = share >= 0 && share <= 1 && alt_dot(alt_sub(met, p), ahead) > 0;
    if (in_line && alt_distance(met, p) <= 2 * m->join) return met;
    return alt_lerp(a, b, alt_segment_share(a, b, p));
}

static void consider_edge(gap_finder *m, int32_t node, int32_t half)
{
    const alt_plane *plane = m->plane;
    alt_vec p = plane->nodes[node], a = alt_plane_from(plane, half), b = alt_plane_to(plane, half);
    if (m->owners[plane->origins[half]] == node || m->owners[plane->origins[half ^ 1]] == node)
        return;
    double distance = sqrt(alt_segment_distance_squared(a, b, p));
    if (distance > m->join) return;
    bool at_end = false;
    for (int32_t h = half; h <= half + 1; h++) {
        int32_t other = plane->origins[h];
        double apart = alt_distance(p, plane->nodes[other]);
        if (apart > m->join) continue;
        at_end = true;
        if (is_loose(plane, other)) {
            alt_sets_join(m->sets, other, node);
        } else {
            offer(&m->goals[node], (goal){ON_NODE, apart, plane->nodes[other]});
        }
    }
    if (!at_end) offer(&m->goals[node], (goal){ON_SIDE, distance, place_on_side(m, node, a, b)});
}

// The stretch of line that leads to a loose end is near it, but is no gap.
static void mark_own_line(gap_finder *m, int32_t node)
{
    const alt_plane *plane = m->plane;
    int32_t last = follow_line(plane, node, 2 * m->join);
    m->owners[node] = node;
    for (int32_t h = alt_plane_first_out(plane, node); last >= 0; h = plane->nexts[h]) {
        m->owners[plane->origins[h ^ 1]] = node;
        if (h == last) return;
    }
}

static allot_status find_goals(alt_arena *scratch, gap_finder *m)
{
    const alt_plane *plane = m->plane;
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, plane->edge_count);
    ALT_NEED(boxes);
    for (int32_t e = 0; e < plane->edge_count; e++)
        boxes[e] = alt_extent_of(alt_plane_from(plane, 2 * e), alt_plane_to(plane, 2 * e), 0);
    alt_index index;
    ALT_TRY(alt_index_make(scratch, scratch, boxes, plane->edge_count, &index));
    alt_ints near = {0};
    for (int32_t node = 0; node < plane->node_count; node++) {
        if (!is_loose(plane, node)) continue;
        alt_vec p = plane->nodes[node];
        ALT_TRY(alt_index_find(&index, alt_extent_of(p, p, m->join), scratch, &near));
        mark_own_line(m, node);
        for (int32_t i = 0; i < near.count; i++) consider_edge(m, node, 2 * near.items[i]);
    }
    return ALLOT_OK;
}

// Each set goes to the best goal of any of its ends, or else to their middle.
static allot_status choose_for_sets(alt_arena *scratch, gap_finder *m)
{
    const alt_plane *plane = m->plane;
    int32_t *sizes = ALT_ZEROED(scratch, int32_t, plane->node_count);
    alt_vec *middles = ALT_ZEROED(scratch, alt_vec, plane->node_count);
    ALT_NEED(sizes && middles);
    for (int32_t node = 0; node < plane->node_count; node++) {
        int32_t set = alt_set_of(m->sets, node);
        middles[set] = alt_lerp(middles[set], plane->nodes[node], 1.0 / ++sizes[set]);
        offer(&m->goals[set], m->goals[node]);
    }
    for (int32_t node = 0; node < plane->node_count; node++)
        if (m->goals[node].kind == NOWHERE) m->goals[node].at = middles[node];
    return ALLOT_OK;
}

allot_status alt_close_gaps(alt_arena *scratch, const alt_plane *plane, double join,
                            alt_segments *segments, bool *changed)
{
    int32_t count = plane->node_count, loose = 0;
    for (int32_t node = 0; node < count; node++) loose += is_loose(plane, node);
    *changed = false;
    if (loose == 0) return ALLOT_OK;

    gap_finder m = {plane, join, ALT_NEW(scratch, int32_t, count), ALT_NEW(scratch, int32_t, count),
                    ALT_ZEROED(scratch, goal, count)};
    ALT_NEED(m.sets && m.owners && m.goals);
    for (int32_t node = 0; node < count; node++) {
        m.sets[node] = node;
        m.owners[node] = -1;
    }
    ALT_TRY(find_goals(scratch, &m));
    ALT_TRY(choose_for_sets(scratch, &m));
    for (int32_t i = 0; i < segments->count; i++) {
        alt_segment *s = &segments->items[i];
        alt_vec from = m.goals[alt_set_of(m.sets, plane->origins[plane->halves[i]])].at;
        alt_vec to = m.goals[alt_set_of(m.sets, plane->origins[plane->halves[i] ^ 1])].at;
        if (alt_same(from, s->from) && alt_same(to, s->to)) continue;
        *s = (alt_segment){from, to, s->source, false};
        *changed = true;
    }
    return ALLOT_OK;
}
