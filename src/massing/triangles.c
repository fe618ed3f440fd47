// Ear clipping, with each hole joined to the outer walk by a bridge (Eberly 2002).
#include "massing/triangles.h"

#include "base/assert.h"
#include "base/sort.h"

typedef struct {
    alt_vec at;
    int32_t point, previous, next;
} node;

static bool opens_towards(const node *nodes, int32_t n, alt_vec p)
{
    alt_vec before = nodes[nodes[n].previous].at, at = nodes[n].at, after = nodes[nodes[n].next].at;
    bool first = alt_orient(before, at, p) > 0, second = alt_orient(at, after, p) > 0;
    return alt_orient(before, at, after) > 0 ? first && second : first || second;
}

static bool is_clear(const node *nodes, int32_t count, alt_vec a, alt_vec b)
{
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = nodes[i].at;
        if (alt_segments_cross(a, b, p, nodes[nodes[i].next].at)) return false;
        if (alt_orient(a, b, p) == 0 && alt_dot(alt_sub(p, a), alt_sub(p, b)) < 0) return false;
    }
    return true;
}

// Joins the hole to the nearest point of the outer walk that `from` can see. Adds two nodes.
static void bridge(node *nodes, int32_t *count, int32_t from, alt_keyed *order)
{
    int32_t candidates = 0, n = 0;
    alt_vec p = nodes[from].at;
    do {
        if (opens_towards(nodes, n, p) && opens_towards(nodes, from, nodes[n].at))
            order[candidates++] = (alt_keyed){alt_distance_squared(p, nodes[n].at), n};
    } while ((n = nodes[n].next) != 0);
    alt_sort(order, candidates);
    for (int32_t i = 0; i < candidates; i++) {
        int32_t to = order[i].index, from_copy = *count, to_copy = *count + 1;
        if (!is_clear(nodes, *count, p, nodes[to].at)) continue;
        nodes[from_copy] = (node){p, nodes[from].point, nodes[from].previous, to_copy};
        nodes[to_copy] = (node){nodes[to].at, nodes[to].point, from_copy, nodes[to].next};
        nodes[nodes[from].previous].next = from_copy;
        nodes[nodes[to].next].previous = to_copy;
        nodes[to].next = from;
        nodes[from].previous = to;
        *count += 2;
        return;
    }
}

// From east to west, so that no hole still to come hides the outer walk.
static allot_status bridge_holes(alt_arena *arena, const allot_polygon *walks, node *nodes,
                                 int32_t *count)
{
    int32_t holes = walks->ring_count - 1;
    alt_keyed *easts = ALT_NEW(arena, alt_keyed, holes);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, *count + 2 * holes);
    ALT_NEED(easts && order);
    for (int32_t h = 0; h < holes; h++) {
        int32_t east = walks->ring_ends[h];
        for (int32_t i = east; i < walks->ring_ends[h + 1]; i++)
            if (nodes[i].at.x > nodes[east].at.x) east = i;
        easts[h] = (alt_keyed){-nodes[east].at.x, east};
    }
    alt_sort(easts, holes);
    for (int32_t h = 0; h < holes; h++) bridge(nodes, count, easts[h].index, order);
    return ALLOT_OK;
}

// A convex corner whose triangle holds no other point. A bridge's copies of its own points are
// none.
static bool is_ear(const node *nodes, int32_t n)
{
    alt_vec a = nodes[nodes[n].previous].at, b = nodes[n].at, c = nodes[nodes[n].next].at;
    if (alt_orient(a, b, c) <= 0) return false;
    for (int32_t i = nodes[nodes[n].next].next; i != nodes[n].previous; i = nodes[i].next) {
        alt_vec p = nodes[i].at;
        if (alt_same(p, a) || alt_same(p, b) || alt_same(p, c)) continue;
        if (alt_orient(c, a, p) >= 0 && alt_orient(a, b, p) >= 0 && alt_orient(b, c, p) >= 0)
            return false;
    }
    return true;
}

// A spike of no width, as clipping leaves at a bridge, would let an ear cover what is not land.
static bool is_spike(const node *nodes, int32_t n)
{
    alt_vec a = nodes[nodes[n].previous].at, b = nodes[n].at, c = nodes[nodes[n].next].at;
    return alt_orient(a, b, c) == 0 && alt_dot(alt_sub(a, b), alt_sub(c, b)) >= 0;
}

static int32_t remove_node(node *nodes, int32_t n)
{
    nodes[nodes[n].previous].next = nodes[n].next;
    nodes[nodes[n].next].previous = nodes[n].previous;
    return nodes[n].next;
}

allot_status alt_triangulate(alt_arena *arena, const allot_polygon *walks, alt_ints *out)
{
    int32_t count = alt_point_count(walks);
    node *nodes = ALT_NEW(arena, node, count + 2 * walks->ring_count);
    ALT_NEED(nodes);
    for (int32_t r = 0, start = 0; r < walks->ring_count; start = walks->ring_ends[r++])
        for (int32_t i = start, end = walks->ring_ends[r]; i < end; i++)
            nodes[i] = (node){walks->points[i], i, i > start ? i - 1 : end - 1,
                              i + 1 < end ? i + 1 : start};
    if (walks->ring_count > 1) ALT_TRY(bridge_holes(arena, walks, nodes, &count));
    int32_t corners = 3 * count;
    ALT_NEED(ALT_RESERVE(arena, *out, corners));
    // What is left when a whole round finds no ear has no area.
    for (int32_t n = 0, idle = 0; nodes[n].next != nodes[n].previous && idle <= count;) {
        if (!is_ear(nodes, n)) {
            n = nodes[n].next;
            idle++;
            continue;
        }
        ALT_ASSERT(out->count + 3 <= out->capacity);
        out->items[out->count++] = nodes[nodes[n].previous].point;
        out->items[out->count++] = nodes[n].point;
        out->items[out->count++] = nodes[nodes[n].next].point;
        n = remove_node(nodes, n);
        while (nodes[n].next != nodes[n].previous) {
            if (is_spike(nodes, nodes[n].previous)) remove_node(nodes, nodes[n].previous);
            else if (is_spike(nodes, n)) n = remove_node(nodes, n);
            else break;
        }
        n = nodes[n].next;
        idle = 0;
    }
    return ALLOT_OK;
}
