// contradictions.h: bounds of different measures that no rectangular lot can keep together.
//
// The standard has only the bounds that the user set. `depth` is the greatest, or INFINITY.
#pragma once
#include "params/mix.h"
#include "parcel/standard.h"

// Gives ALLOT_BAD_OPTION, with a message that has the numbers in the context's units.
allot_status alt_check_standard(allot_context *context, const alt_standard *standard, double depth,
                                const alt_mix *mix);

// Bounds on area, width and the greatest depth alone get a notice and no error, since files of
// release 0.1 have them, and a fit may choose them to stand for lots that are no rectangles.
void alt_advise_on_standard(allot_context *context, const alt_standard *standard, double depth);
