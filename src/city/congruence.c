// Tells whether a block has only been moved or turned.
#include "city/rebuild.h"

// A block without the points that lie on straight sides.
typedef struct {
    alt_points points;
    ALT_LIST(allot_edge) edges; // With no ids.
    alt_ints ends;
} corners;

static allot_edge unnamed(allot_edge edge)
{
    // Files do not keep the width of a street that gives no access.
    if (!alt_edge_gives_access(edge)) edge.width = 0;
    edge.street_id = 0;
    return edge;
}

static allot_status corners_of(alt_arena *arena, const allot_block *block, corners *out)
{
    const allot_polygon *outline = &block->outline;
    const alt_vec *p = outline->points;
    *out = (corners){0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (int32_t before = outline->ring_ends[r] - 1; i < outline->ring_ends[r]; before = i++) {
            allot_edge edge = unnamed(block->edges[i]);
            double off =
                alt_segment_distance_squared(p[before], p[alt_ring_next(outline, r, i)], p[i]);
            if (off < ALT_TOUCH * ALT_TOUCH && alt_edges_same(edge, unnamed(block->edges[before])))
                continue;
            ALT_NEED(ALT_PUSH(arena, out->points, p[i]) && ALT_PUSH(arena, out->edges, edge));
        }
        ALT_NEED(ALT_PUSH(arena, out->ends, out->points.count));
    }
    return ALLOT_OK;
}

static int32_t ring_start(const corners *c, int32_t ring)
{
    return ring > 0 ? c->ends.items[ring - 1] : 0;
}

// Whether `motion` takes ring `r` of `a` onto ring `q` of `b`, its first corner onto `shift`.
static bool ring_fits(const corners *a, int32_t r, const corners *b, int32_t q, int32_t shift,
                      alt_motion motion)
{
    int32_t from = ring_start(a, r), to = ring_start(b, q), size = a->ends.items[r] - from;
    if (size != b->ends.items[q] - to) return false;
    for (int32_t i = 0; i < size; i++) {
        int32_t k = to + (i + shift) % size;
        if (alt_distance(alt_move(motion, a->points.items[from + i]), b->points.items[k]) >
                ALT_SAME_PLACE ||
            !alt_edges_same(a->edges.items[from + i], b->edges.items[k]))
            return false;
    }
    return true;
}

static bool hole_fits(const corners *a, int32_t r, const corners *b, alt_motion motion)
{
    for (int32_t q = 1; q < b->ends.count; q++)
        for (int32_t shift = 0; shift < b->ends.items[q] - ring_start(b, q); shift++)
            if (ring_fits(a, r, b, q, shift, motion)) return true;
    return false;
}

static bool fits(const corners *a, const corners *b, int32_t shift, alt_motion motion)
{
    if (!ring_fits(a, 0, b, 0, shift, motion)) return false;
    for (int32_t r = 1; r < a->ends.count; r++)
        if (!hole_fits(a, r, b, motion)) return false;
    return true;
}

static bool search(const corners *a, const corners *b, alt_motion hint, alt_motion *out)
{
    if (a->points.count != b->points.count || a->ends.count != b->ends.count || a->ends.count == 0)
        return false;
    int32_t size = a->ends.items[0], far = 0;
    if (size < 3 || size != b->ends.items[0]) return false;
    const alt_vec *p = a->points.items, *q = b->points.items;
    for (int32_t i = 1; i < size; i++)
        if (alt_distance_squared(p[0], p[i]) > alt_distance_squared(p[0], p[far])) far = i;
    double least = INFINITY;
    for (int32_t shift = 0; shift < size; shift++) {
        alt_vec u = alt_sub(p[far], p[0]), v = alt_sub(q[(far + shift) % size], q[shift]);
        double unlike = alt_distance(alt_move(hint, p[0]), q[shift]) +
                        alt_distance(alt_move(hint, p[far]), q[(far + shift) % size]);
        if (fabs(alt_length(u) - alt_length(v)) > 2 * ALT_SAME_PLACE || unlike >= least) continue;
        alt_motion motion = {p[0], q[shift], alt_unit((alt_vec){alt_dot(u, v), alt_cross(u, v)})};
        if (fits(a, b, shift, ALT_STILL)) motion = ALT_STILL;
        else if (!fits(a, b, shift, motion)) continue;
        least = unlike;
        *out = motion;
    }
    return least < INFINITY;
}

allot_status alt_blocks_congruent(alt_arena *scratch, const allot_block *from,
                                  const allot_block *to, alt_motion hint, alt_motion *motion,
                                  bool *congruent)
{
    *motion = ALT_STILL;
    *congruent = alt_is_still(hint) && alt_blocks_equal(from, to);
    if (*congruent || from->flags != to->flags) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    corners a, b;
    allot_status status = corners_of(scratch, from, &a);
    if (status == ALLOT_OK) status = corners_of(scratch, to, &b);
    if (status == ALLOT_OK) *congruent = search(&a, &b, hint, motion);
    alt_arena_rewind(scratch, mark);
    return status;
}
