// The edits that make parcels kept, or generated again.
#include "city/kept.h"

#include "base/sort.h"
#include "city/limit_lines.h"
#include "city/rebuild.h"
#include "streets/frontage.h"
#include "streets/network.h"

#include <inttypes.h>

allot_status alt_block_keep(allot_city *city, const alt_block *old, bool kept)
{
    if (alt_block_is_kept(old) == kept) return ALLOT_OK;
    // A block that is set free catches up with the parameters, unless a lock still holds it.
    return alt_block_set_state(city, old, old->shown.state ^ ALLOT_CITY_KEPT,
                               !kept && !(old->shown.state & ALLOT_CITY_LOCKED));
}

static allot_status keep(allot_city *city, const int64_t *ids, int64_t count, bool kept)
{
    alt_records all = {0};
    if (!ids) ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) ALT_TRY(alt_block_keep(city, all.items[i], kept));
    for (int64_t i = 0; ids && i < count; i++) {
        const alt_block *block;
        ALT_TRY(alt_city_need(city, ALLOT_LAYER_BLOCKS, ids[i], &block));
        ALT_TRY(alt_block_keep(city, block, kept));
    }
    return ALLOT_OK;
}

allot_status allot_city_keep(allot_context *context, allot_city *city, const int64_t *blocks,
                             int64_t count, bool kept)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, keep(city, blocks, count, kept));
}

// ---- Attaching

// Joining has split the streets, so each edge takes the id of the part that it now lies on.
static allot_status attach_block(allot_city *city, const alt_block *old)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_arena_reset(scratch);
    alt_records streets;
    alt_extent box = alt_extent_grown(old->record.box, ALT_SNAP);
    ALT_TRY(alt_store_list(&city->tables[ALLOT_LAYER_STREETS], &box, scratch, &streets));
    alt_block *made = alt_block_remake(&city->allocator, scratch, old, &old->block);
    ALT_NEED(made);
    made->shown.state = (old->shown.state & ALLOT_CITY_LOCKED) | ALLOT_CITY_KEPT;
    const allot_polygon *outline = &made->block.outline;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            allot_edge *edge = (allot_edge *)&made->block.edges[i];
            alt_vec middle =
                alt_lerp(outline->points[i], outline->points[alt_ring_next(outline, r, i)], 0.5);
            alt_nearest foot;
            const alt_street *street =
                alt_street_beside(&streets, middle, ALT_FRONTAGE_REACH, &foot);
            if (street && street->line.width == edge->width) edge->street_id = street->line.id;
        }
    for (int32_t i = 0; i < made->count; i++)
        alt_parcel_rename_front(&made->block, &made->parcels[i].parcel);
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
}

static allot_status attach(allot_city *city)
{
    alt_records streets, blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, NULL, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        allot_city_street street = ((const alt_street *)streets.items[i])->shown;
        if (!(street.state & ALLOT_CITY_PASSIVE)) continue;
        street.state &= ~(uint32_t)ALLOT_CITY_PASSIVE;
        ALT_TRY(alt_street_put(city, street));
    }
    ALT_TRY(alt_streets_join(city, NULL, false));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    int32_t drawn = 0;
    for (int32_t i = 0; i < blocks.count; i++)
        if (alt_block_is_drawn(blocks.items[i])) blocks.items[drawn++] = blocks.items[i];
    blocks.count = drawn;
    bool fits;
    ALT_TRY(alt_limit_lines_lay(city, &blocks, &fits));
    if (!fits)
        return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                        "the blocks are not those that the streets would make");
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(attach_block(city, blocks.items[i]));
    return alt_city_rebuild(city, ALT_REBUILD_RESTORED);
}

allot_status allot_city_attach(allot_context *context, allot_city *city)
{
    if (city->in_batch)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a batch of edits is open");
    (void)alt_edit_begin(context, city);
    return alt_edit_end_rebuilt(city, attach(city));
}

// ---- Plans

static allot_status store_planned(allot_city *city, alt_store *store, allot_block block,
                                  const allot_parcels *parcels)
{
    int64_t count = allot_parcels_count(parcels);
    allot_city_parcel *shown = ALT_NEW(&city->worker.arena, allot_city_parcel, count);
    ALT_NEED(shown);
    for (int64_t i = 0; i < count; i++) shown[i] = alt_parcel_shown(allot_parcels_get(parcels, i));
    block.id = store->count + 1;
    ALT_TRY(alt_store_reserve(store, &city->allocator, 1));
    alt_block *made = alt_block_make(&city->allocator, &city->worker.scratch,
                                     (allot_city_block){&block, allot_parcels_style(parcels), count,
                                                        0, allot_parcels_alleys(parcels)},
                                     shown);
    ALT_NEED(made);
    alt_store_add(store, &made->record.link);
    return ALLOT_OK;
}

static allot_status lay(allot_city *city, const allot_blocks *blocks,
                        const allot_parcels *const *parcels, alt_store *planned)
{
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++)
        ALT_TRY(store_planned(city, planned, *allot_blocks_get(blocks, i), parcels[i]));
    alt_records all;
    bool fits;
    ALT_TRY(alt_store_list(planned, NULL, &city->worker.arena, &all));
    ALT_TRY(alt_limit_lines_lay(city, &all, &fits));
    // A block whose streets stay as they are must still be looked at.
    for (int32_t i = 0; i < all.count; i++) {
        alt_vec inside = ((const alt_block *)all.items[i])->inside;
        const alt_block *old =
            alt_city_get(city, ALLOT_LAYER_BLOCKS,
                         allot_city_nearest(city, ALLOT_LAYER_BLOCKS, inside, 0, NULL));
        if (old && !alt_block_is_drawn(old))
            ALT_TRY(alt_block_change(city, old, &old->block, ALT_STILL));
    }
    return ALLOT_OK;
}

allot_status alt_city_lay(allot_city *city, const allot_blocks *blocks,
                          const allot_parcels *const *parcels)
{
    alt_store planned = {.placed = true};
    allot_status status = lay(city, blocks, parcels, &planned);
    if (status == ALLOT_OK) {
        alt_store earlier = city->planned;
        city->planned = planned;
        planned = earlier;
    }
    alt_records_free(&city->allocator, ALLOT_LAYER_BLOCKS, &planned);
    return status;
}

// ---- Surveys

// A surveyed parcel whose area changes by more than this is reported.
#define NOTICEABLE_SHARE 0.01

// Cracks and overlaps between the surveyed parcels are mended as they are fitted to their block.
static allot_status add_surveyed_block(allot_city *city, alt_worker *worker,
                                       const allot_survey *survey, allot_block block, int64_t first,
                                       int32_t count, int64_t *ids)
{
    alt_arena_reset(&worker->arena);
    allot_parcel *parcels = ALT_ZEROED(&worker->arena, allot_parcel, count);
    allot_city_parcel *shown = ALT_ZEROED(&worker->arena, allot_city_parcel, count);
    alt_carried *carried = ALT_NEW(&worker->arena, alt_carried, count);
    alt_keyed *order = ALT_NEW(&worker->arena, alt_keyed, count);
    ALT_NEED(parcels && shown && carried && order);
    // Where two overlap the smaller has the land, so that one within another is not lost.
    for (int32_t i = 0; i < count; i++)
        order[i] =
            (alt_keyed){allot_survey_get(survey, first + i)->measures[ALLOT_MEASURE_AREA], i};
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) {
        const allot_surveyed *surveyed = allot_survey_get(survey, first + order[i].index);
        parcels[i] = (allot_parcel){.seed = surveyed->id,
                                    .area = order[i].key,
                                    .width = surveyed->measures[ALLOT_MEASURE_WIDTH]};
        shown[i].parcel = &parcels[i];
        carried[i] = (alt_carried){&shown[i], surveyed->outline};
    }
    block.id = alt_city_new_id(city, ALLOT_LAYER_BLOCKS);
    block.seed = allot_block_seed(&block, allot_city_params(city, ALLOT_SCOPE_LOTS));
    alt_carriage carriage = {&block, "surveyed", carried, .count = count};
    alt_block *made;
    int32_t *sources;
    allot_status status = alt_block_carry(city, worker, &carriage,
                                          ALLOT_CITY_DRAWN | ALLOT_CITY_KEPT, &made, &sources);
    if (!made)
        return status == ALLOT_FAILED ? ALLOT_OK : status; // Its parcels are reported as lost.
    for (int32_t i = 0; i < count; i++) order[i].key = 0;  // Now the area of its largest piece.
    for (int32_t i = 0; i < made->count; i++) {
        alt_stored_parcel *piece = &made->parcels[i];
        alt_keyed *source = &order[sources[i]];
        piece->link.id = piece->parcel.id = alt_city_new_id(city, ALLOT_LAYER_PARCELS);
        if (piece->parcel.area <= source->key) continue;
        source->key = piece->parcel.area;
        ids[first + source->index] = piece->parcel.id;
    }
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
}

static allot_status add_survey(allot_city *city, alt_worker *worker, const allot_survey *survey,
                               const allot_network *streets, int64_t *ids)
{
    alt_id_map renamed = {0};
    if (streets) ALT_TRY(alt_network_add(city, streets, ALLOT_CITY_PASSIVE, &renamed));
    const allot_blocks *blocks = allot_survey_blocks(survey);
    int64_t total = allot_survey_count(survey), lost = 0;
    alt_extent box = ALT_NO_EXTENT;
    for (int64_t first = 0, end = 0; first < total; first = end) {
        int64_t index = allot_survey_get(survey, first)->block;
        while (end < total && allot_survey_get(survey, end)->block == index) end++;
        allot_block block = *allot_blocks_get(blocks, index);
        if (streets) ALT_TRY(alt_block_rename_streets(city, &renamed, &block));
        box = alt_extent_join(box, alt_polygon_extent(&block.outline));
        ALT_TRY(alt_progress(city->context, "parcels", first, total));
        ALT_TRY(
            add_surveyed_block(city, worker, survey, block, first, (int32_t)(end - first), ids));
    }
    int64_t altered = 0, example = 0;
    for (int64_t i = 0; i < total; i++) {
        const allot_surveyed *surveyed = allot_survey_get(survey, i);
        lost += ids[i] == 0;
        double area = surveyed->measures[ALLOT_MEASURE_AREA];
        if (!ids[i] || fabs(allot_city_get_parcel(city, ids[i])->parcel->area - area) <=
                           NOTICEABLE_SHARE * area)
            continue;
        if (altered++ == 0) example = ids[i];
    }
    if (altered > 0)
        alt_notice(city->context,
                   "surveyed parcels whose area changes by over 1%% as cracks and overlaps are "
                   "mended: %" PRId64 "; the first is now parcel %" PRId64,
                   altered, example);
    if (lost > 0)
        alt_notice(city->context,
                   "surveyed parcels that are left out, as others cover their land or their lines "
                   "could not be joined: %" PRId64,
                   lost);
    box = alt_extent_grown(box, ALT_FRONTAGE_REACH);
    return alt_streets_try_join(city, &box, true);
}

allot_status allot_city_add_survey(allot_context *context, allot_city *city,
                                   const allot_survey *survey, const allot_network *streets,
                                   int64_t *parcel_ids)
{
    int32_t begun = alt_edit_begin(context, city);
    alt_worker worker = alt_worker_make(&city->allocator);
    alt_arena arena = alt_arena_make(&city->allocator); // The ids must outlast the step.
    int64_t count = allot_survey_count(survey), *ids = ALT_ZEROED(&arena, int64_t, count);
    allot_status status = alt_edit_end(
        city, begun, ids ? add_survey(city, &worker, survey, streets, ids) : ALLOT_NO_MEMORY);
    for (int64_t i = 0; status == ALLOT_OK && ids && parcel_ids && i < count; i++)
        parcel_ids[i] = ids[i];
    alt_arena_free(&arena);
    alt_worker_free(&worker);
    return status;
}
