// Changing the record of a finished GeoPackage.
#include "allot_io.h"
#include "base/path.h"
#include "read/source.h"

#include <cpl_conv.h>
#include <ogr_api.h>
#include <sqlite3.h>

// The plane's middle, as two numbers, and then its system.
#define PLANE_KEY "plane"

allot_status allot_io_store_record(allot_io *io, const char *path, const char *key,
                                   const char *value)
{
    // The ./ keeps a name from being taken for an address.
    char *file = sqlite3_mprintf("%s%s", alt_path_guard(path), path);
    char *change = sqlite3_mprintf(
        "PRAGMA trusted_schema = OFF; PRAGMA synchronous = FULL; BEGIN IMMEDIATE; "
        "DELETE FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q; INSERT INTO " ALT_IO_RECORD_TABLE
        " (key, value) SELECT %Q, %Q WHERE %d; COMMIT",
        key, key, value, value != NULL);
    sqlite3 *database = NULL;
    allot_status status = file && change ? ALLOT_OK : ALLOT_NO_MEMORY;
    if (status == ALLOT_OK &&
        (sqlite3_open_v2(file, &database, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK ||
         sqlite3_busy_timeout(database, 5000) != SQLITE_OK ||
         sqlite3_exec(database, change, NULL, NULL, NULL) != SQLITE_OK))
        status = alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be written: %s", path,
                             sqlite3_errmsg(database));
    sqlite3_close(database);
    sqlite3_free(change);
    sqlite3_free(file);
    return alt_io_finish(io, status);
}

allot_status allot_io_store_plane(allot_io *io, const char *path)
{
    if (!io->plane.working) return ALLOT_OK;
    char *system = NULL;
    alt_io_enter();
    OGRErr failed =
        OSRExportToWktEx(io->plane.working, &system, (const char *[]){"FORMAT=WKT2", NULL});
    char *text =
        failed ? NULL
               : sqlite3_mprintf("%.3f %.3f %s", io->plane.middle.x, io->plane.middle.y, system);
    allot_status status = text ? allot_io_store_record(io, path, PLANE_KEY, text)
                               : alt_io_fail_gdal(io, path, "written");
    sqlite3_free(text);
    CPLFree(system);
    return alt_io_leave(io, status);
}

allot_status allot_io_resume_plane(allot_io *io, const allot_io_source *source)
{
    const char *text = allot_io_source_record(source, PLANE_KEY);
    if (!text || io->plane.fixed) return ALLOT_OK;
    alt_io_enter();
    char *rest;
    allot_point middle = {CPLStrtod(text, &rest), 0};
    middle.y = CPLStrtod(rest, &rest);
    rest += *rest == ' ';
    OGRLayerH parcels = GDALDatasetGetLayerByName(source->dataset, "parcels");
    OGRSpatialReferenceH stored = OSRNewSpatialReference(NULL);
    bool sound = parcels && OSRImportFromWkt(stored, &rest) == OGRERR_NONE;
    OGRSpatialReferenceH working = sound ? alt_io_system_copy(stored) : NULL;
    OGRSpatialReferenceH input = working ? alt_io_system_copy(OGR_L_GetSpatialRef(parcels)) : NULL;
    OSRRelease(stored);
    if (input) {
        io->plane.input = input;
        io->plane.working = working;
        io->plane.middle = middle;
        io->plane.fixed = true;
    } else {
        if (working) OSRRelease(working);
        alt_io_notice(io, "%s: the plane that it was worked on in does not fit it any more",
                      source->path);
    }
    return alt_io_leave(io, ALLOT_OK);
}
