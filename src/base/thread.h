// thread.h: threads, locks and conditions, on POSIX or Win32, or on a system that has none.
// Without threads none starts, and locking does nothing, so callers need no second version.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#if defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__) && !defined(ALT_NO_THREADS)
#define ALT_NO_THREADS
#endif

// clang-format off
#if defined(ALT_NO_THREADS) || defined(_WIN32)
// Win32's thread handle, slim lock and condition variable are each one pointer.
typedef void *alt_native_thread, *alt_native_lock, *alt_native_condition;
#define ALT_LOCK_INIT {0}
#define ALT_CONDITION_INIT {0}
#else
#include <pthread.h>
typedef pthread_t alt_native_thread;
typedef pthread_mutex_t alt_native_lock;
typedef pthread_cond_t alt_native_condition;
#define ALT_LOCK_INIT {PTHREAD_MUTEX_INITIALIZER}
#define ALT_CONDITION_INIT {PTHREAD_COND_INITIALIZER}
#endif
// clang-format on

// The cores that this process may use: at least 1.
int32_t alt_core_count(void);

// Must stay where it is from its start until it is joined.
typedef struct {
    alt_native_thread native;
    void (*run)(void *user);
    void *user;
} alt_thread;

// False if no thread can be started. One that did start must be joined.
bool alt_thread_start(alt_thread *thread, void (*run)(void *user), void *user);
void alt_thread_join(alt_thread *thread);

// Begins as ALT_LOCK_INIT. A thread must not take a lock that it holds.
typedef struct {
    alt_native_lock native;
} alt_lock;

void alt_lock_take(alt_lock *lock);
void alt_lock_release(alt_lock *lock);
void alt_lock_free(alt_lock *lock);

// Begins as ALT_CONDITION_INIT.
typedef struct {
    alt_native_condition native;
} alt_condition;

// Both are called and left with `lock` held, and may return though nobody woke them.
void alt_condition_wait(alt_condition *condition, alt_lock *lock);
// False if the time ran out.
bool alt_condition_wait_for(alt_condition *condition, alt_lock *lock, int32_t milliseconds);
void alt_condition_wake_one(alt_condition *condition);
void alt_condition_wake_all(alt_condition *condition);
void alt_condition_free(alt_condition *condition);
