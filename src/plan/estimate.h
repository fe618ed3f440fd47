// estimate.h: about how many lots a drawing gives, in a hundredth of the time that cutting takes.
//
// The land of each post reaches to the medial axis between the streets, or to the land's edge. A
// strip of that depth holds as many lots as its area, its width and its frontage all allow. The
// count is not rounded, so it changes smoothly as streets move, which lets a search climb.
#pragma once
#include "plan/drawing.h"

typedef struct {
    double lots;
    double left_over; // The land that no lot reaches, in least lots.
    double askew;     // The metres of street that are nearly parallel to the one opposite.
    double slanted;   // The lots whose rear runs at a slant to their street.
} alt_estimate;

allot_status alt_estimate_lots(alt_arena *arena, const alt_terms *terms, const alt_drawing *drawing,
                               alt_estimate *out);
