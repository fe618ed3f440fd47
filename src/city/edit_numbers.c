// The edit that numbers a block's lots afresh along its streets.
#include "city/lot_numbers.h"

#include "base/sort.h"
#include "city/guard.h"
#include "city/rebuild.h"
#include "parcel/stations.h"

// Where the lot first meets a street of its block. An alley or a drive is none.
static double station_of(alt_stations stations, const allot_parcel *lot)
{
    const allot_polygon *o = &lot->outline;
    double station = INFINITY;
    for (int32_t r = 0, i = 0; r < o->ring_count; r++)
        for (; i < o->ring_ends[r]; i++) {
            if (lot->street_widths[i] == 0) continue;
            alt_vec middle = alt_lerp(o->points[i], o->points[alt_ring_next(o, r, i)], 0.5);
            alt_nearest foot = alt_nearest_on_outline(stations.walks, middle);
            if (foot.distance < ALT_SAME_PLACE)
                station = alt_min(station, alt_station(stations, foot.edge, middle));
        }
    return station;
}

// Lots with no street come last, in the order of their present numbers.
static allot_status rank_lots(alt_arena *scratch, alt_block *made)
{
    const allot_block *block = &alt_block_as_divided(made)->block;
    alt_stations stations = alt_stations_of(&block->outline, block->edges);
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, made->count);
    ALT_NEED(order);
    int32_t count = 0;
    for (int32_t i = 0; i < made->count; i++) {
        const allot_parcel *lot = &made->parcels[i].parcel;
        if (lot->lot_number == 0) continue;
        double last = (double)alt_point_count(&block->outline) + lot->lot_number;
        order[count++] = (alt_keyed){alt_min(station_of(stations, lot), last), i};
    }
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) made->parcels[order[i].index].parcel.lot_number = i + 1;
    return ALLOT_OK;
}

static allot_status renumber_block(allot_city *city, const alt_block *old)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_arena_reset(scratch);
    alt_block *made = alt_block_remake(&city->allocator, scratch, old, &old->block);
    ALT_NEED(made);
    allot_status status = rank_lots(scratch, made);
    if (status == ALLOT_OK) status = alt_block_number_unlocked(city, made);
    bool differs = false;
    for (int32_t i = 0; i < made->count; i++)
        differs |= made->parcels[i].parcel.lot_number != old->parcels[i].parcel.lot_number;
    if (status == ALLOT_OK && differs) return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
    alt_record_free(&city->allocator, ALLOT_LAYER_BLOCKS, made);
    return status;
}

static allot_status renumber(allot_city *city, const int64_t *ids, int64_t count)
{
    alt_records all = {0};
    if (!ids) ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) {
        ALT_TRY(alt_progress(city->context, "parcels", i, all.count));
        ALT_TRY(renumber_block(city, all.items[i]));
    }
    for (int64_t i = 0; ids && i < count; i++) {
        const alt_block *block;
        ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, ids[i], &block));
        ALT_TRY(renumber_block(city, block));
    }
    return ALLOT_OK;
}

allot_status allot_city_renumber(allot_context *context, allot_city *city, const int64_t *blocks,
                                 int64_t count)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, renumber(city, blocks, count));
}
