// The public calls that fit parameters, and the rule of section 6 of Vanegas et al. 2012.
#include "analysis/search.h"
#include "base/sort.h"
#include "blocks/blocks.h"

#include <inttypes.h>

// The paper's number of standard deviations; and a limit on it, which only catches mistakes.
#define USUAL_K 2
#define MOST_K 100
// A preset is fitted to about so many parcels,
#define PRESET_PARCELS 1200
// from the blocks that are left when this share of the parcels is set aside at either end: those
// in the blocks of the smallest lots, and of the largest.
#define UNUSUAL 0.1
#define UNSCORED "every trial failed or made far too many lots, so its parameters are a guess"

typedef struct {
    alt_lot_settings settings;
    bool scored;
} outcome;

typedef struct {
    allot_context *context;
    const allot_survey *survey;
    allot_fit_options options;
    alt_held held;
    outcome *fitted; // For each block.
    allot_blocks *blocks;
} fitting;

static allot_status start(allot_context *context, const allot_survey *survey,
                          const allot_fit_options *given, fitting *f)
{
    *f = (fitting){.context = context, .survey = survey};
    allot_fit_options *o = &f->options;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the struct's last field is a pointer
    if (given && !alt_read_sized(given, ALT_SIZE_THROUGH(allot_fit_options, held), o, sizeof *o))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the options' size is not set");
    if (o->method != ALLOT_FIT_SEARCH && o->method != ALLOT_FIT_MOMENTS)
        return alt_fail(&context->error, ALLOT_BAD_OPTION, "there is no such method of fitting");
    if (!(o->k >= 0 && o->k <= MOST_K))
        return alt_fail(&context->error, ALLOT_BAD_OPTION, "k must be from 0 to 100");
    if (o->k == 0) o->k = USUAL_K;
    ALT_TRY(alt_params_expect(&context->error, o->held, ALLOT_SCOPE_LOTS));
    ALT_TRY(allot_params_check(context, o->held));
    f->held = alt_held_of(o->held);
    return ALLOT_OK;
}

// The paper's rule: each pair of bounds is the mean, less and plus k standard deviations.
static void fit_moments(const fitting *f, const alt_target *target, alt_lot_settings *out)
{
    allot_distribution area = alt_describe(target->sorted[ALLOT_MEASURE_AREA], target->count);
    allot_distribution width = alt_describe(target->sorted[ALLOT_MEASURE_WIDTH], target->count);
    *out = f->held.settings;
    out->standard.area_min = area.mean - f->options.k * area.deviation;
    out->standard.area_max = area.mean + f->options.k * area.deviation;
    out->standard.width_min = width.mean - f->options.k * width.deviation;
    out->standard.width_max = width.mean + f->options.k * width.deviation;
    alt_tunables_normalize(&f->held, out);
}

static allot_status fit_blocks(const fitting *f, alt_worker *worker, const int32_t *blocks,
                               int32_t count, outcome *out)
{
    alt_target target;
    ALT_TRY(alt_target_make(worker, f->survey, blocks, count, &target));
    if (f->options.method == ALLOT_FIT_SEARCH)
        return alt_search(&target, &f->held, &out->settings, &out->scored);
    fit_moments(f, &target, &out->settings);
    out->scored = true;
    return ALLOT_OK;
}

static allot_status params_of(const fitting *f, const alt_lot_settings *fitted, allot_params **out)
{
    uint32_t chosen = f->options.method == ALLOT_FIT_SEARCH
                          ? alt_tunables_in_use(fitted)
                          : ALT_AREA_TUNABLES | ALT_WIDTH_TUNABLES;
    return alt_tunables_params(f->context, &f->held, fitted, chosen, out);
}

static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)result;
    const fitting *f = user;
    allot_status status = fit_blocks(f, worker, &(int32_t){(int32_t)index}, 1, &f->fitted[index]);
    if (status == ALLOT_OK) return status;
    alt_error cause = worker->error;
    return alt_fail(&worker->error, status, "block %" PRId64 ": %s",
                    allot_blocks_get(f->survey->blocks, index)->id, cause.text);
}

static allot_status list_block(const fitting *f, int64_t index)
{
    allot_block block = *allot_blocks_get(f->survey->blocks, index);
    allot_params *params;
    if (!f->fitted[index].scored) alt_notice(f->context, "block %" PRId64 ": " UNSCORED, block.id);
    ALT_TRY(params_of(f, &f->fitted[index].settings, &params));
    block.params = params;
    allot_status status = alt_blocks_append(f->context, f->blocks, &block);
    allot_params_free(params);
    return status;
}

static allot_status fit_each(fitting *f, alt_arena *arena)
{
    int64_t count = allot_blocks_count(f->survey->blocks);
    ALT_NEED(f->fitted = ALT_NEW(arena, outcome, count));
    ALT_TRY(alt_parallel(f->context, &(alt_loop){"fit", count, f, .work = work}));
    ALT_TRY(allot_blocks_new(f->context, &f->blocks));
    for (int64_t i = 0; i < count; i++) ALT_TRY(list_block(f, i));
    return ALLOT_OK;
}

allot_status allot_survey_fit(allot_context *context, const allot_survey *survey,
                              const allot_fit_options *options, allot_blocks **out)
{
    *out = NULL;
    fitting f;
    ALT_TRY(start(context, survey, options, &f));
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_status status = fit_each(&f, &arena);
    alt_arena_free(&arena);
    if (status == ALLOT_OK) *out = f.blocks;
    else allot_blocks_free(f.blocks);
    return alt_finish(context, status);
}

// Evenly through the usual blocks, in order of the mean size of their parcels.
static allot_status choose_usual(alt_arena *arena, const allot_survey *survey, alt_ints *out)
{
    const int32_t *starts = survey->starts.items;
    int32_t count = survey->starts.count - 1;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, count);
    ALT_NEED(order);
    for (int32_t b = 0; b < count; b++) {
        double area = alt_polygon_area(&allot_blocks_get(survey->blocks, b)->outline);
        order[b] = (alt_keyed){area / (starts[b + 1] - starts[b]), b};
    }
    alt_sort(order, count);
    double from = UNUSUAL * survey->count, to = survey->count - from;
    double share = PRESET_PARCELS / (to - from), passed = 0, taken = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t b = order[i].index, parcels = starts[b + 1] - starts[b];
        double middle = passed + parcels / 2.0;
        passed += parcels;
        if (middle < from || middle > to || taken > share * (middle - from)) continue;
        ALT_NEED(ALT_PUSH(arena, *out, b));
        taken += parcels;
    }
    return ALLOT_OK;
}

static allot_status fit_usual(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)index;
    (void)result;
    const fitting *f = user;
    alt_ints blocks = {0};
    ALT_TRY(choose_usual(&worker->arena, f->survey, &blocks));
    return fit_blocks(f, worker, blocks.items, blocks.count, f->fitted);
}

allot_status allot_survey_preset(allot_context *context, const allot_survey *survey,
                                 const allot_fit_options *options, allot_params **out)
{
    *out = NULL;
    fitting f;
    ALT_TRY(start(context, survey, options, &f));
    outcome fitted = {0};
    f.fitted = &fitted;
    allot_status status = alt_parallel(context, &(alt_loop){"preset", 1, &f, .work = fit_usual});
    if (status == ALLOT_OK && !fitted.scored) alt_notice(context, "the preset: " UNSCORED);
    if (status == ALLOT_OK) status = params_of(&f, &fitted.settings, out);
    return alt_finish(context, status);
}
