#include "cli.h"

#ifdef ALLOT_HAS_EDITOR
#include "editor.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <unistd.h>

#ifdef __APPLE__
#define OPENER "open"
#else
#define OPENER "xdg-open"
#endif

extern char **environ;

static volatile sig_atomic_t stopped;

static void stop(int number)
{
    (void)number;
    stopped = 1;
}

static bool was_stopped(void *user)
{
    (void)user;
    return stopped;
}

// For the editor a signal is the usual way out, and no failure. A second one ends it at once.
static void take_over_signals(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = stop, .sa_flags = (int)SA_RESETHAND}, before;
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++)
        if (sigaction(stops[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stops[i], &action, NULL);
}

// In a process group of its own, so that Ctrl+C here does not close the browser.
static bool open_browser(const char *address)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&files) != 0) return false;
    bool opened = false;
    if (posix_spawnattr_init(&attributes) == 0) {
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
            posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        char *words[] = {OPENER, (char *)address, NULL};
        pid_t child;
        opened = posix_spawnp(&child, OPENER, &files, &attributes, words, environ) == 0;
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    return opened;
}

static void announce(const cli_job *job, const editor *e)
{
    if (cli_text(job, "json")) {
        json_t *facts = json_pack("{ss so?}", "address", editor_address(e), "file",
                                  json_string(editor_path(e)));
        json_dumpf(facts, stdout, 0);
        json_decref(facts);
        printf("\n");
    } else if (cli_text(job, "quiet")) printf("%s\n", editor_address(e));
    else
        printf("The editor is at %s\nEvery edit is saved in %s. Ctrl+C stops.\n", editor_address(e),
               editor_path(e));
    (void)fflush(stdout);
    if (!cli_text(job, "no-browser") && !open_browser(editor_address(e)))
        (void)fprintf(stderr, "note: no browser could be started; open the address yourself\n");
}

static allot_status run(cli_job *job)
{
    double port = 0;
    CLI_TRY(cli_number(job, "port", 0, UINT16_MAX, &port));
    if (port != floor(port)) return cli_fail(job, ALLOT_BAD_OPTION, "--port must be whole");
    allot_io_town_options town = cli_town_options(job);
    editor_options options = {.input = job->inputs[0],
                              .output = cli_text(job, "output"),
                              .crs = cli_text(job, "crs"),
                              .axis_order = cli_text(job, "axis-order"),
                              .town = &town,
                              .site = cli_text(job, "site") != NULL,
                              .overwrite = cli_text(job, "overwrite") != NULL,
                              .port = (uint16_t)port,
                              .stop = was_stopped};
    if (options.site && !options.input)
        return cli_fail(job, ALLOT_BAD_OPTION, "--site needs a FILE of land polygons");
    editor *e;
    CLI_TRY(editor_new(job->context, &options, &e));
    cli_hide_progress(job);
    allot_context_on_progress(job->context, NULL, NULL);
    take_over_signals();
    allot_context_on_cancel(job->context, was_stopped, NULL);
    announce(job, e);
    allot_status status = editor_serve(e);
    editor_free(e);
    return status;
}
#else
static allot_status run(cli_job *job)
{
    return cli_fail(job, ALLOT_UNSUPPORTED,
                    "this allot was built without the editor, which needs Node.js, npm and "
                    "libmicrohttpd to build");
}
#endif

static const cli_option options[] = {
    {"port", "N", "The port on 127.0.0.1 (default: any that is free)"},
    {"no-browser", NULL, "Only print the address"},
    {"site", NULL, "FILE is bare land to lay out"},
    {0}};

const cli_command cli_edit = {.name = "edit",
                              .inputs = {"[FILE]"},
                              .help = "Edit a town, or an empty sheet, in the browser",
                              .options = {options, cli_street_options, cli_zone_options},
                              .scopes = {[ALLOT_SCOPE_LOTS] = true, [ALLOT_SCOPE_STREETS] = true},
                              .run = run};
