// score.h: how good a cut is: Equation 2 of Chen 2024, with the terms that we add to it.
#pragma once
#include "layout/streamline.h"

typedef struct {
    alt_plot_cut cut;
    allot_candidate terms; // All but the points.
    double surplus;        // The net area on its left, less that on its right.
    double length;
    bool fits; // Every piece keeps the least area.
} alt_scored_cut;

typedef struct {
    const alt_layout *layout;
    const alt_tracer *tracer;
    alt_arena *scratch;
} alt_scorer;

// Fills in the rest from `scored->cut`.
allot_status alt_cut_score(const alt_scorer *scorer, alt_scored_cut *scored);
// Whether the outlines of its pieces are simple. Tracing makes that likely; this makes it sure.
allot_status alt_cut_is_sound(const alt_scorer *scorer, const alt_plot_cut *cut, bool *sound);
