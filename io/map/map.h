// map.h: a picture of a town, in pixels.
#pragma once
#include "allot_io.h"

// Draws `input` into `output`, and commits that. `drawn` gets how many of its features show.
allot_status alt_io_draw_map(allot_io *io, const char *input, allot_io_output *output,
                             const allot_io_map_options *options, int64_t *drawn);
