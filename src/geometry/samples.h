// samples.h: points inside a polygon.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// A point inside a polygon, and the area that it stands for.
typedef struct {
    alt_vec at;
    double area;
} alt_sample;

typedef ALT_LIST(alt_sample) alt_samples;

// Spreads `side` points along each stretch of land on `side` level lines, however thin the land is.
allot_status alt_polygon_samples(alt_arena *arena, const allot_polygon *polygon, int32_t side,
                                 alt_samples *out);
// A point well inside. Leaves `scratch` as it found it.
allot_status alt_polygon_inside(alt_arena *scratch, const allot_polygon *polygon, alt_vec *out);
