// tunables.h: the parameters that fitting may set, and those of them that the user holds.
#pragma once
#include "base/context.h"
#include "params/lots.h"

typedef enum {
    ALT_TUNABLE_AREA_MIN,
    ALT_TUNABLE_AREA_MAX,
    ALT_TUNABLE_WIDTH_MIN,
    ALT_TUNABLE_WIDTH_MAX,
    ALT_TUNABLE_DEPTH,
    ALT_TUNABLE_IRREGULARITY,
    ALT_TUNABLE_STREET_ACCESS,
    ALT_TUNABLE_SHALLOW,
    ALT_TUNABLE_MERGE_SHARE,
    ALT_TUNABLE_MERGE_SIZE,
    ALT_TUNABLE_MERGE_SIDE,
    ALT_NUMBER_TUNABLES,
    ALT_TUNABLE_STYLE = ALT_NUMBER_TUNABLES,
    ALT_TUNABLE_INNER,
    ALT_TUNABLE_CORNER_ALIGNMENT,
    ALT_TUNABLES
} alt_tunable;

#define ALT_TUNABLE_BIT(name) (1U << ALT_TUNABLE_##name)
#define ALT_AREA_TUNABLES (ALT_TUNABLE_BIT(AREA_MIN) | ALT_TUNABLE_BIT(AREA_MAX))
#define ALT_WIDTH_TUNABLES (ALT_TUNABLE_BIT(WIDTH_MIN) | ALT_TUNABLE_BIT(WIDTH_MAX))

typedef struct {
    const allot_params *params; // May be NULL.
    alt_lot_settings settings;  // Those, over the defaults.
    uint32_t tunables;          // A bit for each that `params` sets.
} alt_held;

alt_held alt_held_of(const allot_params *params);

// `tunable` is below ALT_NUMBER_TUNABLES.
double *alt_tunable_in(alt_lot_settings *settings, alt_tunable tunable);
// The tunables that bear on the lots, given the style.
uint32_t alt_tunables_in_use(const alt_lot_settings *settings);

// Restores what is held, rounds the rest as a person would, and keeps it in range and in order.
void alt_tunables_normalize(const alt_held *held, alt_lot_settings *settings);
bool alt_tunables_same(const alt_lot_settings *a, const alt_lot_settings *b);

// The values of the `chosen` tunables, and all that is held but the seed.
allot_status alt_tunables_params(allot_context *context, const alt_held *held,
                                 const alt_lot_settings *settings, uint32_t chosen,
                                 allot_params **out);
