// massing.h: what holds for the massing of any lot, with GEOS as the judge.
#pragma once
#include "support/support.h"

#include <geos_c.h>

// The caller fills in `geos` and `seed`. The counts show how much the checks had to work on.
typedef struct {
    GEOSContextHandle_t geos;
    uint64_t seed;
    double setbacks[ALLOT_YARD_BACK + 1], coverage;
    const allot_polygon *outline;
    int64_t buildings, hipped, trees, inside, outside;
} trial;

// Draws setbacks and coverage from the trial's seed, and notes them there.
allot_params *draw_params(allot_context *context, trial *t);

// Builds on `lot`, or on `parcel` if that is NULL, and checks the envelope, footprint and meshes.
void try_lot(allot_context *context, trial *t, const allot_params *params, const allot_lot *lot,
             const allot_parcel *parcel);
