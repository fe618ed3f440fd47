// plan_site.h: the site that is to be planned, with its entrances and the land to keep or leave
// out. Its land is the city's bare site, or else the boundaries of a city that is a plan.
#pragma once
#include "call.h"

// Null if there is no such site.
json_t *editor_describe_plan_site(editor_call *c, const allot_city *city);

// These are edits, in an open batch.

// Takes away a site that has no plan, with its parts. The request's `rings`, if any, are the next.
allot_status editor_redraw_site(editor_call *c, allot_city *city);
allot_status editor_set_entrances(editor_call *c, allot_city *city);
// The request's `rings` are to be kept as a park, or with `exclude` left out.
allot_status editor_reserve_land(editor_call *c, allot_city *city);
allot_status editor_release_land(editor_call *c, allot_city *city);
