#include "state.h"

#include "base/job.h"
#include "query.h"
#include "reference_view.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "units.h"

#include <string.h>

enum { MOST_RETIRED_LISTED = 200 };

static json_t *describe_param(editor_call *c, const allot_param *param)
{
    static const char *const types[] = {"number", "integer", "choice", "text", "list"};
    json_t *choices = json_array();
    for (int32_t i = 0; param->choices && param->choices[i]; i++)
        editor_append(c, choices, json_string(param->choices[i]));
    return json_pack("{ss ss sf sf so ss? ss ss}", "name", param->name, "type", types[param->type],
                     "least", param->least, "most", param->most, "choices", choices, "default",
                     param->default_value, "unit", param->unit, "help", param->help);
}

// A message may name an option for which the page has no control. The page then names its command.
static json_t *describe_options(editor_call *c)
{
    // Later ones take the place of earlier ones.
    static const allot_command commands[] = {
        ALLOT_COMMAND_SUBDIVIDE, ALLOT_COMMAND_LAYOUT, ALLOT_COMMAND_MASSING, ALLOT_COMMAND_CHECK,
        ALLOT_COMMAND_PLAN,      ALLOT_COMMAND_RENDER, ALLOT_COMMAND_OPEN};
    json_t *options = json_object();
    for (int32_t i = 0; i < ALT_COUNT(commands); i++) {
        const char *command =
            commands[i] == ALLOT_COMMAND_OPEN ? "edit" : allot_command_at(commands[i])->name;
        const allot_option_info *row;
        for (int32_t k = 0; (row = allot_option_at(commands[i], k)); k++)
            editor_put(c, options, row->name, json_string(command));
    }
    return options;
}

// A plan heeds no default maximum and no default irregularity, and has no middling size.
static json_t *describe_plan_lot(editor_call *c, allot_param param)
{
    static const char *const sizings[] = {"most", "exact", NULL};
    if (strstr(param.name, "_max") || strcmp(param.name, "irregularity") == 0)
        param.default_value = NULL;
    if (strcmp(param.name, "sizing") == 0) {
        param.choices = sizings;
        param.default_value = sizings[0];
    }
    return describe_param(c, &param);
}

// The rest of a standard, beside the rules of ALLOT_SCOPE_PLAN.
static void put_standard_tables(editor_call *c)
{
    json_t *lots = json_array(), *others = json_array();
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        if (allot_plan_takes(param->name, NULL))
            editor_append(c, lots, describe_plan_lot(c, *param));
    }
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_STANDARD); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_STANDARD, i);
        if (!allot_plan_takes(param->name, NULL) &&
            !allot_param_find(ALLOT_SCOPE_PLAN, param->name))
            editor_append(c, others, describe_param(c, param));
    }
    editor_put(c, c->reply, "planLots", lots);
    editor_put(c, c->reply, "checkOnly", others);
}

allot_status editor_program(editor_call *c)
{
    static const char *const scopes[] = {[ALLOT_SCOPE_LOTS] = "lots",
                                         [ALLOT_SCOPE_STREETS] = "streets",
                                         [ALLOT_SCOPE_LAYOUT] = "layout",
                                         [ALLOT_SCOPE_MASSING] = "massing",
                                         [ALLOT_SCOPE_PLAN] = "plan"};
    for (int32_t s = 0; s < ALT_COUNT(scopes); s++) {
        json_t *rows = json_array();
        for (int32_t i = 0; i < allot_param_count((allot_scope)s); i++)
            editor_append(c, rows, describe_param(c, allot_param_at((allot_scope)s, i)));
        editor_put(c, c->reply, scopes[s], rows);
    }
    put_standard_tables(c);
    json_t *presets = json_array();
    for (int32_t i = 0; allot_io_preset_name(i); i++)
        editor_append(c, presets, json_string(allot_io_preset_name(i)));
    editor_put(c, c->reply, "options", describe_options(c));
    editor_put(c, c->reply, "presets", presets);
    editor_put(c, c->reply, "units",
               json_string(allot_units_word(allot_context_units(c->context), "m")));
    return ALLOT_OK;
}

allot_status editor_typed(editor_call *c)
{
    const char *name, *text;
    ALT_TRY(editor_read_text(c, c->request, "name", &name));
    ALT_TRY(editor_read_text(c, c->request, "text", &text));
    // A name has the same unit in every scope. Its range is checked again when it is set.
    allot_scope scope = ALLOT_SCOPE_LOTS;
    while (allot_param_count(scope + 1) > 0 && !allot_param_find(scope, name)) scope++;
    allot_params *params;
    ALT_TRY(allot_params_new(c->context, scope, &params));
    allot_status status =
        allot_params_set_in(c->context, params, name, text, allot_context_units(c->context));
    const char *value = allot_params_get(params, name);
    if (status == ALLOT_OK) editor_put(c, c->reply, "value", editor_text(value ? value : ""));
    allot_params_free(params);
    return status;
}

static json_t *list_retired(editor_call *c, const allot_city *city)
{
    int64_t ids[MOST_RETIRED_LISTED];
    int64_t count = allot_city_find(city, ALLOT_LAYER_RETIRED, NULL, ids, MOST_RETIRED_LISTED);
    int32_t name = editor_find_field(city, ALLOT_LAYER_PARCELS, "name");
    json_t *list = json_array();
    for (int64_t i = 0; i < count && i < MOST_RETIRED_LISTED; i++) {
        const allot_city_parcel *p = allot_city_get_retired(city, ids[i]);
        editor_append(
            c, list,
            json_pack("{sI so so}", "id", (json_int_t)ids[i], "name",
                      editor_text(editor_text_value(city, ALLOT_LAYER_RETIRED, ids[i], name)),
                      "place", editor_points(&p->place, 1)));
    }
    return list;
}

static json_t *count_layers(const allot_city *city)
{
    return json_pack("{sI sI sI sI}", "streets",
                     (json_int_t)allot_city_count(city, ALLOT_LAYER_STREETS), "blocks",
                     (json_int_t)allot_city_count(city, ALLOT_LAYER_BLOCKS), "parcels",
                     (json_int_t)allot_city_count(city, ALLOT_LAYER_PARCELS), "retired",
                     (json_int_t)allot_city_count(city, ALLOT_LAYER_RETIRED));
}

static json_t *count_kept_blocks(editor_call *c, const allot_city *city)
{
    const int64_t *ids;
    int64_t count, kept = 0;
    if (editor_find(c, city, ALLOT_LAYER_BLOCKS, NULL, &ids, &count) != ALLOT_OK) return NULL;
    for (int64_t i = 0; i < count; i++)
        kept += (allot_city_get_block(city, ids[i])->state & ALLOT_CITY_KEPT) != 0;
    return json_integer(kept);
}

void editor_put_state(editor_call *c, bool with_bounds)
{
    editor *e = c->editor;
    const editor_town *t = e->town;
    editor_follow_units(c);
    json_t *state =
        json_pack("{sI sI so sb sb sO? ss? ss?}", "revision", e->revision, "town", e->towns_opened,
                  "path", editor_text(t->path), "kept", t->project != NULL, "saved", !t->unsaved,
                  "saveError", e->save_error, "undo", allot_city_undo_label(t->city), "redo",
                  allot_city_redo_label(t->city));
    editor_put(c, state, "folder", editor_text(e->folder));
    editor_put(c, state, "file", editor_text(t->path + strlen(e->prefix)));
    editor_put(c, state, "settings", json_incref(t->settings));
    editor_put(c, state, "references", editor_list_references(c));
    editor_put(c, state, "onEarth", json_boolean(t->io->plane.working));
    editor_put(c, state, "middle", editor_points(&t->io->plane.middle, 1));
    editor_put(c, state, "counts", count_layers(t->city));
    editor_put(c, state, "retired", list_retired(c, t->city));
    editor_put(c, state, "lots",
               editor_params(allot_city_params(t->city, ALLOT_SCOPE_LOTS), ALLOT_SCOPE_LOTS));
    editor_put(c, state, "streets",
               editor_params(allot_city_params(t->city, ALLOT_SCOPE_STREETS), ALLOT_SCOPE_STREETS));
    editor_put(c, c->reply, "state", state);
    allot_window box;
    if (with_bounds)
        editor_put(c, c->reply, "bounds",
                   allot_city_bounds(t->city, &box)
                       ? editor_points((allot_point[]){box.low, box.high}, 2)
                       : json_null());
    if (with_bounds) editor_put(c, c->reply, "keptBlocks", count_kept_blocks(c, t->city));
    json_t *notices = json_array();
    c->out_of_memory |= json_array_extend(notices, e->notices) != 0 || e->lost_notice;
    e->lost_notice = false;
    editor_put(c, c->reply, "notices", notices);
    json_array_clear(e->notices);
}

allot_status editor_state(editor_call *c)
{
    editor_put_state(c, editor_flag(c->request, "bounds"));
    return ALLOT_OK;
}
