#include "blocks/blocks.h"

#include "base/random.h"
#include "geometry/index.h"
#include "geometry/rings.h"
#include "params/lots.h"

#include <string.h>

#define DEFAULT_STREET_WIDTH 10
// How many of the latest names are searched for a repeat.
enum { SHARED_RESOURCES = 32 };

typedef struct {
    allot_block block;
    allot_params *params; // The same as the block's, but ours to free.
} entry;

struct allot_blocks {
    alt_arena arena;
    alt_worker worker;
    ALT_LIST(entry *) entries;
    ALT_LIST(const char *) resources;
    int64_t highest_id;
    allot_ground *ground;
};

allot_status allot_blocks_new(allot_context *context, allot_blocks **out)
{
    *out = alt_allocate(&context->allocator, sizeof **out);
    if (!*out) return alt_finish(context, ALLOT_NO_MEMORY);
    **out = (allot_blocks){.arena = alt_arena_make(&context->allocator),
                           .worker = alt_worker_make(&context->allocator)};
    return ALLOT_OK;
}

void allot_blocks_free(allot_blocks *blocks)
{
    if (!blocks) return;
    for (int32_t i = 0; i < blocks->entries.count; i++)
        allot_params_free(blocks->entries.items[i]->params);
    allot_ground_free(blocks->ground);
    alt_worker_free(&blocks->worker);
    alt_arena_free(&blocks->arena);
    alt_release(&blocks->arena.allocator, blocks);
}

void allot_blocks_set_ground(allot_blocks *blocks, const allot_ground *ground)
{
    allot_ground *was = blocks->ground;
    blocks->ground = allot_ground_share(ground);
    allot_ground_free(was);
}

const allot_ground *alt_blocks_ground(const allot_blocks *blocks)
{
    return blocks->ground;
}

int64_t allot_blocks_count(const allot_blocks *blocks)
{
    return blocks->entries.count;
}

const allot_block *allot_blocks_get(const allot_blocks *blocks, int64_t index)
{
    return index >= 0 && index < blocks->entries.count ? &blocks->entries.items[index]->block
                                                       : NULL;
}

allot_edge alt_block_edge(const allot_block *block, int32_t edge)
{
    if (block->edges) return block->edges[edge];
    return (allot_edge){.width = DEFAULT_STREET_WIDTH, .flags = ALLOT_EDGE_ACCESS};
}

static allot_status check_params(allot_context *context, const allot_params *params)
{
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LOTS));
    return allot_params_check(context, params);
}

static allot_status check_buildings(alt_error *error, const allot_block *block)
{
    if (block->building_count < 0 || (block->building_count > 0 && !block->buildings))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the block's buildings are missing");
    for (int32_t i = 0; i < block->building_count; i++) {
        const allot_polygon *b = &block->buildings[i];
        bool sound = b->points && b->ring_ends && b->ring_count > 0 && b->ring_ends[0] >= 3;
        for (int32_t k = 0; sound && k < b->ring_ends[0]; k++) sound = alt_in_range(b->points[k]);
        if (!sound) return alt_fail(error, ALLOT_BAD_GEOMETRY, "building %d is no polygon", i);
    }
    return ALLOT_OK;
}

allot_status alt_block_read(allot_context *context, const allot_block *given, allot_block *out)
{
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_block, flags), out, sizeof *out))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the block's size is not set");
    bool has_rings = out->outline.ring_ends && out->outline.ring_count > 0;
    for (int32_t i = 0; out->edges && has_rings && i < alt_point_count(&out->outline); i++)
        if (!(out->edges[i].width >= 0 && out->edges[i].width <= ALT_FARTHEST))
            return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "edge %d has a street of width %g",
                            i, out->edges[i].width);
    ALT_TRY(check_buildings(&context->error, out));
    return check_params(context, out->params);
}

// Each ring starts where the caller's did, as far as it can.
static void keep_starts(const alt_contour *contour, alt_rings *rings)
{
    for (int32_t r = 0, start = 0; r < rings->count; start = rings->ends[r++]) {
        int32_t first = start;
        for (int32_t i = start; i < rings->ends[r]; i++)
            if (contour->sources[rings->order[i]] < contour->sources[rings->order[first]])
                first = i;
        alt_rings_start_at(rings, first);
    }
}

allot_status alt_block_from_contour(alt_arena *arena, const allot_block *block,
                                    const alt_contour *contour, allot_block *out)
{
    alt_rings rings;
    ALT_TRY(alt_contour_rings(arena, contour, &rings));
    keep_starts(contour, &rings);
    int32_t count = alt_point_count(&contour->walks);
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    allot_edge *edges = ALT_NEW(arena, allot_edge, count);
    ALT_NEED(points && edges);
    for (int32_t i = 0; i < count; i++) {
        points[i] = contour->world[rings.order[i]];
        edges[i] = alt_block_edge(block, contour->sources[rings.order[i]]);
    }
    *out = *block;
    out->outline = (allot_polygon){points, rings.ends, rings.count};
    out->edges = edges;
    return ALLOT_OK;
}

// Resources are few and repeat, so the latest ones are shared.
static const char *keep_resource(allot_blocks *blocks, const char *resource)
{
    for (int32_t i = blocks->resources.count - 1;
         i >= 0 && i >= blocks->resources.count - SHARED_RESOURCES; i--)
        if (strcmp(blocks->resources.items[i], resource) == 0) return blocks->resources.items[i];
    const char *copy = ALT_COPY(&blocks->arena, char, resource, strlen(resource) + 1);
    return copy && ALT_PUSH(&blocks->arena, blocks->resources, copy) ? copy : NULL;
}

allot_status alt_blocks_keep_ring(allot_blocks *blocks, allot_polygon *polygon)
{
    *polygon =
        (allot_polygon){ALT_COPY(&blocks->arena, alt_vec, polygon->points, polygon->ring_ends[0]),
                        ALT_COPY(&blocks->arena, int32_t, polygon->ring_ends, 1), 1};
    return polygon->points && polygon->ring_ends ? ALLOT_OK : ALLOT_NO_MEMORY;
}

allot_status alt_blocks_new_list(allot_blocks *blocks, int32_t count, alt_polygons *out)
{
    *out = (alt_polygons){count > 0 ? ALT_NEW(&blocks->arena, allot_polygon, count) : NULL, count};
    return out->items || count == 0 ? ALLOT_OK : ALLOT_NO_MEMORY;
}

void alt_blocks_set_buildings(allot_blocks *blocks, int64_t index, alt_polygons buildings)
{
    blocks->entries.items[index]->block.buildings = buildings.items;
    blocks->entries.items[index]->block.building_count = buildings.count;
}

static allot_status append(allot_context *context, allot_blocks *blocks, const allot_block *block)
{
    alt_arena *arena = &blocks->arena;
    const allot_polygon *outline = &block->outline;
    int32_t count = alt_point_count(outline);
    entry *e = ALT_NEW(arena, entry, 1);
    alt_vec *points = ALT_COPY(arena, alt_vec, outline->points, count);
    int32_t *ends = ALT_COPY(arena, int32_t, outline->ring_ends, outline->ring_count);
    allot_edge *edges = ALT_COPY(arena, allot_edge, block->edges, count);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    ALT_NEED(e && points && ends && edges && ALT_RESERVE(arena, blocks->entries, 1));
    for (int32_t i = 0; i < count; i++) {
        if (!edges[i].resource) continue;
        edges[i].resource = keep_resource(blocks, edges[i].resource);
        ALT_NEED(edges[i].resource);
    }
    if (block->id == 0 && blocks->highest_id == INT64_MAX)
        return alt_fail(&context->error, ALLOT_TOO_LARGE, "no block id is left");
    alt_polygons buildings;
    ALT_TRY(alt_blocks_new_list(blocks, block->building_count, &buildings));
    for (int32_t i = 0; i < buildings.count; i++) {
        buildings.items[i] = block->buildings[i];
        ALT_TRY(alt_blocks_keep_ring(blocks, &buildings.items[i]));
    }
    ALT_TRY(allot_params_copy(context, block->params, &e->params));
    e->block = *block;
    e->block.size = sizeof e->block;
    e->block.buildings = buildings.items;
    e->block.outline = (allot_polygon){points, ends, outline->ring_count};
    e->block.edges = edges;
    e->block.params = e->params;
    if (e->block.id == 0) e->block.id = blocks->highest_id + 1;
    if (e->block.id > blocks->highest_id) blocks->highest_id = e->block.id;
    blocks->entries.items[blocks->entries.count++] = e;
    return ALLOT_OK;
}

allot_status alt_blocks_append(allot_context *context, allot_blocks *blocks,
                               const allot_block *block)
{
    return alt_finish(context, append(context, blocks, block));
}

allot_status allot_blocks_add(allot_context *context, allot_blocks *blocks,
                              const allot_block *block)
{
    allot_block given, valid;
    ALT_TRY(alt_block_read(context, block, &given));
    alt_worker *worker = &blocks->worker;
    alt_arena_reset(&worker->arena);
    alt_contour contour;
    allot_status status = alt_contour_make(worker, &given.outline, &contour);
    if (status == ALLOT_OK)
        status = alt_block_from_contour(&worker->arena, &given, &contour, &valid);
    if (status == ALLOT_OK) return alt_blocks_append(context, blocks, &valid);
    context->error = worker->error;
    return alt_finish(context, status);
}

allot_status allot_blocks_set_params(allot_context *context, allot_blocks *blocks, int64_t index,
                                     const allot_params *params)
{
    if (!allot_blocks_get(blocks, index))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no such block");
    ALT_TRY(check_params(context, params));
    allot_params *copy;
    ALT_TRY(allot_params_copy(context, params, &copy));
    entry *e = blocks->entries.items[index];
    allot_params_free(e->params);
    e->block.params = e->params = copy;
    return ALLOT_OK;
}

// In quarters, which rounding errors seldom cross. What would overflow counts as 0.
static uint64_t coarsely(double measure)
{
    return measure < 1e18 ? (uint64_t)(4 * measure + ALT_OFF_ROUND) : 0;
}

static int64_t seed_of(const allot_block *block, int64_t run_seed, bool by_place)
{
    if (block->seed != 0) return block->seed;
    uint64_t seed =
        alt_seed_child((uint64_t)run_seed, coarsely(fabs(alt_polygon_area(&block->outline))));
    seed = alt_seed_child(seed, coarsely(alt_polygon_length(&block->outline)));
    if (by_place) {
        alt_vec low = alt_extent_around(block->outline.points, block->outline.ring_ends[0], 0).low;
        seed = alt_seed_child(seed, coarsely(fabs(low.x + ALT_FARTHEST)));
        seed = alt_seed_child(seed, coarsely(fabs(low.y + ALT_FARTHEST)));
    }
    return alt_seed_short(seed);
}

int64_t alt_block_seed(const allot_block *block, const alt_lot_settings *settings)
{
    return seed_of(block, settings->seed, settings->variety > 0);
}

int64_t allot_block_seed(const allot_block *block, const allot_params *params)
{
    double seed = 0, variety = 0;
    if (!allot_params_get_number(block->params, "seed", &seed))
        (void)allot_params_get_number(params, "seed", &seed);
    if (!allot_params_get_number(block->params, "variety", &variety))
        (void)allot_params_get_number(params, "variety", &variety);
    return seed_of(block, (int64_t)seed, variety > 0);
}
