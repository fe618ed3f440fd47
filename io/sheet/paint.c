// A drawing on paper.
#include "sheet/drawing.h"

// Millimetres: by which a line stops short of a label, and across a lot whose lines are at full
// weight. A smaller lot's are thinner, or they would hide it.
#define HALO 0.25
#define FULL_WEIGHT 6.0

static allot_status paint_fills(alt_io_view *view, const alt_io_drawing *d)
{
    alt_io_paving paving = {ALT_IO_PAVEMENT, ALT_IO_ALLEY, 0x9A9AA0, 0.15};
    view->paleness = ALT_IO_PALENESS;
    ALT_TRY(alt_io_draw_streets(view, d->scene, paving));
    for (int32_t i = 0; i < d->figures.count; i++) {
        const alt_io_figure *f = &d->figures.items[i];
        if (f->fill != ALT_IO_NO_COLOR && f->shape.ring_count > 0)
            ALT_TRY(alt_io_view_shape(view, &f->shape, true, alt_io_filled(f->fill)));
    }
    return ALLOT_OK;
}

static allot_status paint_lines(alt_io_view *view, const alt_io_drawing *d, alt_io_part first,
                                alt_io_part end)
{
    double usual = d->usual_width;
    for (alt_io_part part = first; part < end; part++) {
        // Exclusions may overlap each other, so only their fills are shown.
        if (!d->has[part] || part == ALT_IO_EXCLUSIONS) continue;
        alt_io_pen pen = alt_io_part_pen(part);
        if (usual > 0 &&
            (part == ALT_IO_LOTS || part == ALT_IO_OPEN_LAND || part == ALT_IO_RIGHTS_OF_WAY))
            pen.width *= alt_clamp(usual / FULL_WEIGHT, 0.25, 1);
        for (int32_t i = 0; i < d->figures.count; i++) {
            const alt_io_figure *f = &d->figures.items[i];
            if (f->part == part && f->shape.ring_count > 0)
                ALT_TRY(alt_io_view_shape(view, &f->shape, f->closed, pen));
        }
    }
    return ALLOT_OK;
}

static allot_status paint_halo(alt_io_view *view, const alt_io_drawing *d, const alt_io_label *l)
{
    if (l->ground == ALT_IO_NO_COLOR) return ALLOT_OK;
    double x = l->half.x + HALO * d->millimetre, y = l->half.y + HALO * d->millimetre;
    alt_vec corners[] = {{-x, -y}, {x, -y}, {x, y}, {-x, y}};
    for (int32_t i = 0; i < ALT_COUNT(corners); i++)
        corners[i] = alt_from_frame(l->frame, corners[i]);
    return alt_io_view_points(view, corners, ALT_COUNT(corners), true, alt_io_filled(l->ground));
}

allot_status alt_io_paint_drawing(alt_io_view *view, const alt_io_drawing *drawing)
{
    alt_io_canvas *canvas = view->canvas;
    canvas->painter->clip(canvas, &view->frame);
    ALT_TRY(paint_fills(view, drawing));
    ALT_TRY(paint_lines(view, drawing, 0, ALT_IO_LOT_NUMBERS));
    for (int32_t i = 0; i < drawing->labels.count; i++)
        ALT_TRY(paint_halo(view, drawing, &drawing->labels.items[i]));
    ALT_TRY(paint_lines(view, drawing, ALT_IO_LOT_NUMBERS, ALT_IO_PARTS));
    for (int32_t i = 0; i < drawing->labels.count; i++) {
        const alt_io_label *l = &drawing->labels.items[i];
        const alt_io_part_style *style = &alt_io_part_styles[l->part];
        alt_vec base = alt_from_frame(l->frame, (alt_vec){0, -l->size * ALT_IO_CAPITALS / 2});
        alt_io_type type = {l->size * view->scale, style->color, style->face, .align = 0.5,
                            .degrees = -atan2(l->frame.axis.y, l->frame.axis.x) * 180 / ALT_PI};
        canvas->painter->text(canvas, alt_io_on_page(view, base), type, l->text);
        ALT_TRY(alt_io_check_cancel(view->io));
    }
    canvas->painter->clip(canvas, NULL);
    return ALLOT_OK;
}
