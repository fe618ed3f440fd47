#include "standard.h"

#include "allot_plan.h"
#include "reply.h"
#include "request.h"
#include "settings.h"
#include "state.h"

#include <string.h>

#define KEY "standard"

enum { SCOPES = ALLOT_SCOPE_STANDARD + 1, LONGEST_NAME = 200 };

static bool is_part(const char *name, const char *value)
{
    return allot_plan_takes(name, value) || allot_param_find(ALLOT_SCOPE_PLAN, name) ||
           allot_param_find(ALLOT_SCOPE_STANDARD, name);
}

// With `tell`, there is a notice of each value that a standard has no use for.
static void add_values(editor_call *c, const allot_params *params, allot_scope scope, bool tell,
                       json_t *values)
{
    for (int32_t i = 0; i < allot_param_count(scope); i++) {
        const char *name = allot_param_at(scope, i)->name, *value = allot_params_get(params, name);
        if (value && is_part(name, value)) editor_put(c, values, name, editor_text(value));
        else if (value && tell)
            alt_notice(c->context, "the standard's %s is not used, as a plan does not follow it",
                       name);
    }
}

// ---- Where it comes from

// `name` is a built-in preset or a file of our own making.
static allot_status read_preset(editor_call *c, const char *name, json_t *values)
{
    allot_params *sets[SCOPES] = {0};
    allot_status status = ALLOT_OK;
    for (allot_scope s = 0; status == ALLOT_OK && s <= ALLOT_SCOPE_STANDARD; s++)
        status = allot_params_new(c->context, s, &sets[s]);
    if (status == ALLOT_OK) status = allot_io_read_preset(c->editor->town->io, name, sets, SCOPES);
    for (allot_scope s = 0; s <= ALLOT_SCOPE_STANDARD; s++) {
        if (status == ALLOT_OK) add_values(c, sets[s], s, true, values);
        allot_params_free(sets[s]);
    }
    return status;
}

static const json_t *chosen(const editor_town *town)
{
    const json_t *setting = editor_setting(town, KEY);
    return json_is_object(json_object_get(setting, "values")) ? setting : NULL;
}

bool editor_has_standard(const editor_town *town)
{
    return chosen(town) != NULL;
}

json_t *editor_describe_standard(editor_call *c)
{
    const editor_town *t = c->editor->town;
    if (chosen(t)) return json_deep_copy(chosen(t));
    json_t *values = json_object();
    const char *name = "";
    if (allot_city_params(t->city, ALLOT_SCOPE_PLAN)) {
        add_values(c, allot_city_params(t->city, ALLOT_SCOPE_LOTS), ALLOT_SCOPE_LOTS, false,
                   values);
        add_values(c, allot_city_params(t->city, ALLOT_SCOPE_PLAN), ALLOT_SCOPE_PLAN, false,
                   values);
    } else {
        bool feet = allot_context_units(c->context) == ALLOT_UNITS_FEET;
        name = feet ? "example-feet" : "example-metres";
        c->out_of_memory |= read_preset(c, name, values) != ALLOT_OK;
    }
    return json_pack("{ss so}", "name", name, "values", values);
}

// ---- As parameters

void editor_standard_free(editor_standard *standard)
{
    allot_params_free(standard->lots);
    allot_params_free(standard->plan);
    allot_params_free(standard->check);
    *standard = (editor_standard){0};
}

static allot_status take_value(editor_call *c, const char *name, const char *value,
                               editor_standard *out)
{
    if (!value || !is_part(name, value))
        return EDITOR_FAIL(c, ALLOT_BAD_OPTION, "a standard cannot have that %.80s", name);
    allot_params *set = allot_plan_takes(name, value)              ? out->lots
                        : allot_param_find(ALLOT_SCOPE_PLAN, name) ? out->plan
                                                                   : out->check;
    return allot_params_set(c->context, set, name, value);
}

// A grade that the standard does not set is the one that came with the ground.
static allot_status take_grades(editor_call *c, allot_params *plan)
{
    allot_terrain terrain = allot_city_terrain(c->editor->town->city);
    if (terrain.ground && !allot_params_get(plan, "grade_max"))
        ALT_TRY(allot_params_set_number(c->context, plan, "grade_max", terrain.grade_max));
    if (terrain.ground && !allot_params_get(plan, "cut_max"))
        ALT_TRY(allot_params_set_number(c->context, plan, "cut_max", terrain.cut_max));
    return ALLOT_OK;
}

static allot_status take_values(editor_call *c, json_t *values, editor_standard *out)
{
    *out = (editor_standard){0};
    ALT_NEED(values && !c->out_of_memory);
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_LOTS, &out->lots));
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_PLAN, &out->plan));
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_STANDARD, &out->check));
    const char *name;
    json_t *value;
    json_object_foreach(values, name, value)
        ALT_TRY(take_value(c, name, json_string_value(value), out));
    ALT_TRY(take_grades(c, out->plan));
    ALT_TRY(allot_params_check(c->context, out->lots));
    ALT_TRY(allot_params_check(c->context, out->plan));
    ALT_TRY(allot_standard_take(c->context, out->check, out->plan));
    return allot_standard_take(c->context, out->check, out->lots);
}

allot_status editor_standard_read(editor_call *c, editor_standard *out)
{
    json_t *standard = editor_describe_standard(c);
    allot_status status = take_values(c, json_object_get(standard, "values"), out);
    json_decref(standard);
    return status;
}

// ---- Changing it

static allot_status read_upload(editor_call *c, json_t *values)
{
    editor_folder folder;
    ALT_TRY(editor_folder_make(c, &folder));
    const char *path = editor_folder_file(&folder, "upload", ".json");
    allot_status status = editor_write_file(c, path, c->upload, c->upload_size);
    if (status == ALLOT_OK) status = read_preset(c, path, values);
    editor_take_notes(c->editor, &folder);
    editor_folder_remove(&folder);
    return editor_folder_blame(c, &folder, status);
}

static allot_status read_values(editor_call *c, json_t *values)
{
    json_t *given = json_object_get(c->request, "values");
    if (json_is_object(given))
        return json_object_update(values, given) == 0 ? ALLOT_OK : ALLOT_NO_MEMORY;
    // Any name but a built-in one would be taken for a path.
    const char *wanted, *name;
    ALT_TRY(editor_read_text(c, c->request, "preset", &wanted));
    for (int32_t i = 0; (name = allot_io_preset_name(i)); i++)
        if (strcmp(name, wanted) == 0) return read_preset(c, name, values);
    return EDITOR_FAIL(c, ALLOT_BAD_OPTION, "there is no such preset");
}

typedef allot_status reader(editor_call *c, json_t *values);

static allot_status make_setting(editor_call *c, reader *read, json_t *values, json_t **out)
{
    const char *name;
    ALT_TRY(editor_read_text(c, c->request, "name", &name));
    if (strlen(name) > LONGEST_NAME)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "the standard's name is too long");
    ALT_NEED(values);
    // How long to search is no part of what a preset replaces, unless it says so.
    json_t *effort = json_object_get(json_object_get(chosen(c->editor->town), "values"), "effort");
    if (effort && !json_object_get(c->request, "values"))
        editor_put(c, values, "effort", json_incref(effort));
    ALT_TRY(read(c, values));
    editor_standard sound;
    allot_status status = take_values(c, values, &sound);
    editor_standard_free(&sound);
    if (status == ALLOT_OK) *out = json_pack("{ss sO}", "name", name, "values", values);
    return status;
}

// With no `read`, the setting goes.
static allot_status set_standard(editor_call *c, reader *read)
{
    ALT_TRY(editor_check_revision(c));
    json_t *setting = json_null(), *values = json_object();
    allot_status status = read ? make_setting(c, read, values, &setting) : ALLOT_OK;
    json_decref(values);
    ALT_TRY(status);
    ALT_TRY(editor_set_setting(c, KEY, setting));
    ALT_TRY(editor_save_edit(c));
    editor_put_state(c, false);
    return ALLOT_OK;
}

allot_status editor_set_standard(editor_call *c)
{
    bool given = json_object_get(c->request, "values") || json_object_get(c->request, "preset");
    return set_standard(c, given ? read_values : NULL);
}

allot_status editor_upload_standard(editor_call *c)
{
    return set_standard(c, read_upload);
}
