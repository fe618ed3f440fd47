// drawing.h: what a sheet shows of one plan: its lines and its labels, on the ground.
// PDF, SVG, PNG and DXF are all written from this, so they cannot disagree.
#pragma once
#include "map/view.h"
#include "sheet/linework.h"

// Each is a layer in CAD. They are painted in this order.
typedef enum {
    ALT_IO_CONTOURS,
    ALT_IO_MAJOR_CONTOURS,
    ALT_IO_SETBACKS,
    ALT_IO_CENTRE_LINES,
    ALT_IO_EXCLUSIONS,
    ALT_IO_BUILDINGS,
    ALT_IO_LOTS,
    ALT_IO_OPEN_LAND,
    ALT_IO_RIGHTS_OF_WAY,
    ALT_IO_BOUNDARY,
    ALT_IO_LOT_NUMBERS, // From here on, text.
    ALT_IO_AREAS,
    ALT_IO_LENGTHS,
    ALT_IO_BLOCK_NUMBERS, // And the rings round them.
    ALT_IO_STREET_NAMES,
    ALT_IO_STREET_WIDTHS,
    ALT_IO_PLACE_NAMES,
    ALT_IO_HEIGHTS,
    ALT_IO_NOTES,
    ALT_IO_PARTS
} alt_io_part;

// Lengths are millimetres on paper.
typedef struct {
    const char *layer;
    const char *key; // In the legend, or NULL.
    alt_io_color color;
    int cad_color; // One of AutoCAD's 255.
    double weight;
    const char *line_type; // CAD's name for the dashes, or NULL.
    alt_io_dashes dashes;
    alt_io_face face;
} alt_io_part_style;

extern const alt_io_part_style alt_io_part_styles[ALT_IO_PARTS];
alt_io_pen alt_io_part_pen(alt_io_part part);

enum { ALT_IO_SHEET_INK = 0x1C1C1E, ALT_IO_SHEET_GREY = 0x5A5A60, ALT_IO_PAVEMENT = 0xECECEE };
// How far a sheet's fills are from a map's towards white, so that fine lines and text stand out.
#define ALT_IO_PALENESS 0.55

typedef struct {
    alt_io_part part;
    alt_io_curve curve;
    allot_polygon shape; // The same in straight pieces, too short to be seen.
    bool closed;
    alt_io_color fill;
    double height; // Of a contour.
} alt_io_figure;

typedef struct {
    alt_io_part part;
    const char *text;
    alt_frame frame;     // From the middle of its capitals, and along its line.
    double size;         // Of an em.
    alt_vec half;        // Of the box that holds all its ink.
    alt_io_color ground; // Of what it lies on.
} alt_io_label;

typedef struct {
    alt_arena arena;
    const alt_io_scene *scene;
    double millimetre; // The metres of ground in one on paper.
    alt_extent window; // No label lies outside it.
    allot_units units;
    double usual_width; // Of a lot, in millimetres; 0 if there is none.
    // A figure for each piece of land comes first, in their order, and then the others.
    ALT_LIST(alt_io_figure) figures;
    ALT_LIST(alt_io_label) labels;
    bool has[ALT_IO_PARTS]; // Some of it is in the window, and is to be shown.
    double area_shift;      // The most, as a share, by which arcs change the area of a parcel.
} alt_io_drawing;

// Millimetres of paper across a lot: with fewer it gets no setback lines, or only those along its
// streets, or no lengths.
#define ALT_IO_ROOM_FOR_SETBACKS 7.0
#define ALT_IO_ROOM_FOR_YARDS 19.0
#define ALT_IO_ROOM_FOR_LENGTHS 9.5
// The same across a street, which a centre line would otherwise fill.
#define ALT_IO_ROOM_FOR_CENTRE_LINES 2.5

// The caller sets the drawing's scene, scale, window, units and usual width.

// figures.c

// Adds any curve, whose lists are in the drawing's arena.
allot_status alt_io_add_figure(alt_io_drawing *drawing, alt_io_part part, alt_io_curve curve,
                               bool closed);
// And for a shape of some linework, and for the chains of the edges that `wanted` marks.
allot_status alt_io_add_rings(alt_io_drawing *d, alt_io_part part, const alt_io_linework *work,
                              const allot_polygon *shape);
allot_status alt_io_add_chains(alt_io_drawing *d, alt_io_part part, const alt_io_linework *work,
                               const bool *wanted);
// The colour of a fill on a sheet.
alt_io_color alt_io_sheet_fill(const alt_io_scene *scene, alt_io_color color);

// rights_of_way.c: `land` is the linework of the scene's land.
allot_status alt_io_draw_rights_of_way(alt_io_drawing *drawing, const alt_io_linework *land);

// lines.c

// Call it first. Adds the land and the scene's other lines. `contours` may be NULL.
allot_status alt_io_draw_scene(alt_io_drawing *drawing, const allot_contours *contours);
// The median width of the scene's lots in metres, or 0 if it has none.
allot_status alt_io_usual_lot_width(const alt_io_scene *scene, double *out);

// setbacks.c: adds the land inside each lot's setbacks or, unless `whole`, the lines along streets.
allot_status alt_io_draw_setbacks(alt_io_drawing *drawing, const allot_lots *lots,
                                  const allot_params *params, bool whole);

// labels.c: call it last. Adds as many labels as there is room for, the most needed first.
allot_status alt_io_draw_labels(alt_io_drawing *drawing, alt_io_fonts *fonts);

// paint.c
allot_status alt_io_paint_drawing(alt_io_view *view, const alt_io_drawing *drawing);

// cad.c: writes it as DXF, with `notes` (ending in NULL) beneath it, and commits `output`.
allot_status alt_io_write_cad(allot_io_output *output, const alt_io_drawing *drawing,
                              const char *const *notes);
