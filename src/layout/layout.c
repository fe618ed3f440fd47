// A layout's life: making it, growing it level by level, and optimising it.
#include "base/units.h"
#include "layout/grow.h"
#include "layout/order.h"
#include "layout/surroundings.h"

// A mesh of fewer half-edges fits in the cache in any order.
enum { SMALL_MESH = 40000 };

// Takes over `state`, which may be NULL for want of memory.
static allot_status wrap(allot_context *context, alt_layout *state, allot_layout **out)
{
    *out = state ? alt_allocate(&context->allocator, sizeof **out) : NULL;
    if (*out) (*out)->state = state;
    else alt_layout_release(state);
    return alt_finish(context, *out ? ALLOT_OK : ALLOT_NO_MEMORY);
}

allot_status allot_layout_new(allot_context *context, const allot_site *site,
                              const allot_params *params, allot_layout **out)
{
    *out = NULL;
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LAYOUT));
    ALT_TRY(allot_params_check(context, params));
    alt_layout *draft = alt_layout_blank(&context->allocator);
    if (!draft) return alt_finish(context, ALLOT_NO_MEMORY);
    draft->settings = alt_layout_settings_of(params);
    alt_worker worker = alt_worker_make(&context->allocator);
    allot_site *restated = NULL;
    allot_status status = ALLOT_OK;
    if (site->has_land && alt_site_has_surroundings(site))
        status = allot_site_new(context, &restated);
    if (restated) status = alt_site_restate(context, &worker, site, &draft->settings, restated);
    if (status == ALLOT_OK)
        status = alt_layout_start(context, draft, &worker, restated ? restated : site);
    allot_site_free(restated);
    // The draft's mesh is in the worker's arena.
    if (status == ALLOT_OK)
        status = wrap(context, alt_layout_clone(&context->allocator, draft), out);
    alt_worker_free(&worker);
    alt_layout_release(draft);
    return alt_finish(context, status);
}

allot_status allot_layout_copy(allot_context *context, const allot_layout *layout,
                               allot_layout **out)
{
    return wrap(context, alt_layout_clone(&context->allocator, layout->state), out);
}

void allot_layout_free(allot_layout *layout)
{
    if (!layout) return;
    allot_allocator allocator = layout->state->arena.allocator;
    alt_layout_release(layout->state);
    alt_release(&allocator, layout);
}

static void note_banned_streets(allot_context *context, const alt_layout *l)
{
    const alt_mesh *m = &l->mesh;
    double length = 0;
    for (int32_t e = 0; e < m->halves.count; e += 2)
        if (alt_edge_exists(m, e) && alt_edge_is(m, e, ALT_BANNED) && alt_way_of(l, e).level > 0)
            length += alt_edge_length(m, e);
    if (length > 0)
        alt_notice(context,
                   "%s of street run where there was to be none, as there is no other way to "
                   "some parcels",
                   ALT_SHOWN(context, round(length), "m"));
}

static allot_status step(allot_context *context, alt_layout *l, alt_worker *worker, void *user)
{
    (void)user;
    if (l->finished) return ALLOT_OK;
    alt_arena_reset(&worker->arena);
    alt_arena_reset(&worker->scratch);
    int32_t split, merged;
    ALT_TRY(alt_layout_split(context, l, worker, &split));
    l->level += split > 0;
    l->energy_before = l->energy_after = 0;
    l->as_saved = false;
    if (l->mesh.halves.count > SMALL_MESH && split > l->mesh.faces.count / 8)
        ALT_TRY(alt_layout_compact(l, &worker->scratch));
    if (split > 0) ALT_TRY(alt_layout_weld(l, &worker->scratch));
    ALT_TRY(alt_layout_thin(l, &worker->scratch, false));
    ALT_TRY(alt_layout_serve(l, &worker->arena, split == 0));
    // New streets may have taken too much from a plot. Once merged, it is split again in their
    // light.
    ALT_TRY(alt_layout_absorb(l, &worker->scratch, &merged));
    l->finished = split == 0 && merged == 0;
    if (l->finished) note_banned_streets(context, l);
    return ALLOT_OK;
}

allot_status allot_layout_step(allot_context *context, allot_layout *layout)
{
    return alt_layout_apply(context, layout, step, NULL);
}

bool allot_layout_is_finished(const allot_layout *layout)
{
    return layout->state->finished;
}

static allot_status optimize(allot_context *context, alt_layout *l, alt_worker *worker, void *user)
{
    (void)user;
    alt_arena_reset(&worker->arena);
    l->as_saved = false;
    ALT_TRY(alt_layout_thin(l, &worker->scratch, false));
    return alt_layout_optimize(context, l, worker);
}

allot_status allot_layout_optimize(allot_context *context, allot_layout *layout)
{
    return alt_layout_apply(context, layout, optimize, NULL);
}

static allot_status run(allot_context *context, alt_layout *l, alt_worker *worker, void *user)
{
    // Merging and splitting again soon settle; the bound is there in case they should not.
    int32_t most = l->settings.levels < 200 ? l->settings.levels : 200;
    for (int32_t made = 0; !l->finished && made < most; made++)
        ALT_TRY(step(context, l, worker, user));
    return l->settings.optimize ? optimize(context, l, worker, user) : ALLOT_OK;
}

allot_status allot_layout_run(allot_context *context, allot_layout *layout)
{
    return alt_layout_apply(context, layout, run, NULL);
}
