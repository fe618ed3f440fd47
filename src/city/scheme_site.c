// A site into a city, and out of it again for planning.
#include "city/scheme.h"

#include "allot_plan.h"
#include "city/edit_blocks.h"
#include "layout/site.h"
#include "planar/overlay.h"
#include "streets/generalize.h"

bool alt_block_is_replanned(const alt_block *block)
{
    return (block->shown.state & (ALLOT_CITY_PLANNED | ALLOT_CITY_LOCKED)) == ALLOT_CITY_PLANNED;
}

// ---- In

// Adds the rings of the site's line `first` and of the others of its polygon, which run the right
// way round. With `first` -1, it adds those of every part of that kind.
static allot_status add_rings(alt_arena *arena, const allot_site *site, allot_site_kind kind,
                              int32_t first, alt_border *out)
{
    for (int32_t i = ALT_MAX(first, 0); i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (first >= 0 && line->item != first) break;
        if (line->kind != kind) continue;
        ALT_TRY(alt_border_add_polygon(arena, out, &(allot_polygon){line->points, &line->count, 1},
                                       NULL));
    }
    return ALLOT_OK;
}

// The pieces of what the rings wind round, each with its outer ring first.
static allot_status unite(allot_city *city, const alt_border *rings, int32_t least, alt_land *out)
{
    bool hard = false;
    return alt_city_relay(city, alt_overlay(&city->worker, rings, least, &hard, out));
}

static allot_status add_areas(allot_city *city, const allot_site *site)
{
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        bool bounds = line->kind == ALLOT_SITE_LAND;
        if (line->item != i || (!bounds && line->kind != ALLOT_SITE_EXCLUSION)) continue;
        alt_border rings = {0};
        alt_land pieces;
        ALT_TRY(add_rings(&city->worker.arena, site, line->kind, i, &rings));
        ALT_TRY(unite(city, &rings, 1, &pieces));
        for (int32_t k = 0; k < pieces.count; k++) {
            allot_polygon outline = alt_border_polygon(&pieces.items[k]);
            ALT_TRY(alt_region_add(city, bounds ? ALLOT_LAYER_BOUNDARIES : ALLOT_LAYER_EXCLUSIONS,
                                   &outline, line->part->resource));
        }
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

static allot_status add_roads(allot_city *city, const allot_site *site)
{
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (line->kind != ALLOT_SITE_STREET) continue;
        allot_street road = {sizeof road,       line->points,
                             line->count,       line->part->flags | ALLOT_STREET_EXISTING,
                             line->part->width, alt_city_new_id(city, ALLOT_LAYER_STREETS)};
        road.flags &=
            ~(uint32_t)ALLOT_STREET_USUAL_WIDTH; // It is built, and as wide as it was read.
        ALT_TRY(alt_street_lay(city, &road, 0));
    }
    return ALLOT_OK;
}

static allot_status add_union(allot_city *city, const alt_border *rings, alt_border *out)
{
    alt_land pieces;
    ALT_TRY(unite(city, rings, 1, &pieces));
    for (int32_t i = 0; i < pieces.count; i++)
        ALT_TRY(alt_border_append(&city->worker.arena, out, &pieces.items[i]));
    return ALLOT_OK;
}

// What of the parks is within the boundaries, and is in no exclusion or drawn block that stays.
static allot_status free_land_of(allot_city *city, const alt_border *parks, alt_land *out)
{
    alt_arena *arena = &city->worker.arena;
    alt_border land = {0}, rings = {0};
    alt_records all;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BOUNDARIES, NULL, &all));
    for (int32_t i = 0; i < all.count; i++)
        ALT_TRY(alt_border_append(arena, &land, &((const alt_region *)all.items[i])->border));
    ALT_TRY(add_union(city, &land, &rings));
    ALT_TRY(add_union(city, parks, &rings));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_EXCLUSIONS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++)
        ALT_TRY(alt_border_add_reversed(arena, &rings,
                                        &((const alt_region *)all.items[i])->shown.outline));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) {
        const alt_block *block = all.items[i];
        if (alt_block_is_drawn(block) && !block->pending.doomed && !alt_block_is_replanned(block))
            ALT_TRY(alt_border_add_reversed(arena, &rings, &block->block.outline));
    }
    return unite(city, &rings, 2, out);
}

static allot_status add_parks(allot_city *city, const allot_site *site, allot_params *params)
{
    alt_border parks = {0};
    ALT_TRY(add_rings(&city->worker.arena, site, ALLOT_SITE_PARK, -1, &parks));
    if (parks.ends.count == 0) return ALLOT_OK;
    alt_land pieces;
    ALT_TRY(free_land_of(city, &parks, &pieces));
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

static allot_status add_site(allot_city *city, const allot_site *site)
{
    if (!site || site->has_plots)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        site ? "this is a layout already, and no bare site" : "there is no site");
    ALT_TRY(add_areas(city, site));
    ALT_TRY(add_entrances(city, site));
    ALT_TRY(add_roads(city, site));
    allot_params *params;
    ALT_TRY(allot_params_new(city->context, ALLOT_SCOPE_LOTS, &params));
    allot_status status = add_parks(city, site, params);
    allot_params_free(params);
    return status;
}

allot_status allot_city_add_site(allot_context *context, allot_city *city, const allot_site *site)
{
    int32_t begun = alt_edit_begin(context, city);
    allot_status status = add_site(city, site);
    if (status == ALLOT_OK && !city->in_batch) status = alt_streets_try_join(city, NULL, false);
    return alt_edit_end(city, begun, status);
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

allot_status alt_scheme_fixed_streets(allot_city *city, alt_id_map *out)
{
    alt_records all;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) {
        uint32_t state = ((const alt_street *)all.items[i])->shown.state;
        if (!(state & ALLOT_CITY_PLANNED) || state & ALLOT_CITY_LOCKED)
            ALT_TRY(fix_street(city, alt_id_of(all.items[i]), out));
    }
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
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

static allot_status give_shape(allot_city *city, allot_site *site, allot_site_kind kind,
                               allot_polygon shape, const char *resource)
{
    allot_site_part part = {sizeof part, kind, shape, .resource = resource};
    return allot_site_add(city->context, site, &part);
}

static allot_status give_layer(allot_city *city, allot_site *site, allot_layer layer,
                               allot_site_kind kind)
{
    alt_records all;
    ALT_TRY(alt_city_list(city, (int32_t)layer, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) {
        const allot_city_land *land = &((const alt_region *)all.items[i])->shown;
        ALT_TRY(give_shape(city, site, kind, land->outline, land->resource));
    }
    return ALLOT_OK;
}

static allot_status give_block(allot_city *city, allot_site *site, const alt_block *block)
{
    if (block->pending.doomed || alt_block_is_replanned(block)) return ALLOT_OK;
    if (alt_block_is_drawn(block) || is_settled(block))
        return give_shape(city, site,
                          alt_block_is_park(block) ? ALLOT_SITE_PARK : ALLOT_SITE_EXCLUSION,
                          block->block.outline, NULL);
    for (int32_t i = 0; i < block->count; i++)
        if (block->parcels[i].shown.state & ALLOT_CITY_LOCKED)
            ALT_TRY(give_shape(city, site, ALLOT_SITE_EXCLUSION, block->parcels[i].parcel.outline,
                               NULL));
    return ALLOT_OK;
}

static allot_status give_site(allot_city *city, allot_site *site)
{
    if (allot_city_count(city, ALLOT_LAYER_BOUNDARIES) == 0)
        return alt_fail_code(&city->context->error, ALLOT_CODE_NO_LAND,
                             "the town has no boundary, so there is no site to plan");
    ALT_TRY(give_layer(city, site, ALLOT_LAYER_BOUNDARIES, ALLOT_SITE_LAND));
    ALT_TRY(give_layer(city, site, ALLOT_LAYER_EXCLUSIONS, ALLOT_SITE_EXCLUSION));
    ALT_TRY(give_layer(city, site, ALLOT_LAYER_BUILDINGS, ALLOT_SITE_EXCLUSION));
    ALT_TRY(give_layer(city, site, ALLOT_LAYER_ENTRANCES, ALLOT_SITE_ENTRANCE));
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(give_block(city, site, blocks.items[i]));
    alt_id_map fixed = {0};
    ALT_TRY(alt_scheme_fixed_streets(city, &fixed));
    for (int32_t i = 0; i < fixed.keys.count; i++) {
        const alt_street *street = fixed.values.items[i];
        if (!alt_street_is_passive(street) && !alt_street_is_limit(street))
            ALT_TRY(allot_site_add_street(city->context, site, &street->line, 0));
    }
    return ALLOT_OK;
}

allot_status allot_city_site_to_plan(allot_context *context, const allot_city *city,
                                     allot_site **out)
{
    ALT_TRY(allot_site_new(context, out));
    allot_city reader = alt_city_reader(context, city);
    allot_status status = give_site(&reader, *out);
    alt_worker_free(&reader.worker);
    if (status == ALLOT_OK) return ALLOT_OK;
    allot_site_free(*out);
    *out = NULL;
    return alt_finish(context, status);
}
