// alleys.h: alleys behind the rows of a block and to its inner lots, as in the second kind of block
// of Vanegas et al. 2012.
//
// They are a step before the block is cut. Their land is taken out, and each piece that is left is
// then divided as a block of its own, so they work with every style and sizing.
#pragma once
#include "planar/border.h"
#include "subdivide/splitter.h"

// Lines that are not closed, laid out as the rings of a polygon are. Start it zeroed.
typedef struct {
    alt_points points;
    alt_ints ends;
} alt_alley_lines;

static inline allot_alleys alt_alleys_of(const alt_alley_lines *lines, double width)
{
    return (allot_alleys){{lines->points.items, lines->ends.items, lines->ends.count}, width};
}

// A bit of allot_edge.flags that only the pieces of a block have. Such an edge gives no access.
enum { ALT_EDGE_ALLEY = 1 << 17 };

// ---- alley_lines.c

// All in the frame.
typedef struct {
    // They meet at their points, and each leads to a street, where it runs a little past the kerb.
    alt_alley_lines lines;
    alt_style style;   // Of the rows; never ALT_STYLE_AUTO.
    double depth;      // Their greatest.
    alt_points behind; // A point in each piece of the land that is in no row.
} alt_alley_plan;

// `style` is one of rows, or ALT_STYLE_AUTO. The splitter's mesh is used up.
allot_status alt_plan_alleys(alt_splitter *s, alt_style style, alt_alley_plan *out);

// ---- alleys.c

// Adds to `out` the parts of `lines` that lie in the block, carried on to the middle of the streets
// that they reach. The block's rings have the land on their left.
allot_status alt_fit_alleys(alt_arena *arena, const allot_polygon *outline, const allot_edge *edges,
                            const allot_polygon *lines, alt_alley_lines *out);

// Land between the alleys, and how it is to be divided.
typedef struct {
    alt_border land;
    alt_lot_settings settings;
    bool inner; // It has no street, and its lots front on the alleys.
} alt_alley_piece;

typedef struct {
    allot_alleys alleys;
    alt_alley_piece *pieces; // Those on streets first, in order round the block.
    int32_t count;           // 0 if the block has no room for an alley.
} alt_alley_layout;

// Lays the alleys of a block that is to be divided in `style`. The result is in map coordinates, in
// the worker's arena. Locked parcels keep their land, also where that narrows an alley.
allot_status alt_lay_alleys(const alt_splitter *s, alt_style style, alt_alley_layout *out);

// The land of a divided block that none of its parcels has.
allot_status alt_alley_land(alt_worker *worker, const allot_polygon *block,
                            const allot_polygon *parcels, int32_t count, alt_land *out);
