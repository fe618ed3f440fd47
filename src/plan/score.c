#include "plan/score.h"

#include "geometry/angle.h"

#include <string.h>

// ---- Prices, in lots. Together they give up a few lots in a hundred.

// Each bend, and each radian of it. One that is sharper than a right angle pays again for the rest.
#define BEND 0.35
#define TURN 0.6
#define HAIRPIN 2.0
// Two bends opposite ways, for each radian of the lesser, if they are right on top of each other.
#define ZIGZAG 3.0
// Each junction. One that is not square pays the second, and the third for each radian of that.
#define JUNCTION 0.35
#define SKEW 0.45
#define SKEW_TURN 2.0
// For each radian by which a street leaves its way in off the square, and beyond 30 degrees.
#define SLANT 3.0
#define STEEP_SLANT 25.0
#define FAIR_SLANT 0.5
// Each dead end; and what the pattern that prefers them gives for one that is a block deep.
#define DEAD_END 1.2
#define CUL_DE_SAC 5.5
// A link that is shorter than a lot is deep pays up to this.
#define STUB 1.0
// For each least width of street that is nearly parallel to the one opposite.
#define ASKEW 0.05
// For each lot whose rear runs at a slant.
#define SLANTED 0.15
// For each least lot of land that no lot reaches.
#define LEFT_OVER 0.2
// For each metre that is lacking for an arc or for the straight before a junction.
#define CRAMP 0.25

// In radians: an angle this near to square is meant to be so.
#define SQUARE 0.0003

static double off_square(alt_vec a, alt_vec b)
{
    double angle = fabs(alt_turn_angle(a, b));
    return alt_min(fabs(angle - ALT_PI / 2), ALT_PI - angle);
}

static double junction_price(const alt_drawing *d, int32_t node)
{
    const int32_t *arms = d->arms.arms + d->arms.starts[node];
    int32_t degree = alt_node_degree(&d->arms, node);
    double off = 0;
    bool any_new = false;
    for (int32_t i = 0, before = degree - 1; i < degree; before = i++) {
        any_new |= d->is_new[arms[i] / 2];
        off += off_square(d->arms.headings[arms[before]], d->arms.headings[arms[i]]) / 2;
    }
    return any_new ? JUNCTION + SKEW * (off > SQUARE) + SKEW_TURN * off : 0;
}

static double slant_price(alt_vec square, alt_vec heading)
{
    double off = fabs(alt_turn_angle(square, heading));
    return SKEW * (off > SQUARE) + SLANT * off + STEEP_SLANT * alt_max(off - FAIR_SLANT, 0);
}

static double node_price(const alt_terms *t, const alt_drawing *d, int32_t node)
{
    int32_t degree = alt_node_degree(&d->arms, node);
    const int32_t *arms = d->arms.arms + d->arms.starts[node];
    double turn = d->turns[node];
    if (degree == 0)
        return turn > 0 ? BEND + TURN * turn + HAIRPIN * alt_max(turn - ALT_PI / 2, 0) : 0;
    if (degree > 2) return junction_price(d, node);
    // A new street carries a given one on.
    if (degree == 2)
        return d->is_new[arms[0] / 2] || d->is_new[arms[1] / 2]
                   ? 2 * slant_price(alt_scale(d->arms.headings[arms[0]], -1),
                                     d->arms.headings[arms[1]])
                   : 0;
    if (!d->is_new[arms[0] / 2]) return 0;
    if (d->net.is_entrance[node]) {
        for (const alt_port *p = t->ports.items; p && p < t->ports.items + t->ports.count; p++)
            if (alt_same(p->at, d->net.nodes[node]))
                return slant_price(p->inwards, d->arms.headings[arms[0]]);
        return 0;
    }
    double length = d->net.links[arms[0] / 2].length;
    return t->plan.pattern == ALT_PLAN_CUL_DE_SAC
               ? DEAD_END - CUL_DE_SAC * alt_min(length / t->pitch, 1)
               : DEAD_END;
}

static double zigzag_price(const alt_terms *t, const alt_sketch *s, const alt_drawing *d,
                           int32_t edge)
{
    const int32_t *ends = s->edges[edge].ends;
    double turn = alt_min(d->turns[ends[0]], d->turns[ends[1]]);
    if (turn == 0) return 0;
    alt_vec along = alt_sketch_along(s, edge);
    double sides[2];
    for (int32_t i = 0; i < 2; i++)
        sides[i] = alt_cross(along, alt_sketch_along(s, alt_sketch_other(s, edge, ends[i]))) *
                   (s->edges[alt_sketch_other(s, edge, ends[i])].ends[0] == ends[i] ? 1 : -1);
    return sides[0] * sides[1] < 0
               ? ZIGZAG * turn * alt_max(1 - alt_length(along) / (1.5 * t->pitch), 0)
               : 0;
}

static double blemishes_of(const alt_terms *t, const alt_sketch *s, const alt_drawing *d)
{
    double sum = CRAMP * d->cramp;
    for (int32_t n = 0; n < s->node_count; n++) sum += node_price(t, d, n);
    for (int32_t e = 0; e < s->edge_count; e++) sum += zigzag_price(t, s, d, e);
    for (int32_t i = 0; i < d->net.link_count; i++)
        if (d->is_new[i]) sum += STUB * alt_max(1 - d->net.links[i].length / t->setback, 0);
    return sum;
}

// A half for being there at all, and the rest by its size.
static double weight_of(const alt_terms *t, const allot_breach *b)
{
    double size = fabs(b->value - b->limit);
    if (strcmp(b->rule, "connected") == 0) return 2 + size / t->size.width;
    if (strcmp(b->rule, "pattern") == 0) return 1;
    // Taking land that is not the site's to take is the last thing to do.
    if (strcmp(b->rule, "boundary") == 0) return 0.5 + sqrt(size) + size / t->size.depth;
    return 0.5 + (b->limit > 0 ? 2 * size / b->limit : sqrt(1 + size / t->half) - 1);
}

allot_status alt_review_streets(alt_arena *arena, const alt_terms *t, const alt_sketch *s,
                                uint64_t pick, alt_review *out)
{
    *out = (alt_review){0};
    alt_score *score = &out->score;
    ALT_TRY(alt_draw(arena, t, s, &out->drawing));
    ALT_TRY(alt_find_faults(arena, t, s, &out->drawing, &out->breaches, &score->faults));
    for (int32_t i = 0; i < out->breaches.count; i++)
        score->faults += weight_of(t, &out->breaches.items[i]);
    if (out->breaches.count > 0)
        score->trouble = out->breaches.items[pick % (uint64_t)out->breaches.count].place;
    score->blemishes = blemishes_of(t, s, &out->drawing);
    return ALLOT_OK;
}

allot_status alt_review_lots(alt_arena *arena, const alt_terms *t, alt_review *review)
{
    alt_estimate estimate;
    ALT_TRY(alt_estimate_lots(arena, t, &review->drawing, &estimate));
    review->score.lots = estimate.lots - LEFT_OVER * estimate.left_over;
    review->score.blemishes += ASKEW * estimate.askew / t->size.width;
    review->score.lots -= SLANTED * estimate.slanted;
    return ALLOT_OK;
}
