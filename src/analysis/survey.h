// survey.h: parcels from anywhere, on their way to being measured and sorted into blocks.
#pragma once
#include "allot.h"
#include "analysis/overlap.h"
#include "base/parallel.h"

// Progress is reported, and a cancel is noticed, once in so many parcels.
enum { ALT_PARCELS_A_REPORT = 1024 };
enum { ALT_MEASURES = ALLOT_MEASURE_ACCESS + 1 };

typedef struct {
    allot_surveyed info;
    alt_measured_polygon shape;
    double measures[ALT_MEASURES];
    int64_t given_block; // 0 if blocks are to be found.
    bool counted;        // False for a sliver or a repeat, which is only land.
} alt_surveyed;

typedef ALT_LIST(alt_surveyed) alt_surveyed_list;

struct allot_survey {
    alt_arena arena;
    alt_surveyed *parcels; // Those that are counted, block by block.
    int32_t count;
    allot_blocks *blocks;
    alt_ints starts; // For each block, its first parcel; then `count`.
};

// Parcels that hang together. Group g is members[starts[g]] up to members[starts[g + 1]].
typedef struct {
    int32_t *members, *starts;
    int32_t count;
} alt_groups;

// Also stops counting repeats, and counts neighbours. The groups are in the worker's arena.
allot_status alt_find_groups(allot_context *context, alt_worker *worker, alt_surveyed_list *parcels,
                             double gap, alt_groups *out);

// Dissolves each group, measures frontage, and fills the survey. `input` has no zeros for defaults.
allot_status alt_survey_fill(allot_context *context, alt_worker *worker,
                             const allot_survey_input *input, alt_surveyed_list *parcels,
                             const alt_groups *groups, allot_survey *survey);

// The measures that need only the parcel's own outline. Leaves `scratch` as it found it.
allot_status alt_measure_surveyed(alt_arena *scratch, alt_surveyed *parcel);

// The values of one measure in ascending order, in `arena`. NULL if there is no memory.
double *alt_sorted_measure(alt_arena *arena, const alt_surveyed *parcels, int32_t count,
                           allot_measure measure);
// Sorts in place. Leaves `scratch` as it found it.
allot_status alt_sort_values(alt_arena *scratch, double *values, int32_t count);
// Between the two nearest of some sorted values.
double alt_quantile(const double *sorted, int32_t count, double share);
allot_distribution alt_describe(const double *sorted, int32_t count);
// The mean difference between sorted values of equal rank, counting none as more than `cap`.
double alt_wasserstein(const double *a, int32_t a_count, const double *b, int32_t b_count,
                       double cap);
