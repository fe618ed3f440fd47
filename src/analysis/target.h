// target.h: the surveyed blocks that one set of parameters is to suit.
#pragma once
#include "analysis/survey.h"

enum {
    ALT_COMPARED = 3, // Area, width and aspect, which are the first three of allot_measure.
    ALT_HEAVY_SIDES = 2
};

typedef struct {
    allot_block block;
    // Some or all of its parcels, in axes along the block, where their extents are tight.
    alt_measured_polygon *places;
    int32_t place_count;
    alt_frame frame;
} alt_target_block;

typedef struct {
    alt_worker *worker;
    alt_target_block *blocks;
    int32_t block_count;
    int32_t count;                // Of their parcels.
    double *sorted[ALT_COMPARED]; // The parcels' measures,
    double *logs[ALT_COMPARED];   // and the logarithms of those.
    double area;                  // Of the blocks together.
    int32_t landlocked;           // Parcels with no frontage.
    // Guesses at `merge_side`; INFINITY for many blocks.
    double heavy_sides[ALT_HEAVY_SIDES];
} alt_target;

// `blocks` are indices of the survey's. The target is in the worker's arena.
allot_status alt_target_make(alt_worker *worker, const allot_survey *survey, const int32_t *blocks,
                             int32_t block_count, alt_target *out);

// The points of the result are in `arena`.
allot_status alt_measured_in_frame(alt_arena *arena, alt_frame frame, const allot_polygon *outline,
                                   double area, alt_measured_polygon *out);
