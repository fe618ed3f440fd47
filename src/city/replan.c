// Planning a city's own site.
#include "allot_plan.h"
#include "city/scheme.h"

typedef struct {
    allot_site *site;
    allot_params *params, *lot_params;
} filled;

static allot_status search(allot_context *context, const allot_city *city, allot_brief brief,
                           filled *f, allot_schemes **out)
{
    if (brief.site)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "a city is planned on its own site, so the brief must have none");
    ALT_TRY(allot_plan_check_lots(context, brief.lot_params));
    ALT_TRY(alt_params_over(context, ALLOT_SCOPE_PLAN, brief.params,
                            allot_city_params(city, ALLOT_SCOPE_PLAN), &f->params));
    ALT_TRY(alt_params_over(context, ALLOT_SCOPE_LOTS, brief.lot_params,
                            allot_city_params(city, ALLOT_SCOPE_LOTS), &f->lot_params));
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *value = allot_params_get(f->lot_params, name);
        if (!value || allot_plan_takes(name, value)) continue;
        alt_notice(context, "the town's %s is unset, as a plan's lots do not follow it", name);
        ALT_TRY(allot_params_set(context, f->lot_params, name, NULL));
    }
    ALT_TRY(allot_city_site_to_plan(context, city, &f->site));
    brief.site = f->site;
    if (!brief.ground) brief.ground = allot_city_terrain(city).ground;
    brief.params = f->params;
    brief.lot_params = f->lot_params;
    return allot_site_plan(context, &brief, out);
}

allot_status allot_city_plan(allot_context *context, allot_city *city, const allot_brief *brief,
                             allot_schemes **out)
{
    allot_brief own;
    (void)alt_read_sized(brief, 0, &own, sizeof own);
    own.size = sizeof own;
    filled f = {0};
    allot_schemes *schemes = NULL;
    allot_status status = search(context, city, own, &f, &schemes);
    // A search that was cancelled has left its best, which must not be cancelled in turn.
    allot_cancel_fn cancel = context->cancel;
    if (status == ALLOT_OK && allot_schemes_cancelled(schemes)) context->cancel = NULL;
    if (status == ALLOT_OK)
        status = allot_city_set_scheme(context, city, allot_schemes_get(schemes, 0), f.params);
    context->cancel = cancel;
    allot_site_free(f.site);
    allot_params_free(f.params);
    allot_params_free(f.lot_params);
    if (out) *out = status == ALLOT_OK ? schemes : NULL;
    if (!out || status != ALLOT_OK) allot_schemes_free(schemes);
    return status;
}
