// Streets' names and widths, and the radii of turning circles.
#include "base/sort.h"
#include "sheet/placer.h"

#include <cpl_string.h>

// Millimetres: between repeats of a name, and across a street that has its width written too.
#define NAME_SPACING 230.0
#define ROOM_FOR_TWO_LINES 6.4

// A street as a person would see it, which may be many lines of the file.
typedef struct {
    alt_points points;
    const alt_io_street *facts;
} run;

typedef ALT_LIST(run) runs;

static bool alike(const alt_io_street *a, const alt_io_street *b)
{
    if (a->width != b->width || a->alley != b->alley || a->mapped != b->mapped) return false;
    return a->name && b->name ? strcmp(a->name, b->name) == 0 : a->name == b->name;
}

static allot_status find_runs(alt_io_placer *p, runs *out)
{
    const alt_io_scene *s = p->drawing->scene;
    alt_io_linework work;
    alt_io_chains chains = {0};
    ALT_TRY(alt_io_linework_make(p->arena, &s->streets->features, false, &work));
    ALT_TRY(alt_io_linework_chains(p->arena, &work, NULL, &chains));
    for (int32_t c = 0; c < chains.count; c++)
        for (int32_t i = 0; i < chains.items[c].count; i++) {
            const alt_io_half *half = &work.halves.items[chains.items[c].halves[i]];
            const alt_io_street *facts = &s->street_facts[half->owner];
            if (i == 0 || !alike(facts, out->items[out->count - 1].facts)) {
                run next = {.facts = facts};
                ALT_NEED(ALT_PUSH(p->arena, next.points, work.points.items[half->from]) &&
                         ALT_PUSH(p->arena, *out, next));
            }
            ALT_NEED(
                ALT_PUSH(p->arena, out->items[out->count - 1].points, work.points.items[half->to]));
        }
    return ALLOT_OK;
}

// With no noughts at its end, as in 15 m, 12.5 m or 50'.
static const char *width_text(allot_units units, const char *before, double metres,
                              const char *after, char room[ALT_IO_FIGURE_ROOM])
{
    char number[24];
    CPLsnprintf(number, sizeof number, "%.6g",
                round(100 * allot_units_value(units, metres, "m")) / 100);
    (void)snprintf(room, ALT_IO_FIGURE_ROOM, "%s%s%s%s", before, number,
                   units == ALLOT_UNITS_FEET ? "'" : " m", after);
    return room;
}

static int32_t put_along(alt_io_placer *p, const run *r, alt_io_part part, const char *text,
                         double size, alt_io_along how)
{
    alt_io_label label = alt_io_label_of(p, part, text, size);
    if (how.off_land && fabs(how.above) + label.half.y > r->facts->width / 2) return 0;
    label.ground = r->facts->alley ? ALT_IO_ALLEY : ALT_IO_PAVEMENT;
    how.spacing = NAME_SPACING;
    return alt_io_label_along(p, label, r->points.items, r->points.count, how);
}

// The name goes above the centre line and the width below it. In a narrower street the name lies on
// the line. A name from the data may then spill over the land, as on any town plan.
static void label_run(alt_io_placer *p, const run *r, const char *name)
{
    const alt_io_drawing *d = p->drawing;
    double across = r->facts->width / d->millimetre;
    double size = alt_clamp(0.22 * across, 2, 4),
           small = alt_max(0.72 * size, ALT_IO_SMALLEST_TYPE);
    double above = alt_min(across / 4, 1.1 * size) * d->millimetre;
    alt_io_along beside = {above, .avoid = ALT_IO_STREET_LINES, .off_land = true};
    alt_io_along on = {.avoid = ALT_IO_FIRM_LINES, .off_land = true};
    char width[ALT_IO_FIGURE_ROOM];
    width_text(d->units, "", r->facts->width, r->facts->alley ? " ALLEY" : " R.O.W.", width);
    if (r->facts->alley && !name) {
        put_along(p, r, ALT_IO_STREET_WIDTHS, width, ALT_IO_SMALLEST_TYPE, on);
        return;
    }
    bool roomy = across >= ROOM_FOR_TWO_LINES;
    bool done = !name || (roomy && put_along(p, r, ALT_IO_STREET_NAMES, name, size, beside)) ||
                put_along(p, r, ALT_IO_STREET_NAMES, name, size, on) ||
                put_along(p, r, ALT_IO_STREET_NAMES, name, ALT_IO_SMALLEST_TYPE, on);
    if (!done && r->facts->name) put_along(p, r, ALT_IO_STREET_NAMES, name, 2, (alt_io_along){0});
    beside.above = -above;
    if (roomy) put_along(p, r, ALT_IO_STREET_WIDTHS, width, small, beside);
}

// As on any preliminary plan, new streets are STREET A, STREET B and so on, from the longest.
static const char *lettered(int32_t number, char room[ALT_IO_FIGURE_ROOM])
{
    char letters[8] = "";
    int32_t at = ALT_COUNT(letters) - 1;
    for (number++; number > 0 && at > 0; number = (number - 1) / 26)
        letters[--at] = (char)('A' + (number - 1) % 26);
    (void)snprintf(room, ALT_IO_FIGURE_ROOM, "STREET %s", letters + at);
    return room;
}

static void label_turning_circles(alt_io_placer *p)
{
    const alt_io_drawing *d = p->drawing;
    double radius = d->scene->turning_radius;
    char text[ALT_IO_FIGURE_ROOM];
    for (int32_t i = 0; radius > 5 * d->millimetre && i < d->scene->junctions.count; i++) {
        const alt_io_junction *j = &d->scene->junctions.items[i];
        if (j->head != radius) continue;
        alt_io_label label =
            alt_io_label_of(p, ALT_IO_STREET_WIDTHS, width_text(d->units, "R ", radius, "", text),
                            alt_clamp(0.15 * radius / d->millimetre, ALT_IO_SMALLEST_TYPE, 2.8));
        label.frame.origin = alt_step(j->at, j->arms[0].heading, -0.4 * radius);
        label.ground = ALT_IO_PAVEMENT;
        if (alt_io_placer_land(p, label.frame.origin) < 0 &&
            alt_io_label_fits(p, &label, ALT_IO_FIRM_LINES))
            alt_io_label_add(p, label);
    }
}

static allot_status label_runs(alt_io_placer *p)
{
    runs all = {0};
    ALT_TRY(find_runs(p, &all));
    alt_keyed *order = ALT_ZEROED(p->arena, alt_keyed, all.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < all.count; i++) {
        const alt_points *points = &all.items[i].points;
        order[i].index = i;
        for (int32_t k = 1; k < points->count; k++)
            order[i].key -= alt_distance(points->items[k - 1], points->items[k]);
    }
    alt_sort(order, all.count);
    // A street keeps its letter at every scale, whether or not there is room to write it.
    for (int32_t i = 0, letter = 0; i < all.count && p->status == ALLOT_OK; i++) {
        const run *r = &all.items[order[i].index];
        char room[ALT_IO_FIGURE_ROOM];
        const char *name = r->facts->name;
        bool proposed = !r->facts->mapped && r->facts->access && r->facts->width > 0;
        if (!name && proposed) name = lettered(letter++, room);
        label_run(p, r, name);
    }
    return ALLOT_OK;
}

void alt_io_label_streets(alt_io_placer *placer)
{
    if (!placer->drawing->scene->streets) return;
    alt_io_placer_check(placer, label_runs(placer));
    label_turning_circles(placer);
}
