// A command's flags, from the tables of options and parameters.
#include "cli.h"

#include <string.h>

enum { HELP_ROOM = 512 };

static const allot_option_info program_options[] = {
    {.name = "json", .help = "Print the summary as one JSON object", .flags = CLI_OWN},
    {.name = "quiet", .help = "Print nothing but errors", .flags = CLI_OWN},
    {.name = "help", .help = "Print this", .flags = CLI_OWN},
    {.name = "version", .help = "Print the version", .flags = CLI_OWN},
    {0}};

const char *cli_name(const cli_command *command)
{
    return command->name ? command->name : allot_command_at(command->job)->name;
}

const char *cli_help(const cli_command *command)
{
    return command->help ? command->help : allot_command_at(command->job)->help;
}

const allot_option_info *cli_input_at(const cli_command *command, int32_t index)
{
    const allot_option_info *row = allot_option_at(command->job, index);
    return row && row->flags & ALLOT_ROW_INPUT && !command->only_common ? row : NULL;
}

const allot_option_info *cli_option_at(const cli_command *command, int32_t index)
{
    const allot_option_info *row;
    for (row = command->options; row && row->name; row++)
        if (index-- == 0) return row;
    for (int32_t i = 0; (row = allot_option_at(command->job, i)); i++) {
        bool offered = !(row->flags & (ALLOT_ROW_INPUT | ALLOT_ROW_UNLISTED)) &&
                       (!command->only_common || row->flags & ALLOT_ROW_COMMON);
        if (offered && index-- == 0) return row;
    }
    for (row = program_options; row->name; row++)
        if (index-- == 0) return row;
    return NULL;
}

bool cli_has_scope(const cli_command *command, allot_scope scope)
{
    return allot_command_at(command->job)->scopes >> scope & 1;
}

const char *cli_scope_title(allot_scope scope)
{
    switch (scope) {
    case ALLOT_SCOPE_LOTS: return "Blocks into parcels";
    case ALLOT_SCOPE_STREETS: return "Streets into blocks";
    case ALLOT_SCOPE_LAYOUT: return "Bare land into streets and parcels";
    case ALLOT_SCOPE_MASSING: return "Buildings on parcels";
    case ALLOT_SCOPE_PLAN: return "The rules of a plan";
    case ALLOT_SCOPE_STANDARD: return "A standard to check against";
    }
    return NULL;
}

const char *cli_hyphenate(const char *name, char room[CLI_NAME_ROOM])
{
    (void)snprintf(room, CLI_NAME_ROOM, "%s", name);
    for (char *mark = room; (mark = strchr(mark, '_'));) *mark = '-';
    return room;
}

static void append(char text[HELP_ROOM], const char *before, const char *item)
{
    size_t used = strlen(text);
    (void)snprintf(text + used, HELP_ROOM - used, "%s%s", before, item);
}

static void append_facts(char help[HELP_ROOM], bool repeats, const char *usual, const char *unit)
{
    if (repeats) append(help, "; ", "may be repeated");
    if (!usual) return;
    append(help, " (default: ", usual);
    if (unit && *unit && *usual >= '0' && *usual <= '9') append(help, " ", unit);
    append(help, "", ")");
}

typedef void visitor(void *user, const cli_flag *flag);

static const char options_title[] = "Options";

static void visit_option(const allot_option_info *row, visitor *visit, void *user)
{
    char flag[CLI_NAME_ROOM], help[HELP_ROOM] = "";
    append(help, "", row->help);
    for (int32_t i = 0; row->form == ALLOT_FORM_PRESET && allot_io_preset_name(i); i++)
        append(help, i ? ", " : ": ", allot_io_preset_name(i));
    append_facts(help, row->flags & ALLOT_ROW_REPEATS, row->default_value, row->unit);
    visit(user, &(cli_flag){options_title, cli_hyphenate(row->name, flag), row->value_name, help,
                            row->choices});
}

static void visit_param(allot_scope scope, const allot_param *param, visitor *visit, void *user)
{
    char flag[CLI_NAME_ROOM], help[HELP_ROOM] = "";
    append(help, "", param->help);
    if (param->choices) {
        for (int i = 0; param->choices[i]; i++) append(help, i ? "|" : " [", param->choices[i]);
        append(help, "", "]");
    }
    append_facts(help, param->type == ALLOT_PARAM_LIST, param->default_value, param->unit);
    bool number = param->type == ALLOT_PARAM_NUMBER || param->type == ALLOT_PARAM_INTEGER;
    visit(user, &(cli_flag){cli_scope_title(scope), cli_hyphenate(param->name, flag),
                            number           ? "N"
                            : param->choices ? "WORD"
                                             : "TEXT",
                            help, param->choices});
}

void cli_each_flag(const cli_command *command, visitor *visit, void *user)
{
    for (allot_scope scope = 0; cli_scope_title(scope); scope++)
        for (int32_t i = 0; cli_has_scope(command, scope) && i < allot_param_count(scope); i++) {
            const allot_param *param =
                allot_command_param(command->job, scope, allot_param_at(scope, i)->name);
            if (param && strcmp(param->name, "seed") != 0) visit_param(scope, param, visit, user);
        }
    const allot_option_info *row;
    for (int32_t i = 0; (row = cli_option_at(command, i)); i++) {
        // Every command takes a seed, so it is listed with the options that they all have.
        if (row == program_options)
            visit(user, &(cli_flag){options_title, "seed", "N",
                                    "Another seed gives another result in the same style", NULL});
        visit_option(row, visit, user);
    }
}
