// thin.h: fewer points for a line, by the method of Douglas and Peucker 1973.
#pragma once
#include "geometry/vector.h"

// Sets `kept` for the points between `first` and `last` that the line needs in order to stay within
// `tolerance`. Those two, and any between that are set already, stay. Nothing is unset.
void alt_line_thin(const alt_vec *points, int32_t first, int32_t last, double tolerance,
                   bool *kept);
