// search.h: from many seeds to a few good sketches.
//
// Entrants climb by random moves, on the estimate of their lots. After each round the worse half
// is dropped and the rest climb for longer (successive halving, Jamieson and Talwalkar 2016). The
// last few then climb on the real count. Each entrant has its own random numbers and a set number
// of trials, so neither the threads nor the clock can change the result.
#pragma once
#include "plan/count.h"
#include "plan/score.h"

typedef struct {
    alt_sketch sketch; // The best that it has reached.
    alt_score score;   // Its lots are the cutter's after a polish, and else the estimate.
    bool alive;

    uint64_t seed;
} alt_entrant;

typedef struct {
    alt_entrant *items; // The best first.
    int32_t count;
    bool cancelled;
} alt_entrants;

// Is given the best so far, on the calling thread.
typedef allot_status (*alt_leader_fn)(void *user, const alt_sketch *sketch);

// Gives up to `wanted` that differ in more than detail, in the worker's arena. There are none if no
// seed took. If it is cancelled it still succeeds, with those that it has. `leader` may be NULL.
allot_status alt_search_plans(allot_context *context, alt_worker *worker, const alt_terms *terms,
                              int32_t wanted, alt_leader_fn leader, void *user, alt_entrants *out);
