// Exact sums and products of doubles, after Shewchuk 1997.
#include "geometry/predicates.h"

// A sum of doubles that do not overlap, smallest first, held without rounding.
typedef struct {
    double parts[12]; // Two for each of the six products of an orientation.
    int count;
} expansion;

static void add(expansion *sum, double value)
{
    for (int i = 0; i < sum->count; i++) {
        double total = value + sum->parts[i], absorbed = total - value;
        sum->parts[i] = (value - (total - absorbed)) + (sum->parts[i] - absorbed);
        value = total;
    }
    sum->parts[sum->count++] = value;
}

// The upper 26 bits.
static double high_half(double value)
{
    double scaled = (0x1p27 + 1) * value;
    return scaled - (scaled - value);
}

// By Dekker's halves, and not by fma(), which MinGW's library does not round correctly.
static void add_product(expansion *sum, double a, double b)
{
    double product = a * b, a_high = high_half(a), b_high = high_half(b);
    double a_low = a - a_high, b_low = b - b_high;
    add(sum, a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low));
    add(sum, product);
}

int alt_orient_exactly(alt_vec a, alt_vec b, alt_vec c)
{
    if (alt_same(a, b) || alt_same(a, c) || alt_same(b, c)) return 0;
    expansion sum = {.count = 0};
    add_product(&sum, a.x, b.y);
    add_product(&sum, -a.y, b.x);
    add_product(&sum, b.x, c.y);
    add_product(&sum, -b.y, c.x);
    add_product(&sum, c.x, a.y);
    add_product(&sum, -c.y, a.x);
    for (int i = sum.count - 1; i >= 0; i--)
        if (sum.parts[i] != 0) return sum.parts[i] > 0 ? 1 : -1;
    return 0;
}

double alt_ring_length(const alt_vec *ring, int32_t count)
{
    double length = 0;
    for (int32_t i = 0, before = count - 1; i < count; before = i++)
        length += alt_distance(ring[before], ring[i]);
    return length;
}

bool alt_ring_contains(const alt_vec *ring, int32_t count, alt_vec p)
{
    int32_t winding = 0;
    for (int32_t i = 0, before = count - 1; i < count; before = i++)
        winding += alt_ray_crossing(ring[before], ring[i], p);
    return winding % 2;
}

double alt_line_length(const alt_vec *points, int32_t count)
{
    double length = 0;
    for (int32_t i = 1; i < count; i++) length += alt_distance(points[i - 1], points[i]);
    return length;
}

double alt_segments_apart(alt_vec a, alt_vec b, alt_vec c, alt_vec d)
{
    if (alt_segments_cross(a, b, c, d)) return 0;
    return sqrt(alt_min(
        alt_min(alt_segment_distance_squared(a, b, c), alt_segment_distance_squared(a, b, d)),
        alt_min(alt_segment_distance_squared(c, d, a), alt_segment_distance_squared(c, d, b))));
}
