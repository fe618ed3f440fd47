// divide.h: one block into parcels, whatever its style.
#pragma once
#include "base/parallel.h"
#include "params/lots.h"

// The outlines of parcels that lie in a block, clear of each other, and are to keep their shape.
typedef struct {
    const allot_polygon *items;
    int32_t count;
} alt_locks;

// `settings` are the block's own over those of the run. The parcels are not in the worker's arenas.
// A style that fails is tried again and then replaced by another, which flags the parcels.
// The parcels fill the land that `locks` and the alleys leave, and there may be none.
allot_status alt_divide_block(alt_worker *worker, const allot_block *block,
                              const alt_lot_settings *settings, alt_locks locks,
                              allot_parcels **out);

// run.c: allot_block_split() with locks, for a block and parameters that have been checked.
allot_status alt_block_split(allot_context *context, const allot_block *block,
                             const allot_params *params, const allot_ground *ground,
                             alt_locks locks, allot_parcels **out);
