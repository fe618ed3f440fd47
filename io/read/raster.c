#include "read/raster.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <gdal.h>
#include <math.h>
#include <unistd.h>

static double value_of(GDALRasterBandH band, double cell)
{
    int has_gap;
    double gap = GDALGetRasterNoDataValue(band, &has_gap);
    bool single = GDALGetRasterDataType(band) == GDT_Float32;
    if (has_gap && (cell == gap || (single && (float)cell == (float)gap))) return NAN;
    // So that a stored 0.1 is 0.1, and not 0.10000000149.
    if (single && isfinite(cell)) cell = CPLAtof(CPLSPrintf("%.7g", cell));
    return cell * GDALGetRasterScale(band, NULL) + GDALGetRasterOffset(band, NULL);
}

static allot_status sample(allot_io *io, const char *path, GDALDatasetH raster,
                           const alt_io_transform *transform, const allot_point *points,
                           int64_t count, double *out)
{
    double to_ground[6], to_grid[6];
    if (GDALGetRasterCount(raster) == 0 || GDALGetGeoTransform(raster, to_ground) != CE_None ||
        !GDALInvGeoTransform(to_ground, to_grid))
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s does not say where on the ground it lies", path);
    GDALRasterBandH band = GDALGetRasterBand(raster, 1);
    for (int64_t i = 0; i < count; i++) {
        allot_point p = points[i];
        alt_io_transform_apply(transform, &p, 1);
        GDALApplyGeoTransform(to_grid, p.x, p.y, &p.x, &p.y);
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
    // None of these follows a link to another file.
    static const char *const drivers[] = {"GTiff", "AAIGrid", "PNG", NULL};
    if (access(path, R_OK) != 0)
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be read: %s", path, strerror(errno));
    const char *file = alt_arena_print(&io->arena, "%s%s", *path == '/' ? "" : "./", path);
    ALT_NEED(file);
    GDALDatasetH raster = GDALOpenEx(file, GDAL_OF_RASTER | GDAL_OF_READONLY, drivers, NULL, NULL);
    if (!raster)
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s is not a GeoTIFF, an ASCII grid or a PNG", path);
    OGRSpatialReferenceH own = alt_io_system_copy(GDALGetSpatialRef(raster));
    bool both_metres = own && !io->plane.working && OSRIsProjected(own);
    alt_io_transform transform;
    allot_status status = alt_io_transform_out(io,
                                               both_metres ? NULL
                                               : own       ? own
                                                           : io->plane.input,
                                               &transform);
    if (status == ALLOT_OK) status = sample(io, path, raster, &transform, points, count, out);
    alt_io_transform_free(&transform);
    if (own) OSRRelease(own);
    GDALClose(raster);
    return status;
}
