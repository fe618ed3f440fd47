// The breaches of a drawing: those of the street rules, and those that only the land can show.
#include "plan/score.h"

#include "streets/frontage.h"
#include "terrain/grade.h"

// In street widths: this much of a street may cross the boundary at a way in.
#define MOUTH 1.45
// The cosine of the most that a street may leave a way in off the square: 65 degrees.
#define SIDEWAYS 0.42
// In metres: the least land between two streets that do not meet.
#define LEAST_VERGE 3.0
// A turning circle is drawn round its radius, and so reaches this much further.
#define CIRCLE_ROOM 1.02
// In metres: a park has access along this much street, whose kerb is no further off than the
// second.
#define PARK_FRONT 10.0
#define PARK_GAP 0.06
// The search keeps this share of `cut_max` in hand, for the heights between those that it looks at.
#define CUT_IN_HAND 0.03
// This many square metres of too deep a cut weigh as much as one more breach.
#define HEAVY_CUT 40.0

typedef struct {
    alt_arena *arena;
    const alt_terms *t;
    const alt_sketch *s;
    const alt_drawing *d;
    alt_breaches *out;
    alt_ints found;
} finder;

static allot_status report(finder *f, const char *rule, int32_t link, alt_vec place, double value,
                           double limit)
{
    allot_breach breach = {.rule = rule,
                           .unit = "m",
                           .layer = ALLOT_LAYER_STREETS,
                           .id = link + 1,
                           .place = place,
                           .value = value,
                           .limit = limit};
    ALT_NEED(ALT_PUSH(f->arena, *f->out, breach));
    return ALLOT_OK;
}

// ---- Streets against each other

static bool are_neighbours(const alt_sketch *s, int32_t a, int32_t b)
{
    for (int32_t end = 0; end < 2; end++) {
        int32_t node = s->edges[a].ends[end];
        for (int32_t i = 0; i < s->nodes[node].degree; i++) {
            int32_t far = alt_sketch_beyond(s, s->nodes[node].edges[i], node);
            if (far == s->edges[b].ends[0] || far == s->edges[b].ends[1]) return true;
        }
    }
    return false;
}

// The land that an edge paves reaches this far from it, at most.
static double reach_of(const finder *f, int32_t edge)
{
    const int32_t *ends = f->s->edges[edge].ends;
    bool bulb = alt_ends_in_circle(f->d, ends[0]) || alt_ends_in_circle(f->d, ends[1]);
    return alt_max(f->d->halves[f->d->link_of[edge]], bulb ? f->t->plan.rules.turning_radius : 0);
}

static allot_status judge_pair(finder *f, int32_t a, int32_t b)
{
    const alt_sketch *s = f->s;
    const int32_t *p = s->edges[a].ends, *q = s->edges[b].ends;
    if (p[0] == q[0] || p[0] == q[1] || p[1] == q[0] || p[1] == q[1]) return ALLOT_OK;
    double apart = alt_segments_apart(alt_sketch_at(s, a, 0), alt_sketch_at(s, a, 1),
                                      alt_sketch_at(s, b, 0), alt_sketch_at(s, b, 1));
    if (apart < ALT_SNAP) return ALLOT_FAILED;
    double halves[2] = {f->d->halves[f->d->link_of[a]], f->d->halves[f->d->link_of[b]]};
    double lack = halves[0] + halves[1] + LEAST_VERGE - apart;
    if (lack > 0 && are_neighbours(s, a, b)) lack = 0;
    for (int32_t k = 0; k < 4; k++) {
        int32_t node = k < 2 ? p[k] : q[k - 2], other = k < 2 ? b : a;
        if (!alt_ends_in_circle(f->d, node) || f->d->link_of[a] == f->d->link_of[b]) continue;
        double way = sqrt(alt_segment_distance_squared(
            alt_sketch_at(s, other, 0), alt_sketch_at(s, other, 1), s->nodes[node].at));
        lack = alt_max(lack, f->t->plan.rules.turning_radius + halves[k < 2] + LEAST_VERGE - way);
    }
    if (lack <= 0) return ALLOT_OK;
    alt_vec from = alt_sketch_at(s, a, 0), to = alt_sketch_at(s, a, 1);
    alt_vec middle = alt_step(alt_sketch_at(s, b, 0), alt_sketch_along(s, b), 0.5);
    return report(f, "street_width", f->d->link_of[a],
                  alt_lerp(from, to, alt_segment_share(from, to, middle)),
                  alt_max(2 * halves[0] - lack, 0), 2 * halves[0]);
}

// Gives ALLOT_FAILED if two cross.
static allot_status judge_crowding(finder *f)
{
    const alt_sketch *s = f->s;
    alt_extent *boxes = ALT_NEW(f->arena, alt_extent, s->edge_count);
    ALT_NEED(boxes);
    for (int32_t a = 0; a < s->edge_count; a++) {
        boxes[a] = alt_extent_of(alt_sketch_at(s, a, 0), alt_sketch_at(s, a, 1),
                                 reach_of(f, a) + LEAST_VERGE / 2);
        for (int32_t b = 0; b < a; b++)
            if (alt_extent_meet(boxes[a], boxes[b]) &&
                (s->edges[a].road < 0 || s->edges[b].road < 0))
                ALT_TRY(judge_pair(f, a, b));
    }
    return ALLOT_OK;
}

// ---- Streets against the land

// How much of an arm may cross the boundary. `*over` gains how far it is from leading on to the
// land.
static double mouth_of(const finder *f, int32_t arm, double *over)
{
    const alt_terms *t = f->t;
    int32_t node = alt_arm_node(&f->d->net, arm);
    const alt_sketch_node *n = &f->s->nodes[node];
    if (!f->d->net.is_entrance[node] || !(t->joins_freely || n->flags & ALT_NODE_ENTRANCE))
        return 0;
    double before = 0;
    for (int32_t i = 0; i < n->degree && n->degree > 2; i++)
        if (f->s->edges[n->edges[i]].road >= 0)
            before =
                t->roads.items[f->s->edges[n->edges[i]].road].width / 2 + ALT_KERB_ERROR + t->verge;
    double probe = f->d->halves[arm / 2];
    alt_vec within = alt_step(n->at, f->d->arms.headings[arm], before + probe);
    *over += alt_max(SIDEWAYS * probe - alt_room_at(&t->room, within) - t->room.cell / 2, 0);
    return before + MOUTH * 2 * probe;
}

static allot_status judge_clearance(finder *f, int32_t index)
{
    const alt_link *link = &f->d->net.links[index];
    double sum = 0, worst = 0, way = 0, half = f->d->halves[index];
    double mouth = mouth_of(f, 2 * index, &sum), far_mouth = mouth_of(f, 2 * index + 1, &sum);
    alt_vec place = link->points[mouth > 0 ? 0 : link->count - 1];
    for (int32_t i = 1; i < link->count; i++) {
        alt_strip_of_land strip = {link->points[i - 1], link->points[i], half,
                                   alt_max(mouth - way, 0), 0};
        way += alt_distance(strip.a, strip.b);
        strip.far_mouth = alt_max(far_mouth - (link->length - way) - ALT_TOUCH, 0);
        double over;
        ALT_TRY(alt_room_overreach(&f->t->room, strip, f->arena, &f->found, &over));
        sum += over;
        if (over > worst) place = alt_lerp(strip.a, strip.b, 0.5);
        worst = alt_max(worst, over);
    }
    return sum > 0 ? report(f, "boundary", index, place, sum, 0) : ALLOT_OK;
}

static allot_status judge_circle(finder *f, int32_t node)
{
    int32_t link = f->d->arms.arms[f->d->arms.starts[node]] / 2;
    double radius = f->t->plan.rules.turning_radius, over;
    if (!f->d->is_new[link] || radius <= 0) return ALLOT_OK;
    alt_vec at = f->d->net.nodes[node];
    alt_strip_of_land disc = {.a = at, .b = at, .radius = CIRCLE_ROOM * radius};
    ALT_TRY(alt_room_overreach(&f->t->room, disc, f->arena, &f->found, &over));
    return over > 0 ? report(f, "turning_radius", link, at, alt_max(radius - over, 0), radius)
                    : ALLOT_OK;
}

// How far a straight piece of street is from giving access at a gate, in metres.
static double gate_gap(const alt_park_gate *gate, alt_vec a, alt_vec b, double half)
{
    alt_frame frame = {alt_step(gate->middle, gate->outwards, half), alt_left(gate->outwards)};
    alt_vec p = alt_to_frame(frame, a), q = alt_to_frame(frame, b);
    double reach = alt_max(gate->reach, PARK_FRONT / 2);
    double low = alt_max(alt_min(p.x, q.x), -reach), high = alt_min(alt_max(p.x, q.x), reach);
    if (high - low < ALT_SNAP)
        return PARK_FRONT + sqrt(alt_segment_distance_squared(p, q, (alt_vec){0, 0}));
    double rise = (q.y - p.y) / (q.x - p.x);
    double off = alt_max(fabs(p.y + rise * (low - p.x)), fabs(p.y + rise * (high - p.x)));
    return alt_max(PARK_FRONT - (high - low) - ALT_SNAP, 0) + alt_max(off - PARK_GAP, 0);
}

static allot_status judge_park(finder *f, const alt_kept_park *park)
{
    double least = INFINITY;
    alt_vec place = park->land.points.items[0];
    for (int32_t i = 0; i < f->d->net.link_count && least > 0; i++) {
        const alt_link *link = &f->d->net.links[i];
        for (int32_t k = 1; k < link->count; k++) {
            alt_vec a = link->points[k - 1], b = link->points[k];
            if (alt_distance_squared(a, b) < PARK_FRONT * PARK_FRONT) continue;
            for (const alt_park_gate *g = park->gates; g && g < park->gates + park->gate_count;
                 g++) {
                double gap = gate_gap(g, a, b, f->d->halves[i]);
                if (gap < least) place = g->middle;
                least = alt_min(least, gap);
            }
        }
    }
    // A park that a given street runs by or through may have no room before any edge.
    alt_vec foot;
    for (int32_t i = 0; i < park->land.points.count && least > 0 && f->t->base.edge_count > 0;
         i++) {
        int32_t e = alt_sketch_nearest(&f->t->base, park->land.points.items[i], false, &foot);
        if (alt_distance(foot, park->land.points.items[i]) <
            f->t->roads.items[f->t->base.edges[e].road].width / 2 + PARK_GAP)
            least = 0;
    }
    return least > 0 ? report(f, "park_access", -1, place, alt_min(least, f->t->pitch), 0)
                     : ALLOT_OK;
}

static allot_status judge_grade(finder *f, double *excess)
{
    const alt_street_net *net = &f->d->net;
    alt_grade_line *lines = ALT_NEW(f->arena, alt_grade_line, net->link_count);
    int32_t *links = ALT_NEW(f->arena, int32_t, net->link_count);
    ALT_NEED(lines && links);
    alt_grade_graph graph = {.lines = lines, .node_count = net->node_count};
    for (int32_t i = 0; i < net->link_count; i++) {
        const alt_link *l = &net->links[i];
        if (l->exempt) continue;
        links[graph.line_count] = i;
        lines[graph.line_count++] = (alt_grade_line){l->points, l->count, l->from, l->to};
    }
    if (graph.line_count == 0) return ALLOT_OK;
    alt_least_cut cut;
    double most = f->t->plan.cut_max, aim = most * (1 - CUT_IN_HAND);
    ALT_TRY(alt_ground_least_cut(f->t->ground, &graph, f->t->plan.grade_max, aim, f->arena, NULL,
                                 &cut));
    *excess += sqrt(cut.excess / HEAVY_CUT + 1) - 1;
    return cut.cut > aim && cut.line >= 0
               ? report(f, "cut_max", links[cut.line], cut.at, cut.cut, most)
               : ALLOT_OK;
}

allot_status alt_find_faults(alt_arena *arena, const alt_terms *t, const alt_sketch *s,
                             const alt_drawing *d, alt_breaches *out, double *excess)
{
    finder f = {.arena = arena, .t = t, .s = s, .d = d, .out = out};
    ALT_TRY(judge_crowding(&f));
    ALT_TRY(alt_judge_streets(arena, &d->net, &d->arms, &t->plan.rules, t->open.items,
                              t->open.count, out));
    for (int32_t i = 0; i < d->net.link_count; i++)
        if (d->is_new[i]) ALT_TRY(judge_clearance(&f, i));
    for (int32_t n = 0; n < d->net.node_count; n++)
        if (alt_ends_in_circle(d, n)) ALT_TRY(judge_circle(&f, n));
    for (int32_t i = 0; i < t->parks.count; i++) ALT_TRY(judge_park(&f, &t->parks.items[i]));
    return t->ground ? judge_grade(&f, excess) : ALLOT_OK;
}
