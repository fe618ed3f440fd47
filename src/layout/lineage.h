// lineage.h: the tree of splits as data, so that a saved layout goes on as the one in memory would.
//
// A plot's lineage is its path from the root: "site/1@1/3@2" is a piece of split 3, made at level
// 2, of a piece of split 1, made at level 1, of land that came with the site. Plots that name the
// same split are undone together. Each plot has its whole path, so it holds whatever becomes of
// others.
#pragma once
#include "layout/plan.h"
#include "layout/site.h"

// The lineage of a face, in `arena`. NULL if there is no memory.
const char *alt_lineage_text(alt_arena *arena, const alt_layout *layout, int32_t face);
// Whether the text names any split. It may be NULL.
bool alt_lineage_has_splits(const char *text);

// Lists in the plan the sides on which the user has removed or added a street.
allot_status alt_plan_add_street_edits(allot_plan *plan, const alt_layout *layout);
// Gives those sides their marks again.
void alt_layout_restore_street_edits(alt_layout *layout, const allot_site *site);

// Gives each face the lineage and id of its plot. `plots` has one for each face, or NULL.
allot_status alt_layout_restore_plots(allot_context *context, alt_layout *layout, alt_arena *arena,
                                      const allot_site_part *const *plots);
