// allot_io_town.h: towns from files, with their terrain, and maps of them.
#ifndef ALLOT_IO_TOWN_H
#define ALLOT_IO_TOWN_H

#include "allot_ground.h"
#include "allot_io_files.h"

#ifdef __cplusplus
extern "C" {
#endif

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
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_town_free(allot_io_town *town);

/// The number of its streets. @since 0.1
ALLOT_API int64_t allot_io_town_street_count(const allot_io_town *town);
/// Its blocks, which are lent; NULL if they are yet to be made. @since 0.1
ALLOT_API const allot_blocks *allot_io_town_blocks(const allot_io_town *town);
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
/// Takes up the plane that allot_io_store_plane() recorded. @since 0.1
ALLOT_API allot_status allot_io_resume_plane(allot_io *io, const allot_io_source *source);

#ifdef __cplusplus
}
#endif
#endif
