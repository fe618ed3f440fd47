// allot_io_project.h: a city that is kept in a GeoPackage.
#ifndef ALLOT_IO_PROJECT_H
#define ALLOT_IO_PROJECT_H

#include "allot_io_town.h"

#ifdef __cplusplus
extern "C" {
#endif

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

#ifdef __cplusplus
}
#endif
#endif
