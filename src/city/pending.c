// Changes to a block that leave work for the rebuild.
#include "city/edit_blocks.h"

#include "blocks/blocks.h"

// A copy that is stale, to be stored in the place of `old`.
static alt_block *stale_copy(allot_city *city, const alt_block *old, const allot_block *block)
{
    alt_block *copy = alt_block_remake(&city->allocator, &city->worker.scratch, old, block);
    if (!copy) return NULL;
    copy->pending.stale = true;
    copy->pending.was = alt_block_as_divided(old);
    return copy;
}

allot_status alt_block_change(allot_city *city, const alt_block *old, const allot_block *block,
                              alt_motion motion)
{
    alt_block *copy = stale_copy(city, old, block);
    if (copy && !alt_is_still(motion))
        copy->pending.carry = alt_motion_then(copy->pending.carry, motion);
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, copy);
}

allot_status alt_block_edit(allot_city *city, const alt_block *old, const allot_block *block,
                            alt_motion motion)
{
    ALT_TRY(alt_block_change(city, old, block, motion));
    alt_block *changed = alt_city_get(city, ALLOT_LAYER_BLOCKS, old->block.id);
    changed->shown.state &= ~(uint32_t)ALLOT_CITY_PLANNED;
    return ALLOT_OK;
}

allot_status alt_block_set_state(allot_city *city, const alt_block *old, uint32_t state, bool recut)
{
    alt_block *copy =
        recut ? stale_copy(city, old, &old->block)
              : alt_block_remake(&city->allocator, &city->worker.scratch, old, &old->block);
    ALT_NEED(copy);
    copy->shown.state = state;
    copy->pending.misshapen = copy->pending.misshapen || recut;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, copy);
}

allot_status alt_block_normalize(allot_city *city, const allot_block *given, allot_block *out)
{
    allot_block own;
    ALT_TRY(alt_block_read(city->context, given, &own));
    own.size = sizeof own;
    alt_contour contour;
    ALT_TRY(alt_city_relay(city, alt_contour_make(&city->worker, &own.outline, &contour)));
    return alt_block_from_contour(&city->worker.arena, &own, &contour, out);
}

allot_status alt_block_doom(allot_city *city, const alt_block *old)
{
    alt_block *copy = stale_copy(city, old, &old->block);
    if (copy) copy->pending.doomed = true;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, copy);
}
