// parcels.h: reads the finished parcels, with all their measures, off a mesh.
#pragma once
#include "geometry/mesh.h"
#include "parcel/measures.h"
#include "parcel/standard.h"

struct allot_parcels {
    allot_allocator allocator;
    const char *style;
    int32_t count;
    allot_parcel items[]; // Their arrays follow, in the same allocation.
};

typedef struct {
    const alt_mesh *mesh; // In the contour's frame. A face's `tag` is its allot_kind.
    const alt_contour *contour;
    const allot_edge *sides; // For each edge of the contour.
    int64_t block_id;
    alt_standard standard;
    uint32_t flags;    // For every parcel.
    const char *style; // Static text.
} alt_division;

// Numbers the parcels from 1, in the order of their faces.
// Gives ALLOT_FAILED if a face is not sound, or the faces do not add up to the block.
allot_status alt_parcels_make(alt_worker *worker, const alt_division *division,
                              allot_parcels **out);
