#include "params/plan.h"

#include <math.h>

enum {
    STREET_WIDTH,
    STREET_WIDTH_MAX,
    TURNING_RADIUS,
    CORNER_RADIUS,
    DEAD_END_MAX,
    JUNCTION_ANGLE_MIN,
    JUNCTION_SPACING_MIN,
    CURVE_RADIUS_MIN,
    BLOCK_LENGTH,
    PATTERN,
    OPEN_SPACE,
    WALK_MAX,
    GRADE_MAX,
    CUT_MAX,
    EFFORT,
    ROWS
};

static const char *const patterns[] = {"any", "loop", "cul-de-sac", NULL};

// clang-format off
static const alt_param_row rows[ROWS] = {
    [STREET_WIDTH] = {.info = {"street_width", NULL, ALLOT_PARAM_NUMBER, 1, 200, NULL, "15", "m",
        "Width of a street's whole right of way"}},
    [STREET_WIDTH_MAX] = {.info = {"street_width_max", NULL, ALLOT_PARAM_NUMBER, 1, 200, NULL, NULL, "m",
        "Width of collectors, where the traffic of many lots passes; unset, there are none"}},
    [TURNING_RADIUS] = {.info = {"turning_radius", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "15", "m",
        "Radius of the turning circle on each dead end"}},
    [CORNER_RADIUS] = {.info = {"corner_radius", NULL, ALLOT_PARAM_NUMBER, 0, 100, NULL, "4.5", "m",
        "Radius to which the corners of blocks are rounded at junctions"}},
    [DEAD_END_MAX] = {.info = {"dead_end_max", NULL, ALLOT_PARAM_NUMBER, 0, 1e6, NULL, "300", "m",
        "The most street that anyone must drive from an entrance with no other way round"}},
    [JUNCTION_ANGLE_MIN] = {.info = {"junction_angle_min", NULL, ALLOT_PARAM_NUMBER, 0, 90, NULL, "75", "degrees",
        "Least angle between the streets at a junction"}},
    [JUNCTION_SPACING_MIN] = {.info = {"junction_spacing_min", NULL, ALLOT_PARAM_NUMBER, 0, 1e4, NULL, "38", "m",
        "Least distance between two junctions"}},
    [CURVE_RADIUS_MIN] = {.info = {"curve_radius_min", NULL, ALLOT_PARAM_NUMBER, 0, 1e4, NULL, "15", "m",
        "Least radius of a street's centre line"}},
    [BLOCK_LENGTH] = {.info = {"block_length", NULL, ALLOT_PARAM_NUMBER, 10, 1e6, NULL, "400", "m",
        "Greatest length of a block that streets enclose, unless it holds a park; no street runs 1.5 times this without a junction"}},
    [PATTERN] = {.info = {"pattern", NULL, ALLOT_PARAM_CHOICE, 0, 0, patterns, "any", "",
        "loop allows no dead end, and cul-de-sac prefers them"}},
    [OPEN_SPACE] = {.info = {"open_space", NULL, ALLOT_PARAM_NUMBER, 0, 0.9, NULL, "0", "",
        "Least share of the site that is in parks"}},
    [WALK_MAX] = {.info = {"walk_max", NULL, ALLOT_PARAM_NUMBER, 1, 1e6, NULL, NULL, "m",
        "Longest walk along the streets from a lot to a park"}},
    [GRADE_MAX] = {.info = {"grade_max", NULL, ALLOT_PARAM_NUMBER, 0.1, 100, NULL, "10", "%",
        "Steepest grade of a street, where there is a terrain"}},
    [CUT_MAX] = {.info = {"cut_max", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "2", "m",
        "Deepest cut or fill on a street's centre line, where there is a terrain"}},
    [EFFORT] = {.info = {"effort", NULL, ALLOT_PARAM_NUMBER, 0.01, 1000, NULL, "1", "",
        "How long the search is; 2 takes twice as long as 1"}},
};
// clang-format on

static const alt_bounds bounds[] = {{STREET_WIDTH, STREET_WIDTH_MAX}};

const alt_table alt_plan_table = {
    .rows = rows, .count = ROWS, .bounds = bounds, .bounds_count = ALT_COUNT(bounds)};

static double number(const allot_params *params, int32_t row)
{
    return alt_value_or_default(&alt_plan_table, params ? params->values : NULL, row);
}

alt_plan_settings alt_plan_settings_of(const allot_params *params)
{
    alt_plan_pattern pattern = (alt_plan_pattern)number(params, PATTERN);
    double widest = number(params, STREET_WIDTH_MAX), walk = number(params, WALK_MAX);
    double width = number(params, STREET_WIDTH);
    if (isnan(widest)) widest = width;
    return (alt_plan_settings){
        .rules = {.turning_radius = number(params, TURNING_RADIUS),
                  .dead_end_max = number(params, DEAD_END_MAX),
                  .junction_angle_min = number(params, JUNCTION_ANGLE_MIN),
                  .junction_spacing_min = number(params, JUNCTION_SPACING_MIN),
                  .curve_radius_min = number(params, CURVE_RADIUS_MIN),
                  .block_length = number(params, BLOCK_LENGTH),
                  .loops_only = pattern == ALT_PLAN_LOOP},
        .street_width = fmin(width, widest),
        .street_width_max = widest,
        .corner_radius = number(params, CORNER_RADIUS),
        .pattern = pattern,
        .open_space = number(params, OPEN_SPACE),
        .walk_max = isnan(walk) ? INFINITY : walk,
        .grade_max = number(params, GRADE_MAX),
        .cut_max = number(params, CUT_MAX),
        .effort = number(params, EFFORT)};
}
