#include "check/street_rules.h"

#include "base/sort.h"
#include "geometry/angle.h"
#include "geometry/box.h"
#include "geometry/predicates.h"
#include "planar/faces.h"

// In metres. A street's direction at a junction is taken over the length of two cars, and its
// curvature from two chords of one car each, so that neither depends on how finely it was drawn.
#define ARM_REACH 10.0
#define CHORD 5.0
// An arc that is drawn in straight pieces turns by up to this much more between two chords than
// the true arc does. In radians: 3.5 degrees.
#define DRAWING_TURN 0.061
// A bound is kept if only rounding broke it.
#define ROUNDING 1e-6
// A street may run this many block lengths without a junction.
#define LONGEST_RUN 1.5
// Open land excuses a long block if it is at least this share of it.
#define OPEN_SHARE 0.025

typedef struct {
    alt_arena *arena;
    const alt_street_net *net;
    const alt_net_arms *arms;
    const alt_street_rules *rules;
    alt_breaches *out;
} judge;

// ---- Arms

static alt_vec arm_point(const alt_street_net *net, int32_t arm, int32_t index)
{
    const alt_link *link = &net->links[arm / 2];
    return link->points[arm & 1 ? link->count - 1 - index : index];
}

static alt_vec arm_heading(const alt_street_net *net, int32_t arm, double reach)
{
    // A short ring must not come back to its start.
    double left = alt_min(reach, net->links[arm / 2].length / 2);
    alt_vec start = arm_point(net, arm, 0), at = start;
    for (int32_t i = 1; i < net->links[arm / 2].count && left > 0; i++) {
        alt_vec next = arm_point(net, arm, i);
        double length = alt_distance(at, next);
        at = length > left ? alt_lerp(at, next, left / length) : next;
        left -= length;
    }
    return alt_unit(alt_sub(at, start));
}

// By its first piece, which is what tells the faces apart.
static double arm_rank(const alt_street_net *net, int32_t arm)
{
    return alt_turn_rank((alt_vec){1, 0}, alt_sub(arm_point(net, arm, 1), arm_point(net, arm, 0)));
}

allot_status alt_net_arms_make(alt_arena *arena, const alt_street_net *net, alt_net_arms *out)
{
    int32_t count = 2 * net->link_count;
    int32_t *starts = ALT_ZEROED(arena, int32_t, net->node_count + 2);
    *out = (alt_net_arms){starts, ALT_NEW(arena, int32_t, count), ALT_NEW(arena, alt_vec, count)};
    alt_keyed *order = ALT_NEW(arena, alt_keyed, count);
    ALT_NEED(starts && out->arms && out->headings && order);
    for (int32_t arm = 0; arm < count; arm++) starts[alt_arm_node(net, arm) + 2]++;
    for (int32_t n = 0; n < net->node_count; n++) starts[n + 2] += starts[n + 1];
    for (int32_t arm = 0; arm < count; arm++) {
        order[starts[alt_arm_node(net, arm) + 1]++] = (alt_keyed){arm_rank(net, arm), arm};
        out->headings[arm] = arm_heading(net, arm, ARM_REACH);
    }
    for (int32_t n = 0; n < net->node_count; n++)
        alt_sort(order + starts[n], alt_node_degree(out, n));
    for (int32_t i = 0; i < count; i++) out->arms[i] = order[i].index;
    return ALLOT_OK;
}

static allot_status report(const judge *j, const char *rule, const char *unit, int32_t link,
                           alt_vec place, double value, double limit)
{
    allot_breach breach = {.rule = rule,
                           .unit = unit,
                           .layer = ALLOT_LAYER_STREETS,
                           .id = j->net->links[link].id,
                           .place = place,
                           .value = value,
                           .limit = limit};
    ALT_NEED(ALT_PUSH(j->arena, *j->out, breach));
    return ALLOT_OK;
}

// A link at the node that is not exempt, or -1.
static int32_t judged_link(const judge *j, int32_t node)
{
    for (int32_t i = j->arms->starts[node]; i < j->arms->starts[node + 1]; i++)
        if (!j->net->links[j->arms->arms[i] / 2].exempt) return j->arms->arms[i] / 2;
    return -1;
}

// ---- Junctions

// A street that touches an entrance and goes on is two links, but must not turn sharply there.
static allot_status judge_passing(const judge *j, int32_t node, const int32_t arms[2])
{
    const alt_street_net *net = j->net;
    if (net->links[arms[0] / 2].exempt || net->links[arms[1] / 2].exempt) return ALLOT_OK;
    alt_vec in = alt_scale(arm_heading(net, arms[0], CHORD), -1);
    double turn = fabs(alt_turn_angle(in, arm_heading(net, arms[1], CHORD))) - DRAWING_TURN;
    if (turn * j->rules->curve_radius_min <= CHORD) return ALLOT_OK;
    return report(j, "curve_radius_min", "m", arms[0] / 2, net->nodes[node], CHORD / turn,
                  j->rules->curve_radius_min);
}

static allot_status judge_node(const judge *j, int32_t node)
{
    const int32_t *arms = j->arms->arms + j->arms->starts[node];
    int32_t degree = alt_node_degree(j->arms, node), link = judged_link(j, node);
    if (link < 0) return ALLOT_OK;
    alt_vec at = j->net->nodes[node];
    if (degree == 1 && j->rules->loops_only && !j->net->is_entrance[node])
        return report(j, "pattern", "", link, at, 1, 0);
    if (degree == 2) return judge_passing(j, node, arms);
    double least = 180;
    for (int32_t i = 0, before = degree - 1; degree > 2 && i < degree; before = i++) {
        if (j->net->links[arms[i] / 2].exempt && j->net->links[arms[before] / 2].exempt) continue;
        alt_vec a = j->arms->headings[arms[before]], b = j->arms->headings[arms[i]];
        least = alt_min(least, fabs(alt_turn_angle(a, b)) * 180 / ALT_PI);
    }
    if (least >= j->rules->junction_angle_min - ROUNDING) return ALLOT_OK;
    return report(j, "junction_angle_min", "degrees", link, at, least,
                  j->rules->junction_angle_min);
}

static allot_status judge_spacing(const judge *j)
{
    const alt_street_net *net = j->net;
    double least = j->rules->junction_spacing_min;
    alt_keyed *order = ALT_NEW(j->arena, alt_keyed, net->node_count);
    ALT_NEED(order);
    int32_t count = 0;
    for (int32_t n = 0; n < net->node_count; n++)
        if (alt_node_degree(j->arms, n) > 2) order[count++] = (alt_keyed){net->nodes[n].x, n};
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = i + 1; k < count && order[k].key - order[i].key < least; k++) {
            alt_vec a = net->nodes[order[i].index], b = net->nodes[order[k].index];
            double apart = alt_distance(a, b);
            if (apart >= least - ROUNDING) continue;
            int32_t link = ALT_MAX(judged_link(j, order[i].index), judged_link(j, order[k].index));
            if (link >= 0)
                ALT_TRY(report(j, "junction_spacing_min", "m", link, alt_lerp(a, b, 0.5), apart,
                               least));
        }
    return ALLOT_OK;
}

// ---- Links

// The point `way` along the link from point `i`, forwards or backwards. False if it ends sooner.
static bool point_along(const alt_link *link, int32_t i, int32_t step, double way, alt_vec *out)
{
    for (double left = way; i + step >= 0 && i + step < link->count; i += step) {
        double length = alt_distance(link->points[i], link->points[i + step]);
        *out = alt_lerp(link->points[i], link->points[i + step], left / length);
        if (length >= left) return true;
        left -= length;
    }
    return false;
}

static double turn_between(alt_vec before, alt_vec at, alt_vec after)
{
    return fabs(alt_turn_angle(alt_sub(at, before), alt_sub(after, at))) - DRAWING_TURN;
}

// A hook within a chord of an end has no point with a whole chord on each side, so it is seen from
// the end of that chord.
static allot_status judge_hooks(const judge *j, int32_t index)
{
    const alt_link *link = &j->net->links[index];
    double radius = j->rules->curve_radius_min;
    for (int32_t last = 0; last < 2; last++) {
        int32_t end = last ? link->count - 1 : 0, step = last ? -1 : 1;
        alt_vec at, after;
        if (!point_along(link, end, step, CHORD, &at) ||
            !point_along(link, end, step, 2 * CHORD, &after))
            break;
        double turn = turn_between(link->points[end], at, after);
        if (turn * radius > CHORD)
            return report(j, "curve_radius_min", "m", index, at, CHORD / turn, radius);
    }
    return ALLOT_OK;
}

// One breach for each bend that is too tight, at its tightest point.
static allot_status judge_curves(const judge *j, int32_t index)
{
    const alt_link *link = &j->net->links[index];
    double radius = j->rules->curve_radius_min, worst = 0;
    if (radius <= 0) return ALLOT_OK;
    alt_vec place = {0, 0};
    int32_t earlier = j->out->count;
    for (int32_t i = 1; i < link->count; i++) {
        alt_vec at = link->points[i], before, after;
        double turn = 0;
        if (point_along(link, i, -1, CHORD, &before) && point_along(link, i, 1, CHORD, &after))
            turn = turn_between(before, at, after);
        bool tight = turn * radius > CHORD;
        if (tight && turn > worst) {
            worst = turn;
            place = at;
        }
        if (worst > 0 && (!tight || alt_distance(at, link->points[i + 1]) > CHORD)) {
            ALT_TRY(report(j, "curve_radius_min", "m", index, place, CHORD / worst, radius));
            worst = 0;
        }
    }
    return j->out->count > earlier ? ALLOT_OK : judge_hooks(j, index);
}

static alt_vec link_middle(const alt_link *link)
{
    return alt_lerp(link->points[(link->count - 1) / 2], link->points[link->count / 2], 0.5);
}

static allot_status judge_link(const judge *j, int32_t index)
{
    const alt_link *link = &j->net->links[index];
    if (link->exempt) return ALLOT_OK;
    double longest = LONGEST_RUN * j->rules->block_length;
    if (link->length > longest + ROUNDING)
        ALT_TRY(report(j, "block_length", "m", index, link_middle(link), link->length, longest));
    return judge_curves(j, index);
}

// ---- Blocks

static allot_status judge_block(const judge *j, alt_points ring, int32_t link,
                                const alt_open_land *open, int32_t open_count)
{
    double area = alt_ring_area(ring.items, ring.count), open_area = 0;
    if (link < 0 || area <= ROUNDING) return ALLOT_OK;
    alt_box box;
    ALT_TRY(alt_box_around(j->arena, ring.items, ring.count, &box));
    if (box.length <= j->rules->block_length + ROUNDING) return ALLOT_OK;
    for (int32_t i = 0; i < open_count; i++)
        if (alt_ring_contains(ring.items, ring.count, open[i].inside)) open_area += open[i].area;
    if (open_area >= OPEN_SHARE * area) return ALLOT_OK;
    return report(j, "block_length", "m", link, box.centre, box.length, j->rules->block_length);
}

// Walks round each face, with the face on the left.
static allot_status judge_blocks(const judge *j, const alt_open_land *open, int32_t open_count)
{
    const alt_street_net *net = j->net;
    int32_t count = 2 * net->link_count, *nexts = ALT_NEW(j->arena, int32_t, count);
    ALT_NEED(nexts);
    for (int32_t n = 0; n < net->node_count; n++)
        for (int32_t i = j->arms->starts[n], end = j->arms->starts[n + 1], before = end - 1;
             i < end; before = i++)
            nexts[j->arms->arms[i] ^ 1] = j->arms->arms[before];
    alt_points ring = {0};
    for (int32_t first = 0; first < count; first++) {
        int32_t link = -1;
        double length = 0;
        ring.count = 0;
        for (int32_t arm = first, next; (next = nexts[arm]) >= 0; arm = next) {
            const alt_link *own = &net->links[arm / 2];
            ALT_NEED(ALT_RESERVE(j->arena, ring, own->count));
            for (int32_t i = 0; i + 1 < own->count; i++)
                ring.items[ring.count++] = arm_point(net, arm, i);
            if (!own->exempt) link = arm / 2;
            length += own->length;
            nexts[arm] = -1;
        }
        if (length > 2 * j->rules->block_length)
            ALT_TRY(judge_block(j, ring, link, open, open_count));
    }
    return ALLOT_OK;
}

// ---- Access

static allot_status judge_connection(const judge *j)
{
    const alt_street_net *net = j->net;
    int32_t *sets = ALT_NEW(j->arena, int32_t, net->node_count), main = -1;
    double *lengths = ALT_ZEROED(j->arena, double, net->node_count);
    ALT_NEED(sets && lengths);
    for (int32_t n = 0; n < net->node_count; n++) sets[n] = n;
    for (int32_t i = 0; i < net->link_count; i++)
        alt_sets_join(sets, net->links[i].from, net->links[i].to);
    for (int32_t i = 0; i < net->link_count; i++)
        if (!net->links[i].exempt)
            lengths[alt_set_of(sets, net->links[i].from)] += net->links[i].length;
    for (int32_t n = 0; n < net->node_count; n++) {
        int32_t set = alt_set_of(sets, n);
        if (net->is_entrance[n] && (main < 0 || lengths[set] > lengths[main])) main = set;
        if (net->is_entrance[n] && !net->one_network) lengths[set] = 0;
    }
    if (main < 0) return ALLOT_OK;
    lengths[main] = 0;
    for (int32_t i = 0; i < net->link_count; i++) {
        double *length = &lengths[alt_set_of(sets, net->links[i].from)];
        if (*length == 0 || net->links[i].exempt) continue;
        ALT_TRY(report(j, "connected", "m", i, link_middle(&net->links[i]), *length, 0));
        *length = 0;
    }
    return ALLOT_OK;
}

// A node in the depth-first search of Tarjan 1974. A link with no other way round is a bridge of
// the graph: one below which no link leads back to where the search has been.
typedef struct {
    int32_t order, lowest; // When it was reached, from 1; and the least that its subtree touches.
    int32_t arm;           // By which it was reached, or -1.
    int32_t next;          // Its next arm to try.
    double single;         // The length of the bridges between it and an entrance.
    bool goes_on;          // There is a bridge below it.
} visit;

// Lists the nodes that `root` leads to, parents first. Every entrance touches order 0, the world.
static void search_from(const judge *j, int32_t root, visit *visits, alt_ints *reached)
{
    const alt_street_net *net = j->net;
    for (int32_t node = root, arm = -1; node >= 0;) {
        visit *v = &visits[node];
        if (v->order == 0) {
            reached->items[reached->count++] = node;
            *v = (visit){.order = reached->count, .arm = arm, .next = j->arms->starts[node]};
            v->lowest = net->is_entrance[node] ? 0 : v->order;
        }
        if (v->next == j->arms->starts[node + 1]) {
            node = v->arm < 0 ? -1 : alt_arm_node(net, v->arm);
            if (node >= 0) visits[node].lowest = ALT_MIN(visits[node].lowest, v->lowest);
            continue;
        }
        arm = j->arms->arms[v->next++];
        int32_t other = alt_arm_node(net, arm ^ 1);
        if (visits[other].order == 0) node = other;
        else if ((arm ^ 1) != v->arm) v->lowest = ALT_MIN(v->lowest, visits[other].order);
    }
}

static bool is_behind_bridge(const judge *j, const visit *v)
{
    return v->arm >= 0 && v->lowest == v->order && !j->net->links[v->arm / 2].exempt;
}

static allot_status judge_dead_ends(const judge *j)
{
    const alt_street_net *net = j->net;
    visit *visits = ALT_ZEROED(j->arena, visit, net->node_count);
    alt_ints reached = {0};
    ALT_NEED(visits && ALT_RESERVE(j->arena, reached, net->node_count + 1));
    for (int32_t n = 0; n < net->node_count; n++)
        if (net->is_entrance[n] && visits[n].order == 0) search_from(j, n, visits, &reached);
    for (int32_t i = 0; i < reached.count; i++) {
        visit *v = &visits[reached.items[i]];
        if (v->arm >= 0) v->single = visits[alt_arm_node(net, v->arm)].single;
        if (is_behind_bridge(j, v)) v->single += net->links[v->arm / 2].length;
    }
    // Only the last bridge of a way is reported.
    for (int32_t i = reached.count - 1; i >= 0; i--) {
        const visit *v = &visits[reached.items[i]];
        bool bridge = is_behind_bridge(j, v);
        if (v->arm >= 0) visits[alt_arm_node(net, v->arm)].goes_on |= bridge || v->goes_on;
        if (bridge && !v->goes_on && v->single > j->rules->dead_end_max + ROUNDING)
            ALT_TRY(report(j, "dead_end_max", "m", v->arm / 2, net->nodes[reached.items[i]],
                           v->single, j->rules->dead_end_max));
    }
    return ALLOT_OK;
}

allot_status alt_judge_streets(alt_arena *arena, const alt_street_net *net,
                               const alt_net_arms *arms, const alt_street_rules *rules,
                               const alt_open_land *open, int32_t open_count, alt_breaches *out)
{
    judge j = {arena, net, arms, rules, out};
    for (int32_t n = 0; n < net->node_count; n++) ALT_TRY(judge_node(&j, n));
    for (int32_t i = 0; i < net->link_count; i++) ALT_TRY(judge_link(&j, i));
    ALT_TRY(judge_spacing(&j));
    ALT_TRY(judge_blocks(&j, open, open_count));
    ALT_TRY(judge_connection(&j));
    return judge_dead_ends(&j);
}
