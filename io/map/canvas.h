// canvas.h: a picture being drawn, as SVG, PNG or PDF. y runs down. The unit is a pixel on a map,
// and a millimetre on a sheet.
#pragma once
#include "map/fonts.h"

#include <stdio.h>

typedef int32_t alt_io_color; // 0xRRGGBB.
enum { ALT_IO_NO_COLOR = -1, ALT_IO_WHITE = 0xFFFFFF };

// `share` of the way from `a` to `b`.
alt_io_color alt_io_mix(alt_io_color a, alt_io_color b, double share);

// The lengths of dashes and gaps in turn.
typedef struct {
    int32_t count;
    double lengths[6];
} alt_io_dashes;

typedef struct {
    alt_io_color fill, stroke;
    double width;
    bool cut;                    // The line stops at its ends, and has no round caps.
    const alt_io_dashes *dashes; // NULL for a solid line.
} alt_io_pen;

static inline alt_io_pen alt_io_outlined(alt_io_color fill, alt_io_color stroke, double width)
{
    return (alt_io_pen){.fill = fill, .stroke = stroke, .width = width};
}

static inline alt_io_pen alt_io_filled(alt_io_color fill)
{
    return alt_io_outlined(fill, ALT_IO_NO_COLOR, 0);
}

static inline alt_io_pen alt_io_stroked(alt_io_color stroke, double width)
{
    return alt_io_outlined(ALT_IO_NO_COLOR, stroke, width);
}

typedef struct {
    double x, y, width, height;
} alt_io_frame;

// How a line of text is set.
typedef struct {
    double size; // Of an em.
    alt_io_color color;
    alt_io_face face;
    double align;   // 0 puts its start at the point, 0.5 its middle and 1 its end.
    double degrees; // Clockwise.
} alt_io_type;

typedef struct {
    double width, height;
    bool on_paper;     // The unit is a millimetre.
    double pixels;     // To a unit, in a PNG.
    const char *title; // May be NULL.
} alt_io_page;

// A veil over what has been drawn: premultiplied 0xAARRGGBB, row by row from the top.
typedef struct {
    uint32_t *pixels;
    int32_t columns, rows;
} alt_io_image;

typedef struct alt_io_canvas alt_io_canvas;

// Faults in writing are found afterwards, by ferror(). A false result means no memory.
typedef struct {
    bool (*begin)(alt_io_canvas *canvas, const alt_io_page *page);
    // Until it is called with NULL, nothing is drawn outside `frame`.
    void (*clip)(alt_io_canvas *canvas, const alt_io_frame *frame);
    void (*path)(alt_io_canvas *canvas, const allot_polygon *path, bool closed, alt_io_pen pen);
    // `text` is printable UTF-8, and `at` is on its baseline.
    void (*text)(alt_io_canvas *canvas, allot_point at, alt_io_type type, const char *text);
    bool (*image)(alt_io_canvas *canvas, const alt_io_image *image, alt_io_frame frame);
    bool (*end)(alt_io_canvas *canvas);
} alt_io_painter;

struct alt_io_canvas {
    const alt_io_painter *painter;
    alt_io_fonts *fonts;
    FILE *file;
    void *cairo;
    alt_io_pen pen; // Of the SVG group that is open, if `has_pen`.
    bool has_pen;
    int32_t clips; // How many the SVG has had.
};

extern const alt_io_painter alt_io_svg_painter, alt_io_png_painter, alt_io_pdf_painter;

// By the ending of the name. NULL if it is none of the three.
const alt_io_painter *alt_io_painter_for(const char *path);

typedef allot_status (*alt_io_paint_fn)(void *user, alt_io_canvas *canvas);
// Has `paint` draw the page into `output`, and commits that.
allot_status alt_io_paint_file(allot_io_output *output, const alt_io_page *page,
                               alt_io_fonts *fonts, alt_io_paint_fn paint, void *user);

void alt_io_fill_frame(alt_io_canvas *canvas, alt_io_frame frame, alt_io_pen pen);
void alt_io_draw_points(alt_io_canvas *canvas, const allot_point *points, int32_t count,
                        bool closed, alt_io_pen pen);

// cairo.c: appends the image as a PNG file.
bool alt_io_encode_png(const alt_io_image *image, alt_io_buffer *out);
