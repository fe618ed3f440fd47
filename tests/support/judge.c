#include "geometry/polygon.h"
#include "support/geos.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double tiling_tolerance = 1e-5;

GEOSGeometry *to_geos(GEOSContextHandle_t geos, const allot_polygon *polygon)
{
    GEOSGeometry *rings[SHAPE_RINGS] = {0};
    assert_int_in_range(polygon->ring_count, 1, SHAPE_RINGS);
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        const allot_point *p = polygon->points + alt_ring_start(polygon, r);
        unsigned size = (unsigned)alt_ring_size(polygon, r);
        assert_true(size >= 3);
        GEOSCoordSequence *line = GEOSCoordSeq_create_r(geos, size + 1, 2);
        for (unsigned i = 0; i <= size; i++)
            GEOSCoordSeq_setXY_r(geos, line, i, p[i < size ? i : 0].x, p[i < size ? i : 0].y);
        rings[r] = GEOSGeom_createLinearRing_r(geos, line);
    }
    return GEOSGeom_createPolygon_r(geos, rings[0], rings + 1, (unsigned)polygon->ring_count - 1);
}

typedef struct {
    allot_point from, to;
} edge;

static int by_ends(const void *a, const void *b)
{
    const edge *e = a, *f = b;
    double left[] = {e->from.x, e->from.y, e->to.x, e->to.y};
    double right[] = {f->from.x, f->from.y, f->to.x, f->to.y};
    for (int i = 0; i < 4; i++)
        if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
    return 0;
}

void show_polygon(const char *name, const allot_polygon *polygon)
{
    printf("%s POLYGON (", name);
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        const allot_point *p = polygon->points + alt_ring_start(polygon, r);
        printf(r ? ", (" : "(");
        for (int32_t i = 0; i < alt_ring_size(polygon, r); i++)
            printf("%.17g %.17g, ", p[i].x, p[i].y);
        printf("%.17g %.17g)", p->x, p->y);
    }
    printf(")\n");
}

static void require(bool holds, const char *what, uint64_t label)
{
    if (!holds) fail_msg("case %" PRIu64 ": %s", label, what);
}

static bool is_on_outline(const allot_polygon *whole, allot_point at)
{
    for (int32_t r = 0; r < whole->ring_count; r++) {
        const allot_point *p = whole->points + alt_ring_start(whole, r);
        for (int32_t size = alt_ring_size(whole, r), i = 0, before = size - 1; i < size;
             before = i++)
            if (alt_segment_distance_squared(p[before], p[i], at) <=
                tiling_tolerance * tiling_tolerance)
                return true;
    }
    return false;
}

// The edges that no other piece walks in reverse, bit for bit, must be the outline of the whole.
// If the pieces are valid and anticlockwise, winding numbers then show that they tile it.
static void check_rim(const allot_polygon *whole, const allot_polygon *pieces, int64_t count,
                      uint64_t label)
{
    size_t total = 0, used = 0;
    for (int64_t i = 0; i < count; i++) total += (size_t)alt_point_count(&pieces[i]);
    edge *edges = calloc(total + 1, sizeof *edges);
    for (int64_t i = 0; i < count; i++)
        for (int32_t r = 0; r < pieces[i].ring_count; r++) {
            const allot_point *p = pieces[i].points + alt_ring_start(&pieces[i], r);
            int32_t size = alt_ring_size(&pieces[i], r);
            for (int32_t k = 0; k < size; k++) edges[used++] = (edge){p[k], p[(k + 1) % size]};
        }
    qsort(edges, total, sizeof *edges, by_ends);
    double length = 0;
    bool follows = true;
    for (size_t i = 0; i < total; i++) {
        edge e = edges[i];
        if (bsearch(&(edge){e.to, e.from}, edges, total, sizeof *edges, by_ends)) continue;
        length += alt_distance(e.from, e.to);
        follows &= is_on_outline(whole, alt_lerp(e.from, e.to, 0.5));
    }
    free(edges);
    require(fabs(length - alt_polygon_length(whole)) <= 100 * tiling_tolerance,
            "vertices are not shared", label);
    require(follows, "the rim leaves the outline", label);
}

static double area_of(GEOSContextHandle_t geos, const GEOSGeometry *geometry)
{
    double area = NAN;
    GEOSArea_r(geos, geometry, &area);
    return area;
}

// A second proof, and much the slower, so the fuzzers go without it.
static void check_overlay(GEOSContextHandle_t geos, const GEOSGeometry *all,
                          const GEOSGeometry *given, double slack, uint64_t label)
{
#ifdef JUDGE_WITHOUT_OVERLAY
    return;
#endif
    // On a grid, as GEOS's overlays in floating point can go wrong where edges nearly coincide.
    GEOSGeometry *joined = GEOSUnaryUnionPrec_r(geos, all, 1e-6);
    // Turning a shape whose rings touch can make them cross by a hair.
    GEOSGeometry *land = GEOSMakeValid_r(geos, given);
    GEOSGeometry *outside = GEOSDifferencePrec_r(geos, joined, land, 1e-6);
    require(fabs(area_of(geos, all) - area_of(geos, joined)) <= slack, "pieces overlap", label);
    require(area_of(geos, outside) <= slack, "a piece lies outside", label);
    GEOSGeom_destroy_r(geos, joined);
    GEOSGeom_destroy_r(geos, land);
    GEOSGeom_destroy_r(geos, outside);
}

void assert_tiles(const allot_polygon *whole, const allot_polygon *pieces, int64_t count,
                  uint64_t label)
{
    if (getenv("JUDGE_SHOW")) {
        show_polygon("whole", whole);
        for (int64_t i = 0; i < count; i++) show_polygon("piece", &pieces[i]);
    }
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry **parts = calloc((size_t)count + 1, sizeof(GEOSGeometry *));
    for (int64_t i = 0; i < count; i++) {
        parts[i] = to_geos(geos, &pieces[i]);
        require(GEOSisValid_r(geos, parts[i]) == 1, "a piece is not valid", label);
        for (int32_t r = 0; r < pieces[i].ring_count; r++) {
            const allot_point *ring = pieces[i].points + alt_ring_start(&pieces[i], r);
            bool anticlockwise = alt_ring_area(ring, alt_ring_size(&pieces[i], r)) > 0;
            require(anticlockwise == (r == 0), "a ring runs the wrong way", label);
        }
    }
    GEOSGeometry *given = to_geos(geos, whole),
                 *all = GEOSGeom_createCollection_r(geos, GEOS_GEOMETRYCOLLECTION, parts,
                                                    (unsigned)count);
    double slack = tiling_tolerance * alt_polygon_length(whole);
    require(fabs(area_of(geos, all) - area_of(geos, given)) <= slack, "the areas do not add up",
            label);
    check_rim(whole, pieces, count, label);
    check_overlay(geos, all, given, slack, label);
    GEOSGeom_destroy_r(geos, all);
    GEOSGeom_destroy_r(geos, given);
    free(parts);
    GEOS_finish_r(geos);
}

void assert_parcels_tile(const allot_polygon *whole, const allot_parcels *parcels, uint64_t label)
{
    int64_t count = allot_parcels_count(parcels);
    allot_polygon *pieces = calloc((size_t)count + 1, sizeof *pieces);
    for (int64_t i = 0; i < count; i++) pieces[i] = allot_parcels_get(parcels, i)->outline;
    assert_tiles(whole, pieces, count, label);
    free(pieces);
}

bool polygons_meet(const allot_polygon *a, const allot_polygon *b)
{
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry *one = to_geos(geos, a), *other = to_geos(geos, b);
    bool meet = GEOSIntersects_r(geos, one, other) != 0;
    GEOSGeom_destroy_r(geos, one);
    GEOSGeom_destroy_r(geos, other);
    GEOS_finish_r(geos);
    return meet;
}
