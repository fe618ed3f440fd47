// surroundings.h: restates what surrounds a real site in the terms of the paper's method, which
// knows only land, parks and prescribed streets.
#pragma once
#include "layout/site.h"

// Whether the site has entrances, parks that must stay whole, or roads that may lie beside it.
bool alt_site_has_surroundings(const allot_site *site);

// Fills the new site `out`:
//   - An entrance becomes a short prescribed street, square to the boundary.
//   - The land reaches out to the middle of a road beside it, whose kerb is then the boundary.
//   - A whole park grows by half a street, so that a street along it has its kerb on the park.
allot_status alt_site_restate(allot_context *context, alt_worker *worker, const allot_site *site,
                              const alt_layout_settings *settings, allot_site *out);
