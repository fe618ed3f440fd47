// yield.h: a town's yield table and its breaches, or those of the planned site in it.
#pragma once
#include "allot_check.h"
#include "call.h"

// Checks `city` against `standard`, or its own parameters if that is NULL. Free both results, also
// after a failure. They stay NULL if there are no parcels.
allot_status editor_check_city(allot_context *context, const allot_city *city,
                               const allot_params *standard, allot_plat **plat,
                               allot_check **check);
editor_handler editor_yield;
