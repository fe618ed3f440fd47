// The skeleton and the strips of a block, as the row styles have them on the way to lots: Figures 3
// and 4f of Vanegas et al. 2012.
#include "allot.h"
#include "base/random.h"
#include "blocks/blocks.h"
#include "subdivide/rows.h"

struct allot_strips {
    alt_arena arena;
    ALT_LIST(allot_polygon) faces;
    ALT_LIST(allot_strip) strips;
};

static allot_status keep_outline(const alt_rows *r, int32_t face, alt_arena *arena,
                                 allot_polygon *out)
{
    alt_outline outline;
    ALT_TRY(alt_face_outline(r->arena, r->mesh, face, &outline));
    int32_t count = alt_point_count(&outline.walks), rings = outline.walks.ring_count;
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    *out = (allot_polygon){points, ALT_COPY(arena, int32_t, outline.walks.ring_ends, rings), rings};
    ALT_NEED(points && out->ring_ends);
    for (int32_t i = 0; i < count; i++)
        points[i] = alt_from_frame(r->s->contour->frame, outline.walks.points[i]);
    return ALLOT_OK;
}

static allot_status keep_faces(const alt_rows *r, allot_strips *all)
{
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        allot_polygon face;
        ALT_TRY(keep_outline(r, f, &all->arena, &face));
        ALT_NEED(ALT_PUSH(&all->arena, all->faces, face));
    }
    return ALLOT_OK;
}

static allot_status keep_strips(alt_rows *r, allot_strips *all)
{
    alt_ints cells = {0};
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        if (!alt_face_exists(r->mesh, f)) continue;
        ALT_TRY(alt_flood(r, f, INFINITY, &cells, NULL));
        ALT_TRY(alt_mesh_merge(r->mesh, &r->s->worker->scratch, cells.items, cells.count));
        const alt_cell *cell = &r->cells.items[f];
        allot_strip strip = {.number = alt_is_behind(r, cell) ? -1 : cell->owner};
        ALT_TRY(keep_outline(r, f, &all->arena, &strip.outline));
        ALT_NEED(ALT_PUSH(&all->arena, all->strips, strip));
    }
    return ALLOT_OK;
}

static allot_status fill(alt_worker *worker, const allot_block *block, const allot_params *params,
                         allot_strips *all)
{
    alt_contour contour;
    ALT_TRY(alt_contour_make(worker, &block->outline, &contour));
    alt_lot_settings o;
    alt_lot_settings_of(block->params, params, &o);
    if (o.style == ALT_STYLE_RECURSIVE || o.style == ALT_STYLE_NONE || o.lots > 0) return ALLOT_OK;
    int32_t count = alt_point_count(&contour.walks);
    allot_edge *sides = ALT_NEW(&worker->arena, allot_edge, count);
    ALT_NEED(sides);
    for (int32_t i = 0; i < count; i++) sides[i] = alt_block_edge(block, contour.sources[i]);
    alt_splitter s = {.worker = worker,
                      .contour = &contour,
                      .sides = sides,
                      .settings = &o,
                      .seed = alt_seed_child((uint64_t)alt_block_seed(block, &o), 0)};
    alt_rows r;
    alt_style style = o.style;
    ALT_TRY(alt_begin_rows(&s, &style, &r));
    ALT_TRY(keep_faces(&r, all));
    ALT_TRY(alt_wall_rows(&r));
    return keep_strips(&r, all);
}

allot_status allot_block_strips(allot_context *context, const allot_block *block,
                                const allot_params *params, allot_strips **out)
{
    *out = NULL;
    allot_block own;
    ALT_TRY(alt_block_read(context, block, &own));
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LOTS));
    ALT_TRY(allot_params_check(context, params));
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_strips *all = ALT_ZEROED(&arena, allot_strips, 1);
    if (!all) return alt_finish(context, ALLOT_NO_MEMORY);
    all->arena = arena;
    alt_worker worker = alt_worker_make(&context->allocator);
    allot_status status = fill(&worker, &own, params, all);
    if (status == ALLOT_OK) *out = all;
    else {
        context->error = worker.error;
        allot_strips_free(all);
    }
    alt_worker_free(&worker);
    if (status == ALLOT_FAILED)
        return alt_fail(&context->error, status, "the block could not be laid out in strips");
    return alt_finish(context, status);
}

void allot_strips_free(allot_strips *strips)
{
    if (!strips) return;
    alt_arena arena = strips->arena;
    alt_arena_free(&arena);
}

const allot_strip *allot_strips_get(const allot_strips *strips, int64_t index)
{
    return index >= 0 && index < strips->strips.count ? &strips->strips.items[index] : NULL;
}

const allot_polygon *allot_strips_face(const allot_strips *strips, int64_t index)
{
    return index >= 0 && index < strips->faces.count ? &strips->faces.items[index] : NULL;
}
