#include "layout/plan.h"

#include "blocks/blocks.h"
#include "layout/grow.h"
#include "layout/parcels.h"
#include "layout/shape.h"
#include "parcel/parcels.h"
#include "terrain/parcels.h"

typedef struct {
    allot_context *context;
    allot_plan *plan;
    alt_layout *layout; // A copy, which is thinned and whose edges get their streets' ids.
    alt_worker *worker;
    alt_plot_lines lines;
    allot_blocks *blocks; // The network's. The plan's parcels match them until the holes are out.
    int32_t *plots;       // For each of those, a plot that it lies on, or ALT_NONE.
    allot_params *park_params;
} drafter;

static allot_status cut_block(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)result;
    const drafter *d = user;
    const allot_block *block = allot_blocks_get(d->blocks, index);
    ALT_TRY(alt_plot_under(&worker->scratch, &d->lines, block, &d->plots[index]));
    if (d->plots[index] == ALT_NONE) return ALLOT_OK;
    allot_status status = alt_plot_lines_cut(worker, &d->lines, block, d->plots[index],
                                             &d->plan->parcels.items[index]);
    if (status == ALLOT_OK)
        alt_parcels_set_ground(d->plan->parcels.items[index], d->layout->terrain.ground);
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY) return status;
    alt_vec place = block->outline.points[0];
    return alt_fail(&worker->error, ALLOT_FAILED,
                    "the block at (%.10g, %.10g) could not be cut into its plots", place.x,
                    place.y);
}

// A park has parameters of its own, so that subdividing the plan leaves it whole.
static allot_status add_block(drafter *d, int32_t index)
{
    allot_block block = *allot_blocks_get(d->blocks, index);
    int32_t count = alt_point_count(&block.outline);
    allot_edge *edges = ALT_NEW(&d->worker->scratch, allot_edge, count);
    ALT_NEED(edges);
    for (int32_t i = 0; i < count; i++) edges[i] = d->lines.streets[block.edges[i].street_id];
    block.edges = edges;
    block.id = 0;
    block.params = alt_split_node_of(d->layout, d->plots[index])->park ? d->park_params : NULL;
    return alt_blocks_append(d->context, d->plan->blocks, &block);
}

// Where streets part a plot, its first parcel has its id and the others get ids that no plot has.
static allot_status number_parcels(drafter *d)
{
    int64_t spare_id = d->layout->mesh.faces.count + 1;
    bool *taken = ALT_ZEROED(&d->worker->arena, bool, spare_id);
    ALT_NEED(taken);
    taken[0] = true;
    for (int32_t b = 0; b < d->plan->parcels.count; b++)
        for (int32_t i = 0; i < d->plan->parcels.items[b]->count; i++) {
            allot_parcel *parcel = &d->plan->parcels.items[b]->items[i];
            parcel->block_id = b + 1;
            if (taken[parcel->id]) parcel->id = spare_id++;
            else taken[parcel->id] = true;
        }
    return ALLOT_OK;
}

static allot_status add_blocks(drafter *d)
{
    allot_plan *plan = d->plan;
    int32_t count = (int32_t)allot_blocks_count(d->blocks), kept = 0;
    d->plots = ALT_NEW(&d->worker->arena, int32_t, count);
    plan->parcels.items = ALT_ZEROED(&plan->arena, allot_parcels *, count);
    ALT_NEED(d->plots && plan->parcels.items);
    plan->parcels.count = count;
    ALT_TRY(alt_parallel(d->context, &(alt_loop){"trim", count, d, .work = cut_block}));
    for (int32_t i = 0; i < count; i++) {
        alt_arena_reset(&d->worker->scratch);
        if (plan->parcels.items[i]) ALT_TRY(add_block(d, i));
    }
    for (int32_t i = 0; i < count; i++)
        if (plan->parcels.items[i]) plan->parcels.items[kept++] = plan->parcels.items[i];
    plan->parcels.count = kept;
    return number_parcels(d);
}

static void note_idle_turning_radius(const drafter *d)
{
    const alt_layout *l = d->layout;
    if (!l->finished || l->settings.turning_radius == 0) return;
    for (int32_t v = 0; v < l->mesh.vertices.count; v++)
        if (alt_turning_radius_at(l, v) > 0) return;
    alt_notice(d->context, "turning_radius changes nothing, as no dead end is narrower than its "
                           "circle; the patterns cul-de-sac and tree leave dead ends");
}

static allot_status draw_up(drafter *d)
{
    alt_layout *l = d->layout;
    allot_plan *plan = d->plan;
    ALT_TRY(alt_layout_thin(l, &d->worker->arena, true));
    ALT_TRY(alt_plan_add_streets(plan, l, &d->worker->arena));
    ALT_TRY(alt_plan_add_plots(plan, l, &d->worker->scratch));
    ALT_TRY(alt_plan_network_blocks(d->context, plan, l, &d->blocks));
    ALT_TRY(alt_plot_lines_make(d->worker, plan, l, &d->lines));
    ALT_TRY(allot_blocks_new(d->context, &plan->blocks));
    ALT_TRY(allot_params_new(d->context, ALLOT_SCOPE_LOTS, &d->park_params));
    ALT_TRY(allot_params_set(d->context, d->park_params, "style", "none"));
    note_idle_turning_radius(d);
    return add_blocks(d);
}

allot_status allot_layout_plan(allot_context *context, const allot_layout *layout, allot_plan **out)
{
    *out = NULL;
    alt_arena arena = alt_arena_make(&context->allocator);
    alt_worker worker = alt_worker_of(context);
    drafter d = {.context = context,
                 .plan = ALT_ZEROED(&arena, allot_plan, 1),
                 .worker = &worker,
                 .layout = alt_layout_clone(&context->allocator, layout->state)};
    if (d.plan) d.plan->arena = arena;
    allot_status status = d.plan && d.layout ? draw_up(&d) : ALLOT_NO_MEMORY;
    allot_blocks_free(d.blocks);
    allot_params_free(d.park_params);
    alt_layout_release(d.layout);
    alt_worker_free(&worker);
    if (status == ALLOT_OK) *out = d.plan;
    else allot_plan_free(d.plan);
    return alt_finish(context, status);
}

void allot_plan_free(allot_plan *plan)
{
    if (!plan) return;
    for (int32_t i = 0; i < plan->parcels.count; i++) allot_parcels_free(plan->parcels.items[i]);
    allot_blocks_free(plan->blocks);
    alt_arena_free(&plan->arena);
}

const allot_layout_figures *allot_plan_figures(const allot_plan *plan)
{
    return &plan->figures;
}

const allot_blocks *allot_plan_blocks(const allot_plan *plan)
{
    return plan->blocks;
}

const allot_parcels *allot_plan_parcels(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->parcels.count ? plan->parcels.items[index] : NULL;
}

int64_t allot_plan_street_count(const allot_plan *plan)
{
    return plan->streets.count;
}

const allot_street *allot_plan_street(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->streets.count ? &plan->streets.items[index].street : NULL;
}

int32_t allot_plan_street_level(const allot_plan *plan, int64_t index)
{
    return allot_plan_street(plan, index) ? plan->streets.items[index].level : -1;
}

int64_t allot_plan_street_origin(const allot_plan *plan, int64_t index)
{
    return allot_plan_street(plan, index) ? plan->streets.items[index].given : 0;
}

int64_t allot_plan_plot_count(const allot_plan *plan)
{
    return plan->plots.count;
}

const allot_plot *allot_plan_plot(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->plots.count ? &plan->plots.items[index] : NULL;
}
