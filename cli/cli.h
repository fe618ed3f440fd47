// cli.h: what the commands share. A new command is a file in commands/ and a row in main.c.
#pragma once
#include "allot_io.h"

#include <jansson.h>
#include <stdio.h>

#define CLI_TRY(call)                                                                              \
    do {                                                                                           \
        allot_status tried = (call);                                                               \
        if (tried != ALLOT_OK) return tried;                                                       \
    } while (0)

enum { CLI_SCOPES = ALLOT_SCOPE_MASSING + 1, CLI_MOST_INPUTS = 2, CLI_MOST_GROUPS = 4 };

typedef struct {
    const char *name;  // Without the leading hyphens. NULL ends a list.
    const char *value; // What help calls its value; NULL for a switch.
    const char *help;
} cli_option;

typedef struct cli_job cli_job;

typedef struct {
    const char *name;
    const char *inputs[CLI_MOST_INPUTS]; // What help calls each.
    const char *help;
    const cli_option *options[CLI_MOST_GROUPS]; // Beside those of every command.
    bool scopes[CLI_SCOPES];                    // Whose parameters are flags.
    // ALLOT_BAD_OPTION is bad usage. What it leaves in the job is freed afterwards.
    allot_status (*run)(cli_job *job);
} cli_command;

extern const cli_command cli_subdivide, cli_blocks, cli_skeleton, cli_layout, cli_stats, cli_render,
    cli_fit, cli_compare, cli_massing, cli_edit, cli_parameters;

typedef struct {
    const char *name, *value;
} cli_argument;

struct cli_job {
    const cli_command *command;
    const char *inputs[CLI_MOST_INPUTS];
    cli_argument *arguments;
    int32_t argument_count;
    const char **maps; // The value of each --map, and then NULL.
    int32_t map_count;
    allot_params *params[CLI_SCOPES]; // The flags, over the preset.

    allot_context *context;
    allot_io *io;
    allot_io_writer *writer; // NULL without -o.
    allot_io_town *town;

    json_t *figures, *seconds;
    const char *stage;
    double stage_began, began, bar_drawn;
};

// job.c

// False if there is no memory. End the job either way.
bool cli_job_begin(cli_job *job);
// Sets `job->io`. That loads GDAL's drivers, which printing help can do without.
allot_status cli_job_connect(cli_job *job, allot_cancel_fn cancel, void *user);
void cli_job_end(cli_job *job);

// options.c

extern const cli_option cli_common_options[], cli_layer_options[];

allot_status cli_parse(cli_job *job, int count, char **words);
// Hands the options that every command has to the libraries.
allot_status cli_apply_options(cli_job *job);
// The option's last value, "" for a switch, or NULL if it was not given.
const char *cli_text(const cli_job *job, const char *name);
// Leaves `*out` as it is if the option was not given.
allot_status cli_number(cli_job *job, const char *name, double least, double most, double *out);
allot_status cli_fail(cli_job *job, allot_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// help.c

void cli_print_commands(FILE *to, const cli_command *const *commands);
// One flag of a command, whether it is an option or a parameter.
typedef struct {
    const char *section, *name, *value, *help;
    const char *const *choices; // May be NULL.
} cli_flag;
void cli_each_flag(const cli_command *command, void (*visit)(void *user, const cli_flag *flag),
                   void *user);
void cli_print_help(const cli_command *command);
const char *cli_scope_title(allot_scope scope);
// The parameter's name as a flag, without the leading hyphens.
const char *cli_flag_of(const allot_param *param, char room[64]);

// manual.c

void cli_print_manual(const cli_command *const *commands);
// False if `shell` is not bash, zsh or fish.
bool cli_print_completions(const cli_command *const *commands, const char *shell);

// report.c

double cli_now(void);
// Time counts towards `stage` until the next call. The name must stay valid.
void cli_stage(cli_job *job, const char *stage);
void cli_count(cli_job *job, const char *name, int64_t count);
// An allot_progress_fn, whose `user` is the job.
void cli_show_progress(void *user, const char *stage, int64_t done, int64_t total);
void cli_hide_progress(cli_job *job);
void cli_print_notes(const cli_job *job);
void cli_print_summary(cli_job *job);

// steps.c: the steps of a command that works on a town.

extern const cli_option cli_street_options[], cli_zone_options[];

// Sets `job->writer`, if there is an output.
allot_status cli_open_output(cli_job *job, const char *main_layer);
// What the options of both those lists, and the parameters, say.
allot_io_town_options cli_town_options(const cli_job *job);
// Sets `job->town` from the first input.
allot_status cli_read_town(cli_job *job, uint32_t shapes);
// Sets `job->town` from the first input, with its blocks made and its layers declared.
allot_status cli_load_town(cli_job *job, uint32_t shapes);
// Writes the town's streets and puts the file in its place.
allot_status cli_finish_output(cli_job *job);
