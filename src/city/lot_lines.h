// lot_lines.h: a parcel's lines and corners, and the redrawings that move them.
#pragma once
#include "city/lot_mesh.h"

// A side of a parcel as parcel/sides.h finds them, so a curve of many edges is one line.
typedef struct {
    alt_ints halves; // In order, with the parcel on their left.
    bool can_move;
} alt_lot_line;

typedef ALT_LIST(alt_lot_line) alt_lot_lines;

allot_status alt_lot_lines_of(alt_lot_mesh *m, int32_t tile, alt_lot_lines *out);

// A unit vector square to the line's chord, away from its parcel. Zero for a closed ring.
alt_vec alt_lot_line_normal(const alt_mesh *mesh, const alt_lot_line *line);

// Both give a mesh as alt_lot_mesh_move() does, and fail as it does.

// Moves the line by `distance` along its normal.
allot_status alt_lot_line_shift(alt_lot_mesh *m, const alt_lot_line *line, double distance,
                                alt_mesh *out);
// As allot_city_move_corner().
allot_status alt_lot_corner_move(alt_lot_mesh *m, int32_t vertex, alt_vec to, alt_mesh *out);

// Whether the edge after `half` goes straight on from it.
bool alt_runs_straight(const alt_mesh *mesh, int32_t half, int32_t next);
