// summary.h: a summary while its job fills it in.
#pragma once
#include "allot_jobs.h"

#include "base/arena.h"

#include <math.h>

// More than any command has: stats of a layout has the most figures, and layout the most stages.
enum { ALT_MOST_FIGURES = 64, ALT_MOST_STAGES = 12, ALT_FLAG_BITS = 31 };

typedef struct {
    allot_summary shown; // First, so that the caller's pointer is also one to the whole.
    struct {
        const char *name;
        allot_value value;
    } figures[ALT_MOST_FIGURES];
    struct {
        const char *name;
        double seconds;
    } stages[ALT_MOST_STAGES];
    int32_t figure_count, stage_count;
    int32_t stage; // The one that is being timed, or -1.
    double stage_began;
    allot_io_plat *read_plat; // `shown.plat` is that of this, or else the next.
    allot_plat *city_plat;
    allot_check *check;
    alt_arena arena; // For the measures.
} alt_summary;

// NULL if there is no memory.
alt_summary *alt_summary_new(void);
// Time counts towards `name`, which is static, until the next call. NULL stops the clock.
void alt_summary_stage(alt_summary *summary, const char *name);
// Appends to the named figures, unless the value is no number. `name` is static.
void alt_summary_add(alt_summary *summary, const char *name, allot_value value);
// Counts it in `shown.parcels` and `shown.flagged`.
void alt_summary_tally(alt_summary *summary, const allot_parcel *parcel);
// Appends what has been tallied to the named figures.
void alt_summary_add_tally(alt_summary *summary);

// These set a field of `shown`, and append it to the named figures under the field's own name.
#define ALT_COUNTED(summary, field, count)                                                         \
    alt_summary_add(                                                                               \
        summary, #field,                                                                           \
        (allot_value){ALLOT_TYPE_INTEGER, .integer = (summary)->shown.field = (count)})
// Rounds to the nearest 1 / `per_unit`.
#define ALT_MEASURED(summary, field, number, per_unit)                                             \
    alt_summary_add(summary, #field,                                                               \
                    (allot_value){ALLOT_TYPE_REAL, .real = (summary)->shown.field =                \
                                                       round((number) * (per_unit)) / (per_unit)})
