// holdings.h: what is done to a town's blocks once they have their outlines: neighbours, zones,
// holdings in several parts, and standing buildings.
#pragma once
#include "geometry/index.h"
#include "geometry/polygon.h"
#include "town/town.h"

// holdings.c

// Reads what the options for these name. `source` is the input.
allot_status alt_io_read_holdings(allot_io_town *town, allot_io_source *source,
                                  const allot_io_town_options *options);
// Does all of it, in order.
allot_status alt_io_finish_blocks(allot_io_town *town);

// buildings.c

// From the file at `path`, or else from an earlier result; both may be NULL.
allot_status alt_io_read_buildings(allot_io *io, allot_io_source *earlier, const char *path,
                                   allot_io_layer **out);
// `layer` may be NULL.
allot_status alt_io_add_buildings(allot_io_layer *layer, allot_network *network);
// Adds the town's to its network, and gives them to its blocks.
allot_status alt_io_place_buildings(allot_io_town *town);

// neighbours.c: takes the streets off the edges that parcels of a cadastre share.
allot_status alt_io_part_neighbours(allot_io_town *town);

// parts.c: shares out a holding's `lots`, `shares` or `areas` among its parts.
allot_status alt_io_join_parts(allot_io_town *town);

// zone_lines.c

// Cuts the blocks where they pass from one zone to another with other parameters; or unless the
// town is zoned by lot, only tells the user. `params` has an item for each zone, which may be NULL.
allot_status alt_io_heed_zone_lines(allot_io_town *town, allot_params *const *params);

// zone_table.c

// Fills in, for each feature of `layer`, what its item of `params` leaves unset from the row of
// `table` that has its code. An item may be NULL, and the caller frees them all.
allot_status alt_io_look_up_zones(allot_io_layer *table, allot_io_layer *layer, allot_scope scope,
                                  allot_params **params);

static inline const char *alt_io_block_param(const allot_io_town *town, const allot_block *block,
                                             const char *name)
{
    const char *own = allot_params_get(block->params, name);
    return own ? own : allot_params_get(town->params[ALLOT_SCOPE_LOTS], name);
}
