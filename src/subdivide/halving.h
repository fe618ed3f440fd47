// halving.h: the search for one cut of a holding that is divided by area.
//
// A piece that is to hold several parts is cut in two pieces that hold whole parts, next to each
// other in the list. Each cut leaves two connected pieces, so no part is lost or comes in bits.
// straight_cuts.c and bent_cuts.c propose cuts, and halving.c keeps the best.
#pragma once
#include "subdivide/fronts.h"

// The share of a piece's area by which a cut may miss. A dozen levels of cuts stay within 0.05%.
#define ALT_AREA_PRECISION 4e-5

typedef struct {
    double cost;  // INFINITY until a cut is found.
    double fault; // How many times dearer its want of frontage and its necks made it; at least 1.
    bool is_bent;
    alt_line line; // A straight cut is number `which` on this line.
    int32_t which;
    alt_path path;
    int first_piece;     // The one that holds the first parts,
    int32_t first_count; // and how many.
} alt_halving_cut;

typedef struct {
    alt_splitter *s;
    alt_stations stations;
    bool needs_street;
    bool is_even;     // All parts are of one size, so their order does not matter.
    uint64_t scatter; // If not 0, it seeds a change to each cost, so that other cuts win.

    alt_outline outline;
    double area, frontage;
    alt_fronts fronts;
    const double *sums; // sums[k] - sums[0] is in proportion to the area of the first k parts.
    int32_t count;
    alt_vec parallel; // The normal of the cut that made the piece, or zero.

    alt_halving_cut best;
    uint64_t tried;
} alt_halving;

// The area of the first `parts`.
static inline double alt_area_of_first(const alt_halving *h, int32_t parts)
{
    return h->area * (h->sums[parts] - h->sums[0]) / (h->sums[h->count] - h->sums[0]);
}

// The number of first parts, at least one and not all, that comes nearest to `area`.
int32_t alt_parts_nearest(const alt_halving *h, double area);

// The numbers of first parts that are worth trying, the most even first. Returns how many.
enum { ALT_MOST_SPLITS = 5 };
int32_t alt_splits_to_try(const alt_halving *h, int32_t out[ALT_MOST_SPLITS]);

// `weight` is how dear a metre of the cut is. If `areas` is given, it gets the area of the first
// piece of each cut on the line.
allot_status alt_halving_try_line(alt_halving *h, alt_line line, double weight, alt_doubles *areas);
// `area` is that of either piece, as far as the caller knows it.
allot_status alt_halving_try_path(alt_halving *h, const alt_path *path, double weight, double area);

// straight_cuts.c

// The few cuts that serve a plain shape. `*concave` says whether any missed its area.
allot_status alt_try_usual_cuts(alt_halving *h, bool *concave);
// Every straight cut with this normal.
allot_status alt_try_direction(alt_halving *h, alt_vec normal, double weight);
// The same along the piece's box; or with `all`, in the directions between.
allot_status alt_try_directions(alt_halving *h, bool all);

// bent_cuts.c

// Cuts that start on the street and run straight to wherever the area asks.
allot_status alt_try_fans(alt_halving *h);
// The same, by way of bends that lead round inner corners and buildings.
allot_status alt_try_bends(alt_halving *h);
// Cuts round a flag lot.
allot_status alt_try_drives(alt_halving *h);
