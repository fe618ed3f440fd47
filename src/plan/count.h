// count.h: the lots of a drawing, as the street kernel and the lot cutter really make them.
#pragma once
#include "plan/drawing.h"
#include "streets/batch.h"

typedef struct {
    uint64_t key;
    double worth;
    int32_t lots;
} alt_counted;

// The blocks that were counted lately. A move leaves most blocks as they were. Start it zeroed.
enum { ALT_COUNTS_KEPT = 1024 };
typedef struct {
    alt_counted blocks[ALT_COUNTS_KEPT];
} alt_count_memory;

// The new streets of a drawing, in the order of its links. They refer to its points.
allot_status alt_new_streets(alt_arena *arena, const alt_drawing *drawing, allot_street **out,
                             int32_t *count);

// The blocks, less the site's parks and `parks`, which may be NULL. Free `out->arena` in any case.
allot_status alt_blocks_of_drawing(alt_worker *worker, const alt_terms *terms,
                                   const alt_drawing *drawing, const alt_land *parks,
                                   alt_batch *out);

// Adds what one block's lots are worth, less the cost of its left-over land. Leaves the worker's
// arenas as it found them.
allot_status alt_count_block(alt_worker *worker, const alt_terms *terms, const allot_block *block,
                             alt_count_memory *memory, alt_counted *sum);

// The same for all blocks. Gives ALLOT_FAILED if the kernel cannot make them.
allot_status alt_count_lots(alt_worker *worker, const alt_terms *terms, const alt_drawing *drawing,
                            const alt_land *parks, alt_count_memory *memory, alt_counted *out);
