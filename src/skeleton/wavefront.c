// The wavefront of Aichholzer et al. 1995, simulated event by event. collapse() is their edge
// event, and split() their split event. Time is the distance moved, and so the height of their
// roof.
//
// The arcs are linked as they are drawn: each corner owns the two halves of one arc, and an event
// links those of the corners that end there to those that start. So the faces are closed loops by
// construction, and rounding can only make them the wrong shape, which faces.c finds.
#include "skeleton/wavefront.h"

#include "base/assert.h"
#include "base/queue.h"

// A corner this near to a half turn is a fold: its pieces lie on each other, and it crosses the
// shorter in no time. This is how parallel edges meet head on.
#define FOLD 1e-9
// A corner that is reflex by less than this cannot get ahead of its neighbours.
#define STRAIGHT 1e-10
// Events this soon after the depth still happen, so that no sliver of land is left inside; and so
// do those this soon after them, up to the overrun.
#define LULL 1e-4
#define OVERRUN 1e-3
// A piece that grows more slowly than this is not growing.
#define STILL 1e-6
// The overrun is also no more than this share of a small depth.
#define OVERRUN_SHARE 0.125
// The turn of two joined corners is taken within these bounds, in quarter turns, so that folds on
// folds cannot wind it up without end.
#define LEAST_TURN (-4)
#define MOST_TURN 8

// The budget, in boxes, edges and pieces looked at. It is counted and not timed, so that an outline
// is refused on every machine or on none.
enum { WORK_FOR_ANY = 100000000, WORK_FOR_EACH_EDGE = 40000 };

typedef struct {
    alt_wavefront front;
    alt_arcs arcs;
    alt_queue queue; // Of pieces, by their collapse or their first corner's hit.
    bool vertex_events;
    int32_t most_pieces, live_pieces;
} run;

// The half of a corner's arc that leaves its birthplace. It lies on the face of the `in` piece.
static int32_t rising(const run *r, int32_t corner)
{
    return 2 * (r->front.edge_count + corner);
}

static int32_t falling(const run *r, int32_t corner)
{
    return rising(r, corner) + 1;
}

static int32_t add_node(run *r, alt_vec at, double height)
{
    ALT_ASSERT(r->arcs.node_count < 2 * r->front.edge_count + r->most_pieces);
    int32_t node = r->arcs.node_count++;
    r->arcs.nodes[node] = (alt_arc_node){at, height, node};
    return node;
}

static void end_corner(run *r, int32_t corner, int32_t node)
{
    r->arcs.halves[falling(r, corner)].origin = node;
}

static bool is_fold(const alt_corner *c)
{
    return c->slide == INFINITY;
}

// Two directions give a turn only up to whole circles. Of those, this is the nearest to `expected`.
static double turn_between(double cosine, double sine, double expected)
{
    double sum = fabs(cosine) + fabs(sine);
    double turn = cosine > 0 ? sine / sum : copysign(2, sine) - sine / sum;
    while (turn < expected - 2) turn += 4;
    while (turn > expected + 2) turn -= 4;
    return turn;
}

// The velocity comes from the two directions alone, never from where the two lines cross, which is
// ill-conditioned when they are nearly one line.
static int32_t add_corner(run *r, int32_t in, int32_t out, int32_t node, double expected_turn)
{
    alt_wavefront *f = &r->front;
    ALT_ASSERT(f->corner_count < 3 * f->edge_count + r->most_pieces);
    int32_t index = f->corner_count++, before = f->pieces[in].edge, after = f->pieces[out].edge;
    alt_vec a = f->edges[before].along, b = f->edges[after].along;
    double cosine = alt_dot(a, b), sine = alt_cross(a, b);
    alt_corner *c = &f->corners[index];
    *c = (alt_corner){.at = r->arcs.nodes[node].at,
                      .born = r->arcs.nodes[node].height,
                      .slide = INFINITY,
                      .turn = turn_between(cosine, sine, expected_turn),
                      .hit = {INFINITY, ALT_NONE},
                      .in = in,
                      .out = out};
    if (fabs(c->turn) < (node < f->edge_count ? 2 : 2 - FOLD)) {
        // The tangent of half the turn, by whichever formula does not cancel.
        c->slide = cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
        c->velocity = alt_step(alt_left(b), b, c->slide);
    }
    // A hit on no edge stands for a search that is still to be made.
    if (c->slide < -STRAIGHT) c->hit.time = 0;
    f->pieces[in].end = f->pieces[out].start = index;
    r->arcs.halves[rising(r, index)] = (alt_arc_half){.origin = node, .face = before};
    r->arcs.halves[falling(r, index)] = (alt_arc_half){.face = after};
    return index;
}

// A hit waits while its corner moves by the tolerance, so that pieces which collapse at the same
// moment are out of its way.
static double hit_key(const alt_wavefront *f, const alt_corner *c)
{
    return c->hit.time < INFINITY ? c->hit.time + alt_corner_moment(f, c) : INFINITY;
}

static void enqueue(run *r, int32_t piece)
{
    const alt_piece *p = &r->front.pieces[piece];
    double key = alt_min(p->collapse, hit_key(&r->front, &r->front.corners[p->start]));
    if (key < r->front.end) alt_queue_set(&r->queue, piece, key);
    else alt_queue_remove(&r->queue, piece);
}

// A piece of no length goes at once, unless it is growing from a split and is not `doomed`.
// One that has shrunk to nothing may not grow again, as its face would have a waist of no width.
static void schedule(run *r, int32_t piece, bool doomed)
{
    alt_wavefront *f = &r->front;
    alt_piece *p = &f->pieces[piece];
    const alt_corner *start = &f->corners[p->start], *end = &f->corners[p->end];
    alt_vec span = alt_sub(alt_corner_at(end, f->now), alt_corner_at(start, f->now));
    double length = alt_dot(span, f->edges[p->edge].along), rate = start->slide + end->slide;
    doomed |= p->collapse < INFINITY;
    bool spent = length < f->tolerance && f->now > 0 && (doomed || rate > -STILL);
    // Negative keys come before every real time, and the shortest piece first.
    if (spent || rate == INFINITY) p->collapse = length > 0 ? -1 / (1 + length) : length - 1;
    else p->collapse = rate > 0 ? f->now + length / rate : INFINITY;
    enqueue(r, piece);
}

static void remove_piece(run *r, int32_t piece)
{
    alt_wavefront *f = &r->front;
    alt_piece *p = &f->pieces[piece];
    if (p->before != ALT_NONE) f->pieces[p->before].after = p->after;
    else f->edges[p->edge].piece = p->after;
    if (p->after != ALT_NONE) f->pieces[p->after].before = p->before;
    p->start = ALT_NONE;
    r->live_pieces--;
    alt_queue_remove(&r->queue, piece);
}

// An edge event: the two corners of a piece meet in a node, and one corner goes on from there.
static void collapse(run *r, int32_t piece)
{
    alt_wavefront *f = &r->front;
    int32_t first = f->pieces[piece].start, second = f->pieces[piece].end;
    const alt_corner *a = &f->corners[first], *b = &f->corners[second];
    ALT_ASSERT(a->out == piece && b->in == piece);
    // An error in the time moves the slower corner less.
    const alt_corner *slower = fabs(a->slide) <= fabs(b->slide) ? a : b;
    int32_t node = add_node(r, alt_corner_at(slower, f->now), f->now);
    end_corner(r, first, node);
    end_corner(r, second, node);
    alt_arcs_link(&r->arcs, rising(r, second), falling(r, first));
    remove_piece(r, piece);
    // The loop had only two pieces, and is gone.
    if (a->in == b->out) {
        alt_arcs_link(&r->arcs, rising(r, first), falling(r, second));
        remove_piece(r, a->in);
        return;
    }
    int32_t joined =
        add_corner(r, a->in, b->out, node, alt_clamp(a->turn + b->turn, LEAST_TURN, MOST_TURN));
    alt_arcs_link(&r->arcs, rising(r, first), rising(r, joined));
    alt_arcs_link(&r->arcs, falling(r, joined), falling(r, second));
    schedule(r, a->in, false);
    schedule(r, b->out, false);
}

// Adds a piece from nowhere to where `piece` ends.
static int32_t add_piece_after(run *r, int32_t piece)
{
    alt_wavefront *f = &r->front;
    ALT_ASSERT(f->piece_count < r->most_pieces);
    int32_t rest = f->piece_count++;
    alt_piece *p = &f->pieces[piece];
    f->pieces[rest] = *p;
    f->pieces[rest].before = piece;
    if (p->after != ALT_NONE) f->pieces[p->after].before = rest;
    p->after = rest;
    f->corners[p->end].in = rest;
    r->queue.places[rest] = -1;
    r->live_pieces++;
    return rest;
}

// A split event: a reflex corner runs into a piece. One loop becomes two, or a hole joins its outer
// loop. Both parts of the piece go on sweeping the same face.
static void split(run *r, int32_t corner, int32_t piece)
{
    alt_wavefront *f = &r->front;
    const alt_corner *c = &f->corners[corner];
    alt_vec at = alt_corner_at(c, c->hit.time);
    alt_vec start = alt_corner_at(&f->corners[f->pieces[piece].start], f->now);
    alt_vec end = alt_corner_at(&f->corners[f->pieces[piece].end], f->now);
    f->pieces[piece].collapse = INFINITY;
    int32_t node = add_node(r, at, c->hit.time), rest = add_piece_after(r, piece), left, right;
    // The corner on the longer part is convex. The other may be past a half turn if its part has no
    // length, but the two always add up to a circle more than the old corner.
    if (alt_distance_squared(at, start) > alt_distance_squared(at, end)) {
        right = add_corner(r, piece, c->out, node, 1);
        left = add_corner(r, c->in, rest, node, 4 + c->turn - f->corners[right].turn);
    } else {
        left = add_corner(r, c->in, rest, node, 1);
        right = add_corner(r, piece, c->out, node, 4 + c->turn - f->corners[left].turn);
    }
    end_corner(r, corner, node);
    alt_arcs_link(&r->arcs, rising(r, corner), rising(r, left));
    alt_arcs_link(&r->arcs, falling(r, left), rising(r, right));
    alt_arcs_link(&r->arcs, falling(r, right), falling(r, corner));
    schedule(r, c->in, false);
    schedule(r, c->out, false);
    schedule(r, piece, r->vertex_events);
    schedule(r, rest, r->vertex_events);
}

// A hit is only a forecast (hits.c). If the piece is no longer there, the corner looks further on.
static allot_status take_event(run *r, alt_keyed event)
{
    alt_wavefront *f = &r->front;
    const alt_piece *p = &f->pieces[event.index];
    if (event.key == p->collapse) {
        f->now = alt_max(f->now, p->collapse);
        collapse(r, event.index);
        return ALLOT_OK;
    }
    alt_corner *c = &f->corners[p->start];
    f->now = alt_max(f->now, c->hit.time);
    int32_t piece = c->hit.edge != ALT_NONE ? alt_hit_piece(f, c) : ALT_NONE;
    if (piece == ALT_NONE) {
        c->hit = alt_hit_next(f, c);
        enqueue(r, event.index);
        return ALLOT_OK;
    }
    if (f->piece_count == r->most_pieces) return ALLOT_FAILED;
    split(r, p->start, piece);
    return ALLOT_OK;
}

// Each split uses up a reflex corner and adds a piece and two corners. Each piece ends by adding
// at most one node and one arc.
static allot_status make_room(alt_arena *scratch, int32_t count, run *r)
{
    int32_t pieces = r->most_pieces = 2 * count, arcs = 3 * count + pieces;
    r->front.edges = ALT_NEW(scratch, alt_wavefront_edge, count);
    r->front.pieces = ALT_NEW(scratch, alt_piece, pieces);
    r->front.corners = ALT_NEW(scratch, alt_corner, arcs);
    r->arcs.nodes = ALT_NEW(scratch, alt_arc_node, 2 * count + pieces);
    r->arcs.halves = ALT_NEW(scratch, alt_arc_half, 2 * (count + arcs));
    r->queue.heap = ALT_NEW(scratch, alt_keyed, pieces);
    r->queue.places = ALT_NEW(scratch, int32_t, pieces);
    ALT_NEED(r->front.edges && r->front.pieces && r->front.corners && r->arcs.nodes &&
             r->arcs.halves && r->queue.heap && r->queue.places);
    r->front.edge_count = r->front.piece_count = r->live_pieces = r->arcs.eave_count = count;
    return ALLOT_OK;
}

static void add_walk(run *r, const alt_vec *points, int32_t first, int32_t end)
{
    alt_wavefront *f = &r->front;
    for (int32_t i = first; i < end; i++) {
        int32_t next = i + 1 < end ? i + 1 : first, eave = 2 * i;
        alt_vec span = alt_sub(points[next], points[i]);
        double length = alt_length(span);
        f->edges[i] = (alt_wavefront_edge){
            .from = points[i], .along = alt_scale(span, 1 / length), .length = length, .piece = i};
        f->pieces[i] =
            (alt_piece){.edge = i, .before = ALT_NONE, .after = ALT_NONE, .collapse = INFINITY};
        r->queue.places[i] = -1;
        r->arcs.halves[eave] = (alt_arc_half){.origin = i, .face = i};
        r->arcs.halves[eave + 1] = (alt_arc_half){.origin = next, .face = ALT_OUTSIDE};
        r->arcs.nodes[i] = (alt_arc_node){points[i], 0, i};
    }
    for (int32_t i = first, before = end - 1; i < end; before = i++) {
        add_corner(r, before, i, i, 0);
        f->edges[before].end_rate = f->edges[i].start_rate = alt_max(-f->corners[i].slide, 0);
        alt_arcs_link(&r->arcs, 2 * before, rising(r, i));
        alt_arcs_link(&r->arcs, falling(r, i), 2 * i);
    }
    r->arcs.node_count = end;
}

// What is left of the wavefront closes the faces, and bounds the land inside.
static void stop_at(run *r, double time)
{
    alt_wavefront *f = &r->front;
    alt_arcs *arcs = &r->arcs;
    // Each piece's arc is numbered as if it were one more corner's, and noted in `after`.
    for (int32_t i = 0, arc = f->corner_count; i < f->piece_count; i++) {
        alt_piece *p = &f->pieces[i];
        if (p->start == ALT_NONE) continue;
        end_corner(r, p->start, add_node(r, alt_corner_at(&f->corners[p->start], time), time));
        p->after = rising(r, arc++);
    }
    for (int32_t i = 0; i < f->piece_count; i++) {
        const alt_piece *p = &f->pieces[i];
        if (p->start == ALT_NONE) continue;
        int32_t inner = p->after, top = inner + 1;
        arcs->halves[inner].origin = arcs->halves[falling(r, p->start)].origin;
        arcs->halves[inner].face = ALT_INSIDE;
        arcs->halves[top].origin = arcs->halves[falling(r, p->end)].origin;
        arcs->halves[top].face = p->edge;
        alt_arcs_link(arcs, rising(r, p->end), top);
        alt_arcs_link(arcs, top, falling(r, p->start));
        alt_arcs_link(arcs, inner, f->pieces[f->corners[p->end].out].after);
    }
}

// `*counted` is how much of the work the worker has been told of.
static allot_status check_work(alt_worker *worker, int64_t work, int64_t most, int64_t *counted)
{
    int64_t steps = 1 + work - *counted;
    *counted = work;
    return work > most ? ALLOT_TOO_LARGE : alt_worker_step(worker, steps);
}

allot_status alt_wavefront_run(alt_worker *worker, const allot_polygon *walks, double depth,
                               alt_wavefront_rules rules, alt_arcs *out)
{
    run r = {.front = {.end = depth + alt_min(OVERRUN, depth * OVERRUN_SHARE),
                       .tolerance = rules.tolerance},
             .vertex_events = rules.vertex_events};
    alt_wavefront *f = &r.front;
    int32_t count = alt_point_count(walks);
    int64_t most_work = WORK_FOR_ANY + (int64_t)WORK_FOR_EACH_EDGE * count, counted = 0;
    alt_arena *scratch = &worker->scratch;
    ALT_TRY(make_room(scratch, count, &r));
    for (int32_t w = 0; w < walks->ring_count; w++)
        add_walk(&r, walks->points, alt_ring_start(walks, w), walks->ring_ends[w]);
    ALT_TRY(alt_hits_begin(scratch, walks, f));
    for (int32_t i = 0; i < count; i++) {
        if (is_fold(&f->corners[i])) return ALLOT_FAILED;
        if (f->corners[i].hit.time == 0) f->corners[i].hit = alt_hit_next(f, &f->corners[i]);
        ALT_TRY(check_work(worker, f->work, most_work, &counted));
        schedule(&r, i, false);
    }
    while (r.queue.count > 0 && r.queue.heap[0].key < alt_max(depth, f->now) + LULL) {
        ALT_TRY(take_event(&r, r.queue.heap[0]));
        ALT_TRY(check_work(worker, f->work, most_work, &counted));
    }
    if (r.live_pieces > 0 && depth == INFINITY) return ALLOT_FAILED;
    if (r.live_pieces > 0) stop_at(&r, alt_max(depth, f->now));
    r.arcs.half_count = rising(&r, f->corner_count + r.live_pieces);
    *out = r.arcs;
    return ALLOT_OK;
}
