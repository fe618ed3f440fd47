// vector.h: arithmetic on points, and the tolerances that all geometry shares.
#pragma once
#include "allot.h"

#include <math.h>

typedef allot_point alt_vec;

// Points this near are one point, and a point this near an edge lies on it. In metres; a thousand
// times the rounding error of a coordinate in the millions.
#define ALT_TOUCH 1e-6
// A cut that would end this near a vertex ends on it instead, so that no cut leaves a speck.
#define ALT_SNAP 1e-3
// Coordinates beyond this are refused, as their rounding error nears ALT_TOUCH.
#define ALT_FARTHEST 1e8
// Added before a measure is rounded down to a whole step. It is 2 less the golden ratio, so that
// the round numbers which drawings are full of lie well within a step.
#define ALT_OFF_ROUND 0.381966
#define ALT_PI 3.14159265358979323846

// Unlike fmin() and fmax(), these compile to one instruction.
static inline double alt_min(double a, double b)
{
    return a < b ? a : b;
}
static inline double alt_max(double a, double b)
{
    return a > b ? a : b;
}
static inline double alt_clamp(double x, double low, double high)
{
    return alt_max(low, alt_min(x, high));
}

static inline alt_vec alt_add(alt_vec a, alt_vec b)
{
    return (alt_vec){a.x + b.x, a.y + b.y};
}
static inline alt_vec alt_sub(alt_vec a, alt_vec b)
{
    return (alt_vec){a.x - b.x, a.y - b.y};
}
static inline alt_vec alt_scale(alt_vec a, double k)
{
    return (alt_vec){a.x * k, a.y * k};
}
static inline alt_vec alt_left(alt_vec a)
{
    return (alt_vec){-a.y, a.x};
}
static inline double alt_dot(alt_vec a, alt_vec b)
{
    return a.x * b.x + a.y * b.y;
}
static inline double alt_cross(alt_vec a, alt_vec b)
{
    return a.x * b.y - a.y * b.x;
}
static inline double alt_length(alt_vec a)
{
    return sqrt(alt_dot(a, a));
}
static inline double alt_distance(alt_vec a, alt_vec b)
{
    return alt_length(alt_sub(a, b));
}
static inline bool alt_same(alt_vec a, alt_vec b)
{
    return a.x == b.x && a.y == b.y;
}

// For sorting: by x, and then by y.
static inline int alt_compare_points(alt_vec a, alt_vec b)
{
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static inline double alt_distance_squared(alt_vec a, alt_vec b)
{
    return alt_dot(alt_sub(a, b), alt_sub(a, b));
}

// The point `distance` times `direction` away from `from`.
static inline alt_vec alt_step(alt_vec from, alt_vec direction, double distance)
{
    return alt_add(from, alt_scale(direction, distance));
}

static inline alt_vec alt_lerp(alt_vec a, alt_vec b, double share)
{
    return alt_step(a, alt_sub(b, a), share);
}

// Zero stays zero.
static inline alt_vec alt_unit(alt_vec a)
{
    double length = alt_length(a);
    return length > 0 ? (alt_vec){a.x / length, a.y / length} : a;
}

// How far along the segment, from 0 to 1, its nearest point to `p` lies.
static inline double alt_segment_share(alt_vec a, alt_vec b, alt_vec p)
{
    alt_vec along = alt_sub(b, a);
    double squared = alt_dot(along, along);
    return squared > 0 ? alt_clamp(alt_dot(alt_sub(p, a), along) / squared, 0, 1) : 0;
}

static inline double alt_segment_distance_squared(alt_vec a, alt_vec b, alt_vec p)
{
    alt_vec from = alt_sub(p, a);
    return alt_distance_squared(from, alt_scale(alt_sub(b, a), alt_segment_share(a, b, p)));
}

static inline bool alt_in_range(alt_vec p)
{
    return fabs(p.x) <= ALT_FARTHEST && fabs(p.y) <= ALT_FARTHEST; // False for NaN.
}

// Rises from 0 to 4 as `to` turns anticlockwise from `from` through a full circle.
// It orders directions as their angles would, without trigonometry.
static inline double alt_turn_rank(alt_vec from, alt_vec to)
{
    double x = alt_dot(from, to), y = alt_cross(from, to), sum = fabs(x) + fabs(y);
    if (sum == 0) return 0;
    return y >= 0 ? 1 - x / sum : 3 + x / sum;
}

// Local axes: an origin, and the unit vector of the x axis.
typedef struct {
    alt_vec origin, axis;
} alt_frame;

static inline alt_vec alt_to_frame(alt_frame frame, alt_vec p)
{
    alt_vec from = alt_sub(p, frame.origin);
    return (alt_vec){alt_dot(frame.axis, from), alt_cross(frame.axis, from)};
}

static inline alt_vec alt_from_frame(alt_frame frame, alt_vec p)
{
    return alt_add(frame.origin, alt_step(alt_scale(frame.axis, p.x), alt_left(frame.axis), p.y));
}
