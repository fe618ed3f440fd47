// places.h: parameters that blocks or parcels take from fields, and from where they lie.
#pragma once
#include "read/layer.h"

// The parameter that a field of this name would set, as its name or alias; or NULL.
const char *alt_io_param_of_field(allot_scope scope, const char *field);
// Writes each feature's parameters, or NULL if it sets none. The caller frees them, also on
// failure.
allot_status alt_io_layer_params(allot_io_layer *layer, allot_scope scope, allot_params **out);

typedef struct {
    allot_io *io;
    allot_scope scope;
    const char *word; // What messages call one of them.
    int64_t count;
    void *user;
    const allot_polygon *(*outline)(void *user, int64_t index, int64_t *id);
    // Fills in what that one leaves unset.
    allot_status (*hand_down)(void *user, int64_t index, const allot_params *weaker);
    allot_params *const *zone_params; // For each zone. If NULL, they are read from its fields.
} alt_io_targets;

// Fails unless a field of the zones is named after a parameter.
allot_status alt_io_check_zone_fields(const allot_io_layer *zones, allot_scope scope);

// Hands down the value of each raster ("NAME=FILE", the last first), and then the parameters of
// each zone (the smallest first), at the middle of each target. `zones` may be NULL.
allot_status alt_io_apply_places(const alt_io_targets *targets, const char *const *maps,
                                 int64_t map_count, allot_io_layer *zones);
