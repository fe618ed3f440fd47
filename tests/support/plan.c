#include "support/plan.h"

#include "support/geos.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SHAPES = 4096, MOST_STREETS = 256, QUARTER_SEGMENTS = 8 };

plan_case usual_case(allot_polygon land)
{
    return (plan_case){.land = land,
                       .area_min = 540,
                       .width_min = 15,
                       .frontage_min = 10,
                       .street_width = 15,
                       .turning_radius = 15,
                       .dead_end_max = 300,
                       .junction_angle_min = 75,
                       .junction_spacing_min = 38,
                       .curve_radius_min = 15,
                       .block_length = 400,
                       .plan_params = "effort=0.02",
                       .lot_params = ""};
}

static allot_status make_site(allot_context *context, const plan_case *c, allot_site *site)
{
    allot_polygon entrances = {c->entrances, &c->entrance_count, c->entrance_count > 0};
    allot_site_part parts[] = {{sizeof *parts, ALLOT_SITE_LAND, .shape = c->land},
                               {sizeof *parts, ALLOT_SITE_EXCLUSION, .shape = c->pond},
                               {sizeof *parts, ALLOT_SITE_ENTRANCE, .shape = entrances}};
    allot_status status = ALLOT_OK;
    for (size_t i = 0; i < sizeof parts / sizeof *parts && status == ALLOT_OK; i++)
        if (parts[i].shape.ring_count > 0) status = allot_site_add(context, site, &parts[i]);
    return status;
}

#define SET(params, name) assert_ok(allot_params_set_number(context, params, #name, c->name))

allot_status plan_the_case(allot_context *context, const plan_case *c, int32_t alternatives,
                           allot_city **city, allot_schemes **schemes)
{
    allot_params *plan = params_of(context, ALLOT_SCOPE_PLAN, c->plan_params);
    allot_params *lots = params_of(context, ALLOT_SCOPE_LOTS, c->lot_params);
    SET(lots, area_min);
    SET(lots, width_min);
    SET(lots, frontage_min);
    SET(plan, street_width);
    SET(plan, turning_radius);
    SET(plan, dead_end_max);
    SET(plan, junction_angle_min);
    SET(plan, junction_spacing_min);
    SET(plan, curve_radius_min);
    SET(plan, block_length);
    allot_site *site;
    assert_ok(allot_site_new(context, &site));
    assert_ok(allot_city_new(context, city));
    *schemes = NULL;
    allot_brief brief = {sizeof brief, .params = plan, .lot_params = lots, .ground = c->ground,
                         .alternatives = alternatives};
    allot_status status = make_site(context, c, site);
    if (status == ALLOT_OK) status = allot_city_add_site(context, *city, site);
    if (status == ALLOT_OK) status = allot_city_plan(context, *city, &brief, schemes);
    allot_site_free(site);
    allot_params_free(plan);
    allot_params_free(lots);
    if (status == ALLOT_OK) return status;
    allot_city_free(*city);
    *city = NULL;
    return status;
}

void least_box_sides(const allot_point *ring, int32_t count, double *width, double *length)
{
    *width = *length = INFINITY;
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = 0; k < i; k++) {
            double dx = ring[k].x - ring[i].x, dy = ring[k].y - ring[i].y, unit = hypot(dx, dy);
            double low[2] = {0, 0}, high[2] = {0, 0};
            for (int32_t n = 0; n < count && unit > 0; n++) {
                double x = ring[n].x - ring[i].x, y = ring[n].y - ring[i].y;
                double at[2] = {(x * dx + y * dy) / unit, (y * dx - x * dy) / unit};
                for (int axis = 0; axis < 2; axis++) {
                    low[axis] = fmin(low[axis], at[axis]);
                    high[axis] = fmax(high[axis], at[axis]);
                }
            }
            double a = high[0] - low[0], b = high[1] - low[1];
            // Of two boxes that are as large, as round a triangle, the wider counts.
            double gain = *width * *length - a * b;
            if (unit == 0 || gain < -1e-3 || (gain < 1e-3 && fmin(a, b) < *width)) continue;
            *width = fmin(a, b);
            *length = fmax(a, b);
        }
}

// ---- The judge

typedef struct {
    GEOSContextHandle_t geos;
    GEOSGeometry *owned[MOST_SHAPES];
    int32_t owned_count;
    const allot_scheme *scheme;
    const plan_case *c;
    uint64_t label;
    GEOSGeometry *land, *lines[MOST_STREETS], *network;
    // The ends of street i are nodes[ends[2 i]] and nodes[ends[2 i + 1]].
    allot_point nodes[2 * MOST_STREETS];
    int32_t degrees[2 * MOST_STREETS], ends[2 * MOST_STREETS], node_count;
} judge;

static GEOSGeometry *own(judge *j, GEOSGeometry *geometry)
{
    assert_non_null(geometry);
    assert_true(j->owned_count < MOST_SHAPES);
    return j->owned[j->owned_count++] = geometry;
}

// `rule` is NULL for what no breach excuses.
static void require(const judge *j, bool holds, const char *rule, const char *what)
{
    for (int32_t i = 0; rule && i < j->scheme->breach_count; i++)
        holds |= strcmp(j->scheme->breaches[i]->rule, rule) == 0;
    if (!holds) fail_msg("case %" PRIu64 ": %s", j->label, what);
}

static double area(const judge *j, const GEOSGeometry *geometry)
{
    double value = NAN;
    GEOSArea_r(j->geos, geometry, &value);
    return value;
}

static double apart(allot_point a, allot_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static double to_network(const judge *j, const GEOSGeometry *geometry)
{
    double value = NAN;
    GEOSDistance_r(j->geos, j->network, geometry, &value);
    return value;
}

static GEOSGeometry *disc(judge *j, allot_point at, double radius)
{
    GEOSGeometry *centre = own(j, GEOSGeom_createPointFromXY_r(j->geos, at.x, at.y));
    return own(j, GEOSBuffer_r(j->geos, centre, radius, QUARTER_SEGMENTS));
}

static double off_land(judge *j, const GEOSGeometry *geometry)
{
    return area(j, own(j, GEOSDifferencePrec_r(j->geos, geometry, j->land, 1e-5)));
}

static allot_point along(const allot_street *street, bool backwards, double way)
{
    int32_t last = street->point_count - 1;
    allot_point a = street->points[backwards ? last : 0];
    for (int32_t i = 1; i <= last; i++) {
        allot_point b = street->points[backwards ? last - i : i];
        double share = way / apart(a, b);
        if (share <= 1) return (allot_point){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
        way -= apart(a, b);
        a = b;
    }
    return a;
}

static double length_of(const allot_street *street)
{
    double length = 0;
    for (int32_t i = 1; i < street->point_count; i++)
        length += apart(street->points[i - 1], street->points[i]);
    return length;
}

// In degrees, between the ways from `at` to two points.
static double angle_at(allot_point at, allot_point a, allot_point b)
{
    double turn = atan2(a.y - at.y, a.x - at.x) - atan2(b.y - at.y, b.x - at.x);
    return acos(cos(turn)) * 180 / acos(-1);
}

static bool is_entrance(const judge *j, int32_t node)
{
    for (int32_t i = 0; i < j->scheme->entrance_count; i++)
        if (apart(j->nodes[node], j->scheme->entrances[i]) < 0.01) return true;
    return false;
}

static void read_streets(judge *j)
{
    int32_t count = j->scheme->street_count;
    assert_int_in_range(count, 1, MOST_STREETS);
    GEOSGeometry *copies[MOST_STREETS];
    for (int32_t i = 0; i < count; i++) {
        const allot_street *s = j->scheme->streets[i];
        GEOSCoordSequence *points =
            GEOSCoordSeq_copyFromBuffer_r(j->geos, &s->points->x, (unsigned)s->point_count, 0, 0);
        j->lines[i] = own(j, GEOSGeom_createLineString_r(j->geos, points));
        copies[i] = GEOSGeom_clone_r(j->geos, j->lines[i]);
        for (int32_t end = 0; end < 2; end++) {
            int32_t node = 0;
            j->nodes[j->node_count] = s->points[end ? s->point_count - 1 : 0];
            while (apart(j->nodes[node], j->nodes[j->node_count]) > 0) node++;
            j->node_count += node == j->node_count;
            j->degrees[j->ends[2 * i + end] = node]++;
        }
    }
    j->network =
        own(j, GEOSGeom_createCollection_r(j->geos, GEOS_MULTILINESTRING, copies, (unsigned)count));
    require(j, GEOSGetNumGeometries_r(j->geos, own(j, GEOSNode_r(j->geos, j->network))) == count,
            "street_width", "streets meet between their ends");
}

static void judge_street(judge *j, int32_t index)
{
    const allot_street *s = j->scheme->streets[index];
    double length = length_of(s);
    GEOSGeometry *paved =
        own(j, GEOSBufferWithStyle_r(j->geos, j->lines[index], s->width / 2 - 0.05,
                                     QUARTER_SEGMENTS, GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_ROUND, 0));
    for (int32_t i = 0; i < j->scheme->entrance_count; i++)
        paved = own(
            j, GEOSDifference_r(j->geos, paved, disc(j, j->scheme->entrances[i], 2 * s->width)));
    require(j, off_land(j, paved) < 0.01, "boundary", "a street leaves the land");
    require(j, length < 1.501 * j->c->block_length, "block_length", "a street is too long");
    for (int32_t way = 5; way < length - 5; way++)
        require(j,
                180 - angle_at(along(s, false, way), along(s, false, way - 5),
                               along(s, false, way + 5)) <
                    5 / j->c->curve_radius_min * 180 / acos(-1) + 4,
                "curve_radius_min", "a bend is too tight");
}

static void judge_node(judge *j, int32_t node)
{
    allot_point at = j->nodes[node];
    if (j->degrees[node] == 1 && !is_entrance(j, node))
        require(j, off_land(j, disc(j, at, j->c->turning_radius)) < 0.01, "turning_radius",
                "a turning circle leaves the land");
    if (j->degrees[node] < 3) return;
    for (int32_t other = 0; other < node; other++)
        require(j,
                j->degrees[other] < 3 ||
                    apart(at, j->nodes[other]) > j->c->junction_spacing_min - 1e-3,
                "junction_spacing_min", "two junctions are too near");
    for (int32_t a = 0; a < 2 * j->scheme->street_count; a++)
        for (int32_t b = 0; b < a && j->ends[a] == node; b++) {
            const allot_street *p = j->scheme->streets[a / 2], *q = j->scheme->streets[b / 2];
            require(j,
                    j->ends[b] != node || angle_at(at, along(p, a % 2, fmin(10, length_of(p) / 2)),
                                                   along(q, b % 2, fmin(10, length_of(q) / 2))) >
                                              j->c->junction_angle_min - 1e-3,
                    "junction_angle_min", "a junction is too sharp");
        }
}

// Which nodes can be reached from an entrance with one street closed.
static void reach(const judge *j, int32_t closed, bool *reached)
{
    for (int32_t n = 0; n < j->node_count; n++) reached[n] = is_entrance(j, n);
    for (int32_t round = 0; round < j->node_count; round++)
        for (int32_t end = 0; end < 2 * j->scheme->street_count; end++)
            reached[j->ends[end]] |= end / 2 != closed && reached[j->ends[end ^ 1]];
}

// A node's dead end is made of the streets whose closing cuts it off.
static void judge_access(const judge *j)
{
    bool all[2 * MOST_STREETS], rest[2 * MOST_STREETS];
    double single[2 * MOST_STREETS] = {0};
    int32_t entrances = 0;
    reach(j, -1, all);
    for (int32_t i = 0; i < j->scheme->street_count; i++) {
        reach(j, i, rest);
        for (int32_t n = 0; n < j->node_count; n++)
            single[n] += all[n] && !rest[n] ? length_of(j->scheme->streets[i]) : 0;
    }
    for (int32_t n = 0; n < j->node_count; n++) {
        require(j, all[n], "connected", "a street cannot be reached");
        require(j, single[n] < j->c->dead_end_max + 1e-3, "dead_end_max", "a dead end is too long");
        entrances += is_entrance(j, n);
    }
    require(j, entrances == j->scheme->entrance_count, NULL, "an entrance has no street");
}

static void judge_blocks(judge *j, const GEOSGeometry *pond)
{
    const GEOSGeometry *network = j->network,
                       *faces = own(j, GEOSPolygonize_r(j->geos, &network, 1));
    for (int i = 0; i < GEOSGetNumGeometries_r(j->geos, faces); i++) {
        const GEOSGeometry *face = GEOSGetGeometryN_r(j->geos, faces, i);
        const GEOSGeometry *hull =
            GEOSGetExteriorRing_r(j->geos, own(j, GEOSConvexHull_r(j->geos, face)));
        static allot_point ring[SHAPE_POINTS];
        double width, length;
        GEOSCoordSeq_copyToBuffer_r(j->geos, GEOSGeom_getCoordSeq_r(j->geos, hull), &ring->x, 0, 0);
        least_box_sides(ring, GEOSGeomGetNumPoints_r(j->geos, hull), &width, &length);
        require(j,
                length < j->c->block_length + 0.01 ||
                    (pond && GEOSIntersects_r(j->geos, face, pond)),
                "block_length", "a block is too long");
    }
}

static void judge_lot(judge *j, const allot_parcel *lot, const GEOSGeometry *geometry)
{
    const allot_point *p = lot->outline.points;
    double width, length, frontage = 0;
    least_box_sides(p, lot->outline.ring_ends[0], &width, &length);
    // A rounded corner is further from the centre lines than a kerb is.
    double kerb = fmax(j->c->street_width, j->c->turning_radius + 3);
    for (int32_t i = 0, count = lot->outline.ring_ends[0]; i < count; i++) {
        if (lot->street_widths[i] == 0) continue;
        GEOSGeometry *at = GEOSGeom_createPointFromXY_r(j->geos, p[i].x, p[i].y);
        frontage += to_network(j, at) < kerb ? apart(p[i], p[(i + 1) % count]) : 0;
        GEOSGeom_destroy_r(j->geos, at);
    }
    require(j, area(j, geometry) > j->c->area_min - 1e-3, NULL, "a lot is too small");
    require(j, width > j->c->width_min - 1e-3, NULL, "a lot is too narrow");
    require(j, frontage > j->c->frontage_min - 1e-3, NULL, "a lot has too little street");
}

// A street ends squarely at an entrance, so land just beyond that end may be nearer.
static bool keeps_off_streets(judge *j, const GEOSGeometry *parcel)
{
    double half = j->c->street_width / 2, least = half - 0.25;
    for (int32_t i = 0; i < j->scheme->entrance_count && to_network(j, parcel) <= least; i++)
        parcel = own(j, GEOSDifference_r(j->geos, parcel, disc(j, j->scheme->entrances[i], half)));
    return to_network(j, parcel) > least;
}

static int64_t judge_parcels(judge *j, const allot_city *city)
{
    static int64_t ids[MOST_SHAPES];
    static GEOSGeometry *shapes[MOST_SHAPES];
    int64_t count = allot_city_find(city, ALLOT_LAYER_PARCELS, NULL, ids, MOST_SHAPES), lots = 0;
    assert_int_in_range(count, 1, MOST_SHAPES);
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *parcel = allot_city_get_parcel(city, ids[i])->parcel;
        shapes[i] = to_geos(j->geos, &parcel->outline);
        require(j, GEOSisValid_r(j->geos, shapes[i]) == 1, NULL, "a parcel is not valid");
        require(j, keeps_off_streets(j, shapes[i]), NULL, "a parcel is on a street");
        require(j, parcel->flags == 0, NULL, "a parcel is flagged");
        if (parcel->kind == ALLOT_KIND_LOT) judge_lot(j, parcel, shapes[i]);
        lots += parcel->kind == ALLOT_KIND_LOT;
    }
    GEOSGeometry *all = own(
        j, GEOSGeom_createCollection_r(j->geos, GEOS_GEOMETRYCOLLECTION, shapes, (unsigned)count));
    GEOSGeometry *joined = own(j, GEOSUnaryUnionPrec_r(j->geos, all, 1e-5));
    require(j, area(j, all) - area(j, joined) < 0.1, NULL, "parcels overlap");
    require(j, off_land(j, own(j, GEOSBuffer_r(j->geos, joined, -0.25, 1))) < 0.1, NULL,
            "a parcel is off the land");
    return lots;
}

int64_t assert_plan_keeps_its_word(const allot_city *city, const allot_scheme *scheme,
                                   const plan_case *c, uint64_t label)
{
    static judge state;
    judge *j = &state;
    *j = (judge){.geos = GEOS_init_r(), .scheme = scheme, .c = c, .label = label};
    j->land = own(j, GEOSMakeValid_r(j->geos, own(j, to_geos(j->geos, &c->land))));
    GEOSGeometry *pond = c->pond.ring_count ? own(j, to_geos(j->geos, &c->pond)) : NULL;
    if (pond) j->land = own(j, GEOSDifference_r(j->geos, j->land, pond));
    read_streets(j);
    for (int32_t i = 0; i < scheme->street_count; i++) judge_street(j, i);
    for (int32_t n = 0; n < j->node_count; n++) judge_node(j, n);
    judge_access(j);
    if (allot_blocks_count(scheme->parks) == 0) judge_blocks(j, pond);
    int64_t lots = judge_parcels(j, city);
    for (int32_t i = 0; i < j->owned_count; i++) GEOSGeom_destroy_r(j->geos, j->owned[i]);
    GEOS_finish_r(j->geos);
    return lots;
}
