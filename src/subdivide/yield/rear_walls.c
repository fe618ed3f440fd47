// Turns ridges and the endings of their tails into lines that end on each other or on the outline.
#include "subdivide/yield/ridges.h"

// A line may leave a street this cosine off the square (35 degrees), to carry a rear line straight
// on.
#define NEARLY_SQUARE 0.82
// Two loose ends are joined if they are within this many least depths, and point at each other to
// within this cosine.
#define GAP 2.0
#define POINTING 0.7
// The lot on a tip is made this much larger than the least, as its corner may be rounded off.
#define CAP_ROOM 1.12

// An end of a ridge, and the way that it points.
typedef struct {
    alt_vec at, heading;
    int32_t node;
} ridge_end;

typedef struct {
    const alt_ridges *r;
    const allot_polygon *walks;
    alt_arena *arena;
    alt_segments *lines;
    int32_t *degrees; // For each node, the lines that meet there.
    int32_t *touches; // For each ring of the contour, the lines that end on it.
    ALT_LIST(ridge_end) ends;
} layer;

static allot_status add_line(layer *l, alt_vec from, alt_vec to)
{
    if (alt_distance(from, to) > ALT_SNAP)
        ALT_NEED(ALT_PUSH(l->arena, *l->lines, (alt_segment){.from = from, .to = to}));
    return ALLOT_OK;
}

// A line from a point as far as the outline or another line.
static allot_status cast(layer *l, alt_vec from, alt_vec heading)
{
    const alt_vec *p = l->walks->points;
    double nearest = INFINITY;
    int32_t ring = -1;
    for (int32_t r = 0, i = 0; r < l->walks->ring_count; r++)
        for (int32_t before = l->walks->ring_ends[r] - 1; i < l->walks->ring_ends[r];
             before = i++) {
            // Only an edge that is met from the land's side can stop it.
            if (alt_cross(alt_sub(p[i], p[before]), heading) >= 0) continue;
            double way = alt_ray_reach(from, heading, p[before], p[i]);
            if (way >= nearest) continue;
            nearest = way;
            ring = r;
        }
    for (int32_t i = 0; i < l->lines->count; i++) {
        double way = alt_ray_reach(from, heading, l->lines->items[i].from, l->lines->items[i].to);
        if (way < ALT_SNAP || way >= nearest) continue;
        nearest = way;
        ring = -1;
    }
    if (ring >= 0) l->touches[ring]++;
    return nearest < INFINITY ? add_line(l, from, alt_step(from, heading, nearest)) : ALLOT_OK;
}

static allot_status add_end(layer *l, const alt_ridge_point *end, alt_vec before)
{
    l->degrees[end->node]++;
    ridge_end e = {end->at, alt_unit(alt_sub(end->at, before)), end->node};
    ALT_NEED(ALT_PUSH(l->arena, l->ends, e));
    return ALLOT_OK;
}

static allot_status lay_ridge(layer *l, const alt_ridge *way)
{
    const alt_ridge_point *p = way->items;
    for (int32_t i = 1; i < way->count; i++) ALT_TRY(add_line(l, p[i - 1].at, p[i].at));
    ALT_TRY(add_end(l, p, p[1].at));
    return add_end(l, &p[way->count - 1], p[way->count - 2].at);
}

static alt_vec inwards(const layer *l, int32_t edge)
{
    return alt_left(alt_unit(alt_edge_vector(l->walks, edge)));
}

// The lot on the tip is a kite, whose area follows from its height and the corner's angle.
static alt_ridge_point cap_of(const layer *l, const alt_tail *tail)
{
    const alt_ridge_point *p = tail->way.items, *top = &p[tail->way.count - 1];
    double cosine = -alt_dot(inwards(l, top->left), inwards(l, top->right));
    double tangent = sqrt(alt_max(1 - cosine, 0) / alt_max(1 + cosine, ALT_TOUCH));
    double height = alt_max(sqrt(CAP_ROOM * l->r->size.area * tangent), l->r->size.width * 0.6);
    for (; p < top; p++)
        if (p[1].height > height) {
            alt_ridge_point cap = *p;
            double share = alt_max(height - p->height, 0) / (p[1].height - p->height);
            cap.at = alt_lerp(p->at, p[1].at, share);
            return cap;
        }
    return *top;
}

static allot_status lay_diagonal(layer *l, const alt_tail *tail, bool capped)
{
    const alt_ridge_point *bottom = tail->way.items, *top = &bottom[tail->way.count - 1];
    ALT_TRY(add_end(l, top, bottom->at));
    alt_ridge_point start = capped ? cap_of(l, tail) : *bottom;
    ALT_TRY(add_line(l, start.at, top->at));
    if (!capped)
        return bottom->height > ALT_SNAP ? cast(l, start.at, alt_unit(alt_sub(start.at, top->at)))
                                         : ALLOT_OK;
    ALT_TRY(cast(l, start.at, alt_scale(inwards(l, start.left), -1)));
    return cast(l, start.at, alt_scale(inwards(l, start.right), -1));
}

static allot_status lay_drop(layer *l, const alt_tail *tail, bool left)
{
    const alt_ridge_point *top = &tail->way.items[tail->way.count - 1];
    alt_vec square = alt_scale(inwards(l, left ? top->left : top->right), -1), heading = square;
    double best = NEARLY_SQUARE;
    for (const ridge_end *e = l->ends.items; e && e < l->ends.items + l->ends.count; e++)
        if (e->node == top->node && alt_dot(e->heading, square) > best) {
            heading = e->heading;
            best = alt_dot(heading, square);
        }
    l->degrees[top->node]++;
    return cast(l, top->at, heading);
}

static bool has_line_near(const layer *l, alt_vec p)
{
    for (const alt_segment *s = l->lines->items; s && s < l->lines->items + l->lines->count; s++)
        if (alt_distance(s->to, p) < l->r->size.width ||
            alt_distance(s->from, p) < l->r->size.width)
            return true;
    return false;
}

// Walks from the corner along the street that gives way, until it is a lot's depth from the other.
static allot_status lay_band(layer *l, const alt_tail *tail, bool left)
{
    const alt_ridge_point *bottom = tail->way.items, *top = &bottom[tail->way.count - 1];
    int32_t winner = left ? top->right : top->left, first = left ? bottom->left : bottom->right;
    alt_vec origin = l->walks->points[winner], up = inwards(l, winner);
    double depth = l->r->size.depth * (1 + ALT_CLEARLY);
    for (int32_t e = first; alt_is_kerb(l->r->s, e);) {
        alt_vec a = l->walks->points[e], b = alt_add(a, alt_edge_vector(l->walks, e));
        double from = alt_dot(alt_sub(a, origin), up), to = alt_dot(alt_sub(b, origin), up);
        if ((from < depth) != (to < depth)) {
            alt_vec foot = alt_lerp(a, b, (depth - from) / (to - from));
            alt_vec along = alt_scale(alt_left(up), left ? -1 : 1), square = inwards(l, e);
            if (has_line_near(l, foot)) break;
            return cast(l, foot, alt_dot(along, square) > NEARLY_SQUARE ? along : square);
        }
        if ((e = alt_edge_beside(l->walks, e, left ? -1 : 1)) == first) break;
    }
    return ALLOT_OK;
}

static allot_status tie_off(layer *l, const ridge_end *end)
{
    l->degrees[end->node]++;
    for (const ridge_end *e = end + 1; e < l->ends.items + l->ends.count; e++) {
        alt_vec gap = alt_sub(e->at, end->at);
        double length = alt_length(gap);
        if (l->degrees[e->node] != 1 || length > GAP * l->r->size.depth ||
            alt_dot(gap, end->heading) < POINTING * length ||
            alt_dot(gap, e->heading) > -POINTING * length)
            continue;
        l->degrees[e->node]++;
        return add_line(l, end->at, e->at);
    }
    return cast(l, end->at, end->heading);
}

// A row must be a simple ring, so a hole gets two lines: from its longest edge, and from the edge
// that is most opposite to that.
static allot_status tie_hole(layer *l, int32_t ring)
{
    int32_t first = alt_ring_start(l->walks, ring), edges[2] = {first, first};
    for (int32_t e = first; e < l->walks->ring_ends[ring]; e++)
        if (alt_length(alt_edge_vector(l->walks, e)) >
            alt_length(alt_edge_vector(l->walks, edges[0])) + ALT_TOUCH)
            edges[0] = e;
    alt_vec along = alt_edge_vector(l->walks, edges[0]);
    for (int32_t e = first; e < l->walks->ring_ends[ring]; e++)
        if (alt_dot(alt_edge_vector(l->walks, e), along) <
            alt_dot(alt_edge_vector(l->walks, edges[1]), along) - ALT_TOUCH)
            edges[1] = e;
    for (int32_t i = 0; i < 2; i++)
        ALT_TRY(cast(l,
                     alt_step(l->walks->points[edges[i]], alt_edge_vector(l->walks, edges[i]), 0.5),
                     inwards(l, edges[i])));
    return ALLOT_OK;
}

allot_status alt_ridges_lay(const alt_ridges *r, const uint8_t *endings, alt_segments *lines)
{
    layer l = {
        .r = r, .walks = &r->s->contour->walks, .arena = &r->s->worker->arena, .lines = lines};
    l.degrees = ALT_ZEROED(l.arena, int32_t, r->node_count + 1);
    l.touches = ALT_ZEROED(l.arena, int32_t, l.walks->ring_count);
    ALT_NEED(l.degrees && l.touches);
    ALT_NEED(ALT_RESERVE(l.arena, l.ends, 1) && ALT_RESERVE(l.arena, *lines, 1));
    for (int32_t i = 0; i < r->ridges.count; i++) ALT_TRY(lay_ridge(&l, &r->ridges.items[i]));
    // In this order, as each kind may end on those before it.
    for (int32_t i = 0; i < r->tails.count; i++)
        if (endings[i] == ALT_END_DIAGONAL || endings[i] == ALT_END_CAP)
            ALT_TRY(lay_diagonal(&l, &r->tails.items[i], endings[i] == ALT_END_CAP));
    for (int32_t i = 0; i < r->tails.count; i++)
        if (endings[i] == ALT_END_DROP_LEFT || endings[i] == ALT_END_DROP_RIGHT)
            ALT_TRY(lay_drop(&l, &r->tails.items[i], endings[i] == ALT_END_DROP_LEFT));
    for (int32_t i = 0; i < r->tails.count; i++)
        if (endings[i] == ALT_END_BAND_LEFT || endings[i] == ALT_END_BAND_RIGHT)
            ALT_TRY(lay_band(&l, &r->tails.items[i], endings[i] == ALT_END_BAND_LEFT));
    for (int32_t i = 0; i < l.ends.count; i++)
        if (l.degrees[l.ends.items[i].node] == 1) ALT_TRY(tie_off(&l, &l.ends.items[i]));
    for (int32_t ring = 1; ring < l.walks->ring_count; ring++)
        if (l.touches[ring] < 2) ALT_TRY(tie_hole(&l, ring));
    return ALLOT_OK;
}
