// Presets: parameters as a JSON object.
#include "town/preset.h"

#include "base/encoding.h"
#include "base/os.h"
#include "base/path.h"
#include "base/values.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *text;
} built_in[] = {
#include "presets.inc"
};

const char *allot_io_preset_name(int32_t index)
{
    return index >= 0 && index < ALT_COUNT(built_in) ? built_in[index].name : NULL;
}

// ALLOT_BAD_OPTION, with no message, if the value is of no kind that a parameter takes.
static allot_status spell(const json_t *value, bool in_list, alt_io_buffer *out)
{
    if (json_is_object(value) || (json_is_array(value) && in_list)) return ALLOT_BAD_OPTION;
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (i > 0) ALT_NEED(alt_io_append_text(out, ";"));
        ALT_TRY(spell(json_array_get(value, i), true, out));
    }
    const char *text = json_is_string(value) ? json_string_value(value) : "";
    if (json_is_boolean(value)) text = json_is_true(value) ? "1" : "0";
    ALT_NEED(json_is_number(value) ? alt_io_append_number(out, json_number_value(value))
                                   : alt_io_append_text(out, text));
    return ALLOT_OK;
}

static allot_status fail_unknown(allot_io *io, const char *path, const char *key, int32_t scopes)
{
    const char *nearest = NULL;
    for (int32_t s = 0; s < scopes; s++)
        for (int32_t i = 0; i < allot_param_count((allot_scope)s); i++) {
            const allot_param *param = allot_param_at((allot_scope)s, i);
            const char *words[] = {nearest ? nearest : param->name, param->name, param->alias,
                                   NULL};
            nearest = allot_io_nearest_word(key, words);
        }
    return alt_io_fail(io, ALLOT_BAD_OPTION,
                       "%s: there is no parameter \"%.80s\"; the nearest is \"%s\"", path, key,
                       nearest ? nearest : "");
}

// The first of the scopes in `among` that has the parameter, or -1.
static int32_t scope_of(const char *key, uint32_t among)
{
    for (int32_t scope = 0; allot_param_count((allot_scope)scope) > 0; scope++)
        if (among >> scope & 1 && allot_param_find((allot_scope)scope, key)) return scope;
    return -1;
}

static allot_status set_in(allot_io *io, const char *path, const char *key, const json_t *value,
                           allot_units units, alt_io_preset_sets to, int32_t scope)
{
    if (scope >= to.count || !to.sets[scope]) return ALLOT_OK;
    alt_io_buffer text = {0};
    allot_status status = spell(value, false, &text);
    if (status == ALLOT_BAD_OPTION)
        alt_io_fail(io, status, "%.80s must be a number, a word or a list", key);
    if (status == ALLOT_OK)
        status = allot_params_set_in(io->context, to.sets[scope], key, text.items, units);
    free(text.items);
    if (status != ALLOT_BAD_OPTION) return status;
    return alt_io_fail(io, status, "%s: %s", path, allot_context_error(io->context));
}

static allot_status set_key(allot_io *io, const char *path, const char *key, const json_t *value,
                            allot_units units, alt_io_preset_sets to)
{
    int32_t scope = scope_of(key, to.own);
    if (scope < 0) scope = scope_of(key, UINT32_MAX);
    if (scope < 0) return fail_unknown(io, path, key, to.count);
    // New lines keep from standing buildings the distance that new buildings keep from lines.
    if (scope == ALLOT_SCOPE_LOTS && alt_io_same_word(key, "setback_side"))
        ALT_TRY(set_in(io, path, key, value, units, to, ALLOT_SCOPE_MASSING));
    return set_in(io, path, key, value, units, to, scope);
}

// Of the preset's own bare numbers, whatever the user's units are.
static allot_status read_units(allot_io *io, const char *path, json_t *object, allot_units *out)
{
    static const char *const metres[] = {"m", "metres", "meters", NULL};
    static const char *const feet[] = {"ft", "feet", NULL};
    *out = ALLOT_UNITS_METRES;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (!alt_io_same_word(json_object_iter_key(at), "units")) continue;
        const char *word = json_string_value(json_object_iter_value(at));
        if (alt_io_among(word, feet)) *out = ALLOT_UNITS_FEET;
        else if (!alt_io_among(word, metres))
            return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE, "%s: units must be \"m\" or \"ft\"",
                                    path);
    }
    return ALLOT_OK;
}

static allot_status apply(allot_io *io, const char *path, const char *text, alt_io_preset_sets to)
{
    json_error_t error;
    json_t *object = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (!object)
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s is not JSON: line %d: %s", path, error.line,
                           error.text);
    allot_units units;
    allot_status status = read_units(io, path, object, &units);
    if (!json_is_object(object))
        status = alt_io_fail(io, ALLOT_BAD_FILE, "%s must be one JSON object of parameters", path);
    for (void *at = json_object_iter(object); at && status == ALLOT_OK;
         at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        if (!alt_io_same_word(key, "description") && !alt_io_same_word(key, "units"))
            status = set_key(io, path, key, json_object_iter_value(at), units, to);
    }
    json_decref(object);
    for (int32_t i = 0; status == ALLOT_OK && i < to.count; i++)
        if (allot_params_check(io->context, to.sets[i]) != ALLOT_OK)
            status =
                alt_io_fail(io, ALLOT_BAD_OPTION, "%s: %s", path, allot_context_error(io->context));
    return status;
}

allot_status alt_io_read_preset(allot_io *io, const char *name, alt_io_preset_sets to)
{
    alt_os_facts about;
    bool is_file = strchr(name, '.') || alt_path_name(name) != name ||
                   (alt_os_about(name, &about) && about.kind != ALT_OS_FOLDER);
    const char *names[ALT_COUNT(built_in) + 1] = {0};
    for (int32_t i = 0; !is_file && i < ALT_COUNT(built_in); i++) {
        names[i] = built_in[i].name;
        if (alt_io_same_word(name, names[i]))
            return alt_io_finish(io, apply(io, name, built_in[i].text, to));
    }
    if (!is_file)
        return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                "there is no preset \"%.80s\"; the nearest is \"%s\"", name,
                                allot_io_nearest_word(name, names));
    alt_io_buffer text = {0};
    allot_status status = alt_io_read_text(io, name, &text);
    if (status == ALLOT_OK) status = apply(io, name, text.items, to);
    free(text.items);
    return alt_io_finish(io, status);
}

allot_status allot_io_read_preset(allot_io *io, const char *name, allot_params *const *sets,
                                  int32_t count)
{
    return alt_io_read_preset(io, name, (alt_io_preset_sets){sets, count, 0});
}
