// spacing.h: where to put the sides of the lots in a row, so that every lot keeps the standard.
//
// Once a row's land is known, this is a problem in one dimension. A lot grows as either of its
// sides moves out. So the places from which k lots can finish the row are an interval, whose ends
// follow from those for k - 1 lots by taking the least and the greatest lot. The row can be divided
// into k lots exactly if its start lies in the kth interval.
#pragma once
#include "subdivide/rows.h"

// The land of some lots in a row, as one anticlockwise ring that starts with their street.
typedef struct {
    const alt_rows *rows;
    alt_standard standard;
    const alt_vec *ring;
    const int32_t *halves; // For each edge, its half-edge in the rows' mesh.
    int32_t count;
    int32_t fronts; // The number of edges on the street, from which sides may start.
} alt_row_land;

// A place on the ring.
typedef struct {
    alt_vec at;
    int32_t edge;
    double share; // Of that edge; 0 at its start.
} alt_ring_place;

// A lot's side, straight from the street to the rear.
typedef struct {
    double station; // Along the street.
    alt_ring_place foot, head;
} alt_lot_side;

typedef struct {
    alt_lot_side *sides; // Those between the lots, in order along the street.
    bool *too_large;   // For each lot: it is over a maximum, because any less would miss a minimum.
    int32_t lots;      // 0 if no division was found.
    int32_t breaching; // How many are too large.
    int32_t awkward;   // How many are triangular or spiked.
    bool uneven;       // None was found since the row is too long for k lots and short for k + 1.
} alt_spacing;

// Finds a division with about `wanted` lots, none of which misses a minimum. It is in `scratch`.
allot_status alt_space_lots(const alt_row_land *land, int32_t wanted, uint64_t seed,
                            alt_spacing *out);

// How a lot stands to the bounds, as two ratios that grow with its width. It keeps the minima if
// `over_least` is 1 or more, and the maxima if `of_most` is 1 or less.
typedef struct {
    double over_least, of_most;
} alt_lot_size;

// `end_on` says that the lot is deeper than it is wide.
alt_lot_size alt_lot_size_of(const alt_standard *standard, const alt_lot_measures *m, bool end_on);
