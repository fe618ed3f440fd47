// GEOS cuts the rings into cells. Those with enough winding are joined, and each edge of the result
// is traced back to the edge of the rings on which it lies.
#include "planar/overlay.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

// About 0.1 mm. A power of two, so that points in line on the grid are exactly in line.
#define GRID 0x1p-13

typedef struct {
    GEOSContextHandle_t geos;
    alt_arena *arena;
    const alt_border *rings;
    int32_t *nexts;
} job;

// Takes over the parts. NULL if `complete` is false.
static GEOSGeometry *collect(const job *j, int type, void *parts, int32_t count, bool complete)
{
    GEOSGeometry **each = parts;
    if (complete) return GEOSGeom_createCollection_r(j->geos, type, each, (unsigned)count);
    for (int32_t i = 0; i < count; i++) GEOSGeom_destroy_r(j->geos, each[i]);
    return NULL;
}

static GEOSGeometry *cut_into_cells(const job *j, GEOSGeometry **lines)
{
    const alt_vec *p = j->rings->points.items;
    int32_t count = 0;
    for (; count < j->rings->points.count; count++) {
        double ends[] = {p[count].x, p[count].y, p[j->nexts[count]].x, p[j->nexts[count]].y};
        GEOSCoordSequence *points = GEOSCoordSeq_copyFromBuffer_r(j->geos, ends, 2, 0, 0);
        lines[count] = points ? GEOSGeom_createLineString_r(j->geos, points) : NULL;
        if (!lines[count]) break;
    }
    GEOSGeometry *all =
        collect(j, GEOS_MULTILINESTRING, lines, count, count == j->rings->points.count);
    if (!all) return NULL;
    GEOSGeometry *noded = GEOSUnaryUnionPrec_r(j->geos, all, GRID);
    GEOSGeom_destroy_r(j->geos, all);
    if (!noded) return NULL;
    GEOSGeometry *cells = GEOSPolygonize_r(j->geos, (const GEOSGeometry *[]){noded}, 1);
    GEOSGeom_destroy_r(j->geos, noded);
    return cells;
}

static bool find_winding(const job *j, const GEOSGeometry *cell, int32_t *winding)
{
    GEOSGeometry *point = GEOSPointOnSurface_r(j->geos, cell);
    if (!point) return false;
    alt_vec p;
    bool read = GEOSGeomGetX_r(j->geos, point, &p.x) && GEOSGeomGetY_r(j->geos, point, &p.y);
    GEOSGeom_destroy_r(j->geos, point);
    *winding = 0;
    const alt_vec *points = j->rings->points.items;
    for (int32_t i = 0; read && i < j->rings->points.count; i++)
        *winding += alt_ray_crossing(points[i], points[j->nexts[i]], p);
    return read;
}

static allot_status join_cells(const job *j, const GEOSGeometry *cells, int32_t least,
                               GEOSGeometry **out)
{
    int32_t count = GEOSGetNumGeometries_r(j->geos, cells), kept = 0;
    GEOSGeometry **chosen = ALT_NEW(j->arena, GEOSGeometry *, count);
    ALT_NEED(chosen);
    bool sound = true;
    for (int32_t i = 0, winding; sound && i < count; i++) {
        const GEOSGeometry *cell = GEOSGetGeometryN_r(j->geos, cells, i);
        sound = find_winding(j, cell, &winding);
        if (!sound || winding < least) continue;
        chosen[kept] = GEOSGeom_clone_r(j->geos, cell);
        sound = chosen[kept] != NULL;
        kept += sound;
    }
    GEOSGeometry *all = collect(j, GEOS_GEOMETRYCOLLECTION, chosen, kept, sound);
    if (!all) return ALLOT_FAILED;
    *out = GEOSUnaryUnionPrec_r(j->geos, all, GRID);
    GEOSGeom_destroy_r(j->geos, all);
    return *out ? ALLOT_OK : ALLOT_FAILED;
}

static allot_edge source_of(const job *j, alt_vec from, alt_vec to)
{
    allot_edge best = {0};
    double nearest = INFINITY;
    for (int32_t i = 0; i < j->rings->points.count; i++) {
        alt_vec a = j->rings->points.items[i], b = j->rings->points.items[j->nexts[i]];
        if (alt_dot(alt_sub(b, a), alt_sub(to, from)) <= 0) continue;
        double apart = alt_max(GRID * GRID, alt_max(alt_segment_distance_squared(a, b, from),
                                                    alt_segment_distance_squared(a, b, to)));
        allot_edge edge = j->rings->edges.items[i];
        if (apart < nearest || (apart == nearest && alt_edge_outranks(edge, best))) {
            nearest = apart;
            best = edge;
        }
    }
    return best;
}

static allot_status read_ring(const job *j, const GEOSGeometry *ring, bool outer, alt_border *out)
{
    const GEOSCoordSequence *sequence = ring ? GEOSGeom_getCoordSeq_r(j->geos, ring) : NULL;
    unsigned size;
    if (!sequence || !GEOSCoordSeq_getSize_r(j->geos, sequence, &size)) return ALLOT_FAILED;
    int32_t count = (int32_t)size;
    alt_vec *p = ALT_NEW(j->arena, alt_vec, count);
    ALT_NEED(p);
    for (unsigned i = 0; i < size; i++)
        if (!GEOSCoordSeq_getXY_r(j->geos, sequence, i, &p[i].x, &p[i].y)) return ALLOT_FAILED;
    int32_t step = (alt_ring_area(p, count) > 0) == outer ? 1 : -1;
    for (int32_t k = 1, i = step > 0 ? 0 : count - 1; k < count; k++, i += step)
        ALT_TRY(alt_border_add(j->arena, out, p[i], source_of(j, p[i], p[i + step])));
    return alt_border_close(j->arena, out);
}

static allot_status read_land(const job *j, const GEOSGeometry *land, alt_land *out)
{
    for (int i = 0; i < GEOSGetNumGeometries_r(j->geos, land); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(j->geos, land, i);
        if (GEOSGeomTypeId_r(j->geos, part) != GEOS_POLYGON || GEOSisEmpty_r(j->geos, part))
            continue;
        alt_border piece = {0};
        ALT_TRY(read_ring(j, GEOSGetExteriorRing_r(j->geos, part), true, &piece));
        for (int r = 0; r < GEOSGetNumInteriorRings_r(j->geos, part); r++)
            ALT_TRY(read_ring(j, GEOSGetInteriorRingN_r(j->geos, part, r), false, &piece));
        ALT_NEED(ALT_PUSH(j->arena, *out, piece));
    }
    return ALLOT_OK;
}

allot_status alt_overlay_geos(alt_worker *worker, const alt_border *rings, int32_t least,
                              alt_land *out)
{
    *out = (alt_land){0};
    job j = {NULL, &worker->arena, rings, ALT_NEW(&worker->arena, int32_t, rings->points.count)};
    GEOSGeometry **lines = ALT_NEW(j.arena, GEOSGeometry *, rings->points.count);
    ALT_NEED(j.nexts && lines);
    allot_polygon polygon = alt_border_polygon(rings);
    alt_polygon_nexts(&polygon, j.nexts);
    j.geos = GEOS_init_r();
    ALT_NEED(j.geos);

    GEOSGeometry *cells = cut_into_cells(&j, lines), *land = NULL;
    allot_status status = cells ? join_cells(&j, cells, least, &land) : ALLOT_FAILED;
    if (status == ALLOT_OK) status = read_land(&j, land, out);
    if (cells) GEOSGeom_destroy_r(j.geos, cells);
    if (land) GEOSGeom_destroy_r(j.geos, land);
    GEOS_finish_r(j.geos);
    if (status != ALLOT_FAILED) return status;
    return alt_fail(&worker->error, status, "GEOS could not overlay the outlines");
}
