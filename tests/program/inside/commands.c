#include "cli.h"
#include "inside/inside.h"

#include <stdlib.h>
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

static allot_status run(cli_line *line, allot_io **io)
{
    allot_context_on_cancel(line->context, inside_is_impatient, NULL);
    if (line->command->run) return line->command->run(line);
    allot_summary *summary;
    CLI_TRY(allot_request_set_number(line->request, ALLOT_OPTION_THREADS, 1));
    CLI_TRY(allot_io_new(line->context, io));
    CLI_TRY(allot_job_run(*io, line->request, &summary));
    // Once a file has been written, the job is done whether or not its summary can be printed.
    bool shown = cli_text(line, "json") && !allot_request_get(line->request, ALLOT_OPTION_OUTPUT);
    char *json = NULL;
    allot_status status = shown ? allot_summary_json(*io, summary, &json) : ALLOT_OK;
    free(json);
    allot_summary_free(summary);
    return status;
}

allot_status inside_run_words(int count, char **words)
{
    const cli_command *const *command = cli_commands;
    if (count == 0) abort();
    while (*command && strcmp(cli_name(*command), words[0]) != 0) command++;
    if (!*command) abort();
    allot_context *context = allot_context_new(NULL);
    if (!context) return inside_outcome(NULL, ALLOT_NO_MEMORY);
    cli_line line;
    allot_io *io = NULL;
    allot_status status = cli_read_line(context, *command, count - 1, words + 1, &line);
    if (status == ALLOT_OK && line.request) status = run(&line, &io);
    inside_outcome(context, status);
    allot_io_free(io);
    cli_line_free(&line);
    allot_context_free(context);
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
