#include "read/raster.h"

#include "base/os.h"
#include "base/path.h"
#include "base/values.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <float.h>

alt_io_band_values alt_io_band_values_of(GDALRasterBandH band)
{
    int has_gap;
    double gap = GDALGetRasterNoDataValue(band, &has_gap);
    if (!has_gap) gap = NAN;
    bool single = GDALGetRasterDataType(band) == GDT_Float32 && fabs(gap) <= FLT_MAX;
    return (alt_io_band_values){gap, single ? (float)gap : gap, GDALGetRasterScale(band, NULL),
                                GDALGetRasterOffset(band, NULL)};
}

static double value_of(GDALRasterBandH band, double cell)
{
    alt_io_band_values values = alt_io_band_values_of(band);
    // So that a stored 0.1 is 0.1, and not 0.10000000149.
    if (GDALGetRasterDataType(band) == GDT_Float32 && isfinite(alt_io_cell_value(&values, cell)))
        cell = CPLAtof(CPLSPrintf("%.7g", cell));
    return alt_io_cell_value(&values, cell);
}

static bool is_named_as_raster(const char *path)
{
    static const char *const endings[] = {".tif", ".tiff", ".asc", ".png", ".hgt", ".dem",
                                          ".xyz", ".vrt",  ".img", ".jp2", ".adf", ".nc"};
    for (int32_t i = 0; i < ALT_COUNT(endings); i++)
        if (alt_io_ends_with(path, endings[i])) return true;
    return false;
}

allot_status alt_io_open_raster(allot_io *io, const char *path, bool or_features, GDALDatasetH *out)
{
    const char *drivers[] = {"GTiff", "AAIGrid", "PNG", "SRTMHGT", "USGSDEM", "XYZ", NULL};
    // The last would also take a table of spot heights, if its first rows lay in line.
    if (!alt_io_ends_with(path, ".xyz")) drivers[ALT_COUNT(drivers) - 2] = NULL;
    or_features = or_features && !is_named_as_raster(path);
    *out = NULL;
    alt_os_facts about;
    if (!alt_os_about(path, &about) || !alt_os_may_read(path))
        return or_features ? ALLOT_OK
                           : alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be read: %s", path,
                                         strerror(errno));
    const char *file = alt_arena_print(&io->arena, "%s%s", alt_path_guard(path), path);
    ALT_NEED(file);
    if (about.kind == ALT_OS_FILE)
        *out = GDALOpenEx(file, GDAL_OF_RASTER | GDAL_OF_READONLY, drivers, NULL, NULL);
    if (*out || or_features) return ALLOT_OK;
    return alt_io_fail(
        io, ALLOT_BAD_FILE,
        "%s is not a GeoTIFF, an ASCII grid or a PNG, nor a grid of heights as .hgt, "
        ".dem or .xyz; gdal_translate turns other rasters into GeoTIFF",
        path);
}

allot_status alt_io_raster_place(allot_io *io, const char *path, GDALDatasetH raster,
                                 alt_io_transform *transform, double to_cells[6])
{
    double to_ground[6];
    *transform = (alt_io_transform){.scale = 1};
    if (GDALGetRasterCount(raster) == 0 || GDALGetGeoTransform(raster, to_ground) != CE_None ||
        !GDALInvGeoTransform(to_ground, to_cells))
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s does not say where on the ground it lies", path);
    OGRSpatialReferenceH own = alt_io_system_copy(GDALGetSpatialRef(raster));
    allot_status status = ALLOT_OK;
    // An input with no system is taken to be in the raster's, and a raster with none in the
    // input's.
    if (!own) status = alt_io_transform_out(io, io->plane.input, transform);
    else if (io->plane.working || !OSRIsProjected(own))
        status = alt_io_transform_out(io, own, transform);
    else transform->unit = OSRGetLinearUnits(own, NULL);
    if (!own && !io->plane.working) transform->unit = io->plane.unit;
    alt_io_system_free(own);
    return status;
}

static allot_status sample(allot_io *io, const char *path, GDALDatasetH raster,
                           const alt_io_transform *transform, double *to_cells,
                           const allot_point *points, int64_t count, double *out)
{
    GDALRasterBandH band = GDALGetRasterBand(raster, 1);
    for (int64_t i = 0; i < count; i++) {
        allot_point p = points[i];
        alt_io_transform_apply(transform, &p, 1);
        GDALApplyGeoTransform(to_cells, p.x, p.y, &p.x, &p.y);
        out[i] = NAN;
        if (!(p.x >= 0 && p.x < GDALGetRasterXSize(raster) && p.y >= 0 &&
              p.y < GDALGetRasterYSize(raster)))
            continue;
        if (GDALRasterIO(band, GF_Read, (int)p.x, (int)p.y, 1, 1, &out[i], 1, 1, GDT_Float64, 0, 0))
            return alt_io_fail_gdal(io, path, "read");
        out[i] = value_of(band, out[i]);
    }
    return ALLOT_OK;
}

allot_status alt_io_sample_raster(allot_io *io, const char *path, const allot_point *points,
                                  int64_t count, double *out)
{
    GDALDatasetH raster;
    ALT_TRY(alt_io_open_raster(io, path, false, &raster));
    alt_io_transform transform;
    double to_cells[6];
    allot_status status = alt_io_raster_place(io, path, raster, &transform, to_cells);
    if (status == ALLOT_OK)
        status = sample(io, path, raster, &transform, to_cells, points, count, out);
    alt_io_transform_free(&transform);
    GDALClose(raster);
    return status;
}
