// A curve comes in one of two forms. A centre line has its corners on the curve. A kerb round a
// turning circle or a corner has sides that touch the curve from outside, so its arc is smaller
// than the circle through its corners, and starts half a side before the first of them.
#include "sheet/arcs.h"

// Metres: how far a point may lie off a straight line, and a corner off a circle.
#define OFF_STRAIGHT 0.0015
#define OFF_CIRCLE 0.03
// Radians. One side stands for at most the 30.5 degrees of a kerb's, and on a turning circle 22.5.
#define WIDEST_STEP 0.57
#define CIRCLE_STEP 0.38
// Square metres between one side and its arc. With more, the arc would change a lot's area too
// much. A turning circle has more, but half of that lies on each side of its arc.
#define LARGEST_SLIVER 1.7
#define LARGEST_CIRCLE_SLIVER 4.0
// A side that is this many times as long as another is a straight, and no part of the same curve.
#define UNEVEN 3.0

enum { MOST_SIDES = 128 }; // Of one arc, which keeps the search quick.

// The line without the points at which it runs straight on.
typedef struct {
    alt_vec *at;
    double *along;
    int32_t count;
} corners;

static double side(const corners *c, int32_t i)
{
    return c->along[i + 1] - c->along[i];
}

// The ends of the line count as the sharpest of turns.
static double turn_at(const corners *c, int32_t i)
{
    if (i <= 0 || i >= c->count - 1) return ALT_PI;
    return alt_io_turn(alt_sub(c->at[i], c->at[i - 1]), alt_sub(c->at[i + 1], c->at[i]));
}

// Through three of the corners. The outermost may be where a side was cut off, so they are used
// only if there are few.
static bool circle_through(const corners *c, int32_t first, int32_t last, alt_io_arc *out)
{
    if (last - first >= 5) {
        first++;
        last--;
    }
    alt_vec a = c->at[first], b = alt_sub(c->at[(first + last) / 2], a),
            d = alt_sub(c->at[last], a);
    double twice = 2 * alt_cross(b, d);
    if (fabs(twice) < ALT_TOUCH) return false;
    alt_vec sum = alt_sub(alt_scale(b, alt_dot(d, d)), alt_scale(d, alt_dot(b, b)));
    alt_vec centre = alt_scale(alt_left(sum), 1 / twice);
    *out = (alt_io_arc){alt_add(a, centre), .radius = alt_length(centre)};
    return true;
}

static bool is_arc(const corners *c, int32_t first, int32_t last)
{
    alt_io_arc arc;
    if (!circle_through(c, first, last, &arc)) return false;
    double shortest = INFINITY, longest = 0, sense = turn_at(c, first + 1), swept = 0;
    for (int32_t i = first; i <= last; i++) {
        if (fabs(alt_distance(c->at[i], arc.centre) - arc.radius) > OFF_CIRCLE) return false;
        if (i == last) break;
        alt_vec way = alt_sub(c->at[i + 1], c->at[i]);
        if (alt_cross(way, alt_sub(arc.centre, c->at[i])) * sense <= 0) return false;
        shortest = alt_min(shortest, side(c, i));
        longest = alt_max(longest, side(c, i));
        swept += side(c, i) / arc.radius;
    }
    double step = longest / arc.radius, sliver = longest * longest * step / 12;
    return longest <= UNEVEN * shortest && step <= WIDEST_STEP && swept <= 2 * ALT_PI &&
           sliver <= (step >= CIRCLE_STEP ? LARGEST_CIRCLE_SLIVER : LARGEST_SLIVER);
}

// The last corner of the longest arc that starts at `first`.
static int32_t reach(const corners *c, int32_t first)
{
    int32_t last = first + 1;
    while (last + 1 < c->count && last - first < MOST_SIDES && is_arc(c, first, last + 1)) last++;
    return last;
}

static bool turns_alike(const corners *c, int32_t i, double step)
{
    return fabs(turn_at(c, i) - step) <= 0.03 * fabs(step);
}

// How far an arc that is touched from outside runs on, along the side `next`, whose far corner is
// `beyond`: to where it touches; to a sharp corner at which the curve was cut off; or, on the
// inside of a street's bend, to the corner that makes the last half turn.
static double run_on(const corners *c, int32_t next, int32_t beyond, double usual, double step)
{
    bool cut_off = side(c, next) <= 1.02 * usual && fabs(turn_at(c, beyond)) > WIDEST_STEP;
    bool last_turn = side(c, next) <= 1.6 * usual && turns_alike(c, beyond, step / 2);
    return cut_off || last_turn ? side(c, next) : alt_min(side(c, next), usual / 2);
}

// False if the corners are too few to tell that they stand for a curve.
static bool arc_of(const corners *c, int32_t first, int32_t last, alt_io_arc *arc)
{
    if (last - first < 2 || !circle_through(c, first, last, arc)) return false;
    int32_t middle = (first + last) / 2;
    double step = turn_at(c, middle), usual = side(c, middle);
    bool before = turns_alike(c, first, step), after = turns_alike(c, last, step);
    bool even = fabs(side(c, middle - 1) - usual) <= 0.01 * usual;
    if (last - first == 2 && !(before && after && even)) return false;
    arc->from = c->along[first] - (before ? run_on(c, first - 1, first - 1, usual, step) : 0);
    arc->to = c->along[last] + (after ? run_on(c, last, last + 1, usual, step) : 0);
    arc->touched = arc->radius * cos(step / 2);
    if (before || after) arc->radius = arc->touched;
    return true;
}

static allot_status find_corners(alt_arena *scratch, const alt_vec *points, int32_t count,
                                 corners *c)
{
    *c = (corners){ALT_NEW(scratch, alt_vec, count), ALT_NEW(scratch, double, count), 0};
    ALT_NEED(c->at && c->along);
    double along = 0;
    for (int32_t i = 0; i < count; i++) {
        if (i > 0) along += alt_distance(points[i - 1], points[i]);
        if (i > 0 && i < count - 1 &&
            alt_segment_distance_squared(c->at[c->count - 1], points[i + 1], points[i]) <=
                OFF_STRAIGHT * OFF_STRAIGHT)
            continue;
        c->at[c->count] = points[i];
        c->along[c->count++] = along;
    }
    return ALLOT_OK;
}

static allot_status add_arcs(alt_arena *arena, const corners *c, alt_io_arcs *out)
{
    double taken = 0;
    for (int32_t first = 0; first + 2 < c->count;) {
        int32_t last = reach(c, first);
        alt_io_arc arc;
        // A side that only happens to fit would spoil the long arc that starts after it.
        if (!arc_of(c, first, last, &arc) || reach(c, first + 1) > last + 1) {
            first++;
            continue;
        }
        arc.from = alt_max(arc.from, taken);
        taken = arc.to;
        ALT_NEED(ALT_PUSH(arena, *out, arc));
        first = last;
    }
    return ALLOT_OK;
}

allot_status alt_io_find_arcs(alt_arena *arena, alt_arena *scratch, const alt_vec *points,
                              int32_t count, alt_io_arcs *out)
{
    if (count < 4) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    corners c;
    allot_status status = find_corners(scratch, points, count, &c);
    if (status == ALLOT_OK) status = add_arcs(arena, &c, out);
    alt_arena_rewind(scratch, mark);
    return status;
}
