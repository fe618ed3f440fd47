// The edits of parameters, drawn blocks and locks, and taking in what was made elsewhere.
#include "city/edit_blocks.h"

#include "city/graph.h"
#include "params/params.h"
#include "streets/network.h"

#include <inttypes.h>

allot_status alt_settings_put(allot_city *city, allot_scope scope, const allot_params *params)
{
    allot_context *context = city->context;
    if (scope != ALLOT_SCOPE_LOTS && scope != ALLOT_SCOPE_STREETS && scope != ALLOT_SCOPE_PLAN)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a city has no such parameters");
    ALT_TRY(alt_params_expect(&context->error, params, scope));
    ALT_TRY(allot_params_check(context, params));
    if (alt_params_equal(scope, params, NULL, allot_city_params(city, scope), NULL))
        return ALLOT_OK;
    alt_settings *settings = alt_allocate(&city->allocator, sizeof *settings);
    ALT_NEED(settings);
    *settings = (alt_settings){.record.link.id = scope};
    allot_context borrowed = {.allocator = city->allocator};
    if (allot_params_copy(&borrowed, params, &settings->params) == ALLOT_OK)
        return alt_city_put(city, ALT_SETTINGS, settings);
    alt_release(&city->allocator, settings);
    return ALLOT_NO_MEMORY;
}

static allot_status set_settings(allot_city *city, allot_scope scope, const allot_params *params)
{
    ALT_TRY(alt_settings_put(city, scope, params));
    return scope == ALLOT_SCOPE_STREETS ? alt_streets_take_width(city, true) : ALLOT_OK;
}

allot_status allot_city_set_params(allot_context *context, allot_city *city, allot_scope scope,
                                   const allot_params *params)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_settings(city, scope, params));
}

// Sets one parameter over `old`, and gives the result to the block, or to the city if that is NULL.
static allot_status set_one(allot_city *city, const alt_block *block, allot_scope scope,
                            const char *name, const char *value)
{
    allot_context *context = city->context;
    const allot_params *old = block ? block->params : allot_city_params(city, scope);
    allot_params *params;
    ALT_TRY(old ? allot_params_copy(context, old, &params)
                : allot_params_new(context, scope, &params));
    allot_status status = allot_params_set(context, params, name, value);
    if (status == ALLOT_OK) status = allot_params_check(context, params);
    if (status == ALLOT_OK && !block) status = set_settings(city, scope, params);
    if (status == ALLOT_OK && block && !alt_params_equal(scope, params, NULL, old, NULL)) {
        allot_block changed = block->block;
        changed.params = alt_params_equal(scope, params, NULL, NULL, NULL) ? NULL : params;
        status = alt_block_edit(city, block, &changed, ALT_STILL);
    }
    allot_params_free(params);
    return status;
}

static allot_status set_param(allot_city *city, const int64_t *blocks, int64_t count,
                              const char *name, const char *value)
{
    bool of_streets = allot_param_find(ALLOT_SCOPE_STREETS, name) != NULL;
    if (!blocks)
        return set_one(city, NULL, of_streets ? ALLOT_SCOPE_STREETS : ALLOT_SCOPE_LOTS, name,
                       value);
    if (of_streets)
        return alt_fail(&city->context->error, ALLOT_BAD_OPTION,
                        "%.80s can only be set for the whole town", name);
    for (int64_t i = 0; i < count; i++) {
        const alt_block *block;
        ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, blocks[i], &block));
        ALT_TRY(set_one(city, block, ALLOT_SCOPE_LOTS, name, value));
    }
    return ALLOT_OK;
}

allot_status allot_city_set_param(allot_context *context, allot_city *city, const int64_t *blocks,
                                  int64_t count, const char *name, const char *value)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_param(city, blocks, count, name, value));
}

allot_status alt_block_add_buildings(allot_city *city, const allot_block *block)
{
    for (int32_t i = 0; i < block->building_count; i++) {
        allot_polygon ring = {block->buildings[i].points, block->buildings[i].ring_ends, 1};
        alt_extent box = alt_polygon_extent(&ring);
        alt_records near;
        ALT_TRY(alt_city_list(city, ALLOT_LAYER_BUILDINGS, &box, &near));
        bool known = false;
        for (int32_t k = 0; k < near.count && !known; k++) {
            allot_polygon other = ((const alt_region *)near.items[k])->shown.outline;
            other.ring_count = 1;
            known = alt_outlines_equal(&ring, &other);
        }
        if (!known) ALT_TRY(alt_region_add(city, ALLOT_LAYER_BUILDINGS, &ring, NULL));
    }
    return ALLOT_OK;
}

allot_status alt_block_add_drawn(allot_city *city, allot_block block, uint32_t state, int64_t *id)
{
    ALT_TRY(alt_block_add_buildings(city, &block));
    block.id = alt_city_new_id(city, ALLOT_LAYER_BLOCKS);
    if (id) *id = block.id;
    alt_block *made = alt_block_make(
        &city->allocator, &city->worker.scratch,
        (allot_city_block){.block = &block, .state = ALLOT_CITY_DRAWN | state}, NULL);
    if (made) made->pending.stale = true;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
}

allot_status allot_city_add_block(allot_context *context, allot_city *city,
                                  const allot_block *block, int64_t *id)
{
    int64_t made = 0;
    int32_t begun = alt_edit_begin(context, city);
    allot_block valid;
    allot_status status = alt_block_normalize(city, block, &valid);
    status = alt_edit_end(city, begun,
                          status == ALLOT_OK ? alt_block_add_drawn(city, valid, 0, &made) : status);
    if (id) *id = status == ALLOT_OK ? made : 0;
    return status;
}

// A block that keeps its parcels becomes a drawn one, and its streets make no other on its land.
static allot_status need_drawn(allot_city *city, int64_t id, const alt_block **out)
{
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, id, out));
    if (alt_block_is_drawn(*out)) return ALLOT_OK;
    if (alt_block_is_kept(*out)) {
        ALT_TRY(alt_region_add(city, ALLOT_LAYER_EXCLUSIONS, &(*out)->block.outline, NULL));
        ALT_TRY(alt_block_set_state(city, *out, (*out)->shown.state | ALLOT_CITY_DRAWN, false));
        return alt_city_need(city, ALLOT_LAYER_BLOCKS, id, out);
    }
    return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                    "block %" PRId64 " follows its streets; edit those instead", id);
}

static allot_status reshape_block(allot_city *city, int64_t id, const allot_polygon *outline,
                                  const allot_edge *edges)
{
    const alt_block *old;
    ALT_TRY(need_drawn(city, id, &old));
    allot_block given = old->block, valid;
    given.outline = *outline;
    given.edges = edges;
    ALT_TRY(alt_block_normalize(city, &given, &valid));
    const alt_vec *p = valid.outline.points;
    for (int32_t r = 0, i = 0; !edges && r < valid.outline.ring_count; r++)
        for (; i < valid.outline.ring_ends[r]; i++) {
            alt_vec middle = alt_lerp(p[i], p[alt_ring_next(&valid.outline, r, i)], 0.5);
            ((allot_edge *)valid.edges)[i] =
                old->block.edges[alt_nearest_on_outline(&old->block.outline, middle).edge];
        }
    return alt_block_edit(city, old, &valid, ALT_STILL);
}

allot_status allot_city_reshape_block(allot_context *context, allot_city *city, int64_t block,
                                      const allot_polygon *outline, const allot_edge *edges)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, reshape_block(city, block, outline, edges));
}

static allot_status delete_block(allot_city *city, int64_t id)
{
    const alt_block *old;
    ALT_TRY(need_drawn(city, id, &old));
    return alt_block_doom(city, old);
}

allot_status allot_city_delete_block(allot_context *context, allot_city *city, int64_t block)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, delete_block(city, block));
}

static allot_status lock_street(allot_city *city, int64_t id, bool locked)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    allot_city_street changed = street->shown;
    if ((changed.state & ALLOT_CITY_LOCKED) == locked) return ALLOT_OK;
    changed.state ^= ALLOT_CITY_LOCKED;
    return alt_street_put(city, changed);
}

static allot_status lock(allot_city *city, allot_layer layer, int64_t id, bool locked)
{
    if (layer == ALLOT_LAYER_STREETS) return lock_street(city, id, locked);
    if (layer != ALLOT_LAYER_BLOCKS && layer != ALLOT_LAYER_PARCELS)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "only streets, blocks and parcels can be locked");
    const void *record;
    ALT_TRY(alt_city_need(city, layer, id, &record));
    const alt_stored_parcel *stored = layer == ALLOT_LAYER_PARCELS ? record : NULL;
    const alt_block *old;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, stored ? stored->parcel.block_id : id, &old));
    if (((stored ? stored->shown.state : old->shown.state) & ALLOT_CITY_LOCKED) == locked)
        return ALLOT_OK;
    // A block that is set free catches up with the parameters, unless it keeps its parcels.
    if (!stored)
        return alt_block_set_state(city, old, old->shown.state ^ ALLOT_CITY_LOCKED,
                                   !locked && !alt_block_is_kept(old));
    alt_block *copy = alt_block_remake(&city->allocator, &city->worker.scratch, old, &old->block);
    ALT_NEED(copy);
    copy->parcels[stored - old->parcels].shown.state ^= ALLOT_CITY_LOCKED;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, copy);
}

allot_status allot_city_lock(allot_context *context, allot_city *city, allot_layer layer,
                             int64_t id, bool locked)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, lock(city, layer, id, locked));
}

static allot_status add_areas(allot_city *city, allot_layer layer, const alt_land *areas)
{
    for (int32_t i = 0; i < areas->count; i++) {
        allot_polygon outline = alt_border_polygon(&areas->items[i]);
        ALT_TRY(alt_region_add(city, layer, &outline, areas->items[i].edges.items[0].resource));
    }
    return ALLOT_OK;
}

allot_status alt_regions_add(allot_city *city, const allot_network *network)
{
    ALT_TRY(add_areas(city, ALLOT_LAYER_BOUNDARIES, &network->boundaries));
    ALT_TRY(add_areas(city, ALLOT_LAYER_BUILDINGS, &network->buildings));
    return add_areas(city, ALLOT_LAYER_EXCLUSIONS, &network->exclusions);
}

allot_status alt_network_add(allot_city *city, const allot_network *network, uint32_t state,
                             alt_id_map *renamed)
{
    ALT_TRY(alt_regions_add(city, network));
    alt_extent all = ALT_NO_EXTENT;
    for (int32_t i = 0; i < network->streets.count; i++) {
        allot_street street = *network->streets.items[i];
        street.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
        ALT_TRY(alt_street_lay(city, &street, state));
        const alt_record *laid = alt_city_get(city, ALLOT_LAYER_STREETS, street.id);
        ALT_NEED(alt_id_map_add(&city->worker.arena, renamed, network->streets.items[i]->id, laid));
        all = alt_extent_join(all, laid->box);
    }
    return network->streets.count > 0 && !state ? alt_streets_join(city, &all, false) : ALLOT_OK;
}

allot_status alt_block_rename_streets(allot_city *city, const alt_id_map *renamed,
                                      allot_block *block)
{
    int32_t count = alt_point_count(&block->outline);
    allot_edge *edges = ALT_COPY(&city->worker.arena, allot_edge, block->edges, count);
    ALT_NEED(block->edges = edges);
    for (int32_t i = 0; i < count; i++) {
        const void *street = alt_id_map_get(renamed, edges[i].street_id);
        edges[i].street_id = street ? alt_id_of(street) : 0;
    }
    return ALLOT_OK;
}

static allot_status add(allot_city *city, const allot_network *network, const allot_blocks *blocks)
{
    alt_id_map renamed = {0};
    if (network) ALT_TRY(alt_network_add(city, network, blocks ? ALLOT_CITY_PASSIVE : 0, &renamed));
    for (int64_t b = 0; blocks && b < allot_blocks_count(blocks); b++) {
        allot_block block = *allot_blocks_get(blocks, b);
        if (network) ALT_TRY(alt_block_rename_streets(city, &renamed, &block));
        ALT_TRY(alt_block_add_drawn(city, block, 0, NULL));
    }
    return ALLOT_OK;
}

allot_status allot_city_add(allot_context *context, allot_city *city, const allot_network *network,
                            const allot_blocks *blocks)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, add(city, network, blocks));
}
