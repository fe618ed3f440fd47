// Parameters in the fields of blocks, parcels and zones.
#include "base/names.h"
#include "base/values.h"
#include "frames/frames.h"
#include "town/places.h"
#include "town/town.h"

#include <cpl_string.h>
#include <inttypes.h>

static alt_io_param_field param_field(allot_scope scope, const char *field, int32_t index)
{
    // That is the parcel's own seed, or the one that divides a block.
    if (scope == ALLOT_SCOPE_MASSING && alt_io_field_is(field, "seed"))
        return (alt_io_param_field){0};
    if (STARTS_WITH(field, ALT_OWN_PREFIX) && alt_param_gives_way(field + strlen(ALT_OWN_PREFIX)))
        field += strlen(ALT_OWN_PREFIX);
    for (int32_t i = 0; i < allot_param_count(scope); i++) {
        const allot_param *param = allot_param_at(scope, i);
        if (alt_io_field_is(field, param->name))
            return (alt_io_param_field){index, param->name, NULL};
        if (param->alias && alt_io_field_is(field, param->alias))
            return (alt_io_param_field){index, param->alias, NULL};
        const char *unit = param->type == ALLOT_PARAM_NUMBER && param->unit[0] == 'm'
                               ? alt_io_field_unit(field, param->name, param->unit)
                               : NULL;
        if (unit) return (alt_io_param_field){index, param->name, unit};
    }
    return (alt_io_param_field){0};
}

const char *alt_io_param_of_field(allot_scope scope, const char *field)
{
    return param_field(scope, field, 0).name;
}

const char *alt_io_param_named(const char *field)
{
    return alt_io_param_of_field(ALLOT_SCOPE_LOTS, field);
}

static allot_status set_value(const allot_io_layer *layer, allot_scope scope, allot_params *params,
                              alt_io_param_field field, allot_value value)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    const char *text = allot_io_value_text(value, room);
    double number;
    if (allot_param_find(scope, field.name)->unit[0] == 'm' &&
        allot_io_value_number(value, &number)) {
        if (field.unit) text = CPLSPrintf("%s%s", text, field.unit);
        else alt_io_note_bare_numbers(layer, field.field);
    }
    return allot_params_set_in(layer->io->context, params, field.name, text, layer->units);
}

// Everyday words that are also names of parameters.
static bool is_common_word(allot_scope scope, const char *name)
{
    if (scope == ALLOT_SCOPE_MASSING) return !strchr(name, '_');
    static const char *const words[] = {"type", "style", "depth", "inner",   "rule",
                                        "lots", "seed",  "snap",  "shallow", NULL};
    return alt_io_among(name, words) || alt_param_gives_way(name);
}

// A field with an everyday name is the user's own if none of its values are ours; or, under
// CityEngine's name or one that gives way, if any is not.
static allot_status is_param_field(allot_io_layer *layer, allot_scope scope,
                                   alt_io_param_field candidate, bool *out)
{
    *out = true;
    if (!is_common_word(scope, candidate.name)) return ALLOT_OK;
    allot_context *context = layer->io->context;
    bool alias = strcmp(allot_param_find(scope, candidate.name)->name, candidate.name) != 0;
    bool strict = alias || alt_param_gives_way(candidate.name);
    allot_params *trial;
    ALT_TRY(allot_params_new(context, scope, &trial));
    int64_t ours = 0, foreign = 0;
    for (int64_t i = 0; i < layer->features.count && !(strict ? foreign : ours); i++) {
        allot_value value = layer->features.items[i].values[candidate.field];
        if (alt_io_value_is_blank(value)) continue;
        if (set_value(layer, scope, trial, candidate, value) == ALLOT_OK) ours++;
        else foreign++;
    }
    allot_params_free(trial);
    *out = alias ? ours && !foreign : (ours && !strict) || !foreign;
    if (!*out && foreign && (ours || !strict))
        alt_io_notice(layer->io, "%s: the field %s is not taken as a parameter, since %s",
                      layer->path, layer->fields[candidate.field].name,
                      allot_context_error(context));
    return ALLOT_OK;
}

// Whether our column of that name is elsewhere, so that this one is the user's.
static bool has_given_way(const allot_io_layer *layer, int32_t field)
{
    const char *name = layer->fields[field].name;
    return alt_param_gives_way(name) &&
           allot_io_layer_find(layer, CPLSPrintf(ALT_OWN_PREFIX "%s", name)) >= 0;
}

static allot_status find_fields(allot_io_layer *layer, allot_scope scope, alt_io_param_fields *out)
{
    *out = (alt_io_param_fields){
        .items = ALT_ZEROED(&layer->arena, alt_io_param_field, layer->field_count)};
    ALT_NEED(out->items);
    // Aliases first, so that a field under our own name has the last word.
    for (int own = 0; own < 2; own++)
        for (int32_t i = 0; i < layer->field_count; i++) {
            alt_io_param_field candidate = param_field(scope, layer->fields[i].name, i);
            if (!candidate.name || has_given_way(layer, i)) continue;
            const allot_param *param = allot_param_find(scope, candidate.name);
            bool is_param = false;
            if ((candidate.name == param->name && !candidate.unit) == own)
                ALT_TRY(is_param_field(layer, scope, candidate, &is_param));
            if (is_param) out->items[out->count++] = candidate;
        }
    return ALLOT_OK;
}

static allot_status read_params(allot_io_layer *layer, allot_scope scope,
                                const alt_io_param_fields *fields, const allot_io_feature *feature,
                                allot_params **out)
{
    allot_context *context = layer->io->context;
    allot_status status = ALLOT_OK;
    *out = NULL;
    for (int32_t i = 0; status == ALLOT_OK && i < fields->count; i++) {
        allot_value value = feature->values[fields->items[i].field];
        if (alt_io_value_is_blank(value)) continue;
        if (!*out) ALT_TRY(allot_params_new(context, scope, out));
        // A result repeats under our name what an alias says, and the alias may mean more.
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *name = fields->items[i].name, *before = allot_params_get(*out, name);
        if (!before || strcmp(before, allot_io_value_text(value, room)) != 0)
            status = set_value(layer, scope, *out, fields->items[i], value);
    }
    if (status == ALLOT_OK) status = allot_params_check(context, *out);
    if (status == ALLOT_OK) return ALLOT_OK;
    allot_params_free(*out);
    *out = NULL;
    if (status != ALLOT_BAD_OPTION) return status;
    return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s: %s %" PRId64 ": %s", layer->path,
                       alt_io_feature_word(layer), feature->id, allot_context_error(context));
}

// An assessor's DEPTH or LOTS tells what is there, and not what is wanted. But one of our own words
// in a field is no accident, nor is a column that a program has named exactly as we do.
static bool may_mean_otherwise(const allot_io_layer *layer, alt_io_param_field found)
{
    bool exact = strcmp(layer->fields[found.field].name, found.name) == 0;
    if (layer->is_ours || !is_common_word(ALLOT_SCOPE_LOTS, found.name) ||
        allot_param_find(ALLOT_SCOPE_LOTS, found.name)->choices ||
        (exact && alt_io_is_lent(layer->io, layer->path)))
        return false;
    for (int64_t i = 0; i < layer->features.count; i++)
        if (!alt_io_value_is_blank(layer->features.items[i].values[found.field])) return true;
    return false;
}

allot_status alt_io_find_param_fields(allot_io_layer *layer, alt_io_param_fields *out)
{
    ALT_TRY(find_fields(layer, ALLOT_SCOPE_LOTS, out));
    for (int32_t i = 0; i < out->count; i++) {
        const char *name = allot_param_find(ALLOT_SCOPE_LOTS, out->items[i].name)->name;
        if (may_mean_otherwise(layer, out->items[i]))
            alt_io_notice(layer->io,
                          "%s: its field %s sets the parameter %s for each block, over any "
                          "--%s; rename the field if it means something else",
                          layer->path, layer->fields[out->items[i].field].name, name, name);
    }
    return ALLOT_OK;
}

allot_status alt_io_feature_params(allot_io_layer *layer, const alt_io_param_fields *fields,
                                   const allot_io_feature *feature, allot_params **out)
{
    return read_params(layer, ALLOT_SCOPE_LOTS, fields, feature, out);
}

allot_status alt_io_layer_params(allot_io_layer *layer, allot_scope scope, allot_params **out)
{
    alt_io_param_fields fields;
    ALT_TRY(find_fields(layer, scope, &fields));
    for (int64_t i = 0; i < layer->features.count; i++)
        ALT_TRY(read_params(layer, scope, &fields, &layer->features.items[i], &out[i]));
    return ALLOT_OK;
}

double alt_io_default_width(const allot_io_town *town)
{
    return alt_io_default_width_in(town->params[ALLOT_SCOPE_STREETS]);
}

double alt_io_default_width_in(const allot_params *street_params)
{
    double width = 0;
    if (!allot_params_get_number(street_params, "street_width", &width))
        allot_io_read_number(allot_param_find(ALLOT_SCOPE_STREETS, "street_width")->default_value,
                             &width);
    return width;
}

const char *alt_io_setting_key(allot_scope scope, const char *name)
{
    static const char *const scopes[] = {"lots", "streets", "layout", "massing", "plan"};
    return CPLSPrintf("%s.%s", scopes[scope], name);
}

const char *alt_io_param_column(const allot_param *param, const allot_field *fields, int32_t count,
                                const bool *absorbed)
{
    static const char *const prefixed[] = {ALT_OWN_PREFIX "use",    ALT_OWN_PREFIX "mix",
                                           ALT_OWN_PREFIX "sizing", ALT_OWN_PREFIX "shares",
                                           ALT_OWN_PREFIX "areas",  ALT_OWN_PREFIX "direction",
                                           ALT_OWN_PREFIX "carry"};
    bool taken = false;
    for (int32_t i = 0; i < count; i++)
        taken |= !(absorbed && absorbed[i]) && EQUAL(fields[i].name, param->name);
    for (int32_t i = 0; taken && i < ALT_COUNT(prefixed); i++)
        if (strcmp(prefixed[i] + strlen(ALT_OWN_PREFIX), param->name) == 0) return prefixed[i];
    return param->name;
}
