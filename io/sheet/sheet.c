// Choosing the paper and the scale, and putting the sheet together.
#include "sheet/sheet.h"

#include "base/values.h"
#include "sheet/column.h"
#include "sheet/plan.h"
#include "write/output.h"

#include <cpl_string.h>

// Millimetres of paper across the usual lot: enough for all its labels, and for its lines alone.
// CAD has no paper to fit, and gets enough for a length to lie between a lot line and its setback.
#define WITH_LABELS 12.5
#define WITHOUT_LABELS 4.0
#define IN_CAD 34.0
#define WIDEST_LOT 30.0 // Metres. Larger ones get no larger text in CAD.
// Millimetres round the site, for the boundary's lengths.
#define SURROUND 7.0
// A PNG has 150 dots to the inch, unless it would then be wider than this.
#define PIXELS_A_MILLIMETRE (150 / 25.4)
#define WIDEST_PICTURE 6000.0

enum { MOST_NOTES = 8 + ALT_IO_MOST_PLANS };

typedef struct {
    allot_io *io;
    const allot_io_map_options *options;
    allot_units units;
    alt_arena arena;
    alt_io_fonts fonts;
    alt_io_plan plans[ALT_IO_MOST_PLANS];
    int32_t count;
    alt_vec center, size; // Of the ground that is to show.
    alt_io_paper paper;
    double scale;
    alt_io_sheet_layout layout;
    alt_io_panel panel;
    alt_io_theme keys;
    const char *notes[MOST_NOTES + 1];
    int32_t note_count;
} sheet;

static allot_status read_plans(sheet *s, const char *input)
{
    const char *rest = s->options->beside, *path = input;
    alt_extent all = ALT_NO_EXTENT;
    alt_io_scene *scenes[ALT_IO_MOST_PLANS];
    while (path) {
        if (s->count == ALT_IO_MOST_PLANS)
            return alt_io_fail(s->io, ALLOT_BAD_OPTION, "a sheet holds at most %d plans",
                               ALT_IO_MOST_PLANS);
        if (strcmp(path, "-") == 0)
            return alt_io_fail(s->io, ALLOT_BAD_OPTION,
                               "a sheet is drawn from a file, and not from standard input");
        alt_io_plan *plan = &s->plans[s->count];
        scenes[s->count++] = &plan->scene;
        ALT_TRY(alt_io_plan_read(s->io, path, s->options, plan));
        all = alt_extent_join(all, alt_io_site_extent(&plan->scene));
        path = NULL;
        if (rest) ALT_TRY(alt_io_next_path(s->io, &rest, &path));
    }
    ALT_TRY(alt_io_share_theme(scenes, s->count));
    ALT_TRY(alt_io_find_center(&s->plans[0].scene, s->options->center, all, &s->center));
    s->size = (alt_vec){2 * fmax(fmax(all.high.x - s->center.x, s->center.x - all.low.x), 0.5),
                        2 * fmax(fmax(all.high.y - s->center.y, s->center.y - all.low.y), 0.5)};
    return ALLOT_OK;
}

// ---- Paper and scale

// Lays the sheet out on its paper, and gives the scale at which the ground would just fit.
static double tightest_scale(sheet *s)
{
    s->layout = alt_io_lay_out_sheet(&s->paper, s->count, s->size);
    alt_io_frame f = s->layout.plans[0];
    if (s->options->metres > 0) return 1000 * s->options->metres / f.width;
    return 1000 * fmax(s->size.x / fmax(f.width - 2 * SURROUND, 1),
                       s->size.y / fmax(f.height - 2 * SURROUND, 1));
}

// The smallest usual paper that holds the plan at the scale that was given, or else at a round one
// that leaves room for the labels.
static void choose_paper_and_scale(sheet *s)
{
    double given = s->scale, wanted = s->options->labels ? WITH_LABELS : WITHOUT_LABELS,
           tightest = 0;
    for (int32_t i = 0; s->options->sheet ? i == 0 : alt_io_usual_paper(s->units, i, &s->paper);
         i++) {
        tightest = tightest_scale(s);
        s->scale = given > 0 ? given : alt_io_round_scale(s->units, tightest);
        double lot = s->plans[0].lot_width * 1000 / s->scale;
        if (given > 0 ? given >= tightest || s->options->center : lot >= wanted || lot == 0) break;
    }
    char room[ALT_IO_SCALE_ROOM], fits[ALT_IO_SCALE_ROOM];
    alt_io_frame f = s->layout.plans[0];
    bool cut = 1000 * fmax(s->size.x / f.width, s->size.y / f.height) > s->scale;
    if (given > 0 && cut && !s->options->center)
        alt_io_notice(
            s->io,
            "at %s only part of the plan fits on %s; all of it does at --scale %s, "
            "and --center chooses the part",
            alt_io_scale_text(ALLOT_UNITS_METRES, given, room), s->paper.name,
            alt_io_scale_text(ALLOT_UNITS_METRES, alt_io_round_scale(s->units, tightest), fits));
}

static alt_io_view view_of(const sheet *s, int32_t plan, alt_io_canvas *canvas)
{
    return (alt_io_view){s->io, canvas, s->layout.plans[plan], s->center, .scale = 1000 / s->scale};
}

// ---- What the panel says

// `text` need not last.
static allot_status add_note(sheet *s, const char *text)
{
    for (int32_t i = 0; i < s->note_count; i++)
        if (strcmp(s->notes[i], text) == 0) return ALLOT_OK;
    if (s->note_count < MOST_NOTES)
        ALT_NEED(s->notes[s->note_count++] = alt_arena_text(&s->arena, text));
    return ALLOT_OK;
}

static allot_status write_notes(sheet *s)
{
    const alt_io_plan *first = &s->plans[0];
    char room[ALLOT_UNITS_ROOM];
    if (first->drawing.has[ALT_IO_LENGTHS])
        ALT_TRY(
            add_note(s, CPLSPrintf("Lengths are in %s. A curved side is measured along its curve.",
                                   s->units == ALLOT_UNITS_FEET ? "feet" : "metres")));
    for (int32_t i = 0; i < s->count; i++) {
        const char *text = s->plans[i].setbacks;
        if (text && first->setbacks && strcmp(text, first->setbacks) != 0)
            text = CPLSPrintf("Plan %d. %s", i + 1, text);
        if (text) ALT_TRY(add_note(s, text));
    }
    if (first->contour_interval > 0)
        ALT_TRY(add_note(
            s, CPLSPrintf("Contours are %s apart.",
                          allot_units_text(s->units, first->contour_interval, "m", room))));
    for (int32_t i = 0; i < s->count; i++)
        if (s->plans[i].scene.from_osm) ALT_TRY(add_note(s, "Map data " ALT_IO_OSM_CREDIT "."));
    return add_note(s, "This plan is for review. It is not a survey, and is not for recording.");
}

// True north, which a map grid's own north may miss by a few degrees, or by half a turn.
static alt_vec find_north(const sheet *s)
{
    alt_vec p[] = {s->center, {s->center.x + 10, s->center.y}, {s->center.x, s->center.y + 10}};
    if (!s->io->plane.working || !alt_io_to_degrees(s->io->plane.working, p, 3) ||
        !isfinite(p[0].y))
        return (alt_vec){0, 1};
    return alt_unit((alt_vec){p[1].y - p[0].y, p[2].y - p[0].y});
}

static allot_status fill_panel(sheet *s)
{
    const allot_io_map_options *o = s->options;
    const char *title = o->title ? o->title : s->plans[0].name;
    char *system =
        alt_arena_text(&s->arena, s->io->plane.input ? OSRGetName(s->io->plane.input) : "Local");
    ALT_NEED(system);
    alt_io_make_printable(system);
    s->panel = (alt_io_panel){title ? title : "Subdivision",
                              o->subtitle,
                              s->paper.name,
                              system,
                              s->scale,
                              s->units,
                              find_north(s),
                              s->count,
                              &s->keys,
                              .notes = s->notes,
                              .no_legend = o->no_legend,
                              .no_scale = o->no_scale};
    memcpy(s->keys.heading, s->plans[0].scene.theme.heading, sizeof s->keys.heading);
    for (int32_t i = 0; i < s->count; i++) {
        const alt_io_scene *scene = &s->plans[i].scene;
        for (int32_t k = 0; k < scene->theme.key_count; k++) {
            const alt_io_key *key = &scene->theme.keys[k];
            bool paved = scene->streets_themed || key->color == ALT_IO_ALLEY;
            alt_io_add_key(&s->keys, paved ? key->color : alt_io_sheet_fill(scene, key->color),
                           key->label);
        }
        for (alt_io_part part = 0; part < ALT_IO_PARTS; part++)
            s->panel.has[part] |= s->plans[i].drawing.has[part];
    }
    ALT_TRY(alt_io_make_yield_table(s->plans, s->count, o, &s->arena, &s->panel.yield));
    return write_notes(s);
}

// ---- On paper

static void paint_heading(const sheet *s, alt_io_canvas *canvas, int32_t plan)
{
    alt_io_frame f = s->layout.plans[plan];
    double em = s->layout.em, top = f.y - s->layout.heading;
    alt_io_column c = {canvas, canvas->fonts, .em = em};
    alt_io_put_line(&c, (alt_vec){f.x + 1.5 * em, top + 2.6 * em},
                    (alt_io_type){1.5 * em, ALT_IO_SHEET_INK, .face = ALT_IO_BOLD}, INFINITY,
                    CPLSPrintf("PLAN %d", plan + 1));
    if (s->plans[plan].name)
        alt_io_put_line(&c, (alt_vec){f.x + 8.5 * em, top + 2.6 * em},
                        (alt_io_type){1.1 * em, .color = ALT_IO_SHEET_GREY},
                        fmax(f.width - 10 * em, em), s->plans[plan].name);
    alt_io_fill_frame(canvas, (alt_io_frame){f.x, top, f.width, f.height + s->layout.heading},
                      alt_io_stroked(ALT_IO_SHEET_INK, 0.25));
}

static allot_status paint(void *user, alt_io_canvas *canvas)
{
    const sheet *s = user;
    alt_io_fill_frame(canvas, (alt_io_frame){0, 0, s->paper.width, s->paper.height},
                      alt_io_filled(ALT_IO_WHITE));
    for (int32_t i = 0; i < s->count; i++) {
        alt_io_view view = view_of(s, i, canvas);
        allot_status status = alt_io_paint_drawing(&view, &s->plans[i].drawing);
        free(view.points.items);
        ALT_TRY(status);
        if (s->count > 1) paint_heading(s, canvas, i);
    }
    alt_io_draw_panel(canvas, &s->panel, s->layout.panel, s->layout.em);
    alt_io_fill_frame(canvas, s->layout.panel, alt_io_stroked(ALT_IO_SHEET_INK, 0.5));
    alt_io_fill_frame(canvas, s->layout.border, alt_io_stroked(ALT_IO_SHEET_INK, 0.7));
    return ALLOT_OK;
}

static allot_status draw_on_paper(sheet *s, allot_io_output *output, int64_t *drawn)
{
    choose_paper_and_scale(s);
    alt_io_view view = view_of(s, 0, NULL);
    alt_extent window = alt_io_view_window(&view);
    for (int32_t i = 0; i < s->count; i++) {
        ALT_TRY(alt_io_plan_draw(&s->plans[i], s->options, s->scale, window, false, &s->fonts));
        *drawn += alt_io_count_shown(&s->plans[i].scene, window);
    }
    const alt_io_drawing *first = &s->plans[0].drawing;
    if (s->options->labels && first->has[ALT_IO_LOTS] &&
        first->usual_width < ALT_IO_ROOM_FOR_LENGTHS)
        alt_io_notice(s->io,
                      "at 1:%.9g the lots are too small for all their labels; a larger --sheet, "
                      "or --scale with --center, gives them room",
                      s->scale);
    ALT_TRY(fill_panel(s));
    double longer = fmax(s->paper.width, s->paper.height);
    alt_io_page page = {s->paper.width, s->paper.height, true,
                        fmin(PIXELS_A_MILLIMETRE, WIDEST_PICTURE / longer), s->panel.title};
    if (s->options->width) page.pixels = s->options->width / s->paper.width;
    if (s->options->height)
        page.pixels =
            fmin(s->options->width ? page.pixels : INFINITY, s->options->height / s->paper.height);
    return alt_io_paint_file(output, &page, &s->fonts, paint, s);
}

// ---- For CAD

static allot_status draw_for_cad(sheet *s, allot_io_output *output, int64_t *drawn)
{
    static const alt_extent everywhere = {{-2 * ALT_FARTHEST, -2 * ALT_FARTHEST},
                                          {2 * ALT_FARTHEST, 2 * ALT_FARTHEST}};
    alt_io_plan *plan = &s->plans[0];
    char room[ALT_IO_SCALE_ROOM];
    // The round scale just below the one that would give a lot no more than its due.
    double most = plan->lot_width > 0 ? fmin(plan->lot_width, WIDEST_LOT) * 1000 / IN_CAD : 1000;
    if (s->scale == 0) s->scale = alt_io_round_scale(s->units, most / 1.3);
    ALT_TRY(alt_io_plan_draw(plan, s->options, s->scale, everywhere, true, &s->fonts));
    *drawn = alt_io_count_shown(&plan->scene, everywhere);
    if (plan->drawing.area_shift >= 0.0005)
        alt_io_notice(s->io,
                      "%s has arcs where %s has straight pieces, so a lot's area in CAD may "
                      "differ by up to %.2f%%; only render draws arcs",
                      output->shown, plan->path, 100 * plan->drawing.area_shift);
    if (s->options->title) ALT_TRY(add_note(s, s->options->title));
    if (s->options->subtitle) ALT_TRY(add_note(s, s->options->subtitle));
    if (s->options->labels) {
        ALT_TRY(add_note(s, CPLSPrintf("Text is sized for plotting at %s.",
                                       alt_io_scale_text(s->units, s->scale, room))));
        ALT_TRY(write_notes(s));
    } else if (plan->scene.from_osm) ALT_TRY(add_note(s, ALT_IO_OSM_CREDIT));
    return alt_io_write_cad(output, &plan->drawing, s->notes);
}

static allot_status draw(sheet *s, const char *input, allot_io_output *output, int64_t *drawn)
{
    if (s->options->sheet) ALT_TRY(alt_io_read_paper(s->io, s->options->sheet, &s->paper));
    if (s->options->scale) ALT_TRY(alt_io_read_scale(s->io, s->options->scale, &s->scale));
    ALT_TRY(read_plans(s, input));
    return (alt_io_painter_for(output->shown) ? draw_on_paper : draw_for_cad)(s, output, drawn);
}

allot_status alt_io_draw_sheet(allot_io *io, const char *input, allot_io_output *output,
                               const allot_io_map_options *options, int64_t *drawn)
{
    sheet *s = calloc(1, sizeof *s);
    ALT_NEED(s);
    s->io = io;
    s->options = options;
    s->units = allot_context_units(io->context);
    allot_status status = draw(s, input, output, drawn);
    for (int32_t i = 0; i < s->count; i++) alt_io_plan_free(&s->plans[i]);
    alt_io_fonts_free(&s->fonts);
    alt_arena_free(&s->arena);
    free(s);
    return status;
}
