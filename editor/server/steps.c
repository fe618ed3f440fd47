// One history for the city and the layout, and the way from a request to a saved step.
//
// The requests of one drag share a `gesture` number, and each takes the place of the one before.
// All but the last are previews, which are not saved.
#include "steps.h"

#include "layout.h"
#include "operations.h"
#include "request.h"
#include "state.h"
#include "view.h"

#include <string.h>

static void drop_steps_ahead(editor_town *t)
{
    while (t->step_count > t->at + 1) editor_draft_free(&t->steps[--t->step_count].draft);
}

static void drop_oldest_step(editor_town *t)
{
    if (t->steps[1].of_draft) editor_draft_free(&t->steps[0].draft);
    else t->steps[1].draft = t->steps[0].draft;
    t->at--;
    memmove(t->steps, t->steps + 1, (size_t)--t->step_count * sizeof *t->steps);
}

static void note_change(editor *e, const editor_step *step)
{
    e->revision++;
    e->town->city_due |= step->of_city;
    e->town->draft_due |= step->of_draft;
    e->town->gesture = 0;
}

void editor_push_step(editor *e, editor_step step)
{
    editor_town *t = e->town;
    drop_steps_ahead(t);
    if (t->step_count == ALT_COUNT(t->steps)) drop_oldest_step(t);
    t->at = t->step_count++;
    t->steps[t->at] = step;
    note_change(e, &step);
}

static allot_status travel(editor_call *c, bool back)
{
    editor_town *t = c->editor->town;
    int32_t index = back ? t->at : t->at + 1;
    if (index < 1 || index >= t->step_count)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is nothing to %s", back ? "undo" : "redo");
    if (t->steps[index].of_city)
        ALT_TRY((back ? allot_city_undo : allot_city_redo)(c->context, t->city));
    t->at += back ? -1 : 1;
    note_change(c->editor, &t->steps[index]);
    return ALLOT_OK;
}

static json_int_t gesture_of(const editor_call *c)
{
    return json_integer_value(json_object_get(c->request, "gesture"));
}

static bool goes_on(const editor_call *c)
{
    return gesture_of(c) != 0 && gesture_of(c) == c->editor->town->gesture;
}

static allot_status abandon_gesture(editor_call *c)
{
    if (!goes_on(c)) return ALLOT_OK;
    ALT_TRY(travel(c, true));
    drop_steps_ahead(c->editor->town);
    return ALLOT_OK;
}

static allot_status edit_city(editor_call *c, const editor_operation *operation)
{
    editor_town *t = c->editor->town;
    bool amends = goes_on(c) && !t->steps[t->at].of_draft;
    int64_t before = allot_city_revision(t->city);
    ALT_TRY(allot_city_begin(c->context, t->city, amends ? ALLOT_STEP_AMEND : ALLOT_STEP_NEW));
    allot_status status = operation->apply(c, t->city);
    if (status != ALLOT_OK) {
        allot_city_cancel(t->city);
        return status;
    }
    ALT_TRY(allot_city_commit(c->context, t->city));
    if (allot_city_revision(t->city) == before) return ALLOT_OK;
    // A layout that has become part of the city is a draft no more.
    editor_step step = {operation->label, true, .of_draft = !strcmp(operation->name, "divide")};
    if (amends) {
        t->steps[t->at] = step;
        note_change(c->editor, &step);
    } else editor_push_step(c->editor, step);
    t->gesture = gesture_of(c);
    return ALLOT_OK;
}

// `move` is NULL for a new site, which starts the layout afresh.
static allot_status edit_draft(editor_call *c, const char *label, json_t *move)
{
    editor_step step = {label, .of_draft = true};
    allot_status status =
        move ? editor_draft_after(c, editor_current_draft(c->editor->town), move, &step.draft)
             : editor_draft_of_site(c, json_object_get(c->request, "site"), &step.draft);
    if (status == ALLOT_OK) editor_push_step(c->editor, step);
    else editor_draft_free(&step.draft);
    return status;
}

static allot_status apply(editor_call *c, const char *name)
{
    if (strcmp(name, "undo") == 0) return travel(c, true);
    if (strcmp(name, "redo") == 0) return travel(c, false);
    if (strcmp(name, "abandon") == 0) return abandon_gesture(c);
    if (strcmp(name, "save") == 0) return ALLOT_OK;
    if (strcmp(name, "site") == 0) return edit_draft(c, "change the site", NULL);
    if (strcmp(name, "layout") == 0) {
        json_t *move = json_object_get(c->request, "move");
        return edit_draft(c, editor_move_label(json_string_value(json_object_get(move, "kind"))),
                          move);
    }
    const editor_operation *operation = editor_find_operation(name);
    if (operation) return edit_city(c, operation);
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such edit");
}

allot_status editor_edit(editor_call *c)
{
    const editor_town *t = c->editor->town;
    const char *name;
    allot_window window;
    ALT_TRY(editor_read_text(c, c->request, "op", &name));
    ALT_TRY(editor_read_window(c, &window));
    ALT_TRY(editor_check_revision(c));
    int64_t city_before = allot_city_revision(t->city);
    bool had_draft = editor_current_draft(t)->record != NULL;
    ALT_TRY(apply(c, name));

    bool preview = editor_flag(c->request, "preview");
    allot_status saving = preview ? ALLOT_OK : editor_save(c->editor);
    if (saving != ALLOT_OK) {
        c->http_status = 507;
        return EDITOR_FAIL(c, saving, "the edit is not saved: %s", allot_context_error(c->context));
    }
    if (allot_city_revision(t->city) != city_before) editor_put_changes(c, &window);
    if (!preview && (had_draft || editor_current_draft(t)->record)) editor_put_draft(c);
    editor_put_state(c, !preview);
    return ALLOT_OK;
}
