// A setback is a distance from the edge itself and not from its line, so it rounds a reflex corner,
// and a short edge cannot cut off land that is far from it. Most lots are convex and have no such
// place; they are clipped by lines. The rest have the land near each edge, its yard, taken away:
// one yard after another, or all at once by an overlay where that will not do.
#include "massing/envelope.h"

#include "base/assert.h"
#include "base/sort.h"
#include "geometry/mesh.h"
#include "geometry/rings.h"
#include "planar/convex.h"
#include "planar/overlay.h"

#define LEAST_PIECE 0.01 // Square metres. Less is what rounding leaves where two yards meet.
// Arcs are drawn outside their circles, in steps of under 23 degrees: at most 2% too far out.
#define ARC_STEP 0.92
// Each edge's yard crosses those of all edges near it, so a ring of very many is thinned first:
// by this many metres, or by up to MOST_THINNING times that.
#define THINNING 0.04
enum { MOST_THINNING = 8, MOST_UNTHINNED = 1000 };
// Clipping takes quadratic time, and room on the stack, so it is for rings of up to this size.
enum { MOST_CLIPPED = 48 };
// So does taking the yards one after another, and beyond this size the overlay is the quicker.
enum { MOST_IN_TURN = 600 };
// A point within 10 nm of a line is on it. This is the square of that.
#define STRAIGHT 1e-16

// A point of a ring, with the setback of the edge that leaves it.
typedef struct {
    alt_vec at;
    double setback;
} lot_point;

typedef ALT_LIST(lot_point) lot_ring;

typedef struct {
    alt_vec at;
    int32_t edge; // Whose setback line leaves this point; -1 for any other line.
} corner;

// Points where a neighbour's side meets a straight edge would only make work.
static allot_status list_points(alt_arena *arena, const alt_yards *y, const double *setbacks,
                                int32_t ring, lot_ring *out)
{
    int32_t start = alt_ring_start(&y->walks, ring), end = y->walks.ring_ends[ring];
    *out = (lot_ring){ALT_NEW(arena, lot_point, end - start), 0, end - start};
    ALT_NEED(out->items);
    const alt_vec *p = y->walks.points;
    for (int32_t e = start, before = end - 1; e < end; before = e++) {
        alt_vec from = out->count ? out->items[out->count - 1].at : p[before];
        bool straight = setbacks[y->yards[before]] == setbacks[y->yards[e]] &&
                        alt_segment_distance_squared(from, p[y->nexts[e]], p[e]) < STRAIGHT;
        if (!straight) out->items[out->count++] = (lot_point){p[e], setbacks[y->yards[e]]};
    }
    return ALLOT_OK;
}

static lot_point point_at(const lot_ring *ring, int32_t i)
{
    return ring->items[i < ring->count ? i : i % ring->count];
}

static alt_vec along_of(const lot_ring *ring, int32_t i)
{
    return alt_unit(alt_sub(point_at(ring, i + 1).at, point_at(ring, i).at));
}

static bool follows_chord(const lot_ring *ring, int32_t first, int32_t last, double tolerance)
{
    lot_point a = ring->items[first], b = point_at(ring, last);
    for (int32_t i = first + 1; i < last; i++) {
        lot_point p = ring->items[i];
        double share = alt_segment_share(a.at, b.at, p.at);
        if (p.setback != a.setback || share <= 0 || share >= 1 ||
            alt_distance(p.at, alt_lerp(a.at, b.at, share)) > tolerance)
            return false;
    }
    return true;
}

// The setbacks grow by as much as the ring may have moved, so none is broken.
static allot_status thin(alt_arena *arena, lot_ring *ring)
{
    const lot_ring whole = *ring;
    for (int32_t times = 1; ring->count > MOST_UNTHINNED && times <= MOST_THINNING; times *= 2) {
        double tolerance = THINNING * times;
        *ring = (lot_ring){0};
        for (int32_t i = 0, step; i < whole.count; i += step) {
            for (step = 1;
                 i + 2 * step <= whole.count && follows_chord(&whole, i, i + 2 * step, tolerance);)
                step *= 2;
            lot_point p = whole.items[i];
            if (p.setback > 0) p.setback += tolerance;
            ALT_NEED(ALT_PUSH(arena, *ring, p));
        }
    }
    return ALLOT_OK;
}

static bool is_convex(const lot_ring *ring)
{
    for (int32_t i = 0; i < ring->count; i++)
        if (alt_orient(point_at(ring, i).at, point_at(ring, i + 1).at, point_at(ring, i + 2).at) <
            0)
            return false;
    return true;
}

// One step of Sutherland and Hodgman's clipping: keeps what is left of the line. Returns the new
// count, which is at most one more.
static int32_t clip(corner *ring, int32_t count, alt_vec from, alt_vec along, int32_t edge)
{
    corner kept[2 * MOST_CLIPPED + 4];
    int32_t n = 0;
    for (int32_t i = 0; i < count && n <= 2 * MOST_CLIPPED; i++) {
        corner a = ring[i], b = ring[(i + 1) % count];
        double in_a = alt_cross(along, alt_sub(a.at, from));
        double in_b = alt_cross(along, alt_sub(b.at, from));
        if (in_a > ALT_TOUCH) kept[n++] = a;
        if ((in_a > ALT_TOUCH) == (in_b > ALT_TOUCH)) continue;
        alt_vec at = alt_lerp(a.at, b.at, alt_clamp(in_a / (in_a - in_b), 0, 1));
        kept[n++] = (corner){at, in_a > ALT_TOUCH ? edge : a.edge};
    }
    count = 0;
    for (int32_t i = 0; i < n; i++)
        if (alt_distance(kept[i].at, kept[(i + 1) % n].at) > ALT_TOUCH) ring[count++] = kept[i];
    return count;
}

// The lines give the true envelope if each stretch of them lies straight across from its edge.
static bool lines_suffice(const lot_ring *lot, const corner *ring, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        if (ring[i].edge < 0) continue;
        alt_vec a = point_at(lot, ring[i].edge).at, b = point_at(lot, ring[i].edge + 1).at;
        alt_vec along = along_of(lot, ring[i].edge);
        if (alt_dot(alt_sub(ring[i].at, a), along) < -ALT_TOUCH ||
            alt_dot(alt_sub(ring[(i + 1) % count].at, b), along) > ALT_TOUCH)
            return false;
    }
    return count >= 3;
}

static allot_status clip_convex(alt_arena *arena, const lot_ring *lot, double top,
                                alt_polygons *out, bool *done)
{
    corner ring[2 * MOST_CLIPPED + 4];
    int32_t count = lot->count;
    ALT_ASSERT(count <= MOST_CLIPPED);
    for (int32_t i = 0; i < count; i++) ring[i] = (corner){lot->items[i].at, -1};
    for (int32_t i = 0; i < lot->count; i++) {
        lot_point p = lot->items[i];
        alt_vec along = along_of(lot, i);
        if (p.setback > 0)
            count = clip(ring, count, alt_step(p.at, alt_left(along), p.setback), along, i);
    }
    if (top < INFINITY) count = clip(ring, count, (alt_vec){0, top}, (alt_vec){-1, 0}, -1);
    *done = lines_suffice(lot, ring, count);
    if (!*done) return ALLOT_OK;
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    int32_t *end = ALT_COPY(arena, int32_t, &count, 1);
    ALT_NEED(points && end);
    for (int32_t i = 0; i < count; i++) points[i] = ring[i].at;
    if (alt_ring_area(points, count) >= LEAST_PIECE)
        ALT_NEED(ALT_PUSH(arena, *out, (allot_polygon){points, end, 1}));
    return ALLOT_OK;
}

static void add_corner(alt_convex *shape, alt_vec p)
{
    ALT_ASSERT(shape->count < ALT_MOST_CONVEX_POINTS);
    if (shape->count == 0 ||
        alt_distance_squared(shape->points[shape->count - 1], p) > ALT_TOUCH * ALT_TOUCH)
        shape->points[shape->count++] = p;
}

// The corners between the tangents of an arc that turns clockwise, by no more than half a turn.
static void add_arc(alt_convex *shape, alt_vec centre, double radius, alt_vec from, alt_vec to)
{
    double cosine = alt_dot(from, to);
    if (cosine >= ARC_STEP) {
        add_corner(shape, alt_step(centre, alt_add(from, to), radius / (1 + cosine)));
        return;
    }
    alt_vec middle = alt_unit(alt_left(alt_sub(to, from)));
    add_arc(shape, centre, radius, from, middle);
    add_arc(shape, centre, radius, middle, to);
}

// An end that a neighbour's yard covers. It comes to a point within the true arc, so that the two
// yards overlap and share no side.
static void add_point_end(alt_convex *shape, alt_vec centre, double radius, alt_vec from)
{
    add_corner(shape, alt_step(centre, from, radius));
    add_corner(shape, alt_step(centre, alt_left(from), -radius));
    add_corner(shape, alt_step(centre, from, -radius));
}

// The land that is too near edge `i`, less some that its neighbours' yards hold: an end is rounded
// only where the setback drops, or, by the first of two edges, outside a corner. That goes for a
// convex corner too, as the lot may reach round behind it. It has no points if there is no setback.
static void make_yard(const lot_ring *ring, int32_t i, alt_convex *yard)
{
    lot_point before = point_at(ring, i + ring->count - 1), a = ring->items[i],
              b = point_at(ring, i + 1);
    double d = a.setback;
    yard->count = 0;
    if (d <= ALT_TOUCH) return;
    alt_vec in = alt_left(along_of(ring, i)), out = alt_scale(in, -1);
    alt_vec next_in = alt_left(along_of(ring, i + 1)), next_out = alt_scale(next_in, -1);
    if (before.setback < d) add_arc(yard, a.at, d, out, in);
    else add_point_end(yard, a.at, d, out);
    double turn = b.setback == d ? alt_cross(in, next_in) : 0;
    if (b.setback < d) {
        add_arc(yard, b.at, d, in, out);
    } else if (turn < 0) {
        add_arc(yard, b.at, d, in, next_in);
        add_corner(yard, alt_step(b.at, next_in, d));
        add_corner(yard, alt_step(b.at, out, d));
    } else if (turn > 0) {
        add_corner(yard, alt_step(b.at, in, d));
        add_corner(yard, alt_step(b.at, next_out, d));
        add_arc(yard, b.at, d, next_out, out);
    } else {
        add_point_end(yard, b.at, d, in);
    }
    if (alt_distance(yard->points[0], yard->points[yard->count - 1]) <= ALT_TOUCH) yard->count--;
}

// All the land above `top`, or nothing if there is none.
static alt_convex beyond(const alt_yards *y, double top)
{
    if (top >= y->depth) return (alt_convex){.count = 0};
    double far = alt_length(y->walks.points[0]) + alt_polygon_length(&y->walks);
    return (alt_convex){{{-far, top}, {-far, y->depth + 1}, {far, y->depth + 1}, {far, top}}, 4};
}

static allot_status add_point(alt_arena *arena, alt_border *rings, alt_vec p)
{
    return alt_border_add(arena, rings, p, (allot_edge){0});
}

static allot_status add_shape(alt_arena *arena, const alt_convex *shape, alt_border *rings)
{
    for (int32_t i = 0; i < shape->count; i++) ALT_TRY(add_point(arena, rings, shape->points[i]));
    return shape->count > 0 ? alt_border_close(arena, rings) : ALLOT_OK;
}

// Drops the points that the overlay left on straight edges, and parts rings that touch themselves.
static allot_status take_piece(alt_arena *arena, const alt_border *piece, alt_polygons *out)
{
    allot_polygon walks = alt_border_polygon(piece);
    if (walks.ring_count == 0 || alt_polygon_area(&walks) < LEAST_PIECE) return ALLOT_OK;
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(arena, &walks, &rings));
    alt_border clean = {0};
    for (int32_t r = 0, start = 0; r < rings.count; start = rings.ends[r++]) {
        int32_t end = rings.ends[r];
        alt_vec from = walks.points[rings.order[end - 1]];
        for (int32_t i = start; i < end; i++) {
            alt_vec p = walks.points[rings.order[i]];
            alt_vec to = walks.points[rings.order[i + 1 < end ? i + 1 : start]];
            if (rings.count == 1 && alt_segment_distance_squared(from, to, p) < STRAIGHT) continue;
            ALT_TRY(add_point(arena, &clean, p));
            from = p;
        }
        ALT_TRY(alt_border_close(arena, &clean));
    }
    if (clean.ends.count > 0) ALT_NEED(ALT_PUSH(arena, *out, alt_border_polygon(&clean)));
    return ALLOT_OK;
}

static allot_status take_land(alt_worker *worker, const alt_border *rings, alt_polygons *out)
{
    alt_land land;
    bool hard = false;
    *out = (alt_polygons){0};
    ALT_TRY(alt_overlay(worker, rings, 1, &hard, &land));
    ALT_TRY(alt_land_sort(&worker->arena, &land));
    for (int32_t i = 0; i < land.count; i++)
        ALT_TRY(take_piece(&worker->arena, &land.items[i], out));
    return ALLOT_OK;
}

static allot_status add_polygon(alt_arena *arena, const allot_polygon *polygon, bool reversed,
                                alt_border *rings)
{
    for (int32_t r = 0, start = 0; r < polygon->ring_count; start = polygon->ring_ends[r++]) {
        for (int32_t i = start, end = polygon->ring_ends[r]; i < end; i++)
            ALT_TRY(add_point(arena, rings, polygon->points[reversed ? start + end - 1 - i : i]));
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

allot_status alt_polygon_less(alt_worker *worker, const allot_polygon *whole,
                              const alt_polygons *taken, alt_polygons *out)
{
    alt_border rings = {0};
    ALT_TRY(add_polygon(&worker->arena, whole, false, &rings));
    for (int32_t i = 0; i < taken->count; i++)
        ALT_TRY(add_polygon(&worker->arena, &taken->items[i], true, &rings));
    return take_land(worker, &rings, out);
}

double alt_polygons_area(const alt_polygons *pieces)
{
    double area = 0;
    for (int32_t i = 0; i < pieces->count; i++) area += alt_polygon_area(&pieces->items[i]);
    return area;
}

// The lot winds once round its land, and each yard once the other way. So the envelope is where the
// winding number is still 1.
static allot_status overlay(alt_worker *worker, const alt_yards *y, const double *setbacks,
                            double top, alt_polygons *out)
{
    alt_arena *arena = &worker->arena;
    alt_border rings = {0};
    for (int32_t r = 0; r < y->walks.ring_count; r++) {
        lot_ring ring;
        ALT_TRY(list_points(arena, y, setbacks, r, &ring));
        for (int32_t i = 0; i < ring.count; i++)
            ALT_TRY(add_point(arena, &rings, ring.items[i].at));
        ALT_TRY(alt_border_close(arena, &rings));
        ALT_TRY(thin(arena, &ring));
        for (int32_t i = 0; i < ring.count; i++) {
            alt_convex yard;
            make_yard(&ring, i, &yard);
            ALT_TRY(add_shape(arena, &yard, &rings));
        }
    }
    alt_convex rest = beyond(y, top);
    ALT_TRY(add_shape(arena, &rest, &rings));
    return take_land(worker, &rings, out);
}

// Gives ALLOT_FAILED if the ring is not sound, or also goes round a hole that touches it.
static allot_status take_ring(alt_worker *worker, alt_points ring, alt_polygons *out)
{
    if (fabs(alt_ring_area(ring.items, ring.count)) < LEAST_PIECE) return ALLOT_OK;
    alt_vec *points = ALT_NEW(&worker->arena, alt_vec, ring.count);
    int32_t *count = ALT_ZEROED(&worker->arena, int32_t, 1);
    ALT_NEED(points && count);
    for (int32_t i = 0; i < ring.count; i++) {
        alt_vec from = *count ? points[*count - 1] : ring.items[ring.count - 1];
        alt_vec to = i + 1 < ring.count || *count == 0 ? ring.items[(i + 1) % ring.count] : *points;
        if (alt_segment_distance_squared(from, to, ring.items[i]) >= STRAIGHT)
            points[(*count)++] = ring.items[i];
    }
    allot_polygon piece = {points, count, 1};
    bool sound;
    ALT_TRY(alt_face_is_sound(&worker->scratch, &piece, &sound));
    if (!sound) return ALLOT_FAILED;
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(&worker->scratch, &piece, &rings));
    if (rings.count > 1) return ALLOT_FAILED;
    ALT_NEED(ALT_PUSH(&worker->arena, *out, piece));
    return ALLOT_OK;
}

// For a lot with no hole. Gives ALLOT_FAILED, with no message, if the overlay must do it.
static allot_status take_yards_in_turn(alt_worker *worker, const alt_yards *y, const lot_ring *lot,
                                       double top, alt_polygons *out)
{
    alt_arena *scratch = &worker->scratch;
    alt_points whole = {0};
    alt_plain_pieces pieces = {0};
    for (int32_t i = 0; i < lot->count; i++) ALT_NEED(ALT_PUSH(scratch, whole, lot->items[i].at));
    ALT_NEED(ALT_PUSH(scratch, pieces, whole));
    for (int32_t i = 0; i <= lot->count && pieces.count > 0; i++) {
        alt_convex shape;
        if (i < lot->count) make_yard(lot, i, &shape);
        else shape = beyond(y, top);
        if (shape.count > 0) ALT_TRY(alt_convex_subtract(scratch, &shape, &pieces));
    }
    alt_keyed *order = ALT_NEW(scratch, alt_keyed, pieces.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < pieces.count; i++)
        order[i] = (alt_keyed){
            -alt_area_rank(alt_ring_area(pieces.items[i].items, pieces.items[i].count)), i};
    alt_sort(order, pieces.count);
    for (int32_t i = 0; i < pieces.count; i++)
        ALT_TRY(take_ring(worker, pieces.items[order[i].index], out));
    return ALLOT_OK;
}

allot_status alt_envelope_make(alt_worker *worker, const alt_yards *yards,
                               const double setbacks[ALT_YARDS], double top, alt_polygons *out)
{
    *out = (alt_polygons){0};
    top = alt_min(top, yards->rear_line - setbacks[ALLOT_YARD_REAR]);
    // With no rear setback, the tip behind the line is land like any other.
    if (setbacks[ALLOT_YARD_REAR] == 0 && top == yards->rear_line) top = INFINITY;
    lot_ring outer;
    ALT_TRY(list_points(&worker->arena, yards, setbacks, 0, &outer));
    bool done = false;
    if (yards->walks.ring_count == 1 && outer.count <= MOST_CLIPPED && is_convex(&outer))
        ALT_TRY(clip_convex(&worker->arena, &outer, top, out, &done));
    if (done) return ALLOT_OK;
    if (yards->walks.ring_count == 1 && outer.count >= 3 && outer.count <= MOST_IN_TURN) {
        alt_mark mark = alt_arena_mark(&worker->scratch);
        allot_status status = take_yards_in_turn(worker, yards, &outer, top, out);
        alt_arena_rewind(&worker->scratch, mark);
        if (status != ALLOT_FAILED) return status;
    }
    return overlay(worker, yards, setbacks, top, out);
}
