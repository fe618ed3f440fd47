// The public calls on sets of parameters, whatever their scope.
#include "params/params.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const alt_table *alt_table_of(allot_scope scope)
{
    switch (scope) {
    case ALLOT_SCOPE_LOTS: return &alt_lots_table;
    case ALLOT_SCOPE_STREETS: return &alt_streets_table;
    case ALLOT_SCOPE_LAYOUT: return &alt_layout_table;
    case ALLOT_SCOPE_MASSING: return &alt_massing_table;
    case ALLOT_SCOPE_PLAN: return &alt_plan_table;
    case ALLOT_SCOPE_STANDARD: return &alt_standard_table;
    }
    return NULL;
}

int32_t allot_param_count(allot_scope scope)
{
    const alt_table *table = alt_table_of(scope);
    return table ? table->count : 0;
}

const allot_param *allot_param_at(allot_scope scope, int32_t index)
{
    const alt_table *table = alt_table_of(scope);
    return table && index >= 0 && index < table->count ? &table->rows[index].info : NULL;
}

static int32_t find_row(const alt_table *table, const char *name)
{
    alt_span word = alt_span_of(name);
    for (int32_t i = 0; table && i < table->count; i++) {
        const allot_param *info = &table->rows[i].info;
        if (alt_same_word(word, info->name) || (info->alias && alt_same_word(word, info->alias)))
            return i;
    }
    return -1;
}

const allot_param *allot_param_find(allot_scope scope, const char *name)
{
    return allot_param_at(scope, find_row(alt_table_of(scope), name));
}

static allot_status unknown_name(allot_context *context, const alt_table *table, const char *name)
{
    const char *nearest = "";
    int32_t least = INT32_MAX;
    for (int32_t i = 0; i < 2 * table->count; i++) {
        const char *word = i % 2 ? table->rows[i / 2].info.alias : table->rows[i / 2].info.name;
        int32_t distance = word ? alt_word_distance(alt_span_of(name), word) : INT32_MAX;
        if (distance < least) {
            least = distance;
            nearest = word;
        }
    }
    return alt_fail_code(&context->error, ALLOT_CODE_UNKNOWN_OPTION,
                         "there is no parameter \"%.80s\"; the nearest is \"%s\"", name ? name : "",
                         nearest);
}

allot_status alt_params_expect(alt_error *error, const allot_params *params, allot_scope scope)
{
    if (!params || params->scope == scope) return ALLOT_OK;
    return alt_fail(error, ALLOT_BAD_ARGUMENT, "the parameters are of another scope");
}

// NULL if there is no memory.
static allot_params *empty_set(const allot_allocator *allocator, allot_scope scope)
{
    size_t size = sizeof(allot_params) + (size_t)allot_param_count(scope) * sizeof(alt_param_value);
    allot_params *params = alt_allocate(allocator, size);
    if (!params) return NULL;
    memset(params, 0, size);
    params->allocator = *allocator;
    params->scope = scope;
    return params;
}

allot_status allot_params_new(allot_context *context, allot_scope scope, allot_params **out)
{
    *out = NULL;
    if (!alt_table_of(scope))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no such scope");
    *out = empty_set(&context->allocator, scope);
    return *out ? ALLOT_OK : alt_finish(context, ALLOT_NO_MEMORY);
}

void allot_params_free(allot_params *params)
{
    if (!params) return;
    for (int32_t i = 0; i < allot_param_count(params->scope); i++)
        alt_release(&params->allocator, params->values[i].text);
    alt_release(&params->allocator, params);
}

static char *copy_text(const allot_allocator *allocator, alt_span text)
{
    char *copy = alt_allocate(allocator, text.length + 1);
    if (!copy) return NULL;
    memcpy(copy, text.start, text.length);
    copy[text.length] = '\0';
    return copy;
}

// A set that owns its texts, or NULL if there is no memory.
static allot_params *layered_copy(const allot_allocator *allocator, const allot_params *params,
                                  const allot_params *weaker)
{
    allot_params *copy = empty_set(allocator, params->scope);
    if (!copy) return NULL;
    const alt_table *table = alt_table_of(params->scope);
    alt_params_layer(table, params, weaker, copy->values);
    bool whole = true;
    for (alt_param_value *value = copy->values; value < copy->values + table->count; value++) {
        if (!value->text) continue;
        value->text = copy_text(allocator, alt_span_of(value->text));
        whole = whole && value->text;
    }
    if (whole) return copy;
    allot_params_free(copy);
    return NULL;
}

allot_status allot_params_copy(allot_context *context, const allot_params *params,
                               allot_params **out)
{
    *out = params ? layered_copy(&context->allocator, params, NULL) : NULL;
    return *out || !params ? ALLOT_OK : alt_finish(context, ALLOT_NO_MEMORY);
}

allot_status allot_params_inherit(allot_context *context, allot_params *params,
                                  const allot_params *weaker)
{
    ALT_TRY(alt_params_expect(&context->error, weaker, params->scope));
    allot_params *both = layered_copy(&params->allocator, params, weaker);
    if (!both) return alt_finish(context, ALLOT_NO_MEMORY);
    for (int32_t i = 0; i < allot_param_count(params->scope); i++) {
        alt_param_value old = params->values[i];
        params->values[i] = both->values[i];
        both->values[i] = old;
    }
    allot_params_free(both);
    return ALLOT_OK;
}

static allot_status check_rivals(alt_error *error, const alt_table *table,
                                 const allot_params *params)
{
    const char *first = NULL;
    for (int32_t i = 0; i < table->count; i++) {
        if (!table->rows[i].has_rivals || !params->values[i].set) continue;
        if (first)
            return alt_fail_code(error, ALLOT_CODE_CONFLICT, "give either %s or %s, and not both",
                                 first, table->rows[i].info.name);
        first = table->rows[i].info.name;
    }
    return ALLOT_OK;
}

allot_status allot_params_check(allot_context *context, const allot_params *params)
{
    const alt_table *table = params ? alt_table_of(params->scope) : NULL;
    if (table) ALT_TRY(check_rivals(&context->error, table, params));
    for (int32_t i = 0; table && i < table->bounds_count; i++) {
        alt_bounds b = table->bounds[i];
        const alt_param_value *low = &params->values[b.low], *high = &params->values[b.high];
        if (!alt_bounds_contradict(low, high)) continue;
        const allot_param *info = &table->rows[b.low].info;
        allot_units units = context->units;
        char rooms[2][ALLOT_UNITS_ROOM];
        bool as_given = units == ALLOT_UNITS_METRES;
        return alt_fail_code(
            &context->error, ALLOT_CODE_CONFLICT, "%s (%s) is above %s (%s)", info->name,
            as_given ? low->brief : allot_units_text(units, low->number, info->unit, rooms[0]),
            table->rows[b.high].info.name,
            as_given ? high->brief : allot_units_text(units, high->number, info->unit, rooms[1]));
    }
    return table && table->check ? table->check(context, params->values) : ALLOT_OK;
}

void allot_params_advise(allot_context *context, const allot_params *params)
{
    const alt_table *table = params ? alt_table_of(params->scope) : NULL;
    if (table && table->advise) table->advise(context, params->values);
}

static const char *unit_of(const alt_param_row *row)
{
    const allot_param *info = &row->info;
    bool bare = !info->unit[0] && info->type == ALLOT_PARAM_NUMBER;
    return row->share || (bare && info->most <= 1) ? "share" : info->unit;
}

static const char *number_hint(const char *unit, alt_span text)
{
    if (memchr(text.start, ',', text.length)) return " with no mark between thousands";
    if (strcmp(unit, "m") == 0) return " or a length such as 15m or 50ft";
    return strcmp(unit, "m2") == 0 ? " or an area such as 500m2, 6000ft2, 0.25ac or 2ha" : "";
}

static allot_status read_number(const alt_param_row *row, alt_span text, allot_units units,
                                alt_param_value *out, alt_error *error)
{
    const allot_param *info = &row->info;
    const char *unit = unit_of(row), *word = allot_units_word(units, unit);
    double number;
    int shown = text.length < 80 ? (int)text.length : 80;
    bool bare = alt_read_number(text, "", &number);
    if (bare ? !alt_convert(alt_span_of(word), unit, &number)
             : !alt_read_number(text, unit, &number))
        return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "%s must be a number%s, not \"%.*s\"",
                             info->name, number_hint(unit, text), shown, text.start);
    bool whole = info->type == ALLOT_PARAM_INTEGER;
    if (number >= info->least && number <= info->most && (!whole || number == floor(number))) {
        *out = alt_number_value(number);
        return ALLOT_OK;
    }
    char least[ALLOT_UNITS_ROOM], most[ALLOT_UNITS_ROOM];
    if (info->unit[0] == 'm' && (!bare || units != ALLOT_UNITS_METRES))
        return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "%s must be from %s to %s, not %.*s",
                             info->name, allot_units_text(units, info->least, unit, least),
                             allot_units_text(units, info->most, unit, most), shown, text.start);
    return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "%s must be %sfrom %s to %s, not %.*s",
                         info->name, whole ? "a whole number " : "",
                         alt_number_value(info->least).brief, alt_number_value(info->most).brief,
                         shown, text.start);
}

static allot_status read_choice(const alt_param_row *row, alt_span text, alt_param_value *out,
                                alt_error *error)
{
    for (const alt_synonym *s = row->synonyms; s && s->word; s++)
        if (alt_same_word(text, s->word)) text = alt_span_of(s->means);
    const char *const *choices = row->info.choices;
    char all[256] = "";
    int32_t nearest = 0;
    for (int32_t i = 0; choices[i]; i++) {
        if (alt_same_word(text, choices[i])) {
            *out = (alt_param_value){.set = true, .number = i};
            (void)snprintf(out->brief, sizeof out->brief, "%s", choices[i]);
            return ALLOT_OK;
        }
    }
    for (int32_t i = 0; choices[i]; i++) {
        if (alt_word_distance(text, choices[i]) < alt_word_distance(text, choices[nearest]))
            nearest = i;
        size_t used = strlen(all);
        (void)snprintf(all + used, sizeof all - used, "%s%s", i ? ", " : "", choices[i]);
    }
    return alt_fail_code(error, ALLOT_CODE_BAD_VALUE,
                         "%s cannot be \"%.*s\"; the nearest is \"%s\" (of %s)", row->info.name,
                         text.length < 80 ? (int)text.length : 80, text.start, choices[nearest],
                         all);
}

// A copy of a text or list in which each bare length and area has been given its unit, so that it
// means the same wherever it is read again. NULL if there is no memory.
static char *copy_with_units(const allot_allocator *allocator, const alt_param_row *row,
                             alt_span text, allot_units units)
{
    // An item takes two characters with its separator, and gains three at most.
    char *copy = alt_allocate(allocator, 3 * text.length + 4), *to = copy;
    if (!copy) return NULL;
    const char *copied = text.start, *end = text.start + text.length;
    for (const char *start = text.start, *stop; start < end; start = stop + (stop < end)) {
        for (stop = start; stop < end && *stop != ';' && (row->quantity || *stop != ',');) stop++;
        alt_span item = {start, (size_t)(stop - start)};
        const char *unit = row->info.unit;
        alt_span quantity = row->quantity ? row->quantity(item, &unit) : alt_span_next(&item, ':');
        const char *word = allot_units_word(units, unit), *after = quantity.start + quantity.length;
        double number;
        if (word == unit || !alt_read_number(quantity, "", &number)) continue;
        while (copied < after) *to++ = *copied++;
        while (*word) *to++ = *word++;
    }
    while (copied < end) *to++ = *copied++;
    *to = '\0';
    return copy;
}

static allot_status read_value(const allot_allocator *allocator, const alt_param_row *row,
                               alt_span text, allot_units units, alt_param_value *out,
                               alt_error *error)
{
    *out = (alt_param_value){0};
    if (text.length == 0) return ALLOT_OK;
    if (row->info.type == ALLOT_PARAM_CHOICE) return read_choice(row, text, out, error);
    if (row->info.type == ALLOT_PARAM_NUMBER || row->info.type == ALLOT_PARAM_INTEGER)
        return read_number(row, text, units, out, error);
    char *copy = copy_with_units(allocator, row, text, units);
    ALT_NEED(copy);
    allot_status status = row->check ? row->check(copy, error) : ALLOT_OK;
    if (status == ALLOT_OK) *out = (alt_param_value){.set = true, .text = copy};
    else alt_release(allocator, copy);
    return status;
}

allot_status allot_params_set_in(allot_context *context, allot_params *params, const char *name,
                                 const char *value, allot_units units)
{
    const alt_table *table = alt_table_of(params->scope);
    int32_t row = find_row(table, name);
    if (row < 0) return unknown_name(context, table, name);
    alt_param_value read;
    ALT_TRY(alt_finish(context, read_value(&params->allocator, &table->rows[row],
                                           alt_span_trim(alt_span_of(value)), units, &read,
                                           &context->error)));
    read.by_alias = read.set && !alt_same_word(alt_span_of(name), table->rows[row].info.name);
    alt_release(&params->allocator, params->values[row].text);
    params->values[row] = read;
    if (table->derive) table->derive(params->values);
    return ALLOT_OK;
}

allot_status allot_params_set(allot_context *context, allot_params *params, const char *name,
                              const char *value)
{
    return allot_params_set_in(context, params, name, value, ALLOT_UNITS_METRES);
}

allot_status allot_params_set_number(allot_context *context, allot_params *params, const char *name,
                                     double value)
{
    return allot_params_set(context, params, name, alt_number_value(value).brief);
}

const char *allot_params_get(const allot_params *params, const char *name)
{
    int32_t row = params ? find_row(alt_table_of(params->scope), name) : -1;
    if (row < 0 || !params->values[row].set) return NULL;
    return params->values[row].text ? params->values[row].text : params->values[row].brief;
}

bool allot_params_get_number(const allot_params *params, const char *name, double *out)
{
    int32_t row = params ? find_row(alt_table_of(params->scope), name) : -1;
    if (row < 0 || !params->values[row].set) return false;
    allot_param_type type = allot_param_at(params->scope, row)->type;
    if (type != ALLOT_PARAM_NUMBER && type != ALLOT_PARAM_INTEGER) return false;
    *out = params->values[row].number;
    return true;
}
