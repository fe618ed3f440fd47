// preset.h: reading a preset for one command.
#pragma once
#include "allot_io.h"

typedef struct {
    allot_params *const *sets; // By scope. May hold NULLs.
    int32_t count;
    // Has the bit 1 << scope for the command's own. Several scopes have names such as
    // `street_width`, and these are asked first.
    uint32_t own;
} alt_io_preset_sets;

allot_status alt_io_read_preset(allot_io *io, const char *name, alt_io_preset_sets to);
