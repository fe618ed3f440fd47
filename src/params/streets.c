#include "params/streets.h"

enum { STREET_WIDTH, JOIN, TURNING_RADIUS, CORNER_RADIUS, ROWS };

// clang-format off
static const alt_param_row rows[ROWS] = {
    [STREET_WIDTH] = {.info = {"street_width", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "10", "m",
        "Width of the whole right of way, for streets that have none of their own"}},
    [JOIN] = {.info = {"join", NULL, ALLOT_PARAM_NUMBER, 0, 100, NULL, "0.5", "m",
        "Gaps up to this size are closed, as the lines were meant to meet"}},
    [TURNING_RADIUS] = {.info = {"turning_radius", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "0", "m",
        "Radius of the turning circle put on each dead end; 0 for none"}},
    [CORNER_RADIUS] = {.info = {"corner_radius", NULL, ALLOT_PARAM_NUMBER, 0, 100, NULL, "0", "m",
        "Rounds the corners of blocks where streets meet, and smooths turning circles; 0 for sharp corners"}},
};
// clang-format on

const alt_table alt_streets_table = {.rows = rows, .count = ROWS};

alt_street_settings alt_street_settings_of(const allot_params *params)
{
    const alt_param_value *values = params ? params->values : NULL;
    return (alt_street_settings){alt_value_or_default(&alt_streets_table, values, STREET_WIDTH),
                                 alt_value_or_default(&alt_streets_table, values, JOIN),
                                 alt_value_or_default(&alt_streets_table, values, TURNING_RADIUS),
                                 alt_value_or_default(&alt_streets_table, values, CORNER_RADIUS)};
}
