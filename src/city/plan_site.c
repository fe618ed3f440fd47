#include "city/plan_site.h"

#include "city/layout.h"
#include "city/parks.h"
#include "planar/overlay.h"
#include "streets/graph.h"

// In metres, from a road's kerb to the land. It is more than any verge that a street may cross.
#define ROAD_REACH 30.0
// Beyond any coordinate that a city takes.
#define FURTHEST 1e9

const allot_site *alt_plan_record(const allot_city *city)
{
    const alt_layout_record *record = alt_city_layout(city, ALT_SITE_RECORD);
    return record && !alt_city_layout(city, ALT_LAID_RECORD) ? record->site : NULL;
}

allot_status alt_site_rings(alt_arena *arena, const allot_site *site, allot_site_kind kind,
                            int32_t first, alt_border *out)
{
    for (int32_t i = ALT_MAX(first, 0); i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (first >= 0 && line->item != first) break;
        if (line->kind != kind) continue;
        ALT_TRY(alt_border_add_polygon(arena, out, &(allot_polygon){line->points, &line->count, 1},
                                       NULL));
    }
    return ALLOT_OK;
}

static allot_status unite(allot_city *city, const alt_border *rings, alt_land *out)
{
    bool hard = false;
    *out = (alt_land){0};
    if (rings->ends.count == 0) return ALLOT_OK;
    return alt_city_relay(city, alt_overlay(&city->worker, rings, 1, &hard, out));
}

allot_status alt_add_regions(allot_city *city, allot_layer layer, const alt_border *rings,
                             const char *resource)
{
    alt_land pieces;
    ALT_TRY(unite(city, rings, &pieces));
    for (int32_t i = 0; i < pieces.count; i++) {
        allot_polygon outline = alt_border_polygon(&pieces.items[i]);
        ALT_TRY(alt_region_add(city, layer, &outline, resource));
    }
    return ALLOT_OK;
}

allot_status alt_add_union(allot_city *city, const alt_border *rings, alt_border *out)
{
    alt_land pieces;
    ALT_TRY(unite(city, rings, &pieces));
    for (int32_t i = 0; i < pieces.count; i++)
        ALT_TRY(alt_border_append(&city->worker.arena, out, &pieces.items[i]));
    return ALLOT_OK;
}

allot_status alt_plan_land_of(allot_city *city, alt_plan_site *out)
{
    alt_arena *arena = &city->worker.arena;
    *out = (alt_plan_site){alt_plan_record(city),
                           .reach = {{-FURTHEST, -FURTHEST}, {FURTHEST, FURTHEST}}};
    alt_border rings = {0};
    alt_records boundaries = {0};
    ALT_TRY(out->record ? alt_site_rings(arena, out->record, ALLOT_SITE_LAND, -1, &rings)
                        : alt_city_list(city, ALLOT_LAYER_BOUNDARIES, NULL, &boundaries));
    for (int32_t i = 0; i < boundaries.count; i++)
        ALT_TRY(
            alt_border_append(arena, &rings, &((const alt_region *)boundaries.items[i])->border));
    return alt_add_union(city, &rings, &out->land);
}

allot_status alt_plan_site_of(allot_city *city, alt_plan_site *out)
{
    ALT_TRY(alt_plan_land_of(city, out));
    if (!out->record || out->land.ends.count == 0) return ALLOT_OK;
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    out->in_town = allot_city_count(city, ALLOT_LAYER_BOUNDARIES) > 0;
    for (int32_t i = 0; i < blocks.count && !out->in_town; i++)
        out->in_town = !alt_block_is_drawn(blocks.items[i]) || !alt_block_is_park(blocks.items[i]);
    if (out->in_town)
        out->reach = alt_extent_around(out->land.points.items, out->land.points.count, ROAD_REACH);
    return ALLOT_OK;
}

allot_status alt_plan_free_land(allot_city *city, const alt_border *parks, const alt_block *own,
                                alt_land *out)
{
    alt_arena *arena = &city->worker.arena;
    alt_plan_site site;
    alt_border rings = {0};
    alt_records all;
    alt_extent box = alt_extent_around(parks->points.items, parks->points.count, 0);
    ALT_TRY(alt_plan_land_of(city, &site));
    ALT_TRY(alt_border_append(arena, &rings, &site.land));
    ALT_TRY(alt_add_union(city, parks, &rings));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_EXCLUSIONS, &box, &all));
    for (int32_t i = 0; i < all.count; i++)
        ALT_TRY(alt_border_add_reversed(arena, &rings,
                                        &((const alt_region *)all.items[i])->shown.outline));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &box, &all));
    for (int32_t i = 0; i < all.count; i++) {
        const alt_block *block = all.items[i];
        if (alt_block_is_drawn(block) && !block->pending.doomed &&
            (own ? block != own : !alt_park_follows(block)))
            ALT_TRY(alt_border_add_reversed(arena, &rings, &block->block.outline));
    }
    bool hard = false;
    return alt_city_relay(city, alt_overlay(&city->worker, &rings, 2, &hard, out));
}

bool alt_plan_site_holds(const alt_plan_site *site, alt_vec p)
{
    allot_polygon rings = alt_border_polygon(&site->land);
    return rings.ring_count > 0 && alt_polygon_contains(&rings, p);
}

alt_nearest alt_plan_site_edge(const alt_plan_site *site, alt_vec p)
{
    allot_polygon rings = alt_border_polygon(&site->land);
    return alt_nearest_on_outline(&rings, p);
}

static alt_vec middle_of(const alt_street *street)
{
    return alt_line_point(street->line.points, street->line.point_count, 0.5);
}

bool alt_plan_site_owns(const alt_plan_site *site, const alt_street *street)
{
    if (!site->in_town) return true;
    const allot_street *line = &street->line;
    for (int32_t i = 1; i < 4; i++)
        if (alt_plan_site_holds(site, alt_line_point(line->points, line->point_count, i / 4.0)))
            return true;
    // Its way across a verge.
    return alt_line_length(line->points, line->point_count) < ROAD_REACH &&
           alt_plan_site_edge(site, middle_of(street)).distance < ROAD_REACH / 2;
}

bool alt_plan_site_is_road(const alt_plan_site *site, const alt_street *street)
{
    if (alt_street_is_limit(street)) return false;
    bool from_plan = street->drawn.flags & ALLOT_STREET_EXACT;
    if (from_plan && street->shown.state & ALLOT_CITY_PLANNED && alt_plan_site_owns(site, street))
        return false;
    alt_vec middle = middle_of(street);
    if (!alt_plan_site_holds(site, middle)) return !from_plan || site->in_town;
    // A site that was drawn by snapping runs along centre lines.
    return site->record &&
           alt_plan_site_edge(site, middle).distance <= street->line.width / 2 + ALT_KERB_ERROR;
}

bool alt_plan_site_is_near(const alt_plan_site *site, const alt_street *street)
{
    const allot_street *line = &street->line;
    double reach = line->width / 2 + ROAD_REACH / 2;
    allot_polygon rings = alt_border_polygon(&site->land);
    for (int32_t k = 1; k < line->point_count; k++)
        for (int32_t r = 0, i = 0; r < rings.ring_count; r++)
            for (; i < rings.ring_ends[r]; i++)
                if (alt_segments_apart(line->points[k - 1], line->points[k], rings.points[i],
                                       rings.points[alt_ring_next(&rings, r, i)]) < reach)
                    return true;
    return alt_plan_site_holds(site, line->points[0]);
}

allot_status alt_plan_site_has_dead_end(allot_city *city, const alt_plan_site *site, double radius,
                                        bool elsewhere, bool *out)
{
    alt_records nodes;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_NODES, elsewhere ? NULL : &site->reach, &nodes));
    *out = false;
    for (int32_t i = 0; i < nodes.count && !*out; i++) {
        const allot_city_node *node = &((const alt_node *)nodes.items[i])->shown;
        int64_t id;
        if (allot_city_node_streets(city, node->id, &id, 1) != 1) continue;
        const alt_street *street = alt_city_get(city, ALLOT_LAYER_STREETS, id);
        if (alt_street_is_passive(street) || street->line.flags & ALLOT_STREET_NO_ACCESS ||
            alt_plan_site_edge(site, node->at).distance <= ALT_KERB_ERROR)
            continue;
        if (alt_plan_site_holds(site, node->at)) *out = !elsewhere;
        else
            *out = elsewhere && allot_city_nearest(city, ALLOT_LAYER_BLOCKS, node->at,
                                                   ALT_ARC_REACH * radius, NULL);
    }
    return ALLOT_OK;
}
