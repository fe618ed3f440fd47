// Bringing a layer's features into the job's plane.
#include "base/guest.h"
#include "base/values.h"
#include "geometry/index.h"
#include "read/layer.h"

#include <cpl_string.h>
#include <math.h>

enum { SAMPLES = 255 };

static int compare(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double quantile(double *values, int32_t count, double share)
{
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[(int32_t)(share * count)];
}

// Either axis may be longitude, which starts again at the 180th meridian.
static double apart(double value, double middle)
{
    double gap = fabs(value - middle);
    return fabs(middle) > 179 && fabs(gap - 360) < 1 ? fabs(gap - 360) : gap;
}

// Medians, so that a stray feature does not decide what the others mean.
static void measure(const alt_io_features *features, alt_io_coordinates *coordinates)
{
    int32_t count = ALT_MIN(features->count, SAMPLES);
    const allot_polygon *sample[SAMPLES];
    double x[SAMPLES], y[SAMPLES], reach[SAMPLES];
    for (int32_t i = 0; i < count; i++) {
        sample[i] = &features->items[(int64_t)i * features->count / count].outline;
        x[i] = sample[i]->points[0].x;
        y[i] = sample[i]->points[0].y;
    }
    allot_point middle = {quantile(x, count, 0.5), quantile(y, count, 0.5)};
    for (int32_t i = 0; i < count; i++) {
        reach[i] = 0;
        for (int32_t k = 0; k < sample[i]->ring_ends[0]; k++) {
            allot_point p = sample[i]->points[k];
            reach[i] = fmax(reach[i], fmax(apart(p.x, middle.x), apart(p.y, middle.y)));
        }
    }
    coordinates->middle = middle;
    coordinates->spread = quantile(reach, count, 0.89);
}

// What a local system says. GDAL writes "no system" as one with a unit of 0, or of a metre.
static double local_unit(OGRSpatialReferenceH system)
{
    if (!system || !OSRIsLocal(system)) return 0;
    const char *name = OSRGetName(system);
    double unit = OSRGetLinearUnits(system, NULL);
    return (name && STARTS_WITH_CI(name, "Undefined")) || !(unit > 0) ? 0 : unit;
}

// Metres in a unit of a file that has no system; or 0 if its numbers are taken as they are, which
// they are in a system that is stated or is the first input's. A later file is like the first,
// unless it says otherwise.
static double unit_of(const allot_io_layer *layer, const allot_io_source *source,
                      OGRSpatialReferenceH own)
{
    const alt_io_plane *plane = &layer->io->plane;
    if (layer->io->guest) return local_unit(own) != 0 ? local_unit(own) : source->unit;
    if (layer->is_ours && (plane->fixed || plane->stated_unit == 0)) return 0;
    if (plane->stated_unit != 0) return plane->stated_unit;
    if (plane->fixed ? plane->input : plane->stated) return 0;
    if (local_unit(own) != 0) return local_unit(own);
    bool like_first =
        plane->fixed && (source->said_unit == 0 || source->said_unit == plane->said_unit);
    return like_first ? plane->unit : plane->has_stated ? 0 : source->unit;
}

static void note_unit(allot_io *io, const allot_io_source *source, double unit)
{
    OGRSpatialReferenceH system = io->plane.input;
    double used = unit != 0 ? unit : system ? OSRGetLinearUnits(system, NULL) : 1;
    if (source->said_unit == 0 || io->plane.stated_unit != 0) return;
    // The two kinds of feet are as one here.
    if (fabs(used / source->said_unit - 1) > 1e-5 && !(io->plane.has_stated && !system))
        alt_io_notice_code(io, ALLOT_NOTE_UNIT_GUESSED,
                           "%s says that it is drawn in %s, but %s; --drawing-unit settles it",
                           source->path, source->said_unit_name,
                           system ? "was read in the unit of its coordinate system"
                           : source->unit != 0
                               ? "was read as the first input is"
                               : "would then be very small, so it was read as metres");
    else if (unit != 0 && unit != 1)
        alt_io_notice_code(io, ALLOT_NOTE_UNIT_GUESSED,
                           "%s is drawn in %s, as its header says; --drawing-unit overrules that",
                           source->path, source->said_unit_name);
}

static alt_io_coordinates coordinates_of(const allot_io_layer *layer,
                                         const alt_io_features *features,
                                         const allot_io_source *source, OGRLayerH from)
{
    const alt_io_plane *plane = &layer->io->plane;
    alt_io_coordinates coordinates = {.path = layer->path, .system = OGR_L_GetSpatialRef(from)};
    if (!coordinates.system) coordinates.system = source->implied_system;
    measure(features, &coordinates);
    // GDAL answers WGS 84 for any GeoJSON that names no system.
    const char *code = coordinates.system ? OSRGetAuthorityCode(coordinates.system, NULL) : NULL;
    coordinates.implied =
        layer->format == ALT_IO_GEOJSON && code && (EQUAL(code, "4326") || EQUAL(code, "4979"));
    coordinates.foreign = layer->format != ALT_IO_OSM &&
                          !allot_io_source_record(source, "format_version") && !source->has_degrees;
    if (coordinates.implied && plane->stated_unit != 0 && !plane->fixed) {
        coordinates.system = NULL;
        coordinates.implied = false;
    }
    if (coordinates.implied || !alt_io_system_on_earth(coordinates.system))
        coordinates.unit = unit_of(layer, source, coordinates.system);
    return coordinates;
}

// Gives why it cannot be used, or NULL.
static const char *carry(const alt_io_plane *plane, const alt_io_transform *transform,
                         allot_polygon *outline)
{
    int32_t count = alt_point_count(outline);
    alt_io_transform_apply(transform, (allot_point *)outline->points, count);
    for (int32_t i = 0; i < count; i++) {
        if (!alt_io_plane_holds(plane, transform, outline->points[i]))
            return "a coordinate is over 500 km from the town's middle";
        if (!alt_in_range(outline->points[i])) return "a coordinate is out of range";
    }
    return NULL;
}

// So that a drawing comes back in its unit also by way of a result.
static void recall_drawing_unit(const allot_io_source *source)
{
    const char *text = allot_io_source_record(source, ALT_IO_DRAWING_UNIT_KEY);
    double unit;
    if (text && allot_io_read_number(text, &unit) && alt_io_insunits(unit))
        source->io->plane.drawn_unit = unit;
}

static bool is_in_feet(const alt_io_plane *plane, const alt_io_coordinates *coordinates)
{
    OGRSpatialReferenceH system =
        alt_io_system_on_earth(coordinates->system) ? coordinates->system : plane->input;
    double unit = coordinates->unit;
    if (unit == 0 && system && OSRIsProjected(system)) unit = OSRGetLinearUnits(system, NULL);
    return fabs(unit - 0.3048) < 1e-5;
}

static allot_status find_transform(allot_io *io, const alt_io_coordinates *coordinates,
                                   const alt_io_features *features, alt_io_transform *out)
{
    if (!io->guest) return alt_io_transform_in(io, coordinates, out);
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < features->count; i++)
        box = alt_extent_join(box, alt_polygon_extent(&features->items[i].outline));
    return alt_io_guest_transform(io, coordinates, box, out);
}

allot_status alt_io_place(allot_io_layer *layer, alt_io_features *features,
                          const allot_io_source *source, OGRLayerH from)
{
    if (features->count == 0) return ALLOT_OK;
    allot_io *io = layer->io;
    bool first = !io->plane.fixed && !io->guest;
    alt_io_coordinates coordinates = coordinates_of(layer, features, source, from);
    alt_io_transform transform;
    ALT_TRY(find_transform(io, &coordinates, features, &transform));
    if (first) io->plane.said_unit = source->said_unit;
    if (first) recall_drawing_unit(source);
    if (!io->guest) note_unit(io, source, coordinates.unit);
    io->plane.has_used_unit |= coordinates.unit != 0 && !coordinates.implied;
    layer->lies_in_feet = is_in_feet(&io->plane, &coordinates);
    int32_t kept = 0, count = features->count;
    for (int64_t i = 0; i < count; i++) {
        allot_io_feature *feature = &features->items[i];
        const char *fault = carry(alt_io_plane_in_use(io), &transform, &feature->outline);
        if (fault) alt_io_skip(layer, feature->id, fault);
        else features->items[kept++] = *feature;
    }
    bool projected = transform.handle != NULL;
    alt_io_transform_free(&transform);
    features->count = kept;
    if (!first || !projected || 10LL * kept >= 8LL * count) return ALLOT_OK;
    return alt_io_fail_code(
        io, ALLOT_CODE_WHICH_SYSTEM,
        "%s: read as %s, its coordinates reach over 500 km from their middle; work "
        "on a smaller area, or give --crs local if they are metres",
        layer->path, OSRGetName(io->plane.input));
}

allot_status alt_io_fix_empty_plane(const allot_io_source *source)
{
    if (source->io->plane.fixed) return ALLOT_OK;
    OGRLayerH layer = GDALDatasetGetLayerByName(source->dataset, "parcels");
    OGREnvelope box = {0};
    if (OGR_L_GetExtent(layer, &box, FALSE) != OGRERR_NONE) box = (OGREnvelope){0};
    alt_io_coordinates coordinates = {
        source->path, OGR_L_GetSpatialRef(layer),
        .middle = {(box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2}};
    alt_io_transform transform;
    allot_status status = alt_io_transform_in(source->io, &coordinates, &transform);
    alt_io_transform_free(&transform);
    recall_drawing_unit(source);
    return status;
}
