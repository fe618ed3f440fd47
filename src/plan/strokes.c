#include "plan/strokes.h"

#include "geometry/angle.h"
#include "plan/ways.h"

// In degrees: a street is bent square unless it meets another this much above the least angle.
#define ANGLE_IN_HAND 1.0
// In half widths: a street that would land this near a node lands on it.
#define LANDING_SNAP 1.2
// The sines within which edges are in one line, and above which one can guide a node of another.
#define IN_LINE 1e-4
#define GUIDING 0.1

// The straight before a junction, and the arc of a bend by this sine and cosine.
static double stub_length(const alt_terms *t, double sine, double cosine)
{
    return t->lead + t->radius * sine / (1 + cosine) + 1;
}

static bool is_skew(const alt_terms *t, alt_vec a, alt_vec b)
{
    double angle = fabs(alt_turn_angle(a, b)) * 180 / ALT_PI;
    return alt_min(angle, 180 - angle) <
           alt_min(t->plan.rules.junction_angle_min + ANGLE_IN_HAND, 89.5);
}

// Where a street along `heading`, which would meet an edge at `at`, must bend to meet it square,
// and where it then does. False if that is off the edge, or further back than `room`.
static bool find_bend(const alt_pen *pen, int32_t edge, alt_vec at, alt_vec heading, double room,
                      alt_vec *bend, alt_vec *foot)
{
    alt_vec a = alt_sketch_at(pen->s, edge, 0), b = alt_sketch_at(pen->s, edge, 1);
    alt_vec along = alt_unit(alt_sub(b, a));
    double cosine = fabs(alt_cross(along, heading));
    double back =
        stub_length(pen->t, fabs(alt_dot(along, heading)), cosine) / alt_max(cosine, ALT_SNAP);
    *bend = alt_step(at, heading, -back);
    *foot = alt_lerp(a, b, alt_segment_share(a, b, *bend));
    return back + pen->t->lead < room;
}

bool alt_pen_land(alt_pen *pen, int32_t node, int32_t edge, alt_vec at)
{
    alt_sketch *s = pen->s;
    if (node < 0) return false;
    alt_vec from = s->nodes[node].at, heading = alt_unit(alt_sub(at, from)), bend, foot;
    if (is_skew(pen->t, heading, alt_sketch_along(s, edge)) &&
        find_bend(pen, edge, at, heading, alt_distance(from, at), &bend, &foot)) {
        node = alt_sketch_extend(s, node, bend);
        at = foot;
    }
    int32_t end = alt_sketch_split(s, edge, at, LANDING_SNAP * pen->t->half);
    return alt_sketch_add_edge(s, node, end, ALT_NEW_STREET) >= 0;
}

bool alt_pen_run(alt_pen *pen, int32_t node, alt_vec heading, bool may_join)
{
    const alt_terms *t = pen->t;
    if (node < 0) return false;
    alt_vec from = pen->s->nodes[node].at;
    double way, start = 2 * t->lead, radius = alt_max(t->plan.rules.turning_radius, t->half);
    int32_t edge = alt_sketch_cast(pen->s, from, heading, &way);
    // In stretches, since a long ray takes long strides.
    double land = start;
    for (double stretch = t->pitch; stretch == t->pitch && land < way; land += stretch)
        stretch = alt_room_ahead(&t->room, alt_step(from, heading, land), heading, t->pitch);
    bool joins = edge >= 0 && way < land + (pen->s->edges[edge].road >= 0 ? start : 0);
    if (joins && may_join) return alt_pen_land(pen, node, edge, alt_step(from, heading, way));
    double length =
        (joins ? way - t->setback : land) - radius - t->size.depth * alt_pen_between(pen, 0.5, 1);
    length = alt_min(length, t->plan.rules.dead_end_max * alt_pen_between(pen, 0.4, 1));
    return length > radius + t->lead &&
           alt_sketch_extend(pen->s, node, alt_step(from, heading, length)) >= 0;
}

bool alt_pen_square(alt_pen *pen, int32_t node, int32_t edge)
{
    alt_sketch *s = pen->s;
    alt_vec at = s->nodes[node].at, heading = alt_sketch_heading(s, edge, node);
    int32_t far = alt_sketch_beyond(s, edge, node), nearest = -1;
    // It leans towards the edge that it will land on.
    for (int32_t i = 0; i < s->nodes[node].degree; i++) {
        int32_t own = s->nodes[node].edges[i];
        if (own != edge &&
            (nearest < 0 || alt_dot(heading, alt_sketch_heading(s, own, node)) >
                                alt_dot(heading, alt_sketch_heading(s, nearest, node))))
            nearest = own;
    }
    if (nearest < 0 || !is_skew(pen->t, heading, alt_sketch_along(s, nearest))) return false;
    alt_sketch_remove_edge(s, edge);
    return alt_pen_land(pen, far, nearest, at);
}

static int32_t node_of_port(alt_sketch *s, const alt_port *port)
{
    for (int32_t n = 0; n < s->node_count; n++)
        if (alt_same(s->nodes[n].at, port->at)) return n;
    alt_vec foot;
    int32_t edge = alt_sketch_nearest(s, port->at, false, &foot);
    return edge < 0 ? -1 : alt_sketch_split(s, edge, foot, 1);
}

bool alt_pen_follow(alt_pen *pen, int32_t node, alt_points way, const alt_port *port)
{
    alt_sketch *s = pen->s;
    for (int32_t i = 1; i < way.count && node >= 0; i++) {
        alt_vec from = s->nodes[node].at, heading = alt_unit(alt_sub(way.items[i], from));
        double reach, length = alt_distance(from, way.items[i]);
        int32_t edge = alt_sketch_cast(s, from, heading, &reach);
        if (reach < length - ALT_SNAP)
            return alt_pen_land(pen, node, edge, alt_step(from, heading, reach));
        if (i + 1 == way.count)
            return alt_sketch_add_edge(s, node, node_of_port(s, port), ALT_NEW_STREET) >= 0;
        node = alt_sketch_extend(s, node, way.items[i]);
    }
    return false;
}

// Straight in, if that meets a street soon and has room all the way.
static bool enter_straight(alt_pen *pen, const alt_port *port)
{
    const alt_terms *t = pen->t;
    double way;
    int32_t edge = alt_sketch_cast(pen->s, port->at, port->inwards, &way);
    if (edge < 0 || way > 1.5 * t->pitch) return false;
    for (int32_t i = 3; i * t->half < way - alt_distance(port->at, port->boundary); i++)
        if (alt_room_at(&t->room, alt_step(port->boundary, port->inwards, i * t->half)) < t->half)
            return false;
    alt_vec at = alt_step(port->at, port->inwards, way);
    return alt_pen_land(pen, node_of_port(pen->s, port), edge, at);
}

allot_status alt_pen_enter(alt_pen *pen, alt_arena *arena, const alt_port *port)
{
    alt_sketch *s = pen->s;
    if (alt_pen_chance(pen) < 0.8 && enter_straight(pen, port)) return ALLOT_OK;
    int32_t best = -1;
    alt_vec place = port->at;
    double least = INFINITY;
    for (int32_t e = 0; e < s->edge_count; e++) {
        if (!alt_sketch_has(s, e) || (s->edges[e].road >= 0 && pen->t->exempt[s->edges[e].road]))
            continue;
        int32_t parts = 1 + (int32_t)(alt_length(alt_sketch_along(s, e)) / (2 * pen->t->lead));
        for (int32_t i = 0; i <= parts; i++) {
            alt_vec at =
                alt_step(alt_sketch_at(s, e, 0), alt_sketch_along(s, e), (double)i / parts);
            double cost = alt_way_cost(pen->t, port, at) + alt_pen_chance(pen) * pen->t->setback;
            if (cost >= least || alt_distance(at, port->at) < 2 * pen->t->lead) continue;
            least = cost;
            place = at;
            best = e;
        }
    }
    if (best < 0) return ALLOT_FAILED;
    alt_points way;
    ALT_TRY(alt_way_back(arena, pen->t, port, place, pen->t->half * alt_pen_between(pen, 0.7, 2),
                         &way));
    int32_t node = alt_sketch_split(s, best, place, 1), first = s->edge_count;
    if (!alt_pen_follow(pen, node, way, port)) return ALLOT_FAILED;
    if (s->nodes[node].degree > 2 && alt_sketch_is_new(s, first) && s->edges[first].ends[0] == node)
        (void)alt_pen_square(pen, node, first);
    return ALLOT_OK;
}

bool alt_pen_pass_gate(alt_pen *pen, const alt_park_gate *gate)
{
    alt_vec along = alt_left(gate->outwards);
    int32_t node =
        alt_sketch_add_node(pen->s, alt_step(gate->middle, gate->outwards, pen->t->half));
    if (node < 0) return false;
    bool joined = false;
    for (int32_t side = -1; side <= 1; side += 2) {
        alt_vec heading = alt_scale(along, side), at = pen->s->nodes[node].at;
        double way;
        int32_t edge = alt_sketch_cast(pen->s, at, heading, &way);
        if (edge < 0 || way > 3 * pen->t->pitch) return false;
        joined = alt_pen_land(pen, node, edge, alt_step(at, heading, way));
        if (!joined) break;
    }
    return joined;
}

// ---- Runs

static int32_t straight_on(const alt_sketch *s, int32_t node, alt_vec direction)
{
    for (int32_t i = 0; i < s->nodes[node].degree; i++) {
        int32_t edge = s->nodes[node].edges[i];
        alt_vec along = alt_sub(s->nodes[alt_sketch_beyond(s, edge, node)].at, s->nodes[node].at);
        if (s->edges[edge].road < 0 &&
            fabs(alt_cross(direction, along)) < IN_LINE * alt_dot(direction, along))
            return alt_sketch_beyond(s, edge, node);
    }
    return -1;
}

void alt_run_of(const alt_sketch *s, int32_t edge, alt_run *out)
{
    out->direction = alt_unit(alt_sketch_along(s, edge));
    int32_t node = s->edges[edge].ends[0];
    for (int32_t i = 0, next; i < ALT_LONGEST_RUN / 2 &&
                              (next = straight_on(s, node, alt_scale(out->direction, -1))) >= 0;
         i++)
        node = next;
    for (out->count = 0; node >= 0 && out->count <= ALT_LONGEST_RUN;
         node = straight_on(s, node, out->direction))
        out->nodes[out->count++] = node;
}

// The direction in which a node may slide: along a road if it is on one, else along the edge that
// crosses the run most squarely, else square to the run.
static alt_vec guide_of(const alt_sketch *s, int32_t node, alt_vec direction)
{
    alt_vec guide = alt_left(direction);
    double best = GUIDING;
    for (int32_t i = 0; i < s->nodes[node].degree; i++) {
        int32_t edge = s->nodes[node].edges[i];
        alt_vec heading = alt_sketch_heading(s, edge, node);
        if (s->edges[edge].road >= 0) return heading;
        if (fabs(alt_cross(direction, heading)) <= best) continue;
        best = fabs(alt_cross(direction, heading));
        guide = heading;
    }
    return guide;
}

bool alt_run_lay(alt_sketch *s, const alt_run *run, alt_vec through, alt_vec direction)
{
    alt_vec places[ALT_LONGEST_RUN + 1];
    if (alt_dot(direction, run->direction) < 0) direction = alt_scale(direction, -1);
    for (int32_t i = 0; i < run->count; i++) {
        const alt_sketch_node *n = &s->nodes[run->nodes[i]];
        double off = alt_cross(direction, alt_sub(through, n->at));
        places[i] = n->at;
        if (fabs(off) < ALT_TOUCH) continue;
        alt_vec guide = guide_of(s, run->nodes[i], run->direction);
        double sine = alt_cross(direction, guide);
        if (n->flags & ALT_NODE_FIXED || fabs(sine) < GUIDING / 2) return false;
        places[i] = alt_step(n->at, guide, off / sine);
        if (i > 0 && alt_dot(alt_sub(places[i], places[i - 1]), direction) < -ALT_SNAP)
            return false;
        // No node passes its neighbour, though it may land on it.
        for (int32_t k = 0; k < n->degree; k++) {
            int32_t other = alt_sketch_beyond(s, n->edges[k], run->nodes[i]);
            alt_vec far = s->nodes[other].at;
            bool in_run = (i > 0 && other == run->nodes[i - 1]) ||
                          (i + 1 < run->count && other == run->nodes[i + 1]);
            if (!in_run &&
                alt_dot(alt_unit(alt_sub(far, n->at)), alt_sub(far, places[i])) < -ALT_SNAP)
                return false;
        }
    }
    for (int32_t i = 0; i < run->count; i++) s->nodes[run->nodes[i]].at = places[i];
    return true;
}
