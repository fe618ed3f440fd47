// medians.h: finds the sides of streets that face a median, or the inside of a roundabout.
#pragma once
#include "base/job.h"
#include "osm/tags.h"

typedef struct {
    int32_t street;
    int direction; // 1 if traffic runs as the line does, and else -1.
    bool roundabout;
    const char *name; // What both halves of a road have in common.
    double reach;     // The farthest that its other half may be.
} alt_io_one_way;

// False if the street with these tags is not one-way. `out` points into the tags' values.
bool alt_io_one_way_of(const alt_osm_tags *tags, int32_t street, alt_io_one_way *out);
// Sets the flags ALLOT_STREET_MEDIAN_LEFT and _RIGHT.
allot_status alt_io_mark_medians(allot_io *io, alt_arena *arena, const alt_io_one_way *ways,
                                 int32_t count, allot_street *streets);
