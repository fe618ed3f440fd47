// backland.h: a small piece of land into a given number of lots that all keep the standard, with
// flag lots where they are allowed, and with no line near a building.
#pragma once
#include "subdivide/fronts.h"

enum { ALT_MOST_BACKLAND_LOTS = 24 };

// A cut, whose left piece holds `left_count` of the parcels. The cuts of that piece follow it in a
// list, and then those of the right one.
typedef struct {
    alt_path path;
    int32_t left_count;
} alt_backland_cut;

typedef struct {
    alt_backland_cut *cuts; // One fewer than the parcels.
    int32_t lots;           // 0 if no way was found.
    double spare;           // If above 0, the first cut sets this area apart on its left.
} alt_backland;

allot_status alt_piece_conforms(const alt_splitter *s, const alt_standard *standard,
                                const alt_outline *piece, bool *out);

// The search is bounded, so it may miss a way. With `front_area` above 0, only that much of the
// land nearest the street is divided. The result is in the worker's arena.
allot_status alt_backland_find(const alt_splitter *s, const alt_standard *standard,
                               const alt_outline *piece, int32_t lots, double front_area,
                               alt_backland *out);

// Makes the cuts in the face that has the piece's shape. Spare land becomes an open remainder.
allot_status alt_backland_make(alt_splitter *s, int32_t face, const alt_backland *plan);
