// The order in which labels claim their room.
#include "sheet/placer.h"

#include <cpl_string.h>

static void label_contours(alt_io_placer *p)
{
    const alt_io_drawing *d = p->drawing;
    alt_io_part labelled = d->has[ALT_IO_MAJOR_CONTOURS] ? ALT_IO_MAJOR_CONTOURS : ALT_IO_CONTOURS;
    for (int32_t i = 0; i < d->figures.count; i++) {
        const alt_io_figure *f = &d->figures.items[i];
        if (f->part != labelled) continue;
        char text[32];
        CPLsnprintf(text, sizeof text, "%.6g", allot_units_value(d->units, f->height, "m"));
        alt_io_label label = alt_io_label_of(p, ALT_IO_HEIGHTS, text, 2.1);
        label.ground = ALT_IO_WHITE;
        alt_io_label_along(p, label, f->shape.points, f->shape.ring_ends[0],
                           (alt_io_along){.spacing = 200, .avoid = ALT_IO_STREET_LINES});
    }
}

static allot_status place_all(alt_io_drawing *drawing, alt_io_fonts *fonts, alt_arena *scratch)
{
    alt_io_placer placer;
    ALT_TRY(alt_io_placer_start(drawing, fonts, scratch, &placer));
    alt_io_label_parcels(&placer);
    alt_io_label_streets(&placer);
    alt_io_label_exclusions(&placer);
    alt_io_label_blocks(&placer);
    alt_io_label_lengths(&placer);
    label_contours(&placer);
    return placer.status;
}

allot_status alt_io_draw_labels(alt_io_drawing *drawing, alt_io_fonts *fonts)
{
    alt_arena scratch = {0};
    allot_status status = place_all(drawing, fonts, &scratch);
    alt_arena_free(&scratch);
    return status;
}
