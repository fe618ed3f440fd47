// heights.h: a grid in the job's plane while files fill it. Its calls run between alt_io_enter()
// and alt_io_leave().
#pragma once
#include "geometry/index.h"
#include "read/source.h"

#define ALT_IO_FOOT 0.3048

// Start it zeroed but for the first two. Its points lie on multiples of the spacing, so that a
// saved grid is read back as it was.
typedef struct {
    allot_io *io;
    alt_extent box;
    allot_grid grid;
    float *heights;          // The grid's, for free(). NaN until a file gives one.
    const char *unit_unsaid; // A file whose heights were taken as metres, for want of a word.
} alt_io_heights;

// grid.c

// Makes the grid, unless an earlier file has. It is coarser than `spacing` if it would be too
// large.
allot_status alt_io_heights_start(alt_io_heights *h, double spacing);
// The metres in a unit of a file's heights. `word` is the unit that the file names, or NULL;
// `feet` says that its other coordinates are in feet.
allot_status alt_io_height_unit(alt_io_heights *h, const char *path, const char *word, bool feet,
                                double *out);
// False for the numbers that files use for no data, which no land has.
bool alt_io_is_height(double metres);

static inline alt_vec alt_io_heights_point(const alt_io_heights *h, int32_t column, int32_t row)
{
    return alt_step(h->grid.origin, (alt_vec){column, row}, h->grid.spacing);
}

// raster.c

// Fills what is still unknown. A `saved` raster is one of ours, and also sets the box.
allot_status alt_io_heights_of_raster(alt_io_heights *h, const char *path, GDALDatasetH raster,
                                      bool saved);

// spots.c: contour lines and spot heights.

typedef struct {
    alt_vec at;
    double height;
} alt_io_spot;

typedef ALT_LIST(alt_io_spot) alt_io_spots; // On the heap.

// Appends the points of the file, in the job's plane and in metres.
allot_status alt_io_read_spots(alt_io_heights *h, const char *path, alt_io_spots *spots);

// triangles.c

// Fills what is still unknown from a triangulation of the spots, which it thins.
allot_status alt_io_heights_of_spots(alt_io_heights *h, const char *path, alt_io_spots *spots);
