// locked.h: dividing a block in which some parcels are locked, and must keep their shape.
//
// The block is never cut up round them, for a hole in the land would bend its whole skeleton.
// Each style lays out the whole block as if there were no locks, and the locked parcels are then
// laid over that mesh as faces of ALT_KIND_LOCKED, which no later step cuts, joins or reshapes.
//
//   locked.c       lays them over a mesh
//   rear_lines.c   first moves a line between two rows on to a locked parcel that it just misses
//   locked_rows.c  carries their sides on through the rows, which are then sliced between those
//   recursive.c    cuts along their sides before it tries any other line
#pragma once
#include "planar/noding.h"
#include "subdivide/splitter.h"

// Makes the splitter's mesh anew from its contour, its locks and `lines`, with all faces but the
// locked ones of `kind`. As in any mesh of a contour, half-edge 2 * i leaves point i.
// `*sources` has, for each half-edge, 2 * i if it runs along line i, 2 * i + 1 if against it, and
// otherwise ALT_NONE. Of lines that coincide, the last counts.
// Gives ALLOT_FAILED unless each lock comes out as one face with its own area.
allot_status alt_lay_locks(alt_splitter *s, allot_kind kind, const alt_segment *lines,
                           int32_t count, int32_t **sources);

// A lot whose corner was cut off before it was locked leaves that corner with no neighbour to join.
// This makes it a corner parcel again.
void alt_restore_corners(alt_splitter *s);
