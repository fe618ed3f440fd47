// Measures here are multiples of the em, but for the weights of lines.
#include "sheet/panel.h"

#include "sheet/column.h"

#include <cpl_string.h>

#define PADDING 1.5 // Between the panel's edges and its text.
#define ROW 1.62    // Of the legend and the table.

enum { INK = ALT_IO_SHEET_INK, GREY = ALT_IO_SHEET_GREY, STRIPE = 0xF2F2F4 };

static alt_io_type type_of(const alt_io_column *c, double ems, alt_io_face face, double align)
{
    return (alt_io_type){ems * c->em, INK, face, .align = align};
}

// Across the whole panel.
static void put_rule(const alt_io_column *c, double weight)
{
    alt_vec ends[] = {{c->left - PADDING * c->em, c->y}, {c->right + PADDING * c->em, c->y}};
    alt_io_pen pen = alt_io_stroked(INK, weight);
    pen.cut = true;
    alt_io_put_points(c, ends, 2, false, pen);
}

static void put_heading(alt_io_column *c, const char *text)
{
    put_rule(c, 0.25);
    alt_io_put_line(c, (alt_vec){c->left, c->y + 2.1 * c->em}, type_of(c, 1.05, ALT_IO_BOLD, 0),
                    c->right - c->left, text);
    c->y += 2.9 * c->em;
}

static void put_circle(const alt_io_column *c, alt_vec centre, double radius, alt_io_pen pen)
{
    alt_vec points[48];
    for (int32_t i = 0; i < ALT_COUNT(points); i++) {
        double angle = 2 * ALT_PI * i / ALT_COUNT(points);
        points[i] = alt_step(centre, (alt_vec){cos(angle), sin(angle)}, radius);
    }
    alt_io_put_points(c, points, ALT_COUNT(points), true, pen);
}

// ---- North and scale

static void put_north(const alt_io_column *c, alt_vec centre, alt_vec north)
{
    alt_frame up = {centre, alt_scale((alt_vec){north.x, -north.y}, c->em)};
    put_circle(c, centre, 1.75 * c->em, alt_io_stroked(INK, 0.18));
    for (int side = -1; side <= 1; side += 2) {
        alt_vec blade[] = {alt_from_frame(up, (alt_vec){2.5, 0}),
                           alt_from_frame(up, (alt_vec){-2.1, 0.95 * side}),
                           alt_from_frame(up, (alt_vec){-1.1, 0})};
        alt_io_put_points(c, blade, 3, true,
                          alt_io_outlined(side < 0 ? INK : ALT_IO_WHITE, INK, 0.18));
    }
    alt_vec letter = alt_from_frame(up, (alt_vec){3.4, 0});
    letter.y += 0.45 * c->em;
    alt_io_put_line(c, letter, type_of(c, 1.25, ALT_IO_BOLD, 0.5), INFINITY, "N");
}

static void put_scale_bar(const alt_io_column *c, const alt_io_panel *p, double left, double y)
{
    double unit = 1000 / p->scale / allot_units_value(p->units, 1, "m"); // On paper.
    double length = alt_io_round_length((c->right - left - 2.5 * c->em) / unit);
    double lead = length / pow(10, floor(log10(length) + 1e-9));
    int32_t parts = lead > 1.5 && lead < 2.5 ? 4 : 5;
    for (int32_t i = 0; i <= parts; i++) {
        double value = length * i / parts, x = left + value * unit;
        if (i < parts)
            alt_io_put_frame(c, (alt_io_frame){x, y, length * unit / parts, 0.55 * c->em},
                             alt_io_outlined(i % 2 ? ALT_IO_WHITE : INK, INK, 0.18));
        bool crowded = length * unit / parts < (length >= 1000  ? 2.8
                                                : length >= 100 ? 2
                                                                : 1.5) *
                                                   c->em;
        if (crowded && i > 0 && i < parts && 2 * i != parts) continue;
        alt_io_put_line(c, (alt_vec){x, y - 0.45 * c->em}, type_of(c, 0.85, ALT_IO_REGULAR, 0.5),
                        INFINITY, CPLSPrintf("%.9g", value));
    }
    alt_io_put_line(c, (alt_vec){left + length * unit + 0.6 * c->em, y + 0.58 * c->em},
                    type_of(c, 0.85, ALT_IO_REGULAR, 0), INFINITY, allot_units_word(p->units, "m"));
}

static void put_bearings(alt_io_column *c, const alt_io_panel *p)
{
    char scale[ALT_IO_SCALE_ROOM];
    double left = c->left + 6.2 * c->em;
    put_north(c, (alt_vec){c->left + 2.1 * c->em, c->y + 5.2 * c->em}, p->north);
    if (!p->no_scale) {
        alt_io_put_line(c, (alt_vec){left, c->y + 3.3 * c->em}, type_of(c, 1.05, ALT_IO_BOLD, 0),
                        c->right - left,
                        CPLSPrintf("SCALE %s", alt_io_scale_text(p->units, p->scale, scale)));
        put_scale_bar(c, p, left, c->y + 6 * c->em);
    }
    c->y += 9 * c->em;
}

// ---- The legend

// Sets the words of a key, moves down, and gives the middle of the room for its sample.
static alt_vec put_key(alt_io_column *c, const char *text)
{
    alt_vec middle = {c->left + 3.25 * c->em, c->y + ROW / 2 * c->em};
    double left = c->left + 7.8 * c->em;
    alt_io_put_line(c, (alt_vec){left, middle.y + 0.35 * c->em}, type_of(c, 1, ALT_IO_REGULAR, 0),
                    c->right - left, text);
    c->y += ROW * c->em;
    return middle;
}

static void put_text_key(alt_io_column *c, alt_io_part part, const char *sample, const char *text)
{
    const alt_io_part_style *style = &alt_io_part_styles[part];
    alt_vec at = put_key(c, text);
    alt_io_type type = {0.9 * c->em, style->color, style->face, .align = 0.5};
    if (part == ALT_IO_BLOCK_NUMBERS) put_circle(c, at, 0.7 * c->em, alt_io_part_pen(part));
    alt_io_put_line(c, (alt_vec){at.x, at.y + type.size * ALT_IO_CAPITALS / 2}, type, INFINITY,
                    sample);
}

static void put_legend(alt_io_column *c, const alt_io_panel *p)
{
    put_heading(c, "LEGEND");
    for (int32_t part = ALT_IO_BOUNDARY; part >= 0; part--) {
        if (!p->has[part] || !alt_io_part_styles[part].key) continue;
        alt_vec at = put_key(c, alt_io_part_styles[part].key);
        alt_vec ends[] = {{at.x - 3.25 * c->em, at.y}, {at.x + 3.25 * c->em, at.y}};
        alt_io_pen pen = alt_io_part_pen((alt_io_part)part);
        alt_io_put_points(c, ends, 2, false, pen);
    }
    if (p->has[ALT_IO_LOT_NUMBERS]) put_text_key(c, ALT_IO_LOT_NUMBERS, "12", "Lot number");
    if (p->has[ALT_IO_BLOCK_NUMBERS]) put_text_key(c, ALT_IO_BLOCK_NUMBERS, "3", "Block number");
    if (*p->theme->heading) {
        c->y += 0.5 * c->em;
        alt_io_put_paragraph(c, c->left, type_of(c, 1, ALT_IO_ITALIC, 0), p->theme->heading);
    }
    for (int32_t i = 0; i < p->theme->key_count; i++) {
        alt_io_key key = p->theme->keys[i];
        // A field's values stay as they are.
        if (!*p->theme->heading && *key.label >= 'a' && *key.label <= 'z') *key.label -= 'a' - 'A';
        alt_vec at = put_key(c, key.label);
        alt_io_put_frame(
            c, (alt_io_frame){at.x - 1.6 * c->em, at.y - 0.55 * c->em, 3.2 * c->em, 1.1 * c->em},
            alt_io_outlined(key.color, GREY, 0.13));
    }
    c->y += c->em;
}

// ---- The table and the notes

static void put_row(alt_io_column *c, const alt_io_panel *p, const alt_io_yield_line *row,
                    alt_io_face face)
{
    double all = c->right - c->left, base = c->y + (ROW / 2 + 0.35) * c->em;
    double cell = p->plan_count > 1 ? fmin(7 * c->em, 0.7 * all / p->plan_count) : 0.42 * all;
    alt_io_put_line(c, (alt_vec){c->left, base}, type_of(c, 1, ALT_IO_REGULAR, 0),
                    all - p->plan_count * cell, row->label);
    for (int32_t i = 0; i < p->plan_count; i++)
        alt_io_put_line(c, (alt_vec){c->right - (p->plan_count - 1 - i) * cell, base},
                        type_of(c, 1, face, 1), cell - 0.6 * c->em,
                        row->values[i] ? row->values[i] : "–");
    c->y += ROW * c->em;
}

static void put_yield(alt_io_column *c, const alt_io_panel *p)
{
    put_heading(c, "YIELD");
    if (p->plan_count > 1) {
        c->y -= 1.95 * c->em;
        put_row(
            c, p,
            &(alt_io_yield_line){"", {"Plan 1", "Plan 2", "Plan 3", "Plan 4", "Plan 5", "Plan 6"}},
            ALT_IO_BOLD);
        c->y += (1.95 - ROW) * c->em;
    }
    for (int32_t i = 0; i < p->yield.count; i++) {
        if (i % 2 == 0)
            alt_io_put_frame(c,
                             (alt_io_frame){c->left - 0.5 * c->em, c->y, c->right - c->left + c->em,
                                            ROW * c->em},
                             alt_io_filled(STRIPE));
        put_row(c, p, &p->yield.items[i], ALT_IO_REGULAR);
    }
    c->y += c->em;
}

static void put_notes(alt_io_column *c, const alt_io_panel *p)
{
    alt_io_type type = type_of(c, 0.9, ALT_IO_REGULAR, 0);
    put_heading(c, "NOTES");
    for (int32_t i = 0; p->notes[i]; i++) {
        alt_io_put_line(c, (alt_vec){c->left, c->y + 0.95 * type.size}, type, INFINITY,
                        CPLSPrintf("%d.", i + 1));
        alt_io_put_paragraph(c, c->left + 1.5 * c->em, type, p->notes[i]);
        c->y += 0.35 * c->em;
    }
    c->y += c->em;
}

// ---- The title block

// A row of boxes, each with a caption and a value.
static void put_boxes(alt_io_column *c, const char *const (*boxes)[2], int32_t count)
{
    double pad = PADDING * c->em, width = (c->right - c->left + 2 * pad) / count,
           height = 3.7 * c->em;
    alt_io_type caption = type_of(c, 0.72, ALT_IO_REGULAR, 0);
    caption.color = GREY;
    put_rule(c, 0.18);
    for (int32_t i = 0; i < count; i++) {
        double edge = c->left - pad + i * width, left = i ? edge + 0.7 * c->em : c->left;
        double room = edge + width - left - 0.6 * c->em;
        alt_vec upright[] = {{edge, c->y}, {edge, c->y + height}};
        if (i > 0) alt_io_put_points(c, upright, 2, false, alt_io_stroked(INK, 0.18));
        alt_io_put_line(c, (alt_vec){left, c->y + 1.2 * c->em}, caption, room, boxes[i][0]);
        alt_io_put_line(c, (alt_vec){left, c->y + 2.85 * c->em},
                        type_of(c, 1.05, ALT_IO_REGULAR, 0), room, boxes[i][1]);
    }
    c->y += height;
}

static void put_title_block(alt_io_column *c, const alt_io_panel *p)
{
    char scale[ALT_IO_SCALE_ROOM];
    alt_io_type kind = type_of(c, 1, ALT_IO_BOLD, 0);
    kind.color = GREY;
    put_rule(c, 0.5);
    c->y += 1.3 * c->em;
    alt_io_put_paragraph(c, c->left, kind,
                         p->plan_count > 1 ? "PRELIMINARY PLANS" : "PRELIMINARY PLAN");
    c->y += 0.3 * c->em;
    alt_io_put_paragraph(c, c->left, type_of(c, 2.1, ALT_IO_BOLD, 0), p->title);
    if (p->subtitle)
        alt_io_put_paragraph(c, c->left, type_of(c, 1.05, ALT_IO_REGULAR, 0), p->subtitle);
    c->y += 1.1 * c->em;
    const char *const sizes[][2] = {{"SCALE", alt_io_scale_text(p->units, p->scale, scale)},
                                    {"PAPER", p->paper},
                                    {"UNITS", p->units == ALLOT_UNITS_FEET ? "Feet" : "Metres"}};
    const char *const system[][2] = {{"COORDINATE SYSTEM", p->system}};
    static const char *const blanks[][2] = {{"DRAWN BY", ""}, {"CHECKED BY", ""}, {"DATE", ""}};
    put_boxes(c, sizes, ALT_COUNT(sizes));
    put_boxes(c, system, ALT_COUNT(system));
    put_boxes(c, blanks, ALT_COUNT(blanks));
}

static void put_sections(alt_io_column *c, const alt_io_panel *p)
{
    put_bearings(c, p);
    if (!p->no_legend) put_legend(c, p);
    if (p->yield.count > 0) put_yield(c, p);
    put_notes(c, p);
}

void alt_io_draw_panel(alt_io_canvas *canvas, const alt_io_panel *panel, alt_io_frame frame,
                       double em)
{
    alt_io_column c;
    double block;
    for (;;) {
        c = (alt_io_column){
            NULL, canvas->fonts, frame.x + PADDING * em, frame.x + frame.width - PADDING * em, 0,
            em};
        put_title_block(&c, panel);
        block = c.y;
        put_sections(&c, panel);
        if (c.y <= frame.height) break;
        em *= alt_clamp(frame.height / c.y, 0.9, 0.98);
    }
    c.canvas = canvas;
    c.y = frame.y;
    put_sections(&c, panel);
    c.y = frame.y + frame.height - block;
    put_title_block(&c, panel);
}
