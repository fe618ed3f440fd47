#include "parcel/sides.h"

// Cosines. Like ALT_CORNER they are off the round angles, so that rounding cannot decide a parcel
// drawn with those.
#define BEND 0.64    // A curve that has turned by about 50 degrees ends a side.
#define OPPOSED 0.53 // A rear runs back along the front to within about 58 degrees.

// A street that wraps round the parcel's land makes a corner. One that the land wraps round, as at
// a turning circle, does not.
static inline bool is_corner(const alt_parcel_sides *s, int32_t from, int32_t to)
{
    bool on_street = s->widths[to] > 0;
    if ((s->widths[from] > 0) != on_street) return true;
    alt_vec a = s->edges[from], b = s->edges[to];
    return alt_dot(a, b) < ALT_CORNER * s->lengths[from] * s->lengths[to] &&
           !(on_street && alt_cross(a, b) < 0);
}

// The first edge after a corner, since a ring may start in the middle of a side.
static int32_t first_corner(const alt_parcel_sides *s, int32_t start, int32_t end)
{
    for (int32_t i = start, before = end - 1; i < end; before = i++)
        if (is_corner(s, before, i)) return i;
    return start;
}

static void find_ring_sides(alt_parcel_sides *s, int32_t start, int32_t end)
{
    alt_parcel_side *side = NULL;
    for (int32_t n = 0, e = first_corner(s, start, end); n < end - start; n++, e = s->nexts[e]) {
        alt_vec edge = s->edges[e];
        double length = s->lengths[e];
        bool ends = !side || is_corner(s, side->last, e);
        // Against the side so far, and not its first edge, which may be the end of a round corner.
        if (!ends && alt_cross(s->edges[side->last], edge) > 0)
            ends = alt_cross(side->along, edge) > 0 &&
                   alt_dot(alt_unit(side->along), edge) < BEND * length;
        if (ends) {
            side = &s->items[s->count++];
            *side = (alt_parcel_side){.first = e};
        }
        side->last = e;
        side->length += length;
        side->width = alt_max(side->width, s->widths[e]);
        // Long edges count for far more than short, so that a splay does not skew a straight side.
        side->along = alt_step(side->along, edge, length * length);
        s->side_of[e] = s->count - 1;
    }
    // A round hole on a street is one side, whose edges cancel.
    if (side && s->nexts[side->last] == side->first) side->along = s->edges[side->first];
}

allot_status alt_parcel_sides_find(alt_arena *arena, const allot_polygon *walks,
                                   const double *widths, alt_parcel_sides *out)
{
    int32_t count = alt_point_count(walks);
    // In one piece, as this is done for every parcel of a town.
    alt_parcel_side *items =
        alt_arena_take(arena, (size_t)count,
                       sizeof *items + sizeof(alt_vec) + sizeof(double) + 2 * sizeof(int32_t));
    ALT_NEED(items);
    alt_vec *edges = (alt_vec *)(items + count);
    double *lengths = (double *)(edges + count);
    int32_t *nexts = (int32_t *)(lengths + count);
    alt_parcel_sides s = {*walks, widths, edges, lengths, nexts, nexts + count, items, 0};
    for (int32_t r = 0, start = 0; r < walks->ring_count; start = walks->ring_ends[r++]) {
        int32_t end = walks->ring_ends[r];
        for (int32_t next = start, e = end - 1; next < end; e = next++) {
            nexts[e] = next;
            edges[e] = alt_sub(walks->points[next], walks->points[e]);
            lengths[e] = alt_length(edges[e]);
        }
        find_ring_sides(&s, start, end);
    }
    *out = s;
    return ALLOT_OK;
}

bool alt_side_is_opposite(const alt_parcel_sides *sides, int32_t front, int32_t side)
{
    const alt_parcel_side *own = &sides->items[side], *main = &sides->items[front];
    bool meets = sides->nexts[own->last] == main->first || sides->nexts[main->last] == own->first;
    return !meets && alt_dot(own->along, main->along) <
                         -OPPOSED * alt_length(own->along) * alt_length(main->along);
}

allot_role alt_side_role(const alt_parcel_sides *sides, int32_t front, int32_t side)
{
    if (front == ALT_NO_FRONT) return ALLOT_ROLE_SIDE;
    if (side == front || sides->items[side].width > 0) return ALLOT_ROLE_FRONT;
    bool on_hole = sides->items[side].first >= sides->walks.ring_ends[0];
    return !on_hole && alt_side_is_opposite(sides, front, side) ? ALLOT_ROLE_REAR : ALLOT_ROLE_SIDE;
}
