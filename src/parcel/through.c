#include "parcel/through.h"

// The cosine of 29.5 degrees: off the round angle, so that rounding cannot decide a drawn lot.
#define ALIGNED 0.87

static alt_vec edge_at(const allot_polygon *walks, int32_t i)
{
    return alt_sub(walks->points[alt_ring_next(walks, 0, i)], walks->points[i]);
}

// Each street edge is tried as the direction, so that a curved front counts as a straight one does.
double alt_street_behind(const allot_polygon *walks, const double *widths, alt_vec *place)
{
    double most = 0;
    bool on_shorter = false;
    for (int32_t i = 0; i < walks->ring_ends[0]; i++) {
        if (widths[i] == 0) continue;
        alt_vec along = alt_unit(edge_at(walks, i));
        double with = 0, against = 0;
        for (int32_t k = 0; k < walks->ring_ends[0]; k++) {
            if (widths[k] == 0) continue;
            double length = alt_length(edge_at(walks, k)), run = alt_dot(along, edge_at(walks, k));
            if (run > ALIGNED * length) with += length;
            if (run < -ALIGNED * length) against += length;
        }
        double both = alt_min(with, against);
        if (both == 0 || both < most || (both == most && on_shorter)) continue;
        most = both;
        on_shorter = with <= against;
        if (place) *place = alt_step(walks->points[i], edge_at(walks, i), 0.5);
    }
    return most;
}
