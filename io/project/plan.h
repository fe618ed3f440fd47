// plan.h: the rules and the entrances of a city that was planned.
#pragma once
#include "allot_io.h"

// Gives a city that is being restored those of the file. Between alt_io_enter() and alt_io_leave().
allot_status alt_io_plan_restore(allot_io_source *source, allot_city *city);
