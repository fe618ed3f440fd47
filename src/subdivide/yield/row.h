// row.h: the land of one row, and the side lines that can be drawn across it.
//
// A row is a simple ring that starts with its front: the longest run of kerb that turns no corner.
// A side line goes from the front to some later edge. Those of one division are nested, so the land
// between two is a simple ring too, and dividing a row is a problem in one dimension.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"
#include "subdivide/yield/worth.h"

// An anticlockwise ring with, for each edge, the width of the street that gives it access, or 0.
// A kerb that has been a front already is `spent`, and is not made one again.
typedef struct {
    alt_vec *points;
    double *widths;
    bool *spent;
    int32_t count;
} alt_lot_land;

allot_status alt_lot_land_new(alt_arena *arena, int32_t room, alt_lot_land *out);

// A disc round some edges in a row, by which a ray can pass them all over.
typedef struct {
    alt_vec centre;
    double radius;
} alt_edge_group;

typedef struct {
    alt_lot_land land; // Its first point is there once more after its last.
    int32_t front;     // How many edges the front has; 0 if there is none.
    double *stations;  // For each point of the front, the way from its start.
    double *bendings;  // For each, the sum of the angles by which it has turned, either way.
    double length;     // Of the front.

    alt_edge_group *groups;
} alt_row;

allot_status alt_row_make(alt_arena *arena, const alt_lot_land *land, const alt_model_lot *size,
                          alt_row *out);

typedef struct {
    double station;
    alt_vec foot, head; // On the front, and on the rest of the ring.
    int32_t foot_edge, head_edge;
    double place;  // Of the head: its edge, plus how far along that it is, from 0 to 1.
    double length; // 0 for the ends of the row, which stand in for side lines.
} alt_side_line;

alt_side_line alt_row_start(const alt_row *row);
alt_side_line alt_row_end(const alt_row *row);

// A line from `station`, square to the front's run over `reach` on either side; or, if that would
// cross `before` or `reach` is 0, parallel to `before`. False if there is none.
bool alt_row_side_line(const alt_row *row, double station, double reach,
                       const alt_side_line *before, alt_side_line *out);
// The same along a given unit vector.
bool alt_row_line_along(const alt_row *row, double station, alt_vec heading, alt_side_line *out);
// The same from `station` to a point of the ring.
bool alt_row_line_to(const alt_row *row, double station, int32_t point, alt_side_line *out);
// How much the front turns between two stations, in radians.
double alt_row_bending(const alt_row *row, double from, double to);
// The point of the front at `station`, and the unit vector inwards that such a line would take.
alt_vec alt_row_foot(const alt_row *row, double station, double reach, alt_vec *inwards);

// Writes the land between two side lines to `out`, which has room for four points more than the
// row. The front is spent in it.
void alt_row_between(const alt_row *row, const alt_side_line *a, const alt_side_line *b,
                     alt_lot_land *out);
