#include "params/lots.h"

#include "params/contradictions.h"

#include <math.h>

enum {
    STYLE,
    AREA_MIN,
    AREA_MAX,
    WIDTH_MIN,
    WIDTH_MAX,
    FRONTAGE_MIN,
    DEPTH_MIN,
    ASPECT_MAX,
    WIDTH_AT,
    SIZING,
    MIX,
    ALLEY_WIDTH,
    USE,
    SLOPE_MAX,
    IRREGULARITY,
    VARIETY,
    STREET_ACCESS,
    DEPTH,
    INNER,
    CORNER_WIDTH,
    CORNER_ANGLE_MAX,
    CORNER_ALIGNMENT,
    SIMPLIFY,
    SHALLOW,
    SNAP,
    MERGE_SHARE,
    MERGE_SIZE,
    MERGE_SIDE,
    RULE,
    LOTS,
    SHARES,
    AREAS,
    DIRECTION,
    FLAG_WIDTH,
    SETBACK_SIDE,
    FIRST_NUMBER,
    CARRY,
    SEED,
    ROWS
};

// A default bound stays this many times clear of a given one, which leaves room to halve any lot
// that is over the upper bound.
#define ROOM 2.5

static allot_status check_rules(const char *text, alt_error *error)
{
    alt_rules rules;
    return alt_rules_read(text, &rules, error);
}

static allot_status check_mix(const char *text, alt_error *error)
{
    alt_mix mix;
    return alt_mix_read(text, &mix, error);
}

// clang-format off
// Both in the order of alt_style.
static const char *const styles[] = {"auto", "recursive", "skeleton", "offset", "none", NULL};
static const char *const inners[] = {"auto", "recursive", "skeleton", "offset", "keep", NULL};
static const char *const alignments[] = {"width", "length", "ends", NULL};
static const char *const sizings[] = {"middle", "most", "exact", NULL};
static const char *const uses[] = {"lots", "park", "steep", "remainder", NULL};

static const alt_synonym style_words[] = {
    {"Recursive Subdivision", "recursive"}, {"Skeleton Subdivision", "skeleton"},
    {"Offset Subdivision", "offset"}, {"No Subdivision", "none"}, {NULL, NULL}};
static const alt_synonym inner_words[] = {
    {"true", "recursive"}, {"1", "recursive"}, {"false", "keep"}, {"0", "keep"}, {"none", "keep"},
    {NULL, NULL}};
static const alt_synonym alignment_words[] = {
    {"Street width", "width"}, {"Street length", "length"}, {NULL, NULL}};

static const alt_param_row rows[ROWS] = {
    [STYLE] = {.info = {"style", "type", ALLOT_PARAM_CHOICE, 0, 0, styles, "auto", "",
        "How a block is divided; auto chooses for each block"}, .synonyms = style_words},
    [AREA_MIN] = {.info = {"area_min", "lotAreaMin", ALLOT_PARAM_NUMBER, 0, 1e12, NULL, "200", "m2",
        "Least area of a lot"}},
    [AREA_MAX] = {.info = {"area_max", "lotAreaMax", ALLOT_PARAM_NUMBER, 0.01, 1e12, NULL, "800", "m2",
        "Greatest area of a lot"}},
    [WIDTH_MIN] = {.info = {"width_min", "lotWidthMin", ALLOT_PARAM_NUMBER, 0, 1e6, NULL, "8", "m",
        "Least width of a lot"}},
    [WIDTH_MAX] = {.info = {"width_max", NULL, ALLOT_PARAM_NUMBER, 0.1, 1e6, NULL, "24", "m",
        "Greatest width of a lot; skeleton lots aim at the middle of the two widths"}},
    [FRONTAGE_MIN] = {.info = {"frontage_min", NULL, ALLOT_PARAM_NUMBER, 0, 1e6, NULL, NULL, "m",
        "Least length of a lot on streets"}},
    [DEPTH_MIN] = {.info = {"depth_min", NULL, ALLOT_PARAM_NUMBER, 0, 1e6, NULL, NULL, "m",
        "Least depth of a lot, square to its front"}},
    [ASPECT_MAX] = {.info = {"aspect_max", NULL, ALLOT_PARAM_NUMBER, 1, 1e6, NULL, NULL, "",
        "Greatest ratio of a lot's long side to its short side"}},
    [WIDTH_AT] = {.info = {"width_at", NULL, ALLOT_PARAM_NUMBER, 0.01, 1e6, NULL, NULL, "m",
        "The bounds on width hold this far behind the front, at the building line; unset, for the lot's short side"}},
    [SIZING] = {.info = {"sizing", NULL, ALLOT_PARAM_CHOICE, 0, 0, sizings, "middle", "",
        "Lots in the middle of the bounds, as many as fit, or exactly the least with the rest set apart"}},
    [MIX] = {.info = {"mix", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, NULL, "m",
        "Widths of lot types and their shares by count, such as 12m:60,16m:40"}, .check = check_mix},
    [ALLEY_WIDTH] = {.info = {"alley_width", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "0", "m",
        "Width of the alleys that are laid behind rows and to inner parcels; 0 for none"}},
    [USE] = {.info = {"use", NULL, ALLOT_PARAM_CHOICE, 0, 0, uses, "lots", "",
        "A block that is not for lots stays whole, as open land of this use"}},
    [SLOPE_MAX] = {.info = {"slope_max", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, NULL, "%",
        "A lot that is steeper than this becomes open land, where there is a terrain"}},
    [IRREGULARITY] = {.info = {"irregularity", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, "0.3", "",
        "How far cuts stray from their even places"}},
    [VARIETY] = {.info = {"variety", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, "0", "",
        "How much the lots differ from block to block; at 0, blocks of one shape get the same lots"}},
    [STREET_ACCESS] = {.info = {"street_access", "forceStreetAccess", ALLOT_PARAM_NUMBER, 0, 1, NULL, "1", "",
        "Chance that a recursive cut must leave both pieces on a street; at 1 no lot is landlocked"}},
    [DEPTH] = {.info = {"depth", "offsetWidth", ALLOT_PARAM_NUMBER, 0.1, 1e6, NULL, NULL, "m",
        "Greatest depth of the lots along a street; unset, it is 25 for offset and unlimited for skeleton"}},
    [INNER] = {.info = {"inner", "subdivisionRecursive", ALLOT_PARAM_CHOICE, 0, 0, inners, "keep", "",
        "What becomes of the land behind the lots: keep it, or divide it in a style"}, .synonyms = inner_words},
    [CORNER_WIDTH] = {.info = {"corner_width", "cornerWidth", ALLOT_PARAM_NUMBER, 0, 1e6, NULL, "0", "m",
        "Length of the line that cuts a corner parcel off a sharp corner; 0 for none"}},
    [CORNER_ANGLE_MAX] = {.info = {"corner_angle_max", "cornerAngleMax", ALLOT_PARAM_NUMBER, 0, 180, NULL, "120", "degrees",
        "Corners sharper than this are cut off"}},
    [CORNER_ALIGNMENT] = {.info = {"corner_alignment", "cornerAlignment", ALLOT_PARAM_CHOICE, 0, 0, alignments, "width", "",
        "Which street gets the lots at a corner: the wider, the longer, or the shorter one at the block's end"}, .synonyms = alignment_words},
    [SIMPLIFY] = {.info = {"simplify", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, "0.3", "",
        "How much the lines between skeleton and offset lots are straightened"}},
    [SHALLOW] = {.info = {"shallow", "shallowLotFrac", ALLOT_PARAM_NUMBER, 0, 100, NULL, "0.5", "",
        "Share of the usual depth below which two rows of lots become one"}, .share = true},
    [SNAP] = {.info = {"snap", NULL, ALLOT_PARAM_NUMBER, 0, 1e6, NULL, "1", "m",
        "A cut this near a corner of the block moves onto it"}},
    [MERGE_SHARE] = {.info = {"merge_share", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, "0", "",
        "Share of the lots that are then joined into larger ones, whatever area_max is"}},
    [MERGE_SIZE] = {.info = {"merge_size", NULL, ALLOT_PARAM_NUMBER, 2, 1e6, NULL, "3", "",
        "How many lots make one of those, on average"}},
    [MERGE_SIDE] = {.info = {"merge_side", NULL, ALLOT_PARAM_NUMBER, -360, 360, NULL, NULL, "degrees",
        "The side of the block, anticlockwise from east, where the larger of those gather; unset, they lie anywhere"}},
    [RULE] = {.info = {"rule", NULL, ALLOT_PARAM_LIST, 0, 0, NULL, NULL, "",
        "What the pieces of a cut must keep, such as aspect<=2.5 or frontage>=5@0.25"}, .check = check_rules,
        .quantity = alt_rule_quantity},
    [LOTS] = {.info = {"lots", NULL, ALLOT_PARAM_INTEGER, 1, 1e6, NULL, NULL, "",
        "Exactly this many lots of equal area; it outranks the style and the bounds"}, .has_rivals = true},
    [SHARES] = {.info = {"shares", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, NULL, "",
        "Lots in these proportions, such as 2,1,1 or 1/2,30%,rest"}, .check = alt_shares_check, .has_rivals = true},
    [AREAS] = {.info = {"areas", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, NULL, "m2",
        "Lots of these areas, such as 1500,2000,rest"}, .check = alt_areas_check, .has_rivals = true},
    [DIRECTION] = {.info = {"direction", NULL, ALLOT_PARAM_NUMBER, -360, 360, NULL, NULL, "degrees",
        "Of the cuts for lots, shares and areas, anticlockwise from east; unset, they lead to the street"}},
    [FLAG_WIDTH] = {.info = {"flag_width", NULL, ALLOT_PARAM_NUMBER, 0, 100, NULL, "0", "m",
        "Allows lots behind others, each with a drive this wide that does not count towards its bounds; 0 for none"}},
    [SETBACK_SIDE] = {.info = {"setback_side", NULL, ALLOT_PARAM_NUMBER, 0, 1000, NULL, "1", "m",
        "New lines keep this far from standing buildings"}},
    [FIRST_NUMBER] = {.info = {"first_number", NULL, ALLOT_PARAM_INTEGER, 1, 1e9, NULL, "1", "",
        "The lot_number of a block's first lot"}},
    [CARRY] = {.info = {"carry", NULL, ALLOT_PARAM_TEXT, 0, 0, NULL, NULL, "",
        "Fields that parcels copy from their block: names with commas between them, or all"}},
    [SEED] = {.info = {"seed", NULL, ALLOT_PARAM_INTEGER, -9007199254740991.0, 9007199254740991.0, NULL, "0", "",
        "Another seed gives other lots in the same style"}},
};
// clang-format on

// CityEngine's lotWidthMin is the ideal width of skeleton lots, and the least width of others.
static void derive(alt_param_value *values)
{
    if (!values[WIDTH_MIN].by_alias || !values[STYLE].set ||
        values[STYLE].number != ALT_STYLE_SKELETON)
        return;
    double middle = values[WIDTH_MIN].number;
    values[WIDTH_MIN] = alt_number_value(middle / 2);
    values[WIDTH_MAX] = alt_number_value(fmax(1.5 * middle, rows[WIDTH_MAX].info.least));
}

static const alt_bounds bounds[] = {
    {AREA_MIN, AREA_MAX}, {WIDTH_MIN, WIDTH_MAX}, {FRONTAGE_MIN, WIDTH_MAX}, {DEPTH_MIN, DEPTH}};

static double number_or(const alt_param_value *values, int32_t row, double unset)
{
    return values[row].set ? values[row].number : unset;
}

// The bounds that are set, and no others.
static alt_standard standard_as_set(const alt_param_value *values)
{
    return (alt_standard){.area_min = number_or(values, AREA_MIN, 0),
                          .area_max = number_or(values, AREA_MAX, INFINITY),
                          .width_min = number_or(values, WIDTH_MIN, 0),
                          .width_max = number_or(values, WIDTH_MAX, INFINITY),
                          .frontage_min = number_or(values, FRONTAGE_MIN, 0),
                          .depth_min = number_or(values, DEPTH_MIN, 0),
                          .aspect_max = number_or(values, ASPECT_MAX, INFINITY),
                          .width_at = number_or(values, WIDTH_AT, 0),
                          .flag_width = number_or(values, FLAG_WIDTH, 0)};
}

static allot_status check(allot_context *context, const alt_param_value *values)
{
    alt_standard standard = standard_as_set(values);
    alt_mix mix;
    ALT_TRY(alt_mix_read(values[MIX].text, &mix, &context->error));
    return alt_check_standard(context, &standard, number_or(values, DEPTH, INFINITY), &mix);
}

static void note_unheeded(allot_context *context, const alt_param_value *values,
                          const int32_t *unheeded, int32_t count, const char *cause)
{
    for (int32_t i = 0; i < count; i++)
        if (values[unheeded[i]].set)
            alt_notice(context, "%s has no effect with %s", rows[unheeded[i]].info.name, cause);
}

static void advise(allot_context *context, const alt_param_value *values)
{
    alt_standard standard = standard_as_set(values);
    alt_advise_on_standard(context, &standard, number_or(values, DEPTH, INFINITY));
    if (values[LOTS].set || values[SHARES].set || values[AREAS].set) {
        static const int32_t unheeded[] = {ALLEY_WIDTH, SIZING, MIX, VARIETY};
        note_unheeded(context, values, unheeded, ALT_COUNT(unheeded), "lots, shares or areas");
        return;
    }
    if (number_or(values, SIZING, 0) == ALT_SIZING_MIDDLE && !values[MIX].set) return;
    const char *cause = values[MIX].set ? "mix" : "sizing most or exact";
    // Inner land is left only by alleys.
    static const int32_t unheeded[] = {
        INNER, CORNER_WIDTH, CORNER_ANGLE_MAX, CORNER_ALIGNMENT, SIMPLIFY, SHALLOW,
        SNAP,  MERGE_SHARE,  MERGE_SIZE,       MERGE_SIDE,       RULE,     STREET_ACCESS};
    int32_t first = number_or(values, ALLEY_WIDTH, 0) > 0;
    note_unheeded(context, values, unheeded + first, ALT_COUNT(unheeded) - first, cause);
    double style = number_or(values, STYLE, ALT_STYLE_AUTO);
    if (style == ALT_STYLE_RECURSIVE || style == ALT_STYLE_OFFSET)
        alt_notice(context, "style %s has no effect with %s, which always cuts rows",
                   values[STYLE].brief, cause);
}

const alt_table alt_lots_table = {rows, ROWS, bounds, ALT_COUNT(bounds), derive, check, advise};

const char *alt_style_name(alt_style style)
{
    return styles[style];
}

static double number(const alt_param_value *values, int32_t row)
{
    return alt_value_or_default(&alt_lots_table, values, row);
}

// `implied` is the least that other bounds leave of this measure.
static void read_bounds(const alt_param_value *values, alt_bounds pair, double implied, double *low,
                        double *high)
{
    *low = number(values, pair.low);
    *high = number(values, pair.high);
    if (!values[pair.high].set) *high = fmax(*high, fmax(*low, implied) * ROOM);
    else if (!values[pair.low].set) *low = fmin(*low, *high / ROOM);
}

// Defaults give way to whatever is set.
static void read_standard(const alt_param_value *values, alt_lot_settings *o)
{
    alt_standard *s = &o->standard;
    *s = standard_as_set(values);
    double width = fmax(s->frontage_min, s->depth_min / s->aspect_max);
    width = fmax(width, sqrt(number(values, AREA_MIN) / s->aspect_max));
    read_bounds(values, bounds[1], width, &s->width_min, &s->width_max);
    double area = fmax(width, s->width_min) * s->depth_min;
    read_bounds(values, bounds[0], fmax(area, s->frontage_min * s->frontage_min), &s->area_min,
                &s->area_max);
    for (int32_t i = 0; i < o->mix.count && !values[WIDTH_MIN].set; i++)
        s->width_min = fmin(s->width_min, o->mix.widths[i]);
    // Parts that are asked for by area are judged only by the bounds that were asked for too.
    if (o->lots > 0) {
        s->area_min = number_or(values, AREA_MIN, 0);
        s->width_min = number_or(values, WIDTH_MIN, 0);
    } else if (o->sizing == ALT_SIZING_MIDDLE) return;
    s->area_max = number_or(values, AREA_MAX, INFINITY);
    s->width_max = number_or(values, WIDTH_MAX, INFINITY);
    o->irregularity = number_or(values, IRREGULARITY, 0);
}

void alt_lot_settings_of(const allot_params *params, const allot_params *weaker,
                         alt_lot_settings *out)
{
    alt_param_value values[ROWS];
    alt_params_layer(&alt_lots_table, params, weaker, values);
    *out = (alt_lot_settings){
        .style = (alt_style)number(values, STYLE),
        .inner = (alt_style)number(values, INNER),
        .sizing = (alt_sizing)number(values, SIZING),
        .alley_width = number(values, ALLEY_WIDTH),
        .use = (int32_t)number(values, USE),
        .slope_max = values[SLOPE_MAX].set ? values[SLOPE_MAX].number : INFINITY,
        .irregularity = number(values, IRREGULARITY),
        .variety = number(values, VARIETY),
        .street_access = number(values, STREET_ACCESS),
        .depth = values[DEPTH].set ? values[DEPTH].number : INFINITY,
        .corner_width = number(values, CORNER_WIDTH),
        .corner_angle_max = number(values, CORNER_ANGLE_MAX),
        .alignment = (alt_alignment)number(values, CORNER_ALIGNMENT),
        .free_corners = !values[CORNER_ALIGNMENT].set,
        .simplify = number(values, SIMPLIFY),
        .shallow = number(values, SHALLOW),
        .snap = number(values, SNAP),
        .merge_share = number(values, MERGE_SHARE),
        .merge_size = number(values, MERGE_SIZE),
        .merge_side = values[MERGE_SIDE].set ? values[MERGE_SIDE].number : INFINITY,
        .partition = {(int32_t)number_or(values, LOTS, 0), values[SHARES].text, values[AREAS].text},
        .direction = number_or(values, DIRECTION, INFINITY),
        .setback = number(values, SETBACK_SIDE),
        .first_number = (int32_t)number(values, FIRST_NUMBER),
        .seed = (int64_t)number(values, SEED)};
    alt_error unused; // The texts were checked when they were set.
    (void)alt_rules_read(values[RULE].text, &out->rules, &unused);
    (void)alt_mix_read(values[MIX].text, &out->mix, &unused);
    if (out->mix.count > 0 && out->sizing == ALT_SIZING_MIDDLE) out->sizing = ALT_SIZING_MOST;
    out->lots = alt_partition_count(&out->partition);
    read_standard(values, out);
}

bool alt_has_slope_max(const allot_params *params, const allot_params *weaker)
{
    return (params && params->values[SLOPE_MAX].set) || (weaker && weaker->values[SLOPE_MAX].set);
}
