// plane.h: noded segments as a planar graph.
// Edge e is the half-edges 2e and 2e + 1, so the twin of h is h ^ 1.
#pragma once
#include "base/parallel.h"
#include "planar/noding.h"

typedef struct {
    int32_t node_count, edge_count;
    alt_vec *nodes;   // In the order of alt_precedes().
    int32_t *origins; // For each half-edge, its first node. That of 2e is the lower.
    int32_t *nexts;   // For each half-edge, the next one round the face on its left.
    // The half-edges that leave node n are outs[starts[n]] up to outs[starts[n + 1]], anticlockwise
    // from just past south.
    int32_t *starts, *outs;
    int32_t *halves; // For each segment, the half-edge that it became. Duplicates share an edge.
} alt_plane;

// `scratch` is left as it was found.
allot_status alt_plane_make(alt_arena *arena, alt_arena *scratch, const alt_segments *segments,
                            alt_plane *out);

// Nodes the segments and makes their graph, both in the worker's arena. A tangle that does not come
// to rest is drawn together by a coarser tolerance, up to 64 times the one given; after that, it
// fails as alt_segments_node() does.
allot_status alt_plane_node(alt_worker *worker, alt_segments *segments, double tolerance,
                            alt_plane *out);

static inline int32_t alt_plane_degree(const alt_plane *plane, int32_t node)
{
    return plane->starts[node + 1] - plane->starts[node];
}

// Of a loose end, its only half-edge.
static inline int32_t alt_plane_first_out(const alt_plane *plane, int32_t node)
{
    return plane->outs[plane->starts[node]];
}

static inline alt_vec alt_plane_from(const alt_plane *plane, int32_t half)
{
    return plane->nodes[plane->origins[half]];
}

static inline alt_vec alt_plane_to(const alt_plane *plane, int32_t half)
{
    return alt_plane_from(plane, half ^ 1);
}

static inline alt_vec alt_plane_heading(const alt_plane *plane, int32_t half)
{
    return alt_unit(alt_sub(alt_plane_to(plane, half), alt_plane_from(plane, half)));
}
