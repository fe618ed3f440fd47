#include "geometry/contour.h"

#include "geometry/index.h"
#include "geometry/weld.h"

enum { MOST_WELDS = 8 };

// A contour being written, which may still hold the walks of several.
typedef struct {
    alt_vec *local, *world;
    int32_t *sources, *ends;
    int32_t count, ring_count;
    alt_frame frame;
    bool apart;
} draft;

static bool make_room(alt_arena *arena, draft *d, int32_t points, int32_t rings)
{
    *d = (draft){.local = ALT_NEW(arena, alt_vec, points),
                 .world = ALT_NEW(arena, alt_vec, points),
                 .sources = ALT_NEW(arena, int32_t, points),
                 .ends = ALT_NEW(arena, int32_t, rings)};
    return d->local && d->world && d->sources && d->ends;
}

static allot_polygon local_rings(const draft *d)
{
    return (allot_polygon){d->local, d->ends, d->ring_count};
}

static allot_status fault_at(alt_worker *worker, const char *what, alt_vec place)
{
    return alt_fail(&worker->error, ALLOT_BAD_GEOMETRY, "%s at (%.10g, %.10g)", what, place.x,
                    place.y);
}

static allot_status check_numbers(alt_worker *worker, const allot_polygon *polygon)
{
    if (!polygon || !polygon->points || !polygon->ring_ends || polygon->ring_count < 1)
        return alt_fail(&worker->error, ALLOT_BAD_ARGUMENT, "the polygon has no ring");
    for (int32_t r = 0; r < polygon->ring_count; r++)
        if (polygon->ring_ends[r] <= alt_ring_start(polygon, r))
            return alt_fail(&worker->error, ALLOT_BAD_ARGUMENT, "ring_ends must rise");
    int32_t count = alt_point_count(polygon);
    if (count > ALT_MOST_POINTS)
        return alt_fail(&worker->error, ALLOT_TOO_LARGE,
                        "the polygon has %d vertices and the limit is %d; simplify it", count,
                        ALT_MOST_POINTS);
    for (int32_t i = 0; i < count; i++)
        if (!alt_in_range(polygon->points[i]))
            return fault_at(worker, "a coordinate is out of range", polygon->points[i]);
    return ALLOT_OK;
}

static void reverse_ring(draft *d, int32_t start)
{
    for (int32_t i = start + 1, j = d->count - 1; i < j; i++, j--) {
        alt_vec kept = d->world[i];
        d->world[i] = d->world[j];
        d->world[j] = kept;
    }
    for (int32_t i = start, j = d->count - 1; i < j; i++, j--) {
        int32_t kept = d->sources[i];
        d->sources[i] = d->sources[j];
        d->sources[j] = kept;
    }
}

// Drops repeated points, and puts the land on the left.
static allot_status read_ring(alt_worker *worker, const allot_polygon *polygon, int32_t ring,
                              draft *d)
{
    int32_t start = d->count, first = alt_ring_start(polygon, ring);
    const double touch = ALT_TOUCH * ALT_TOUCH;
    for (int32_t i = first; i < polygon->ring_ends[ring]; i++) {
        alt_vec p = polygon->points[i];
        if (d->count == start || alt_distance_squared(p, d->world[d->count - 1]) > touch)
            d->world[d->count++] = p;
        d->sources[d->count - 1] = i;
    }
    while (d->count > start + 1 &&
           alt_distance_squared(d->world[d->count - 1], d->world[start]) <= touch)
        d->count--;
    if (d->count - start < 3) return fault_at(worker, "a ring encloses nothing", d->world[start]);
    if ((alt_ring_area(d->world + start, d->count - start) < 0) == (ring == 0))
        reverse_ring(d, start);
    d->ends[d->ring_count++] = d->count;
    return ALLOT_OK;
}

// The first of those that rounding cannot tell apart.
static int32_t longest_edge(const alt_vec *ring, int32_t count)
{
    int32_t best = 0;
    double longest = 0;
    for (int32_t i = 0; i < count; i++) {
        double length = alt_distance(ring[i], ring[i + 1 < count ? i + 1 : 0]);
        if (length > longest + ALT_TOUCH) {
            longest = length;
            best = i;
        }
    }
    return best;
}

static void place_in_frame(draft *d)
{
    int32_t first = longest_edge(d->world, d->ends[0]);
    alt_vec from = d->world[first], to = d->world[(first + 1) % d->ends[0]];
    d->frame = (alt_frame){from, alt_unit(alt_sub(to, from))};
    for (int32_t i = 0; i < d->count; i++) d->local[i] = alt_to_frame(d->frame, d->world[i]);
}

static allot_status weld_once(alt_worker *worker, const alt_contacts *contacts, draft *d)
{
    allot_polygon rings = local_rings(d);
    alt_welded walks;
    ALT_TRY(alt_weld(&worker->scratch, &rings, contacts, &walks));
    if (walks.conflict >= 0)
        return fault_at(worker, "the outline crosses itself", d->world[walks.conflict]);
    draft old = *d;
    ALT_NEED(make_room(&worker->scratch, d, walks.points.count, 0));
    d->frame = old.frame;
    d->ends = walks.ends.items;
    d->ring_count = walks.ends.count;
    for (; d->count < walks.points.count; d->count++) {
        d->local[d->count] = old.local[walks.points.items[d->count]];
        d->world[d->count] = old.world[walks.points.items[d->count]];
        d->sources[d->count] = old.sources[walks.edges.items[d->count]];
    }
    return ALLOT_OK;
}

// An edge that is led through one point may come to touch another, so this goes on until nothing
// touches. Making a contour of the result then changes it no further.
static allot_status weld_rings(alt_worker *worker, alt_contacts contacts, draft *d)
{
    alt_vec place = d->world[contacts.touches.items[0].point];
    draft usable = {0}; // For when it does not come to rest.
    for (int round = 0; round < MOST_WELDS && !contacts.crossed; round++) {
        allot_status status = weld_once(worker, &contacts, d);
        if (status == ALLOT_BAD_GEOMETRY && usable.count > 0) break;
        ALT_TRY(status);
        allot_polygon rings = local_rings(d);
        bool clear;
        ALT_TRY(alt_rings_are_clear(&worker->scratch, &rings, ALT_TOUCH, &clear));
        if (clear) return ALLOT_OK;
        ALT_TRY(alt_rings_are_clear(&worker->scratch, &rings, ALT_TOUCH / 4, &clear));
        if (clear) usable = *d;
        ALT_TRY(alt_contacts_find(&worker->scratch, &rings, ALT_TOUCH, &contacts));
    }
    *d = usable;
    return usable.count > 0 ? ALLOT_OK : fault_at(worker, "the outline is tangled", place);
}

typedef struct {
    const alt_vec *points;
    int32_t count;
    double area;
    int32_t parent; // The smallest walk around this one, or -1.
} walk;

// For each walk, the smallest one round it.
static allot_status find_parents(alt_arena *scratch, walk *walks, int32_t count)
{
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t r = 0; r < count; r++)
        boxes[r] = alt_extent_around(walks[r].points, walks[r].count, 0);
    alt_index index;
    ALT_TRY(alt_index_make(scratch, scratch, boxes, count, &index));
    alt_ints found = {0};
    for (walk *w = walks; w < walks + count; w++) {
        alt_vec p = alt_lerp(w->points[0], w->points[1], 0.5);
        ALT_TRY(alt_index_find(&index, (alt_extent){p, p}, scratch, &found));
        for (int32_t i = 0; i < found.count; i++) {
            const walk *outer = &walks[found.items[i]];
            double size = fabs(outer->area);
            bool tighter = w->parent < 0 || size < fabs(walks[w->parent].area);
            if (size > fabs(w->area) && tighter &&
                alt_ring_contains(outer->points, outer->count, p))
                w->parent = found.items[i];
        }
    }
    return ALLOT_OK;
}

// Land and holes must take turns from the outside in.
static allot_status nest_walks(alt_worker *worker, const draft *d, walk *walks)
{
    allot_polygon rings = local_rings(d);
    for (int32_t r = 0; r < d->ring_count; r++) {
        walk *w = &walks[r];
        *w = (walk){d->local + alt_ring_start(&rings, r), alt_ring_size(&rings, r), .parent = -1};
        w->area = alt_ring_area(w->points, w->count);
    }
    if (d->ring_count > 1) ALT_TRY(find_parents(&worker->scratch, walks, d->ring_count));
    for (int32_t r = 0; r < d->ring_count; r++) {
        const walk *w = &walks[r];
        bool on_land = w->parent >= 0 && walks[w->parent].area > 0;
        if ((w->area > 0) == on_land)
            return fault_at(
                worker, on_land ? "the outline overlaps itself" : "a hole lies outside the land",
                d->world[alt_ring_start(&rings, r)]);
    }
    return ALLOT_OK;
}

static void copy_walk(const draft *from, const walk *w, draft *to)
{
    int32_t start = (int32_t)(w->points - from->local), at = longest_edge(w->points, w->count);
    for (int32_t i = 0; i < w->count; i++, to->count++) {
        to->local[to->count] = from->local[start + at];
        to->world[to->count] = from->world[start + at];
        to->sources[to->count] = from->sources[start + at];
        at = at + 1 < w->count ? at + 1 : 0;
    }
    to->ends[to->ring_count++] = to->count;
}

static allot_status add_contour(alt_worker *worker, const draft *d, const walk *walks,
                                int32_t outer, alt_contours *out)
{
    int32_t points = walks[outer].count, rings = 1;
    for (int32_t r = 0; r < d->ring_count; r++) {
        points += walks[r].parent == outer ? walks[r].count : 0;
        rings += walks[r].parent == outer;
    }
    draft own;
    ALT_NEED(make_room(&worker->arena, &own, points, rings));
    copy_walk(d, &walks[outer], &own);
    for (int32_t r = 0; r < d->ring_count; r++)
        if (walks[r].parent == outer) copy_walk(d, &walks[r], &own);
    ALT_NEED(
        ALT_PUSH(&worker->arena, *out,
                 (alt_contour){local_rings(&own), own.world, own.sources, d->frame, d->apart}));
    return ALLOT_OK;
}

static allot_status make_contours(alt_worker *worker, const allot_polygon *polygon,
                                  alt_contours *out)
{
    draft d;
    ALT_NEED(make_room(&worker->scratch, &d, alt_point_count(polygon), polygon->ring_count));
    for (int32_t r = 0; r < polygon->ring_count; r++) ALT_TRY(read_ring(worker, polygon, r, &d));
    place_in_frame(&d);

    allot_polygon rings = local_rings(&d);
    alt_contacts contacts;
    ALT_TRY(alt_contacts_find(&worker->scratch, &rings, ALT_TOUCH, &contacts));
    if (contacts.crossed)
        return fault_at(worker, "the outline crosses itself",
                        alt_from_frame(d.frame, contacts.crossing));
    d.apart = contacts.touches.count == 0;
    if (!d.apart) ALT_TRY(weld_rings(worker, contacts, &d));
    if (d.ring_count == 0) return fault_at(worker, "a ring encloses nothing", polygon->points[0]);

    walk *walks = ALT_NEW(&worker->scratch, walk, d.ring_count);
    ALT_NEED(walks);
    ALT_TRY(nest_walks(worker, &d, walks));
    for (int32_t r = 0; r < d.ring_count; r++)
        if (walks[r].area > 0) ALT_TRY(add_contour(worker, &d, walks, r, out));
    return ALLOT_OK;
}

allot_status alt_contours_make(alt_worker *worker, const allot_polygon *polygon, alt_contours *out)
{
    *out = (alt_contours){0};
    ALT_TRY(check_numbers(worker, polygon));
    alt_mark mark = alt_arena_mark(&worker->scratch);
    allot_status status = make_contours(worker, polygon, out);
    alt_arena_rewind(&worker->scratch, mark);
    return status;
}

allot_status alt_contour_make(alt_worker *worker, const allot_polygon *polygon, alt_contour *out)
{
    alt_contours all;
    ALT_TRY(alt_contours_make(worker, polygon, &all));
    if (all.count != 1)
        return fault_at(worker, "the outline touches itself and parts the land; one part is",
                        all.count ? all.items[1].world[0] : polygon->points[0]);
    *out = all.items[0];
    return ALLOT_OK;
}

allot_status alt_contour_rings(alt_arena *arena, const alt_contour *contour, alt_rings *out)
{
    const allot_polygon *walks = &contour->walks;
    if (!contour->apart) return alt_rings_from_walks(arena, walks, out);
    *out = (alt_rings){ALT_NEW(arena, int32_t, alt_point_count(walks)),
                       ALT_COPY(arena, int32_t, walks->ring_ends, walks->ring_count),
                       walks->ring_count};
    ALT_NEED(out->order && out->ends);
    for (int32_t i = 0; i < alt_point_count(walks); i++) out->order[i] = i;
    return ALLOT_OK;
}
