// Lots keep their numbers through an edit, and new ones take the lowest that are free. A block that
// is recut to other settings, or that is mostly new, is numbered afresh along its streets.
#include "city/lot_numbers.h"

#include "base/sort.h"
#include "city/guard.h"
#include "city/rebuild.h"
#include "parcel/stations.h"

// The old number of a parcel that was in this block before, or 0.
static int32_t number_before(const allot_city *city, const alt_stored_parcel *stored)
{
    const allot_city_parcel *was = allot_city_get_parcel(city, stored->link.id);
    bool stays =
        was && was->parcel->block_id == stored->parcel.block_id && stored->parcel.lot_number > 0;
    return stays ? was->parcel->lot_number : 0;
}

static bool keeps_numbers(const alt_rebuild *s, const alt_new *n)
{
    if (!alt_is_heir(s, n)) return false;
    const alt_old *old = &s->olds.items[n->parent];
    int32_t heirs = 0;
    for (int32_t i = 0; i < n->made->count; i++)
        heirs += number_before(s->city, &n->made->parcels[i]) > 0;
    return 2 * heirs > n->made->count &&
           (n->state & ALLOT_CITY_KEPT ||
            alt_params_equal(ALLOT_SCOPE_LOTS, alt_old_shape(old)->params, s->lots_before,
                             n->block.params, allot_city_params(s->city, ALLOT_SCOPE_LOTS)));
}

static int32_t first_number(const allot_city *city, const alt_block *block)
{
    double first = 1;
    if (!allot_params_get_number(block->params, "first_number", &first))
        (void)allot_params_get_number(allot_city_params(city, ALLOT_SCOPE_LOTS), "first_number",
                                      &first);
    return (int32_t)first;
}

// Of the first `keeping` parcels, those keep their numbers that have every bit of `state`.
static allot_status number_lots(allot_city *city, alt_block *made, int32_t keeping, uint32_t state)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_arena_reset(scratch);
    alt_keyed *fresh = ALT_NEW(scratch, alt_keyed, made->count);
    ALT_NEED(fresh);
    alt_id_map taken = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < made->count; i++) {
        allot_parcel *parcel = &made->parcels[i].parcel;
        bool keeps = i < keeping && (made->parcels[i].shown.state & state) == state;
        int32_t number = keeps ? number_before(city, &made->parcels[i]) : 0;
        if (number > 0 && !alt_id_map_has(&taken, number)) {
            ALT_NEED(alt_id_map_add(scratch, &taken, number, NULL));
            parcel->lot_number = number;
        } else if (parcel->lot_number > 0) fresh[count++] = (alt_keyed){parcel->lot_number, i};
    }
    alt_sort(fresh, count);
    for (int32_t i = 0, next = first_number(city, made); i < count; i++, next++) {
        while (alt_id_map_has(&taken, next)) next++;
        made->parcels[fresh[i].index].parcel.lot_number = next;
    }
    return ALLOT_OK;
}

allot_status alt_block_number_lots(allot_city *city, alt_block *made, int32_t keeping)
{
    return number_lots(city, made, keeping, 0);
}

// Locked parcels keep their numbers in any case.
static allot_status number_block(alt_rebuild *s, const alt_new *n)
{
    int32_t keeping = keeps_numbers(s, n) ? n->made->count : n->held.count;
    return keeping > 0 ? alt_block_number_lots(s->city, n->made, keeping) : ALLOT_OK;
}

allot_status alt_lots_number(alt_rebuild *s)
{
    for (int32_t i = 0; i < s->news.count; i++)
        if (!s->news.items[i].reused && !s->news.items[i].planned)
            ALT_TRY(number_block(s, &s->news.items[i]));
    return ALLOT_OK;
}

// ---- Numbering afresh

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
    if (status == ALLOT_OK) status = number_lots(city, made, made->count, ALLOT_CITY_LOCKED);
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
