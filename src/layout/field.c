// Section 4.1 of Chen 2024 takes its streamlines from such a field, and meshes each plot to get it.
#include "layout/field.h"

#include "geometry/lanes.h"
#include "layout/hills.h"

// The outline is simplified until it has no more edges than this, which bounds the cost of a
// look-up and keeps the wiggles of a surveyed boundary out of the streets.
enum { MOST_EDGES = 48 };
// The tolerance starts at this share of the plot's size, which changes no smooth curve to the eye.
// It grows by this factor each round, and so stops at 8%, before the outline is lost.
#define FIRST_TOLERANCE 0.002
#define COARSER 1.7
enum { MOST_ROUNDS = 8 };
// A place is on an edge if the cosine of the angle that the edge subtends is this near to -1.
#define ON_EDGE 1e-12
// The ground is seen across this share of the plot's size, which keeps a line's bends as wide as
// the plot allows.
#define SPAN_SHARE 0.5

// As a complex number, which doubles its angle.
static alt_vec squared(alt_vec a)
{
    return (alt_vec){a.x * a.x - a.y * a.y, 2 * a.x * a.y};
}

// Halves the angle of a vector, but does not keep its length.
static alt_vec halved(alt_vec a)
{
    return (alt_vec){a.x + alt_length(a), a.y};
}

static void add_ring(alt_cross_field *f, alt_plot_ring ring, const int32_t *kept, int32_t count)
{
    int32_t start = f->ring_count ? f->ends[f->ring_count - 1] : 0;
    for (int32_t i = 0; i < count; i++) {
        alt_vec from = ring.points[kept[i]], to = ring.points[kept[(i + 1) % count]];
        f->points[start + i] = from;
        f->crosses[start + i] = squared(squared(alt_unit(alt_sub(to, from))));
    }
    f->ends[f->ring_count++] = start + count;
}

allot_status alt_cross_field_make(alt_arena *arena, const alt_plot *plot, alt_cross_field *out)
{
    int32_t count = alt_point_count(&plot->rings), *kept = ALT_NEW(arena, int32_t, count + 1);
    *out = (alt_cross_field){ALT_NEW(arena, alt_vec, count), ALT_NEW(arena, alt_vec, count),
                             ALT_NEW(arena, int32_t, plot->rings.ring_count),
                             .span = SPAN_SHARE * sqrt(plot->area)};
    ALT_NEED(kept && out->points && out->crosses && out->ends);
    double tolerance = FIRST_TOLERANCE * sqrt(plot->area);
    for (int32_t round = 0; round < MOST_ROUNDS; round++) {
        out->ring_count = 0;
        for (int32_t r = 0; r < plot->rings.ring_count; r++) {
            alt_plot_ring ring = alt_plot_get_ring(plot, r);
            int32_t size = alt_plot_ring_simplify(ring, tolerance, kept);
            // A hole that is smaller than the tolerance does not steer the field.
            if (size >= 3 || r == 0) add_ring(out, ring, kept, size);
        }
        if (out->ends[out->ring_count - 1] <= MOST_EDGES) break;
        tolerance *= COARSER;
    }
    return ALLOT_OK;
}

// The weighted sum of the edges' crosses, not normalised. An edge from a to b, as seen from
// `place`, subtends an angle t and weighs tan(t / 2) (1 /
// a
// + 1 /
// b
// ), where tan(t / 2) is cross(a, b) / (
// a
//
// b
// + dot(a, b)). The weight grows without bound near the edge, so the field meets the boundary
// squarely.
//
// Two edges are done at once. After an odd number comes one of no length, which has no weight.
static alt_vec cross_at(const alt_cross_field *f, alt_vec place)
{
    alt_vec sum = {0, 0};
    double total = 0;
    alt_vecs here = alt_vecs_both(place);
    for (int32_t r = 0, start = 0; r < f->ring_count; start = f->ends[r++]) {
        int32_t end = f->ends[r], before = end - 1;
        double to_before = alt_distance(f->points[before], place);
        for (int32_t i = start; i < end; before = i + 1, i += 2) {
            alt_vecs a = alt_vecs_sub(alt_vecs_of(f->points[before], f->points[i]), here);
            alt_vecs b =
                alt_vecs_sub(alt_vecs_of(f->points[i], f->points[i + 1 < end ? i + 1 : i]), here);
            alt_lanes to_b = alt_vecs_length(b), to_a = alt_lanes_of(to_before, alt_lane(to_b, 0));
            alt_lanes both = alt_lanes_mul(to_a, to_b),
                      open = alt_lanes_add(both, alt_vecs_dot(a, b));
            int on_edge = alt_lanes_at_most(open, alt_lanes_mul(alt_lanes_both(ON_EDGE), both));
            if (on_edge) return f->crosses[on_edge & 1 ? before : i];
            alt_lanes weights =
                alt_lanes_div(alt_lanes_mul(alt_vecs_cross(a, b), alt_lanes_add(to_a, to_b)),
                              alt_lanes_mul(open, both));
            sum = alt_step(alt_step(sum, f->crosses[before], alt_lane(weights, 0)), f->crosses[i],
                           alt_lane(weights, 1));
            total = total + alt_lane(weights, 0) + alt_lane(weights, 1);
            to_before = alt_lane(to_b, 1);
        }
    }
    // Of the division by the total only its sign matters, as only the direction is used.
    if (!f->hills || total == 0) return total < 0 ? alt_scale(sum, -1) : sum;
    // The contours are weighed as an edge would be that lay all round, `span` away: 2 pi / span.
    return alt_step(alt_scale(sum, total < 0 ? -1 : 1), alt_contour_cross(f->hills, place, f->span),
                    2 * ALT_PI / f->span);
}

// A quarter of the angle from the heading's own cross to the field's is the least turn that brings
// the heading onto an arm.
alt_vec alt_cross_field_arm(const alt_cross_field *field, alt_vec place, alt_vec heading)
{
    alt_vec cross = cross_at(field, place), own = squared(squared(heading));
    alt_vec turn = alt_unit(halved(halved((alt_vec){alt_dot(own, cross), alt_cross(own, cross)})));
    if (turn.x == 0) return heading; // A singularity, or midway between two arms.
    return alt_unit(alt_step(alt_scale(heading, turn.x), alt_left(heading), turn.y));
}
