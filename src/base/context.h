// context.h: the caller's allocator and callbacks, and how failures are reported.
#pragma once
#include "allot.h"

#include <stdarg.h>

#if defined(__MINGW32__) && !defined(__clang__) // There, printf would mean Microsoft's old formats.
#define ALT_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define ALT_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define ALT_PRINTF(text, first)
#endif

// Returns from the calling function unless `call` gives ALLOT_OK.
#define ALT_TRY(call)                                                                              \
    do {                                                                                           \
        allot_status tried_ = (call);                                                              \
        if (tried_ != ALLOT_OK) return tried_;                                                     \
    } while (0)

// Returns ALLOT_NO_MEMORY from the calling function unless `got` is true or a pointer.
#define ALT_NEED(got)                                                                              \
    do {                                                                                           \
        if (!(got)) return ALLOT_NO_MEMORY;                                                        \
    } while (0)

#define ALT_COUNT(array) ((int32_t)(sizeof(array) / sizeof *(array)))

// For integers; doubles have alt_min() and alt_max(). An argument may be evaluated twice.
#define ALT_MIN(a, b) ((a) < (b) ? (a) : (b))
#define ALT_MAX(a, b) ((a) > (b) ? (a) : (b))

typedef struct {
    char text[512];
    allot_code code;
} alt_error;

struct allot_context {
    allot_allocator allocator;
    int32_t threads;
    allot_units units;
    allot_progress_fn progress;
    allot_cancel_fn cancel;
    allot_notice_fn notice;
    void *progress_user, *cancel_user, *notice_user;
    alt_error error;
};

void *alt_allocate(const allot_allocator *allocator, size_t bytes);
void alt_release(const allot_allocator *allocator, void *memory);

allot_status alt_status_of(allot_code code);
alt_error alt_error_format(const char *format, va_list arguments) ALT_PRINTF(1, 0);
// Writes the message and returns `status`.
allot_status alt_fail(alt_error *error, allot_status status, const char *format, ...)
    ALT_PRINTF(3, 4);
// The same with a finer code. Returns the status that it belongs to.
allot_status alt_fail_code(alt_error *error, allot_code code, const char *format, ...)
    ALT_PRINTF(3, 4);

// Public functions return through this. Running out of memory and being cancelled need no message
// where they happen; they get theirs here.
allot_status alt_finish(allot_context *context, allot_status status);

// For the calling thread only.
void alt_notice(allot_context *context, const char *format, ...) ALT_PRINTF(2, 3);
// Reports progress, and gives ALLOT_CANCELLED if the caller wants to stop. For the calling thread.
allot_status alt_progress(allot_context *context, const char *stage, int64_t done, int64_t total);

// Copies a caller's struct that begins with `size` into `full`, zeroing fields that the caller's
// version lacks. False if it is NULL or smaller than `least`, the size of its first release;
// `full` is then all zeros.
bool alt_read_sized(const void *given, size_t least, void *full, size_t full_size);

// The `least` of a struct whose first release ended with `field`.
#define ALT_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))
