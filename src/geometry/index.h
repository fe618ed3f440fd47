// index.h: finds which of many upright boxes meet a given one. A packed R-tree, built once.
#pragma once
#include "base/arena.h"
#include "geometry/vector.h"

typedef allot_window alt_extent;

// Holds nothing, so that joining it to a box gives that box.
#define ALT_NO_EXTENT ((alt_extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline alt_extent alt_extent_of(alt_vec a, alt_vec b, double margin)
{
    return (alt_extent){{alt_min(a.x, b.x) - margin, alt_min(a.y, b.y) - margin},
                        {alt_max(a.x, b.x) + margin, alt_max(a.y, b.y) + margin}};
}

static inline alt_extent alt_extent_join(alt_extent a, alt_extent b)
{
    return (alt_extent){{alt_min(a.low.x, b.low.x), alt_min(a.low.y, b.low.y)},
                        {alt_max(a.high.x, b.high.x), alt_max(a.high.y, b.high.y)}};
}

static inline bool alt_extent_meet(alt_extent a, alt_extent b)
{
    // One branch, since which of the four tests fails is hard to predict.
    return alt_max(alt_max(a.low.x - b.high.x, b.low.x - a.high.x),
                   alt_max(a.low.y - b.high.y, b.low.y - a.high.y)) <= 0;
}

// Its low corner is above its high one if they do not meet.
static inline alt_extent alt_extent_common(alt_extent a, alt_extent b)
{
    return (alt_extent){{alt_max(a.low.x, b.low.x), alt_max(a.low.y, b.low.y)},
                        {alt_min(a.high.x, b.high.x), alt_min(a.high.y, b.high.y)}};
}

static inline bool alt_window_has_area(alt_extent a)
{
    return alt_in_range(a.low) && alt_in_range(a.high) && a.low.x < a.high.x && a.low.y < a.high.y;
}

alt_extent alt_extent_around(const alt_vec *points, int32_t count, double margin);

// Of its first ring, which holds the others.
static inline alt_extent alt_polygon_extent(const allot_polygon *polygon)
{
    return alt_extent_around(polygon->points, polygon->ring_ends[0], 0);
}

enum { ALT_INDEX_LEVELS = 12 };

typedef struct {
    alt_extent *boxes; // Level by level, the items' own first.
    int32_t *items;    // For each box of the first level, its index as given.
    int32_t starts[ALT_INDEX_LEVELS + 1];
    int32_t levels;
} alt_index;

// The index is in `arena`. `scratch` may be the same arena, and is not rewound.
allot_status alt_index_make(alt_arena *arena, alt_arena *scratch, const alt_extent *boxes,
                            int32_t count, alt_index *out);

// Replaces the items of `found`, which grows in `arena`. Their order means nothing.
allot_status alt_index_find(const alt_index *index, alt_extent box, alt_arena *arena,
                            alt_ints *found);

// The same for the boxes within `reach` of a segment, and perhaps a few more.
allot_status alt_index_find_along(const alt_index *index, alt_vec a, alt_vec b, double reach,
                                  alt_arena *arena, alt_ints *found);
