// Progress, and a summary as text.
#include "base/os.h"
#include "cli.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BAR_WIDTH = 30, NOTES_SHOWN = 10, LABEL_ROOM = 32 };
// Seconds before the bar first shows, and between drawings of it.
#define BAR_DELAY 0.5
#define BAR_PAUSE 0.1

// The program has one terminal, and runs one job.
static double began, bar_drawn;

static void show_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    (void)user;
    double moment = alt_os_seconds();
    if (moment < began + BAR_DELAY || moment < bar_drawn + BAR_PAUSE || total <= 0) return;
    bar_drawn = moment;
    double share = fmin((double)done / (double)total, 1);
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i < share * BAR_WIDTH ? '#' : '.';
    (void)fprintf(stderr, "\r%-10s [%s] %3.0f%%\033[K", stage, bar, 100 * share);
}

void cli_start_report(const cli_line *line)
{
    began = alt_os_seconds();
    if (alt_os_has_terminal() && !cli_text(line, "quiet"))
        allot_context_on_progress(line->context, show_progress, NULL);
}

void cli_hide_progress(void)
{
    if (bar_drawn > 0) (void)fputs("\r\033[K", stderr);
    bar_drawn = 0;
}

void cli_print_notes(const cli_line *line, const allot_io *io)
{
    if (cli_text(line, "quiet")) return;
    for (int32_t i = 0; i < NOTES_SHOWN && allot_io_note(io, i); i++)
        (void)fprintf(stderr, "note: %s\n", allot_io_note(io, i));
    if (allot_io_note(io, NOTES_SHOWN))
        (void)fprintf(stderr, "note: there are more, which --json lists\n");
}

// ---- Tables

static const char *label_of(allot_measure measure, allot_units units, char room[LABEL_ROOM])
{
    const char *unit = allot_units_word(units, allot_measure_unit(measure));
    (void)snprintf(room, LABEL_ROOM, "%s%s%s", allot_measure_name(measure), *unit ? ", " : "",
                   unit);
    return room;
}

static double shown(double value, allot_measure measure, allot_units units)
{
    return allot_units_value(units, value, allot_measure_unit(measure));
}

static allot_distribution in_units(allot_distribution d, allot_measure measure, allot_units units)
{
    double k = shown(1, measure, units);
    return (allot_distribution){
        d.count,      k * d.mean,           k * d.deviation, k * d.least, k * d.lower_quartile,
        k * d.median, k * d.upper_quartile, k * d.most};
}

// The means, and the two deviations that Vanegas et al. 2012 print on their blocks.
static void print_blocks(const allot_summary *s, allot_units units)
{
    printf("%8s %8s", "block_id", "parcels");
    for (allot_measure m = 0; allot_measure_name(m); m++) {
        printf(" %12s", allot_measure_name(m));
        if (m <= ALLOT_MEASURE_WIDTH) printf(" %7s_sd", allot_measure_name(m));
    }
    printf("\n");
    for (int64_t b = 0; b < s->blocks; b++) {
        const allot_distribution *d = s->block_measures[b];
        printf("%8" PRId64 " %8" PRId64, s->block_ids[b], d->count);
        for (allot_measure m = 0; allot_measure_name(m); m++) {
            printf(" %12.2f", shown(d[m].mean, m, units));
            if (m <= ALLOT_MEASURE_WIDTH) printf(" %10.2f", shown(d[m].deviation, m, units));
        }
        printf("\n");
    }
    printf("\n");
}

static void print_measures(const allot_summary *s, allot_units units)
{
    printf("%-13s %10s %10s %10s %10s %10s %10s %10s\n", "", "mean", "sd", "min", "q1", "median",
           "q3", "max");
    for (allot_measure m = 0; allot_measure_name(m); m++) {
        allot_distribution d = in_units(s->measures[m], m, units);
        char room[LABEL_ROOM];
        printf("%-13s %10.2f %10.2f %10.2f %10.2f %10.2f %10.2f %10.2f\n", label_of(m, units, room),
               d.mean, d.deviation, d.least, d.lower_quartile, d.median, d.upper_quartile, d.most);
    }
}

static void print_comparison(const allot_summary *s, allot_units units)
{
    printf("%-13s %10s %10s %10s %10s %6s %6s %11s\n", "", "median A", "median B", "mean A",
           "mean B", "gap", "KS", "Wasserstein");
    for (allot_measure m = 0; allot_measure_name(m); m++) {
        allot_distribution a = in_units(s->measures[m], m, units);
        allot_distribution b = in_units(s->second_measures[m], m, units);
        allot_distance d = s->distances[m];
        char room[LABEL_ROOM];
        printf("%-13s %10.2f %10.2f %10.2f %10.2f %6.3f %6.3f %11.2f\n", label_of(m, units, room),
               a.median, b.median, a.mean, b.mean, d.gap, d.ks, shown(d.wasserstein, m, units));
    }
}

static void print_layout(const allot_summary *s)
{
    const char *name;
    allot_value value;
    char room[ALLOT_IO_NUMBER_ROOM];
    for (int32_t i = 0; allot_summary_figure(s, i, &name, &value); i++)
        printf("%-18s %s\n", name, allot_io_value_text(value, room));
}

// ---- The summary

// Figures of zero are left out.
static void print_figure(FILE *to, const char **separator, const char *name, double figure)
{
    if (figure == 0) return;
    (void)fprintf(to, "%s%s %.12g", *separator, name, figure);
    *separator = ", ";
}

static FILE *stream_beside(const char *output)
{
    return output && strcmp(output, "-") == 0 ? stderr : stdout;
}

// A figure in feet is followed by its unit, so that it is not taken for that of --json.
static void print_in_feet(FILE *to, const char **separator, const char *name, double figure)
{
    double foot = allot_units_value(ALLOT_UNITS_FEET, 1, "m"), yard = foot / 3;
    double acres = 1e4 * foot * foot / 43560; // In a hectare.
    const struct {
        const char *ending, *word;
        double factor, steps;
    } kinds[] = {{"_area", "ft2", foot * foot, 1},
                 {"_cut", "ft", foot, 10},
                 {"_volume", "yd3", yard * yard * yard, 1},
                 {"density", "per acre", 1 / acres, 100}};
    for (size_t i = 0; figure != 0 && i < sizeof kinds / sizeof *kinds; i++) {
        const char *ending = strstr(name, kinds[i].ending);
        if (!ending || strcmp(ending, kinds[i].ending) != 0) continue;
        (void)fprintf(to, "%s%s %.12g %s", *separator, name,
                      round(figure * kinds[i].factor * kinds[i].steps) / kinds[i].steps,
                      kinds[i].word);
        *separator = ", ";
        return;
    }
    print_figure(to, separator, name, figure);
}

static void print_figures(const allot_summary *s, const char *output, allot_units units)
{
    FILE *to = stream_beside(output);
    const char *name, *separator = "";
    allot_value v;
    for (int32_t i = 0; allot_summary_figure(s, i, &name, &v); i++)
        (units == ALLOT_UNITS_FEET ? print_in_feet : print_figure)(
            to, &separator, name, v.type == ALLOT_TYPE_REAL ? v.real : (double)v.integer);
    print_figure(to, &separator, "skipped", (double)s->skipped);
    print_figure(to, &separator, "repaired", (double)s->repaired);
    (void)fprintf(to, " (%.2f s)\n", alt_os_seconds() - began);
    if (output && to == stdout) (void)fprintf(to, "Wrote %s\n", output);
}

allot_status cli_print_summary(const cli_line *line, allot_io *io, const allot_summary *summary)
{
    if (cli_text(line, "json")) {
        char *text;
        CLI_TRY(allot_summary_json(io, summary, &text));
        printf("%s\n", text);
        free(text);
    } else if (summary->of_layout) {
        print_layout(summary);
        cli_print_notes(line, io);
    } else if (!cli_text(line, "quiet")) {
        const char *output = allot_request_get(line->request, ALLOT_OPTION_OUTPUT);
        allot_units units = allot_context_units(line->context);
        FILE *to = stream_beside(output);
        if (summary->check) cli_print_check(to, summary, units);
        else if (summary->plan_count > 1) cli_print_plans(to, summary, units);
        else if (summary->yield) cli_print_yield(to, summary->yield, units);
        if (summary->block_ids && to == stdout) print_blocks(summary, units);
        if (summary->distances) print_comparison(summary, units);
        else if (summary->measures && to == stdout) print_measures(summary, units);
        cli_print_notes(line, io);
        print_figures(summary, output, units);
    }
    return ALLOT_OK;
}
