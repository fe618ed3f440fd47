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

typedef struct {
    alt_vec from, to;
} edge;

typedef ALT_LIST(edge) edges;

// The edges that a tree between these two levels may come near, or have to its east.
static void find_edges(const allot_polygon *polygon, double low, double high, edges *out)
{
    const double reach = 2 * PARK_RADIUS;
    out->count = 0;
    for (int32_t r = 0, start = 0; r < polygon->ring_count; start = polygon->ring_ends[r++])
        for (int32_t i = start, k = polygon->ring_ends[r] - 1; i < polygon->ring_ends[r]; k = i++) {
            edge e = out->items[out->count] = (edge){polygon->points[k], polygon->points[i]};
            out->count += (int)(alt_min(e.from.y, e.to.y) <= high + reach) &
                          (alt_max(e.from.y, e.to.y) >= low - reach);
        }
}

// Whether `p` is on the wanted side of an outline, and at least `distance` from it.
static bool keeps_to(const edges *outline, bool inside, alt_vec p, double distance)
{
    int32_t winding = 0;
    for (const edge *e = outline->items; e < outline->items + outline->count; e++) {
        // Most edges are well to one side, and need no exact test.
        double beyond_west = alt_min(e->from.x, e->to.x) - p.x,
               beyond_east = p.x - alt_max(e->from.x, e->to.x);
        if (alt_max(beyond_west, beyond_east) > distance) {
            winding += (beyond_west > 0) & ((e->from.y > p.y) != (e->to.y > p.y));
        } else {
            if (alt_segment_distance_squared(e->from, e->to, p) < distance * distance) return false;
            winding += alt_ray_crossing(e->from, e->to, p);
        }
    }
    return (winding % 2 != 0) == inside;
}

static bool has_room(const alt_building_site *s, const edges *lot, const edges *walls,
                     allot_tree tree)
{
    // No crown may reach the neighbour's wall either.
    double beyond = alt_min(s->setbacks[ALLOT_YARD_SIDE], s->setbacks[ALLOT_YARD_REAR]);
    return keeps_to(lot, true, tree.at, alt_max(FROM_EDGE, tree.radius - beyond)) &&
           keeps_to(walls, false, tree.at, tree.radius) &&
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
    edges lot = {ALT_NEW(&s->worker->arena, edge, alt_point_count(&s->yards.walks)), 0, 0},
          walls = {ALT_NEW(&s->worker->arena, edge, alt_point_count(&s->footprint)), 0, 0};
    ALT_NEED(lot.items && walls.items);
    for (int64_t j = (int64_t)floor(box.low.y / cell); (double)j * cell < box.high.y; j++) {
        find_edges(&s->yards.walks, (double)j * cell, (double)(j + 1) * cell, &lot);
        find_edges(&s->footprint, (double)j * cell, (double)(j + 1) * cell, &walls);
        for (int64_t i = (int64_t)floor(box.low.x / cell); (double)i * cell < box.high.x; i++) {
            uint64_t seed = alt_seed_child(alt_seed_child(all, (uint64_t)j), (uint64_t)i);
            if (alt_random_unit(seed, DRAW_CHANCE) >= CHANCE) continue;
            allot_tree tree = {.at = {((double)i + alt_random_unit(seed, DRAW_X)) * cell,
                                      ((double)j + alt_random_unit(seed, DRAW_Y)) * cell}};
            tree.radius =
                (s->is_park ? PARK_RADIUS : GARDEN_RADIUS) * (1 + alt_random_unit(seed, DRAW_SIZE));
            tree.height =
                tree.radius * (LEAST_HEIGHT + HEIGHT_RANGE * alt_random_unit(seed, DRAW_HEIGHT));
            if (has_room(s, &lot, &walls, tree))
                ALT_NEED(ALT_PUSH(&s->worker->arena, s->trees, tree));
        }
    }
    return ALLOT_OK;
}
