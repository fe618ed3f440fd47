// outlines.h: all the shapes of a layer, whatever their kinds, without their fields.
#pragma once
#include "read/layer.h"

typedef struct {
    allot_io_layer *layer; // Holds the points.
    alt_io_parts parts;
} alt_io_outlines;

// Reads up to `most` features into the job's plane, between alt_io_enter() and alt_io_leave().
// `out` may be left with none, and is to be freed after a failure too.
allot_status alt_io_read_outlines(allot_io_source *source, const alt_io_choice *choice,
                                  int64_t most, alt_io_outlines *out);
void alt_io_outlines_free(alt_io_outlines *outlines);
