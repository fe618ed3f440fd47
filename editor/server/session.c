#include "session.h"

#include "reply.h"
#include "request.h"

#include <stdlib.h>
#include <sys/stat.h>

// More than this would bury the map.
enum { MOST_NOTICES = 20 };

const editor_draft *editor_current_draft(const editor_town *town)
{
    int32_t i = town->at;
    while (i > 0 && !town->steps[i].of_draft) i--;
    return &town->steps[i].draft;
}

void editor_draft_free(editor_draft *draft)
{
    json_decref(draft->record);
    allot_layout_free(draft->layout);
    allot_plan_free(draft->plan);
    *draft = (editor_draft){0};
}

void editor_town_free(editor_town *t)
{
    if (!t) return;
    for (int32_t i = 0; i < t->step_count; i++) editor_draft_free(&t->steps[i].draft);
    if (t->project) allot_io_project_free(t->project);
    else allot_city_free(t->city);
    allot_io_free(t->io);
    free(t);
}

static bool exists(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0;
}

void editor_choose_path(const editor *e, editor_town *t)
{
    (void)snprintf(t->path, sizeof t->path, "%s.gpkg", e->stem);
    for (int number = 2; exists(t->path); number++)
        (void)snprintf(t->path, sizeof t->path, "%s-%d.gpkg", e->stem, number);
}

static allot_status save_draft(allot_context *context, editor_town *t)
{
    const json_t *record = editor_current_draft(t)->record;
    if (record && !t->plane_saved) ALT_TRY(allot_io_store_plane(t->io, t->path));
    t->plane_saved |= record != NULL;
    char *text = record ? json_dumps(record, JSON_COMPACT) : NULL;
    if (record && !text) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    allot_status status = allot_io_store_record(t->io, t->path, EDITOR_DRAFT_KEY, text);
    free(text);
    return status;
}

allot_status editor_save_town(const editor *e, editor_town *t)
{
    if (!t->city_due && !t->draft_due) return ALLOT_OK;
    if (t->project) ALT_TRY(allot_io_project_save(t->project));
    else {
        // Another run may have taken the name while this town was empty.
        if (!t->overwrite && exists(t->path)) editor_choose_path(e, t);
        ALT_TRY(allot_io_project_create(t->io, t->path, t->overwrite, t->city, &t->project));
    }
    t->city_due = false;
    if (t->draft_due) ALT_TRY(save_draft(e->context, t));
    t->draft_due = false;
    return ALLOT_OK;
}

allot_status editor_save(editor *e)
{
    allot_status status = editor_save_town(e, e->town);
    json_decref(e->save_error);
    e->save_error = status == ALLOT_OK ? NULL : editor_text(allot_context_error(e->context));
    return status;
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
