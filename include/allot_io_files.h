// allot_io_files.h: a job, and reading and writing its features.
#ifndef ALLOT_IO_FILES_H
#define ALLOT_IO_FILES_H

#include "allot_city_edits.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- A job --------------------------------------------------------------------------------------

/// The files of one job. The first layer that is read fixes the plane in which all are worked on,
/// and the system in which results are written. @since 0.1
typedef struct allot_io allot_io;

/// Starts a job with files. @since 0.1
ALLOT_API allot_status allot_io_new(allot_context *context, allot_io **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_free(allot_io *io);

/// States the system of the first input, and of later ones that have none: "EPSG:n", a PROJ
/// string, WKT, or "local" for plain metres. @since 0.1
ALLOT_API allot_status allot_io_set_crs(allot_io *io, const char *definition);
/// Sets the coordinate system of results, given as for allot_io_set_crs(). @since 0.1
ALLOT_API allot_status allot_io_set_output_crs(allot_io *io, const char *definition);
/// States that the first input has "xy" or "yx", which is latitude or northing first. Without it
/// the axes are swapped, with a note, only where they could not be right as they are. @since 0.1
ALLOT_API allot_status allot_io_set_axis_order(allot_io *io, const char *order);
/// States the unit of the coordinates in drawings, and in other files that have no coordinate
/// system: a unit of length such as "mm", "ft" or "us-ft". @since 0.2
ALLOT_API allot_status allot_io_set_drawing_unit(allot_io *io, const char *unit);
/// True if the first input did not say what its numbers are, and they were taken as degrees.
/// @since 0.1
ALLOT_API bool allot_io_assumed_degrees(const allot_io *io);

/// Asked between features, in reading and in writing. @since 0.1
ALLOT_API void allot_io_on_cancel(allot_io *io, allot_cancel_fn call, void *user);

/// What the user should know: guesses, repairs and features left out. The first 1000 are kept.
/// @since 0.1
ALLOT_API void allot_io_add_note(allot_io *io, const char *text);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const char *allot_io_note(const allot_io *io, int32_t index);

/// What a note is about. A later release may give a finer code where this one does not. @since 0.2
typedef enum allot_note_code {
    ALLOT_NOTE_OTHER = 0,
    ALLOT_NOTE_SKIPPED = 1,        ///< A feature was left out.
    ALLOT_NOTE_REPAIRED = 2,       ///< A feature was changed so that it could be used.
    ALLOT_NOTE_NOT_COVERED = 3,    ///< The zones, or a raster, lie under no block or parcel.
    ALLOT_NOTE_NOT_USED = 4,       ///< An option was given that has no effect here.
    ALLOT_NOTE_LAYER_GUESSED = 5,  ///< Of several layers, the likeliest was read.
    ALLOT_NOTE_SYSTEM_GUESSED = 6, ///< A file does not say what its coordinate system is.
    ALLOT_NOTE_UNIT_GUESSED = 7 ///< A drawing's unit was taken from its header, or in spite of it.
} allot_note_code;

/// The code as one word, such as "skipped". NULL for a value that it does not know. @since 0.2
ALLOT_API const char *allot_note_code_name(allot_note_code code);
/// ALLOT_NOTE_OTHER if `index` is out of range. @since 0.2
ALLOT_API allot_note_code allot_io_note_code(const allot_io *io, int32_t index);

/// The number of features that were left out. @since 0.1
ALLOT_API int64_t allot_io_skipped(const allot_io *io);
/// The number of features that were repaired. @since 0.1
ALLOT_API int64_t allot_io_repaired(const allot_io *io);

/// The word that is fewest edits from `word`, of those in `words`, which ends in NULL. @since 0.1
ALLOT_API const char *allot_io_nearest_word(const char *word, const char *const *words);
/// Reads a number with a decimal point or comma, in any locale. @since 0.1
ALLOT_API bool allot_io_read_number(const char *text, double *out);

// ---- Features -----------------------------------------------------------------------------------

/// Also bits, where several are allowed. @since 0.1
typedef enum allot_io_shape {
    ALLOT_IO_NO_SHAPE = 0,
    ALLOT_IO_POINT = 1, ///< One ring of one point.
    ALLOT_IO_LINE = 2,
    ALLOT_IO_POLYGON = 4
} allot_io_shape;

/// One part of a feature. The parts of a multi-part feature follow each other and share `values`.
/// @since 0.1
typedef struct allot_io_feature {
    int64_t id; ///< As the file numbers it; in CSV, its line.
    /// A line is one ring that is not closed. A polygon's rings run as they do in the file, but
    /// for a Shapefile's, which are reversed.
    allot_polygon outline;
    const allot_value *values; ///< One for each field.
} allot_io_feature;

/// False if the value is null, or text that is not a number. @since 0.1
ALLOT_API bool allot_io_value_number(allot_value value, double *out);

/// The bytes that a number may take as text. @since 0.1
enum { ALLOT_IO_NUMBER_ROOM = 32 };
/// Any value as text, using `room` for a number. Null gives "". @since 0.1
ALLOT_API const char *allot_io_value_text(allot_value value, char room[ALLOT_IO_NUMBER_ROOM]);

// ---- Reading ------------------------------------------------------------------------------------

/// An open file. Opening one never reaches the network, or files that it points to. @since 0.1
typedef struct allot_io_source allot_io_source;

/// "-" is standard input. @since 0.1
ALLOT_API allot_status allot_io_source_open(allot_io *io, const char *path, allot_io_source **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_source_free(allot_io_source *source);
/// Whether the file has a layer of that name. @since 0.1
ALLOT_API bool allot_io_source_has_layer(const allot_io_source *source, const char *name);
/// What allot_io_writer_record() stored, or NULL. @since 0.1
ALLOT_API const char *allot_io_source_record(const allot_io_source *source, const char *key);

/// Which layer of a file to read, and how. @since 0.1
typedef struct allot_io_read_options {
    size_t size;
    const char *layer; ///< NULL: `usual`, if there is one, else the only layer of these shapes.
    const char *usual;
    /// Lines, polygons or both. Given both, the layer keeps whichever the file has more of.
    /// Or, since 0.2, points alone.
    uint32_t shapes;
    bool unchecked;                       ///< Polygons are not tested for validity, nor repaired.
    bool (*keep_field)(const char *name); ///< NULL keeps all.
} allot_io_read_options;

/// Features of one shape, in memory. It does not need its source to stay open. @since 0.1
typedef struct allot_io_layer allot_io_layer;

/// Curves become short straight pieces, and heights are dropped. A bad feature is repaired or
/// skipped, with a note. @return ALLOT_BAD_FILE if no feature is left.
/// @since 0.1
ALLOT_API allot_status allot_io_source_read(allot_io_source *source,
                                            const allot_io_read_options *options,
                                            allot_io_layer **out);
/// Stands between the paths of files whose features are read as one layer. @since 0.2
#define ALLOT_IO_AND "\x1F"
/// Opens, reads and closes. A `path` of the form FILE:LAYER also names the layer. It may be several
/// paths with ALLOT_IO_AND between them, here and in the options that name further features.
/// @since 0.1
ALLOT_API allot_status allot_io_read(allot_io *io, const char *path,
                                     const allot_io_read_options *options, allot_io_layer **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_layer_free(allot_io_layer *layer);
/// The shape that its features have. @since 0.1
ALLOT_API allot_io_shape allot_io_layer_shape(const allot_io_layer *layer);
/// The number of its features. @since 0.1
ALLOT_API int64_t allot_io_layer_count(const allot_io_layer *layer);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_io_feature *allot_io_layer_get(const allot_io_layer *layer, int64_t index);
/// Its fields, of which there are `*count`. @since 0.1
ALLOT_API const allot_field *allot_io_layer_fields(const allot_io_layer *layer, int32_t *count);
/// The index of a field, or -1. Ignores letter case, spaces, hyphens and underscores, and knows a
/// name that a Shapefile has cut short. @since 0.1
ALLOT_API int32_t allot_io_layer_find(const allot_io_layer *layer, const char *name);

/// Reads a JSON file of parameters, or the built-in preset of that name. Each key goes to the
/// first of `sets` that knows it; `sets` is indexed by scope, and may hold NULLs. @since 0.1
ALLOT_API allot_status allot_io_read_preset(allot_io *io, const char *name,
                                            allot_params *const *sets, int32_t count);
/// The name of a built-in preset. NULL if `index` is out of range. @since 0.1
ALLOT_API const char *allot_io_preset_name(int32_t index);

// ---- Writing ------------------------------------------------------------------------------------

/// A file that is made out of sight, and takes its place only once it is whole. @since 0.1
typedef struct allot_io_output allot_io_output;

/// Also clears what killed runs have left in the folder of `path`.
/// @return ALLOT_BAD_FILE if `path` exists and `overwrite` is false.
/// @since 0.1
ALLOT_API allot_status allot_io_output_new(allot_io *io, const char *path, bool overwrite,
                                           allot_io_output **out);
/// Where to write. Files put beside it are moved with it. @since 0.1
ALLOT_API const char *allot_io_output_path(const allot_io_output *output);
/// Does all of a commit but the renaming, which hardly fails. For a job with several outputs:
/// prepare the others, commit one, and then commit those. @since 0.1
ALLOT_API allot_status allot_io_output_prepare(allot_io_output *output);
/// Moves the finished file into its place. @since 0.1
ALLOT_API allot_status allot_io_output_commit(allot_io_output *output);
/// Removes whatever was not committed. @since 0.1
ALLOT_API void allot_io_output_free(allot_io_output *output);

/// Which layers to write, and whether a file may be replaced. @since 0.1
typedef struct allot_io_write_options {
    size_t size;
    const char *main_layer; ///< What a format of one layer holds.
    const char *only_layer; ///< If not NULL, what any format holds.
    bool overwrite;
} allot_io_write_options;

/// A vector file being written. Declare every layer, add rows in any order, then commit. @since 0.1
typedef struct allot_io_writer allot_io_writer;
/// One of a writer's layers, which the writer owns. @since 0.1
typedef struct allot_io_table allot_io_table;

/// The extension picks the format, and "-" is GeoJSON on standard output. It may be made before
/// anything is read, so that a bad path is refused at once. @since 0.1
ALLOT_API allot_status allot_io_writer_new(allot_io *io, const char *path,
                                           const allot_io_write_options *options,
                                           allot_io_writer **out);
/// Removes whatever was not committed. @since 0.1
ALLOT_API void allot_io_writer_free(allot_io_writer *writer);

/// `*out` is NULL if the file will not hold this layer, or `writer` is NULL. @since 0.1
ALLOT_API allot_status allot_io_writer_declare(allot_io_writer *writer, const char *name,
                                               allot_io_shape shape, const allot_field *fields,
                                               int32_t field_count, allot_io_table **out);
/// Stores a fact about the run, in formats that have a place for it. Call it before adding rows.
/// A key that is given again takes the later value.
/// @since 0.1
ALLOT_API allot_status allot_io_writer_record(allot_io_writer *writer, const char *key,
                                              const char *value);
/// Does nothing if `table` is NULL. @since 0.1
ALLOT_API allot_status allot_io_table_add(allot_io_table *table, const allot_polygon *outline,
                                          const allot_value *values);
/// Finishes the file, and moves it into its place. @since 0.1
ALLOT_API allot_status allot_io_writer_commit(allot_io_writer *writer);

/// The `parcels` layer. @since 0.1
ALLOT_API allot_status allot_io_declare_parcels(allot_io_writer *writer, allot_io_table **out);
/// Bits for the columns that `parcels` has only where they are asked for. @since 0.2
enum {
    ALLOT_IO_LOT_NUMBER = 1, ///< The only one that allot_io_declare_parcels() gives.
    ALLOT_IO_USE = 2,
    ALLOT_IO_LOT_TYPE = 4,
    ALLOT_IO_HEIGHT = 8,
    ALLOT_IO_SLOPE = 16,
    ALLOT_IO_WALK = 32
};
/// Those in which the parcel has a value. @since 0.2
ALLOT_API uint32_t allot_io_parcel_columns(const allot_parcel *parcel);
/// The `parcels` layer, with those columns. @since 0.2
ALLOT_API allot_status allot_io_declare_parcels_with(allot_io_writer *writer, uint32_t columns,
                                                     allot_io_table **out);
/// Adds a row for each parcel. @since 0.1
ALLOT_API allot_status allot_io_add_parcels(allot_io_table *table, const allot_parcels *parcels);

// ---- Features in memory -------------------------------------------------------------------------
// For programs that hold features already. They are read and written just as a file's are.

/// Frozen. One field of every feature. A null still takes its place among the values. @since 0.1
typedef struct allot_io_column {
    allot_field field;
    /// An array of int64_t or of double, or texts one after another, each with its closing NUL.
    const void *values;
    int64_t bytes;        ///< Of `values`.
    const uint8_t *nulls; ///< For each feature, 1 if it has no value. May be NULL.
} allot_io_column;

/// A layer, column by column. Messages number its features from 0. @since 0.1
typedef struct allot_io_frame {
    size_t size;
    const char *name;
    const char *crs; ///< As for allot_io_set_crs(). NULL: it does not say.
    int64_t count;
    const uint8_t *wkb; ///< The geometries as well-known binary, one after another.
    /// For each feature, the index just past its geometry, which may have no bytes.
    /// NULL for a table without geometry.
    const int64_t *wkb_ends;
    const allot_io_column *columns;
    int32_t column_count;
    allot_io_shape shape; ///< May be left 0 in a frame that is lent.
} allot_io_frame;

/// From now on, wherever the job is given `path`, it reads the frames lent under it as the layers
/// of one file. What `frame` points to is not copied, and must last as long as the job reads.
/// A table named "allot_project", as a writer gives, makes them an earlier result.
/// @return ALLOT_BAD_ARGUMENT if a column or the geometry does not have `count` items.
/// @since 0.1
ALLOT_API allot_status allot_io_lend(allot_io *io, const char *path, const allot_io_frame *frame);

/// A writer that keeps what a GeoPackage would hold. `only_layer` may be NULL. @since 0.1
ALLOT_API allot_status allot_io_frame_writer_new(allot_io *io, const char *only_layer,
                                                 allot_io_writer **out);
/// A layer of such a writer, once it is committed. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_io_frame *allot_io_writer_frame(const allot_io_writer *writer, int32_t index);

#ifdef __cplusplus
}
#endif
#endif
