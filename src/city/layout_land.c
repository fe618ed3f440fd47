// What of a city lies on a layout's land.
#include "city/graph.h"
#include "city/layout.h"

const allot_params *allot_city_site_params(const allot_city *city)
{
    const alt_layout_record *record = alt_city_layout(city, ALT_SITE_RECORD);
    return record ? record->params : NULL;
}

allot_status alt_layout_land_make(allot_context *context, const allot_layout *layout,
                                  alt_layout_land *out)
{
    ALT_TRY(allot_layout_plan(context, layout, &out->plan));
    allot_plan *plan = out->plan;
    alt_extent *boxes = ALT_NEW(&plan->arena, alt_extent, plan->plots.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < plan->plots.count; i++) {
        boxes[i] =
            alt_extent_grown(alt_polygon_extent(&plan->plots.items[i].outline), ALT_SAME_LINE);
        out->box = i > 0 ? alt_extent_join(out->box, boxes[i]) : boxes[i];
    }
    return alt_index_make(&plan->arena, &plan->arena, boxes, plan->plots.count, &out->plots);
}

allot_status alt_layout_land_plot(const alt_layout_land *land, alt_arena *scratch, alt_vec p,
                                  bool on_side, const allot_plot **out)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&land->plots, alt_extent_of(p, p, 0), scratch, &near));
    *out = NULL;
    for (int32_t i = 0; i < near.count && !*out; i++) {
        const allot_plot *plot = &land->plan->plots.items[near.items[i]];
        if (on_side ? alt_nearest_on_outline(&plot->outline, p).distance <= ALT_SAME_LINE
                    : alt_polygon_contains(&plot->outline, p))
            *out = plot;
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_layout_land_holds(const alt_layout_land *land, alt_arena *scratch,
                                   const alt_street *street, bool *out)
{
    alt_vec middle = alt_line_point(street->line.points, street->line.point_count, 0.5);
    const allot_plot *plot;
    ALT_TRY(alt_layout_land_plot(land, scratch, middle, false, &plot));
    if (!plot) ALT_TRY(alt_layout_land_plot(land, scratch, middle, true, &plot));
    *out = plot != NULL;
    return ALLOT_OK;
}

bool alt_layout_has_block(const alt_layout_record *laid, const alt_block *block)
{
    for (int32_t i = 0; i < block->count; i++)
        if (alt_id_map_has(&laid->plots, block->parcels[i].parcel.id)) return true;
    return false;
}

// A block is known by a parcel that was laid, wherever it has been taken; or, if a new street has
// cut it from such blocks, by its place.
allot_status alt_layout_blocks(allot_city *city, const alt_layout_record *laid, alt_records *out)
{
    alt_extent box = laid->land.box;
    for (int32_t i = 0; i < laid->plots.keys.count; i++) {
        const allot_city_parcel *parcel = allot_city_get_parcel(city, laid->plots.keys.items[i]);
        if (parcel) box = alt_extent_join(box, alt_extent_of(parcel->centre, parcel->centre, 0));
    }
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &box, out));
    int32_t count = 0;
    for (int32_t i = 0; i < out->count; i++) {
        const alt_block *block = out->items[i];
        if (!(block->shown.state & ALLOT_CITY_KEPT)) continue;
        const allot_plot *plot;
        ALT_TRY(
            alt_layout_land_plot(&laid->land, &city->worker.scratch, block->inside, false, &plot));
        if (plot || alt_layout_has_block(laid, block)) out->items[count++] = out->items[i];
    }
    out->count = count;
    return ALLOT_OK;
}
