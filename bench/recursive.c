// Times recursive subdivision beside the same algorithm on GEOS, in CPU time on one thread.
// allot also measures, flags and checks every parcel; the peer only cuts.
//   bench_recursive            the blocks of a made-up town
//   bench_recursive FILE.wkt   the polygons in a file, one a line
#include "geometry/polygon.h"
#include "support/bench.h"

#include <geos_c.h>
#include <stdio.h>
#include <stdlib.h>

#define AREA_MAX 800

static GEOSContextHandle_t geos;

static GEOSGeometry *ring_of(const alt_vec *points, int32_t count)
{
    GEOSCoordSequence *line = GEOSCoordSeq_create_r(geos, (unsigned)count + 1, 2);
    for (int32_t i = 0; i <= count; i++) {
        alt_vec p = points[i < count ? i : 0];
        GEOSCoordSeq_setXY_r(geos, line, (unsigned)i, p.x, p.y);
    }
    return GEOSGeom_createLinearRing_r(geos, line);
}

static GEOSGeometry *polygon_of(const allot_polygon *polygon)
{
    GEOSGeometry **rings = calloc((size_t)polygon->ring_count, sizeof(GEOSGeometry *));
    bench_require(rings != NULL, "out of memory");
    for (int32_t r = 0; r < polygon->ring_count; r++)
        rings[r] = ring_of(polygon->points + alt_ring_start(polygon, r), alt_ring_size(polygon, r));
    GEOSGeometry *made =
        GEOSGeom_createPolygon_r(geos, rings[0], rings + 1, (unsigned)polygon->ring_count - 1);
    free(rings);
    return made;
}

// The centre of the least box, and its long side.
static alt_frame box_of(const GEOSGeometry *lot)
{
    GEOSGeometry *box = GEOSMinimumRotatedRectangle_r(geos, lot);
    const GEOSCoordSequence *line = GEOSGeom_getCoordSeq_r(geos, GEOSGetExteriorRing_r(geos, box));
    alt_vec p[3];
    for (unsigned i = 0; i < 3; i++) GEOSCoordSeq_getXY_r(geos, line, i, &p[i].x, &p[i].y);
    GEOSGeom_destroy_r(geos, box);
    alt_vec a = alt_sub(p[1], p[0]), b = alt_sub(p[2], p[1]);
    return (alt_frame){alt_lerp(p[0], p[2], 0.5), alt_dot(a, a) > alt_dot(b, b) ? a : b};
}

static int64_t split_with_geos(const GEOSGeometry *lot)
{
    double area = 0;
    GEOSArea_r(geos, lot, &area);
    if (area <= AREA_MAX) return area > 0;
    alt_frame box = box_of(lot);
    int64_t parcels = 0;
    for (int way = -1; way <= 1; way += 2) {
        alt_vec corners[] = {{0, -1}, {way, -1}, {way, 1}, {0, 1}};
        for (int i = 0; i < 4; i++) corners[i] = alt_from_frame(box, corners[i]);
        GEOSGeometry *window = GEOSGeom_createPolygon_r(geos, ring_of(corners, 4), NULL, 0);
        GEOSGeometry *half = GEOSIntersection_r(geos, lot, window);
        bench_require(half != NULL, "GEOS failed");
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, half); i++)
            parcels += split_with_geos(GEOSGetGeometryN_r(geos, half, i));
        GEOSGeom_destroy_r(geos, half);
        GEOSGeom_destroy_r(geos, window);
    }
    return parcels;
}

static double report(const char *name, int64_t parcels, double seconds)
{
    printf("%-6s %9ld %12.2f\n", name, (long)parcels, 1e6 * seconds / (double)parcels);
    return (double)parcels / seconds;
}

int main(int argc, char **argv)
{
    bench_require(argc <= 2, "usage: bench_recursive [FILE.wkt]");
    allot_blocks *blocks = argc == 2 ? bench_read_blocks(argv[1]) : bench_town_blocks();
    printf("         parcels  us a parcel\n");
    int64_t parcels;
    double seconds = bench_time_lots(
        blocks, (const char *[]){"style", "recursive", "street_access", "0", NULL}, &parcels);
    double own = report("allot", parcels, seconds);

    geos = GEOS_init_r();
    parcels = 0;
    seconds = 0;
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++) {
        GEOSGeometry *block = polygon_of(&allot_blocks_get(blocks, i)->outline);
        double start = bench_seconds();
        parcels += split_with_geos(block);
        seconds += bench_seconds() - start;
        GEOSGeom_destroy_r(geos, block);
    }
    printf("ratio  %.1f\n", own / report("GEOS", parcels, seconds));
    GEOS_finish_r(geos);
    allot_blocks_free(blocks);
    return 0;
}
