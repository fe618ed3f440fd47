// allot_io.h: files, coordinate systems and maps for allot.
//
// The conventions of allot.h hold here too, with these differences:
//   - Memory comes from malloc(), as GDAL's does.
//   - Everything made from an allot_io must be freed before it, and it before its context.
//   - Errors are read with allot_context_error(), and name the file and the feature.
// Coordinates on this side of the library are always metres on the ground.
#ifndef ALLOT_IO_H
#define ALLOT_IO_H

#include "allot.h"
#include "allot_ground.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- A job --------------------------------------------------------------------------------------

/// The files of one job. The first layer that is read fixes the plane in which all are worked on,
/// and the system in which results are written. @since 0.1
typedef struct allot_io allot_io;

ALLOT_API allot_status allot_io_new(allot_context *context, allot_io **out); ///< @since 0.1
ALLOT_API void allot_io_free(allot_io *io);                                  ///< @since 0.1

/// States the system of the first input, and of later ones that have none: "EPSG:n", a PROJ
/// string, WKT, or "local" for plain metres. @since 0.1
ALLOT_API allot_status allot_io_set_crs(allot_io *io, const char *definition);
/// @since 0.1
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
    ALLOT_NOTE_SKIPPED = 1,     ///< A feature was left out.
    ALLOT_NOTE_REPAIRED = 2,    ///< A feature was changed so that it could be used.
    ALLOT_NOTE_NOT_COVERED = 3, ///< The zones, or a raster, lie under no block or parcel.
    ALLOT_NOTE_NOT_USED = 4     ///< An option was given that has no effect here.
} allot_note_code;

/// The code as one word, such as "skipped". NULL for a value that it does not know. @since 0.2
ALLOT_API const char *allot_note_code_name(allot_note_code code);
/// ALLOT_NOTE_OTHER if `index` is out of range. @since 0.2
ALLOT_API allot_note_code allot_io_note_code(const allot_io *io, int32_t index);

ALLOT_API int64_t allot_io_skipped(const allot_io *io);  ///< @since 0.1
ALLOT_API int64_t allot_io_repaired(const allot_io *io); ///< @since 0.1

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

enum { ALLOT_IO_NUMBER_ROOM = 32 }; ///< @since 0.1
/// Any value as text, using `room` for a number. Null gives "". @since 0.1
ALLOT_API const char *allot_io_value_text(allot_value value, char room[ALLOT_IO_NUMBER_ROOM]);

// ---- Reading ------------------------------------------------------------------------------------

/// An open file. Opening one never reaches the network, or files that it points to. @since 0.1
typedef struct allot_io_source allot_io_source;

/// "-" is standard input. @since 0.1
ALLOT_API allot_status allot_io_source_open(allot_io *io, const char *path, allot_io_source **out);
ALLOT_API void allot_io_source_free(allot_io_source *source); ///< @since 0.1
/// @since 0.1
ALLOT_API bool allot_io_source_has_layer(const allot_io_source *source, const char *name);
/// What allot_io_writer_record() stored, or NULL. @since 0.1
ALLOT_API const char *allot_io_source_record(const allot_io_source *source, const char *key);

/// @since 0.1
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
ALLOT_API void allot_io_layer_free(allot_io_layer *layer);                  ///< @since 0.1
ALLOT_API allot_io_shape allot_io_layer_shape(const allot_io_layer *layer); ///< @since 0.1
ALLOT_API int64_t allot_io_layer_count(const allot_io_layer *layer);        ///< @since 0.1
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_io_feature *allot_io_layer_get(const allot_io_layer *layer, int64_t index);
/// @since 0.1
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
ALLOT_API allot_status allot_io_output_commit(allot_io_output *output); ///< @since 0.1
/// Removes whatever was not committed. @since 0.1
ALLOT_API void allot_io_output_free(allot_io_output *output);

/// @since 0.1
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
ALLOT_API allot_status allot_io_writer_commit(allot_io_writer *writer); ///< @since 0.1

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
/// @since 0.1
ALLOT_API allot_status allot_io_add_parcels(allot_io_table *table, const allot_parcels *parcels);

// ---- Towns --------------------------------------------------------------------------------------

/// Streets and blocks, with the fields and settings that came with them. @since 0.1
typedef struct allot_io_town allot_io_town;

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_town_options {
    size_t size;
    const char *layer;
    uint32_t shapes; ///< What the input may hold: lines, polygons, or by default either.
    const char *width_field;
    const char *classes; ///< OpenStreetMap's highway classes, with commas between them.
    const char *streets, *boundary, *exclude, *zones; ///< Paths.
    const char *const *maps;                          ///< Each "parameter=path"; ends in NULL.
    const allot_params *lot_params, *street_params;   ///< They outrank an earlier result's.
    bool no_fields; ///< Reads only the fields that the job needs, as nothing will be written.
    bool followed;  ///< For allot_io_city_follow(), so no note says that a result's additions are
                    ///< lost.
    /// If not 0, allot_io_city_read() takes the polygons as surveyed parcels, which the city keeps.
    /// There must then be no boundary, exclusions, zones or maps. (A bool would lie in the padding
    /// of the struct as it was released.) @since 0.2
    int64_t parcels;
    const char *buildings;  ///< A path: standing buildings. @since 0.2
    const char *zone_table; ///< A path: a CSV from the zones' codes to parameters. @since 0.2
    /// "block" or "lot", which cuts blocks at zone lines. NULL: "block", with a note if one lies
    /// in several zones. @since 0.2
    const char *zones_by;
    /// "apart" or "together": how `lots`, `shares` and `areas` divide a feature that is in several
    /// parts. NULL: "apart", with a note. @since 0.2
    const char *parts;
    /// Which other features of an OpenStreetMap input become exclusions: "auto" for all, or some of
    /// "water,rail,park,cemetery,golf,square". NULL is "none". @since 0.2
    const char *context;
    double exclude_width; ///< Of a line in `exclude` that has none. 0 means 10 m. @since 0.2
} allot_io_town_options;

/// Reads street lines, block polygons or an earlier result. @since 0.1
ALLOT_API allot_status allot_io_town_read(allot_io *io, const char *path,
                                          const allot_io_town_options *options,
                                          allot_io_town **out);
/// Makes the blocks from the streets, or fits them to the streets, and gives them the parameters
/// of their zones and maps. Call it once. @since 0.1
ALLOT_API allot_status allot_io_town_make_blocks(allot_io_town *town);
/// A town of streets (may be NULL) and blocks that were computed, for writing. It takes both
/// over, even on failure. @since 0.1
ALLOT_API allot_status allot_io_town_of(allot_io *io, allot_network *network, allot_blocks *blocks,
                                        allot_io_town **out);
ALLOT_API void allot_io_town_free(allot_io_town *town); ///< @since 0.1

ALLOT_API int64_t allot_io_town_street_count(const allot_io_town *town);       ///< @since 0.1
ALLOT_API const allot_blocks *allot_io_town_blocks(const allot_io_town *town); ///< @since 0.1
/// The given parameters, over those of an earlier result. @since 0.1
ALLOT_API const allot_params *allot_io_town_params(const allot_io_town *town, allot_scope scope);

/// Declares `streets`, `blocks` and what else is needed to start again from the result, and
/// records the settings. Call it before adding rows to `writer`, which may be NULL. @since 0.1
ALLOT_API allot_status allot_io_town_declare(allot_io_town *town, allot_io_writer *writer);
/// Writes all that was declared but the blocks. @since 0.1
ALLOT_API allot_status allot_io_town_add_streets(allot_io_town *town);
/// `style` is the one that divided the block, or NULL. @since 0.1
ALLOT_API allot_status allot_io_town_add_block(allot_io_town *town, int64_t index,
                                               const char *style);
/// Declares `parcels` with the columns that the town's parameters can fill, those in `columns`, and
/// the blocks' fields that the parameter `carry` names. @since 0.2
ALLOT_API allot_status allot_io_town_declare_parcels(allot_io_town *town, allot_io_writer *writer,
                                                     uint32_t columns);
/// Writes the parcels of block `index` to that layer. @since 0.2
ALLOT_API allot_status allot_io_town_add_parcels(allot_io_town *town, int64_t index,
                                                 const allot_parcels *parcels);

// ---- Terrain ------------------------------------------------------------------------------------
// A job's ground comes from the files that are set here, or else from the first input, if that is a
// result that saved one. Towns, sites and cities that are read afterwards lie on it. Their results
// then have heights, grades and the layer `profiles`, and a GeoPackage saves the ground.

/// Everything but `size` may be zero. @since 0.2
typedef struct allot_io_terrain_options {
    size_t size;
    /// Rasters, or contour lines and spot heights; ends in NULL. An earlier raster outranks a later
    /// one, and all of them the lines and spots.
    const char *const *paths;
    const char *field; ///< Of lines and spots. NULL: their third coordinate, or a usual field.
    const char *unit;  ///< Of the heights, such as "ft". NULL: the file's own, else metres.
    const double *grade_max, *cut_max; ///< NULL: as the input saved them, else the defaults.
} allot_io_terrain_options;

/// Reads nothing yet. It replaces what was set before. @since 0.2
ALLOT_API allot_status allot_io_set_terrain(allot_io *io, const allot_io_terrain_options *options);
/// Reads the ground in and round `window`, unless it has been read. Call it after a first input.
/// `*out` is lent, and is NULL if the job has no terrain.
/// @return ALLOT_BAD_FILE if the files have no heights in the window. @since 0.2
ALLOT_API allot_status allot_io_ground(allot_io *io, const allot_window *window,
                                       const allot_ground **out);
/// The ground that has been read, with its limits. All zeros if there is none. @since 0.2
ALLOT_API allot_terrain allot_io_terrain(const allot_io *io);

// ---- Maps ---------------------------------------------------------------------------------------

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_map_options {
    size_t size;
    const char *layer; ///< By default the parcels, else the faces, the blocks or the streets.
    const char *color; ///< A field of that layer, of its blocks or of the streets.
    const char *title;
    const allot_point *center; ///< In the input's own coordinates.
    double metres;             ///< The ground that the width shows. By default, all of it.
    int32_t width, height;     ///< Pixels.
    bool no_legend, no_scale, overwrite;
    const char *subtitle; ///< @since 0.2
    const char *streets;  ///< A path: lines to draw in place of the input's own. @since 0.2
    double contours;      ///< Metres between them, where there is a terrain. @since 0.2
    /// Of ALLOT_SCOPE_MASSING, for a sheet. They outrank those of the input. @since 0.2
    const allot_params *setbacks;
    // Any of the next four makes the picture a sheet: a plan to scale, with a title block.
    const char *sheet;  ///< The paper, such as "A1", "arch-d" or "900x600". @since 0.2
    const char *scale;  ///< Such as "1:1000" or "1in=50ft". @since 0.2
    const char *beside; ///< Paths of further plans, with ALLOT_IO_AND between them. @since 0.2
    bool labels;        ///< Numbers, areas, lengths and names, and setback lines. @since 0.2
} allot_io_map_options;

/// Draws the file `input` as `output`, which ends in .svg or .png; or since 0.2 in .pdf, or in .dxf
/// for a CAD drawing. Lengths are shown in the context's units. `drawn`, which may be NULL,
/// receives the number of the layer's features that show. @since 0.1
ALLOT_API allot_status allot_io_render(allot_io *io, const char *input, const char *output,
                                       const allot_io_map_options *options, int64_t *drawn);

// ---- Cities and projects ------------------------------------------------------------------------

/// Reads street lines, block polygons or any result as a city, with the user's fields.
/// A GeoPackage of ours that has parcels is restored as it was saved, and `options` (may be NULL)
/// is then not used. Anything else is read as allot_io_town_read() reads it, and divided.
/// @since 0.1
ALLOT_API allot_status allot_io_city_read(allot_io *io, const char *path,
                                          const allot_io_town_options *options, allot_city **out);

/// Declares every layer of the city and adds its rows. The caller commits `writer`, which may be
/// NULL. In a GeoPackage that is all that is needed to go on editing. @since 0.1
ALLOT_API allot_status allot_io_city_write(allot_io_writer *writer, const allot_city *city);

/// Makes the town's blocks, which must not have been made, and takes the town as an edit of the
/// result at `previous`: ids, seeds, blocks' own parameters and the user's fields carry over, as do
/// the boundary and exclusions if the town has streets but none of those. Read the town with
/// `followed` set, and with parameters that allot_io_city_settings() has filled in.
/// `parcels` may be NULL, and gets the number of parcels for each allot_change. @since 0.1
ALLOT_API allot_status allot_io_city_follow(allot_io_town *town, const char *previous,
                                            int64_t parcels[3], allot_city **out);
/// Fills what `params` leaves unset, in that scope, from the settings of the result at `path`.
/// @since 0.1
ALLOT_API allot_status allot_io_city_settings(allot_io *io, const char *path, allot_scope scope,
                                              allot_params *params);

/// A city, and the GeoPackage that it is kept in. @since 0.1
typedef struct allot_io_project allot_io_project;

/// Whether allot_io_project_open() would take the file: a GeoPackage of ours that has `parcels`.
/// It fails if the file cannot be read, or is of a later format. @since 0.1
ALLOT_API allot_status allot_io_is_project(allot_io *io, const char *path, bool *out);
/// Nothing is written until the first save. `io` should not have read another file. @since 0.1
ALLOT_API allot_status allot_io_project_open(allot_io *io, const char *path,
                                             allot_io_project **out);
/// Writes `city`, which may be empty, to a new GeoPackage. It takes the city over if it succeeds.
/// @since 0.1
ALLOT_API allot_status allot_io_project_create(allot_io *io, const char *path, bool overwrite,
                                               allot_city *city, allot_io_project **out);
/// Does not save. @since 0.1
ALLOT_API void allot_io_project_free(allot_io_project *project);

/// The project's own, to edit. @since 0.1
ALLOT_API allot_city *allot_io_project_city(allot_io_project *project);
/// Writes what has changed since the last save, in one transaction that is on the disk when it
/// returns. Layers and fields that other programs added stay. Call it outside a batch. After a
/// failure the file is as it was, and the changes are still due.
/// @return ALLOT_BAD_FILE also if another allot has saved to the file since it was opened.
/// @since 0.1
ALLOT_API allot_status allot_io_project_save(allot_io_project *project);

// ---- Surveys ------------------------------------------------------------------------------------

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_survey_options {
    size_t size;
    const char *layer;
    const char *streets; ///< A path. NULL: the file's own if it is one of our results, else none.
    const char *width_field, *classes; ///< As for a town.
    double street_width, gap, smooth;  ///< As in allot_survey_input.
    bool no_own_streets;               ///< Without `streets`, every block edge is a street.
    int64_t only_measures;             ///< As in allot_survey_input. @since 0.2
} allot_io_survey_options;

/// Reads and measures parcels. Each part of a multi-part feature is a parcel. The blocks of one of
/// our results are its own; in other files no field is read.
/// If `town` is not NULL it gets the streets, and waits for allot_io_town_set_blocks(). @since 0.1
ALLOT_API allot_status allot_io_survey_read(allot_io *io, const char *path,
                                            const allot_io_survey_options *options,
                                            allot_survey **out, allot_io_town **town);

/// Gives such a town its blocks, which it takes over, even on failure, and the settings to record.
/// @since 0.1
ALLOT_API allot_status allot_io_town_set_blocks(allot_io_town *town, allot_blocks *blocks,
                                                const allot_params *params);

/// Writes what allot_io_read_preset() reads. `params` has ALLOT_SCOPE_LOTS. @since 0.1
ALLOT_API allot_status allot_io_write_preset(allot_io *io, const allot_io_output *output,
                                             const allot_params *params, const char *description);

/// Writes one HTML page that needs no other file: the two surveys' maps side by side, coloured by
/// each measure, their histograms, and the distances between them. @since 0.1
ALLOT_API allot_status allot_io_write_comparison(allot_io *io, const allot_io_output *output,
                                                 const allot_survey *a, const char *a_name,
                                                 const allot_survey *b, const char *b_name);

// ---- Massing ------------------------------------------------------------------------------------

/// Parcels from a file, ready to build on, with the streets among them. @since 0.1
typedef struct allot_io_estate allot_io_estate;

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_estate_options {
    size_t size;
    const char *layer;
    const char *streets, *zones; ///< Paths.
    const char *width_field;     ///< Of `streets`.
    const char *const *maps;     ///< Each "parameter=path"; ends in NULL.
    double street_width;         ///< Where none is known. 0 means the default.
} allot_io_estate_options;

/// Reads a result of ours, or any polygons, whose fronts are then worked out, with a note.
/// A lot's parameters come from its fields, then its block's, the maps and the zones. @since 0.1
ALLOT_API allot_status allot_io_estate_read(allot_io *io, const char *path,
                                            const allot_io_estate_options *options,
                                            allot_io_estate **out);
ALLOT_API void allot_io_estate_free(allot_io_estate *estate);                    ///< @since 0.1
ALLOT_API const allot_lots *allot_io_estate_lots(const allot_io_estate *estate); ///< @since 0.1
/// NULL if no streets are known. @since 0.1
ALLOT_API const allot_network *allot_io_estate_streets(const allot_io_estate *estate);
/// The settings that made blocks from those streets, or NULL. @since 0.1
ALLOT_API const allot_params *allot_io_estate_street_params(const allot_io_estate *estate);
/// Reads the ground under the lots and streets, if the job has one, and stands the lots on it as it
/// is once the streets are built. `*out` is that ground, which is lent; or NULL. @since 0.2
ALLOT_API allot_status allot_io_estate_grade(allot_io *io, allot_io_estate *estate,
                                             const allot_ground **out);
/// The middle of the lots, to the nearest 100 m. @since 0.1
ALLOT_API allot_point allot_io_estate_middle(const allot_io_estate *estate);

/// Frozen. A table is NULL if the file will not hold it. @since 0.1
typedef struct allot_io_massing_tables {
    allot_io_table *footprints, *envelopes, *trees;
} allot_io_massing_tables;

/// The layers `footprints`, `envelopes` and `trees`. `writer` may be NULL. @since 0.1
ALLOT_API allot_status allot_io_declare_massing(allot_io_writer *writer,
                                                allot_io_massing_tables *out);
/// @since 0.1
ALLOT_API allot_status allot_io_add_massing(const allot_io_massing_tables *tables,
                                            const allot_massing *massing);

/// A town in three dimensions, in memory. x is east, y up and z south, in metres from its origin.
/// Each vertex of a lot has the attribute `_PARCEL`, an index into the `parcel_ids` of the
/// scene's extras. @since 0.1
typedef struct allot_io_model allot_io_model;

/// @since 0.1
typedef struct allot_io_model_options {
    size_t size;
    allot_point origin;
    bool merged; ///< All buildings are one object, which is far quicker to load and draw.
    /// If not NULL, streets are cut off a little beyond this and the lots. @since 0.2
    const allot_window *window;
} allot_io_model_options;

/// @since 0.1
ALLOT_API allot_status allot_io_model_new(allot_io *io, const allot_io_model_options *options,
                                          allot_io_model **out);
ALLOT_API void allot_io_model_free(allot_io_model *model); ///< @since 0.1

/// What is added from now on lies on `ground`, which may be NULL. Give the lots the same one.
/// @since 0.2
ALLOT_API void allot_io_model_set_ground(allot_io_model *model, const allot_ground *ground);

/// An allot_massing_fn whose `user` is the model. Ask allot_lots_mass() for ALLOT_MASS_MESHES.
/// @since 0.1
ALLOT_API allot_status allot_io_model_add_lot(void *model, int64_t index,
                                              const allot_massing *massing);
/// Streets that are added one by one overlap where they meet. @since 0.1
ALLOT_API allot_status allot_io_model_add_street(allot_io_model *model, const allot_street *street);
/// The streets of `network` as one surface, and its exclusions near them and the lots, as
/// allot_scenery_parts() makes them. `params` may be NULL. @since 0.1
ALLOT_API allot_status allot_io_model_add_network(allot_io_model *model,
                                                  const allot_network *network,
                                                  const allot_params *params);
/// Lays open land under all that has been added. @since 0.1
ALLOT_API allot_status allot_io_model_add_ground(allot_io_model *model);

/// The model as binary glTF 2.0. Free `*bytes` with free().
/// @return ALLOT_TOO_LARGE past the format's 4 GiB.
/// @since 0.1
ALLOT_API allot_status allot_io_model_glb(const allot_io_model *model, void **bytes, size_t *size);

/// Whether the name ends in .glb or .obj. @since 0.1
ALLOT_API bool allot_io_is_model_path(const char *path);
/// Writes the format that the output's name asks for, and commits it. Beside NAME.obj go NAME.mtl
/// and NAME-wall.png. @since 0.1
ALLOT_API allot_status allot_io_model_write(const allot_io_model *model, allot_io_output *output);

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_site_options {
    size_t size;
    const char *layer;
    const char *width_field;
    /// Paths. The corners are the vertices of a line or polygon.
    const char *streets, *no_street, *parks, *corners;
    const allot_params *params; ///< ALLOT_SCOPE_LAYOUT. They outrank an earlier layout's.
    /// If not 0, polygons that adjoin, also across a survey's small gaps, become one. @since 0.2
    int64_t as_one;
    const char *entrances; ///< A path: points on the boundary. @since 0.2
} allot_io_site_options;

/// A site, with the settings and the streets' fields that came with it. @since 0.1
typedef struct allot_io_site allot_io_site;

/// Whether the file holds a layout: the layer `plots`, and the settings that made it. @since 0.1
ALLOT_API bool allot_io_source_is_layout(const allot_io_source *source);

/// Reads land polygons; or, unless a layer is named, the `plots` and `streets` of an earlier
/// layout. @since 0.1
ALLOT_API allot_status allot_io_site_read(allot_io *io, const char *path,
                                          const allot_io_site_options *options,
                                          allot_io_site **out);
ALLOT_API void allot_io_site_free(allot_io_site *site); ///< @since 0.1

/// allot_layout_new(), with the file's name in its errors. @since 0.1
ALLOT_API allot_status allot_io_site_layout(const allot_io_site *site, allot_layout **out);

/// Declares and writes `streets`, `blocks`, `parcels`, `plots` and the settings. `writer` may be
/// NULL. @since 0.1
ALLOT_API allot_status allot_io_site_write(allot_io_site *site, const allot_plan *plan,
                                           allot_io_writer *writer);

/// allot_city_set_site() with this site and its settings. @since 0.2
ALLOT_API allot_status allot_io_site_put(const allot_io_site *site, allot_city *city);
/// Writes the city's layout alone, as allot_io_site_write() does, and so without the user's fields.
/// @return ALLOT_BAD_ARGUMENT if it has none. @since 0.2
ALLOT_API allot_status allot_io_city_write_layout(allot_io_writer *writer, const allot_city *city);

/// Gives column `index` of Table 1 in Chen 2024; false if that is out of range. The name is static.
/// @since 0.1
ALLOT_API bool allot_io_plan_figure(const allot_plan *plan, int32_t index, const char **name,
                                    allot_value *value);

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

// ---- Jobs that share a town ---------------------------------------------------------------------

/// The system that the job works in, as allot_io_set_crs() takes it. Call it after a first read.
/// @since 0.1
ALLOT_API allot_status allot_io_working_crs(allot_io *io, const char **out);
/// Carries points from the first input's system into the one that the job works in.
/// @return ALLOT_BAD_GEOMETRY, with the points spoilt, if one lies too far from the town.
/// @since 0.1
ALLOT_API allot_status allot_io_place_points(allot_io *io, allot_point *points, int32_t count);
/// allot_io_add_parcels() adds this to each parcel's id, so that several jobs' ids stay apart.
/// @since 0.1
ALLOT_API void allot_io_offset_parcel_ids(allot_io *io, int64_t offset);

/// Changes what allot_io_source_record() gives for `key` in a GeoPackage of ours; a NULL `value`
/// removes it. It is on the disk when the call returns. @since 0.1
ALLOT_API allot_status allot_io_store_record(allot_io *io, const char *path, const char *key,
                                             const char *value);

/// A file that is not in true metres is worked on in a plane about its middle, which moves as it is
/// edited. A program that records coordinates stores the plane with them, and resumes it in an `io`
/// that has read nothing yet. Both do nothing for local metres. @since 0.1
ALLOT_API allot_status allot_io_store_plane(allot_io *io, const char *path);
/// @since 0.1
ALLOT_API allot_status allot_io_resume_plane(allot_io *io, const allot_io_source *source);

#ifdef __cplusplus
}
#endif
#endif
