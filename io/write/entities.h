// entities.h: writing a DXF file of release 2000, the oldest that has light polylines, line weights
// and a unit. GDAL's own writer fills polygons with hatches, and has no arcs in them.
#pragma once
#include "allot.h"

#include <stdio.h>

typedef struct {
    const char *name;
    double weight;         // In millimetres on paper; 0 for the default.
    const char *line_type; // NULL for a solid line. No two layers have the same.
    const double *dashes;  // Dashes and gaps in turn.
    int32_t dash_count;
    int color; // One of AutoCAD's 255.
} alt_io_dxf_layer;

typedef struct {
    const alt_io_dxf_layer *layers;
    int32_t layer_count;
    double unit;                // In metres; 0 for degrees.
    double dash_scale;          // From the layers' dashes to the drawing's unit.
    const allot_window *extent; // What shows when it is opened. May be NULL.
} alt_io_dxf_header;

// Faults in writing are found afterwards, by ferror().
typedef struct {
    FILE *file;
    uint64_t handle; // The last that was given out.
} alt_io_dxf;

typedef struct {
    const char *text; // UTF-8.
    allot_point at;   // The middle of its capitals, or with no `width` the start of its baseline.
    double height;    // Of its capitals.
    double width, degrees;
    bool bold;
} alt_io_dxf_text;

alt_io_dxf alt_io_dxf_begin(FILE *file, const alt_io_dxf_header *header);
void alt_io_dxf_point(alt_io_dxf *dxf, const char *layer, allot_point at);
// One for each ring. `bulges`, which may be NULL, has one for each point.
void alt_io_dxf_polylines(alt_io_dxf *dxf, const char *layer, const allot_polygon *shape,
                          const double *bulges, bool closed, double elevation);
// `heights` has one for each point, which `unit` turns into the drawing's.
void alt_io_dxf_line_3d(alt_io_dxf *dxf, const char *layer, const allot_polygon *line,
                        const double *heights, double unit);
void alt_io_dxf_put_text(alt_io_dxf *dxf, const char *layer, const alt_io_dxf_text *text);
void alt_io_dxf_end(alt_io_dxf *dxf);
