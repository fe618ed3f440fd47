// scheme.h: what a city that was planned holds besides its streets, blocks and parcels.
//
// The site is the city's boundaries, exclusions and entrances, and its parks are blocks whose `use`
// is "park". What a plan made has ALLOT_CITY_PLANNED until it is edited. Planning again reads the
// site off the city, with all else that must stay, so a first plan and a later one are made alike.
#pragma once
#include "city/graph.h"
#include "city/parks.h"

// scheme_site.c

// A park that a plan made, and that planning again takes away.
bool alt_block_is_replanned(const alt_block *block);
// The streets that planning again leaves as they are.
allot_status alt_scheme_fixed_streets(allot_city *city, alt_id_map *out);

// scheme.c

// A copy of `params` that `weaker` fills in. Either may be NULL. Free `*out`, also after a failure.
allot_status alt_params_over(allot_context *context, allot_scope scope, const allot_params *params,
                             const allot_params *weaker, allot_params **out);
