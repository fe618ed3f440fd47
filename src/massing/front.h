// front.h: which way a lot faces, by the rule that its parameters give.
#pragma once
#include "massing/lots.h"
#include "params/massing.h"
#include "parcel/sides.h"

// The side that is the front, or ALT_NO_FRONT; `choice.edge` must be one of the caller's edges.
int32_t alt_front_choose(const alt_lot *lot, const alt_parcel_sides *sides,
                         alt_front_choice choice);
