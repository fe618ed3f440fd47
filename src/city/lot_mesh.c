#include "city/lot_mesh.h"

#include "city/refit.h"
#include "planar/arrangement.h"

#include <inttypes.h>

int32_t alt_face_tagged(const alt_mesh *mesh, int32_t tag)
{
    for (int32_t f = 0; f < mesh->faces.count; f++)
        if (alt_face_exists(mesh, f) && mesh->faces.items[f].tag == tag) return f;
    return ALT_NONE;
}

bool alt_face_is_sliver(const alt_mesh *mesh, int32_t face)
{
    double length = 0;
    ALT_EACH_EDGE (c, mesh, face) length += alt_length(alt_along(mesh, c.edge));
    return alt_face_area(mesh, face) < ALT_THINNEST * length / 2;
}

// Gives ALLOT_BAD_GEOMETRY unless each tile has one face, and each face a tile.
static allot_status list_faces(alt_lot_mesh *m, const alt_mesh *mesh, int32_t **out)
{
    int32_t *faces = *out = ALT_NEW(&m->worker.arena, int32_t, m->tile_count), found = 0;
    ALT_NEED(faces);
    for (int32_t t = 0; t < m->tile_count; t++) faces[t] = ALT_NONE;
    for (int32_t f = 0; f < mesh->faces.count; f++) {
        if (!alt_face_exists(mesh, f)) continue;
        int32_t tile = mesh->faces.items[f].tag;
        if (tile == ALT_NONE || faces[tile] != ALT_NONE) return ALLOT_BAD_GEOMETRY;
        faces[tile] = f;
        found++;
    }
    return found == m->tile_count ? ALLOT_OK : ALLOT_BAD_GEOMETRY;
}

static const allot_polygon *outline_of(const alt_lot_mesh *m)
{
    return &alt_block_as_divided(m->block)->block.outline;
}

// Parcels that were moved or read from a file may be a hair off their block, so they are fitted.
static allot_status make_mesh(alt_lot_mesh *m)
{
    alt_arena *arena = &m->worker.arena;
    alt_carried_list all = {0};
    for (int32_t i = 0; i < m->block->count; i++)
        ALT_NEED(ALT_PUSH(
            arena, all,
            (alt_carried){&m->block->parcels[i].shown, m->block->parcels[i].parcel.outline}));
    ALT_TRY(alt_list_alley_land(&m->worker, m->block, outline_of(m), &all));
    m->tiles = all.items;
    m->tile_count = all.count;
    alt_tile *tiles = ALT_ZEROED(arena, alt_tile, all.count);
    ALT_NEED(tiles);
    for (int32_t i = 0; i < all.count; i++) tiles[i].outline = all.items[i].outline;
    alt_refit refit = {*outline_of(m), tiles, .tile_count = all.count};
    ALT_TRY(alt_refit_tiles(&m->worker, &refit, &m->mesh));
    int32_t *faces;
    return list_faces(m, &m->mesh, &faces);
}

allot_status alt_lot_mesh_open(allot_city *city, int64_t parcel, alt_lot_mesh *m, int32_t *tile)
{
    *m = (alt_lot_mesh){city, alt_worker_of(city->context), .block = NULL};
    const alt_stored_parcel *stored;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_PARCELS, parcel, &stored));
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, stored->parcel.block_id, &m->block));
    *tile = (int32_t)(stored - m->block->parcels);
    allot_status status = make_mesh(m);
    if (status != ALLOT_FAILED && status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE)
        return status;
    (void)alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                   "the parcels of block %" PRId64
                   " cannot be edited, as they overlap or one is a sliver; recut the block",
                   stored->parcel.block_id);
    return ALLOT_BAD_GEOMETRY;
}

void alt_lot_mesh_close(alt_lot_mesh *m)
{
    alt_worker_free(&m->worker);
}

allot_status alt_redrawing_start(alt_lot_mesh *m, alt_redrawing *out)
{
    *out =
        (alt_redrawing){.fates = ALT_ZEROED(&m->worker.arena, uint8_t, m->mesh.halves.count / 2)};
    return out->fates ? ALLOT_OK : ALLOT_NO_MEMORY;
}

// False if the face on the left of `half` is another tile's already.
static bool claim(alt_mesh *mesh, int32_t half, int32_t tile)
{
    int32_t face = alt_face_of(mesh, half);
    if (face < 0 || tile == ALT_NONE) return true;
    int32_t *tag = &mesh->faces.items[face].tag;
    if (*tag == ALT_NONE) *tag = tile;
    return *tag == tile;
}

// A face with no edge that stayed has only lost land, so it lies within the face that it was.
static allot_status tag_by_place(alt_lot_mesh *m, alt_mesh *mesh, int32_t face)
{
    alt_outline outline;
    alt_vec inside;
    ALT_TRY(alt_face_outline(&m->worker.arena, mesh, face, &outline));
    ALT_TRY(alt_polygon_inside(&m->worker.scratch, &outline.walks, &inside));
    for (int32_t f = 0; f < m->mesh.faces.count; f++)
        if (alt_face_exists(&m->mesh, f) && alt_face_contains(&m->mesh, f, inside)) {
            mesh->faces.items[face].tag = m->mesh.faces.items[f].tag;
            return ALLOT_OK;
        }
    return ALLOT_BAD_GEOMETRY;
}

// `*unused` is the length of the drawn lines that parts no two faces.
static allot_status redraw(alt_lot_mesh *m, const alt_redrawing *r, alt_mesh *out, double *unused)
{
    const alt_mesh *old = &m->mesh;
    alt_segments lines = {0};
    lines.items = ALT_NEW(&m->worker.arena, alt_segment, old->halves.count / 2 + r->drawn.count);
    ALT_NEED(lines.items);
    for (int32_t e = 0; e < old->halves.count; e += 2)
        if (alt_face_of(old, e) != ALT_GONE && r->fates[e / 2] != ALT_EDGE_ERASED)
            lines.items[lines.count++] =
                (alt_segment){alt_start(old, e), alt_end(old, e), .source = e};
    int32_t staying = lines.count;
    *unused = 0;
    for (int32_t i = 0; i < r->drawn.count; i++) {
        lines.items[lines.count++] = r->drawn.items[i];
        *unused += alt_distance(r->drawn.items[i].from, r->drawn.items[i].to);
    }
    alt_arrangement all;
    allot_status status =
        alt_arrange_within(&m->worker, outline_of(m), lines.items, lines.count, ALT_NODING, &all);
    if (status != ALLOT_OK)
        return status == ALLOT_FAILED || status == ALLOT_TOO_LARGE ? ALLOT_BAD_GEOMETRY : status;
    *out = all.mesh;
    for (int32_t f = 0; f < out->faces.count; f++) out->faces.items[f].tag = ALT_NONE;
    for (int32_t i = 0; i < all.traces.count; i++) {
        alt_trace trace = all.traces.items[i];
        int32_t e = lines.items[trace.segment].source;
        if (trace.segment >= staying) *unused -= alt_length(alt_along(out, trace.half));
        else if (r->fates[e / 2] == ALT_EDGE_STAYS &&
                 !(claim(out, trace.half, alt_tile_of(old, e)) &&
                   claim(out, trace.half ^ 1, alt_tile_of(old, e ^ 1))))
            return ALLOT_BAD_GEOMETRY;
    }
    for (int32_t f = 0; f < out->faces.count; f++)
        if (alt_face_exists(out, f) && out->faces.items[f].tag == ALT_NONE)
            ALT_TRY(tag_by_place(m, out, f));
    return ALLOT_OK;
}

allot_status alt_lot_mesh_cut(alt_lot_mesh *m, const alt_redrawing *redrawing, alt_mesh *out)
{
    double unused;
    return redraw(m, redrawing, out, &unused);
}

allot_status alt_lot_mesh_move(alt_lot_mesh *m, const alt_redrawing *redrawing, alt_mesh *out)
{
    double unused;
    int32_t *before, *after;
    ALT_TRY(redraw(m, redrawing, out, &unused));
    if (unused > ALT_SNAP) return ALLOT_BAD_GEOMETRY;
    ALT_TRY(list_faces(m, &m->mesh, &before));
    ALT_TRY(list_faces(m, out, &after));
    for (int32_t t = 0; t < m->tile_count; t++)
        if (alt_face_is_sliver(out, after[t]) && !alt_face_is_sliver(&m->mesh, before[t]))
            return ALLOT_BAD_GEOMETRY;
    return ALLOT_OK;
}
