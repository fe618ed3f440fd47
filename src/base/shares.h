// shares.h: the parts that a holding is divided into, from the parameters `lots`, `shares` and
// `areas`. Items have commas or semicolons between them, and "rest" is what the others leave.
#pragma once
#include "base/arena.h"

enum { ALT_MOST_SHARES = 10000 };

// At most one is set. The texts are lent.
typedef struct {
    int32_t lots;
    const char *shares, *areas;
} alt_partition;

static inline bool alt_partition_is_set(const alt_partition *partition)
{
    return partition->lots > 0 || partition->shares || partition->areas;
}

allot_status alt_shares_check(const char *text, alt_error *error);
allot_status alt_areas_check(const char *text, alt_error *error);

// The rest is for texts that have been checked.

int32_t alt_partition_count(const alt_partition *partition);
// False if `areas` asks for more than `whole`, or leaves nothing for its rest. `*sum` is what it
// asks for.
bool alt_partition_fits(const alt_partition *partition, double whole, double *sum);

typedef struct {
    double *areas; // They add up to the whole.
    int32_t count;
    bool ends_with_remainder; // The last was not asked for: it is what `areas` leaves over.
} alt_parts;

// Gives ALLOT_FAILED unless it fits.
allot_status alt_partition_parts(alt_arena *arena, const alt_partition *partition, double whole,
                                 alt_parts *out);
