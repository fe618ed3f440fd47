// edit_blocks.h: what edits do to blocks. The parcels follow when the city is rebuilt.
#pragma once
#include "city/city.h"

// Replaces the city's parameters of that scope with a copy of `params`.
allot_status alt_settings_put(allot_city *city, allot_scope scope, const allot_params *params);

// Checks a caller's block, and gives it sound rings and an entry for each edge in the worker's
// arena.
allot_status alt_block_normalize(allot_city *city, const allot_block *given, allot_block *out);
// Puts `block` in the place of `old`, whose parcels `motion` takes to it.
allot_status alt_block_change(allot_city *city, const alt_block *old, const allot_block *block,
                              alt_motion motion);
// The same for a change that the user asks for, after which the block is no plan's to replace.
allot_status alt_block_edit(allot_city *city, const alt_block *old, const allot_block *block,
                            alt_motion motion);
// Stores a sound block as a drawn one, under a new id. `id` may be NULL.
allot_status alt_block_add_drawn(allot_city *city, allot_block block, uint32_t state, int64_t *id);
// It goes when the step ends, though new blocks on its land may be its heirs.
allot_status alt_block_doom(allot_city *city, const alt_block *old);
// With `recut`, its parcels are made anew.
allot_status alt_block_set_state(allot_city *city, const alt_block *old, uint32_t state,
                                 bool recut);
// Stores all of `network` under new ids. `renamed` gets the street for each id in the network.
allot_status alt_network_add(allot_city *city, const allot_network *network, uint32_t state,
                             alt_id_map *renamed);
// Gives the block edges, in the worker's arena, that name those streets.
allot_status alt_block_rename_streets(allot_city *city, const alt_id_map *renamed,
                                      allot_block *block);
// Stores those of a caller's block's buildings that the city does not have yet.
allot_status alt_block_add_buildings(allot_city *city, const allot_block *block);
// Stores the boundaries and exclusions of `network` under new ids.
allot_status alt_regions_add(allot_city *city, const allot_network *network);
