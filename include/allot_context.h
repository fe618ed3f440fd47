// allot_context.h: statuses, the context of a call, units and plain geometry.
#ifndef ALLOT_CONTEXT_H
#define ALLOT_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// On Windows, a program that links the static library defines ALLOT_STATIC.
#if defined(_WIN32) && defined(ALLOT_BUILDING_SHARED)
#define ALLOT_API __declspec(dllexport)
#elif defined(_WIN32) && !defined(ALLOT_STATIC)
#define ALLOT_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define ALLOT_API __attribute__((visibility("default")))
#else
#define ALLOT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// ---- Status and context -------------------------------------------------------------------------

/// How a call ended. @since 0.1
typedef enum allot_status {
    ALLOT_OK = 0,
    ALLOT_NO_MEMORY = 1,    ///< An allocation failed.
    ALLOT_BAD_ARGUMENT = 2, ///< The caller broke a rule of this header.
    ALLOT_BAD_OPTION = 3,   ///< An unknown parameter, or a value that it cannot take.
    ALLOT_BAD_GEOMETRY = 4, ///< A shape that cannot be worked on.
    ALLOT_TOO_LARGE = 5,    ///< Past a documented limit.
    ALLOT_CANCELLED = 6,    ///< The cancel callback asked to stop.
    ALLOT_UNSUPPORTED = 7,  ///< This build leaves the feature out.
    ALLOT_BAD_FILE = 8,     ///< A file could not be read or written.
    ALLOT_FAILED = 9        ///< A method gave no sound result. Please report it.
} allot_status;

/// A few words for a status, for when there is no context to ask. @since 0.1
ALLOT_API const char *allot_status_text(allot_status status);

/// What went wrong, more finely than a status tells. Each status is a code too, for the failures
/// that have no finer one; so a later release may give a finer code where this one does not.
/// A finer code is 100 times its status, and a little. @since 0.2
typedef enum allot_code {
    ALLOT_CODE_OK = 0,
    ALLOT_CODE_NO_MEMORY = 1,
    ALLOT_CODE_BAD_ARGUMENT = 2,
    ALLOT_CODE_BAD_OPTION = 3,
    ALLOT_CODE_BAD_GEOMETRY = 4,
    ALLOT_CODE_TOO_LARGE = 5,
    ALLOT_CODE_CANCELLED = 6,
    ALLOT_CODE_UNSUPPORTED = 7,
    ALLOT_CODE_BAD_FILE = 8,
    ALLOT_CODE_FAILED = 9,
    ALLOT_CODE_NO_PARCELS = 201,     ///< The city has none, or none in the window.
    ALLOT_CODE_LOCKED = 202,         ///< The edit would break a lock.
    ALLOT_CODE_UNKNOWN_OPTION = 301, ///< There is no such option or parameter.
    ALLOT_CODE_BAD_VALUE = 302,      ///< An option or parameter cannot take the value.
    ALLOT_CODE_MISSING_OPTION = 303, ///< An input or an option that is needed was not given.
    ALLOT_CODE_CONFLICT = 304,       ///< Options or parameters contradict each other.
    ALLOT_CODE_UNKNOWN_FORMAT = 305, ///< The output's name asks for no format that can be written.
    ALLOT_CODE_SAVED_TOWN = 306,     ///< It opens as it was, and so takes no options for making it.
    ALLOT_CODE_NO_LAND = 401,        ///< The streets enclose none, or all of it was left out.
    ALLOT_CODE_OUTPUT_EXISTS = 801,  ///< And overwriting was not asked for.
    ALLOT_CODE_NO_STREETS = 802,     ///< None of the file's lines is a street above ground.
    ALLOT_CODE_WHICH_LAYER = 803,    ///< Several of the file's layers could be meant.
    ALLOT_CODE_WHICH_SYSTEM = 804    ///< The file's numbers need another coordinate system.
} allot_code;

/// The code as one word, such as "no_land". NULL for a value that it does not know. @since 0.2
ALLOT_API const char *allot_code_name(allot_code code);

/// Where memory comes from. Both functions may be called from several threads at once. @since 0.1
typedef struct allot_allocator {
    size_t size;
    void *(*allocate)(void *user, size_t bytes); ///< Aligned as malloc() aligns; NULL on failure.
    void (*release)(void *user, void *memory);
    void *user;
} allot_allocator;

/// Holds the allocator, the thread count, the callbacks and the last error. @since 0.1
typedef struct allot_context allot_context;

/// Is told how far a stage of the work has come. Every callback runs on the thread that called the
/// library. @since 0.1
typedef void (*allot_progress_fn)(void *user, const char *stage, int64_t done, int64_t total);
/// @since 0.1
typedef bool (*allot_cancel_fn)(void *user); ///< True stops the call with ALLOT_CANCELLED.
/// @since 0.1
typedef void (*allot_notice_fn)(void *user, const char *message); ///< A repair, skip or fallback.

/// NULL `allocator` means malloc() and free(). Returns NULL if there is no memory. @since 0.1
ALLOT_API allot_context *allot_context_new(const allot_allocator *allocator);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_context_free(allot_context *context);

/// Why the last failed call failed. Never NULL. @since 0.1
ALLOT_API const char *allot_context_error(const allot_context *context);

/// Records `message` as the last error and returns `status`. For callbacks and for libraries
/// built on this one. @since 0.1
ALLOT_API allot_status allot_context_fail(allot_context *context, allot_status status,
                                          const char *message);

/// The code of the last failed call. Tell failures apart by this, as messages change. @since 0.2
ALLOT_API allot_code allot_context_code(const allot_context *context);
/// As allot_context_fail(), and returns the status that `code` belongs to. @since 0.2
ALLOT_API allot_status allot_context_fail_code(allot_context *context, allot_code code,
                                               const char *message);

/// 0, the default, uses every core. Results never depend on the count. @since 0.1
ALLOT_API void allot_context_set_threads(allot_context *context, int32_t threads);
/// Sets the callback for progress, or with NULL removes it. @since 0.1
ALLOT_API void allot_context_on_progress(allot_context *context, allot_progress_fn call,
                                         void *user);
/// Sets the callback that can stop a call, or with NULL removes it. @since 0.1
ALLOT_API void allot_context_on_cancel(allot_context *context, allot_cancel_fn call, void *user);
/// Sets the callback for notices, or with NULL removes it. @since 0.1
ALLOT_API void allot_context_on_notice(allot_context *context, allot_notice_fn call, void *user);
/// The callback that is set, or NULL. `user`, which may be NULL, receives its pointer. @since 0.2
ALLOT_API allot_cancel_fn allot_context_cancel(const allot_context *context, void **user);
/// Likewise. @since 0.2
ALLOT_API allot_notice_fn allot_context_notice(const allot_context *context, void **user);

// ---- Units --------------------------------------------------------------------------------------
// The library works in metres. These calls are for what a person types and reads. Their `unit` is
// that of the value as the library has it: "m" and "m2" are converted, and any other is left alone.

/// The units that a person types and reads. @since 0.2
typedef enum allot_units {
    ALLOT_UNITS_METRES = 0,
    ALLOT_UNITS_FEET = 1 ///< Of 0.3048 m, and square feet.
} allot_units;

/// The units of messages, tables and sheets, and of bare numbers in the fields of a file that allot
/// did not write. Nothing else changes. @since 0.2
ALLOT_API void allot_context_set_units(allot_context *context, allot_units units);
/// The units that are set. @since 0.2
ALLOT_API allot_units allot_context_units(const allot_context *context);

/// `value` as a number of the units. @since 0.2
ALLOT_API double allot_units_value(allot_units units, double value, const char *unit);
/// What to write after that number: "ft", "ft2", or else `unit`. @since 0.2
ALLOT_API const char *allot_units_word(allot_units units, const char *unit);

/// The bytes that allot_units_text() may write. @since 0.2
enum { ALLOT_UNITS_ROOM = 48 };
/// Both, rounded for a person, as in "49.21 ft" or "6000 ft2". Returns `room`. @since 0.2
ALLOT_API const char *allot_units_text(allot_units units, double value, const char *unit,
                                       char room[ALLOT_UNITS_ROOM]);
/// Reads text such as "50ft", "12,5 m" or "0.25ac" as a number of `unit`. A bare number is in
/// `units`. False if it is no number, or has a unit of another kind. @since 0.2
ALLOT_API bool allot_units_read(allot_units units, const char *text, const char *unit, double *out);

// ---- Geometry -----------------------------------------------------------------------------------

/// Frozen. @since 0.1
typedef struct allot_point {
    double x, y;
} allot_point;

/// Frozen. The outer ring, then the holes. Edge i runs from point i to the next point of its ring.
/// Rings given to the library may run either way, repeat points and touch at points.
/// Rings from it do not repeat their first point; the outer one runs anticlockwise, holes
/// clockwise. @since 0.1
typedef struct allot_polygon {
    const allot_point *points;
    const int32_t *ring_ends; ///< For each ring, the index just past its last point.
    int32_t ring_count;
} allot_polygon;

#ifdef __cplusplus
}
#endif
#endif
