// A lot's parameters: from its own fields, then its block's, then rasters, then zones.
#include "massing/settings.h"
#include "base/values.h"
#include "town/places.h"

typedef struct {
    allot_io_layer *parcels;
    allot_params **params; // For each parcel.
} gathering;

typedef struct {
    int64_t id;
    const allot_params *params;
} block_setting;

static int by_id(const void *a, const void *b)
{
    const block_setting *p = a, *q = b;
    return (p->id > q->id) - (p->id < q->id);
}

bool alt_io_is_massing_field(const char *name)
{
    return alt_io_param_of_field(ALLOT_SCOPE_MASSING, name) != NULL;
}

static allot_status hand_down(void *user, int64_t parcel, const allot_params *weaker)
{
    const gathering *g = user;
    allot_context *context = g->parcels->io->context;
    if (!g->params[parcel]) return allot_params_copy(context, weaker, &g->params[parcel]);
    return allot_params_inherit(context, g->params[parcel], weaker);
}

static const allot_polygon *outline_of(void *user, int64_t index, int64_t *id)
{
    const allot_io_feature *parcel = &((gathering *)user)->parcels->features.items[index];
    *id = parcel->id;
    return &parcel->outline;
}

static allot_status hand_down_blocks(gathering *g, allot_io_layer *blocks,
                                     allot_params *const *params)
{
    block_setting *order = ALT_ZEROED(&blocks->arena, block_setting, blocks->features.count);
    ALT_NEED(order);
    int32_t theirs = allot_io_layer_find(blocks, "block_id");
    int32_t ours = allot_io_layer_find(g->parcels, "block_id");
    size_t count = 0;
    for (int64_t i = 0, id; i < blocks->features.count; i++)
        if (params[i] &&
            alt_io_value_integer(alt_io_value_of(&blocks->features.items[i], theirs), &id))
            order[count++] = (block_setting){id, params[i]};
    qsort(order, count, sizeof *order, by_id);
    for (int64_t i = 0; i < g->parcels->features.count; i++) {
        block_setting key = {0};
        if (!alt_io_value_integer(alt_io_value_of(&g->parcels->features.items[i], ours), &key.id))
            continue;
        const block_setting *block = bsearch(&key, order, count, sizeof key, by_id);
        if (block) ALT_TRY(hand_down(g, i, block->params));
    }
    return ALLOT_OK;
}

static allot_status apply_blocks(gathering *g, allot_io_layer *blocks)
{
    allot_params **params = ALT_ZEROED(&blocks->arena, allot_params *, blocks->features.count);
    ALT_NEED(params);
    allot_status status = alt_io_layer_params(blocks, ALLOT_SCOPE_MASSING, params);
    if (status == ALLOT_OK) status = hand_down_blocks(g, blocks, params);
    for (int64_t i = 0; i < blocks->features.count; i++) allot_params_free(params[i]);
    return status;
}

allot_status alt_io_gather_massing(allot_io_layer *parcels, allot_io_layer *blocks,
                                   const allot_io_estate_options *options, allot_params **out)
{
    gathering g = {parcels, out};
    ALT_TRY(alt_io_layer_params(parcels, ALLOT_SCOPE_MASSING, out));
    if (blocks) ALT_TRY(apply_blocks(&g, blocks));

    int32_t maps = 0;
    while (options->maps && options->maps[maps]) maps++;
    allot_io_read_options how = {sizeof how, .usual = "zones", .shapes = ALLOT_IO_POLYGON,
                                 .keep_field = alt_io_is_massing_field};
    allot_io_layer *zones = NULL;
    if (options->zones) ALT_TRY(allot_io_read(parcels->io, options->zones, &how, &zones));
    alt_io_targets targets = {parcels->io, ALLOT_SCOPE_MASSING, "parcel",  parcels->features.count,
                              &g,          outline_of,          hand_down, NULL};
    allot_status status = alt_io_apply_places(&targets, options->maps, maps, zones);
    allot_io_layer_free(zones);
    return status;
}
