#include "reference_view.h"

#include "reply.h"
#include "request.h"
#include "session.h"

#include <stdlib.h>
#include <string.h>

json_t *editor_list_references(editor_call *c)
{
    const alt_io_references *all = &c->editor->town->references;
    json_t *list = json_array();
    for (int32_t i = 0; i < all->list.count; i++) {
        const alt_io_reference *r = &all->list.items[i];
        json_t *item = json_pack("{sI sI sb sf sb sb}", "id", (json_int_t)r->id, "version",
                                 (json_int_t)r->version, "shown", r->shown, "opacity", r->opacity,
                                 "byHand", r->by_hand, "isPicture", r->picture != NULL);
        editor_put(c, item, "name", editor_text(r->name));
        editor_put(c, item, "box", editor_points((allot_point[]){r->box.low, r->box.high}, 2));
        editor_append(c, list, item);
    }
    return list;
}

allot_status editor_read_reference(editor_call *c, alt_io_reference **out)
{
    const alt_io_references *all = &c->editor->town->references;
    int64_t id;
    ALT_TRY(editor_read_id(c, c->request, "id", &id));
    for (int32_t i = 0; i < all->list.count; i++)
        if ((*out = &all->list.items[i])->id == id) return ALLOT_OK;
    (void)EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such reference");
    return ALLOT_BAD_ARGUMENT;
}

static allot_status send_bytes(editor_call *c, const void *bytes, size_t size)
{
    ALT_NEED(c->file = malloc(size));
    memcpy(c->file, bytes, c->file_size = size);
    return ALLOT_OK;
}

allot_status editor_reference_points(editor_call *c)
{
    alt_io_reference *r;
    allot_window window;
    double pixel;
    bool rough;
    alt_doubles numbers = {0};
    ALT_TRY(editor_read_reference(c, &r));
    ALT_TRY(editor_read_window(c, &window));
    ALT_TRY(editor_read_number(c, c->request, "pixel", 1e-6, 1e6, &pixel));
    ALT_NEED(ALT_PUSH(&c->arena, numbers, 0));
    ALT_TRY(
        alt_io_reference_find(r, r->picture ? r->box : window, pixel, &c->arena, &numbers, &rough));
    numbers.items[0] = rough;
    return send_bytes(c, numbers.items, (size_t)numbers.count * sizeof(double));
}

allot_status editor_reference_picture(editor_call *c)
{
    alt_io_reference *r;
    ALT_TRY(editor_read_reference(c, &r));
    return r->picture ? send_bytes(c, r->picture, (size_t)r->picture_size)
                      : EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s is no picture", r->name);
}
