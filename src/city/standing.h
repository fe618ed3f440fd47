// standing.h: a city's standing buildings, as its blocks see them.
#pragma once
#include "city/city.h"

// Lends a block the buildings on it and near it. The list is in `arena`.
allot_status alt_block_find_buildings(const allot_city *city, alt_arena *arena, allot_block *block);

// Whether the lines between the parcels of `was` keep clear of the buildings, once `motion` has
// taken them into `block`.
allot_status alt_parcels_clear_buildings(allot_city *city, const alt_block *was, alt_motion motion,
                                         const allot_block *block, bool *clear);
