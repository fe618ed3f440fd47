// Gives blocks the standing buildings of a network.
#include "base/sort.h"
#include "blocks/blocks.h"
#include "geometry/index.h"
#include "streets/network.h"

static allot_status take_buildings(alt_arena *arena, allot_blocks *blocks,
                                   const alt_land *buildings)
{
    allot_polygon *all = ALT_NEW(arena, allot_polygon, buildings->count);
    alt_extent *boxes = ALT_NEW(arena, alt_extent, buildings->count);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, buildings->count);
    int64_t count = allot_blocks_count(blocks);
    alt_polygons *lists = ALT_NEW(arena, alt_polygons, count);
    ALT_NEED(all && boxes && order && lists);
    for (int32_t i = 0; i < buildings->count; i++) {
        all[i] = alt_border_polygon(&buildings->items[i]);
        boxes[i] = alt_polygon_extent(&all[i]);
        ALT_TRY(alt_blocks_keep_ring(blocks, &all[i]));
    }
    alt_index index;
    ALT_TRY(alt_index_make(arena, arena, boxes, buildings->count, &index));
    alt_ints near = {0};
    for (int64_t b = 0; b < count; b++) {
        ALT_TRY(
            alt_index_find(&index, alt_building_reach(allot_blocks_get(blocks, b)), arena, &near));
        for (int32_t i = 0; i < near.count; i++) order[i] = (alt_keyed){0, near.items[i]};
        alt_sort(order, near.count);
        ALT_TRY(alt_blocks_new_list(blocks, near.count, &lists[b]));
        for (int32_t i = 0; i < near.count; i++) lists[b].items[i] = all[order[i].index];
    }
    for (int64_t b = 0; b < count; b++) alt_blocks_set_buildings(blocks, b, lists[b]);
    return ALLOT_OK;
}

allot_status allot_blocks_take_buildings(allot_context *context, allot_blocks *blocks,
                                         const allot_network *network)
{
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_status status = take_buildings(&arena, blocks, &network->buildings);
    alt_arena_free(&arena);
    return alt_finish(context, status);
}
