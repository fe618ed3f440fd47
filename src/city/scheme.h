// scheme.h: what a city that was planned holds besides its streets, blocks and parcels.
//
// The site is the city's boundaries, exclusions and entrances, and its parks are blocks whose `use`
// is "park". What a plan made has ALLOT_CITY_PLANNED until it is edited. Planning again reads the
// site off the city, with all else that must stay, so a first plan and a later one are made alike.
// plan_site.h tells of a site in a town.
#pragma once
#include "allot_plan.h"
#include "city/parks.h"
#include "city/plan_site.h"

// scheme_site.c

// A park that a plan made, and that planning again takes away.
bool alt_block_is_replanned(const alt_plan_site *site, const alt_block *block);
// The streets within the site's reach that planning again leaves as they are.
allot_status alt_scheme_fixed_streets(allot_city *city, const alt_plan_site *site, alt_id_map *out);
// Moves the parts of the site's record into the city; in a town, all but its land.
allot_status alt_scheme_take_record(allot_city *city, const alt_plan_site *site);

// scheme.c

// Within an edit. With `afresh` the city's rules are replaced, and else `params` are laid over
// them.
allot_status alt_scheme_set(allot_city *city, const allot_scheme *scheme,
                            const allot_params *params, bool afresh);
// A copy of `params` that `weaker` fills in. Either may be NULL. Free `*out`, also after a failure.
allot_status alt_params_over(allot_context *context, allot_scope scope, const allot_params *params,
                             const allot_params *weaker, allot_params **out);
