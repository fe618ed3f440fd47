// infill.h: what follows any style where there are standing buildings, or flag lots are allowed.
#pragma once
#include "subdivide/splitter.h"

static inline bool alt_needs_infill(const alt_splitter *s)
{
    return s->buildings.count > 0 || s->settings->standard.flag_width > 0;
}

// Takes away every line that comes too near a building, and divides land anew wherever that gives
// more lots, or with the sizing `middle` puts more of it in lots that keep the standard.
allot_status alt_infill(alt_splitter *s);
