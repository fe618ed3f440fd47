// Reading a city by id.
#include "city/city.h"

#include <inttypes.h>
#include <string.h>

allot_status alt_city_need(allot_city *city, allot_layer layer, int64_t id, void *out)
{
    static const char *const names[ALT_LAYERS] = {"node",      "street",         "block",
                                                  "parcel",    "retired parcel", "boundary",
                                                  "exclusion", "building",       "entrance"};
    void *record = alt_city_get(city, (int32_t)layer, id);
    memcpy(out, &record, sizeof record);
    if (record) return ALLOT_OK;
    (void)alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "there is no %s %" PRId64,
                   names[layer], id);
    return ALLOT_BAD_ARGUMENT;
}

allot_city alt_city_reader(allot_context *context, const allot_city *city)
{
    allot_city reader = *city;
    reader.context = context;
    reader.worker = alt_worker_make(&context->allocator);
    return reader;
}

allot_status alt_city_relay(allot_city *city, allot_status status)
{
    if (status != ALLOT_OK) city->context->error = city->worker.error;
    return status;
}

const allot_city_node *allot_city_get_node(const allot_city *city, int64_t id)
{
    const alt_node *node = alt_city_get(city, ALLOT_LAYER_NODES, id);
    return node ? &node->shown : NULL;
}

const allot_city_street *allot_city_get_street(const allot_city *city, int64_t id)
{
    const alt_street *street = alt_city_get(city, ALLOT_LAYER_STREETS, id);
    return street ? &street->shown : NULL;
}

const allot_city_block *allot_city_get_block(const allot_city *city, int64_t id)
{
    const alt_block *block = alt_city_get(city, ALLOT_LAYER_BLOCKS, id);
    return block ? &block->shown : NULL;
}

const allot_city_parcel *allot_city_get_parcel(const allot_city *city, int64_t id)
{
    const alt_stored_parcel *stored = alt_city_get(city, ALLOT_LAYER_PARCELS, id);
    return stored ? &stored->shown : NULL;
}

const allot_city_parcel *allot_city_get_retired(const allot_city *city, int64_t id)
{
    const alt_retired *retired = alt_city_get(city, ALLOT_LAYER_RETIRED, id);
    return retired ? &retired->stored.shown : NULL;
}

const allot_city_land *allot_city_get_land(const allot_city *city, allot_layer layer, int64_t id)
{
    if (layer < ALLOT_LAYER_BOUNDARIES || layer > ALLOT_LAYER_ENTRANCES) return NULL;
    const alt_region *area = alt_city_get(city, (int32_t)layer, id);
    return area ? &area->shown : NULL;
}

const allot_city_parcel *allot_city_block_parcel(const allot_city_block *block, int64_t index)
{
    const alt_block *record = (const void *)((const char *)block - offsetof(alt_block, shown));
    return index >= 0 && index < record->count ? &record->parcels[index].shown : NULL;
}

const allot_params *allot_city_params(const allot_city *city, allot_scope scope)
{
    const alt_settings *settings = alt_city_get(city, ALT_SETTINGS, scope);
    return settings ? settings->params : NULL;
}

int64_t allot_city_count(const allot_city *city, allot_layer layer)
{
    return (unsigned)layer < ALT_LAYERS ? city->tables[layer].count : 0;
}

int64_t allot_city_last_id(const allot_city *city, allot_layer layer)
{
    if (layer == ALLOT_LAYER_RETIRED) layer = ALLOT_LAYER_PARCELS;
    return (unsigned)layer < ALT_LAYERS ? city->last_ids[layer] : 0;
}

void allot_city_reserve_ids(allot_city *city, allot_layer layer, int64_t last)
{
    if (layer == ALLOT_LAYER_RETIRED) layer = ALLOT_LAYER_PARCELS;
    if ((unsigned)layer < ALT_LAYERS && last > city->last_ids[layer] && last <= ALT_HIGHEST_ID)
        city->last_ids[layer] = last;
}
