// batch.h: blocks on their way from the threads that make them to the caller's list.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

typedef struct {
    alt_arena arena;
    ALT_LIST(allot_block) blocks;
    ALT_LIST(alt_error) notices;
} alt_batch;

// Checks `piece` and adds it as a block that is otherwise like `model`.
// Resources and parameters are not copied.
allot_status alt_batch_add(alt_worker *worker, alt_batch *batch, const allot_block *model,
                           const alt_border *piece);

// Takes the outcome of the work on the land at `place`. Land that gave no sound result, or was
// `hard` and needed GEOS, becomes a notice, so that one bad spot does not cost the whole town.
allot_status alt_batch_report(alt_worker *worker, alt_batch *batch, allot_status status, bool hard,
                              alt_vec place);

// Runs on any thread, with the worker's arenas reset.
typedef allot_status (*alt_batch_fn)(const void *user, int32_t index, alt_worker *worker,
                                     alt_batch *batch);

// Calls `make` for each index below `count`, in parallel, and lists the blocks in order of index.
allot_status alt_batch_run(allot_context *context, int32_t count, alt_batch_fn make,
                           const void *user, allot_blocks **out);
