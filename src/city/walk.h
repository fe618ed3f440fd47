// walk.h: how far it is from each lot of a planned city to a park.
//
// The walk runs along centre lines. It starts abreast of the middle of the lot's front, and ends
// abreast of the nearest place where a park lies on the kerb. Lots have none while the city has a
// site in a town, where each drag would have to walk the whole town.
#pragma once
#include "city/city.h"

// Brings the parcels' `walk` up to date. Call it as a step ends, once the parcels are.
allot_status alt_city_walk_follow(allot_city *city);
