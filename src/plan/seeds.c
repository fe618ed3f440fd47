#include "plan/seeds.h"

#include "base/sort.h"
#include "geometry/thin.h"
#include "plan/rings.h"
#include "plan/ways.h"
#include "planar/faces.h"
#include "terrain/ground.h"

// A curved family follows the ring through bends of up to this cosine (42 degrees).
#define GENTLE 0.74
// A street of a family is left out if it has less than this share of a block's depth beside it.
#define CROWDED 0.55
// Cross streets leave the blocks this share of the longest that they may be.
#define BLOCK_SHARE 0.93

enum { MOST_CROSSINGS = 256, CONTOUR_STEPS = 12 };
// One seed in this many has a spine, and one in this many has rings within rings.
enum { SPINE_EVERY = 8, NEST_EVERY = 6 };

typedef struct {
    alt_pen *pen;
    alt_sketch *s;
    const alt_terms *t;
    alt_worker *worker;
    alt_loops rings;
    double comb; // The chance that a street of the family is a dead end.
} sower;

static allot_status add_rings(sower *w, const alt_loops *rings)
{
    for (const alt_points *ring = rings->items; ring && ring < rings->items + rings->count;
         ring++) {
        int32_t first = alt_sketch_add_node(w->s, ring->items[0]), node = first;
        for (int32_t i = 1; i < ring->count; i++)
            node = alt_sketch_extend(w->s, node, ring->items[i]);
        if (alt_sketch_add_edge(w->s, node, first, ALT_NEW_STREET) < 0) return ALLOT_FAILED;
    }
    return ALLOT_OK;
}

// ---- Families

static alt_vec point_on(const alt_vec *line, double place)
{
    int32_t i = (int32_t)place;
    return place == i ? line[i] : alt_lerp(line[i], line[i + 1], place - i);
}

// It may graze a park, since a shift mends that.
static bool has_room(const alt_terms *t, const alt_vec *line, double from, double to)
{
    int32_t steps = 1 + (int32_t)(alt_distance(point_on(line, from), point_on(line, to)) / t->lead);
    for (int32_t i = 0; i <= steps; i++)
        if (alt_room_at(&t->room, point_on(line, from + (to - from) * i / steps)) < -t->half)
            return false;
    return true;
}

// Lays the part of a line between two places, each a point's index and a share of the next piece,
// where it crosses streets. If a park is in the way, a dead end runs towards that from each.
static void lay_stretch(sower *w, const alt_vec *line, double from, double to, bool crosses)
{
    const alt_terms *t = w->t;
    alt_vec start = point_on(line, from), end = point_on(line, to), foot;
    alt_vec middle = point_on(line, (from + to) / 2);
    if (!alt_loops_enclose(&w->rings, middle) || alt_distance(start, end) < t->setback) return;
    (void)alt_sketch_nearest(w->s, middle, false, &foot);
    if (alt_distance(foot, middle) < alt_min(CROWDED * t->pitch, 0.35 * alt_distance(start, end)))
        return;
    if (!has_room(t, line, from, to)) {
        for (int32_t k = 0; k < 2 && !crosses; k++) {
            int32_t edge = alt_sketch_nearest(w->s, k ? end : start, false, &foot);
            (void)alt_pen_run(w->pen, alt_sketch_split(w->s, edge, foot, t->half),
                              alt_unit(alt_sub(middle, foot)), false);
        }
        return;
    }
    int32_t first = alt_sketch_add_node(w->s, middle), ends[2] = {first, first};
    // Bends too near the ends are left out, as a junction needs a straight.
    double mid = (from + to) / 2;
    for (int32_t i = (int32_t)mid; i > from; i--)
        if (i < mid && alt_distance(line[i], start) > t->setback)
            ends[0] = alt_sketch_extend(w->s, ends[0], line[i]);
    for (int32_t i = (int32_t)mid + 1; i < to; i++)
        if (alt_distance(line[i], end) > t->setback)
            ends[1] = alt_sketch_extend(w->s, ends[1], line[i]);
    int32_t open = !crosses && alt_pen_chance(w->pen) < w->comb ? alt_pen_choice(w->pen, 2) : -1;
    for (int32_t k = 0; k < 2 && ends[0] >= 0 && ends[1] >= 0; k++) {
        alt_vec at = k ? end : start;
        if (k == open &&
            alt_pen_run(w->pen, ends[k], alt_unit(alt_sub(at, w->s->nodes[ends[k]].at)), false))
            continue;
        int32_t edge = alt_sketch_nearest(w->s, at, false, &foot);
        (void)alt_pen_land(w->pen, ends[k], edge, foot);
    }
}

static void lay_line(sower *w, const alt_vec *line, int32_t count, bool crosses)
{
    alt_keyed places[MOST_CROSSINGS];
    int32_t found = 0;
    for (int32_t i = 0; i + 1 < count; i++)
        for (int32_t e = 0; e < w->s->edge_count && found < MOST_CROSSINGS; e++) {
            if (!alt_sketch_has(w->s, e)) continue;
            double length = alt_distance(line[i], line[i + 1]);
            double way = alt_ray_reach(line[i], alt_unit(alt_sub(line[i + 1], line[i])),
                                       alt_sketch_at(w->s, e, 0), alt_sketch_at(w->s, e, 1));
            if (way < length) places[found++] = (alt_keyed){i + way / length, e};
        }
    alt_sort(places, found);
    for (int32_t i = 1; i < found; i++)
        lay_stretch(w, line, places[i - 1].key, places[i].key, crosses);
}

// How far the rings reach from `origin` along `direction`, back and ahead.
static void span_of(const sower *w, alt_vec origin, alt_vec direction, double span[2])
{
    span[0] = span[1] = 0;
    for (const alt_points *ring = w->rings.items; ring && ring < w->rings.items + w->rings.count;
         ring++)
        for (int32_t i = 0; i < ring->count; i++) {
            double reach = alt_dot(alt_sub(ring->items[i], origin), direction);
            span[0] = alt_min(span[0], reach);
            span[1] = alt_max(span[1], reach);
        }
}

// Streets beside a guide, and across them as many as the length of a block asks for. The guide has
// room for a point before and one after it, by which it is drawn on.
static allot_status lay_family(sower *w, alt_vec *guide, int32_t count)
{
    const alt_terms *t = w->t;
    alt_vec along = alt_unit(alt_sub(guide[count], guide[1])),
            *line = ALT_NEW(&w->worker->arena, alt_vec, count + 2);
    ALT_NEED(line);
    double across[2], lengthwise[2], pitch = t->pitch;
    span_of(w, guide[1], alt_left(along), across);
    span_of(w, guide[1], along, lengthwise);
    double far = across[1] - across[0] + lengthwise[1] - lengthwise[0];
    guide[0] = alt_step(guide[1], alt_unit(alt_sub(guide[1], guide[2])), far);
    guide[count + 1] =
        alt_step(guide[count], alt_unit(alt_sub(guide[count], guide[count - 1])), far);
    // Either the last block has what is over, or all share it.
    double blocks = floor(across[1] / pitch + alt_pen_between(w->pen, 0.2, 0.8));
    if (blocks > 1 && alt_pen_choice(w->pen, 2))
        pitch = alt_clamp(across[1] / blocks, 0.8 * pitch, 1.3 * pitch);
    for (int32_t k = (int32_t)(across[0] / pitch) - 1; k <= across[1] / pitch + 1; k++) {
        alt_line_shift(guide, count + 2, false, k * pitch, line);
        lay_line(w, line, count + 2, false);
    }
    double length = lengthwise[1] - lengthwise[0];
    int32_t parts = (int32_t)ceil(length / (BLOCK_SHARE * t->plan.rules.block_length));
    if (length < t->plan.rules.block_length || (parts == 2 && alt_pen_choice(w->pen, 2)))
        return ALLOT_OK;
    for (int32_t k = 1; k < ALT_MIN(parts, length / t->setback); k++) {
        alt_vec through = alt_step(guide[1], along, lengthwise[0] + length * k / parts);
        lay_line(w,
                 (alt_vec[]){alt_step(through, alt_left(along), -far),
                             alt_step(through, alt_left(along), far)},
                 2, true);
    }
    return ALLOT_OK;
}

// An edge of the rings, the longer the likelier.
static const alt_points *choose_edge(sower *w, int32_t *edge)
{
    const alt_points *chosen = w->rings.items;
    double sum = 0;
    *edge = 0;
    for (const alt_points *ring = w->rings.items; ring && ring < w->rings.items + w->rings.count;
         ring++)
        for (int32_t i = 0; i < ring->count; i++) {
            double weight =
                alt_distance_squared(ring->items[i], ring->items[(i + 1) % ring->count]);
            if (alt_pen_chance(w->pen) * (sum += weight) > weight) continue;
            chosen = ring;
            *edge = i;
        }
    return chosen;
}

static bool bends_gently(const alt_points *ring, int32_t i, alt_vec main)
{
    int32_t n = ring->count;
    alt_vec in = alt_unit(alt_sub(ring->items[i % n], ring->items[(i + n - 1) % n]));
    alt_vec on = alt_unit(alt_sub(ring->items[(i + 1) % n], ring->items[i % n]));
    return alt_dot(in, on) > GENTLE && alt_min(alt_dot(in, main), alt_dot(on, main)) > GENTLE / 2;
}

static allot_status follow_ring(sower *w)
{
    int32_t edge;
    const alt_points *ring = choose_edge(w, &edge);
    int32_t n = ring->count, first = edge + n, last = first + 1, manner = alt_pen_choice(w->pen, 5);
    alt_vec main = alt_unit(alt_sub(ring->items[last % n], ring->items[first % n]));
    while (manner < 2 && last - first < n - 1 && bends_gently(ring, first, main)) first--;
    while (manner < 2 && last - first < n - 1 && bends_gently(ring, last, main)) last++;
    alt_vec *guide = ALT_NEW(&w->worker->arena, alt_vec, n + 3);
    ALT_NEED(guide);
    for (int32_t i = first; i <= last; i++) guide[1 + i - first] = ring->items[i % n];
    // Or square to that edge, from somewhere along it.
    if (manner == 4) {
        guide[1] = alt_step(guide[1], main,
                            alt_pen_choice(w->pen, 2) * alt_pen_chance(w->pen) * w->t->pitch);
        guide[2] = alt_step(guide[1], alt_left(main), -1);
    }
    return lay_family(w, guide, last - first + 1);
}

static allot_status follow_park(sower *w)
{
    const alt_kept_park *park = &w->t->parks.items[alt_pen_choice(w->pen, w->t->parks.count)];
    if (park->gate_count == 0) return follow_ring(w);
    const alt_park_gate *gate = &park->gates[alt_pen_choice(w->pen, (park->gate_count + 1) / 2)];
    alt_vec guide[4] = {[1] = alt_step(gate->middle, gate->outwards, w->t->half)};
    guide[2] = alt_add(guide[1], alt_left(gate->outwards));
    return lay_family(w, guide, 2);
}

static allot_status follow_contour(sower *w)
{
    int32_t edges[2];
    const alt_points *a = choose_edge(w, &edges[0]), *b = choose_edge(w, &edges[1]);
    alt_vec line[2 * CONTOUR_STEPS + 1], guide[2 * CONTOUR_STEPS + 3];
    bool kept[2 * CONTOUR_STEPS + 1] = {0};
    line[CONTOUR_STEPS] =
        alt_lerp(a->items[edges[0]], b->items[edges[1]], alt_pen_between(w->pen, 0.3, 0.7));
    // It may climb a little, so that the streets which link the family can be short.
    double span = w->t->pitch * alt_pen_between(w->pen, 1, 3),
           climb = alt_pen_between(w->pen, -0.4, 0.4);
    for (int32_t side = -1; side <= 1; side += 2)
        for (int32_t i = CONTOUR_STEPS; i > 0 && i < 2 * CONTOUR_STEPS; i += side) {
            alt_vec up = alt_unit(alt_ground_gradient(w->t->ground, line[i], span));
            if (up.x == 0 && up.y == 0) return follow_ring(w);
            line[i + side] = alt_step(line[i], alt_unit(alt_step(alt_left(up), up, climb)),
                                      side * sqrt(w->t->free_area) / (2 * CONTOUR_STEPS));
        }
    alt_line_thin(line, 0, 2 * CONTOUR_STEPS, w->t->half * 1.5, kept);
    int32_t count = 0;
    for (int32_t i = 0; i <= 2 * CONTOUR_STEPS; i++)
        if (kept[i]) guide[++count] = line[i];
    return lay_family(w, guide, count);
}

// Each inner ring has spokes to the one round it, as far apart as the length of a block allows.
static allot_status nest_rings(sower *w, alt_ring_shape shape)
{
    shape.setback += w->t->pitch;
    alt_loops inner;
    ALT_TRY(alt_rings_within(w->worker, w->t, shape, &inner));
    if (inner.count == 0) return ALLOT_OK;
    ALT_TRY(add_rings(w, &inner));
    for (const alt_points *ring = inner.items; ring && ring < inner.items + inner.count; ring++) {
        double length = alt_ring_length(ring->items, ring->count);
        double spacing = length / alt_max(2, ceil(length / (0.6 * w->t->plan.rules.block_length)));
        double next = alt_pen_chance(w->pen) * spacing;
        for (int32_t i = 0; i < ring->count; i++) {
            alt_vec a = ring->items[i], b = ring->items[(i + 1) % ring->count], foot;
            double own = alt_distance(a, b);
            while (next < own) {
                int32_t edge = alt_sketch_nearest(w->s, alt_lerp(a, b, next / own), true, &foot);
                (void)alt_pen_run(w->pen, alt_sketch_split(w->s, edge, foot, 2 * w->t->lead),
                                  alt_left(alt_unit(alt_sub(a, b))), true);
                next += alt_max(spacing, w->t->setback);
            }
            next -= own;
        }
    }
    w->rings = inner;
    return ALLOT_OK;
}

// ---- Joining up

static bool has_street(const alt_sketch *s, const alt_port *port)
{
    const alt_sketch_node *n = port->node < 0 ? NULL : &s->nodes[port->node];
    for (int32_t i = 0; n && i < n->degree; i++)
        if (alt_dot(alt_sketch_heading(s, n->edges[i], port->node), port->inwards) > 0.5)
            return true;
    return false;
}

// From a port to the far end of the land, or as far as a dead end may go.
static allot_status add_spine(sower *w, const alt_port *port)
{
    const alt_terms *t = w->t;
    const alt_room *room = &t->room;
    double need = alt_max(t->plan.rules.turning_radius, t->half) + room->cell, best = -INFINITY;
    double longest =
        t->plan.rules.dead_end_max * (t->ports.count > 1 ? 4 : alt_pen_between(w->pen, 0.5, 1));
    alt_vec end = port->at;
    for (int32_t i = 0; i < 400; i++) {
        alt_vec at = {alt_pen_chance(w->pen) * room->columns, 0};
        at.y = alt_pen_chance(w->pen) * room->rows;
        at = alt_step(room->origin, at, room->cell);
        double own = alt_room_at(room, at), way = alt_way_cost(t, port, at);
        double merit = alt_min(way, 2 * longest - way) + 4 * alt_min(own, t->setback) +
                       20 * alt_min(own - need, 0);
        if (way == INFINITY || merit <= best) continue;
        best = merit;
        end = at;
    }
    alt_points way;
    ALT_TRY(alt_way_back(&w->worker->arena, t, port, end, 1.5 * t->half, &way));
    if (way.count == 0)
        way = (alt_points){(alt_vec[]){end = alt_step(port->at, port->inwards, 2 * need), port->at},
                           2, 2};
    return alt_pen_follow(w->pen, alt_sketch_add_node(w->s, end), way, port) ? ALLOT_OK
                                                                             : ALLOT_FAILED;
}

static void group_nodes(const alt_sketch *s, int32_t *sets)
{
    for (int32_t n = 0; n < s->node_count; n++) sets[n] = n;
    for (int32_t e = 0; e < s->edge_count; e++)
        if (alt_sketch_has(s, e)) alt_sets_join(sets, s->edges[e].ends[0], s->edges[e].ends[1]);
}

// The middle of an edge that is not joined to the port, and is the cheapest to reach from it.
static int32_t nearest_stray(sower *w, const alt_port *port, int32_t *sets, alt_vec *at)
{
    alt_sketch *s = w->s;
    group_nodes(s, sets);
    int32_t best = -1, own = alt_sketch_nearest(s, port->at, false, at);
    double least = INFINITY;
    for (int32_t e = 0; own >= 0 && e < s->edge_count; e++) {
        if (!alt_sketch_has(s, e) || (s->edges[e].road >= 0 && w->t->exempt[s->edges[e].road]) ||
            alt_set_of(sets, s->edges[e].ends[0]) == alt_set_of(sets, s->edges[own].ends[0]))
            continue;
        alt_vec middle = alt_step(alt_sketch_at(s, e, 0), alt_sketch_along(s, e),
                                  alt_pen_between(w->pen, 0.3, 0.7));
        if (alt_way_cost(w->t, port, middle) >= least) continue;
        least = alt_way_cost(w->t, port, *at = middle);
        best = e;
    }
    return best;
}

static allot_status join_strays(sower *w, const alt_port *port)
{
    int32_t *sets = ALT_NEW(&w->worker->arena, int32_t, w->s->room);
    ALT_NEED(sets);
    alt_vec at;
    for (int32_t i = 0, edge; i < w->s->room / 8 && (edge = nearest_stray(w, port, sets, &at)) >= 0;
         i++) {
        alt_points way;
        ALT_TRY(alt_way_back(&w->worker->arena, w->t, port, at, 1.5 * w->t->half, &way));
        int32_t node = alt_sketch_split(w->s, edge, at, 1), first = w->s->edge_count;
        if (!alt_pen_follow(w->pen, node, way, port)) return ALLOT_FAILED;
        if (alt_sketch_is_new(w->s, first) && w->s->edges[first].ends[0] == node)
            (void)alt_pen_square(w->pen, node, first);
    }
    return ALLOT_OK;
}

static allot_status join_ports(sower *w)
{
    const alt_terms *t = w->t;
    int32_t count = t->ports.count, first = alt_pen_choice(w->pen, count);
    int32_t wanted = t->joins_freely ? 1 + alt_pen_choice(w->pen, 2) : count;
    for (int32_t i = 0; i < ALT_MIN(wanted, count); i++) {
        const alt_port *port =
            &t->ports.items[(first + i * (t->joins_freely ? count / 2 : 1)) % count];
        allot_status status =
            has_street(w->s, port) ? ALLOT_OK : alt_pen_enter(w->pen, &w->worker->arena, port);
        ALT_TRY(status == ALLOT_FAILED ? add_spine(w, port) : status);
    }
    for (int32_t i = 0; i < count; i++)
        if (i == first || t->free.count > 1 || t->joins_freely)
            ALT_TRY(join_strays(w, &t->ports.items[i]));
    return ALLOT_OK;
}

// Streets that no way leads to are of no use.
static allot_status drop_strays(sower *w)
{
    alt_sketch *s = w->s;
    int32_t *sets = ALT_NEW(&w->worker->arena, int32_t, s->node_count);
    bool *reached = ALT_ZEROED(&w->worker->arena, bool, s->node_count);
    ALT_NEED(sets && reached);
    group_nodes(s, sets);
    for (int32_t n = 0; n < s->node_count; n++)
        reached[alt_set_of(sets, n)] |= s->nodes[n].flags != 0;
    for (int32_t e = 0; e < s->edge_count; e++)
        if (alt_sketch_has(s, e) && !reached[alt_set_of(sets, s->edges[e].ends[0])])
            alt_sketch_remove_edge(s, e);
    return ALLOT_OK;
}

allot_status alt_sow(alt_pen *pen, alt_worker *worker, int32_t index)
{
    const alt_terms *t = pen->t;
    sower w = {.pen = pen, .s = pen->s, .t = t, .worker = worker};
    alt_sketch_copy(pen->s, &t->base);
    if (t->joins_freely && (index == 0 || t->ports.count == 0)) return ALLOT_OK;
    if (t->plan.pattern == ALT_PLAN_CUL_DE_SAC) w.comb = 0.9;
    else if (!t->plan.rules.loops_only && alt_pen_choice(pen, 4) == 0) w.comb = 0.5;
    alt_ring_shape shape = {.setback = t->setback,
                            .behind_roads = true,
                            .round_parks =
                                alt_pen_choice(pen, 3) == 0 || t->free.count > t->site.count};
    shape.girth = t->half + t->size.depth * alt_pen_between(pen, 0.2, 0.8);
    shape.stray = t->size.depth * alt_pen_between(pen, 0.08, 0.8);
    // Where a ring will only just fit, its lots must be shallower.
    if (alt_pen_choice(pen, 4) == 0) shape.setback -= t->size.depth * alt_pen_between(pen, 0, 0.4);
    bool wants_ring = t->plan.rules.loops_only || index % SPINE_EVERY != SPINE_EVERY - 1;
    if (wants_ring) ALT_TRY(alt_rings_within(worker, t, shape, &w.rings));
    // Or it runs nearer the boundary still, with lots on its inner side alone.
    if (wants_ring && w.rings.count == 0 && (t->plan.rules.loops_only || index % 2)) {
        shape.setback = alt_pen_between(pen, t->half + shape.stray / 4, t->setback);
        shape.girth = t->radius;
        shape.stray /= 4;
        ALT_TRY(alt_rings_within(worker, t, shape, &w.rings));
    }
    if (w.rings.count > 0) {
        ALT_TRY(add_rings(&w, &w.rings));
        if (index % NEST_EVERY == NEST_EVERY - 1) ALT_TRY(nest_rings(&w, shape));
        if (t->ground && alt_pen_choice(pen, 3)) ALT_TRY(follow_contour(&w));
        else if (t->parks.count > 0 && alt_pen_choice(pen, 3) == 0) ALT_TRY(follow_park(&w));
        else ALT_TRY(follow_ring(&w));
    }
    for (const alt_kept_park *park = t->parks.items; park && park < t->parks.items + t->parks.count;
         park++)
        if (park->gate_count > 0 && shape.round_parks && alt_pen_choice(pen, 3))
            (void)alt_pen_pass_gate(pen, &park->gates[alt_pen_choice(pen, park->gate_count)]);
    ALT_TRY(join_ports(&w));
    return drop_strays(&w);
}
