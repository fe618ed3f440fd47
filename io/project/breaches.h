// breaches.h: keeps the layer of breaches that `plan` wrote true of the plan as it is edited.
#pragma once
#include "project/package.h"

// Call it within a save, before the city's parameters are recorded.
allot_status alt_io_breaches_save(alt_io_package *package, const allot_city *city);
