// GDAL's geometries as ours and back, and the repair of polygons.
#include "base/values.h"
#include "read/layer.h"

#include <math.h>
#include <stdlib.h>

// An arc becomes chords that each turn this many degrees.
#define ARC_STEP 4
enum { DEEPEST_NESTING = 16, MOST_POINTS = 1 << 26 };

static bool in_range(const alt_io_parts *parts, const allot_point *points, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (!alt_in_range(alt_scale(points[i], parts->in_millimetres ? 1e-3 : 1))) return false;
    return true;
}

static allot_status take_part(alt_arena *arena, OGRGeometryH part, bool polygon,
                              const allot_io_feature *like, alt_io_parts *parts)
{
    int rings = polygon ? OGR_G_GetGeometryCount(part) : 1;
    int64_t total = 0;
    for (int r = 0; r < rings; r++)
        total += OGR_G_GetPointCount(polygon ? OGR_G_GetGeometryRef(part, r) : part);
    if (total > MOST_POINTS) {
        parts->fault = "it has too many points";
        return ALLOT_OK;
    }
    allot_point *points = ALT_ZEROED(arena, allot_point, total);
    int32_t *ends = ALT_ZEROED(arena, int32_t, rings), kept = 0, used = 0;
    ALT_NEED(points && ends);
    for (int r = 0; r < rings; r++) {
        OGRGeometryH ring = polygon ? OGR_G_GetGeometryRef(part, r) : part;
        allot_point *p = points + used;
        int32_t n = OGR_G_GetPointCount(ring);
        if (n > 0) OGR_G_GetPoints(ring, &p->x, sizeof *p, &p->y, sizeof *p, NULL, 0);
        if (polygon && n > 1 && p[0].x == p[n - 1].x && p[0].y == p[n - 1].y) n--;
        if (n >= (polygon ? 3 : 2)) ends[kept++] = used += n;
        else if (r == 0) break;
    }
    allot_io_feature feature = {like->id, {points, ends, kept}, like->values};
    alt_io_features *list = polygon ? &parts->polygons : &parts->lines;
    if (kept == 0) parts->fault = "it has too few points";
    else if (!in_range(parts, points, used)) parts->fault = "a coordinate is out of range";
    else ALT_NEED(ALT_PUSH(ALT_HEAP, *list, feature));
    return ALLOT_OK;
}

static allot_status take_point(alt_arena *arena, OGRGeometryH part, const allot_io_feature *like,
                               alt_io_parts *parts)
{
    static const int32_t one = 1;
    allot_point *point = ALT_NEW(arena, allot_point, 1);
    ALT_NEED(point);
    *point = (allot_point){OGR_G_GetX(part, 0), OGR_G_GetY(part, 0)};
    allot_io_feature feature = {like->id, {point, &one, 1}, like->values};
    if (in_range(parts, point, 1)) ALT_NEED(ALT_PUSH(ALT_HEAP, parts->points, feature));
    else parts->fault = "a coordinate is out of range";
    return ALLOT_OK;
}

static allot_status take_nested(alt_arena *arena, OGRGeometryH geometry,
                                const allot_io_feature *like, int depth, alt_io_parts *parts)
{
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry)) return ALLOT_OK;
    if (type == wkbLineString || type == wkbPolygon || type == wkbTriangle)
        return take_part(arena, geometry, type != wkbLineString, like, parts);
    if (type == wkbPoint) return take_point(arena, geometry, like, parts);
    if (depth == DEEPEST_NESTING) {
        parts->fault = "its collections are nested too deeply";
    } else {
        for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
            ALT_TRY(take_nested(arena, OGR_G_GetGeometryRef(geometry, i), like, depth + 1, parts));
    }
    return ALLOT_OK;
}

allot_status alt_io_take_parts(alt_arena *arena, OGRGeometryH geometry,
                               const allot_io_feature *like, alt_io_parts *parts)
{
    if (!OGR_G_HasCurveGeometry(geometry, FALSE))
        return take_nested(arena, geometry, like, 0, parts);
    OGRGeometryH straight = OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    if (!straight) return ALLOT_OK;
    allot_status status = take_nested(arena, straight, like, 0, parts);
    OGR_G_DestroyGeometry(straight);
    return status;
}

void alt_io_turn_anticlockwise(const allot_polygon *polygon)
{
    allot_point *points = (allot_point *)polygon->points;
    for (int32_t r = 0, start = 0; r < polygon->ring_count; start = polygon->ring_ends[r++]) {
        if ((alt_ring_area(points + start, polygon->ring_ends[r] - start) > 0) == (r == 0))
            continue;
        for (int32_t a = start + 1, b = polygon->ring_ends[r] - 1; a < b; a++, b--) {
            allot_point kept = points[a];
            points[a] = points[b];
            points[b] = kept;
        }
    }
}

static OGRGeometryH path_of(OGRwkbGeometryType type, const allot_point *points, int32_t count)
{
    OGRGeometryH path = OGR_G_CreateGeometry(type);
    OGR_G_SetPoints(path, count, &points->x, sizeof *points, &points->y, sizeof *points, NULL, 0);
    if (type == wkbLinearRing) OGR_G_AddPoint_2D(path, points->x, points->y);
    return path;
}

OGRGeometryH alt_io_geometry_of(const allot_polygon *outline, allot_io_shape shape)
{
    if (shape != ALLOT_IO_POLYGON)
        return path_of(shape == ALLOT_IO_LINE ? wkbLineString : wkbPoint, outline->points,
                       outline->ring_ends[0]);
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
    for (int32_t r = 0, start = 0; r < outline->ring_count; start = outline->ring_ends[r++])
        OGR_G_AddGeometryDirectly(polygon, path_of(wkbLinearRing, outline->points + start,
                                                   outline->ring_ends[r] - start));
    return polygon;
}

OGRGeometryH alt_io_valid_land(OGRGeometryH geometry)
{
    OGRGeometryH valid = geometry ? OGR_G_MakeValid(geometry) : NULL;
    OGRGeometryH land = valid ? OGR_G_RemoveLowerDimensionSubGeoms(valid) : NULL;
    OGR_G_DestroyGeometry(geometry);
    OGR_G_DestroyGeometry(valid);
    if (land && !OGR_G_IsEmpty(land) && OGR_G_GetDimension(land) == 2) return land;
    OGR_G_DestroyGeometry(land);
    return NULL;
}

allot_status alt_io_repair(allot_io_layer *layer, const allot_io_feature *feature,
                           alt_io_features *out)
{
    OGRGeometryH given = alt_io_geometry_of(&feature->outline, ALLOT_IO_POLYGON);
    OGRGeometryH valid = OGR_G_MakeValid(given);
    alt_io_parts parts = {.polygons = *out};
    allot_status status =
        valid ? alt_io_take_parts(&layer->arena, valid, feature, &parts) : ALLOT_OK;
    int64_t made = parts.polygons.count - out->count;
    *out = parts.polygons;
    free(parts.lines.items);
    free(parts.points.items);
    OGR_G_DestroyGeometry(given);
    OGR_G_DestroyGeometry(valid);
    if (made == 0) alt_io_skip(layer, feature->id, "it encloses nothing");
    else if (made == 1) alt_io_note_repair(layer, feature->id, "its outline met itself");
    else
        alt_io_note_repair(layer, feature->id,
                           "its outline met itself, and it is now several polygons");
    return status;
}

// True for nearly every lot, which so needs no test by GEOS: a ring is simple if a point sees it go
// round once, and always the same way.
static bool is_star(const allot_polygon *polygon)
{
    if (polygon->ring_count != 1) return false;
    const alt_vec *p = polygon->points;
    int32_t count = polygon->ring_ends[0], turns = 0, winding = 0;
    alt_vec middle = {0, 0};
    for (int32_t i = 0; i < count; i++) middle = alt_step(middle, p[i], 1.0 / count);
    if (!alt_in_range(middle)) return false;
    for (int32_t i = 0, before = count - 1; i < count; before = i++) {
        turns += alt_orient(p[before], p[i], middle);
        winding += alt_ray_crossing(p[before], p[i], middle);
    }
    return abs(turns) == count && abs(winding) == 1;
}

static bool is_valid(const allot_polygon *outline)
{
    if (is_star(outline)) return true;
    OGRGeometryH polygon = alt_io_geometry_of(outline, ALLOT_IO_POLYGON);
    bool valid = OGR_G_IsValid(polygon);
    OGR_G_DestroyGeometry(polygon);
    return valid;
}

allot_status alt_io_check_polygons(allot_io_layer *layer)
{
    alt_io_features sound = {0};
    allot_status status = ALLOT_OK;
    for (int64_t i = 0; status == ALLOT_OK && i < layer->features.count; i++) {
        const allot_io_feature *feature = &layer->features.items[i];
        if (!is_valid(&feature->outline)) status = alt_io_repair(layer, feature, &sound);
        else
            status = ALT_PUSH(ALT_HEAP, sound, *feature) ? alt_io_check_cancel(layer->io)
                                                         : ALLOT_NO_MEMORY;
    }
    free(layer->features.items);
    layer->features = sound;
    return status;
}
