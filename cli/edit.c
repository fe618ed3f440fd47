#include "cli.h"

#ifdef ALLOT_HAS_EDITOR
#include "editor.h"

#include <fcntl.h>
#include <jansson.h>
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

static void announce(const cli_line *line, const editor *e)
{
    if (cli_text(line, "json")) {
        json_t *facts = json_pack("{ss so?}", "address", editor_address(e), "file",
                                  json_string(editor_path(e)));
        json_dumpf(facts, stdout, 0);
        json_decref(facts);
        printf("\n");
    } else if (cli_text(line, "quiet")) printf("%s\n", editor_address(e));
    else
        printf("The editor is at %s\nEvery edit is saved in %s. Ctrl+C stops.\n", editor_address(e),
               editor_path(e));
    (void)fflush(stdout);
    if (!cli_text(line, "no-browser") && !open_browser(editor_address(e)))
        (void)fprintf(stderr, "note: no browser could be started; open the address yourself\n");
}

static allot_status read_port(const cli_line *line, uint16_t *out)
{
    const char *text = cli_text(line, "port");
    double port = 0;
    if (text && !(allot_io_read_number(text, &port) && port >= 0 && port <= UINT16_MAX))
        return cli_fail(line, ALLOT_CODE_BAD_VALUE,
                        "--port must be a number from 0 to %d, not \"%.80s\"", UINT16_MAX, text);
    *out = (uint16_t)port;
    if (port == floor(port)) return ALLOT_OK;
    return cli_fail(line, ALLOT_CODE_BAD_VALUE, "--port must be whole");
}

static allot_status run(cli_line *line)
{
    editor_options options = {line->request, .stop = was_stopped};
    CLI_TRY(read_port(line, &options.port));
    editor *e;
    CLI_TRY(editor_new(line->context, &options, &e));
    cli_hide_progress();
    take_over_signals();
    announce(line, e);
    allot_status status = editor_serve(e);
    editor_free(e);
    return status;
}
#else
static allot_status run(cli_line *line)
{
    return cli_fail(line, ALLOT_CODE_UNSUPPORTED,
                    "this allot was built without the editor, which needs Node.js, npm and "
                    "libmicrohttpd to build");
}
#endif

static const allot_option_info options[] = {
    {.name = "port",
     ALLOT_FORM_INTEGER,
     "N",
     "The port on 127.0.0.1",
     CLI_OWN,
     .default_value = "any that is free"},
    {.name = "no_browser", .help = "Only print the address", .flags = CLI_OWN},
    {0}};

const cli_command cli_edit = {ALLOT_COMMAND_OPEN, "edit",
                              "Edit a town, or draw a new one, in the browser", options,
                              .run = run};
