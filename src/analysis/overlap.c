// A polygon is the signed sum of the trapezoids under its edges, so the area that two share is a
// sum over pairs of edges. No crossing has to be classified, and shared edges are no special case.
#include "analysis/overlap.h"

#define PARALLEL 0.94 // The cosine of 20 degrees. Edges that differ more are not side by side.
enum { MANY_POINTS = 32 };

alt_measured_polygon alt_measured_of(const allot_polygon *outline)
{
    return (alt_measured_polygon){*outline,
                                  alt_extent_around(outline->points, outline->ring_ends[0], 0),
                                  alt_polygon_area(outline)};
}

static double height_at(alt_vec a, alt_vec b, double x)
{
    return a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
}

// The mean height of the lower of two lines, given the heights of each at both ends.
static double mean_of_lower(double p0, double p1, double q0, double q1)
{
    double low0 = alt_min(p0, q0), low1 = alt_min(p1, q1), apart0 = p0 - q0, apart1 = p1 - q1;
    if (apart0 * apart1 >= 0) return (low0 + low1) / 2;
    double share = apart0 / (apart0 - apart1), crossing = p0 + share * (p1 - p0);
    return (share * low0 + crossing + (1 - share) * low1) / 2;
}

// The edge is not upright. Heights count from `base`, which keeps them small.
static double area_under_edge(alt_vec a, alt_vec b, const allot_polygon *other, double base)
{
    const alt_vec *q = other->points;
    double from = alt_min(a.x, b.x), to = alt_max(a.x, b.x), sum = 0;
    double slope = (b.y - a.y) / (b.x - a.x), height = a.y - base;
    for (int32_t r = 0, start = 0; r < other->ring_count; start = other->ring_ends[r++])
        for (int32_t i = other->ring_ends[r] - 1, k = start; k < other->ring_ends[r]; i = k++) {
            alt_vec c = q[i], d = q[k];
            double left = alt_max(from, alt_min(c.x, d.x)), right = alt_min(to, alt_max(c.x, d.x));
            if (left >= right) continue;
            double rise = (d.y - c.y) / (d.x - c.x);
            double mean =
                mean_of_lower(height + slope * (left - a.x), height + slope * (right - a.x),
                              c.y - base + rise * (left - c.x), c.y - base + rise * (right - c.x));
            sum += copysign(right - left, d.x - c.x) * mean;
        }
    return a.x < b.x ? sum : -sum;
}

double alt_shared_area(const alt_measured_polygon *a, const alt_measured_polygon *b)
{
    if (!alt_extent_meet(a->extent, b->extent)) return 0;
    // The first one's edges are sifted by the other's box, so that should be the one with many.
    if (alt_point_count(&b->outline) > ALT_MAX(MANY_POINTS, alt_point_count(&a->outline))) {
        const alt_measured_polygon *large = b;
        b = a;
        a = large;
    }
    const allot_polygon *own = &a->outline;
    const alt_vec *p = own->points;
    double sum = 0;
    for (int32_t r = 0, start = 0; r < own->ring_count; start = own->ring_ends[r++])
        for (int32_t i = own->ring_ends[r] - 1, k = start; k < own->ring_ends[r]; i = k++)
            if (p[i].x != p[k].x && alt_max(p[i].x, p[k].x) > b->extent.low.x &&
                alt_min(p[i].x, p[k].x) < b->extent.high.x)
                sum += area_under_edge(p[i], p[k], &b->outline, a->extent.low.y);
    return alt_clamp(sum, 0, alt_min(a->area, b->area));
}

// As most parcels are, where a town is compared with an edited copy.
static bool are_the_same(const alt_measured_polygon *a, const alt_measured_polygon *b)
{
    int32_t count = alt_point_count(&a->outline);
    if (a->area != b->area || count != alt_point_count(&b->outline)) return false;
    for (int32_t i = 0; i < count; i++)
        if (!alt_same(a->outline.points[i], b->outline.points[i])) return false;
    return true;
}

double alt_better_overlap(const alt_measured_polygon *a, const alt_measured_polygon *b, double best)
{
    alt_extent p = a->extent, q = b->extent;
    double wide = alt_min(p.high.x, q.high.x) - alt_max(p.low.x, q.low.x);
    double tall = alt_min(p.high.y, q.high.y) - alt_max(p.low.y, q.low.y);
    if (wide <= 0 || tall <= 0) return best;
    double both = a->area + b->area, at_most = alt_min(wide * tall, alt_min(a->area, b->area));
    // The boxes bound the shared area, which rules most pairs out before any edge is looked at.
    if (at_most <= best * (both - at_most)) return best;
    if (are_the_same(a, b)) return 1;
    double shared = alt_shared_area(a, b);
    return alt_max(best, shared / (both - shared));
}

double alt_length_beside(alt_vec a, alt_vec b, alt_vec c, alt_vec d, double gap)
{
    if (!alt_extent_meet(alt_extent_of(a, b, gap), alt_extent_of(c, d, 0))) return 0;
    alt_frame frame = {a, alt_unit(alt_sub(b, a))};
    c = alt_to_frame(frame, c);
    d = alt_to_frame(frame, d);
    if (d.x - c.x <= PARALLEL * alt_distance(c, d)) return 0;
    double from = alt_max(c.x, 0), to = alt_min(d.x, alt_distance(a, b));
    if (from >= to) return 0;
    double y0 = height_at(c, d, from), y1 = height_at(c, d, to);
    double low = alt_min(y0, y1), high = alt_max(y0, y1);
    if (low >= -gap && high <= gap) return to - from;
    if (low >= gap || high <= -gap) return 0;
    return (to - from) * (alt_min(high, gap) - alt_max(low, -gap)) / (high - low);
}

// Some edges of one polygon that lie near another.
typedef struct {
    alt_vec from[MANY_POINTS], to[MANY_POINTS];
    int32_t count;
} sifted;

// Takes edges from `*next` on, until there is no room or no more. False if it finds none.
static bool sift(alt_some_edges edges, alt_extent box, int32_t *next, sifted *out)
{
    const allot_polygon *rings = &edges.of->outline;
    int32_t n = *next, count = 0, end = edges.items ? edges.count : alt_point_count(rings);
    for (; n < end && count < MANY_POINTS; n++) {
        int32_t i = edges.items ? edges.items[n] : n;
        alt_vec from = out->from[count] = rings->points[i];
        alt_vec to = out->to[count] = rings->points[alt_ring_next(rings, alt_ring_of(rings, i), i)];
        count += alt_extent_meet(alt_extent_of(from, to, 0), box) ? 1 : 0;
    }
    *next = n;
    out->count = count;
    return count > 0;
}

// Neighbours mostly share a whole edge, which is quickly seen.
static bool share_an_edge(const sifted *a, const sifted *b, double least)
{
    for (int32_t i = 0; i < a->count; i++)
        for (int32_t k = 0; k < b->count; k++)
            if (alt_same(a->from[i], b->to[k]) && alt_same(a->to[i], b->from[k]) &&
                alt_distance_squared(a->from[i], a->to[i]) > least * least)
                return true;
    return false;
}

static double length_facing(const sifted *a, const sifted *b, double gap)
{
    double sum = 0;
    for (int32_t i = 0; i < a->count; i++) {
        alt_vec from = a->from[i], along = alt_sub(a->to[i], from);
        double reach = gap * alt_length(along);
        for (int32_t k = 0; k < b->count; k++) {
            double start = alt_cross(along, alt_sub(b->from[k], from));
            double end = alt_cross(along, alt_sub(b->to[k], from));
            bool is_near = alt_max(alt_min(start, end), -alt_max(start, end)) <= reach;
            bool runs_back = alt_dot(along, alt_sub(b->to[k], b->from[k])) < 0;
            if (is_near & runs_back)
                sum += alt_length_beside(from, a->to[i], b->to[k], b->from[k], gap);
        }
    }
    return sum;
}

// Few of a large parcel's edges lie near its neighbour, so they are sifted by the neighbour's box.
bool alt_runs_beside(alt_some_edges a, alt_some_edges b, double gap)
{
    alt_extent round_a = alt_extent_of(a.of->extent.low, a.of->extent.high, gap),
               round_b = alt_extent_of(b.of->extent.low, b.of->extent.high, gap);
    sifted own, other;
    double sum = 0;
    for (int32_t i = 0; sift(a, round_b, &i, &own);)
        for (int32_t k = 0; sift(b, round_a, &k, &other);)
            if (share_an_edge(&own, &other, 2 * gap) ||
                (sum += length_facing(&own, &other, gap)) > gap)
                return true;
    return false;
}
