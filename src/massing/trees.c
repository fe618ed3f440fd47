// Trees stand one to a cell of a grid, each cell with draws of its own, so that a change to one
// part of a lot leaves the trees of the rest where they were.
#include "base/random.h"
#include "geometry/index.h"
#include "massing/building.h"

#define HECTARE 1e4
#define CHANCE 0.6         // That a cell has a tree. Below 1, the rows do not show.
#define MOST_CELLS 40000.0 // A larger lot has its trees further apart.
#define FROM_EDGE 1.0      // Metres that a trunk keeps from the lot's edge,
#define FROM_PATH 1.5      // and from the middle of the path.
// The least radius of a crown, in metres. The greatest is twice that. These are chosen by eye,
#define GARDEN_RADIUS 1.6
#define PARK_RADIUS 2.2
// as is the height, in radii.
#define LEAST_HEIGHT 2.6
#define HEIGHT_RANGE 0.9
enum { DRAW_CHANCE, DRAW_X, DRAW_Y, DRAW_SIZE, DRAW_HEIGHT };

static double distance_to_edges(const allot_polygon *polygon, alt_vec p)
{
    double least = INFINITY;
    for (int32_t r = 0, start = 0; r < polygon->ring_count; start = polygon->ring_ends[r++])
        for (int32_t i = start, k = polygon->ring_ends[r] - 1; i < polygon->ring_ends[r]; k = i++)
            least = alt_min(
                least, alt_segment_distance_squared(polygon->points[k], polygon->points[i], p));
    return sqrt(least);
}

static bool has_room(const alt_building_site *s, allot_tree tree)
{
    if (!alt_polygon_contains(&s->yards.walks, tree.at)) return false;
    // No crown may reach the neighbour's wall either.
    double beyond = alt_min(s->setbacks[ALLOT_YARD_SIDE], s->setbacks[ALLOT_YARD_REAR]);
    if (distance_to_edges(&s->yards.walks, tree.at) < alt_max(FROM_EDGE, tree.radius - beyond))
        return false;
    if (s->footprint.ring_count == 0) return true;
    return !alt_polygon_contains(&s->footprint, tree.at) &&
           distance_to_edges(&s->footprint, tree.at) >= tree.radius &&
           (alt_same(s->door, s->gate) ||
            alt_segment_distance_squared(s->door, s->gate, tree.at) >= FROM_PATH * FROM_PATH);
}

allot_status alt_trees_plant(alt_building_site *s)
{
    if (s->settings.trees == 0 || s->settings.build == ALT_BUILD_NOTHING) return ALLOT_OK;
    alt_extent box = alt_extent_around(s->yards.walks.points, s->yards.walks.ring_ends[0], 0);
    alt_vec size = alt_sub(box.high, box.low);
    double cell = sqrt(alt_max(CHANCE * HECTARE / s->settings.trees, size.x * size.y / MOST_CELLS));
    cell = alt_max(cell, (size.x + size.y) / MOST_CELLS);
    uint64_t all = alt_seed_child(s->seed, ALT_DRAW_TREES);
    for (int64_t j = (int64_t)floor(box.low.y / cell); (double)j * cell < box.high.y; j++)
        for (int64_t i = (int64_t)floor(box.low.x / cell); (double)i * cell < box.high.x; i++) {
            uint64_t seed = alt_seed_child(alt_seed_child(all, (uint64_t)j), (uint64_t)i);
            if (alt_random_unit(seed, DRAW_CHANCE) >= CHANCE) continue;
            allot_tree tree = {.at = {((double)i + alt_random_unit(seed, DRAW_X)) * cell,
                                      ((double)j + alt_random_unit(seed, DRAW_Y)) * cell}};
            tree.radius =
                (s->is_park ? PARK_RADIUS : GARDEN_RADIUS) * (1 + alt_random_unit(seed, DRAW_SIZE));
            tree.height =
                tree.radius * (LEAST_HEIGHT + HEIGHT_RANGE * alt_random_unit(seed, DRAW_HEIGHT));
            if (has_room(s, tree)) ALT_NEED(ALT_PUSH(&s->worker->arena, s->trees, tree));
        }
    return ALLOT_OK;
}
