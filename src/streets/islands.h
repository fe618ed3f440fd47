// islands.h: tells medians and traffic islands from land that can be built on.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

// Judges by the piece's shape and edges alone. Uses the worker's arena.
allot_status alt_is_island(alt_worker *worker, const alt_border *piece, bool *island);
