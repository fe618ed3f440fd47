#include "streets/limits.h"

#include "planar/overlay.h"

static allot_status unite_boundaries(alt_worker *worker, const alt_land *boundaries,
                                     alt_border *out)
{
    alt_border all = {0};
    for (int32_t i = 0; i < boundaries->count; i++)
        ALT_TRY(alt_border_append(&worker->arena, &all, &boundaries->items[i]));
    alt_land united;
    bool hard = false;
    ALT_TRY(alt_overlay(worker, &all, 1, &hard, &united));
    for (int32_t i = 0; i < united.count; i++)
        ALT_TRY(alt_border_append(&worker->arena, out, &united.items[i]));
    return ALLOT_OK;
}

allot_status alt_limits_make(alt_worker *worker, const allot_network *network, alt_limits *out)
{
    const alt_land *exclusions = &network->exclusions;
    *out = (alt_limits){.bounded = network->boundaries.count > 0, .exclusions = exclusions->items};
    ALT_TRY(unite_boundaries(worker, &network->boundaries, &out->boundary));
    alt_extent *boxes = ALT_NEW(&worker->arena, alt_extent, exclusions->count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < exclusions->count; i++) {
        const alt_points *points = &exclusions->items[i].points;
        boxes[i] = alt_extent_around(points->items, points->count, 0);
    }
    return alt_index_make(&worker->arena, &worker->arena, boxes, exclusions->count, &out->index);
}

// How far `p` lies inside one of the four sides of the box.
static double depth_in(alt_extent box, int side, alt_vec p)
{
    if (side < 2) return side == 0 ? p.x - box.low.x : box.high.x - p.x;
    return side == 2 ? p.y - box.low.y : box.high.y - p.y;
}

// Clips to one side after another, as Sutherland and Hodgman do. That keeps the winding number of
// every point in the box, so a block pays only for the stretch of a long river that is near it.
static allot_status crop_ring(alt_arena *arena, alt_extent box, alt_points *ring)
{
    for (int side = 0; side < 4; side++) {
        alt_points kept = {0};
        for (int32_t i = 0, before = ring->count - 1; i < ring->count; before = i++) {
            alt_vec a = ring->items[before], b = ring->items[i];
            double from = depth_in(box, side, a), to = depth_in(box, side, b);
            if ((from < 0) != (to < 0))
                ALT_NEED(ALT_PUSH(arena, kept, alt_lerp(a, b, from / (from - to))));
            if (to >= 0) ALT_NEED(ALT_PUSH(arena, kept, b));
        }
        *ring = kept;
    }
    return ALLOT_OK;
}

// All edges of `outline` are alike.
static allot_status add_cropped(alt_arena *arena, const alt_border *outline, alt_extent box,
                                bool reversed, alt_border *rings)
{
    box = alt_extent_of(box.low, box.high, 1);
    for (int32_t r = 0, start = 0; r < outline->ends.count; start = outline->ends.items[r++]) {
        alt_points ring = {outline->points.items + start, outline->ends.items[r] - start, 0};
        ALT_TRY(crop_ring(arena, box, &ring));
        for (int32_t i = 0; i < ring.count; i++)
            ALT_TRY(alt_border_add(arena, rings, ring.items[reversed ? ring.count - 1 - i : i],
                                   outline->edges.items[0]));
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

allot_status alt_limits_add_exclusions(alt_arena *arena, const alt_limits *limits, alt_extent box,
                                       alt_border *rings)
{
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&limits->index, box, arena, &near));
    for (int32_t i = 0; i < near.count; i++)
        ALT_TRY(add_cropped(arena, &limits->exclusions[near.items[i]], box, true, rings));
    return ALLOT_OK;
}

allot_status alt_limits_add_boundary(alt_arena *arena, const alt_limits *limits, alt_extent box,
                                     alt_border *rings)
{
    return add_cropped(arena, &limits->boundary, box, false, rings);
}
