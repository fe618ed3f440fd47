// The rings are noded into a planar graph, each face gets its winding number, and the result is the
// outline of the faces that have enough.
#include "planar/overlay.h"

#include "geometry/contacts.h"
#include "planar/faces.h"

// A cluster of crossings of about the tolerance's size may never come to rest, but shrinks to a
// point in this.
#define COARSE_NODING (16 * ALT_NODING)

typedef struct {
    const alt_border *rings;
    alt_plane plane;
    alt_plane_faces faces;
    int32_t *sources; // For each half-edge, the best edge of the rings that runs with it, or -1.
    int32_t *windings;
    int32_t least;
} overlay;

static allot_status wind_faces(alt_worker *worker, double tolerance, overlay *a)
{
    alt_arena *arena = &worker->arena, *scratch = &worker->scratch;
    alt_segments segments = {0};
    allot_polygon polygon = alt_border_polygon(a->rings);
    ALT_NEED(ALT_RESERVE(arena, segments, 2 * (int64_t)a->rings->points.count));
    ALT_TRY(alt_segments_add_rings(arena, &polygon, 0, &segments));
    ALT_TRY(alt_segments_node(worker, &segments, tolerance));
    ALT_TRY(alt_plane_make(arena, scratch, &segments, &a->plane));
    ALT_TRY(alt_faces_find(arena, scratch, &a->plane, &a->faces));

    int32_t count = 2 * a->plane.edge_count, *rises = ALT_ZEROED(arena, int32_t, count);
    a->sources = ALT_NEW(arena, int32_t, count);
    ALT_NEED(rises && a->sources);
    for (int32_t h = 0; h < count; h++) a->sources[h] = -1;
    const allot_edge *edges = a->rings->edges.items;
    for (int32_t s = 0; s < segments.count; s++) {
        int32_t h = a->plane.halves[s], source = segments.items[s].source;
        rises[h]++;
        rises[h ^ 1]--;
        if (a->sources[h] < 0 || alt_edge_outranks(edges[source], edges[a->sources[h]]))
            a->sources[h] = source;
    }
    return alt_faces_wind(arena, &a->plane, &a->faces, rises, &a->windings);
}

static bool has_land_on_left(const overlay *a, int32_t half)
{
    return a->windings[alt_face_left_of(&a->faces, half)] >= a->least;
}

// Uses up the sources of the half-edges that it follows.
static allot_status trace_ring(alt_arena *arena, overlay *a, int32_t h, alt_border *piece)
{
    while (a->sources[h] >= 0) {
        ALT_TRY(alt_border_add(arena, piece, alt_plane_from(&a->plane, h),
                               a->rings->edges.items[a->sources[h]]));
        a->sources[h] = -1;
        h = a->plane.nexts[h];
        while (has_land_on_left(a, h ^ 1)) h = a->plane.nexts[h ^ 1];
    }
    return alt_border_close(arena, piece);
}

// Going from west to east, each piece's outer ring is met before its holes.
static allot_status trace_land(alt_arena *arena, overlay *a, alt_land *out)
{
    int32_t *sets = ALT_NEW(arena, int32_t, a->faces.count);
    int32_t *pieces = ALT_NEW(arena, int32_t, a->faces.count);
    ALT_NEED(sets && pieces);
    for (int32_t f = 0; f < a->faces.count; f++) {
        sets[f] = f;
        pieces[f] = -1;
    }
    int32_t count = 2 * a->plane.edge_count;
    for (int32_t h = 0; h < count; h += 2) {
        if (!has_land_on_left(a, h) || !has_land_on_left(a, h + 1)) continue;
        alt_sets_join(sets, alt_face_left_of(&a->faces, h), alt_face_left_of(&a->faces, h + 1));
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t h = a->plane.outs[i];
        if (a->sources[h] < 0 || !has_land_on_left(a, h) || has_land_on_left(a, h ^ 1)) continue;
        int32_t *piece = &pieces[alt_set_of(sets, alt_face_left_of(&a->faces, h))];
        if (*piece < 0) {
            *piece = out->count;
            ALT_NEED(ALT_PUSH(arena, *out, (alt_border){0}));
        }
        ALT_TRY(trace_ring(arena, a, h, &out->items[*piece]));
    }
    return ALLOT_OK;
}

// Most faces of a town have a kerb that is one ring and crosses nothing.
static allot_status is_plain(alt_worker *worker, const alt_border *rings, double tolerance,
                             bool *plain)
{
    *plain = false;
    if (rings->ends.count != 1) return ALLOT_OK;
    allot_polygon polygon = alt_border_polygon(rings);
    alt_mark mark = alt_arena_mark(&worker->scratch);
    alt_contacts contacts;
    ALT_TRY(alt_contacts_find(&worker->scratch, &polygon, tolerance, &contacts));
    *plain = !contacts.crossed && contacts.touches.count == 0;
    alt_arena_rewind(&worker->scratch, mark);
    return ALLOT_OK;
}

allot_status alt_overlay_snapped(alt_worker *worker, const alt_border *rings, int32_t least,
                                 double tolerance, alt_land *out)
{
    *out = (alt_land){0};
    if (rings->ends.count == 0) return ALLOT_OK;
    bool plain;
    ALT_TRY(is_plain(worker, rings, tolerance, &plain));
    if (plain) {
        if (least == 1 && alt_ring_area(rings->points.items, rings->points.count) > 0)
            ALT_NEED(ALT_PUSH(&worker->arena, *out, *rings));
        return ALLOT_OK;
    }
    overlay a = {.rings = rings, .least = least};
    ALT_TRY(wind_faces(worker, tolerance, &a));
    return trace_land(&worker->arena, &a, out);
}

allot_status alt_overlay(alt_worker *worker, const alt_border *rings, int32_t least, bool *hard,
                         alt_land *out)
{
    allot_status status = alt_overlay_snapped(worker, rings, least, ALT_NODING, out);
    if (status == ALLOT_FAILED)
        status = alt_overlay_snapped(worker, rings, least, COARSE_NODING, out);
    if (status == ALLOT_TOO_LARGE)
        return alt_fail(&worker->error, status, "outlines cross each other too often");
    if (status != ALLOT_FAILED) return status;
    *hard = true;
    return alt_overlay_geos(worker, rings, least, out);
}
