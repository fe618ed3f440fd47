// The user's fields.
#include "city/city.h"

#include "base/names.h"

#include <stdio.h>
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
        {"street_id", "width", "access", "plan_status", "alley", "alley_block"},
        {"block_id", "block_seed", "style_used", "street_widths", "street_ids", "resources",
         "island"},
        {"parcel_id", "block_id", "kind", "seed", "area", "frontage", "width", "depth", "neighbors",
         "street_id", "street_widths", "edge_roles", "flags", "allot_lot_number", "allot_use",
         "allot_lot_type", "allot_height", "allot_slope", "allot_walk"}};
    for (const char *const *ours = names[set]; *ours; ours++)
        if (same_name(*ours, name)) return true;
    bool prefixed = strncmp(name, ALT_OWN_PREFIX, strlen(ALT_OWN_PREFIX)) == 0;
    if (prefixed) name += strlen(ALT_OWN_PREFIX);
    const allot_param *param = allot_param_find(ALLOT_SCOPE_LOTS, name);
    return set == set_of(ALLOT_LAYER_BLOCKS) && param && same_name(param->name, name) &&
           alt_param_gives_way(param->name) == prefixed;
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

allot_status alt_values_absorb(allot_city *city, int64_t into, int64_t from, const char **differing)
{
    const alt_values *values = alt_city_get(city, ALT_PARCEL_VALUES, from);
    *differing = NULL;
    for (int32_t i = 0; values && i < values->count && !*differing; i++) {
        allot_value own = allot_city_value(city, ALLOT_LAYER_PARCELS, into, i);
        if (own.type != ALLOT_TYPE_NULL && values->items[i].type != ALLOT_TYPE_NULL &&
            !values_equal(own, values->items[i]))
            *differing = city->fields[set_of(ALLOT_LAYER_PARCELS)].items[i].name;
    }
    for (int32_t i = 0; values && i < values->count && !*differing; i++)
        if (values->items[i].type != ALLOT_TYPE_NULL)
            ALT_TRY(set_value(city, ALLOT_LAYER_PARCELS, into, i, values->items[i]));
    return ALLOT_OK;
}

// ---- Fields that parcels carry from their blocks

enum { NAME_ROOM = 256 };

// `block` may be NULL.
static const char *carry_of(const allot_city *city, const alt_block *block)
{
    const char *own = block ? allot_params_get(block->params, "carry") : NULL;
    return own || !block ? own
                         : allot_params_get(allot_city_params(city, ALLOT_SCOPE_LOTS), "carry");
}

// The parcels' field for the copies of a block's: its index, or -1 if it is still to be added under
// `*name`. It has a prefix if the name is ours, or that of a field of another type.
static int32_t copy_field(const allot_city *city, allot_field field, char room[NAME_ROOM],
                          const char **name)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, ALLOT_LAYER_PARCELS, &count);
    (void)snprintf(room, NAME_ROOM, ALT_OWN_PREFIX "%s", field.name);
    bool taken = is_ours(set_of(ALLOT_LAYER_PARCELS), field.name) ||
                 is_ours(set_of(ALLOT_LAYER_PARCELS), room);
    for (int32_t i = 0; i < count; i++)
        taken |= same_name(fields[i].name, field.name) && fields[i].type != field.type;
    (void)snprintf(room, NAME_ROOM, ALT_PARENT_PREFIX "%s", field.name);
    *name = taken ? room : field.name;
    for (int32_t i = 0; i < count; i++)
        if (same_name(fields[i].name, *name) && fields[i].type == field.type) return i;
    return -1;
}

// That index, or -1 if the block does not carry its field `index` or none has been copied yet.
static int32_t carried_to(const allot_city *city, const char *carry, int32_t index)
{
    allot_field field = city->fields[set_of(ALLOT_LAYER_BLOCKS)].items[index];
    char room[NAME_ROOM];
    const char *name;
    return alt_carries(carry, field.name) ? copy_field(city, field, room, &name) : -1;
}

// Gives the block's value to its parcels that have none, or that have `was`.
static allot_status carry_field(allot_city *city, const alt_block *block, int32_t index,
                                allot_value was)
{
    allot_field field = city->fields[set_of(ALLOT_LAYER_BLOCKS)].items[index];
    if (!alt_carries(carry_of(city, block), field.name)) return ALLOT_OK;
    char room[NAME_ROOM];
    int32_t copy = copy_field(city, field, room, &field.name);
    if (copy < 0)
        ALT_TRY(allot_city_add_field(city->context, city, ALLOT_LAYER_PARCELS, field, &copy));
    allot_value now = allot_city_value(city, ALLOT_LAYER_BLOCKS, block->block.id, index);
    for (int32_t i = 0; i < block->count; i++) {
        int64_t id = block->parcels[i].link.id;
        allot_value own = allot_city_value(city, ALLOT_LAYER_PARCELS, id, copy);
        if (own.type == ALLOT_TYPE_NULL || values_equal(own, was))
            ALT_TRY(set_value(city, ALLOT_LAYER_PARCELS, id, copy, now));
    }
    return ALLOT_OK;
}

static int32_t block_field_count(const allot_city *city)
{
    return city->fields[set_of(ALLOT_LAYER_BLOCKS)].count;
}

allot_status alt_values_carry(allot_city *city, const alt_block *block)
{
    for (int32_t i = carry_of(city, block) ? 0 : INT32_MAX; i < block_field_count(city); i++)
        ALT_TRY(carry_field(city, block, i, (allot_value){0}));
    return ALLOT_OK;
}

// Whether the parcel's field `copy` is what its block gave it from field `index`.
static bool is_copy(const allot_city *city, const allot_parcel *parcel, int32_t copy, int32_t index)
{
    const alt_values *values = alt_city_get(city, ALT_PARCEL_VALUES, parcel->id);
    return copy >= 0 && values && copy < values->count &&
           values->items[copy].type != ALLOT_TYPE_NULL &&
           values_equal(values->items[copy],
                        allot_city_value(city, ALLOT_LAYER_BLOCKS, parcel->block_id, index));
}

allot_status alt_values_leave(allot_city *city, const alt_block *block)
{
    for (int32_t p = 0; block_field_count(city) > 0 && p < block->count; p++) {
        const allot_city_parcel *was = allot_city_get_parcel(city, block->parcels[p].link.id);
        if (!was || was->parcel->block_id == block->block.id) continue;
        const char *carry =
            carry_of(city, alt_city_get(city, ALLOT_LAYER_BLOCKS, was->parcel->block_id));
        for (int32_t i = 0; carry && i < block_field_count(city); i++) {
            int32_t copy = carried_to(city, carry, i);
            if (is_copy(city, was->parcel, copy, i))
                ALT_TRY(
                    set_value(city, ALLOT_LAYER_PARCELS, was->parcel->id, copy, (allot_value){0}));
        }
    }
    return ALLOT_OK;
}

bool alt_has_own_values(const allot_city *city, const allot_parcel *parcel)
{
    const alt_values *values = alt_city_get(city, ALT_PARCEL_VALUES, parcel->id);
    if (!values) return false;
    const char *carry = carry_of(city, alt_city_get(city, ALLOT_LAYER_BLOCKS, parcel->block_id));
    int32_t own = 0;
    for (int32_t i = 0; i < values->count; i++) own += values->items[i].type != ALLOT_TYPE_NULL;
    for (int32_t i = 0; carry && i < block_field_count(city); i++)
        own -= is_copy(city, parcel, carried_to(city, carry, i), i);
    return own > 0;
}

allot_status alt_value_set(allot_city *city, allot_layer layer, int64_t id, int32_t field,
                           allot_value value)
{
    const alt_block *block =
        layer == ALLOT_LAYER_BLOCKS ? alt_city_get(city, (int32_t)layer, id) : NULL;
    if (!carry_of(city, block)) return set_value(city, layer, id, field, value);
    allot_value was = allot_city_value(city, layer, id, field);
    if (was.type == ALLOT_TYPE_TEXT)
        ALT_NEED(was.text = alt_arena_text(&city->worker.arena, was.text));
    ALT_TRY(set_value(city, layer, id, field, value));
    return carry_field(city, block, field, was);
}
