// lanes.h: arithmetic on two numbers at once.
//
// Each lane is rounded as plain C rounds it, so results are the same bits with vector instructions
// and without. SSE2 is part of every x86-64 processor. Elsewhere, or with ALT_PLAIN_LANES, the
// lanes are a struct.
#pragma once
#include "geometry/vector.h"

#if (defined(__SSE2__) || defined(_M_X64)) && !defined(ALT_PLAIN_LANES)
#include <emmintrin.h>

typedef __m128d alt_lanes;

static inline alt_lanes alt_lanes_of(double first, double second)
{
    return _mm_set_pd(second, first);
}
static inline double alt_lane(alt_lanes a, int lane)
{
    return _mm_cvtsd_f64(lane ? _mm_unpackhi_pd(a, a) : a);
}
static inline alt_lanes alt_lanes_add(alt_lanes a, alt_lanes b)
{
    return _mm_add_pd(a, b);
}
static inline alt_lanes alt_lanes_sub(alt_lanes a, alt_lanes b)
{
    return _mm_sub_pd(a, b);
}
static inline alt_lanes alt_lanes_mul(alt_lanes a, alt_lanes b)
{
    return _mm_mul_pd(a, b);
}
static inline alt_lanes alt_lanes_div(alt_lanes a, alt_lanes b)
{
    return _mm_div_pd(a, b);
}
static inline alt_lanes alt_lanes_min(alt_lanes a, alt_lanes b)
{
    return _mm_min_pd(a, b);
}
static inline alt_lanes alt_lanes_max(alt_lanes a, alt_lanes b)
{
    return _mm_max_pd(a, b);
}
static inline alt_lanes alt_lanes_sqrt(alt_lanes a)
{
    return _mm_sqrt_pd(a);
}
// A bit for each lane in which a < b, or a <= b.
static inline int alt_lanes_below(alt_lanes a, alt_lanes b)
{
    return _mm_movemask_pd(_mm_cmplt_pd(a, b));
}
static inline int alt_lanes_at_most(alt_lanes a, alt_lanes b)
{
    return _mm_movemask_pd(_mm_cmple_pd(a, b));
}

#else

typedef struct {
    double a, b;
} alt_lanes;

static inline alt_lanes alt_lanes_of(double first, double second)
{
    return (alt_lanes){first, second};
}
static inline double alt_lane(alt_lanes p, int lane)
{
    return lane ? p.b : p.a;
}
static inline alt_lanes alt_lanes_add(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){p.a + q.a, p.b + q.b};
}
static inline alt_lanes alt_lanes_sub(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){p.a - q.a, p.b - q.b};
}
static inline alt_lanes alt_lanes_mul(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){p.a * q.a, p.b * q.b};
}
static inline alt_lanes alt_lanes_div(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){p.a / q.a, p.b / q.b};
}
static inline alt_lanes alt_lanes_min(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){alt_min(p.a, q.a), alt_min(p.b, q.b)};
}
static inline alt_lanes alt_lanes_max(alt_lanes p, alt_lanes q)
{
    return (alt_lanes){alt_max(p.a, q.a), alt_max(p.b, q.b)};
}
static inline alt_lanes alt_lanes_sqrt(alt_lanes p)
{
    return (alt_lanes){sqrt(p.a), sqrt(p.b)};
}
static inline int alt_lanes_below(alt_lanes p, alt_lanes q)
{
    return (p.a < q.a) | (p.b < q.b) << 1;
}
static inline int alt_lanes_at_most(alt_lanes p, alt_lanes q)
{
    return (p.a <= q.a) | (p.b <= q.b) << 1;
}

#endif

static inline alt_lanes alt_lanes_both(double a)
{
    return alt_lanes_of(a, a);
}

// Two vectors. The functions are those of vector.h, step for step.
typedef struct {
    alt_lanes x, y;
} alt_vecs;

static inline alt_vecs alt_vecs_of(alt_vec first, alt_vec second)
{
    return (alt_vecs){alt_lanes_of(first.x, second.x), alt_lanes_of(first.y, second.y)};
}
static inline alt_vecs alt_vecs_both(alt_vec a)
{
    return alt_vecs_of(a, a);
}
static inline alt_vecs alt_vecs_sub(alt_vecs a, alt_vecs b)
{
    return (alt_vecs){alt_lanes_sub(a.x, b.x), alt_lanes_sub(a.y, b.y)};
}
static inline alt_lanes alt_vecs_dot(alt_vecs a, alt_vecs b)
{
    return alt_lanes_add(alt_lanes_mul(a.x, b.x), alt_lanes_mul(a.y, b.y));
}
static inline alt_lanes alt_vecs_cross(alt_vecs a, alt_vecs b)
{
    return alt_lanes_sub(alt_lanes_mul(a.x, b.y), alt_lanes_mul(a.y, b.x));
}
static inline alt_lanes alt_vecs_length(alt_vecs a)
{
    return alt_lanes_sqrt(alt_vecs_dot(a, a));
}
