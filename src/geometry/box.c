// The least box lies along an edge of the convex hull (Freeman and Shapira 1975), found here by
// rotating calipers (Toussaint 1983).
#include "geometry/box.h"

#include "base/sort.h"
#include "geometry/lanes.h"
#include "geometry/predicates.h"

enum { SMALL_HULL = 8 };

// Areas or sides that differ by less than this share are tied.
#define TIE 1e-7
// In metres: a vertex this near its neighbours' chord is on it but for rounding.
#define IN_LINE 1e-9

// Ties go to the direction nearest this one. No drawn line has it, so it is never itself a tie.
static const alt_vec favoured = {0.9578262852211514, 0.2873478855663454};

// True if `b` bulges to the right of the line from `a` to `c` by more than rounding can explain.
static bool bulges(alt_vec a, alt_vec b, alt_vec c)
{
    alt_vec chord = alt_sub(c, a);
    double cross = alt_cross(alt_sub(b, a), chord);
    return cross > 0 && cross * cross > ALT_TOUCH * ALT_TOUCH * alt_dot(chord, chord);
}

// Andrew's monotone chain, anticlockwise. `hull` has room for twice the points.
static int32_t convex_hull(const alt_vec *points, int32_t count, alt_keyed *order, alt_vec *hull)
{
    for (int32_t i = 0; i < count; i++) order[i] = (alt_keyed){alt_dot(points[i], favoured), i};
    alt_sort(order, count);
    int32_t size = 0;
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = points[order[i].index];
        while (size >= 2 && !bulges(hull[size - 2], hull[size - 1], p)) size--;
        hull[size++] = p;
    }
    for (int32_t i = count - 2, lower = size; i >= 0; i--) {
        alt_vec p = points[order[i].index];
        while (size > lower && !bulges(hull[size - 2], hull[size - 1], p)) size--;
        hull[size++] = p;
    }
    return size - 1;
}

// Most lots are convex rings with a few vertices, and need no sorting. Returns 0 for any other.
static int32_t hull_of_convex_ring(const alt_vec *points, int32_t count, alt_vec *hull)
{
    int32_t size = 0, swings = 0;
    alt_vec in = alt_sub(points[0], points[count - 1]);
    for (int32_t i = 0; i < count; i++) {
        alt_vec out = alt_sub(points[i + 1 < count ? i + 1 : 0], points[i]);
        alt_vec chord = alt_add(in, out);
        double cross = alt_cross(in, out);
        bool straight =
            cross * cross <= IN_LINE * IN_LINE * alt_dot(chord, chord) && alt_dot(in, out) > 0;
        if (!straight && cross <= 0) return 0;
        if (!straight) hull[size++] = points[i];
        swings += (alt_dot(in, favoured) > 0) != (alt_dot(out, favoured) > 0);
        in = out;
    }
    return swings == 2 && size >= 3 ? size : 0;
}

// The reach of the hull from one of its edges, in units of that edge's length.
typedef struct {
    int32_t edge;
    double back, ahead, up, squared;
} reach;

// From two edges at once. The last of an odd number is taken twice.
static void reaches_by_scan(const alt_vec *hull, int32_t size, int32_t edge, reach out[2])
{
    int32_t other = edge + 1 < size ? edge + 1 : edge;
    alt_vecs from = alt_vecs_of(hull[edge], hull[other]);
    alt_vecs along = alt_vecs_sub(alt_vecs_of(hull[edge + 1], hull[other + 1]), from);
    alt_lanes back = alt_lanes_both(0), ahead = back, up = back,
              squared = alt_vecs_dot(along, along);
    for (int32_t i = 0; i < size; i++) {
        alt_vecs p = alt_vecs_sub(alt_vecs_both(hull[i]), from);
        back = alt_lanes_min(back, alt_vecs_dot(along, p));
        ahead = alt_lanes_max(ahead, alt_vecs_dot(along, p));
        up = alt_lanes_max(up, alt_vecs_cross(along, p));
    }
    for (int lane = 0; lane < 2; lane++)
        out[lane] = (reach){edge + lane, alt_lane(back, lane), alt_lane(ahead, lane),
                            alt_lane(up, lane), alt_lane(squared, lane)};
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
    return (reach){.edge = edge,
                   .ahead = alt_dot(along, alt_sub(hull[jaws[0]], hull[edge])),
                   .up = alt_cross(along, alt_sub(hull[jaws[1]], hull[edge])),
                   .back = alt_dot(along, alt_sub(hull[jaws[2]], hull[edge])),
                   .squared = alt_dot(along, along)};
}

static alt_box box_on(const alt_vec *hull, reach r)
{
    double unit = 1 / sqrt(r.squared);
    alt_vec axis = alt_scale(alt_sub(hull[r.edge + 1], hull[r.edge]), unit), up = alt_left(axis);
    double along = (r.ahead - r.back) * unit, across = r.up * unit;
    alt_vec centre = alt_step(hull[r.edge], axis, (r.ahead + r.back) * unit / 2);
    bool turned = across > along;
    if (fabs(along - across) <= TIE * along)
        turned = fabs(alt_dot(up, favoured)) > fabs(alt_dot(axis, favoured));
    if (turned) axis = up;
    if (alt_dot(axis, favoured) < 0) axis = alt_scale(axis, -1);
    return (alt_box){alt_step(centre, up, across / 2), axis, alt_max(along, across),
                     alt_min(along, across)};
}

// Of two edges that give the same area, the longer wins, and then the one in the favoured
// direction.
static bool wins_tie(const alt_vec *hull, reach r, reach best)
{
    if (fabs(r.squared - best.squared) > TIE * best.squared) return r.squared > best.squared;
    return alt_dot(alt_sub(hull[r.edge + 1], hull[r.edge]), favoured) >
           alt_dot(alt_sub(hull[best.edge + 1], hull[best.edge]), favoured);
}

static alt_box least_box(alt_vec *hull, int32_t size)
{
    hull[size] = hull[0];
    reach best = {0};
    double least = INFINITY;
    int32_t jaws[3] = {0};
    reach scanned[SMALL_HULL];
    for (int32_t edge = 0; size <= SMALL_HULL && edge < size; edge += 2)
        reaches_by_scan(hull, size, edge, &scanned[edge]);
    for (int32_t edge = 0; edge < size; edge++) {
        reach r = size <= SMALL_HULL ? scanned[edge] : reach_by_calipers(hull, size, edge, jaws);
        double area = (r.ahead - r.back) * r.up / r.squared;
        if (area < least * (1 - TIE) || (area <= least * (1 + TIE) && wins_tie(hull, r, best))) {
            best = r;
            least = alt_min(least, area);
        }
    }
    return best.squared > 0 ? box_on(hull, best) : (alt_box){.centre = hull[0], .axis = {1, 0}};
}

allot_status alt_box_around(alt_arena *scratch, const alt_vec *points, int32_t count, alt_box *out)
{
    *out = (alt_box){.axis = {1, 0}};
    if (count < 1) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    alt_vec *hull = ALT_NEW(scratch, alt_vec, 2 * count + 1);
    ALT_NEED(hull);
    int32_t size = hull_of_convex_ring(points, count, hull);
    if (size == 0) {
        alt_keyed *order = ALT_NEW(scratch, alt_keyed, count);
        ALT_NEED(order);
        size = convex_hull(points, count, order, hull);
    }
    *out = least_box(hull, size);
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_hull_area(alt_arena *scratch, const alt_vec *points, int32_t count, double *out)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_vec *hull = ALT_NEW(scratch, alt_vec, 2 * count + 1);
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, count);
    ALT_NEED(hull && order);
    *out = count < 3 ? 0 : alt_ring_area(hull, convex_hull(points, count, order, hull));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
