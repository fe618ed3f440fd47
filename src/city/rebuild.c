#include "city/rebuild.h"

#include "base/assert.h"
#include "blocks/blocks.h"
#include "city/parks.h"
#include "city/site_lots.h"
#include "params/streets.h"
#include "streets/frontage.h"

// Gaps are closed, and their results trimmed, within this many times `join` of a line.
#define MENDING_REACH 4
// As far as generalising an outline moves it, in metres.
#define HAIR 0.25
// Paving reaches this many half-widths from a centre line: ALT_ARC_REACH, with some to spare.
#define PAVING_REACH 1.1

// The block is to be replaced by itself, as it now is.
static allot_status revise(alt_rebuild *s, const alt_block *block)
{
    ALT_TRY(alt_rebuild_add_old(s, block));
    if (block->pending.doomed) return ALLOT_OK;
    ALT_TRY(alt_rebuild_add_new(s, &block->block, block->shown.state));
    s->news.items[s->news.count - 1].is_revision = true;
    return ALLOT_OK;
}

static allot_status dirty_street(alt_rebuild *s, const alt_street *street,
                                 alt_street_settings settings)
{
    if (!street || alt_street_is_passive(street)) return ALLOT_OK;
    double mending = MENDING_REACH * settings.join + ALT_DIRTY_MARGIN;
    double paving =
        PAVING_REACH * alt_max(street->line.width / 2, settings.turning_radius) + mending;
    if (street->line.flags & ALLOT_STREET_EXISTING) paving += ALT_KERB_ERROR;
    for (int32_t i = 1; i < street->line.point_count; i++) {
        alt_vec a = street->line.points[i - 1], b = street->line.points[i];
        ALT_NEED(ALT_PUSH(s->arena, s->dirty, alt_extent_of(a, b, paving)) &&
                 ALT_PUSH(s->arena, s->lines, alt_extent_of(a, b, mending)));
    }
    return ALLOT_OK;
}

// An end near a changed line may have become loose or ceased to be, or have another gap to close.
// Closing a gap swings the whole street.
static allot_status dirty_loose_ends(alt_rebuild *s, alt_street_settings settings)
{
    alt_id_map seen = {0};
    for (int32_t i = 0, count = s->lines.count; i < count; i++) {
        alt_records nodes, streets;
        ALT_TRY(alt_city_list(s->city, ALLOT_LAYER_NODES, &s->lines.items[i], &nodes));
        for (int32_t n = 0; n < nodes.count; n++) {
            if (alt_id_map_has(&seen, alt_id_of(nodes.items[n]))) continue;
            ALT_NEED(alt_id_map_add(s->arena, &seen, alt_id_of(nodes.items[n]), NULL));
            ALT_TRY(alt_node_streets(s->city, nodes.items[n], &streets));
            int32_t unchanged = 0;
            for (int32_t k = 0; k < streets.count; k++)
                if (!alt_id_map_has(&s->streets_before, alt_id_of(streets.items[k])) &&
                    !alt_street_is_passive(streets.items[k]))
                    streets.items[unchanged++] = streets.items[k];
            if (unchanged == 1) ALT_TRY(dirty_street(s, streets.items[0], settings));
        }
    }
    return ALLOT_OK;
}

// Exclusions and drawn blocks take land from the faces that they lie on.
static allot_status dirty_land(alt_rebuild *s, int32_t table, const void *was, const void *now)
{
    if (table == ALLOT_LAYER_BLOCKS) {
        const alt_block *a = was, *b = now;
        if (!alt_block_is_drawn(b ? b : a)) return ALLOT_OK;
        if (a && b && !b->pending.doomed &&
            alt_outlines_equal(&a->block.outline, &b->block.outline))
            return ALLOT_OK;
    }
    for (int i = 0; i < 2; i++) {
        const alt_record *record = i ? now : was;
        if (record)
            ALT_NEED(ALT_PUSH(s->arena, s->dirty, alt_extent_grown(record->box, ALT_DIRTY_MARGIN)));
    }
    return ALLOT_OK;
}

static allot_status read_entry(alt_rebuild *s, const alt_entry *entry, alt_street_settings settings)
{
    const void *was = entry->other, *now = alt_city_get(s->city, entry->table, entry->id);
    if (!was && !now) return ALLOT_OK;
    s->land_moved |=
        was && now &&
        (entry->table == ALLOT_LAYER_BOUNDARIES || entry->table == ALLOT_LAYER_EXCLUSIONS);
    switch (entry->table) {
    case ALLOT_LAYER_STREETS:
        ALT_TRY(dirty_street(s, was, settings));
        return dirty_street(s, now, settings);
    case ALLOT_LAYER_BLOCKS:
    case ALLOT_LAYER_EXCLUSIONS: return dirty_land(s, entry->table, was, now);
    case ALLOT_LAYER_BOUNDARIES: s->everywhere = true; break;
    case ALT_SETTINGS:
        if (entry->id == ALLOT_SCOPE_STREETS) s->everywhere = true;
        else if (entry->id == ALLOT_SCOPE_LOTS)
            s->lots_before = was ? ((const alt_settings *)was)->params : NULL;
        break;
    default: break;
    }
    return ALLOT_OK;
}

allot_status alt_rebuild_start(allot_city *city, alt_rebuild *s)
{
    *s = (alt_rebuild){city, &city->worker.arena,
                       .lots_before = allot_city_params(city, ALLOT_SCOPE_LOTS)};
    alt_street_settings settings =
        alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS));
    alt_id_map seen[ALT_SETTINGS + 1] = {0};
    for (int32_t i = 0; city->open && i < city->open->count; i++) {
        const alt_entry *entry = &city->open->entries[i];
        if (entry->table == ALLOT_LAYER_NODES || entry->table > ALT_SETTINGS ||
            alt_id_map_has(&seen[entry->table], entry->id))
            continue;
        ALT_NEED(alt_id_map_add(s->arena, &seen[entry->table], entry->id, entry->other));
        ALT_TRY(read_entry(s, entry, settings));
    }
    s->streets_before = seen[ALLOT_LAYER_STREETS];
    return s->everywhere || settings.join == 0 ? ALLOT_OK : dirty_loose_ends(s, settings);
}

void alt_rebuild_free(alt_rebuild *s)
{
    for (int32_t i = 0; i < s->news.count; i++) {
        allot_params_free(s->news.items[i].owned);
        alt_record_free(&s->city->allocator, ALLOT_LAYER_BLOCKS, s->news.items[i].made);
    }
    allot_blocks_free(s->built);
}

static bool lots_changed(const alt_rebuild *s, const alt_block *block)
{
    return !alt_params_equal(ALLOT_SCOPE_LOTS, block->params, s->lots_before, block->params,
                             allot_city_params(s->city, ALLOT_SCOPE_LOTS));
}

static bool is_due(const alt_rebuild *s, const alt_block *block)
{
    return block->pending.stale || lots_changed(s, block);
}

// The old block that is in the very place of `block`, if there is one.
static allot_status find_twin(alt_rebuild *s, const allot_block *block, bool exactly,
                              const alt_block **twin)
{
    alt_arena *scratch = &s->city->worker.scratch;
    alt_arena_reset(scratch);
    alt_extent corner =
        alt_extent_of(block->outline.points[0], block->outline.points[0], ALT_SAME_PLACE);
    alt_records near;
    ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_BLOCKS], &corner, scratch, &near));
    *twin = NULL;
    for (int32_t i = 0; i < near.count && !*twin; i++) {
        const alt_block *old = near.items[i];
        if (!alt_id_map_has(&s->old_ids, old->block.id)) continue;
        bool same = alt_blocks_equal(&old->block, block);
        alt_motion motion = ALT_STILL;
        if (!same && !exactly)
            ALT_TRY(alt_blocks_congruent(scratch, &old->block, block, ALT_STILL, &motion, &same));
        if (same && alt_is_still(motion)) *twin = old;
    }
    return ALLOT_OK;
}

// Keeps of the old blocks only those that are among `set`, or only those that are not.
static allot_status sift_olds(alt_rebuild *s, const alt_id_map *set, bool among)
{
    const alt_old *all = s->olds.items;
    int32_t count = s->olds.count;
    s->olds.count = 0;
    s->old_ids = (alt_id_map){0};
    for (int32_t i = 0; i < count; i++)
        if (alt_id_map_has(set, all[i].record->block.id) == among)
            ALT_TRY(alt_rebuild_add_old(s, all[i].record));
    return ALLOT_OK;
}

// Most faces near an edit give the very blocks that they had, and those are left alone.
static allot_status take_built(alt_rebuild *s)
{
    alt_id_map unmoved = {0};
    for (int64_t i = 0; s->built && i < allot_blocks_count(s->built); i++) {
        allot_block block = *allot_blocks_get(s->built, i);
        const alt_block *twin;
        ALT_TRY(find_twin(s, &block, true, &twin));
        block.id = 0;
        if (!twin || twin->pending.doomed) ALT_TRY(alt_rebuild_add_new(s, &block, 0));
        else ALT_NEED(alt_id_map_add(s->arena, &unmoved, twin->block.id, twin));
    }
    return sift_olds(s, &unmoved, false);
}

// Splitting streets at their junctions can move a kerb by a hair, which is no misfit. Such an
// outline has moved by a quarter of a hair on average, and its four corners by a hair on each side.
static allot_status has_near_twin(alt_rebuild *s, const allot_block *block, bool *found)
{
    alt_arena *scratch = &s->city->worker.scratch;
    alt_arena_reset(scratch);
    alt_extent corner = alt_extent_of(block->outline.points[0], block->outline.points[0], HAIR);
    alt_records near;
    ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_BLOCKS], &corner, scratch, &near));
    double area = alt_polygon_area(&block->outline), length = alt_polygon_length(&block->outline);
    *found = false;
    for (int32_t i = 0; i < near.count && !*found; i++) {
        const allot_block *old = &((const alt_block *)near.items[i])->block;
        *found = alt_id_map_has(&s->old_ids, old->id) &&
                 fabs(alt_polygon_area(&old->outline) - area) <= HAIR / 4 * length &&
                 fabs(alt_polygon_length(&old->outline) - length) <= 8 * HAIR + 0.002 * length;
    }
    return ALLOT_OK;
}

static allot_status take_renamed(alt_rebuild *s)
{
    alt_id_map renamed = {0};
    int32_t twins = 0;
    for (int64_t i = 0; s->built && i < allot_blocks_count(s->built); i++) {
        allot_block block = *allot_blocks_get(s->built, i);
        const alt_block *twin;
        ALT_TRY(find_twin(s, &block, false, &twin));
        bool fits = twin != NULL;
        if (!fits) ALT_TRY(has_near_twin(s, &block, &fits));
        twins += fits;
        if (!twin || alt_blocks_equal(&twin->block, &block)) continue;
        block.id = twin->block.id;
        ALT_TRY(alt_rebuild_add_new(s, &block, 0));
        ALT_NEED(alt_id_map_add(s->arena, &renamed, block.id, twin));
    }
    if (twins < s->olds.count)
        alt_notice(s->city->context,
                   "%d blocks do not fit their streets; each is redone when an edit comes near it",
                   s->olds.count - twins);
    return sift_olds(s, &renamed, true);
}

static allot_status revise_if_due(alt_rebuild *s, const alt_block *block, bool restored)
{
    if (!block || alt_id_map_has(&s->old_ids, block->block.id)) return ALLOT_OK;
    return (restored ? block->pending.stale : is_due(s, block)) ? revise(s, block) : ALLOT_OK;
}

// `building` is new or has moved, or is NULL.
static allot_status revise_round(alt_rebuild *s, const alt_region *building)
{
    if (!building) return ALLOT_OK;
    alt_extent box = alt_building_reach(&(allot_block){.outline = building->shown.outline});
    alt_records near;
    ALT_TRY(alt_city_list(s->city, ALLOT_LAYER_BLOCKS, &box, &near));
    for (int32_t i = 0; i < near.count; i++)
        if (!alt_id_map_has(&s->old_ids, alt_id_of(near.items[i])))
            ALT_TRY(revise(s, near.items[i]));
    return ALLOT_OK;
}

static allot_status revise_due(alt_rebuild *s, bool restored)
{
    allot_city *city = s->city;
    for (int32_t i = 0; i < city->open->count; i++) {
        const alt_entry *entry = &city->open->entries[i];
        if (entry->table == ALLOT_LAYER_BLOCKS)
            ALT_TRY(revise_if_due(s, alt_city_get(city, entry->table, entry->id), restored));
        if (entry->table == ALLOT_LAYER_BUILDINGS && !restored)
            ALT_TRY(revise_round(s, alt_city_get(city, entry->table, entry->id)));
    }
    if (s->lots_before == allot_city_params(city, ALLOT_SCOPE_LOTS)) return ALLOT_OK;
    alt_records all;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
    for (int32_t i = 0; i < all.count; i++) ALT_TRY(revise_if_due(s, all.items[i], restored));
    return ALLOT_OK;
}

static double number_of(const allot_params *own, const allot_params *weaker, const char *name)
{
    double number = 0;
    if (!allot_params_get_number(own, name, &number))
        (void)allot_params_get_number(weaker, name, &number);
    return number;
}

// With `variety`, a seed comes from the block's place as well.
static bool seed_changed(const alt_rebuild *s, const alt_old *old, const allot_params *own)
{
    const allot_params *was = alt_old_shape(old)->params;
    const allot_params *lots = allot_city_params(s->city, ALLOT_SCOPE_LOTS);
    return number_of(was, s->lots_before, "seed") != number_of(own, lots, "seed") ||
           (number_of(was, s->lots_before, "variety") > 0) != (number_of(own, lots, "variety") > 0);
}

// `taken` holds the ids that new blocks claim.
static allot_status name_block(alt_rebuild *s, alt_new *n, const alt_id_map *taken)
{
    allot_city *city = s->city;
    allot_block *block = &n->block;
    const alt_old *old = n->parent >= 0 ? &s->olds.items[n->parent] : NULL;
    bool heir = old && alt_is_heir(s, n);
    if (old && !n->is_revision && !block->params) {
        block->params = old->record->params;
    } else if (old && !n->is_revision) {
        // A face has parameters only from its zone, which those set on the block itself outrank.
        const allot_params *inherited = old->record->params;
        bool own_first = n->state & ALLOT_CITY_DRAWN || !inherited;
        ALT_TRY(allot_params_copy(city->context, own_first ? block->params : inherited, &n->owned));
        ALT_TRY(
            allot_params_inherit(city->context, n->owned, own_first ? inherited : block->params));
        block->params = n->owned;
    }
    if (old) n->state |= old->record->shown.state & ALLOT_CITY_KEPT;
    ALT_TRY(alt_planned_block(s, n));
    if (n->planned) {
        n->state |= ALLOT_CITY_KEPT;
        block->params = n->planned->params;
    }
    if (heir) {
        n->state |= old->record->shown.state & ALLOT_CITY_LOCKED;
        if (!block->id && !alt_id_map_has(taken, old->record->block.id))
            block->id = old->record->block.id;
        if (seed_changed(s, old, block->params)) block->seed = n->is_revision ? 0 : block->seed;
        else if (!block->seed) block->seed = old->record->block.seed;
    }
    if (!block->id) block->id = alt_city_new_id(city, ALLOT_LAYER_BLOCKS);
    double own;
    if (!block->seed && allot_params_get_number(block->params, "seed", &own))
        block->seed = (int64_t)own;
    block->seed = allot_block_seed(block, allot_city_params(city, ALLOT_SCOPE_LOTS));
    if (!old || block->id == old->record->block.id) return ALLOT_OK;
    return alt_values_copy(city, ALT_BLOCK_VALUES, old->record->block.id, block->id);
}

// A block that is merged into another leaves it its parameters and fields, if that has none. If it
// kept its parcels, the whole does.
static allot_status bequeath(alt_rebuild *s, const alt_old *old)
{
    if (old->heir >= 0 || old->group < 0) return ALLOT_OK;
    alt_new *n = &s->news.items[old->group];
    if (n->planned) return ALLOT_OK;
    n->state |= old->record->shown.state & ALLOT_CITY_KEPT;
    if (!n->block.params) n->block.params = old->record->params;
    if (alt_city_get(s->city, ALT_BLOCK_VALUES, n->block.id)) return ALLOT_OK;
    return alt_values_copy(s->city, ALT_BLOCK_VALUES, old->record->block.id, n->block.id);
}

static allot_status name_blocks(alt_rebuild *s)
{
    alt_id_map taken = {0};
    for (int32_t i = 0; i < s->news.count; i++)
        ALT_NEED(alt_id_map_add(s->arena, &taken, s->news.items[i].block.id, NULL));
    for (int32_t i = 0; i < s->news.count; i++) ALT_TRY(name_block(s, &s->news.items[i], &taken));
    for (int32_t i = 0; i < s->olds.count; i++) ALT_TRY(bequeath(s, &s->olds.items[i]));
    return ALLOT_OK;
}

// Every parcel has an id, which no parcel in the city has, live or retired.
static bool has_free_ids(const allot_city *city, const alt_block *block)
{
    for (int32_t i = 0; i < block->count; i++) {
        int64_t id = block->parcels[i].link.id;
        if (id <= 0 || allot_city_get_parcel(city, id) || allot_city_get_retired(city, id))
            return false;
    }
    return true;
}

// In a large step, the stages after the division take long enough to be worth stopping.
static allot_status heed_cancelling(const alt_rebuild *s)
{
    enum { MANY_BLOCKS = 100 };
    return s->news.count < MANY_BLOCKS ? ALLOT_OK
                                       : alt_progress(s->city->context, "matching", 0, 0);
}

allot_status alt_rebuild_finish(alt_rebuild *s)
{
    allot_city *city = s->city;
    if (s->olds.count + s->news.count == 0) return ALLOT_OK;
    ALT_TRY(alt_blocks_pair(s));
    ALT_TRY(name_blocks(s));
    if (city->open) ALT_TRY(alt_site_lots_give(s));
    ALT_TRY(alt_blocks_divide(s));
    ALT_TRY(alt_parcels_inherit(s));
    ALT_TRY(heed_cancelling(s));
    ALT_TRY(alt_lots_number(s));
    for (int32_t i = 0; i < s->news.count; i++)
        ALT_TRY(alt_values_leave(city, s->news.items[i].made));
    for (int32_t i = 0; i < s->olds.count; i++)
        ALT_TRY(alt_city_remove(city, ALLOT_LAYER_BLOCKS, s->old_ids.keys.items[i]));
    for (int32_t i = 0; i < s->news.count; i++) {
        alt_block *made = s->news.items[i].made;
        s->news.items[i].made = NULL;
        ALT_ASSERT(has_free_ids(city, made));
        ALT_TRY(alt_city_put(city, ALLOT_LAYER_BLOCKS, made));
        ALT_TRY(alt_values_carry(city, made));
    }
    for (int32_t i = 0; i < s->olds.count; i++)
        if (!allot_city_get_block(city, s->old_ids.keys.items[i]))
            ALT_TRY(alt_city_remove(city, ALT_BLOCK_VALUES, s->old_ids.keys.items[i]));
    return heed_cancelling(s);
}

static allot_status rebuild(alt_rebuild *s, alt_rebuild_mode mode)
{
    bool restored = mode == ALT_REBUILD_RESTORED;
    if (restored) s->lots_before = allot_city_params(s->city, ALLOT_SCOPE_LOTS);
    if (mode == ALT_REBUILD_EDITED) ALT_TRY(alt_drawn_follow(s));
    if (mode == ALT_REBUILD_EDITED) ALT_TRY(alt_drawn_give_way(s));
    ALT_TRY(alt_window_redo(s, !restored || allot_city_count(s->city, ALLOT_LAYER_BLOCKS) == 0));
    ALT_TRY(mode == ALT_REBUILD_RENAMED ? take_renamed(s) : take_built(s));

    ALT_TRY(revise_due(s, restored));
    return alt_rebuild_finish(s);
}

allot_status alt_city_rebuild(allot_city *city, alt_rebuild_mode mode)
{
    if (city->open && mode == ALT_REBUILD_EDITED) ALT_TRY(alt_streets_join_moved(city));
    if (!city->open) return ALLOT_OK;
    if (mode == ALT_REBUILD_EDITED) ALT_TRY(alt_parks_find_streets(city));
    alt_rebuild s;
    allot_status status = alt_rebuild_start(city, &s);
    if (status == ALLOT_OK) status = rebuild(&s, mode);
    alt_rebuild_free(&s);
    return status;
}
