#include "editor.h"

#include "base/os.h"
#include "base/path.h"
#include "http.h"
#include "open.h"
#include "session.h"
#include "units.h"

#include <cpl_port.h>
#include <stdlib.h>
#include <string.h>

// A drag that has rested for this many seconds is saved, in case its end never comes.
#define REST 2.0
// During long work the socket is looked at this often, in seconds.
#define LOOK 0.05

// The output's name without its ending, or else the input's.
static allot_status choose_stem(editor *e)
{
    const char *input = allot_request_get(e->options->open, ALLOT_OPTION_INPUT);
    const char *path = e->output ? e->output : input && strcmp(input, "-") != 0 ? input : "";
    if (strlen(path) >= sizeof e->prefix)
        return alt_fail(&e->context->error, ALLOT_BAD_FILE, "the file's name is too long");
    const char *name = alt_path_name(path), *dot = strrchr(name, '.');
    if (e->output && (!dot || !EQUAL(dot, ".gpkg")))
        return alt_fail(&e->context->error, ALLOT_BAD_OPTION,
                        "%s: a town is kept in a .gpkg; the editor exports the other formats",
                        path);
    int length = editor_stem_length(name);
    (void)snprintf(e->stem, sizeof e->stem, "%.*s", length ? length : 4, length ? name : "town");
    return ALLOT_OK;
}

static void take_folder_of(editor *e, const char *path)
{
    (void)snprintf(e->prefix, sizeof e->prefix, "%.*s", (int)(alt_path_name(path) - path), path);
    char *real = alt_os_real_path(*e->prefix ? e->prefix : ".");
    const char *folder = real ? real : *e->prefix ? e->prefix : ".";
    (void)snprintf(e->folder, sizeof e->folder, "%s%s", folder,
                   alt_path_is_separator(folder[strlen(folder) - 1]) ? "" : "/");
    free(real);
}

// So that a bad output is refused now, rather than at the first edit.
static allot_status try_output(const editor *e)
{
    if (!e->output) return ALLOT_OK;
    allot_io *io;
    allot_io_output *output;
    ALT_TRY(allot_io_new(e->context, &io));
    allot_status status = allot_io_output_new(io, e->output, editor_may_overwrite(e), &output);
    allot_io_output_free(output);
    allot_io_free(io);
    return status;
}

// The port is taken before the town is opened, so that no file is made for a run that cannot start.
static allot_status start(editor *e)
{
    e->output = allot_request_get(e->options->open, ALLOT_OPTION_OUTPUT);
    ALT_TRY(allot_request_set_text(e->options->open, ALLOT_OPTION_OUTPUT, NULL));
    ALT_TRY(choose_stem(e));
    ALT_TRY(try_output(e));
    ALT_TRY(editor_http_new(e, e->context, e->options->port, &e->http));
    if (e->output) take_folder_of(e, e->output);
    ALT_TRY(editor_open_input(e));
    take_folder_of(e, e->town->path);
    ALT_TRY(editor_start_units(e));
    // Towns that the page opens have nothing to do with the input.
    if (!e->output) (void)snprintf(e->stem, sizeof e->stem, "town");
    return ALLOT_OK;
}

allot_status editor_new(allot_context *context, const editor_options *options, editor **out)
{
    editor *e = *out = calloc(1, sizeof *e);
    if (!e) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    *e = (editor){.context = context, .options = options, .notices = json_array()};
    allot_context_on_notice(context, editor_take_notice, e);
    allot_status status = alt_finish(context, start(e));
    if (status == ALLOT_OK) return status;
    editor_free(e);
    *out = NULL;
    return status;
}

void editor_free(editor *e)
{
    if (!e) return;
    allot_context_on_notice(e->context, NULL, NULL);
    editor_http_free(e->http);
    editor_town_free(e->town);
    json_decref(e->notices);
    json_decref(e->save_error);
    free(e);
}

const char *editor_path(const editor *e)
{
    return e->town->path;
}

const char *editor_address(const editor *e)
{
    return editor_http_address(e->http);
}

// The context's cancel callback. Long work calls it often, so this is where the page is heard.
static bool should_stop(void *user)
{
    editor *e = user;
    editor_work *work = &e->work;
    if (e->options->stop(NULL)) return true;
    if (!work->running) return false;
    double now = alt_os_seconds();
    if (now > work->next_look) {
        editor_http_listen(e->http);
        work->next_look = now + LOOK;
    }
    return work->stopped && !work->must_finish && work->revision == e->revision;
}

allot_status editor_serve(editor *e)
{
    allot_context_on_cancel(e->context, should_stop, e);
    allot_context_on_progress(e->context, editor_work_progress, &e->work);
    json_int_t revision = e->revision;
    double last_edit = 0;
    bool failed = false;
    while (!failed && !e->options->stop(NULL)) {
        failed = !editor_http_answer(e->http) && !e->options->stop(NULL);
        if (e->revision != revision) last_edit = alt_os_seconds();
        revision = e->revision;
        if (!e->save_error && alt_os_seconds() > last_edit + REST) (void)editor_save(e);
    }
    allot_context_on_cancel(e->context, NULL, NULL);
    allot_context_on_progress(e->context, NULL, NULL);
    ALT_TRY(editor_save(e));
    return failed ? alt_fail(&e->context->error, ALLOT_FAILED, "the server has failed") : ALLOT_OK;
}
