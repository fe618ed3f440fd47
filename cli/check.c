// The yield table and a check, as text.
#include "cli.h"

#include <inttypes.h>

enum { SHOWN_A_RULE = 10 }; // Of each rule's breaches.

void cli_print_yield(FILE *to, const allot_yield *yield, allot_units units)
{
    allot_io_yield_row row;
    for (int32_t i = 0; allot_io_yield_row_at(yield, units, i, &row); i++)
        if (*row.text) (void)fprintf(to, "%-23s %s\n", row.label, row.text);
    (void)fprintf(to, "\n");
}

void cli_print_plans(FILE *to, const allot_summary *s, allot_units units)
{
    (void)fprintf(to, "%-23s", "");
    for (int32_t p = 0; p < s->plan_count; p++)
        (void)fprintf(to, " %*s %d", p < 9 ? 17 : 16, "Plan", p + 1);
    allot_io_yield_row row;
    for (int32_t i = 0; allot_io_yield_row_at(s->plans[0], units, i, &row); i++) {
        bool shown = false;
        for (int32_t p = 0; p < s->plan_count && !shown; p++)
            shown = allot_io_yield_row_at(s->plans[p], units, i, &row) && *row.text;
        if (shown) (void)fprintf(to, "\n%-23s", row.label);
        for (int32_t p = 0; shown && p < s->plan_count; p++)
            if (allot_io_yield_row_at(s->plans[p], units, i, &row))
                (void)fprintf(to, " %19s", *row.text ? row.text : "-");
    }
    (void)fprintf(to, "\n%-23s", "Breaches");
    for (int32_t p = 0; p < s->plan_count; p++)
        (void)fprintf(to, " %19" PRId64, s->plan_breaches[p]);
    (void)fprintf(to, "\n\n");
}

static void print_breaches(FILE *to, const allot_summary *s, int64_t first, int64_t count,
                           allot_units units)
{
    for (int64_t i = first; i < first + count && i < first + SHOWN_A_RULE; i++) {
        allot_io_breach_words words;
        allot_io_describe_breach(allot_check_breach(s->check, i), units, &words);
        (void)fprintf(to, "    %s, at (%.12g, %.12g)\n", words.sentence, s->breach_places[i].x,
                      s->breach_places[i].y);
    }
    if (count > SHOWN_A_RULE)
        (void)fprintf(to, "    and %" PRId64 " more, which -o and --json list\n",
                      count - SHOWN_A_RULE);
}

void cli_print_check(FILE *to, const allot_summary *s, allot_units units)
{
    const allot_rule *rule;
    int64_t first = 0;
    (void)fprintf(to, "%-21s %12s  %s\n", "rule", "limit", "result");
    for (int32_t i = 0; (rule = allot_check_rule(s->check, i)); i++) {
        char limit[ALLOT_UNITS_ROOM];
        (void)fprintf(to, "%-21s %12s  ", rule->name, allot_io_limit_text(rule, units, limit));
        if (rule->breaches > 0)
            (void)fprintf(to, "%" PRId64 " %s%s", rule->breaches,
                          rule->breaches == 1 ? "breach" : "breaches", rule->lack ? ", and " : "");
        if (rule->lack) (void)fprintf(to, "not fully checked: %s", allot_io_lack_text(rule->lack));
        (void)fprintf(to, "%s\n", rule->breaches == 0 && !rule->lack ? "kept" : "");
        print_breaches(to, s, first, rule->breaches, units);
        first += rule->breaches;
    }
    (void)fprintf(to, "\n");
}
