#include "sheet/linework.h"

#include "geometry/polygon.h"

// The cosine of 35 degrees. Lines that turn more than this where others meet them are two lines.
#define STRAIGHT_ON 0.819
// Metres. An arc that ends this near a point ends on it.
#define ARC_SNAP 0.01
// Radians. An arc is parted before it closes on itself. Past the second, its radius says little of
// its shape, so that is taken from its centre.
#define LONGEST_ARC 5.6
#define WIDE_ARC 2.1

// ---- The graph

static int by_place(const void *a, const void *b)
{
    return alt_compare_points(*(const alt_vec *)a, *(const alt_vec *)b);
}

static int by_ends(const void *a, const void *b)
{
    const alt_io_half *p = a, *q = b;
    if (p->from != q->from) return p->from - q->from;
    return p->to != q->to ? p->to - q->to : p->owner - q->owner;
}

static int32_t point_number(const alt_io_linework *w, alt_vec at)
{
    const alt_vec *found =
        bsearch(&at, w->points.items, (size_t)w->points.count, sizeof at, by_place);
    return (int32_t)(found - w->points.items);
}

static allot_status gather_points(alt_arena *arena, const alt_io_features *shapes,
                                  alt_io_linework *w)
{
    int64_t total = 1;
    for (int32_t f = 0; f < shapes->count; f++) total += alt_point_count(&shapes->items[f].outline);
    ALT_NEED(total < INT32_MAX / 4 && ALT_RESERVE(arena, w->points, total) && w->points.items);
    alt_vec *points = w->points.items;
    size_t count = 0;
    for (int32_t f = 0; f < shapes->count; f++) {
        const allot_polygon *shape = &shapes->items[f].outline;
        for (int32_t i = 0; i < alt_point_count(shape); i++) points[count++] = shape->points[i];
    }
    qsort(points, count, sizeof *points, by_place);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || !alt_same(points[i], points[w->points.count - 1]))
            points[w->points.count++] = points[i];
    return ALLOT_OK;
}

static allot_status gather_edges(alt_arena *arena, const alt_io_features *shapes, bool closed,
                                 alt_io_linework *w)
{
    alt_io_half *all = ALT_NEW(arena, alt_io_half, w->points.capacity);
    ALT_NEED(all);
    size_t count = 0;
    for (int32_t f = 0; f < shapes->count; f++) {
        const allot_polygon *shape = &shapes->items[f].outline;
        for (int32_t r = 0; r < shape->ring_count; r++)
            for (int32_t i = alt_ring_start(shape, r); i < shape->ring_ends[r] - !closed; i++) {
                int32_t a = point_number(w, shape->points[i]);
                int32_t b = point_number(w, shape->points[alt_ring_next(shape, r, i)]);
                if (a != b)
                    all[count++] = (alt_io_half){ALT_MIN(a, b), ALT_MAX(a, b), f, .arc = -1};
            }
    }
    qsort(all, count, sizeof *all, by_ends);
    ALT_NEED(ALT_RESERVE(arena, w->halves, 2 * (int32_t)count + 1) && w->halves.items);
    for (size_t i = 0; i < count; i++) {
        alt_io_half h = all[i];
        if (i > 0 && h.from == all[i - 1].from && h.to == all[i - 1].to) continue;
        h.shared = i + 1 < count && h.from == all[i + 1].from && h.to == all[i + 1].to;
        w->halves.items[w->halves.count++] = h;
        w->halves.items[w->halves.count++] = (alt_io_half){h.to, h.from, h.owner, -1, 0, h.shared};
    }
    return ALLOT_OK;
}

static allot_status link_points(alt_arena *arena, alt_io_linework *w)
{
    w->starts = ALT_ZEROED(arena, int32_t, w->points.count + 2);
    w->leaving = ALT_NEW(arena, int32_t, w->halves.count);
    ALT_NEED(w->starts && w->leaving);
    for (int32_t h = 0; h < w->halves.count; h++) w->starts[w->halves.items[h].from + 2]++;
    for (int32_t p = 0; p < w->points.count; p++) w->starts[p + 2] += w->starts[p + 1];
    for (int32_t h = 0; h < w->halves.count; h++)
        w->leaving[w->starts[w->halves.items[h].from + 1]++] = h;
    return ALLOT_OK;
}

static alt_vec start_of(const alt_io_linework *w, int32_t half)
{
    return w->points.items[w->halves.items[half].from];
}

static alt_vec way_of(const alt_io_linework *w, int32_t half)
{
    return alt_sub(start_of(w, half ^ 1), start_of(w, half));
}

// ---- Chains

// The other half that leaves from the same point and lies most nearly opposite, or -1.
static int32_t opposite(const alt_io_linework *w, const bool *wanted, int32_t half)
{
    int32_t point = w->halves.items[half].from, best = -1, others = 0;
    double straightest = -INFINITY;
    for (int32_t k = w->starts[point]; k < w->starts[point + 1]; k++) {
        int32_t other = w->leaving[k];
        if (other == half || (wanted && !wanted[other / 2])) continue;
        double straight = -alt_dot(alt_unit(way_of(w, half)), alt_unit(way_of(w, other)));
        if (straight > straightest) best = other;
        straightest = alt_max(straightest, straight);
        others++;
    }
    return others == 1 || straightest >= STRAIGHT_ON ? best : -1;
}

static int32_t next_half(const alt_io_linework *w, const bool *wanted, int32_t half)
{
    int32_t next = opposite(w, wanted, half ^ 1);
    return next >= 0 && opposite(w, wanted, next) == (half ^ 1) ? next : -1;
}

allot_status alt_io_linework_chains(alt_arena *arena, const alt_io_linework *work,
                                    const bool *wanted, alt_io_chains *out)
{
    int32_t edges = work->halves.count / 2, *room = ALT_NEW(arena, int32_t, edges);
    bool *taken = ALT_ZEROED(arena, bool, edges);
    ALT_NEED(room && taken);
    // Lines with ends come first, and what is then left are rings.
    for (int closed = 0; closed < 2; closed++)
        for (int32_t first = 0; first < work->halves.count; first++) {
            if (taken[first / 2] || (wanted && !wanted[first / 2])) continue;
            if (!closed && next_half(work, wanted, first ^ 1) >= 0) continue;
            alt_io_chain chain = {room, 0, closed};
            for (int32_t h = first; h >= 0 && !taken[h / 2]; h = next_half(work, wanted, h)) {
                taken[h / 2] = true;
                room[chain.count++] = h;
            }
            room += chain.count;
            ALT_NEED(ALT_PUSH(arena, *out, chain));
        }
    return ALLOT_OK;
}

// ---- Arcs

static void give_arc(alt_io_half *half, int32_t arc, double covered, double length)
{
    if (covered < alt_min(ARC_SNAP, length / 2) || half->arc >= 0) return;
    half->arc = arc;
    half->share = covered > length - ARC_SNAP ? 1 : covered / length;
}

// A ring is opened at its longest edge, which is least likely to be in a curve. That edge is both
// first and last, since arcs may run into it from either end.
static allot_status find_chain_arcs(alt_arena *arena, alt_arena *scratch, alt_io_linework *w,
                                    alt_io_chain chain)
{
    if (chain.count < 3) return ALLOT_OK;
    int32_t count = chain.count + chain.closed, first = 0, arc = w->arcs.count;
    for (int32_t i = 0; chain.closed && i < chain.count; i++)
        if (alt_length(way_of(w, chain.halves[i])) > alt_length(way_of(w, chain.halves[first])))
            first = i;
    alt_vec *points = ALT_NEW(scratch, alt_vec, count + 1);
    ALT_NEED(points);
    for (int32_t i = 0; i < count; i++) {
        int32_t half = chain.halves[(first + i) % chain.count];
        points[i] = start_of(w, half);
        points[i + 1] = start_of(w, half ^ 1);
    }
    ALT_TRY(alt_io_find_arcs(arena, scratch, points, count + 1, &w->arcs));
    double from = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t half = chain.halves[(first + i) % chain.count];
        double length = alt_distance(points[i], points[i + 1]), to = from + length;
        while (arc < w->arcs.count && w->arcs.items[arc].to <= from) arc++;
        for (int32_t k = arc; k < w->arcs.count && w->arcs.items[k].from < to; k++) {
            alt_io_arc a = w->arcs.items[k];
            if (a.from <= from + ARC_SNAP) give_arc(&w->halves.items[half], k, a.to - from, length);
            if (a.to >= to - ARC_SNAP) give_arc(&w->halves.items[half ^ 1], k, to - a.from, length);
        }
        from = to;
    }
    return ALLOT_OK;
}

allot_status alt_io_linework_make(alt_arena *arena, const alt_io_features *shapes, bool closed,
                                  alt_io_linework *out)
{
    *out = (alt_io_linework){0};
    ALT_TRY(gather_points(arena, shapes, out));
    ALT_TRY(gather_edges(arena, shapes, closed, out));
    ALT_TRY(link_points(arena, out));
    alt_io_chains chains = {0};
    ALT_TRY(alt_io_linework_chains(arena, out, NULL, &chains));
    alt_arena scratch = {0};
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < chains.count; i++) {
        status = find_chain_arcs(arena, &scratch, out, chains.items[i]);
        alt_arena_reset(&scratch);
    }
    alt_arena_free(&scratch);
    return status;
}

// ---- Tracing

// The piece that is being traced, which grows for as long as it stays on one arc.
typedef struct {
    alt_arena *arena;
    const alt_io_linework *work;
    alt_io_curve *out;
    alt_vec from, to;
    int32_t arc;
    double swept;
} tracer;

static allot_status end_piece(tracer *t)
{
    if (alt_same(t->from, t->to)) return ALLOT_OK;
    double angle = t->swept;
    if (t->arc >= 0 && fabs(angle) < WIDE_ARC) {
        double sine = alt_distance(t->from, t->to) / (2 * t->work->arcs.items[t->arc].radius);
        angle = copysign(2 * asin(alt_min(sine, 1)), angle);
    }
    ALT_NEED(ALT_PUSH(t->arena, t->out->points, t->from) &&
             ALT_PUSH(t->arena, t->out->bulges, tan(angle / 4)));
    t->from = t->to;
    t->swept = 0;
    return ALLOT_OK;
}

static allot_status go_to(tracer *t, alt_vec to, int32_t arc)
{
    if (arc < 0 || arc != t->arc || fabs(t->swept) > LONGEST_ARC) ALT_TRY(end_piece(t));
    if (arc >= 0) {
        alt_vec centre = t->work->arcs.items[arc].centre;
        t->swept += alt_io_turn(alt_sub(t->to, centre), alt_sub(to, centre));
    }
    t->arc = arc;
    t->to = to;
    return ALLOT_OK;
}

// Whether a point must stay where `half` starts.
static bool starts_anew(const alt_io_linework *w, int32_t before, int32_t half)
{
    const alt_io_half *h = &w->halves.items[half];
    return h->arc < 0 || h->arc != w->halves.items[before ^ 1].arc ||
           w->starts[h->from + 1] - w->starts[h->from] != 2;
}

// The point at which the half's arc ends. It is the same from either side of the edge.
static alt_vec arc_end(const alt_io_linework *w, int32_t half)
{
    return alt_step(start_of(w, half), way_of(w, half), w->halves.items[half].share);
}

static allot_status trace_half(tracer *t, int32_t half)
{
    const alt_io_linework *w = t->work;
    const alt_io_half *own = &w->halves.items[half], *twin = &w->halves.items[half ^ 1];
    alt_vec end = start_of(w, half ^ 1);
    if (own->share == 1 || twin->share == 1)
        return go_to(t, end,
                     own->share == 1 && (twin->share < 1 || half % 2) ? own->arc : twin->arc);
    bool straight = (1 - own->share - twin->share) * alt_length(way_of(w, half)) > ARC_SNAP;
    if (own->arc >= 0) ALT_TRY(go_to(t, arc_end(w, straight ? half : half & ~1), own->arc));
    if (twin->arc < 0) return go_to(t, end, -1);
    if (straight) ALT_TRY(go_to(t, arc_end(w, half ^ 1), -1));
    return go_to(t, end, twin->arc);
}

allot_status alt_io_trace_chain(alt_arena *arena, const alt_io_linework *work, alt_io_chain chain,
                                alt_io_curve *out)
{
    int32_t n = chain.count, first = 0;
    while (chain.closed && first < n - 1 &&
           !starts_anew(work, chain.halves[(first + n - 1) % n], chain.halves[first]))
        first++;
    alt_vec start = start_of(work, chain.halves[first]);
    tracer t = {arena, work, out, start, start, .arc = -1};
    for (int32_t i = first; i < first + n; i++) {
        if (starts_anew(work, chain.halves[(i + n - 1) % n], chain.halves[i % n]))
            ALT_TRY(end_piece(&t));
        ALT_TRY(trace_half(&t, chain.halves[i % n]));
    }
    ALT_TRY(end_piece(&t));
    if (!chain.closed)
        ALT_NEED(ALT_PUSH(arena, out->points, t.to) && ALT_PUSH(arena, out->bulges, 0));
    ALT_NEED(ALT_PUSH(arena, out->ends, out->points.count));
    return ALLOT_OK;
}

allot_status alt_io_trace_rings(alt_arena *arena, const alt_io_linework *work,
                                const allot_polygon *shape, alt_io_curve *out)
{
    int32_t *halves = ALT_NEW(arena, int32_t, alt_point_count(shape));
    ALT_NEED(halves);
    for (int32_t r = 0; r < shape->ring_count; r++) {
        int32_t count = 0;
        for (int32_t i = alt_ring_start(shape, r); i < shape->ring_ends[r]; i++) {
            int32_t from = point_number(work, shape->points[i]);
            int32_t to = point_number(work, shape->points[alt_ring_next(shape, r, i)]);
            for (int32_t k = work->starts[from]; k < work->starts[from + 1]; k++)
                if (work->halves.items[work->leaving[k]].to == to)
                    halves[count++] = work->leaving[k];
        }
        if (count > 0)
            ALT_TRY(alt_io_trace_chain(arena, work, (alt_io_chain){halves, count, true}, out));
    }
    return ALLOT_OK;
}
