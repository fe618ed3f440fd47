// A circle is rolled into each corner until it touches both kerbs. A kerb may be a curve of short
// edges, so the circle may come to rest several edges away from the corner. Each corner keeps to
// its own half of the kerb on either side, so arcs never meet and their order does not matter.
#include "streets/rounding.h"

#include "geometry/index.h"

// The cosine of 29 degrees. A kerb that turns by less at one point is a curve already.
#define CORNER 0.8746
// The cosine of 23.5 degrees: the most that one edge of an arc spans.
#define ARC_STEP 0.917
// In radii: how far from a sharp corner its arc may begin.
#define LONGEST_TANGENT 2.01
// Where an arc does not fit, one this much tighter is tried, down to a radius in metres.
#define TIGHTER 0.7
#define LEAST_RADIUS 0.49
// An arc that would begin this near a vertex begins on it, to leave no tiny edge. In metres.
#define NEAR_VERTEX 0.05

enum { MOST_ARC_EDGES = 8, MOST_ROLLS = 64 };

// One ring of the piece. Indices may run up to one lap before or past it.
typedef struct {
    const alt_border *piece;
    const alt_index *vertices; // Of all its rings.
    int32_t start, count;
} ring;

// The arc leaves edge `first` at its first point and joins edge `last` at its last.
typedef struct {
    int32_t first, last, edge_count;
    alt_vec points[MOST_ARC_EDGES + 1];
} arc;

static int32_t index_of(const ring *r, int32_t i)
{
    return r->start + (i + r->count) % r->count;
}

static alt_vec point_at(const ring *r, int32_t i)
{
    return r->piece->points.items[index_of(r, i)];
}

static allot_edge edge_at(const ring *r, int32_t i)
{
    return r->piece->edges.items[index_of(r, i)];
}

static alt_vec heading_of(const ring *r, int32_t i)
{
    return alt_unit(alt_sub(point_at(r, i + 1), point_at(r, i)));
}

static bool joins_kerbs(const ring *r, int32_t vertex)
{
    return edge_at(r, vertex - 1).width > 0 && edge_at(r, vertex).width > 0;
}

static bool is_corner(const ring *r, int32_t vertex)
{
    alt_vec in = heading_of(r, vertex - 1), on = heading_of(r, vertex);
    return alt_dot(in, on) < CORNER && alt_cross(in, on) > 0;
}

// The length of kerb that a corner may use in the direction `way`, 1 or -1, up to `most`.
static double room_beside(const ring *r, int32_t corner, int32_t way, double most)
{
    double length = 0;
    for (int32_t v = corner + way; length < 2 * most; v += way) {
        length += alt_distance(point_at(r, v - way), point_at(r, v));
        if (!joins_kerbs(r, v) || is_corner(r, v)) break;
    }
    return alt_min(length / 2 - 2 * NEAR_VERTEX, most);
}

static alt_vec place_on(const ring *r, int32_t edge, alt_vec centre)
{
    alt_vec a = point_at(r, edge), b = point_at(r, edge + 1);
    alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, centre));
    if (alt_distance(foot, a) < NEAR_VERTEX) return a;
    return alt_distance(foot, b) < NEAR_VERTEX ? b : foot;
}

// Halves the turn until its parts are small enough, which needs no trigonometry.
static void fill_arc(const ring *r, alt_vec centre, double radius, arc *a)
{
    alt_vec headings[MOST_ARC_EDGES + 1] = {heading_of(r, a->first), heading_of(r, a->last)};
    int32_t count = 1;
    for (; count < MOST_ARC_EDGES && (count == 1 || alt_dot(headings[0], headings[1]) < ARC_STEP);
         count *= 2) {
        for (int32_t i = 2 * count; i > 0; i -= 2) headings[i] = headings[i / 2];
        for (int32_t i = 1; i < 2 * count; i += 2)
            headings[i] = alt_unit(alt_add(headings[i - 1], headings[i + 1]));
    }
    for (int32_t i = 1; i < count; i++)
        a->points[i] = alt_step(centre, alt_left(headings[i]), -radius);
    a->points[0] = place_on(r, a->first, centre);
    a->points[count] = place_on(r, a->last, centre);
    a->edge_count = count;
}

// False if the circle rolls further from the corner than there is room.
static bool roll_in(const ring *r, int32_t corner, double radius, const double room[2], arc *a)
{
    *a = (arc){.first = corner - 1, .last = corner};
    double passed[2] = {0, 0};
    for (int roll = 0; roll < MOST_ROLLS; roll++) {
        alt_vec in = heading_of(r, a->first), on = heading_of(r, a->last);
        alt_vec from = point_at(r, a->first + 1), to = point_at(r, a->last);
        double sine = alt_cross(in, on);
        if (sine < ALT_TOUCH) return false;
        // The centre lies `radius` to the left of both edges, `back` before the end of the first.
        alt_vec centre = alt_step(from, alt_left(in), radius);
        double back = (radius - alt_cross(on, alt_sub(centre, to))) / sine;
        centre = alt_step(centre, in, -back);
        double ahead = alt_dot(alt_sub(centre, to), on);
        double before = alt_distance(point_at(r, a->first), from);
        double after = alt_distance(to, point_at(r, a->last + 1));
        if (passed[0] + alt_clamp(back, 0, before) > room[0] ||
            passed[1] + alt_clamp(ahead, 0, after) > room[1])
            return false;
        if (back > before) {
            passed[0] += before;
            a->first--;
        } else if (ahead > after) {
            passed[1] += after;
            a->last++;
        } else {
            fill_arc(r, centre, radius, a);
            return true;
        }
    }
    return false;
}

// Whether the land that the arc cuts off, with the sliver inside its chord, is free of the rest of
// the piece's outline. An edge can only reach in there with one of its ends.
static allot_status is_clear(alt_arena *scratch, const ring *r, const arc *a, bool *clear)
{
    alt_vec cut[MOST_ROLLS + 2];
    int32_t count = 0;
    cut[count++] = a->points[0];
    for (int32_t v = a->first + 1; v <= a->last; v++) cut[count++] = point_at(r, v);
    cut[count++] = a->points[a->edge_count];
    alt_ints near = {0};
    ALT_TRY(alt_index_find(r->vertices, alt_extent_around(cut, count, 0), scratch, &near));
    *clear = true;
    for (int32_t i = 0; i < near.count && *clear; i++) {
        int32_t v = near.items[i] - r->start;
        bool is_own = v >= 0 && v < r->count &&
                      (v - a->first + r->count) % r->count <= a->last + 1 - a->first;
        *clear = is_own || !alt_ring_contains(cut, count, r->piece->points.items[near.items[i]]);
    }
    return ALLOT_OK;
}

typedef ALT_LIST(arc) arcs;

static allot_status add_arc(alt_arena *scratch, const ring *r, int32_t corner, double radius,
                            arcs *out)
{
    const double room[2] = {room_beside(r, corner, -1, LONGEST_TANGENT * radius),
                            room_beside(r, corner, 1, LONGEST_TANGENT * radius)};
    do {
        arc a;
        bool fits = roll_in(r, corner, radius, room, &a);
        if (fits) ALT_TRY(is_clear(scratch, r, &a, &fits));
        if (fits) return ALT_PUSH(scratch, *out, a) ? ALLOT_OK : ALLOT_NO_MEMORY;
        radius *= TIGHTER;
    } while (radius >= LEAST_RADIUS);
    return ALLOT_OK;
}

// Each half of an arc belongs to the street that it leaves or joins.
static allot_status round_ring(alt_worker *worker, const ring *r, double radius, alt_border *out)
{
    arcs all = {0};
    for (int32_t v = 0; v < r->count; v++)
        if (joins_kerbs(r, v) && is_corner(r, v))
            ALT_TRY(add_arc(&worker->scratch, r, v, radius, &all));
    // The first and the last arc may reach over the start of the ring.
    int32_t v = 0, end = r->count;
    if (all.count > 0 && all.items[0].first < 0) end += all.items[0].first + 1;
    if (all.count > 0) v = ALT_MAX(all.items[all.count - 1].last + 1 - r->count, 0);
    for (int32_t k = 0; k <= all.count; k++) {
        const arc *a = k < all.count ? &all.items[k] : NULL;
        for (; v < (a ? a->first + 1 : end); v++)
            ALT_TRY(alt_border_add(&worker->arena, out, point_at(r, v), edge_at(r, v)));
        if (!a) break;
        for (int32_t i = 0; i <= a->edge_count; i++)
            ALT_TRY(alt_border_add(&worker->arena, out, a->points[i],
                                   edge_at(r, 2 * i < a->edge_count ? a->first : a->last)));
        v = a->last + 1;
    }
    return alt_border_close(&worker->arena, out);
}

allot_status alt_corners_round(alt_worker *worker, double radius, alt_border *piece)
{
    alt_arena *scratch = &worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, piece->points.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < piece->points.count; i++)
        boxes[i] = (alt_extent){piece->points.items[i], piece->points.items[i]};
    alt_index vertices;
    ALT_TRY(alt_index_make(scratch, scratch, boxes, piece->points.count, &vertices));
    alt_border rounded = {0};
    for (int32_t k = 0, start = 0; k < piece->ends.count; start = piece->ends.items[k++]) {
        ring r = {piece, &vertices, start, piece->ends.items[k] - start};
        ALT_TRY(round_ring(worker, &r, radius, &rounded));
    }
    alt_arena_rewind(scratch, mark);
    *piece = rounded;
    return ALLOT_OK;
}

bool alt_is_corner_scrap(double radius, const alt_border *piece)
{
    // Rounding a corner of 60 degrees takes 0.68 times the square of the radius.
    const double most = 0.7;
    int32_t kerbs = 0;
    for (int32_t i = 0; radius > 0 && i < piece->edges.count; i++)
        kerbs += piece->edges.items[i].width > 0;
    return kerbs >= 2 && kerbs < piece->edges.count &&
           alt_ring_area(piece->points.items, piece->ends.items[0]) < most * radius * radius;
}
