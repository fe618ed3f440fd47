#include "session.h"

#include "base/os.h"
#include "reference/store.h"
#include "reply.h"
#include "request.h"
#include "stored.h"

#include <stdlib.h>

// More than this would bury the map.
enum { MOST_NOTICES = 20 };

void editor_town_free(editor_town *t)
{
    if (!t) return;
    allot_plan_free(t->shown.plan);
    allot_schemes_free(t->found.schemes);
    if (t->project) allot_io_project_free(t->project);
    else allot_city_free(t->city);
    allot_io_free(t->io);
    json_decref(t->settings);
    alt_io_references_free(&t->references);
    free(t);
}

static bool exists(const char *path)
{
    alt_os_facts about;
    return alt_os_about_link(path, &about);
}

void editor_choose_path(const editor *e, editor_town *t)
{
    (void)snprintf(t->path, sizeof t->path, "%s%s.gpkg", e->prefix, t->stem);
    for (int number = 2; exists(t->path); number++)
        (void)snprintf(t->path, sizeof t->path, "%s%s-%d.gpkg", e->prefix, t->stem, number);
}

allot_status editor_save_town(const editor *e, editor_town *t)
{
    if (!t->unsaved) return ALLOT_OK;
    bool is_new = !t->project;
    if (is_new) {
        // Another run may have taken the name while this town was empty.
        if (!t->overwrite && exists(t->path)) editor_choose_path(e, t);
        ALT_TRY(allot_io_project_create(t->io, t->path, t->overwrite, t->city, &t->project));
    }
    if (!is_new || json_object_size(t->settings) > 0) {
        ALT_TRY(editor_store_settings(t->project, t->settings));
        ALT_TRY(allot_io_project_save(t->project));
    }
    ALT_TRY(alt_io_references_save(t->project, &t->references));
    t->unsaved = false;
    return ALLOT_OK;
}

allot_status editor_save(editor *e)
{
    bool must_finish = e->work.must_finish;
    e->work.must_finish = true; // Esc never stops a save.
    allot_status status = alt_finish(e->context, editor_save_town(e, e->town));
    e->work.must_finish = must_finish;
    json_decref(e->save_error);
    e->save_error = status == ALLOT_OK ? NULL : editor_text(allot_context_error(e->context));
    return status;
}

allot_status editor_save_edit(editor_call *c)
{
    allot_status status = editor_save(c->editor);
    if (status == ALLOT_OK) return status;
    c->http_status = 507;
    return EDITOR_FAIL(c, status, "the edit is not saved: %s", allot_context_error(c->context));
}

allot_status editor_check_revision(editor_call *c)
{
    int64_t revision;
    ALT_TRY(editor_read_id(c, c->request, "revision", &revision));
    if (revision == c->editor->revision) return ALLOT_OK;
    c->http_status = 409;
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                       "the town was changed in another tab, so this edit was not made");
}

void editor_take_notice(void *user, const char *message)
{
    editor *e = user;
    if (json_array_size(e->notices) < MOST_NOTICES)
        e->lost_notice |= json_array_append_new(e->notices, editor_text(message)) != 0;
}

void editor_take_notes(editor *e, const editor_folder *folder)
{
    editor_town *t = e->town;
    for (const char *note; (note = allot_io_note(t->io, t->notes_told)); t->notes_told++) {
        char text[1024];
        (void)snprintf(text, sizeof text, "%s", note);
        if (folder) editor_folder_hide(folder, text);
        editor_take_notice(e, text);
    }
}
