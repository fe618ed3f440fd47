// Building on every lot, a batch to a thread.
#include "base/random.h"
#include "massing/building.h"

#include <inttypes.h>
#include <string.h>

// One lot is too little work to be worth handing to a thread.
enum { BATCH = 32 };

const char *allot_yard_name(allot_yard yard)
{
    static const char *const names[] = {"front", "side", "rear", "flank", "back"};
    return (uint32_t)yard < ALT_COUNT(names) ? names[yard] : NULL;
}

const char *allot_roof_name(allot_roof roof)
{
    static const char *const names[] = {"flat", "hipped"};
    return (uint32_t)roof < ALT_COUNT(names) ? names[roof] : NULL;
}

const char *allot_massing_flag_name(allot_massing_flag flag)
{
    static const char *const names[] = {"no_room", "turned", "roof_fallback"};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if ((uint32_t)flag == 1U << i) return names[i];
    return NULL;
}

typedef struct {
    const allot_allocator *allocator;
    const allot_lots *lots;
    const allot_params *params;
    alt_massing_settings settings; // For the lots that have no parameters of their own.
    uint32_t wanted;
    allot_massing_fn receive;
    void *user;
} job;

typedef struct {
    alt_arena arena;
    int32_t count;
    allot_massing items[BATCH];
} batch;

static allot_status keep_polygon(alt_arena *arena, alt_frame frame, const allot_polygon *polygon,
                                 allot_polygon *out)
{
    alt_vec *points = ALT_NEW(arena, alt_vec, alt_point_count(polygon));
    *out =
        (allot_polygon){points, ALT_COPY(arena, int32_t, polygon->ring_ends, polygon->ring_count),
                        polygon->ring_count};
    ALT_NEED(points && out->ring_ends);
    for (int32_t i = 0; i < alt_point_count(polygon); i++)
        points[i] = alt_from_frame(frame, polygon->points[i]);
    return ALLOT_OK;
}

static allot_status keep_lists(alt_arena *arena, const alt_building_site *s, allot_massing *out)
{
    uint8_t *yards = ALT_NEW(arena, uint8_t, out->edge_count);
    allot_polygon *envelope = ALT_NEW(arena, allot_polygon, out->envelope_count);
    allot_tree *trees = ALT_NEW(arena, allot_tree, out->tree_count);
    ALT_NEED(yards && envelope && trees);
    memset(yards, ALLOT_YARD_SIDE, (size_t)out->edge_count);
    for (int32_t e = 0; e < alt_point_count(&s->lot->walks); e++)
        yards[s->lot->sources[e]] = s->yards.yards[e];
    for (int32_t i = 0; i < out->envelope_count; i++) {
        ALT_TRY(keep_polygon(arena, s->yards.frame, &s->envelope.items[i], &envelope[i]));
        out->envelope_area += alt_polygon_area(&s->envelope.items[i]);
    }
    for (int32_t i = 0; i < out->tree_count; i++) {
        trees[i] = s->trees.items[i];
        trees[i].at = alt_from_frame(s->yards.frame, trees[i].at);
    }
    out->yards = yards;
    out->envelope = envelope;
    out->trees = trees;
    if (s->footprint.ring_count == 0) return ALLOT_OK;
    out->footprint_area = alt_polygon_area(&s->footprint);
    out->floor_area = out->footprint_area * s->storeys;
    return keep_polygon(arena, s->yards.frame, &s->footprint, &out->footprint);
}

static allot_status mass(const job *j, const alt_lot *lot, alt_worker *worker, alt_arena *arena,
                         allot_massing *out)
{
    alt_building_site s = {.worker = worker,
                           .lot = lot,
                           .ground = j->lots->ground,
                           .settings = lot->params ? alt_massing_settings_of(lot->params, j->params)
                                                   : j->settings,
                           .area = alt_polygon_area(&lot->walks)};
    s.seed = alt_seed_child(alt_seed_child((uint64_t)lot->seed, 0), (uint64_t)s.settings.seed);
    ALT_TRY(alt_building_place(&s));
    ALT_TRY(alt_building_stand(&s));
    ALT_TRY(alt_trees_plant(&s));
    *out = (allot_massing){.id = lot->id,
                           .edge_count = lot->given_edges,
                           .envelope_count = s.envelope.count,
                           .storeys = s.storeys,
                           .roof = s.roof,
                           .height = s.storeys * s.settings.storey_height,
                           .roof_height = s.roof_height,
                           .lot_area = s.area,
                           .street_area = alt_street_area(&s.sides),
                           .tree_count = s.trees.count,
                           .flags = s.flags,
                           .base = s.base};
    ALT_TRY(keep_lists(arena, &s, out));
    return j->wanted & ALLOT_MASS_MESHES ? alt_building_mesh(&s, arena, out) : ALLOT_OK;
}

static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    const job *j = user;
    batch *b = *result = alt_allocate(j->allocator, sizeof *b);
    ALT_NEED(b);
    b->arena = alt_arena_make(j->allocator);
    for (b->count = 0; b->count < BATCH && index * BATCH + b->count < j->lots->list.count;
         b->count++) {
        const alt_lot *lot = &j->lots->list.items[index * BATCH + b->count];
        alt_arena_reset(&worker->arena);
        alt_arena_reset(&worker->scratch);
        allot_status status = mass(j, lot, worker, &b->arena, &b->items[b->count]);
        if (status == ALLOT_OK) continue;
        alt_error cause = worker->error;
        return alt_fail(&worker->error, status, "parcel %" PRId64 ": %s", lot->id, cause.text);
    }
    return ALLOT_OK;
}

static allot_status deliver(void *user, int64_t index, void *result)
{
    const job *j = user;
    const batch *b = result;
    for (int32_t i = 0; i < b->count; i++)
        ALT_TRY(j->receive(j->user, index * BATCH + i, &b->items[i]));
    return ALLOT_OK;
}

static void discard(void *user, void *result)
{
    const job *j = user;
    alt_arena_free(&((batch *)result)->arena);
    alt_release(j->allocator, result);
}

allot_status allot_lots_mass(allot_context *context, const allot_lots *lots,
                             const allot_params *params, uint32_t wanted, allot_massing_fn receive,
                             void *user)
{
    if (!lots || !receive)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "lots or receive is NULL");
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_MASSING));
    job j = {&context->allocator,
             lots,
             params,
             alt_massing_settings_of(params, NULL),
             wanted,
             receive,
             user};
    alt_loop loop = {"massing", (lots->list.count + BATCH - 1) / BATCH, &j, work, deliver, discard};
    return alt_finish(context, alt_parallel(context, &loop));
}
