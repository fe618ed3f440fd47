#include "city/limit_lines.h"

#include "city/edit_blocks.h"
#include "streets/network.h"

#include <inttypes.h>

// A side is carried on for at most this many half-widths: far enough for an angle of 20 degrees.
#define FARTHEST_CENTRE 3.0
// It ends on a node that is this many metres from where it would meet the street.
#define NODE_REACH 0.5
// How far a side's end may lie from the kerb that it is taken to end on, in metres. A layout of the
// first release cut dead ends square, where the city's kerb is round.
#define KERB_REACH 2.0
// Blocks count as the same if their outlines differ by this many metres on average.
#define KERB_SLACK 0.25

static allot_status lay_limit(allot_city *city, const alt_vec *points, int32_t count)
{
    allot_street line = {sizeof line, points,
                         count,       ALLOT_STREET_NO_ACCESS,
                         0,           alt_city_new_id(city, ALLOT_LAYER_STREETS)};
    ALT_TRY(alt_street_lay(city, &line, 0));
    alt_extent box = alt_extent_around(points, count, ALT_SAME_PLACE);
    return alt_streets_join(city, &box, false);
}

static int32_t count_ends(const alt_records *streets, alt_vec p)
{
    int32_t count = 0;
    for (int32_t i = 0; i < streets->count; i++) {
        const allot_street *line = &((const alt_street *)streets->items[i])->line;
        count += alt_same(line->points[0], p) + alt_same(line->points[line->point_count - 1], p);
    }
    return count;
}

// Where the side that runs from `before` to `end`, which is on a kerb, meets the centre line.
static allot_status reach_centre(allot_city *city, alt_vec before, alt_vec end, alt_vec *out)
{
    alt_records streets;
    alt_extent box = alt_extent_of(end, end, KERB_REACH);
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &box, &streets));
    int32_t wide = 0;
    for (int32_t i = 0; i < streets.count; i++)
        if (((const alt_street *)streets.items[i])->line.width > 0)
            streets.items[wide++] = streets.items[i];
    streets.count = wide;
    alt_nearest foot;
    const alt_street *street = alt_street_beside(&streets, end, KERB_REACH, &foot);
    *out = street ? foot.at : end;
    if (!street) return ALLOT_OK;
    alt_vec heading = alt_unit(alt_sub(end, before));
    double least = FARTHEST_CENTRE * street->line.width / 2;
    for (int32_t s = 0; s < streets.count; s++) {
        const allot_street *line = &((const alt_street *)streets.items[s])->line;
        for (int32_t i = 1; i < line->point_count; i++) {
            double way = alt_ray_reach(end, heading, line->points[i - 1], line->points[i]);
            if (way >= least) continue;
            least = way;
            *out = alt_step(end, heading, way);
        }
    }
    // Both sides of a street that ends on the land's edge must meet at its end.
    const alt_vec tips[] = {street->line.points[0],
                            street->line.points[street->line.point_count - 1]};

    for (int k = 0; k < 2; k++) {
        alt_vec off = alt_to_frame((alt_frame){end, heading}, tips[k]);
        if (off.x > 0 && off.x < FARTHEST_CENTRE * street->line.width / 2 &&
            fabs(off.y) < street->line.width / 4 && count_ends(&streets, tips[k]) == 1)
            *out = tips[k];
    }
    (void)allot_city_nearest(city, ALLOT_LAYER_NODES, *out, NODE_REACH, out);
    return ALLOT_OK;
}

typedef struct {
    const alt_vec *points;
    const allot_edge *edges;
    int32_t size;
} ring;

static alt_vec point_of(ring r, int32_t i)
{
    return r.points[(i + r.size) % r.size];
}

static bool is_street(ring r, int32_t i)
{
    return alt_edge_is_street(r.edges[(i + r.size) % r.size]);
}

// Lays a limit line along `count` edges, from edge `first` on.
static allot_status close_side(allot_city *city, ring r, int32_t first, int32_t count)
{
    alt_arena *arena = &city->worker.arena;
    alt_points line = {0};
    int32_t last = first + count;
    alt_vec start = point_of(r, first), end = point_of(r, last);
    if (is_street(r, first - 1)) ALT_TRY(reach_centre(city, point_of(r, first + 1), start, &start));
    if (is_street(r, last)) ALT_TRY(reach_centre(city, point_of(r, last - 1), end, &end));
    ALT_NEED(ALT_PUSH(arena, line, start));
    for (int32_t i = first; i <= last; i++) {
        alt_vec p = point_of(r, i), next = i < last ? point_of(r, i + 1) : end;
        if (alt_segment_distance_squared(line.items[line.count - 1], next, p) >
            ALT_TOUCH * ALT_TOUCH)
            ALT_NEED(ALT_PUSH(arena, line, p));
    }
    ALT_NEED(ALT_PUSH(arena, line, end));
    if (alt_line_length(line.items, line.count) < ALT_SNAP) return ALLOT_OK;
    return lay_limit(city, line.items, line.count);
}

// A side between two blocks is closed only once.
static allot_status close_ring(allot_city *city, ring r)
{
    bool *open = ALT_NEW(&city->worker.arena, bool, r.size);
    ALT_NEED(open);
    int32_t start = 0;
    for (int32_t i = 0; i < r.size; i++) {
        alt_vec middle = alt_lerp(point_of(r, i), point_of(r, i + 1), 0.5);
        open[i] = !is_street(r, i) &&
                  !allot_city_nearest(city, ALLOT_LAYER_STREETS, middle, ALT_SAME_PLACE, NULL);
        if (!open[i]) start = i + 1;
    }
    for (int32_t i = 0, run = 0; i <= r.size; i++) {
        if (i < r.size && open[(start + i) % r.size]) run++;
        else if (run > 0) {
            ALT_TRY(close_side(city, r, (start + i - run) % r.size, run));
            run = 0;
        }
    }
    return ALLOT_OK;
}

// The blocks that the streets within `box` make.
static allot_status enclose(allot_city *city, alt_extent box, allot_blocks **out)
{
    alt_arena *arena = &city->worker.arena;
    alt_records streets, exclusions;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &box, &streets));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_EXCLUSIONS, &box, &exclusions));
    allot_network network = {0};
    for (int32_t i = 0; i < streets.count; i++) {
        alt_street *street = streets.items[i];
        if (alt_street_is_passive(street)) continue;
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(arena, network.streets, &street->line));
    }
    for (int32_t i = 0; i < exclusions.count; i++)
        ALT_NEED(
            ALT_PUSH(arena, network.exclusions, ((const alt_region *)exclusions.items[i])->border));
    return allot_network_blocks(city->context, &network, NULL, out);
}

typedef struct {
    allot_city *city;
    const alt_records *blocks;
    alt_index index;
    alt_extent box;
    int32_t matched;
} census;

static allot_status count_face(census *c, const allot_polygon *face)
{
    allot_city *city = c->city;
    alt_extent box = alt_polygon_extent(face);
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&c->index, box, &city->worker.arena, &near));
    alt_vec inside;
    ALT_TRY(alt_polygon_inside(&city->worker.scratch, face, &inside));
    bool claimed = false;
    for (int32_t i = 0; i < near.count; i++) {
        const alt_block *block = c->blocks->items[near.items[i]];
        const allot_polygon *outline = &block->block.outline;
        claimed |= alt_polygon_contains(outline, inside);
        if (!alt_polygon_contains(face, block->inside)) continue;
        claimed = true;
        c->matched += fabs(alt_polygon_area(face) - alt_polygon_area(outline)) <=
                      KERB_SLACK * alt_polygon_length(outline);
    }
    if (claimed || !alt_extent_holds(c->box, box.low) || !alt_extent_holds(c->box, box.high) ||
        allot_city_nearest(city, ALLOT_LAYER_BLOCKS, inside, 0, NULL))
        return ALLOT_OK;
    int64_t id = alt_city_new_id(city, ALLOT_LAYER_EXCLUSIONS);
    return alt_city_put(city, ALLOT_LAYER_EXCLUSIONS,
                        alt_region_make(&city->allocator, id, face, NULL));
}

allot_status alt_limit_lines_lay(allot_city *city, const alt_records *blocks, bool *fits)
{
    alt_arena *arena = &city->worker.arena;
    census c = {city, blocks, .box = ALT_NO_EXTENT};
    alt_extent *boxes = ALT_NEW(arena, alt_extent, blocks->count);
    ALT_NEED(boxes);
    for (int32_t b = 0; b < blocks->count; b++) {
        const alt_block *record = blocks->items[b];
        const allot_polygon *outline = &record->block.outline;
        c.box = alt_extent_join(c.box, boxes[b] = record->record.box);
        for (int32_t r = 0; r < outline->ring_count; r++) {
            int32_t first = alt_ring_start(outline, r);
            ALT_TRY(close_ring(city, (ring){outline->points + first, record->block.edges + first,
                                            alt_ring_size(outline, r)}));
        }
    }
    *fits = true;
    if (blocks->count == 0) return ALLOT_OK;
    ALT_TRY(alt_index_make(arena, arena, boxes, blocks->count, &c.index));
    allot_blocks *faces;
    // Wide enough for the streets round a sharp corner, which lies far from their junction.
    ALT_TRY(
        enclose(city, alt_extent_grown(c.box, alt_distance(c.box.low, c.box.high) / 4), &faces));
    allot_status status = ALLOT_OK;
    for (int64_t i = 0; status == ALLOT_OK && i < allot_blocks_count(faces); i++)
        status = count_face(&c, &allot_blocks_get(faces, i)->outline);
    allot_blocks_free(faces);
    *fits = c.matched == blocks->count;
    return status;
}

static allot_status is_in_town(allot_city *city, alt_vec p, bool *out)
{
    alt_records faces;
    ALT_TRY(alt_city_list(city, ALT_FACES, &(alt_extent){p, p}, &faces));
    *out = false;
    for (int32_t i = 0; i < faces.count; i++)
        *out |= alt_polygon_contains(&((const alt_region *)faces.items[i])->shown.outline, p);
    return ALLOT_OK;
}

allot_status alt_street_delete(allot_city *city, const alt_street *street)
{
    const allot_street *line = &street->line;
    if (alt_street_is_limit(street) || alt_street_is_passive(street))
        return alt_street_drop(city, street);
    const alt_vec *edge = line->points + (line->point_count - 1) / 2;
    alt_vec middle = alt_lerp(edge[0], edge[1], 0.5),
            left = alt_left(alt_unit(alt_sub(edge[1], edge[0])));
    bool on_left, on_right;
    ALT_TRY(is_in_town(city, alt_step(middle, left, ALT_SNAP), &on_left));
    ALT_TRY(is_in_town(city, alt_step(middle, left, -ALT_SNAP), &on_right));
    double half = line->width / 2;
    alt_vec kerb = alt_step(middle, left, on_left ? half : -half);
    const alt_block *block = alt_city_get(
        city, ALLOT_LAYER_BLOCKS,
        allot_city_nearest(city, ALLOT_LAYER_BLOCKS, kerb, KERB_REACH + 2 * half, NULL));
    if (on_left == on_right || !block || !alt_block_is_kept(block) || alt_block_is_drawn(block))
        return alt_street_drop(city, street);
    allot_street limit = street->drawn;
    limit.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
    limit.width = 0;
    limit.flags = (limit.flags & ~(uint32_t)ALLOT_STREET_USUAL_WIDTH) | ALLOT_STREET_NO_ACCESS;
    ALT_TRY(alt_street_lay(city, &limit, 0));
    alt_notice(city->context,
               "street %" PRId64 " was the edge of block %" PRId64
               ", so a limit line takes its place; delete that to give up the block",
               line->id, block->block.id);
    return alt_street_drop(city, street);
}
