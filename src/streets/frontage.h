// frontage.h: finds the streets that run alongside the edges of a block drawn without them.
#pragma once
#include "geometry/index.h"
#include "planar/noding.h"
#include "streets/network.h"

// How far a block may lie from the kerb of a street that runs beside it, in metres.
#define ALT_FRONTAGE_REACH 15.0
// How far a surveyed boundary may lie from the kerb of an ALLOT_STREET_EXISTING, either way.
#define ALT_KERB_ERROR 2.01

typedef struct {
    const allot_network *network;
    alt_segments segments; // Each with its street's index as its source.
    alt_index index;
    double reach;
} alt_frontage;

allot_status alt_frontage_make(alt_worker *worker, const allot_network *network, alt_frontage *out);
// Finds any street, but only within ALT_KERB_ERROR.
allot_status alt_frontage_of_kerbs(alt_worker *worker, const allot_network *network,
                                   alt_frontage *out);
// Finds only the streets that are ALLOT_STREET_EXISTING, and only within ALT_KERB_ERROR.
allot_status alt_frontage_of_roads(alt_worker *worker, const allot_network *network,
                                   alt_frontage *out);

// Adds to the open ring of `out` the edge from `from` to `to`, which has the land on its left, as
// one stretch for each street beside it and for each gap between them. All keep `resource`.
allot_status alt_frontage_add(alt_arena *arena, const alt_frontage *frontage, alt_vec from,
                              alt_vec to, const char *resource, alt_border *out);

// Gives a short edge that has no street the one that both its neighbours have. It is a jog in the
// kerb, or the square head of a dead end.
void alt_frontage_bridge(alt_border *border);
