// Each edge is sampled. Runs of samples that face the same street become its stretches.
#include "streets/frontage.h"

#define INSIDE 2.0      // How far a centre line may stray into the block.
#define ALONGSIDE 0.64  // The cosine of 50 degrees, so that a splayed corner counts.
#define WIDEST_VIEW 1.2 // The tangent of the same angle: how far aside the street may lie.
// Lengths in metres, set off from the round numbers that drawings are full of.
#define LONGEST_JOG 15.1
#define SAMPLE_STEP 2.01
#define LEAST_STRETCH 7.9 // A shorter one, as at the mouth of a side street, joins its neighbour.

enum { HALVINGS = 12 }; // Of a step between samples, to half a millimetre.
enum { NO_STREET = -1, MOST_SAMPLES = 4096 };

// Takes the streets that have all of `flags`.
static allot_status index_streets(alt_worker *worker, const allot_network *network, uint32_t flags,
                                  double reach, alt_frontage *out)
{
    *out = (alt_frontage){.network = network, .reach = reach};
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t s = 0; s < network->streets.count; s++) {
        const allot_street *street = network->streets.items[s];
        if ((street->flags & flags) != flags) continue;
        for (int32_t i = 1; i < street->point_count; i++) {
            alt_vec a = street->points[i - 1], b = street->points[i];
            if (alt_same(a, b)) continue;
            alt_segment segment = {alt_precedes(a, b) ? a : b, alt_precedes(a, b) ? b : a, s,
                                   false};
            ALT_NEED(ALT_PUSH(&worker->arena, out->segments, segment));
            ALT_NEED(
                ALT_PUSH(&worker->scratch, boxes, alt_extent_of(a, b, street->width / 2 + reach)));
        }
    }
    return alt_index_make(&worker->arena, &worker->scratch, boxes.items, boxes.count, &out->index);
}

allot_status alt_frontage_make(alt_worker *worker, const allot_network *network, alt_frontage *out)
{
    return index_streets(worker, network, 0, ALT_FRONTAGE_REACH, out);
}

allot_status alt_frontage_of_kerbs(alt_worker *worker, const allot_network *network,
                                   alt_frontage *out)
{
    return index_streets(worker, network, 0, ALT_KERB_ERROR, out);
}

allot_status alt_frontage_of_roads(alt_worker *worker, const allot_network *network,
                                   alt_frontage *out)
{
    return index_streets(worker, network, ALLOT_STREET_EXISTING, ALT_KERB_ERROR, out);
}

// A segment of a street, as seen from an edge.
typedef struct {
    alt_vec a, b;
    double half_width;
    int32_t street;
    bool alongside;
} seen;

typedef struct {
    const alt_frontage *frontage;
    alt_frame frame; // The edge runs along x, and the block lies towards y.
    double length;
    ALT_LIST(seen) near;
} probe;

static allot_edge edge_of(const probe *p, int32_t street)
{
    if (street == NO_STREET) return (allot_edge){0};
    return alt_street_edge(p->frontage->network->streets.items[street]);
}

// How far the kerb of a segment is from the place `x` along the edge, if it runs alongside there.
static double gap_to(const probe *p, const seen *s, double x)
{
    alt_vec a = s->a, b = s->b, at = {x, 0};
    alt_vec towards = alt_sub(alt_lerp(a, b, alt_segment_share(a, b, at)), at);
    double out = -towards.y;
    if (out < -INSIDE || fabs(towards.x) > alt_max(WIDEST_VIEW * out, 1)) return INFINITY;
    // The short edges round the head of a dead end face it without running alongside.
    if (!s->alongside && p->length > 2 * out) return INFINITY;
    return alt_length(towards) - s->half_width;
}

static int32_t street_at(const probe *p, double x)
{
    int32_t best = NO_STREET;
    double nearest = p->frontage->reach;
    for (int32_t i = 0; i < p->near.count; i++) {
        const seen *s = &p->near.items[i];
        double gap = gap_to(p, s, x);
        if (gap < nearest ||
            (gap == nearest && alt_edge_outranks(edge_of(p, s->street), edge_of(p, best)))) {
            nearest = gap;
            best = s->street;
        }
    }
    return best;
}

static bool same_street(const probe *p, int32_t a, int32_t b)
{
    return a == b || alt_edges_same(edge_of(p, a), edge_of(p, b));
}

// Where between two samples `street` gives way to another.
static double find_change(const probe *p, int32_t street, double low, double high)
{
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        if (same_street(p, street_at(p, middle), street)) low = middle;
        else high = middle;
    }
    return (low + high) / 2;
}

typedef struct {
    double from, to;
    int32_t street;
} stretch;

typedef ALT_LIST(stretch) stretches;

static allot_status find_stretches(alt_arena *arena, const probe *p, stretches *out)
{
    int32_t count = p->near.count ? (int32_t)alt_min(p->length / SAMPLE_STEP + 1, MOST_SAMPLES) : 1;
    double step = p->length / count;
    ALT_NEED(ALT_PUSH(arena, *out, (stretch){0, p->length, street_at(p, step / 2)}));
    for (int32_t i = 1; i < count; i++) {
        double x = (i + 0.5) * step;
        int32_t street = street_at(p, x);
        stretch *last = &out->items[out->count - 1];
        if (same_street(p, street, last->street)) continue;
        double change = last->to = find_change(p, last->street, x - step, x);
        ALT_NEED(ALT_PUSH(arena, *out, (stretch){change, p->length, street}));
    }
    return ALLOT_OK;
}

// If all are short, the longest stands for the whole edge.
static void drop_short_stretches(stretches *all)
{
    stretch longest = all->items[0];
    int32_t kept = 0;
    for (int32_t i = 0; i < all->count; i++) {
        stretch s = all->items[i];
        if (s.to - s.from > longest.to - longest.from + ALT_SNAP) longest = s;
        if (s.to - s.from >= LEAST_STRETCH) all->items[kept++] = s;
    }
    if (kept == 0) all->items[kept++] = longest;
    all->count = kept;
}

static allot_status look_round(alt_arena *arena, probe *p, alt_extent box)
{
    alt_ints found = {0};
    ALT_TRY(alt_index_find(&p->frontage->index, box, arena, &found));
    for (int32_t i = 0; i < found.count; i++) {
        const alt_segment *s = &p->frontage->segments.items[found.items[i]];
        alt_vec a = alt_to_frame(p->frame, s->from), b = alt_to_frame(p->frame, s->to);
        seen view = {a, b, edge_of(p, s->source).width / 2, s->source,
                     fabs(b.x - a.x) >= ALONGSIDE * alt_distance(a, b)};
        ALT_NEED(ALT_PUSH(arena, p->near, view));
    }
    return ALLOT_OK;
}

allot_status alt_frontage_add(alt_arena *arena, const alt_frontage *frontage, alt_vec from,
                              alt_vec to, const char *resource, alt_border *out)
{
    probe p = {frontage, {from, alt_unit(alt_sub(to, from))}, alt_distance(from, to), {0}};
    ALT_TRY(look_round(arena, &p, alt_extent_of(from, to, 0)));
    stretches all = {0};
    ALT_TRY(find_stretches(arena, &p, &all));
    drop_short_stretches(&all);
    for (int32_t i = 0; i < all.count; i++) {
        const stretch *s = &all.items[i];
        if (i > 0 && same_street(&p, s[-1].street, s->street)) continue;
        alt_vec start = i > 0 ? alt_step(from, p.frame.axis, (s[-1].to + s->from) / 2) : from;
        allot_edge edge = edge_of(&p, s->street);
        edge.resource = resource;
        ALT_TRY(alt_border_add(arena, out, start, edge));
    }
    return ALLOT_OK;
}

void alt_frontage_bridge(alt_border *border)
{
    allot_edge *edges = border->edges.items;
    for (int32_t r = 0, start = 0; r < border->ends.count; start = border->ends.items[r++]) {
        for (int32_t i = start, end = border->ends.items[r], before = end - 1; i < end;
             before = i++) {
            int32_t after = i + 1 < end ? i + 1 : start;
            if (alt_edge_is_street(edges[i]) || edges[i].resource || edges[before].resource ||
                !alt_edges_same(edges[before], edges[after]))
                continue;
            if (alt_distance(border->points.items[i], border->points.items[after]) < LONGEST_JOG)
                edges[i] = edges[before];
        }
    }
}
