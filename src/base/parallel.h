// parallel.h: a loop whose items are worked on by many threads and delivered in order by one.
#pragma once
#include "base/arena.h"

// What one thread has to itself. Both arenas are reset before each item.
typedef struct {
    alt_arena arena;   // For what lasts as long as the item.
    alt_arena scratch; // For what a function takes and gives back before it returns.
    alt_error error;
    allot_cancel_fn cancel; // May be NULL.
    void *cancel_user;
    int64_t steps; // Since `cancel` was last asked.
} alt_worker;

alt_worker alt_worker_make(const allot_allocator *allocator);
// One that heeds the context's cancel callback. It serves only the call that made it, on its
// thread.
alt_worker alt_worker_of(const allot_context *context);
void alt_worker_free(alt_worker *worker);

// A step is some tens of nanoseconds of work, so this many take a few milliseconds.
enum { ALT_STEPS_UNASKED = 1 << 17 };

// For loops that may be long: counts their steps, and gives ALLOT_CANCELLED if the work is to stop.
static inline allot_status alt_worker_step(alt_worker *worker, int64_t steps)
{
    if ((worker->steps += steps) < ALT_STEPS_UNASKED) return ALLOT_OK;
    worker->steps = 0;
    return worker->cancel && worker->cancel(worker->cancel_user) ? ALLOT_CANCELLED : ALLOT_OK;
}

typedef struct {
    const char *stage; // Named in reports of progress.
    int64_t count;
    void *user;
    // Runs on any thread. May leave a result, which must not be in the worker's arenas.
    allot_status (*work)(void *user, int64_t index, alt_worker *worker, void **result);
    // Optional. Runs on the calling thread in order of index, a bounded way behind `work`.
    allot_status (*deliver)(void *user, int64_t index, void *result);
    // Optional. Frees each result that is not NULL, whether or not it was delivered.
    void (*discard)(void *user, void *result);
} alt_loop;

// Stops at the failure with the lowest index, whose message goes to the context.
// Reports progress and heeds the cancel callback, also through alt_worker_step() on any thread.
// Uses fewer threads if it cannot start them all.
allot_status alt_parallel(allot_context *context, const alt_loop *loop);
