// layout.h: the layout that a city is making.
//
// The table ALT_LAYOUT holds up to three records: the site; the layout as it was last set, whose
// streets and parcels are the city's own; and a mark that those have been edited since. With the
// mark, the layout is read off the city again whenever it is asked for, so a drag pays nothing.
//
// A street's level is an ordinary field, which follows it through splits and into files. A street
// with no level is the town's or the user's: the layout must have it, and never moves it.
#pragma once
#include "city/city.h"
#include "layout/plan.h"
#include "layout/site.h"

enum { ALT_SITE_RECORD = 1, ALT_LAID_RECORD, ALT_EDITED_RECORD };

// A plan, made searchable.
typedef struct {
    allot_plan *plan;
    alt_index plots; // In the plan's arena.
    alt_extent box;
} alt_layout_land;

struct alt_layout_record {
    alt_record record;
    int64_t revision; // Higher than that of any record made before.

    allot_site *site; // NULL once the layout has ended; its parcels still need the parameters.
    allot_params *params;

    allot_layout *layout;
    alt_layout_land land;
    int32_t level_field;
    // Parcels get their ids as the step ends. Until then this is the length of the journal when the
    // layout had been laid, and afterwards -1.
    int32_t laid_at;
    alt_id_map plots; // For each parcel's id, its allot_plot. In the plan's arena.
};

static inline alt_layout_record *alt_city_layout(const allot_city *city, int64_t which)
{
    return alt_city_get(city, ALT_LAYOUT, which);
}

// Lines of a layout and of a city that are this near are the same. A layout joins points within
// ALT_SNAP, and either end may have been moved by that.
#define ALT_SAME_LINE (2 * ALT_SNAP)

// layout_land.c

// Free `out->plan`, also after a failure.
allot_status alt_layout_land_make(allot_context *context, const allot_layout *layout,
                                  alt_layout_land *out);
// The plot at `p`, or with `on_side` one whose outline passes there; NULL if there is none.
allot_status alt_layout_land_plot(const alt_layout_land *land, alt_arena *scratch, alt_vec p,
                                  bool on_side, const allot_plot **out);
// Whether the middle of the street is on the land or its outline.
allot_status alt_layout_land_holds(const alt_layout_land *land, alt_arena *scratch,
                                   const alt_street *street, bool *out);
// Whether the block has a parcel that was laid.
bool alt_layout_has_block(const alt_layout_record *laid, const alt_block *block);
// The blocks that the layout now has, in order of id.
allot_status alt_layout_blocks(allot_city *city, const alt_layout_record *laid, alt_records *out);

// A line of no width and no access, which only closes a block.
static inline bool alt_street_only_closes(const alt_street *street)
{
    return street->line.width == 0 && street->line.flags & ALLOT_STREET_NO_ACCESS;
}

// layout_follow.c

// An empty record with a new revision. NULL if there is no memory.
alt_layout_record *alt_layout_record_make(allot_city *city, int64_t which);
// Forgets the site, of which there must be one, and the layout.
allot_status alt_layout_end(allot_city *city);
// Call it as a step ends, once blocks and parcels are up to date.
allot_status alt_city_layout_follow(allot_city *city);

// layout_streets.c

// Adds the city's streets round the site's land to it. With `level_field` -1, all are prescribed.
allot_status alt_site_add_city_streets(allot_city *city, int32_t level_field, allot_site *site);
// A field for the levels of a new layout, in which no street on its land has a value.
allot_status alt_layout_choose_field(allot_city *city, const alt_layout_land *land, int32_t *field);
// Takes away the layout's streets on `before`, and gives the city those of `now`. Either may be
// NULL. A street that stays is left alone, and one that moves a little keeps its id and fields.
allot_status alt_layout_swap_streets(allot_city *city, int32_t level_field,
                                     const alt_layout_land *before, const alt_layout_land *now);
