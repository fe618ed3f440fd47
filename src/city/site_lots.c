// The standard of a site in a town, which its blocks have as parameters of their own.
#include "city/site_lots.h"

#include "city/parks.h"
#include "city/plan_site.h"

#include <string.h>

static bool ends_with(const char *name, const char *end)
{
    return strlen(name) > strlen(end) && strcmp(name + strlen(name) - strlen(end), end) == 0;
}

bool alt_site_lots_can_drop(const allot_param *param)
{
    return param->default_value || ends_with(param->name, "_min") || ends_with(param->name, "_max");
}

// A block cannot unset what it inherits, so it gets the value that asks for nothing. A plan heeds
// no default maximum, and no default irregularity.
static allot_status outrank(allot_context *context, allot_params *own, const allot_param *param)
{
    if (ends_with(param->name, "_max") && strcmp(param->unit, "degrees") != 0)
        return allot_params_set_number(context, own, param->name, param->most);
    if (!param->default_value || strcmp(param->name, "irregularity") == 0)
        return allot_params_set_number(context, own, param->name, param->least);
    return allot_params_set(context, own, param->name, param->default_value);
}

static bool follows_standard(uint32_t state)
{
    return !(state & (ALLOT_CITY_DRAWN | ALLOT_CITY_KEPT | ALLOT_CITY_LOCKED));
}

static bool is_sites(const alt_plan_site *site, const alt_block *block)
{
    return follows_standard(block->shown.state) && !alt_block_is_park(block) &&
           !block->pending.doomed && alt_plan_site_holds(site, block->inside);
}

allot_status alt_site_lots_set(allot_city *city, const alt_plan_site *site,
                               const allot_params *lots)
{
    alt_settings *record = alt_allocate(&city->allocator, sizeof *record);
    ALT_NEED(record);
    *record = (alt_settings){.record.link.id = ALT_SITE_LOTS};
    ALT_TRY(alt_city_put(city, ALT_SETTINGS, record));
    allot_context borrowed = {.allocator = city->allocator};
    ALT_TRY(lots ? allot_params_copy(&borrowed, lots, &record->params)
                 : allot_params_new(&borrowed, ALLOT_SCOPE_LOTS, &record->params));
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        if (allot_params_get(allot_city_params(city, ALLOT_SCOPE_LOTS), param->name) &&
            !allot_params_get(lots, param->name) && alt_site_lots_can_drop(param))
            ALT_TRY(outrank(city->context, record->params, param));
    }
    // A block whose streets stay must be looked at too.
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &site->reach, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (is_sites(site, block)) ALT_TRY(alt_block_change(city, block, &block->block, ALT_STILL));
    }
    return ALLOT_OK;
}

allot_status alt_site_lots_last(allot_city *city, const alt_plan_site *site,
                                const allot_params **out)
{
    *out = NULL;
    alt_records blocks = {0};
    if (allot_city_params(city, ALLOT_SCOPE_PLAN))
        ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &site->reach, &blocks));
    for (int32_t i = 0; i < blocks.count && !*out; i++)
        if (is_sites(site, blocks.items[i])) *out = ((const alt_block *)blocks.items[i])->params;
    return ALLOT_OK;
}

allot_status alt_site_lots_give(alt_rebuild *s)
{
    allot_city *city = s->city;
    const alt_settings *lots = alt_city_get(city, ALT_SETTINGS, ALT_SITE_LOTS);
    bool due = false;
    for (int32_t i = 0; lots && i < city->open->count && !due; i++)
        due = city->open->entries[i].table == ALT_SETTINGS &&
              city->open->entries[i].id == ALT_SITE_LOTS;
    if (!due) return ALLOT_OK;
    alt_plan_site site;
    ALT_TRY(alt_plan_land_of(city, &site));
    for (int32_t i = 0; i < s->news.count; i++) {
        alt_new *n = &s->news.items[i];
        const alt_block *parent = n->parent >= 0 ? s->olds.items[n->parent].record : NULL;
        if (!follows_standard(n->state) ||
            (parent && alt_is_heir(s, n) && !alt_block_is_drawn(parent) &&
             alt_block_is_park(parent)))
            continue;
        alt_vec inside;
        ALT_TRY(alt_polygon_inside(&city->worker.scratch, &n->block.outline, &inside));
        if (alt_plan_site_holds(&site, inside)) n->block.params = lots->params;
    }
    return ALLOT_OK;
}
