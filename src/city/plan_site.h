// plan_site.h: the land that a city plans, and how a plan is fitted into a town round it.
//
// A city that is one plan has its site as its boundaries. A boundary clips every block, so a site
// in a town cannot be one. It is the city's site record instead, on which no layout has been set.
// Limit lines then close its open sides, and its blocks have the standard as their own parameters,
// so the town needs to know nothing of it.
#pragma once
#include "city/graph.h"

typedef struct {
    const allot_site *record; // NULL if the site is the boundaries.
    bool in_town;             // There is a record, and other boundaries or blocks besides parks.
    alt_border land;          // No ring overlaps another. Empty if the city has no site.
    alt_extent reach;         // Holds the land and its roads; without `in_town`, everything.
} alt_plan_site;

// The key in ALT_SETTINGS of the parameters that a step gives to the blocks on a site in a town.
enum { ALT_SITE_LOTS = 100 };

// The city's site record, unless it is a layout's.
const allot_site *alt_plan_record(const allot_city *city);
// Adds the rings of the site's line `first` and of the others of its polygon, which run the right
// way round. With `first` -1, it adds those of every part of that kind.
allot_status alt_site_rings(alt_arena *arena, const allot_site *site, allot_site_kind kind,
                            int32_t first, alt_border *out);
// Appends the land that `rings` wind round.
allot_status alt_add_union(allot_city *city, const alt_border *rings, alt_border *out);
// Stores each piece of that land as a boundary or an exclusion.
allot_status alt_add_regions(allot_city *city, allot_layer layer, const alt_border *rings,
                             const char *resource);
// In the city's worker. The first sets only `record` and `land`, and its cost is that of the site.
allot_status alt_plan_land_of(allot_city *city, alt_plan_site *out);
allot_status alt_plan_site_of(allot_city *city, alt_plan_site *out);

// What of `parks` is on the site, and in no exclusion or drawn block but `own`. If that is NULL,
// the parks that a new plan replaces count as free land.
allot_status alt_plan_free_land(allot_city *city, const alt_border *parks, const alt_block *own,
                                alt_land *out);

bool alt_plan_site_holds(const alt_plan_site *site, alt_vec p);
alt_nearest alt_plan_site_edge(const alt_plan_site *site, alt_vec p);
// Whether a plan for this site would have made the street, and no plan for another.
bool alt_plan_site_owns(const alt_plan_site *site, const alt_street *street);
// Whether the street is one from outside, on which lots may front and of which no rule is asked.
bool alt_plan_site_is_road(const alt_plan_site *site, const alt_street *street);
// Whether it comes near enough to be joined.
bool alt_plan_site_is_near(const alt_plan_site *site, const alt_street *street);
// Whether a turning circle of this radius would take land at a dead end on the site, or with
// `elsewhere`, at one in the town round it.
allot_status alt_plan_site_has_dead_end(allot_city *city, const alt_plan_site *site, double radius,
                                        bool elsewhere, bool *out);

// site_limits.c: lays limit lines along the sides of a site in a town that no street closes.
allot_status alt_plan_site_close(allot_city *city, const alt_plan_site *site);

// site_lots.c

// Has the blocks that lie on the site when the step ends follow `lots`, and not the town's.
allot_status alt_site_lots_set(allot_city *city, const alt_plan_site *site,
                               const allot_params *lots);
// What a new plan for the site inherits: the parameters of its last, or NULL.
allot_status alt_site_lots_last(allot_city *city, const alt_plan_site *site,
                                const allot_params **out);
// Whether a block can be rid of this parameter if its town sets it.
bool alt_site_lots_can_drop(const allot_param *param);
