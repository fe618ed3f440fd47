// column.h: text and rules that are set down a column of a sheet. In millimetres.
#pragma once
#include "map/canvas.h"

typedef struct {
    alt_io_canvas *canvas; // NULL: it is only measured.
    alt_io_fonts *fonts;
    double left, right; // Of the text.
    double y;           // The top of what comes next.
    double em;
} alt_io_column;

// Sets it smaller if it would be wider than `most`.
void alt_io_put_line(const alt_io_column *column, allot_point at, alt_io_type type, double most,
                     const char *text);
// Breaks it into lines from `left` on, and moves down past them. Only the first few lines are set
// of a text that would fill the sheet.
void alt_io_put_paragraph(alt_io_column *column, double left, alt_io_type type, const char *text);
void alt_io_put_points(const alt_io_column *column, const allot_point *points, int32_t count,
                       bool closed, alt_io_pen pen);
void alt_io_put_frame(const alt_io_column *column, alt_io_frame frame, alt_io_pen pen);
