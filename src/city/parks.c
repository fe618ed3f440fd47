#include "city/parks.h"

#include "city/edit_blocks.h"
#include "streets/graph.h"

#include <string.h>

bool alt_block_is_park(const alt_block *block)
{
    const char *use = allot_params_get(block->params, "use");
    return use && strcmp(use, "park") == 0;
}

// The street whose turning circle has the edge from `a` to `b` on its kerb, or NULL.
static const allot_street *circle_along(const allot_city *city, alt_vec a, alt_vec b)
{
    double radius =
        alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS)).turning_radius;
    alt_vec centre;
    int64_t street;
    int64_t node = allot_city_nearest(city, ALLOT_LAYER_NODES, a, ALT_ARC_REACH * radius, &centre);
    bool on_circle = node && alt_distance(b, centre) <= ALT_ARC_REACH * radius &&
                     allot_city_node_streets(city, node, &street, 1) == 1;
    return on_circle ? allot_city_get_street(city, street)->line : NULL;
}

static allot_status front_park(allot_city *city, const alt_frontage *kerbs, const alt_block *park)
{
    alt_arena *arena = &city->worker.arena;
    const allot_polygon *outline = &park->block.outline;
    alt_border border = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            const allot_street *dead_end = circle_along(city, a, b);
            if (dead_end) ALT_TRY(alt_border_add(arena, &border, a, alt_street_edge(dead_end)));
            else
                ALT_TRY(
                    alt_frontage_add(arena, kerbs, a, b, park->block.edges[i].resource, &border));
        }
        ALT_TRY(alt_border_close(arena, &border));
    }
    allot_block fronted = park->block;
    fronted.outline = alt_border_polygon(&border);
    fronted.edges = border.edges.items;
    if (alt_blocks_equal(&fronted, &park->block)) return ALLOT_OK;
    return alt_block_change(city, park, &fronted, ALT_STILL);
}

allot_status alt_parks_find_streets(allot_city *city)
{
    bool due = false;
    for (int32_t i = 0; city->open && i < city->open->count && !due; i++)
        due = city->open->entries[i].table == ALLOT_LAYER_STREETS;
    if (!due || !allot_city_params(city, ALLOT_SCOPE_PLAN)) return ALLOT_OK;
    alt_records streets, blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, NULL, &streets));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    allot_network network = {0};
    for (int32_t i = 0; i < streets.count; i++)
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(&city->worker.arena, network.streets,
                          &((alt_street *)streets.items[i])->line));
    alt_frontage kerbs;
    ALT_TRY(alt_frontage_of_kerbs(&city->worker, &network, &kerbs));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (alt_block_is_drawn(block) && alt_block_is_park(block) && !block->pending.doomed)
            ALT_TRY(front_park(city, &kerbs, block));
    }
    return ALLOT_OK;
}
