// Blocks that were given as polygons, fitted to a network: to its limits and frontage, and to the
// turning circles at its dead ends.
#include "planar/overlay.h"
#include "streets/batch.h"
#include "streets/frontage.h"
#include "streets/generalize.h"
#include "streets/paving.h"

// A block that reaches no further than this into a turning circle has the circle already, with a
// kerb that was generalised. In metres.
#define CIRCLE_SLACK 0.25
// How many places ahead of a dead end are tried to find a block, up to a metre past its circle.
enum { PROBES = 8 };

typedef struct {
    const allot_blocks *blocks;
    alt_limits limits;
    alt_frontage frontage;
} adoption;

static allot_status label_block(alt_arena *arena, const alt_frontage *frontage,
                                const allot_block *block, alt_border *out)
{
    const allot_polygon *outline = &block->outline;
    for (int32_t r = 0, start = 0; r < outline->ring_count; start = outline->ring_ends[r++]) {
        for (int32_t i = start, end = outline->ring_ends[r]; i < end; i++) {
            alt_vec from = outline->points[i], to = outline->points[i + 1 < end ? i + 1 : start];
            if (frontage->segments.count == 0)
                ALT_TRY(alt_border_add(arena, out, from, block->edges[i]));
            else
                ALT_TRY(alt_frontage_add(arena, frontage, from, to, block->edges[i].resource, out));
        }
        ALT_TRY(alt_border_close(arena, out));
    }
    if (frontage->segments.count > 0) alt_frontage_bridge(out);
    return ALLOT_OK;
}

static bool is_all_of(const alt_land *land, const allot_block *block)
{
    if (land->count != 1) return false;
    allot_polygon left = alt_border_polygon(&land->items[0]);
    double lost = alt_polygon_area(&block->outline) - alt_polygon_area(&left);
    return lost <= ALT_NODING * alt_polygon_length(&left);
}

// Adds what `rings` leave of the block, whose outline is `whole`: the land that they and it wind
// round `least` times.
static allot_status add_rest(alt_worker *worker, const allot_block *block, const alt_border *whole,
                             alt_border *rings, int32_t least, bool *hard, alt_batch *out)
{
    ALT_TRY(alt_border_append(&worker->arena, rings, whole));
    alt_land land;
    ALT_TRY(alt_overlay(worker, rings, least, hard, &land));
    // A block that loses nothing keeps its very vertices, and where its rings start.
    if (is_all_of(&land, block)) return alt_batch_add(worker, out, block, whole);
    ALT_TRY(alt_land_sort(&worker->arena, &land));
    for (int32_t i = 0; i < land.count; i++)
        if (!alt_is_speck(&land.items[i]))
            ALT_TRY(alt_batch_add(worker, out, block, &land.items[i]));
    return ALLOT_OK;
}

static allot_status fit_block(alt_worker *worker, const adoption *a, const allot_block *block,
                              bool *hard, alt_batch *out)
{
    alt_arena *arena = &worker->arena;
    alt_border whole = {0}, rings = {0};
    ALT_TRY(label_block(arena, &a->frontage, block, &whole));
    alt_extent box = alt_extent_around(whole.points.items, whole.points.count, 0);
    ALT_TRY(alt_limits_add_exclusions(arena, &a->limits, box, &rings));
    if (!a->limits.bounded && rings.ends.count == 0)
        return alt_batch_add(worker, out, block, &whole);

    ALT_TRY(alt_limits_add_boundary(arena, &a->limits, box, &rings));
    return add_rest(worker, block, &whole, &rings, a->limits.bounded ? 2 : 1, hard, out);
}

static allot_status adopt_block(const void *user, int32_t index, alt_worker *worker,
                                alt_batch *batch)
{
    const adoption *a = user;
    const allot_block *block = allot_blocks_get(a->blocks, index);
    bool hard = false;
    allot_status status = fit_block(worker, a, block, &hard, batch);
    return alt_batch_report(worker, batch, status, hard, block->outline.points[0]);
}

allot_status allot_network_adopt(allot_context *context, const allot_network *network,
                                 const allot_blocks *blocks, allot_blocks **out)
{
    *out = NULL;
    alt_worker worker = alt_worker_of(context);
    adoption a = {.blocks = blocks};
    allot_status status = alt_limits_make(&worker, network, &a.limits);
    if (status == ALLOT_OK) status = alt_frontage_make(&worker, network, &a.frontage);
    if (status == ALLOT_OK)
        status = alt_batch_run(context, (int32_t)allot_blocks_count(blocks), adopt_block, &a, out);
    else context->error = worker.error;
    alt_worker_free(&worker);
    return alt_finish(context, status);
}

typedef struct {
    const allot_blocks *blocks;
    double radius;
    alt_graph graph;
    alt_ints ends;   // The half-edges that lead to the dead ends which get a circle.
    alt_index index; // Of their circles.
} circles;

static alt_extent circle_extent(const circles *c, int32_t end)
{
    alt_vec centre = alt_plane_to(&c->graph.plane, end);
    return alt_extent_of(centre, centre, ALT_ARC_REACH * c->radius + 1);
}

// Where the streets enclose no land, this tells a dead end from a street that leaves the town.
static bool points_into(const circles *c, int32_t end, const allot_block *block)
{
    alt_vec centre = alt_plane_to(&c->graph.plane, end);
    alt_vec heading = alt_plane_heading(&c->graph.plane, end);
    // To either side, since a street along the town's edge points along a block's outline.
    alt_vec aside = alt_scale(alt_left(heading), CIRCLE_SLACK);
    for (int i = 1; i <= PROBES; i++) {
        alt_vec ahead = alt_step(centre, heading, (c->radius + 1) * i / PROBES);
        if (alt_polygon_contains(&block->outline, alt_add(ahead, aside)) &&
            alt_polygon_contains(&block->outline, alt_sub(ahead, aside)))
            return true;
    }
    return false;
}

static allot_status index_blocks(alt_arena *arena, const allot_blocks *blocks, alt_index *out)
{
    int32_t count = (int32_t)allot_blocks_count(blocks);
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = alt_polygon_extent(&allot_blocks_get(blocks, i)->outline);
    return alt_index_make(arena, arena, boxes, count, out);
}

static allot_status find_circles(alt_worker *worker, circles *c)
{
    alt_arena *scratch = &worker->scratch;
    alt_index blocks;
    ALT_TRY(index_blocks(scratch, c->blocks, &blocks));
    alt_ints near = {0};
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t node = 0; node < c->graph.plane.node_count; node++) {
        if (alt_graph_dead_end_radius(&c->graph, node) == 0) continue;
        int32_t end = alt_plane_first_out(&c->graph.plane, node) ^ 1;
        ALT_TRY(alt_index_find(&blocks, circle_extent(c, end), scratch, &near));
        bool in_town = alt_graph_turning_radius(&c->graph, node) > 0;
        for (int32_t i = 0; i < near.count && !in_town; i++)
            in_town = points_into(c, end, allot_blocks_get(c->blocks, near.items[i]));
        if (in_town)
            ALT_NEED(ALT_PUSH(&worker->arena, c->ends, end) &&
                     ALT_PUSH(scratch, boxes, circle_extent(c, end)));
    }
    return alt_index_make(&worker->arena, scratch, boxes.items, boxes.count, &c->index);
}

static bool comes_within(const allot_polygon *outline, alt_vec centre, double reach)
{
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++)
            if (alt_segment_distance_squared(outline->points[i],
                                             outline->points[alt_ring_next(outline, r, i)],
                                             centre) < reach * reach)
                return true;
    return alt_polygon_contains(outline, centre);
}

static allot_status cut_circles(const void *user, int32_t index, alt_worker *worker,
                                alt_batch *batch)
{
    const circles *c = user;
    alt_arena *arena = &worker->arena;
    const allot_block *block = allot_blocks_get(c->blocks, index);
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&c->index, alt_polygon_extent(&block->outline), arena, &near));
    alt_border whole = {0}, rings = {0};
    for (int32_t i = 0; i < near.count; i++) {
        int32_t end = c->ends.items[near.items[i]];
        if (comes_within(&block->outline, alt_plane_to(&c->graph.plane, end),
                         c->radius - CIRCLE_SLACK))
            ALT_TRY(alt_paving_add_turning_circle(arena, &c->graph, end, &rings));
    }
    if (rings.ends.count == 0) {
        ALT_NEED(ALT_PUSH(&batch->arena, batch->blocks, *block));
        return ALLOT_OK;
    }
    ALT_TRY(label_block(arena, &(alt_frontage){0}, block, &whole));
    bool hard = false;
    allot_status status = add_rest(worker, block, &whole, &rings, 1, &hard, batch);
    return alt_batch_report(worker, batch, status, hard, block->outline.points[0]);
}

allot_status allot_network_cut_turning_circles(allot_context *context, const allot_network *network,
                                               const allot_blocks *blocks,
                                               const allot_params *params, allot_blocks **out,
                                               int64_t *count)
{
    *out = NULL;
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_STREETS));
    alt_street_settings settings = alt_street_settings_of(params);
    alt_worker worker = alt_worker_of(context);
    circles c = {.blocks = blocks, .radius = settings.turning_radius};
    allot_status status = alt_graph_make(&worker, network, settings, &c.graph);
    if (status == ALLOT_OK) status = find_circles(&worker, &c);
    if (status == ALLOT_OK)
        status = alt_batch_run(context, (int32_t)allot_blocks_count(blocks), cut_circles, &c, out);
    else context->error = worker.error;
    if (count) *count = c.ends.count;
    alt_worker_free(&worker);
    return alt_finish(context, status);
}
