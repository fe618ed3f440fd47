// blocks.h: the list of blocks, for the modules that fill or read one.
#pragma once
#include "allot_ground.h"
#include "geometry/contour.h"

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

// allot_block_seed(), given the value of the `seed` parameter.
int64_t alt_block_seed(const allot_block *block, int64_t run_seed);

// What allot_blocks_set_ground() gave it, or NULL.
const allot_ground *alt_blocks_ground(const allot_blocks *blocks);
