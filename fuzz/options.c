// Command lines: each command on the sample files, with flags of its own and any values, and with
// stray words.
#include "cli.h"
#include "program/folder.h"

#include <string.h>

enum { MOST_WORDS = 16, WORD_ROOM = 96 };

typedef struct {
    char text[MOST_WORDS][WORD_ROOM], *words[MOST_WORDS];
    int count;
} line;

static void add_word(line *l, const char *start, const char *rest)
{
    l->words[l->count] = l->text[l->count];
    (void)snprintf(l->words[l->count++], WORD_ROOM, "%s%s", start, rest);
}

typedef struct {
    int left;
    char name[WORD_ROOM];
    const char *const *choices;
    bool has_value;
} search;

static void count_down(void *user, const cli_flag *flag)
{
    search *s = user;
    if (s->left-- != 0) return;
    (void)snprintf(s->name, sizeof s->name, "%s", flag->name);
    s->choices = flag->choices;
    s->has_value = flag->value != NULL;
}

static const char *take_value(bytes *b, const char *const *choices)
{
    static const char *const usual[] = {"streets.csv",
                                        "blocks.csv",
                                        "site.csv",
                                        "pond.csv",
                                        "town.gpkg",
                                        "town.gpkg:blocks",
                                        "out.csv",
                                        "out.dxf",
                                        "out.svg",
                                        "out.obj",
                                        "area_max=map.asc",
                                        "storeys=map.asc",
                                        "out.html",
                                        "out.json",
                                        "300x200",
                                        "70,25",
                                        "residential,road",
                                        "suburb",
                                        "moments",
                                        "merged",
                                        "all",
                                        "15",
                                        "frontage>=0.2*perimeter"};
    uint8_t how = take(b);
    int count = 0;
    while (choices && choices[count]) count++;
    if (count && how % 2) return choices[how / 2 % count];
    return how % 4 ? take_text(b) : TAKE_FROM(b, usual);
}

static void take_flag(bytes *b, const cli_command *command, line *l)
{
    uint8_t how = take(b);
    search s = {.left = take(b)};
    while (s.left >= 0) cli_each_flag(command, count_down, &s);
    add_word(l, how % 16 ? "--" : "", how % 16 ? s.name : take_text(b));
    if (s.has_value) add_word(l, "", take_value(b, s.choices));
    if (how >= 192) spoil_text(b, l->words[l->count - 1 - (how & s.has_value)], WORD_ROOM);
}

static void make_town(void)
{
    must(inside_run("subdivide streets.csv --crs local -o town.gpkg"));
}

static void run(bytes *b)
{
    static const struct {
        const char *command;
        const char *words[4];
    } starts[] = {{"subdivide", {"streets.csv"}},
                  {"subdivide", {"blocks.csv", "-o", "out.csv"}},
                  {"blocks", {"streets.csv"}},
                  {"skeleton", {"blocks.csv"}},
                  {"layout", {"site.csv", "--area-min=3000"}},
                  {"fit", {"blocks.csv", "--method=moments"}},
                  {"compare", {"blocks.csv", "pond.csv", "--json"}},
                  {"stats", {"blocks.csv", "--json"}},
                  {"render", {"town.gpkg", "-o", "out.svg"}},
                  {"massing", {"blocks.csv"}},
                  {"parameters", {0}}};
    static fixture town = {make_town, .path = "town.gpkg"};
    put_fixture(&town);
    put_samples();
    line l = {0};
    size_t which = take(b) % (sizeof starts / sizeof *starts);
    add_word(&l, "", starts[which].command);
    const cli_command *const *command = cli_commands;
    while (strcmp(cli_name(*command), starts[which].command) != 0) command++;
    for (const char *const *word = starts[which].words; *word; word++) add_word(&l, "", *word);
    for (int flags = 1 + take(b) % 5; flags > 0; flags--) take_flag(b, *command, &l);
    for (int i = 0; i < l.count; i++) {
        // Without slashes, a word names no address and nothing outside the folder.
        for (char *slash = l.words[i]; (slash = strchr(slash, '/'));) *slash = '_';
        show("'%s' ", l.words[i]);
    }
    passed(inside_run_words(l.count, l.words));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool quiet;
    if (!quiet) quiet = freopen("/dev/null", "r", stdin) && freopen("/dev/null", "w", stdout);
    return in_empty_folder(run, data, size);
}
