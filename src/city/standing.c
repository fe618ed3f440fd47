#include "city/standing.h"

#include "base/sort.h"
#include "blocks/blocks.h"
#include "params/lots.h"
#include "subdivide/buildings.h"

// A saved line may have moved this far in being projected and back.
#define SLACK 0.01

allot_status alt_block_find_buildings(const allot_city *city, alt_arena *arena, allot_block *block)
{
    block->building_count = 0;
    if (allot_city_count(city, ALLOT_LAYER_BUILDINGS) == 0) return ALLOT_OK;
    alt_extent box = alt_building_reach(block);
    alt_records near;
    ALT_TRY(alt_store_list(&city->tables[ALLOT_LAYER_BUILDINGS], &box, arena, &near));
    allot_polygon *buildings = ALT_NEW(arena, allot_polygon, near.count);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, near.count);
    ALT_NEED(buildings && order);
    for (int32_t i = 0; i < near.count; i++)
        order[i] = (alt_keyed){(double)alt_id_of(near.items[i]), i};
    alt_sort(order, near.count);
    for (int32_t i = 0; i < near.count; i++)
        buildings[i] = ((const alt_region *)near.items[order[i].index])->shown.outline;
    block->buildings = buildings;
    block->building_count = near.count;
    return ALLOT_OK;
}

static bool parcel_is_clear(const alt_buildings *buildings, const allot_polygon *outline,
                            alt_motion motion, const allot_block *block)
{
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = alt_move(motion, outline->points[i]),
                    b = alt_move(motion, outline->points[alt_ring_next(outline, r, i)]);
            alt_vec middle = alt_lerp(a, b, 0.5);
            if (!alt_clears_buildings(buildings, a, b) &&
                alt_distance(alt_nearest_on_outline(&block->outline, middle).at, middle) > SLACK)
                return false;
        }
    return true;
}

allot_status alt_parcels_clear_buildings(allot_city *city, const alt_block *was, alt_motion motion,
                                         const allot_block *block, bool *clear)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_mark mark = alt_arena_mark(scratch);
    allot_block own = *block;
    *clear = true;
    ALT_TRY(alt_block_find_buildings(city, scratch, &own));
    if (own.building_count == 0) return ALLOT_OK;
    alt_lot_settings settings;
    alt_lot_settings_of(block->params, allot_city_params(city, ALLOT_SCOPE_LOTS), &settings);
    alt_buildings buildings;
    ALT_TRY(alt_buildings_of(scratch, &own, (alt_frame){{0, 0}, {1, 0}},
                             alt_max(settings.setback - SLACK, 0), &buildings));
    for (int32_t i = 0; i < was->count && *clear; i++)
        *clear = parcel_is_clear(&buildings, &was->parcels[i].parcel.outline, motion, block);
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
