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

// `moved` is the park's outline as its streets would have it. Its points that were on the site's
// edge, or are now beyond it, are put on that edge.
allot_status alt_park_keep_on_site(allot_city *city, const alt_block *park, alt_border *moved);

// A park is drawn, so its edges do not learn their streets from the kernel. This gives each edge
// the street whose kerb it lies on now. Call it once the parks have followed their streets.
allot_status alt_parks_find_streets(allot_city *city);
