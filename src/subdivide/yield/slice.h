// slice.h: one row into as many lots as keep the standard.
//
// Each lot in turn ends as early as it can, which on a straight row leaves the most room for the
// rest and so gives the most lots. Only then is what is over shared out among them.
#pragma once
#include "subdivide/splitter.h"
#include "subdivide/yield/row.h"

// The order in which a block's lots take the types of a mix: all of one type, then all of the next.
typedef struct {
    double total; // How many lots there are thought to be; 0 if there is no mix, or not yet.
    double phase; // From 0 to 1. It rounds the counts, so that many blocks get the shares right.
    int32_t first_type;
} alt_lot_order;

typedef struct {
    const alt_splitter *s;
    alt_arena *arena;
    alt_model_lot size;
    alt_lot_order order;
} alt_slicer;

typedef struct {
    alt_side_line from, to;
    alt_appraisal appraisal;
    int32_t type; // Of the mix, from 1; or 0.
} alt_slice;

// The lots of a row, in order. Land between two that do not share a line is in no lot.
typedef struct {
    ALT_LIST(alt_slice) lots;
    double worth;
    double reach; // As in alt_row_side_line().
} alt_slices;

// `first` is the number of the block's lots so far. All is in the slicer's arena.
allot_status alt_slice_row(const alt_slicer *slicer, const alt_row *row, int32_t first,
                           alt_slices *out);

// Widens the lots from `first` to before `end`, which share their lines, so that they reach `goal`,
// unless that would spoil them. Then moves lines on to corners of the rear that they just miss.
allot_status alt_share_slack(const alt_slicer *slicer, const alt_row *row, alt_slices *slices,
                             int32_t first, int32_t end, const alt_side_line *goal);
