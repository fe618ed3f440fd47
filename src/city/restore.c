// Filling a city from a file.
#include "city/rebuild.h"

#include <inttypes.h>
#include <string.h>

static allot_status need_restoring(allot_city *city)
{
    if (city->in_batch && city->step == ALLOT_STEP_RESTORE) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "the city is not being restored");
}

static allot_status claim_id(allot_city *city, allot_layer layer, const char *name, int64_t id)
{
    bool taken = alt_city_get(city, (int32_t)layer, id) ||
                 (layer == ALLOT_LAYER_PARCELS && alt_city_get(city, ALLOT_LAYER_RETIRED, id));
    if (id <= 0 || id > ALT_HIGHEST_ID || taken)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "the %s id %" PRId64 " is %s",
                        name, id, taken ? "used twice" : "out of range");
    allot_city_reserve_ids(city, layer, id);
    return ALLOT_OK;
}

static allot_status restore_street(allot_city *city, const allot_street *given, uint32_t state)
{
    allot_street street;
    ALT_TRY(need_restoring(city));
    ALT_TRY(alt_street_read(city, given, &street));
    ALT_TRY(claim_id(city, ALLOT_LAYER_STREETS, "street", street.id));
    return alt_street_lay(city, &street,
                          state & (ALLOT_CITY_PASSIVE | ALLOT_CITY_PLANNED | ALLOT_CITY_LOCKED));
}

allot_status allot_city_restore_street(allot_context *context, allot_city *city,
                                       const allot_street *street, uint32_t state)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, restore_street(city, street, state));
}

static bool is_whole(const allot_parcel *parcel, alt_vec offset)
{
    const allot_polygon *outline = &parcel->outline;
    if (!outline->points || !outline->ring_ends || outline->ring_count < 1 ||
        !parcel->street_widths || !parcel->edge_roles || !alt_in_range(offset) ||
        !allot_kind_name(parcel->kind) || parcel->lot_number < 0 || parcel->lot_type < 0 ||
        (parcel->use != ALLOT_USE_NONE && !allot_use_name(parcel->use)))
        return false;
    for (int32_t r = 0; r < outline->ring_count; r++)
        if (outline->ring_ends[r] < 3 || alt_ring_size(outline, r) < 3) return false;
    for (int32_t i = 0; i < alt_point_count(outline); i++)
        if (!alt_in_range(outline->points[i]) ||
            !allot_role_name((allot_role)parcel->edge_roles[i]))
            return false;
    return isfinite(parcel->area);
}

static bool are_whole(allot_alleys alleys)
{
    const allot_polygon *lines = &alleys.lines;
    if (lines->ring_count == 0) return true;
    if (lines->ring_count < 0 || !lines->points || !lines->ring_ends || !isfinite(alleys.width))
        return false;
    for (int32_t r = 0; r < lines->ring_count; r++)
        if (lines->ring_ends[r] < 2 || alt_ring_size(lines, r) < 2) return false;
    for (int32_t i = 0; i < alt_point_count(lines); i++)
        if (!alt_in_range(lines->points[i])) return false;
    return true;
}

static allot_status read_parcels(allot_city *city, const allot_saved_block *saved,
                                 allot_city_parcel **out)
{
    alt_arena *arena = &city->worker.arena;
    alt_error *error = &city->context->error;
    if (saved->parcel_count < 0 ||
        (saved->parcel_count > 0 && (!saved->parcels || !saved->marks ||
                                     saved->parcel_size < ALT_SIZE_THROUGH(allot_parcel, flags)))) {
        (void)alt_fail(error, ALLOT_BAD_ARGUMENT, "the parcels are missing");
        return ALLOT_BAD_ARGUMENT;
    }
    allot_parcel *parcels = ALT_ZEROED(arena, allot_parcel, saved->parcel_count);
    *out = ALT_NEW(arena, allot_city_parcel, saved->parcel_count);
    ALT_NEED(parcels && *out);
    alt_id_map ids = {0};
    // `lot_number` lies in what was padding in release 0.1, which may hold anything.
    size_t given = saved->parcel_size < ALT_SIZE_THROUGH(allot_parcel, walk)
                       ? ALT_SIZE_THROUGH(allot_parcel, flags)
                       : sizeof(allot_parcel);
    for (int32_t i = 0; i < saved->parcel_count; i++) {
        allot_parcel *parcel = &parcels[i];
        memcpy(parcel, (const char *)saved->parcels + (size_t)i * saved->parcel_size, given);
        ALT_TRY(claim_id(city, ALLOT_LAYER_PARCELS, "parcel", parcel->id));
        ALT_NEED(alt_id_map_add(arena, &ids, parcel->id, NULL));
        if (ids.keys.count <= i)
            return alt_fail(error, ALLOT_BAD_ARGUMENT, "the parcel id %" PRId64 " is used twice",
                            parcel->id);
        if (!is_whole(parcel, saved->marks[i].offset))
            return alt_fail(error, ALLOT_BAD_GEOMETRY, "parcel %" PRId64 " is not sound",
                            parcel->id);
        allot_city_parcel *shown = &(*out)[i];
        *shown = alt_parcel_shown(parcel);
        shown->place = alt_add(shown->centre, saved->marks[i].offset);
        shown->state = saved->marks[i].state & ALLOT_CITY_LOCKED;
    }
    return ALLOT_OK;
}

static allot_status restore_block(allot_city *city, const allot_saved_block *given)
{
    allot_saved_block saved;
    ALT_TRY(need_restoring(city));
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_saved_block, parcel_count), &saved,
                        sizeof saved))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "the saved block's size is not set");
    allot_city_parcel *parcels;
    ALT_TRY(read_parcels(city, &saved, &parcels));
    for (int32_t i = 0; !saved.block && i < saved.parcel_count; i++)
        ALT_TRY(alt_city_put(city, ALLOT_LAYER_RETIRED,
                             alt_retired_make(&city->allocator, parcels[i])));
    if (!saved.block) return ALLOT_OK;

    if (!are_whole(saved.alleys))
        return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                        "a block's alleys are not sound");
    allot_block block;
    ALT_TRY(alt_block_normalize(city, saved.block, &block));
    ALT_TRY(claim_id(city, ALLOT_LAYER_BLOCKS, "block", block.id));
    if (saved.parcel_count > 0)
        block.seed = allot_block_seed(&block, allot_city_params(city, ALLOT_SCOPE_LOTS));
    allot_city_block shown = {
        &block, saved.style ? saved.style : "", saved.parcel_count,
        saved.state & (ALLOT_CITY_LOCKED | ALLOT_CITY_DRAWN | ALLOT_CITY_KEPT | ALLOT_CITY_PLANNED),
        saved.alleys};
    alt_block *made = alt_block_make(&city->allocator, &city->worker.scratch, shown, parcels);
    if (made) made->pending.stale = saved.parcel_count == 0;
    return alt_city_put(city, ALLOT_LAYER_BLOCKS, made);
}

allot_status allot_city_restore_block(allot_context *context, allot_city *city,
                                      const allot_saved_block *saved)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, restore_block(city, saved));
}
