// Keeps the layout's records true as each step ends.
#include "city/graph.h"
#include "city/layout.h"

alt_layout_record *alt_layout_record_make(allot_city *city, int64_t which)
{
    alt_layout_record *made = alt_allocate(&city->allocator, sizeof *made);
    if (made)
        *made = (alt_layout_record){.record.link.id = which,
                                    .revision = alt_city_new_id(city, ALT_LAYOUT)};
    return made;
}

allot_status alt_layout_end(allot_city *city)
{
    alt_layout_record *ended = alt_layout_record_make(city, ALT_SITE_RECORD);
    const allot_params *params = alt_city_layout(city, ALT_SITE_RECORD)->params;
    ALT_TRY(alt_city_put(city, ALT_LAYOUT, ended));
    ALT_TRY(allot_params_copy(city->context, params, &ended->params));
    ALT_TRY(alt_city_remove(city, ALT_LAYOUT, ALT_LAID_RECORD));
    return alt_city_remove(city, ALT_LAYOUT, ALT_EDITED_RECORD);
}

// The record is of this step, so nothing else has seen it yet.
static allot_status learn_parcels(allot_city *city, alt_layout_record *laid)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_records blocks;
    ALT_TRY(alt_layout_blocks(city, laid, &blocks));
    for (int32_t b = 0; b < blocks.count; b++) {
        const alt_block *block = blocks.items[b];
        for (int32_t i = 0; i < block->count; i++) {
            const allot_parcel *parcel = &block->parcels[i].parcel;
            const allot_plot *plot;
            alt_vec inside;
            ALT_TRY(alt_polygon_inside(scratch, &parcel->outline, &inside));
            ALT_TRY(alt_layout_land_plot(&laid->land, scratch, inside, false, &plot));
            if (plot)
                ALT_NEED(alt_id_map_add(&laid->land.plan->arena, &laid->plots, parcel->id, plot));
        }
    }
    return ALLOT_OK;
}

// What a step has done to the layout.
typedef struct {
    bool edited, lost_block, recut;
} effect;

static bool has_same_lines(const alt_block *a, const alt_block *b)
{
    bool same = a->count == b->count && alt_outlines_equal(&a->block.outline, &b->block.outline);
    for (int32_t i = 0; same && i < a->count; i++)
        same = alt_outlines_equal(&a->parcels[i].parcel.outline, &b->parcels[i].parcel.outline);
    return same;
}

static void read_block_entry(const alt_layout_record *laid, const alt_block *was,
                             const alt_block *now, effect *e)
{
    e->recut |= now && !(now->shown.state & ALLOT_CITY_KEPT) && alt_layout_has_block(laid, now);
    if (!was || !alt_layout_has_block(laid, was)) return;
    e->lost_block |= !now;
    e->edited |= !now || !has_same_lines(was, now);
}

// `streets_only` is for the step that laid the layout, whose blocks are all new.
static allot_status read_step(allot_city *city, const alt_layout_record *laid, int32_t first,
                              bool streets_only, effect *e)
{
    for (int32_t i = first; i < city->open->count; i++) {
        const alt_entry *entry = &city->open->entries[i];
        const void *versions[] = {entry->other, alt_city_get(city, entry->table, entry->id)};
        if (entry->table == ALLOT_LAYER_BLOCKS && !streets_only)
            read_block_entry(laid, versions[0], versions[1], e);
        for (int32_t k = 0; entry->table == ALLOT_LAYER_STREETS && k < 2 && !e->edited; k++)
            if (versions[k])
                ALT_TRY(alt_layout_land_holds(&laid->land, &city->worker.scratch, versions[k],
                                              &e->edited));
    }
    return ALLOT_OK;
}

allot_status alt_city_layout_follow(allot_city *city)
{
    alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    if (!laid || !city->open) return ALLOT_OK;
    bool is_new = laid->laid_at >= 0;
    effect e = {0};
    if (is_new) ALT_TRY(learn_parcels(city, laid));
    ALT_TRY(read_step(city, laid, is_new ? laid->laid_at : 0, is_new, &e));
    laid->laid_at = -1;
    alt_records blocks = {.count = 1};
    if (e.lost_block) ALT_TRY(alt_layout_blocks(city, laid, &blocks));
    if (e.recut || blocks.count == 0) {
        alt_notice(city->context, "the layout has ended, because %s; undo brings it back",
                   e.recut ? "a block of it was cut anew" : "none of its blocks is left");
        return alt_layout_end(city);
    }
    if (!e.edited) return ALLOT_OK;
    return alt_city_put(city, ALT_LAYOUT, alt_layout_record_make(city, ALT_EDITED_RECORD));
}
