#include "settings.h"

#include "request.h"
#include "state.h"
#include "stored.h"

#include <stdlib.h>
#include <string.h>

// In bytes, of all together. They travel with each movement of a drag.
enum { MOST_SIZE = 64 * 1024, LONGEST_KEY = 40 };

// Other commands read these from the file, so they must be sound.
static allot_status check_massing(editor_call *c, json_t *values)
{
    allot_params *params;
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_MASSING, &params));
    allot_status status = editor_read_params(c, values, params);
    allot_params_free(params);
    return status;
}

// `value` may be NULL.
static allot_status add_size(const json_t *value, size_t *size)
{
    if (!value) return ALLOT_OK;
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    ALT_NEED(text);
    *size += strlen(text);
    free(text);
    return ALLOT_OK;
}

static allot_status check_setting(editor_call *c, const char *key, json_t *value)
{
    if (!*key || strlen(key) > LONGEST_KEY)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such setting");
    if (json_is_null(value)) return ALLOT_OK;
    const editor_town *t = c->editor->town;
    size_t after = 0, leaving = 0;
    ALT_TRY(add_size(t->settings, &after));
    ALT_TRY(add_size(value, &after));
    ALT_TRY(add_size(editor_setting(t, key), &leaving));
    if (after - leaving > MOST_SIZE)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "a town has no room for so many settings");
    return strcmp(key, EDITOR_MASSING) == 0 ? check_massing(c, value) : ALLOT_OK;
}

allot_status editor_set_setting(editor_call *c, const char *key, json_t *value)
{
    ALT_NEED(value);
    editor_town *t = c->editor->town;
    allot_status status = check_setting(c, key, value);
    if (status == ALLOT_OK && json_is_null(value)) json_object_del(t->settings, key);
    else if (status == ALLOT_OK && json_object_set(t->settings, key, value) != 0)
        status = ALLOT_NO_MEMORY;
    json_decref(value);
    ALT_TRY(status);
    t->unsaved = true;
    c->editor->revision++;
    return ALLOT_OK;
}

allot_status editor_change_setting(editor_call *c)
{
    const char *key;
    json_t *value = json_object_get(c->request, "value");
    ALT_TRY(editor_read_text(c, c->request, "key", &key));
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_set_setting(c, key, value ? json_incref(value) : json_null()));
    ALT_TRY(editor_save_edit(c));
    editor_put_state(c, false);
    return ALLOT_OK;
}
