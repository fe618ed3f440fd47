// The stage of a rebuild that gives kept blocks their parcels.
#include "city/kept.h"
#include "city/stretch.h"

#include "base/sort.h"
#include "base/units.h"
#include "subdivide/alleys.h"

#include <inttypes.h>

// Less than this many square metres is no loss of land worth a notice.
#define NOTICEABLE_AREA 1.0
// An alley gets a point at least this often, in metres, so that it bends with the lots beside it.
#define ALLEY_STEP 30.0

typedef struct {
    alt_rebuild *s;
    alt_worker worker;           // Reset for each block.
    alt_carried_list *stretched; // For each old block, once a kept block has come near it.
    allot_alleys *alleys;        // Likewise.
    alt_extent *boxes;           // Round those.
    alt_index index;
    alt_id_map used; // The blocks of a plan that have found their place.
} keeper;

static allot_status outline_stretch(const alt_rebuild *s, alt_arena *arena, const alt_old *old,
                                    alt_stretch *out)
{
    const alt_block *record = old->record;
    const allot_block *shape = alt_old_shape(old);
    if (!alt_block_is_drawn(record) || record->pending.followed)
        return alt_stretch_with_streets(s, arena, shape, s->land_moved ? old->carry : ALT_STILL,
                                        out);
    if (alt_outlines_equal(&shape->outline, &record->block.outline)) return ALLOT_OK;
    return alt_stretch_onto(arena, shape, &record->block, old->carry, out);
}

// Each vertex is moved once, as most belong to several parcels.
static allot_status stretch_outline(alt_arena *arena, alt_arena *scratch,
                                    const alt_stretch *stretch, alt_id_map *moved,
                                    allot_polygon *outline)
{
    if (!stretch->moves) return ALLOT_OK;
    alt_vec *points = ALT_COPY(arena, alt_vec, outline->points, alt_point_count(outline));
    ALT_NEED(outline->points = points);
    for (int32_t i = 0; i < alt_point_count(outline); i++) {
        int64_t key = alt_point_key(points[i], 0);
        const alt_vec *known = alt_id_map_get(moved, key);
        points[i] = known ? *known : alt_stretch_apply(stretch, points[i]);
        ALT_NEED(alt_id_map_add(scratch, moved, key, &points[i]));
    }
    return ALLOT_OK;
}

// The stretch is known only in the block, so a point in a street moves as the nearest one on the
// kerb does.
static alt_vec stretch_anywhere(const alt_stretch *stretch, const allot_polygon *block, alt_vec p)
{
    if (alt_polygon_contains(block, p)) return alt_stretch_apply(stretch, p);
    alt_vec nearest = block->points[0];
    for (int32_t ring = 0, i = 0; ring < block->ring_count; ring++)
        for (; i < block->ring_ends[ring]; i++) {
            alt_vec a = block->points[i], b = block->points[alt_ring_next(block, ring, i)];
            alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, p));
            if (alt_distance_squared(foot, p) < alt_distance_squared(nearest, p)) nearest = foot;
        }
    return alt_add(p, alt_sub(alt_stretch_apply(stretch, nearest), nearest));
}

static allot_status stretch_lines(alt_arena *arena, const alt_stretch *stretch,
                                  const allot_polygon *block, allot_alleys *alleys)
{
    const allot_polygon *lines = &alleys->lines;
    alt_alley_lines bent = {0};
    for (int32_t line = 0, i = 0; line < lines->ring_count; line++) {
        for (; i < lines->ring_ends[line]; i++) {
            alt_vec from = lines->points[i > alt_ring_start(lines, line) ? i - 1 : i];
            int32_t steps = 1 + (int32_t)(alt_distance(from, lines->points[i]) / ALLEY_STEP);
            for (int32_t k = steps - 1; k >= 0; k--) {
                alt_vec at = alt_lerp(lines->points[i], from, (double)k / steps);
                ALT_NEED(ALT_PUSH(arena, bent.points, stretch_anywhere(stretch, block, at)));
            }
        }
        ALT_NEED(ALT_PUSH(arena, bent.ends, bent.points.count));
    }
    *alleys = alt_alleys_of(&bent, alleys->width);
    return ALLOT_OK;
}

static allot_status stretch_alleys(keeper *k, int32_t index, const alt_stretch *stretch,
                                   alt_id_map *moved)
{
    const alt_old *old = &k->s->olds.items[index];
    alt_arena *arena = k->s->arena, *scratch = &k->worker.arena;
    alt_carried_list land = {0};
    ALT_TRY(alt_list_alley_land(&k->worker, old->record, &alt_old_shape(old)->outline, &land));
    for (alt_carried *p = land.items; p && p < land.items + land.count; p++) {
        allot_polygon *own = &p->outline;
        ALT_TRY(alt_polygon_copy(arena, own, own));
        ALT_TRY(stretch_outline(arena, scratch, stretch, moved, own));
        ALT_NEED(ALT_PUSH(arena, k->stretched[index], *p));
    }
    if (land.count == 0) return ALLOT_OK;
    k->alleys[index] = old->record->shown.alleys;
    if (!stretch->moves) return ALLOT_OK;
    return stretch_lines(arena, stretch, &alt_old_shape(old)->outline, &k->alleys[index]);
}

static allot_status stretch_old(keeper *k, int32_t index)
{
    const alt_old *old = &k->s->olds.items[index];
    const alt_block *record = old->record;
    alt_arena *scratch = &k->worker.arena;
    alt_arena_reset(scratch);
    alt_stretch stretch = {0};
    ALT_TRY(outline_stretch(k->s, scratch, old, &stretch));
    for (int32_t i = 0; stretch.moves && i < record->count; i++)
        if (record->parcels[i].shown.state & ALLOT_CITY_LOCKED)
            ALT_TRY(alt_stretch_pin(scratch, &stretch, alt_old_shape(old),
                                    &record->parcels[i].parcel.outline));
    alt_id_map moved = {0};
    for (int32_t i = 0; i < record->count; i++) {
        alt_carried p = {&record->parcels[i].shown, record->parcels[i].parcel.outline};
        ALT_TRY(stretch_outline(k->s->arena, scratch, &stretch, &moved, &p.outline));
        ALT_NEED(ALT_PUSH(k->s->arena, k->stretched[index], p));
        k->boxes[index] = alt_extent_join(k->boxes[index], alt_polygon_extent(&p.outline));
    }
    return stretch_alleys(k, index, &stretch, &moved);
}

// A block with generated parcels gives them to a kept block only if it is merged into one.
static bool gives_parcels(const alt_rebuild *s, const alt_old *old)
{
    if (old->heir >= 0 && s->news.items[old->heir].reused) return false;
    return alt_block_is_kept(old->record) ||
           (old->group >= 0 && s->news.items[old->group].state & ALLOT_CITY_KEPT);
}

static allot_status stretch_olds(keeper *k)
{
    alt_rebuild *s = k->s;
    ALT_TRY(alt_courses_trace(s));
    k->stretched = ALT_ZEROED(s->arena, alt_carried_list, s->olds.count);
    k->boxes = ALT_NEW(s->arena, alt_extent, s->olds.count);
    k->alleys = ALT_ZEROED(s->arena, allot_alleys, s->olds.count);
    ALT_NEED(k->stretched && k->boxes && k->alleys);
    for (int32_t i = 0; i < s->olds.count; i++) {
        alt_vec inside = s->olds.items[i].record->inside;
        k->boxes[i] = (alt_extent){inside, inside};
        if (gives_parcels(s, &s->olds.items[i])) ALT_TRY(stretch_old(k, i));
    }
    return alt_index_make(s->arena, s->arena, k->boxes, s->olds.count, &k->index);
}

static allot_status add_near(alt_arena *arena, const alt_carried_list *parcels, alt_extent box,
                             bool locked, alt_carried_list *out)
{
    for (int32_t i = 0; i < parcels->count; i++)
        if (locked == (parcels->items[i].was && parcels->items[i].was->state & ALLOT_CITY_LOCKED) &&
            alt_extent_meet(box, alt_polygon_extent(&parcels->items[i].outline)))
            ALT_NEED(ALT_PUSH(arena, *out, parcels->items[i]));
    return ALLOT_OK;
}

// What a kept block is made of.
typedef struct {
    alt_carried_list parcels;
    alt_alley_lines alleys;
    double alley_width;
} contents;

static allot_status add_alleys(alt_arena *arena, const alt_new *n, allot_alleys alleys,
                               contents *out)
{
    int32_t before = out->alleys.ends.count;
    ALT_TRY(alt_fit_alleys(arena, &n->block.outline, n->block.edges, &alleys.lines, &out->alleys));
    if (out->alleys.ends.count > before) out->alley_width = alt_max(out->alley_width, alleys.width);
    return ALLOT_OK;
}

// Where parcels have been pushed over each other, locked ones have the land, and then the block's
// own. Those of a drawn block stay in it.
static allot_status list_old_parcels(keeper *k, const alt_new *n, contents *out)
{
    alt_arena *arena = &k->worker.arena;
    alt_extent box = alt_polygon_extent(&n->block.outline);
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&k->index, box, arena, &near));
    alt_keyed *order = ALT_NEW(arena, alt_keyed, near.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < near.count; i++)
        order[i] = (alt_keyed){near.items[i] != n->parent, near.items[i]};
    alt_sort(order, near.count);
    for (int locked = 1; locked >= 0; locked--)
        for (int32_t i = 0; i < near.count; i++) {
            const alt_block *old = k->s->olds.items[order[i].index].record;
            bool apart =
                n->state & ALLOT_CITY_DRAWN || (alt_block_is_drawn(old) && !old->pending.doomed);
            if (order[i].index != n->parent && apart) continue;
            ALT_TRY(add_near(arena, &k->stretched[order[i].index], box, locked, &out->parcels));
            if (!locked) ALT_TRY(add_alleys(arena, n, k->alleys[order[i].index], out));
        }
    return ALLOT_OK;
}

// The parcels on either side of a street that is gone meet on its centre line.
static allot_status list_dividers(keeper *k, const alt_new *n, alt_segments *out)
{
    alt_records streets;
    alt_arena *arena = &k->worker.arena;
    ALT_TRY(alt_former_streets(k->s, arena, alt_polygon_extent(&n->block.outline), &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        const allot_street *line = &((const alt_street *)streets.items[i])->line;
        for (int32_t p = 1; !allot_city_get_street(k->s->city, line->id) && p < line->point_count;
             p++)
            ALT_NEED(
                ALT_PUSH(arena, *out, (alt_segment){line->points[p - 1], .to = line->points[p]}));
    }
    return ALLOT_OK;
}

static allot_status list_planned_parcels(keeper *k, const alt_new *n, contents *out)
{
    alt_records blocks;
    alt_extent box = alt_polygon_extent(&n->block.outline);
    ALT_TRY(alt_store_list(&k->s->city->planned, &box, &k->worker.arena, &blocks));
    for (int32_t b = 0; b < blocks.count; b++) {
        const alt_block *block = blocks.items[b];
        if (block != n->planned && !alt_polygon_contains(&n->block.outline, block->inside))
            continue;
        ALT_NEED(alt_id_map_add(k->s->arena, &k->used, block->block.id, NULL));
        for (int32_t i = 0; i < block->count; i++)
            ALT_NEED(ALT_PUSH(
                &k->worker.arena, out->parcels,
                (alt_carried){&block->parcels[i].shown, block->parcels[i].parcel.outline}));
        ALT_TRY(alt_list_alley_land(&k->worker, block, &block->block.outline, &out->parcels));
        ALT_TRY(add_alleys(&k->worker.arena, n, block->shown.alleys, out));
    }
    return ALLOT_OK;
}

static allot_status keep_block(keeper *k, alt_new *n)
{
    alt_rebuild *s = k->s;
    alt_arena_reset(&k->worker.arena);
    contents found = {0};
    alt_carriage carriage = {.block = &n->block};
    if (!n->planned && n->parent < 0) return ALLOT_OK;
    const alt_block *model = n->planned ? n->planned : s->olds.items[n->parent].record;
    if (model->count == 0) return ALLOT_OK; // It is divided for the first time.
    ALT_TRY(n->planned ? list_planned_parcels(k, n, &found) : list_old_parcels(k, n, &found));
    if (!n->planned) ALT_TRY(list_dividers(k, n, &carriage.dividers));
    alt_carried_list parcels = found.parcels;
    carriage.alleys = alt_alleys_of(&found.alleys, found.alley_width);
    carriage.style = model->shown.style;
    carriage.parcels = parcels.items;
    carriage.count = parcels.count;
    int32_t *sources;
    allot_status status =
        alt_block_carry(s->city, &k->worker, &carriage, n->state, &n->made, &sources);
    if (status == ALLOT_FAILED) {
        alt_notice(s->city->context,
                   "block %" PRId64 " could not keep its parcels, and is divided anew",
                   n->block.id);
        return ALLOT_OK;
    }
    ALT_TRY(status);
    if (!n->made || !parcels.items) {
        n->state &= ~(uint32_t)ALLOT_CITY_KEPT; // It is new land, with nothing to keep.
        return ALLOT_OK;
    }
    for (int32_t i = 0; i < n->made->count; i++) {
        const allot_city_parcel *was = parcels.items[sources[i]].was;
        if (n->planned) n->made->parcels[i].parcel.seed = was->parcel->seed;
        else ALT_NEED(ALT_PUSH(s->arena, s->pieces, (alt_kept_piece){&n->made->parcels[i], was}));
    }
    return ALLOT_OK;
}

// A park that follows streets loses land to them as any block does, but the user set it aside.
static void tell_of_lost_park(const alt_rebuild *s, const alt_new *n)
{
    if (!alt_is_heir(s, n) || n->planned || n->state & ALLOT_CITY_DRAWN) return;
    const alt_old *old = &s->olds.items[n->parent];
    if (old->record->count != 1 || old->record->parcels[0].parcel.kind != ALLOT_KIND_WHOLE ||
        alt_old_shape(old)->flags & ALLOT_BLOCK_ISLAND || !alt_is_still(old->carry))
        return;
    double lost =
        alt_polygon_area(&alt_old_shape(old)->outline) - alt_polygon_area(&n->block.outline);
    if (lost >= NOTICEABLE_AREA && allot_params_get(n->block.params, "style"))
        alt_notice(s->city->context, "a street takes %s from block %" PRId64 ", which is undivided",
                   ALT_SHOWN(s->city->context, round(lost), "m2"), n->block.id);
}

static allot_status keep_all(keeper *k)
{
    alt_rebuild *s = k->s;
    for (int32_t i = 0; i < s->news.count; i++) {
        alt_new *n = &s->news.items[i];
        tell_of_lost_park(s, n);
        if (!(n->state & ALLOT_CITY_KEPT) || n->reused) continue;
        if (!n->planned && !k->stretched) ALT_TRY(stretch_olds(k));
        ALT_TRY(keep_block(k, n));
    }
    int64_t unused = s->city->planned.count - k->used.keys.count;
    if (unused > 0)
        alt_notice(s->city->context,
                   "%" PRId64 " of the layout's blocks are left out: they lie outside the town's "
                   "boundary, on excluded land or on drawn blocks, or are too small",
                   unused);
    return ALLOT_OK;
}

allot_status alt_blocks_keep(alt_rebuild *s)
{
    keeper k = {s, alt_worker_make(&s->city->allocator), .stretched = NULL};
    allot_status status = keep_all(&k);
    alt_worker_free(&k.worker);
    return status;
}

allot_status alt_planned_block(alt_rebuild *s, alt_new *n)
{
    if (s->city->planned.count == 0 || n->state & ALLOT_CITY_DRAWN) return ALLOT_OK;
    alt_arena *scratch = &s->city->worker.scratch;
    alt_arena_reset(scratch);
    alt_extent box = alt_polygon_extent(&n->block.outline);
    alt_records near;
    alt_vec inside;
    ALT_TRY(alt_store_list(&s->city->planned, &box, scratch, &near));
    ALT_TRY(alt_polygon_inside(scratch, &n->block.outline, &inside));
    for (int32_t i = 0; i < near.count && !n->planned; i++) {
        const alt_block *block = near.items[i];
        if (alt_polygon_contains(&block->block.outline, inside) ||
            alt_polygon_contains(&n->block.outline, block->inside))
            n->planned = block;
    }
    return ALLOT_OK;
}
