// Opening a drawing: its unit and its layers; and outlines inside each other.
#include "geometry/index.h"
#include "read/layer.h"

#include <cpl_conv.h>
#include <ogr_api.h>

// The header's $INSUNITS, which GDAL does not pass on.
static long unit_code(const char *path)
{
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (!file) return 0;
    long code = 0;
    const char *line;
    while ((line = CPLReadLine2L(file, 4096, NULL)) && !STARTS_WITH(line, "ENDSEC"))
        if (STARTS_WITH(line, "$INSUNITS") && CPLReadLine2L(file, 4096, NULL) &&
            (line = CPLReadLine2L(file, 4096, NULL)))
            code = strtol(line, NULL, 10);
    VSIFCloseL(file);
    return code;
}

// Inches and millimetres are what templates say, whatever is drawn in them, so a unit is
// believed only if the drawing is then as large as a plot of land.
static void find_unit(allot_io_source *source, const char *path, OGRLayerH entities)
{
    static const struct {
        long code;
        double metres, least_size;
        const char *name;
    } units[] = {{1, 0.0254, 500, "inches"},
                 {2, 0.3048, 0, "feet"},
                 {4, 0.001, 50, "millimetres"},
                 {5, 0.01, 0, "centimetres"},
                 {21, 1200.0 / 3937, 0, "US feet"}};
    long code = unit_code(path);
    OGREnvelope box;
    for (int32_t i = 0; i < ALT_COUNT(units); i++) {
        if (units[i].code != code || OGR_L_GetExtent(entities, &box, TRUE) != OGRERR_NONE) continue;
        double size = fmax(box.MaxX - box.MinX, box.MaxY - box.MinY) * units[i].metres;
        if (size < units[i].least_size || source->io->plane.has_stated) continue;
        source->unit = units[i].metres;
        alt_io_notice(source->io,
                      "%s is drawn in %s, which were turned into metres; --crs local takes the "
                      "numbers as they are",
                      source->path, units[i].name);
    }
}

static allot_status list_layer(allot_io_source *source, const char *name)
{
    for (int64_t i = source->drawing_layers.count - 1; i >= 0; i--)
        if (EQUAL(source->drawing_layers.items[i], name)) return ALLOT_OK;
    const char *copy = alt_arena_text(&source->arena, name);
    ALT_NEED(copy && ALT_PUSH(&source->arena, source->drawing_layers, copy));
    return ALLOT_OK;
}

allot_status alt_io_open_dxf(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_DXF;
    alt_io_open_with(source, file, "DXF", NULL);
    if (!source->dataset) return ALLOT_OK;
    OGRLayerH entities = GDALDatasetGetLayer(source->dataset, 0);
    for (OGRFeatureH entity; (entity = OGR_L_GetNextFeature(entities));) {
        allot_status status = list_layer(source, OGR_F_GetFieldAsString(entity, 0));
        OGR_F_Destroy(entity);
        ALT_TRY(status);
        ALT_TRY(alt_io_check_cancel(source->io));
    }
    find_unit(source, file, entities);
    return ALLOT_OK;
}

typedef struct {
    const allot_io_feature *feature;
    allot_window box;
} extent;

static int from_west(const void *a, const void *b)
{
    const extent *p = a, *q = b;
    if (p->box.low.x != q->box.low.x) return p->box.low.x > q->box.low.x ? 1 : -1;
    return (p->feature > q->feature) - (p->feature < q->feature);
}

static bool holds(const extent *outer, const extent *inner)
{
    if (inner->box.low.x < outer->box.low.x || inner->box.low.y < outer->box.low.y ||
        inner->box.high.x > outer->box.high.x || inner->box.high.y > outer->box.high.y)
        return false;
    OGRGeometryH a = alt_io_geometry_of(&outer->feature->outline, ALLOT_IO_POLYGON);
    OGRGeometryH b = alt_io_geometry_of(&inner->feature->outline, ALLOT_IO_POLYGON);
    bool inside = OGR_G_Contains(a, b);
    OGR_G_DestroyGeometry(a);
    OGR_G_DestroyGeometry(b);
    return inside;
}

allot_status alt_io_note_nesting(allot_io_layer *layer)
{
    int64_t count = layer->shape == ALLOT_IO_POLYGON ? layer->features.count : 0;
    extent *all = ALT_ZEROED(&layer->arena, extent, count);
    ALT_NEED(all);
    for (int64_t i = 0; i < count; i++)
        all[i] = (extent){&layer->features.items[i],
                          alt_polygon_extent(&layer->features.items[i].outline)};
    qsort(all, (size_t)count, sizeof *all, from_west);
    for (const extent *a = all; a < all + count; a++) {
        ALT_TRY(alt_io_check_cancel(layer->io));
        for (const extent *b = a + 1; b < all + count && b->box.low.x < a->box.high.x; b++) {
            bool forwards = holds(a, b);
            if (!forwards && !holds(b, a)) continue;
            alt_io_notice(layer->io,
                          "%s: feature %lld lies inside feature %lld, and both are taken as land; "
                          "--layer picks one CAD layer, and --exclude FILE:LAYER makes holes",
                          layer->path, (long long)(forwards ? b : a)->feature->id,
                          (long long)(forwards ? a : b)->feature->id);
            return ALLOT_OK;
        }
    }
    return ALLOT_OK;
}
