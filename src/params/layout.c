#include "params/layout.h"

#include "geometry/angle.h"

enum {
    AREA_MIN,
    STREET_WIDTH,
    STREET_WIDTH_MAX,
    PATTERN,
    BOUNDARY,
    BLOCK_LENGTH,
    TURN_COST,
    WEIGHTS,
    ORIENTATION,
    ORIENTATION_WEIGHT,
    SHAPE_WEIGHTS,
    ENERGY_WEIGHTS,
    LEVELS,
    OPTIMIZE,
    TURNING_RADIUS,
    EXITS,
    SEED,
    CONTOUR_WEIGHT,
    ROWS
};

static bool read_weights(const char *text, int32_t count, double *out)
{
    alt_span rest = alt_span_of(text);
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        if (!alt_read_number(alt_span_next(&rest, ','), "", &out[i])) return false;
        if (out[i] < 0 || out[i] > 1e6) return false;
        sum += out[i];
    }
    return rest.length == 0 && sum > 0;
}

static allot_status check_list(const char *name, int32_t count, const char *text, alt_error *error)
{
    double weights[ALT_ENERGIES];
    if (read_weights(text, count, weights)) return ALLOT_OK;
    return alt_fail(error, ALLOT_BAD_OPTION,
                    "%s must be %d numbers from 0 to 1000000, not all 0, with commas between "
                    "them, not \"%.80s\"",
                    name, count, text);
}

static allot_status check_weights(const char *text, alt_error *error)
{
    return check_list("weights", 3, text, error);
}

static allot_status check_shape_weights(const char *text, alt_error *error)
{
    return check_list("shape_weights", 2, text, error);
}

static allot_status check_energy_weights(const char *text, alt_error *error)
{
    return check_list("energy_weights", ALT_ENERGIES, text, error);
}

static const char *const patterns[] = {"loop", "cul-de-sac", "tree", NULL};
static const char *const boundaries[] = {"street", "none", NULL};
static const char *const exits[] = {"any", "entrances", NULL};
static const char *const answers[] = {"yes", "no", NULL};

// clang-format off
static const alt_param_row rows[ROWS] = {
    [AREA_MIN] = {.info = {"area_min", NULL, ALLOT_PARAM_NUMBER, 1, 1e12, NULL, "1000", "m2",
        "Smallest parcel, net of streets; parcels come out between this and about twice it"}},
    [STREET_WIDTH] = {.info = {"street_width", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "10", "m",
        "Width of the boundary street and of the last streets made; 0 leaves parcels untrimmed"}},
    [STREET_WIDTH_MAX] = {.info = {"street_width_max", NULL, ALLOT_PARAM_NUMBER, 0, 2000, NULL, NULL, "m",
        "Width of the first streets of a large site; twice street_width if not set"}},
    [PATTERN] = {.info = {"pattern", NULL, ALLOT_PARAM_CHOICE, 0, 0, patterns, "loop", "",
        "Which dead ends are closed: all, those of the early levels, or none"}},
    [BOUNDARY] = {.info = {"boundary", NULL, ALLOT_PARAM_CHOICE, 0, 0, boundaries, "street", "",
        "Whether a street runs round the site"}},
    [BLOCK_LENGTH] = {.info = {"block_length", NULL, ALLOT_PARAM_NUMBER, 0, 1e9, NULL, NULL, "m",
        "Longer blocks get a cross street; 12 times the root of area_min if not set"}},
    [TURN_COST] = {.info = {"turn_cost", NULL, ALLOT_PARAM_NUMBER, 0, 1e9, NULL, NULL, "m",
        "Length of street that one turn is worth; follows the parcels' size if not set"}},
    [WEIGHTS] = {.info = {"weights", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, "0.3,0.5,0.2", "",
        "What counts in choosing a split: equal size, regularity, street access"},
        .check = check_weights},
    [ORIENTATION] = {.info = {"orientation", NULL, ALLOT_PARAM_NUMBER, -360, 360, NULL, NULL, "degrees",
        "Direction wanted for the parcels' long sides, anticlockwise from east"}},
    [ORIENTATION_WEIGHT] = {.info = {"orientation_weight", NULL, ALLOT_PARAM_NUMBER, 0, 1e6, NULL, "0.4", "",
        "What the orientation counts for, beside the weights"}},
    [SHAPE_WEIGHTS] = {.info = {"shape_weights", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, "0.75,0.25", "",
        "What makes a parcel irregular: unequal angles, unequal sides"},
        .check = check_shape_weights},
    [ENERGY_WEIGHTS] = {.info = {"energy_weights", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, "1,1,2.5,0.8,0.005", "",
        "What the optimisation seeks: regularity, smooth sides, smooth streets, square junctions, little change"},
        .check = check_energy_weights},
    [LEVELS] = {.info = {"levels", NULL, ALLOT_PARAM_INTEGER, 0, 1000, NULL, NULL, "",
        "Stop after this many levels"}},
    [OPTIMIZE] = {.info = {"optimize", NULL, ALLOT_PARAM_CHOICE, 0, 0, answers, "yes", "",
        "Whether to smooth streets and square up parcels at the end"}},
    [TURNING_RADIUS] = {.info = {"turning_radius", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "0", "m",
        "Radius of the turning circle put on each dead end; 0 for none"}},
    [EXITS] = {.info = {"exits", NULL, ALLOT_PARAM_CHOICE, 0, 0, exits, "any", "",
        "Where streets may end on a boundary that is no street: anywhere, or only at the entrances, of which there is one if none is given"}},
    [SEED] = {.info = {"seed", NULL, ALLOT_PARAM_INTEGER, -9007199254740991.0, 9007199254740991.0, NULL, "0", "",
        "Another seed chooses otherwise among splits that are nearly as good; 0 always takes the best"}},
    [CONTOUR_WEIGHT] = {.info = {"contour_weight", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "0", "",
        "What the contours count for in the direction of lines, beside 1 for the boundary, where there is a terrain"}},
};
// clang-format on

static const alt_bounds bounds[] = {{STREET_WIDTH, STREET_WIDTH_MAX}};

const alt_table alt_layout_table = {
    .rows = rows, .count = ROWS, .bounds = bounds, .bounds_count = ALT_COUNT(bounds)};

static double number_or(const alt_param_value *values, int32_t row, double otherwise)
{
    double number = alt_value_or_default(&alt_layout_table, values, row);
    return isnan(number) ? otherwise : number;
}

static void weights_of(const alt_param_value *values, int32_t row, int32_t count, double *out)
{
    bool set = values && values[row].set;
    (void)read_weights(set ? values[row].text : rows[row].info.default_value, count, out);
}

alt_layout_settings alt_layout_settings_of(const allot_params *params)
{
    const alt_param_value *values = params ? params->values : NULL;
    alt_layout_settings s = {.area_min = number_or(values, AREA_MIN, 0),
                             .street_width = number_or(values, STREET_WIDTH, 0),
                             .turning_radius = number_or(values, TURNING_RADIUS, 0),
                             .turn_cost = number_or(values, TURN_COST, NAN),
                             .pattern = (alt_pattern)number_or(values, PATTERN, 0),
                             .orientation_weight = number_or(values, ORIENTATION_WEIGHT, 0),
                             .contour_weight = number_or(values, CONTOUR_WEIGHT, 0),
                             .levels = (int32_t)number_or(values, LEVELS, INT32_MAX),
                             .boundary_street = number_or(values, BOUNDARY, 0) == 0,
                             .only_entrances = number_or(values, EXITS, 0) == 1,
                             .seed = (int64_t)number_or(values, SEED, 0),
                             .optimize = number_or(values, OPTIMIZE, 0) == 0};
    s.street_width_max = number_or(values, STREET_WIDTH_MAX, 2 * s.street_width);
    s.street_width = alt_min(s.street_width, s.street_width_max);
    s.block_length = number_or(values, BLOCK_LENGTH, 12 * sqrt(s.area_min));
    if (values && values[ORIENTATION].set)
        s.orientation = alt_direction_of(values[ORIENTATION].number);
    weights_of(values, WEIGHTS, 3, s.weights);
    weights_of(values, SHAPE_WEIGHTS, 2, s.shape_weights);
    weights_of(values, ENERGY_WEIGHTS, ALT_ENERGIES, s.energy_weights);
    return s;
}
