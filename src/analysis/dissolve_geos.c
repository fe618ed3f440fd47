// The union of the parcels is grown by half the gap and shrunk again, which closes its cracks.
#include "analysis/dissolve.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

// Mitred joins bring each corner back to where it was. This keeps those down to about 11 degrees.
#define MITRE_LIMIT 10
// A closing that leaves less than this share of the land has lost a ring, not just a sharp tip.
#define LEAST_KEPT 0.995
#define THICKNESS_LOST 0.2 // At most, by smoothing a small or thin tract.

typedef struct {
    GEOSContextHandle_t geos;
    alt_arena *arena;
    alt_vec origin; // Far from it, GEOS's offsets lose precision.
} job;

static GEOSGeometry *make_ring(const job *j, const alt_vec *points, int32_t count)
{
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(j->geos, (unsigned)count + 1, 2);
    if (!sequence) return NULL;
    for (int32_t i = 0; i <= count; i++) {
        alt_vec p = alt_sub(points[i % count], j->origin);
        GEOSCoordSeq_setXY_r(j->geos, sequence, (unsigned)i, p.x, p.y);
    }
    return GEOSGeom_createLinearRing_r(j->geos, sequence);
}

static void destroy_all(const job *j, GEOSGeometry **parts, int32_t count)
{
    for (int32_t i = 0; i < count; i++) GEOSGeom_destroy_r(j->geos, parts[i]);
}

// `rings` is room for the polygon's.
static GEOSGeometry *make_polygon(const job *j, const allot_polygon *polygon, GEOSGeometry **rings)
{
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        rings[r] =
            make_ring(j, polygon->points + alt_ring_start(polygon, r), alt_ring_size(polygon, r));
        if (rings[r]) continue;
        destroy_all(j, rings, r);
        return NULL;
    }
    return GEOSGeom_createPolygon_r(j->geos, rings[0], rings + 1,
                                    (unsigned)polygon->ring_count - 1);
}

static allot_status unite(const job *j, const allot_polygon *parcels, int32_t count,
                          GEOSGeometry **out)
{
    int32_t most_rings = 0;
    for (int32_t i = 0; i < count; i++)
        if (parcels[i].ring_count > most_rings) most_rings = parcels[i].ring_count;
    GEOSGeometry **parts = ALT_NEW(j->arena, GEOSGeometry *, count + most_rings);
    ALT_NEED(parts);
    for (int32_t i = 0; i < count; i++) {
        parts[i] = make_polygon(j, &parcels[i], parts + count);
        if (parts[i]) continue;
        destroy_all(j, parts, i);
        return ALLOT_FAILED;
    }
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(j->geos, GEOS_GEOMETRYCOLLECTION, parts, (unsigned)count);
    if (!all) return ALLOT_FAILED;
    *out = GEOSUnaryUnion_r(j->geos, all);
    GEOSGeom_destroy_r(j->geos, all);
    return *out ? ALLOT_OK : ALLOT_FAILED;
}

static GEOSGeometry *offset(const job *j, const GEOSGeometry *land, double distance)
{
    return GEOSBufferWithStyle_r(j->geos, land, distance, 1, GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE,
                                 MITRE_LIMIT);
}

static double area_of(const job *j, const GEOSGeometry *land)
{
    double area;
    return GEOSArea_r(j->geos, land, &area) ? area : 0;
}

// NULL if it fails. Closing cracks can only add land, but GEOS's offsets now and then lose a ring.
static GEOSGeometry *close_cracks(const job *j, const GEOSGeometry *land, double gap)
{
    GEOSGeometry *grown = offset(j, land, gap / 2);
    if (!grown) return NULL;
    GEOSGeometry *closed = offset(j, grown, -gap / 2);
    GEOSGeom_destroy_r(j->geos, grown);
    if (!closed || area_of(j, closed) >= LEAST_KEPT * area_of(j, land)) return closed;
    GEOSGeometry *mended = GEOSUnion_r(j->geos, closed, land);
    GEOSGeom_destroy_r(j->geos, closed);
    return mended;
}

static allot_status read_ring(const job *j, const GEOSGeometry *ring, bool outer,
                              alt_points *points)
{
    const GEOSCoordSequence *sequence = ring ? GEOSGeom_getCoordSeq_r(j->geos, ring) : NULL;
    unsigned size;
    char anticlockwise;
    if (!sequence || !GEOSCoordSeq_getSize_r(j->geos, sequence, &size) ||
        !GEOSCoordSeq_isCCW_r(j->geos, sequence, &anticlockwise))
        return ALLOT_FAILED;
    for (unsigned i = 0; i + 1 < size; i++) {
        unsigned at = (anticlockwise != 0) == outer ? i : size - 1 - i;
        alt_vec p;
        if (!GEOSCoordSeq_getXY_r(j->geos, sequence, at, &p.x, &p.y)) return ALLOT_FAILED;
        ALT_NEED(ALT_PUSH(j->arena, *points, alt_add(p, j->origin)));
    }
    return ALLOT_OK;
}

static allot_status read_polygon(const job *j, const GEOSGeometry *polygon, allot_polygon *out)
{
    if (GEOSGeomTypeId_r(j->geos, polygon) != GEOS_POLYGON) return ALLOT_FAILED;
    int32_t rings = 1 + GEOSGetNumInteriorRings_r(j->geos, polygon);
    int32_t *ends = ALT_NEW(j->arena, int32_t, rings);
    ALT_NEED(ends);
    alt_points points = {0};
    for (int32_t r = 0; r < rings; r++) {
        const GEOSGeometry *ring = r == 0 ? GEOSGetExteriorRing_r(j->geos, polygon)
                                          : GEOSGetInteriorRingN_r(j->geos, polygon, r - 1);
        ALT_TRY(read_ring(j, ring, r == 0, &points));
        ends[r] = points.count;
    }
    *out = (allot_polygon){points.items, ends, rings};
    return ALLOT_OK;
}

static allot_status read_tract(const job *j, const GEOSGeometry *part, double smooth,
                               alt_tract *out)
{
    ALT_TRY(read_polygon(j, part, &out->exact));
    double thickness = 2 * alt_polygon_area(&out->exact) / alt_polygon_length(&out->exact);
    GEOSGeometry *plain =
        GEOSTopologyPreserveSimplify_r(j->geos, part, alt_min(smooth, THICKNESS_LOST * thickness));
    if (!plain) return ALLOT_FAILED;
    // Smoothing can move the outer ring past a small hole.
    allot_status status = ALLOT_OK;
    if (GEOSisValid_r(j->geos, plain) == 1) status = read_polygon(j, plain, &out->smooth);
    else out->smooth = out->exact;
    GEOSGeom_destroy_r(j->geos, plain);
    return status;
}

static allot_status read_tracts(const job *j, const GEOSGeometry *land, double smooth,
                                alt_tracts *out)
{
    for (int i = 0; i < GEOSGetNumGeometries_r(j->geos, land); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(j->geos, land, i);
        if (area_of(j, part) <= 0) continue;
        alt_tract tract;
        ALT_TRY(read_tract(j, part, smooth, &tract));
        ALT_NEED(ALT_PUSH(j->arena, *out, tract));
    }
    return ALLOT_OK;
}

allot_status alt_dissolve(alt_worker *worker, const allot_polygon *parcels, int32_t count,
                          double gap, double smooth, alt_tracts *out)
{
    *out = (alt_tracts){0};
    alt_vec first = parcels[0].points[0];
    job j = {GEOS_init_r(), &worker->arena, {round(first.x), round(first.y)}};
    ALT_NEED(j.geos);
    GEOSGeometry *land = NULL, *closed = NULL;
    allot_status status = unite(&j, parcels, count, &land);
    if (status == ALLOT_OK) {
        closed = close_cracks(&j, land, gap);
        status = closed ? read_tracts(&j, closed, smooth, out) : ALLOT_FAILED;
        GEOSGeom_destroy_r(j.geos, land);
    }
    if (closed) GEOSGeom_destroy_r(j.geos, closed);
    GEOS_finish_r(j.geos);
    if (status != ALLOT_FAILED) return status;
    return alt_fail(&worker->error, status, "GEOS could not dissolve its parcels");
}
