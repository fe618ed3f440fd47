// street_ids.h: keeps a block's shape from depending on where one street goes on as another.
//
// Splitting a street in two must not change the land beside it. So the land is generalised with its
// streets' ids hidden, and the ids are then laid along the finished outline.
#pragma once
#include "planar/border.h"

// Whether a street goes on, nearly straight, as another that differs only in its id.
bool alt_street_ids_change_in_line(const alt_border *piece);

// `out` shares all but its edges with `piece`.
allot_status alt_street_ids_hide(alt_arena *arena, const alt_border *piece, alt_border *out);

// Gives `simpler` the ids of `original`, with a point on its side wherever they change.
allot_status alt_street_ids_restore(alt_arena *arena, const alt_border *original,
                                    alt_border *simpler);
