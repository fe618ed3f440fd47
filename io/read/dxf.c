// Opening a drawing: its unit, its CAD layers and which of them are meant; and outlines inside each
// other.
#include "base/values.h"
#include "geometry/index.h"
#include "read/layer.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_api.h>

// In metres. A CAD layer holds only symbols, such as trees, pegs and arrows, if each entity is
// smaller than the first of these, and its open lines together are shorter than the second.
#define LARGEST_SYMBOL 10.0
#define LONGEST_SYMBOLS 100.0
enum { LIST_ROOM = 400 };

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

// Inches and millimetres are what templates say, whatever is drawn in them, so those are believed
// only if the drawing is then as large as a plot of land.
static void find_unit(allot_io_source *source, const char *path, alt_extent box)
{
    enum { INCHES = 1, MILLIMETRES = 4 };
    long code = unit_code(path);
    double least_size = code == INCHES ? 500 : code == MILLIMETRES ? 50 : 0;
    source->said_unit = alt_io_insunits_metres(code, &source->said_unit_name);
    double size = alt_max(alt_max(box.high.x - box.low.x, box.high.y - box.low.y), 0);
    if (size * source->said_unit >= least_size) source->unit = source->said_unit;
}

static alt_io_cad_layer *find_cad_layer(const allot_io_source *source, alt_span name)
{
    for (int32_t i = source->cad_layers.count - 1; i >= 0; i--) {
        alt_io_cad_layer *layer = &source->cad_layers.items[i];
        if (strlen(layer->name) == name.length && EQUALN(layer->name, name.start, name.length))
            return layer;
    }
    return NULL;
}

static bool is_on_paper(OGRFeatureH entity)
{
    int field = OGR_F_GetFieldIndex(entity, "PaperSpace");
    return field >= 0 && OGR_F_GetFieldAsInteger(entity, field) == 1;
}

// A block that is inserted comes as a collection.
static void measure_shape(OGRGeometryH shape, alt_io_cad_layer *layer, int depth)
{
    enum { DEEPEST = 16 };
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(shape));
    if (OGR_G_IsEmpty(shape) || depth == DEEPEST) return;
    if (type == wkbPoint) layer->shapes |= ALLOT_IO_POINT;
    if (type == wkbPolygon) layer->shapes |= ALLOT_IO_POLYGON;
    if (type == wkbPoint || type == wkbPolygon) return;
    for (int i = 0; i < OGR_G_GetGeometryCount(shape); i++)
        measure_shape(OGR_G_GetGeometryRef(shape, i), layer, depth + 1);
    if (type != wkbLineString) return;
    int last = OGR_G_GetPointCount(shape) - 1;
    double length = OGR_G_Length(shape);
    double gap = hypot(OGR_G_GetX(shape, last) - OGR_G_GetX(shape, 0),
                       OGR_G_GetY(shape, last) - OGR_G_GetY(shape, 0));
    bool closed = last >= 3 && gap <= 1e-5 * length;
    layer->shapes |= ALLOT_IO_LINE | (closed ? ALLOT_IO_POLYGON : 0);
    if (!closed && depth == 0) layer->open_length += length;
}

static allot_status list_entity(allot_io_source *source, OGRFeatureH entity, alt_extent *all)
{
    const char *name = OGR_F_GetFieldAsString(entity, 0);
    alt_io_cad_layer *layer = find_cad_layer(source, alt_span_of(name));
    if (!layer) {
        alt_io_cad_layer added = {.name = alt_arena_text(&source->arena, name)};
        ALT_NEED(added.name && ALT_PUSH(&source->arena, source->cad_layers, added));
        layer = &source->cad_layers.items[source->cad_layers.count - 1];
    }
    OGRGeometryH shape = OGR_F_GetGeometryRef(entity);
    if (!shape || OGR_G_IsEmpty(shape)) return ALLOT_OK;
    OGREnvelope box;
    OGR_G_GetEnvelope(shape, &box);
    *all = alt_extent_join(*all, (alt_extent){{box.MinX, box.MinY}, {box.MaxX, box.MaxY}});
    layer->largest = fmax(layer->largest, fmax(box.MaxX - box.MinX, box.MaxY - box.MinY));
    measure_shape(shape, layer, 0);
    return ALLOT_OK;
}

allot_status alt_io_open_dxf(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_DXF;
    alt_io_open_with(source, file, "DXF", NULL);
    if (!source->dataset) return ALLOT_OK;
    OGRLayerH entities = GDALDatasetGetLayer(source->dataset, 0);
    alt_extent box = ALT_NO_EXTENT;
    int64_t on_paper = 0;
    for (OGRFeatureH entity; (entity = OGR_L_GetNextFeature(entities));) {
        allot_status status = ALLOT_OK;
        if (is_on_paper(entity)) on_paper++;
        else status = list_entity(source, entity, &box);
        OGR_F_Destroy(entity);
        ALT_TRY(status);
        ALT_TRY(alt_io_check_cancel(source->io));
    }
    if (on_paper)
        alt_io_notice(source->io, "%s: its paper space, with %lld %s, was left out", source->path,
                      (long long)on_paper, on_paper == 1 ? "entity" : "entities");
    find_unit(source, file, box);
    return ALLOT_OK;
}

// ---- CAD layers

bool alt_io_names_cad_layers(const allot_io_source *source, const char *names)
{
    if (source->cad_layers.count == 0 || !*names) return false;
    if (find_cad_layer(source, alt_span_of(names)) || EQUAL(names, "all")) return true;
    for (alt_span rest = alt_span_of(names); rest.length > 0;)
        if (!find_cad_layer(source, alt_span_next(&rest, ','))) return false;
    return true;
}

void alt_io_choose_cad_layers(allot_io_source *source, const char *names)
{
    alt_io_cad_layer *only = find_cad_layer(source, alt_span_of(names));
    for (int32_t i = 0; i < source->cad_layers.count; i++)
        source->cad_layers.items[i].chosen = !only && EQUAL(names, "all");
    if (only) only->chosen = true;
    for (alt_span rest = alt_span_of(only ? NULL : names); rest.length > 0;) {
        alt_io_cad_layer *layer = find_cad_layer(source, alt_span_next(&rest, ','));
        if (layer) layer->chosen = true;
    }
}

bool alt_io_is_chosen_entity(const allot_io_source *source, OGRFeatureH entity)
{
    const alt_io_cad_layer *layer =
        find_cad_layer(source, alt_span_of(OGR_F_GetFieldAsString(entity, 0)));
    return layer && layer->chosen && !is_on_paper(entity);
}

// Drawings often keep each class of street on a layer of its own. Kerbs and edges are no streets.
static bool is_named_for_streets(const char *name)
{
    static const char *const words[] = {"road", "street", "lane", "avenue", "highway", "alley"};
    static const char *const others[] = {"edge", "kerb", "curb", "row",
                                         "text", "name", "mark", "rail"};
    bool found = false;
    for (const char *at = name; *at; at++) {
        for (int32_t i = 0; i < ALT_COUNT(others); i++)
            if (STARTS_WITH_CI(at, others[i])) return false;
        for (int32_t i = 0; i < ALT_COUNT(words); i++) found |= STARTS_WITH_CI(at, words[i]);
    }
    return found;
}

static const char *list_layers(const allot_io_source *source, bool chosen, char list[LIST_ROOM])
{
    *list = '\0';
    for (int32_t i = 0; i < source->cad_layers.count; i++) {
        if (source->cad_layers.items[i].chosen != chosen) continue;
        if (*list) CPLStrlcat(list, ", ", LIST_ROOM);
        CPLStrlcat(list, source->cad_layers.items[i].name, LIST_ROOM);
    }
    return list;
}

// Chooses the layers that have the shapes, and more than symbols. Returns how many those are.
static int32_t choose_candidates(allot_io_source *source, uint32_t shapes, bool *all_streets)
{
    const alt_io_plane *plane = &source->io->plane;
    double unit = plane->stated_unit != 0 ? plane->stated_unit
                  : source->unit != 0     ? source->unit
                                          : 1;
    int32_t count = 0;
    *all_streets = shapes & ALLOT_IO_LINE;
    if (shapes & ALT_IO_LAND) shapes |= ALLOT_IO_LINE;
    for (int32_t i = 0; i < source->cad_layers.count; i++) {
        alt_io_cad_layer *layer = &source->cad_layers.items[i];
        bool symbols =
            layer->largest * unit < LARGEST_SYMBOL && layer->open_length * unit < LONGEST_SYMBOLS;
        layer->chosen = layer->shapes & shapes && (shapes == ALLOT_IO_POINT || !symbols);
        count += layer->chosen;
        *all_streets &= !layer->chosen || is_named_for_streets(layer->name);
    }
    return count;
}

allot_status alt_io_guess_cad_layers(allot_io_source *source, uint32_t shapes)
{
    bool all_streets;
    char chosen[LIST_ROOM], others[LIST_ROOM];
    int32_t count = choose_candidates(source, shapes, &all_streets);
    if (count > 1 && !all_streets)
        return alt_io_fail_code(source->io, ALLOT_CODE_WHICH_LAYER,
                                "%s has several CAD layers that could be meant (%s); name one with "
                                "--layer, or as FILE:LAYER; A,B takes two, and all takes every one",
                                source->path, list_layers(source, true, chosen));
    // With none, all are read, so that the error says what they hold.
    for (int32_t i = 0; count == 0 && i < source->cad_layers.count; i++)
        source->cad_layers.items[i].chosen = true;
    if (count > 0 && source->cad_layers.count > 1)
        alt_io_notice_code(source->io, ALLOT_NOTE_LAYER_GUESSED,
                           "%s: of its CAD layers, %s %s read%s%s; --layer chooses others",
                           source->path, list_layers(source, true, chosen),
                           count > 1 ? "were" : "was",
                           count < source->cad_layers.count ? ", and not " : "",
                           list_layers(source, false, others));
    return ALLOT_OK;
}

// ---- Outlines inside each other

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
