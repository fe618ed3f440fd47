#include "map/canvas.h"

#include "base/os.h"
#include "base/values.h"
#include "write/output.h"

#include <errno.h>

alt_io_color alt_io_mix(alt_io_color a, alt_io_color b, double share)
{
    alt_io_color color = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int from = a >> shift & 255, to = b >> shift & 255;
        color |= (alt_io_color)lround(from + (to - from) * share) << shift;
    }
    return color;
}

const alt_io_painter *alt_io_painter_for(const char *path)
{
    if (alt_io_ends_with(path, ".svg")) return &alt_io_svg_painter;
    if (alt_io_ends_with(path, ".pdf")) return &alt_io_pdf_painter;
    return alt_io_ends_with(path, ".png") ? &alt_io_png_painter : NULL;
}

allot_status alt_io_paint_file(allot_io_output *output, const alt_io_page *page,
                               alt_io_fonts *fonts, alt_io_paint_fn paint, void *user)
{
    const alt_io_painter *painter = alt_io_painter_for(output->shown);
    if (!painter) return ALLOT_BAD_ARGUMENT;
    alt_io_canvas canvas = {painter, fonts, .file = alt_os_open(output->path, "wb")};
    if (!canvas.file) return alt_io_fail_output(output, errno);
    allot_status status = ALLOT_NO_MEMORY;
    if (canvas.painter->begin(&canvas, page)) {
        status = paint(user, &canvas);
        if (!canvas.painter->end(&canvas) && status == ALLOT_OK) status = ALLOT_NO_MEMORY;
    }
    bool failed = ferror(canvas.file);
    if (fclose(canvas.file) != 0 || failed) return alt_io_fail_output(output, errno);
    ALT_TRY(status);
    alt_io_note_unknown_letters(output->io, fonts);
    return allot_io_output_commit(output);
}

void alt_io_draw_points(alt_io_canvas *canvas, const allot_point *points, int32_t count,
                        bool closed, alt_io_pen pen)
{
    canvas->painter->path(canvas, &(allot_polygon){points, &count, 1}, closed, pen);
}

void alt_io_fill_frame(alt_io_canvas *canvas, alt_io_frame frame, alt_io_pen pen)
{
    double right = frame.x + frame.width, bottom = frame.y + frame.height;
    allot_point corners[] = {
        {frame.x, frame.y}, {right, frame.y}, {right, bottom}, {frame.x, bottom}};
    alt_io_draw_points(canvas, corners, 4, true, pen);
}
