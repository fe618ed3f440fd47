#include "planar/overlay.h"
#include "streets/batch.h"
#include "streets/frontage.h"
#include "streets/generalize.h"
#include "streets/limits.h"

typedef struct {
    const allot_blocks *blocks;
    alt_limits limits;
    alt_frontage frontage;
} adoption;

static allot_status label_block(alt_arena *arena, const adoption *a, const allot_block *block,
                                alt_border *out)
{
    const allot_polygon *outline = &block->outline;
    for (int32_t r = 0, start = 0; r < outline->ring_count; start = outline->ring_ends[r++]) {
        for (int32_t i = start, end = outline->ring_ends[r]; i < end; i++) {
            alt_vec from = outline->points[i], to = outline->points[i + 1 < end ? i + 1 : start];
            if (a->frontage.segments.count == 0)
                ALT_TRY(alt_border_add(arena, out, from, block->edges[i]));
            else
                ALT_TRY(
                    alt_frontage_add(arena, &a->frontage, from, to, block->edges[i].resource, out));
        }
        ALT_TRY(alt_border_close(arena, out));
    }
    if (a->frontage.segments.count > 0) alt_frontage_bridge(out);
    return ALLOT_OK;
}

static bool is_all_of(const alt_land *land, const allot_block *block)
{
    if (land->count != 1) return false;
    allot_polygon left = alt_border_polygon(&land->items[0]);
    double lost = alt_polygon_area(&block->outline) - alt_polygon_area(&left);
    return lost <= ALT_NODING * alt_polygon_length(&left);
}

static allot_status fit_block(alt_worker *worker, const adoption *a, const allot_block *block,
                              bool *hard, alt_batch *out)
{
    alt_arena *arena = &worker->arena;
    alt_border whole = {0}, rings = {0};
    ALT_TRY(label_block(arena, a, block, &whole));
    alt_extent box = alt_extent_around(whole.points.items, whole.points.count, 0);
    ALT_TRY(alt_limits_add_exclusions(arena, &a->limits, box, &rings));
    if (!a->limits.bounded && rings.ends.count == 0)
        return alt_batch_add(worker, out, block, &whole);

    ALT_TRY(alt_limits_add_boundary(arena, &a->limits, box, &rings));
    ALT_TRY(alt_border_append(arena, &rings, &whole));
    alt_land land;
    ALT_TRY(alt_overlay(worker, &rings, a->limits.bounded ? 2 : 1, hard, &land));
    // A block that loses nothing keeps its very vertices, and where its rings start.
    if (is_all_of(&land, block)) return alt_batch_add(worker, out, block, &whole);
    ALT_TRY(alt_land_sort(arena, &land));
    for (int32_t i = 0; i < land.count; i++)
        if (!alt_is_speck(&land.items[i]))
            ALT_TRY(alt_batch_add(worker, out, block, &land.items[i]));
    return ALLOT_OK;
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
    alt_worker worker = alt_worker_make(&context->allocator);
    adoption a = {.blocks = blocks};
    allot_status status = alt_limits_make(&worker, network, &a.limits);
    if (status == ALLOT_OK) status = alt_frontage_make(&worker, network, &a.frontage);
    if (status == ALLOT_OK)
        status = alt_batch_run(context, (int32_t)allot_blocks_count(blocks), adopt_block, &a, out);
    else context->error = worker.error;
    alt_worker_free(&worker);
    return alt_finish(context, status);
}
