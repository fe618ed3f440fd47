// view.h: a part of the ground, in a frame on a canvas. North is up.
#pragma once
#include "allot_ground.h"
#include "map/scene.h"

typedef struct {
    allot_io *io;
    alt_io_canvas *canvas;
    alt_io_frame frame;
    alt_vec center;    // On the ground.
    double scale;      // The canvas's units to a metre.
    double paleness;   // How far the colours of exclusions are taken towards white.
    alt_points points; // Room for one shape, on the heap. Free its items.
} alt_io_view;

alt_vec alt_io_on_page(const alt_io_view *view, alt_vec ground);
// The ground that shows.
alt_extent alt_io_view_window(const alt_io_view *view);
// Each draws a shape of the ground, if any of it shows. The pen is in the canvas's units.
allot_status alt_io_view_shape(alt_io_view *view, const allot_polygon *shape, bool closed,
                               alt_io_pen pen);
allot_status alt_io_view_points(alt_io_view *view, const alt_vec *points, int32_t count,
                                bool closed, alt_io_pen pen);

// streets.c

typedef struct {
    alt_io_color surface, alley, kerb;
    double kerb_width; // In the canvas's units.
} alt_io_paving;

allot_status alt_io_draw_exclusions(alt_io_view *view, const alt_io_scene *scene);
// The streets at their true widths, and the exclusions, to lie under the land. Inside a boundary,
// whatever is neither of those nor land is street.
allot_status alt_io_draw_streets(alt_io_view *view, const alt_io_scene *scene,
                                 alt_io_paving paving);
// Those of no width, to lie over it.
allot_status alt_io_draw_bare_streets(alt_io_view *view, const alt_io_scene *scene, double width);
// For a distant view: as lines over the land, at least `least` wide, and heavier for main streets.
allot_status alt_io_draw_street_lines(alt_io_view *view, const alt_io_scene *scene, double least);

// relief.c

#define ALT_IO_CONTOUR 0xA9825A

// The contours in `window`, every `interval` metres or else as often as suits. NULL if `ground` is
// NULL, or is not there.
allot_status alt_io_trace_contours(allot_io *io, const allot_ground *ground, alt_extent window,
                                   double interval, allot_contours **out);
// Lights and shades what has been drawn.
allot_status alt_io_shade_hills(alt_io_view *view, const allot_ground *ground);
