// parcels.h: lays the plots' sides over a block, which cuts it into their parcels.
#pragma once
#include "geometry/index.h"
#include "layout/plan.h"

// The lines that cut blocks, sorted so that each block finds its own. An enclosure is a set of
// plots that hang together by inner edges; the streets round it leave one block, or seldom more.
typedef struct {
    const alt_layout *layout;
    allot_edge *streets; // By id. The first, and the one after the last, are no street.
    alt_index index;     // Of the plots that exist, which `plots` lists.
    alt_ints plots;
    int32_t *enclosures; // For each plot.
    // The edges that have no width, as lines in the world whose source is the half-edge. Those of
    // enclosure i run from starts[i] to starts[i + 1].
    alt_segments lines;
    alt_ints starts;
    int32_t *line_of; // For each inner edge, its index among its enclosure's lines.
} alt_plot_lines;

// In the worker's arena. The plan has its streets.
allot_status alt_plot_lines_make(alt_worker *worker, const allot_plan *plan,
                                 const alt_layout *layout, alt_plot_lines *out);

// The plot that the middle of a block lies on, or ALT_NONE if it is a hole in the land.
allot_status alt_plot_under(alt_arena *scratch, const alt_plot_lines *lines,
                            const allot_block *block, int32_t *plot);

// The parcels of a block from alt_plan_network_blocks(), which lies on `plot`. A parcel's id is
// that of its plot, or 0 for a scrap that is a block by itself. Threads may share the lines.
allot_status alt_plot_lines_cut(alt_worker *worker, const alt_plot_lines *lines,
                                const allot_block *block, int32_t plot, allot_parcels **out);
