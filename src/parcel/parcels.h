// parcels.h: reads the finished parcels, with all their measures, off a mesh.
#pragma once
#include "geometry/mesh.h"
#include "parcel/measures.h"
#include "parcel/standard.h"

struct allot_parcels {
    allot_allocator allocator;
    const char *style;
    allot_alleys alleys;
    int32_t count;
    allot_parcel items[]; // Their arrays follow, in the same allocation.
};

// A face's `tag` holds its parcel's kind, use and lot type. A bare allot_kind is a tag with neither
// of the others, and a negative tag is a kind of the caller's own.
enum { ALT_TAG_USE_SHIFT = 4, ALT_TAG_TYPE_SHIFT = 8, ALT_TAG_MASK = 15 };

// The tag of a face that is part of the block but no parcel: the land of an alley.
enum { ALT_TAG_PAVED = -2 };

static inline int32_t alt_parcel_tag(allot_kind kind, allot_use use, int32_t lot_type)
{
    return (int32_t)kind | (int32_t)use << ALT_TAG_USE_SHIFT | lot_type << ALT_TAG_TYPE_SHIFT;
}
static inline allot_kind alt_tag_kind(int32_t tag)
{
    return (allot_kind)(tag < 0 ? tag : tag & ALT_TAG_MASK);
}
static inline allot_use alt_tag_use(int32_t tag)
{
    return (allot_use)(tag < 0 ? 0 : tag >> ALT_TAG_USE_SHIFT & ALT_TAG_MASK);
}
static inline int32_t alt_tag_lot_type(int32_t tag)
{
    return tag < 0 ? 0 : tag >> ALT_TAG_TYPE_SHIFT;
}

static inline bool alt_kind_is_numbered(allot_kind kind)
{
    return kind == ALLOT_KIND_LOT || kind == ALLOT_KIND_INNER;
}

typedef struct {
    const alt_mesh *mesh; // In the contour's frame. See alt_parcel_tag() for a face's `tag`.
    const alt_contour *contour;
    const allot_edge *sides; // For each edge of the contour.
    int64_t block_id;
    alt_standard standard;
    uint32_t flags;    // For every parcel.
    const char *style; // Static text.
    // Both NULL, unless a half-edge's `side` is no edge of the contour but any index into `sides`.
    const allot_edge *contour_sides; // For each edge of the contour.
    const int32_t *contour_edges;    // For each half-edge: its edge of the contour, or ALT_NONE.
} alt_division;

// Gives the parcels ids from 1, in the order of their faces, and lot numbers along the streets.
// Gives ALLOT_FAILED if a face is not sound, or the faces do not add up to the block.
allot_status alt_parcels_make(alt_worker *worker, const alt_division *division,
                              allot_parcels **out);

// join.c: copies the parcels of one piece or more, with ids and lot numbers that run on from piece
// to piece. Those of each piece start at 1.
allot_status alt_parcels_join(const allot_allocator *allocator, allot_parcels *const *pieces,
                              int32_t count, allot_alleys alleys, int32_t first_number,
                              allot_parcels **out);
