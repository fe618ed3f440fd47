// parks.h: new parks for a finished drawing, for `open_space` and `walk_max`.
#pragma once
#include "plan/count.h"

// Appends the parks to `out`, and a breach for each of the two rules that they cannot keep.
// All is in the worker's arena.
allot_status alt_place_parks(alt_worker *worker, const alt_terms *terms, const alt_drawing *drawing,
                             alt_land *out, alt_breaches *breaches);
