// ridges.h: the rear lines that part a block into rows, one for each street.
//
// A ridge of the straight skeleton lies half way between two streets, and so makes the rear line of
// both their rows (Vanegas et al. 2012, section 4.2). Where the streets meet, it runs out in a tail
// to their corner. A diagonal there would spoil the lots on both sides, so each tail has a few
// other endings, and the cutter tries which gives the most lots.
#pragma once
#include "planar/noding.h"
#include "subdivide/splitter.h"
#include "subdivide/yield/worth.h"

// Left and right are as seen from the corner, looking into the block.
typedef enum {
    ALT_END_NONE,       // No line: one row goes round the corner.
    ALT_END_DIAGONAL,   // The tail itself.
    ALT_END_DROP_LEFT,  // From the tail's top to the street on its left. The right gets the corner.
    ALT_END_DROP_RIGHT, // The reverse.
    ALT_END_BAND_LEFT,  // From the left street, one lot's depth behind the right one.
    ALT_END_BAND_RIGHT, // The reverse.
    ALT_END_CAP,        // One lot has the tip, and the tail starts behind it.
    ALT_ENDINGS
} alt_ending;

// A point of a ridge, with the contour's edges on either side of the piece that leaves it.
typedef struct {
    alt_vec at;
    double height; // Its distance from those.
    int32_t node;  // Of the skeleton.
    int32_t left, right;
} alt_ridge_point;

typedef ALT_LIST(alt_ridge_point) alt_ridge;

typedef struct {
    alt_ridge way;    // From the corner upwards.
    uint32_t endings; // A bit for each that is worth trying.
    bool left_longer; // The street on its left is the longer.
    bool attached;    // Its top is on other ridges.
} alt_tail;

typedef struct {
    const alt_splitter *s;
    alt_model_lot size;
    ALT_LIST(alt_ridge) ridges; // Straightened, and without their tails.
    ALT_LIST(alt_tail) tails;
    int32_t node_count;
    double highest; // Of any ridge.
} alt_ridges;

// ridges.c. All is in the worker's arena.
allot_status alt_ridges_find(const alt_splitter *s, alt_model_lot size, alt_ridges *out);

// rear_walls.c. Appends the lines that part the rows, given an ending for each tail.
allot_status alt_ridges_lay(const alt_ridges *ridges, const uint8_t *endings, alt_segments *lines);

static inline bool alt_is_kerb(const alt_splitter *s, int32_t edge)
{
    return s->sides[edge].flags & ALLOT_EDGE_ACCESS;
}

// The contour's edge after this one, or before it for a `step` of -1.
static inline int32_t alt_edge_beside(const allot_polygon *walks, int32_t edge, int32_t step)
{
    int32_t ring = alt_ring_of(walks, edge);
    if (step > 0) return alt_ring_next(walks, ring, edge);
    return (edge == alt_ring_start(walks, ring) ? walks->ring_ends[ring] : edge) - 1;
}

static inline alt_vec alt_edge_vector(const allot_polygon *walks, int32_t edge)
{
    return alt_sub(walks->points[alt_edge_beside(walks, edge, 1)], walks->points[edge]);
}
