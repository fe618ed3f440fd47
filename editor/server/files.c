#include "files.h"

#include "base/os.h"
#include "base/values.h"
#include "layout.h"
#include "names.h"
#include "project/project.h"
#include "reply.h"
#include "request.h"
#include "saved.h"
#include "session.h"
#include "state.h"
#include "towns.h"

#include <string.h>

enum { NAME_IS_TAKEN = 412, MOST_LISTED = 500 };

// `path` is NULL for an empty town.
static allot_status open_path(editor_call *c, const char *path)
{
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_OPEN));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_INPUT, path));
    ALT_TRY(editor_open_town(c, c->job));
    editor_take_notes(c->editor, NULL);
    ALT_TRY(editor_put_layout(c));
    editor_put_state(c, true);
    return ALLOT_OK;
}

allot_status editor_new_town(editor_call *c)
{
    ALT_TRY(editor_check_revision(c));
    return open_path(c, NULL);
}

allot_status editor_list_towns(editor_call *c)
{
    editor_saved_towns saved;
    ALT_TRY(editor_list_saved(c, &saved));
    json_t *list = json_array();
    for (int32_t i = 0; i < saved.towns.count && i < MOST_LISTED; i++) {
        const editor_saved_town *town = &saved.towns.items[i];
        editor_append(c, list,
                      json_pack("{so sI sb}", "name", editor_text(town->name), "changed",
                                (json_int_t)town->changed, "open",
                                alt_os_same_file(town->path, c->editor->town->path)));
    }
    editor_put(c, c->reply, "towns", list);
    editor_put(c, c->reply, "more",
               json_boolean(saved.cut_short || saved.towns.count > MOST_LISTED));
    return ALLOT_OK;
}

allot_status editor_open_saved(editor_call *c)
{
    const char *name, *path;
    ALT_TRY(editor_read_text(c, c->request, "name", &name));
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_find_saved(c, name, &path));
    return open_path(c, path);
}

static allot_status read_target(editor_call *c, const char **path)
{
    const char *name, *fault;
    ALT_TRY(editor_read_text(c, c->request, "name", &name));
    if ((fault = editor_name_fault(name, strlen(name))))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s", fault);
    ALT_NEED(*path = alt_arena_print(&c->arena, "%s%s%s", c->editor->prefix, name,
                                     alt_io_ends_with(name, ".gpkg") ? "" : ".gpkg"));
    return ALLOT_OK;
}

static allot_status check_target(editor_call *c, const char *path)
{
    const char *name = path + strlen(c->editor->prefix);
    alt_os_facts about;
    if (!alt_os_about_link(path, &about)) return ALLOT_OK;
    if (about.kind != ALT_OS_FILE)
        return EDITOR_FAIL(c, ALLOT_BAD_FILE, "%s is a link or a folder; choose another name",
                           name);
    if (editor_flag(c->request, "replace")) return ALLOT_OK;
    c->http_status = NAME_IS_TAKEN;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "%s exists already", name);
}

static allot_status move_town(editor_call *c, const char *path)
{
    editor_town *t = c->editor->town;
    bool replace = editor_flag(c->request, "replace");
    ALT_TRY(check_target(c, path));
    ALT_TRY(t->project ? alt_io_project_move(t->project, path, replace)
                       : allot_io_project_create(t->io, path, replace, t->city, &t->project));
    (void)snprintf(t->path, sizeof t->path, "%s", path);
    t->unsaved = true;
    c->editor->revision++;
    return editor_save_edit(c);
}

allot_status editor_save_as(editor_call *c)
{
    const char *path = "";
    const editor_town *t = c->editor->town;
    ALT_TRY(read_target(c, &path));
    ALT_TRY(editor_check_revision(c));
    // If the old file cannot be saved to, this is how the work is rescued.
    allot_status saving = editor_save(c->editor);
    ALT_NEED(saving != ALLOT_NO_MEMORY);
    if (saving != ALLOT_OK || !t->project || strcmp(path, t->path) != 0)
        ALT_TRY(move_town(c, path));
    editor_put_state(c, false);
    return ALLOT_OK;
}
