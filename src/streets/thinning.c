// The strips that k nodes pave within one street's width of each other can cross k * k times, so a
// logo or a scribble would take any amount of time. Here the plane is cut into squares about as
// wide as the street, and no square keeps more than so many. That bounds the work for each node.
//
// This is vertex clustering (Rossignac and Borrel 1993): a crowded square gets the finest grid in
// which few enough cells hold a node, and the nodes of a cell all go to the one that matters most.
// So a smooth curve stays on its course, and a junction or a corner stays where it is. Squares are
// fixed to the world's axes, so the result depends on nothing but what lies in each.
#include "streets/thinning.h"

#include "base/sort.h"

static const struct {
    double side;   // Of a square, in widths of the street, which are rounded up to a power of two.
    int32_t most;  // Nodes in a square.
    bool of_short; // Only nodes with an edge shorter than the square count, as few towns have any.
} scales[] = {
    // The kerb of a survey dot has all its crossings within the tolerance of noding, or nearly.
    [ALT_THIN_SPECKS] = {1.0 / 16, 16, true},
    // A full circle in a drawing has 90 nodes, and is kept as it is.
    [ALT_THIN_CROWDS] = {1, 128, false}};

enum { FINEST = 128 }; // Cells across a square.

typedef struct {
    const alt_plane *plane;
    int32_t most;
    double *sides;  // For each node, the side of its square: a power of two. 0 if it may not move.
    int32_t *goals; // For each node, the one that it goes to.
    int32_t *cells; // FINEST * FINEST of room: a node, or -1.
    alt_thinned *thinned;
    bool changed;
} thinner;

static void find_sides(thinner *t, const allot_network *network, alt_thinning_scale scale,
                       const alt_segments *segments)
{
    for (int pinned = 0; pinned < 2; pinned++)
        for (int32_t s = 0; s < segments->count; s++) {
            int32_t source = segments->items[s].source, half = t->plane->halves[s], exponent;
            if ((source >= network->streets.count) != pinned) continue;
            double width = pinned ? 0 : scales[scale].side * network->streets.items[source]->width;
            const alt_segment *segment = &segments->items[s];
            if (!pinned && scales[scale].of_short &&
                alt_distance_squared(segment->from, segment->to) > width * width)
                continue;
            double side = frexp(width, &exponent) > 0 ? ldexp(1, exponent) : 0;
            for (int32_t end = 0; end < 2; end++) {
                double *own = &t->sides[t->plane->origins[half ^ end]];
                *own = pinned ? 0 : alt_max(*own, side);
            }
        }
}

// Junctions matter most, then the ends of lines, then bends by how sharp they are.
static double weight_of(const alt_plane *plane, int32_t node)
{
    int32_t degree = alt_plane_degree(plane, node);
    if (degree != 2) return degree + 1;
    const int32_t *outs = plane->outs + plane->starts[node];
    return alt_dot(alt_plane_heading(plane, outs[0]), alt_plane_heading(plane, outs[1]));
}

static int32_t *cell_of(const thinner *t, int32_t node, int32_t across)
{
    alt_vec p = alt_scale(t->plane->nodes[node], 1 / t->sides[node]);
    int32_t x = (int32_t)((p.x - floor(p.x)) * across), y = (int32_t)((p.y - floor(p.y)) * across);
    return &t->cells[ALT_MIN(y, across - 1) * across + ALT_MIN(x, across - 1)];
}

// Gives each cell of a grid `across` cells wide its weightiest node, and returns how many have one.
static int32_t fill_cells(const thinner *t, const alt_keyed *nodes, int32_t count, int32_t across)
{
    int32_t filled = 0;
    for (int32_t i = 0; i < count; i++) *cell_of(t, nodes[i].index, across) = -1;
    for (int32_t i = 0; i < count; i++) {
        int32_t node = nodes[i].index, *cell = cell_of(t, node, across);
        filled += *cell < 0;
        if (*cell < 0 || weight_of(t->plane, node) > weight_of(t->plane, *cell)) *cell = node;
    }
    return filled;
}

static void thin_square(thinner *t, const alt_keyed *nodes, int32_t count)
{
    int32_t across = FINEST;
    while (fill_cells(t, nodes, count, across) > t->most) across /= 2;
    for (int32_t i = 0; i < count; i++) {
        int32_t node = nodes[i].index, goal = t->goals[node] = *cell_of(t, node, across);
        double distance = alt_distance(t->plane->nodes[node], t->plane->nodes[goal]);
        if (alt_plane_degree(t->plane, node) != 2 && distance > t->thinned->distance)
            *t->thinned = (alt_thinned){t->plane->nodes[node], distance};
    }
    t->changed = true;
}

// Sorts the nodes by the side of their square, then by its column, then by its row.
static void find_crowds(thinner *t, alt_keyed *nodes, int32_t count, int depth)
{
    if (count <= t->most) return;
    if (depth == 3) {
        thin_square(t, nodes, count);
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = t->plane->nodes[nodes[i].index];
        double side = t->sides[nodes[i].index];
        nodes[i].key = depth == 0 ? side : floor((depth == 1 ? p.x : p.y) / side);
    }
    alt_sort(nodes, count);
    for (int32_t first = 0, past = 0; first < count; first = past) {
        while (past < count && nodes[past].key == nodes[first].key) past++;
        find_crowds(t, nodes + first, past - first, depth + 1);
    }
}

// The nodes run from west to east, so most towns are seen to have no crowd without any sorting.
static bool may_be_crowded(const thinner *t)
{
    const alt_vec *nodes = t->plane->nodes;
    for (int32_t n = 0; n + t->most < t->plane->node_count; n++)
        if (nodes[n + t->most].x - nodes[n].x < t->sides[n]) return true;
    return false;
}

// Of the segments that come to have the same ends, only the street that counts is kept.
static allot_status move_segments(alt_arena *scratch, const thinner *t,
                                  const allot_network *network, alt_segments *segments)
{
    const alt_plane *plane = t->plane;
    alt_keyed *moved = ALT_NEW(scratch, alt_keyed, segments->count);
    ALT_NEED(moved);
    int32_t count = 0;
    for (int32_t s = 0; s < segments->count; s++) {
        int32_t from = plane->origins[plane->halves[s]], to = plane->origins[plane->halves[s] ^ 1];
        int32_t a = t->goals[from], b = t->goals[to];
        if (a == from && b == to) continue;
        segments->items[s] =
            (alt_segment){plane->nodes[a], plane->nodes[b], segments->items[s].source, false};
        moved[count++] = (alt_keyed){(double)ALT_MIN(a, b) * plane->node_count + ALT_MAX(a, b), s};
    }
    alt_sort(moved, count);
    for (int32_t i = 1; i < count; i++) {
        if (moved[i].key != moved[i - 1].key) continue;
        alt_segment *best = &segments->items[moved[i].index];
        alt_segment *other = &segments->items[moved[i - 1].index];
        if (alt_edge_outranks(alt_street_edge(network->streets.items[other->source]),
                              alt_street_edge(network->streets.items[best->source])))
            best->source = other->source;
        other->to = other->from; // Noding drops it.
    }
    return ALLOT_OK;
}

allot_status alt_thin_crowds(alt_arena *scratch, const allot_network *network,
                             alt_thinning_scale scale, const alt_plane *plane,
                             alt_segments *segments, alt_thinned *thinned, bool *changed)
{
    int32_t count = plane->node_count, loose = 0;
    *changed = false;
    if (count <= scales[scale].most) return ALLOT_OK;
    thinner t = {plane, scales[scale].most, ALT_ZEROED(scratch, double, count), .thinned = thinned};
    ALT_NEED(t.sides);
    find_sides(&t, network, scale, segments);
    if (!may_be_crowded(&t)) return ALLOT_OK;

    alt_keyed *nodes = ALT_NEW(scratch, alt_keyed, count);
    t.goals = ALT_NEW(scratch, int32_t, count);
    t.cells = ALT_NEW(scratch, int32_t, FINEST * FINEST);
    ALT_NEED(nodes && t.goals && t.cells);
    for (int32_t n = 0; n < count; n++) {
        t.goals[n] = n;
        // A street that is narrower than this has no kerb to speak of.
        if (t.sides[n] > ALT_SNAP) nodes[loose++].index = n;
    }
    find_crowds(&t, nodes, loose, 0);
    *changed = t.changed;
    return t.changed ? move_segments(scratch, &t, network, segments) : ALLOT_OK;
}
