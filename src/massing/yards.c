// The terms follow zoning codes: a through lot has a front yard on both streets, a side lot line is
// one that meets the front, and a lot that comes to a point has its rear where it is 3 m wide.
#include "massing/yards.h"

// Cosines. They are off the round angles, so that rounding cannot decide a lot drawn with those.
#define CORNER 0.76  // A sharper turn at one point, of about 40 degrees, ends a side.
#define BEND 0.64    // So does a curve that has turned by about 50 degrees.
#define OPPOSED 0.53 // A rear runs back along the front to within about 58 degrees.

#define LEAST_REAR 3.0
#define LEAST_FRONT 4.0 // A shorter side is a splay or a drive, unless there is no other.

static alt_vec edge_of(const alt_lot_sides *s, int32_t edge)
{
    return alt_sub(s->lot->walks.points[s->nexts[edge]], s->lot->walks.points[edge]);
}

static bool on_street(const alt_lot_sides *s, int32_t edge)
{
    return s->lot->widths[edge] > 0;
}

// A street that wraps round the lot's land makes a corner. One that the land wraps round, as at
// a turning circle, does not.
static bool turns(const alt_lot_sides *s, int32_t from, int32_t to, double cosine)
{
    if (on_street(s, from) != on_street(s, to)) return true;
    alt_vec a = alt_unit(edge_of(s, from)), b = alt_unit(edge_of(s, to));
    return alt_dot(a, b) < cosine && !(on_street(s, to) && alt_cross(a, b) < 0);
}

// The first edge after a corner; the contour starts with its longest edge, whatever the ring did.
static int32_t first_corner(const alt_lot_sides *s, int32_t start, int32_t end)
{
    for (int32_t i = start, before = end - 1; i < end; before = i++)
        if (turns(s, before, i, CORNER)) return i;
    return start;
}

static allot_status find_ring_sides(alt_arena *arena, alt_lot_sides *s, int32_t start, int32_t end)
{
    alt_lot_side *side = NULL;
    for (int32_t n = 0, e = first_corner(s, start, end); n < end - start; n++, e = s->nexts[e]) {
        double length = alt_length(edge_of(s, e));
        bool ends = !side || turns(s, side->last, e, CORNER);
        // Against the side so far, and not its first edge, which may be the end of a round corner.
        if (!ends && alt_cross(edge_of(s, side->last), edge_of(s, e)) > 0)
            ends = alt_cross(side->along, edge_of(s, e)) > 0 &&
                   alt_dot(alt_unit(side->along), edge_of(s, e)) < BEND * length;
        if (ends) {
            ALT_NEED(ALT_PUSH(arena, s->sides, (alt_lot_side){.first = e}));
            side = &s->sides.items[s->sides.count - 1];
        }
        side->last = e;
        side->length += length;
        side->width = alt_max(side->width, s->lot->widths[e]);
        // Long edges count for far more than short, so that a splay does not skew a straight side.
        side->along = alt_step(side->along, edge_of(s, e), length * length);
        s->side_of[e] = s->sides.count - 1;
    }
    return ALLOT_OK;
}

allot_status alt_lot_sides_find(alt_arena *arena, const alt_lot *lot, alt_lot_sides *out)
{
    int32_t count = alt_point_count(&lot->walks);
    *out = (alt_lot_sides){.lot = lot,
                           .nexts = ALT_NEW(arena, int32_t, count),
                           .side_of = ALT_NEW(arena, int32_t, count)};
    ALT_NEED(out->nexts && out->side_of);
    alt_polygon_nexts(&lot->walks, out->nexts);
    for (int32_t r = 0; r < lot->walks.ring_count; r++)
        ALT_TRY(
            find_ring_sides(arena, out, alt_ring_start(&lot->walks, r), lot->walks.ring_ends[r]));
    for (int32_t i = 0; i < out->sides.count; i++) {
        alt_lot_side *side = &out->sides.items[i];
        // A round hole on a street is one side, whose edges cancel.
        bool closed = out->nexts[side->last] == side->first;
        side->along = alt_unit(closed || alt_length(side->along) == 0 ? edge_of(out, side->first)
                                                                      : side->along);
    }
    return ALLOT_OK;
}

// A repeated point leaves an edge of no length, which gives way to the next.
static int32_t side_from_source(const alt_lot_sides *s, int32_t source)
{
    int32_t best = 0, least = INT32_MAX, given = s->lot->given_edges;
    for (int32_t e = 0; e < alt_point_count(&s->lot->walks); e++) {
        int32_t ahead = (s->lot->sources[e] - source + given) % given;
        if (ahead >= least) continue;
        least = ahead;
        best = e;
    }
    return s->side_of[best];
}

// Lower is better.
static double cost_as_front(const alt_lot_side *side, alt_front_choice choice)
{
    double tiny = side->length < LEAST_FRONT ? 1e12 : 0;
    switch (choice.rule) {
    case ALT_FRONT_SHORTEST: return tiny + side->length;
    case ALT_FRONT_LONGEST: return -side->length;
    case ALT_FRONT_COMPASS: return alt_cross(side->along, choice.towards);
    default: return tiny - 1e6 * side->width + side->length;
    }
}

int32_t alt_front_choose(const alt_lot_sides *sides, alt_front_choice choice)
{
    if (choice.rule == ALT_FRONT_EDGE) return side_from_source(sides, choice.edge);
    bool usual = choice.rule == ALT_FRONT_AUTO || choice.rule == ALT_FRONT_MAIN, landlocked = true;
    for (int32_t i = 0; i < sides->sides.count; i++)
        if (sides->sides.items[i].width > 0) landlocked = false;
    if (usual && landlocked) return ALT_NO_FRONT;
    int32_t best =
        usual && sides->lot->starts_with_front ? side_from_source(sides, 0) : ALT_NO_FRONT;
    if (best != ALT_NO_FRONT && sides->sides.items[best].width > 0) return best;
    double least = INFINITY;
    for (int32_t i = 0; i < sides->sides.count; i++) {
        const alt_lot_side *side = &sides->sides.items[i];
        if (side->width == 0 && !landlocked && choice.rule != ALT_FRONT_COMPASS) continue;
        double cost = cost_as_front(side, choice);
        // On a tie, the side that the caller gave first.
        bool earlier =
            cost < least + ALT_SNAP && best != ALT_NO_FRONT &&
            sides->lot->sources[side->first] < sides->lot->sources[sides->sides.items[best].first];
        if (cost < least - ALT_SNAP || earlier) {
            least = cost;
            best = i;
        }
    }
    return best;
}

static allot_yard yard_of(const alt_lot_sides *s, const alt_yards *y, int32_t front, int32_t index)
{
    const alt_lot_side *side = &s->sides.items[index], *main = &s->sides.items[front];
    if (index == front) return ALLOT_YARD_FRONT;
    bool meets = s->nexts[side->last] == main->first || s->nexts[main->last] == side->first;
    double facing = alt_dot(side->along, main->along);
    double nearest =
        alt_min(y->walks.points[side->first].y, y->walks.points[s->nexts[side->last]].y);
    bool behind = !meets && facing < -OPPOSED;
    if (side->width == 0)
        return behind && side->first < y->walks.ring_ends[0] ? ALLOT_YARD_REAR : ALLOT_YARD_SIDE;
    // A front may be in two parts, with a neighbour between them.
    if (facing > CORNER && main->width > 0) return ALLOT_YARD_FRONT;
    return behind && nearest > y->depth / 3 ? ALLOT_YARD_BACK : ALLOT_YARD_FLANK;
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
    for (int32_t i = 1; i <= 32 && width_at(y, low) < LEAST_REAR; i++) {
        high = low;
        low = y->depth * (1 - i / 32.0);
    }
    if (low <= 0) return y->depth;
    for (int32_t i = 0; i < 36; i++) {
        double middle = (low + high) / 2;
        *(width_at(y, middle) < LEAST_REAR ? &high : &low) = middle;
    }
    return low;
}

allot_status alt_yards_make(alt_arena *arena, const alt_lot_sides *sides, int32_t front,
                            alt_yards *out)
{
    const allot_polygon *world = &sides->lot->walks;
    int32_t count = alt_point_count(world);
    const alt_lot_side *main =
        &sides->sides.items[front == ALT_NO_FRONT ? sides->side_of[0] : front];
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    *out = (alt_yards){.frame = {world->points[main->first], main->along},
                       .walks = {points, world->ring_ends, world->ring_count},
                       .nexts = sides->nexts,
                       .yards = ALT_NEW(arena, uint8_t, count)};
    ALT_NEED(points && out->yards);
    for (int32_t i = 0; i < count; i++) {
        points[i] = alt_to_frame(out->frame, world->points[i]);
        out->depth = alt_max(out->depth, points[i].y);
    }
    for (int32_t e = 0; e < count; e++)
        out->yards[e] =
            (uint8_t)(front == ALT_NO_FRONT ? ALLOT_YARD_SIDE
                                            : yard_of(sides, out, front, sides->side_of[e]));
    out->rear_line = front == ALT_NO_FRONT ? INFINITY : find_rear_line(out);
    return ALLOT_OK;
}

// A sharper corner than this gives no more street.
#define SHARPEST 4.0

// Each street edge has a strip. Two of them are mitred; at a neighbour a strip ends on the line
// between the two lots, so that what one lot gains there the other loses.
double alt_street_area(const alt_lot_sides *sides)
{
    double area = 0;
    for (int32_t e = 0; e < alt_point_count(&sides->lot->walks); e++) {
        int32_t next = sides->nexts[e];
        double own = sides->lot->widths[e] / 2, other = sides->lot->widths[next] / 2;
        if (own == 0 && other == 0) continue;
        alt_vec a = alt_unit(edge_of(sides, e)), b = alt_unit(edge_of(sides, next));
        double sine = alt_cross(a, b), cosine = alt_dot(a, b);
        area += own * alt_length(edge_of(sides, e));
        if (own > 0 && other > 0)
            area += own * other * alt_clamp(sine / alt_max(1 + cosine, 1e-9), -SHARPEST, SHARPEST);
        else if (sine > ALT_SNAP)
            area += (own + other) * (own + other) / 2 * alt_clamp(-cosine / sine, -1, 1);
    }
    return alt_max(area, 0);
}
