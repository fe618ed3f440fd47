// One run of Dijkstra's method from all the parks' gates at once gives the walk from every node.
#include "check/walk.h"

#include "base/queue.h"
#include "geometry/polygon.h"

// A park may be entered anywhere on its frontage, which is tried at steps of this many metres.
#define GATE_STEP 2.0
// How far a front may lie from its street's kerb, as on a turning circle.
#define FRONT_REACH 30.0

allot_status alt_net_pieces_make(alt_arena *arena, const alt_street_net *net, alt_net_pieces *out)
{
    int32_t count = 0;
    for (int32_t i = 0; i < net->link_count; i++) count += net->links[i].count - 1;
    *out = (alt_net_pieces){.items = ALT_NEW(arena, alt_net_piece, count),
                            .starts = ALT_NEW(arena, int32_t, net->link_count + 1)};
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(out->items && out->starts && boxes);
    for (int32_t i = 0; i < net->link_count; i++) {
        const alt_vec *points = net->links[i].points;
        double before = 0;
        out->starts[i] = out->count;
        for (int32_t k = 1; k < net->links[i].count; k++) {
            boxes[out->count] = alt_extent_of(points[k - 1], points[k], 0);
            out->items[out->count++] = (alt_net_piece){points[k - 1], points[k], before, i};
            before += alt_distance(points[k - 1], points[k]);
        }
    }
    out->starts[net->link_count] = count;
    return alt_index_make(arena, arena, boxes, count, &out->index);
}

allot_status alt_net_nearest(alt_arena *arena, const alt_net_pieces *pieces, alt_vec p,
                             double reach, alt_ints *near, alt_net_place *out)
{
    *out = (alt_net_place){.piece = -1, .distance = reach};
    ALT_TRY(alt_index_find(&pieces->index, alt_extent_of(p, p, reach), arena, near));
    for (int32_t n = 0; n < near->count; n++) {
        const alt_net_piece *piece = &pieces->items[near->items[n]];
        double distance = sqrt(alt_segment_distance_squared(piece->from, piece->to, p));
        if (distance > out->distance || (distance == out->distance && near->items[n] < out->piece))
            continue;
        double share = alt_segment_share(piece->from, piece->to, p);
        *out = (alt_net_place){
            near->items[n], piece->before + share * alt_distance(piece->from, piece->to), distance};
    }
    return ALLOT_OK;
}

typedef struct {
    double along;
    int32_t next; // On the same link, or -1.
} gate;

typedef struct {
    alt_arena *arena;
    const alt_street_net *net;
    alt_net_pieces pieces;
    alt_ints near;
    ALT_LIST(gate) gates;
    int32_t *first_gates; // For each link, or -1.
    double *ways;         // For each node.
} walker;

static allot_status add_gate(walker *w, alt_vec at, double width)
{
    alt_net_place place;
    ALT_TRY(alt_net_nearest(w->arena, &w->pieces, at, width / 2 + FRONT_REACH, &w->near, &place));
    if (place.piece < 0) return ALLOT_OK;
    int32_t index = w->pieces.items[place.piece].link;
    ALT_NEED(ALT_PUSH(w->arena, w->gates, (gate){place.along, w->first_gates[index]}));
    w->first_gates[index] = w->gates.count - 1;
    const alt_link *link = &w->net->links[index];
    w->ways[link->from] = alt_min(w->ways[link->from], place.along);
    w->ways[link->to] = alt_min(w->ways[link->to], alt_max(link->length - place.along, 0));
    return ALLOT_OK;
}

static allot_status add_gates(walker *w, const allot_parcel *park)
{
    const allot_polygon *rings = &park->outline;
    for (int32_t i = 0; park->street_widths && i < alt_point_count(rings); i++) {
        if (park->street_widths[i] == 0) continue;
        alt_vec a = rings->points[i];
        alt_vec b = rings->points[alt_ring_next(rings, alt_ring_of(rings, i), i)];
        int32_t steps = (int32_t)(alt_distance(a, b) / GATE_STEP) + 1;
        for (int32_t k = 0; k <= steps; k++)
            ALT_TRY(add_gate(w, alt_lerp(a, b, (double)k / steps), park->street_widths[i]));
    }
    return ALLOT_OK;
}

// Half way along the street edges of the outer ring. Gives the width there, or 0 if there are none.
static double frontage_middle(const allot_parcel *parcel, alt_vec *out)
{
    const alt_vec *points = parcel->outline.points;
    const double *widths = parcel->street_widths;
    int32_t count = widths ? parcel->outline.ring_ends[0] : 0, first = 0;
    double left = 0;
    for (int32_t i = count - 1; i >= 0; i--) {
        if (widths[i] == 0) continue;
        left += alt_distance(points[i], points[(i + 1) % count]) / 2;
        if (widths[(i + count - 1) % count] == 0) first = i;
    }
    for (int32_t n = 0; n < count; n++) {
        int32_t i = (first + n) % count;
        double length = widths[i] > 0 ? alt_distance(points[i], points[(i + 1) % count]) : 0;
        if (length > left) {
            *out = alt_lerp(points[i], points[(i + 1) % count], left / length);
            return widths[i];
        }
        left -= length;
    }
    return 0;
}

static allot_status walk_from(walker *w, const allot_parcel *parcel, double *out)
{
    alt_vec door = {0, 0};
    double width = frontage_middle(parcel, &door);
    if (width == 0) return ALLOT_OK;
    alt_net_place place;
    ALT_TRY(alt_net_nearest(w->arena, &w->pieces, door, width / 2 + FRONT_REACH, &w->near, &place));
    if (place.piece < 0) return ALLOT_OK;
    int32_t index = w->pieces.items[place.piece].link;
    const alt_link *link = &w->net->links[index];
    *out = alt_min(w->ways[link->from] + place.along,
                   w->ways[link->to] + alt_max(link->length - place.along, 0));
    for (int32_t g = w->first_gates[index]; w->gates.items && g >= 0; g = w->gates.items[g].next)
        *out = alt_min(*out, fabs(w->gates.items[g].along - place.along));
    return ALLOT_OK;
}

allot_status alt_net_ways(alt_arena *arena, const alt_street_net *net, const alt_net_arms *arms,
                          double *values, int32_t *arrivals, int32_t *order)
{
    alt_queue queue;
    ALT_TRY(alt_queue_make(arena, net->node_count, &queue));
    for (int32_t n = 0; n < net->node_count; n++) {
        if (arrivals) arrivals[n] = -1;
        if (values[n] < INFINITY) alt_queue_set(&queue, n, values[n]);
    }
    int32_t done = 0;
    while (queue.count > 0) {
        int32_t node = alt_queue_take(&queue);
        if (arrivals) order[done++] = node;
        for (int32_t i = arms->starts[node]; i < arms->starts[node + 1]; i++) {
            int32_t arm = arms->arms[i], next = alt_arm_node(net, arm ^ 1);
            double value = values[node] + net->links[arm / 2].length;
            if (value >= values[next]) continue;
            values[next] = value;
            if (arrivals) arrivals[next] = arm;
            alt_queue_set(&queue, next, value);
        }
    }
    if (arrivals) order[done] = -1;
    return ALLOT_OK;
}

static allot_status start_walker(walker *w)
{
    int32_t nodes = w->net->node_count;
    w->first_gates = ALT_NEW(w->arena, int32_t, w->net->link_count);
    w->ways = ALT_NEW(w->arena, double, nodes);
    ALT_NEED(w->first_gates && w->ways);
    for (int32_t i = 0; i < w->net->link_count; i++) w->first_gates[i] = -1;
    for (int32_t n = 0; n < nodes; n++) w->ways[n] = INFINITY;
    return alt_net_pieces_make(w->arena, w->net, &w->pieces);
}

allot_status alt_park_walks(alt_arena *scratch, const alt_street_net *net, const alt_net_arms *arms,
                            const allot_parcel *const *parcels, int32_t count, double *walks)
{
    bool any = false;
    for (int32_t i = 0; i < count; i++) {
        walks[i] = parcels[i]->use == ALLOT_USE_PARK ? 0 : INFINITY;
        any |= walks[i] == 0;
    }
    if (!any || net->link_count == 0) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    walker w = {.arena = scratch, .net = net};
    ALT_TRY(start_walker(&w));
    for (int32_t i = 0; i < count; i++)
        if (walks[i] == 0) ALT_TRY(add_gates(&w, parcels[i]));
    ALT_TRY(alt_net_ways(scratch, net, arms, w.ways, NULL, NULL));
    for (int32_t i = 0; i < count; i++)
        if (walks[i] != 0) ALT_TRY(walk_from(&w, parcels[i], &walks[i]));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
