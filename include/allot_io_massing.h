// allot_io_massing.h: buildings and 3D models of a result.
#ifndef ALLOT_IO_MASSING_H
#define ALLOT_IO_MASSING_H

#include "allot_ground.h"
#include "allot_io_files.h"

#ifdef __cplusplus
extern "C" {
#endif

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
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_estate_free(allot_io_estate *estate);
/// Its lots, which are lent. @since 0.1
ALLOT_API const allot_lots *allot_io_estate_lots(const allot_io_estate *estate);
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
/// Adds one lot's footprint, envelope and trees. @since 0.1
ALLOT_API allot_status allot_io_add_massing(const allot_io_massing_tables *tables,
                                            const allot_massing *massing);

/// A town in three dimensions, in memory. x is east, y up and z south, in metres from its origin.
/// Each vertex of a lot has the attribute `_PARCEL`, an index into the `parcel_ids` of the
/// scene's extras. @since 0.1
typedef struct allot_io_model allot_io_model;

/// Where a model has its origin, and what it takes in. @since 0.1
typedef struct allot_io_model_options {
    size_t size;
    allot_point origin;
    bool merged; ///< All buildings are one object, which is far quicker to load and draw.
    /// If not NULL, streets are cut off a little beyond this and the lots. @since 0.2
    const allot_window *window;
} allot_io_model_options;

/// A model with nothing in it. @since 0.1
ALLOT_API allot_status allot_io_model_new(allot_io *io, const allot_io_model_options *options,
                                          allot_io_model **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_model_free(allot_io_model *model);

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
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_io_site_free(allot_io_site *site);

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

#ifdef __cplusplus
}
#endif
#endif
