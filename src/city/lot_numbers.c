// Lots keep their numbers through an edit, and new ones take the lowest that are free. A block that
// is recut to other settings, or that is mostly new, is numbered afresh along its streets.
#include "city/rebuild.h"

#include "base/sort.h"

// The old number of a parcel that was in this block before, or 0.
static int32_t number_before(const alt_rebuild *s, const alt_new *n,
                             const alt_stored_parcel *stored)
{
    const allot_city_parcel *was = allot_city_get_parcel(s->city, stored->link.id);
    bool stays = was && was->parcel->block_id == n->block.id && stored->parcel.lot_number > 0;
    return stays ? was->parcel->lot_number : 0;
}

static bool keeps_numbers(const alt_rebuild *s, const alt_new *n)
{
    if (!alt_is_heir(s, n)) return false;
    const alt_old *old = &s->olds.items[n->parent];
    int32_t heirs = 0;
    for (int32_t i = 0; i < n->made->count; i++)
        heirs += number_before(s, n, &n->made->parcels[i]) > 0;
    return 2 * heirs > n->made->count &&
           (n->state & ALLOT_CITY_KEPT ||
            alt_params_equal(ALLOT_SCOPE_LOTS, alt_old_shape(old)->params, s->lots_before,
                             n->block.params, allot_city_params(s->city, ALLOT_SCOPE_LOTS)));
}

static int32_t first_number(const alt_rebuild *s, const alt_new *n)
{
    double first = 1;
    if (!allot_params_get_number(n->block.params, "first_number", &first))
        (void)allot_params_get_number(allot_city_params(s->city, ALLOT_SCOPE_LOTS), "first_number",
                                      &first);
    return (int32_t)first;
}

// Locked parcels keep their numbers in any case.
static allot_status number_block(alt_rebuild *s, const alt_new *n)
{
    bool keeps = keeps_numbers(s, n);
    if (!keeps && n->held.count == 0) return ALLOT_OK;
    alt_arena *scratch = &s->city->worker.scratch;
    alt_arena_reset(scratch);
    alt_keyed *fresh = ALT_NEW(scratch, alt_keyed, n->made->count);
    ALT_NEED(fresh);
    alt_id_map taken = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < n->made->count; i++) {
        allot_parcel *parcel = &n->made->parcels[i].parcel;
        int32_t number = keeps || i < n->held.count ? number_before(s, n, &n->made->parcels[i]) : 0;
        if (number > 0 && !alt_id_map_has(&taken, number)) {
            ALT_NEED(alt_id_map_add(scratch, &taken, number, NULL));
            parcel->lot_number = number;
        } else if (parcel->lot_number > 0) fresh[count++] = (alt_keyed){parcel->lot_number, i};
    }
    alt_sort(fresh, count);
    for (int32_t i = 0, next = first_number(s, n); i < count; i++, next++) {
        while (alt_id_map_has(&taken, next)) next++;
        n->made->parcels[fresh[i].index].parcel.lot_number = next;
    }
    return ALLOT_OK;
}

allot_status alt_lots_number(alt_rebuild *s)
{
    for (int32_t i = 0; i < s->news.count; i++)
        if (!s->news.items[i].reused && !s->news.items[i].planned)
            ALT_TRY(number_block(s, &s->news.items[i]));
    return ALLOT_OK;
}
