#include "geometry/spots.h"

#include "base/sort.h"
#include "geometry/samples.h"

enum { SAMPLES_A_SIDE = 8 };

// Of two spots with much the same room, the one nearer the middle wins. The middle itself is taken
// if it has this share of the best room.
#define PULL 0.05
#define GOOD_ENOUGH 0.8

double alt_polygon_clearance(const allot_polygon *shape, alt_vec at)
{
    double least = INFINITY;
    for (int32_t r = 0; r < shape->ring_count; r++)
        for (int32_t i = alt_ring_start(shape, r); i < shape->ring_ends[r]; i++)
            least = alt_min(
                least, alt_segment_distance_squared(shape->points[i],
                                                    shape->points[alt_ring_next(shape, r, i)], at));
    return sqrt(least);
}

allot_status alt_polygon_spots(alt_arena *scratch, const allot_polygon *shape, alt_vec middle,
                               alt_vec *out, int32_t room, int32_t *count)
{
    *count = 0;
    alt_samples samples = {0};
    ALT_TRY(alt_polygon_samples(scratch, shape, SAMPLES_A_SIDE, &samples));
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, samples.count + 1);
    ALT_NEED(order);
    for (int32_t i = 0; i < samples.count; i++) {
        alt_vec at = samples.items[i].at;
        order[i] =
            (alt_keyed){PULL * alt_distance(at, middle) - alt_polygon_clearance(shape, at), i};
    }
    alt_sort(order, samples.count);
    if (alt_polygon_contains(shape, middle) &&
        (samples.count == 0 || alt_polygon_clearance(shape, middle) >= -GOOD_ENOUGH * order[0].key))
        out[(*count)++] = middle;
    // Spread out, since the best few are often all in one place that is taken.
    for (int32_t i = 0; i < samples.count && *count < room; i += 1 + i / 3)
        out[(*count)++] = samples.items[order[i].index].at;
    return ALLOT_OK;
}
