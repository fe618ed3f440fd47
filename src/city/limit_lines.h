// limit_lines.h: makes blocks that were given as polygons into faces of their streets.
//
// A side with no street is closed by a limit line: a street of no width that gives no access.
// It bounds blocks as any street does, so nothing else in the city needs to know of it.
#pragma once
#include "city/graph.h"

// Lays limit lines along the sides of `blocks` that have no street, carried on to the centre lines
// of the streets that they end on. Then it excludes the land, such as a lake, that is now enclosed
// and lies on none of `blocks` and on none of the city's.
// `*fits` tells whether the streets now give those very blocks, but for details of their kerbs.
allot_status alt_limit_lines_lay(allot_city *city, const alt_records *blocks, bool *fits);

// Deletes a street as the user asks. If it is the edge of the town, and the block behind it keeps
// its parcels, a limit line takes its place so that they are not lost.
allot_status alt_street_delete(allot_city *city, const alt_street *street);
