// allot_curves.h: a city's streets by exact figures: their lengths, and the radii of their bends.
// It follows the conventions of allot.h, and its edits those of allot_city_edits.h.
//
// An arc is a street of straight pieces whose points lie on a circle. A radius is positive if the
// street turns left on the way from its `from` node to its `to` node.
#ifndef ALLOT_CURVES_H
#define ALLOT_CURVES_H

#include "allot.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The radius of the street, in metres. It is 0 unless the whole street is one arc. @since 0.2
ALLOT_API double allot_city_street_radius(const allot_city *city, int64_t street);

/// Whether the street is an arc that runs smoothly into one other street at each end. @since 0.2
ALLOT_API bool allot_city_is_rounded_corner(const allot_city *city, int64_t street);

/// Makes the street an arc between its ends, or with 0 makes it straight. If it is a rounded
/// corner, its ends slide along the streets beside it so that it stays one; the sign of `radius` is
/// then not used, and 0 makes the corner sharp again.
/// @return ALLOT_BAD_GEOMETRY if there is no room; the message has the radius that would fit.
/// @since 0.2
ALLOT_API allot_status allot_city_set_radius(allot_context *context, allot_city *city,
                                             int64_t street, double radius);

/// Rounds the corner at the street's point that is nearest to `near`. That may be an end, if just
/// one other street meets it there. The arc becomes a street of its own, whose id is written to
/// `arc` unless that is NULL.
/// @return ALLOT_BAD_GEOMETRY if there is no corner, or its straight sides are too short.
/// @since 0.2
ALLOT_API allot_status allot_city_round_corner(allot_context *context, allot_city *city,
                                               int64_t street, allot_point near, double radius,
                                               int64_t *arc);

/// Gives the street this length by moving `node`, which is one of its ends. An arc keeps its
/// radius. Any other street is cut back along its line, or runs straight on. @since 0.2
ALLOT_API allot_status allot_city_set_length(allot_context *context, allot_city *city,
                                             int64_t street, int64_t node, double length);

#ifdef __cplusplus
}
#endif
#endif
