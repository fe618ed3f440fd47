#include "plan/drawing.h"

#include "check/walk.h"
#include "geometry/angle.h"
#include "geometry/predicates.h"

// In metres: an arc is drawn in pieces that stray this far from it.
#define ARC_STRAY 0.12
// A right angle is rounded as tightly as the rule allows, since that keeps the most lots. A gentler
// bend sweeps: as its turn falls from TIGHT_TURN radians to nothing, its arc starts up to SWEEP lot
// depths sooner.
#define TIGHT_TURN 1.35
#define SWEEP 1.0
// Posts stand this share of the way to the middle of a block apart.
#define POST_STEP 0.3
// A street that serves this many lots is a collector. At ten trips a day for each, that is the
// thousand vehicles at which codes commonly draw the line.
#define COLLECTOR_LOTS 100.0

enum { RIM_POSTS = 6 };
// The rim of a turning circle that is open to lots, in radians, and the turn from post to post.
#define RIM 4.4
static const alt_vec rim_step = {0.7429, 0.6694}, rim_start = {-0.2595, -0.9657};

// What is known of each node.
typedef struct {
    double slope;   // The tangent of half its turn.
    double least;   // How much of each edge it needs.
    double tangent; // How much it takes.
} bend;

typedef struct {
    alt_arena *arena;
    const alt_terms *t;
    const alt_sketch *s;
    alt_drawing *d;
    bend *bends;
    double *lengths; // Of the edges.
    ALT_LIST(alt_link) links;
    alt_points points;
    alt_ints first_posts; // For each link.
    double step;
} drawer;

static bool is_way_in(const alt_terms *t, const alt_sketch *s, int32_t node)
{
    const alt_sketch_node *n = &s->nodes[node];
    if (n->flags & ALT_NODE_ENTRANCE) return true;
    for (int32_t i = 0; i < n->degree; i++)
        if (s->edges[n->edges[i]].road >= 0 && t->exempt[s->edges[n->edges[i]].road])
            return alt_room_at(&t->room, n->at) < t->half;
    return false;
}

static void measure_bend(drawer *w, int32_t node)
{
    const alt_terms *t = w->t;
    const alt_sketch_node *n = &w->s->nodes[node];
    bend *b = &w->bends[node];
    if (n->flags || !alt_sketch_is_bend(w->s, node) || !alt_sketch_is_new(w->s, n->edges[0])) {
        double least = n->degree > 2 ? t->lead : t->half;
        if (n->degree == 1 && !n->flags) least = alt_max(least, t->plan.rules.turning_radius);
        *b = (bend){.least = least};
        return;
    }
    alt_vec in = alt_scale(alt_sketch_heading(w->s, n->edges[0], node), -1);
    alt_vec on = alt_sketch_heading(w->s, n->edges[1], node);
    double turn = w->d->turns[node] = fabs(alt_turn_angle(in, on));
    b->slope = fabs(alt_cross(in, on)) / alt_max(1 + alt_dot(in, on), ALT_SNAP);
    b->least = t->radius * b->slope;
    b->tangent = b->least + SWEEP * t->size.depth * alt_max(1 - turn / TIGHT_TURN, 0);
}

// The two ends of an edge get what they need, and share the rest.
static void share_edges(drawer *w)
{
    for (int32_t e = 0; e < w->s->edge_count; e++) {
        w->lengths[e] = alt_length(alt_sketch_along(w->s, e));
        if (!alt_sketch_is_new(w->s, e)) continue;
        bend *ends[2] = {&w->bends[w->s->edges[e].ends[0]], &w->bends[w->s->edges[e].ends[1]]};
        double need = ends[0]->least + ends[1]->least, spare = w->lengths[e] - need;
        if (spare < 0) {
            w->d->cramp -= spare;
            w->d->cramp_at = alt_sketch_at(w->s, e, 0);
        }
        for (int32_t i = 0; i < 2; i++) {
            double share = ends[!i]->slope > 0 ? spare / 2 : spare;
            double most =
                spare < 0 ? ends[i]->least * w->lengths[e] / need : ends[i]->least + share;
            ends[i]->tangent = alt_min(ends[i]->tangent, most);
        }
    }
}

static allot_status add_point(drawer *w, alt_vec at)
{
    alt_link *link = &w->links.items[w->links.count - 1];
    double way = link->count ? alt_distance(w->points.items[w->points.count - 1], at) : 1;
    if (way < ALT_SNAP * 10) {
        w->points.items[w->points.count - 1] =
            link->count > 1 ? at : w->points.items[w->points.count - 1];
        return ALLOT_OK;
    }
    if (link->count++) link->length += way;
    ALT_NEED(ALT_PUSH(w->arena, w->points, at));
    return ALLOT_OK;
}

static allot_status add_straight(drawer *w, alt_vec from, alt_vec heading, double length)
{
    int32_t count = (int32_t)ceil(length / w->step - 0.05);
    ALT_NEED(ALT_RESERVE(w->arena, w->d->posts, count + 1));
    for (int32_t i = 0; i < count; i++)
        w->d->posts.items[w->d->posts.count++] =
            (alt_post){.at = alt_step(from, heading, length * (i + 0.5) / count),
                       .left = alt_left(heading),
                       .length = length / count,
                       .has_left = true};
    return ALLOT_OK;
}

// For a turn of up to about a radian, by the first terms of the series.
static alt_vec small_turn(double angle)
{
    double a = angle * angle;
    return alt_unit((alt_vec){1 - a / 2 * (1 - a / 12 * (1 - a / 30)),
                              angle * (1 - a / 6 * (1 - a / 20 * (1 - a / 42)))});
}

static allot_status add_arc(drawer *w, int32_t node, alt_vec in, alt_vec on)
{
    const bend *b = &w->bends[node];
    alt_vec at = w->s->nodes[node].at, start = alt_step(at, in, -b->tangent);
    double side = alt_cross(in, on) > 0 ? 1 : -1, radius = b->tangent / b->slope,
           turn = w->d->turns[node];
    alt_vec centre = alt_step(start, alt_left(in), side * radius),
            spoke = alt_scale(alt_left(in), -side);
    int32_t pieces =
        (int32_t)alt_clamp(ceil(turn * sqrt(radius / (8 * ARC_STRAY))), ceil(turn), 64);
    alt_vec step = small_turn(side * turn / pieces), own = spoke;
    ALT_TRY(add_point(w, start));
    for (int32_t i = 1; i < pieces; i++)
        ALT_TRY(add_point(w, alt_step(centre, own = alt_turned(own, step), radius)));
    ALT_TRY(add_point(w, alt_step(at, on, b->tangent)));

    int32_t posts = (int32_t)ceil(alt_max(turn * radius / w->step, turn / 0.6));
    step = small_turn(side * turn / posts / 2);
    for (int32_t i = 0; i < posts; i++) {
        spoke = alt_turned(spoke, step);
        alt_post post = {alt_step(centre, spoke, radius), alt_scale(spoke, -side),
                         turn * radius / posts, side / radius, .has_left = true};
        ALT_NEED(ALT_PUSH(w->arena, w->d->posts, post));
        spoke = alt_turned(spoke, step);
    }
    return ALLOT_OK;
}

static allot_status add_rim(drawer *w, alt_vec centre, alt_vec heading)
{
    double radius = alt_max(w->t->plan.rules.turning_radius - w->t->half, 1);
    alt_vec spoke = alt_turned(heading, rim_start);
    for (int32_t i = 0; i < RIM_POSTS; i++, spoke = alt_turned(spoke, rim_step)) {
        alt_post post = {alt_step(centre, spoke, radius), alt_scale(spoke, -1),
                         RIM * radius / RIM_POSTS, 1 / radius, .has_left = false};
        ALT_NEED(ALT_PUSH(w->arena, w->d->posts, post));
    }
    return ALLOT_OK;
}

static allot_status draw_link(drawer *w, int32_t first, int32_t edge)
{
    const alt_sketch *s = w->s;
    int32_t index = w->links.count, road = s->edges[edge].road, node = first;
    alt_link link = {.from = first, .id = index + 1, .exempt = road >= 0 && w->t->exempt[road]};
    w->links.items[w->links.count++] = link;
    w->first_posts.items[index] = w->d->posts.count;
    w->d->is_new[index] = road < 0;
    w->d->halves[index] = road < 0 ? w->t->half : w->t->roads.items[road].width / 2;
    ALT_TRY(add_point(w, s->nodes[first].at));
    alt_vec heading = alt_sketch_heading(s, edge, node);
    if (s->nodes[first].degree == 1 && !w->d->net.is_entrance[first])
        ALT_TRY(add_rim(w, s->nodes[first].at, alt_scale(heading, -1)));
    for (double taken = 0;;) {
        int32_t next = alt_sketch_beyond(s, edge, node);
        bool goes_on = next != first && alt_sketch_is_bend(s, next);
        double tangent = goes_on ? w->bends[next].tangent : 0;
        w->d->link_of[edge] = index;
        ALT_TRY(add_straight(w, alt_step(s->nodes[node].at, heading, taken), heading,
                             w->lengths[edge] - taken - tangent));
        node = next;
        if (!goes_on) break;
        edge = alt_sketch_other(s, edge, node);
        alt_vec on = alt_sketch_heading(s, edge, node);
        ALT_TRY(tangent > ALT_SNAP ? add_arc(w, node, heading, on)
                                   : add_point(w, s->nodes[node].at));
        heading = on;
        taken = tangent;
    }
    w->links.items[index].to = node;
    ALT_TRY(add_point(w, s->nodes[node].at));
    if (s->nodes[node].degree == 1 && !w->d->net.is_entrance[node])
        ALT_TRY(add_rim(w, s->nodes[node].at, heading));
    return w->links.items[index].count > 1 ? ALLOT_OK : ALLOT_FAILED;
}

// Every lot is taken to drive the shortest way out. A link has lots on both sides, and sends those
// of each half to its nearer end.
static allot_status widen_collectors(drawer *w)
{
    alt_drawing *d = w->d;
    int32_t count = d->net.node_count;
    double *ways = ALT_NEW(w->arena, double, count), *loads = ALT_ZEROED(w->arena, double, count);
    int32_t *arrivals = ALT_NEW(w->arena, int32_t, count),
            *order = ALT_NEW(w->arena, int32_t, count + 1);
    ALT_NEED(ways && loads && arrivals && order);
    for (int32_t n = 0; n < count; n++) ways[n] = d->net.is_entrance[n] ? 0 : INFINITY;
    ALT_TRY(alt_net_ways(w->arena, &d->net, &d->arms, ways, arrivals, order));
    for (int32_t arm = 0; arm < 2 * d->net.link_count; arm++)
        loads[alt_arm_node(&d->net, arm)] += d->net.links[arm / 2].length / w->t->size.width;
    int32_t last = 0;
    while (order[last] >= 0) last++;
    while (last-- > 0) {
        int32_t arm = arrivals[order[last]];
        if (arm < 0) continue;
        loads[alt_arm_node(&d->net, arm)] += loads[order[last]];
        if (d->is_new[arm / 2] && loads[order[last]] >= COLLECTOR_LOTS)
            d->halves[arm / 2] = w->t->plan.street_width_max / 2;
    }
    return ALLOT_OK;
}

static allot_status draw_links(drawer *w)
{
    const alt_sketch *s = w->s;
    for (int32_t e = 0; e < s->edge_count; e++) w->d->link_of[e] = -1;
    // First from junctions and ends. What is left are rings with neither.
    for (int32_t pass = 0; pass < 2; pass++)
        for (int32_t n = 0; n < s->node_count; n++)
            for (int32_t i = 0; i < s->nodes[n].degree; i++)
                if (w->d->link_of[s->nodes[n].edges[i]] < 0 && (pass || !alt_sketch_is_bend(s, n)))
                    ALT_TRY(draw_link(w, n, s->nodes[n].edges[i]));
    w->first_posts.items[w->links.count] = w->d->posts.count;
    for (int32_t i = 0, start = 0; i < w->links.count; start += w->links.items[i++].count)
        w->links.items[i].points = w->points.items + start;
    return ALLOT_OK;
}

allot_status alt_draw(alt_arena *arena, const alt_terms *t, const alt_sketch *s, alt_drawing *out)
{
    int32_t nodes = s->node_count, edges = s->edge_count;
    alt_vec *places = ALT_NEW(arena, alt_vec, nodes);
    bool *ways_in = ALT_NEW(arena, bool, nodes);
    *out = (alt_drawing){.net = {places, ways_in, nodes, .one_network = t->one_network},
                         .halves = ALT_NEW(arena, double, edges),
                         .is_new = ALT_NEW(arena, bool, edges),
                         .link_of = ALT_NEW(arena, int32_t, edges),
                         .turns = ALT_ZEROED(arena, double, nodes)};
    drawer w = {.arena = arena,
                .t = t,
                .s = s,
                .d = out,
                .step = POST_STEP * t->setback,
                .bends = ALT_NEW(arena, bend, nodes),
                .lengths = ALT_NEW(arena, double, edges)};
    ALT_NEED(places && ways_in && out->halves && out->is_new && out->link_of && out->turns &&
             w.bends && w.lengths && ALT_RESERVE(arena, w.links, edges + 1) &&
             ALT_RESERVE(arena, w.first_posts, edges + 1) &&
             ALT_RESERVE(arena, w.points, 8 * (int64_t)edges) &&
             ALT_RESERVE(arena, out->posts, 12 * (int64_t)edges));
    for (int32_t n = 0; n < nodes; n++) {
        places[n] = s->nodes[n].at;
        ways_in[n] = !alt_sketch_is_bend(s, n) && is_way_in(t, s, n);
        measure_bend(&w, n);
    }
    share_edges(&w);
    ALT_TRY(draw_links(&w));
    out->net.links = w.links.items;
    out->net.link_count = w.links.count;
    ALT_TRY(alt_net_arms_make(arena, &out->net, &out->arms));
    if (t->plan.street_width_max > t->plan.street_width) ALT_TRY(widen_collectors(&w));
    for (int32_t i = 0; i < w.links.count; i++)
        for (int32_t k = w.first_posts.items[i]; k < w.first_posts.items[i + 1]; k++)
            out->posts.items[k].half = out->posts.items[k].has_left ? out->halves[i] : t->half;
    return ALLOT_OK;
}
