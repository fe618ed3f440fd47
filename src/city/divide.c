// Gives new blocks their parcels.
#include "city/rebuild.h"

#include "blocks/blocks.h"
#include "city/guard.h"
#include "city/standing.h"
#include "params/lots.h"

// Fewer blocks than this take less time than starting threads.
enum { FEW_BLOCKS = 16 };

typedef struct {
    alt_rebuild *s;
    alt_arena *scratch;
    allot_blocks *pieces;
    alt_ints owners;         // For each piece, its new block.
    alt_parcel_list parcels; // Of the block whose pieces are arriving.
} division;

static const allot_params *lots_now(const alt_rebuild *s)
{
    return allot_city_params(s->city, ALLOT_SCOPE_LOTS);
}

// `*unheeded` counts the blocks on which new parameters have no effect, as they keep their parcels.
static allot_status judge(alt_rebuild *s, alt_new *n, int32_t *unheeded)
{
    n->motion = ALT_STILL;
    if (!alt_is_heir(s, n) || n->planned) return ALLOT_OK;
    const alt_old *old = &s->olds.items[n->parent];
    const allot_block *was = alt_old_shape(old);
    if (old->record->count == 0) return ALLOT_OK;
    ALT_TRY(alt_blocks_congruent(&s->city->worker.scratch, was, &n->block, old->carry, &n->motion,
                                 &n->congruent));
    bool locked = n->state & ALLOT_CITY_LOCKED, kept = n->state & ALLOT_CITY_KEPT;
    bool same_params = was->seed == n->block.seed &&
                       alt_params_equal(ALLOT_SCOPE_LOTS, was->params, s->lots_before,
                                        n->block.params, lots_now(s));
    // On other ground, other lots are steep.
    bool same_ground = alt_is_still(n->motion) || !allot_city_terrain(s->city).ground ||
                       !alt_has_slope_max(n->block.params, lots_now(s));
    n->reused = n->congruent && !old->record->pending.misshapen &&
                (locked || kept || (same_params && same_ground));
    if (n->reused && !locked && !kept)
        ALT_TRY(
            alt_parcels_clear_buildings(s->city, old->record, n->motion, &n->block, &n->reused));
    *unheeded += kept && !same_params;
    if (!locked || kept || n->reused) return ALLOT_OK;
    return alt_lock_break(s->city, ALLOT_LAYER_BLOCKS, old->record->block.id,
                          "has changed shape and is divided anew");
}

// Parcels that are moved again and again would drift from their block's corners by rounding.
static allot_status pin_to_corners(alt_arena *scratch, alt_block *made)
{
    const allot_polygon *outline = &made->block.outline;
    int32_t count = alt_point_count(outline);
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = alt_extent_of(outline->points[i], outline->points[i], ALT_SAME_PLACE);
    alt_index index;
    ALT_TRY(alt_index_make(scratch, scratch, boxes, count, &index));
    alt_ints near = {0};
    for (int32_t p = 0; p < made->count; p++) {
        alt_vec *points = (alt_vec *)made->parcels[p].parcel.outline.points;
        for (int32_t i = 0; i < alt_point_count(&made->parcels[p].parcel.outline); i++) {
            ALT_TRY(alt_index_find(&index, (alt_extent){points[i], points[i]}, scratch, &near));
            if (near.count == 1) points[i] = outline->points[near.items[0]];
        }
    }
    return ALLOT_OK;
}

static allot_status reuse_parcels(division *d, alt_new *n)
{
    const alt_old *old = &d->s->olds.items[n->parent];
    alt_block *made = n->made =
        alt_block_remake(&d->s->city->allocator, d->scratch, old->record, &n->block);
    ALT_NEED(made);
    made->pending = (alt_pending){.carry = ALT_STILL};
    made->shown.state = n->state;
    alt_block_move_parcels(made, n->motion);
    if (alt_blocks_equal(alt_old_shape(old), &n->block)) return ALLOT_OK;
    for (int32_t i = 0; i < made->count; i++)
        alt_parcel_rename_front(&made->block, &made->parcels[i].parcel);
    return alt_is_still(n->motion) ? ALLOT_OK : pin_to_corners(d->scratch, made);
}

static allot_status make_record(division *d, alt_new *n, const allot_parcels *parcels)
{
    if (n->held.count > 0) ALT_TRY(alt_locks_weld(d->scratch, d->parcels, n->held.count));
    allot_city_block shown = {&n->block, allot_parcels_style(parcels), d->parcels.count, n->state,
                              allot_parcels_alleys(parcels)};
    alt_block *made = n->made =
        alt_block_make(&d->s->city->allocator, d->scratch, shown, d->parcels.items);
    ALT_NEED(made);
    for (int32_t i = 0; i < made->count; i++) {
        if (i < n->held.count) alt_parcel_rename_front(&made->block, &made->parcels[i].parcel);
        else made->parcels[i].link.id = made->parcels[i].parcel.id = 0;
    }
    alt_arena_reset(d->scratch);
    d->parcels = (alt_parcel_list){0};
    return ALLOT_OK;
}

// A copy that outlasts the loan, and may be changed.
static allot_parcel *copy_parcel(alt_arena *arena, const allot_parcel *parcel)
{
    int32_t count = alt_point_count(&parcel->outline);
    allot_parcel *copy = ALT_COPY(arena, allot_parcel, parcel, 1);
    if (!copy || alt_polygon_copy(arena, &parcel->outline, &copy->outline) != ALLOT_OK) return NULL;
    copy->street_widths = ALT_COPY(arena, double, parcel->street_widths, count);
    copy->edge_roles = ALT_COPY(arena, uint8_t, parcel->edge_roles, count);
    bool whole = copy->street_widths && copy->edge_roles;
    return whole ? copy : NULL;
}

// The held parcels come first.
static allot_status take_parcels(division *d, alt_new *n, const allot_parcels *parcels)
{
    for (int32_t i = 0; i < n->held.count; i++)
        ALT_NEED(ALT_PUSH(d->scratch, d->parcels, n->held.items[i]));
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++) {
        const allot_parcel *parcel = allot_parcels_get(parcels, i);
        if (n->held.count > 0) parcel = copy_parcel(d->scratch, parcel);
        ALT_NEED(parcel && ALT_PUSH(d->scratch, d->parcels, alt_parcel_shown(parcel)));
    }
    return make_record(d, n, parcels);
}

static allot_status receive(void *user, int64_t index, const allot_parcels *parcels)
{
    division *d = user;
    return take_parcels(d, &d->s->news.items[d->owners.items[index]], parcels);
}

// Gives each group the locked parcels of its old blocks, where they are now.
static allot_status list_locked(alt_rebuild *s, alt_parcel_list *groups)
{
    for (int32_t o = 0; o < s->olds.count; o++) {
        const alt_old *old = &s->olds.items[o];
        const alt_new *heir = old->heir >= 0 ? &s->news.items[old->heir] : NULL;
        if (old->group < 0 || (heir && heir->reused)) continue;
        alt_motion motion = heir && heir->congruent ? heir->motion : ALT_STILL;
        for (int32_t i = 0; i < old->record->count; i++) {
            allot_city_parcel locked = old->record->parcels[i].shown;
            if (!(locked.state & ALLOT_CITY_LOCKED)) continue;
            allot_parcel *copy = copy_parcel(s->arena, locked.parcel);
            ALT_NEED(copy);
            copy->outline.points = alt_points_moved(s->arena, copy->outline.points,
                                                    alt_point_count(&copy->outline), motion);
            locked = (allot_city_parcel){copy, alt_move(motion, locked.centre),
                                         alt_move(motion, locked.place), locked.state};
            ALT_NEED(copy->outline.points && ALT_PUSH(s->arena, groups[old->group], locked));
        }
    }
    return ALLOT_OK;
}

static allot_status list_pieces(division *d, int32_t index, alt_parcel_list locked)
{
    alt_rebuild *s = d->s;
    alt_new *n = &s->news.items[index];
    alt_arena_reset(d->scratch);
    if (n->made) return ALLOT_OK;
    if (n->reused) return reuse_parcels(d, n);
    ALT_TRY(alt_block_find_buildings(s->city, s->arena, &n->block));
    allot_parcels *rest = NULL;
    if (locked.count > 0) ALT_TRY(alt_locks_hold(s, n, locked, lots_now(s), &rest));
    if (rest) {
        allot_status status = take_parcels(d, n, rest);
        allot_parcels_free(rest);
        return status;
    }
    ALT_NEED(ALT_PUSH(s->arena, d->owners, index));
    return alt_blocks_append(s->city->context, d->pieces, &n->block);
}

static allot_status divide(division *d)
{
    alt_rebuild *s = d->s;
    allot_context *context = s->city->context;
    int32_t unheeded = 0;
    for (int32_t i = 0; i < s->news.count; i++) ALT_TRY(judge(s, &s->news.items[i], &unheeded));
    for (const alt_old *old = s->olds.items; old && old < s->olds.items + s->olds.count; old++)
        if (old->heir < 0 && old->record->shown.state & ALLOT_CITY_LOCKED)
            ALT_TRY(alt_lock_break(s->city, ALLOT_LAYER_BLOCKS, old->record->block.id,
                                   "is no longer a block of its own"));
    if (unheeded > 0)
        alt_notice(context,
                   "the parcels of %d block%s are kept, so the new settings apply there only when "
                   "you recut them",
                   unheeded, unheeded > 1 ? "s" : "");
    ALT_TRY(alt_blocks_keep(s));
    alt_parcel_list *locked = ALT_ZEROED(s->arena, alt_parcel_list, s->news.count);
    ALT_NEED(locked);
    ALT_TRY(list_locked(s, locked));
    for (int32_t i = 0; i < s->news.count; i++)
        ALT_TRY(list_pieces(d, i, locked[s->news.items[i].group]));
    int32_t threads = context->threads;
    if (d->owners.count < FEW_BLOCKS) context->threads = 1;
    allot_status status = allot_blocks_split(context, d->pieces, lots_now(s), receive, d);
    context->threads = threads;
    return status;
}

allot_status alt_blocks_divide(alt_rebuild *s)
{
    division d = {.s = s, .scratch = &s->city->worker.scratch};
    ALT_TRY(allot_blocks_new(s->city->context, &d.pieces));
    allot_blocks_set_ground(d.pieces, allot_city_terrain(s->city).ground);
    allot_status status = divide(&d);
    allot_blocks_free(d.pieces);
    return status;
}
