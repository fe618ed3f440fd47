// The manual page and the shells' completions, made from the same tables as the help.
#include "cli.h"

#include <string.h>

static void print_roff(const char *text)
{
    printf("\\&"); // So that a leading full stop is no request.
    for (; *text; text++) {
        if (*text == '-' || *text == '\\') printf("\\%c", *text == '-' ? '-' : 'e');
        else putchar(*text);
    }
}

static void print_manual_flag(void *user, const cli_flag *flag)
{
    (void)user;
    printf(".TP\n\\fB\\-\\-");
    print_roff(flag->name);
    printf("\\fR ");
    print_roff(flag->value ? flag->value : "");
    printf("\n");
    print_roff(flag->help);
    printf("\n");
}

void cli_print_manual(const cli_command *const *commands)
{
    printf(".TH ALLOT 1 \"\" \"allot %s\"\n.SH NAME\n"
           "allot \\- turn streets into blocks and land parcels, and bare land into both\n"
           ".SH SYNOPSIS\n\\fBallot\\fR COMMAND IN [\\fB\\-o\\fR OUT] [OPTIONS]\n.SH DESCRIPTION\n"
           "The ending of a file's name picks its format. Lengths and areas are metres on the "
           "ground.\nWithout \\fB\\-o\\fR the job is computed and only its summary is printed.\n"
           ".SH COMMANDS\n",
           allot_version());
    for (; *commands; commands++) {
        printf(".SS ");
        cli_print_usage(*commands);
        printf("\n");
        print_roff(cli_help(*commands));
        printf(".\n");
        cli_each_flag(*commands, print_manual_flag, NULL);
    }
    printf(".SH EXIT STATUS\n0 when done, 1 for bad input or a failure, 2 for bad usage.\n"
           ".SH EXAMPLES\n.nf\nallot subdivide town.osm.pbf \\-o town.gpkg\n"
           "allot render town.gpkg \\-o town.png\n.fi\n");
}

static void print_words(const char *const *words)
{
    for (int i = 0; words[i]; i++) printf("%s%s", i ? " " : "", words[i]);
}

static void print_name(void *user, const cli_flag *flag)
{
    (void)user;
    printf(" --%s", flag->name);
}

static void print_bash_choices(void *command, const cli_flag *flag)
{
    if (!flag->choices) return;
    printf("    '%s --%s') words='", (const char *)command, flag->name);
    print_words(flag->choices);
    printf("' ;;\n");
}

static void print_bash(const cli_command *const *commands)
{
    printf("_allot() {\n    local words='' now=${COMP_WORDS[COMP_CWORD]}\n"
           "    case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n");
    for (int i = 0; commands[i]; i++)
        cli_each_flag(commands[i], print_bash_choices, (void *)cli_name(commands[i]));
    printf("    esac\n    [[ $now != -* ]] || case ${COMP_WORDS[1]} in\n");
    for (int i = 0; commands[i]; i++) {
        printf("    %s) words='", cli_name(commands[i]));
        cli_each_flag(commands[i], print_name, NULL);
        printf("' ;;\n");
    }
    printf("    esac\n    ((COMP_CWORD > 1)) || words='");
    for (int i = 0; commands[i]; i++) printf("%s ", cli_name(commands[i]));
    printf("'\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$now\")\n}\n"
           "complete -o default -F _allot allot\n");
}

static void print_zsh_flag(void *user, const cli_flag *flag)
{
    (void)user;
    printf(" \\\n    '*--%s", flag->name);
    if (flag->choices) {
        printf(":word:(");
        print_words(flag->choices);
        printf(")");
    } else if (flag->value) {
        printf(":value:_files");
    }
    printf("'");
}

static void print_zsh(const cli_command *const *commands)
{
    printf("#compdef allot\nif ((CURRENT == 2)); then\n    compadd");
    for (int i = 0; commands[i]; i++) printf(" %s", cli_name(commands[i]));
    printf("\n    return\nfi\ncase $words[2] in\n");
    for (int i = 0; commands[i]; i++) {
        printf("%s) _arguments '*:file:_files'", cli_name(commands[i]));
        cli_each_flag(commands[i], print_zsh_flag, NULL);
        printf(" ;;\n");
    }
    printf("esac\n");
}

static void print_fish_flag(void *command, const cli_flag *flag)
{
    printf("complete -c allot -n '__fish_seen_subcommand_from %s' -l %s", (const char *)command,
           flag->name);
    if (flag->choices) {
        printf(" -x -a '");
        print_words(flag->choices);
    }
    printf("%s\n", flag->choices ? "'" : flag->value ? " -r" : "");
}

static void print_fish(const cli_command *const *commands)
{
    for (; *commands; commands++) {
        printf("complete -c allot -n __fish_use_subcommand -f -a %s\n", cli_name(*commands));
        cli_each_flag(*commands, print_fish_flag, (void *)cli_name(*commands));
    }
}

bool cli_print_completions(const cli_command *const *commands, const char *shell)
{
    if (strcmp(shell, "bash") == 0) print_bash(commands);
    else if (strcmp(shell, "zsh") == 0) print_zsh(commands);
    else if (strcmp(shell, "fish") == 0) print_fish(commands);
    else return false;
    return true;
}
