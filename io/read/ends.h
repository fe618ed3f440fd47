// ends.h: where the ends of lines meet other lines.
#pragma once
#include "base/job.h"

typedef struct {
    const allot_point *points;
    int32_t count;
} alt_io_line;

typedef struct {
    // For each line, one line of its group. Lines are in a group if the end of one meets another.
    int32_t *groups;
    alt_points loose;  // The ends that meet nothing.
    double widest_gap; // Between an end and the nearest line that it meets.
} alt_io_ends;

// An end meets what is within `reach` of it, but for the stretch of its own line that leads to it.
allot_status alt_io_find_ends(allot_io *io, alt_arena *arena, const alt_io_line *lines,
                              int32_t count, double reach, alt_io_ends *out);
