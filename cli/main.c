#include "cli.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static const cli_command *const commands[] = {
    &cli_subdivide, &cli_blocks, &cli_skeleton, &cli_layout, &cli_fit,        &cli_compare,
    &cli_stats,     &cli_render, &cli_massing,  &cli_edit,   &cli_parameters, NULL};

enum { DONE, FAILED, BAD_USAGE };

static volatile sig_atomic_t caught;

static void catch_signal(int number)
{
    caught = number;
}

static bool was_stopped(void *user)
{
    (void)user;
    return caught != 0;
}

// The first signal lets the job stop and tidy up; a second ends it at once.
static void handle_signals(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = catch_signal, .sa_flags = (int)SA_RESETHAND}, before;
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++)
        if (sigaction(stops[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stops[i], &action, NULL);
    // Past a limit on file size, a write then fails as it does on a full disk.
    (void)signal(SIGXFSZ, SIG_IGN);
}

static allot_status run(cli_job *job, int count, char **words)
{
    CLI_TRY(cli_parse(job, count, words));
    if (cli_text(job, "help")) cli_print_help(job->command);
    else if (cli_text(job, "version")) printf("allot %s\n", allot_version());
    if (cli_text(job, "help") || cli_text(job, "version")) return ALLOT_OK;

    handle_signals();
    CLI_TRY(cli_job_connect(job, was_stopped, NULL));
    if (isatty(STDERR_FILENO) && !cli_text(job, "quiet"))
        allot_context_on_progress(job->context, cli_show_progress, job);
    CLI_TRY(cli_apply_options(job));
    allot_status status = job->command->run(job);
    cli_hide_progress(job);
    if (status == ALLOT_OK) cli_print_summary(job);
    return status;
}

static void print_failure(const cli_job *job, allot_status status)
{
    if (job->io && status != ALLOT_CANCELLED) cli_print_notes(job);
    (void)fprintf(stderr, "allot: %s\n", allot_context_error(job->context));
    if (status == ALLOT_TOO_LARGE && job->io && allot_io_assumed_degrees(job->io))
        (void)fprintf(stderr, "allot: the input was read as degrees; if its numbers are metres, "
                              "give --crs local\n");
}

static int run_command(const cli_command *command, int count, char **words)
{
    cli_job job;
    bool begun = cli_job_begin(&job);
    job.command = command;
    allot_status status = ALLOT_NO_MEMORY;
    if (!begun) (void)fprintf(stderr, "allot: %s\n", allot_status_text(status));
    else if ((status = run(&job, count, words)) != ALLOT_OK) print_failure(&job, status);
    cli_job_end(&job);
    // Dying of the signal tells a shell to stop its script too.
    if (status != ALLOT_OK && caught) (void)raise(caught);
    return status == ALLOT_OK ? DONE : status == ALLOT_BAD_OPTION ? BAD_USAGE : FAILED;
}

static int dispatch(int count, char **words)
{
    const char *name = count > 1 ? words[1] : "";
    bool help = !strcmp(name, "help") || !strcmp(name, "--help") || !strcmp(name, "-h");
    const char *names[sizeof commands / sizeof(void *)] = {0};
    for (int i = 0; commands[i]; i++) {
        names[i] = commands[i]->name;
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
    int status = dispatch(count, words);
    if (status != DONE || (fflush(stdout) == 0 && !ferror(stdout))) return status;
    perror("allot: standard output cannot be written");
    return FAILED;
}
