// plan.h: the rules that a plan's streets and parks keep, and how hard the planner searches.
#pragma once
#include "params/params.h"

// A least value of 0 and a greatest of INFINITY ask for nothing.
typedef struct {
    double turning_radius, dead_end_max;
    double junction_angle_min; // Degrees.
    double junction_spacing_min, curve_radius_min, block_length;
    bool loops_only;
} alt_street_rules;

typedef enum { ALT_PLAN_ANY, ALT_PLAN_LOOP, ALT_PLAN_CUL_DE_SAC } alt_plan_pattern;

typedef struct {
    alt_street_rules rules;
    double street_width, street_width_max, corner_radius;
    alt_plan_pattern pattern;
    double open_space;         // A share, from 0 to 1.
    double walk_max;           // INFINITY if it is not set.
    double grade_max, cut_max; // Percent, and metres.
    double effort;
} alt_plan_settings;

// `params` is NULL or has ALLOT_SCOPE_PLAN. What it leaves unset has its default.
alt_plan_settings alt_plan_settings_of(const allot_params *params);
