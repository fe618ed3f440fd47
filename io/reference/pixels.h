// pixels.h: any raster as a PNG or a JPEG of a size that a browser can draw.
#pragma once
#include "base/job.h"
#include "reference/reference.h"

#include <gdal.h>

// Sets `r->picture`, with a note if it had to be made smaller. `path` is for messages.
allot_status alt_io_encode_picture(allot_io *io, const char *path, GDALDatasetH raster,
                                   alt_io_reference *r);
