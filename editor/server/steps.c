#include "steps.h"

#include "layout.h"
#include "locks.h"
#include "request.h"
#include "session.h"
#include "state.h"
#include "view.h"

#include <string.h>

static void note_change(editor *e, json_int_t gesture)
{
    e->revision++;
    e->town->unsaved = true;
    e->town->gesture = gesture;
}

static json_int_t gesture_of(const editor_call *c)
{
    return json_integer_value(json_object_get(c->request, "gesture"));
}

static bool continues_drag(const editor_call *c)
{
    return gesture_of(c) != 0 && gesture_of(c) == c->editor->town->gesture;
}

allot_status editor_make_step(editor_call *c, const editor_operation *operation)
{
    allot_city *city = c->editor->town->city;
    ALT_TRY(
        allot_city_begin(c->context, city, continues_drag(c) ? ALLOT_STEP_AMEND : ALLOT_STEP_NEW));
    c->label = operation->label;
    allot_status status = operation->apply(c, city);
    if (status != ALLOT_OK) {
        allot_city_cancel(city);
        return status;
    }
    ALT_TRY(allot_city_commit(c->context, city));
    (void)allot_city_label_step(city, c->label);
    note_change(c->editor, gesture_of(c));
    return ALLOT_OK;
}

// An empty step takes the place of the drag, which so leaves nothing to undo or redo.
static allot_status abandon_drag(editor_call *c, allot_city *city)
{
    if (!continues_drag(c)) return ALLOT_OK;
    ALT_TRY(allot_city_begin(c->context, city, ALLOT_STEP_AMEND));
    ALT_TRY(allot_city_commit(c->context, city));
    note_change(c->editor, 0);
    return ALLOT_OK;
}

static allot_status apply(editor_call *c, allot_city *city, const char *name)
{
    if (strcmp(name, "save") == 0) return ALLOT_OK;
    if (strcmp(name, "abandon") == 0) return abandon_drag(c, city);
    const editor_operation *operation = editor_find_operation(name);
    if (operation) return editor_make_step(c, operation);
    if (strcmp(name, "undo") == 0) ALT_TRY(allot_city_undo(c->context, city));
    else if (strcmp(name, "redo") == 0) ALT_TRY(allot_city_redo(c->context, city));
    else return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such edit");
    note_change(c->editor, 0);
    return ALLOT_OK;
}

static bool has_site(const allot_city *city)
{
    return allot_city_site(city) || allot_city_params(city, ALLOT_SCOPE_PLAN);
}

allot_status editor_edit(editor_call *c)
{
    allot_city *city = c->editor->town->city;
    const char *name;
    allot_window window;
    ALT_TRY(editor_read_text(c, c->request, "op", &name));
    ALT_TRY(editor_read_window(c, &window));
    ALT_TRY(editor_check_revision(c));
    int64_t before = allot_city_revision(city);
    // A drag may have ended the layout in a preview, of which the page heard nothing.
    bool had_site = has_site(city) || c->editor->town->shown.revision;
    ALT_TRY(apply(c, city, name));

    bool preview = editor_flag(c->request, "preview");
    if (preview) editor_put_broken_locks(c);
    else ALT_TRY(editor_save_edit(c));
    if (allot_city_revision(city) != before) editor_put_changes(c, &window);
    if (!preview && (had_site || has_site(city))) ALT_TRY(editor_put_layout(c));
    editor_put_state(c, !preview);
    return ALLOT_OK;
}
