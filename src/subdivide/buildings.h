// buildings.h: the buildings that stand on a block, and the lines that keep clear of them.
#pragma once
#include "geometry/index.h"
#include "geometry/polygon.h"

typedef struct {
    const alt_vec *ring; // Its outer one, either way round.
    int32_t count;
    alt_extent reach; // Its box, grown by the setback.
} alt_standing;

// All zeros is a block with no buildings.
typedef struct {
    const alt_standing *items;
    int32_t count;
    double setback; // No new line may come nearer than this.
} alt_buildings;

// Those of the block's buildings that stand on it or within the setback of it, in a frame.
allot_status alt_buildings_of(alt_arena *arena, const allot_block *block, alt_frame frame,
                              double setback, alt_buildings *out);

// The same buildings with `more` added to their setback, as the middle of a way must keep.
allot_status alt_buildings_widened(alt_arena *arena, const alt_buildings *buildings, double more,
                                   alt_buildings *out);

// Whether a new line from `a` to `b` cuts no building, and keeps the setback from them all.
bool alt_clears_buildings(const alt_buildings *buildings, alt_vec a, alt_vec b);
