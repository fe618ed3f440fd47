// pavements.h: the outlines of pavements and carriageways, as a model shows them.
#pragma once
#include "streets/graph.h"

// The pavement reaches this many metres under the lots, so that no crack shows.
#define ALT_UNDER_LOTS 0.5

// A street graph whose widths are those of one surface.
typedef struct {
    alt_graph graph;
    const allot_edge *streets; // With their real widths.
    bool carriageway;          // Else the pavement's outer edge.
} alt_paved;

allot_status alt_paved_make(alt_arena *arena, const alt_graph *graph, bool carriageway,
                            alt_paved *out);
// The edges whose paving may reach into `box`.
allot_status alt_paved_find(alt_arena *arena, const alt_graph *graph, alt_extent box,
                            alt_ints *edges);
// Adds all that those pave, as rings that take land away.
allot_status alt_paved_add(alt_arena *arena, const alt_paved *paved, const alt_ints *edges,
                           alt_border *rings);
