#include "base/random.h"
#include "geometry/angle.h"
#include "geometry/polygon.h"
#include "support/support.h"

#include <geos_c.h>
#include <stdlib.h>

allot_polygon polygon_of(const shape *s)
{
    return (allot_polygon){s->points, s->ends, s->rings};
}

static void begin_ring(shape *s)
{
    assert_true(s->rings < SHAPE_RINGS);
    s->ends[s->rings] = s->rings > 0 ? s->ends[s->rings - 1] : 0;
    s->rings++;
}

static void add_point(shape *s, double x, double y)
{
    assert_true(s->ends[s->rings - 1] < SHAPE_POINTS);
    s->points[s->ends[s->rings - 1]++] = (allot_point){x, y};
}

void shape_read(shape *s, const char *text)
{
    s->rings = 0;
    begin_ring(s);
    for (char *end; *text; text = end + (*end != '\0')) {
        double x = strtod(text, &end), y = strtod(end, &end);
        add_point(s, x, y);
        if (*end == ';') begin_ring(s);
    }
}

void shape_move(shape *s, double degrees, double x, double y)
{
    alt_frame frame = {{x, y}, {cos(degrees * ALT_PI / 180), sin(degrees * ALT_PI / 180)}};
    for (int32_t i = 0; i < s->ends[s->rings - 1]; i++)
        s->points[i] = alt_from_frame(frame, s->points[i]);
}

static double between(uint64_t *seed, double low, double high)
{
    *seed = alt_seed_child(*seed, 0);
    return low + (high - low) * alt_random_unit(*seed, 0);
}

// The C library's last bits differ between systems, and a seed must give one shape on all.
static alt_vec towards(double radians)
{
    return alt_direction_of(radians * 180 / ALT_PI);
}

static double ten_to(double power)
{
    return (float)pow(10, power);
}

static void add_star(shape *s, uint64_t *seed, allot_point centre, double least, double most,
                     int count)
{
    begin_ring(s);
    for (int i = 0; i < count; i++) {
        double angle = 2 * ALT_PI * (i + between(seed, 0, 0.4)) / count;
        double radius = between(seed, least, most);
        add_point(s, centre.x + radius * towards(angle).x, centre.y + radius * towards(angle).y);
    }
}

static void add_skewed(shape *s, uint64_t *seed)
{
    double length = between(seed, 40, 250), width = between(seed, 20, 140), skew = width / 4;
    begin_ring(s);
    for (int i = 0; i < 4; i++) {
        double x = (i == 1 || i == 2 ? length : 0) + between(seed, -skew, skew) / 2;
        add_point(s, x, (i >= 2 ? width : 0) + between(seed, -skew, skew));
    }
}

static void add_holed(shape *s, uint64_t *seed)
{
    add_star(s, seed, (allot_point){0, 0}, 110, 150, (int)between(seed, 9, 30));
    for (int i = 0, holes = (int)between(seed, 1, 5); i < holes; i++)
        add_star(s, seed, (allot_point){i % 2 ? 35 : -35, i / 2 ? 35 : -35}, 6, 32,
                 (int)between(seed, 4, 12));
}

static void copy_ring(GEOSContextHandle_t geos, const GEOSGeometry *ring, shape *s)
{
    const GEOSCoordSequence *line = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos, line, &size);
    begin_ring(s);
    for (unsigned i = 0; i + 1 < size; i++) {
        double x, y;
        GEOSCoordSeq_getXY_r(geos, line, i, &x, &y);
        add_point(s, x, y);
    }
}

// The part with the most vertices in a union of random squares.
static void add_lattice(shape *s, uint64_t *seed)
{
    enum { MOST = 8 };
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry *cells[MOST * MOST];
    unsigned count = 0;
    int size = (int)between(seed, 2, MOST + 1);
    double step = 10 * floor(between(seed, 1, 5)), share = between(seed, 0.55, 0.9);
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++) {
            if (count > 0 && between(seed, 0, 1) > share) continue;
            double x = column * step, y = row * step;
            double corners[] = {x, y, x + step, y, x + step, y + step, x, y + step, x, y};
            GEOSCoordSequence *line = GEOSCoordSeq_copyFromBuffer_r(geos, corners, 5, 0, 0);
            cells[count++] =
                GEOSGeom_createPolygon_r(geos, GEOSGeom_createLinearRing_r(geos, line), NULL, 0);
        }
    GEOSGeometry *all = GEOSGeom_createCollection_r(geos, GEOS_GEOMETRYCOLLECTION, cells, count);
    GEOSGeometry *joined = GEOSUnaryUnion_r(geos, all);
    const GEOSGeometry *best = GEOSGetGeometryN_r(geos, joined, 0);
    for (int i = 1; i < GEOSGetNumGeometries_r(geos, joined); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(geos, joined, i);
        if (GEOSGetNumCoordinates_r(geos, part) > GEOSGetNumCoordinates_r(geos, best)) best = part;
    }
    copy_ring(geos, GEOSGetExteriorRing_r(geos, best), s);
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos, best); i++)
        copy_ring(geos, GEOSGetInteriorRingN_r(geos, best, i), s);
    GEOSGeom_destroy_r(geos, joined);
    GEOSGeom_destroy_r(geos, all);
    GEOS_finish_r(geos);
}

static void add_band(shape *s, uint64_t *seed)
{
    double inner = between(seed, 5, 120), width = between(seed, 15, 90),
           sweep = between(seed, 0.6, 5);
    int steps = (int)between(seed, 10, 40);
    begin_ring(s);
    for (int i = 0; i <= 2 * steps + 1; i++) {
        double radius = i <= steps ? inner + width : inner;
        double angle = sweep * (i <= steps ? i : 2 * steps + 1 - i) / steps;
        add_point(s, radius * towards(angle).x, radius * towards(angle).y);
    }
}

static void add_noisy(shape *s, uint64_t *seed)
{
    double length = 10 * floor(between(seed, 4, 16)), width = 10 * floor(between(seed, 3, 9));
    double noise = ten_to(between(seed, -14, -6));
    allot_point corners[] = {{0, 0}, {length, 0}, {length, width}, {0, width}, {0, 0}};
    begin_ring(s);
    for (int side = 0; side < 4; side++)
        for (int i = 0, parts = (int)between(seed, 1, 5); i < parts; i++) {
            allot_point p = alt_lerp(corners[side], corners[side + 1], (double)i / parts);
            double y = p.y + between(seed, -noise, noise);
            add_point(s, p.x + between(seed, -noise, noise), y);
            if (between(seed, 0, 1) > 0.3) continue;
            alt_vec along = alt_unit(alt_sub(corners[side + 1], corners[side]));
            double step = ten_to(between(seed, -5, -1));
            p = alt_step(p, alt_step(along, alt_left(along), between(seed, -0.5, 0.5)), step);
            add_point(s, p.x, p.y);
        }
}

void shape_random(shape *s, uint64_t seed)
{
    s->rings = 0;
    switch (seed % SHAPE_KINDS) {
    case 0: add_skewed(s, &seed); break;
    case 1: {
        double least = between(&seed, 10, 80);
        add_star(s, &seed, (allot_point){0, 0}, least, 110, (int)between(&seed, 4, 40));
        break;
    }
    case 2: add_holed(s, &seed); break;
    case 3: add_lattice(s, &seed); break;
    case 4: add_band(s, &seed); break;
    default: add_noisy(s, &seed); break;
    }
}
