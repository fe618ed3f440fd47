// trial.h: dividing surveyed blocks with some settings, and scoring how unlike the survey that is.
#pragma once
#include "analysis/target.h"
#include "params/lots.h"

typedef struct {
    double unlikeness; // 0 for the very parcels of the survey.
    double loss;       // That, and a little for intricate settings. INFINITY if it was given up.
    double first;      // The loss on the first seed alone.
    double count;      // Of parcels, for one seed, as a share of the survey's.
} alt_trial_score;

// Scores the parcels of `seeds` seeds that derive from `seed`, taken together. Gives up if the
// first seed's loss is above `hopeless`, or the settings would make far too many parcels.
allot_status alt_try_settings(const alt_target *target, const alt_lot_settings *settings,
                              uint64_t seed, int32_t seeds, double hopeless, alt_trial_score *out);
