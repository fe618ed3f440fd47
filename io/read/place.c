// Bringing a layer's features into the job's plane.
#include "base/values.h"
#include "read/layer.h"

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

static alt_io_coordinates coordinates_of(const allot_io_layer *layer, const allot_io_source *source,
                                         OGRLayerH from)
{
    alt_io_coordinates coordinates = {layer->path, OGR_L_GetSpatialRef(from), .unit = source->unit};
    measure(&layer->features, &coordinates);
    if (coordinates.system && OSRIsLocal(coordinates.system))
        coordinates.unit = OSRGetLinearUnits(coordinates.system, NULL);
    // GDAL answers WGS 84 for any GeoJSON that names no system.
    const char *code = coordinates.system ? OSRGetAuthorityCode(coordinates.system, NULL) : NULL;
    coordinates.implied =
        layer->format == ALT_IO_GEOJSON && code && (EQUAL(code, "4326") || EQUAL(code, "4979"));
    coordinates.foreign =
        layer->format != ALT_IO_OSM && !allot_io_source_record(source, "format_version");
    return coordinates;
}

static bool carry(const alt_io_plane *plane, const alt_io_transform *transform,
                  allot_polygon *outline)
{
    int32_t count = alt_point_count(outline);
    alt_io_transform_apply(transform, (allot_point *)outline->points, count);
    for (int32_t i = 0; transform->handle && i < count; i++)
        if (!alt_io_plane_holds(plane, transform, outline->points[i])) return false;
    return true;
}

allot_status alt_io_place(allot_io_layer *layer, const allot_io_source *source, OGRLayerH from)
{
    allot_io *io = layer->io;
    bool first = !io->plane.fixed;
    alt_io_coordinates coordinates = coordinates_of(layer, source, from);
    alt_io_transform transform;
    ALT_TRY(alt_io_transform_in(io, &coordinates, &transform));
    int32_t kept = 0, count = layer->features.count;
    for (int64_t i = 0; i < count; i++) {
        allot_io_feature *feature = &layer->features.items[i];
        if (carry(&io->plane, &transform, &feature->outline))
            layer->features.items[kept++] = *feature;
        else alt_io_skip(layer, feature->id, "a coordinate is over 500 km from the town's middle");
    }
    alt_io_transform_free(&transform);
    layer->features.count = kept;
    if (!first || 10LL * kept >= 8LL * count) return ALLOT_OK;
    return alt_io_fail(io, ALLOT_BAD_FILE,
                       "%s: read as %s, its coordinates reach over 500 km from their middle; work "
                       "on a smaller area, or give --crs local if they are metres",
                       layer->path, OSRGetName(io->plane.input));
}

allot_status alt_io_fix_empty_plane(const allot_io_source *source)
{
    OGRLayerH layer = GDALDatasetGetLayerByName(source->dataset, "parcels");
    OGREnvelope box = {0};
    if (source->io->plane.fixed) return ALLOT_OK;
    if (OGR_L_GetExtent(layer, &box, FALSE) != OGRERR_NONE) box = (OGREnvelope){0};
    alt_io_coordinates coordinates = {
        source->path, OGR_L_GetSpatialRef(layer), .unit = 1,
        .middle = {(box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2}};
    alt_io_transform transform;
    allot_status status = alt_io_transform_in(source->io, &coordinates, &transform);
    alt_io_transform_free(&transform);
    return status;
}
