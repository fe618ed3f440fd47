// Section 3 of Chen 2024: a plot's approximate polygon and its irregularity. The paper's streets
// have no width; ours have, so a plot also has a net area, which is what they leave of it.
#include "layout/shape.h"

#include "base/assert.h"

// Detail under this share of a plot's size makes no corner.
#define DETAIL 0.01
// The sine under which two edges count as in line, about 24 degrees. The formula for a mitre
// divides by it.
#define IN_LINE 0.4
// What a road that only touches a plot's corner may take of it, in squares of its half-width. A
// square corner loses one; the rest allows for skew.
#define TOUCH_LOSS 1.2
// A turning circle is drawn as a polygon round the circle, which has 1.3% more area.
#define CIRCLE_LOSS 1.02
// Counts as the distance of a corner that the user gave, so that simplifying always keeps it.
#define ALWAYS_KEPT 1e300

// The rule is that of alt_graph_turning_radius(): a street that ends on the land's edge goes on.
double alt_turning_radius_at(const alt_layout *layout, int32_t vertex)
{
    const alt_mesh *m = &layout->mesh;
    int32_t road = ALT_NONE;
    ALT_EACH_SPOKE (e, m, vertex) {
        if (alt_face_of(m, e) < 0 || (alt_edge_is(m, e, ALT_ROAD) && road != ALT_NONE)) return 0;
        if (alt_edge_is(m, e, ALT_ROAD)) road = e;
    }
    if (road == ALT_NONE || !alt_edge_is(m, road, ALT_STREET)) return 0;
    double radius = layout->settings.turning_radius;
    return radius > alt_way_of(layout, road).width / 2 ? radius : 0;
}

// The sector of a turning circle in the corner at the start of `e`, less what the strip of the
// street is already reckoned to take of it.
static double circle_loss(const alt_layout *l, int32_t e)
{
    const alt_mesh *m = &l->mesh;
    double radius = alt_turning_radius_at(l, alt_origin(m, e));
    if (radius == 0) return 0;
    int32_t back = alt_around(m, e);
    double angle = alt_turn_angle(alt_along(m, e), alt_along(m, back));
    if (angle <= 0) angle += 2 * ALT_PI;
    double half = alt_max(alt_way_of(l, e).width, alt_way_of(l, back).width) / 2;
    double strip = half * sqrt(radius * radius - half * half);
    return alt_max(0, CIRCLE_LOSS * angle / 2 * radius * radius - strip);
}

// What lies along the half-edge `e`, and at its start.
static alt_plot_border border_of(const alt_layout *l, int32_t e)
{
    const alt_mesh *m = &l->mesh;
    alt_plot_border b = {.half_width = alt_way_of(l, e).width / 2};
    if (alt_edge_is(m, e, ALT_STREET)) b.flags |= ALT_AT_STREET;
    else if (alt_edge_is(m, e, ALT_BANNED)) b.flags |= ALT_AT_BANNED;
    int32_t pin = m->vertices.items[alt_origin(m, e)].point, back = alt_around(m, e);
    alt_pin_kind kind = pin == ALT_NONE ? ALT_PIN_PLAIN : l->pins.items[pin].kind;
    if (l->settings.turning_radius > 0) b.point_loss = circle_loss(l, e);
    if (kind == ALT_PIN_CORNER) b.flags |= ALT_AT_CORNER;
    if (alt_around(m, back) == e) {
        if (kind == ALT_PIN_SMOOTH) b.flags |= ALT_AT_SMOOTH;
        return b;
    }
    b.flags |= ALT_AT_FORK;
    // A road between two neighbours may end or turn here, though neither of our edges is a road.
    if (b.half_width > 0 || alt_way_of(l, back).width > 0) return b;
    for (int32_t s = alt_around(m, back); s != e; s = alt_around(m, s)) {
        double half = alt_way_of(l, s).width / 2;
        b.point_loss = alt_max(b.point_loss, TOUCH_LOSS * half * half);
    }
    return b;
}

alt_plot_ring alt_plot_get_ring(const alt_plot *plot, int32_t ring)
{
    int32_t start = alt_ring_start(&plot->rings, ring);
    return (alt_plot_ring){(alt_vec *)plot->rings.points + start, plot->borders + start,
                           alt_ring_size(&plot->rings, ring)};
}

allot_status alt_plot_read(alt_arena *arena, const alt_layout *layout, int32_t face, alt_plot *out)
{
    alt_outline outline;
    ALT_TRY(alt_face_outline(arena, &layout->mesh, face, &outline));
    int32_t count = alt_point_count(&outline.walks);
    *out = (alt_plot){outline.walks, outline.halves, ALT_NEW(arena, alt_plot_border, count),
                      .area = alt_face_area(&layout->mesh, face)};
    ALT_NEED(out->borders);
    for (int32_t i = 0; i < count; i++) out->borders[i] = border_of(layout, outline.halves[i]);
    out->net = out->area;
    for (int32_t r = 0; r < out->rings.ring_count; r++)
        out->net -= alt_plot_ring_road_area(alt_plot_get_ring(out, r));
    return ALLOT_OK;
}

allot_status alt_plot_net(alt_arena *scratch, const alt_layout *layout, int32_t face, bool check,
                          double *net)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_plot plot;
    ALT_TRY(alt_plot_read(scratch, layout, face, &plot));
    bool sound = true;
    if (check) ALT_TRY(alt_face_is_sound(scratch, &plot.rings, &sound));
    *net = sound ? alt_max(plot.net, 0) : -1;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

// By how much two half-widths that meet at a point take more than their lengths times their widths.
static double corner_loss(alt_vec in, alt_vec out, double a, double b)
{
    double shorter = alt_min(alt_length(in), alt_length(out)), wider = alt_max(a, b);
    in = alt_unit(in);
    out = alt_unit(out);
    double sine = alt_cross(in, out), cosine = alt_dot(in, out);
    if (fabs(sine) < IN_LINE) {
        // The outline doubles back: into a sharp tip, or round the end of a dead end.
        if (cosine < 0) return sine > 0 ? 0 : 2 * wider * wider;
        // It runs on: allow for a step in width, and for the wedge outside a bend.
        return (a - b) * (a - b) + alt_max(0, -wider * wider * sine / (1 + cosine));
    }
    // The mitre's area: negative at a convex corner, where the two strips overlap.
    double loss = ((a * a + b * b) * cosine - 2 * a * b) / (2 * sine);
    // An overlap is sure only as far as the edges reach.
    return alt_max(loss, -alt_min(wider, shorter) * alt_min(a, b));
}

// A strip along each edge, corrected at each vertex. It is asked for every candidate cut, so it is
// an estimate in one pass and no overlay.
double alt_plot_ring_road_area(alt_plot_ring ring)
{
    double loss = 0;
    for (int32_t i = 0, before = ring.count - 1; i < ring.count; before = i++) {
        double a = ring.borders[before].half_width, b = ring.borders[i].half_width;
        loss += ring.borders[i].point_loss;
        if (a == 0 && b == 0) continue;
        alt_vec out = alt_sub(ring.points[i + 1 < ring.count ? i + 1 : 0], ring.points[i]);
        loss += b * alt_length(out) +
                corner_loss(alt_sub(ring.points[i], ring.points[before]), out, a, b);
    }
    return loss;
}

// The point between two that lies farthest from their chord, if farther than `*most` (squared).
static int32_t farthest(alt_plot_ring c, int32_t from, int32_t to, double *most)
{
    int32_t best = ALT_NONE;
    alt_vec a = c.points[from], chord = alt_sub(c.points[to], a);
    double squared = alt_dot(chord, chord), inverse = squared > 0 ? 1 / squared : 0;
    for (int32_t i = from + 1 < c.count ? from + 1 : 0; i != to; i = i + 1 < c.count ? i + 1 : 0) {
        alt_vec p = alt_sub(c.points[i], a);
        double share = alt_clamp(alt_dot(p, chord) * inverse, 0, 1);
        double away = alt_distance_squared(p, alt_scale(chord, share));
        if (c.borders[i].flags & ALT_AT_CORNER) away = ALWAYS_KEPT;
        if (away <= *most * (1 + ALT_TIE)) continue;
        *most = away;
        best = i;
    }
    return best;
}

// The point farthest from the mean. It is a corner of the hull, and does not depend on where the
// ring starts, so it is a safe first point to keep.
static int32_t outermost(alt_plot_ring c)
{
    alt_vec mean = {0, 0};
    for (int32_t i = 0; i < c.count; i++) mean = alt_add(mean, c.points[i]);
    mean = alt_scale(mean, 1.0 / c.count);
    int32_t best = 0;
    double most = 0;
    for (int32_t i = 0; i < c.count; i++) {
        double away = alt_distance_squared(c.points[i], mean);
        if (away <= most * (1 + ALT_TIE)) continue;
        most = away;
        best = i;
    }
    return best;
}

int32_t alt_plot_ring_simplify(alt_plot_ring ring, double tolerance, int32_t *out)
{
    // The points still to be reached are stacked at the far end of `out`.
    int32_t count = 1, top = ring.count;
    out[0] = out[top] = outermost(ring);
    while (top <= ring.count) {
        double most = tolerance * tolerance;
        int32_t between = farthest(ring, out[count - 1], out[top], &most);
        ALT_ASSERT(between == ALT_NONE || count < top);
        if (between != ALT_NONE) out[--top] = between;
        else out[count++] = out[top++];
    }
    return count - 1;
}

// Adds the point that lies farthest from the polygon so far.
static int32_t add_corner(alt_plot_ring c, int32_t *corners, int32_t count)
{
    int32_t best = ALT_NONE, place = 0;
    double most = -1;
    for (int32_t i = 0; i < count; i++) {
        int32_t found = farthest(c, corners[i], corners[(i + 1) % count], &most);
        if (found == ALT_NONE) continue;
        best = found;
        place = i + 1;
    }
    ALT_ASSERT(best != ALT_NONE);
    for (int32_t i = count; i > place; i--) corners[i] = corners[i - 1];
    corners[place] = best;
    return count + 1;
}

// The paper's rule is that edges which meet at over 135 degrees make one side. We apply it to the
// simplified ring, so that a corner which is rounded off by tiny edges still counts.
int32_t alt_plot_ring_corners(alt_plot_ring ring, double area, int32_t *out)
{
    int32_t kept = alt_plot_ring_simplify(ring, DETAIL * sqrt(fabs(area)), out), count = 0;
    alt_vec first = ring.points[out[0]], in = alt_unit(alt_sub(first, ring.points[out[kept - 1]]));
    for (int32_t i = 0; i < kept; i++) {
        alt_vec on =
            alt_unit(alt_sub(i + 1 < kept ? ring.points[out[i + 1]] : first, ring.points[out[i]]));
        uint32_t flags = ring.borders[out[i]].flags;
        if (flags & ALT_AT_CORNER || (alt_dot(in, on) <= ALT_STRAIGHT && !(flags & ALT_AT_SMOOTH)))
            out[count++] = out[i];
        in = on;
    }
    if (count >= 3) return count;
    // The outline is too smooth to have corners: take the quadrilateral that fills it best.
    if (count == 0) count = 1;
    while (count < 4 && count < ring.count) count = add_corner(ring, out, count);
    return count;
}

// Equation 1: weights[0] times the variance of the angles, plus weights[1] times the variance of
// the sides over their mean squared. A turn is pi less the interior angle, so their variances are
// equal.
double alt_irregularity(const alt_vec *points, const int32_t *corners, int32_t count,
                        const double weights[2], alt_vec *gradient, double scale)
{
    enum { KEPT = 16 }; // Turns that the gradient need not work out again.
    double turns[KEPT] = {0}, turn_sum = 0, turn_squares = 0, sum = 0, squares = 0;
    alt_vec in = alt_sub(points[corners[0]], points[corners[count - 1]]);
    for (int32_t i = 0; i < count; i++) {
        alt_vec out = alt_sub(points[corners[i + 1 < count ? i + 1 : 0]], points[corners[i]]);
        double turn = alt_turn_angle(in, out), squared = alt_dot(out, out);
        if (i < KEPT) turns[i] = turn;
        turn_sum += turn;
        turn_squares += turn * turn;
        sum += sqrt(squared);
        squares += squared;
        in = out;
    }
    double mean_turn = turn_sum / count, spread = count * squares / (sum * sum);
    // The gradient. Each side is met as `in`, with the turns at both its ends known. Swinging it
    // adds to one turn what it takes from the other, which leaves their mean alone; stretching it
    // changes only the lengths.
    double before = 0;
    for (int32_t i = -1; gradient && i < count; i++) {
        int32_t at = i < 0 ? count - 1 : i, from = at ? at - 1 : count - 1;
        in = alt_sub(points[corners[at]], points[corners[from]]);
        alt_vec out = alt_sub(points[corners[at + 1 < count ? at + 1 : 0]], points[corners[at]]);
        double turn = at < KEPT ? turns[at] : alt_turn_angle(in, out), squared = alt_dot(in, in);
        if (i >= 0 && squared > 0) {
            double swing = weights[0] * 2 * (before - turn) / count / squared;
            double stretch = weights[1] * 2 * (count / sum - spread / sqrt(squared)) / sum;
            alt_vec pull = alt_step(alt_scale(alt_left(in), swing), in, stretch);
            gradient[corners[at]] = alt_step(gradient[corners[at]], pull, scale);
            gradient[corners[from]] = alt_step(gradient[corners[from]], pull, -scale);
        }
        before = turn;
    }
    return alt_max(0, weights[0] * (turn_squares / count - mean_turn * mean_turn) +
                          weights[1] * (spread - 1));
}
