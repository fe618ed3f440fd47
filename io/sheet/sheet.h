// sheet.h: plans to scale, on paper or as a CAD drawing.
#pragma once
#include "allot_io.h"

// Draws `input`, and the plans beside it, into `output`, and commits that. `drawn` gets how many of
// their features show.
allot_status alt_io_draw_sheet(allot_io *io, const char *input, allot_io_output *output,
                               const allot_io_map_options *options, int64_t *drawn);
