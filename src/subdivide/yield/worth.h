// worth.h: what a piece of land is worth as a lot. The cutter seeks the greatest sum.
//
// A lot that keeps the standard is worth 1, less for what a planner would frown on. A grave fault
// costs over half, so that two such lots never beat two sound ones and a scrap. The light faults
// only choose between divisions with as many lots.
#pragma once
#include "base/arena.h"
#include "params/lots.h"

// The least lot that the standard allows, as a rectangle.
typedef struct {
    double width, depth, area;
    double frontage; // The least, also where the standard has none.
    double deepest;  // A lot of that width may be no deeper.
} alt_model_lot;

alt_model_lot alt_least_lot(const alt_lot_settings *settings);

typedef struct {
    double worth; // 0 if it breaks a bound.
    // How many metres further along its street the lot would have to reach, roughly, to keep the
    // lower bounds. Negative if it has that much to spare.
    double shortfall;
    double area;
    double taper;     // The area that it lacks to be of the least width on the whole; 0 if none.
    double convexity; // Its share of its convex hull, or 1 if that is near enough.
    bool too_small;   // It breaks a bound that more land might mend.
    bool sound;       // It has worth, and no grave fault.
    bool ragged;      // It has a step or a notch.
} alt_appraisal;

// `ring` and `widths` are as in measures.h. `gain` is the area that a metre more of street brings.
// Leaves `scratch` as it found it.
allot_status alt_appraise(alt_arena *scratch, const alt_standard *standard,
                          const alt_model_lot *size, const allot_polygon *ring,
                          const double *widths, double gain, alt_appraisal *out);

// A lot is sound only if it fills this share of its convex hull.
#define ALT_CONVEX 0.865
// Below this share it keeps the bounds only by its box, and nobody would call it a lot.
#define ALT_MISSHAPEN 0.8
// A rear line has a corner where it turns by more than this cosine: 15 degrees.
#define ALT_REAR_CORNER 0.966
// An edge shorter than this share of a least width is a step or a splay, and turns no row.
#define ALT_JOG 0.2

// Land that is in no lot counts against a division by this much for each least lot's area, at
// first.
#define ALT_LEFT_OVER_COST 0.12

// However large a piece is, it costs less than one lot.
static inline double alt_left_over_cost(const alt_model_lot *size, double area)
{
    double cost = ALT_LEFT_OVER_COST * area / size->area;
    return cost / (1 + cost);
}
