// PNG and PDF.
#include "geometry/vector.h"
#include "map/canvas.h"

#include <cairo-pdf.h>

// PDF's unit is a 72nd of an inch, and a map's pixel is a 96th, as in a browser.
#define POINTS_A_MILLIMETRE (72 / 25.4)
#define POINTS_A_PIXEL 0.75

static void set_color(cairo_t *cairo, alt_io_color color)
{
    cairo_set_source_rgb(cairo, (color >> 16) / 255.0, (color >> 8 & 255) / 255.0,
                         (color & 255) / 255.0);
}

// A fault is left for ferror(). If Cairo 1.18 hears of one in a PDF, it frees its stream twice.
static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned length)
{
    (void)fwrite(bytes, 1, length, file);
    return CAIRO_STATUS_SUCCESS;
}

// Takes `surface` over.
static bool begin_on(alt_io_canvas *canvas, cairo_surface_t *surface, double scale)
{
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    if (cairo_status(cairo) != CAIRO_STATUS_SUCCESS) {
        cairo_destroy(cairo);
        return false;
    }
    cairo_scale(cairo, scale, scale);
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    canvas->cairo = cairo;
    return true;
}

static bool begin_png(alt_io_canvas *canvas, const alt_io_page *page)
{
    int width = (int)lround(page->width * page->pixels);
    int height = (int)lround(page->height * page->pixels);
    if (!begin_on(canvas, cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                  page->pixels))
        return false;
    // The page may end part of the way through the last row of pixels.
    set_color(canvas->cairo, ALT_IO_WHITE);
    cairo_paint(canvas->cairo);
    return true;
}

static bool begin_pdf(alt_io_canvas *canvas, const alt_io_page *page)
{
    double scale = page->on_paper ? POINTS_A_MILLIMETRE : POINTS_A_PIXEL;
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        write_bytes, canvas->file, page->width * scale, page->height * scale);
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_4);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "allot " ALLOT_VERSION);
    // No date, so that the same input gives the same bytes.
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    if (page->title) cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, page->title);
    return begin_on(canvas, surface, scale);
}

static void clip(alt_io_canvas *canvas, const alt_io_frame *frame)
{
    cairo_reset_clip(canvas->cairo);
    if (!frame) return;
    cairo_rectangle(canvas->cairo, frame->x, frame->y, frame->width, frame->height);
    cairo_clip(canvas->cairo);
}

static void draw_path(alt_io_canvas *canvas, const allot_polygon *path, bool closed, alt_io_pen pen)
{
    cairo_t *cairo = canvas->cairo;
    for (int32_t r = 0, start = 0; r < path->ring_count; start = path->ring_ends[r++]) {
        cairo_new_sub_path(cairo);
        for (int32_t i = start; i < path->ring_ends[r]; i++)
            cairo_line_to(cairo, path->points[i].x, path->points[i].y);
        if (closed) cairo_close_path(cairo);
    }
    if (pen.fill != ALT_IO_NO_COLOR) {
        set_color(cairo, pen.fill);
        cairo_fill_preserve(cairo);
    }
    if (pen.stroke != ALT_IO_NO_COLOR) {
        set_color(cairo, pen.stroke);
        cairo_set_line_width(cairo, pen.width);
        cairo_set_line_cap(cairo, pen.cut ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
        cairo_set_dash(cairo, pen.dashes ? pen.dashes->lengths : NULL,
                       pen.dashes ? pen.dashes->count : 0, 0);
        cairo_stroke(cairo);
    }
    cairo_new_path(cairo);
}

static void draw_text(alt_io_canvas *canvas, allot_point at, alt_io_type type, const char *text)
{
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    set_color(cairo, type.color);
    cairo_translate(cairo, at.x, at.y);
    cairo_rotate(cairo, type.degrees * ALT_PI / 180);
    cairo_scale(cairo, type.size, type.size);
    alt_io_show_text(canvas->fonts, cairo, text, type.face, type.align);
    cairo_restore(cairo);
}

static cairo_surface_t *surface_of(const alt_io_image *image)
{
    return cairo_image_surface_create_for_data((unsigned char *)image->pixels, CAIRO_FORMAT_ARGB32,
                                               image->columns, image->rows, 4 * image->columns);
}

static bool draw_image(alt_io_canvas *canvas, const alt_io_image *image, alt_io_frame frame)
{
    cairo_t *cairo = canvas->cairo;
    cairo_surface_t *surface = surface_of(image);
    cairo_save(cairo);
    cairo_translate(cairo, frame.x, frame.y);
    cairo_scale(cairo, frame.width / image->columns, frame.height / image->rows);
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_finish(surface); // A PDF then keeps a copy of the pixels.
    cairo_surface_destroy(surface);
    return cairo_status(cairo) == CAIRO_STATUS_SUCCESS;
}

static cairo_status_t append_bytes(void *buffer, const unsigned char *bytes, unsigned length)
{
    return alt_io_append(buffer, bytes, length) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_NO_MEMORY;
}

bool alt_io_encode_png(const alt_io_image *image, alt_io_buffer *out)
{
    cairo_surface_t *surface = surface_of(image);
    cairo_status_t status = cairo_surface_write_to_png_stream(surface, append_bytes, out);
    cairo_surface_destroy(surface);
    return status == CAIRO_STATUS_SUCCESS;
}

static bool end_png(alt_io_canvas *canvas)
{
    cairo_status_t status = cairo_status(canvas->cairo);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(cairo_get_target(canvas->cairo), write_bytes,
                                                   canvas->file);
    cairo_destroy(canvas->cairo);
    return status == CAIRO_STATUS_SUCCESS;
}

static bool end_pdf(alt_io_canvas *canvas)
{
    cairo_surface_t *surface = cairo_get_target(canvas->cairo);
    cairo_status_t status = cairo_status(canvas->cairo);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface);
    cairo_destroy(canvas->cairo);
    return status == CAIRO_STATUS_SUCCESS;
}

const alt_io_painter alt_io_png_painter = {begin_png, clip,       draw_path,
                                           draw_text, draw_image, end_png};
const alt_io_painter alt_io_pdf_painter = {begin_pdf, clip,       draw_path,
                                           draw_text, draw_image, end_pdf};
