// faces.h: the faces of a planar graph, found by walking round them.
#pragma once
#include "base/sets.h"
#include "planar/plane.h"

// One closed walk of half-edges, with a face on its left.
typedef struct {
    int32_t first; // A half-edge that leaves its lowest node.
    int32_t face;
    int32_t next; // The face's next walk, or -1. All but a bounded face's first are holes.
} alt_walk;

// Face 0 is the unbounded one. The others come in the order of their lowest nodes, so the order
// depends on nothing but where they are.
typedef struct {
    int32_t count;
    int32_t *firsts; // For each face, its first walk; -1 for face 0 of an empty graph.
    alt_walk *walks;
    int32_t *walk_of; // For each half-edge.
} alt_plane_faces;

// `scratch` is left as it was found.
allot_status alt_faces_find(alt_arena *arena, alt_arena *scratch, const alt_plane *plane,
                            alt_plane_faces *out);

static inline int32_t alt_face_left_of(const alt_plane_faces *faces, int32_t half)
{
    return faces->walks[faces->walk_of[half]].face;
}

// How often some closed rings wind round each face. `rises` holds, for each half-edge, how many
// more of the rings' segments run with it than against it.
// Gives ALLOT_FAILED, with no message, if that does not add up.
allot_status alt_faces_wind(alt_arena *arena, const alt_plane *plane, const alt_plane_faces *faces,
                            const int32_t *rises, int32_t **windings);
