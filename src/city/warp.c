#include "city/warp.h"

#include "base/sort.h"

// The least turn at a corner, as the distance between unit headings: some 20 degrees.
#define LEAST_TURN 0.35
// Corners that differ by more than this are not the same corner. See unlikeness().
#define MOST_UNLIKE 1.5

enum { EVEN_POINTS = 16 };

typedef struct {
    alt_vec at, in, out;
    double along;
    int64_t before, after; // Streets.
} corner;

// An outer ring, with its first point repeated, and its sharpest corners.
typedef struct {
    alt_vec *points;
    int32_t count;
    double length;
    corner corners[ALT_WARP_CORNERS];
    int32_t corner_count;
} ring;

static allot_status ring_of(alt_arena *arena, const allot_block *block, alt_motion motion,
                            ring *out)
{
    int32_t count = block->outline.ring_ends[0];
    alt_vec *p = out->points = ALT_NEW(arena, alt_vec, count + 1);
    corner *all = ALT_NEW(arena, corner, count);
    alt_keyed *turns = ALT_NEW(arena, alt_keyed, count);
    ALT_NEED(p && all && turns);
    for (int32_t i = 0; i <= count; i++)
        p[i] = alt_move(motion, block->outline.points[i < count ? i : 0]);
    out->count = count + 1;
    out->length = 0;
    int32_t sharp = 0;
    for (int32_t i = 0, before = count - 1; i < count; before = i++) {
        all[i] = (corner){
            p[i],        alt_unit(alt_sub(p[i], p[before])), alt_unit(alt_sub(p[i + 1], p[i])),
            out->length, block->edges[before].street_id,     block->edges[i].street_id};
        out->length += alt_distance(p[i], p[i + 1]);
        double turn = alt_distance(all[i].in, all[i].out);
        if (turn > LEAST_TURN) turns[sharp++] = (alt_keyed){-turn, i};
    }
    alt_sort(turns, sharp);
    out->corner_count = sharp < ALT_WARP_CORNERS ? sharp : ALT_WARP_CORNERS;
    for (int32_t i = 0; i < out->corner_count; i++) out->corners[i] = all[turns[i].index];
    return ALLOT_OK;
}

// How far apart they are, for the size of the block, and how differently they point. Less for a
// corner between the same two streets.
static double unlikeness(const corner *a, const corner *b, double size)
{
    double unlike = alt_distance(a->at, b->at) / size +
                    (alt_distance(a->in, b->in) + alt_distance(a->out, b->out)) / 2;
    bool same = a->before != a->after && a->before == b->before && a->after == b->after;
    return same ? unlike / 4 : unlike;
}

// A place on both rings, as shares of their lengths.
typedef struct {
    double from, to;
} pin;

static double ahead(double from, double to)
{
    return to >= from ? to - from : to - from + 1;
}

// The pin that `share` of the first ring comes after.
static int32_t pin_before(const pin *pins, int32_t count, double share)
{
    int32_t before = count - 1;
    for (int32_t i = 0; i < count && pins[i].from <= share; i++) before = i;
    return before;
}

// Adds the pin in its order on the first ring, unless it would be out of order on the second.
static void add_pin(pin *pins, int32_t *count, pin more)
{
    if (*count > 0) {
        int32_t at = pin_before(pins, *count, more.from);
        pin before = pins[at], after = pins[(at + 1) % *count];
        double room = *count > 1 ? ahead(before.to, after.to) : 1;
        if (more.from == before.from || more.to == before.to || ahead(before.to, more.to) >= room)
            return;
    }
    int32_t at = (*count)++;
    for (; at > 0 && pins[at - 1].from > more.from; at--) pins[at] = pins[at - 1];
    pins[at] = more;
}

static int32_t pin_corners(const ring *a, const ring *b, pin *pins)
{
    alt_keyed pairs[ALT_WARP_CORNERS * ALT_WARP_CORNERS];
    int32_t pair_count = 0, count = 0;
    for (int32_t i = 0; i < a->corner_count; i++)
        for (int32_t k = 0; k < b->corner_count; k++) {
            double unlike = unlikeness(&a->corners[i], &b->corners[k], (a->length + b->length) / 8);
            if (unlike < MOST_UNLIKE)
                pairs[pair_count++] = (alt_keyed){unlike, i * ALT_WARP_CORNERS + k};
        }
    alt_sort(pairs, pair_count);
    for (int32_t i = 0; i < pair_count; i++)
        add_pin(pins, &count,
                (pin){a->corners[pairs[i].index / ALT_WARP_CORNERS].along / a->length,
                      b->corners[pairs[i].index % ALT_WARP_CORNERS].along / b->length});
    if (count > 0) return count;
    // A smooth outline is pinned where it is nearest.
    alt_nearest near = alt_nearest_on_line(b->points, b->count, a->points[0]);
    double along =
        alt_line_length(b->points, near.edge + 1) + alt_distance(b->points[near.edge], near.at);
    pins[0] = (pin){0, along / b->length};
    return 1;
}

allot_status alt_warp_make(alt_arena *arena, const allot_block *from, const allot_block *to,
                           alt_motion carry, alt_warp *out)
{
    ring a, b;
    ALT_TRY(ring_of(arena, from, carry, &a));
    ALT_TRY(ring_of(arena, to, ALT_STILL, &b));
    pin pins[ALT_WARP_CORNERS];
    int32_t count = pin_corners(&a, &b, pins);
    out->carry = carry;
    out->count = count + EVEN_POINTS;
    for (int32_t i = 0; i < out->count; i++) {
        double share =
            i < count ? pins[i].from : fmod(pins[0].from + (i - count + 0.5) / EVEN_POINTS, 1);
        int32_t at = pin_before(pins, count, share);
        pin before = pins[at], after = pins[(at + 1) % count];
        double stretch =
            count > 1 ? ahead(before.to, after.to) / ahead(before.from, after.from) : 1;
        out->from[i] = alt_line_point(a.points, a.count, share);
        out->to[i] = alt_line_point(b.points, b.count,
                                    fmod(before.to + stretch * ahead(before.from, share), 1));
    }
    return ALLOT_OK;
}

alt_vec alt_warp_apply(const alt_warp *warp, alt_vec p)
{
    if (!alt_is_still(warp->carry)) p = alt_move(warp->carry, p);
    if (warp->count == 0) return p;
    double weights[ALT_WARP_POINTS], total = 0;
    alt_vec middle = {0, 0}; // From `p`.
    for (int32_t i = 0; i < warp->count; i++) {
        weights[i] = 1 / (alt_distance_squared(warp->from[i], p) + ALT_SNAP);
        total += weights[i];
        middle = alt_step(middle, alt_sub(warp->from[i], p), weights[i]);
    }
    middle = alt_scale(middle, 1 / total);
    double xx = 0, xy = 0, yy = 0;
    for (int32_t i = 0; i < warp->count; i++) {
        alt_vec d = alt_sub(alt_sub(warp->from[i], p), middle);
        xx += weights[i] * d.x * d.x;
        xy += weights[i] * d.x * d.y;
        yy += weights[i] * d.y * d.y;
    }
    double determinant = xx * yy - xy * xy;
    alt_vec lean = {0, 0}, shift = {0, 0};
    // Points all in one line fix no affine map, and then their weighted mean will do.
    if (determinant > 1e-12 * (xx + yy) * (xx + yy))
        lean = alt_scale((alt_vec){xy * middle.y - yy * middle.x, xy * middle.x - xx * middle.y},
                         1 / determinant);
    for (int32_t i = 0; i < warp->count; i++) {
        alt_vec d = alt_sub(alt_sub(warp->from[i], p), middle);
        double coordinate = weights[i] * (1 / total + alt_dot(lean, d));
        shift = alt_step(shift, alt_sub(warp->to[i], warp->from[i]), coordinate);
    }
    return alt_add(p, shift);
}
