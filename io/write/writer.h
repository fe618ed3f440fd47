// writer.h: a vector file being written, and what each format must provide.
#pragma once
#include "write/output.h"

#include <gdal.h>
#include <sqlite3.h>

struct allot_io_table {
    allot_io_writer *writer;
    const char *name;
    allot_io_shape shape;
    allot_field *fields; // No two names are the same, in any letter case.
    int32_t field_count;
    int64_t rows; // With the one that is being added.
    void *state;  // The format's own.
    // Of `parcels`: its optional columns, and room for a row. The values after ours stay as set.
    uint32_t parcel_columns;
    allot_value *parcel_row;
    // Its lines have a third coordinate, in metres. `heights` then has one for each point of the
    // row that is being added.
    bool has_heights;
    const double *heights;
};

// The calls run between alt_io_enter() and alt_io_leave().
typedef struct {
    allot_status (*start)(allot_io_writer *writer);
    // The outline is in the output's system.
    allot_status (*add)(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values);
    allot_status (*finish)(allot_io_writer *writer);
    void (*close)(allot_io_writer *writer); // However far the others got.
} alt_io_backend;

extern const alt_io_backend alt_io_geopackage_backend, alt_io_gdal_backend, alt_io_dxf_backend,
    alt_io_csv_backend;

typedef enum {
    ALT_IO_ANY_SYSTEM,
    ALT_IO_CODED_SYSTEM, // One with an EPSG code, or else degrees.
    ALT_IO_DEGREES_ONLY
} alt_io_systems;

typedef struct {
    const char *ending, *driver;
    const alt_io_backend *backend;
    const char *const *layer_options;
    alt_io_systems systems;
    bool all_layers, has_record;
    int32_t most_fields;         // 0 if there is no limit.
    const char *barred_in_names; // Characters that a field's name cannot have. May be NULL.
} alt_io_write_format;

struct allot_io_writer {
    allot_io *io;
    alt_arena arena;
    const alt_io_write_format *format;
    allot_io_output *output; // NULL for standard output.
    const char *shown, *path;
    const char *only_layer; // NULL for all.
    char offered[200];      // The names of the layers that were declared.
    ALT_LIST(allot_io_table *) tables;
    ALT_LIST(alt_io_fact) record;
    allot_io_table *record_table;
    bool started;
    bool is_large;               // Tens of megabytes are to come.
    bool marks_unicode;          // A CSV starts with the mark by which a spreadsheet knows UTF-8.
    OGRSpatialReferenceH system; // NULL for local metres.
    alt_io_transform transform;
    ALT_LIST(allot_point) points; // Room for one row's.
    alt_io_buffer texts[3];       // Likewise.
    GDALDatasetH dataset;
    void *state; // The format's own.
};

// allot_io_table_add(), for many rows between one alt_io_enter() and its alt_io_leave().
allot_status alt_io_add_row(allot_io_table *table, const allot_polygon *outline,
                            const allot_value *values);

// For formats that GDAL writes or begins.
allot_status alt_io_create_dataset(allot_io_writer *writer);
allot_status alt_io_create_layer(allot_io_table *table, OGRSpatialReferenceH system,
                                 const char *const *options, OGRLayerH *out);
allot_status alt_io_finish_dataset(allot_io_writer *writer);
void alt_io_close_dataset(allot_io_writer *writer);

// For formats that are written as text, to the FILE in `state`.
allot_status alt_io_open_stream(allot_io_writer *writer);
allot_status alt_io_check_stream(const allot_io_writer *writer);
allot_status alt_io_finish_stream(allot_io_writer *writer);
void alt_io_close_stream(allot_io_writer *writer);

enum { ALT_IO_WKB_Z = 1000 }; // What a third coordinate adds to a type of well-known binary.
// A shape as a GeoPackage holds it. `heights` is NULL, or for a line. False if there is no memory.
bool alt_io_encode_shape(alt_io_buffer *blob, int32_t system_id, allot_io_shape shape,
                         const allot_polygon *outline, const double *heights, allot_window box);
// Lends the value's text to the statement, and gives an SQLite result code.
int alt_io_bind_value(sqlite3_stmt *insert, int column, allot_type type, allot_value value);
