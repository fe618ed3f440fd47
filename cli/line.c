// Reading the command line into a request.
#include "cli.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

allot_status cli_fail(const cli_line *line, allot_code code, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return allot_context_fail_code(line->context, code, message);
}

const char *cli_text(const cli_line *line, const char *name)
{
    for (int32_t i = line->argument_count - 1; i >= 0; i--)
        if (strcmp(line->arguments[i].name, name) == 0) return line->arguments[i].value;
    return NULL;
}

static const allot_option_info *find_option(const cli_command *command, const char *name)
{
    char flag[CLI_NAME_ROOM];
    const allot_option_info *row;
    for (int32_t i = 0; (row = cli_option_at(command, i)); i++)
        if (strcmp(cli_hyphenate(row->name, flag), name) == 0) break;
    return row;
}

static bool is_param(const cli_command *command, const char *name)
{
    for (allot_scope scope = 0; cli_scope_title(scope); scope++)
        if (cli_has_scope(command, scope) && allot_param_find(scope, name)) return true;
    return strcmp(name, "seed") == 0;
}

typedef struct {
    const char *word;
    char nearest[CLI_NAME_ROOM];
} search;

static void keep_nearer(void *user, const cli_flag *flag)
{
    search *s = user;
    if (allot_io_nearest_word(s->word, (const char *[]){s->nearest, flag->name, NULL}) !=
        s->nearest)
        (void)snprintf(s->nearest, sizeof s->nearest, "%s", flag->name);
}

static allot_status fail_unknown(const cli_line *line, const char *name)
{
    search s = {name, "help"};
    cli_each_flag(line->command, keep_nearer, &s);
    return cli_fail(line, ALLOT_CODE_UNKNOWN_OPTION,
                    "%s has no option --%.80s; the nearest is --%s", cli_name(line->command), name,
                    s.nearest);
}

static const char *long_name(char *word)
{
    if (strcmp(word, "-o") == 0) return "output";
    if (strcmp(word, "-h") == 0) return "help";
    if (strcmp(word, "-q") == 0) return "quiet";
    return word + strspn(word, "-");
}

// Takes the option at `words[*at]`, and its value.
static allot_status take_option(cli_line *line, int count, char **words, int *at)
{
    char *value = strchr(words[*at], '=');
    if (value) *value++ = '\0';
    const char *name = long_name(words[*at]);
    const allot_option_info *row = find_option(line->command, name);
    if (!row && !is_param(line->command, name)) return fail_unknown(line, name);
    bool is_switch = row && row->form == ALLOT_FORM_SWITCH;
    if (is_switch && value)
        return cli_fail(line, ALLOT_CODE_BAD_VALUE, "--%s takes no value", name);
    if (!is_switch && !value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (!is_switch && !value)
        return cli_fail(line, ALLOT_CODE_BAD_VALUE, "--%s needs a value", name);
    line->arguments[line->argument_count++] = (struct cli_argument){row, name, value ? value : ""};
    return ALLOT_OK;
}

// `*missing` is the first input that was not given, or NULL.
static allot_status take_words(cli_line *line, int count, char **words,
                               const allot_option_info **missing)
{
    int32_t inputs = 0;
    bool only_inputs = false;
    *missing = cli_input_at(line->command, 0);
    for (int i = 0; i < count; i++) {
        if (!only_inputs && strcmp(words[i], "--") == 0) only_inputs = true;
        else if (!only_inputs && words[i][0] == '-' && words[i][1])
            CLI_TRY(take_option(line, count, words, &i));
        else if (*missing) {
            line->arguments[line->argument_count++] = (struct cli_argument){*missing, "", words[i]};
            *missing = cli_input_at(line->command, ++inputs);
        } else
            return cli_fail(line, ALLOT_CODE_BAD_OPTION,
                            "\"%s\" is one input too many; an output follows -o", words[i]);
    }
    return ALLOT_OK;
}

static allot_status set(const cli_line *line, struct cli_argument given)
{
    const allot_option_info *row = given.row;
    if (!row) return allot_request_set_param(line->request, given.name, given.value);
    // A value that a later one replaces is not even checked.
    bool replaced = !(row->flags & (ALLOT_ROW_INPUT | ALLOT_ROW_REPEATS)) &&
                    given.value != cli_text(line, given.name);
    char flag[CLI_NAME_ROOM];
    bool file = row->form == ALLOT_FORM_FEATURES || row->form == ALLOT_FORM_PATH;
    if (replaced && file && strcmp(given.value, cli_text(line, given.name)) != 0)
        return cli_fail(line, ALLOT_CODE_CONFLICT, "--%s takes one file, and was given %s and %s",
                        cli_hyphenate(row->name, flag), given.value, cli_text(line, given.name));
    if (row->flags & CLI_OWN || replaced) return ALLOT_OK;
    return row->form == ALLOT_FORM_SWITCH
               ? allot_request_set_switch(line->request, row->option, true)
               : allot_request_set_text(line->request, row->option, given.value);
}

allot_status cli_read_line(allot_context *context, const cli_command *command, int count,
                           char **words, cli_line *line)
{
    *line = (cli_line){context, command,
                       .arguments = calloc((size_t)count + 1, sizeof *line->arguments)};
    if (!line->arguments) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    const allot_option_info *missing;
    CLI_TRY(take_words(line, count, words, &missing));
    if (cli_text(line, "help") || cli_text(line, "version")) return ALLOT_OK;
    if (missing && missing->flags & ALLOT_ROW_REQUIRED)
        return cli_fail(line, ALLOT_CODE_MISSING_OPTION,
                        "%s needs the file %s; see allot %s --help", cli_name(command),
                        missing->value_name, cli_name(command));

    CLI_TRY(allot_request_new(context, command->job, &line->request));
    // It says what the numbers before it mean too.
    if (cli_text(line, "units"))
        CLI_TRY(allot_request_set_text(line->request, ALLOT_OPTION_UNITS, cli_text(line, "units")));
    for (int32_t i = 0; i < line->argument_count; i++) CLI_TRY(set(line, line->arguments[i]));
    const char *output = allot_request_get(line->request, ALLOT_OPTION_OUTPUT);
    if (output && strcmp(output, "-") == 0 && cli_text(line, "json"))
        return cli_fail(line, ALLOT_CODE_CONFLICT, "--json and -o - cannot share standard output");
    return ALLOT_OK;
}

void cli_line_free(cli_line *line)
{
    allot_request_free(line->request);
    free(line->arguments);
}
