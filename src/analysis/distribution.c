// Describing one survey's measures, and comparing two.
#include "analysis/survey.h"
#include "base/assert.h"
#include "base/sort.h"

// Lots of one size make a step in the distribution, and missing it by a hair would count in full.
// So a second distance forgives this factor.
#define FORGIVEN 1.03
#define ROUNDING 1e-9 // Values this near are equal.

allot_status alt_sort_values(alt_arena *scratch, double *values, int32_t count)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, count);
    ALT_NEED(order);
    for (int32_t i = 0; i < count; i++) order[i] = (alt_keyed){values[i], i};
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) values[i] = order[i].key;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

double *alt_sorted_measure(alt_arena *arena, const alt_surveyed *parcels, int32_t count,
                           allot_measure measure)
{
    double *values = ALT_NEW(arena, double, count);
    if (!values) return NULL;
    for (int32_t i = 0; i < count; i++) values[i] = parcels[i].measures[measure];
    return alt_sort_values(arena, values, count) == ALLOT_OK ? values : NULL;
}

double alt_quantile(const double *sorted, int32_t count, double share)
{
    ALT_ASSERT(count > 0 && share >= 0 && share <= 1);
    double place = share * (count - 1);
    int32_t below = (int32_t)place;
    if (below + 1 >= count) return sorted[count - 1];
    return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

allot_distribution alt_describe(const double *sorted, int32_t count)
{
    double sum = 0, squares = 0;
    for (int32_t i = 0; i < count; i++) sum += sorted[i];
    double mean = sum / count;
    for (int32_t i = 0; i < count; i++) squares += (sorted[i] - mean) * (sorted[i] - mean);
    return (allot_distribution){count,
                                mean,
                                sqrt(squares / count),
                                sorted[0],
                                alt_quantile(sorted, count, 0.25),
                                alt_quantile(sorted, count, 0.5),
                                alt_quantile(sorted, count, 0.75),
                                sorted[count - 1]};
}

double alt_wasserstein(const double *a, int32_t a_count, const double *b, int32_t b_count,
                       double cap)
{
    // Ranks are counted in steps of one over the product of the counts, so they are exact.
    int64_t done = 0, all = (int64_t)a_count * b_count;
    double sum = 0;
    for (int64_t i = 0, k = 0; done < all;) {
        int64_t a_end = (i + 1) * b_count, b_end = (k + 1) * a_count;
        int64_t end = a_end < b_end ? a_end : b_end;
        sum += (double)(end - done) * alt_min(fabs(a[i] - b[k]), cap);
        done = end;
        i += a_end == end;
        k += b_end == end;
    }
    return sum / (double)all;
}

// The most by which the share of `a` up to a value exceeds that of `b` up to `stretch` times it.
// The greater of the two leads, with no stretch, is the distance of Kolmogorov and Smirnov.
static double lead(const double *a, int32_t a_count, const double *b, int32_t b_count,
                   double stretch)
{
    double most = 0;
    for (int32_t i = 0, k = 0; i < a_count; i++) {
        while (k < b_count && b[k] <= a[i] * (stretch + ROUNDING) + ROUNDING) k++;
        most = alt_max(most, (double)(i + 1) / a_count - (double)k / b_count);
    }
    return most;
}

static allot_status check_measure(allot_context *context, allot_measure measure)
{
    if (allot_measure_name(measure)) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no such measure");
}

allot_status allot_survey_describe(allot_context *context, const allot_survey *survey,
                                   int64_t block, allot_measure measure, allot_distribution *out)
{
    ALT_TRY(check_measure(context, measure));
    if (block < -1 || block >= allot_blocks_count(survey->blocks))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no such block");
    int32_t first = block < 0 ? 0 : survey->starts.items[block];
    int32_t count = block < 0 ? survey->count : survey->starts.items[block + 1] - first;
    alt_arena arena = alt_arena_make(&context->allocator);
    const double *values = alt_sorted_measure(&arena, survey->parcels + first, count, measure);
    if (values) *out = alt_describe(values, count);
    alt_arena_free(&arena);
    return alt_finish(context, values ? ALLOT_OK : ALLOT_NO_MEMORY);
}

allot_status allot_survey_distance(allot_context *context, const allot_survey *a,
                                   const allot_survey *b, allot_measure measure,
                                   allot_distance *out)
{
    ALT_TRY(check_measure(context, measure));
    alt_arena arena = alt_arena_make(&context->allocator);
    int32_t m = a->count, n = b->count;
    const double *p = alt_sorted_measure(&arena, a->parcels, m, measure);
    const double *q = p ? alt_sorted_measure(&arena, b->parcels, n, measure) : NULL;
    if (q)
        *out = (allot_distance){alt_max(lead(p, m, q, n, 1), lead(q, n, p, m, 1)),
                                alt_max(lead(p, m, q, n, FORGIVEN), lead(q, n, p, m, FORGIVEN)),
                                alt_wasserstein(p, m, q, n, INFINITY)};
    alt_arena_free(&arena);
    return alt_finish(context, q ? ALLOT_OK : ALLOT_NO_MEMORY);
}

// A good overlap that is found first rules out the others by their boxes alone.
static void put_likeliest_first(alt_extent own, const alt_extent *boxes, alt_ints near)
{
    double least = INFINITY;
    for (int32_t k = 0; k < near.count; k++) {
        int32_t other = near.items[k];
        double apart = alt_distance_squared(own.low, boxes[other].low) +
                       alt_distance_squared(own.high, boxes[other].high);
        if (apart >= least) continue;
        least = apart;
        near.items[k] = near.items[0];
        near.items[0] = other;
    }
}

static allot_status mean_overlap(allot_context *context, alt_arena *arena, const allot_survey *a,
                                 const allot_survey *b, double *out)
{
    alt_extent *boxes = ALT_NEW(arena, alt_extent, b->count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < b->count; i++) boxes[i] = b->parcels[i].shape.extent;
    alt_index index;
    ALT_TRY(alt_index_make(arena, arena, boxes, b->count, &index));
    alt_ints near = {0};
    double sum = 0;
    for (int32_t i = 0; i < a->count; i++) {
        if (i % ALT_PARCELS_A_REPORT == 0) ALT_TRY(alt_progress(context, "compare", i, a->count));
        const alt_measured_polygon *own = &a->parcels[i].shape;
        ALT_TRY(alt_index_find(&index, own->extent, arena, &near));
        double best = 0;
        put_likeliest_first(own->extent, boxes, near);
        for (int32_t k = 0; k < near.count; k++)
            best = alt_better_overlap(own, &b->parcels[near.items[k]].shape, best);
        sum += best;
    }
    *out = sum / a->count;
    return ALLOT_OK;
}

allot_status allot_survey_overlap(allot_context *context, const allot_survey *a,
                                  const allot_survey *b, double *out)
{
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_status status = mean_overlap(context, &arena, a, b, out);
    alt_arena_free(&arena);
    return alt_finish(context, status);
}
