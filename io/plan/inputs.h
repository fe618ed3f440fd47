// inputs.h: the files from which a plan is made, and how they get into a city.
#pragma once
#include "layout/site.h"
#include "town/exclusions.h"

// Start it zeroed.
typedef struct {
    allot_io_site *site;
    allot_io_layer *exclusions; // May be NULL.
    bool noted;                 // What there was to say of them has been said.
} alt_io_plan_inputs;

// A NULL `path` reads no land, for a city that has its own.
// Free `out`, also after a failure.
allot_status alt_io_plan_inputs_read(allot_io *io, const char *path,
                                     const allot_io_site_options *options,
                                     const alt_io_exclusion_options *exclude,
                                     alt_io_plan_inputs *out);
void alt_io_plan_inputs_free(alt_io_plan_inputs *inputs);

// In a batch. Roads that come near the site are added with their fields, and replace the city's.
allot_status alt_io_plan_inputs_put(alt_io_plan_inputs *inputs, allot_city *city);
