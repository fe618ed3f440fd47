// mouths.h: where a wide street meets narrower ones at a slant. Its strip has a square end, one
// corner of which would bite a notch out of the land across the junction.
//
// If they are all much narrower, the street ends there, and stops at their centre lines. If not, it
// goes on as one of them and needs the land, so the corner of that is cut off in a splay.
#pragma once
#include "streets/graph.h"

// The ground on the right of the line through `node` along `heading` is the street's.
typedef struct {
    alt_vec node, heading;
} alt_mouth;

// Follows the street of `half` to where it ends. False if what `half` paves reaches over no mouth
// there. It looks no further than a few times the street's width.
bool alt_mouth_ahead(const alt_graph *graph, int32_t half, alt_mouth *out);

// Writes the splay at the end of `half`, if it has one: a clockwise triangle that starts at the
// node.
bool alt_mouth_splay(const alt_graph *graph, int32_t half, alt_vec corners[3]);
