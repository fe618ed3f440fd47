// lines.h: a reference from any file of features.
#pragma once
#include "reference/reference.h"

// Reads the layer, or with NULL every layer, into the job's plane. Of a town that allot saved, it
// is the streets and the parcels. `r` is to be freed after a failure too.
allot_status alt_io_read_reference_lines(allot_io *io, const char *path, const char *layer,
                                         alt_io_reference *r);
