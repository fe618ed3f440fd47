#include "params/standard.h"

// In square metres: the least building that massing places.
#define LEAST_ENVELOPE 15

#define NUMBER(name, least, most, unit, help)                                                      \
    {                                                                                              \
        .info = { name, NULL, ALLOT_PARAM_NUMBER, least, most, NULL, NULL, unit, help }            \
    }

// clang-format off
static const char *const answers[] = {"no", "yes", NULL};
static const alt_synonym answer_words[] = {
    {"0", "no"}, {"false", "no"}, {"1", "yes"}, {"true", "yes"}, {NULL, NULL}};
static const char *const patterns[] = {"any", "loop", "cul-de-sac", NULL};

static const alt_param_row rows[ALT_ASKS] = {
    [ALT_ASK_AREA_MIN] = {.info = {"area_min", "lotAreaMin", ALLOT_PARAM_NUMBER, 0, 1e12, NULL, NULL, "m2",
        "Least area of a lot"}},
    [ALT_ASK_AREA_MAX] = {.info = {"area_max", "lotAreaMax", ALLOT_PARAM_NUMBER, 0.01, 1e12, NULL, NULL, "m2",
        "Greatest area of a lot"}},
    [ALT_ASK_WIDTH_MIN] = NUMBER("width_min", 0, 1e6, "m", "Least width of a lot"),
    [ALT_ASK_WIDTH_MAX] = NUMBER("width_max", 0.1, 1e6, "m", "Greatest width of a lot"),
    [ALT_ASK_WIDTH_AT] = NUMBER("width_at", 0.01, 1e6, "m",
        "Widths are measured this far behind the front; unset, a width is the lot's short side"),
    [ALT_ASK_FRONTAGE_MIN] = NUMBER("frontage_min", 0, 1e6, "m", "Least length of a lot on streets"),
    [ALT_ASK_DEPTH_MIN] = NUMBER("depth_min", 0, 1e6, "m", "Least depth of a lot, square to its front"),
    [ALT_ASK_ASPECT_MAX] = NUMBER("aspect_max", 1, 1e6, "",
        "Greatest ratio of a lot's long side to its short side"),
    [ALT_ASK_FLAG_WIDTH] = NUMBER("flag_width", 0, 100, "m",
        "A lot behind a drive of this width is measured without the drive"),
    [ALT_ASK_STREET_ACCESS] = {.info = {"street_access", "forceStreetAccess", ALLOT_PARAM_NUMBER, 0, 1, NULL, "1", "",
        "At 1 every lot must have a street; below 1, none need"}},
    [ALT_ASK_THROUGH_LOTS] = {.info = {"through_lots", NULL, ALLOT_PARAM_CHOICE, 0, 0, answers, "yes", "",
        "Whether a lot may have a street behind it as well as in front"}, .synonyms = answer_words},
    [ALT_ASK_SLOPE_MAX] = NUMBER("slope_max", 0, 1000, "%", "Steepest slope of a lot's ground"),
    [ALT_ASK_SETBACK_FRONT] = NUMBER("setback_front", 0, 1000, "m",
        "Least distance from a building to the lot's front"),
    [ALT_ASK_SETBACK_SIDE] = NUMBER("setback_side", 0, 1000, "m", "The same for its sides"),
    [ALT_ASK_SETBACK_REAR] = NUMBER("setback_rear", 0, 1000, "m", "The same for its rear"),
    [ALT_ASK_SETBACK_FLANK] = NUMBER("setback_flank", 0, 1000, "m",
        "The same for a corner lot's other street; if not set, half the front's"),
    [ALT_ASK_SETBACK_BACK] = NUMBER("setback_back", 0, 1000, "m",
        "The same for the street behind a through lot; if not set, the front's"),
    [ALT_ASK_ENVELOPE_MIN] = NUMBER("envelope_min", 0.01, 1e12, "m2",
        "Least room for a building inside the setbacks; if only setbacks are set, 15 m2"),
    [ALT_ASK_STREET_WIDTH] = NUMBER("street_width", 0, 1000, "m",
        "Least width of a street's whole right of way"),
    [ALT_ASK_TURNING_RADIUS] = NUMBER("turning_radius", 0, 1000, "m",
        "Least radius of the turning circle on each dead end"),
    [ALT_ASK_DEAD_END_MAX] = NUMBER("dead_end_max", 0, 1e6, "m",
        "The most street that anyone must drive from an entrance with no other way round"),
    [ALT_ASK_JUNCTION_ANGLE_MIN] = NUMBER("junction_angle_min", 0, 90, "degrees",
        "Least angle between the streets at a junction"),
    [ALT_ASK_JUNCTION_SPACING_MIN] = NUMBER("junction_spacing_min", 0, 1e4, "m",
        "Least distance between two junctions"),
    [ALT_ASK_CURVE_RADIUS_MIN] = NUMBER("curve_radius_min", 0, 1e4, "m",
        "Least radius of a street's centre line"),
    [ALT_ASK_BLOCK_LENGTH] = NUMBER("block_length", 10, 1e6, "m",
        "Greatest length of a block that streets enclose, unless it holds a park; no street runs 1.5 times this without a junction"),
    [ALT_ASK_PATTERN] = {.info = {"pattern", NULL, ALLOT_PARAM_CHOICE, 0, 0, patterns, NULL, "",
        "loop allows no dead end; the others ask for nothing"}},
    [ALT_ASK_OPEN_SPACE] = NUMBER("open_space", 0, 0.9, "", "Least share of the site that is in parks"),
    [ALT_ASK_WALK_MAX] = NUMBER("walk_max", 1, 1e6, "m", "Longest walk along the streets from a lot to a park"),
    [ALT_ASK_GRADE_MAX] = NUMBER("grade_max", 0.1, 100, "%",
        "Steepest grade of a street; if only cut_max is set, 10%"),
    [ALT_ASK_CUT_MAX] = NUMBER("cut_max", 0, 1000, "m",
        "Deepest cut or fill with which streets may keep that grade; if only grade_max is set, 2 m"),
    [ALT_ASK_TOLERANCE] = {.info = {"tolerance", NULL, ALLOT_PARAM_NUMBER, 0, 50, NULL, "0.01", "%",
        "A limit counts as kept if it is missed by less than this, as drawings are rounded"}},
};
// clang-format on

static const alt_bounds bounds[] = {{ALT_ASK_AREA_MIN, ALT_ASK_AREA_MAX},
                                    {ALT_ASK_WIDTH_MIN, ALT_ASK_WIDTH_MAX}};

const alt_table alt_standard_table = {
    .rows = rows, .count = ALT_ASKS, .bounds = bounds, .bounds_count = ALT_COUNT(bounds)};

static void imply(alt_asked *asked, alt_ask row, double value)
{
    if (!alt_asks(asked, row)) asked->of[row] = value;
}

static void imply_setbacks(alt_asked *asked)
{
    for (alt_ask row = ALT_ASK_SETBACK_FRONT; row <= ALT_ASK_SETBACK_BACK; row++)
        if (alt_asks(asked, row)) imply(asked, ALT_ASK_ENVELOPE_MIN, LEAST_ENVELOPE);
    for (alt_ask row = ALT_ASK_SETBACK_FRONT; row <= ALT_ASK_SETBACK_REAR; row++)
        imply(asked, row, 0);
    imply(asked, ALT_ASK_SETBACK_FLANK, asked->of[ALT_ASK_SETBACK_FRONT] / 2);
    imply(asked, ALT_ASK_SETBACK_BACK, asked->of[ALT_ASK_SETBACK_FRONT]);
}

void alt_asked_of(const allot_params *params, const allot_params *weaker, alt_asked *out)
{
    static const alt_ask nothing_at_zero[] = {ALT_ASK_STREET_WIDTH, ALT_ASK_TURNING_RADIUS,
                                              ALT_ASK_OPEN_SPACE};
    alt_param_value values[ALT_ASKS];
    alt_params_layer(&alt_standard_table, params, weaker, values);
    double *of = out->of;
    for (int32_t i = 0; i < ALT_ASKS; i++)
        of[i] = alt_value_or_default(&alt_standard_table, values, i);
    if (of[ALT_ASK_STREET_ACCESS] < 1) of[ALT_ASK_STREET_ACCESS] = NAN;
    if (of[ALT_ASK_THROUGH_LOTS] != 0) of[ALT_ASK_THROUGH_LOTS] = NAN;
    if (of[ALT_ASK_PATTERN] != ALT_PLAN_LOOP) of[ALT_ASK_PATTERN] = NAN;
    for (int32_t i = 0; i < ALT_COUNT(nothing_at_zero); i++)
        if (of[nothing_at_zero[i]] == 0) of[nothing_at_zero[i]] = NAN;
    imply_setbacks(out);
    if (!alt_asks(out, ALT_ASK_GRADE_MAX) && !alt_asks(out, ALT_ASK_CUT_MAX)) return;
    alt_plan_settings usual = alt_plan_settings_of(NULL);
    imply(out, ALT_ASK_GRADE_MAX, usual.grade_max);
    imply(out, ALT_ASK_CUT_MAX, usual.cut_max);
}

double alt_asked_least(const alt_asked *asked, alt_ask row)
{
    return alt_asks(asked, row) ? asked->of[row] * (1 - asked->of[ALT_ASK_TOLERANCE] / 100) : 0;
}

double alt_asked_most(const alt_asked *asked, alt_ask row)
{
    if (!alt_asks(asked, row)) return INFINITY;
    return asked->of[row] * (1 + asked->of[ALT_ASK_TOLERANCE] / 100);
}

alt_standard alt_asked_of_lots(const alt_asked *asked)
{
    return (alt_standard){.area_min = alt_asked_least(asked, ALT_ASK_AREA_MIN),
                          .area_max = alt_asked_most(asked, ALT_ASK_AREA_MAX),
                          .width_min = alt_asked_least(asked, ALT_ASK_WIDTH_MIN),
                          .width_max = alt_asked_most(asked, ALT_ASK_WIDTH_MAX),
                          .frontage_min = alt_asked_least(asked, ALT_ASK_FRONTAGE_MIN),
                          .depth_min = alt_asked_least(asked, ALT_ASK_DEPTH_MIN),
                          .aspect_max = alt_asked_most(asked, ALT_ASK_ASPECT_MAX),
                          .width_at = fmax(asked->of[ALT_ASK_WIDTH_AT], 0),
                          .flag_width = fmax(asked->of[ALT_ASK_FLAG_WIDTH], 0)};
}

alt_street_rules alt_asked_of_streets(const alt_asked *asked)
{
    return (alt_street_rules){
        .turning_radius = alt_asked_least(asked, ALT_ASK_TURNING_RADIUS),
        .dead_end_max = alt_asked_most(asked, ALT_ASK_DEAD_END_MAX),
        .junction_angle_min = alt_asked_least(asked, ALT_ASK_JUNCTION_ANGLE_MIN),
        .junction_spacing_min = alt_asked_least(asked, ALT_ASK_JUNCTION_SPACING_MIN),
        .curve_radius_min = alt_asked_least(asked, ALT_ASK_CURVE_RADIUS_MIN),
        .block_length = alt_asked_most(asked, ALT_ASK_BLOCK_LENGTH),
        .loops_only = alt_asks(asked, ALT_ASK_PATTERN)};
}
