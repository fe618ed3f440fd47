#include "base/parallel.h"

#include "base/thread.h"

enum { PROGRESS_STEPS = 2000 };

alt_worker alt_worker_make(const allot_allocator *allocator)
{
    return (alt_worker){.arena = alt_arena_make(allocator), .scratch = alt_arena_make(allocator)};
}

alt_worker alt_worker_of(const allot_context *context)
{
    alt_worker worker = alt_worker_make(&context->allocator);
    worker.cancel = context->cancel;
    worker.cancel_user = context->cancel_user;
    return worker;
}

void alt_worker_free(alt_worker *worker)
{
    alt_arena_free(&worker->arena);
    alt_arena_free(&worker->scratch);
}

static allot_status work_on(const alt_loop *loop, int64_t index, alt_worker *worker, void **result)
{
    alt_arena_reset(&worker->arena);
    alt_arena_reset(&worker->scratch);
    worker->error.text[0] = '\0';
    worker->steps = 0;
    *result = NULL;
    return loop->work(loop->user, index, worker, result);
}

static void discard(const alt_loop *loop, void *result)
{
    if (result && loop->discard) loop->discard(loop->user, result);
}

static allot_status deliver(allot_context *context, const alt_loop *loop, int64_t index,
                            void *result)
{
    allot_status status = loop->deliver ? loop->deliver(loop->user, index, result) : ALLOT_OK;
    discard(loop, result);
    int64_t done = index + 1;
    if (status == ALLOT_OK &&
        (done == loop->count || done % (loop->count / PROGRESS_STEPS + 1) == 0))
        status = alt_progress(context, loop->stage, done, loop->count);
    return status;
}

static allot_status run_alone(allot_context *context, const alt_loop *loop)
{
    alt_worker worker = alt_worker_of(context);
    allot_status status = ALLOT_OK;
    for (int64_t i = 0; status == ALLOT_OK && i < loop->count; i++) {
        void *result;
        status = work_on(loop, i, &worker, &result);
        if (status == ALLOT_OK) {
            status = deliver(context, loop, i, result);
        } else {
            context->error = worker.error;
            discard(loop, result);
        }
    }
    alt_worker_free(&worker);
    return status;
}

// WINDOW items may be finished and waiting, which bounds memory when delivery is the slower side.
enum { WINDOW = 512, MOST_THREADS = 256, LARGEST_BATCH = 8 };

typedef struct {
    void *result;
    bool ready;
} slot;

typedef struct {
    allot_context *context;
    const alt_loop *loop;
    int64_t batch; // Items taken for one turn of the lock.
    alt_lock lock;
    alt_condition room, finished;
    int64_t taken, delivered;
    int64_t end; // Lowered to the first failure, or to 0 to stop.
    allot_status failure;
    alt_error error;
    slot slots[WINDOW];
} team;

static bool can_take(const team *t)
{
    return t->taken < t->end && t->taken + t->batch <= t->delivered + WINDOW;
}

// Called and left with the lock held.
static void take_batch(team *t, alt_worker *worker)
{
    int64_t first = t->taken, last = first + t->batch < t->end ? first + t->batch : t->end;
    t->taken = last;
    alt_lock_release(&t->lock);
    allot_status status = ALLOT_OK;
    int64_t next = first;
    for (; next < last; next++) {
        status = work_on(t->loop, next, worker, &t->slots[next % WINDOW].result);
        if (status != ALLOT_OK) break;
    }
    alt_lock_take(&t->lock);
    for (int64_t i = first; i < next; i++) t->slots[i % WINDOW].ready = true;
    if (status == ALLOT_CANCELLED) next = 0; // What the others are at is no longer wanted.
    if (status != ALLOT_OK && next < t->end) {
        t->end = next;
        t->failure = status;
        t->error = worker->error;
    }
    alt_condition_wake_one(&t->finished);
}

static bool is_over(void *argument)
{
    team *t = argument;
    alt_lock_take(&t->lock);
    bool over = t->end <= t->delivered;
    alt_lock_release(&t->lock);
    return over;
}

static void help(void *argument)
{
    team *t = argument;
    alt_worker worker = alt_worker_make(&t->context->allocator);
    worker.cancel = is_over;
    worker.cancel_user = t;
    alt_lock_take(&t->lock);
    while (t->taken < t->end) {
        if (can_take(t)) take_batch(t, &worker);
        else alt_condition_wait(&t->room, &t->lock);
    }
    alt_lock_release(&t->lock);
    alt_worker_free(&worker);
}

// Delivers the items that are ready in a row. Called and left with the lock held.
static allot_status deliver_ready(team *t)
{
    int64_t first = t->delivered, last = first;
    for (; last < t->end && last < first + WINDOW / 4 && t->slots[last % WINDOW].ready; last++)
        t->slots[last % WINDOW].ready = false;
    alt_lock_release(&t->lock);
    allot_status status = ALLOT_OK;
    for (int64_t i = first; status == ALLOT_OK && i < last; i++) {
        status = deliver(t->context, t->loop, i, t->slots[i % WINDOW].result);
        t->slots[i % WINDOW].result = NULL;
    }
    alt_lock_take(&t->lock);
    t->delivered = last;
    alt_condition_wake_all(&t->room);
    return status;
}

// Only the calling thread may ask whether to stop, so it does not wait long for an item without
// asking. Called and left with the lock held.
static allot_status wait_for_item(team *t, alt_worker *worker)
{
    enum { PATIENCE = 50 }; // Milliseconds.
    if (alt_condition_wait_for(&t->finished, &t->lock, PATIENCE)) return ALLOT_OK;
    alt_lock_release(&t->lock);
    allot_status status = alt_worker_step(worker, ALT_STEPS_UNASKED);
    alt_lock_take(&t->lock);
    return status;
}

// The calling thread delivers when it can, and works when it cannot.
static allot_status lead(team *t)
{
    alt_worker worker = alt_worker_of(t->context);
    allot_status status = ALLOT_OK;
    alt_lock_take(&t->lock);
    while (status == ALLOT_OK && t->delivered < t->end) {
        if (t->slots[t->delivered % WINDOW].ready) status = deliver_ready(t);
        else if (can_take(t)) take_batch(t, &worker);
        else status = wait_for_item(t, &worker);
    }
    if (status == ALLOT_OK && t->failure != ALLOT_OK) {
        status = t->failure;
        t->context->error = t->error;
    }
    t->end = 0;
    alt_condition_wake_all(&t->room);
    alt_lock_release(&t->lock);
    alt_worker_free(&worker);
    return status;
}

static allot_status run_together(allot_context *context, const alt_loop *loop, int32_t threads)
{
    int64_t batch = loop->count / (64 * (int64_t)threads) + 1;
    team t = {.context = context,
              .loop = loop,
              .batch = batch < LARGEST_BATCH ? batch : LARGEST_BATCH,
              .lock = ALT_LOCK_INIT,
              .room = ALT_CONDITION_INIT,
              .finished = ALT_CONDITION_INIT,
              .end = loop->count};
    alt_thread helpers[MOST_THREADS];
    int32_t started = 0;
    while (started < threads - 1 && alt_thread_start(&helpers[started], help, &t)) started++;
    allot_status status = lead(&t);
    for (int32_t i = 0; i < started; i++) alt_thread_join(&helpers[i]);
    for (int32_t i = 0; i < WINDOW; i++) discard(loop, t.slots[i].result);
    alt_condition_free(&t.room);
    alt_condition_free(&t.finished);
    alt_lock_free(&t.lock);
    return status;
}

allot_status alt_parallel(allot_context *context, const alt_loop *loop)
{
    ALT_TRY(alt_progress(context, loop->stage, 0, loop->count));
    int64_t threads = context->threads ? context->threads : alt_core_count();
    if (threads > loop->count) threads = loop->count;
    if (threads > MOST_THREADS) threads = MOST_THREADS;
    if (threads > 1) return run_together(context, loop, (int32_t)threads);
    return run_alone(context, loop);
}
