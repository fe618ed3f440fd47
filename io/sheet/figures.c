// The lines of a drawing, and how each kind is drawn.
#include "geometry/polygon.h"
#include "sheet/drawing.h"

// Millimetres of paper between an arc and the straight pieces that it is painted as.
#define FLATNESS 0.01

// The weights are those of technical pens, after ISO 128.
// clang-format off
const alt_io_part_style alt_io_part_styles[ALT_IO_PARTS] = {
    [ALT_IO_LOTS] = {"LOTS", "Lot line", ALT_IO_SHEET_INK, 7, .weight = 0.18},
    [ALT_IO_OPEN_LAND] = {"OPEN-LAND", NULL, ALT_IO_SHEET_INK, 94, .weight = 0.18},
    [ALT_IO_EXCLUSIONS] = {"EXCLUSIONS", NULL, 0x7C8790, 152, .weight = 0.18},
    [ALT_IO_BUILDINGS] = {"BUILDINGS", NULL, ALT_IO_SHEET_GREY, 8, .weight = 0.25},
    [ALT_IO_CONTOURS] = {"CONTOURS", "Contour", 0xC4A37F, 33, .weight = 0.09},
    [ALT_IO_MAJOR_CONTOURS] = {"CONTOURS-INDEX", NULL, ALT_IO_CONTOUR, 35, .weight = 0.2},
    [ALT_IO_SETBACKS] = {"SETBACKS", "Setback line", 0x7D7F8C, 8, 0.13, "DASHED", .dashes = {2, {1.4, 0.8}}},
    [ALT_IO_CENTRE_LINES] = {"CENTRE-LINES", "Street centre line", 0xA2433B, 1, 0.13, "CENTER",
                             .dashes = {4, {7, 1.1, 1.1, 1.1}}},
    [ALT_IO_RIGHTS_OF_WAY] = {"RIGHTS-OF-WAY", "Right of way (R.O.W.)", ALT_IO_SHEET_INK, 7,
                              .weight = 0.35},
    [ALT_IO_BOUNDARY] = {"BOUNDARY", "Site boundary", ALT_IO_SHEET_INK, 5, 0.7, "PHANTOM",
                         .dashes = {6, {14, 1.1, 1.8, 1.1, 1.8, 1.1}}},
    [ALT_IO_LOT_NUMBERS] = {"TEXT-LOT-NUMBERS", NULL, ALT_IO_SHEET_INK, 7, 0.25, .face = ALT_IO_BOLD},
    [ALT_IO_AREAS] = {"TEXT-AREAS", NULL, ALT_IO_SHEET_INK, 7, .weight = 0.18},
    [ALT_IO_LENGTHS] = {"TEXT-LENGTHS", NULL, 0x44444A, 8, .weight = 0.13},
    [ALT_IO_BLOCK_NUMBERS] = {"TEXT-BLOCK-NUMBERS", NULL, 0x1F3F73, 5, 0.25, .face = ALT_IO_BOLD},
    [ALT_IO_STREET_NAMES] = {"TEXT-STREET-NAMES", NULL, ALT_IO_SHEET_INK, 7, 0.25, .face = ALT_IO_BOLD},
    [ALT_IO_STREET_WIDTHS] = {"TEXT-STREET-WIDTHS", NULL, 0x44444A, 8, .weight = 0.13},
    [ALT_IO_PLACE_NAMES] = {"TEXT-PLACES", NULL, 0x24452F, 94, 0.18, .face = ALT_IO_ITALIC},
    [ALT_IO_HEIGHTS] = {"TEXT-CONTOURS", NULL, 0x8A6238, 35, 0.13, .face = ALT_IO_ITALIC},
    [ALT_IO_NOTES] = {"TEXT-NOTES", NULL, ALT_IO_SHEET_INK, 7, .weight = 0.18}};
// clang-format on

alt_io_pen alt_io_part_pen(alt_io_part part)
{
    const alt_io_part_style *style = &alt_io_part_styles[part];
    bool dashed = style->dashes.count > 0;
    return (alt_io_pen){ALT_IO_NO_COLOR, style->color, style->weight, .cut = dashed,
                        .dashes = dashed ? &style->dashes : NULL};
}

alt_io_color alt_io_sheet_fill(const alt_io_scene *scene, alt_io_color color)
{
    // A field's colours are what the sheet is about.
    return alt_io_mix(color, ALT_IO_WHITE, scene->theme.plain ? ALT_IO_PALENESS : 0.3);
}

// ---- Figures

// Appends the points between `a` and `b`.
static allot_status flatten_arc(alt_io_drawing *d, alt_vec a, alt_vec b, double bulge,
                                alt_points *out)
{
    alt_vec chord = alt_sub(b, a);
    double sag = fabs(bulge) * alt_length(chord) / 2;
    int32_t steps = (int32_t)alt_min(ceil(sqrt(sag / (FLATNESS * d->millimetre))), 200);
    if (steps < 2) return ALLOT_OK;
    alt_vec centre = alt_step(alt_lerp(a, b, 0.5), alt_left(chord), (1 / bulge - bulge) / 4);
    for (int32_t k = 1; k < steps; k++) {
        double angle = 4 * atan(bulge) * k / steps;
        alt_vec turned = {cos(angle), sin(angle)};
        ALT_NEED(ALT_PUSH(&d->arena, *out,
                          alt_from_frame((alt_frame){centre, alt_sub(a, centre)}, turned)));
    }
    return ALLOT_OK;
}

static allot_status flatten(alt_io_drawing *d, alt_io_figure *f)
{
    const alt_io_curve *c = &f->curve;
    allot_polygon corners = f->shape =
        (allot_polygon){c->points.items, c->ends.items, c->ends.count};
    bool curved = false;
    for (int32_t i = 0; i < c->bulges.count; i++) curved |= c->bulges.items[i] != 0;
    if (!curved) return ALLOT_OK;
    alt_points points = {0};
    int32_t *ends = ALT_NEW(&d->arena, int32_t, corners.ring_count);
    ALT_NEED(ends);
    for (int32_t r = 0; r < corners.ring_count; r++) {
        for (int32_t i = alt_ring_start(&corners, r); i < corners.ring_ends[r]; i++) {
            ALT_NEED(ALT_PUSH(&d->arena, points, corners.points[i]));
            ALT_TRY(flatten_arc(d, corners.points[i], corners.points[alt_ring_next(&corners, r, i)],
                                c->bulges.items[i], &points));
        }
        ends[r] = points.count;
    }
    f->shape = (allot_polygon){points.items, ends, corners.ring_count};
    return ALLOT_OK;
}

allot_status alt_io_add_figure(alt_io_drawing *drawing, alt_io_part part, alt_io_curve curve,
                               bool closed)
{
    alt_io_figure figure = {part, curve, .closed = closed, .fill = ALT_IO_NO_COLOR};
    ALT_TRY(flatten(drawing, &figure));
    ALT_NEED(ALT_PUSH(&drawing->arena, drawing->figures, figure));
    drawing->has[part] |= curve.points.count > 0 &&
                          alt_extent_meet(alt_polygon_extent(&figure.shape), drawing->window);
    return alt_io_check_cancel(alt_io_scene_subject(drawing->scene)->io);
}

allot_status alt_io_add_rings(alt_io_drawing *d, alt_io_part part, const alt_io_linework *work,
                              const allot_polygon *shape)
{
    alt_io_curve curve = {0};
    ALT_TRY(alt_io_trace_rings(&d->arena, work, shape, &curve));
    return alt_io_add_figure(d, part, curve, true);
}

allot_status alt_io_add_chains(alt_io_drawing *d, alt_io_part part, const alt_io_linework *work,
                               const bool *wanted)
{
    alt_io_chains chains = {0};
    ALT_TRY(alt_io_linework_chains(&d->arena, work, wanted, &chains));
    for (int32_t i = 0; i < chains.count; i++) {
        alt_io_curve curve = {0};
        ALT_TRY(alt_io_trace_chain(&d->arena, work, chains.items[i], &curve));
        ALT_TRY(alt_io_add_figure(d, part, curve, chains.items[i].closed));
    }
    return ALLOT_OK;
}
