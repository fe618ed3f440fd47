// lot_mesh.h: the parcels of one block as a mesh, to be edited by hand and stored again.
//
// A line is not moved by dragging vertices, as it may pass other lines' ends and the bends of a
// kerb. Some edges are rubbed out and others drawn, and the planar kernel finds the faces again.
// The edges that stayed then say whose each face is. If they disagree, lines have crossed.
#pragma once
#include "city/kept.h"

// A face whose mean width is less than this many metres is a sliver, and no parcel.
#define ALT_THINNEST 0.05

typedef struct {
    allot_city *city;
    alt_worker worker;
    const alt_block *block;
    alt_carried *tiles; // The block's parcels in their order, and then the land of its alleys.
    int32_t tile_count;
    alt_mesh mesh; // Each tile is one face, whose `tag` is its index.
} alt_lot_mesh;

// Opens the block of a parcel that the caller named. `*tile` is that parcel's. Call
// alt_lot_mesh_close() whatever it gives.
allot_status alt_lot_mesh_open(allot_city *city, int64_t parcel, alt_lot_mesh *m, int32_t *tile);
void alt_lot_mesh_close(alt_lot_mesh *m);

// The first face with that tag, or ALT_NONE.
int32_t alt_face_tagged(const alt_mesh *mesh, int32_t tag);
bool alt_face_is_sliver(const alt_mesh *mesh, int32_t face);

// The tile on the left of a half-edge, or ALT_NONE.
static inline int32_t alt_tile_of(const alt_mesh *mesh, int32_t half)
{
    int32_t face = alt_face_of(mesh, half);
    return face < 0 ? ALT_NONE : mesh->faces.items[face].tag;
}

// Whether the edge has a parcel on each side. The others are the block's outline and its alleys.
static inline bool alt_edge_can_move(const alt_lot_mesh *m, int32_t half)
{
    int32_t left = alt_tile_of(&m->mesh, half), right = alt_tile_of(&m->mesh, half ^ 1);
    return left >= 0 && right >= 0 && left < m->block->count && right < m->block->count;
}

typedef enum {
    ALT_EDGE_STAYS,
    ALT_EDGE_RAIL, // It stays, but the end of a line slides along it, so its owners may change.
    ALT_EDGE_ERASED
} alt_edge_fate;

typedef struct {
    uint8_t *fates; // An alt_edge_fate for each edge: that of half-edge e is at e / 2.
    alt_segments drawn;
} alt_redrawing;

// One in which all edges stay.
allot_status alt_redrawing_start(alt_lot_mesh *m, alt_redrawing *out);

// Both give a mesh like `m->mesh` in the worker's arena, or ALLOT_BAD_GEOMETRY with no message.
// In the first, a tile may fall into several faces. In the second, each must still be one that is
// no sliver, and all that was drawn must part two of them.
allot_status alt_lot_mesh_cut(alt_lot_mesh *m, const alt_redrawing *redrawing, alt_mesh *out);
allot_status alt_lot_mesh_move(alt_lot_mesh *m, const alt_redrawing *redrawing, alt_mesh *out);

// ---- lot_store.c

// Gives a tile's parcel another kind when it is stored.
allot_status alt_lot_mesh_set_kind(alt_lot_mesh *m, int32_t tile, allot_kind kind, allot_use use);

// Makes the faces of `mesh` the parcels of the block, which is then kept. A tile's largest face
// keeps its id. The ids of all faces of the tiles that have several are added to `pieces`, which
// grows in the arena of the city's notes, and may be NULL if there are none. `mesh` is used up.
allot_status alt_lot_mesh_store(alt_lot_mesh *m, alt_mesh *mesh, alt_ids *pieces);
