#include "geometry/samples.h"

#include "base/sort.h"
#include "geometry/index.h"

allot_status alt_polygon_samples(alt_arena *arena, const allot_polygon *polygon, int32_t side,
                                 alt_samples *out)
{
    *out = (alt_samples){0};
    alt_extent box = alt_polygon_extent(polygon);
    double step = (box.high.y - box.low.y) / side;
    ALT_LIST(alt_keyed) cuts = {0};
    for (int32_t line = 0; line < side; line++) {
        double y = box.low.y + (line + 0.49) * step; // Off the middle, where edges often lie.
        cuts.count = 0;
        for (int32_t r = 0, i = 0; r < polygon->ring_count; r++)
            for (; i < polygon->ring_ends[r]; i++) {
                alt_vec a = polygon->points[i], b = polygon->points[alt_ring_next(polygon, r, i)];
                if ((a.y > y) == (b.y > y)) continue;
                double x = alt_lerp(a, b, (y - a.y) / (b.y - a.y)).x;
                ALT_NEED(ALT_PUSH(arena, cuts, (alt_keyed){x, i}));
            }
        if (cuts.count > 1) alt_sort(cuts.items, cuts.count);
        for (int32_t c = 0; c + 1 < cuts.count; c += 2) {
            double west = cuts.items[c].key, width = (cuts.items[c + 1].key - west) / side;
            for (int32_t k = 0; k < side; k++)
                ALT_NEED(ALT_PUSH(arena, *out,
                                  (alt_sample){{west + (k + 0.5) * width, y}, width * step}));
        }
    }
    return ALLOT_OK;
}

allot_status alt_polygon_inside(alt_arena *scratch, const allot_polygon *polygon, alt_vec *out)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_samples samples;
    allot_status status = alt_polygon_samples(scratch, polygon, 1, &samples);
    alt_sample best = {polygon->points[0], 0};
    for (int32_t i = 0; status == ALLOT_OK && i < samples.count; i++)
        if (samples.items[i].area > best.area) best = samples.items[i];
    *out = best.at;
    alt_arena_rewind(scratch, mark);
    return status;
}
