// The partitioning lines of Section 4.1 of Chen 2024. A line is integrated through the cross field
// until it leaves the land, snapped to a vertex near its end, resampled evenly, and then checked
// for room on both sides. Lengths are shares of the layout's unit or of the plot's size, never
// metres.
#include "layout/streamline.h"

#include "base/assert.h"

// A step is this fraction of the plot's size, which is ample for a field as smooth as ours.
#define STEPS_ACROSS 10
// A narrow plot's size is taken from its area over its perimeter, times this: four times the width
// of a long strip.
#define BREADTHS 8
// A line that has not reached the boundary by now is going round and round.
enum { MOST_STEPS = 400 };
// The cosines of the sharpest turn in one step (30 degrees), beyond which the line is at a
// singularity, and of the most that a line may turn from its first heading (110 degrees).
#define SHARPEST 0.87
#define CURLIEST (-0.35)
// The boundary is looked for this many steps ahead, which find_exit no stub of a last step.
#define LOOK_AHEAD 1.3
// In steps. A crossing that is nearer than this is the place where the line started.
#define AT_START 1e-7

// In units: a line that ends this near a vertex ends on it; a shorter line only nicks a corner; and
// a hole that is narrower is only touched.
#define AT_VERTEX 1e-4
#define SHORTEST_LINE 0.02
#define NARROWEST_HOLE 0.01
// Rounds to the nearest count of pieces. It is a hair over a half, because regular plots give exact
// halves, which rounding errors would send either way.
#define ROUNDING 0.501
// Sines of 30 degrees: the least turn of a re-entrant corner, and the least angle at which a line
// may meet the boundary at a fork.
#define RE_ENTRANT 0.5
#define FACING 0.5
// Snapping moves a line's end by at most this share of its length, so that it bends little.
#define MOST_SNAP 0.25

// In units: how far a line must keep from the boundary, and how far to leave room for a parcel.
#define LEAST_ROOM 0.3
#define AMPLE_ROOM 0.9
// In times the least area. A smaller plot is near its last split, and cannot leave ample room.
#define LARGE_PLOT 8
// Near its ends a line need only draw away from the boundary at this slope, about 24 degrees.
#define LEAST_SLOPE 0.4
// The squared sine, of about 6 degrees, under which a line's last piece runs along the boundary.
#define GRAZING 0.01
// No piece of a resampled line is longer than this many times the first.
#define LONGEST_PIECE 1.5

allot_status alt_tracer_make(alt_arena *arena, const alt_layout *layout, int32_t face,
                             alt_tracer *out)
{
    *out = (alt_tracer){.arena = arena, .unit = layout->unit};
    ALT_TRY(alt_plot_read(arena, layout, face, &out->plot));
    ALT_TRY(alt_cross_field_make(arena, &out->plot, &out->field));
    if (layout->terrain.ground && layout->settings.contour_weight > 0) out->field.hills = layout;
    out->nexts = ALT_NEW(arena, int32_t, alt_point_count(&out->plot.rings));
    out->path = ALT_NEW(arena, alt_vec, MOST_STEPS + 1);
    ALT_NEED(out->nexts && out->path);
    alt_polygon_nexts(&out->plot.rings, out->nexts);
    double breadth =
        BREADTHS * out->plot.area / alt_ring_length(out->field.points, out->field.ends[0]);
    out->step = alt_min(sqrt(out->plot.area), breadth) / STEPS_ACROSS;
    return ALLOT_OK;
}

alt_ring_location alt_tracer_location(const alt_tracer *t, int32_t edge, double share)
{
    alt_vec a = t->plot.rings.points[edge], b = t->plot.rings.points[t->nexts[edge]];
    double near = alt_max(AT_VERTEX * t->unit, 2 * ALT_SNAP) / alt_distance(a, b);
    if (share <= alt_min(near, 0.5)) return (alt_ring_location){edge, a};
    if (share >= 1 - near) return (alt_ring_location){t->nexts[edge], b};
    return (alt_ring_location){edge, alt_lerp(a, b, share)};
}

// Where the step from `p` first leaves the land. An edge is a way out if it starts on the right of
// the step and ends on its left; `right` and `left` are how far.
static bool find_exit(const alt_tracer *t, alt_vec p, alt_vec step, alt_ring_location *out)
{
    const alt_vec *points = t->plot.rings.points;
    double first = 1, slack = ALT_TIE * alt_dot(step, step);
    bool found = false;
    for (int32_t r = 0, i = 0; r < t->plot.rings.ring_count; r++) {
        double left = alt_cross(step, alt_sub(points[i], p));
        for (; i < t->plot.rings.ring_ends[r]; i++) {
            alt_vec b = alt_sub(points[t->nexts[i]], p);
            double right = -left;
            left = alt_cross(step, b);
            if (alt_min(right, left) < -slack || right + left <= slack) continue;
            double when = alt_cross(alt_sub(points[i], p), b) / (right + left);
            if (when < AT_START || when > first) continue;
            first = when;
            found = true;
            *out = alt_tracer_location(t, i, right / (right + left));
        }
    }
    return found;
}

// Fills the path by the midpoint rule, and returns how many points it has; 0 on failure. A cross
// has four arms, and the line takes the one nearest to its last heading.
static int32_t integrate(alt_tracer *t, alt_vec p, alt_vec *heading, alt_ring_location *end)
{
    alt_vec first = *heading;
    for (int32_t count = 0; count < MOST_STEPS;) {
        t->path[count++] = p;
        if (!t->straight) {
            alt_vec arm =
                alt_cross_field_arm(&t->field, alt_step(p, *heading, t->step / 2), *heading);
            // The first step may turn sharply: its heading came from the seed, not from the field.
            if ((count > 1 && alt_dot(arm, *heading) < SHARPEST) || alt_dot(arm, first) < CURLIEST)
                return 0;
            *heading = arm;
        }
        if (find_exit(t, p, alt_scale(*heading, LOOK_AHEAD * t->step), end)) {
            t->path[count] = end->at;
            return alt_distance(t->path[0], end->at) > SHORTEST_LINE * t->unit ? count + 1 : 0;
        }
        p = alt_step(p, *heading, t->step);
    }
    return 0;
}

// The point `share` of the way from point i to the next, on a smooth curve through all: a cubic
// whose slope at each point shares the turn there between the two chords. Points on the chords
// themselves would show the steps as kinks.
static alt_vec curve_point(const alt_vec *p, int32_t count, int32_t i, double share)
{
    alt_vec chord = alt_sub(p[i + 1], p[i]), along = alt_unit(chord);
    double length = alt_length(chord), bends[2] = {0, 0};
    if (i > 0) {
        alt_vec before = alt_sub(p[i], p[i - 1]);
        bends[0] = alt_cross(alt_unit(before), along) * length / (length + alt_length(before));
    }
    if (i + 2 < count) {
        alt_vec after = alt_sub(p[i + 2], p[i + 1]);
        bends[1] = alt_cross(along, alt_unit(after)) * length / (length + alt_length(after));
    }
    double aside = share * (1 - share) * (bends[0] * (1 - share) + bends[1] * share);
    return alt_step(alt_step(p[i], chord, share), alt_left(chord), -aside);
}

// Spaces the points evenly, as the smoothness terms of Equations 5 and 6 want them. A leg gets at
// least one inner point, so that it can bend when it is optimised.
static allot_status resample(alt_tracer *t, const alt_vec *path, int32_t count, alt_leg *leg)
{
    ALT_ASSERT(count >= 2);
    double length = alt_line_length(path, count), passed = 0;
    int32_t pieces = (int32_t)alt_max(2, length / (ALT_SPACING * t->unit) + ROUNDING);
    leg->count = pieces + 1;
    leg->points = ALT_NEW(t->arena, alt_vec, leg->count);
    ALT_NEED(leg->points);
    leg->points[0] = path[0];
    leg->points[pieces] = path[count - 1];
    for (int32_t k = 1, i = 0; k < pieces; k++) {
        double wanted = length * k / pieces, own = alt_distance(path[i], path[i + 1]);
        while (passed + own < wanted && i + 2 < count) {
            passed += own;
            i++;
            own = alt_distance(path[i], path[i + 1]);
        }
        leg->points[k] = curve_point(path, count, i, (wanted - passed) / own);
    }
    return ALLOT_OK;
}

static bool is_reentrant(const alt_tracer *t, int32_t before, int32_t point)
{
    const alt_vec *p = t->plot.rings.points;
    alt_vec in = alt_unit(alt_sub(p[point], p[before]));
    return alt_cross(in, alt_unit(alt_sub(p[t->nexts[point]], p[point]))) < -RE_ENTRANT;
}

// The nearest point within `snap` where a line had better end: a re-entrant corner, or a fork where
// the boundary faces the line. The paper splits each plot alone and removes short edges afterwards;
// ending on the neighbour's line keeps most of them from arising.
static alt_ring_location snap_end(const alt_tracer *t, alt_ring_location end, alt_vec heading,
                                  double snap)
{
    const alt_vec *p = t->plot.rings.points;
    alt_vec place = end.at;
    int32_t ring = alt_ring_of(&t->plot.rings, end.edge), stop = t->plot.rings.ring_ends[ring];
    for (int32_t i = alt_ring_start(&t->plot.rings, ring), before = stop - 1; i < stop;
         before = i++) {
        double away = alt_distance_squared(p[i], place);
        if (away >= snap * snap) continue;
        bool faces_line = alt_cross(heading, alt_unit(alt_sub(p[i], p[before]))) > FACING &&
                          alt_cross(heading, alt_unit(alt_sub(p[t->nexts[i]], p[i]))) > FACING;
        if (!(t->plot.borders[i].flags & ALT_AT_FORK && faces_line) && !is_reentrant(t, before, i))
            continue;
        snap = sqrt(away);
        end = (alt_ring_location){i, p[i]};
    }
    return end;
}

// Whether a line's last piece runs along the boundary, through the point `p` or all but.
static bool grazes(alt_vec end, alt_vec inner, alt_vec p)
{
    return alt_segment_distance_squared(end, inner, p) < GRAZING * alt_distance_squared(end, p);
}

// A leg lies between two lines that run with its chord, at these distances to the left of it.
typedef struct {
    alt_frame frame;
    double low, high;
} corridor;

static corridor corridor_of(const alt_leg *leg)
{
    const alt_vec *q = leg->points;
    corridor c = {{q[0], alt_unit(alt_sub(q[leg->count - 1], q[0]))}, 0, 0};
    for (int32_t k = 1; k < leg->count; k++) {
        c.low = alt_min(c.low, alt_to_frame(c.frame, q[k]).y);
        c.high = alt_max(c.high, alt_to_frame(c.frame, q[k]).y);
    }
    return c;
}

// A quick test, which spares is_clear() most edges.
static bool is_aside(const corridor *c, alt_vec a, alt_vec b, double margin)
{
    double from = alt_to_frame(c->frame, a).y, to = alt_to_frame(c->frame, b).y;
    return alt_max(alt_min(from, to) - c->high, c->low - alt_max(from, to)) > margin + ALT_TOUCH;
}

// Whether the leg keeps well away from the boundary, except as it nears its ends.
static bool is_clear(const alt_tracer *t, const alt_leg *leg, double room)
{
    const alt_vec *p = t->plot.rings.points, *q = leg->points;
    int32_t last = leg->count - 1;
    double piece = alt_distance(q[0], q[1]);
    corridor c = corridor_of(leg);
    for (int32_t i = 0, count = alt_point_count(&t->plot.rings); i < count; i++) {
        alt_vec a = p[i], b = p[t->nexts[i]];
        double half_width = t->plot.borders[i].half_width;
        if (is_aside(&c, a, b, room + half_width)) continue;
        if (grazes(q[0], q[1], a) || grazes(q[last], q[last - 1], a)) return false;
        for (int32_t k = 1; k <= last; k++) {
            double away = sqrt(alt_segment_distance_squared(a, b, q[k]));
            double from_end = piece * (k < last - k ? k : last - k);
            if (away < alt_min(room + half_width, LEAST_SLOPE * from_end)) return false;
            if (away > LONGEST_PIECE * piece) {
                // The next few points cannot come near this edge either.
                k += (int32_t)alt_max(0, (away - room - half_width) / (LONGEST_PIECE * piece) - 2);
                continue;
            }
            bool is_end = (k == 1 && i == leg->from) || (k == last && i == leg->to);
            if (!is_end && alt_segments_cross(a, b, q[k - 1], q[k])) return false;
        }
    }
    return true;
}

// Where a ray through a hole comes out on the land for good.
static bool pass_hole(const alt_tracer *t, int32_t ring, alt_vec heading, alt_ring_location *place)
{
    const alt_vec *p = t->plot.rings.points;
    alt_vec from = place->at;
    double last = NARROWEST_HOLE * t->unit;
    bool found = false;
    for (int32_t i = alt_ring_start(&t->plot.rings, ring); i < t->plot.rings.ring_ends[ring]; i++) {
        alt_vec a = alt_sub(p[i], from), b = alt_sub(p[t->nexts[i]], from);
        double left = alt_cross(heading, a), right = -alt_cross(heading, b);
        if (left < 0 || right < 0 || left + right == 0) continue;
        double when = alt_cross(b, a) / (left + right);
        if (when <= last) continue;
        last = when;
        found = true;
        *place = alt_tracer_location(t, i, left / (left + right));
    }
    return found;
}

// Whether a leg of the cut starts on this ring. Meeting a hole twice would part the plot in three.
static bool has_passed(const alt_tracer *t, const alt_plot_cut *cut, int32_t ring)
{
    for (int32_t i = 0; i < cut->count; i++)
        if (alt_ring_of(&t->plot.rings, cut->legs[i].from) == ring) return true;
    return false;
}

// Moves the path's end, and the rest in proportion, so that no kink is left.
static void bend_path(alt_tracer *t, int32_t count, alt_vec end)
{
    alt_vec move = alt_sub(end, t->path[count - 1]), before = t->path[0];
    double length = alt_line_length(t->path, count), passed = 0;
    for (int32_t i = 1; i + 1 < count; i++) {
        passed += alt_distance(before, t->path[i]);
        before = t->path[i];
        t->path[i] = alt_step(before, move, passed / length);
    }
    t->path[count - 1] = end;
}

// A leg that ends on a hole does not part the plot, so the line goes straight over the hole and on
// from its far side, until it reaches the outer ring.
allot_status alt_tracer_cut(alt_tracer *t, alt_ring_location from, alt_vec heading, double snap,
                            alt_plot_cut *out)
{
    *out = (alt_plot_cut){0};
    while (out->count < ALT_MOST_LEGS) {
        alt_ring_location end;
        int32_t count = integrate(t, from.at, &heading, &end);
        if (count == 0) break;
        end = snap_end(t, end, heading, alt_min(snap, MOST_SNAP * alt_distance(from.at, end.at)));
        bend_path(t, count, end.at);
        alt_leg *leg = &out->legs[out->count++];
        *leg = (alt_leg){.from = from.edge, .to = end.edge};
        ALT_TRY(resample(t, t->path, count, leg));
        bool is_large = t->plot.area > LARGE_PLOT * t->unit * t->unit;
        bool is_ample = is_large && is_clear(t, leg, AMPLE_ROOM * t->unit);
        if (!is_ample && !is_clear(t, leg, LEAST_ROOM * t->unit)) break;
        out->cramped |= is_large && !is_ample;
        int32_t ring = alt_ring_of(&t->plot.rings, end.edge);
        if (ring == 0) return ALLOT_OK;
        from = end;
        if (has_passed(t, out, ring) || !pass_hole(t, ring, heading, &from)) break;
    }
    out->count = 0;
    return ALLOT_OK;
}

static void reverse_leg(alt_leg *leg)
{
    for (int32_t i = 0, j = leg->count - 1; i < j; i++, j--) {
        alt_vec kept = leg->points[i];
        leg->points[i] = leg->points[j];
        leg->points[j] = kept;
    }
    int32_t from = leg->from;
    leg->from = leg->to;
    leg->to = from;
}

allot_status alt_tracer_cut_through(alt_tracer *t, const alt_ring_location places[2],
                                    const alt_vec headings[2], double snap, alt_plot_cut *out)
{
    alt_plot_cut halves[2];
    *out = (alt_plot_cut){0};
    for (int32_t i = 0; i < 2; i++) {
        ALT_TRY(alt_tracer_cut(t, places[i], headings[i], snap, &halves[i]));
        if (halves[i].count == 0) return ALLOT_OK;
    }
    if (halves[0].count + halves[1].count > ALT_MOST_LEGS) return ALLOT_OK;
    for (int32_t i = 1; i < halves[1].count; i++)
        if (has_passed(t, &halves[0], alt_ring_of(&t->plot.rings, halves[1].legs[i].from)))
            return ALLOT_OK;
    ALT_ASSERT(alt_ring_of(&t->plot.rings, halves[0].legs[halves[0].count - 1].to) == 0);
    // Both run outwards from the hole. The first is reversed, to lead in from the outer ring.
    out->cramped = halves[0].cramped || halves[1].cramped;
    for (int32_t i = halves[0].count - 1; i >= 0; i--) {
        reverse_leg(&halves[0].legs[i]);
        out->legs[out->count++] = halves[0].legs[i];
    }
    for (int32_t i = 0; i < halves[1].count; i++) out->legs[out->count++] = halves[1].legs[i];
    return ALLOT_OK;
}

allot_status alt_tracer_star(alt_tracer *t, alt_vec centre, const alt_ring_location ends[3],
                             alt_plot_cut *out)
{
    *out = (alt_plot_cut){.star = true};
    if (!alt_polygon_contains(&t->plot.rings, centre)) return ALLOT_OK;
    for (int32_t i = 0; i < 3; i++) {
        out->legs[i] = (alt_leg){.from = ALT_NONE, .to = ends[i].edge};
        ALT_TRY(resample(t, (alt_vec[]){centre, ends[i].at}, 2, &out->legs[i]));
        if (!is_clear(t, &out->legs[i], LEAST_ROOM * t->unit)) return ALLOT_OK;
    }
    out->count = 3;
    return ALLOT_OK;
}
