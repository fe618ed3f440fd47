// Prints docs/parameters.md.
#include "cli.h"

static void print_values(const allot_param *param)
{
    if (param->type == ALLOT_PARAM_NUMBER || param->type == ALLOT_PARAM_INTEGER) {
        if (param->type == ALLOT_PARAM_INTEGER) printf("whole, ");
        if (param->least < -1e9) printf("any");
        else if (param->most >= 1e12) printf("from %.9g", param->least);
        else printf("%.9g to %.9g", param->least, param->most);
        if (*param->unit) printf(" %s", param->unit);
    } else if (param->choices) {
        for (int i = 0; param->choices[i]; i++) printf("%s`%s`", i ? ", " : "", param->choices[i]);
    } else {
        printf(param->type == ALLOT_PARAM_LIST ? "list, with `;` between items" : "text");
    }
}

static void print_table(allot_scope scope)
{
    printf("\n## %s\n\n| Name | Values | Default | Meaning | CityEngine |\n|---|---|---|---|---|\n",
           cli_scope_title(scope));
    for (int32_t i = 0; i < allot_param_count(scope); i++) {
        const allot_param *param = allot_param_at(scope, i);
        printf("| `%s` | ", param->name);
        print_values(param);
        printf(" | %s | %s | ", param->default_value ? param->default_value : "", param->help);
        if (param->alias) printf("`%s` ", param->alias);
        printf("|\n");
    }
}

static allot_status run(cli_line *line)
{
    if (allot_request_get(line->request, ALLOT_OPTION_OUTPUT))
        return cli_fail(line, ALLOT_CODE_UNKNOWN_FORMAT,
                        "parameters prints to standard output only");
    printf("# Parameters\n\n"
           "A parameter is a named value that shapes the result. You can give it as an option, "
           "such as `--area-min`,\nor in a preset, as `area_min`. Those for parcels and buildings "
           "can also be fields of a block or a zone.\n"
           "[The command line](command-line.md#setting-parameters) says which setting wins.\n"
           "This page is the output of `allot parameters`.\n");
    for (allot_scope scope = 0; cli_scope_title(scope); scope++) print_table(scope);
    return ALLOT_OK;
}

const cli_command cli_parameters = {.job = ALLOT_COMMAND_STATS,
                                    .only_common = true,
                                    .name = "parameters",
                                    .help = "Print the table of parameters, as Markdown",
                                    .run = run};
