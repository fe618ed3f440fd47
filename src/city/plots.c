// Parcels grown back into plots, for a layout that goes on after its streets were edited.
#include "city/kept.h"

#include "city/refit.h"
#include "geometry/rings.h"

// A piece of a plot that is less than this share of its parcel comes from rounding, not a street.
#define SCRAP_SHARE 0.02

typedef struct {
    allot_city *city;
    alt_worker *worker;
    alt_border land;
    ALT_LIST(alt_tile) tiles;
    alt_ids parcels; // One for each tile.
} growth;

static allot_status add_rings(growth *g, const allot_polygon *rings, bool reversed)
{
    alt_arena *arena = &g->worker->arena;
    for (int32_t r = 0; r < rings->ring_count; r++) {
        int32_t start = alt_ring_start(rings, r), size = alt_ring_size(rings, r);
        for (int32_t i = 0; i < size; i++)
            ALT_NEED(ALT_PUSH(arena, g->land.points,
                              rings->points[start + (reversed ? size - 1 - i : i)]));
        ALT_NEED(ALT_PUSH(arena, g->land.ends, g->land.points.count));
    }
    return ALLOT_OK;
}

// The face, less what is excluded or drawn on it.
static allot_status list_land(growth *g, const alt_region *face)
{
    ALT_TRY(add_rings(g, &face->shown.outline, false));
    alt_records exclusions, blocks;
    const alt_store *tables = g->city->tables;
    ALT_TRY(alt_store_list(&tables[ALLOT_LAYER_EXCLUSIONS], &face->record.box, &g->worker->arena,
                           &exclusions));
    ALT_TRY(
        alt_store_list(&tables[ALLOT_LAYER_BLOCKS], &face->record.box, &g->worker->arena, &blocks));
    for (int32_t i = 0; i < exclusions.count; i++)
        ALT_TRY(add_rings(g, &((const alt_region *)exclusions.items[i])->shown.outline, true));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (alt_block_is_drawn(block)) ALT_TRY(add_rings(g, &block->block.outline, true));
    }
    return ALLOT_OK;
}

// Dead ends lie within a face, and the plots on their two sides meet on their centre lines.
static allot_status list_dead_ends(growth *g, const alt_region *face, alt_segments *out)
{
    alt_records streets;
    ALT_TRY(alt_store_list(&g->city->tables[ALLOT_LAYER_STREETS], &face->record.box,
                           &g->worker->arena, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *street = streets.items[i];
        const alt_vec *p = street->line.points;
        alt_vec middle = alt_line_point(p, street->line.point_count, 0.5);
        if (street->shown.state & ALLOT_CITY_PASSIVE ||
            !alt_polygon_contains(&face->shown.outline, middle) ||
            alt_nearest_on_outline(&face->shown.outline, middle).distance < ALT_SNAP)
            continue;
        for (int32_t k = 1; k < street->line.point_count; k++)
            ALT_NEED(ALT_PUSH(&g->worker->arena, *out, (alt_segment){p[k - 1], .to = p[k]}));
    }
    return ALLOT_OK;
}

static allot_status add_plot(growth *g, const alt_mesh *mesh, int32_t face, alt_plot_shapes *out)
{
    alt_arena *arena = &g->city->worker.arena;
    alt_outline outline;
    alt_rings rings;
    ALT_TRY(alt_face_outline(&g->worker->arena, mesh, face, &outline));
    ALT_TRY(alt_rings_from_walks(arena, &outline.walks, &rings));
    int32_t count = alt_point_count(&outline.walks);
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    ALT_NEED(points);
    for (int32_t i = 0; i < count; i++) points[i] = outline.walks.points[rings.order[i]];
    alt_plot_shape plot = {g->parcels.items[mesh->faces.items[face].tag],
                           {points, rings.ends, rings.count}};
    ALT_NEED(ALT_PUSH(arena, *out, plot));
    return ALLOT_OK;
}

static allot_status grow_face(growth *g, const alt_region *face, const alt_records *blocks,
                              alt_plot_shapes *out)
{
    alt_arena *arena = &g->worker->arena;
    for (int32_t b = 0; b < blocks->count; b++) {
        const alt_block *block = blocks->items[b];
        for (int32_t i = 0; i < block->count; i++) {
            const allot_parcel *parcel = &block->parcels[i].parcel;
            ALT_NEED(ALT_PUSH(arena, g->tiles,
                              (alt_tile){parcel->outline, SCRAP_SHARE * parcel->area, false}) &&
                     ALT_PUSH(arena, g->parcels, parcel->id));
        }
    }
    if (g->tiles.count == 0) return ALLOT_OK;
    ALT_TRY(list_land(g, face));
    alt_mesh mesh;
    alt_refit refit = {alt_border_polygon(&g->land), g->tiles.items, .tile_count = g->tiles.count};
    ALT_TRY(list_dead_ends(g, face, &refit.dividers));
    ALT_TRY(alt_refit_tiles(g->worker, &refit, &mesh));
    for (int32_t f = 0; f < mesh.faces.count; f++)
        if (alt_face_exists(&mesh, f) && mesh.faces.items[f].tag != ALT_NONE)
            ALT_TRY(add_plot(g, &mesh, f, out));
    return ALLOT_OK;
}

static allot_status grow_all(allot_city *city, alt_worker *worker, const alt_records *blocks,
                             alt_plot_shapes *out)
{
    alt_arena *arena = &city->worker.arena;
    alt_id_map faces = {0};
    alt_records *members = ALT_ZEROED(arena, alt_records, blocks->count); // For each of the faces.
    ALT_NEED(members);
    for (int32_t b = 0; b < blocks->count; b++) {
        const alt_block *block = blocks->items[b];
        alt_records near;
        ALT_TRY(alt_city_list(city, ALT_FACES, &(alt_extent){block->inside, block->inside}, &near));
        for (int32_t i = 0; i < near.count && !alt_block_is_drawn(block); i++) {
            const alt_region *face = near.items[i];
            if (!alt_polygon_contains(&face->shown.outline, block->inside)) continue;
            ALT_NEED(alt_id_map_add(arena, &faces, alt_id_of(face), face));
            alt_records *list = &members[alt_id_map_find(&faces, alt_id_of(face))];
            ALT_NEED(ALT_PUSH(arena, *list, blocks->items[b]));
            break;
        }
    }
    for (int32_t f = 0; f < faces.keys.count; f++) {
        alt_arena_reset(&worker->arena);
        ALT_TRY(
            grow_face(&(growth){city, .worker = worker}, faces.values.items[f], &members[f], out));
    }
    return ALLOT_OK;
}

allot_status alt_city_plots(allot_city *city, const alt_records *blocks, alt_plot_shapes *out)
{
    *out = (alt_plot_shapes){0};
    alt_worker worker = alt_worker_make(&city->allocator);
    allot_status status = grow_all(city, &worker, blocks, out);
    alt_worker_free(&worker);
    if (status != ALLOT_FAILED) return status;
    return alt_fail(&city->context->error, status,
                    "the layout's parcels could not be grown back into plots");
}
