// Reading the command line.
#include "cli.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_common_options[] = {
    {"output", "OUT", "Where to write, also -o; the extension picks the format"},
    {"overwrite", NULL, "Replace OUT if it exists"},
    {"layer", "NAME", "The layer of the input to read"},
    {"crs", "EPSG:n|local", "The input's coordinate system, if it does not say"},
    {"axis-order", "xy|yx", "yx if the input has latitude or northing first"},
    {"json", NULL, "Print the summary as one JSON object"},
    {"quiet", NULL, "Print nothing but errors"},
    {"threads", "N", "How many cores to use (default: all)"},
    {"seed", "N", "Another seed gives another result in the same style"},
    {"help", NULL, "Print this"},
    {"version", NULL, "Print the version"},
    {0}};

const cli_option cli_layer_options[] = {
    {"output-layer", "NAME", "Write only this layer"},
    {"output-crs", "EPSG:n|local", "The coordinate system of OUT (default: the input's)"},
    {0}};

allot_status cli_fail(cli_job *job, allot_status status, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return allot_context_fail(job->context, status, message);
}

// The common options, then the command's own. NULL past the last.
static const cli_option *option_at(const cli_command *command, int index)
{
    for (int group = -1; group < CLI_MOST_GROUPS; group++) {
        const cli_option *option = group < 0 ? cli_common_options : command->options[group];
        for (; option && option->name; option++)
            if (index-- == 0) return option;
    }
    return NULL;
}

static const allot_param *find_param(const cli_command *command, const char *name, int *scope)
{
    for (*scope = 0; *scope < CLI_SCOPES; ++*scope) {
        const allot_param *param = allot_param_find((allot_scope)*scope, name);
        if (param && command->scopes[*scope]) return param;
    }
    return NULL;
}

static allot_status fail_unknown(cli_job *job, const char *name)
{
    char nearest[64] = "help", flag[64];
    const cli_option *option;
    for (int i = 0; (option = option_at(job->command, i)); i++)
        if (allot_io_nearest_word(name, (const char *[]){nearest, option->name, NULL}) != nearest)
            (void)snprintf(nearest, sizeof nearest, "%s", option->name);
    for (int s = 0; s < CLI_SCOPES; s++)
        for (int32_t i = 0; job->command->scopes[s] && i < allot_param_count((allot_scope)s); i++) {
            cli_flag_of(allot_param_at((allot_scope)s, i), flag);
            if (allot_io_nearest_word(name, (const char *[]){nearest, flag, NULL}) != nearest)
                memcpy(nearest, flag, sizeof flag);
        }
    return cli_fail(job, ALLOT_BAD_OPTION, "%s has no option --%.80s; the nearest is --%s",
                    job->command->name, name, nearest);
}

static const char *long_name(char *word)
{
    if (strcmp(word, "-o") == 0) return "output";
    if (strcmp(word, "-h") == 0) return "help";
    if (strcmp(word, "-q") == 0) return "quiet";
    return word + strspn(word, "-");
}

// Takes the option at `words[*at]`, and its value.
static allot_status take_option(cli_job *job, int count, char **words, int *at)
{
    char *value = strchr(words[*at], '=');
    if (value) *value++ = '\0';
    const char *name = long_name(words[*at]);
    const cli_option *option;
    int index = 0, scope;
    while ((option = option_at(job->command, index)) && strcmp(option->name, name) != 0) index++;
    if (!option && !find_param(job->command, name, &scope)) return fail_unknown(job, name);
    bool is_switch = option && !option->value;
    if (is_switch && value) return cli_fail(job, ALLOT_BAD_OPTION, "--%s takes no value", name);
    if (!is_switch && !value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (!is_switch && !value) return cli_fail(job, ALLOT_BAD_OPTION, "--%s needs a value", name);
    job->arguments[job->argument_count++] = (cli_argument){name, value ? value : ""};
    if (strcmp(name, "map") == 0) job->maps[job->map_count++] = value;
    return ALLOT_OK;
}

allot_status cli_parse(cli_job *job, int count, char **words)
{
    const cli_command *command = job->command;
    int inputs = 0;
    bool only_inputs = false;
    job->arguments = calloc((size_t)count + 1, sizeof *job->arguments);
    job->maps = calloc((size_t)count + 1, sizeof *job->maps);
    if (!job->arguments || !job->maps)
        return allot_context_fail(job->context, ALLOT_NO_MEMORY, NULL);
    for (int i = 0; i < count; i++) {
        if (!only_inputs && strcmp(words[i], "--") == 0) only_inputs = true;
        else if (!only_inputs && words[i][0] == '-' && words[i][1])
            CLI_TRY(take_option(job, count, words, &i));
        else if (inputs < CLI_MOST_INPUTS && command->inputs[inputs])
            job->inputs[inputs++] = words[i];
        else
            return cli_fail(job, ALLOT_BAD_OPTION,
                            "\"%s\" is one input too many; an output follows -o", words[i]);
    }
    // An input in brackets may be left out.
    if (inputs == CLI_MOST_INPUTS || !command->inputs[inputs] || *command->inputs[inputs] == '[' ||
        cli_text(job, "help") || cli_text(job, "version"))
        return ALLOT_OK;
    return cli_fail(job, ALLOT_BAD_OPTION, "%s needs the file %s; see allot %s --help",
                    command->name, command->inputs[inputs], command->name);
}

const char *cli_text(const cli_job *job, const char *name)
{
    for (int32_t i = job->argument_count - 1; i >= 0; i--)
        if (strcmp(job->arguments[i].name, name) == 0) return job->arguments[i].value;
    return NULL;
}

allot_status cli_number(cli_job *job, const char *name, double least, double most, double *out)
{
    const char *text = cli_text(job, name);
    if (!text || (allot_io_read_number(text, out) && *out >= least && *out <= most))
        return ALLOT_OK;
    return cli_fail(job, ALLOT_BAD_OPTION, "--%s must be a number from %.9g to %.9g, not \"%.80s\"",
                    name, least, most, text);
}

// A list's flag may be repeated, and each adds an item.
static allot_status set_param(cli_job *job, cli_argument argument)
{
    int scope;
    const allot_param *param = find_param(job->command, argument.name, &scope);
    // Every command takes a seed, and a result records it.
    if (!param && strcmp(argument.name, "seed") == 0)
        param = allot_param_find((allot_scope)(scope = ALLOT_SCOPE_LOTS), "seed");
    if (!param) return ALLOT_OK;
    allot_params *params = job->params[scope];
    const char *before = allot_params_get(params, param->name);
    if (param->type != ALLOT_PARAM_LIST || !before)
        return allot_params_set(job->context, params, argument.name, argument.value);
    size_t size = strlen(before) + strlen(argument.value) + 2;
    char *both = malloc(size);
    if (!both) return allot_context_fail(job->context, ALLOT_NO_MEMORY, NULL);
    (void)snprintf(both, size, "%s;%s", before, argument.value);
    allot_status status = allot_params_set(job->context, params, argument.name, both);
    free(both);
    return status;
}

static allot_status apply_preset(cli_job *job, const char *name)
{
    allot_params *preset[CLI_SCOPES] = {0};
    allot_status status = ALLOT_OK;
    for (int s = 0; status == ALLOT_OK && s < CLI_SCOPES; s++)
        status = allot_params_new(job->context, (allot_scope)s, &preset[s]);
    if (status == ALLOT_OK) status = allot_io_read_preset(job->io, name, preset, CLI_SCOPES);
    for (int s = 0; s < CLI_SCOPES; s++) {
        if (status == ALLOT_OK)
            status = allot_params_inherit(job->context, job->params[s], preset[s]);
        allot_params_free(preset[s]);
    }
    return status;
}

allot_status cli_apply_options(cli_job *job)
{
    double threads = 0;
    CLI_TRY(cli_number(job, "threads", 0, 1024, &threads));
    if (threads != floor(threads))
        return cli_fail(job, ALLOT_BAD_OPTION, "--threads must be a whole number");
    allot_context_set_threads(job->context, (int32_t)threads);

    const char *text = cli_text(job, "output");
    if (text && strcmp(text, "-") == 0 && cli_text(job, "json"))
        return cli_fail(job, ALLOT_BAD_OPTION, "--json and -o - cannot share standard output");
    if ((text = cli_text(job, "crs"))) CLI_TRY(allot_io_set_crs(job->io, text));
    if ((text = cli_text(job, "axis-order"))) CLI_TRY(allot_io_set_axis_order(job->io, text));
    if ((text = cli_text(job, "output-crs"))) CLI_TRY(allot_io_set_output_crs(job->io, text));

    for (int s = 0; s < CLI_SCOPES; s++)
        CLI_TRY(allot_params_new(job->context, (allot_scope)s, &job->params[s]));
    for (int32_t i = 0; i < job->argument_count; i++) CLI_TRY(set_param(job, job->arguments[i]));
    for (int s = 0; s < CLI_SCOPES; s++) CLI_TRY(allot_params_check(job->context, job->params[s]));
    return (text = cli_text(job, "preset")) ? apply_preset(job, text) : ALLOT_OK;
}
