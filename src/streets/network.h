// network.h: streets, boundaries and exclusions as the caller gave them.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

struct allot_network {
    alt_arena arena;
    alt_worker worker;
    ALT_LIST(allot_street *) streets; // Curves are already flattened.
    alt_land boundaries;
    alt_land exclusions; // Their edges carry the resource.
    int64_t highest_id;
    alt_land buildings;
};

// Gives ALLOT_BAD_ARGUMENT or ALLOT_BAD_GEOMETRY, with the cause.
allot_status alt_street_check(alt_error *error, const allot_street *street);
// Appends the cubic curve with the four controls `c` as straight pieces, all but its first point.
allot_status alt_curve_flatten(alt_arena *arena, const alt_vec *c, alt_points *out);
// The number of straight pieces that it makes, which take equal steps of the parameter.
int32_t alt_curve_steps(const alt_vec *c);

// What a block's edge on the kerb of `street` has beyond it.
static inline allot_edge alt_street_edge(const allot_street *street)
{
    return (allot_edge){street->id, street->width, NULL,
                        street->flags & ALLOT_STREET_NO_ACCESS ? 0 : ALLOT_EDGE_ACCESS};
}
