// layout.h: a city's site and layout in a project. These run between alt_io_enter() and
// alt_io_leave().
#pragma once
#include "project/package.h"

// Fixes the job's plane, where it is the layout that says which. Call it before reading the town.
allot_status alt_io_layout_fix_plane(allot_io_source *source);
// Gives a restored city the file's site and layout. One that does not fit is left, with a note.
// `*replayed` is true if the file has it as a log of moves, so that it is yet to be saved.
allot_status alt_io_layout_restore(allot_io_source *source, allot_city *city, bool *replayed);
// In a transaction. Unless the layout has `changed`, it only keeps the count of parcels true.
allot_status alt_io_layout_save(alt_io_package *package, const allot_city *city, bool changed);
