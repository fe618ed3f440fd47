// rounding.h: rounds the corners of a piece of land where two kerbs meet.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

// Replaces each such corner by an arc of `radius` that touches both kerbs, or by a tighter one
// where there is no room. It only takes land away, and the piece stays one. In the worker's arena.
allot_status alt_corners_round(alt_worker *worker, double radius, alt_border *piece);
