// arcs.h: a skeleton's nodes and arcs as half-edges, while it is drawn and contracted.
//
// The twin of half h is h ^ 1. The first nodes are the contour's points, and half 2 * i is its edge
// i, the eave of face i. The arrays are made large enough at the start, and never grow.
#pragma once
#include "skeleton/skeleton.h"

// Values of `face` besides an edge's index, ALT_OUTSIDE and ALT_GONE.
enum { ALT_INSIDE = -3 };

typedef struct {
    alt_vec at;
    double height;
    int32_t merged; // The node that took its place, or itself.
} alt_arc_node;

typedef struct {
    int32_t origin, next, previous, face;
} alt_arc_half;

typedef struct {
    alt_arc_node *nodes;
    alt_arc_half *halves;
    int32_t node_count, half_count, eave_count;
} alt_arcs;

static inline void alt_arcs_link(alt_arcs *arcs, int32_t half, int32_t next)
{
    arcs->halves[half].next = next;
    arcs->halves[next].previous = half;
}

typedef struct {
    double most;
    // Near the outline, no more than this share of the height, so that short edges and thin necks
    // keep their faces.
    double share;
} alt_contraction;

// Contracts arcs shorter than `tolerance`, and closes the tips of faces that are thinner than it.
// Afterwards no half starts at a merged node.
allot_status alt_arcs_contract(alt_worker *worker, alt_arcs *arcs, alt_contraction tolerance);

// Moves nodes that all but touch the far side of a face a fraction of ALT_TOUCH away from it.
allot_status alt_arcs_open_waists(alt_worker *worker, alt_arcs *arcs);

// Writes the faces into the worker's arena. ALLOT_FAILED, with no message, unless they are sound
// and form a roof.
allot_status alt_arcs_to_skeleton(alt_worker *worker, const alt_arcs *arcs, double depth,
                                  alt_skeleton *out);
