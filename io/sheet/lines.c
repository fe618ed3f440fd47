// The layers of a scene, as the figures of a drawing.
#include "geometry/box.h"
#include "geometry/polygon.h"
#include "sheet/drawing.h"

static alt_io_figure *last_figure(const alt_io_drawing *d)
{
    return &d->figures.items[d->figures.count - 1];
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

static allot_status add_land(alt_io_drawing *d)
{
    const alt_io_scene *s = d->scene;
    alt_io_linework work;
    ALT_TRY(alt_io_linework_make(&d->arena, &s->land->features, true, &work));
    // Where its neck is rounded, nothing but its size shows that a turning circle's sides touch it.
    for (alt_io_arc *arc = work.arcs.items; arc && arc < work.arcs.items + work.arcs.count; arc++)
        if (fabs(arc->touched - s->turning_radius) < 5 * ALT_SNAP) arc->radius = s->turning_radius;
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
    return s->streets ? alt_io_draw_rights_of_way(d, &work) : ALLOT_OK;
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
