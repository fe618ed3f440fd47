// Dijkstra's method over the city's nodes, from all the parks at once.
#include "city/walk.h"

#include "base/queue.h"
#include "params/streets.h"
#include "streets/frontage.h"

// In metres: a park's outline is tried at points this far apart, and walks are rounded.
#define SAMPLE_STEP 2.0
#define PER_METRE 10.0

enum { MOST_SAMPLES = 4096 }; // On one edge.

typedef struct {
    const alt_street *street;
    double length;
    int32_t ends[2];   // Nodes.
    alt_doubles parks; // How far along it lie the places that have a park beside them.
} way;

typedef struct {
    allot_city *city;
    alt_arena *arena;
    double turning_radius;
    alt_id_map streets, nodes; // Their places in these are those in `ways` and `walks`.
    way *ways;
    double *walks;
} walker;

static allot_status list_ways(walker *w)
{
    alt_records streets;
    ALT_TRY(alt_city_list(w->city, ALLOT_LAYER_STREETS, NULL, &streets));
    ALT_NEED(w->ways = ALT_ZEROED(w->arena, way, streets.count + 1));
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *s = streets.items[i];
        ALT_NEED(alt_id_map_add(w->arena, &w->streets, s->line.id, s) &&
                 alt_id_map_add(w->arena, &w->nodes, s->shown.from, NULL) &&
                 alt_id_map_add(w->arena, &w->nodes, s->shown.to, NULL));
        w->ways[i] = (way){s, alt_line_length(s->line.points, s->line.point_count),
                           .ends = {alt_id_map_find(&w->nodes, s->shown.from),
                                    alt_id_map_find(&w->nodes, s->shown.to)}};
        // It only closes a block.
        if (s->line.width == 0 && s->line.flags & ALLOT_STREET_NO_ACCESS)
            w->ways[i].length = INFINITY;
    }
    return ALLOT_OK;
}

static double distance_along(const allot_street *line, alt_nearest foot)
{
    return alt_line_length(line->points, foot.edge + 1) +
           alt_distance(line->points[foot.edge], foot.at);
}

static bool is_dead_end(const walker *w, const alt_street *street, alt_vec at)
{
    int64_t node = alt_same(at, street->line.points[0]) ? street->shown.from : street->shown.to;
    return alt_distance(at, allot_city_get_node(w->city, node)->at) < ALT_SNAP &&
           allot_city_node_streets(w->city, node, NULL, 0) == 1;
}

static allot_status mark_park_edge(walker *w, alt_vec a, alt_vec b)
{
    alt_records near;
    alt_extent box = alt_extent_of(a, b, w->turning_radius + ALT_KERB_ERROR);
    ALT_TRY(alt_city_list(w->city, ALLOT_LAYER_STREETS, &box, &near));
    int32_t steps = (int32_t)alt_min(alt_distance(a, b) / SAMPLE_STEP + 1, MOST_SAMPLES);
    for (int32_t k = 0; k < near.count; k++) {
        const alt_street *street = near.items[k];
        const allot_street *line = &street->line;
        way *beside = &w->ways[alt_id_map_find(&w->streets, line->id)];
        for (int32_t i = 0; i < steps && !(line->flags & ALLOT_STREET_NO_ACCESS); i++) {
            alt_nearest foot = alt_nearest_on_line(line->points, line->point_count,
                                                   alt_lerp(a, b, (double)i / steps));
            double off = foot.distance - ALT_KERB_ERROR;
            if (off <= line->width / 2 ||
                (off <= w->turning_radius && is_dead_end(w, street, foot.at)))
                ALT_NEED(ALT_PUSH(w->arena, beside->parks, distance_along(line, foot)));
        }
    }
    return ALLOT_OK;
}

static allot_status mark_parks(walker *w, const alt_block *block)
{
    for (int32_t p = 0; p < block->count; p++) {
        const allot_polygon *park = &block->parcels[p].parcel.outline;
        if (block->parcels[p].parcel.use != ALLOT_USE_PARK) continue;
        for (int32_t r = 0, i = 0; r < park->ring_count; r++)
            for (; i < park->ring_ends[r]; i++)
                ALT_TRY(
                    mark_park_edge(w, park->points[i], park->points[alt_ring_next(park, r, i)]));
    }
    return ALLOT_OK;
}

// To a park on the street itself.
static double walk_on(const way *street, double along)
{
    double least = INFINITY;
    for (int32_t i = 0; i < street->parks.count; i++)
        least = alt_min(least, fabs(street->parks.items[i] - along));
    return least;
}

static void offer(walker *w, alt_queue *queue, int32_t node, double walk)
{
    if (!(walk < w->walks[node])) return;
    w->walks[node] = walk;
    alt_queue_set(queue, node, walk);
}

// End 2 i is where way i starts, and end 2 i + 1 where it stops.
static allot_status spread(walker *w)
{
    int32_t nodes = w->nodes.keys.count, ends = 2 * w->streets.keys.count;
    alt_queue queue = {ALT_NEW(w->arena, alt_keyed, nodes + 1),
                       ALT_NEW(w->arena, int32_t, nodes + 1), 0};
    int32_t *firsts = ALT_NEW(w->arena, int32_t, nodes + 1);
    int32_t *nexts = ALT_NEW(w->arena, int32_t, ends + 1);
    w->walks = ALT_NEW(w->arena, double, nodes + 1);
    ALT_NEED(queue.heap && queue.places && firsts && nexts && w->walks);
    for (int32_t n = 0; n < nodes; n++) {
        queue.places[n] = firsts[n] = -1;
        w->walks[n] = INFINITY;
    }
    for (int32_t e = 0; e < ends; e++) {
        const way *street = &w->ways[e / 2];
        int32_t node = street->ends[e % 2];
        nexts[e] = firsts[node];
        firsts[node] = e;
        offer(w, &queue, node, walk_on(street, e % 2 ? street->length : 0));
    }
    while (queue.count > 0) {
        int32_t node = queue.heap[0].index;
        alt_queue_remove(&queue, node);
        for (int32_t e = firsts[node]; e >= 0; e = nexts[e])
            offer(w, &queue, w->ways[e / 2].ends[1 - e % 2],
                  w->walks[node] + w->ways[e / 2].length);
    }
    return ALLOT_OK;
}

static alt_vec middle_of_front(const allot_parcel *lot)
{
    const allot_polygon *outline = &lot->outline;
    alt_vec middle = outline->points[0];
    double length = 0;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            if (lot->edge_roles[i] != ALLOT_ROLE_FRONT || alt_same(a, b)) continue;
            length += alt_distance(a, b);
            middle = alt_lerp(middle, alt_lerp(a, b, 0.5), alt_distance(a, b) / length);
        }
    return middle;
}

// INFINITY if it is no lot, or has no way to a park.
static double walk_from(const walker *w, const allot_parcel *lot)
{
    if (lot->kind != ALLOT_KIND_LOT || !alt_id_map_has(&w->streets, lot->street_id))
        return INFINITY;
    const way *street = &w->ways[alt_id_map_find(&w->streets, lot->street_id)];
    const allot_street *line = &street->street->line;
    double along = distance_along(
        line, alt_nearest_on_line(line->points, line->point_count, middle_of_front(lot)));
    double by_ends = alt_min(w->walks[street->ends[0]] + along,
                             w->walks[street->ends[1]] + street->length - along);
    return round(PER_METRE * alt_min(walk_on(street, along), by_ends)) / PER_METRE;
}

static allot_status update_block(walker *w, const alt_block *old)
{
    allot_city *city = w->city;
    alt_block *copy = NULL;
    for (int32_t i = 0; i < old->count; i++) {
        const allot_parcel *was = &old->parcels[i].parcel;
        double walk = walk_from(w, was);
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

allot_status alt_city_walk_follow(allot_city *city)
{
    if (!allot_city_params(city, ALLOT_SCOPE_PLAN) || !has_changed_land(city->open))
        return ALLOT_OK;
    alt_street_settings settings =
        alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS));
    walker w = {city, &city->worker.arena, .turning_radius = settings.turning_radius};
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    ALT_TRY(list_ways(&w));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(mark_parks(&w, blocks.items[i]));
    ALT_TRY(spread(&w));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(update_block(&w, blocks.items[i]));
    return ALLOT_OK;
}
