#include "city/parks.h"

#include "city/edit_blocks.h"
#include "streets/graph.h"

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

static allot_status find_kerbs(allot_city *city, const alt_block *park, allot_network *network,
                               alt_frontage *out)
{
    alt_extent box = alt_extent_grown(park->record.box, ALT_KERB_ERROR);
    alt_records streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &box, &streets));
    for (int32_t i = 0; i < streets.count; i++)
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(&city->worker.arena, network->streets,
                          &((alt_street *)streets.items[i])->line));
    return alt_frontage_of_kerbs(&city->worker, network, out);
}

static allot_status front_park(allot_city *city, const alt_block *park)
{
    alt_arena *arena = &city->worker.arena;
    allot_network network = {0};
    alt_frontage kerbs;
    ALT_TRY(find_kerbs(city, park, &network, &kerbs));
    const allot_polygon *outline = &park->block.outline;
    alt_border border = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            const allot_street *dead_end = circle_along(city, a, b);
            if (dead_end) ALT_TRY(alt_border_add(arena, &border, a, alt_street_edge(dead_end)));
            else
                ALT_TRY(
                    alt_frontage_add(arena, &kerbs, a, b, park->block.edges[i].resource, &border));
        }
        ALT_TRY(alt_border_close(arena, &border));
    }
    allot_block fronted = park->block;
    fronted.outline = alt_border_polygon(&border);
    fronted.edges = border.edges.items;
    if (alt_blocks_equal(&fronted, &park->block)) return ALLOT_OK;
    return alt_block_change(city, park, &fronted, ALT_STILL);
}

// `box` gets the streets that the step has touched, as they were and are, and the parks it has
// added.
static allot_status read_step(allot_city *city, alt_id_map *before, alt_extent *box)
{
    *box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < city->open->count; i++) {
        const alt_entry *entry = &city->open->entries[i];
        bool is_street = entry->table == ALLOT_LAYER_STREETS;
        if (!is_street && entry->table != ALLOT_LAYER_BLOCKS) continue;
        const void *was = entry->other, *now = alt_city_get(city, entry->table, entry->id);
        if (!is_street && (was || !now || !alt_block_is_park(now))) continue;
        if (is_street) ALT_NEED(alt_id_map_add(&city->worker.arena, before, entry->id, was));
        if (was) *box = alt_extent_join(*box, ((const alt_record *)was)->box);
        if (now) *box = alt_extent_join(*box, ((const alt_record *)now)->box);
    }
    return ALLOT_OK;
}

allot_status alt_parks_find_streets(allot_city *city)
{
    if (!city->open || !allot_city_params(city, ALLOT_SCOPE_PLAN)) return ALLOT_OK;
    alt_id_map before = {0};
    alt_extent box;
    ALT_TRY(read_step(city, &before, &box));
    if (box.low.x > box.high.x) return ALLOT_OK;
    double radius =
        alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS)).turning_radius;
    box = alt_extent_grown(box, ALT_ARC_REACH * radius + ALT_KERB_ERROR);
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &box, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (!alt_block_is_drawn(block) || !alt_block_is_park(block) || block->pending.doomed)
            continue;
        // One that the step has moved went with its streets.
        if (alt_park_follows(block) && !block->pending.stale)
            ALT_TRY(alt_park_sweep(city, &before, block));
        ALT_TRY(front_park(city, alt_city_get(city, ALLOT_LAYER_BLOCKS, block->block.id)));
    }
    return ALLOT_OK;
}
