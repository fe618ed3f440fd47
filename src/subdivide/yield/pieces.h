// pieces.h: a piece of a block into lots, whatever its shape and however many streets it has.
//
// It is sliced as a row from its longest street. What that leaves, and any lot that is large enough
// for two, is then tried from the next street, and so on. A row too deep for its lots is also tried
// with a rear line of its own.
#pragma once
#include "planar/noding.h"
#include "subdivide/yield/slice.h"

typedef struct {
    // The lines that were drawn. A side line runs from the street, and its `source` has the type of
    // the lot on its left, plus ALT_RIGHT_TYPE times that on its right.
    alt_segments lines;
    double worth; // Of the lots, less the cost of the land that is in none.
    int32_t lots;
} alt_yield;

enum { ALT_RIGHT_TYPE = 16 };

// Adds to `out`. Only with `finish` is the slack shared, which a count has no need of.
allot_status alt_cut_piece(const alt_slicer *slicer, const alt_lot_land *piece, bool finish,
                           alt_yield *out);

// The outer ring of a face of the splitter's mesh. Holes are left out.
allot_status alt_piece_of_face(const alt_splitter *s, int32_t face, alt_lot_land *out);
