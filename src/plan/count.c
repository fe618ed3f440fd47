#include "plan/count.h"

#include "base/random.h"
#include "parcel/parcels.h"
#include "streets/face_blocks.h"
#include "subdivide/divide.h"

// A plan minds a lot's light faults this many times as much as the cutter does, since it can move
// the streets. It pays this for each scrap, and this for each least lot of area in one.
#define FASTIDIOUS 2.7
#define SCRAP 0.2
#define SCRAP_AREA 0.3
// A lot with a grave fault is worse than none.
#define UNSOUND 0.8
// In metres: streets that end this near a given one join it.
#define JOIN 0.5

allot_status alt_new_streets(alt_arena *arena, const alt_drawing *d, allot_street **out,
                             int32_t *count)
{
    ALT_NEED(*out = ALT_NEW(arena, allot_street, d->net.link_count));
    *count = 0;
    for (int32_t i = 0; i < d->net.link_count; i++)
        if (d->is_new[i])
            (*out)[(*count)++] = (allot_street){.size = sizeof **out,
                                                .points = d->net.links[i].points,
                                                .point_count = d->net.links[i].count,
                                                .flags = ALLOT_STREET_EXACT,
                                                .width = 2 * d->halves[i]};
    return ALLOT_OK;
}

allot_status alt_blocks_of_drawing(alt_worker *worker, const alt_terms *t, const alt_drawing *d,
                                   const alt_land *parks, alt_batch *out)
{
    alt_arena *arena = &worker->arena;
    *out = (alt_batch){.arena = alt_arena_make(&arena->allocator)};
    allot_network network = {.boundaries = t->site};
    allot_street *streets;
    int32_t count;
    ALT_TRY(alt_new_streets(arena, d, &streets, &count));
    for (int32_t i = 0; i < t->roads.count; i++)
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(arena, network.streets, &t->roads.items[i]));
    for (int32_t i = 0; i < count; i++) {
        streets[i].id = t->roads.count + 1 + i;
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(arena, network.streets, &streets[i]));
    }
    for (int32_t i = 0; i < t->exclusions.count; i++)
        ALT_NEED(ALT_PUSH(arena, network.exclusions, t->exclusions.items[i]));
    for (int32_t i = 0; i < t->parks.count; i++)
        ALT_NEED(ALT_PUSH(arena, network.exclusions, t->parks.items[i].land));
    for (int32_t i = 0; parks && i < parks->count; i++)
        ALT_NEED(ALT_PUSH(arena, network.exclusions, parks->items[i]));
    alt_street_settings settings = {.street_width = t->plan.street_width,
                                    .join = JOIN,
                                    .turning_radius = t->plan.rules.turning_radius,
                                    .corner_radius = t->plan.corner_radius};
    return alt_network_blocks(worker, &network, settings, out);
}

static uint64_t key_of(const allot_block *block)
{
    uint64_t key = 1;
    for (int32_t i = 0; i < alt_point_count(&block->outline); i++) {
        // To a hundredth of a millimetre, as a node that slid along a kerb moves it by rounding.
        alt_vec at = alt_scale(block->outline.points[i], 1e5);
        key += alt_seed_child(alt_seed_child((uint64_t)(int64_t)floor(at.x), 0),
                              (uint64_t)(int64_t)floor(at.y));
    }
    return key;
}

static allot_status add_parcel(alt_arena *scratch, const alt_terms *t, const allot_parcel *parcel,
                               alt_counted *sum)
{
    if (parcel->use == ALLOT_USE_STEEP) return ALLOT_OK;
    if (parcel->kind != ALLOT_KIND_LOT || parcel->flags) {
        sum->worth -= SCRAP + SCRAP_AREA * parcel->area / t->size.area;
        return ALLOT_OK;
    }
    // It has no flag, so only its looks are left to judge.
    alt_standard looks = ALT_NO_STANDARD;
    looks.width_min =
        t->lots.standard.width_at > 0 ? 0 : t->lots.standard.width_min * (1 - ALT_SNAP);
    alt_model_lot size = t->size;
    size.frontage = 0;
    alt_appraisal a;
    ALT_TRY(alt_appraise(scratch, &looks, &size, &parcel->outline, parcel->street_widths,
                         size.depth, &a));
    sum->worth += a.sound ? 1 - FASTIDIOUS * (1 - a.worth) : -UNSOUND;
    sum->lots++;
    return ALLOT_OK;
}

allot_status alt_count_block(alt_worker *worker, const alt_terms *t, const allot_block *block,
                             alt_count_memory *memory, alt_counted *sum)
{
    alt_counted own = {.key = key_of(block)}, *known = &memory->blocks[own.key % ALT_COUNTS_KEPT];
    if (known->key != own.key) {
        alt_mark mark = alt_arena_mark(&worker->arena), scratch = alt_arena_mark(&worker->scratch);
        allot_parcels *parcels;
        ALT_TRY(alt_divide_block(worker, block, &t->lots, (alt_locks){0}, &parcels));
        allot_status status = ALLOT_OK;
        for (int32_t i = 0; status == ALLOT_OK && i < parcels->count; i++)
            status = add_parcel(&worker->scratch, t, &parcels->items[i], &own);
        allot_parcels_free(parcels);
        ALT_TRY(status);
        alt_arena_rewind(&worker->arena, mark);
        alt_arena_rewind(&worker->scratch, scratch);
        *known = own;
    }
    sum->worth += known->worth;
    sum->lots += known->lots;
    return ALLOT_OK;
}

allot_status alt_count_lots(alt_worker *worker, const alt_terms *t, const alt_drawing *d,
                            const alt_land *parks, alt_count_memory *memory, alt_counted *out)
{
    *out = (alt_counted){0};
    alt_batch batch;
    allot_status status = alt_blocks_of_drawing(worker, t, d, parks, &batch);
    if (status == ALLOT_OK && batch.notices.count > 0) status = ALLOT_FAILED;
    for (int32_t i = 0; status == ALLOT_OK && i < batch.blocks.count; i++)
        status = alt_count_block(worker, t, &batch.blocks.items[i], memory, out);
    alt_arena_free(&batch.arena);
    return status == ALLOT_BAD_GEOMETRY ? ALLOT_FAILED : status;
}
