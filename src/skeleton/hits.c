// Finds the edges that reflex corners run into.
//
// No event makes the end of a piece more reflex than it was. So a piece stays within the slab that
// it would sweep if its convex ends went straight ahead (Cheng and Vigneron 2007), and a corner
// need only wait for the first slab in its path. Whether the piece is still there is seen on
// arrival.
#include "base/assert.h"
#include "base/sort.h"
#include "geometry/lanes.h"
#include "skeleton/wavefront.h"

// Up to FEW_EDGES, trying every edge is quicker than a tree. The boxes grow loose as time passes,
// and are fitted again once searches have cost so much for each edge that a fitting is cheap beside
// them. The stack of a search holds one box for each level, which is enough for ALT_MOST_POINTS.
enum { LEAF_EDGES = 8, FEW_EDGES = 48, WORK_BETWEEN_FITS = 64, MOST_LEVELS = 32 };

// Slabs are this many tolerances wider than their pieces.
#define MARGIN 4
// The sine by which a direction may miss a wedge of land, and still count as along its side.
#define SLACK 1e-7
// Stands in for a speed of zero, so that a division gives a time that never comes.
#define TINY 1e-300

// How fast a corner lengthens its pieces. A convex one is taken to go straight ahead.
static double growth(const alt_corner *c)
{
    return alt_max(-c->slide, 0);
}

static void widen(alt_moving_box *box, const double *side, const double *speed)
{
    for (int i = 0; i < 4; i++) {
        box->side[i] = alt_min(box->side[i], side[i]);
        box->speed[i] = alt_min(box->speed[i], speed[i]);
    }
}

static void take_in(alt_moving_box *box, alt_vec p, alt_vec v)
{
    widen(box, (double[]){p.x, p.y, -p.x, -p.y}, (double[]){v.x, v.y, -v.x, -v.y});
}

static void fit_leaf(const alt_wavefront *f, int32_t leaf, alt_moving_box *box)
{
    for (int i = 0; i < 4; i++) box->side[i] = box->speed[i] = INFINITY;
    for (int32_t i = leaf * LEAF_EDGES; i < (leaf + 1) * LEAF_EDGES && i < f->edge_count; i++) {
        int32_t e = f->tree.order[i];
        alt_vec along = f->edges[e].along, ahead = alt_left(along);
        for (int32_t p = f->edges[e].piece; p != ALT_NONE; p = f->pieces[p].after) {
            const alt_corner *start = &f->corners[f->pieces[p].start];
            const alt_corner *end = &f->corners[f->pieces[p].end];
            take_in(box, alt_corner_at(start, f->now), alt_step(ahead, along, -growth(start)));
            take_in(box, alt_corner_at(end, f->now), alt_step(ahead, along, growth(end)));
        }
    }
}

static void fit_tree(alt_wavefront *f)
{
    alt_edge_tree *t = &f->tree;
    for (int32_t leaf = 0; leaf < t->first_leaf; leaf++)
        fit_leaf(f, leaf, &t->boxes[t->first_leaf + leaf]);
    for (int32_t b = t->first_leaf - 1; b > 0; b--) {
        const alt_moving_box *children = &t->boxes[b + b];
        t->boxes[b] = children[0];
        widen(&t->boxes[b], children[1].side, children[1].speed);
    }
    t->time = f->now;
    t->fitted = f->work;
}

// Halves the walks along the longer side of their box, again and again.
static void sort_walks(const allot_polygon *walks, alt_keyed *items, int32_t count)
{
    if (count <= 2) return;
    alt_vec low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = walks->points[alt_ring_start(walks, items[i].index)];
        low = (alt_vec){alt_min(low.x, p.x), alt_min(low.y, p.y)};
        high = (alt_vec){alt_max(high.x, p.x), alt_max(high.y, p.y)};
    }
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = walks->points[alt_ring_start(walks, items[i].index)];
        items[i].key = high.x - low.x > high.y - low.y ? p.x : p.y;
    }
    alt_sort(items, count);
    sort_walks(walks, items, count / 2);
    sort_walks(walks, items + count / 2, count - count / 2);
}

// Edges that follow each other in a walk are near each other, and move much alike.
static allot_status order_edges(alt_arena *scratch, const allot_polygon *walks, int32_t *order)
{
    alt_keyed *items = ALT_NEW(scratch, alt_keyed, walks->ring_count);
    ALT_NEED(items);
    for (int32_t w = 0; w < walks->ring_count; w++) items[w].index = w;
    sort_walks(walks, items + 1, walks->ring_count - 1);
    for (int32_t i = 0; i < walks->ring_count; i++) {
        int32_t w = items[i].index;
        for (int32_t e = alt_ring_start(walks, w); e < walks->ring_ends[w]; e++) *order++ = e;
    }
    return ALLOT_OK;
}

allot_status alt_hits_begin(alt_arena *scratch, const allot_polygon *walks, alt_wavefront *front)
{
    alt_edge_tree *t = &front->tree;
    ALT_NEED(t->order = ALT_NEW(scratch, int32_t, front->edge_count));
    ALT_TRY(order_edges(scratch, walks, t->order));
    if (front->edge_count <= FEW_EDGES) return ALLOT_OK;
    for (t->first_leaf = 1; t->first_leaf * LEAF_EDGES < front->edge_count;) t->first_leaf *= 2;
    t->boxes = ALT_NEW(scratch, alt_moving_box, 2 * t->first_leaf);
    ALT_NEED(t->boxes);
    fit_tree(front);
    return ALLOT_OK;
}

static bool is_earlier(alt_hit a, alt_hit b)
{
    return a.time < b.time || (a.time == b.time && a.edge < b.edge);
}

// Whether some piece of the edge can still be at `place`, a distance along it, at `time`.
static bool can_reach(alt_wavefront *f, const alt_wavefront_edge *edge, double place, double time)
{
    double wait = alt_max(time - f->now, 0), margin = MARGIN * f->tolerance;
    for (int32_t p = edge->piece; p != ALT_NONE; p = f->pieces[p].after, f->work++) {
        const alt_corner *start = &f->corners[f->pieces[p].start];
        const alt_corner *end = &f->corners[f->pieces[p].end];
        double from = alt_min(time, f->now);
        double high = alt_dot(alt_sub(alt_corner_at(end, from), edge->from), edge->along);
        if (place > high + growth(end) * wait + margin) continue;
        double low = alt_dot(alt_sub(alt_corner_at(start, from), edge->from), edge->along);
        if (place >= low - growth(start) * wait - margin) return true;
    }
    return false;
}

static alt_vec direction_of(const alt_wavefront *f, int32_t piece)
{
    return f->edges[f->pieces[piece].edge].along;
}

// Whether `direction`, a unit vector, leads from the corner into the land.
static bool opens_to(const alt_wavefront *f, const alt_corner *c, alt_vec direction, double slack)
{
    bool left_of_in = alt_cross(direction_of(f, c->in), direction) > -slack;
    bool left_of_out = alt_cross(direction_of(f, c->out), direction) > -slack;
    return c->turn > 0 ? left_of_in && left_of_out : left_of_in || left_of_out;
}

// Several corners may be at one place, each with its own wedge of land. A reflex corner meets only
// the one in whose wedge it arrives, and not those from which it has just parted.
static bool meets(const alt_wavefront *f, const alt_corner *c, alt_vec at, const alt_corner *other)
{
    if (alt_distance(at, c->at) > 2 * f->tolerance)
        return opens_to(f, other, alt_unit(alt_scale(c->velocity, -1)), 0);
    return c->born > 0 && opens_to(f, other, alt_scale(direction_of(f, c->in), -1), SLACK) &&
           opens_to(f, other, direction_of(f, c->out), SLACK);
}

typedef struct {
    int32_t piece; // ALT_NONE for a miss.
    bool at_end;
    double opening; // The cosine of the narrower wedge of land that a split would leave.
} contact;

// The piece of the edge that is really at the place of the hit, at its time.
static contact contact_of(alt_wavefront *f, const alt_corner *c, alt_hit hit)
{
    const alt_wavefront_edge *edge = &f->edges[hit.edge];
    alt_vec at = alt_corner_at(c, hit.time);
    for (int32_t p = edge->piece; p != ALT_NONE; p = f->pieces[p].after, f->work++) {
        const alt_corner *start = &f->corners[f->pieces[p].start];
        const alt_corner *end = &f->corners[f->pieces[p].end];
        double ahead = alt_dot(alt_sub(alt_corner_at(end, hit.time), at), edge->along);
        if (ahead < -f->tolerance) continue;
        double behind = alt_dot(alt_sub(at, alt_corner_at(start, hit.time)), edge->along);
        if (behind < -f->tolerance) continue;
        // Reaching the next piece but one is the collapse of the piece between.
        if (start->in == c->out || end->out == c->in) continue;
        bool at_start = behind < f->tolerance, at_end = ahead < f->tolerance;
        if ((at_start && !meets(f, c, at, start)) || (at_end && !meets(f, c, at, end))) continue;
        double before = at_start ? -1 : -alt_dot(edge->along, direction_of(f, c->out));
        double after = at_end ? -1 : -alt_dot(edge->along, direction_of(f, c->in));
        return (contact){p, at_start || at_end, alt_max(before, after)};
    }
    return (contact){.piece = ALT_NONE};
}

// Looks at the hits after the corner's present one and up to `limit`.
typedef struct {
    const alt_corner *corner;
    alt_hit limit;
    // If NULL, `limit` is lowered to the first hit. If not, this becomes the closest contact.
    contact *closest;
} search;

static void consider(alt_wavefront *f, search *s, alt_hit hit, double place)
{
    const alt_corner *c = s->corner;
    if (hit.edge == f->pieces[c->in].edge || hit.edge == f->pieces[c->out].edge) return;
    if (!is_earlier(c->hit, hit) || !is_earlier(hit, s->limit)) return;
    if (s->closest) {
        contact found = contact_of(f, c, hit);
        if (found.piece != ALT_NONE && found.opening > s->closest->opening) *s->closest = found;
    } else if (can_reach(f, &f->edges[hit.edge], place, hit.time)) {
        s->limit = hit;
    }
}

// Two at once. The last of an odd number is taken twice.
static void try_edges(alt_wavefront *f, search *s, int32_t first, int32_t last)
{
    const alt_corner *c = s->corner;
    alt_vecs at = alt_vecs_both(c->at), velocity = alt_vecs_both(c->velocity);
    alt_lanes zero = alt_lanes_both(0), born = alt_lanes_both(c->born),
              margin = alt_lanes_both(MARGIN * f->tolerance);
    alt_lanes least_gap = alt_lanes_both(c->born > 0 ? -f->tolerance : 0);
    f->work += last - first;
    for (int32_t i = first; i < last; i += 2) {
        int32_t edges[] = {f->tree.order[i], f->tree.order[i + 1 < last ? i + 1 : i]};
        const alt_wavefront_edge *p = &f->edges[edges[0]], *q = &f->edges[edges[1]];
        alt_vecs along = alt_vecs_of(p->along, q->along),
                 offset = alt_vecs_sub(at, alt_vecs_of(p->from, q->from));
        // The corner is `gap` ahead of the edge's line when it is born, and the line gains on it at
        // the speed `closing`. They meet after `wait`, at `place` along the edge.
        alt_lanes gap = alt_lanes_sub(alt_vecs_cross(along, offset), born);
        alt_lanes closing = alt_lanes_sub(alt_lanes_both(1), alt_vecs_cross(along, velocity));
        alt_lanes wait =
            alt_lanes_div(alt_lanes_max(gap, zero), alt_lanes_max(closing, alt_lanes_both(TINY)));
        alt_lanes place = alt_lanes_add(alt_vecs_dot(along, offset),
                                        alt_lanes_mul(wait, alt_vecs_dot(along, velocity)));
        alt_lanes time = alt_lanes_add(born, wait);
        alt_lanes start = alt_lanes_mul(alt_lanes_of(-p->start_rate, -q->start_rate), time);
        alt_lanes end = alt_lanes_add(alt_lanes_of(p->length, q->length),
                                      alt_lanes_mul(alt_lanes_of(p->end_rate, q->end_rate), time));
        // One branch for all five, since each alone is as likely as not.
        int possible = alt_lanes_below(least_gap, gap) & alt_lanes_below(zero, closing) &
                       alt_lanes_at_most(time, alt_lanes_both(s->limit.time)) &
                       alt_lanes_at_most(alt_lanes_sub(start, margin), place) &
                       alt_lanes_at_most(place, alt_lanes_add(end, margin));
        for (int lane = 0; possible >> lane && i + lane < last; lane++)
            if (possible >> lane & 1)
                consider(f, s, (alt_hit){alt_lane(time, lane), edges[lane]}, alt_lane(place, lane));
    }
}

// When a point that moves as the box `path` does is first in `box`. INFINITY if not by `latest`.
static double entry_time(const alt_moving_box *box, const alt_moving_box *path, double earliest,
                         double latest)
{
    if (box->side[0] == INFINITY) return INFINITY;
    for (int i = 0; i < 4; i++) {
        double outside = box->side[i] - path->side[i], closing = path->speed[i] - box->speed[i];
        double time = outside / (closing != 0 ? closing : TINY);
        earliest = alt_max(earliest, closing >= 0 ? time : 0);
        latest = alt_min(latest, closing < 0 ? time : INFINITY);
    }
    return earliest <= latest ? earliest : INFINITY;
}

// Depth first, the sooner child first, so that an early hit rules out the other boxes.
static void search_tree(alt_wavefront *f, search *s)
{
    const alt_corner *c = s->corner;
    const alt_edge_tree *t = &f->tree;
    alt_vec p = alt_step(c->at, c->velocity, t->time - c->born), v = c->velocity;
    double margin = 2 * MARGIN * f->tolerance, earliest = alt_max(f->now - t->time, 0);
    alt_moving_box path = {{p.x + margin, p.y + margin, margin - p.x, margin - p.y},
                           {v.x, v.y, -v.x, -v.y}};
    alt_keyed stack[MOST_LEVELS] = {{0, 1}};
    for (int32_t count = 1; count > 0; f->work++) {
        alt_keyed top = stack[--count];
        double latest = alt_max(s->limit.time - t->time, earliest);
        if (top.key > latest) continue;
        if (top.index >= t->first_leaf) {
            int32_t first = (top.index - t->first_leaf) * LEAF_EDGES, last = first + LEAF_EDGES;
            try_edges(f, s, first, last < f->edge_count ? last : f->edge_count);
            continue;
        }
        alt_keyed children[2];
        for (int32_t i = 0, b = 2 * top.index; i < 2; i++, b++)
            children[i] = (alt_keyed){entry_time(&t->boxes[b], &path, earliest, latest), b};
        int sooner = children[1].key < children[0].key;
        ALT_ASSERT(count + 2 <= MOST_LEVELS);
        if (children[!sooner].key < INFINITY) stack[count++] = children[!sooner];
        if (children[sooner].key < INFINITY) stack[count++] = children[sooner];
    }
}

static void search_edges(alt_wavefront *f, search *s)
{
    if (!f->tree.boxes) {
        try_edges(f, s, 0, f->edge_count);
        return;
    }
    int64_t since = f->work - f->tree.fitted;
    if (f->now > f->tree.time && since > (int64_t)WORK_BETWEEN_FITS * f->edge_count) fit_tree(f);
    search_tree(f, s);
}

alt_hit alt_hit_next(alt_wavefront *front, const alt_corner *corner)
{
    search s = {corner, {front->end, ALT_NONE}, NULL};
    search_edges(front, &s);
    return s.limit.edge != ALT_NONE ? s.limit : (alt_hit){INFINITY, ALT_NONE};
}

int32_t alt_hit_piece(alt_wavefront *front, const alt_corner *corner)
{
    contact found = contact_of(front, corner, corner->hit);
    if (found.piece == ALT_NONE || !found.at_end) return found.piece;
    // Of many corners that arrive together, each joins its neighbour, so that no two joins cross.
    double soon = corner->hit.time + 2 * alt_corner_moment(front, corner);
    search_edges(front, &(search){corner, {soon, ALT_NONE}, &found});
    return found.piece;
}
