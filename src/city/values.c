// The user's fields.
#include "city/city.h"

#include <string.h>

enum { MOST_FIELDS = 1900 }; // SQLite takes 2000 columns.

// Which of the sets of fields the layer has, or -1.
static int32_t set_of(allot_layer layer)
{
    if (layer == ALLOT_LAYER_RETIRED) layer = ALLOT_LAYER_PARCELS;
    bool has_fields = layer >= ALLOT_LAYER_STREETS && layer <= ALLOT_LAYER_PARCELS;
    return has_fields ? (int32_t)layer - ALLOT_LAYER_STREETS : -1;
}

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool same_name(const char *a, const char *b)
{
    while (*a && lower(*a) == lower(*b)) a++, b++;
    return lower(*a) == lower(*b);
}

static bool is_ours(int32_t set, const char *name)
{
    static const char *const names[ALT_FIELD_SETS][20] = {
        {"street_id", "width", "access", "plan_status"},
        {"block_id", "block_seed", "style_used", "street_widths", "street_ids", "resources",
         "island"},
        {"parcel_id", "block_id", "kind", "seed", "area", "frontage", "width", "depth", "neighbors",
         "street_id", "street_widths", "edge_roles", "flags", "allot_lot_number", "allot_use",
         "allot_lot_type", "allot_height", "allot_slope", "allot_walk"}};
    for (const char *const *ours = names[set]; *ours; ours++)
        if (same_name(*ours, name)) return true;
    const allot_param *param = allot_param_find(ALLOT_SCOPE_LOTS, name);
    return set == set_of(ALLOT_LAYER_BLOCKS) && param && same_name(param->name, name);
}

// On a ground, files give streets these fields. One that the city had before keeps its name.
static bool is_graded(const allot_city *city, allot_layer layer, const char *name)
{
    if (layer != ALLOT_LAYER_STREETS || !allot_city_terrain(city).ground) return false;
    if (city->in_batch && city->step == ALLOT_STEP_RESTORE) return false;
    for (int32_t i = 0; i < city->fields[set_of(layer)].count; i++)
        if (same_name(city->fields[set_of(layer)].items[i].name, name)) return false;
    return same_name(name, "grade") || same_name(name, "cut") || same_name(name, "allot_grade") ||
           same_name(name, "allot_cut");
}

allot_status allot_city_add_field(allot_context *context, allot_city *city, allot_layer layer,
                                  allot_field field, int32_t *index)
{
    alt_error *error = &context->error;
    int32_t set = set_of(layer), at = 0;
    if (set < 0) return alt_fail(error, ALLOT_BAD_ARGUMENT, "that layer has no fields");
    if (!field.name || !*field.name || field.type < ALLOT_TYPE_INTEGER ||
        field.type > ALLOT_TYPE_BINARY)
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "a field needs a name and a type");
    if (is_ours(set, field.name) || is_graded(city, layer, field.name))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the name \"%s\" is taken by a field of allot's",
                        field.name);
    while (at < city->fields[set].count && !same_name(city->fields[set].items[at].name, field.name))
        at++;
    if (at == MOST_FIELDS)
        return alt_fail(error, ALLOT_TOO_LARGE, "a layer has at most %d fields", MOST_FIELDS);
    if (at == city->fields[set].count) {
        field.name = ALT_COPY(&city->field_arena, char, field.name, strlen(field.name) + 1);
        if (!field.name || !ALT_PUSH(&city->field_arena, city->fields[set], field))
            return alt_finish(context, ALLOT_NO_MEMORY);
    } else if (city->fields[set].items[at].type != field.type) {
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the field \"%.80s\" has another type",
                        field.name);
    }
    if (index) *index = at;
    return ALLOT_OK;
}

const allot_field *allot_city_fields(const allot_city *city, allot_layer layer, int32_t *count)
{
    int32_t set = set_of(layer);
    *count = set < 0 ? 0 : city->fields[set].count;
    return set < 0 ? NULL : city->fields[set].items;
}

allot_value allot_city_value(const allot_city *city, allot_layer layer, int64_t id, int32_t field)
{
    int32_t set = set_of(layer);
    const alt_values *values = set < 0 ? NULL : alt_city_get(city, ALT_STREET_VALUES + set, id);
    bool has =
        values && field >= 0 && field < values->count && alt_city_get(city, (int32_t)layer, id);
    return has ? values->items[field] : (allot_value){0};
}

static bool suits(allot_type field, allot_value value)
{
    if (value.type == ALLOT_TYPE_NULL) return true;
    bool whole = value.type == ALLOT_TYPE_INTEGER;
    switch (field) {
    case ALLOT_TYPE_INTEGER: return whole;
    case ALLOT_TYPE_INTEGER32:
        return whole && value.integer >= INT32_MIN && value.integer <= INT32_MAX;
    case ALLOT_TYPE_BOOLEAN: return whole && (value.integer == 0 || value.integer == 1);
    case ALLOT_TYPE_REAL: return value.type == ALLOT_TYPE_REAL;
    default: break;
    }
    if (value.type != ALLOT_TYPE_TEXT || !value.text) return false;
    size_t length = strlen(value.text);
    return field != ALLOT_TYPE_BINARY ||
           (length % 2 == 0 && strspn(value.text, "0123456789abcdefABCDEF") == length);
}

static bool values_equal(allot_value a, allot_value b)
{
    if (a.type != b.type || a.type == ALLOT_TYPE_NULL) return a.type == b.type;
    if (a.type == ALLOT_TYPE_TEXT) return strcmp(a.text, b.text) == 0;
    return a.type == ALLOT_TYPE_REAL ? a.real == b.real : a.integer == b.integer;
}

static allot_status set_value(allot_city *city, allot_layer layer, int64_t id, int32_t index,
                              allot_value value)
{
    int32_t count, table = ALT_STREET_VALUES + set_of(layer);
    const allot_field *fields = allot_city_fields(city, layer, &count);
    if (index < 0 || index >= count)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "there is no such field");
    const void *owner;
    ALT_TRY(alt_city_need(city, layer, id, &owner));
    if (fields[index].type == ALLOT_TYPE_REAL && value.type == ALLOT_TYPE_INTEGER)
        value = (allot_value){.type = ALLOT_TYPE_REAL, .real = (double)value.integer};
    if (!suits(fields[index].type, value))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "the value does not suit the type of the field \"%.80s\"",
                        fields[index].name);
    if (values_equal(value, allot_city_value(city, layer, id, index))) return ALLOT_OK;

    const alt_values *old = alt_city_get(city, table, id);
    allot_value *items = ALT_ZEROED(&city->worker.arena, allot_value, count);
    ALT_NEED(items);
    if (old) memcpy(items, old->items, (size_t)old->count * sizeof *items);
    items[index] = value;
    while (count > 0 && items[count - 1].type == ALLOT_TYPE_NULL) count--;
    if (count > 0)
        return alt_city_put(city, table, alt_values_make(&city->allocator, id, items, count));
    if (layer == ALLOT_LAYER_RETIRED) ALT_TRY(alt_city_remove(city, ALLOT_LAYER_RETIRED, id));
    return alt_city_remove(city, table, id);
}

allot_status allot_city_set_value(allot_context *context, allot_city *city, allot_layer layer,
                                  int64_t id, int32_t field, allot_value value)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_value(city, layer, id, field, value));
}
