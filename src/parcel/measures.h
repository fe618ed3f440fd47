// measures.h: what is measured on a parcel. The bounds on a lot are in standard.h.
//
// None of it needs to know how the parcel was made. `walks` is its outline in any axes, with the
// land on the left, and `widths` has that of each edge's street: 0 where none gives access, and at
// least ALT_TOUCH where one does. Each function leaves `scratch` as it found it.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// Sets `area`, `width` and `depth`.
allot_status alt_parcel_measure_shape(alt_arena *scratch, const allot_polygon *walks,
                                      allot_parcel *parcel);

// The main front among the first `count` edges: the edge on the widest street, and the longest on a
// tie. With no street, the longest.
int32_t alt_parcel_front(const allot_polygon *walks, const double *widths, int32_t count);

// Sets `frontage`, and writes an allot_role for each edge, as seen from the main front.
allot_status alt_parcel_measure_edges(alt_arena *scratch, const allot_polygon *walks,
                                      const double *widths, int32_t front, uint8_t *roles,
                                      allot_parcel *parcel);
