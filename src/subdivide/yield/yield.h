// yield.h: a block into as many lots as keep the standard, for `sizing` most and exact.
//
//   ridges.c, rear_walls.c  the lines that part the rows, with a choice at each corner
//   yield.c                 the search over those choices
//   pieces.c                a row from each of its streets in turn
//   row.c, slice.c, slack.c the side lines of one row
//   scraps.c                the land that is over
//   worth.c                 what all of them compare divisions by
#pragma once
#include "subdivide/splitter.h"

// Starts afresh. Every face that is left a lot keeps the standard, and the rest are open land.
allot_status alt_split_for_yield(alt_splitter *s);
