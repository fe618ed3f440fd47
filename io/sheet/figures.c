// The lines of a drawing, and how each kind is drawn.
#include "geometry/box.h"
#include "geometry/polygon.h"
#include "sheet/drawing.h"

// Millimetres of paper between an arc and the straight pieces that it is painted as.
#define FLATNESS 0.01
// Metres. An edge this near the boundary or an exclusion lies on it; and land this far beyond an
// edge is its neighbour, though a survey may have left a crack.
#define ON_LIMIT 0.15
#define NEXT_DOOR 0.4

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

static alt_io_figure *last_figure(const alt_io_drawing *d)
{
    return &d->figures.items[d->figures.count - 1];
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

static allot_status add_polygons(alt_io_drawing *d, alt_io_part part, const allot_io_layer *layer,
                                 alt_io_color fill)
{
    if (!layer) return ALLOT_OK;
    alt_io_linework work;
    ALT_TRY(alt_io_linework_make(&d->arena, &layer->features, true, &work));
    for (int32_t i = 0; i < layer->features.count; i++) {
        ALT_TRY(alt_io_add_rings(d, part, &work, alt_io_outline_of(layer, i)));
        last_figure(d)->fill = fill;
    }
    return ALLOT_OK;
}

// ---- The scene

// The edge of a right of way has land on one side only, and is no limit of the site.
static allot_status add_rights_of_way(alt_io_drawing *d, const alt_io_linework *work)
{
    const alt_io_scene *s = d->scene;
    alt_io_pieces limits = {0};
    alt_ints found = {0};
    bool *wanted = ALT_ZEROED(&d->arena, bool, work->halves.count / 2);
    ALT_NEED(wanted);
    ALT_TRY(alt_io_pieces_add(&d->arena, s->boundary, &limits));
    ALT_TRY(alt_io_pieces_add(&d->arena, s->exclusions, &limits));
    ALT_TRY(alt_io_pieces_index(&d->arena, &limits));
    for (int32_t h = 0; h < work->halves.count; h += 2) {
        const alt_io_half *half = &work->halves.items[h];
        if (half->shared) continue;
        alt_vec a = work->points.items[half->from], b = work->points.items[half->to];
        alt_vec middle = alt_lerp(a, b, 0.5), aside = alt_left(alt_unit(alt_sub(b, a)));
        int32_t left, right;
        ALT_TRY(alt_io_land_at(s, alt_step(middle, aside, NEXT_DOOR), &d->arena, &found, &left));
        ALT_TRY(alt_io_land_at(s, alt_step(middle, aside, -NEXT_DOOR), &d->arena, &found, &right));
        ALT_TRY(alt_io_pieces_near(&limits, middle, ON_LIMIT, &d->arena, &found));
        wanted[h / 2] = (left < 0 || right < 0) && found.count == 0;
    }
    return alt_io_add_chains(d, ALT_IO_RIGHTS_OF_WAY, work, wanted);
}

static allot_status add_land(alt_io_drawing *d)
{
    const alt_io_scene *s = d->scene;
    alt_io_linework work;
    ALT_TRY(alt_io_linework_make(&d->arena, &s->land->features, true, &work));
    for (int32_t i = 0; i < s->land->features.count; i++) {
        const allot_polygon *shape = alt_io_outline_of(s->land, i);
        bool open = s->covers[i] >= ALT_IO_COVER_PARK;
        ALT_TRY(alt_io_add_rings(d, open ? ALT_IO_OPEN_LAND : ALT_IO_LOTS, &work, shape));
        alt_io_figure *figure = last_figure(d);
        figure->fill =
            alt_io_sheet_fill(s, s->streets_themed ? ALT_IO_NEUTRAL : s->theme.colors[i]);
        double area = alt_polygon_area(shape);
        if (s->covers[i] == ALT_IO_COVER_LOT && area > 1)
            d->area_shift =
                alt_max(d->area_shift, fabs(alt_polygon_area(&figure->shape) / area - 1));
    }
    return s->streets ? add_rights_of_way(d, &work) : ALLOT_OK;
}

// A limit line, with no width and no access, is no street.
static allot_status add_centre_lines(alt_io_drawing *d)
{
    alt_io_linework work;
    ALT_TRY(alt_io_linework_make(&d->arena, &d->scene->streets->features, false, &work));
    bool *wanted = ALT_NEW(&d->arena, bool, work.halves.count / 2);
    ALT_NEED(wanted);
    for (int32_t h = 0; h < work.halves.count; h += 2) {
        const alt_io_street *street = &d->scene->street_facts[work.halves.items[h].owner];
        wanted[h / 2] = street->width > 0 || street->access;
    }
    return alt_io_add_chains(d, ALT_IO_CENTRE_LINES, &work, wanted);
}

static allot_status add_contour(alt_io_drawing *d, const allot_contour_line *line)
{
    alt_io_curve curve = {0};
    for (int32_t i = 0; i < line->point_count; i++)
        ALT_NEED(ALT_PUSH(&d->arena, curve.points, line->points[i]) &&
                 ALT_PUSH(&d->arena, curve.bulges, 0));
    ALT_NEED(ALT_PUSH(&d->arena, curve.ends, curve.points.count));
    ALT_TRY(
        alt_io_add_figure(d, line->major ? ALT_IO_MAJOR_CONTOURS : ALT_IO_CONTOURS, curve, false));
    last_figure(d)->height = line->height;
    return ALLOT_OK;
}

allot_status alt_io_draw_scene(alt_io_drawing *drawing, const allot_contours *contours)
{
    const alt_io_scene *s = drawing->scene;
    if (s->land) ALT_TRY(add_land(drawing));
    if (s->streets) ALT_TRY(add_centre_lines(drawing));
    ALT_TRY(add_polygons(drawing, ALT_IO_EXCLUSIONS, s->exclusions, ALT_IO_NO_COLOR));
    ALT_TRY(add_polygons(drawing, ALT_IO_BUILDINGS, s->buildings,
                         alt_io_sheet_fill(s, ALT_IO_BUILDING)));
    ALT_TRY(add_polygons(drawing, ALT_IO_BOUNDARY, s->boundary, ALT_IO_NO_COLOR));
    const allot_contour_line *line;
    for (int64_t i = 0; contours && (line = allot_contours_get(contours, i)); i++)
        ALT_TRY(add_contour(drawing, line));
    return ALLOT_OK;
}

allot_status alt_io_usual_lot_width(const alt_io_scene *scene, double *out)
{
    enum { SAMPLES = 400 };
    double widths[SAMPLES];
    int32_t all = alt_io_count_of(scene->land), count = 0;
    alt_arena scratch = {0};
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < all; i += all / SAMPLES + 1) {
        if (scene->covers[i] >= ALT_IO_COVER_PARK) continue;
        const allot_polygon *shape = alt_io_outline_of(scene->land, i);
        alt_box box;
        status = alt_box_around(&scratch, shape->points, shape->ring_ends[0], &box);
        if (status == ALLOT_OK) widths[count++] = box.width;
    }
    alt_arena_free(&scratch);
    *out = alt_io_median(widths, count);
    return status;
}
