// canvas.h: a picture being drawn, as SVG or as PNG. Units are pixels, and y runs down.
#pragma once
#include "allot_io.h"
#include "base/buffer.h"

#include <stdio.h>

typedef int32_t alt_io_color; // 0xRRGGBB.
enum { ALT_IO_NO_COLOR = -1 };

typedef struct {
    alt_io_color fill, stroke;
    double width;
} alt_io_pen;

typedef struct {
    double x, y, width, height;
} alt_io_frame;

typedef struct alt_io_canvas alt_io_canvas;

// Faults in writing are found afterwards, by ferror().
typedef struct {
    // False if there is no memory.
    bool (*begin)(alt_io_canvas *canvas, int32_t width, int32_t height, const char *title);
    // Until it is called with NULL, nothing is drawn outside `frame`.
    void (*clip)(alt_io_canvas *canvas, const alt_io_frame *frame);
    void (*path)(alt_io_canvas *canvas, const allot_polygon *path, bool closed, alt_io_pen pen);
    // `text` is printable UTF-8, and `at` the start of its baseline.
    void (*text)(alt_io_canvas *canvas, allot_point at, double size, alt_io_color color,
                 const char *text);
    bool (*end)(alt_io_canvas *canvas);
} alt_io_painter;

struct alt_io_canvas {
    const alt_io_painter *painter;
    FILE *file;
    void *cairo;
    alt_io_pen pen; // Of the SVG group that is open, if `has_pen`.
    bool has_pen;
};

extern const alt_io_painter alt_io_svg_painter, alt_io_png_painter;

// An estimate on the wide side. It asks no font, so a layout is the same on every machine.
double alt_io_text_width(const char *text, double size);
void alt_io_fill_frame(alt_io_canvas *canvas, alt_io_frame frame, alt_io_pen pen);
