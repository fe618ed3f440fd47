// arrangement.h: the mesh that some line segments make when they are laid over each other.
//
// It is the planar graph of plane.h in a form that can be edited. The graph is numbered by place;
// the mesh is numbered by the order of the segments, so turning or moving them all changes no
// index.
#pragma once
#include "geometry/mesh.h"
#include "planar/faces.h"

// A half-edge that runs along a segment, the same way.
typedef struct {
    int32_t segment, half;
} alt_trace;

typedef struct {
    // Every enclosed region is a face, with a `tag` of 0. A vertex's `point` is 2 i if it is the
    // start of segment i, 2 i + 1 if it is the end, and ALT_NONE at a crossing. The first segment
    // there decides.
    alt_mesh mesh;
    ALT_LIST(alt_trace) traces;

    // What the mesh was made from, for alt_arrangement_windings().
    alt_plane plane;
    alt_plane_faces faces;
    int32_t *plane_halves; // For each half-edge of the mesh.
    int32_t *plane_faces;  // For each face of the mesh.
} alt_arrangement;

// Reads only `from` and `to` of the segments. Points within about `tolerance` of each other or of a
// segment are joined, and of two ends the earlier keeps its place. The result is in the worker's
// arena. Fails as alt_plane_node() does, with no message.
allot_status alt_arrange(alt_worker *worker, const alt_segment *segments, int32_t count,
                         double tolerance, alt_arrangement *out);

// For each face, how often the segments wind round it, each counted `weights[segment]` times.
// Gives ALLOT_FAILED, with no message, unless those that count form closed rings.
allot_status alt_arrangement_windings(alt_arena *arena, const alt_arrangement *arrangement,
                                      const int8_t *weights, int32_t **out);

// Cuts the land of a contour's `walks` along `lines`, which may reach beyond it. The mesh is ready
// for alt_parcels_make(): it has only the faces within the land, and no edge that parts nothing; a
// vertex's `point` is its index in the walks, and a half-edge's `side` is their edge, or ALT_NONE.
// The traces are those of the lines that are left, the ones along the outline among them.
// `tolerance` is as in alt_arrange(), and as a rule ALT_NODING.
allot_status alt_arrange_within(alt_worker *worker, const allot_polygon *walks,
                                const alt_segment *lines, int32_t count, double tolerance,
                                alt_arrangement *out);
