// Sorting the segments' ends gives the nodes, and sorting the edges round each node gives the walks
// round the faces. Both orders are exact, so the graph depends on nothing but where the points are.
#include "planar/plane.h"

#include "base/assert.h"
#include "base/sort.h"
#include "geometry/predicates.h"

// In times the tolerance asked for.
enum { COARSEST = 64 };

// End 2s is where segment s starts, and end 2s + 1 where it stops.
static alt_vec place_of(const alt_segments *segments, int32_t end)
{
    return end & 1 ? segments->items[end / 2].to : segments->items[end / 2].from;
}

static void sort_ends(const alt_segments *segments, alt_keyed *ends)
{
    int32_t count = 2 * segments->count;
    for (int32_t i = 0; i < count; i++) ends[i] = (alt_keyed){place_of(segments, i).x, i};
    alt_sort(ends, count);
    for (int32_t first = 0, past = 0; first < count; first = past) {
        for (double x = ends[first].key; past < count && ends[past].key == x; past++)
            ends[past].key = place_of(segments, ends[past].index).y;
        alt_sort(ends + first, past - first);
    }
}

static allot_status number_nodes(alt_arena *arena, const alt_segments *segments,
                                 const alt_keyed *ends, int32_t *nodes_of, alt_plane *plane)
{
    int32_t count = 2 * segments->count;
    for (int32_t i = 0; i < count; i++) {
        plane->node_count += i == 0 || !alt_same(place_of(segments, ends[i].index),
                                                 place_of(segments, ends[i - 1].index));
        nodes_of[ends[i].index] = plane->node_count - 1;
    }
    plane->nodes = ALT_NEW(arena, alt_vec, plane->node_count);
    ALT_NEED(plane->nodes);
    for (int32_t i = 0; i < count; i++) plane->nodes[nodes_of[i]] = place_of(segments, i);
    return ALLOT_OK;
}

// The ends come node by node, so a duplicate's edge is the latest to have reached its higher node.
static allot_status number_edges(alt_arena *scratch, const alt_keyed *ends, int32_t count,
                                 const int32_t *nodes_of, alt_plane *plane)
{
    int32_t *latest = ALT_NEW(scratch, int32_t, plane->node_count);
    ALT_NEED(latest);
    for (int32_t n = 0; n < plane->node_count; n++) latest[n] = -1;
    for (int32_t i = 0; i < count; i++) {
        int32_t end = ends[i].index, low = nodes_of[end], high = nodes_of[end ^ 1];
        ALT_ASSERT(high != low); // Noding leaves no segment without length.
        if (high < low) continue;
        if (latest[high] < 0 || plane->origins[latest[high]] != low) {
            latest[high] = 2 * plane->edge_count++;
            plane->origins[latest[high]] = low;
            plane->origins[latest[high] + 1] = high;
        }
        plane->halves[end / 2] = latest[high] + (end & 1);
    }
    return ALLOT_OK;
}

// Even half-edges point into the eastern half of the compass, which comes first.
static bool leaves_before(const alt_plane *plane, int32_t h, int32_t g)
{
    if ((h ^ g) & 1) return g & 1;
    return alt_orient(alt_plane_from(plane, h), alt_plane_to(plane, h), alt_plane_to(plane, g)) > 0;
}

static void link_round_node(alt_plane *plane, int32_t node)
{
    int32_t *outs = plane->outs + plane->starts[node], count = alt_plane_degree(plane, node);
    for (int32_t i = 1; i < count; i++) {
        int32_t h = outs[i], at = i;
        for (; at > 0 && leaves_before(plane, h, outs[at - 1]); at--) outs[at] = outs[at - 1];
        outs[at] = h;
    }
    for (int32_t i = 0, before = count - 1; i < count; before = i++)
        plane->nexts[outs[i] ^ 1] = outs[before];
}

static allot_status link_edges(alt_arena *arena, alt_plane *plane)
{
    int32_t count = 2 * plane->edge_count;
    plane->starts = ALT_ZEROED(arena, int32_t, plane->node_count + 1);
    plane->outs = ALT_ZEROED(arena, int32_t, count);
    plane->nexts = ALT_NEW(arena, int32_t, count);
    ALT_NEED(plane->starts && plane->outs && plane->nexts);
    for (int32_t h = 0; h < count; h++) plane->starts[plane->origins[h]]++;
    for (int32_t n = 0; n < plane->node_count; n++) plane->starts[n + 1] += plane->starts[n];
    for (int32_t h = 0; h < count; h++) plane->outs[--plane->starts[plane->origins[h]]] = h;
    for (int32_t n = 0; n < plane->node_count; n++) link_round_node(plane, n);
    return ALLOT_OK;
}

static allot_status make_plane(alt_arena *arena, alt_arena *scratch, const alt_segments *segments,
                               alt_plane *out)
{
    int32_t count = 2 * segments->count;
    *out = (alt_plane){.origins = ALT_NEW(arena, int32_t, count),
                       .halves = ALT_NEW(arena, int32_t, segments->count)};
    alt_keyed *ends = ALT_NEW(scratch, alt_keyed, count);
    int32_t *nodes_of = ALT_NEW(scratch, int32_t, count);
    ALT_NEED(out->origins && out->halves && ends && nodes_of);
    sort_ends(segments, ends);
    ALT_TRY(number_nodes(arena, segments, ends, nodes_of, out));
    ALT_TRY(number_edges(scratch, ends, count, nodes_of, out));
    return link_edges(arena, out);
}

allot_status alt_plane_make(alt_arena *arena, alt_arena *scratch, const alt_segments *segments,
                            alt_plane *out)
{
    alt_mark mark = alt_arena_mark(scratch);
    allot_status status = make_plane(arena, scratch, segments, out);
    alt_arena_rewind(scratch, mark);
    return status;
}

allot_status alt_plane_node(alt_worker *worker, alt_segments *segments, double tolerance,
                            alt_plane *out)
{
    allot_status status = ALLOT_FAILED;
    for (int coarseness = 1; status == ALLOT_FAILED && coarseness <= COARSEST; coarseness *= 4)
        status = alt_segments_node(worker, segments, coarseness * tolerance);
    ALT_TRY(status);
    return alt_plane_make(&worker->arena, &worker->scratch, segments, out);
}
