// site_lots.h: the rebuild's part in giving a site in a town its own standard. See plan_site.h.
#pragma once
#include "city/rebuild.h"

// If the step called alt_site_lots_set(), the new blocks on the site get those parameters.
// Call it once they have what they inherit.
allot_status alt_site_lots_give(alt_rebuild *s);
