#include "subdivide/buildings.h"

allot_status alt_buildings_widened(alt_arena *arena, const alt_buildings *buildings, double more,
                                   alt_buildings *out)
{
    alt_standing *items = ALT_NEW(arena, alt_standing, buildings->count);
    ALT_NEED(items);
    *out = *buildings;
    out->items = items;
    out->setback += more;
    for (int32_t i = 0; i < buildings->count; i++) {
        items[i] = buildings->items[i];
        items[i].reach = alt_extent_around(items[i].ring, items[i].count, out->setback);
    }
    return ALLOT_OK;
}

static bool comes_within(const alt_standing *building, alt_vec a, alt_vec b, double distance)
{
    for (int32_t i = building->count - 1, next = 0; next < building->count; i = next++)
        if (alt_segments_apart(a, b, building->ring[i], building->ring[next]) < distance)
            return true;
    return alt_ring_contains(building->ring, building->count, a);
}

bool alt_clears_buildings(const alt_buildings *buildings, alt_vec a, alt_vec b)
{
    // A line at just the setback keeps it. With none, a line still may not touch, since one
    // through two corners would cut the building and cross no wall.
    double distance = alt_max(buildings->setback - ALT_TOUCH, ALT_TOUCH);
    alt_extent box = alt_extent_of(a, b, ALT_TOUCH);
    for (int32_t i = 0; i < buildings->count; i++)
        if (alt_extent_meet(box, buildings->items[i].reach) &&
            comes_within(&buildings->items[i], a, b, distance))
            return false;
    return true;
}

static bool bears_on(const allot_polygon *land, const allot_polygon *building, double setback)
{
    int32_t count = building->ring_ends[0];
    alt_standing own = {building->points, count,
                        alt_extent_around(building->points, count, setback)};
    for (int32_t r = 0, i = 0; r < land->ring_count; r++)
        for (; i < land->ring_ends[r]; i++)
            if (!alt_clears_buildings(&(alt_buildings){&own, 1, setback}, land->points[i],
                                      land->points[alt_ring_next(land, r, i)]))
                return true;
    return alt_polygon_contains(land, building->points[0]);
}

allot_status alt_buildings_of(alt_arena *arena, const allot_block *block, alt_frame frame,
                              double setback, alt_buildings *out)
{
    alt_standing *items = ALT_NEW(arena, alt_standing, block->building_count);
    ALT_NEED(items);
    *out = (alt_buildings){items, 0, setback};
    for (int32_t i = 0; i < block->building_count; i++) {
        if (!bears_on(&block->outline, &block->buildings[i], setback)) continue;
        int32_t count = block->buildings[i].ring_ends[0];
        alt_vec *ring = ALT_NEW(arena, alt_vec, count);
        ALT_NEED(ring);
        for (int32_t k = 0; k < count; k++)
            ring[k] = alt_to_frame(frame, block->buildings[i].points[k]);
        items[out->count++] = (alt_standing){ring, count, alt_extent_around(ring, count, setback)};
    }
    return ALLOT_OK;
}
