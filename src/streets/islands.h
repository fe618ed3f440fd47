// islands.h: tells medians and traffic islands from land that can be built on.
#pragma once
#include "streets/graph.h"

// Judges by what the streets round the face say of their sides.
bool alt_is_median(const alt_graph *graph, int32_t face);

// Judges by the piece's shape and edges alone. Uses the worker's arena.
allot_status alt_is_island(alt_worker *worker, const alt_border *piece, bool *island);
