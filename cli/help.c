// Help, made from the tables of commands, options and parameters.
#include "cli.h"

#include <string.h>

enum { INDENT = 30, WIDTH = 100 };

// `last_section` points to the section of the row before.
static void print_row(void *last_section, const cli_flag *flag)
{
    const char **section = last_section, *help = flag->help;
    if (*section != flag->section) printf("\n%s:\n", *section = flag->section);
    int column = printf("  --%s %s", flag->name, flag->value ? flag->value : "");
    for (bool first = true; *help; first = false) {
        int length = (int)strcspn(help, " ");
        if (first ? column >= INDENT : column + length >= WIDTH) column = printf("\n") - 1;
        column += printf("%*s%.*s", column < INDENT ? INDENT - column : 1, "", length, help);
        help += length + (help[length] == ' ');
    }
    printf("\n");
}

void cli_print_usage(const cli_command *command)
{
    printf("allot %s", cli_name(command));
    const allot_option_info *input;
    for (int32_t i = 0; (input = cli_input_at(command, i)); i++)
        printf(input->flags & ALLOT_ROW_REQUIRED ? " %s" : " [%s]", input->value_name);
}

void cli_print_help(const cli_command *command)
{
    printf("Usage: ");
    cli_print_usage(command);
    printf(" [OPTIONS]\n\n%s.\n", cli_help(command));
    cli_each_flag(command, print_row, &(const char *){NULL});
}

void cli_print_commands(FILE *to, const cli_command *const *commands)
{
    (void)fprintf(to, "Usage: allot COMMAND IN [-o OUT] [OPTIONS]\n\n");
    for (; *commands; commands++)
        (void)fprintf(to, "  %-12s%s\n", cli_name(*commands), cli_help(*commands));
    (void)fprintf(to, "\nallot COMMAND --help lists a command's options.\n");
}
