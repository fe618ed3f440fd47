#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): asks for sched_getaffinity()
#include "base/thread.h"

// What Linux with glibc gives a thread unasked. Windows gives 1 MB, macOS half that, and musl less.
// It is only address space until it is used.
enum { STACK_BYTES = 8 << 20 };

#if defined(ALT_NO_THREADS)

int32_t alt_core_count(void)
{
    return 1;
}

bool alt_thread_start(alt_thread *thread, void (*run)(void *user), void *user)
{
    *thread = (alt_thread){.run = run, .user = user};
    return false;
}

void alt_thread_join(alt_thread *thread)
{
    (void)thread;
}

void alt_lock_take(alt_lock *lock)
{
    (void)lock;
}

void alt_lock_release(alt_lock *lock)
{
    (void)lock;
}

void alt_lock_free(alt_lock *lock)
{
    (void)lock;
}

void alt_condition_wait(alt_condition *condition, alt_lock *lock)
{
    (void)condition, (void)lock;
}

bool alt_condition_wait_for(alt_condition *condition, alt_lock *lock, int32_t milliseconds)
{
    (void)condition, (void)lock, (void)milliseconds;
    return false;
}

void alt_condition_wake_one(alt_condition *condition)
{
    (void)condition;
}

void alt_condition_wake_all(alt_condition *condition)
{
    (void)condition;
}

void alt_condition_free(alt_condition *condition)
{
    (void)condition;
}

#elif defined(_WIN32)
#include <float.h>
#include <process.h>
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(alt_native_lock), "a slim lock is one pointer");
_Static_assert(sizeof(CONDITION_VARIABLE) == sizeof(alt_native_condition), "and so is a condition");

int32_t alt_core_count(void)
{
    DWORD_PTR allowed = 0, all = 0;
    int32_t cores = 0;
    if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all))
        for (; allowed; allowed &= allowed - 1) cores++;
    // The mask is empty for a process that spans several groups of 64.
    if (cores == 0) cores = (int32_t)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return cores > 0 ? cores : 1;
}

static unsigned __stdcall begin(void *argument)
{
    // MinGW's mathematics uses the x87 unit, whose precision only the main thread has set.
    _fpreset();
    const alt_thread *thread = argument;
    thread->run(thread->user);
    return 0;
}

bool alt_thread_start(alt_thread *thread, void (*run)(void *user), void *user)
{
    *thread = (alt_thread){.run = run, .user = user};
    uintptr_t handle =
        _beginthreadex(NULL, STACK_BYTES, begin, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    thread->native = (HANDLE)handle;
    return handle != 0;
}

void alt_thread_join(alt_thread *thread)
{
    WaitForSingleObject(thread->native, INFINITE);
    CloseHandle(thread->native);
}

void alt_lock_take(alt_lock *lock)
{
    AcquireSRWLockExclusive((SRWLOCK *)lock);
}

void alt_lock_release(alt_lock *lock)
{
    ReleaseSRWLockExclusive((SRWLOCK *)lock);
}

void alt_lock_free(alt_lock *lock)
{
    (void)lock;
}

void alt_condition_wait(alt_condition *condition, alt_lock *lock)
{
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)lock, INFINITE, 0);
}

bool alt_condition_wait_for(alt_condition *condition, alt_lock *lock, int32_t milliseconds)
{
    return SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)lock,
                                     (DWORD)milliseconds, 0);
}

void alt_condition_wake_one(alt_condition *condition)
{
    WakeConditionVariable((CONDITION_VARIABLE *)condition);
}

void alt_condition_wake_all(alt_condition *condition)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}

void alt_condition_free(alt_condition *condition)
{
    (void)condition;
}

#else
#include <sched.h>
#include <time.h>
#include <unistd.h>

int32_t alt_core_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (int32_t)cores : 1;
}

static void *begin(void *argument)
{
    const alt_thread *thread = argument;
    thread->run(thread->user);
    return NULL;
}

bool alt_thread_start(alt_thread *thread, void (*run)(void *user), void *user)
{
    *thread = (alt_thread){.run = run, .user = user};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(&thread->native, &attributes, begin, thread) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void alt_thread_join(alt_thread *thread)
{
    pthread_join(thread->native, NULL);
}

void alt_lock_take(alt_lock *lock)
{
    pthread_mutex_lock(&lock->native);
}

void alt_lock_release(alt_lock *lock)
{
    pthread_mutex_unlock(&lock->native);
}

void alt_lock_free(alt_lock *lock)
{
    pthread_mutex_destroy(&lock->native);
}

void alt_condition_wait(alt_condition *condition, alt_lock *lock)
{
    pthread_cond_wait(&condition->native, &lock->native);
}

bool alt_condition_wait_for(alt_condition *condition, alt_lock *lock, int32_t milliseconds)
{
    enum { MILLISECOND = 1000000, SECOND = 1000000000 }; // In nanoseconds.
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    int64_t nanoseconds = until.tv_nsec + (int64_t)milliseconds * MILLISECOND;
    until.tv_sec += (time_t)(nanoseconds / SECOND);
    until.tv_nsec = (long)(nanoseconds % SECOND);
    return pthread_cond_timedwait(&condition->native, &lock->native, &until) == 0;
}

void alt_condition_wake_one(alt_condition *condition)
{
    pthread_cond_signal(&condition->native);
}

void alt_condition_wake_all(alt_condition *condition)
{
    pthread_cond_broadcast(&condition->native);
}

void alt_condition_free(alt_condition *condition)
{
    pthread_cond_destroy(&condition->native);
}
#endif
