// envelope.h: the land that is at least its setback from every edge of a lot.
#pragma once
#include "base/parallel.h"
#include "parcel/yards.h"

typedef ALT_LIST(allot_polygon) alt_polygons;

enum { ALT_YARDS = ALLOT_YARD_BACK + 1 };

double alt_polygons_area(const alt_polygons *pieces);

// The land of `whole` that is in none of `taken`, as valid pieces with the largest first.
allot_status alt_polygon_less(alt_worker *worker, const allot_polygon *whole,
                              const alt_polygons *taken, alt_polygons *out);

// `setbacks` is indexed by allot_yard. Land with a y above `top` is left out as well.
// The pieces are valid, in the frame and the worker's arena, the largest first.
allot_status alt_envelope_make(alt_worker *worker, const alt_yards *yards,
                               const double setbacks[ALT_YARDS], double top, alt_polygons *out);
