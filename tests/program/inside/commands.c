#include "cli.h"
#include "inside/inside.h"

#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 64 };

long inside_patience = -1;
static char error[1024];

// Waiting for the disk would take most of the time. These also replace the ones that SQLite calls.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
__attribute__((visibility("default"))) int fsync(int file)
{
    return file < 0 ? -1 : 0;
}

__attribute__((visibility("default"))) int fdatasync(int file)
{
    return fsync(file);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

// Fontconfig keeps its settings for the life of the process, where the sanitizer cannot see them.
// NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer sets the name
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\n";
}

__attribute__((visibility("default"))) const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
// NOLINTEND(bugprone-reserved-identifier)

bool inside_is_impatient(void *user)
{
    (void)user;
    if (inside_patience > 0) inside_patience--;
    return inside_patience == 0;
}

const char *inside_error(void)
{
    return error;
}

allot_status inside_outcome(const allot_context *context, allot_status status)
{
    (void)snprintf(error, sizeof error, "%s",
                   context ? allot_context_error(context) : allot_status_text(status));
    return status;
}

static allot_status run(cli_job *job, int count, char **words)
{
    static const cli_command *const commands[] = {
        &cli_subdivide, &cli_blocks, &cli_skeleton, &cli_layout,     &cli_fit, &cli_compare,
        &cli_stats,     &cli_render, &cli_massing,  &cli_parameters, NULL};
    for (int i = 0; count > 0 && commands[i]; i++)
        if (strcmp(commands[i]->name, words[0]) == 0) job->command = commands[i];
    if (!job->command) return cli_fail(job, ALLOT_BAD_OPTION, "there is no such command");
    CLI_TRY(cli_parse(job, count - 1, words + 1));
    if (cli_text(job, "help") || cli_text(job, "version")) return ALLOT_OK;
    CLI_TRY(cli_job_connect(job, inside_is_impatient, NULL));
    CLI_TRY(cli_apply_options(job));
    allot_context_set_threads(job->context, 1);
    return job->command->run(job);
}

allot_status inside_run_words(int count, char **words)
{
    cli_job job;
    allot_status status = cli_job_begin(&job) ? run(&job, count, words) : ALLOT_NO_MEMORY;
    inside_outcome(job.context, status);
    cli_job_end(&job);
    return status;
}

allot_status inside_run(const char *line)
{
    char text[1024], *words[MOST_WORDS];
    int count = 0;
    (void)snprintf(text, sizeof text, "%s", line);
    for (char *word = strtok(text, " "); word && count < MOST_WORDS; word = strtok(NULL, " "))
        words[count++] = word;
    return inside_run_words(count, words);
}
