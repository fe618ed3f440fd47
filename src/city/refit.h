// refit.h: makes shapes that only roughly cover some land tile it exactly.
//
// This is how kept parcels meet their block after it has changed. The shapes are laid over the
// land, and what lies outside is cut off. Where the land reaches further, the lines between the
// shapes are carried straight on to its edge, and each shape takes the strip in front of it. No
// line is drawn anew, so a shape that already fits comes out with the vertices that it had.
#pragma once
#include "geometry/mesh.h"
#include "planar/noding.h"

typedef struct {
    allot_polygon outline;
    double scrap; // A piece of it with less area joins a neighbour.
    bool rigid;   // It takes no scrap that another neighbour can take.
} alt_tile;

typedef struct {
    allot_polygon land; // Rings with the land on their left.
    // Where two overlap, the earlier has the land. Neighbours should share their vertices.
    const alt_tile *tiles;
    int32_t tile_count;
    // Lines at which tiles that grow from both sides meet, such as the middle of a former street.
    alt_segments dividers;
} alt_refit;

// The mesh is in the worker's arena, as alt_arrange_within() gives it. A face's `tag` is the index
// of its tile, or ALT_NONE on land that no tile reaches. A tile may have several faces, or none.
// Gives ALLOT_FAILED, with no message, if the lines cannot be noded.
allot_status alt_refit_tiles(alt_worker *worker, const alt_refit *refit, alt_mesh *out);
