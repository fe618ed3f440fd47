#include "support/massing.h"

#include "base/random.h"
#include "geometry/index.h"
#include "geometry/polygon.h"

#include <inttypes.h>

enum { SAMPLES = 24 };

#define require(t, holds)                                                                          \
    do {                                                                                           \
        if (!(holds)) fail_msg("seed %" PRIu64 ": %s", (t)->seed, #holds);                         \
    } while (0)

static GEOSGeometry *geometry_of(const trial *t, const allot_polygon *polygon)
{
    GEOSGeometry *rings[SHAPE_RINGS] = {0};
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        const allot_point *p = polygon->points + alt_ring_start(polygon, r);
        unsigned size = (unsigned)alt_ring_size(polygon, r);
        GEOSCoordSequence *line = GEOSCoordSeq_create_r(t->geos, size + 1, 2);
        for (unsigned i = 0; i <= size; i++)
            GEOSCoordSeq_setXY_r(t->geos, line, i, p[i < size ? i : 0].x, p[i < size ? i : 0].y);
        rings[r] = GEOSGeom_createLinearRing_r(t->geos, line);
    }
    GEOSGeometry *made =
        GEOSGeom_createPolygon_r(t->geos, rings[0], rings + 1, (unsigned)polygon->ring_count - 1);
    require(t, GEOSisValid_r(t->geos, made) == 1);
    require(t, alt_ring_area(polygon->points, polygon->ring_ends[0]) > 0 || polygon == t->outline);
    return made;
}

static void check_footprint(trial *t, const allot_massing *m)
{
    GEOSGeometry *footprint = m->footprint.ring_count ? geometry_of(t, &m->footprint) : NULL;
    int holders = 0;
    for (int32_t i = 0; i < m->envelope_count; i++) {
        GEOSGeometry *piece = geometry_of(t, &m->envelope[i]);
        holders += footprint && GEOSCovers_r(t->geos, piece, footprint) == 1;
        GEOSGeom_destroy_r(t->geos, piece);
    }
    require(t, holders == (footprint != NULL));
    require(t, m->footprint_area <= t->coverage * m->lot_area * (1 + 1e-6));
    require(t, !(m->flags & ALLOT_MASSING_ROOF_FALLBACK));
    GEOSGeometry *lot = geometry_of(t, t->outline);
    require(t, !footprint || GEOSCovers_r(t->geos, lot, footprint) == 1);
    for (int32_t i = 0; i < m->tree_count && i < 5; i++, t->trees++) {
        GEOSGeometry *tree =
            GEOSGeom_createPointFromXY_r(t->geos, m->trees[i].at.x, m->trees[i].at.y);
        double apart = INFINITY;
        if (footprint) GEOSDistance_r(t->geos, tree, footprint, &apart);
        require(t, GEOSContains_r(t->geos, lot, tree) == 1 && apart > m->trees[i].radius - 1e-6);
        GEOSGeom_destroy_r(t->geos, tree);
    }
    t->buildings += footprint != NULL;
    t->hipped += m->roof == ALLOT_ROOF_HIPPED;
    GEOSGeom_destroy_r(t->geos, lot);
    if (footprint) GEOSGeom_destroy_r(t->geos, footprint);
}

// The envelope's definition, tried at random places.
static void check_envelope(trial *t, const allot_massing *m)
{
    static int32_t nexts[SHAPE_POINTS];
    const allot_point *p = t->outline->points;
    alt_polygon_nexts(t->outline, nexts);
    alt_extent box = alt_extent_around(p, t->outline->ring_ends[0], 1);
    double rear = 0;
    for (int32_t e = 0; e < t->outline->ring_ends[0]; e++)
        if (m->yards[e] == ALLOT_YARD_REAR) rear += alt_distance(p[e], p[nexts[e]]);
    bool has_rear_line = rear < 3.001 && t->setbacks[ALLOT_YARD_REAR] > 0;
    for (uint64_t k = 0; k < SAMPLES; k++) {
        uint64_t seed = alt_seed_child(t->seed, k + (uint64_t)m->id * SAMPLES);
        allot_point at = {box.low.x + alt_random_unit(seed, 0) * (box.high.x - box.low.x),
                          box.low.y + alt_random_unit(seed, 1) * (box.high.y - box.low.y)};
        bool allowed = alt_polygon_contains(t->outline, at), clear = allowed, inside = false;
        for (int32_t e = 0; e < m->edge_count; e++) {
            double apart = sqrt(alt_segment_distance_squared(p[e], p[nexts[e]], at));
            allowed = allowed && apart > t->setbacks[m->yards[e]] - 1e-4;
            clear = clear && apart > 1.021 * t->setbacks[m->yards[e]] + 0.1;
        }
        for (int32_t i = 0; i < m->envelope_count; i++)
            inside |= alt_polygon_contains(&m->envelope[i], at);
        require(t, allowed || !inside);
        require(t, inside || !clear || has_rear_line);
        ++*(inside ? &t->inside : &t->outside);
    }
}

// Level and sloping surfaces face up, and cover their polygons once. Closed ones face outwards.
static void check_meshes(const trial *t, const allot_massing *m)
{
    double ground = 0, roof = 0, volume = 0;
    for (const allot_part *part = m->parts; part < m->parts + m->part_count; part++) {
        double crown = 0;
        for (const int32_t *c = part->corners; c < part->corners + part->corner_count; c += 3) {
            for (int k = 0; k < 3; k++) require(t, c[k] >= 0 && c[k] < part->vertex_count);
            allot_vertex a = part->vertices[c[0]], b = part->vertices[c[1]],
                         d = part->vertices[c[2]];
            double area = ((b.x - a.x) * (d.y - a.y) - (b.y - a.y) * (d.x - a.x)) / 2;
            if (part->surface <= ALLOT_SURFACE_PARK) ground += fabs(area);
            if (part->surface == ALLOT_SURFACE_CROWN) crown += area * (a.z + b.z + d.z);
            if (part->surface != ALLOT_SURFACE_HIPPED_ROOF &&
                part->surface != ALLOT_SURFACE_FLAT_ROOF)
                continue;
            roof += fabs(area);
            volume += area * (a.z + b.z + d.z) / 3;
        }
        require(t, part->surface != ALLOT_SURFACE_CROWN || crown > 0);
    }
    require(t, fabs(ground - m->lot_area) < 1e-3);
    require(t, fabs(roof - m->footprint_area) < 1e-3);
    require(t, volume > m->footprint_area * (m->height + m->roof_height / 1000) - 1e-2);
    require(t, volume < m->footprint_area * (m->height + m->roof_height) + 1e-2);
}

static allot_status check(void *user, int64_t index, const allot_massing *m)
{
    (void)index;
    check_footprint(user, m);
    check_envelope(user, m);
    check_meshes(user, m);
    return ALLOT_OK;
}

allot_params *draw_params(allot_context *context, trial *t)
{
    static const char *const names[] = {"setback_front", "setback_side", "setback_rear",
                                        "setback_flank", "setback_back"};
    allot_params *params =
        params_of(context, ALLOT_SCOPE_MASSING, t->seed / SHAPE_KINDS % 2 ? "footprint=fill" : "");
    for (uint64_t i = 0; i <= ALLOT_YARD_BACK; i++) {
        t->setbacks[i] = 1.5 * floor(5 * alt_random_unit(t->seed, i));
        assert_ok(allot_params_set_number(context, params, names[i], t->setbacks[i]));
    }
    t->coverage = 0.1 + 0.7 * alt_random_unit(t->seed, 9);
    assert_ok(allot_params_set_number(context, params, "coverage", t->coverage));
    return params;
}

void try_lot(allot_context *context, trial *t, const allot_params *params, const allot_lot *lot,
             const allot_parcel *parcel)
{
    allot_lots *lots;
    assert_ok(allot_lots_new(context, &lots));
    assert_ok(lot ? allot_lots_add(context, lots, lot)
                  : allot_lots_add_parcel(context, lots, parcel, NULL));
    t->outline = lot ? &lot->outline : &parcel->outline;
    if (allot_lots_mass(context, lots, params, ALLOT_MASS_MESHES, check, t) != ALLOT_OK)
        fail_msg("seed %" PRIu64 ": %s", t->seed, allot_context_error(context));
    allot_lots_free(lots);
}
