#include "project/declared.h"

#include "read/layer.h"
#include "write/writer.h"

// A blob has this header, then a box of as many numbers as its flags say, and then the shape.
enum { HEADER_SIZE = 8, FLAGS = 3, OUR_SHAPE_START = HEADER_SIZE + 4 * sizeof(double) };
enum { DEEPEST_NESTING = 8 };

void alt_io_declared_free(alt_io_declared *d)
{
    alt_io_transform_free(&d->transform);
    free(d->old.items);
    alt_arena_free(&d->arena);
    *d = (alt_io_declared){0};
}

static allot_status learn(alt_io_declared *d, OGRGeometryH shape, int depth)
{
    for (int i = 0; depth < DEEPEST_NESTING && i < OGR_G_GetGeometryCount(shape); i++)
        ALT_TRY(learn(d, OGR_G_GetGeometryRef(shape, i), depth + 1));
    if (OGR_GT_Flatten(OGR_G_GetGeometryType(shape)) != wkbLineString) return ALLOT_OK;
    for (int i = 1; i < OGR_G_GetPointCount(shape); i++) {
        alt_io_old_piece p;
        for (int k = 0; k < 2; k++)
            OGR_G_GetPointZM(shape, i - k, &p.ends[k].x, &p.ends[k].y, &p.heights[k],
                             &p.measures[k]);
        if (alt_in_range(p.ends[0]) && alt_in_range(p.ends[1]) && !alt_same(p.ends[0], p.ends[1]))
            ALT_NEED(ALT_PUSH(ALT_HEAP, d->old, p));
    }
    return ALLOT_OK;
}

OGRwkbGeometryType alt_io_type_named(alt_span name)
{
    static const struct {
        const char *name;
        OGRwkbGeometryType type;
    } types[] = {{"LINESTRING", wkbLineString},
                 {"POLYGON", wkbPolygon},
                 {"MULTILINESTRING", wkbMultiLineString},
                 {"MULTIPOLYGON", wkbMultiPolygon},
                 {"COMPOUNDCURVE", wkbCompoundCurve},
                 {"CURVEPOLYGON", wkbCurvePolygon},
                 {"MULTICURVE", wkbMultiCurve},
                 {"MULTISURFACE", wkbMultiSurface},
                 {"GEOMETRYCOLLECTION", wkbGeometryCollection}};
    for (int32_t i = 0; i < ALT_COUNT(types); i++)
        if (alt_same_word(name, types[i].name)) return types[i].type;
    return wkbUnknown;
}

allot_status alt_io_declared_learn(alt_io_declared *d, const unsigned char *blob, size_t size)
{
    static const size_t box_numbers[] = {0, 4, 6, 6, 8, 0, 0, 0};
    if (size < HEADER_SIZE) return ALLOT_OK;
    size_t start = HEADER_SIZE + box_numbers[blob[FLAGS] >> 1 & 7] * sizeof(double);
    OGRGeometryH shape = NULL;
    if (size <= start || OGR_G_CreateFromWkbEx(blob + start, NULL, &shape, size - start))
        return ALLOT_OK;
    bool flat = !OGR_G_Is3D(shape) && !OGR_G_IsMeasured(shape);
    OGRGeometryH straight = flat ? NULL : OGR_G_GetLinearGeometry(shape, 0, NULL);
    allot_status status = straight ? learn(d, straight, 0) : ALLOT_OK;
    OGR_G_DestroyGeometry(straight);
    OGR_G_DestroyGeometry(shape);
    return status;
}

allot_status alt_io_declared_index(alt_io_declared *d)
{
    if (d->old.count == 0) return ALLOT_OK;
    alt_extent *boxes = ALT_NEW(&d->arena, alt_extent, d->old.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < d->old.count; i++)
        boxes[i] = alt_extent_of(d->old.items[i].ends[0], d->old.items[i].ends[1], 0);
    return alt_index_make(&d->arena, &d->arena, boxes, d->old.count, &d->index);
}

// Searches ever wider, from a reach that is small in degrees too. There is at least one piece.
static allot_status find_nearest(alt_io_declared *d, allot_point p, const alt_io_old_piece **out)
{
    double least = INFINITY, reach = 1e-7;
    *out = d->old.items;
    while (reach < 1e12) {
        ALT_TRY(alt_index_find(&d->index, alt_extent_of(p, p, reach), &d->arena, &d->near));
        for (int32_t i = 0; i < d->near.count; i++) {
            const alt_io_old_piece *piece = &d->old.items[d->near.items[i]];
            double squared = alt_segment_distance_squared(piece->ends[0], piece->ends[1], p);
            if (squared < least) least = squared, *out = piece;
        }
        if (least <= reach * reach) break;
        reach *= 8;
    }
    return ALLOT_OK;
}

static allot_status lift(alt_io_declared *d, OGRGeometryH path)
{
    for (int i = 0; d->old.count > 0 && i < OGR_G_GetPointCount(path); i++) {
        allot_point p = {OGR_G_GetX(path, i), OGR_G_GetY(path, i)};
        const alt_io_old_piece *old;
        ALT_TRY(find_nearest(d, p, &old));
        double share = alt_segment_share(old->ends[0], old->ends[1], p);
        OGR_G_SetPointZM(path, i, p.x, p.y, (1 - share) * old->heights[0] + share * old->heights[1],
                         (1 - share) * old->measures[0] + share * old->measures[1]);
    }
    return ALLOT_OK;
}

// May replace `*shape`.
static allot_status put_declared(alt_io_declared *d, OGRGeometryH *shape, const double *heights,
                                 alt_io_buffer *blob)
{
    int rings = OGR_G_GetGeometryCount(*shape);
    for (int r = 0; r < ALT_MAX(rings, 1); r++)
        ALT_TRY(lift(d, rings ? OGR_G_GetGeometryRef(*shape, r) : *shape));
    for (int i = 0; heights && i < OGR_G_GetPointCount(*shape); i++)
        OGR_G_SetPoint(*shape, i, OGR_G_GetX(*shape, i), OGR_G_GetY(*shape, i), heights[i]);
    // Newer GDALs drop the heights and measures that the type does not name.
    OGRwkbGeometryType type = OGR_GT_SetModifier(d->type, d->has_heights, d->has_measures);
    if (d->type != wkbUnknown) ALT_NEED(*shape = OGR_G_ForceTo(*shape, type, NULL));
    OGR_G_Set3D(*shape, d->has_heights);
    OGR_G_SetMeasured(*shape, d->has_measures);
    int64_t size = (int64_t)OGR_G_WkbSizeEx(*shape);
    blob->count = OUR_SHAPE_START;
    ALT_NEED(alt_io_buffer_reserve(blob, size));
    OGR_G_ExportToIsoWkb(*shape, wkbNDR, (unsigned char *)blob->items + blob->count);
    blob->count += size;
    return ALLOT_OK;
}

allot_status alt_io_declared_encode(alt_io_declared *d, allot_io_shape shape,
                                    const allot_polygon *outline, const double *heights,
                                    alt_io_buffer *blob)
{
    ALT_NEED(alt_io_encode_shape(blob, d->system_id, shape, outline, heights,
                                 alt_polygon_extent(outline)));
    bool plain = d->type == wkbUnknown || d->type == wkbPolygon || d->type == wkbLineString;
    if (plain && d->has_heights == (heights != NULL) && !d->has_measures) return ALLOT_OK;
    OGRGeometryH geometry = alt_io_geometry_of(outline, shape);
    allot_status status = put_declared(d, &geometry, heights, blob);
    OGR_G_DestroyGeometry(geometry);
    return status;
}
