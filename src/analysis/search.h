// search.h: finding the style and parameters whose parcels are most like a survey's.
#pragma once
#include "analysis/trial.h"
#include "analysis/tunables.h"

// `*scored` is false if no trial could be run, so that `*out` is a mere guess.
allot_status alt_search(const alt_target *target, const alt_held *held, alt_lot_settings *out,
                        bool *scored);
