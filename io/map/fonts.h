// fonts.h: setting text. Pango shapes it, and takes from other fonts what the first one lacks.
#pragma once
#include "base/job.h"

// These have the same widths, and nearly every system has one of them. So what was measured here
// still fits when a browser draws the SVG, or a CAD program the DXF.
#define ALT_IO_FONTS "Liberation Sans, Arial, Helvetica, sans-serif"
#define ALT_IO_CAPITALS 0.716 // Their height, in ems.

typedef enum { ALT_IO_REGULAR, ALT_IO_BOLD, ALT_IO_ITALIC } alt_io_face;

// All zeros is ready. The fonts are loaded when they are first needed.
typedef struct {
    void *layout;
    char unknown[64]; // The start of the first text with a letter that no font has.
} alt_io_fonts;

// In ems, from the start of the baseline.
typedef struct {
    double width, above, below;
} alt_io_text_size;

// `text` is printable UTF-8.
alt_io_text_size alt_io_measure_text(alt_io_fonts *fonts, const char *text, alt_io_face face);
// Draws it one unit to the em. `align` is the share of its width that lies left of the origin.
void alt_io_show_text(alt_io_fonts *fonts, void *cairo, const char *text, alt_io_face face,
                      double align);
// Tells the user if letters came out as boxes.
void alt_io_note_unknown_letters(allot_io *io, const alt_io_fonts *fonts);
void alt_io_fonts_free(alt_io_fonts *fonts);
