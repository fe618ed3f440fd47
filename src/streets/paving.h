// paving.h: the ground that streets cover, wherever it reaches into a piece of land.
#pragma once
#include "streets/graph.h"

// Adds to `rings`, as rings that take land away, each street's strip, bend and turning circle that
// reaches over the outline of `land`. This also checks the kerbs of the land's own streets.
allot_status alt_paving_add(alt_arena *arena, const alt_graph *graph, const alt_border *land,
                            alt_border *rings);

// Adds all that one edge of the graph paves, likewise.
allot_status alt_paving_add_edge(alt_arena *arena, const alt_graph *graph, int32_t edge,
                                 alt_border *rings);

// Adds a turning circle at the end of `half`, as a ring that takes land away.
allot_status alt_paving_add_turning_circle(alt_arena *arena, const alt_graph *graph, int32_t half,
                                           alt_border *rings);
