// gaps.h: mends the loose ends of lines that were meant to meet.
// Both functions take noded segments with the plane made from them, and leave `scratch` in use.
// If they set `*changed`, the segments must be noded again.
#pragma once
#include "planar/plane.h"

// Removes dead ends that reach less than `join` past a junction.
allot_status alt_trim_overshoots(alt_arena *scratch, const alt_plane *plane, double join,
                                 alt_segments *segments, bool *changed);

// Moves each loose end onto a node within `join`, or else onto a side. Loose ends within `join` of
// each other go to one place.
allot_status alt_close_gaps(alt_arena *scratch, const alt_plane *plane, double join,
                            alt_segments *segments, bool *changed);
