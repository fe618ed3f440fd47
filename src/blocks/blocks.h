// blocks.h: the list of blocks, for the modules that fill or read one.
#pragma once
#include "allot_ground.h"
#include "geometry/contour.h"
#include "geometry/index.h"
#include "params/lots.h"

// What lies beyond edge `edge` of the block's outline; the block need not have `edges`.
allot_edge alt_block_edge(const allot_block *block, int32_t edge);

// Copies a caller's block into this version's struct, and checks all of it but its outline.
allot_status alt_block_read(allot_context *context, const allot_block *given, allot_block *out);

// Writes into `arena` the block that `contour`, one of those of `block->outline`, stands for: valid
// rings, and an entry in `edges` for each edge. Resources and parameters are still `block`'s.
allot_status alt_block_from_contour(alt_arena *arena, const allot_block *block,
                                    const alt_contour *contour, allot_block *out);

// Appends a copy of a block that came from alt_block_from_contour() or from a list, unchecked.
allot_status alt_blocks_append(allot_context *context, allot_blocks *blocks,
                               const allot_block *block);

// The buildings that meet this box are the block's. A neighbour's may be within the setback.
static inline alt_extent alt_building_reach(const allot_block *block)
{
    const double widest_setback = 20;
    return alt_extent_around(block->outline.points, block->outline.ring_ends[0], widest_setback);
}

typedef struct {
    allot_polygon *items;
    int32_t count;
} alt_polygons;

// These two give memory that lasts as long as the list: a copy of a polygon's outer ring in place
// of the polygon, and room for `count` polygons.
allot_status alt_blocks_keep_ring(allot_blocks *blocks, allot_polygon *polygon);
allot_status alt_blocks_new_list(allot_blocks *blocks, int32_t count, alt_polygons *out);
// They must be in such memory.
void alt_blocks_set_buildings(allot_blocks *blocks, int64_t index, alt_polygons buildings);

// allot_block_seed(), from settings.
int64_t alt_block_seed(const allot_block *block, const alt_lot_settings *settings);

// What allot_blocks_set_ground() gave it, or NULL.
const allot_ground *alt_blocks_ground(const allot_blocks *blocks);
