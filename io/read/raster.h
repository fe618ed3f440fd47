// raster.h: values from a grid.
#pragma once
#include "base/job.h"

#include <gdal.h>
#include <math.h>

// The first band's cell under each of the job's `points`; NaN where there is no value.
allot_status alt_io_sample_raster(allot_io *io, const char *path, const allot_point *points,
                                  int64_t count, double *out);

// Opens only formats that follow no link to another file. With `or_features`, a file that may hold
// features instead leaves `*out` NULL. Close it with GDALClose().
allot_status alt_io_open_raster(allot_io *io, const char *path, bool or_features,
                                GDALDatasetH *out);
// The way from the job's plane to the raster's system, and from there to its cells.
allot_status alt_io_raster_place(allot_io *io, const char *path, GDALDatasetH raster,
                                 alt_io_transform *transform, double to_cells[6]);

// What a band's numbers mean.
typedef struct {
    double gap, single_gap; // Both mean no data. NaN if it has no such mark.
    double scale, offset;
} alt_io_band_values;

alt_io_band_values alt_io_band_values_of(GDALRasterBandH band);

static inline double alt_io_cell_value(const alt_io_band_values *band, double cell)
{
    return cell == band->gap || cell == band->single_gap ? NAN : cell * band->scale + band->offset;
}
