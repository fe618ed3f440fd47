#include "geometry/index.h"

#include "base/sort.h"
#include "geometry/lanes.h"

enum { FAN = 8, FEW = 3 * FAN };

alt_extent alt_extent_around(const alt_vec *points, int32_t count, double margin)
{
    alt_extent all = ALT_NO_EXTENT;
    for (int32_t i = 0; i < count; i++)
        all = alt_extent_join(all, (alt_extent){points[i], points[i]});
    return (alt_extent){{all.low.x - margin, all.low.y - margin},
                        {all.high.x + margin, all.high.y + margin}};
}

// Puts a zero before each of the lower 26 bits, so that two results interleave within a double.
static uint64_t spread(double cell)
{
    uint64_t bits = (uint64_t)cell;
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFFU;
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FFU;
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FU;
    bits = (bits | bits << 2) & 0x3333333333333333U;
    return (bits | bits << 1) & 0x5555555555555555U;
}

// Along a Z-order curve, which keeps most neighbours together.
static allot_status order_items(alt_arena *scratch, const alt_extent *boxes, int32_t count,
                                int32_t *items)
{
    for (int32_t i = 0; i < count; i++) items[i] = i;
    if (count <= FEW) return ALLOT_OK;
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, count);
    ALT_NEED(order);
    alt_extent all = boxes[0];
    for (int32_t i = 1; i < count; i++) all = alt_extent_join(all, boxes[i]);
    double scale = 0x1p26 / (alt_max(all.high.x - all.low.x, all.high.y - all.low.y) + 1);
    for (int32_t i = 0; i < count; i++) {
        alt_vec cell =
            alt_scale(alt_sub(alt_lerp(boxes[i].low, boxes[i].high, 0.5), all.low), scale);
        order[i] = (alt_keyed){(double)(spread(cell.x) << 1 | spread(cell.y)), i};
    }
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) items[i] = order[i].index;
    return ALLOT_OK;
}

allot_status alt_index_make(alt_arena *arena, alt_arena *scratch, const alt_extent *boxes,
                            int32_t count, alt_index *out)
{
    *out = (alt_index){.starts = {0, count}, .levels = 1};
    ALT_NEED(count <= INT32_MAX / 2);
    for (int32_t size = count; size > FAN; out->levels++) {
        size = (size + FAN - 1) / FAN;
        out->starts[out->levels + 1] = out->starts[out->levels] + size;
    }
    out->boxes = ALT_NEW(arena, alt_extent, out->starts[out->levels]);
    out->items = ALT_NEW(arena, int32_t, count);
    ALT_NEED(out->boxes && out->items);
    ALT_TRY(order_items(scratch, boxes, count, out->items));
    for (int32_t i = 0; i < count; i++) out->boxes[i] = boxes[out->items[i]];
    for (int32_t level = 1; level < out->levels; level++) {
        const alt_extent *below = out->boxes + out->starts[level - 1];
        alt_extent *above = out->boxes + out->starts[level];
        for (int32_t i = 0; i < out->starts[level] - out->starts[level - 1]; i++)
            above[i / FAN] = i % FAN ? alt_extent_join(above[i / FAN], below[i]) : below[i];
    }
    return ALLOT_OK;
}

// The land within `reach` of a line.
typedef struct {
    alt_vec from, across;
    double reach;
} band;

static bool meets_band(alt_extent box, const band *b)
{
    alt_vec half = alt_scale(alt_sub(box.high, box.low), 0.5);
    double aside = alt_dot(alt_add(alt_sub(box.low, b->from), half), b->across);
    return fabs(aside) <= b->reach + fabs(b->across.x) * half.x + fabs(b->across.y) * half.y;
}

// alt_extent_meet(), with both axes at once.
static inline int meets(const alt_extent *a, alt_lanes low, alt_lanes high)
{
    return (alt_lanes_at_most(alt_lanes_of(a->low.x, a->low.y), high) &
            alt_lanes_at_most(low, alt_lanes_of(a->high.x, a->high.y))) == 3;
}

// `along` may be NULL.
static inline allot_status find(const alt_index *index, alt_extent box, const band *along,
                                alt_arena *arena, alt_ints *found)
{
    struct {
        int32_t level, first;
    } waiting[FAN * ALT_INDEX_LEVELS + 1];
    waiting[0].level = index->levels - 1;
    waiting[0].first = 0;
    found->count = 0;
    alt_lanes low = alt_lanes_of(box.low.x, box.low.y), high = alt_lanes_of(box.high.x, box.high.y);
    for (int32_t count = 1; count > 0;) {
        count--;
        int32_t level = waiting[count].level, first = waiting[count].first;
        const alt_extent *boxes = index->boxes + index->starts[level];
        int32_t end = index->starts[level + 1] - index->starts[level];
        if (end > first + FAN) end = first + FAN;
        if (level == 0) {
            ALT_NEED(ALT_RESERVE(arena, *found, FAN));
            int32_t *next = found->items + found->count;
            for (int32_t i = first; i < end; i++) {
                *next = index->items[i];
                next += meets(boxes + i, low, high) && (!along || meets_band(boxes[i], along));
            }
            found->count = (int32_t)(next - found->items);
            continue;
        }
        for (int32_t i = first; i < end; i++) {
            waiting[count].level = level - 1;
            waiting[count].first = i * FAN;
            count += meets(boxes + i, low, high) && (!along || meets_band(boxes[i], along));
        }
    }
    return ALLOT_OK;
}

allot_status alt_index_find(const alt_index *index, alt_extent box, alt_arena *arena,
                            alt_ints *found)
{
    return find(index, box, NULL, arena, found);
}

allot_status alt_index_find_along(const alt_index *index, alt_vec a, alt_vec b, double reach,
                                  alt_arena *arena, alt_ints *found)
{
    band along = {a, alt_left(alt_unit(alt_sub(b, a))), reach};
    return find(index, alt_extent_of(a, b, reach), &along, arena, found);
}
