// Makes a block's record of a mesh that was edited by hand, and hands the parcels' ids on.
#include "city/lot_mesh.h"

#include "city/guard.h"
#include "city/lot_numbers.h"
#include "city/standing.h"
#include "planar/border.h"

typedef struct {
    alt_lot_mesh *m;
    alt_block *measured; // The faces as parcels, with no ids yet.
    int32_t *sources;    // For each of those, its tile.
    int32_t *heirs;      // For each old parcel, the new one that has its id, or ALT_NONE.
    ALT_LIST(allot_city_parcel) parcels;
} storing;

allot_status alt_lot_mesh_set_kind(alt_lot_mesh *m, int32_t tile, allot_kind kind, allot_use use)
{
    allot_city_parcel *shown = ALT_COPY(&m->worker.arena, allot_city_parcel, m->tiles[tile].was, 1);
    allot_parcel *parcel = ALT_COPY(&m->worker.arena, allot_parcel, m->tiles[tile].was->parcel, 1);
    ALT_NEED(shown && parcel);
    parcel->kind = kind;
    parcel->use = use;
    parcel->lot_type = 0;
    // As if it had broken every bound, so that it is excused from none.
    parcel->flags |= ~(uint32_t)ALLOT_FLAG_FALLBACK;
    shown->parcel = parcel;
    m->tiles[tile].was = shown;
    return ALLOT_OK;
}

// Of two pieces of one size, that which has the parcel's place.
static bool outranks(const allot_parcel *piece, const allot_parcel *other, alt_vec place)
{
    double rank = alt_area_rank(piece->area), other_rank = alt_area_rank(other->area);
    return rank != other_rank ? rank > other_rank : alt_polygon_contains(&piece->outline, place);
}

static allot_status choose_heirs(storing *s)
{
    const alt_block *old = s->m->block;
    const alt_stored_parcel *made = s->measured->parcels;
    ALT_NEED(s->heirs = ALT_NEW(&s->m->worker.arena, int32_t, old->count));
    for (int32_t t = 0; t < old->count; t++) s->heirs[t] = ALT_NONE;
    for (int32_t i = 0; i < s->measured->count; i++) {
        int32_t *heir = &s->heirs[s->sources[i]];
        if (*heir == ALT_NONE ||
            outranks(&made[i].parcel, &made[*heir].parcel, old->parcels[s->sources[i]].shown.place))
            *heir = i;
    }
    return ALLOT_OK;
}

static allot_status judge_locks(storing *s)
{
    const alt_block *old = s->m->block;
    for (int32_t t = 0; t < old->count; t++) {
        const allot_city_parcel *was = &old->parcels[t].shown;
        int32_t heir = s->heirs[t];
        if (was->state & ALLOT_CITY_LOCKED &&
            (heir == ALT_NONE || !alt_parcel_stays(was, &s->measured->parcels[heir].shown)))
            ALT_TRY(alt_lock_break(s->m->city, ALLOT_LAYER_PARCELS, was->parcel->id,
                                   heir == ALT_NONE ? "has been merged into another parcel"
                                                    : "its lines have been changed by hand"));
    }
    return alt_locks_judge(s->m->city, true);
}

// Whether they have the very same points, wherever their outer rings start.
static bool same_rings(const allot_polygon *a, const allot_polygon *b)
{
    int32_t count = alt_point_count(a), shift = 0;
    if (a->ring_count > 1 || b->ring_count > 1) return alt_outlines_equal(a, b);
    if (count != alt_point_count(b)) return false;
    while (shift < count && !alt_same(a->points[0], b->points[shift])) shift++;
    for (int32_t i = 0; i < count; i++)
        if (!alt_same(a->points[i], b->points[(i + shift) % count])) return false;
    return true;
}

// A parcel that the edit did not reach stays bit for bit, though it was measured in other axes.
static void hand_on(const allot_city *city, const alt_stored_parcel *was, alt_stored_parcel *heir)
{
    allot_parcel *now = &heir->parcel;
    if (now->kind == was->parcel.kind && now->use == was->parcel.use &&
        same_rings(&now->outline, &was->parcel.outline)) {
        int32_t neighbors = now->neighbors;
        *now = was->parcel;
        now->neighbors = neighbors;
        heir->shown.centre = was->shown.centre;
    }
    now->id = was->parcel.id;
    now->seed = was->parcel.seed;
    heir->shown.state = was->shown.state;
    bool holds_work = was->shown.state || alt_has_own_values(city, &was->parcel);
    if (alt_parcel_stays(&was->shown, &heir->shown) ||
        (holds_work && alt_polygon_contains(&now->outline, was->shown.place)))
        heir->shown.place = was->shown.place;
}

// A new piece is a retired parcel of the block come back, if it has that one's place.
static allot_status name_piece(storing *s, alt_stored_parcel *piece)
{
    allot_city *city = s->m->city;
    alt_extent box = alt_polygon_extent(&piece->parcel.outline);
    alt_records retired;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_RETIRED, &box, &retired));
    for (int32_t i = 0; i < retired.count; i++) {
        const alt_stored_parcel *was = &((const alt_retired *)retired.items[i])->stored;
        if (was->parcel.block_id != s->m->block->block.id ||
            !alt_polygon_contains(&piece->parcel.outline, was->shown.place))
            continue;
        piece->parcel.id = was->parcel.id;
        piece->parcel.seed = was->parcel.seed;
        piece->shown.place = was->shown.place;
        return alt_city_remove(city, ALLOT_LAYER_RETIRED, was->parcel.id);
    }
    piece->parcel.id = alt_city_new_id(city, ALLOT_LAYER_PARCELS);
    return ALLOT_OK;
}

// The old parcels stay in their order, and the new ones follow.
static allot_status list_parcels(storing *s, alt_ids *pieces)
{
    allot_city *city = s->m->city;
    const alt_block *old = s->m->block;
    alt_stored_parcel *made = s->measured->parcels;
    bool *split = ALT_ZEROED(&s->m->worker.arena, bool, old->count);
    ALT_NEED(split && ALT_RESERVE(&s->m->worker.arena, s->parcels, s->measured->count));
    for (int32_t t = 0; t < old->count; t++) {
        if (s->heirs[t] == ALT_NONE) continue;
        hand_on(city, &old->parcels[t], &made[s->heirs[t]]);
        s->parcels.items[s->parcels.count++] = made[s->heirs[t]].shown;
    }
    for (int32_t i = 0; i < s->measured->count; i++) {
        int32_t t = s->sources[i];
        if (s->heirs[t] == i) continue;
        ALT_TRY(name_piece(s, &made[i]));
        s->parcels.items[s->parcels.count++] = made[i].shown;
        if (!pieces) continue;
        if (!split[t]) ALT_NEED(ALT_PUSH(&city->notes.arena, *pieces, old->parcels[t].link.id));
        ALT_NEED(ALT_PUSH(&city->notes.arena, *pieces, made[i].parcel.id));
        split[t] = true;
    }
    return ALLOT_OK;
}

static allot_status tell_of_buildings(allot_city *city, const alt_block *old, const alt_block *now)
{
    const allot_block *block = &alt_block_as_divided(old)->block;
    bool was_clear, is_clear;
    ALT_TRY(alt_parcels_clear_buildings(city, old, ALT_STILL, block, &was_clear));
    ALT_TRY(alt_parcels_clear_buildings(city, now, ALT_STILL, block, &is_clear));
    if (was_clear && !is_clear)
        alt_notice(city->context, "the line now runs through a building, or within its setback");
    return ALLOT_OK;
}

static allot_status store(storing *s, alt_ids *pieces)
{
    allot_city *city = s->m->city;
    const alt_block *old = s->m->block;
    ALT_TRY(choose_heirs(s));
    ALT_TRY(judge_locks(s));
    ALT_TRY(list_parcels(s, pieces));
    allot_city_block shown = old->shown;
    shown.parcel_count = s->parcels.count;
    shown.state = (shown.state | ALLOT_CITY_KEPT) & ~(uint32_t)ALLOT_CITY_PLANNED;
    alt_block *made =
        alt_block_make(&city->allocator, &s->m->worker.scratch, shown, s->parcels.items);
    ALT_NEED(made);
    made->pending = old->pending;
    allot_status status = alt_block_number_lots(city, made, made->count);
    if (status != ALLOT_OK) {
        alt_record_free(&city->allocator, ALLOT_LAYER_BLOCKS, made);
        return status;
    }
    ALT_TRY(alt_city_put(city, ALLOT_LAYER_BLOCKS, made));
    ALT_TRY(alt_values_carry(city, made));
    return tell_of_buildings(city, old, made);
}

allot_status alt_lot_mesh_store(alt_lot_mesh *m, alt_mesh *mesh, alt_ids *pieces)
{
    allot_block block = alt_block_as_divided(m->block)->block;
    block.params = m->block->params;
    const char *style = m->block->shown.style;
    alt_carriage carriage = {&block, style ? style : "", m->tiles, .count = m->tile_count};
    storing s = {.m = m};
    alt_mesh_drop_needless_vertices(mesh, ALT_NODING);
    allot_status status =
        alt_block_of_mesh(m->city, &m->worker, &carriage, mesh, 0, &s.measured, &s.sources);
    if (status == ALLOT_FAILED || (status == ALLOT_OK && !s.measured))
        return alt_fail(&m->city->context->error, ALLOT_BAD_GEOMETRY,
                        "two lines of a parcel would touch each other");
    if (status == ALLOT_OK) status = store(&s, pieces);
    alt_record_free(&m->city->allocator, ALLOT_LAYER_BLOCKS, s.measured);
    return status;
}
