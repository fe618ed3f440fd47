// picture.h: a reference from a GeoTIFF, a PNG or a JPEG, alone or zipped with its world file.
#pragma once
#include "reference/reference.h"

// By its name, or by those in it if it is a .zip.
bool alt_io_is_picture(const char *path);
// Read it as a guest (base/guest.h). One that does not say where it lies is fitted into `view`,
// and marked `by_hand`. `r` is to be freed after a failure too.
allot_status alt_io_read_picture(allot_io *io, const char *path, allot_window view,
                                 alt_io_reference *r);
