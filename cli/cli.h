// cli.h: the program turns words into a request, and a summary into text. The work is in jobs/.
#pragma once
#include "allot_jobs.h"
#include "base/context.h"

#include <stdio.h>

#define CLI_TRY(call)                                                                              \
    do {                                                                                           \
        allot_status tried = (call);                                                               \
        if (tried != ALLOT_OK) return tried;                                                       \
    } while (0)

enum {
    CLI_NAME_ROOM = 64,
    CLI_OWN = 1 << 30 // In a row's flags: the option is the program's, and no request gets it.
};

typedef struct cli_line cli_line;

typedef struct {
    allot_command job; // Whose options and parameters it has.
    // The rest is for a command that does more, or less, than run its job.
    const char *name, *help;
    const allot_option_info *options; // Each with CLI_OWN. A NULL name ends them.
    bool only_common;                 // Of the job's options it has those of every command.
    allot_status (*run)(cli_line *line);
} cli_command;

// A command line as it is understood.
struct cli_line {
    allot_context *context;
    const cli_command *command;
    allot_request *request;
    struct cli_argument {
        const allot_option_info *row; // NULL for a parameter.
        const char *name, *value;
    } * arguments;
    int32_t argument_count;
};

// commands.c, edit.c, parameters.c

extern const cli_command *const cli_commands[]; // Ends in NULL.
extern const cli_command cli_edit, cli_parameters;

// flags.c: what the tables say about a command.

const char *cli_name(const cli_command *command);
const char *cli_help(const cli_command *command);
// Both are NULL past the last.
const allot_option_info *cli_input_at(const cli_command *command, int32_t index);
const allot_option_info *cli_option_at(const cli_command *command, int32_t index);
bool cli_has_scope(const cli_command *command, allot_scope scope);
// NULL past the last scope.
const char *cli_scope_title(allot_scope scope);
// The name of an option or parameter as a flag, without the leading hyphens.
const char *cli_hyphenate(const char *name, char room[CLI_NAME_ROOM]);

// One flag of a command, whether it is an option or a parameter.
typedef struct {
    const char *section, *name, *value, *help;
    const char *const *choices; // May be NULL.
} cli_flag;
void cli_each_flag(const cli_command *command, void (*visit)(void *user, const cli_flag *flag),
                   void *user);

// line.c: reading the words.

// Fills in `line`, and its request unless help or the version is asked for. The words are changed,
// and must last as long as it does. Free it after a failure too.
allot_status cli_read_line(allot_context *context, const cli_command *command, int count,
                           char **words, cli_line *line);
void cli_line_free(cli_line *line);
// The last value of one of the program's own options, "" for a switch, or NULL.
const char *cli_text(const cli_line *line, const char *name);
allot_status cli_fail(const cli_line *line, allot_code code, const char *format, ...)
    ALT_PRINTF(3, 4);

// help.c, manual.c

void cli_print_commands(FILE *to, const cli_command *const *commands);
void cli_print_usage(const cli_command *command); // Such as "allot edit [FILE]".
void cli_print_help(const cli_command *command);
void cli_print_manual(const cli_command *const *commands);
// False if `shell` is not bash, zsh or fish.
bool cli_print_completions(const cli_command *const *commands, const char *shell);

// check.c

void cli_print_yield(FILE *to, const allot_yield *yield, allot_units units);
// The yields of several plans, side by side.
void cli_print_plans(FILE *to, const allot_summary *s, allot_units units);
void cli_print_check(FILE *to, const allot_summary *summary, allot_units units);

// report.c

// Starts the clock, and shows progress if a person is watching.
void cli_start_report(const cli_line *line);
void cli_hide_progress(void);
void cli_print_notes(const cli_line *line, const allot_io *io);
allot_status cli_print_summary(const cli_line *line, allot_io *io, const allot_summary *summary);
