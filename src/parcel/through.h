// through.h: whether a lot has a street behind it as well as in front. Zoning codes call that a
// through lot, or double frontage, and most forbid it.
#pragma once
#include "geometry/polygon.h"

// Less street than this on either side is a splay or a drive. In metres.
#define ALT_THROUGH_LEAST 5.0

// The most street that the outer ring has on each of two sides that are opposite to within about
// 30 degrees, in metres. `walks` and `widths` are as in measures.h. `place`, which may be NULL,
// gets the middle of an edge on the shorter of those sides, if there are any.
double alt_street_behind(const allot_polygon *walks, const double *widths, alt_vec *place);

static inline bool alt_is_through_lot(const allot_polygon *walks, const double *widths)
{
    return alt_street_behind(walks, widths, NULL) >= ALT_THROUGH_LEAST;
}
