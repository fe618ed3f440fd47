// yards.h: a parcel seen from its front, and which setback each of its edges takes.
#pragma once
#include "parcel/sides.h"

// The front runs along the x axis with the land above it.
typedef struct {
    alt_frame frame;
    allot_polygon walks; // In the frame.
    const int32_t *nexts;
    uint8_t *yards; // For each edge.
    double depth;   // The greatest y.
    // Where the sides meet with no rear between them, the y of the line that stands in for it.
    // Otherwise INFINITY.
    double rear_line;
} alt_yards;

// `front` is one of the sides, or ALT_NO_FRONT.
allot_status alt_yards_make(alt_arena *arena, const alt_parcel_sides *sides, int32_t front,
                            alt_yards *out);

// The land between the parcel and the centre lines of its streets.
double alt_street_area(const alt_parcel_sides *sides);
