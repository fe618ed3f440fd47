// climb.h: one entrant's trials.
#pragma once
#include "plan/search.h"

typedef struct {
    int32_t trials;
    double heat;      // In lots. A trial may be about this much worse and still be taken, at first.
    double sternness; // The price of a fault, in lots.
    bool until_lawful; // It stops as soon as there is no fault.
} alt_climb;

static inline double alt_merit(alt_score score, double sternness)
{
    return score.lots - score.blemishes - sternness * score.faults;
}

// Makes the entrant seed number `index`. It is alive if that took.
allot_status alt_entrant_sow(alt_worker *worker, const alt_terms *terms, int32_t index,
                             alt_entrant *entrant);
// On the estimate.
allot_status alt_entrant_climb(alt_worker *worker, const alt_terms *terms, alt_climb climb,
                               alt_entrant *entrant);
// On the real count, which is made `climb.trials` times, and only of moves that the estimate does
// not frown on.
allot_status alt_entrant_polish(alt_worker *worker, const alt_terms *terms, alt_climb climb,
                                alt_entrant *entrant);
