// rounding.h: rounds the corners of a piece of land where two kerbs meet.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

// Replaces each such corner by an arc of `radius` that touches both kerbs, or by a tighter one
// where there is no room. It only takes land away, and the piece stays one. In the worker's arena.
allot_status alt_corners_round(alt_worker *worker, double radius, alt_border *piece);

// Whether a piece is no more than what rounding takes off a corner. That is left where a park with
// a round corner is taken out of a block, and it is part of the street.
bool alt_is_corner_scrap(double radius, const alt_border *piece);
