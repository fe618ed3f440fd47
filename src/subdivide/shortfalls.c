#include "subdivide/shortfalls.h"

#include "base/units.h"
#include "parcel/parcels.h"

#include <inttypes.h>
#include <string.h>

allot_status alt_check_partition(allot_context *context, const allot_block *block,
                                 const alt_lot_settings *settings)
{
    if (!settings->partition.areas) return ALLOT_OK;
    double whole = fabs(alt_polygon_area(&block->outline)), sum;
    if (alt_partition_fits(&settings->partition, whole, &sum)) return ALLOT_OK;
    return alt_fail_code(&context->error, ALLOT_CODE_CONFLICT,
                         "areas add up to %s, but block %" PRId64 " has %s%s",
                         ALT_SHOWN(context, sum, "m2"), block->id, ALT_SHOWN(context, whole, "m2"),
                         sum > whole ? "" : ", which leaves no rest");
}

static void report_fallback(allot_context *context, const allot_block *block,
                            const alt_lot_settings *o, const allot_parcels *parcels)
{
    bool is_whole = parcels->items[0].kind == ALLOT_KIND_WHOLE;
    if (o->lots > 0 && is_whole && block->building_count > 0)
        alt_notice(context,
                   "block %" PRId64 " stays whole: no lines were found that give its %d parts and "
                   "keep %s from its buildings; lower setback_side, or ask for other parts",
                   block->id, o->lots, ALT_SHOWN(context, o->setback, "m"));
    else if (o->lots > 0 && !is_whole && o->direction < INFINITY)
        alt_notice(context,
                   "block %" PRId64
                   ": straight cuts in the given direction %s, so some run otherwise",
                   block->id,
                   block->building_count > 0 ? "would meet a building or leave a part in pieces"
                                             : "would leave a part in pieces");
    else
        alt_notice(context, "block %" PRId64 ": its style failed, so %s was used", block->id,
                   parcels->style);
}

static void report_parts(allot_context *context, const allot_block *block,
                         const alt_lot_settings *o, const allot_parcels *parcels)
{
    double frontage = 0, least = INFINITY;
    int32_t landlocked = 0, small = 0;
    for (const allot_parcel *p = parcels->items; p < parcels->items + parcels->count; p++) {
        frontage += p->frontage;
        landlocked += (p->flags & ALLOT_FLAG_LANDLOCKED) != 0;
        small += (p->flags & ALLOT_FLAG_SMALL) != 0;
        if (p->kind == ALLOT_KIND_LOT) least = alt_min(least, p->area);
    }
    if (landlocked > 0 && o->street_access > 0)
        alt_notice(context,
                   "block %" PRId64 ": %d of its %d parts reach no street; it has %s of street%s",
                   block->id, landlocked, o->lots, ALT_SHOWN(context, frontage, "m"),
                   o->direction < INFINITY ? "; try another direction, or flag_width" : "");
    if (small > 0)
        alt_notice(context,
                   "block %" PRId64
                   ": %d of its %d parts fall short of area_min (%s); the smallest has %s",
                   block->id, small, o->lots, ALT_SHOWN(context, o->standard.area_min, "m2"),
                   ALT_SHOWN(context, least, "m2"));
}

void alt_report_shortfalls(allot_context *context, const allot_block *block,
                           const allot_params *params, const allot_parcels *parcels)
{
    uint32_t flags = 0;
    for (int32_t i = 0; i < parcels->count; i++) flags |= parcels->items[i].flags;
    // Reading the settings would hold up a large run, in which many blocks have some flag.
    bool may_be_parts = strcmp(parcels->style, alt_style_name(ALT_STYLE_RECURSIVE)) == 0;
    if (!(flags & ALLOT_FLAG_FALLBACK) &&
        !(may_be_parts && flags & (ALLOT_FLAG_LANDLOCKED | ALLOT_FLAG_SMALL)))
        return;
    alt_lot_settings settings;
    alt_lot_settings_of(block->params, params, &settings);
    if (flags & ALLOT_FLAG_FALLBACK) report_fallback(context, block, &settings, parcels);
    if (settings.lots > 0) report_parts(context, block, &settings, parcels);
}
