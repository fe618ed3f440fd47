// The kerb is the walk less a strip along each edge and a wedge outside each bend. Inside a bend
// the two strips overlap. If there is room they are mitred; if not, the kerb runs in to the node
// and out again, which keeps the winding number right however the strips overlap.
// This is the raw offset curve, whose loops of land are told from the rest by their winding number.
#include "planar/offset.h"

// The cosine and sine of 30.5 degrees, the most that an arc turns at one corner. It is off the
// round number so that rounding errors cannot change the count of corners at a right angle.
static const alt_vec widest_step = {0.8616291604415258, 0.5075383629607041};
static const alt_vec circle_step = {0.9238795325112867, 0.3826834323650898};  // 22.5 degrees.
static const alt_vec smooth_step = {0.9807852804032304, 0.19509032201612825}; // Half of that.

// A taper is this many times as long as the kerb moves sideways.
#define TAPER 2.0
// In half-widths, and a hair over 1 so that rounding does not decide a junction at 45 degrees.
#define FURTHEST_MITRE 1.01
// The cosine of the sharpest turn, 105 degrees, that is mitred on its outside.
#define SHARPEST_OUTER_MITRE (-0.26)
// Kerbs that are nearer than this to parallel have no crossing that can be relied on.
#define LEAST_SINE 1e-6
// The tangent of a turn that is only rounding error.
#define STRAIGHT 1e-8
// In half-widths: the longest wedge that run_out() covers, and how far it goes beyond the wedge in
// case the land's edge bends.
#define LONGEST_WEDGE 1.5
#define RUN_OUT 0.5

static alt_vec turn_left(alt_vec v, alt_vec by)
{
    return alt_step(alt_scale(v, by.x), alt_left(v), by.y);
}

static alt_vec turn_right(alt_vec v, alt_vec by)
{
    return turn_left(v, (alt_vec){by.x, -by.y});
}

// Newton's method, since the sines of different C libraries differ in their last bits.
static alt_vec part_of_turn(alt_vec turn, int32_t parts)
{
    if (parts == 1) return turn;
    alt_vec step = circle_step;
    for (int i = 0; i < 5; i++) {
        alt_vec all = step;
        for (int32_t k = 1; k < parts; k++) all = turn_left(all, step);
        step = alt_unit(alt_step(step, alt_left(step), alt_cross(all, turn) / parts));
    }
    return step;
}

static void go_round(alt_vec centre, double radius, alt_vec heading, alt_vec step, int32_t count,
                     alt_vec *corners)
{
    alt_vec out = alt_left(heading);
    for (int32_t i = 0; i < count; i++) {
        alt_vec next = turn_right(out, step);
        corners[i] = alt_step(centre, alt_add(out, next), radius / (1 + step.x));
        out = next;
    }
}

int32_t alt_arc(alt_vec centre, double radius, alt_vec from, alt_vec to, alt_vec *corners)
{
    alt_vec turn = {alt_dot(from, to), fabs(alt_cross(from, to))}, reached = widest_step;
    int32_t count = 1;
    for (; count < ALT_ARC_POINTS && reached.x > turn.x; count++)
        reached = turn_left(reached, widest_step);
    go_round(centre, radius, from, part_of_turn(turn, count), count, corners);
    return count;
}

int32_t alt_turning_circle(alt_vec centre, double radius, alt_vec heading, bool smooth,
                           alt_vec *corners)
{
    int32_t count = smooth ? ALT_CIRCLE_POINTS : ALT_CIRCLE_POINTS / 2;
    go_round(centre, radius, heading, smooth ? smooth_step : circle_step, count, corners);
    return count;
}

typedef enum {
    ROUND,   // Outside a bend: an arc, with a taper if the widths differ.
    MITRE,   // The kerbs are cut where they meet.
    TAPERED, // Where they would meet too far off: the wide one's end slants to the other.
    PIVOT    // Inside, with no room for either.
} join_kind;

// One edge of a walk, with the join at its start.
typedef struct {
    alt_vec from, heading;
    double length, half;
    allot_edge edge;
    join_kind kind;
    double back, on; // How much the join takes of the leg before, and of this one.
} leg;

static double taper_length(double step, double wide, const leg *narrow)
{
    return alt_min(TAPER * step, alt_min(wide, narrow->length / 2));
}

// Outside a bend, an arc as wide as a street that ends there would bulge into the land beside the
// narrow one. So its kerb runs on to meet the other, or slants to it if it stands out past that.
static void end_wide_street(const leg *a, leg *b, double cosine, double sine)
{
    const leg *narrow = a->half < b->half ? a : b;
    double wide = alt_max(a->half, b->half), step = wide * cosine - narrow->half;
    if ((a->edge.flags | b->edge.flags) & ALT_EDGE_EXACT || narrow->half == 0 ||
        wide < ALT_MUCH_WIDER * narrow->half || cosine < SHARPEST_OUTER_MITRE)
        return;
    b->kind = step > 0 ? TAPERED : MITRE;
    if (step > 0) return;
    b->back = (b->half - a->half * cosine) / sine;
    b->on = (a->half - b->half * cosine) / sine;
}

static void choose_join(const leg *a, leg *b, alt_vec after)
{
    double cosine = alt_dot(a->heading, b->heading), sine = alt_cross(a->heading, b->heading);
    const leg *narrow = a->half < b->half ? a : b;
    double wide = alt_max(a->half, b->half), *claim = narrow == a ? &b->back : &b->on;
    b->back = b->on = 0;
    if (alt_orient(a->from, b->from, after) <= 0) {
        b->kind = ROUND;
        *claim = taper_length(wide - narrow->half, wide, narrow);
        end_wide_street(a, b, cosine, sine);
        return;
    }
    // How far the end of the wide strip stands out past the narrow one's kerb.
    double step = wide * cosine - narrow->half;
    double taper = taper_length(alt_max(step, 0), wide, narrow);
    // The wide kerb may be drawn on by half its width, or further if a taper would take more land.
    bool meets = sine > LEAST_SINE &&
                 (step <= FURTHEST_MITRE * wide * sine || step * cosine <= taper * sine);
    if (cosine < 0 && !meets) {
        b->kind = PIVOT;
    } else if (a->half == b->half) {
        b->kind = MITRE;
        b->back = b->on = wide * (cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine);
    } else if (meets) {
        b->kind = MITRE;
        b->back = (b->half - a->half * cosine) / sine;
        b->on = (a->half - b->half * cosine) / sine;
    } else {
        b->kind = TAPERED;
        *claim = wide * sine + taper;
    }
}

static void fall_back(leg *b)
{
    if (b->kind != ROUND) b->kind = PIVOT;
    b->back = b->on = 0;
}

// Where the joins at its two ends want more than a leg has, the greedier goes without.
static void share_legs(leg *legs, int32_t count, bool *greedy)
{
    for (int32_t i = 0, before = count - 1; i < count; before = i++) {
        double start = alt_max(legs[before].on, 0), end = alt_max(legs[i].back, 0);
        double length = legs[before].length;
        if (start + end <= length) continue;
        greedy[before] |= start > length || start > end - ALT_TOUCH;
        greedy[i] |= end > length || end > start - ALT_TOUCH;
    }
    for (int32_t i = 0; i < count; i++)
        if (greedy[i]) fall_back(&legs[i]);
}

static alt_vec on_kerb(const leg *l, alt_vec node, double along)
{
    return alt_add(node, alt_step(alt_scale(l->heading, along), alt_left(l->heading), l->half));
}

// A street that meets the land's edge at a slant has a wedge of land beyond its square end, which
// generalising would blunt. An exact street runs on over the wedge instead. This gives how far.
static double run_out(const leg *street, const leg *edge)
{
    if (!(street->edge.flags & ALT_EDGE_EXACT) || edge->half > 0) return 0;
    double cosine = alt_dot(street->heading, edge->heading);
    double sine = fabs(alt_cross(street->heading, edge->heading));
    double wedge = cosine > 0 ? cosine / alt_max(sine, cosine / LONGEST_WEDGE) : 0;
    return street->half * (wedge + RUN_OUT);
}

// In to the node and out again.
static allot_status add_pivot(alt_arena *arena, const leg *a, const leg *b, alt_border *out)
{
    alt_vec node = b->from;
    double ahead = run_out(a, b), behind = run_out(b, a);
    ALT_TRY(alt_border_add(arena, out, on_kerb(a, node, ahead), a->edge));
    if (ahead > 0) ALT_TRY(alt_border_add(arena, out, alt_step(node, a->heading, ahead), a->edge));
    ALT_TRY(alt_border_add(arena, out, node, b->edge));
    if (behind > 0)
        ALT_TRY(alt_border_add(arena, out, alt_step(node, b->heading, -behind), b->edge));
    return alt_border_add(arena, out, on_kerb(b, node, -behind), b->edge);
}

static allot_status add_join(alt_arena *arena, const leg *a, const leg *b, alt_border *out)
{
    if (b->kind == PIVOT) return add_pivot(arena, a, b, out);
    alt_vec node = b->from, leave = on_kerb(a, node, -b->back), rejoin = on_kerb(b, node, b->on);
    allot_edge greater = alt_edge_outranks(a->edge, b->edge) ? a->edge : b->edge;
    if (b->kind == TAPERED) {
        ALT_TRY(alt_border_add(arena, out, leave, greater));
    } else if (b->kind == ROUND) {
        alt_vec corners[ALT_ARC_POINTS];
        int32_t count = alt_arc(node, alt_max(a->half, b->half), a->heading, b->heading, corners);
        if (a->half < b->half) ALT_TRY(alt_border_add(arena, out, leave, greater));
        if (a->half <= b->half) rejoin = corners[--count];
        for (int32_t i = 0; i < count; i++)
            ALT_TRY(alt_border_add(arena, out, corners[i], greater));
    }
    return alt_border_add(arena, out, rejoin, b->edge);
}

// A node where a street goes straight on is passed over, so that a side street which joins from
// the far side makes no difference to this one.
static int32_t list_legs(const alt_vec *p, const allot_edge *edges, int32_t count, leg *legs)
{
    int32_t kept = 0;
    for (int32_t i = 0, before = count - 1; i < count; before = i++) {
        alt_vec in = alt_sub(p[i], p[before]), on = alt_sub(p[i + 1 < count ? i + 1 : 0], p[i]);
        bool straight = fabs(alt_cross(in, on)) < STRAIGHT * alt_dot(in, on);
        if (!straight || !alt_edges_same(edges[before], edges[i]))
            legs[kept++] = (leg){.from = p[i], .half = edges[i].width / 2, .edge = edges[i]};
    }
    for (int32_t i = 0, before = kept - 1; i < kept; before = i++) {
        legs[before].length = alt_distance(legs[before].from, legs[i].from);
        legs[before].heading = alt_unit(alt_sub(legs[i].from, legs[before].from));
    }
    return kept;
}

allot_status alt_kerbs_trace(alt_arena *arena, const alt_border *walks, alt_border *out)
{
    for (int32_t r = 0, start = 0; r < walks->ends.count; start = walks->ends.items[r++]) {
        int32_t count = walks->ends.items[r] - start;
        leg *legs = ALT_NEW(arena, leg, count);
        bool *greedy = ALT_ZEROED(arena, bool, count);
        ALT_NEED(legs && greedy);
        count = list_legs(walks->points.items + start, walks->edges.items + start, count, legs);
        for (int32_t i = 0, before = count - 1; i < count; before = i++)
            choose_join(&legs[before], &legs[i], legs[i + 1 < count ? i + 1 : 0].from);
        share_legs(legs, count, greedy);
        for (int32_t i = 0, before = count - 1; i < count; before = i++)
            ALT_TRY(add_join(arena, &legs[before], &legs[i], out));
        ALT_TRY(alt_border_close(arena, out));
    }
    return ALLOT_OK;
}
