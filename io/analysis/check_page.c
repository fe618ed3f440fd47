// The page that tells of a check: the rules, a map of the breaches, their list and the yield table.
#include "allot_io_check.h"
#include "analysis/report.h"

#include "base/values.h"
#include "geometry/index.h"

#include <inttypes.h>
#include <stdlib.h>

#define MAP_MARGIN 0.03 // Of its size.
#define MARK_SIZE 0.011 // A mark's radius, likewise.
// A browser shows this many rows and marks without a wait. The layer has them all.
enum { MOST_LISTED = 2000, MOST_NUMBERED = 99 };

typedef struct {
    alt_io_report report; // First, so that a pointer to it is one to the page.
    const allot_plat *plat;
    const allot_check *check;
    allot_units units;
    const allot_parcel **broken; // In the order of their addresses.
    size_t broken_count;
} page;

static const char style[] =
    ".both{display:grid;grid-template-columns:minmax(0,3fr) minmax(300px,2fr);gap:28px;"
    "align-items:start}@media(max-width:900px){.both{display:block}}\n"
    ".maps{display:block}.maps svg{stroke-width:1;background:#fbfaf7}\n"
    ".maps path{vector-effect:non-scaling-stroke;fill:#efe9da;stroke:#8a8375;stroke-width:.7}\n"
    ".maps .park{fill:#c5dfb4}.maps .other{fill:#e2e2de}.maps .broken{fill:#f3b9b3}\n"
    ".maps .street{fill:none;stroke-dasharray:7 3}\n"
    ".maps circle{fill:#b3261e;stroke:#fff;vector-effect:non-scaling-stroke}\n"
    ".maps a:target circle,.maps a:hover circle{fill:#2667b5}\n"
    ".maps text{fill:#fff;stroke:none;text-anchor:middle;dominant-baseline:central;"
    "font-weight:600}\n"
    ".rule{text-align:left}.words,.rules "
    "td:last-child{text-align:left;white-space:normal}.bad{color:#b3261e;"
    "font-weight:600}.lacks{color:#8a5a00}tr:target{background:#fdeeb8}\n"
    "</style>\n";

static int by_address(const void *a, const void *b)
{
    uintptr_t p = (uintptr_t) * (const allot_parcel *const *)a;
    uintptr_t q = (uintptr_t) * (const allot_parcel *const *)b;
    return (p > q) - (p < q);
}

static const char *class_of(const page *p, const allot_parcel *parcel)
{
    if (bsearch(&parcel, p->broken, p->broken_count, sizeof(const allot_parcel *), by_address))
        return "broken";
    if (parcel->use == ALLOT_USE_PARK) return "park";
    return parcel->kind == ALLOT_KIND_LOT ? "lot" : "other";
}

static alt_extent extent_of(const page *p)
{
    alt_extent box = ALT_NO_EXTENT;
    for (int64_t i = 0; i < allot_plat_count(p->plat); i++) {
        const allot_parcel *parcel = allot_plat_parcel(p->plat, i);
        if (parcel) box = alt_extent_join(box, alt_polygon_extent(&parcel->outline));
    }
    const allot_breach *breach;
    for (int64_t i = 0; (breach = allot_check_breach(p->check, i)); i++)
        box = alt_extent_join(box, (alt_extent){breach->place, breach->place});
    return box;
}

static void put_land(const page *p, allot_point centre)
{
    const alt_io_report *r = &p->report;
    for (int64_t i = 0; i < allot_plat_count(p->plat); i++) {
        const allot_parcel *parcel = allot_plat_parcel(p->plat, i);
        if (!parcel) continue;
        char area[ALLOT_UNITS_ROOM];
        (void)fprintf(r->file, "<path class='%s' d='", class_of(p, parcel));
        alt_io_put_outline(r, &parcel->outline, centre, true);
        (void)fprintf(r->file, "'><title>parcel %" PRId64 ": %s</title></path>\n", parcel->id,
                      allot_units_text(p->units, parcel->area, "m2", area));
    }
    allot_polygon line;
    for (int64_t i = 0; allot_plat_street(p->plat, i, &line); i++) {
        alt_io_put(r, "<path class='street' d='");
        alt_io_put_outline(r, &line, centre, false);
        alt_io_put(r, "'/>\n");
    }
}

// Marks in one place, as those of one lot are, stand side by side.
static void put_marks(const page *p, allot_point centre, long long radius)
{
    const alt_io_report *r = &p->report;
    int64_t count = ALT_MIN(allot_check_count(p->check), MOST_LISTED);
    bool numbered = count <= MOST_NUMBERED;
    if (!numbered) radius = radius / 3 + 1;
    for (int64_t i = 0; i < count; i++) {
        const allot_breach *b = allot_check_breach(p->check, i);
        long long x = llround(ALT_IO_MAP_UNITS * (b->place.x - centre.x));
        long long y = llround(ALT_IO_MAP_UNITS * (centre.y - b->place.y));
        for (int64_t k = 0; numbered && k < i; k++)
            if (alt_same(allot_check_breach(p->check, k)->place, b->place)) y += 2 * radius;
        allot_io_breach_words words;
        allot_io_describe_breach(b, p->units, &words);
        (void)fprintf(r->file, "<a id='m%" PRId64 "' href='#b%" PRId64 "'><title>", i + 1, i + 1);
        alt_io_put_escaped(r, words.sentence);
        (void)fprintf(r->file, "</title><circle cx='%lld' cy='%lld' r='%lld'/>", x, y, radius);
        if (numbered)
            (void)fprintf(r->file, "<text x='%lld' y='%lld' font-size='%lld'>%" PRId64 "</text>", x,
                          y, radius * 6 / 5, i + 1);
        alt_io_put(r, "</a>\n");
    }
}

static void put_map(const page *p)
{
    alt_extent box = extent_of(p);
    alt_vec size = alt_scale(alt_sub(box.high, box.low), ALT_IO_MAP_UNITS);
    double longer = alt_max(size.x, size.y);
    long long x = llround(size.x / 2 + MAP_MARGIN * longer);
    long long y = llround(size.y / 2 + MAP_MARGIN * longer);
    (void)fprintf(p->report.file,
                  "<div class='maps'><svg role='img' viewBox='%lld %lld %lld %lld'>\n", -x, -y,
                  2 * x, 2 * y);
    allot_point centre = alt_lerp(box.low, box.high, 0.5);
    put_land(p, centre);
    put_marks(p, centre, llround(MARK_SIZE * longer) + 1);
    alt_io_put(&p->report, "</svg>\n<p class='note'>North is up. Scroll to zoom, drag to move, and "
                           "double-click to see all. Click a mark to find its row.</p></div>\n");
}

static void put_rules(const page *p)
{
    const alt_io_report *r = &p->report;
    alt_io_put(r, "<table class='rules'>\n<tr><th>Rule<th>Limit<th class='words'>Result\n");
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(p->check, i)); i++) {
        char limit[ALLOT_UNITS_ROOM];
        (void)fprintf(r->file, "<tr><th>%s<td>%s<td>", rule->name,
                      allot_io_limit_text(rule, p->units, limit));
        if (rule->breaches > 0)
            (void)fprintf(r->file, "<span class='bad'>%" PRId64 " %s</span> ", rule->breaches,
                          rule->breaches == 1 ? "breach" : "breaches");
        if (rule->lack)
            (void)fprintf(r->file, "<span class='lacks'>not fully checked: %s</span>",
                          allot_io_lack_text(rule->lack));
        alt_io_put(r, rule->breaches == 0 && !rule->lack ? "kept\n" : "\n");
    }
    alt_io_put(r, "</table>\n");
}

static void put_yield(const page *p)
{
    alt_io_put(&p->report, "<h2>Yield</h2>\n<table>\n");
    allot_io_yield_row row;
    for (int32_t i = 0; allot_io_yield_row_at(allot_plat_yield(p->plat), p->units, i, &row); i++)
        if (*row.text) (void)fprintf(p->report.file, "<tr><th>%s<td>%s\n", row.label, row.text);
    alt_io_put(&p->report, "</table>\n");
}

static void put_list(const page *p)
{
    const alt_io_report *r = &p->report;
    int64_t count = allot_check_count(p->check);
    if (count == 0) return;
    alt_io_put(r, "<h2>Breaches</h2>\n<table>\n");
    for (int64_t i = 0; i < ALT_MIN(count, MOST_LISTED); i++) {
        const allot_breach *breach = allot_check_breach(p->check, i);
        allot_io_breach_words words;
        allot_io_describe_breach(breach, p->units, &words);
        (void)fprintf(r->file,
                      "<tr id='b%" PRId64 "'><td><a href='#m%" PRId64 "'>%" PRId64
                      "</a><td class='rule'>%s<td class='words'>",
                      i + 1, i + 1, i + 1, breach->rule);
        alt_io_put_escaped(r, words.sentence);
        alt_io_put(r, "\n");
    }
    alt_io_put(r, "</table>\n");
    if (count > MOST_LISTED)
        (void)fprintf(r->file,
                      "<p class='note'>Only the first %d are listed and marked. A layer, such as "
                      "-o breaches.gpkg, has them all.</p>\n",
                      MOST_LISTED);
}

static void put_verdict(const page *p)
{
    int32_t lacking = 0;
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(p->check, i)); i++) lacking += rule->lack != 0;
    int64_t count = allot_check_count(p->check);
    FILE *file = p->report.file;
    if (count == 0) (void)fputs("<p>No breach was found.", file);
    else
        (void)fprintf(file, "<p><span class='bad'>%" PRId64 " %s found.</span>", count,
                      count == 1 ? "breach was" : "breaches were");
    if (lacking > 0) (void)fprintf(file, " %d of the rules could not be fully checked.", lacking);
    (void)fputs("</p>\n", file);
}

static allot_status put_page(allot_context *context, alt_io_report *r)
{
    (void)context;
    const page *p = (const page *)r;
    alt_io_put(r, style);
    alt_io_put(r, "<title>Check of ");
    alt_io_put_escaped(r, r->names[0]);
    alt_io_put(r, "</title>\n<h1>Check of ");
    alt_io_put_escaped(r, r->names[0]);
    alt_io_put(r, "</h1>\n");
    put_verdict(p);
    alt_io_put(r, "<div class='both'><div>\n");
    put_map(p);
    put_list(p);
    alt_io_put(r, "</div><div>\n");
    put_rules(p);
    put_yield(p);
    alt_io_put(r, "</div></div>\n");
    return ALLOT_OK;
}

allot_status allot_io_write_check(allot_io *io, const allot_io_output *output,
                                  const allot_plat *plat, const allot_check *check,
                                  const char *name)
{
    alt_arena arena = {0};
    char *heading = alt_arena_text(&arena, name ? name : "the town");
    page p = {.report = {.names = {heading}},
              .plat = plat,
              .check = check,
              .units = allot_context_units(io->context),
              .broken = ALT_NEW(&arena, const allot_parcel *, allot_check_count(check))};
    allot_status status = ALLOT_NO_MEMORY;
    if (heading && p.broken) {
        alt_io_make_printable(heading);
        for (int64_t i = 0; i < allot_check_count(check); i++)
            p.broken[p.broken_count++] = allot_check_breach(check, i)->parcel;
        qsort(p.broken, p.broken_count, sizeof(const allot_parcel *), by_address);
        status = alt_io_write_page(io, output, &p.report, put_page);
    }
    alt_arena_free(&arena);
    return alt_io_finish(io, status);
}
