// contour.h: a polygon made fit to work on.
//
// A contour's rings are walks round the land, which is always on their left; the outer walk is
// first. Rings of the polygon that touch are joined into one walk, which passes the place twice.
// So each point is one corner of land, and apart from such shared places no point comes within
// ALT_TOUCH of an edge that it does not end.
#pragma once
#include "base/parallel.h"
#include "geometry/rings.h"

enum { ALT_MOST_POINTS = 1000000 };

typedef struct {
    allot_polygon walks;    // In the frame.
    const alt_vec *world;   // For each point, the polygon's own coordinates, bit for bit.
    const int32_t *sources; // For each edge, the polygon's edge of which it is the whole or a part.
    // Taken from the longest edge, so that a moved or turned polygon has the same `walks` to within
    // rounding. The outer walk starts with its longest edge.
    alt_frame frame;
    bool apart; // The walks are known to pass no place twice, so they are valid rings as they are.
} alt_contour;

// Usually one. A polygon with a neck thinner than ALT_TOUCH falls into several.
typedef ALT_LIST(alt_contour) alt_contours;

// Checks a caller's polygon and makes its contours in the worker's arena.
// Gives ALLOT_BAD_ARGUMENT, ALLOT_TOO_LARGE or ALLOT_BAD_GEOMETRY, with the cause and the place.
allot_status alt_contours_make(alt_worker *worker, const allot_polygon *polygon, alt_contours *out);
// The same, where several are an error.
allot_status alt_contour_make(alt_worker *worker, const allot_polygon *polygon, alt_contour *out);
// Its walks as valid rings.
allot_status alt_contour_rings(alt_arena *arena, const alt_contour *contour, alt_rings *out);
