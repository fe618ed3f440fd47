#include "towns.h"

#include "base/os.h"
#include "base/path.h"
#include "base/values.h"
#include "project/project.h"
#include "reference/store.h"
#include "saved.h"
#include "session.h"
#include "stored.h"
#include "write/staging.h"

#include <stdlib.h>
#include <string.h>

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
    if (t->project) ALT_TRY(editor_load_settings(t->io, t->project, t->settings));
    if (t->project) ALT_TRY(alt_io_references_load(t->project, &t->references));
    t->unsaved = input && !t->project;
    // The steps that made the town are not the user's to undo.
    editor_forget_steps(t);
    return ALLOT_OK;
}

// A browser does not say where an upload came from. If a saved town has its name and its very
// bytes, that becomes the job's input. `*path` is NULL if there is none.
static allot_status find_original(editor_call *c, allot_request *job, const char *name,
                                  const char **path)
{
    const char *upload = allot_request_get(job, ALLOT_OPTION_INPUT);
    editor_saved_towns saved = {0};
    *path = NULL;
    if (upload && alt_io_ends_with(upload, ".gpkg")) ALT_TRY(editor_list_saved(c, &saved));
    for (int32_t i = 0; i < saved.towns.count; i++) {
        const char *other = saved.towns.items[i].path;
        if (strcmp(alt_path_name(other), name) != 0 || !alt_io_same_bytes(other, upload)) continue;
        // Of two that are alike, it cannot be told which was meant.
        bool is_second = *path != NULL;
        *path = is_second ? NULL : other;
        if (is_second) break;
    }
    return *path ? allot_request_set_text(job, ALLOT_OPTION_INPUT, *path) : ALLOT_OK;
}

// The file that the town gets, unless it is opened in place. `name` is an upload's, or NULL.
static void choose_file(editor *e, editor_town *t, const char *name, bool replaces)
{
    if (e->town && e->town->project) e->output = NULL;
    if (!name || !editor_stem_from(name, t->stem))
        (void)snprintf(t->stem, sizeof t->stem, "%s", e->stem);
    const char *path = replaces && e->town ? e->town->path : e->output;
    t->overwrite = replaces || (path && editor_may_overwrite(e));
    if (path) (void)snprintf(t->path, sizeof t->path, "%s", path);
    else editor_choose_path(e, t);
}

// A saved town is opened where it lies, which writes nothing. If it is not to stay there, its file
// is copied, so that nothing in it is lost.
static allot_status load_town(editor_call *c, editor_town *t, allot_request *job, const char *name)
{
    editor *e = c->editor;
    const char *original = NULL;
    if (name) ALT_TRY(find_original(c, job, name, &original));
    bool converts = e->output && allot_request_get(job, ALLOT_OPTION_OUTPUT_CRS);
    ALT_TRY(allot_request_set_switch(job, ALLOT_OPTION_IN_PLACE, !converts));
    ALT_TRY(read_town(c, t, job));
    if (!t->project) return ALLOT_OK;
    const char *input = allot_request_get(job, ALLOT_OPTION_INPUT);
    bool stays = c->upload ? original != NULL : e->town || !e->output;
    if (stays) (void)snprintf(t->path, sizeof t->path, "%s", input);
    if (stays || alt_os_same_file(input, t->path)) return ALLOT_OK;
    ALT_TRY(alt_io_project_move(t->project, t->path, t->overwrite));
    t->unsaved = true;
    if (!name) return ALLOT_OK;
    const char *note = alt_arena_print(&c->arena,
                                       "you are editing a copy, which is saved as %s%s. The editor "
                                       "cannot write to the file that you "
                                       "chose, so that stays as it is",
                                       e->folder, t->path + strlen(e->prefix));
    ALT_NEED(note);
    editor_take_notice(e, note);
    return ALLOT_OK;
}

static allot_status open_town(editor_call *c, allot_request *job, bool replaces)
{
    editor *e = c->editor;
    if (e->town) ALT_TRY(editor_save(e));
    editor_town *t = calloc(1, sizeof *t);
    ALT_NEED(t);
    const char *name = json_string_value(json_object_get(c->request, "name"));
    name = !c->upload ? NULL : name ? name : "";
    choose_file(e, t, name, replaces);
    allot_status status = load_town(c, t, job, name);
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

allot_status editor_open_town(editor_call *c, allot_request *job)
{
    return open_town(c, job, false);
}

allot_status editor_replace_town(editor_call *c, allot_request *job)
{
    return open_town(c, job, true);
}
