// The streets of lots that came without any, from their neighbours and from centre lines.
#include "geometry/index.h"
#include "massing/lots.h"

// A neighbour this near is taken to touch: surveys leave slivers, and no street is so narrow.
#define PROBE 1.5
#define REACH 15.0    // Beyond the kerb.
#define ALONGSIDE 0.7 // The cosine of the widest angle between an edge and its street.

typedef struct {
    alt_vec from, to;
    double width;
} stretch;

typedef struct {
    const allot_lots *lots;
    alt_index lot_index, street_index;
    ALT_LIST(stretch) stretches;
    bool has_network;
    double width;
    double **found; // For each lot that wants them, its new widths.
} finder;

static allot_status is_in_another(const finder *f, alt_arena *arena, int64_t own, alt_vec p,
                                  bool *out)
{
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&f->lot_index, alt_extent_of(p, p, 0), arena, &near));
    *out = false;
    // A lot's stacked duplicate does not reach beyond it, so it hides no street.
    for (int32_t i = 0; i < near.count && !*out; i++)
        *out = near.items[i] != own &&
               alt_polygon_contains(&f->lots->list.items[near.items[i]].walks, p);
    return ALLOT_OK;
}

static allot_status width_alongside(const finder *f, alt_arena *arena, alt_vec middle,
                                    alt_vec along, double *out)
{
    *out = 0;
    if (f->stretches.count == 0) return ALLOT_OK;
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&f->street_index, alt_extent_of(middle, middle, 0), arena, &near));
    double least = REACH;
    for (int32_t i = 0; i < near.count; i++) {
        stretch s = f->stretches.items[near.items[i]];
        alt_vec way =
            alt_sub(alt_lerp(s.from, s.to, alt_segment_share(s.from, s.to, middle)), middle);
        double gap = alt_length(way) - s.width / 2;
        // Round a dead end the street is straight ahead of the edge, whichever way it runs.
        if (-alt_cross(along, alt_unit(way)) < ALONGSIDE) continue;
        if (gap < least || (gap == least && s.width > *out)) {
            least = gap;
            *out = s.width;
        }
    }
    return ALLOT_OK;
}

// An edge is on a street unless another lot lies just beyond its middle. With a network, a street
// must also run alongside it; without, the edges of holes are taken to have none.
static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)result;
    const finder *f = user;
    const alt_lot *lot = &f->lots->list.items[index];
    if (lot->has_streets) return ALLOT_OK;
    int32_t count = alt_point_count(&lot->walks), *nexts = ALT_NEW(&worker->arena, int32_t, count);
    ALT_NEED(nexts);
    alt_polygon_nexts(&lot->walks, nexts);
    for (int32_t i = 0; i < count; i++) {
        alt_vec a = lot->walks.points[i], b = lot->walks.points[nexts[i]];
        alt_vec middle = alt_lerp(a, b, 0.5), along = alt_unit(alt_sub(b, a));
        bool hidden;
        ALT_TRY(is_in_another(f, &worker->arena, index, alt_step(middle, alt_left(along), -PROBE),
                              &hidden));
        if (hidden) continue;
        if (f->has_network)
            ALT_TRY(width_alongside(f, &worker->arena, middle, along, &f->found[index][i]));
        else if (i < lot->walks.ring_ends[0]) f->found[index][i] = f->width;
    }
    return ALLOT_OK;
}

static allot_status index_streets(alt_arena *arena, const allot_network *network, finder *f)
{
    ALT_LIST(alt_extent) boxes = {0};
    for (int64_t i = 0; i < allot_network_street_count(network); i++) {
        const allot_street *street = allot_network_street(network, i);
        if (street->flags & ALLOT_STREET_NO_ACCESS) continue;
        for (int32_t k = 1; k < street->point_count; k++) {
            // A width of 0 would say that there is no street.
            stretch s = {street->points[k - 1], street->points[k],
                         alt_max(street->width, ALT_SNAP)};
            ALT_NEED(ALT_PUSH(arena, f->stretches, s) &&
                     ALT_PUSH(arena, boxes, alt_extent_of(s.from, s.to, s.width / 2 + REACH)));
        }
    }
    if (boxes.count == 0) return ALLOT_OK;
    return alt_index_make(arena, arena, boxes.items, boxes.count, &f->street_index);
}

static allot_status find(allot_context *context, alt_arena *arena, allot_lots *lots,
                         const allot_network *network, double width)
{
    int32_t count = lots->list.count;
    finder f = {.lots = lots, .has_network = network != NULL, .width = width};
    f.found = ALT_ZEROED(arena, double *, count);
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(f.found && boxes);
    for (int32_t i = 0; i < count; i++) {
        const alt_lot *lot = &lots->list.items[i];
        boxes[i] = alt_extent_around(lot->walks.points, lot->walks.ring_ends[0], 0);
        if (lot->has_streets) continue;
        f.found[i] = ALT_ZEROED(arena, double, alt_point_count(&lot->walks));
        ALT_NEED(f.found[i]);
    }
    ALT_TRY(alt_index_make(arena, arena, boxes, count, &f.lot_index));
    if (network) ALT_TRY(index_streets(arena, network, &f));
    ALT_TRY(alt_parallel(context, &(alt_loop){"fronts", count, &f, .work = work}));
    for (int32_t i = 0; i < count; i++) {
        alt_lot *lot = &lots->list.items[i];
        for (int32_t k = 0; f.found[i] && k < alt_point_count(&lot->walks); k++)
            lot->widths[k] = f.found[i][k];
        lot->has_streets = true;
    }
    return ALLOT_OK;
}

allot_status allot_lots_find_streets(allot_context *context, allot_lots *lots,
                                     const allot_network *network, double width)
{
    if (!network && !(width > 0 && width < INFINITY))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a street's width must be above 0");
    if (lots->list.count == 0) return ALLOT_OK;
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_status status = find(context, &arena, lots, network, width);
    alt_arena_free(&arena);
    return alt_finish(context, status);
}
