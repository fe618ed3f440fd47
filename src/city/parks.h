// parks.h: the parks of a planned city.
#pragma once
#include "city/city.h"

bool alt_block_is_park(const alt_block *block);

// A park is drawn, so its edges do not learn their streets from the kernel. This gives each edge
// the street whose kerb it lies on now. Call it before the rebuild of a step.
allot_status alt_parks_find_streets(allot_city *city);
