#include "base/os.h"
#include "glue.h"

#include <stdlib.h>

#define POLL_PAUSE 0.05 // Seconds. Each poll has to wait for Python's lock.

static bool is_cancelled(void *user)
{
    allot_python_job *self = user;
    if (self->cancelled || !self->poll || alt_os_seconds() < self->next_poll)
        return self->cancelled;
    self->cancelled = self->poll(&self->progress);
    self->next_poll = alt_os_seconds() + POLL_PAUSE;
    return self->cancelled;
}

static void take_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    allot_python_job *self = user;
    if (stage != self->progress.stage) self->next_poll = 0;
    self->progress = (allot_python_progress){stage, done, total};
    (void)is_cancelled(self);
}

static void take_notice(void *io, const char *message)
{
    allot_io_add_note(io, message);
}

allot_python_job *allot_python_new(void)
{
    allot_python_job *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->context = allot_context_new(NULL);
    if (!self->context || allot_io_new(self->context, &self->io) != ALLOT_OK) {
        allot_python_free(self);
        return NULL;
    }
    allot_context_on_cancel(self->context, is_cancelled, self);
    allot_io_on_cancel(self->io, is_cancelled, self);
    allot_context_on_progress(self->context, take_progress, self);
    allot_context_on_notice(self->context, take_notice, self->io); // Those of edits too.
    return self;
}

void allot_python_free(allot_python_job *self)
{
    if (!self) return;
    allot_city_free(self->city);
    allot_io_free(self->io);
    allot_context_free(self->context);
    free(self->summary);
    free(self);
}

allot_context *allot_python_context(const allot_python_job *self)
{
    return self->context;
}

allot_io *allot_python_io(const allot_python_job *self)
{
    return self->io;
}

void allot_python_watch(allot_python_job *self, allot_python_poll_fn poll)
{
    self->poll = poll;
    self->progress = (allot_python_progress){.stage = "read"};
    self->next_poll = 0;
    self->cancelled = false;
}

allot_status allot_python_fix_plane(allot_python_job *self, const char *path)
{
    allot_io_read_options how = {.size = sizeof how, .unchecked = true};
    allot_io_layer *layer;
    allot_status status = allot_io_read(self->io, path, &how, &layer);
    allot_io_layer_free(layer);
    return status;
}

static allot_status run(allot_python_job *self, allot_request *request, allot_in_memory memory)
{
    allot_request_in_memory(request, &memory);
    allot_summary *summary;
    allot_status status = allot_job_run(self->io, request, &summary);
    if (status != ALLOT_OK) return status;
    if (!self->city) {
        self->city = summary->city;
        summary->city = NULL;
    }
    free(self->summary);
    status = allot_summary_json(self->io, summary, &self->summary);
    allot_summary_free(summary);
    return status;
}

allot_status allot_python_run(allot_python_job *self, allot_request *request,
                              allot_io_writer *writer)
{
    return run(self, request,
               (allot_in_memory){sizeof(allot_in_memory), self->city, .writer = writer});
}

allot_status allot_python_plan(allot_python_job *self, allot_request *request,
                               allot_io_writer *const *writers)
{
    return run(self, request,
               (allot_in_memory){sizeof(allot_in_memory), .writer = writers[0],
                                 .planned = self->city,
                                 .more_writers = writers[0] ? writers + 1 : NULL});
}

const char *allot_python_summary(const allot_python_job *self)
{
    return self->summary;
}
