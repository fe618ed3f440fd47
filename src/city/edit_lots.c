// The edits that split and merge parcels, and change their use.
#include "city/lot_mesh.h"

#include "base/sets.h"
#include "base/sort.h"
#include "city/guard.h"

#include <inttypes.h>

// The end of a line that is this many metres from an outline was meant to be on it. It covers
// coordinates that were rounded to centimetres, or came from another coordinate system.
#define MEANT_TO_TOUCH 0.02

enum { MOST_LINE_POINTS = 2000 };

// ---- Splitting

typedef struct {
    allot_city *city;
    alt_vec *line;
    int32_t point_count;
    alt_id_map parcels; // Those that may be cut, each with its alt_stored_parcel.
    alt_ids pieces;
} splitting;

static const allot_parcel *target_at(const splitting *s, int32_t index)
{
    return &((const alt_stored_parcel *)s->parcels.values.items[index])->parcel;
}

// An end goes to a corner that is about as near as the outline is, so that it leaves no speck.
static alt_vec settle_end(const splitting *s, alt_vec end)
{
    alt_nearest best = {.at = end, .distance = MEANT_TO_TOUCH};
    const allot_polygon *touched = NULL;
    for (int32_t i = 0; i < s->parcels.keys.count; i++) {
        alt_nearest near = alt_nearest_on_outline(&target_at(s, i)->outline, end);
        if (near.distance >= best.distance) continue;
        best = near;
        touched = &target_at(s, i)->outline;
    }
    for (int32_t i = 0; touched && i < alt_point_count(touched); i++)
        if (alt_distance(touched->points[i], best.at) <= best.distance + ALT_SNAP)
            return touched->points[i];
    return best.at;
}

// Joins again the faces of a parcel that was not to be cut, and takes back cuts that leave slivers.
static allot_status heal(const splitting *s, alt_lot_mesh *m, alt_mesh *mesh)
{
    for (bool again = true; again;) {
        again = false;
        for (int32_t e = 0; e < mesh->halves.count; e += 2) {
            int32_t faces[] = {alt_face_of(mesh, e), alt_face_of(mesh, e ^ 1)};
            int32_t tile = alt_tile_of(mesh, e);
            if (tile == ALT_NONE || tile != alt_tile_of(mesh, e ^ 1)) continue;
            const allot_city_parcel *was = m->tiles[tile].was;
            if (was && alt_id_map_has(&s->parcels, was->parcel->id) && faces[0] != faces[1] &&
                !alt_face_is_sliver(mesh, faces[0]) && !alt_face_is_sliver(mesh, faces[1]))
                continue;
            ALT_TRY(alt_mesh_merge(mesh, &m->worker.scratch, faces, faces[0] == faces[1] ? 1 : 2));
            ALT_TRY(alt_worker_step(&m->worker, mesh->faces.count));
            again = true;
        }
    }
    return ALLOT_OK;
}

static allot_status split_block(splitting *s, alt_lot_mesh *m)
{
    alt_redrawing cut;
    alt_mesh mesh;
    ALT_TRY(alt_redrawing_start(m, &cut));
    for (int32_t i = 1; i < s->point_count; i++)
        if (!alt_same(s->line[i - 1], s->line[i]))
            ALT_NEED(ALT_PUSH(&m->worker.arena, cut.drawn,
                              (alt_segment){s->line[i - 1], .to = s->line[i]}));
    allot_status status = alt_lot_mesh_cut(m, &cut, &mesh);
    if (status == ALLOT_BAD_GEOMETRY)
        return alt_fail(&s->city->context->error, status,
                        "the line is too tangled, or runs too close beside another");
    ALT_TRY(status);
    ALT_TRY(heal(s, m, &mesh));
    int32_t *counts = ALT_ZEROED(&m->worker.arena, int32_t, m->tile_count), cuts = 0;
    ALT_NEED(counts);
    for (int32_t f = 0; f < mesh.faces.count; f++) {
        int32_t tile = mesh.faces.items[f].tag;
        if (!alt_face_exists(&mesh, f) || ++counts[tile] != 2 || !m->tiles[tile].was) continue;
        cuts++;
        if (m->tiles[tile].was->parcel->kind == ALLOT_KIND_WHOLE)
            ALT_TRY(alt_lot_mesh_set_kind(m, tile, ALLOT_KIND_LOT, ALLOT_USE_NONE));
    }
    return cuts > 0 ? alt_lot_mesh_store(m, &mesh, &s->pieces) : ALLOT_OK;
}

static bool line_reaches(const splitting *s, const allot_polygon *outline)
{
    alt_extent box = alt_extent_grown(alt_polygon_extent(outline), MEANT_TO_TOUCH);
    for (int32_t k = 1; k < s->point_count; k++) {
        alt_vec a = s->line[k - 1], b = s->line[k];
        if (!alt_extent_meet(box, alt_extent_of(a, b, 0))) continue;
        if (alt_polygon_contains(outline, a)) return true;
        for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
            for (; i < outline->ring_ends[r]; i++)
                if (alt_segments_apart(a, b, outline->points[i],
                                       outline->points[alt_ring_next(outline, r, i)]) <=
                    MEANT_TO_TOUCH)
                    return true;
    }
    return false;
}

static allot_status add_target(splitting *s, const alt_stored_parcel *stored)
{
    ALT_NEED(!line_reaches(s, &stored->parcel.outline) ||
             alt_id_map_add(&s->city->worker.arena, &s->parcels, stored->link.id, stored));
    return ALLOT_OK;
}

static allot_status list_targets(splitting *s, const int64_t *parcels, int64_t count)
{
    for (int64_t i = 0; parcels && i < count; i++) {
        const alt_stored_parcel *stored;
        ALT_TRY(alt_city_need(s->city, ALLOT_LAYER_PARCELS, parcels[i], &stored));
        ALT_TRY(add_target(s, stored));
    }
    alt_extent box = alt_extent_around(s->line, s->point_count, MEANT_TO_TOUCH);
    alt_records blocks = {0};
    if (!parcels) ALT_TRY(alt_city_list(s->city, ALLOT_LAYER_BLOCKS, &box, &blocks));
    for (int32_t b = 0; b < blocks.count; b++) {
        const alt_block *block = blocks.items[b];
        if (!line_reaches(s, &alt_block_as_divided(block)->block.outline)) continue;
        for (int32_t i = 0; i < block->count; i++) ALT_TRY(add_target(s, &block->parcels[i]));
    }
    return ALLOT_OK;
}

static allot_status check_line(const splitting *s, const allot_point *line)
{
    alt_error *error = &s->city->context->error;
    if (!line || s->point_count < 2)
        return alt_fail(error, ALLOT_BAD_GEOMETRY, "a line needs two points or more");
    if (s->point_count > MOST_LINE_POINTS)
        return alt_fail(error, ALLOT_TOO_LARGE, "a line that splits may have at most %d points",
                        MOST_LINE_POINTS);
    for (int32_t i = 0; i < s->point_count; i++)
        if (!alt_in_range(line[i]))
            return alt_fail(error, ALLOT_BAD_GEOMETRY, "a point of the line is out of range");
    return ALLOT_OK;
}

static allot_status split(splitting *s, const int64_t *parcels, int64_t count,
                          const allot_point *line)
{
    allot_city *city = s->city;
    ALT_TRY(check_line(s, line));
    ALT_NEED(s->line = ALT_COPY(&city->worker.arena, alt_vec, line, s->point_count));
    ALT_TRY(list_targets(s, parcels, count));
    s->line[0] = settle_end(s, s->line[0]);
    s->line[s->point_count - 1] = settle_end(s, s->line[s->point_count - 1]);
    alt_id_map blocks = {0};
    for (int32_t i = 0; i < s->parcels.keys.count; i++) {
        const allot_parcel *parcel = target_at(s, i);
        if (alt_id_map_has(&blocks, parcel->block_id)) continue;
        ALT_NEED(alt_id_map_add(&city->worker.arena, &blocks, parcel->block_id, NULL));
        alt_lot_mesh m;
        int32_t tile;
        allot_status status = alt_lot_mesh_open(city, parcel->id, &m, &tile);
        if (status == ALLOT_OK) status = split_block(s, &m);
        alt_lot_mesh_close(&m);
        ALT_TRY(status);
    }
    if (s->pieces.count > 0) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                    "the line does not go right across %s",
                    !parcels     ? "any parcel"
                    : count == 1 ? ALT_PARCEL_TITLE(city, parcels[0])
                                 : "any of these parcels");
}

allot_status allot_city_split_parcels(allot_context *context, allot_city *city,
                                      const int64_t *parcels, int64_t count,
                                      const allot_point *line, int32_t point_count,
                                      const int64_t **pieces, int64_t *piece_count)
{
    // The ids may be the pieces of the last step, which go as this one begins.
    alt_arena own = alt_arena_make(&city->allocator);
    const int64_t *ids = parcels ? ALT_COPY(&own, int64_t, parcels, ALT_MAX(count, 0)) : NULL;
    int32_t begun = alt_edit_begin(context, city);
    splitting s = {city, .point_count = point_count};
    allot_status status = parcels && !ids ? ALLOT_NO_MEMORY : split(&s, ids, count, line);
    status = alt_edit_end(city, begun, status);
    alt_arena_free(&own);
    if (pieces) *pieces = status == ALLOT_OK ? s.pieces.items : NULL;
    if (piece_count) *piece_count = status == ALLOT_OK ? s.pieces.count : 0;
    return status;
}

allot_status allot_city_split_parcel(allot_context *context, allot_city *city, int64_t parcel,
                                     const allot_point *line, int32_t point_count,
                                     const int64_t **pieces, int64_t *piece_count)
{
    return allot_city_split_parcels(context, city, &parcel, 1, line, point_count, pieces,
                                    piece_count);
}

// ---- Merging

typedef struct {
    alt_lot_mesh m;
    bool *chosen;   // For each tile.
    alt_ints tiles; // The chosen. The first gives the whole its id, and the rest follow by size.
} merging;

static const allot_parcel *tile_parcel(const merging *g, int32_t tile)
{
    return &g->m.block->parcels[tile].parcel;
}

static allot_status choose_tiles(merging *g, const int64_t *parcels, int64_t count)
{
    allot_city *city = g->m.city;
    alt_arena *arena = &g->m.worker.arena;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, g->m.tile_count);
    ALT_NEED(order && (g->chosen = ALT_ZEROED(arena, bool, g->m.tile_count)));
    int32_t found = 0, keeper = 0;
    for (int64_t i = 0; i < count; i++) {
        const alt_stored_parcel *stored;
        ALT_TRY(alt_city_need(city, ALLOT_LAYER_PARCELS, parcels[i], &stored));
        if (stored->parcel.block_id != g->m.block->block.id)
            return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                            "%s and %s are in different blocks, so they cannot be merged",
                            ALT_PARCEL_TITLE(city, parcels[0]), ALT_PARCEL_TITLE(city, parcels[i]));
        int32_t tile = (int32_t)(stored - g->m.block->parcels);
        if (!g->chosen[tile])
            order[found++] = (alt_keyed){-alt_area_rank(stored->parcel.area), tile};
        g->chosen[tile] = true;
    }
    if (found < 2)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "a merge needs two parcels or more");
    alt_sort(order, found);
    for (int32_t i = found - 1; i >= 0; i--) {
        const allot_parcel *parcel = tile_parcel(g, order[i].index);
        if (parcel->kind == ALLOT_KIND_LOT || parcel->use == ALLOT_USE_PARK) keeper = i;
    }
    ALT_NEED(ALT_PUSH(arena, g->tiles, order[keeper].index));
    for (int32_t i = 0; i < found; i++)
        if (i != keeper) ALT_NEED(ALT_PUSH(arena, g->tiles, order[i].index));
    return ALLOT_OK;
}

static allot_status check_joined(merging *g)
{
    const alt_mesh *mesh = &g->m.mesh;
    int32_t *sets = ALT_NEW(&g->m.worker.arena, int32_t, g->m.tile_count),
            first = g->tiles.items[0];
    ALT_NEED(sets);
    for (int32_t t = 0; t < g->m.tile_count; t++) sets[t] = t;
    for (int32_t e = 0; e < mesh->halves.count; e += 2) {
        int32_t left = alt_tile_of(mesh, e), right = alt_tile_of(mesh, e ^ 1);
        if (left != ALT_NONE && right != ALT_NONE && g->chosen[left] && g->chosen[right] &&
            alt_length(alt_along(mesh, e)) >= ALT_SNAP)
            alt_sets_join(sets, left, right);
    }
    for (int32_t i = 1; i < g->tiles.count; i++)
        if (alt_set_of(sets, g->tiles.items[i]) != alt_set_of(sets, first))
            return alt_fail(&g->m.city->context->error, ALLOT_BAD_GEOMETRY,
                            "%s and %s share no side, so they cannot be merged",
                            ALT_PARCEL_TITLE(g->m.city, tile_parcel(g, first)->id),
                            ALT_PARCEL_TITLE(g->m.city, tile_parcel(g, g->tiles.items[i])->id));
    return ALLOT_OK;
}

static bool outer_ring_holds(const allot_parcel *parcel, alt_vec p)
{
    return alt_ring_contains(parcel->outline.points, parcel->outline.ring_ends[0], p);
}

// One that lay in a hole of one of the parts already is no reason to refuse.
static allot_status check_encloses_none(merging *g, const allot_parcel *whole)
{
    for (int32_t t = 0; whole->outline.ring_count > 1 && t < g->m.block->count; t++) {
        alt_vec inside;
        if (g->chosen[t]) continue;
        ALT_TRY(alt_polygon_inside(&g->m.worker.scratch, &tile_parcel(g, t)->outline, &inside));
        bool newly = outer_ring_holds(whole, inside);
        for (int32_t i = 0; newly && i < g->tiles.count; i++)
            newly = !outer_ring_holds(tile_parcel(g, g->tiles.items[i]), inside);
        if (newly)
            return alt_fail(&g->m.city->context->error, ALLOT_BAD_GEOMETRY,
                            "the merged parcel would enclose %s; merge that too, or leave it a way "
                            "out",
                            ALT_PARCEL_TITLE(g->m.city, tile_parcel(g, t)->id));
    }
    return ALLOT_OK;
}

// `gone` is in the block no more. Its fields go to the whole, or else into retirement with it.
static allot_status settle_fields(allot_city *city, const alt_stored_parcel *gone,
                                  const char *title, const allot_parcel *whole)
{
    if (gone->parcel.use != whole->use &&
        (gone->parcel.use == ALLOT_USE_PARK || whole->use == ALLOT_USE_PARK) &&
        (gone->parcel.use == ALLOT_USE_PARK || gone->parcel.kind == ALLOT_KIND_LOT))
        alt_notice(city->context, "%s was a %s, and is now part of a %s", title,
                   whole->use ? "lot" : "park", whole->use ? "park" : "lot");
    const char *differing;
    ALT_TRY(alt_values_absorb(city, whole->id, gone->link.id, &differing));
    if (!differing) return alt_city_remove(city, ALT_PARCEL_VALUES, gone->link.id);
    alt_notice(city->context,
               "the merged parcel has the fields of %s; %s has another %.80s, so it is retired "
               "with its own",
               ALT_PARCEL_TITLE(city, whole->id), title, differing);
    return alt_city_put(city, ALLOT_LAYER_RETIRED, alt_retired_make(&city->allocator, gone->shown));
}

static allot_status merge(merging *g, const int64_t *parcels, int64_t count, int64_t *whole)
{
    allot_city *city = g->m.city;
    alt_mesh *mesh = &g->m.mesh;
    ALT_TRY(choose_tiles(g, parcels, count));
    ALT_TRY(check_joined(g));
    int32_t *faces = ALT_NEW(&g->m.worker.arena, int32_t, g->tiles.count);
    char *titles = ALT_NEW(&g->m.worker.arena, char, (size_t)g->tiles.count *ALT_TITLE_ROOM);
    ALT_NEED(faces && titles);
    for (int32_t i = 0; i < g->tiles.count; i++) {
        faces[i] = alt_face_tagged(mesh, g->tiles.items[i]);
        (void)alt_title_of(city, ALLOT_LAYER_PARCELS, tile_parcel(g, g->tiles.items[i])->id,
                           titles + (size_t)i * ALT_TITLE_ROOM);
    }
    ALT_TRY(alt_mesh_merge(mesh, &g->m.worker.scratch, faces, g->tiles.count));
    ALT_TRY(alt_lot_mesh_store(&g->m, mesh, NULL));
    *whole = tile_parcel(g, g->tiles.items[0])->id;
    const allot_parcel *made = allot_city_get_parcel(city, *whole)->parcel;
    ALT_TRY(check_encloses_none(g, made));
    for (int32_t i = 1; i < g->tiles.count; i++)
        ALT_TRY(settle_fields(city, &g->m.block->parcels[g->tiles.items[i]],
                              titles + (size_t)i * ALT_TITLE_ROOM, made));
    return ALLOT_OK;
}

allot_status allot_city_merge_parcels(allot_context *context, allot_city *city,
                                      const int64_t *parcels, int64_t count, int64_t *whole)
{
    if (whole) *whole = 0;
    if (!parcels || count < 2)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a merge needs two parcels or more");
    // The ids may be the pieces of the last step, which go as this one begins.
    alt_arena own = alt_arena_make(&city->allocator);
    const int64_t *ids = ALT_COPY(&own, int64_t, parcels, count);
    int32_t begun = alt_edit_begin(context, city), tile;
    merging g = {0};
    int64_t made = 0;
    allot_status status = ids ? alt_lot_mesh_open(city, ids[0], &g.m, &tile) : ALLOT_NO_MEMORY;
    if (status == ALLOT_OK) status = merge(&g, ids, count, &made);
    alt_lot_mesh_close(&g.m);
    alt_arena_free(&own);
    status = alt_edit_end(city, begun, status);
    if (whole && status == ALLOT_OK) *whole = made;
    return status;
}

// ---- Uses

static allot_status set_use(alt_lot_mesh *m, int32_t tile, allot_use use)
{
    const allot_parcel *parcel = m->tiles[tile].was->parcel;
    allot_kind kind = use == ALLOT_USE_NONE ? ALLOT_KIND_LOT : ALLOT_KIND_OPEN;
    if (use != ALLOT_USE_NONE && !allot_use_name(use))
        return alt_fail(&m->city->context->error, ALLOT_BAD_ARGUMENT, "there is no such use");
    if (parcel->kind == kind && parcel->use == use) return ALLOT_OK;
    ALT_TRY(alt_lot_mesh_set_kind(m, tile, kind, use));
    return alt_lot_mesh_store(m, &m->mesh, NULL);
}

allot_status allot_city_set_parcel_use(allot_context *context, allot_city *city, int64_t parcel,
                                       allot_use use)
{
    int32_t begun = alt_edit_begin(context, city), tile;
    alt_lot_mesh m;
    allot_status status = alt_lot_mesh_open(city, parcel, &m, &tile);
    if (status == ALLOT_OK) status = set_use(&m, tile, use);
    alt_lot_mesh_close(&m);
    return alt_edit_end(city, begun, status);
}
