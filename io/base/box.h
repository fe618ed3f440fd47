// box.h: the rectangle round some points.
#pragma once
#include "allot_io.h"

#include <math.h>

#define ALT_IO_NO_BOX ((allot_window){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline allot_window alt_io_box_join(allot_window a, allot_window b)
{
    return (allot_window){
        {a.low.x < b.low.x ? a.low.x : b.low.x, a.low.y < b.low.y ? a.low.y : b.low.y},
        {a.high.x > b.high.x ? a.high.x : b.high.x, a.high.y > b.high.y ? a.high.y : b.high.y}};
}

// Of its first ring, which holds the others.
static inline allot_window alt_io_box_of(const allot_polygon *outline)
{
    allot_window box = ALT_IO_NO_BOX;
    for (int32_t i = 0; i < outline->ring_ends[0]; i++)
        box = alt_io_box_join(box, (allot_window){outline->points[i], outline->points[i]});
    return box;
}
