// shapes.h: motions, and the measures of outlines that a city needs.
#pragma once
#include "geometry/index.h"
#include "geometry/samples.h"

// Points this near are in the same place, though they were moved or read back from a file.
#define ALT_SAME_PLACE 2e-5

// Takes `from` to `to`, and turns and scales about it as multiplying by the complex `factor` does.
typedef struct {
    alt_vec from, to, factor;
} alt_motion;

#define ALT_STILL ((alt_motion){.factor = {1, 0}})

static inline alt_vec alt_times(alt_vec a, alt_vec b)
{
    return (alt_vec){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

static inline alt_vec alt_move(alt_motion m, alt_vec p)
{
    return alt_add(m.to, alt_times(m.factor, alt_sub(p, m.from)));
}

static inline bool alt_is_still(alt_motion m)
{
    return m.factor.x == 1 && m.factor.y == 0 && alt_same(m.from, m.to);
}

static inline alt_motion alt_motion_then(alt_motion first, alt_motion second)
{
    if (alt_is_still(first)) return second;
    return (alt_motion){first.from, alt_move(second, first.to),
                        alt_times(first.factor, second.factor)};
}

// The motion that takes `from` nearest to `to`, by least squares. `count` is at least 1.
alt_motion alt_motion_fit(const alt_vec *from, const alt_vec *to, int32_t count);
// The sum of the squares by which it misses.
double alt_motion_misfit(alt_motion m, const alt_vec *from, const alt_vec *to, int32_t count);

// A copy in `arena`. NULL if there is no memory.
alt_vec *alt_points_moved(alt_arena *arena, const alt_vec *points, int32_t count, alt_motion m);

static inline alt_extent alt_extent_grown(alt_extent box, double margin)
{
    return alt_extent_of(box.low, box.high, margin);
}

static inline bool alt_extent_holds(alt_extent box, alt_vec p)
{
    return p.x >= box.low.x && p.x <= box.high.x && p.y >= box.low.y && p.y <= box.high.y;
}

typedef struct {
    int32_t edge;
    alt_vec at;
    double distance;
} alt_nearest;

alt_nearest alt_nearest_on_line(const alt_vec *points, int32_t count, alt_vec p);
alt_nearest alt_nearest_on_outline(const allot_polygon *polygon, alt_vec p);

// The point that lies `share` of the way along.
alt_vec alt_line_point(const alt_vec *points, int32_t count, double share);
