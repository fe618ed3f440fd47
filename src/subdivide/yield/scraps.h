// scraps.h: what becomes of the faces that the cutter's lines have made.
#pragma once
#include "subdivide/yield/slice.h"

// A face that keeps the standard becomes a lot, of the type that `types` has for it if it is wide
// enough for that. A lobe that spoils its shape is cut off. Any other face goes to a neighbouring
// lot, if that stays tidy, or else is open land.
allot_status alt_settle_faces(alt_splitter *s, const alt_model_lot *size, const int32_t *types);
