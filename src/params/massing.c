#include "params/massing.h"

#include <math.h>

enum {
    SETBACK_FRONT,
    SETBACK_SIDE,
    SETBACK_REAR,
    SETBACK_FLANK,
    SETBACK_BACK,
    FRONT,
    BUILD,
    FOOTPRINT,
    COVERAGE,
    STOREYS,
    STOREYS_SPREAD,
    STOREY_HEIGHT,
    ROOF,
    ROOF_PITCH,
    TREES,
    SEED,
    ROWS
};

static bool read_front(const char *text, alt_front_choice *out)
{
    static const char *const rules[] = {"auto", "main", "shortest", "longest"};
    static const struct {
        const char *word;
        allot_point towards;
    } compass[] = {{"north", {0, 1}},      {"northeast", {1, 1}}, {"east", {1, 0}},
                   {"southeast", {1, -1}}, {"south", {0, -1}},    {"southwest", {-1, -1}},
                   {"west", {-1, 0}},      {"northwest", {-1, 1}}};
    alt_span word = alt_span_of(text);
    for (int32_t i = 0; i < ALT_COUNT(rules); i++) {
        *out = (alt_front_choice){.rule = (alt_front_rule)i};
        if (alt_same_word(word, rules[i])) return true;
    }
    for (int32_t i = 0; i < ALT_COUNT(compass); i++) {
        *out = (alt_front_choice){.rule = ALT_FRONT_COMPASS, .towards = compass[i].towards};
        if (alt_same_word(word, compass[i].word)) return true;
    }
    double edge;
    if (!alt_read_number(word, "", &edge) || edge < 1 || edge > 1e9 || edge != floor(edge))
        return false;
    *out = (alt_front_choice){.rule = ALT_FRONT_EDGE, .edge = (int32_t)edge - 1};
    return true;
}

static allot_status check_front(const char *text, alt_error *error)
{
    alt_front_choice choice;
    if (read_front(text, &choice)) return ALLOT_OK;
    return alt_fail(error, ALLOT_BAD_OPTION,
                    "front must be auto, main, shortest, longest, a direction such as north or "
                    "southwest, or an edge's number from 1, not \"%.80s\"",
                    text);
}

// clang-format off
// Each in the order of its enumeration.
static const char *const builds[] = {"auto", "building", "park", "nothing", NULL};
static const char *const forms[] = {"auto", "detached", "fill", NULL};
static const char *const roofs[] = {"auto", "flat", "hipped", NULL};
static const alt_synonym roof_words[] = {{"hip", "hipped"}, {NULL, NULL}};

static const alt_param_row rows[ROWS] = {
    [SETBACK_FRONT] = {.info = {"setback_front", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "5", "m",
        "Least distance from a building to the lot's front"}},
    [SETBACK_SIDE] = {.info = {"setback_side", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, NULL, "m",
        "The same for its sides; if not set 1.5 m, or 0 on a lot under 8 m wide"}},
    [SETBACK_REAR] = {.info = {"setback_rear", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "5", "m",
        "The same for its rear"}},
    [SETBACK_FLANK] = {.info = {"setback_flank", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, NULL, "m",
        "The same for a corner lot's other street; if not set, half the front's"}},
    [SETBACK_BACK] = {.info = {"setback_back", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, NULL, "m",
        "The same for the street behind a through lot; if not set, the front's"}},
    [FRONT] = {.info = {"front", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, "auto", "",
        "Which side is the front: auto, main, shortest, longest, a direction such as north, or an "
        "edge's number from 1"}, .check = check_front},
    [BUILD] = {.info = {"build", NULL, ALLOT_PARAM_CHOICE, 0, 0, builds, "auto", "",
        "What stands on a parcel; auto builds on those of the kind lot and plants the others"}},
    [FOOTPRINT] = {.info = {"footprint", NULL, ALLOT_PARAM_CHOICE, 0, 0, forms, "auto", "",
        "A rectangle or L, or the envelope filled from the front; auto fills if there is no side "
        "setback"}},
    [COVERAGE] = {.info = {"coverage", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, NULL, "",
        "Share of the lot under its building, if that fits; if not set, it varies about 0.27, or "
        "0.45 when filling"}},
    [STOREYS] = {.info = {"storeys", NULL, ALLOT_PARAM_INTEGER, 1, 300, NULL, NULL, "",
        "Floors above the ground; if not set, 1 to 3"}},
    [STOREYS_SPREAD] = {.info = {"storeys_spread", NULL, ALLOT_PARAM_INTEGER, 0, 300, NULL, "0", "",
        "A building may have up to this many storeys more or fewer"}},
    [STOREY_HEIGHT] = {.info = {"storey_height", NULL, ALLOT_PARAM_NUMBER, 1, 100, NULL, "3", "m",
        "From floor to floor"}},
    [ROOF] = {.info = {"roof", NULL, ALLOT_PARAM_CHOICE, 0, 0, roofs, "auto", "",
        "Its shape; auto is flat on tall or broad buildings"}, .synonyms = roof_words},
    [ROOF_PITCH] = {.info = {"roof_pitch", NULL, ALLOT_PARAM_NUMBER, 5, 75, NULL, "35", "degrees",
        "Slope of a hipped roof"}},
    [TREES] = {.info = {"trees", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "70", "",
        "Trees to a hectare of garden or park, where there is room for them"}},
    [SEED] = {.info = {"seed", NULL, ALLOT_PARAM_INTEGER, -9007199254740991.0, 9007199254740991.0, NULL, "0", "",
        "Another seed gives other buildings on the same parcels"}},
};
// clang-format on

const alt_table alt_massing_table = {.rows = rows, .count = ROWS};

static double number(const alt_param_value *values, int32_t row)
{
    return alt_value_or_default(&alt_massing_table, values, row);
}

alt_massing_settings alt_massing_settings_of(const allot_params *params, const allot_params *weaker)
{
    alt_param_value values[ROWS];
    alt_params_layer(&alt_massing_table, params, weaker, values);
    double front = number(values, SETBACK_FRONT);
    alt_massing_settings s = {
        .setback_front = front,
        .setback_side = number(values, SETBACK_SIDE),
        .setback_rear = number(values, SETBACK_REAR),
        .setback_flank = values[SETBACK_FLANK].set ? values[SETBACK_FLANK].number : front / 2,
        .setback_back = values[SETBACK_BACK].set ? values[SETBACK_BACK].number : front,
        .build = (alt_build)number(values, BUILD),
        .form = (alt_form)number(values, FOOTPRINT),
        .coverage = number(values, COVERAGE),
        .storeys = number(values, STOREYS),
        .storeys_spread = number(values, STOREYS_SPREAD),
        .storey_height = number(values, STOREY_HEIGHT),
        .roof = (alt_roof_choice)number(values, ROOF),
        .roof_pitch = number(values, ROOF_PITCH),
        .trees = number(values, TREES),
        .seed = (int64_t)number(values, SEED)};
    if (values[FRONT].set) (void)read_front(values[FRONT].text, &s.front); // Checked when set.
    return s;
}
