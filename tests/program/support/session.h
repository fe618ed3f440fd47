// session.h: a project that is open in the test's own process.
#pragma once
#include "allot_io.h"
#include "user.h"

#define assert_ok(call) assert_int_equal(call, ALLOT_OK)

typedef struct {
    allot_context *context;
    allot_io *io;
    allot_io_project *project;
    allot_city *city;
} session;

static inline session new_session(void)
{
    session s = {.context = allot_context_new(NULL)};
    assert_ok(allot_io_new(s.context, &s.io));
    return s;
}

static inline session open_project(const char *path)
{
    session s = new_session();
    if (allot_io_project_open(s.io, path, &s.project) != ALLOT_OK)
        fail_msg("%s", allot_context_error(s.context));
    s.city = allot_io_project_city(s.project);
    return s;
}

static inline void save_project(session s)
{
    if (allot_io_project_save(s.project) != ALLOT_OK)
        fail_msg("%s", allot_context_error(s.context));
}

static inline void end_session(session s)
{
    allot_io_project_free(s.project);
    allot_io_free(s.io);
    allot_context_free(s.context);
}
