// plan.h: one of the plans on a sheet, from its file to its drawing.
#pragma once
#include "sheet/panel.h"

// All zeros can be freed.
typedef struct {
    allot_io *io;
    const char *path;
    const char *name; // Its file's, without the folder and the ending; NULL if it has no file.
    alt_io_scene scene;
    double lot_width; // The usual lot's, in metres.
    alt_io_drawing drawing;
    double contour_interval; // 0 if it has no contours.
    const char *setbacks;    // A sentence that says which were drawn, or NULL.
} alt_io_plan;

allot_status alt_io_plan_read(allot_io *io, const char *path, const allot_io_map_options *options,
                              alt_io_plan *out);
// Makes its drawing at 1:`scale`. For CAD, setbacks are whole whatever the scale.
allot_status alt_io_plan_draw(alt_io_plan *plan, const allot_io_map_options *options, double scale,
                              alt_extent window, bool for_cad, alt_io_fonts *fonts);
void alt_io_plan_free(alt_io_plan *plan);

// yield.c: with a column for each of the plans, which have been drawn.
allot_status alt_io_make_yield_table(const alt_io_plan *plans, int32_t count,
                                     const allot_io_map_options *options, alt_arena *arena,
                                     alt_io_yield_lines *out);
