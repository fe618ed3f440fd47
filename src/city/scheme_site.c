// A site into a city, and out of it again for planning.
#include "city/scheme.h"

#include "allot_plan.h"
#include "city/edit_blocks.h"
#include "city/layout.h"
#include "streets/generalize.h"

// An entrance belongs to a site in a town if it is this near to its edge, in metres.
#define ENTRANCE_REACH 15.0

#define KIND(name) (1U << ALLOT_SITE_##name)

bool alt_block_is_replanned(const alt_plan_site *site, const alt_block *block)
{
    return alt_park_follows(block) && (!site->in_town || alt_plan_site_holds(site, block->inside));
}

// ---- In

static allot_status add_areas(allot_city *city, const allot_site *site, allot_site_kind kind,
                              allot_layer layer)
{
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (line->item != i || line->kind != kind) continue;
        alt_border rings = {0};
        ALT_TRY(alt_site_rings(&city->worker.arena, site, kind, i, &rings));
        ALT_TRY(alt_add_regions(city, layer, &rings, line->part->resource));
    }
    return ALLOT_OK;
}

static allot_status add_entrances(allot_city *city, const allot_site *site)
{
    alt_records old = {0};
    if (site->entrances.count > 0) ALT_TRY(alt_city_list(city, ALLOT_LAYER_ENTRANCES, NULL, &old));
    for (int32_t i = 0; i < old.count; i++)
        ALT_TRY(alt_city_remove(city, ALLOT_LAYER_ENTRANCES, alt_id_of(old.items[i])));
    for (int32_t i = 0; i < site->entrances.count; i++)
        ALT_TRY(alt_region_add(city, ALLOT_LAYER_ENTRANCES,
                               &(allot_polygon){&site->entrances.items[i], &(int32_t){1}, 1},
                               NULL));
    return ALLOT_OK;
}

static allot_status add_streets(allot_city *city, const allot_site *site, uint32_t flags)
{
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (line->kind != ALLOT_SITE_STREET) continue;
        allot_street road = {sizeof road,       line->points,
                             line->count,       line->part->flags | flags,
                             line->part->width, alt_city_new_id(city, ALLOT_LAYER_STREETS)};
        road.flags &=
            ~(uint32_t)ALLOT_STREET_USUAL_WIDTH; // It is built, and as wide as it was read.
        ALT_TRY(alt_street_lay(city, &road, 0));
    }
    return ALLOT_OK;
}

static allot_status add_parks_with(allot_city *city, const allot_site *site, allot_params *params)
{
    alt_border parks = {0};
    ALT_TRY(alt_site_rings(&city->worker.arena, site, ALLOT_SITE_PARK, -1, &parks));
    if (parks.ends.count == 0) return ALLOT_OK;
    alt_land pieces;
    ALT_TRY(alt_plan_free_land(city, &parks, NULL, &pieces));
    ALT_TRY(allot_params_set(city->context, params, "use", "park"));
    int32_t added = 0;
    for (int32_t i = 0; i < pieces.count; i++) {
        if (alt_is_speck(&pieces.items[i])) continue;
        allot_block park = {sizeof park, alt_border_polygon(&pieces.items[i]),
                            pieces.items[i].edges.items, .params = params},
                    sound;
        ALT_TRY(alt_block_normalize(city, &park, &sound));
        ALT_TRY(alt_block_add_drawn(city, sound, 0, NULL));
        added++;
    }
    if (added > 0) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                    "no park lies on free land of the site");
}

static allot_status add_parks(allot_city *city, const allot_site *site)
{
    allot_params *params;
    ALT_TRY(allot_params_new(city->context, ALLOT_SCOPE_LOTS, &params));
    allot_status status = add_parks_with(city, site, params);
    allot_params_free(params);
    return status;
}

// The record that is replaced stays readable until the step is over.
static allot_status keep_only_land(allot_city *city, const allot_site *site)
{
    const allot_params *params = alt_city_layout(city, ALT_SITE_RECORD)->params;
    alt_layout_record *record = alt_layout_record_make(city, ALT_SITE_RECORD);
    ALT_TRY(alt_city_put(city, ALT_LAYOUT, record));
    ALT_TRY(allot_params_copy(city->context, params, &record->params));
    ALT_TRY(allot_site_new(city->context, &record->site));
    return alt_site_add_all(city->context, record->site, site, KIND(LAND));
}

allot_status alt_scheme_take_record(allot_city *city, const alt_plan_site *site)
{
    const allot_site *record = site->record;
    if (!record) return ALLOT_OK;
    ALT_TRY(add_entrances(city, record));
    ALT_TRY(add_streets(city, record, 0));
    ALT_TRY(add_parks(city, record));
    if (site->in_town) return keep_only_land(city, record);
    ALT_TRY(add_areas(city, record, ALLOT_SITE_LAND, ALLOT_LAYER_BOUNDARIES));
    return alt_city_remove(city, ALT_LAYOUT, ALT_SITE_RECORD);
}

static allot_status add_site(allot_city *city, const allot_site *site)
{
    if (!site || site->has_plots)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        site ? "this is a layout already, and no bare site" : "there is no site");
    ALT_TRY(add_areas(city, site, ALLOT_SITE_LAND, ALLOT_LAYER_BOUNDARIES));
    ALT_TRY(add_areas(city, site, ALLOT_SITE_EXCLUSION, ALLOT_LAYER_EXCLUSIONS));
    ALT_TRY(add_entrances(city, site));
    ALT_TRY(add_streets(city, site, ALLOT_STREET_EXISTING));
    return add_parks(city, site);
}

allot_status allot_city_add_site(allot_context *context, allot_city *city, const allot_site *site)
{
    int32_t begun = alt_edit_begin(context, city);
    allot_status status = add_site(city, site);
    if (status == ALLOT_OK && !city->in_batch) status = alt_streets_try_join(city, NULL, false);
    return alt_edit_end(city, begun, status);
}

static allot_status delete_land(allot_city *city, allot_layer layer, int64_t id)
{
    if (layer < ALLOT_LAYER_BOUNDARIES || layer > ALLOT_LAYER_ENTRANCES)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "that layer holds no land");
    const alt_region *land;
    ALT_TRY(alt_city_need(city, layer, id, &land));
    return alt_city_remove(city, (int32_t)layer, id);
}

allot_status allot_city_delete_land(allot_context *context, allot_city *city, allot_layer layer,
                                    int64_t id)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, delete_land(city, layer, id));
}

// ---- Out

// A block that follows streets, and that the user has settled as it is.
static bool is_settled(const alt_block *block)
{
    return !alt_block_is_drawn(block) &&
           (block->shown.state & (ALLOT_CITY_LOCKED | ALLOT_CITY_KEPT) || alt_block_is_park(block));
}

static allot_status fix_street(allot_city *city, int64_t id, alt_id_map *out)
{
    const alt_street *street = alt_city_get(city, ALLOT_LAYER_STREETS, id);
    if (street) ALT_NEED(alt_id_map_add(&city->worker.arena, out, id, street));
    return ALLOT_OK;
}

allot_status alt_scheme_fixed_streets(allot_city *city, const alt_plan_site *site, alt_id_map *out)
{
    alt_records all;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &site->reach, &all));
    for (int32_t i = 0; i < all.count; i++) {
        uint32_t state = ((const alt_street *)all.items[i])->shown.state;
        if (!(state & ALLOT_CITY_PLANNED) || state & ALLOT_CITY_LOCKED ||
            !alt_plan_site_owns(site, all.items[i]))
            ALT_TRY(fix_street(city, alt_id_of(all.items[i]), out));
    }
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &site->reach, &all));
    for (int32_t b = 0; b < all.count; b++) {
        const alt_block *block = all.items[b];
        for (int32_t i = 0; is_settled(block) && i < alt_point_count(&block->block.outline); i++)
            ALT_TRY(fix_street(city, block->block.edges[i].street_id, out));
        for (int32_t i = 0; !alt_block_is_drawn(block) && i < block->count; i++)
            if (block->parcels[i].shown.state & ALLOT_CITY_LOCKED)
                ALT_TRY(fix_street(city, block->parcels[i].parcel.street_id, out));
    }
    return ALLOT_OK;
}

typedef struct {
    allot_city *city;
    alt_plan_site land;
    allot_site *out;
} giver;

static allot_status give_shape(const giver *g, allot_site_kind kind, allot_polygon shape,
                               const char *resource)
{
    allot_site_part part = {sizeof part, kind, shape, .resource = resource};
    return allot_site_add(g->city->context, g->out, &part);
}

static allot_status give_layer(const giver *g, allot_layer layer, allot_site_kind kind)
{
    alt_records all;
    ALT_TRY(alt_city_list(g->city, (int32_t)layer, &g->land.reach, &all));
    for (int32_t i = 0; i < all.count; i++) {
        const allot_city_land *land = &((const alt_region *)all.items[i])->shown;
        if (kind != ALLOT_SITE_ENTRANCE || !g->land.in_town ||
            alt_plan_site_edge(&g->land, *land->outline.points).distance <= ENTRANCE_REACH)
            ALT_TRY(give_shape(g, kind, land->outline, land->resource));
    }
    return ALLOT_OK;
}

static allot_status give_block(const giver *g, const alt_block *block)
{
    if (block->pending.doomed || alt_block_is_replanned(&g->land, block)) return ALLOT_OK;
    bool is_park = alt_block_is_park(block) &&
                   (!g->land.in_town || alt_plan_site_holds(&g->land, block->inside));
    if (alt_block_is_drawn(block) || is_settled(block))
        return give_shape(g, is_park ? ALLOT_SITE_PARK : ALLOT_SITE_EXCLUSION, block->block.outline,
                          NULL);
    for (int32_t i = 0; i < block->count; i++)
        if (block->parcels[i].shown.state & ALLOT_CITY_LOCKED)
            ALT_TRY(give_shape(g, ALLOT_SITE_EXCLUSION, block->parcels[i].parcel.outline, NULL));
    return ALLOT_OK;
}

static allot_status give_street(const giver *g, const alt_street *street)
{
    bool counts =
        g->land.in_town ? alt_plan_site_is_near(&g->land, street) : !alt_street_is_passive(street);
    if (!counts || alt_street_is_limit(street)) return ALLOT_OK;
    allot_street line = street->line;
    if (g->land.record && alt_plan_site_is_road(&g->land, street))
        line.flags |= ALLOT_STREET_EXISTING;
    return allot_site_add_street(g->city->context, g->out, &line, 0);
}

static allot_status give_site(giver *g)
{
    allot_city *city = g->city;
    ALT_TRY(alt_plan_site_of(city, &g->land));
    if (g->land.land.ends.count == 0)
        return alt_fail_code(&city->context->error, ALLOT_CODE_NO_LAND,
                             "the town has no boundary, so there is no site to plan");
    ALT_TRY(g->land.record
                ? alt_site_add_all(city->context, g->out, g->land.record,
                                   KIND(LAND) | KIND(PARK) | KIND(STREET) | KIND(ENTRANCE))
                : give_layer(g, ALLOT_LAYER_BOUNDARIES, ALLOT_SITE_LAND));
    ALT_TRY(give_layer(g, ALLOT_LAYER_EXCLUSIONS, ALLOT_SITE_EXCLUSION));
    ALT_TRY(give_layer(g, ALLOT_LAYER_BUILDINGS, ALLOT_SITE_EXCLUSION));
    if (g->out->entrances.count == 0)
        ALT_TRY(give_layer(g, ALLOT_LAYER_ENTRANCES, ALLOT_SITE_ENTRANCE));
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &g->land.reach, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(give_block(g, blocks.items[i]));
    alt_id_map fixed = {0};
    ALT_TRY(alt_scheme_fixed_streets(city, &g->land, &fixed));
    for (int32_t i = 0; i < fixed.keys.count; i++) ALT_TRY(give_street(g, fixed.values.items[i]));
    return ALLOT_OK;
}

allot_status allot_city_site_to_plan(allot_context *context, const allot_city *city,
                                     allot_site **out)
{
    ALT_TRY(allot_site_new(context, out));
    allot_city reader = alt_city_reader(context, city);
    allot_status status = give_site(&(giver){&reader, .out = *out});
    alt_worker_free(&reader.worker);
    if (status == ALLOT_OK) return ALLOT_OK;
    allot_site_free(*out);
    *out = NULL;
    return alt_finish(context, status);
}
