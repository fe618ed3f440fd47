// walk.h: the nearest centre line to a point, and the walk along streets from lots to parks.
#pragma once
#include "check/street_rules.h"
#include "geometry/index.h"

// A straight piece of a link.
typedef struct {
    alt_vec from, to;
    double before; // The length of its link up to `from`.
    int32_t link;
} alt_net_piece;

// The pieces of all links, link after link.
typedef struct {
    alt_net_piece *items;
    int32_t count;
    int32_t *starts; // For each link its first piece, and then `count`.
    alt_index index;
} alt_net_pieces;

allot_status alt_net_pieces_make(alt_arena *arena, const alt_street_net *net, alt_net_pieces *out);

typedef struct {
    int32_t piece; // -1 if there is none.
    double along;  // From the start of its link.
    double distance;
} alt_net_place;

// The nearest place on a centre line within `reach`. `near` is room to work in, and grows in
// `arena`.
allot_status alt_net_nearest(alt_arena *arena, const alt_net_pieces *pieces, alt_vec p,
                             double reach, alt_ints *near, alt_net_place *out);

// Writes for each parcel the way along centre lines from the middle of its frontage to the nearest
// frontage of a park: 0 for a park, and INFINITY where there is no such way. A parcel needs only
// its `outline`, `street_widths` and `use`. Leaves `scratch` as it found it.
allot_status alt_park_walks(alt_arena *scratch, const alt_street_net *net, const alt_net_arms *arms,
                            const allot_parcel *const *parcels, int32_t count, double *walks);

// Lowers each node's value to the least of any other's plus the way from there along the links, by
// Dijkstra's method. `arrivals` may be NULL, and gets the arm by which each was reached, or -1; and
// `order` the nodes, nearest first, ending in -1.
allot_status alt_net_ways(alt_arena *arena, const alt_street_net *net, const alt_net_arms *arms,
                          double *values, int32_t *arrivals, int32_t *order);
