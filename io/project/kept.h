// kept.h: opening parcels as kept ones. These run between alt_io_enter() and alt_io_leave().
#pragma once
#include "project/load.h"

// If the restored result is a layout or its house lots, makes its streets live and its parcels
// kept.
allot_status alt_io_keep_layout_parcels(alt_io_loading *l);

// Reads surveyed parcels, and their streets if the options name any. The caller frees both.
allot_status alt_io_surveyed_read(allot_io *io, const char *path,
                                  const allot_io_town_options *options, allot_io_layer **parcels,
                                  allot_io_town **streets);
// Adds the parcels, with their fields, to a city that has the streets, which may be NULL.
allot_status alt_io_surveyed_add(alt_io_loading *l, const allot_io_layer *parcels,
                                 const allot_network *streets);
