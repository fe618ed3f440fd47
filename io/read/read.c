// Reading one layer of an open file into memory.
#include "osm/overture.h"
#include "read/layer.h"

#include <math.h>

static int64_t part_count(const alt_io_parts *parts)
{
    return parts->lines.count + parts->polygons.count + parts->points.count;
}

static void note_heights(allot_io_layer *layer, OGRGeometryH geometry)
{
    // Drawings and KML have heights of 0 where they have none.
    OGREnvelope3D box;
    if (layer->had_heights || layer->is_ours || !OGR_G_Is3D(geometry)) return;
    OGR_G_GetEnvelope3D(geometry, &box);
    layer->had_heights = box.MinZ != 0 || box.MaxZ != 0;
    if (layer->had_heights)
        alt_io_notice(layer->io, "%s: the heights of its points are not used, nor written again",
                      layer->path);
}

static allot_status take_feature(allot_io_layer *layer, OGRFeatureH from, const int *columns,
                                 alt_io_parts *parts)
{
    allot_io_feature like = {.id = OGR_F_GetFID(from)};
    OGRGeometryH geometry = OGR_F_GetGeometryRef(from);
    int64_t before = part_count(parts);
    parts->fault = NULL;
    if (geometry) {
        note_heights(layer, geometry);
        ALT_TRY(alt_io_read_values(layer, from, columns, &like.values));
        ALT_TRY(alt_io_take_parts(&layer->arena, geometry, &like, parts));
    }
    if (part_count(parts) == before)
        alt_io_skip(layer, like.id, parts->fault ? parts->fault : "it has no readable geometry");
    else if (parts->fault)
        alt_io_note_repair(layer, like.id, "a part that cannot be used was left out");
    return alt_io_check_cancel(layer->io);
}

static allot_status take_features(allot_io_layer *layer, allot_io_source *source,
                                  const alt_io_choice *choice, const int *columns,
                                  alt_io_parts *parts)
{
    int64_t due =
        source->format == ALT_IO_FLATGEOBUF ? OGR_L_GetFeatureCount(choice->layer, FALSE) : 0;
    alt_io_rewind(source, choice);
    CPLErrorReset();
    for (OGRFeatureH feature; (feature = alt_io_next_feature(source, choice)); due--) {
        // Some drivers go on giving features past the damage, or past the end of a short file.
        bool damaged = CPLGetLastErrorType() == CE_Failure && strstr(CPLGetLastErrorMsg(), "fread");
        allot_status status = damaged ? ALLOT_OK : take_feature(layer, feature, columns, parts);
        OGR_F_Destroy(feature);
        ALT_TRY(status);
        if (damaged) break;
        CPLErrorReset();
    }
    // An error in place of a feature: what looks like the end is not.
    if (CPLGetLastErrorType() != CE_Failure && due <= 0) return ALLOT_OK;
    return alt_io_fail_unfinished(source);
}

// Ends that were snapped together in a drawing may still differ in their last digits.
static bool is_closed(const allot_io_layer *layer, const allot_polygon *line)
{
    const allot_point *first = line->points, *last = first + line->ring_ends[0] - 1;
    if (last - first < 3) return false;
    double stretch = hypot(first[1].x - first->x, first[1].y - first->y);
    return hypot(last->x - first->x, last->y - first->y) <=
           (layer->format == ALT_IO_DXF ? 1e-5 * stretch : 0);
}

// Drawings have closed polylines for polygons. Where streets would do as well, a loop among open
// lines is a street.
static allot_status take_closed_lines(const allot_io_layer *layer, uint32_t shapes,
                                      alt_io_parts *parts)
{
    bool either = shapes & ALLOT_IO_LINE;
    if (!(shapes & ALLOT_IO_POLYGON) || (either && layer->format != ALT_IO_DXF)) return ALLOT_OK;
    int32_t open = 0;
    for (int64_t i = 0; either && i < parts->lines.count; i++)
        open += !is_closed(layer, &parts->lines.items[i].outline);
    if (2 * open >= parts->lines.count && either) return ALLOT_OK;
    if (either)
        alt_io_notice(
            layer->io,
            "%s: its closed lines were taken as land; if they are streets, give --as streets",
            layer->path);
    open = 0;
    for (int64_t i = 0; i < parts->lines.count; i++) {
        allot_io_feature line = parts->lines.items[i];
        if (is_closed(layer, &line.outline)) {
            --*(int32_t *)line.outline.ring_ends;
            ALT_NEED(ALT_PUSH(ALT_HEAP, parts->polygons, line));
        } else {
            parts->lines.items[open++] = line;
        }
    }
    parts->lines.count = open;
    return ALLOT_OK;
}

static void skip_all(allot_io_layer *layer, const alt_io_features *features, const char *cause)
{
    for (int64_t i = 0; i < features->count; i++) alt_io_skip(layer, features->items[i].id, cause);
}

static allot_status keep_points(allot_io_layer *layer, alt_io_parts *parts)
{
    layer->shape = ALLOT_IO_POINT;
    layer->features = parts->points;
    parts->points = (alt_io_features){0};
    if (layer->features.count == 0 && part_count(parts) > 0)
        return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s holds %s, where points are needed",
                           layer->path, parts->lines.count ? "lines" : "polygons");
    skip_all(layer, &parts->lines, "it is a line among points");
    skip_all(layer, &parts->polygons, "it is a polygon among points");
    return layer->features.count ? ALLOT_OK : alt_io_fail_unusable(layer);
}

static allot_status keep_one_shape(allot_io_layer *layer, uint32_t shapes, alt_io_parts *parts)
{
    bool lines = (shapes & ALLOT_IO_LINE) &&
                 (!(shapes & ALLOT_IO_POLYGON) || parts->lines.count >= parts->polygons.count);
    alt_io_features *kept = lines ? &parts->lines : &parts->polygons;
    const alt_io_features *other = lines ? &parts->polygons : &parts->lines;
    layer->shape = lines ? ALLOT_IO_LINE : ALLOT_IO_POLYGON;
    layer->features = *kept;
    *kept = (alt_io_features){0};
    if (layer->features.count == 0 && (other->count || parts->points.count)) {
        const char *needed = lines ? "lines" : "polygons", *found = lines ? "polygons" : "lines";
        if (shapes == (ALLOT_IO_LINE | ALLOT_IO_POLYGON)) needed = "lines or polygons";
        return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s holds %s, where %s are needed",
                           layer->path, other->count ? found : "only points", needed);
    }
    skip_all(layer, &parts->points, "it is a point");
    skip_all(layer, other, lines ? "it is a polygon among lines" : "it is a line among polygons");
    return layer->features.count ? ALLOT_OK : alt_io_fail_unusable(layer);
}

static bool has_both(OGRLayerH layer, const char *one, const char *other)
{
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    return OGR_FD_GetFieldIndex(fields, one) >= 0 && OGR_FD_GetFieldIndex(fields, other) >= 0;
}

static bool is_ours(const allot_io_source *source, OGRLayerH from)
{
    return allot_io_source_record(source, "format_version") ||
           has_both(from, "street_id", "access") || has_both(from, "block_id", "block_seed") ||
           has_both(from, "parcel_id", "edge_roles");
}

// An export of OpenStreetMap may have buildings and shops in one layer with its streets.
static bool keep_osm_streets(const allot_io_layer *layer, uint32_t shapes, alt_io_parts *parts)
{
    alt_osm_certainty certainty = alt_osm_has_streets(layer, &parts->lines);
    if (certainty == ALT_OSM_SURELY && shapes & ALLOT_IO_LINE && !layer->is_ours)
        parts->polygons.count = parts->points.count = 0;
    return certainty == ALT_OSM_SURELY || layer->format == ALT_IO_OSM;
}

static allot_status place_land(allot_io_layer *layer, allot_io_source *source, OGRLayerH from,
                               alt_io_parts *parts)
{
    layer->shape = ALLOT_IO_POLYGON;
    skip_all(layer, &parts->points, "it is a point");
    ALT_TRY(alt_io_place(layer, &parts->lines, source, from));
    layer->features = parts->polygons;
    parts->polygons = (alt_io_features){0};
    ALT_TRY(alt_io_place(layer, &layer->features, source, from));
    ALT_TRY(alt_io_note_nesting(layer));
    if (source->corridors.width > 0)
        return alt_io_add_corridors(layer, &parts->lines, source->corridors.width,
                                    &source->corridors.without_width);
    return parts->lines.count ? alt_io_close_lines(layer, &parts->lines) : ALLOT_OK;
}

// Gives the layer those of the parts that are wanted, in the job's plane.
static allot_status place_parts(allot_io_layer *layer, allot_io_source *source, OGRLayerH from,
                                uint32_t shapes, alt_io_parts *parts)
{
    bool land = shapes & ALT_IO_LAND && layer->format != ALT_IO_OSM;
    // The points of a drawing are its labels too, and have no order.
    bool corners = land && parts->points.count == part_count(parts) && layer->format != ALT_IO_DXF;
    ALT_TRY(take_closed_lines(layer, shapes, parts));
    if ((land || source->corridors.width > 0) && parts->lines.count > 0)
        return place_land(layer, source, from, parts);
    ALT_TRY(corners || shapes == ALLOT_IO_POINT ? keep_points(layer, parts)
                                                : keep_one_shape(layer, shapes, parts));
    if (layer->format == ALT_IO_DXF) ALT_TRY(alt_io_note_nesting(layer));
    ALT_TRY(alt_io_place(layer, &layer->features, source, from));
    // A Shapefile's outer rings run clockwise, unless its grid is mirrored. Lists with an entry for
    // each edge mean anticlockwise on the ground.
    if (layer->shape == ALLOT_IO_POLYGON && layer->format == ALT_IO_SHAPEFILE)
        for (int64_t i = 0; i < layer->features.count; i++)
            alt_io_turn_anticlockwise(&layer->features.items[i].outline);
    if (layer->shape == ALLOT_IO_LINE) return alt_overture_split(layer);
    return corners ? alt_io_join_corners(layer) : ALLOT_OK;
}

static allot_status read_layer(allot_io_layer *layer, allot_io_source *source,
                               const allot_io_read_options *options)
{
    layer->path = alt_arena_text(&layer->arena, source->path);
    ALT_NEED(layer->path);
    alt_io_choice choice;
    int *columns;
    ALT_TRY(alt_io_choose_layer(source, options, &choice));
    ALT_TRY(alt_io_read_fields(layer, choice.layer, options->keep_field, &columns));
    layer->is_ours = is_ours(source, choice.layer);
    alt_io_parts parts = {.in_millimetres =
                              source->format == ALT_IO_DXF || layer->io->plane.stated_unit != 0};
    allot_status status = take_features(layer, source, &choice, columns, &parts);
    // The fields of a result are in metres whatever the user's units, and so are OpenStreetMap's.
    bool metric = keep_osm_streets(layer, options->shapes, &parts) || layer->is_ours;
    if (!metric) layer->units = allot_context_units(layer->io->context);
    if (status == ALLOT_OK && options->layer && part_count(&parts) == 0 && !layer->first_fault)
        status = alt_io_fail_empty_layer(source, options->layer);
    if (status == ALLOT_OK)
        status = place_parts(layer, source, choice.layer, options->shapes, &parts);
    layer->io->has_read_lines |= layer->shape == ALLOT_IO_LINE || parts.lines.count > 0;
    free(parts.lines.items);
    free(parts.polygons.items);
    free(parts.points.items);
    ALT_TRY(status);
    if (metric) layer->lies_in_feet = false;
    if (layer->shape == ALLOT_IO_POLYGON && !options->unchecked)
        ALT_TRY(alt_io_check_polygons(layer));
    return layer->features.count ? ALLOT_OK : alt_io_fail_unusable(layer);
}

// `*out` is to be freed after a failure too.
static allot_status read_source(allot_io_source *source, const allot_io_read_options *options,
                                allot_io_layer **out)
{
    ALT_NEED(*out = malloc(sizeof **out));
    **out = (allot_io_layer){.io = source->io, .format = source->format};
    return read_layer(*out, source, options);
}

allot_status allot_io_source_read(allot_io_source *source, const allot_io_read_options *options,
                                  allot_io_layer **out)
{
    allot_io_read_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    if (own.shapes != ALLOT_IO_POINT) own.shapes &= ALLOT_IO_LINE | ALLOT_IO_POLYGON | ALT_IO_LAND;
    if (!own.shapes) own.shapes = ALLOT_IO_LINE | ALLOT_IO_POLYGON;
    alt_io_enter();
    allot_status status = read_source(source, &own, out);
    for (allot_io_source *next = source->next; status == ALLOT_OK && next; next = next->next) {
        allot_io_layer *other;
        own.layer = next->named_layer;
        status = read_source(next, &own, &other);
        if (status == ALLOT_OK) status = alt_io_layer_append(*out, other);
        else allot_io_layer_free(other);
    }
    if (status != ALLOT_OK) {
        allot_io_layer_free(*out);
        *out = NULL;
    }
    return alt_io_leave(source->io, status);
}

allot_status allot_io_read(allot_io *io, const char *path, const allot_io_read_options *options,
                           allot_io_layer **out)
{
    *out = NULL;
    allot_io_read_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    allot_status status = allot_io_source_read(source, &own, out);
    allot_io_source_free(source);
    return status;
}
