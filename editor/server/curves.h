// curves.h: the operations that give a street an exact figure.
#pragma once
#include "call.h"

// `street` gets the `length`, and its end `node` moves.
allot_status editor_set_length(editor_call *c, allot_city *city);
// `street` gets the `radius`, which is positive for a turn to the left.
allot_status editor_set_radius(editor_call *c, allot_city *city);
// The corner of `street` that is `at` a point gets the `radius`.
allot_status editor_round_corner(editor_call *c, allot_city *city);
