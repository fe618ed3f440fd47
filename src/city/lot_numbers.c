// Lots keep their numbers through an edit, and new ones take the lowest that are free. A block that
// is recut to other settings, or that is mostly new, is numbered afresh along its streets.
#include "city/lot_numbers.h"

#include "base/sort.h"
#include "city/rebuild.h"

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

allot_status alt_block_number_unlocked(allot_city *city, alt_block *made)
{
    return number_lots(city, made, made->count, ALLOT_CITY_LOCKED);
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
