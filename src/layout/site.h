// site.h: what the user gives, or a saved layout holds, and the layout that is made of it.
#pragma once
#include "geometry/index.h"
#include "layout/state.h"

enum { ALT_MOST_LEVELS = 1000000 };

// One ring or line of a part. A ring repeats its first point, and has what it bounds on its left.
// The rings of a plot are land, and are there once more as a park if it is one.
typedef struct {
    allot_site_kind kind;
    const alt_vec *points;
    int32_t count;
    int32_t item; // Lines of one polygon share it.
    const allot_site_part *part;
} alt_site_line;

struct allot_site {
    alt_arena arena;
    ALT_LIST(const allot_site_part *) parts; // As they were given.
    ALT_LIST(alt_site_line) lines;
    alt_points corners, entrances;
    alt_frame frame; // That of the first land.
    bool has_land, has_plots;
    int32_t level;
    // It is a layout that a city shows, so no plot of it is merged or refused for its size, and a
    // park that a split made can still be unsplit.
    bool verbatim;
};

// Adds those parts of `from` whose kind has its bit in `kinds`. `from` may be NULL.
// Only memory can fail, and the caller gives that its message.
allot_status alt_site_add_all(allot_context *context, allot_site *site, const allot_site *from,
                              uint32_t kinds);
// The box round the land, of which there must be some.
alt_extent alt_site_extent(const allot_site *site);

// start.c: fills a blank layout, whose settings are in place.
allot_status alt_layout_start(allot_context *context, alt_layout *layout, alt_worker *worker,
                              const allot_site *site);

// rim.c: marks the outer boundary, its streets and its corners.
allot_status alt_layout_mark_rim(allot_context *context, alt_layout *layout, alt_arena *arena,
                                 const allot_site *site);

// origin.c: the site that a layout must have started from, for one that was saved without it.
// `plan` is the layout's.
allot_status alt_layout_origin(allot_context *context, const alt_layout *layout,
                               const allot_plan *plan, allot_site *site);
