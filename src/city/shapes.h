// shapes.h: motions, and the measures of outlines that a city needs.
#pragma once
#include "geometry/index.h"
#include "geometry/polygon.h"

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

// The index of the point after `i` on ring `ring`.
static inline int32_t alt_ring_next(const allot_polygon *polygon, int32_t ring, int32_t i)
{
    return i + 1 < polygon->ring_ends[ring] ? i + 1 : alt_ring_start(polygon, ring);
}

alt_vec alt_polygon_centre(const allot_polygon *polygon);

typedef struct {
    int32_t edge;
    alt_vec at;
    double distance;
} alt_nearest;

alt_nearest alt_nearest_on_line(const alt_vec *points, int32_t count, alt_vec p);
alt_nearest alt_nearest_on_outline(const allot_polygon *polygon, alt_vec p);

double alt_line_length(const alt_vec *points, int32_t count);
// The point that lies `share` of the way along.
alt_vec alt_line_point(const alt_vec *points, int32_t count, double share);

// A point inside a polygon, and the area that it stands for.
typedef struct {
    alt_vec at;
    double area;
} alt_sample;

typedef ALT_LIST(alt_sample) alt_samples;

// Spreads `side` points along each stretch of land on `side` level lines, however thin the land is.
allot_status alt_polygon_samples(alt_arena *arena, const allot_polygon *polygon, int32_t side,
                                 alt_samples *out);
// A point well inside. Leaves `scratch` as it found it.
allot_status alt_polygon_inside(alt_arena *scratch, const allot_polygon *polygon, alt_vec *out);
