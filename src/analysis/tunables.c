#include "analysis/tunables.h"

#include "geometry/vector.h"

static const struct {
    const char *name;
    size_t offset;
} tunables[ALT_TUNABLES] = {{"area_min", offsetof(alt_lot_settings, standard.area_min)},
                            {"area_max", offsetof(alt_lot_settings, standard.area_max)},
                            {"width_min", offsetof(alt_lot_settings, standard.width_min)},
                            {"width_max", offsetof(alt_lot_settings, standard.width_max)},
                            {"depth", offsetof(alt_lot_settings, depth)},
                            {"irregularity", offsetof(alt_lot_settings, irregularity)},
                            {"street_access", offsetof(alt_lot_settings, street_access)},
                            {"shallow", offsetof(alt_lot_settings, shallow)},
                            {"merge_share", offsetof(alt_lot_settings, merge_share)},
                            {"merge_size", offsetof(alt_lot_settings, merge_size)},
                            {"merge_side", offsetof(alt_lot_settings, merge_side)},
                            {"style", 0},
                            {"inner", 0},
                            {"corner_alignment", 0}};

alt_held alt_held_of(const allot_params *params)
{
    alt_held held = {.params = params};
    alt_lot_settings_of(params, NULL, &held.settings);
    held.settings.free_corners = false; // The fit says which street gets a corner.
    for (int k = 0; k < ALT_TUNABLES; k++)
        if (allot_params_get(params, tunables[k].name)) held.tunables |= 1U << k;
    return held;
}

double *alt_tunable_in(alt_lot_settings *settings, alt_tunable tunable)
{
    return (double *)((char *)settings + tunables[tunable].offset);
}

static double value_of(const alt_lot_settings *settings, int tunable)
{
    return *(const double *)((const char *)settings + tunables[tunable].offset);
}

uint32_t alt_tunables_in_use(const alt_lot_settings *settings)
{
    if (settings->lots > 0) return 0;
    uint32_t all = (1U << ALT_TUNABLES) - 1;
    if (settings->merge_share == 0)
        all &= ~(ALT_TUNABLE_BIT(MERGE_SIZE) | ALT_TUNABLE_BIT(MERGE_SIDE));
    uint32_t behind = ALT_TUNABLE_BIT(DEPTH) | ALT_TUNABLE_BIT(INNER);
    switch (settings->style) {
    case ALT_STYLE_NONE: return ALT_TUNABLE_BIT(STYLE);
    case ALT_STYLE_RECURSIVE:
        return all & ~(behind | ALT_TUNABLE_BIT(SHALLOW) | ALT_TUNABLE_BIT(CORNER_ALIGNMENT));
    default:
        return all & ~(ALT_TUNABLE_BIT(STREET_ACCESS) | (settings->depth == INFINITY ? behind : 0));
    }
}

// To three digits, and no finer than hundredths.
static double rounded(double value)
{
    double unit = 1;
    while (value >= 1000 * unit) unit *= 10;
    double parts = value < 10 ? 100 : value < 100 ? 10 : 1;
    return round(value / unit * parts) * unit / parts;
}

static void order_bounds(const alt_held *held, alt_tunable low, alt_tunable high,
                         alt_lot_settings *o)
{
    if (*alt_tunable_in(o, low) <= *alt_tunable_in(o, high)) return;
    if (held->tunables >> low & 1) *alt_tunable_in(o, high) = *alt_tunable_in(o, low);
    else *alt_tunable_in(o, low) = *alt_tunable_in(o, high);
}

void alt_tunables_normalize(const alt_held *held, alt_lot_settings *settings)
{
    if (settings->merge_side < INFINITY)
        settings->merge_side = fmod(round(settings->merge_side) + 720, 360);
    for (int k = 0; k < ALT_NUMBER_TUNABLES; k++) {
        double *value = alt_tunable_in(settings, (alt_tunable)k);
        const allot_param *param = allot_param_find(ALLOT_SCOPE_LOTS, tunables[k].name);
        if (held->tunables >> k & 1) *value = value_of(&held->settings, k);
        else if (*value < INFINITY) *value = alt_clamp(rounded(*value), param->least, param->most);
    }
    if (held->tunables & ALT_TUNABLE_BIT(STYLE)) settings->style = held->settings.style;
    if (held->tunables & ALT_TUNABLE_BIT(INNER)) settings->inner = held->settings.inner;
    else if (!(alt_tunables_in_use(settings) & ALT_TUNABLE_BIT(INNER)))
        settings->inner = ALT_STYLE_NONE;
    if (held->tunables & ALT_TUNABLE_BIT(CORNER_ALIGNMENT))
        settings->alignment = held->settings.alignment;
    order_bounds(held, ALT_TUNABLE_AREA_MIN, ALT_TUNABLE_AREA_MAX, settings);
    order_bounds(held, ALT_TUNABLE_WIDTH_MIN, ALT_TUNABLE_WIDTH_MAX, settings);
}

bool alt_tunables_same(const alt_lot_settings *a, const alt_lot_settings *b)
{
    for (int k = 0; k < ALT_NUMBER_TUNABLES; k++)
        if (value_of(a, k) != value_of(b, k)) return false;
    return a->style == b->style && a->inner == b->inner && a->alignment == b->alignment;
}

static const char *word_of(const alt_lot_settings *o, int tunable)
{
    if (tunable == ALT_TUNABLE_STYLE) return alt_style_name(o->style);
    if (tunable == ALT_TUNABLE_INNER)
        return o->inner == ALT_STYLE_NONE ? "keep" : alt_style_name(o->inner);
    return allot_param_find(ALLOT_SCOPE_LOTS, tunables[tunable].name)->choices[o->alignment];
}

static allot_status write_tunables(allot_context *context, const alt_held *held,
                                   const alt_lot_settings *settings, uint32_t chosen,
                                   allot_params *params)
{
    for (int k = 0; k < ALT_TUNABLES; k++) {
        if (!(chosen >> k & 1)) continue;
        if (k >= ALT_NUMBER_TUNABLES)
            ALT_TRY(allot_params_set(context, params, tunables[k].name, word_of(settings, k)));
        else if (value_of(settings, k) < INFINITY)
            ALT_TRY(
                allot_params_set_number(context, params, tunables[k].name, value_of(settings, k)));
    }
    ALT_TRY(allot_params_inherit(context, params, held->params));
    return allot_params_set(context, params, "seed", NULL);
}

allot_status alt_tunables_params(allot_context *context, const alt_held *held,
                                 const alt_lot_settings *settings, uint32_t chosen,
                                 allot_params **out)
{
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_LOTS, out));
    allot_status status = write_tunables(context, held, settings, chosen, *out);
    if (status == ALLOT_OK) return status;
    allot_params_free(*out);
    *out = NULL;
    return status;
}
