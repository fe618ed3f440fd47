// The loss of a search. Section 6 of Vanegas et al. 2012 compares histograms of area, width and
// aspect by eye. Here each is a Wasserstein distance, and three more terms see what histograms
// cannot: the number of parcels, the share without a street, and how well they match in place.
#include "analysis/trial.h"

#include "base/random.h"
#include "parcel/parcels.h"
#include "subdivide/divide.h"

// The parts of the loss. Distances are between logarithms, so 0.1 is about a tenth too large.
static const double weights[ALT_COMPARED] = {0.55, 0.6, 0.75};
// A sliver or a park is this unlike a house lot, and no more, or a few would rule the fit.
#define FURTHEST_APART 1.0
// Of one less the mean intersection over union. For one block, this outweighs all the sizes.
#define PLACE_WEIGHT 2.5
// A preset is for other land, where places only tell which style faces the streets as these do.
#define PRESET_PLACE_WEIGHT 1.0
// Of the errors in the share that is landlocked, and in the count. The second also counts squared,
// so that nothing makes up for a count that is far off.
#define ACCESS_WEIGHT 0.5
#define COUNT_WEIGHT 0.5
#define COUNT_CURVE 2
// Smaller lots match more places by chance, which would leave a town with too many.
#define COUNT_TILT 0.15
// Styles overlap in what they can make. Of two that do about as well, the plainer is to win.
#define INTRICACY 0.02

// Lots before any are joined, for each surveyed one. More take too long.
enum { MOST_EXCESS = 8 };
#define SPARE_LOTS 10.0 // So many more are quick in any case.
// The steps of INTRICACY for a depth in the offset style, any other depth, and divided inner land.
enum { OFFSET_STEPS = 1, DEPTH_STEPS = 3, INNER_STEPS = 2 };

// What the seeds so far have made.
typedef struct {
    alt_doubles logs[ALT_COMPARED];
    double overlap;
    int32_t seeds, places, landlocked;
    bool fell_back, has_inner;
} tally;

static allot_status add_overlap(alt_arena *scratch, const alt_target_block *block,
                                const allot_parcels *parcels, tally *h)
{
    alt_measured_polygon *made = ALT_NEW(scratch, alt_measured_polygon, parcels->count);
    ALT_NEED(made);
    for (int32_t k = 0; k < parcels->count; k++)
        ALT_TRY(alt_measured_in_frame(scratch, block->frame, &parcels->items[k].outline,
                                      parcels->items[k].area, &made[k]));
    for (int32_t i = 0; i < block->place_count; i++) {
        const alt_measured_polygon *place = &block->places[i];
        double best = 0;
        // Of parcels that do not overlap each other, only one can match by more than half.
        for (int32_t k = 0; k < parcels->count && best <= 0.5; k++)
            if (alt_extent_meet(place->extent, made[k].extent))
                best = alt_better_overlap(place, &made[k], best);
        h->overlap += best;
    }
    h->places += block->place_count;
    return ALLOT_OK;
}

static allot_status add_parcels(const alt_target *t, const alt_target_block *block,
                                const allot_parcels *parcels, tally *h)
{
    h->fell_back |= parcels->items[0].flags & ALLOT_FLAG_FALLBACK;
    for (int32_t i = 0; i < parcels->count; i++) {
        const allot_parcel *p = &parcels->items[i];
        h->landlocked += p->frontage == 0;
        h->has_inner |= p->kind == ALLOT_KIND_INNER;
        double measures[ALT_COMPARED] = {p->area, p->width, p->depth / p->width};
        for (int32_t m = 0; m < ALT_COMPARED; m++)
            ALT_NEED(ALT_PUSH(&t->worker->arena, h->logs[m], log(measures[m])));
    }
    return add_overlap(&t->worker->scratch, block, parcels, h);
}

static allot_status divide_blocks(const alt_target *t, const alt_lot_settings *settings,
                                  uint64_t seed, tally *h)
{
    alt_worker *worker = t->worker;
    for (int32_t b = 0; b < t->block_count; b++) {
        allot_block block = t->blocks[b].block;
        block.seed = alt_seed_short(alt_seed_child(seed, (uint64_t)b));
        alt_mark mark = alt_arena_mark(&worker->arena), scratch = alt_arena_mark(&worker->scratch);
        allot_parcels *parcels;
        ALT_TRY(alt_divide_block(worker, &block, settings, (alt_locks){0}, &parcels));
        alt_arena_rewind(&worker->arena, mark);
        allot_status status = add_parcels(t, &t->blocks[b], parcels, h);
        allot_parcels_free(parcels);
        alt_arena_rewind(&worker->scratch, scratch);
        ALT_TRY(status);
    }
    h->seeds++;
    return ALLOT_OK;
}

static int intricacy_of(const alt_lot_settings *o, const tally *h)
{
    int steps = o->merge_share > 0;
    if (o->style == ALT_STYLE_RECURSIVE || o->depth == INFINITY) return steps;
    // A depth is what offset lots are about, unless it leaves no land behind them.
    bool is_plain_offset = o->style == ALT_STYLE_OFFSET && h->has_inner;
    return steps + (is_plain_offset ? OFFSET_STEPS : DEPTH_STEPS) +
           INNER_STEPS * (o->inner != ALT_STYLE_NONE);
}

static allot_status judge(const alt_target *t, const alt_lot_settings *o, const tally *h,
                          alt_trial_score *score)
{
    score->count = (double)h->logs[0].count / h->seeds / t->count;
    double excess = score->count - 1;
    double sum =
        COUNT_WEIGHT * (fabs(excess) + COUNT_CURVE * excess * excess) + COUNT_TILT * excess;
    sum +=
        (t->block_count == 1 ? PLACE_WEIGHT : PRESET_PLACE_WEIGHT) * (1 - h->overlap / h->places);
    sum += ACCESS_WEIGHT *
           fabs((double)h->landlocked / h->logs[0].count - (double)t->landlocked / t->count);
    for (int32_t m = 0; m < ALT_COMPARED; m++) {
        const alt_doubles *made = &h->logs[m];
        ALT_TRY(alt_sort_values(&t->worker->scratch, made->items, made->count));
        sum += weights[m] *
               alt_wasserstein(t->logs[m], t->count, made->items, made->count, FURTHEST_APART);
    }
    score->unlikeness = sum;
    score->loss = h->fell_back ? INFINITY : sum + INTRICACY * intricacy_of(o, h);
    return ALLOT_OK;
}

// A low guess, which keeps the search from spending its time on a park cut into house lots.
static double fewest_parcels(const alt_target *t, const alt_lot_settings *o)
{
    if (o->lots > 0 || o->style == ALT_STYLE_NONE) return 0;
    double by_area =
        alt_min(o->standard.area_max, alt_max(2 * o->standard.area_min,
                                              4 * o->standard.width_max * o->standard.width_max));
    if (o->style == ALT_STYLE_RECURSIVE ? o->street_access < 1 : o->inner != ALT_STYLE_NONE)
        return t->area / by_area;
    return 0; // The streets' length limits them.
}

allot_status alt_try_settings(const alt_target *target, const alt_lot_settings *settings,
                              uint64_t seed, int32_t seeds, double hopeless, alt_trial_score *out)
{
    double excess = fewest_parcels(target, settings) / target->count;
    double left_unjoined = 1 - settings->merge_share * (1 - 1 / settings->merge_size);
    *out = (alt_trial_score){INFINITY, INFINITY, INFINITY, alt_max(excess * left_unjoined, 1)};
    if (excess > MOST_EXCESS + SPARE_LOTS / target->count || left_unjoined * MOST_EXCESS < 1)
        return ALLOT_OK;
    alt_mark mark = alt_arena_mark(&target->worker->arena);
    tally h = {0};
    ALT_TRY(divide_blocks(target, settings, alt_seed_child(seed, 0), &h));
    ALT_TRY(judge(target, settings, &h, out));
    out->first = out->loss;
    if (out->first > hopeless) {
        out->loss = INFINITY;
    } else if (seeds > 1) {
        for (int32_t i = 1; i < seeds; i++)
            ALT_TRY(divide_blocks(target, settings, alt_seed_child(seed, (uint64_t)i), &h));
        ALT_TRY(judge(target, settings, &h, out));
    }
    alt_arena_rewind(&target->worker->arena, mark);
    return ALLOT_OK;
}
