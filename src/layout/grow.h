// grow.h: the stages of one level.
#pragma once
#include "layout/streamline.h"

// split.c

// Splits every plot that is due and can be split.
allot_status alt_layout_split(allot_context *context, alt_layout *layout, alt_worker *worker,
                              int32_t *count);
// Puts a cut into the mesh, and gives the pieces tree nodes of this level.
allot_status alt_layout_cut(alt_layout *layout, int32_t face, const alt_plot_cut *cut,
                            int32_t level);

// cleanup.c

// Removes the short edges between sides that all but meet (Figure 7 of Chen 2024).
allot_status alt_layout_weld(alt_layout *layout, alt_arena *scratch);
// Drops vertices that crowd a neighbour, or with `straight`, that lie on a straight line.
allot_status alt_layout_thin(alt_layout *layout, alt_arena *scratch, bool straight);
// Merges each plot that is under the least area into a neighbour, unless the user's streets part
// them.
allot_status alt_layout_absorb(alt_layout *layout, alt_arena *scratch, int32_t *count);

// network.c

// Gives every plot a street, joins the streets up and closes their ends as the pattern asks.
// Until the `last` level, what would need a street on a banned edge is put off.
allot_status alt_layout_serve(alt_layout *layout, alt_arena *scratch, bool last);
// The width of the streets that are made now.
double alt_layout_street_width(const alt_layout *layout);

// exits.c

// Ends each of our streets short of the land's boundary, but for one if there is no other way in.
allot_status alt_layout_close_exits(alt_layout *layout, alt_arena *scratch);

// optimize.c

allot_status alt_layout_optimize(allot_context *context, alt_layout *layout, alt_worker *worker);
