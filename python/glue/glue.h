// glue.h: the little that Python needs beside the public headers: polling for Ctrl-C, and calls
// that ctypes cannot make. python/allot/_native declares the same functions.
#pragma once
#include "allot_jobs.h"

typedef struct {
    const char *stage;
    int64_t done, total;
} allot_python_progress;

// Called on the caller's thread, some twenty times a second. True cancels.
typedef bool (*allot_python_poll_fn)(const allot_python_progress *progress);

typedef struct {
    allot_context *context;
    allot_io *io;
    allot_python_poll_fn poll;
    allot_python_progress progress;
    double next_poll;
    bool cancelled;
    char *summary; // As JSON.
    allot_city *city;
} allot_python_job;

// NULL if there is no memory.
ALLOT_API allot_python_job *allot_python_new(void);
ALLOT_API void allot_python_free(allot_python_job *self);
ALLOT_API allot_context *allot_python_context(const allot_python_job *self);
ALLOT_API allot_io *allot_python_io(const allot_python_job *self);
// `poll` may be NULL. Forgets an earlier cancellation.
ALLOT_API void allot_python_watch(allot_python_job *self, allot_python_poll_fn poll);

// Runs the request, into `writer` unless that is NULL. The job keeps a city that the request opens,
// and later requests work on that.
ALLOT_API allot_status allot_python_run(allot_python_job *self, allot_request *request,
                                        allot_io_writer *writer);
// The same for a plan: of the job's city if it has one, and else into `writers`, which ends in
// NULL.
ALLOT_API allot_status allot_python_plan(allot_python_job *self, allot_request *request,
                                         allot_io_writer *const *writers);
// That of the last request that succeeded.
ALLOT_API const char *allot_python_summary(const allot_python_job *self);
// Reads `path`, which fixes the plane if nothing has been read yet.
ALLOT_API allot_status allot_python_fix_plane(allot_python_job *self, const char *path);

ALLOT_API allot_city *allot_python_city(const allot_python_job *self);
// Declares the layer `nodes`, adds its rows and commits.
ALLOT_API allot_status allot_python_write_nodes(allot_python_job *self, allot_io_writer *writer);
// allot_city_set_value(), for ctypes cannot pass a union by value.
ALLOT_API allot_status allot_python_set_value(allot_context *context, allot_city *city,
                                              allot_layer layer, int64_t id, int32_t field,
                                              const allot_value *value);
