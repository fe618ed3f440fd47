// recipe.h: the parameters that fitting may set, and those of them that the user holds.
#pragma once
#include "base/context.h"
#include "params/lots.h"

typedef enum {
    ALT_KNOB_AREA_MIN,
    ALT_KNOB_AREA_MAX,
    ALT_KNOB_WIDTH_MIN,
    ALT_KNOB_WIDTH_MAX,
    ALT_KNOB_DEPTH,
    ALT_KNOB_IRREGULARITY,
    ALT_KNOB_STREET_ACCESS,
    ALT_KNOB_SHALLOW,
    ALT_KNOB_MERGE_SHARE,
    ALT_KNOB_MERGE_SIZE,
    ALT_KNOB_MERGE_SIDE,
    ALT_NUMBER_KNOBS,
    ALT_KNOB_STYLE = ALT_NUMBER_KNOBS,
    ALT_KNOB_INNER,
    ALT_KNOB_CORNER_ALIGNMENT,
    ALT_KNOBS
} alt_knob;

#define ALT_KNOB_BIT(name) (1U << ALT_KNOB_##name)
#define ALT_AREA_KNOBS (ALT_KNOB_BIT(AREA_MIN) | ALT_KNOB_BIT(AREA_MAX))
#define ALT_WIDTH_KNOBS (ALT_KNOB_BIT(WIDTH_MIN) | ALT_KNOB_BIT(WIDTH_MAX))

typedef struct {
    const allot_params *params; // May be NULL.
    alt_lot_settings settings;  // Those, over the defaults.
    uint32_t knobs;             // A bit for each that `params` sets.
} alt_held;

alt_held alt_held_of(const allot_params *params);

// `knob` is below ALT_NUMBER_KNOBS.
double *alt_knob_in(alt_lot_settings *settings, alt_knob knob);
// The knobs that bear on the lots, given the style.
uint32_t alt_knobs_in_use(const alt_lot_settings *settings);

// Restores what is held, rounds the rest as a person would, and keeps it in range and in order.
void alt_recipe_normalize(const alt_held *held, alt_lot_settings *settings);
bool alt_same_recipe(const alt_lot_settings *a, const alt_lot_settings *b);

// The values of the `chosen` knobs, and all that is held but the seed.
allot_status alt_recipe_params(allot_context *context, const alt_held *held,
                               const alt_lot_settings *settings, uint32_t chosen,
                               allot_params **out);
