#include "terrain/grading.h"

#include "base/values.h"
#include "geometry/index.h"
#include "write/writer.h"

#include <cpl_string.h>
#include <stdlib.h>

const allot_field alt_io_profile_fields[ALT_IO_PROFILE_FIELDS] = {
    {"street_id", ALLOT_TYPE_INTEGER}, {"grade", ALLOT_TYPE_REAL}, {"cut", ALLOT_TYPE_REAL}};
const allot_field alt_io_renamed_grade_fields[ALT_IO_GRADE_FIELDS] = {
    {"allot_grade", ALLOT_TYPE_REAL}, {"allot_cut", ALLOT_TYPE_REAL}};
const allot_field alt_io_ground_fields[ALT_IO_GROUND_FIELDS] = {
    {"grade_max", ALLOT_TYPE_REAL}, {"cut_max", ALLOT_TYPE_REAL}, {"geotiff", ALLOT_TYPE_BINARY}};

static void note_least_cut(allot_io *io, allot_terrain terrain, const allot_grading *all)
{
    allot_units units = allot_context_units(io->context);
    char allowed[ALLOT_UNITS_ROOM], needed[ALLOT_UNITS_ROOM], place[ALT_IO_PLACE_ROOM];
    alt_io_notice(io,
                  "these streets cannot keep a grade of %g%% within a cut or fill of %s, as near "
                  "%s; the least "
                  "--cut-max that would do is %s, which their profiles use, or else a --grade-max "
                  "of %g%%",
                  terrain.grade_max, allot_units_text(units, terrain.cut_max, "m", allowed),
                  alt_io_place_text(io, all->worst, place),
                  allot_units_text(units, all->least_cut, "m", needed),
                  ceil(10 * all->least_grade) / 10);
}

allot_status alt_io_grading_make(allot_io *io, allot_terrain terrain, const allot_network *network,
                                 alt_io_grading *out)
{
    *out = (alt_io_grading){io, .terrain = terrain};
    (void)allot_ground_share(terrain.ground);
    if (!terrain.ground || !network || allot_network_street_count(network) == 0) return ALLOT_OK;
    ALT_TRY(allot_ground_profiles(io->context, terrain.ground, network, terrain.grade_max,
                                  terrain.cut_max, &out->profiles));
    out->count = allot_network_street_count(network);
    const allot_grading *all = allot_profiles_grading(out->profiles);
    // An editor grades its streets after every edit, and is told only when they begin to fail.
    bool told = io->terrain.graded && io->terrain.grading.least_grade > 0;
    if (all->least_grade > 0 && !told) note_least_cut(io, terrain, all);
    io->terrain.grading = *all;
    io->terrain.graded = true;
    return ALLOT_OK;
}

void alt_io_grading_free(alt_io_grading *grading)
{
    allot_profiles_free(grading->profiles);
    allot_ground_free((allot_ground *)grading->terrain.ground);
    *grading = (alt_io_grading){0};
}

allot_status alt_io_graded_ground(allot_io *io, allot_terrain terrain, const allot_network *network,
                                  allot_window box, allot_ground **out)
{
    const double margin = 60; // Metres: more than a model shows round its streets.
    *out = NULL;
    alt_io_grading grading;
    allot_status status = alt_io_grading_make(io, terrain, network, &grading);
    if (status == ALLOT_OK && terrain.ground)
        status = allot_ground_graded(io->context, terrain.ground, grading.profiles,
                                     alt_extent_of(box.low, box.high, margin), out);
    alt_io_grading_free(&grading);
    return status;
}

int64_t alt_io_grading_find(const alt_io_grading *grading, int64_t street_id)
{
    for (int64_t low = 0, high = grading->count; low < high;) {
        int64_t middle = (low + high) / 2,
                id = allot_profiles_get(grading->profiles, middle)->street_id;
        if (id == street_id) return middle;
        if (id < street_id) low = middle + 1;
        else high = middle;
    }
    return -1;
}

int32_t alt_io_grade_fields(const alt_io_grading *grading, allot_field *out)
{
    if (!grading->profiles) return 0;
    memcpy(out, alt_io_profile_fields + 1, ALT_IO_GRADE_FIELDS * sizeof *out);
    return ALT_IO_GRADE_FIELDS;
}

int32_t alt_io_grade_values(const alt_io_grading *grading, int64_t index, allot_value *out)
{
    if (!grading->profiles) return 0;
    const allot_profile *profile = allot_profiles_get(grading->profiles, index);
    bool known = profile && profile->point_count > 0;
    out[0] = known ? alt_io_real(profile->grade) : (allot_value){0};
    out[1] = known ? alt_io_real(profile->cut) : (allot_value){0};
    return ALT_IO_GRADE_FIELDS;
}

allot_status alt_io_grading_declare(alt_io_grading *grading, allot_io_writer *writer)
{
    if (!writer || !grading->terrain.ground) return ALLOT_OK;
    if (grading->profiles)
        ALT_TRY(allot_io_writer_declare(writer, "profiles", ALLOT_IO_LINE, alt_io_profile_fields,
                                        ALT_IO_PROFILE_FIELDS, &grading->profile_table));
    if (grading->profile_table) grading->profile_table->has_heights = true;
    if (!writer->format->has_record || writer->only_layer) return ALLOT_OK;
    return allot_io_writer_declare(writer, ALT_IO_GROUND_TABLE, ALLOT_IO_NO_SHAPE,
                                   alt_io_ground_fields, ALT_IO_GROUND_FIELDS,
                                   &grading->ground_table);
}

allot_status alt_io_grading_add(const alt_io_grading *grading)
{
    const allot_profile *p;
    allot_value values[ALT_MAX(ALT_IO_PROFILE_FIELDS, ALT_IO_GROUND_FIELDS)];
    for (int64_t i = 0; grading->profile_table && (p = allot_profiles_get(grading->profiles, i));
         i++) {
        if (p->point_count < 2) continue;
        values[0] = alt_io_integer(p->street_id);
        (void)alt_io_grade_values(grading, i, values + 1);
        grading->profile_table->heights = p->heights;
        ALT_TRY(allot_io_table_add(grading->profile_table,
                                   &(allot_polygon){p->points, &p->point_count, 1}, values));
    }
    if (!grading->ground_table) return ALLOT_OK;
    char *text;
    allot_status status = alt_io_ground_values(grading->io, grading->terrain, values, &text);
    if (status == ALLOT_OK) status = allot_io_table_add(grading->ground_table, NULL, values);
    CPLFree(text);
    return status;
}

// ---- The ground as a GeoTIFF, in the job's plane. Whole numbers compress far better than floats.

static bool fill_raster(GDALDatasetH raster, const allot_grid *grid, int32_t *line)
{
    double place[] = {grid->origin.x - grid->spacing / 2,
                      grid->spacing,
                      0,
                      grid->origin.y + grid->spacing * (grid->rows - 0.5),
                      0,
                      -grid->spacing};
    GDALRasterBandH band = GDALGetRasterBand(raster, 1);
    bool done = !GDALSetGeoTransform(raster, place) &&
                !GDALSetRasterScale(band, 1.0 / ALT_IO_HEIGHT_STEPS) &&
                !GDALSetRasterUnitType(band, "m");
    for (int32_t y = 0; done && y < grid->rows; y++) {
        const float *row = grid->heights + (size_t)(grid->rows - 1 - y) * (size_t)grid->columns;
        for (int32_t x = 0; x < grid->columns; x++)
            line[x] = (int32_t)lroundf(row[x] * ALT_IO_HEIGHT_STEPS);
        done = !GDALRasterIO(band, GF_Write, 0, y, grid->columns, 1, line, grid->columns, 1,
                             GDT_Int32, 0, 0);
    }
    return done;
}

static allot_status encode(allot_io *io, const allot_grid *grid, const char *file, char **text)
{
    static const char *const options[] = {"COMPRESS=DEFLATE", "PREDICTOR=2", "BLOCKYSIZE=64", NULL};
    int32_t *line = calloc((size_t)grid->columns, sizeof *line);
    ALT_NEED(line);
    GDALDriverH driver = GDALGetDriverByName("GTiff");
    GDALDatasetH raster =
        driver ? GDALCreate(driver, file, grid->columns, grid->rows, 1, GDT_Int32, (char **)options)
               : NULL;
    bool done = raster && fill_raster(raster, grid, line) &&
                !(io->plane.working && GDALSetSpatialRef(raster, io->plane.working));
    free(line);
    if (raster) GDALClose(raster);
    vsi_l_offset size = 0;
    const GByte *bytes = done ? VSIGetMemFileBuffer(file, &size, FALSE) : NULL;
    if (!bytes || size > INT32_MAX / 2) return alt_io_fail_gdal(io, "the ground", "saved");
    *text = CPLBinaryToHex((int)size, bytes);
    return ALLOT_OK;
}

allot_status alt_io_ground_values(allot_io *io, allot_terrain terrain,
                                  allot_value out[ALT_IO_GROUND_FIELDS], char **text)
{
    char folder[64], file[80];
    (void)snprintf(folder, sizeof folder, "/vsimem/allot-%p", (void *)io);
    (void)snprintf(file, sizeof file, "%s/ground.tif", folder);
    *text = NULL;
    alt_io_enter();
    allot_status status = encode(io, allot_ground_grid(terrain.ground), file, text);
    (void)VSIRmdirRecursive(folder);
    out[0] = alt_io_real(terrain.grade_max);
    out[1] = alt_io_real(terrain.cut_max);
    out[2] = alt_io_text(*text);
    return alt_io_leave(io, status);
}
