// layer.h: features in memory.
#pragma once
#include "read/source.h"

#include <ogr_api.h>

typedef ALT_LIST(allot_io_feature) alt_io_features;

struct allot_io_layer {
    allot_io *io;
    alt_arena arena;
    const char *path;
    alt_io_format format;
    allot_io_shape shape;
    allot_field *fields;
    int32_t field_count;
    alt_io_features features;
    const char *first_fault; // For the error, if nothing is left.
    bool is_ours;            // It is part of a result, in whatever format that was saved.
    bool had_heights;
    bool lies_in_feet;                // Its coordinates are in feet, and its fields may be.
    allot_units units;                // Of bare numbers in its fields.
    allot_io_layer *appended;         // Those whose features it has taken over, in a chain.
    int32_t own_features, own_fields; // How many it had before those.
};

// Null for the field -1.
static inline allot_value alt_io_value_of(const allot_io_feature *feature, int32_t field)
{
    return field < 0 ? (allot_value){0} : feature->values[field];
}

// What messages call a feature, before its id.
const char *alt_io_feature_word(const allot_io_layer *layer);
// Both count the feature, and tell the user.
void alt_io_skip(allot_io_layer *layer, int64_t id, const char *cause);
void alt_io_note_repair(allot_io_layer *layer, int64_t id, const char *what);
// Says that none of the layer's features could be used.
allot_status alt_io_fail_unusable(allot_io_layer *layer);
// The field of that name, or else one that adds a unit to it, as "width_ft" does; or -1.
int32_t alt_io_find_length(const allot_io_layer *layer, const char *name);
// Tells the user who has not stated --units how the field's bare numbers were read, if in doubt.
void alt_io_note_bare_numbers(const allot_io_layer *layer, int32_t field);
// Metres. A bare number is in the unit that the field's name ends in, or else in the layer's.
bool alt_io_field_length(const allot_io_layer *layer, int32_t field,
                         const allot_io_feature *feature, double *out);

// merge.c: adds the features and fields of `other`, which it takes over, even on failure.
allot_status alt_io_layer_append(allot_io_layer *into, allot_io_layer *other);

// Whether the file that feature `index` came from has the field, which may be -1.
bool alt_io_file_has_field(const allot_io_layer *layer, int64_t index, int32_t field);

// csv.c: a table with a header and no geometry. Its values are text, and its features have no
// outlines.
allot_status alt_io_read_table(allot_io *io, const char *path, allot_io_layer **out);

// attributes.c

// Fills in the layer's fields. `*columns` gives GDAL's index for each, or -1 for the feature's id.
allot_status alt_io_read_fields(allot_io_layer *layer, OGRLayerH from,
                                bool (*keep)(const char *name), int **columns);
allot_status alt_io_read_values(allot_io_layer *layer, OGRFeatureH from, const int *columns,
                                const allot_value **out);

// shapes.c

typedef struct {
    alt_io_features lines, polygons, points;
    bool in_millimetres; // The coordinates may be, and so a thousand times out of range.
    const char *fault;   // Why the last part that was left out was.
} alt_io_parts;

// Appends each part of `geometry`, with the id and values of `like`. The caller frees the lists.
allot_status alt_io_take_parts(alt_arena *arena, OGRGeometryH geometry,
                               const allot_io_feature *like, alt_io_parts *parts);
// Reverses, in place, the rings of a layer's polygon that need it. Each keeps its first point.
void alt_io_turn_anticlockwise(const allot_polygon *polygon);
// The caller destroys it.
OGRGeometryH alt_io_geometry_of(const allot_polygon *outline, allot_io_shape shape);
// Takes `geometry` over, which may be NULL, and gives its area as valid polygons, or NULL for none.
OGRGeometryH alt_io_valid_land(OGRGeometryH geometry);
// Appends the valid polygons that cover what `feature` was meant to, and reports on it.
allot_status alt_io_repair(allot_io_layer *layer, const allot_io_feature *feature,
                           alt_io_features *out);
// Repairs each polygon that is not valid.
allot_status alt_io_check_polygons(allot_io_layer *layer);

// land.c

// Adds to the layer's polygons the land that the lines enclose. Fails if it then has none.
allot_status alt_io_close_lines(allot_io_layer *layer, const alt_io_features *features);
// Turns a layer of points into the polygon that has them as its corners.
allot_status alt_io_join_corners(allot_io_layer *layer);
// Turns polygons that adjoin, or nearly, into one.
allot_status alt_io_join_parcels(allot_io_layer *layer);
// Takes needless points out of a site that has one every few centimetres.
allot_status alt_io_thin_outline(allot_io_layer *layer);

// dxf.c: a drawing has no holes, so the user is told of a polygon that lies inside another.
allot_status alt_io_note_nesting(allot_io_layer *layer);

// corridors.c

// The land within half of `width` of a line, or NULL. The caller destroys it.
OGRGeometryH alt_io_corridor(const allot_polygon *line, double width);
// Appends a corridor for each line to the layer's polygons. Those that have no width get `usual`,
// and are added to `*without_width`.
allot_status alt_io_add_corridors(allot_io_layer *layer, const alt_io_features *lines, double usual,
                                  int32_t *without_width);

// place.c: brings the features into the job's plane.
allot_status alt_io_place(allot_io_layer *layer, alt_io_features *features,
                          const allot_io_source *source, OGRLayerH from);
// For a result with nothing to read: the plane comes from its system and the ground that it once
// covered.
allot_status alt_io_fix_empty_plane(const allot_io_source *source);
