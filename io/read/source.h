// source.h: an open file, and which of its layers is meant.
#pragma once
#include "base/job.h"
#include "osm/tags.h"

#include <gdal.h>

typedef enum {
    ALT_IO_OTHER_FORMAT,
    ALT_IO_GEOPACKAGE,
    ALT_IO_GEOJSON,
    ALT_IO_SHAPEFILE,
    ALT_IO_FLATGEOBUF,
    ALT_IO_OSM,
    ALT_IO_DXF,
    ALT_IO_KML,
    ALT_IO_CSV
} alt_io_format;

// Beside ALLOT_IO_POLYGON in the shapes to read: lines that enclose land will do, as will the
// points of its corners.
enum { ALT_IO_LAND = 1 << 16 };

// Lengths are in the drawing's unit.
typedef struct {
    const char *name;
    uint32_t shapes;    // A closed line counts as a polygon too.
    double largest;     // The size of its largest entity.
    double open_length; // Of the lines that are not closed.
    bool chosen;        // For the reading that is under way.
} alt_io_cad_layer;

struct allot_io_source {
    allot_io *io;
    alt_arena arena;
    const char *path; // As it is shown to the user.
    alt_io_format format;
    GDALDatasetH dataset;
    alt_io_buffer text; // A text file in UTF-8, lent to GDAL under the name `in_memory`.
    const char *in_memory;
    struct alt_osm_map *map; // Of an OpenStreetMap file, with the element that is to be read next.
    int64_t next_element;
    OGRSpatialReferenceH implied_system; // That of the format, where GDAL gives none. Or NULL.
    // If `width` is above 0, open lines among polygons are read as corridors. Those that have no
    // width of their own get that one, and are counted.
    struct {
        double width;
        int32_t without_width;
    } corridors;
    // Metres in a unit of a drawing: as its header says, and as far as that is believed. Or 0.
    double said_unit, unit;
    const char *said_unit_name;
    bool has_degrees; // Its columns say which is longitude and which latitude.
    ALT_LIST(alt_io_fact) record;
    ALT_LIST(alt_io_cad_layer) cad_layers; // GDAL gives these as one layer, with a field.
    // A further file whose features are read with these, and the layer that its path named.
    allot_io_source *next;
    const char *named_layer;
};

// source.c: what the formats share.

void alt_io_open_with(allot_io_source *source, const char *file, const char *driver,
                      const char *const *options);
// A dataset in memory, with no layers yet.
allot_status alt_io_open_empty(allot_io_source *source);
// All of a file that GDAL can open, such as one in an archive, into `source->text`.
allot_status alt_io_read_bytes(allot_io_source *source, const char *file);
// Fails with GDAL's error, which came in place of a feature.
allot_status alt_io_fail_unfinished(const allot_io_source *source);
// Whether it is a result that was made from OpenStreetMap's data.
bool alt_io_is_from_osm(const allot_io_source *source);
enum { ALT_IO_START_ROOM = 512 };
// The first bytes of a file, and a NUL.
void alt_io_read_start(const char *file, char start[ALT_IO_START_ROOM]);
bool alt_io_file_starts(const char *file, const char *mark);
// `where` is the part of the file that should have named the system.
void alt_io_note_bad_system(const allot_io_source *source, const char *where);
// Hands the job the ground that a result saved, if it is the first input.
allot_status alt_io_take_saved_ground(const allot_io_source *source);
// Makes `source->text` readable by GDAL as `source->in_memory`.
allot_status alt_io_lend_text(allot_io_source *source, const char *extension);

// open.c

// Takes the first of the paths that ALLOT_IO_AND joins off `*rest`, which is NULL after the last.
allot_status alt_io_next_path(allot_io *io, const char **rest, const char **path);
// Also takes FILE:LAYER, and then sets `*layer`, unless that is set already. Of several paths it
// gives the first file, from which allot_io_source_read() goes on to the others.
allot_status alt_io_open_named(allot_io *io, const char *path, const char **layer,
                               allot_io_source **out);

// choice.c

bool alt_io_has_features(const allot_io_source *source, const char *layer);

typedef struct {
    OGRLayerH layer;
    // If not NULL, an OpenStreetMap file gives only the elements that pass, and of an area that is
    // cut short the lines that are left. Other formats pay it no heed.
    alt_osm_test *wants;
} alt_io_choice;

bool alt_io_may_hold(OGRLayerH layer, uint32_t shapes);
// The layer of streets in an OpenStreetMap file or an export of one, or NULL.
OGRLayerH alt_io_osm_street_layer(const allot_io_source *source);

allot_status alt_io_choose_layer(allot_io_source *source, const allot_io_read_options *options,
                                 alt_io_choice *out);
// Says that the layer which was named has no features, and which have.
allot_status alt_io_fail_empty_layer(allot_io_source *source, const char *name);
// The next feature of the choice, or NULL. The caller destroys it.
OGRFeatureH alt_io_next_feature(allot_io_source *source, const alt_io_choice *choice);
void alt_io_rewind(allot_io_source *source, const alt_io_choice *choice);

// dxf.c

// Whether `names` is one of the drawing's CAD layers, several with commas between them, or "all".
bool alt_io_names_cad_layers(const allot_io_source *source, const char *names);
void alt_io_choose_cad_layers(allot_io_source *source, const char *names);
// Chooses the one that has more than symbols of these shapes, or fails with a list of several.
allot_status alt_io_guess_cad_layers(allot_io_source *source, uint32_t shapes);
// It is on a chosen layer, and not in paper space.
bool alt_io_is_chosen_entity(const allot_io_source *source, OGRFeatureH entity);

// One file for each of these formats. Each leaves `dataset` NULL if GDAL cannot read it.
allot_status alt_io_open_osm(allot_io_source *source, const char *file);
allot_status alt_io_open_dxf(allot_io_source *source, const char *file);
allot_status alt_io_open_geopackage(allot_io_source *source, const char *file);
allot_status alt_io_open_mapinfo(allot_io_source *source, const char *file);
allot_status alt_io_open_zip(allot_io_source *source, const char *file);
// `name` is GDAL's for a file that is not compressed, or that it unpacks.
allot_status alt_io_open_osm_stream(allot_io_source *source, const char *name);
// For these the file is in `source->text`.
allot_status alt_io_open_csv(allot_io_source *source, const char *file);
allot_status alt_io_open_json(allot_io_source *source);
allot_status alt_io_open_gml(allot_io_source *source);
allot_status alt_io_open_geopackage_in_memory(allot_io_source *source);
