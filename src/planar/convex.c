// Each edge of a ring is clipped by the shape's sides (Cyrus and Beck 1978). What is left is then
// traced along the ring while that is outside the shape, and along the shape while it is not
// (Weiler and Atherton 1977).
#include "planar/convex.h"

#include "base/sort.h"

// The shape counts as this many metres smaller, so that an edge along its side is clearly outside.
#define INSET 1e-9

typedef struct {
    const alt_convex *shape;
    alt_extent box;
    alt_vec normals[ALT_MOST_CONVEX_POINTS]; // Of length 1, inwards.
} cutter;

typedef struct {
    alt_vec at;
    int32_t edge, side; // Of the ring, and of the shape.
    bool enters, traced;
    int32_t exit; // For one that enters, the next crossing along the shape.
} crossing;

// In the order of the ring, so that they enter and leave by turns.
typedef ALT_LIST(crossing) crossings;

static double depth_behind(const cutter *c, int32_t side, alt_vec p)
{
    return alt_dot(c->normals[side], alt_sub(p, c->shape->points[side])) - INSET;
}

static bool contains(const cutter *c, alt_vec p)
{
    for (int32_t k = 0; k < c->shape->count; k++)
        if (depth_behind(c, k, p) <= 0) return false;
    return true;
}

static allot_status cross_edge(alt_arena *arena, const cutter *c, int32_t edge, alt_vec a,
                               alt_vec b, crossings *found)
{
    double in = -1, out = 2;
    int32_t in_side = -1, out_side = -1;
    for (int32_t k = 0; k < c->shape->count; k++) {
        double from = depth_behind(c, k, a), to = depth_behind(c, k, b);
        if (alt_min(from, to) > 0) continue;
        if (alt_max(from, to) <= 0) return ALLOT_OK;
        double share = from / (from - to);
        if (to > 0 && share > in) {
            in = share;
            in_side = k;
        } else if (to <= 0 && share < out) {
            out = share;
            out_side = k;
        }
    }
    if (in >= out) return ALLOT_OK;
    if (in_side >= 0)
        ALT_NEED(
            ALT_PUSH(arena, *found, (crossing){alt_lerp(a, b, in), edge, in_side, .enters = true}));
    if (out_side >= 0)
        ALT_NEED(ALT_PUSH(arena, *found,
                          (crossing){alt_lerp(a, b, out), edge, out_side, .enters = false}));
    return ALLOT_OK;
}

// Rises along the shape. The whole part counts its sides.
static double station_of(const cutter *c, const crossing *x)
{
    const alt_convex *s = c->shape;
    alt_vec to = s->points[x->side + 1 < s->count ? x->side + 1 : 0];
    return x->side + alt_segment_share(s->points[x->side], to, x->at) / 2;
}

static allot_status pair_crossings(alt_arena *arena, const cutter *c, crossings found)
{
    alt_keyed *order = ALT_NEW(arena, alt_keyed, found.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < found.count; i++)
        order[i] = (alt_keyed){station_of(c, &found.items[i]), i};
    alt_sort(order, found.count);
    for (int32_t i = 0, before = found.count - 1; i < found.count; before = i++) {
        crossing *x = &found.items[order[before].index];
        if (x->enters == found.items[order[i].index].enters ||
            found.items[before].enters == found.items[i].enters)
            return ALLOT_FAILED;
        x->exit = order[i].index;
    }
    return ALLOT_OK;
}

// The ring has room.
static void add_point(alt_points *ring, alt_vec p)
{
    if (ring->count == 0 ||
        alt_distance_squared(ring->items[ring->count - 1], p) > ALT_TOUCH * ALT_TOUCH)
        ring->items[ring->count++] = p;
}

// Adds the points of a closed line that follow its edge `from`, up to the start of edge `to`.
static void add_run(alt_points *ring, const alt_vec *points, int32_t count, int32_t from,
                    int32_t to, bool goes_round)
{
    for (bool going = from != to || goes_round; going; going = from != to) {
        from = from + 1 < count ? from + 1 : 0;
        add_point(ring, points[from]);
    }
}

// The piece whose outline leaves the shape at crossing `exit`.
static allot_status trace_piece(alt_arena *arena, const cutter *c, alt_points ring, crossings found,
                                int32_t exit, alt_plain_pieces *out)
{
    int32_t room = ring.count + c->shape->count + found.count;
    alt_points piece = {ALT_NEW(arena, alt_vec, room), 0, room};
    ALT_NEED(piece.items);
    while (!found.items[exit].traced) {
        int32_t entry = exit + 1 < found.count ? exit + 1 : 0;
        crossing *from = &found.items[exit], *to = &found.items[entry];
        from->traced = true;
        add_point(&piece, from->at);
        add_run(&piece, ring.items, ring.count, from->edge, to->edge, entry < exit);
        add_point(&piece, to->at);
        exit = to->exit;
        add_run(&piece, c->shape->points, c->shape->count, to->side, found.items[exit].side,
                station_of(c, &found.items[exit]) < station_of(c, to));
    }
    if (alt_distance(piece.items[0], piece.items[piece.count - 1]) <= ALT_TOUCH) piece.count--;
    if (piece.count >= 3) ALT_NEED(ALT_PUSH(arena, *out, piece));
    return ALLOT_OK;
}

// The ring keeps its place in the list, or is left there with no points.
static allot_status cut_ring(alt_arena *arena, const cutter *c, alt_plain_pieces *pieces,
                             int32_t index)
{
    alt_points ring = pieces->items[index];
    crossings found = {0};
    for (int32_t i = 0; i < ring.count; i++) {
        alt_vec a = ring.items[i], b = ring.items[i + 1 < ring.count ? i + 1 : 0];
        if (alt_extent_meet(c->box, alt_extent_of(a, b, 0)))
            ALT_TRY(cross_edge(arena, c, i, a, b, &found));
    }
    if (found.count == 0 && !contains(c, ring.items[0])) return ALLOT_OK;
    pieces->items[index].count = 0;
    ALT_TRY(pair_crossings(arena, c, found));
    for (int32_t i = 0; i < found.count; i++)
        if (!found.items[i].enters && !found.items[i].traced)
            ALT_TRY(trace_piece(arena, c, ring, found, i, pieces));
    return ALLOT_OK;
}

allot_status alt_convex_subtract(alt_arena *arena, const alt_convex *shape,
                                 alt_plain_pieces *pieces)
{
    cutter c;
    c.shape = shape;
    c.box = alt_extent_around(shape->points, shape->count, 0);
    for (int32_t k = shape->count - 1, next = 0; next < shape->count; k = next++)
        c.normals[k] = alt_left(alt_unit(alt_sub(shape->points[k], shape->points[next])));
    for (int32_t i = 0, count = pieces->count; i < count; i++)
        ALT_TRY(cut_ring(arena, &c, pieces, i));
    int32_t kept = 0;
    for (int32_t i = 0; i < pieces->count; i++)
        if (pieces->items[i].count > 0) pieces->items[kept++] = pieces->items[i];
    pieces->count = kept;
    return ALLOT_OK;
}
