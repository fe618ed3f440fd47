// heading.h: an angle as a unit vector, with the same bits on every platform.
#pragma once
#include "geometry/vector.h"

// Degrees anticlockwise from the x axis. Right angles are exact.
static inline alt_vec alt_heading_of(double degrees)
{
    enum { TERMS = 9 }; // Of Taylor's series, which reach rounding error within 45 degrees.
    double quarters = floor(degrees / 90 + 0.5), x = (degrees - 90 * quarters) * ALT_PI / 180;
    alt_vec v = {1, 1};
    for (int n = 2 * TERMS; n > 0; n -= 2)
        v = (alt_vec){1 - v.x * x * x / (n * (n - 1)), 1 - v.y * x * x / (n * (n + 1))};
    v.y *= x;
    for (int turns = (int)(quarters - 4 * floor(quarters / 4)); turns > 0; turns--) v = alt_left(v);
    return v;
}
