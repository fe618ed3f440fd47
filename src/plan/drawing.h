// drawing.h: a sketch as streets: centre lines from junction to junction, with arcs in the bends.
#pragma once
#include "plan/terms.h"

// The middle of a short stretch of street, or of the rim of a turning circle.
typedef struct {
    alt_vec at, left; // `left` is a unit vector.
    double length;
    double curvature; // Positive if it turns left.
    double half;      // Of the street's width.
    bool has_left;    // The rim of a turning circle has land only on its right.
} alt_post;

typedef ALT_LIST(alt_post) alt_posts;

typedef struct {
    alt_street_net net; // Its nodes are the sketch's. A link's id is its index plus 1.
    alt_net_arms arms;
    double *halves;   // For each link, half its width.
    bool *is_new;     // For each link.
    int32_t *link_of; // For each edge of the sketch.
    double *turns;    // For each node that is a bend of a new street, its angle in radians; else 0.
    alt_posts posts;  // About a third of a lot's depth apart.
    double cramp;     // The metres of edge that are lacking for the arcs.
    alt_vec cramp_at;
} alt_drawing;

// Whether a node of the drawing is a dead end, and so has a turning circle.
static inline bool alt_ends_in_circle(const alt_drawing *d, int32_t node)
{
    return alt_node_degree(&d->arms, node) == 1 && !d->net.is_entrance[node];
}

// All is in `arena`. The sketch is clean.
allot_status alt_draw(alt_arena *arena, const alt_terms *terms, const alt_sketch *sketch,
                      alt_drawing *out);
