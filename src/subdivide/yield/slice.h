// slice.h: one row into as many lots as keep the standard.
//
// Each lot in turn ends as early as it can, which on a straight row leaves the most room for the
// rest and so gives the most lots. On a bend the lines may run in several ways, so a few divisions
// are carried along side by side (a beam search). Only then is what is over shared out among them.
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
    double reach; // With which `to` is drawn, as in alt_row_side_line().
} alt_slice;

// The lots of a row, in order. Land between two that do not share a line is in no lot.
typedef struct {
    ALT_LIST(alt_slice) lots;

} alt_slices;

// `first` is the number of the block's lots so far. All is in the slicer's arena.
allot_status alt_slice_row(const alt_slicer *slicer, const alt_row *row, int32_t first,
                           alt_slices *out);

// slack.c. Widens the lots from `first` to before `end`, which share their lines, so that they
// reach `goal`, unless that would spoil them. Then nudges their lines, where that tidies them.
allot_status alt_share_slack(const alt_slicer *slicer, const alt_row *row, alt_slices *slices,
                             int32_t first, int32_t end, const alt_side_line *goal);

// ---- What the two files share

// In metres: how near the least a lot on a bend or a slant is brought. A rectangle is exact.
#define ALT_CLOSE_ENOUGH 0.02

typedef struct {
    const alt_slicer *slicer;
    const alt_row *row;
    alt_lot_land lot; // Room for the one in hand.
    double guess;     // The street that the last lot took.
} alt_cutter;

allot_status alt_cutter_make(const alt_slicer *slicer, const alt_row *row, alt_cutter *out);
// Fills in the lot's `appraisal`.
allot_status alt_cutter_appraise(alt_cutter *c, alt_slice *lot);
// Ends `lot` at `station`, or with the row if that is beyond it. No line may be `*drawn` there.
allot_status alt_cutter_end_at(alt_cutter *c, double station, alt_slice *lot, bool *drawn);
// The lot from `out->from` that ends soonest, or up to a lot later if that mends a grave fault.
// It has no worth if there is none.
allot_status alt_cutter_next(alt_cutter *c, alt_slice *out);
