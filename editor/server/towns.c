#include "towns.h"

#include "reference/store.h"
#include "session.h"
#include "stored.h"

#include <stdlib.h>

// Older steps are forgotten, which bounds the memory of a long run.
enum { MOST_STEPS = 200 };

void editor_forget_steps(editor_town *t)
{
    allot_city_limit_history(t->city, 0);
    allot_city_limit_history(t->city, MOST_STEPS);
}

static allot_status read_town(editor_call *c, editor_town *t, const allot_request *job)
{
    ALT_NEED(t->settings = json_object());
    ALT_TRY(allot_io_new(c->context, &t->io));
    allot_summary *opened;
    ALT_TRY(allot_job_run(t->io, job, &opened));
    t->project = opened->project;
    t->city = t->project ? allot_io_project_city(t->project) : opened->city;
    opened->project = NULL;
    opened->city = NULL;
    allot_summary_free(opened);
    const char *input = allot_request_get(job, ALLOT_OPTION_INPUT);
    if (t->project) (void)snprintf(t->path, sizeof t->path, "%s", input);
    if (t->project) ALT_TRY(editor_load_settings(t->io, t->project, t->settings));
    if (t->project) ALT_TRY(alt_io_references_load(t->project, &t->references));
    t->unsaved = input && !t->project;
    // The steps that made the town are not the user's to undo.
    editor_forget_steps(t);
    return ALLOT_OK;
}

static allot_status open_town(editor_call *c, const allot_request *job, bool replaces)
{
    editor *e = c->editor;
    if (e->town) ALT_TRY(editor_save(e));
    editor_town *t = calloc(1, sizeof *t);
    ALT_NEED(t);
    if (replaces && e->town) {
        (void)snprintf(t->path, sizeof t->path, "%s", e->town->path);
        t->overwrite = true;
    } else if (e->output && !(e->town && e->town->project)) {
        (void)snprintf(t->path, sizeof t->path, "%s", e->output);
        t->overwrite = editor_may_overwrite(e);
    } else editor_choose_path(e, t);
    allot_status status = read_town(c, t, job);
    t->unsaved |= replaces;
    if (status == ALLOT_OK) status = editor_save_town(e, t);
    if (status != ALLOT_OK) {
        editor_town_free(t);
        return status;
    }
    editor_town_free(e->town);
    e->town = t;
    e->revision++;
    e->towns_opened++;
    return ALLOT_OK;
}

allot_status editor_open_town(editor_call *c, const allot_request *job)
{
    return open_town(c, job, false);
}

allot_status editor_replace_town(editor_call *c, const allot_request *job)
{
    return open_town(c, job, true);
}
