// score.h: what a sketch is worth, counted in lots.
//
// A breach is paid for and not forbidden, since many sites have no lawful start, and the price
// falls as a breach shrinks, so that the search can mend it. A search finds every hole in its
// score: so all that makes a plan look accidental has a price too.
#pragma once
#include "plan/estimate.h"

typedef struct {
    double lots;      // Estimated, less the cost of land that is left over.
    double blemishes; // The price of its looks.
    double faults;    // About 1 for each breach, and more for a large one. 0 if it is lawful.
    alt_vec trouble;  // The place of a breach.
} alt_score;

typedef struct {
    alt_drawing drawing;
    alt_breaches breaches;
    alt_score score;
} alt_review;

// Draws a clean sketch and judges all but its lots, which is the cheaper half. `pick` chooses among
// the breaches for `trouble`. All is in `arena`. Gives ALLOT_FAILED if streets cross.
allot_status alt_review_streets(alt_arena *arena, const alt_terms *terms, const alt_sketch *sketch,
                                uint64_t pick, alt_review *out);
// Adds the estimate of its lots.
allot_status alt_review_lots(alt_arena *arena, const alt_terms *terms, alt_review *review);

// faults.c: appends all breaches. `*excess` gains what their values do not show.
allot_status alt_find_faults(alt_arena *arena, const alt_terms *terms, const alt_sketch *sketch,
                             const alt_drawing *drawing, alt_breaches *out, double *excess);
