// plan.h: planning a test's site, and judging the plan with none of the planner's code.
#pragma once
#include "allot_plan.h"
#include "support/support.h"

typedef struct {
    allot_polygon land;
    allot_polygon pond; // Excluded, if it has a ring.
    allot_point entrances[4];
    int32_t entrance_count;
    double area_min, width_min, frontage_min;
    double street_width, turning_radius, dead_end_max, junction_angle_min, junction_spacing_min,
        curve_radius_min, block_length;
    const char *plan_params, *lot_params; // Any others, as params_of() takes them.
    const struct allot_ground *ground;
} plan_case;

// Lots of 15 by 36 m, and the default rules.
plan_case usual_case(allot_polygon land);

// Plans a new city, with one or more schemes. Both are NULL on failure.
allot_status plan_the_case(allot_context *context, const plan_case *c, int32_t alternatives,
                           allot_city **city, allot_schemes **schemes);

// Fails the test if a lot breaks a bound, or the streets a rule of which the scheme has no breach.
// The city holds the scheme. Returns the number of its lots.
int64_t assert_plan_keeps_its_word(const allot_city *city, const allot_scheme *scheme,
                                   const plan_case *c, uint64_t label);

// The sides of the least box round a ring, by trying the direction between every two points.
void least_box_sides(const allot_point *ring, int32_t count, double *width, double *length);
