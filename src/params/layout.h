// layout.h: the parameters that turn bare land into streets and parcels.
#pragma once
#include "params/params.h"

typedef enum { ALT_LOOP, ALT_CUL_DE_SAC, ALT_TREE } alt_pattern;

// The terms of Equation 3 in Chen 2024.
enum { ALT_REGULAR, ALT_SMOOTH_SIDES, ALT_SMOOTH_STREETS, ALT_SQUARE, ALT_CLOSE, ALT_ENERGIES };

typedef struct {
    double area_min, street_width, street_width_max, block_length, turning_radius;
    double turn_cost; // NAN: in proportion to the plots' size.
    alt_pattern pattern;
    double weights[3];       // Of size, regularity and access, in Equation 2.
    double shape_weights[2]; // Of angles and sides, in Equation 1.
    double energy_weights[ALT_ENERGIES];
    allot_point orientation; // A unit vector, or zero for none.
    double orientation_weight, contour_weight;
    int32_t levels;
    bool boundary_street, only_entrances, optimize;
    int64_t seed;
} alt_layout_settings;

// `params` is NULL or has ALLOT_SCOPE_LAYOUT.
alt_layout_settings alt_layout_settings_of(const allot_params *params);
