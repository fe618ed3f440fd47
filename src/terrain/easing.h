// easing.h: heights for a network's streets, smooth along each and equal where they meet.
#pragma once
#include "planar/plane.h"
#include "terrain/grade.h"

// Line e of the stations' graph is half-edge 2e of `plane`. Writes a height for each station. They
// keep `rise`, and stay within `cut_max` of the ground wherever the rise allows it.
allot_status alt_chainage_ease(allot_context *context, const alt_plane *plane,
                               const alt_chainage *stations, double rise, double cut_max,
                               alt_arena *arena, double *heights);

// Station `k` of a half-edge, counted from where that starts.
static inline int32_t alt_chainage_along(const alt_chainage *stations, int32_t half, int32_t k)
{
    return half & 1 ? stations->starts[half / 2 + 1] - 1 - k : stations->starts[half / 2] + k;
}

static inline int32_t alt_chainage_count(const alt_chainage *stations, int32_t half)
{
    return stations->starts[half / 2 + 1] - stations->starts[half / 2];
}
