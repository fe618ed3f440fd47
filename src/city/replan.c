// Planning a city's own site.
#include "allot_plan.h"
#include "base/units.h"
#include "city/scheme.h"
#include "params/plan.h"
#include "params/streets.h"

typedef struct {
    allot_context *context;
    allot_city reader;
    alt_plan_site land;
    allot_site *site;
    allot_params *params, *lot_params;
} planning;

static allot_status inherit(planning *p, const allot_brief *brief)
{
    allot_context *context = p->context;
    const allot_params *rules = allot_city_params(&p->reader, ALLOT_SCOPE_PLAN),
                       *lots = allot_city_params(&p->reader, ALLOT_SCOPE_LOTS);
    if (p->land.in_town) ALT_TRY(alt_site_lots_last(&p->reader, &p->land, &lots));
    if (brief->afresh) rules = lots = NULL;
    ALT_TRY(alt_params_over(context, ALLOT_SCOPE_PLAN, brief->params, rules, &p->params));
    ALT_TRY(alt_params_over(context, ALLOT_SCOPE_LOTS, brief->lot_params, lots, &p->lot_params));
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *value = allot_params_get(p->lot_params, name);
        if (!value || allot_plan_takes(name, value)) continue;
        if (!p->land.in_town)
            alt_notice(context, "the town's %s is unset, as a plan's lots do not follow it", name);
        ALT_TRY(allot_params_set(context, p->lot_params, name, NULL));
    }
    return ALLOT_OK;
}

// ---- What a town settles for the site in it

static allot_status heed_lots(planning *p)
{
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        const char *value =
            allot_params_get(allot_city_params(&p->reader, ALLOT_SCOPE_LOTS), param->name);
        if (!value || alt_site_lots_can_drop(param) || allot_params_get(p->lot_params, param->name))
            continue;
        alt_notice(p->context,
                   "the town's %s holds on the site too; unset it for the town if it should not",
                   param->name);
        if (allot_plan_takes(param->name, value))
            ALT_TRY(allot_params_set(p->context, p->lot_params, param->name, value));
    }
    return ALLOT_OK;
}

// All of a town's corners have one radius, and so have its turning circles.
static allot_status heed_streets(planning *p)
{
    allot_context *context = p->context;
    alt_street_settings town =
        alt_street_settings_of(allot_city_params(&p->reader, ALLOT_SCOPE_STREETS));
    alt_plan_settings asked = alt_plan_settings_of(p->params);
    double corner, circle = asked.rules.turning_radius;
    if (allot_params_get_number(p->params, "corner_radius", &corner) &&
        corner != town.corner_radius)
        alt_notice(context,
                   "the site's corners are rounded as the town's are, to %s; to change "
                   "that, set corner_radius for the town",
                   ALT_SHOWN(context, town.corner_radius, "m"));
    ALT_TRY(allot_params_set_number(context, p->params, "corner_radius", town.corner_radius));
    if (town.turning_radius >= circle)
        return allot_params_set_number(context, p->params, "turning_radius", town.turning_radius);
    bool would_change;
    ALT_TRY(alt_plan_site_has_dead_end(&p->reader, &p->land, circle, true, &would_change));
    if (!would_change || asked.pattern == ALT_PLAN_LOOP) return ALLOT_OK;
    alt_notice(context,
               "the plan has no dead ends, as the town's have no turning circle of %s; to allow "
               "them, set turning_radius for the town",
               ALT_SHOWN(context, circle, "m"));
    return allot_params_set(context, p->params, "pattern", "loop");
}

// ---- The calls

// The site may be full of what a plan must leave as it is.
static allot_status explain_no_room(planning *p, allot_status status)
{
    alt_records blocks;
    ALT_TRY(alt_city_list(&p->reader, ALLOT_LAYER_BLOCKS, &p->land.reach, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (!(block->shown.state & (ALLOT_CITY_DRAWN | ALLOT_CITY_KEPT | ALLOT_CITY_LOCKED)) ||
            alt_block_is_park(block) || !alt_plan_site_holds(&p->land, block->inside))
            continue;
        alt_error why = p->context->error;
        return alt_fail_code(&p->context->error, why.code,
                             "%.300s; a plan leaves drawn, kept and locked blocks as they are, so "
                             "delete, recut or unlock those on the site",
                             why.text);
    }
    return status;
}

static allot_status search(planning *p, const allot_city *city, allot_brief brief,
                           allot_schemes **out)
{
    if (brief.site)
        return alt_fail(&p->context->error, ALLOT_BAD_ARGUMENT,
                        "a city is planned on its own site, so the brief must have none");
    ALT_TRY(allot_plan_check_lots(p->context, brief.lot_params));
    ALT_TRY(alt_plan_site_of(&p->reader, &p->land));
    ALT_TRY(inherit(p, &brief));
    if (p->land.in_town) ALT_TRY(heed_lots(p));
    if (p->land.in_town) ALT_TRY(heed_streets(p));
    ALT_TRY(allot_city_site_to_plan(p->context, city, &p->site));
    brief.site = p->site;
    if (!brief.ground) brief.ground = allot_city_terrain(city).ground;
    brief.params = p->params;
    brief.lot_params = p->lot_params;
    allot_status status = allot_site_plan(p->context, &brief, out);
    if (status == ALLOT_OK || allot_context_code(p->context) != ALLOT_CODE_NO_LAND) return status;
    return explain_no_room(p, status);
}

static allot_brief read_brief(const allot_brief *brief)
{
    allot_brief own;
    (void)alt_read_sized(brief, 0, &own, sizeof own);
    own.size = sizeof own;
    return own;
}

allot_status allot_city_find_schemes(allot_context *context, const allot_city *city,
                                     const allot_brief *brief, allot_schemes **out)
{
    *out = NULL;
    planning p = {context, .reader = alt_city_reader(context, city)};
    allot_status status = search(&p, city, read_brief(brief), out);
    allot_site_free(p.site);
    allot_params_free(p.params);
    allot_params_free(p.lot_params);
    alt_worker_free(&p.reader.worker);
    return alt_finish(context, status);
}

static allot_status set_best(allot_context *context, allot_city *city, const allot_schemes *schemes,
                             allot_brief brief)
{
    int32_t begun = alt_edit_begin(context, city);
    allot_status status =
        alt_scheme_set(city, allot_schemes_get(schemes, 0), brief.params, brief.afresh);
    return alt_edit_end(city, begun, status);
}

allot_status allot_city_plan(allot_context *context, allot_city *city, const allot_brief *brief,
                             allot_schemes **out)
{
    allot_schemes *schemes;
    allot_status status = allot_city_find_schemes(context, city, brief, &schemes);
    // A search that was cancelled has left its best, which must not be cancelled in turn.
    allot_cancel_fn cancel = context->cancel;
    if (status == ALLOT_OK && allot_schemes_cancelled(schemes)) context->cancel = NULL;
    if (status == ALLOT_OK) status = set_best(context, city, schemes, read_brief(brief));
    context->cancel = cancel;
    if (out) *out = status == ALLOT_OK ? schemes : NULL;
    if (!out || status != ALLOT_OK) allot_schemes_free(schemes);
    return status;
}
