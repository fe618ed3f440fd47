// moves.h: one random change to a sketch.
#pragma once
#include "plan/strokes.h"

// Changes the pen's sketch, which is clean, near `focus` if that is not NULL. With `only_shifts` it
// keeps the network and only moves its streets. Gives ALLOT_FAILED if the change came to nothing.
allot_status alt_pen_move(alt_pen *pen, alt_arena *arena, const alt_vec *focus, bool only_shifts);
