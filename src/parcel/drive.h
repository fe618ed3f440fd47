// drive.h: a flag lot's body, which is the lot less its drive. The bounds hold for the body.
//
// The drive is found from the outline alone, so a lot is judged alike wherever it came from.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// Where it meets the street and where it meets the body, a drive is at least `flag_width` wide and
// at most this many times that. Side lines are seldom quite straight, or square to the street.
#define ALT_WIDEST_DRIVE 2.0

typedef struct {
    allot_polygon walks;  // It has no rings if the lot has no drive.
    const double *widths; // Above 0 along its front: the side that the drive leads to.
} alt_lot_body;

// `widths` is as in measures.h. The result is in `arena`.
allot_status alt_lot_body_find(alt_arena *arena, const allot_polygon *walks, const double *widths,
                               double flag_width, alt_lot_body *out);
