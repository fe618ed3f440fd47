// Contour lines, break lines and spot heights as points that have heights. The height is a
// feature's third coordinate, or else a field.
#include "base/values.h"
#include "read/layer.h"
#include "terrain/heights.h"

#include <inttypes.h>
#include <stdlib.h>

// Lines get a point every this many metres, so that triangles do not reach across them.
#define LINE_STEP 4.0
enum { DEEPEST_NESTING = 16, ARC_STEP = 4 /* degrees */ };

static const char *const usual_fields[] = {
    "elevation", "elev",        "height",   "z",       "contour",      "contour_elevation",
    "level",     "altitude",    "alt",      "ele",     "hoehe",        "cota",
    "elev_m",    "elevation_m", "height_m", "elev_ft", "elevation_ft", "height_ft",
    NULL};

typedef struct {
    alt_io_heights *h;
    allot_io_source *source;
    alt_io_spots *spots;
    allot_io_layer layer; // Its features are lines and points, with a value for each point.
    int field;            // Of the layer that is being read, or -1.
    bool field_used;
    int64_t level; // Features with no height.
} reader;

static int height_field(const reader *r, OGRLayerH layer)
{
    const char *stated[] = {r->h->io->terrain.field, NULL};
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    for (const char *const *name = *stated ? stated : usual_fields; *name; name++)
        for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++)
            if (alt_io_field_is(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i)), *name))
                return i;
    return -1;
}

// `height` is NaN where the points have their own.
static allot_status take_geometry(reader *r, OGRGeometryH geometry, int64_t id, double height,
                                  int depth)
{
    for (int i = 0; depth < DEEPEST_NESTING && i < OGR_G_GetGeometryCount(geometry); i++)
        ALT_TRY(take_geometry(r, OGR_G_GetGeometryRef(geometry, i), id, height, depth + 1));
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    int32_t count = type == wkbPoint || type == wkbLineString ? OGR_G_GetPointCount(geometry) : 0;
    if (count == 0) return ALLOT_OK;
    alt_arena *arena = &r->layer.arena;
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    allot_value *heights = ALT_NEW(arena, allot_value, count);
    int32_t *end = ALT_COPY(arena, int32_t, &count, 1);
    ALT_NEED(points && heights && end);
    for (int32_t i = 0; i < count; i++) {
        double own;
        OGR_G_GetPoint(geometry, i, &points[i].x, &points[i].y, &own);
        heights[i] = alt_io_real(isnan(height) ? own : height);
        if (!alt_in_range(points[i])) return ALLOT_OK;
    }
    ALT_NEED(
        ALT_PUSH(ALT_HEAP, r->layer.features, (allot_io_feature){id, {points, end, 1}, heights}));
    return ALLOT_OK;
}

// Drawings leave all that has no height at 0, so that is no height unless a field says so.
static allot_status take_feature(reader *r, OGRFeatureH feature)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry) return ALLOT_OK;
    OGREnvelope3D box;
    OGR_G_GetEnvelope3D(geometry, &box);
    double height = NAN;
    if (r->h->io->terrain.field || (box.MinZ == 0 && box.MaxZ == 0)) {
        bool has = r->field >= 0 &&
                   allot_io_read_number(OGR_F_GetFieldAsString(feature, r->field), &height);
        r->level += !has;
        r->field_used |= has;
        if (!has) return ALLOT_OK;
    }
    OGRGeometryH straight = OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    allot_status status =
        straight ? take_geometry(r, straight, OGR_F_GetFID(feature), height, 0) : ALLOT_OK;
    OGR_G_DestroyGeometry(straight);
    return status;
}

static allot_status add_line(reader *r, const allot_io_feature *line, double unit)
{
    const alt_vec *p = line->outline.points;
    for (int32_t i = 0; i < line->outline.ring_ends[0]; i++) {
        int32_t before = ALT_MAX(i - 1, 0);
        double from = unit * line->values[before].real, to = unit * line->values[i].real;
        if (!alt_io_is_height(to)) continue;
        bool near =
            alt_io_is_height(from) && alt_extent_meet(alt_extent_of(p[before], p[i], 0), r->h->box);
        double longest = alt_distance(r->h->box.low, r->h->box.high);
        double steps = near ? ceil(alt_min(alt_distance(p[before], p[i]), longest) / LINE_STEP) : 1;
        for (int32_t k = 1; k < steps; k++) {
            alt_io_spot between = {alt_lerp(p[before], p[i], k / steps),
                                   from + (to - from) * k / steps};
            ALT_NEED(ALT_PUSH(ALT_HEAP, *r->spots, between));
        }
        ALT_NEED(ALT_PUSH(ALT_HEAP, *r->spots, (alt_io_spot){p[i], to}));
    }
    return ALLOT_OK;
}

static allot_status find_unit(reader *r, OGRLayerH from, double *unit)
{
    const alt_io_plane *plane = &r->h->io->plane;
    const char *word = NULL;
    OGRSpatialReferenceH system = OGR_L_GetSpatialRef(from);
    if (r->field_used) {
        const char *name =
            OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(from), r->field));
        word = alt_io_ends_with(name, "_ft") ? "ft" : alt_io_ends_with(name, "_m") ? "m" : NULL;
        if (!word && allot_context_units(r->h->io->context) == ALLOT_UNITS_FEET) word = "ft";
    } else if (system && OSRIsVertical(system)) {
        (void)OSRGetTargetLinearUnits(system, "VERT_CS", (char **)&word);
    }
    double drawn = plane->stated_unit > 0 ? plane->stated_unit : r->source->unit;
    if (drawn == 0) drawn = plane->unit;
    // A drawing has one unit for all three axes.
    if (r->source->format == ALT_IO_DXF && drawn > 0 && r->h->io->terrain.unit == 0) {
        *unit = drawn;
        return ALLOT_OK;
    }
    return alt_io_height_unit(r->h, r->source->path, word, r->layer.lies_in_feet, unit);
}

static allot_status read_layer(reader *r, const alt_io_choice *choice)
{
    r->field = height_field(r, choice->layer);
    r->field_used = false;
    r->layer.features.count = 0;
    alt_io_rewind(r->source, choice);
    for (OGRFeatureH feature; (feature = alt_io_next_feature(r->source, choice));) {
        allot_status status = take_feature(r, feature);
        OGR_F_Destroy(feature);
        ALT_TRY(status);
        ALT_TRY(alt_io_check_cancel(r->h->io));
        CPLErrorReset();
    }
    if (CPLGetLastErrorType() == CE_Failure)
        return alt_io_fail_gdal(r->h->io, r->source->path, "read to its end");
    if (r->layer.features.count == 0) return ALLOT_OK;
    double unit;
    ALT_TRY(alt_io_place(&r->layer, &r->layer.features, r->source, choice->layer));
    ALT_TRY(find_unit(r, choice->layer, &unit));
    for (int32_t i = 0; i < r->layer.features.count; i++)
        ALT_TRY(add_line(r, &r->layer.features.items[i], unit));
    return ALLOT_OK;
}

// Unless one is named, every layer counts: a survey often has its contours and its spots apart.
static allot_status read_layers(reader *r, const char *name)
{
    allot_io *io = r->h->io;
    int32_t before = r->spots->count;
    alt_io_choice choice = {0};
    if (!name && r->source->cad_layers.count > 0) name = "all";
    if (name) {
        ALT_TRY(alt_io_choose_layer(r->source, &(allot_io_read_options){.layer = name}, &choice));
        ALT_TRY(read_layer(r, &choice));
    }
    for (int i = 0; !name && i < GDALDatasetGetLayerCount(r->source->dataset); i++) {
        choice.layer = GDALDatasetGetLayer(r->source->dataset, i);
        ALT_TRY(read_layer(r, &choice));
    }
    if (r->spots->count == before && io->terrain.field)
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s has no heights in a field \"%.80s\"",
                           r->source->path, io->terrain.field);
    if (r->spots->count == before)
        return alt_io_fail(
            io, ALLOT_BAD_FILE,
            "%s has no heights: no third coordinate, and no field such as elevation; "
            "name the field with --terrain-field",
            r->source->path);
    if (r->level > 0)
        alt_io_notice_code(io, ALLOT_NOTE_SKIPPED,
                           "%s: %" PRId64
                           " of its features have no height, and were left out of the "
                           "terrain; FILE:LAYER reads one layer, and --terrain-field names a field",
                           r->source->path, r->level);
    return ALLOT_OK;
}

allot_status alt_io_read_spots(alt_io_heights *h, const char *path, alt_io_spots *spots)
{
    const char *name = NULL;
    reader r = {h, .spots = spots};
    ALT_TRY(alt_io_open_named(h->io, path, &name, &r.source));
    r.layer = (allot_io_layer){.io = h->io, .path = r.source->path, .format = r.source->format};
    allot_status status = read_layers(&r, name);
    free(r.layer.features.items);
    alt_arena_free(&r.layer.arena);
    allot_io_source_free(r.source);
    return status;
}
