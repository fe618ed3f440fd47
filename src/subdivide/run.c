// The public calls that divide blocks, and their limits.
#include "blocks/blocks.h"
#include "parcel/parcels.h"
#include "subdivide/divide.h"
#include "subdivide/shortfalls.h"

#include <inttypes.h>

// On the number of parcels that the parameters lead one to expect. More means a mistake of units,
// and would only exhaust the memory or the disk.
#define MOST_IN_A_BLOCK 5e6
#define MOST_IN_A_RUN 5e8
// No row that `auto` or `offset` chooses for itself is deeper than this many metres, or than this
// many times the depth of the largest, widest lot.
#define DEEPEST_ROW 100
#define DEPTH_ALLOWANCE 4

// No less than the distance from the streets within which land is divided.
static double reach_of(const alt_lot_settings *o)
{
    if (o->sizing != ALT_SIZING_MIDDLE) return o->depth;
    if (o->style == ALT_STYLE_RECURSIVE || o->inner != ALT_STYLE_NONE) return INFINITY;
    if (o->depth < INFINITY || o->style == ALT_STYLE_SKELETON) return o->depth;
    return alt_max(DEEPEST_ROW, DEPTH_ALLOWANCE * o->standard.area_max / o->standard.width_max);
}

// An estimate, and the parameter to change if it is too many.
static double expected_parcels(const allot_block *block, const alt_lot_settings *o,
                               const char **cause)
{
    *cause = "lower lots";
    if (o->lots > 0 || o->style == ALT_STYLE_NONE) return alt_max(o->lots, 1);
    double area = alt_min(fabs(alt_polygon_area(&block->outline)),
                          reach_of(o) * alt_polygon_length(&block->outline));
    if (o->sizing != ALT_SIZING_MIDDLE) {
        double width = alt_max(o->standard.width_min, o->standard.frontage_min);
        *cause = "raise area_min or width_min";
        return 1 + area / alt_max(o->standard.area_min, width * width);
    }
    double by_width =
        alt_max(o->standard.width_max * o->standard.width_max, 2 * o->standard.area_min);
    *cause = by_width < o->standard.area_max ? "raise width_max or area_min" : "raise area_max";
    return 1 + area / alt_min(o->standard.area_max, by_width);
}

static allot_status check_size(allot_context *context, const allot_block *block,
                               const alt_lot_settings *settings, double *total)
{
    ALT_TRY(alt_check_partition(context, block, settings));
    const char *cause;
    double expected = expected_parcels(block, settings, &cause);
    *total += expected;
    if (isinf(expected))
        return alt_fail(&context->error, ALLOT_TOO_LARGE,
                        "block %" PRId64 " would have no end of parcels, as none is too small; %s",
                        block->id, cause);
    if (expected > MOST_IN_A_BLOCK)
        return alt_fail(&context->error, ALLOT_TOO_LARGE,
                        "block %" PRId64 " would have some %.2g parcels, and the limit for a block "
                        "is %.0f; %s",
                        block->id, expected, MOST_IN_A_BLOCK, cause);
    if (*total > MOST_IN_A_RUN)
        return alt_fail(&context->error, ALLOT_TOO_LARGE,
                        "there would be over %.0f parcels, which is the limit; %s", MOST_IN_A_RUN,
                        cause);
    return ALLOT_OK;
}

static allot_status check_params(allot_context *context, const allot_params *params)
{
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LOTS));
    return allot_params_check(context, params);
}

static allot_status split_one(allot_context *context, alt_worker *worker, const allot_block *block,
                              const allot_params *params, const allot_ground *ground,
                              alt_locks locks, allot_parcels **out)
{
    alt_contour contour; // Made here only to check the outline before it is measured.
    allot_status status = alt_contour_make(worker, &block->outline, &contour);
    if (status == ALLOT_OK) {
        alt_lot_settings settings;
        alt_lot_settings_of(block->params, params, &settings);
        settings.ground = ground;
        double total = 0;
        ALT_TRY(check_size(context, block, &settings, &total));
        status = alt_divide_block(worker, block, &settings, locks, out);
    }
    if (status == ALLOT_OK) alt_report_shortfalls(context, block, params, *out);
    else context->error = worker->error;
    return status;
}

allot_status alt_block_split(allot_context *context, const allot_block *block,
                             const allot_params *params, const allot_ground *ground,
                             alt_locks locks, allot_parcels **out)
{
    alt_worker worker = alt_worker_of(context);
    allot_status status = split_one(context, &worker, block, params, ground, locks, out);
    alt_worker_free(&worker);
    return status;
}

allot_status allot_block_split(allot_context *context, const allot_block *block,
                               const allot_params *params, allot_parcels **out)
{
    *out = NULL;
    allot_block own;
    ALT_TRY(alt_block_read(context, block, &own));
    ALT_TRY(check_params(context, params));
    return alt_finish(context, alt_block_split(context, &own, params, NULL, (alt_locks){0}, out));
}

typedef struct {
    allot_context *context;
    const allot_blocks *blocks;
    const allot_params *params;
    alt_lot_settings shared; // For blocks with no parameters of their own.
    allot_parcels_fn receive;
    void *user;
    int64_t last_id;
} run;

static const alt_lot_settings *settings_for(const run *r, const allot_block *block,
                                            alt_lot_settings *room)
{
    if (!block->params) return &r->shared;
    alt_lot_settings_of(block->params, r->params, room);
    room->ground = r->shared.ground;
    return room;
}

static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    const run *r = user;
    const allot_block *block = allot_blocks_get(r->blocks, index);
    alt_lot_settings room;
    allot_parcels *parcels;
    allot_status status =
        alt_divide_block(worker, block, settings_for(r, block, &room), (alt_locks){0}, &parcels);
    *result = parcels;
    if (status == ALLOT_OK) return status;
    return alt_fail(&worker->error, status, "block %" PRId64 ": %s", block->id, worker->error.text);
}

static allot_status deliver(void *user, int64_t index, void *result)
{
    run *r = user;
    allot_parcels *parcels = result;
    for (int32_t i = 0; i < parcels->count; i++) parcels->items[i].id = ++r->last_id;
    alt_report_shortfalls(r->context, allot_blocks_get(r->blocks, index), r->params, parcels);
    return r->receive ? r->receive(r->user, index, parcels) : ALLOT_OK;
}

static void discard(void *user, void *result)
{
    (void)user;
    allot_parcels_free(result);
}

allot_status allot_blocks_split(allot_context *context, const allot_blocks *blocks,
                                const allot_params *params, allot_parcels_fn receive, void *user)
{
    ALT_TRY(check_params(context, params));
    run r = {
        .context = context, .blocks = blocks, .params = params, .receive = receive, .user = user};
    alt_lot_settings_of(params, NULL, &r.shared);
    r.shared.ground = alt_blocks_ground(blocks);
    double total = 0;
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++) {
        const allot_block *block = allot_blocks_get(blocks, i);
        alt_lot_settings room;
        ALT_TRY(check_size(context, block, settings_for(&r, block, &room), &total));
    }
    alt_loop loop = {"subdivide", allot_blocks_count(blocks), &r, work, deliver, discard};
    return alt_finish(context, alt_parallel(context, &loop));
}
