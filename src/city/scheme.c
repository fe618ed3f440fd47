// Putting a scheme in the place of what an earlier plan made.
#include "city/scheme.h"

#include "allot_plan.h"
#include "city/edit_blocks.h"
#include "city/layout.h"
#include "params/params.h"
#include "params/streets.h"

#include <string.h>

// ---- Parameters

allot_status alt_params_over(allot_context *context, allot_scope scope, const allot_params *params,
                             const allot_params *weaker, allot_params **out)
{
    *out = NULL;
    ALT_TRY(alt_params_expect(&context->error, params, scope));
    ALT_TRY(params ? allot_params_copy(context, params, out)
                   : allot_params_new(context, scope, out));
    return weaker ? allot_params_inherit(context, *out, weaker) : ALLOT_OK;
}

static bool needs_ground(const allot_param *param)
{
    return strcmp(param->name, "grade_max") == 0 || strcmp(param->name, "cut_max") == 0;
}

// The defaults are written out, so that a later check knows all the rules that were kept.
static allot_status put_rules(allot_city *city, const allot_scheme *scheme, allot_params *rules)
{
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_PLAN); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_PLAN, i);
        if (needs_ground(param) && !allot_city_terrain(city).ground) continue;
        const char *used = allot_params_get(scheme->street_params, param->name);
        if (!allot_params_get(rules, param->name))
            ALT_TRY(allot_params_set(city->context, rules, param->name,
                                     used ? used : param->default_value));
    }
    return alt_settings_put(city, ALLOT_SCOPE_PLAN, rules);
}

static allot_status put_settings(allot_city *city, const alt_plan_site *site,
                                 const allot_scheme *scheme, const allot_params *params,
                                 bool afresh)
{
    if (site->in_town) ALT_TRY(alt_site_lots_set(city, site, scheme->lot_params));
    else {
        ALT_TRY(alt_settings_put(city, ALLOT_SCOPE_LOTS, scheme->lot_params));
        ALT_TRY(alt_settings_put(city, ALLOT_SCOPE_STREETS, scheme->street_params));
        // The plan has been fitted to the streets as they are.
        ALT_TRY(alt_streets_take_width(city, false));
    }
    allot_params *rules;
    allot_status status =
        alt_params_over(city->context, ALLOT_SCOPE_PLAN, params,
                        afresh ? NULL : allot_city_params(city, ALLOT_SCOPE_PLAN), &rules);
    if (status == ALLOT_OK) status = put_rules(city, scheme, rules);
    allot_params_free(rules);
    return status;
}

// A town takes the plan's turning circle only if the plan needs it, and the town does not feel it.
static allot_status give_town_circles(allot_city *city, const alt_plan_site *site,
                                      const allot_scheme *scheme)
{
    const allot_params *town = allot_city_params(city, ALLOT_SCOPE_STREETS);
    double radius = alt_street_settings_of(scheme->street_params).turning_radius;
    bool needed = radius > alt_street_settings_of(town).turning_radius, felt = false;
    if (needed) ALT_TRY(alt_plan_site_has_dead_end(city, site, radius, false, &needed));
    if (needed) ALT_TRY(alt_plan_site_has_dead_end(city, site, radius, true, &felt));
    if (!needed || felt) return ALLOT_OK;
    allot_params *params;
    allot_status status = alt_params_over(city->context, ALLOT_SCOPE_STREETS, town, NULL, &params);
    if (status == ALLOT_OK)
        status = allot_params_set_number(city->context, params, "turning_radius", radius);
    if (status == ALLOT_OK) status = alt_settings_put(city, ALLOT_SCOPE_STREETS, params);
    allot_params_free(params);
    return status;
}

// ---- Streets

// The planner takes any street outside the site for a road, on which lots may front. In a town, one
// that came with drawn blocks must now make blocks of its own.
static allot_status keep_street(allot_city *city, const alt_plan_site *site,
                                const alt_street *street)
{
    if (site->in_town ? !alt_plan_site_is_near(site, street) : alt_street_is_passive(street))
        return ALLOT_OK;
    allot_street road = street->drawn;
    allot_city_street changed = street->shown;
    if (alt_plan_site_is_road(site, street)) road.flags |= ALLOT_STREET_EXISTING;
    changed.state &= ~(uint32_t)ALLOT_CITY_PASSIVE;
    changed.street = &road;
    if (road.flags == street->drawn.flags && changed.state == street->shown.state) return ALLOT_OK;
    return alt_street_put(city, changed);
}

static allot_status swap_streets(allot_city *city, const alt_plan_site *site,
                                 const allot_scheme *scheme)
{
    alt_id_map fixed = {0};
    alt_records old;
    ALT_TRY(alt_scheme_fixed_streets(city, site, &fixed));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &site->reach, &old));
    int32_t with_values = 0;
    for (int32_t i = 0; i < old.count; i++) {
        int64_t id = alt_id_of(old.items[i]);
        bool stays = alt_id_map_has(&fixed, id);
        with_values += !stays && alt_city_get(city, ALT_STREET_VALUES, id);
        ALT_TRY(stays ? keep_street(city, site, old.items[i])
                      : alt_street_drop(city, old.items[i]));
    }
    if (with_values > 0)
        alt_notice(city->context,
                   "the new plan replaces %d street%s with values in your fields; lock a street to "
                   "keep it",
                   with_values, with_values > 1 ? "s" : "");
    if (site->in_town) ALT_TRY(alt_plan_site_close(city, site));
    for (int32_t i = 0; i < scheme->street_count; i++) {
        allot_street street;
        ALT_TRY(alt_street_read(city, scheme->streets[i], &street));
        street.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
        ALT_TRY(alt_street_lay(city, &street, ALLOT_CITY_PLANNED));
    }
    return alt_streets_try_join(city, &site->reach, false);
}

// Entrances that the planner chose stay for later plans, unless they were chosen along roads.
static allot_status keep_entrances(allot_city *city, const alt_plan_site *site,
                                   const allot_scheme *scheme)
{
    alt_records given, streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_ENTRANCES, &site->reach, &given));
    if (given.count > 0) return ALLOT_OK;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &site->reach, &streets));
    for (int32_t i = 0; i < streets.count; i++)
        if (((const alt_street *)streets.items[i])->line.flags & ALLOT_STREET_EXISTING)
            return ALLOT_OK;
    for (int32_t i = 0; i < scheme->entrance_count; i++)
        ALT_TRY(alt_region_add(city, ALLOT_LAYER_ENTRANCES,
                               &(allot_polygon){&scheme->entrances[i], &(int32_t){1}, 1}, NULL));
    return ALLOT_OK;
}

// ---- Parks

// It loses its parameters first, as the blocks that take its land would inherit its use.
static allot_status drop_park(allot_city *city, const alt_block *park)
{
    allot_block bare = park->block;
    bare.params = NULL;
    ALT_TRY(alt_block_change(city, park, &bare, ALT_STILL));
    return alt_block_doom(city, alt_city_get(city, ALLOT_LAYER_BLOCKS, bare.id));
}

static allot_status has_park_at(allot_city *city, const allot_block *park, bool *found)
{
    alt_vec inside;
    alt_records near;
    ALT_TRY(alt_polygon_inside(&city->worker.scratch, &park->outline, &inside));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &(alt_extent){inside, inside}, &near));
    *found = false;
    for (int32_t i = 0; i < near.count && !*found; i++) {
        const alt_block *block = near.items[i];
        *found = alt_block_is_park(block) && !block->pending.doomed && !alt_park_follows(block) &&
                 alt_polygon_contains(&block->block.outline, inside);
    }
    return ALLOT_OK;
}

static allot_status swap_parks(allot_city *city, const alt_plan_site *site,
                               const allot_scheme *scheme)
{
    alt_records old;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &site->reach, &old));
    for (int32_t i = 0; i < old.count; i++)
        if (alt_block_is_replanned(site, old.items[i])) ALT_TRY(drop_park(city, old.items[i]));
    for (int64_t i = 0; scheme->parks && i < allot_blocks_count(scheme->parks); i++) {
        const allot_block *park = allot_blocks_get(scheme->parks, i);
        bool is_sites;
        ALT_TRY(has_park_at(city, park, &is_sites));
        if (!is_sites) ALT_TRY(alt_block_add_drawn(city, *park, ALLOT_CITY_PLANNED, NULL));
    }
    return ALLOT_OK;
}

allot_status alt_scheme_set(allot_city *city, const allot_scheme *scheme,
                            const allot_params *params, bool afresh)
{
    alt_plan_site site;
    ALT_TRY(alt_plan_site_of(city, &site));
    if (!scheme || site.land.ends.count == 0)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        scheme ? "the city has no site; add it first" : "there is no scheme");
    ALT_TRY(alt_scheme_take_record(city, &site));
    ALT_TRY(put_settings(city, &site, scheme, params, afresh));
    ALT_TRY(swap_streets(city, &site, scheme));
    if (site.in_town) ALT_TRY(give_town_circles(city, &site, scheme));
    ALT_TRY(keep_entrances(city, &site, scheme));
    return swap_parks(city, &site, scheme);
}

allot_status allot_city_set_scheme(allot_context *context, allot_city *city,
                                   const allot_scheme *scheme, const allot_params *params)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_scheme_set(city, scheme, params, false));
}

// ---- Ending

static allot_status release(allot_city *city, allot_layer layer, const void *record)
{
    if (layer == ALLOT_LAYER_ENTRANCES)
        return alt_city_remove(city, (int32_t)layer, alt_id_of(record));
    if (layer == ALLOT_LAYER_STREETS) {
        allot_city_street street = ((const alt_street *)record)->shown;
        return street.state & ALLOT_CITY_PLANNED ? alt_street_put(city, alt_street_edited(street))
                                                 : ALLOT_OK;
    }
    const alt_block *block = record;
    if (!(block->shown.state & ALLOT_CITY_PLANNED)) return ALLOT_OK;
    return alt_block_set_state(city, block, block->shown.state & ~(uint32_t)ALLOT_CITY_PLANNED,
                               false);
}

static allot_status end_plan(allot_city *city)
{
    static const allot_layer layers[] = {ALLOT_LAYER_STREETS, ALLOT_LAYER_BLOCKS,
                                         ALLOT_LAYER_ENTRANCES};
    for (int32_t k = 0; k < ALT_COUNT(layers); k++) {
        alt_records all;
        ALT_TRY(alt_city_list(city, (int32_t)layers[k], NULL, &all));
        for (int32_t i = 0; i < all.count; i++) ALT_TRY(release(city, layers[k], all.items[i]));
    }
    if (alt_plan_record(city)) ALT_TRY(alt_city_remove(city, ALT_LAYOUT, ALT_SITE_RECORD));
    return alt_city_remove(city, ALT_SETTINGS, ALLOT_SCOPE_PLAN);
}

allot_status allot_city_end_plan(allot_context *context, allot_city *city)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, end_plan(city));
}
