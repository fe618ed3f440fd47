#include "stored.h"

#include "project/project.h"
#include "reply.h"
#include "town/town.h"

#include <stdlib.h>
#include <string.h>

#define RECORD_KEY "editor"

static allot_status load_massing(const allot_io_project *project, json_t *values)
{
    const allot_param *param;
    for (int32_t i = 0; (param = allot_param_at(ALLOT_SCOPE_MASSING, i)); i++) {
        const char *value =
            alt_io_project_fact(project, alt_io_setting_key(ALLOT_SCOPE_MASSING, param->name));
        if (value) ALT_NEED(json_object_set_new(values, param->name, editor_text(value)) == 0);
    }
    return ALLOT_OK;
}

allot_status editor_load_settings(allot_io *io, const allot_io_project *project, json_t *settings)
{
    const char *text = alt_io_project_fact(project, RECORD_KEY);
    if (!text) text = "{}";
    json_error_t error;
    json_t *stored = json_loadb(text, strlen(text), 0, &error);
    bool sound = json_is_object(stored);
    bool short_of_memory =
        stored ? sound && json_object_update(settings, stored) != 0
               : !*error.text || json_error_code(&error) == json_error_out_of_memory;
    json_decref(stored);
    ALT_NEED(!short_of_memory);
    if (!sound)
        allot_io_add_note(
            io, "the editor's settings in this file cannot be read, so they are left out");
    json_t *massing = json_object();
    ALT_NEED(json_object_set_new(settings, EDITOR_MASSING, massing) == 0);
    ALT_TRY(load_massing(project, massing));
    if (json_object_size(massing) == 0) json_object_del(settings, EDITOR_MASSING);
    return ALLOT_OK;
}

allot_status editor_store_settings(allot_io_project *project, json_t *settings)
{
    const json_t *massing = json_object_get(settings, EDITOR_MASSING);
    const allot_param *param;
    for (int32_t i = 0; (param = allot_param_at(ALLOT_SCOPE_MASSING, i)); i++)
        ALT_TRY(alt_io_project_set_fact(project,
                                        alt_io_setting_key(ALLOT_SCOPE_MASSING, param->name),
                                        json_string_value(json_object_get(massing, param->name))));
    json_t *rest = json_copy(settings);
    bool whole = rest && json_object_size(rest) == json_object_size(settings);
    json_object_del(rest, EDITOR_MASSING);
    char *text = whole ? json_dumps(rest, JSON_COMPACT | JSON_SORT_KEYS) : NULL;
    allot_status status =
        text ? alt_io_project_set_fact(project, RECORD_KEY, json_object_size(rest) ? text : NULL)
             : ALLOT_NO_MEMORY;
    free(text);
    json_decref(rest);
    return status;
}
