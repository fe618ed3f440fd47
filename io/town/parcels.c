// The `parcels` layer of a town, with the fields that parcels carry from their blocks.
#include "write/parcels.h"
#include "base/names.h"
#include "town/holdings.h"

static uint32_t columns_for(const allot_params *params)
{
    static const char *const leave_land_open[] = {"use",   "sizing",     "mix",
                                                  "areas", "flag_width", "slope_max"};
    uint32_t columns = allot_params_get(params, "mix") ? ALLOT_IO_LOT_TYPE : 0;
    for (int32_t i = 0; i < ALT_COUNT(leave_land_open); i++)
        if (allot_params_get(params, leave_land_open[i])) columns |= ALLOT_IO_USE;
    return columns;
}

static bool any_block_carries(const allot_io_town *town, const char *field)
{
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++)
        if (alt_carries(alt_io_block_param(town, allot_blocks_get(town->blocks, i), "carry"),
                        field))
            return true;
    return false;
}

static allot_status list_carried(allot_io_town *town, allot_field *fields)
{
    const allot_io_layer *layer = town->block_input.layer;
    for (int32_t i = 0; layer && i < layer->field_count; i++) {
        allot_field field = layer->fields[i];
        if (town->block_input.absorbed[i] || !any_block_carries(town, field.name)) continue;
        if (alt_io_is_parcel_field((alt_io_columns){UINT32_MAX, 0}, field.name))
            ALT_NEED(field.name =
                         alt_arena_print(&town->arena, ALT_PARENT_PREFIX "%s", field.name));
        fields[town->carried.count] = field;
        ALT_NEED(ALT_PUSH(&town->arena, town->carried, i));
    }
    return ALLOT_OK;
}

static allot_status declare(allot_io_town *town, allot_io_writer *writer, uint32_t columns)
{
    columns |= ALLOT_IO_LOT_NUMBER | columns_for(town->params[ALLOT_SCOPE_LOTS]);
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++) {
        const allot_params *own = allot_blocks_get(town->blocks, i)->params;
        if (own) columns |= columns_for(own);
    }
    const allot_io_layer *layer = town->block_input.layer;
    allot_field *fields = ALT_NEW(&town->arena, allot_field, layer ? layer->field_count : 0);
    ALT_NEED(fields);
    town->carried.count = 0;
    ALT_TRY(list_carried(town, fields));
    return alt_io_declare_parcels(writer, columns, fields, town->carried.count,
                                  &town->parcel_table);
}

// Their parcels take about 30 MB.
enum { MANY_BLOCKS = 5000 };

allot_status allot_io_town_declare_parcels(allot_io_town *town, allot_io_writer *writer,
                                           uint32_t columns)
{
    if (!town->blocks)
        return alt_io_fail(town->io, ALLOT_BAD_ARGUMENT, "the town has no blocks yet");
    if (!writer) return ALLOT_OK;
    writer->is_large = allot_blocks_count(town->blocks) >= MANY_BLOCKS;
    return alt_io_finish(town->io, declare(town, writer, columns));
}

allot_status allot_io_town_add_parcels(allot_io_town *town, int64_t index,
                                       const allot_parcels *parcels)
{
    allot_io_table *table = town->parcel_table;
    const allot_block *block = allot_blocks_get(town->blocks, index);
    if (!block) return alt_io_fail(town->io, ALLOT_BAD_ARGUMENT, "there is no such block");
    ALT_TRY(alt_io_town_add_alleys(town, block->id, allot_parcels_alleys(parcels)));
    if (!table) return ALLOT_OK;
    const allot_io_feature *parent =
        index < town->block_origins.count ? town->block_origins.items[index].feature : NULL;
    allot_value *values = table->parcel_row + table->field_count - town->carried.count;
    for (int32_t i = 0; i < town->carried.count; i++) {
        int32_t field = town->carried.items[i];
        bool carried = parent && alt_carries(alt_io_block_param(town, block, "carry"),
                                             town->block_input.layer->fields[field].name);
        values[i] = alt_io_value_of(parent, carried ? field : -1);
    }
    return allot_io_add_parcels(table, parcels);
}
