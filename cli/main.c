#include "base/os.h"
#include "cli.h"

#include <string.h>

enum { DONE, FAILED, BAD_USAGE, BREACHED };
enum { MOST_COMMANDS = 32 };

static allot_status run_job(const cli_line *line, allot_io **io, bool *breached)
{
    allot_summary *summary;
    CLI_TRY(allot_io_new(line->context, io));
    CLI_TRY(allot_job_run(*io, line->request, &summary));
    *breached = line->command->job == ALLOT_COMMAND_CHECK && summary->breach_count > 0;
    cli_hide_progress();
    allot_status status = cli_print_summary(line, *io, summary);
    allot_summary_free(summary);
    return status;
}

// Help needs no `*io`, which loads GDAL's drivers.
static allot_status run(cli_line *line, allot_io **io, bool *breached)
{
    if (cli_text(line, "help")) cli_print_help(line->command);
    else if (cli_text(line, "version")) printf("allot %s\n", allot_version());
    if (!line->request) return ALLOT_OK;
    alt_os_catch_stop();
    allot_context_on_cancel(line->context, alt_os_was_stopped, NULL);
    cli_start_report(line);
    return line->command->run ? line->command->run(line) : run_job(line, io, breached);
}

static void print_failure(const cli_line *line, const allot_io *io, allot_status status)
{
    cli_hide_progress();
    if (io && status != ALLOT_CANCELLED) cli_print_notes(line, io);
    (void)fprintf(stderr, "allot: %s\n", allot_context_error(line->context));
    if (status == ALLOT_TOO_LARGE && io && allot_io_assumed_degrees(io))
        (void)fprintf(stderr, "allot: the input was read as degrees; if its numbers are metres, "
                              "give --crs local\n");
}

static int run_command(const cli_command *command, int count, char **words)
{
    allot_context *context = allot_context_new(NULL);
    if (!context) {
        (void)fprintf(stderr, "allot: %s\n", allot_status_text(ALLOT_NO_MEMORY));
        return FAILED;
    }
    cli_line line;
    allot_io *io = NULL;
    allot_status status = cli_read_line(context, command, count, words, &line);
    bool breached = false;
    if (status == ALLOT_OK) status = run(&line, &io, &breached);
    if (status != ALLOT_OK) print_failure(&line, io, status);
    allot_io_free(io);
    cli_line_free(&line);
    allot_context_free(context);
    if (status != ALLOT_OK) alt_os_die_if_stopped();
    if (status == ALLOT_OK) return breached ? BREACHED : DONE;
    return status == ALLOT_BAD_OPTION ? BAD_USAGE : FAILED;
}

static int dispatch(int count, char **words)
{
    const char *name = count > 1 ? words[1] : "";
    bool help = !strcmp(name, "help") || !strcmp(name, "--help") || !strcmp(name, "-h");
    const cli_command *const *commands = cli_commands;
    const char *names[MOST_COMMANDS + 1] = {0};
    for (int i = 0; i < MOST_COMMANDS && commands[i]; i++) {
        names[i] = cli_name(commands[i]);
        if (strcmp(name, names[i]) == 0) return run_command(commands[i], count - 2, words + 2);
        if (help && count > 2 && strcmp(words[2], names[i]) == 0) {
            cli_print_help(commands[i]);
            return DONE;
        }
    }
    if (strcmp(name, "--version") == 0) {
        printf("allot %s\n", allot_version());
        return DONE;
    }
    if (strcmp(name, "--manual") == 0) {
        cli_print_manual(commands);
        return DONE;
    }
    if (strcmp(name, "--completions") == 0) {
        if (cli_print_completions(commands, count > 2 ? words[2] : "")) return DONE;
        (void)fprintf(stderr, "allot: --completions takes bash, zsh or fish\n");
        return BAD_USAGE;
    }
    if (help || count < 2) cli_print_commands(help ? stdout : stderr, commands);
    else
        (void)fprintf(stderr, "allot: there is no command \"%s\"; the nearest is \"%s\"\n", name,
                      allot_io_nearest_word(name, names));
    return help ? DONE : BAD_USAGE;
}

int main(int count, char **words)
{
    if (!alt_os_start(&count, &words)) {
        perror("allot");
        return FAILED;
    }
    int status = dispatch(count, words);
    bool printed = status == DONE || status == BREACHED;
    if (!printed || (fflush(stdout) == 0 && !ferror(stdout))) return status;
    perror("allot: standard output cannot be written");
    return FAILED;
}
