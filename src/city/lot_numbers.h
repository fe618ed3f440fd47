// lot_numbers.h: lots keep their numbers through an edit, and new ones take the lowest free.
#pragma once
#include "city/city.h"

// For a record that is about to replace the block of its id. Its first `keeping` parcels get the
// numbers that they have there, if they have any. It resets the worker's scratch.
allot_status alt_block_number_lots(allot_city *city, alt_block *made, int32_t keeping);
// The same, but it is the locked parcels that keep them.
allot_status alt_block_number_unlocked(allot_city *city, alt_block *made);
