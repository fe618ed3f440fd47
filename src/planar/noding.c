// Snap noding in rounds. An end goes to an end that is near it, or else cuts a side that is near
// it; segments that only cross are cut at the rounded crossing. No grid is imposed, so a point that
// meets nothing keeps its coordinates.
//
// Each round finds all contacts before it acts on any, which is why order cannot matter.
// Acting bends segments a little, so those that changed are looked at again in the next round.
#include "planar/noding.h"

#include "base/sort.h"
#include "geometry/index.h"

// Ordinary lines take two rounds: one to cut, and one to find nothing.
enum { MOST_ROUNDS = 24 };
// More cuts than this in one place are made as one. See merge_bunches().
enum { LARGEST_BUNCH = 8 };
enum { MANY_NEAR = 256 };
// The first round finds the true crossings, and later ones only tidy up. But where crossings lie
// about a tolerance apart, each round's bends make more. That is given up at this many times the
// pieces, and a few more.
enum { MOST_GROWTH = 2, GROWTH_FOR_ANY = 1000 };

typedef struct {
    alt_vec at;
    int32_t next; // The segment's next cut, or -1.
} cut;

typedef struct {
    alt_vec ends[2]; // Where the segment's ends are to go.
    int32_t first_cut;
} change;

typedef struct {
    alt_worker *worker;
    alt_arena *scratch;
    alt_segments *segments;
    double tolerance;
    change *changes;
    ALT_LIST(cut) cuts;
    ALT_LIST(alt_keyed) order;
} round_of_cuts;

allot_status alt_segments_add_rings(alt_arena *arena, const allot_polygon *rings,
                                    int32_t first_source, alt_segments *segments)
{
    ALT_NEED(ALT_RESERVE(arena, *segments, alt_point_count(rings)));
    for (int32_t r = 0, i = 0; r < rings->ring_count; r++)
        for (; i < rings->ring_ends[r]; i++)
            segments->items[segments->count++] =
                (alt_segment){rings->points[i], rings->points[alt_ring_next(rings, r, i)],
                              first_source + i, false};
    return ALLOT_OK;
}

static allot_status add_cut(round_of_cuts *r, int32_t segment, alt_vec at)
{
    if (r->cuts.count >= ALT_MOST_SEGMENTS) return ALLOT_TOO_LARGE;
    ALT_NEED(ALT_PUSH(r->scratch, r->cuts, (cut){at, r->changes[segment].first_cut}));
    r->changes[segment].first_cut = r->cuts.count - 1;
    return ALLOT_OK;
}

static alt_segment eastwards(alt_segment s)
{
    return alt_precedes(s.from, s.to) ? s : (alt_segment){.from = s.to, .to = s.from};
}

// The same bits whichever is given first, and whichever way each runs.
static alt_vec crossing_of(alt_segment one, alt_segment other)
{
    one = eastwards(one);
    other = eastwards(other);
    bool in_order = alt_precedes(one.from, other.from);
    alt_segment s = in_order ? one : other, t = in_order ? other : one;
    return alt_segments_crossing(s.from, s.to, t.from, t.to);
}

// Looks at one end of segment `own`. It goes to the first of the ends near it, or cuts `other`.
static allot_status test_end(round_of_cuts *r, int32_t own, int end, int32_t other, bool *met)
{
    const alt_segment *s = &r->segments->items[own];
    alt_segment t = eastwards(r->segments->items[other]);
    alt_vec p = end ? s->to : s->from, *goal = &r->changes[own].ends[end];
    double squared = r->tolerance * r->tolerance;
    // Ends join from twice as far as sides do, so that a cut leaves no piece within the tolerance.
    bool at_from = alt_distance_squared(p, t.from) <= 4 * squared;
    if (at_from || alt_distance_squared(p, t.to) <= 4 * squared) {
        alt_vec near = at_from ? t.from : t.to;
        if (alt_precedes(near, *goal)) *goal = near;
        *met = true;
        return ALLOT_OK;
    }
    if (alt_segment_distance_squared(t.from, t.to, p) > squared) return ALLOT_OK;
    *met = true;
    return add_cut(r, other, p);
}

// Most pairs are neighbours along a line. If they share an end and lead away from each other, and
// neither is short, they have no other contact.
static bool only_joins(alt_segment s, alt_segment t, double tolerance)
{
    if (!alt_same(s.to, t.from) && !alt_same(t.to, s.from)) return false;
    alt_vec a = alt_sub(s.to, s.from), b = alt_sub(t.to, t.from);
    return alt_dot(a, b) >= 0 && alt_min(alt_dot(a, a), alt_dot(b, b)) > 9 * tolerance * tolerance;
}

static allot_status test_pair(round_of_cuts *r, int32_t i, int32_t j)
{
    alt_segment s = r->segments->items[i], t = r->segments->items[j];
    if (only_joins(s, t, r->tolerance)) return ALLOT_OK;
    bool met = false;
    for (int end = 0; end < 2; end++) {
        ALT_TRY(test_end(r, i, end, j, &met));
        ALT_TRY(test_end(r, j, end, i, &met));
    }
    if (met || !alt_segments_cross(s.from, s.to, t.from, t.to)) return ALLOT_OK;
    alt_vec at = crossing_of(s, t);
    ALT_TRY(add_cut(r, i, at));
    return add_cut(r, j, at);
}

static allot_status find_contacts(round_of_cuts *r)
{
    const alt_segment *all = r->segments->items;
    int32_t count = r->segments->count;
    alt_extent *boxes = ALT_NEW(r->scratch, alt_extent, count);
    r->changes = ALT_NEW(r->scratch, change, count);
    ALT_NEED(boxes && r->changes);
    for (int32_t i = 0; i < count; i++) {
        // Two such boxes meet if ends are twice the tolerance apart, with room for rounding.
        boxes[i] = alt_extent_of(all[i].from, all[i].to, 1.5 * r->tolerance);
        r->changes[i] = (change){{all[i].from, all[i].to}, -1};
    }
    alt_index index;
    ALT_TRY(alt_index_make(r->scratch, r->scratch, boxes, count, &index));
    alt_ints near = {0};
    for (int32_t k = 0; k < count; k++) {
        int32_t i = index.items[k];
        if (all[i].noded) continue;
        ALT_TRY(alt_index_find(&index, boxes[i], r->scratch, &near));
        // The box of a long, slanting segment holds much that is nowhere near it.
        if (near.count > MANY_NEAR)
            ALT_TRY(alt_index_find_along(&index, all[i].from, all[i].to, 3 * r->tolerance,
                                         r->scratch, &near));
        ALT_TRY(alt_worker_step(r->worker, near.count));
        // A short segment is tested against itself, which shrinks it to a point.
        bool is_short = alt_distance(all[i].from, all[i].to) <= 3 * r->tolerance;
        for (int32_t n = 0; n < near.count; n++) {
            int32_t j = near.items[n];
            if (j > i || all[j].noded || (j == i && is_short)) ALT_TRY(test_pair(r, i, j));
        }
    }
    return ALLOT_OK;
}

// Where n segments cross in one point, as the spokes of a circle's kerb do, rounding gives each of
// them n cuts a hair apart. The n * n pieces between those would all be tested against each other
// in the next round, only to vanish. So a bunch of cuts, each within the tolerance of the next, is
// made at its first point alone.
static void merge_bunches(round_of_cuts *r)
{
    alt_keyed *order = r->order.items;
    const cut *cuts = r->cuts.items;
    int32_t kept = 0;
    for (int32_t first = 0, past; first < r->order.count; first = past) {
        int32_t lowest = first;
        for (past = first + 1; past < r->order.count; past++) {
            alt_vec at = cuts[order[past].index].at;
            if (alt_distance(at, cuts[order[past - 1].index].at) > r->tolerance) break;
            if (alt_precedes(at, cuts[order[lowest].index].at)) lowest = past;
        }
        for (int32_t k = first; k < past; k++)
            if (past - first <= LARGEST_BUNCH || k == lowest) order[kept++] = order[k];
    }
    r->order.count = kept;
}

// Appends all pieces but the last, which takes the segment's place.
static allot_status apply_change(alt_arena *arena, round_of_cuts *r, int32_t i)
{
    const change *p = &r->changes[i];
    alt_segment s = r->segments->items[i], east = eastwards(s);
    bool noded = p->first_cut < 0 && alt_same(s.from, p->ends[0]) && alt_same(s.to, p->ends[1]);
    r->order.count = 0;
    for (int32_t c = p->first_cut; c >= 0 && r->cuts.items; c = r->cuts.items[c].next) {
        double along = alt_dot(alt_sub(r->cuts.items[c].at, east.from), alt_sub(s.to, s.from));
        ALT_NEED(ALT_PUSH(r->scratch, r->order, (alt_keyed){along, c}));
    }
    if (r->order.count > 1) alt_sort(r->order.items, r->order.count);
    if (r->order.count > LARGEST_BUNCH) merge_bunches(r);
    alt_vec from = p->ends[0];
    for (int32_t k = 0; k < r->order.count; k++) {
        alt_vec to = r->cuts.items[r->order.items[k].index].at;
        ALT_NEED(ALT_PUSH(arena, *r->segments, (alt_segment){from, to, s.source, false}));
        from = to;
    }
    r->segments->items[i] = (alt_segment){from, p->ends[1], s.source, noded};
    return ALLOT_OK;
}

static allot_status run_round(alt_arena *arena, round_of_cuts r)
{
    ALT_TRY(find_contacts(&r));
    for (int32_t i = 0, count = r.segments->count; i < count; i++)
        ALT_TRY(apply_change(arena, &r, i));
    return r.segments->count > ALT_MOST_SEGMENTS ? ALLOT_TOO_LARGE : ALLOT_OK;
}

// Drops segments of no length. True if all that are left are noded.
static bool drop_empty(alt_segments *segments)
{
    bool noded = true;
    int32_t kept = 0;
    for (int32_t i = 0; i < segments->count; i++) {
        alt_segment s = segments->items[i];
        if (alt_same(s.from, s.to)) continue;
        segments->items[kept++] = s;
        noded = noded && s.noded;
    }
    segments->count = kept;
    return noded;
}

allot_status alt_segments_node(alt_worker *worker, alt_segments *segments, double tolerance)
{
    alt_arena *scratch = &worker->scratch;
    int64_t most = INT64_MAX;
    for (int rounds = 0; !drop_empty(segments); rounds++) {
        if (rounds == 1) most = (int64_t)MOST_GROWTH * segments->count + GROWTH_FOR_ANY;
        if (rounds == MOST_ROUNDS || segments->count > most) return ALLOT_FAILED;
        alt_mark mark = alt_arena_mark(scratch);
        allot_status status = run_round(
            &worker->arena, (round_of_cuts){worker, scratch, segments, .tolerance = tolerance});
        alt_arena_rewind(scratch, mark);
        ALT_TRY(status);
    }
    return ALLOT_OK;
}
