#include "cli.h"

#ifdef ALLOT_HAS_EDITOR
#include "base/os.h"
#include "editor.h"

#include <jansson.h>
#include <math.h>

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
    if (!cli_text(line, "no-browser") && !alt_os_open_browser(editor_address(e)))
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
    editor_options options = {line->request, .stop = alt_os_was_stopped};
    CLI_TRY(read_port(line, &options.port));
    editor *e;
    CLI_TRY(editor_new(line->context, &options, &e));
    cli_hide_progress();
    announce(line, e);
    allot_status status = editor_serve(e);
    editor_free(e);
    alt_os_forget_stop(); // For the editor it is the usual way out, and no failure.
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
