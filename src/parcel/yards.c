// The terms follow zoning codes: a through lot has a front yard on both streets, and a lot that
// comes to a point has its rear where it is 3 m wide.
#include "parcel/yards.h"

#define LEAST_REAR 3.0
// That line is sought in this many steps from the far end, and then by halving to a nanometre.
enum { REAR_STEPS = 32, REAR_HALVINGS = 36 };

// A yard is a role, with the sides on streets told apart.
static allot_yard yard_of(const alt_parcel_sides *s, const alt_yards *y, int32_t front,
                          int32_t index)
{
    allot_role role = alt_side_role(s, front, index);
    if (role != ALLOT_ROLE_FRONT)
        return role == ALLOT_ROLE_REAR ? ALLOT_YARD_REAR : ALLOT_YARD_SIDE;
    const alt_parcel_side *side = &s->items[index], *main = &s->items[front];
    // A front may be in two parts, with a neighbour between them.
    if (index == front ||
        (alt_dot(alt_unit(side->along), y->frame.axis) > ALT_CORNER && main->width > 0))
        return ALLOT_YARD_FRONT;
    double nearest =
        alt_min(y->walks.points[side->first].y, y->walks.points[s->nexts[side->last]].y);
    return alt_side_is_opposite(s, front, index) && nearest > y->depth / 3 ? ALLOT_YARD_BACK
                                                                           : ALLOT_YARD_FLANK;
}

// The length of the outer ring's chords at `level`.
static double width_at(const alt_yards *y, double level)
{
    double width = 0;
    for (int32_t e = 0; e < y->walks.ring_ends[0]; e++) {
        alt_vec a = y->walks.points[e], b = y->walks.points[y->nexts[e]];
        if ((a.y > level) == (b.y > level)) continue;
        double x = a.x + (level - a.y) / (b.y - a.y) * (b.x - a.x);
        width += b.y > a.y ? x : -x;
    }
    return width;
}

static double find_rear_line(const alt_yards *y)
{
    double rear = 0;
    bool on_neighbour = false;
    for (int32_t e = 0; e < y->walks.ring_ends[0]; e++) {
        alt_vec a = y->walks.points[e], b = y->walks.points[y->nexts[e]];
        if (y->yards[e] == ALLOT_YARD_REAR || y->yards[e] == ALLOT_YARD_BACK)
            rear += alt_distance(a, b);
        if (y->yards[e] == ALLOT_YARD_SIDE && alt_max(a.y, b.y) == y->depth) on_neighbour = true;
    }
    if (rear >= LEAST_REAR || !on_neighbour) return INFINITY;
    double low = y->depth, high = y->depth;
    for (int32_t i = 1; i <= REAR_STEPS && width_at(y, low) < LEAST_REAR; i++) {
        high = low;
        low = y->depth * (1 - (double)i / REAR_STEPS);
    }
    if (low <= 0) return y->depth;
    for (int32_t i = 0; i < REAR_HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(width_at(y, middle) < LEAST_REAR ? &high : &low) = middle;
    }
    return low;
}

allot_status alt_yards_make(alt_arena *arena, const alt_parcel_sides *sides, int32_t front,
                            alt_yards *out)
{
    const allot_polygon *world = &sides->walks;
    int32_t count = alt_point_count(world);
    const alt_parcel_side *main = &sides->items[front == ALT_NO_FRONT ? sides->side_of[0] : front];
    // The edges of a side that goes right round a hole cancel.
    alt_vec along = alt_length(main->along) > 0 ? main->along : sides->edges[main->first];
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    *out = (alt_yards){.frame = {world->points[main->first], alt_unit(along)},
                       .walks = {points, world->ring_ends, world->ring_count},
                       .nexts = sides->nexts,
                       .yards = ALT_NEW(arena, uint8_t, count)};
    ALT_NEED(points && out->yards);
    for (int32_t i = 0; i < count; i++) {
        points[i] = alt_to_frame(out->frame, world->points[i]);
        out->depth = alt_max(out->depth, points[i].y);
    }
    for (int32_t e = 0; e < count; e++)
        out->yards[e] = (uint8_t)yard_of(sides, out, front, sides->side_of[e]);
    out->rear_line = front == ALT_NO_FRONT ? INFINITY : find_rear_line(out);
    return ALLOT_OK;
}

// A sharper corner than this gives no more street.
#define SHARPEST 4.0

// Each street edge has a strip. Two of them are mitred; at a neighbour a strip ends on the line
// between the two lots, so that what one lot gains there the other loses.
double alt_street_area(const alt_parcel_sides *sides)
{
    double area = 0;
    for (int32_t e = 0; e < alt_point_count(&sides->walks); e++) {
        int32_t next = sides->nexts[e];
        double own = sides->widths[e] / 2, other = sides->widths[next] / 2;
        if (own == 0 && other == 0) continue;
        alt_vec a = alt_unit(sides->edges[e]), b = alt_unit(sides->edges[next]);
        double sine = alt_cross(a, b), cosine = alt_dot(a, b);
        area += own * sides->lengths[e];
        if (own > 0 && other > 0)
            area += own * other * alt_clamp(sine / alt_max(1 + cosine, 1e-9), -SHARPEST, SHARPEST);
        else if (sine > ALT_SNAP)
            area += (own + other) * (own + other) / 2 * alt_clamp(-cosine / sine, -1, 1);
    }
    return alt_max(area, 0);
}
