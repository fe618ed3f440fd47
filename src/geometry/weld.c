#include "geometry/weld.h"

#include "base/sets.h"
#include "base/sort.h"

typedef struct {
    int32_t from, to, edge;
    int32_t sibling; // The next link that leaves `from`.
    int32_t next;
    bool dropped, followed;
} link;

typedef struct {
    alt_arena *arena;
    const alt_vec *points;
    int32_t count;
    int32_t *nexts;
    int32_t *places;  // For each point, the lowest point at the same place.
    int32_t *leaving; // For each place, a link that leaves it.
    ALT_LIST(link) links;
} welder;

static void join_if_near(welder *w, int32_t a, int32_t b)
{
    if (alt_distance(w->points[a], w->points[b]) > 2 * ALT_TOUCH) return;
    a = alt_set_of(w->places, a);
    b = alt_set_of(w->places, b);
    w->places[a > b ? a : b] = a > b ? b : a;
}

// A link cancels one that runs the other way.
static allot_status add_link(welder *w, int32_t from, int32_t to, int32_t edge)
{
    if (from == to) return ALLOT_OK;
    for (int32_t i = w->leaving[to]; i >= 0; i = w->links.items[i].sibling) {
        link *other = &w->links.items[i];
        if (!other->dropped && other->to == from) {
            other->dropped = true;
            return ALLOT_OK;
        }
    }
    ALT_NEED(ALT_PUSH(w->arena, w->links,
                      (link){.from = from, .to = to, .edge = edge, .sibling = w->leaving[from]}));
    w->leaving[from] = w->links.count - 1;
    return ALLOT_OK;
}

// Each edge becomes a chain of links through the points that lie on it.
static allot_status link_edges(welder *w, const alt_contacts *contacts)
{
    int32_t count = contacts->touches.count, at = 0;
    const alt_touch *touches = contacts->touches.items;
    alt_keyed *order = ALT_NEW(w->arena, alt_keyed, count);
    ALT_NEED(order);
    for (int32_t i = 0; i < count; i++) order[i] = (alt_keyed){touches[i].edge, i};
    alt_sort(order, count);
    for (int32_t edge = 0; edge < w->count; edge++) {
        int32_t first = at, from = alt_set_of(w->places, edge),
                last = alt_set_of(w->places, w->nexts[edge]);
        for (; at < count && touches[order[at].index].edge == edge; at++) {
            int32_t place = alt_set_of(w->places, touches[order[at].index].point);
            double share = alt_segment_share(w->points[from], w->points[last], w->points[place]);
            order[at] = (alt_keyed){share, place};
        }
        alt_sort(order + first, at - first);
        for (int32_t i = first; i <= at; i++) {
            int32_t to = i < at ? order[i].index : last;
            ALT_TRY(add_link(w, from, to, edge));
            from = to;
        }
    }
    return ALLOT_OK;
}

// The sharpest left turn keeps to the same corner of land.
static int32_t link_after(const welder *w, const link *in)
{
    alt_vec here = w->points[in->to], back = alt_sub(w->points[in->from], here);
    int32_t best = -1;
    double least = INFINITY;
    for (int32_t i = w->leaving[in->to]; i >= 0; i = w->links.items[i].sibling) {
        double rank = alt_turn_rank(alt_sub(w->points[w->links.items[i].to], here), back);
        if (!w->links.items[i].dropped && rank < least) {
            least = rank;
            best = i;
        }
    }
    return best;
}

static allot_status trace_walks(welder *w, alt_welded *out)
{
    link *links = w->links.items;
    for (int32_t i = 0; i < w->links.count; i++) {
        if (links[i].dropped) continue;
        int32_t next = links[i].next = link_after(w, &links[i]);
        if (next < 0 || links[next].followed) {
            out->conflict = links[i].to;
            return ALLOT_OK;
        }
        links[next].followed = true;
    }
    for (int32_t i = 0; i < w->links.count; i++) {
        if (links[i].dropped) continue;
        for (int32_t at = i; !links[at].dropped; at = links[at].next) {
            ALT_NEED(ALT_PUSH(w->arena, out->points, links[at].from));
            ALT_NEED(ALT_PUSH(w->arena, out->edges, links[at].edge));
            links[at].dropped = true;
        }
        ALT_NEED(ALT_PUSH(w->arena, out->ends, out->points.count));
    }
    return ALLOT_OK;
}

allot_status alt_weld(alt_arena *arena, const allot_polygon *rings, const alt_contacts *contacts,
                      alt_welded *out)
{
    *out = (alt_welded){.conflict = -1};
    int32_t count = alt_point_count(rings);
    welder w = {.arena = arena,
                .points = rings->points,
                .count = count,
                .nexts = ALT_NEW(arena, int32_t, count),
                .places = ALT_NEW(arena, int32_t, count),
                .leaving = ALT_NEW(arena, int32_t, count)};
    ALT_NEED(w.nexts && w.places && w.leaving);
    alt_polygon_nexts(rings, w.nexts);
    for (int32_t i = 0; i < count; i++) {
        w.places[i] = i;
        w.leaving[i] = -1;
    }
    for (int32_t i = 0; i < contacts->touches.count; i++) {
        alt_touch t = contacts->touches.items[i];
        join_if_near(&w, t.point, t.edge);
        join_if_near(&w, t.point, w.nexts[t.edge]);
    }
    ALT_TRY(link_edges(&w, contacts));
    return trace_walks(&w, out);
}
