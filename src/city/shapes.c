#include "city/shapes.h"

static alt_vec mean_of(const alt_vec *points, int32_t count)
{
    alt_vec sum = {0, 0};
    for (int32_t i = 0; i < count; i++) sum = alt_add(sum, alt_sub(points[i], points[0]));
    return alt_step(points[0], sum, 1.0 / count);
}

alt_motion alt_motion_fit(const alt_vec *from, const alt_vec *to, int32_t count)
{
    alt_motion m = {mean_of(from, count), mean_of(to, count), {1, 0}};
    alt_vec sum = {0, 0};
    double spread = 0;
    for (int32_t i = 0; i < count; i++) {
        alt_vec a = alt_sub(from[i], m.from), b = alt_sub(to[i], m.to);
        sum = alt_add(sum, (alt_vec){alt_dot(a, b), alt_cross(a, b)});
        spread += alt_dot(a, a);
    }
    if (spread > 0 && alt_length(sum) > 0) m.factor = (alt_vec){sum.x / spread, sum.y / spread};
    return m;
}

double alt_motion_misfit(alt_motion m, const alt_vec *from, const alt_vec *to, int32_t count)
{
    double sum = 0;
    for (int32_t i = 0; i < count; i++) sum += alt_distance_squared(alt_move(m, from[i]), to[i]);
    return sum;
}

alt_vec *alt_points_moved(alt_arena *arena, const alt_vec *points, int32_t count, alt_motion m)
{
    alt_vec *moved = ALT_COPY(arena, alt_vec, points, count);
    for (int32_t i = 0; moved && !alt_is_still(m) && i < count; i++)
        moved[i] = alt_move(m, points[i]);
    return moved;
}

static void offer_edge(alt_nearest *best, int32_t edge, alt_vec a, alt_vec b, alt_vec p)
{
    alt_vec at = alt_lerp(a, b, alt_segment_share(a, b, p));
    double distance = alt_distance(at, p);
    if (distance < best->distance) *best = (alt_nearest){edge, at, distance};
}

alt_nearest alt_nearest_on_line(const alt_vec *points, int32_t count, alt_vec p)
{
    alt_nearest best = {0, points[0], INFINITY};
    for (int32_t i = 0; i + 1 < count; i++) offer_edge(&best, i, points[i], points[i + 1], p);
    return best;
}

alt_nearest alt_nearest_on_outline(const allot_polygon *polygon, alt_vec p)
{
    alt_nearest best = {0, polygon->points[0], INFINITY};
    for (int32_t r = 0, i = 0; r < polygon->ring_count; r++)
        for (; i < polygon->ring_ends[r]; i++)
            offer_edge(&best, i, polygon->points[i], polygon->points[alt_ring_next(polygon, r, i)],
                       p);
    return best;
}

alt_vec alt_line_point(const alt_vec *points, int32_t count, double share)
{
    double left = share * alt_line_length(points, count);
    for (int32_t i = 1; i < count; i++) {
        double length = alt_distance(points[i - 1], points[i]);
        if (left < length) return alt_lerp(points[i - 1], points[i], left / length);
        left -= length;
    }
    return points[count - 1];
}
