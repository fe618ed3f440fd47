// Filling in a request. Each value is checked against its row as it is set.
#include "request.h"

#include "base/values.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Far past any picture, and well inside an int32_t. The map says what it can really draw.
#define MOST_PIXELS 1e6

// A request has no allot_io to fail through.
ALT_PRINTF(3, 4)
static allot_status fail(allot_context *context, allot_code code, const char *format, ...)
{
    char message[sizeof(alt_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return allot_context_fail_code(context, code, message);
}

static allot_status no_memory(allot_context *context)
{
    return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
}

static allot_status prepare(allot_request *request)
{
    while (allot_option_at(request->command, request->setting_count)) request->setting_count++;
    request->settings = ALT_ZEROED(&request->arena, alt_setting, request->setting_count);
    if (!request->settings) return no_memory(request->context);
    for (int32_t i = 0; i < request->setting_count; i++)
        request->settings[i].row = allot_option_at(request->command, i);
    for (int32_t s = 0; s < ALT_SCOPES; s++)
        ALT_TRY(allot_params_new(request->context, (allot_scope)s, &request->params[s]));
    return ALLOT_OK;
}

allot_status allot_request_new(allot_context *context, allot_command command, allot_request **out)
{
    *out = NULL;
    if (!allot_command_at(command))
        return allot_context_fail(context, ALLOT_BAD_ARGUMENT, "there is no such command");
    allot_request *request = malloc(sizeof *request);
    if (!request) return no_memory(context);
    *request = (allot_request){.context = context, .command = command};
    allot_status status = prepare(request);
    if (status == ALLOT_OK) *out = request;
    else allot_request_free(request);
    return status;
}

void allot_request_free(allot_request *request)
{
    if (!request) return;
    for (int32_t s = 0; s < ALT_SCOPES; s++) allot_params_free(request->params[s]);
    alt_arena_free(&request->arena);
    free(request);
}

void allot_request_in_memory(allot_request *request, const allot_in_memory *memory)
{
    (void)alt_read_sized(memory, 0, &request->memory, sizeof request->memory);
}

// ---- Options

static alt_setting *find(const allot_request *request, allot_option option)
{
    for (int32_t i = 0; i < request->setting_count; i++)
        if (request->settings[i].row->option == option) return &request->settings[i];
    return NULL;
}

const alt_setting *alt_request_setting(const allot_request *request, allot_option option)
{
    static const alt_setting unset;
    const alt_setting *setting = find(request, option);
    return setting ? setting : &unset;
}

const char *allot_request_get(const allot_request *request, allot_option option)
{
    return alt_request_setting(request, option)->text;
}

allot_units alt_request_units(const allot_request *request)
{
    const char *word = allot_request_get(request, ALLOT_OPTION_UNITS);
    return word && strcmp(word, "ft") == 0 ? ALLOT_UNITS_FEET : ALLOT_UNITS_METRES;
}

const char *alt_flag_of(const allot_option_info *row, char room[ALT_FLAG_ROOM])
{
    (void)snprintf(room, ALT_FLAG_ROOM, "--%s", row->name);
    for (char *mark = room; (mark = strchr(mark, '_'));) *mark = '-';
    return room;
}

// The option's setting if its form is from `first` to `last`. Else NULL, and `*status` says why.
static alt_setting *find_of_form(allot_request *request, allot_option option, allot_form first,
                                 allot_form last, allot_status *status)
{
    alt_setting *setting = find(request, option);
    char flag[ALT_FLAG_ROOM];
    if (!setting)
        *status =
            fail(request->context, ALLOT_CODE_UNKNOWN_OPTION, "%s has no option of the number %d",
                 allot_command_at(request->command)->name, (int)option);
    else if (setting->row->form < first || setting->row->form > last)
        *status = fail(request->context, ALLOT_CODE_BAD_ARGUMENT, "%s takes no value of that form",
                       alt_flag_of(setting->row, flag));
    else return setting;
    return NULL;
}

static bool is_pixels(double count)
{
    return count >= 0 && count <= MOST_PIXELS && count == floor(count);
}

static allot_status check_choice(allot_context *context, const allot_option_info *row,
                                 const char *text)
{
    char all[256] = "", flag[ALT_FLAG_ROOM];
    for (int32_t i = 0; row->choices[i]; i++) {
        if (strcmp(text, row->choices[i]) == 0) return ALLOT_OK;
        const char *joint = row->choices[i + 1] ? ", " : " or ";
        size_t used = strlen(all);
        (void)snprintf(all + used, sizeof all - used, "%s%s", i ? joint : "", row->choices[i]);
    }
    return fail(context, ALLOT_CODE_BAD_VALUE, "%s must be %s, not \"%.80s\"",
                alt_flag_of(row, flag), all, text);
}

// Text that could not be read as numbers comes with NaN, which no test here lets through.
static allot_status check(allot_context *context, const allot_option_info *row, const char *text,
                          allot_point numbers)
{
    char flag[ALT_FLAG_ROOM];
    alt_flag_of(row, flag);
    bool single = row->form == ALLOT_FORM_NUMBER || row->form == ALLOT_FORM_INTEGER;
    if (single && !(numbers.x >= row->least && numbers.x <= row->most))
        return fail(context, ALLOT_CODE_BAD_VALUE,
                    "%s must be a number from %.9g to %.9g%s%s, not \"%.80s\"", flag, row->least,
                    row->most, row->unit ? " " : "", row->unit ? row->unit : "", text);
    const char *wanted = NULL;
    if (row->form == ALLOT_FORM_INTEGER && numbers.x != floor(numbers.x)) wanted = "a whole number";
    if (row->form == ALLOT_FORM_POINT && !(isfinite(numbers.x) && isfinite(numbers.y)))
        wanted = "two numbers, like 24.94,60.17";
    if (row->form == ALLOT_FORM_PIXELS && !(is_pixels(numbers.x) && is_pixels(numbers.y)))
        wanted = "like 1200 or 1200x800";
    if (wanted) return fail(context, ALLOT_CODE_BAD_VALUE, "%s must be %s", flag, wanted);
    return row->form == ALLOT_FORM_CHOICE ? check_choice(context, row, text) : ALLOT_OK;
}

static const char **list_with(alt_arena *arena, const char **list, const char *item)
{
    int32_t count = 0;
    while (list && list[count]) count++;
    const char **longer = ALT_ZEROED(arena, const char *, count + 2);
    for (int32_t i = 0; longer && i <= count; i++) longer[i] = i < count ? list[i] : item;
    return longer;
}

static bool is_listed(const char **list, const char *item)
{
    for (; list && *list; list++)
        if (strcmp(*list, item) == 0) return true;
    return false;
}

static allot_status check_units(const allot_request *request, const char *word)
{
    bool feet = word && strcmp(word, "ft") == 0;
    if (!request->has_quantities || feet == (alt_request_units(request) == ALLOT_UNITS_FEET))
        return ALLOT_OK;
    return fail(request->context, ALLOT_CODE_BAD_ARGUMENT,
                "--units must be set before any length or area");
}

static allot_status store(allot_request *request, alt_setting *setting, const char *text,
                          allot_point numbers)
{
    alt_setting next = {setting->row, .numbers = numbers};
    bool files = next.row->form == ALLOT_FORM_FEATURES;
    if (next.row->option == ALLOT_OPTION_UNITS) ALT_TRY(check_units(request, text));
    // --no-street all names no file, and there is nothing to add to it.
    if (text && files && setting->text && next.row->option == ALLOT_OPTION_NO_STREET &&
        (strcmp(text, "all") == 0) != (strcmp(setting->text, "all") == 0))
        return fail(request->context, ALLOT_CODE_CONFLICT,
                    "--no-street takes files or all, and not both");
    if (text && files && is_listed(setting->list, text)) return ALLOT_OK;
    if (text) {
        ALT_TRY(check(request->context, next.row, text, numbers));
        next.text = alt_arena_text(&request->arena, text);
        bool repeats = next.row->flags & ALLOT_ROW_REPEATS;
        if (next.text && repeats) next.list = list_with(&request->arena, setting->list, next.text);
        if (!next.text || (repeats && !next.list)) return no_memory(request->context);
        next.joined = next.text;
        if (files && repeats && setting->text)
            next.joined =
                alt_arena_print(&request->arena, "%s" ALLOT_IO_AND "%s", setting->joined, text);
        if (!next.joined) return no_memory(request->context);
        request->has_quantities |= next.row->unit != NULL;
    }
    *setting = next;
    return ALLOT_OK;
}

allot_status allot_request_set_switch(allot_request *request, allot_option option, bool on)
{
    allot_status status;
    alt_setting *setting =
        find_of_form(request, option, ALLOT_FORM_SWITCH, ALLOT_FORM_SWITCH, &status);
    return setting ? store(request, setting, on ? "" : NULL, (allot_point){0, 0}) : status;
}

allot_status allot_request_set_number(allot_request *request, allot_option option, double number)
{
    allot_status status;
    alt_setting *setting =
        find_of_form(request, option, ALLOT_FORM_NUMBER, ALLOT_FORM_INTEGER, &status);
    if (!setting) return status;
    char room[ALLOT_IO_NUMBER_ROOM];
    return allot_request_set_text(request, option, allot_io_value_text(alt_io_real(number), room));
}

static char separator_of(const allot_option_info *row)
{
    return row->form == ALLOT_FORM_PIXELS ? 'x' : ',';
}

allot_status allot_request_set_pair(allot_request *request, allot_option option, allot_point pair)
{
    allot_status status;
    alt_setting *setting =
        find_of_form(request, option, ALLOT_FORM_POINT, ALLOT_FORM_PIXELS, &status);
    if (!setting) return status;
    char x[ALLOT_IO_NUMBER_ROOM], y[ALLOT_IO_NUMBER_ROOM], text[2 * ALLOT_IO_NUMBER_ROOM];
    (void)snprintf(text, sizeof text, "%s%c%s", allot_io_value_text(alt_io_real(pair.x), x),
                   separator_of(setting->row), allot_io_value_text(alt_io_real(pair.y), y));
    return store(request, setting, text, pair);
}

// Two numbers with `separator` between them; or one, which leaves `out->y` as it is.
static bool read_pair(const char *text, char separator, allot_point *out)
{
    char first[64];
    const char *second = strchr(text, separator);
    int length = second ? (int)(second - text) : (int)strlen(text);
    return snprintf(first, sizeof first, "%.*s", length, text) < (int)sizeof first &&
           allot_io_read_number(first, &out->x) &&
           (!second || (!strchr(second + 1, ',') && allot_io_read_number(second + 1, &out->y)));
}

static allot_point numbers_in(const allot_option_info *row, const char *text, allot_units units)
{
    allot_point numbers = {0, row->form == ALLOT_FORM_POINT ? NAN : 0};
    bool read = true;
    // This one's name says what a bare number is.
    if (row->option == ALLOT_OPTION_METRES) units = ALLOT_UNITS_METRES;
    if (row->form == ALLOT_FORM_NUMBER && row->unit)
        read = allot_units_read(units, text, row->unit, &numbers.x);
    else if (row->form == ALLOT_FORM_NUMBER || row->form == ALLOT_FORM_INTEGER)
        read = allot_io_read_number(text, &numbers.x);
    else if (row->form == ALLOT_FORM_POINT || row->form == ALLOT_FORM_PIXELS)
        read = read_pair(text, separator_of(row), &numbers);
    return read ? numbers : (allot_point){NAN, NAN};
}

allot_status allot_request_set_text(allot_request *request, allot_option option, const char *text)
{
    allot_status status;
    alt_setting *setting = find_of_form(
        request, option, text ? ALLOT_FORM_NUMBER : ALLOT_FORM_SWITCH, ALLOT_FORM_MAP, &status);
    if (!setting) return status;
    return store(request, setting, text,
                 text ? numbers_in(setting->row, text, alt_request_units(request))
                      : (allot_point){0, 0});
}

// ---- Parameters

allot_params *allot_request_params(allot_request *request, allot_scope scope)
{
    bool taken =
        (unsigned)scope < ALT_SCOPES && allot_command_at(request->command)->scopes >> scope & 1;
    return taken ? request->params[scope] : NULL;
}

static allot_status fail_unknown(allot_request *request, const char *name)
{
    const char *nearest = "seed";
    for (allot_scope scope = 0; (int)scope < ALT_SCOPES; scope++)
        for (int32_t i = 0; allot_request_params(request, scope) && i < allot_param_count(scope);
             i++)
            nearest = allot_io_nearest_word(
                name, (const char *[]){nearest, allot_param_at(scope, i)->name, NULL});
    return fail(request->context, ALLOT_CODE_UNKNOWN_OPTION,
                "%s has no parameter \"%.80s\"; the nearest is \"%s\"",
                allot_command_at(request->command)->name, name, nearest);
}

static allot_status set_param(allot_request *request, allot_scope scope, const char *name,
                              const char *value)
{
    allot_context *context = request->context;
    allot_params *params = request->params[scope];
    const char *before = allot_params_get(params, name);
    if (value && before && allot_param_find(scope, name)->type == ALLOT_PARAM_LIST) {
        value = alt_arena_print(&request->arena, "%s;%s", before, value);
        if (!value) return no_memory(context);
    }
    const allot_param *param = allot_param_find(scope, name);
    request->has_quantities |= param->unit[0] == 'm' || param->type == ALLOT_PARAM_LIST;
    allot_status status =
        allot_params_set_in(context, params, name, value, alt_request_units(request));
    if (status != ALLOT_BAD_OPTION) return status;
    return allot_context_fail_code(context, ALLOT_CODE_BAD_VALUE, allot_context_error(context));
}

allot_status allot_request_set_param(allot_request *request, const char *name, const char *value)
{
    for (allot_scope scope = 0; (int)scope < ALT_SCOPES; scope++)
        if (allot_request_params(request, scope) && allot_param_find(scope, name))
            return set_param(request, scope, name, value);
    if (alt_io_same_word(name, "seed")) return set_param(request, ALLOT_SCOPE_LOTS, name, value);
    return fail_unknown(request, name);
}
