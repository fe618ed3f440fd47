// What a step has changed, read off its journal, and what has changed since the last save.
#include "base/text.h"
#include "city/city.h"

typedef struct {
    allot_city *city;
    alt_arena *arena;
    alt_id_map before[ALT_TABLES]; // For all that was touched, the record that it had, or NULL.
    alt_changes *out;
} comparison;

static allot_status remember(comparison *c, const alt_entry *entry)
{
    ALT_NEED(alt_id_map_add(c->arena, &c->before[entry->table], entry->id, entry->other));
    return ALLOT_OK;
}

static allot_status remember_block_parcels(comparison *c, const alt_block *block, bool existed)
{
    for (int32_t i = 0; block && i < block->count; i++)
        ALT_NEED(alt_id_map_add(c->arena, &c->before[ALLOT_LAYER_PARCELS],
                                block->parcels[i].link.id, existed ? &block->parcels[i] : NULL));
    return ALLOT_OK;
}

static allot_status remember_parcels(comparison *c)
{
    const alt_id_map *blocks = &c->before[ALLOT_LAYER_BLOCKS];
    for (int32_t i = 0; i < blocks->keys.count; i++)
        ALT_TRY(remember_block_parcels(c, blocks->values.items[i], true));
    for (int32_t i = 0; i < blocks->keys.count; i++)
        ALT_TRY(remember_block_parcels(
            c, alt_city_get(c->city, ALLOT_LAYER_BLOCKS, blocks->keys.items[i]), false));
    return ALLOT_OK;
}

static bool parcels_equal(const alt_stored_parcel *a, const alt_stored_parcel *b)
{
    const allot_parcel *p = &a->parcel, *q = &b->parcel;
    if (!alt_outlines_equal(&p->outline, &q->outline)) return false;
    for (int32_t i = 0; i < alt_point_count(&p->outline); i++)
        if (p->street_widths[i] != q->street_widths[i] || p->edge_roles[i] != q->edge_roles[i])
            return false;
    return p->block_id == q->block_id && p->street_id == q->street_id && p->seed == q->seed &&
           p->kind == q->kind && p->flags == q->flags && p->neighbors == q->neighbors &&
           p->lot_number == q->lot_number && p->use == q->use && p->lot_type == q->lot_type &&
           p->known == q->known && p->height == q->height && p->slope == q->slope &&
           p->walk == q->walk && a->shown.state == b->shown.state &&
           alt_same(a->shown.place, b->shown.place);
}

static bool blocks_equal(const alt_block *a, const alt_block *b)
{
    if (a->count != b->count || a->shown.state != b->shown.state ||
        a->block.seed != b->block.seed || !alt_blocks_equal(&a->block, &b->block))
        return false;
    for (int32_t i = 0; i < a->count; i++)
        if (!alt_outlines_equal(&a->parcels[i].parcel.outline, &b->parcels[i].parcel.outline))
            return false;
    return alt_same_word(alt_span_of(a->shown.style), b->shown.style ? b->shown.style : "") &&
           alt_params_equal(ALLOT_SCOPE_LOTS, a->params, NULL, b->params, NULL);
}

static bool is_unchanged(int32_t layer, const void *was, const void *now)
{
    if (was == now) return true;
    if (layer == ALLOT_LAYER_PARCELS) return parcels_equal(was, now);
    return layer == ALLOT_LAYER_BLOCKS && blocks_equal(was, now);
}

static allot_status report(comparison *c, int32_t layer, allot_change change, int64_t id)
{
    allot_city *city = c->city;
    ALT_NEED(ALT_PUSH(&c->out->arena, c->out->ids[layer][change], id));
    ALT_NEED(!city->tracks_unsaved ||
             alt_id_map_add(&city->unsaved_arena, &city->unsaved[layer], id, NULL));
    return ALLOT_OK;
}

static allot_status compare_layer(comparison *c, int32_t layer)
{
    static const int32_t value_tables[ALT_LAYERS] = {[ALLOT_LAYER_STREETS] = ALT_STREET_VALUES,
                                                     [ALLOT_LAYER_BLOCKS] = ALT_BLOCK_VALUES,
                                                     [ALLOT_LAYER_PARCELS] = ALT_PARCEL_VALUES,
                                                     [ALLOT_LAYER_RETIRED] = ALT_PARCEL_VALUES};
    alt_id_map none = {0}, *before = &c->before[layer];
    const alt_id_map *values = value_tables[layer] ? &c->before[value_tables[layer]] : &none;
    for (int32_t i = 0; i < values->keys.count; i++) {
        int64_t id = values->keys.items[i];
        ALT_NEED(alt_id_map_add(c->arena, before, id, alt_city_get(c->city, layer, id)));
    }
    for (int32_t i = 0; i < before->keys.count; i++) {
        int64_t id = before->keys.items[i];
        const void *was = before->values.items[i], *now = alt_city_get(c->city, layer, id);
        if (!was && !now) continue;
        if (!was || !now)
            ALT_TRY(report(c, layer, now ? ALLOT_CHANGE_MADE : ALLOT_CHANGE_RETIRED, id));
        else if (alt_id_map_has(values, id) || !is_unchanged(layer, was, now))
            ALT_TRY(report(c, layer, ALLOT_CHANGE_CHANGED, id));
    }
    return ALLOT_OK;
}

allot_status alt_changes_list(allot_city *city, const alt_journal *undone, const alt_journal *done)
{
    comparison c = {city, &city->worker.arena, .out = &city->changes[(city->revision + 1) % 2]};
    alt_arena_reset(&c.out->arena);
    *c.out = (alt_changes){.arena = c.out->arena};
    // The first mention counts: for a step that is undone, that is its last entry.
    for (int32_t i = undone ? undone->count - 1 : -1; i >= 0; i--)
        ALT_TRY(remember(&c, &undone->entries[i]));
    for (int32_t i = 0; done && i < done->count; i++) ALT_TRY(remember(&c, &done->entries[i]));
    ALT_TRY(remember_parcels(&c));
    for (int32_t layer = 0; layer < ALT_LAYERS; layer++) ALT_TRY(compare_layer(&c, layer));
    return ALLOT_OK;
}

const int64_t *allot_city_changes(const allot_city *city, allot_layer layer, allot_change change,
                                  int64_t *count)
{
    *count = 0;
    if ((unsigned)layer >= ALT_LAYERS || (unsigned)change >= ALT_CHANGES) return NULL;
    const alt_ids *ids = &city->changes[city->revision % 2].ids[layer][change];
    *count = ids->count;
    return ids->items;
}

const int64_t *allot_city_unsaved(const allot_city *city, allot_layer layer, int64_t *count)
{
    bool known = (unsigned)layer < ALT_LAYERS;
    *count = known ? city->unsaved[layer].keys.count : 0;
    return known ? city->unsaved[layer].keys.items : NULL;
}

void allot_city_mark_saved(allot_city *city)
{
    city->tracks_unsaved = true;
    alt_arena_reset(&city->unsaved_arena);
    for (int32_t layer = 0; layer < ALT_LAYERS; layer++) city->unsaved[layer] = (alt_id_map){0};
}
