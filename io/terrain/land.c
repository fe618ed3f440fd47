// Gathering the land that needs heights.
#include "terrain/terrain.h"

#include "base/values.h"

#include <stdlib.h>

// Samples each way in one polygon, if it is the only one.
enum { MOST_SAMPLES = 48 };

void alt_io_land_add_polygon(alt_io_land *land, const allot_polygon *polygon, int64_t among)
{
    alt_samples more;
    int32_t side = (int32_t)ceil(MOST_SAMPLES / sqrt((double)among));
    land->box = alt_extent_join(land->box, alt_polygon_extent(polygon));
    land->failed |= alt_polygon_samples(&land->arena, polygon, side, &more) != ALLOT_OK;
    for (int32_t i = 0; !land->failed && i < more.count; i++)
        land->failed = !ALT_PUSH(&land->arena, land->samples, more.items[i]);
}

void alt_io_land_add_blocks(alt_io_land *land, const allot_blocks *blocks)
{
    for (int64_t i = 0; blocks && i < allot_blocks_count(blocks); i++)
        alt_io_land_add_polygon(land, &allot_blocks_get(blocks, i)->outline,
                                allot_blocks_count(blocks));
}

void alt_io_land_add_streets(alt_io_land *land, const allot_network *network)
{
    const allot_street *street;
    for (int64_t i = 0; network && (street = allot_network_street(network, i)); i++)
        land->box =
            alt_extent_join(land->box, alt_extent_around(street->points, street->point_count, 0));
}

void alt_io_land_add_site(alt_io_land *land, const allot_site *site)
{
    int64_t count = 0;
    while (allot_site_get(site, count)) count++;
    for (int64_t i = 0; i < count; i++) {
        const allot_site_part *part = allot_site_get(site, i);
        if (part->kind == ALLOT_SITE_LAND || part->kind == ALLOT_SITE_PLOT)
            alt_io_land_add_polygon(land, &part->shape, count);
    }
}

static allot_status add_layer(allot_context *context, const allot_city *city, allot_layer layer,
                              alt_arena *arena, allot_network *network)
{
    int32_t count = (int32_t)allot_city_count(city, layer);
    int64_t *ids = ALT_NEW(arena, int64_t, count);
    ALT_NEED(ids);
    (void)allot_city_find(city, layer, NULL, ids, count);
    qsort(ids, (size_t)count, sizeof *ids, alt_io_by_id);
    for (int32_t i = 0; i < count; i++) {
        const allot_city_land *land = allot_city_get_land(city, layer, ids[i]);
        if (layer == ALLOT_LAYER_STREETS) {
            allot_street line = *allot_city_get_street(city, ids[i])->line;
            line.flags &= ~(uint32_t)ALLOT_STREET_BEZIER;
            ALT_TRY(allot_network_add_street(context, network, &line));
        } else if (layer == ALLOT_LAYER_BOUNDARIES)
            ALT_TRY(allot_network_add_boundary(context, network, &land->outline));
        else ALT_TRY(allot_network_add_exclusion(context, network, &land->outline, land->resource));
    }
    return ALLOT_OK;
}

allot_status alt_io_city_network(allot_io *io, const allot_city *city, allot_network **out)
{
    static const allot_layer layers[] = {ALLOT_LAYER_STREETS, ALLOT_LAYER_BOUNDARIES,
                                         ALLOT_LAYER_EXCLUSIONS};
    alt_arena arena = {0};
    allot_status status = allot_network_new(io->context, out);
    for (int32_t i = 0; status == ALLOT_OK && i < ALT_COUNT(layers); i++)
        status = add_layer(io->context, city, layers[i], &arena, *out);
    alt_arena_free(&arena);
    return status;
}
