// The user's fields, from a layer to a city.
#include "project/load.h"

#include "base/values.h"

static bool city_has_field(const allot_city *city, allot_layer layer, const char *name)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, layer, &count);
    for (int32_t i = 0; i < count; i++)
        if (EQUAL(fields[i].name, name)) return true;
    return false;
}

// A name that is ours, or is that of another field, is kept as input_NAME.
static allot_status adopt_field(alt_io_loading *l, allot_layer to, const allot_io_layer *layer,
                                int32_t field, int32_t *indexes)
{
    allot_field adopted = layer->fields[field];
    for (;;) {
        allot_status status =
            allot_city_add_field(l->io->context, l->city, to, adopted, &indexes[field]);
        bool is_free = status == ALLOT_OK;
        for (int32_t i = 0; is_free && i < field; i++) is_free = indexes[i] != indexes[field];
        if (is_free || (status != ALLOT_OK && status != ALLOT_BAD_ARGUMENT)) return status;
        indexes[field] = -1;
        // In a result, a field with one of our names is ours. But one that is named like a
        // parameter has come this far only because its values are the user's.
        bool like_param =
            to == ALLOT_LAYER_BLOCKS && allot_param_find(ALLOT_SCOPE_LOTS, adopted.name);
        if (l->source && !like_param && !city_has_field(l->city, to, adopted.name)) return ALLOT_OK;
        ALT_NEED(adopted.name = alt_arena_print(&l->arena, "input_%s", adopted.name));
    }
}

allot_status alt_io_adopt_fields(alt_io_loading *l, allot_layer to, const allot_io_layer *layer,
                                 const bool *absorbed, int32_t **indexes)
{
    int32_t count = layer ? layer->field_count : 0;
    ALT_NEED(*indexes = ALT_ZEROED(&l->arena, int32_t, count + 1));
    for (int32_t i = 0; i < count; i++) {
        (*indexes)[i] = -1;
        if (!absorbed || !absorbed[i]) ALT_TRY(adopt_field(l, to, layer, i, *indexes));
    }
    return ALLOT_OK;
}

allot_status alt_io_adopt_values(alt_io_loading *l, allot_layer to, int64_t id,
                                 const allot_io_layer *layer, const allot_io_feature *feature,
                                 const int32_t *indexes)
{
    for (int32_t i = 0; feature && i < layer->field_count; i++)
        if (indexes[i] >= 0)
            ALT_TRY(allot_city_set_value(l->io->context, l->city, to, id, indexes[i],
                                         feature->values[i]));
    return ALLOT_OK;
}

// Those of the names in `zoned` whose values the block has kept.
static const char *still_zoned(alt_arena *arena, const char *zoned, const allot_params *given,
                               const allot_params *kept)
{
    const char *list = "";
    for (int32_t i = 0; zoned && list && i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name, *at = strstr(zoned, name);
        const char *was = allot_params_get(given, name), *now = allot_params_get(kept, name);
        bool listed = at && (at == zoned || at[-1] == ',') && strcspn(at, ",") == strlen(name);
        if (listed && was && now && strcmp(was, now) == 0)
            list = alt_arena_print(arena, "%s%s%s", list, *list ? "," : "", name);
    }
    return list;
}

static allot_status adopt_zoned(alt_io_loading *l, const allot_io_town *town, const int64_t *ids)
{
    bool recorded = town->block_input.layer && town->zoned_field >= 0;
    int32_t field;
    if (!town->zoned && !recorded) return ALLOT_OK;
    ALT_TRY(allot_city_add_field(l->io->context, l->city, ALLOT_LAYER_BLOCKS,
                                 (allot_field){"zoned", ALLOT_TYPE_TEXT}, &field));
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++) {
        const allot_io_feature *origin = recorded ? town->block_origins.items[i].feature : NULL;
        allot_value value = alt_io_value_of(origin, origin ? town->zoned_field : -1);
        const char *zoned = town->zoned                     ? town->zoned[i]
                            : value.type == ALLOT_TYPE_TEXT ? value.text
                                                            : NULL;
        zoned = still_zoned(&l->arena, zoned, allot_blocks_get(town->blocks, i)->params,
                            allot_city_get_block(l->city, ids[i])->block->params);
        ALT_NEED(zoned);
        ALT_TRY(allot_city_set_value(l->io->context, l->city, ALLOT_LAYER_BLOCKS, ids[i], field,
                                     alt_io_text(*zoned ? zoned : NULL)));
    }
    return ALLOT_OK;
}

allot_status alt_io_adopt_town_values(alt_io_loading *l, const allot_io_town *town,
                                      const int64_t *street_ids, const int64_t *block_ids)
{
    const alt_io_input *streets = &town->street_input, *blocks = &town->block_input;
    int32_t *indexes;
    ALT_TRY(
        alt_io_adopt_fields(l, ALLOT_LAYER_STREETS, streets->layer, streets->absorbed, &indexes));
    for (int64_t i = 0; i < town->street_origins.count; i++)
        ALT_TRY(alt_io_adopt_values(l, ALLOT_LAYER_STREETS, street_ids[i], streets->layer,
                                    town->street_origins.items[i].feature, indexes));
    if (!town->blocks) return ALLOT_OK;
    ALT_TRY(adopt_zoned(l, town, block_ids));
    ALT_TRY(alt_io_adopt_fields(l, ALLOT_LAYER_BLOCKS, blocks->layer, blocks->absorbed, &indexes));
    for (int64_t i = 0; i < town->block_origins.count; i++)
        ALT_TRY(alt_io_adopt_values(l, ALLOT_LAYER_BLOCKS, block_ids[i], blocks->layer,
                                    town->block_origins.items[i].feature, indexes));
    return ALLOT_OK;
}

int64_t alt_io_own_id(const allot_io_layer *layer, const allot_io_feature *feature,
                      const char *field)
{
    int64_t id;
    if (!feature || (feature > layer->features.items && feature[-1].values == feature->values))
        return 0;
    return alt_io_value_integer(alt_io_value_of(feature, allot_io_layer_find(layer, field)), &id)
               ? id
               : 0;
}

int alt_io_by_feature_id(const void *a, const void *b)
{
    int64_t p = ((const allot_io_feature *)a)->id, q = ((const allot_io_feature *)b)->id;
    return (p > q) - (p < q);
}
