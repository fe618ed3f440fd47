// declared.h: shapes as a table of a GeoPackage declares them. A GIS may have saved any table of a
// project again: in another system, with multi-part shapes, or with heights and measures.
#pragma once
#include "base/job.h"
#include "base/text.h"
#include "geometry/index.h"

#include <ogr_api.h>

// One straight piece of a shape that was in the table, with the height and measure at its ends.
typedef struct {
    allot_point ends[2];
    double heights[2], measures[2];
} alt_io_old_piece;

// Start it zeroed.
typedef struct {
    int32_t system_id;
    OGRwkbGeometryType type; // Flat. wkbUnknown takes any.
    bool has_heights, has_measures;
    bool is_transformed; // It is not in the parcels' system, so `transform` leads to it.
    alt_io_transform transform;
    // allot works in a plane, so a point that is written gets the height and the measure of the
    // nearest place on the shapes that the table had.
    ALT_LIST(alt_io_old_piece) old;
    alt_index index;
    alt_ints near;
    alt_arena arena;
} alt_io_declared;

void alt_io_declared_free(alt_io_declared *d);
// As a GeoPackage names it. wkbUnknown for one that holds plain lines and polygons as they are.
OGRwkbGeometryType alt_io_type_named(alt_span name);
// Takes the heights and measures of a shape as a GeoPackage holds it, and passes over any other.
allot_status alt_io_declared_learn(alt_io_declared *d, const unsigned char *blob, size_t size);
// Call it after the last of those.
allot_status alt_io_declared_index(alt_io_declared *d);
// As alt_io_encode_shape(). The outline is in the table's system. A line may bring its `heights`.
allot_status alt_io_declared_encode(alt_io_declared *d, allot_io_shape shape,
                                    const allot_polygon *outline, const double *heights,
                                    alt_io_buffer *blob);
