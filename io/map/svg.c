// SVG is written here and not by Cairo, which would turn text into outlines.
#include "base/values.h"
#include "map/canvas.h"

#include <cpl_string.h>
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

static bool begin(alt_io_canvas *canvas, const alt_io_page *page)
{
    put_number(canvas, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", page->width);
    put_number(canvas, page->on_paper ? "mm\" height=\"" : "\" height=\"", page->height);
    put_number(canvas, page->on_paper ? "mm\" viewBox=\"0 0 " : "\" viewBox=\"0 0 ", page->width);
    put_number(canvas, " ", page->height);
    put(canvas, "\" fill-rule=\"evenodd\" stroke-linejoin=\"round\" stroke-linecap=\"round\" "
                "font-family=\"" ALT_IO_FONTS "\" text-rendering=\"geometricPrecision\">\n");
    if (!page->title) return true;
    put(canvas, "<title>");
    put_escaped(canvas, page->title);
    put(canvas, "</title>\n");
    return true;
}

static void put_frame(const alt_io_canvas *canvas, alt_io_frame frame)
{
    put_number(canvas, " x=\"", frame.x);
    put_number(canvas, "\" y=\"", frame.y);
    put_number(canvas, "\" width=\"", frame.width);
    put_number(canvas, "\" height=\"", frame.height);
    put(canvas, "\"");
}

static void clip(alt_io_canvas *canvas, const alt_io_frame *frame)
{
    drop_pen(canvas);
    if (!frame) {
        put(canvas, "</g>\n");
        return;
    }
    (void)fprintf(canvas->file, "<clipPath id=\"map%d\"><rect", ++canvas->clips);
    put_frame(canvas, *frame);
    (void)fprintf(canvas->file, "/></clipPath>\n<g clip-path=\"url(#map%d)\">\n", canvas->clips);
}

static bool same_pen(alt_io_pen a, alt_io_pen b)
{
    return a.fill == b.fill && a.stroke == b.stroke && a.width == b.width && a.cut == b.cut &&
           a.dashes == b.dashes;
}

static void take_pen(alt_io_canvas *canvas, alt_io_pen pen)
{
    if (canvas->has_pen && same_pen(canvas->pen, pen)) return;
    drop_pen(canvas);
    put(canvas, "<g");
    put_color(canvas, "fill", pen.fill);
    put_color(canvas, "stroke", pen.stroke);
    if (pen.cut) put(canvas, " stroke-linecap=\"butt\"");
    put_number(canvas, " stroke-width=\"", pen.width);
    for (int32_t i = 0; pen.dashes && i < pen.dashes->count; i++)
        put_number(canvas, i == 0 ? "\" stroke-dasharray=\"" : " ", pen.dashes->lengths[i]);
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

static void draw_text(alt_io_canvas *canvas, allot_point at, alt_io_type type, const char *text)
{
    drop_pen(canvas);
    put_number(canvas, "<text x=\"", at.x);
    put_number(canvas, "\" y=\"", at.y);
    if (type.degrees != 0) {
        put_number(canvas, "\" transform=\"rotate(", type.degrees);
        put_number(canvas, " ", at.x);
        put_number(canvas, " ", at.y);
        put(canvas, ")");
    }
    put_number(canvas, "\" font-size=\"", type.size);
    put(canvas, "\"");
    if (type.face == ALT_IO_BOLD) put(canvas, " font-weight=\"bold\"");
    if (type.face == ALT_IO_ITALIC) put(canvas, " font-style=\"italic\"");
    if (type.align > 0)
        put(canvas, type.align < 1 ? " text-anchor=\"middle\"" : " text-anchor=\"end\"");
    put_color(canvas, "fill", type.color);
    put(canvas, ">");
    put_escaped(canvas, text);
    put(canvas, "</text>\n");
}

static bool draw_image(alt_io_canvas *canvas, const alt_io_image *image, alt_io_frame frame)
{
    alt_io_buffer png = {0};
    bool made = alt_io_encode_png(image, &png);
    if (made) {
        char *letters = CPLBase64Encode((int)png.count, (const GByte *)png.items);
        drop_pen(canvas);
        put(canvas, "<image");
        put_frame(canvas, frame);
        (void)fprintf(canvas->file,
                      " preserveAspectRatio=\"none\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                      "xlink:href=\"data:image/png;base64,%s\"/>\n",
                      letters);
        CPLFree(letters);
    }
    free(png.items);
    return made;
}

static bool end(alt_io_canvas *canvas)
{
    drop_pen(canvas);
    put(canvas, "</svg>\n");
    return true;
}

const alt_io_painter alt_io_svg_painter = {begin, clip, draw_path, draw_text, draw_image, end};
