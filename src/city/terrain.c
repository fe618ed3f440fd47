// The ground under a city. It is a record like any other, and journal.c reads each block's parcels
// off it as the block is stored.
#include "city/edit_blocks.h"
#include "params/lots.h"
#include "terrain/ground.h"

// Stores the block again. If the ground decides which of its lots are steep, it is also cut anew.
static allot_status resettle(allot_city *city, const alt_block *block)
{
    alt_block *made =
        alt_block_remake(&city->allocator, &city->worker.scratch, block, &block->block);
    if (made && !(block->shown.state & (ALLOT_CITY_KEPT | ALLOT_CITY_LOCKED)) &&
        alt_has_slope_max(block->params, allot_city_params(city, ALLOT_SCOPE_LOTS)))
        made->pending.stale = made->pending.misshapen = true;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
}

static allot_status set_terrain(allot_city *city, allot_terrain terrain)
{
    ALT_TRY(alt_terrain_check(city->context, terrain));
    allot_terrain was = allot_city_terrain(city);
    if (was.ground == terrain.ground &&
        (!was.ground || (was.grade_max == terrain.grade_max && was.cut_max == terrain.cut_max)))
        return ALLOT_OK;
    alt_terrain_record *record = alt_allocate(&city->allocator, sizeof *record);
    ALT_NEED(record);
    *record = (alt_terrain_record){.terrain = terrain};
    (void)allot_ground_share(terrain.ground);
    ALT_TRY(alt_city_put(city, ALT_TERRAIN, record));
    if (was.ground == terrain.ground) return ALLOT_OK;
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(resettle(city, blocks.items[i]));
    return ALLOT_OK;
}

allot_status allot_city_set_terrain(allot_context *context, allot_city *city, allot_terrain terrain)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_terrain(city, terrain));
}
