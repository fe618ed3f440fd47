// The least box lies along an edge of the convex hull (Freeman and Shapira 1975), found here by
// rotating calipers (Toussaint 1983).
#include "geometry/box.h"

#include "base/sort.h"
#include "geometry/lanes.h"
#include "geometry/predicates.h"

enum { SMALL_HULL = 8 };

// Areas or sides that differ by less than this share are tied.
#define TIE 1e-7

// Ties go to the direction nearest this one. No drawn line has it, so it is never itself a tie.
static const alt_vec favoured = {0.9578262852211514, 0.2873478855663454};

// True if `b` bulges to the right of the line from `a` to `c` by more than rounding can explain.
static bool bulges(alt_vec a, alt_vec b, alt_vec c)
{
    alt_vec chord = alt_sub(c, a);
    double cross = alt_cross(alt_sub(b, a), chord);
    return cross > 0 && cross * cross > ALT_TOUCH * ALT_TOUCH * alt_dot(chord, chord);
}

// Adds points that are in order along a line to a chain that turns left, whose first `fixed`
// points stay. Returns its new size.
static int32_t extend_chain(alt_vec *chain, int32_t size, int32_t fixed, const alt_vec *points,
                            const alt_keyed *order, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = points[order[i].index];
        while (size > fixed && !bulges(chain[size - 2], chain[size - 1], p)) size--;
        chain[size++] = p;
    }
    return size;
}

// Andrew's monotone chain, anticlockwise. The line between the two ends parts the points of the
// lower chain from those of the upper. An anticlockwise ring gives each part nearly in order, which
// leaves little to sort. `order` has room for twice the points, and `hull` for one more than them.
static int32_t convex_hull(const alt_vec *points, int32_t count, alt_keyed *order, alt_vec *hull)
{
    int32_t first = 0, last = 0;
    double least = alt_dot(points[0], favoured), most = least;
    for (int32_t i = 1; i < count; i++) {
        double key = alt_dot(points[i], favoured);
        first = key < least ? i : first;
        last = key > most ? i : last;
        least = alt_min(least, key);
        most = alt_max(most, key);
    }
    hull[0] = points[first];
    if (first == last) return 1;
    alt_vec across = alt_sub(points[last], points[first]);
    alt_keyed *lower = order, *upper = order + count;
    int32_t lows = 0, ups = 0;
    for (int32_t n = 1, i = first; n < count; n++) {
        i = i + 1 < count ? i + 1 : 0;
        double key = alt_dot(points[i], favoured),
               side = alt_cross(across, alt_sub(points[i], points[first]));
        lower[lows] = (alt_keyed){key, i};
        upper[ups] = (alt_keyed){-key, i};
        lows += side < 0;
        ups += side > 0;
    }
    alt_sort(lower, lows);
    alt_sort(upper, ups);
    lower[lows++].index = last;
    upper[ups++].index = first;
    int32_t size = extend_chain(hull, 1, 1, points, lower, lows);
    return extend_chain(hull, size, size, points, upper, ups) - 1;
}

// Most lots are convex rings with a few vertices, and need no sorting. Returns 0 for any other.
static int32_t hull_of_convex_ring(const alt_vec *points, int32_t count, alt_vec *hull)
{
    int32_t size = 0, swings = 0;
    alt_vec in = alt_sub(points[0], points[count - 1]);
    int rose = alt_dot(in, favoured) > 0;
    for (int32_t i = 0; i < count; i++) {
        alt_vec out = alt_sub(points[i + 1 < count ? i + 1 : 0], points[i]);
        alt_vec chord = alt_add(in, out);
        double cross = alt_cross(in, out);
        bool turns = (int)(cross * cross > ALT_IN_LINE * ALT_IN_LINE * alt_dot(chord, chord)) |
                     (alt_dot(in, out) <= 0);
        if (turns & (cross <= 0)) return 0;
        hull[size] = points[i];
        size += turns;
        int rises = alt_dot(out, favoured) > 0;
        swings += rises ^ rose;
        rose = rises;
        in = out;
    }
    return swings == 2 && size >= 3 ? size : 0;
}

// The reach of the hull from one of its edges, in units of that edge's length.
typedef struct {
    double back, ahead, up, squared;
    double area; // Of the box, in square metres.
} reach;

// From two edges at once, to the vertices that are not their own. The hull goes round twice.
static inline void reaches_by_scan(const alt_vec *hull, int32_t size, int32_t edge, reach out[2])
{
    const alt_vec *at = hull + edge;
    alt_vecs from = alt_vecs_of(at[0], at[1]);
    alt_vecs along = alt_vecs_sub(alt_vecs_of(at[1], at[2]), from);
    alt_lanes back = alt_lanes_both(0), up = back, squared = alt_vecs_dot(along, along),
              ahead = squared;
    for (int32_t i = 2; i < size; i++) {
        alt_vecs p = alt_vecs_sub(alt_vecs_of(at[i], at[i + 1]), from);
        back = alt_lanes_min(back, alt_vecs_dot(along, p));
        ahead = alt_lanes_max(ahead, alt_vecs_dot(along, p));
        up = alt_lanes_max(up, alt_vecs_cross(along, p));
    }
    alt_lanes area = alt_lanes_div(alt_lanes_mul(alt_lanes_sub(ahead, back), up), squared);
    for (int lane = 0; lane < 2; lane++)
        out[lane] = (reach){alt_lane(back, lane), alt_lane(ahead, lane), alt_lane(up, lane),
                            alt_lane(squared, lane), alt_lane(area, lane)};
}

static int32_t climb(const alt_vec *hull, int32_t size, int32_t at, alt_vec direction)
{
    for (int32_t steps = 0; steps < size; steps++) {
        if (alt_dot(alt_sub(hull[at + 1], hull[at]), direction) < 0) break;
        at = at + 1 < size ? at + 1 : 0;
    }
    return at;
}

// `jaws` are the farthest vertices ahead, up and back from the edge before this one.
static reach reach_by_calipers(const alt_vec *hull, int32_t size, int32_t edge, int32_t jaws[3])
{
    alt_vec along = alt_sub(hull[edge + 1], hull[edge]);
    jaws[0] = climb(hull, size, jaws[0], along);
    jaws[1] = climb(hull, size, edge == 0 ? jaws[0] : jaws[1], alt_left(along));
    jaws[2] = climb(hull, size, edge == 0 ? jaws[1] : jaws[2], alt_scale(along, -1));
    reach r = {.ahead = alt_dot(along, alt_sub(hull[jaws[0]], hull[edge])),
               .up = alt_cross(along, alt_sub(hull[jaws[1]], hull[edge])),
               .back = alt_dot(along, alt_sub(hull[jaws[2]], hull[edge])),
               .squared = alt_dot(along, along)};
    r.area = (r.ahead - r.back) * r.up / r.squared;
    return r;
}

// On the edge that leaves `at`.
static inline alt_box box_on(const alt_vec *at, reach r)
{
    double unit = 1 / sqrt(r.squared);
    alt_vec axis = alt_scale(alt_sub(at[1], at[0]), unit), up = alt_left(axis);
    double along = (r.ahead - r.back) * unit, across = r.up * unit;
    alt_vec centre = alt_step(at[0], axis, (r.ahead + r.back) * unit / 2);
    bool turned = across > along;
    if (fabs(along - across) <= TIE * along)
        turned = fabs(alt_dot(up, favoured)) > fabs(alt_dot(axis, favoured));
    const alt_vec axes[] = {axis, up};
    axis = alt_scale(axes[turned], 1 - 2 * (alt_dot(axes[turned], favoured) < 0));
    return (alt_box){alt_step(centre, up, across / 2), axis, alt_max(along, across),
                     alt_min(along, across)};
}

// Of two edges that give the same area, the longer wins, and then the one in the favoured
// direction.
static bool wins_tie(const alt_vec *hull, const reach *all, int32_t edge, int32_t best)
{
    double own = all[edge].squared, other = all[best].squared;
    if (fabs(own - other) > TIE * other) return own > other;
    return alt_dot(alt_sub(hull[edge + 1], hull[edge]), favoured) >
           alt_dot(alt_sub(hull[best + 1], hull[best]), favoured);
}

static inline alt_box least_of(const alt_vec *hull, int32_t size, const reach *all)
{
    double least = INFINITY;
    for (int32_t edge = 0; edge < size; edge++) least = alt_min(all[edge].area, least);
    int32_t best = -1, tied = 0;
    for (int32_t edge = size - 1; edge >= 0; edge--) {
        bool ties = all[edge].area <= least * (1 + TIE);
        best += ties * (edge - best);
        tied += ties;
    }
    for (int32_t edge = best + 1; tied > 1 && edge < size; edge++)
        if (all[edge].area <= least * (1 + TIE) && wins_tie(hull, all, edge, best)) best = edge;
    return best >= 0 ? box_on(hull + best, all[best])
                     : (alt_box){.centre = hull[0], .axis = {1, 0}};
}

static inline alt_box box_by_scan(alt_vec *hull, int32_t size, reach *all)
{
    for (int32_t i = 0; i <= size; i++) hull[size + i] = hull[i];
    for (int32_t edge = 0; edge < size; edge += 2) reaches_by_scan(hull, size, edge, all + edge);
    return least_of(hull, size, all);
}

// `hull` has room to go round twice and one point further, and `all` for a reach more than it has
// edges.
static alt_box least_box(alt_vec *hull, int32_t size, reach *all)
{
    if (size < 2) return (alt_box){.centre = hull[0], .axis = {1, 0}};
    // The usual sizes are spelt out, so that their loops are unrolled.
    if (size == 4) return box_by_scan(hull, 4, all);
    if (size == 5) return box_by_scan(hull, 5, all);
    if (size <= SMALL_HULL) return box_by_scan(hull, size, all);
    hull[size] = hull[0];
    int32_t jaws[3] = {0};
    for (int32_t edge = 0; edge < size; edge++)
        all[edge] = reach_by_calipers(hull, size, edge, jaws);
    return least_of(hull, size, all);
}

allot_status alt_box_around(alt_arena *scratch, const alt_vec *points, int32_t count, alt_box *out)
{
    *out = (alt_box){.axis = {1, 0}};
    if (count < 1) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    // In one piece, as this is done several times for every parcel. The reaches take the place of
    // the order.
    alt_vec *hull = alt_arena_take(scratch, (size_t)count + 1, 2 * sizeof *hull + sizeof(reach));
    ALT_NEED(hull);
    void *rest = hull + 2 * ((size_t)count + 1);
    int32_t size = hull_of_convex_ring(points, count, hull);
    if (size == 0) size = convex_hull(points, count, rest, hull);
    *out = least_box(hull, size, rest);
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_hull_area(alt_arena *scratch, const alt_vec *points, int32_t count, double *out)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_vec *hull = ALT_NEW(scratch, alt_vec, count + 1);
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, 2 * count);
    ALT_NEED(hull && order);
    *out = count < 3 ? 0 : alt_ring_area(hull, convex_hull(points, count, order, hull));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
