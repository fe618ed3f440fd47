// The city's streets as a net, over which a check and the planner find walks too.
#include "city/walk.h"

#include "check/walk.h"
#include "city/plan_site.h"

#define PER_METRE 10.0 // Walks are rounded, so that rounding errors change no record.

static allot_status make_net(allot_city *city, alt_street_net *net)
{
    alt_arena *arena = &city->worker.arena;
    alt_records streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, NULL, &streets));
    alt_link *links = ALT_NEW(arena, alt_link, streets.count);
    ALT_NEED(links);
    alt_id_map nodes = {0};
    *net = (alt_street_net){.links = links};
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *s = streets.items[i];
        const allot_street *line = &s->line;
        // A limit line only closes a block, and a check takes no alley as a way.
        if ((line->width == 0 && line->flags & ALLOT_STREET_NO_ACCESS) ||
            line->flags & ALLOT_STREET_ALLEY)
            continue;
        ALT_NEED(alt_id_map_add(arena, &nodes, s->shown.from, NULL) &&
                 alt_id_map_add(arena, &nodes, s->shown.to, NULL));
        links[net->link_count++] =
            (alt_link){.points = line->points,
                       .count = line->point_count,
                       .from = alt_id_map_find(&nodes, s->shown.from),
                       .to = alt_id_map_find(&nodes, s->shown.to),
                       .length = alt_line_length(line->points, line->point_count)};
    }
    net->node_count = nodes.keys.count;
    return ALLOT_OK;
}

// `walks` is NULL to forget them.
static allot_status update_block(allot_city *city, const alt_block *old, const double *walks)
{
    alt_block *copy = NULL;
    for (int32_t i = 0; i < old->count; i++) {
        const allot_parcel *was = &old->parcels[i].parcel;
        double walk = walks && was->kind == ALLOT_KIND_LOT ? round(PER_METRE * walks[i]) / PER_METRE
                                                           : INFINITY;
        if (walk == (was->known & ALLOT_KNOWN_WALK ? was->walk : INFINITY)) continue;
        if (!copy)
            ALT_NEED(
                copy = alt_block_remake(&city->allocator, &city->worker.scratch, old, &old->block));
        allot_parcel *now = &copy->parcels[i].parcel;
        now->walk = isfinite(walk) ? walk : 0;
        now->known &= (uint16_t)~ALLOT_KNOWN_WALK;
        if (isfinite(walk)) now->known |= ALLOT_KNOWN_WALK;
    }
    return copy ? alt_city_put(city, ALLOT_LAYER_BLOCKS, copy) : ALLOT_OK;
}

static bool has_changed_land(const alt_journal *step)
{
    for (int32_t i = 0; step && i < step->count; i++)
        if (step->entries[i].table == ALLOT_LAYER_STREETS ||
            step->entries[i].table == ALLOT_LAYER_BLOCKS)
            return true;
    return false;
}

// Whether the step may have made the city one plan, or ended that.
static bool has_changed_site(const allot_city *city)
{
    for (int32_t i = 0; city->open && i < city->open->count; i++) {
        const alt_entry *entry = &city->open->entries[i];
        if (entry->table == ALT_SETTINGS
                ? entry->id == ALLOT_SCOPE_PLAN && entry->other
                : entry->table == ALT_LAYOUT && allot_city_params(city, ALLOT_SCOPE_PLAN))
            return true;
    }
    return false;
}

static allot_status forget_walks(allot_city *city)
{
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(update_block(city, blocks.items[i], NULL));
    return ALLOT_OK;
}

allot_status alt_city_walk_follow(allot_city *city)
{
    if (!allot_city_params(city, ALLOT_SCOPE_PLAN) || alt_plan_record(city))
        return has_changed_site(city) ? forget_walks(city) : ALLOT_OK;
    if (!has_changed_land(city->open) && !has_changed_site(city)) return ALLOT_OK;
    alt_arena *arena = &city->worker.arena;
    alt_street_net net;
    alt_net_arms arms;
    alt_records blocks;
    ALT_TRY(make_net(city, &net));
    ALT_TRY(alt_net_arms_make(arena, &net, &arms));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    ALT_LIST(const allot_parcel *) parcels = {0};
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        for (int32_t k = 0; k < block->count; k++)
            // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
            ALT_NEED(ALT_PUSH(arena, parcels, &block->parcels[k].parcel));
    }
    double *walks = ALT_NEW(arena, double, parcels.count);
    ALT_NEED(walks);
    ALT_TRY(
        alt_park_walks(&city->worker.scratch, &net, &arms, parcels.items, parcels.count, walks));
    for (int32_t i = 0; i < blocks.count; i++) {
        int32_t count = ((const alt_block *)blocks.items[i])->count;
        ALT_TRY(update_block(city, blocks.items[i], walks));
        walks += count;
    }
    return ALLOT_OK;
}
