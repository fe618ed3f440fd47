// lots.h: the list of lots, each with its rings made fit to work on.
#pragma once
#include "allot_ground.h"
#include "geometry/contour.h"

typedef struct {
    allot_polygon walks;    // A contour's, in the caller's coordinates.
    const int32_t *sources; // For each edge, the caller's edge of which it is the whole or a part.
    double *widths;         // For each edge.
    int32_t given_edges;
    allot_params *params;
    int64_t id, seed;
    allot_kind kind;
    bool starts_with_front, has_streets;
} alt_lot;

struct allot_lots {
    alt_arena arena;
    alt_worker checker;
    ALT_LIST(alt_lot) list;
    allot_ground *ground; // May be NULL.
};
