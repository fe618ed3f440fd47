// skeleton.h: the straight skeleton (Aichholzer et al. 1995) of a contour.
//
// wavefront.c moves the edges, hits.c finds where corners split them, contract.c removes arcs that
// are too short, and faces.c proves the result. No skeleton is returned unproved.
//
// Two edges on one line have a face each, and so has each side of a point where a hole touches.
// All edges move at one speed. The skeleton is not continuous in its input: where reflex corners
// nearly meet, a micrometre can move arcs by metres. An outline that doubles back on itself within
// some micrometres may have no sound skeleton. So may one that sends 20,000 arcs to one place, as
// the work grows with the square of their number.
#pragma once
#include "geometry/mesh.h"

// Face i is swept by edge i of the walks, and its one loop starts with that edge. Later faces are
// the pieces of land left inside, which may have holes. Every face is sound (alt_face_is_sound), so
// no arc is without length: events that coincide are one node, at which many arcs meet.
typedef struct {
    alt_tiling tiling;
    const double *heights; // For each node, how far the edges had moved when they reached it.
} alt_skeleton;

// Moves the edges of a contour's walks inwards by `depth`, which may be INFINITY.
// The result is in the worker's arena. Work is bounded; ALLOT_FAILED if it gave no sound skeleton.
allot_status alt_skeleton_make(alt_worker *worker, const allot_polygon *walks, double depth,
                               alt_skeleton *out);
