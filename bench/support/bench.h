// bench.h: what the benchmarks share. A failure prints its cause and ends the program.
#pragma once
#include "allot.h"

// Works on one thread.
allot_context *bench_context(void);
_Noreturn void bench_fail(const char *message);

static inline void bench_require(bool holds, const char *message)
{
    if (!holds) bench_fail(message);
}

void bench_check(allot_status status);
// Of processor time.
double bench_seconds(void);

// An uneven grid of `size` squared blocks, each about 160 by 80 m, in which every third row of
// streets bends.
allot_network *bench_town(int size);
// The blocks of such a town of about 50,000 parcels.
allot_blocks *bench_town_blocks(void);
// The polygons of a file that has one POLYGON a line.
allot_blocks *bench_read_blocks(const char *path);

// The best of three runs of allot_blocks_split(), with parameters as pairs of name and value that
// end in NULL.
double bench_time_lots(const allot_blocks *blocks, const char *const *pairs, int64_t *parcels);
