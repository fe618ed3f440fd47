// guard.h: the locks that a step breaks, and what messages call the things that have them.
//
// Whatever changes a locked parcel or block only reports it here. As the step ends, the city's rule
// turns the reports into notices or into one refusal, so no kind of edit can slip past a lock.
#pragma once
#include "city/city.h"

enum { ALT_TITLE_ROOM = 96 };

// Its name in quotes, or else words such as "parcel 12". Returns `room`.
const char *alt_title_of(const allot_city *city, allot_layer layer, int64_t id,
                         char room[ALT_TITLE_ROOM]);
// The same for a parcel. It lasts to the end of the block.
#define ALT_PARCEL_TITLE(city, id)                                                                 \
    alt_title_of(city, ALLOT_LAYER_PARCELS, id, (char[ALT_TITLE_ROOM]){0})

// Call it while the thing still has its fields. `how` is static text that follows "is locked, but".
allot_status alt_lock_break(allot_city *city, allot_layer layer, int64_t id, const char *how);
// Refuses the edit if a lock has been broken and the rule forbids that.
allot_status alt_locks_judge(allot_city *city, bool by_hand);
// Gives a notice for each broken lock.
void alt_locks_tell(allot_city *city);

// Whether two versions of a parcel are the same land. Points on straight sides do not count.
bool alt_parcel_stays(const allot_city_parcel *was, const allot_city_parcel *now);
