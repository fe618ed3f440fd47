// ways.h: the cheapest way for a street from each port to any place on the land.
//
// Ways are found once, on a coarse grid, and keep a lot's depth from the land's edge where they
// can. They lead streets through necks and round ponds, where no straight line would go.
#pragma once
#include "plan/terms.h"

// Fills in each port's `costs` and `befores`.
allot_status alt_ways_find(alt_worker *worker, alt_terms *terms);

// What the way to `p` costs, in about metres; INFINITY if there is none.
double alt_way_cost(const alt_terms *terms, const alt_port *port, alt_vec p);

// The way from `p` back to the port, as few points as stay within `stray` of it. It is empty if
// there is none.
allot_status alt_way_back(alt_arena *arena, const alt_terms *terms, const alt_port *port, alt_vec p,
                          double stray, alt_points *out);
