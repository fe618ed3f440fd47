#include "references.h"

#include "joining.h"
#include "reference_view.h"
#include "request.h"
#include "session.h"
#include "state.h"
#include "tie.h"

#include <string.h>

// Map tiles end here.
#define FURTHEST_LATITUDE 85

static allot_status finish(editor_call *c)
{
    ALT_TRY(editor_save_edit(c));
    editor_put_state(c, false);
    return ALLOT_OK;
}

static allot_status take_upload(editor_call *c, const editor_upload *file)
{
    const char *name;
    ALT_TRY(editor_read_text(c, c->request, "name", &name));
    return editor_join_reference(c, file, name);
}

allot_status editor_add_reference(editor_call *c)
{
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_with_upload(c, take_upload));
    return finish(c);
}

static allot_status remove_reference(alt_io_references *all, alt_io_reference *r)
{
    ALT_NEED(ALT_PUSH(ALT_HEAP, all->removed, r->id));
    alt_io_reference_free(&all->last_removed);
    all->last_removed = *r;
    memmove(r, r + 1, (size_t)(all->list.items + --all->list.count - r) * sizeof *r);
    return ALLOT_OK;
}

static allot_status put_back(editor_call *c, alt_io_references *all)
{
    alt_io_reference r = all->last_removed;
    if (!r.id || all->list.count >= EDITOR_MOST_REFERENCES)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                           "it cannot be put back any more; add its file again");
    r.is_saved = r.has_saved_points = r.has_saved_picture = false;
    ALT_NEED(ALT_PUSH(ALT_HEAP, all->list, r));
    // They are drawn in the order of their ids.
    for (alt_io_reference *at = all->list.items + all->list.count - 1;
         at > all->list.items && at[-1].id > r.id; at--) {
        at[0] = at[-1];
        at[-1] = r;
    }
    all->last_removed = (alt_io_reference){0};
    return ALLOT_OK;
}

static allot_status read_pair(editor_call *c, const char *key, const allot_point **out)
{
    int32_t count;
    ALT_TRY(editor_read_points(c, json_object_get(c->request, key), out, &count));
    return count == 2 ? ALLOT_OK : EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s must be two points", key);
}

static allot_status move(editor_call *c, alt_io_reference *r)
{
    const allot_point *from, *to;
    if (!r->by_hand)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s lies where its coordinate system puts it",
                           r->name);
    ALT_TRY(read_pair(c, "from", &from));
    ALT_TRY(read_pair(c, "to", &to));
    ALT_TRY(alt_io_reference_move(c->editor->town->io, r, from, to));
    return editor_move_tie(c, r->id, from, to);
}

static allot_status change_look(editor_call *c, alt_io_reference *r)
{
    double opacity = r->opacity;
    if (json_object_get(c->request, "opacity"))
        ALT_TRY(editor_read_number(c, c->request, "opacity", 0, 1, &opacity));
    r->opacity = opacity;
    if (json_object_get(c->request, "shown")) r->shown = editor_flag(c->request, "shown");
    r->is_saved = false;
    return ALLOT_OK;
}

static allot_status change(editor_call *c, alt_io_references *all)
{
    if (editor_flag(c->request, "putBack")) return put_back(c, all);
    alt_io_reference *r;
    ALT_TRY(editor_read_reference(c, &r));
    if (editor_flag(c->request, "remove")) return remove_reference(all, r);
    return json_object_get(c->request, "from") ? move(c, r) : change_look(c, r);
}

allot_status editor_change_reference(editor_call *c)
{
    editor_town *t = c->editor->town;
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(change(c, &t->references));
    t->unsaved = true;
    c->editor->revision++;
    return finish(c);
}

allot_status editor_locate(editor_call *c)
{
    allot_point degrees;
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_read_number(c, c->request, "longitude", -180, 180, &degrees.x));
    ALT_TRY(editor_read_number(c, c->request, "latitude", -FURTHEST_LATITUDE, FURTHEST_LATITUDE,
                               &degrees.y));
    ALT_TRY(editor_locate_town(c, degrees));
    return finish(c);
}
