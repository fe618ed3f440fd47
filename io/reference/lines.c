#include "reference/lines.h"

#include "read/outlines.h"

#include <cpl_string.h>

// The most points are 320 MB, and half a million parcels have a quarter as many.
enum { PIECE = 64, MOST_POINTS = 20 * 1000 * 1000 };

static allot_status add_path(alt_io_reference *r, const allot_point *points, int32_t count,
                             bool closed)
{
    int32_t last = count - 1 + closed;
    for (int32_t start = 0; start == 0 || start < last; start += PIECE) {
        for (int32_t i = start; i <= ALT_MIN(start + PIECE, last); i++)
            ALT_NEED(ALT_PUSH(ALT_HEAP, r->points, points[i % count]));
        ALT_NEED(ALT_PUSH(ALT_HEAP, r->ends, r->points.count));
    }
    return ALLOT_OK;
}

static allot_status add_features(allot_io_source *source, const alt_io_features *features,
                                 bool closed, alt_io_reference *r)
{
    for (int32_t i = 0; i < features->count; i++) {
        const allot_polygon *outline = &features->items[i].outline;
        for (int32_t k = 0, start = 0; k < outline->ring_count; start = outline->ring_ends[k++])
            ALT_TRY(add_path(r, outline->points + start, outline->ring_ends[k] - start, closed));
        if (r->points.count > MOST_POINTS)
            return alt_io_fail(source->io, ALLOT_BAD_FILE,
                               "%s has over 20 million points; cut out the part that you need",
                               source->path);
    }
    return ALLOT_OK;
}

static allot_status add_choice(allot_io_source *source, const alt_io_choice *choice,
                               alt_io_reference *r)
{
    alt_io_outlines read;
    allot_status status = alt_io_read_outlines(source, choice, INT64_MAX, &read);
    if (status == ALLOT_OK) status = add_features(source, &read.parts.polygons, true, r);
    if (status == ALLOT_OK) status = add_features(source, &read.parts.lines, false, r);
    if (status == ALLOT_OK) status = add_features(source, &read.parts.points, false, r);
    alt_io_outlines_free(&read);
    return status;
}

static allot_status add_layers(allot_io_source *source, const char *name, alt_io_reference *r)
{
    if (!name && source->cad_layers.count > 0) name = "all";
    if (name) {
        alt_io_choice choice;
        allot_io_read_options how = {sizeof how, .layer = name};
        ALT_TRY(alt_io_choose_layer(source, &how, &choice));
        return add_choice(source, &choice, r);
    }
    bool is_town =
        allot_io_source_record(source, "format_version") && alt_io_has_features(source, "parcels");
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, i);
        name = OGR_L_GetName(layer);
        bool wanted = !is_town || EQUAL(name, "parcels") || EQUAL(name, "streets");
        if (wanted && OGR_L_GetGeomType(layer) != wkbNone)
            ALT_TRY(add_choice(source, &(alt_io_choice){.layer = layer}, r));
    }
    return ALLOT_OK;
}

allot_status alt_io_read_reference_lines(allot_io *io, const char *path, const char *layer,
                                         alt_io_reference *r)
{
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &layer, &source));
    alt_io_enter();
    allot_status status = add_layers(source, layer, r);
    if (status == ALLOT_OK && r->points.count == 0)
        status = alt_io_fail(io, ALLOT_BAD_FILE, "%s holds no shapes that can be shown here",
                             source->path);
    allot_io_source_free(source);
    return alt_io_leave(io, status == ALLOT_OK ? alt_io_reference_index(r) : status);
}
