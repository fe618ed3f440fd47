#include "project/relocate.h"

#include "project/package.h"
#include "project/project.h"

#include <cpl_conv.h>

// GDAL numbers the systems that have no code from here.
enum { FIRST_OWN_ID = 100000 };

static allot_status add_system(alt_io_package *p, OGRSpatialReferenceH system, const char *wkt,
                               int32_t *id)
{
    const char *authority = OSRGetAuthorityName(system, NULL);
    const char *code = OSRGetAuthorityCode(system, NULL), *name = OSRGetName(system);
    bool is_known = authority && code && EQUAL(authority, "EPSG");
    char *next = NULL;
    allot_status status = alt_io_package_run(
        p, &next, "SELECT max(max(srs_id) + 1, %d) FROM gpkg_spatial_ref_sys", FIRST_OWN_ID);
    *id = (int32_t)strtol(is_known ? code : next ? next : "0", NULL, 10);
    sqlite3_free(next);
    ALT_TRY(status);
    return alt_io_package_run(
        p, NULL,
        "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
        "organization_coordsys_id, definition) SELECT %Q, %d, %Q, %d, %Q WHERE NOT EXISTS "
        "(SELECT 1 FROM gpkg_spatial_ref_sys WHERE srs_id = %d)",
        name ? name : "Unnamed", *id, is_known ? "EPSG" : "NONE", *id, wkt, *id);
}

// A layer that another program has filled keeps its system. The extent of the parcels is where the
// plane is fixed when the town is opened still empty.
static allot_status relabel_tables(alt_io_package *p, int32_t id, allot_point middle)
{
    char *statements = NULL;
    allot_status status = alt_io_package_run(
        p, &statements,
        "SELECT group_concat(printf('UPDATE gpkg_geometry_columns SET srs_id = %d WHERE table_name "
        "= %%Q AND NOT EXISTS (SELECT 1 FROM \"%%w\")', table_name, table_name), ';') FROM "
        "gpkg_geometry_columns",
        id);
    if (status == ALLOT_OK) status = alt_io_package_run(p, NULL, "%s", statements);
    sqlite3_free(statements);
    ALT_TRY(status);
    return alt_io_package_run(
        p, NULL,
        "UPDATE gpkg_contents SET srs_id = %d, (min_x, max_x, min_y, max_y) = (%!.17g, %!.17g, "
        "%!.17g, %!.17g) WHERE table_name IN (SELECT table_name FROM gpkg_geometry_columns WHERE "
        "srs_id = %d)",
        id, middle.x, middle.x, middle.y, middle.y, id);
}

static allot_status relabel(alt_io_package *p, allot_io *from, alt_io_transform *transform,
                            int32_t *id)
{
    ALT_TRY(alt_io_transform_out(from, from->plane.input, transform));
    allot_point middle = from->plane.middle;
    alt_io_transform_apply(transform, &middle, 1);
    char *wkt = NULL;
    allot_status status = OSRExportToWkt(from->plane.input, &wkt) == OGRERR_NONE
                              ? alt_io_package_run(p, NULL, "BEGIN IMMEDIATE")
                              : alt_io_fail_gdal(p->io, p->path, "given that coordinate system");
    if (status == ALLOT_OK) status = add_system(p, from->plane.input, wkt, id);
    CPLFree(wkt);
    ALT_TRY(status);
    ALT_TRY(relabel_tables(p, *id, middle));
    return alt_io_package_run(p, NULL, "COMMIT");
}

allot_status alt_io_project_relocate(allot_io_project *project, allot_io *from)
{
    alt_io_package *p = alt_io_project_package(project);
    alt_io_transform transform;
    int32_t id = 0;
    alt_io_enter();
    allot_status status = relabel(p, from, &transform, &id);
    if (!sqlite3_get_autocommit(p->database))
        sqlite3_exec(p->database, "ROLLBACK", NULL, NULL, NULL);
    alt_io_transform_free(status == ALLOT_OK ? &p->transform : &transform);
    if (status == ALLOT_OK) {
        alt_io_plane old = p->io->plane;
        p->io->plane = from->plane;
        from->plane = old;
        p->transform = transform;
        p->system_id = id;
    }
    return alt_io_leave(p->io, status);
}

allot_status alt_io_fix_plane_at(allot_io *io, const allot_io *town, allot_point degrees)
{
    alt_io_enter();
    OGRSpatialReferenceH earth = alt_io_system_degrees();
    alt_io_coordinates place = {"the place", town->plane.stated ? town->plane.stated : earth,
                                .middle = degrees};
    alt_io_transform transform = {.scale = 1};
    allot_status status = alt_io_transform_between(earth, place.system, &transform)
                              ? ALLOT_OK
                              : alt_io_fail_gdal(io, place.path, "found");
    alt_io_transform_apply(&transform, &place.middle, 1);
    alt_io_transform_free(&transform);
    if (status == ALLOT_OK) status = alt_io_transform_in(io, &place, &transform);
    alt_io_transform_free(&transform);
    alt_io_system_free(earth);
    return alt_io_leave(io, status);
}
