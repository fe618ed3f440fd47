// SVG is written here and not by Cairo, which would turn text into outlines.
#include "base/values.h"
#include "map/canvas.h"

#include <math.h>
#include <stdlib.h>

static void put(const alt_io_canvas *canvas, const char *text)
{
    (void)fputs(text, canvas->file);
}

// To a hundredth, with a point in any locale.
static void put_number(const alt_io_canvas *canvas, const char *before, double number)
{
    long long hundredths = llround(100 * number), size = llabs(hundredths);
    (void)fprintf(canvas->file, "%s%s%lld", before, hundredths < 0 ? "-" : "", size / 100);
    if (size % 100) (void)fprintf(canvas->file, ".%02lld", size % 100);
}

static void put_color(const alt_io_canvas *canvas, const char *attribute, alt_io_color color)
{
    if (color == ALT_IO_NO_COLOR) (void)fprintf(canvas->file, " %s=\"none\"", attribute);
    else (void)fprintf(canvas->file, " %s=\"#%06x\"", attribute, (unsigned)color);
}

static void put_escaped(const alt_io_canvas *canvas, const char *text)
{
    for (; *text; text++) {
        if (*text == '<') put(canvas, "&lt;");
        else if (*text == '>') put(canvas, "&gt;");
        else if (*text == '&') put(canvas, "&amp;");
        else (void)putc(*text, canvas->file);
    }
}

static void drop_pen(alt_io_canvas *canvas)
{
    if (canvas->has_pen) put(canvas, "</g>\n");
    canvas->has_pen = false;
}

static bool begin(alt_io_canvas *canvas, int32_t width, int32_t height, const char *title)
{
    (void)fprintf(canvas->file,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" fill-rule=\"evenodd\" stroke-linejoin=\"round\" "
                  "stroke-linecap=\"round\" font-family=\"DejaVu Sans, Verdana, sans-serif\">\n",
                  width, height, width, height);
    if (!title) return true;
    put(canvas, "<title>");
    put_escaped(canvas, title);
    put(canvas, "</title>\n");
    return true;
}

static void clip(alt_io_canvas *canvas, const alt_io_frame *frame)
{
    drop_pen(canvas);
    if (!frame) {
        put(canvas, "</g>\n");
        return;
    }
    put_number(canvas, "<clipPath id=\"map\"><rect x=\"", frame->x);
    put_number(canvas, "\" y=\"", frame->y);
    put_number(canvas, "\" width=\"", frame->width);
    put_number(canvas, "\" height=\"", frame->height);
    put(canvas, "\"/></clipPath>\n<g clip-path=\"url(#map)\">\n");
}

static void take_pen(alt_io_canvas *canvas, alt_io_pen pen)
{
    if (canvas->has_pen && canvas->pen.fill == pen.fill && canvas->pen.stroke == pen.stroke &&
        canvas->pen.width == pen.width)
        return;
    drop_pen(canvas);
    put(canvas, "<g");
    put_color(canvas, "fill", pen.fill);
    put_color(canvas, "stroke", pen.stroke);
    put_number(canvas, " stroke-width=\"", pen.width);
    put(canvas, "\">\n");
    canvas->pen = pen;
    canvas->has_pen = true;
}

static void draw_path(alt_io_canvas *canvas, const allot_polygon *path, bool closed, alt_io_pen pen)
{
    take_pen(canvas, pen);
    put(canvas, "<path d=\"");
    for (int32_t r = 0, start = 0; r < path->ring_count; start = path->ring_ends[r++]) {
        for (int32_t i = start; i < path->ring_ends[r]; i++) {
            put_number(canvas, i == start ? "M" : " ", path->points[i].x);
            put_number(canvas, ",", path->points[i].y);
        }
        if (closed) put(canvas, "Z");
    }
    put(canvas, "\"/>\n");
}

static void draw_text(alt_io_canvas *canvas, allot_point at, double size, alt_io_color color,
                      const char *text)
{
    drop_pen(canvas);
    put_number(canvas, "<text x=\"", at.x);
    put_number(canvas, "\" y=\"", at.y);
    put_number(canvas, "\" font-size=\"", size);
    put(canvas, "\"");
    put_color(canvas, "fill", color);
    put(canvas, ">");
    put_escaped(canvas, text);
    put(canvas, "</text>\n");
}

static bool end(alt_io_canvas *canvas)
{
    drop_pen(canvas);
    put(canvas, "</svg>\n");
    return true;
}

const alt_io_painter alt_io_svg_painter = {begin, clip, draw_path, draw_text, end};
