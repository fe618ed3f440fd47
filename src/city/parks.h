// parks.h: the parks of a planned city.
#pragma once
#include "city/city.h"

#include <string.h>

static inline bool alt_block_is_park(const alt_block *block)
{
    const char *use = allot_params_get(block->params, "use");
    return use && strcmp(use, "park") == 0;
}

// A park that a plan made follows its streets, as the lots beside it do. One that the user gave is
// land to keep, and stays.
static inline bool alt_park_follows(const alt_block *block)
{
    return (block->shown.state & (ALLOT_CITY_PLANNED | ALLOT_CITY_LOCKED)) == ALLOT_CITY_PLANNED;
}

// park_sweep.c: `before` has each street that the open step has touched, as it was.
allot_status alt_park_sweep(allot_city *city, const alt_id_map *before, const alt_block *park);

// A park is drawn, so its edges do not learn their streets from the kernel. This lets parks follow
// their streets, and gives each edge the street whose kerb it lies on now. Call it before the
// rebuild of a step.
allot_status alt_parks_find_streets(allot_city *city);
