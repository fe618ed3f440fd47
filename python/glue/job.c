#include "glue.h"

#include <stdlib.h>
#include <string.h>

#define POLL_PAUSE 0.05 // Seconds. Each poll has to wait for Python's lock.

static const cli_command *const commands[] = {&cli_subdivide,  &cli_blocks,  &cli_skeleton,
                                              &cli_layout,     &cli_fit,     &cli_compare,
                                              &python_streets, &python_city, NULL};

static bool is_cancelled(void *user)
{
    allot_python_job *self = user;
    if (self->cancelled || !self->poll || cli_now() < self->next_poll) return self->cancelled;
    self->cancelled = self->poll(&self->progress);
    self->next_poll = cli_now() + POLL_PAUSE;
    return self->cancelled;
}

static void take_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    allot_python_job *self = user;
    if (stage != self->progress.stage) self->next_poll = 0;
    self->progress = (allot_python_progress){stage, done, total};
    (void)is_cancelled(self);
}

allot_python_job *allot_python_new(void)
{
    allot_python_job *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    cli_job *job = &self->job;
    if (!cli_job_begin(job) || cli_job_connect(job, is_cancelled, self) != ALLOT_OK) {
        allot_python_free(self);
        return NULL;
    }
    allot_context_on_progress(job->context, take_progress, self);
    return self;
}

void allot_python_free(allot_python_job *self)
{
    if (!self) return;
    allot_city_free(self->city);
    cli_job_end(&self->job);
    free(self->summary);
    free(self);
}

allot_context *allot_python_context(const allot_python_job *self)
{
    return self->job.context;
}

allot_io *allot_python_io(const allot_python_job *self)
{
    return self->job.io;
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
    CLI_TRY(allot_io_read(self->job.io, path, &how, &layer));
    allot_io_layer_free(layer);
    return ALLOT_OK;
}

allot_status allot_python_run(allot_python_job *self, const char *name, int count, char **words,
                              const char *plane, allot_io_writer *writer)
{
    cli_job *job = &self->job;
    job->writer = writer;
    for (int i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, name) == 0) job->command = commands[i];
    if (!job->command) return cli_fail(job, ALLOT_BAD_ARGUMENT, "there is no command %.80s", name);
    CLI_TRY(cli_parse(job, count, words));
    CLI_TRY(cli_apply_options(job));
    if (plane) CLI_TRY(allot_python_fix_plane(self, plane));
    return job->command->run(job);
}

const char *allot_python_summary(allot_python_job *self)
{
    cli_job *job = &self->job;
    cli_stage(job, NULL);
    cli_count(job, "skipped", allot_io_skipped(job->io));
    cli_count(job, "repaired", allot_io_repaired(job->io));
    json_object_set(job->figures, "seconds", job->seconds);
    free(self->summary);
    self->summary = json_dumps(job->figures, JSON_REAL_PRECISION(9));
    return self->summary;
}
