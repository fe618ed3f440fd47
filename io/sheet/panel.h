// panel.h: the side of a sheet: north arrow, scale bar, legend, yield table, notes and title block.
#pragma once
#include "sheet/drawing.h"
#include "sheet/paper.h"

typedef struct {
    const char *label;
    const char *values[ALT_IO_MOST_PLANS]; // For each plan. May be NULL.
} alt_io_yield_line;

typedef ALT_LIST(alt_io_yield_line) alt_io_yield_lines;

// All text is printable.
typedef struct {
    const char *title, *subtitle; // The second may be NULL.
    const char *paper, *system;
    double scale;
    allot_units units;
    alt_vec north; // On the ground.
    int32_t plan_count;
    const alt_io_theme *theme; // The keys, in a sheet's colours.
    bool has[ALT_IO_PARTS];    // In any of the plans.
    alt_io_yield_lines yield;
    const char *const *notes; // Ends in NULL.
    bool no_legend, no_scale;
} alt_io_panel;

// The type is smaller than `em` if it must be.
void alt_io_draw_panel(alt_io_canvas *canvas, const alt_io_panel *panel, alt_io_frame frame,
                       double em);
