// settings.h: the parameters of massing that parcels take from fields, zones and maps.
#pragma once
#include "allot_io.h"
#include "read/layer.h"

// Whether a field of this name sets a parameter of massing.
bool alt_io_is_massing_field(const char *name);

// Writes the parameters of each feature of `parcels`, or NULL if it has none. `blocks` may be NULL.
// The caller frees them, also on failure.
allot_status alt_io_gather_massing(allot_io_layer *parcels, allot_io_layer *blocks,
                                   const allot_io_estate_options *options, allot_params **out);
