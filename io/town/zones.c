// Gives blocks the parameters of their rasters and zones, and notes which those are.
#include "town/holdings.h"
#include "town/places.h"

static allot_status list_zoned(allot_io_town *town, int64_t index, const allot_params *own,
                               const allot_params *both)
{
    const char **list = &town->zoned[index];
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        if (allot_params_get(own, name) || !allot_params_get(both, name)) continue;
        *list = *list ? alt_arena_print(&town->arena, "%s,%s", *list, name) : name;
        ALT_NEED(*list);
    }
    return ALLOT_OK;
}

static allot_status hand_down(void *user, int64_t index, const allot_params *weaker)
{
    allot_io_town *town = user;
    allot_context *context = town->io->context;
    const allot_params *own = allot_blocks_get(town->blocks, index)->params;
    allot_params *both;
    ALT_TRY(allot_params_copy(context, own ? own : weaker, &both));
    allot_status status = allot_params_inherit(context, both, weaker);
    if (status == ALLOT_OK) status = list_zoned(town, index, own, both);
    if (status == ALLOT_OK) status = allot_blocks_set_params(context, town->blocks, index, both);
    allot_params_free(both);
    return status;
}

static const allot_polygon *outline_of(void *town, int64_t index, int64_t *id)
{
    const allot_block *block = allot_blocks_get(((allot_io_town *)town)->blocks, index);
    *id = block->id;
    return &block->outline;
}

// `params` has room for each feature of `layer`: the zones, or else the blocks with their codes.
static allot_status apply(allot_io_town *town, allot_io_layer *layer, allot_params **params)
{
    if (town->zones) ALT_TRY(alt_io_layer_params(layer, ALLOT_SCOPE_LOTS, params));
    if (town->zone_table)
        ALT_TRY(alt_io_look_up_zones(town->zone_table, layer, ALLOT_SCOPE_LOTS, params));
    else if (town->zones) ALT_TRY(alt_io_check_zone_fields(layer, ALLOT_SCOPE_LOTS));
    if (town->zones) ALT_TRY(alt_io_heed_zone_lines(town, params));
    alt_io_targets blocks = {
        town->io, ALLOT_SCOPE_LOTS, "block",   allot_blocks_count(town->blocks),
        town,     outline_of,       hand_down, params};
    ALT_NEED(town->zoned = ALT_ZEROED(&town->arena, const char *, blocks.count));
    ALT_TRY(alt_io_apply_places(&blocks, town->maps.items, town->maps.count, town->zones));
    for (int32_t i = 0; layer && !town->zones && i < town->block_origins.count; i++) {
        const allot_io_feature *feature = town->block_origins.items[i].feature;
        const allot_params *coded = feature ? params[feature - layer->features.items] : NULL;
        if (coded) ALT_TRY(hand_down(town, i, coded));
    }
    return ALLOT_OK;
}

allot_status alt_io_apply_zones(allot_io_town *town)
{
    allot_io_layer *layer =
        town->zones || !town->zone_table ? town->zones : town->block_input.layer;
    if (!layer && town->maps.count == 0) return ALLOT_OK;
    int32_t count = layer ? layer->features.count : 0;
    allot_params **params = ALT_ZEROED(&town->arena, allot_params *, count);
    ALT_NEED(params);
    allot_status status = apply(town, layer, params);
    for (int32_t i = 0; i < count; i++) allot_params_free(params[i]);
    return status;
}
