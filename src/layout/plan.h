// plan.h: what a layout amounts to: its streets, the blocks that they make, and the parcels that
// the plots' sides cut those into.
#pragma once
#include "layout/state.h"
#include "planar/noding.h"

typedef struct {
    allot_street street;
    int32_t level;
    int64_t given;
    bool on_rim;
    double length;
} alt_plan_street;

struct allot_plan {
    alt_arena arena;
    allot_layout_figures figures;
    ALT_LIST(alt_plan_street) streets;
    // The sides that bound a block but have no street: along the land's edge, and round parks.
    // With the streets they are the network that gives the blocks.
    ALT_LIST(alt_segment) open_sides;
    ALT_LIST(allot_plot) plots;
    ALT_LIST(allot_site_part) street_edits;
    allot_blocks *blocks;
    ALT_LIST(allot_parcels *) parcels;
};

// Whether the plots on the two sides of an edge are in one block.
static inline bool alt_edge_is_inner(const alt_layout *l, int32_t e)
{
    int32_t left = alt_face_of(&l->mesh, e), right = alt_face_of(&l->mesh, e ^ 1);
    return left >= 0 && right >= 0 && !alt_edge_is(&l->mesh, e, ALT_ROAD) &&
           alt_split_node_of(l, left)->park == alt_split_node_of(l, right)->park;
}

// streets.c: strings the roads' edges into streets, and sets each edge's `side` to the id of its
// street, or 0. Also lists the open sides.
allot_status alt_plan_add_streets(allot_plan *plan, alt_layout *layout, alt_arena *scratch);

// streets.c: what allot_network_blocks() makes of the streets, with the open sides as streets of no
// width and no access whose id follows the last. Holes in the land come out as blocks too.
allot_status alt_plan_network_blocks(allot_context *context, const allot_plan *plan,
                                     const alt_layout *layout, allot_blocks **out);

// figures.c: the plots and the figures. The streets are in place.
allot_status alt_plan_add_plots(allot_plan *plan, const alt_layout *layout, alt_arena *scratch);
