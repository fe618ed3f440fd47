// A city as a plat.
#include "base/sort.h"
#include "blocks/blocks.h"
#include "check/plat.h"
#include "geometry/samples.h"

// In metres. The roads that serve a site in a town lie this near to it.
#define ROAD_REACH 30.0

typedef struct {
    allot_context *context;
    const allot_city *city;
    const allot_site *site; // Of a plan in a town, which is then all that counts; else NULL.
    allot_window near;      // Round that.
    alt_arena arena;
    allot_network *network;
    allot_blocks *blocks;
    allot_params *standard;
    ALT_LIST(allot_params *) owned;
    ALT_LIST(const allot_parcel *) parcels;
    ALT_LIST(const allot_params *) standards;
} gathering;

// In ascending order, so that the plat does not depend on the city's history.
static allot_status ids_of(gathering *g, allot_layer layer, int64_t **ids, int32_t *count)
{
    const allot_window *window = g->site ? &g->near : NULL;
    *count = (int32_t)allot_city_find(g->city, layer, window, NULL, 0);
    int64_t *found = ALT_NEW(&g->arena, int64_t, *count);
    alt_keyed *order = ALT_NEW(&g->arena, alt_keyed, *count);
    ALT_NEED(found && order && (*ids = ALT_NEW(&g->arena, int64_t, *count)));
    (void)allot_city_find(g->city, layer, window, found, *count);
    for (int32_t i = 0; i < *count; i++) order[i] = (alt_keyed){(double)found[i], i};
    alt_sort(order, *count);
    for (int32_t i = 0; i < *count; i++) (*ids)[i] = found[order[i].index];
    return ALLOT_OK;
}

static allot_status gather_site(gathering *g)
{
    alt_extent box = ALT_NO_EXTENT;
    const allot_site_part *part;
    for (int64_t i = 0; (part = allot_site_get(g->site, i)); i++) {
        if (part->kind != ALLOT_SITE_LAND) continue;
        ALT_TRY(allot_network_add_boundary(g->context, g->network, &part->shape));
        box = alt_extent_join(box, alt_polygon_extent(&part->shape));
    }
    box = alt_extent_of(box.low, box.high, ROAD_REACH);
    g->near = (allot_window){box.low, box.high};
    return ALLOT_OK;
}

// Whether it is on the site of a plan in a town, or within `reach` of its edge.
static bool is_on_site(const gathering *g, alt_vec p, double reach)
{
    for (int32_t k = 0; k < g->network->boundaries.count; k++) {
        allot_polygon land = alt_border_polygon(&g->network->boundaries.items[k]);
        if (alt_polygon_contains(&land, p)) return true;
        for (int32_t r = 0, i = 0; reach > 0 && r < land.ring_count; r++)
            for (; i < land.ring_ends[r]; i++)
                if (alt_segment_distance_squared(
                        land.points[i], land.points[alt_ring_next(&land, r, i)], p) < reach * reach)
                    return true;
    }
    return false;
}

static allot_status gather_network(gathering *g)
{
    int64_t *ids;
    int32_t count;
    ALT_TRY(allot_network_new(g->context, &g->network));
    if (g->site) ALT_TRY(gather_site(g));
    ALT_TRY(ids_of(g, ALLOT_LAYER_STREETS, &ids, &count));
    for (int32_t i = 0; i < count; i++)
        ALT_TRY(allot_network_add_street(g->context, g->network,
                                         allot_city_get_street(g->city, ids[i])->line));
    for (allot_layer layer = g->site ? ALLOT_LAYER_EXCLUSIONS : ALLOT_LAYER_BOUNDARIES;
         layer <= ALLOT_LAYER_EXCLUSIONS; layer++) {
        ALT_TRY(ids_of(g, layer, &ids, &count));
        for (int32_t i = 0; i < count; i++) {
            const allot_polygon *land = &allot_city_get_land(g->city, layer, ids[i])->outline;
            ALT_TRY(layer == ALLOT_LAYER_BOUNDARIES
                        ? allot_network_add_boundary(g->context, g->network, land)
                        : allot_network_add_exclusion(g->context, g->network, land, NULL));
        }
    }
    return ALLOT_OK;
}

static allot_status gather_block(gathering *g, const allot_city_block *block)
{
    alt_vec inside;
    if (g->site) ALT_TRY(alt_polygon_inside(&g->arena, &block->block->outline, &inside));
    if (g->site && !is_on_site(g, inside, 0)) return ALLOT_OK;
    allot_block bare = {.size = sizeof bare,
                        .outline = block->block->outline,
                        .edges = block->block->edges,
                        .id = block->block->id};
    ALT_TRY(alt_blocks_append(g->context, g->blocks, &bare));
    const allot_polygon *alleys = &block->alleys.lines;
    for (int32_t i = 0; i < alleys->ring_count; i++) {
        allot_street alley = {.size = sizeof alley,
                              .points = alleys->points + alt_ring_start(alleys, i),
                              .point_count = alt_ring_size(alleys, i),
                              .flags = ALLOT_STREET_ALLEY | ALLOT_STREET_NO_ACCESS,
                              .width = block->alleys.width};
        ALT_TRY(allot_network_add_street(g->context, g->network, &alley));
    }
    allot_params *own = NULL;
    if (block->block->params) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_RESERVE(&g->arena, g->owned, 1));
        ALT_TRY(allot_params_new(g->context, ALLOT_SCOPE_STANDARD, &own));
        g->owned.items[g->owned.count++] = own;
        ALT_TRY(allot_standard_take(g->context, own, block->block->params));
    }
    // NOLINTBEGIN(bugprone-sizeof-expression): the items are pointers
    for (int64_t i = 0; i < block->parcel_count; i++)
        ALT_NEED(ALT_PUSH(&g->arena, g->parcels, allot_city_block_parcel(block, i)->parcel) &&
                 ALT_PUSH(&g->arena, g->standards, own));
    // NOLINTEND(bugprone-sizeof-expression)
    return ALLOT_OK;
}

static allot_status gather(gathering *g, allot_plat **out)
{
    int64_t *ids;
    int32_t count;
    ALT_TRY(gather_network(g));
    ALT_TRY(allot_blocks_new(g->context, &g->blocks));
    ALT_TRY(ids_of(g, ALLOT_LAYER_BLOCKS, &ids, &count));
    for (int32_t i = 0; i < count; i++)
        ALT_TRY(gather_block(g, allot_city_get_block(g->city, ids[i])));
    if (g->parcels.count == 0)
        return alt_fail_code(&g->context->error, ALLOT_CODE_NO_PARCELS, "the %s has no parcels",
                             g->site ? "site" : "town");
    ALT_TRY(allot_params_new(g->context, ALLOT_SCOPE_STANDARD, &g->standard));
    static const allot_scope scopes[] = {ALLOT_SCOPE_PLAN, ALLOT_SCOPE_LOTS, ALLOT_SCOPE_STREETS};
    for (int32_t i = 0; i < ALT_COUNT(scopes); i++)
        ALT_TRY(
            allot_standard_take(g->context, g->standard, allot_city_params(g->city, scopes[i])));
    ALT_TRY(ids_of(g, ALLOT_LAYER_ENTRANCES, &ids, &count));
    allot_point *entrances = ALT_NEW(&g->arena, allot_point, count);
    ALT_NEED(entrances);
    int32_t own = 0;
    for (int32_t i = 0; i < count; i++) {
        entrances[own] =
            *allot_city_get_land(g->city, ALLOT_LAYER_ENTRANCES, ids[i])->outline.points;
        own += !g->site || is_on_site(g, entrances[own], ROAD_REACH / 2);
    }
    const char **names = ALT_NEW(&g->arena, const char *, g->parcels.count);
    ALT_NEED(names);
    for (int32_t i = 0; i < g->parcels.count; i++)
        names[i] = allot_city_name(g->city, ALLOT_LAYER_PARCELS, g->parcels.items[i]->id);
    allot_plat_input input = {.size = sizeof input,
                              .parcels = g->parcels.items,
                              .count = g->parcels.count,
                              .network = g->network,
                              .blocks = g->blocks,
                              .entrances = entrances,
                              .entrance_count = own,
                              .standard = g->standard,
                              .standards = g->standards.items,
                              .names = names};
    (void)allot_params_get_number(allot_city_params(g->city, ALLOT_SCOPE_STREETS), "join",
                                  &input.join);
    return alt_plat_of_sound_parcels(g->context, &input, out);
}

allot_status allot_city_plat(allot_context *context, const allot_city *city, allot_plat **out)
{
    *out = NULL;
    gathering g = {.context = context, .city = city, .arena = alt_arena_make(&context->allocator)};
    if (allot_city_params(city, ALLOT_SCOPE_PLAN) && !allot_city_has_layout(city))
        g.site = allot_city_site(city);
    allot_status status = gather(&g, out);
    for (int32_t i = 0; i < g.owned.count; i++) allot_params_free(g.owned.items[i]);
    allot_params_free(g.standard);
    allot_blocks_free(g.blocks);
    allot_network_free(g.network);
    alt_arena_free(&g.arena);
    return alt_finish(context, status);
}
