// The life of a job, whoever runs it.
#include "cli.h"

#include <stdlib.h>

bool cli_job_begin(cli_job *job)
{
    *job = (cli_job){.context = allot_context_new(NULL),
                     .figures = json_object(),
                     .seconds = json_object(),
                     .began = cli_now()};
    return job->context && job->figures && job->seconds;
}

static void take_notice(void *io, const char *message)
{
    allot_io_add_note(io, message);
}

allot_status cli_job_connect(cli_job *job, allot_cancel_fn cancel, void *user)
{
    CLI_TRY(allot_io_new(job->context, &job->io));
    allot_context_on_cancel(job->context, cancel, user);
    allot_io_on_cancel(job->io, cancel, user);
    allot_context_on_notice(job->context, take_notice, job->io);
    return ALLOT_OK;
}

void cli_job_end(cli_job *job)
{
    allot_io_town_free(job->town);
    allot_io_writer_free(job->writer);
    allot_io_free(job->io);
    for (int i = 0; i < CLI_SCOPES; i++) allot_params_free(job->params[i]);
    allot_context_free(job->context);
    json_decref(job->figures);
    json_decref(job->seconds);
    free(job->arguments);
    free(job->maps);
}
