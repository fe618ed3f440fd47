// streets.h: the parameters that turn streets into blocks.
#pragma once
#include "params/params.h"

typedef struct {
    double street_width, join, turning_radius, corner_radius;
} alt_street_settings;

// `params` is NULL or has ALLOT_SCOPE_STREETS.
alt_street_settings alt_street_settings_of(const allot_params *params);
