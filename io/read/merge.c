// The features of several files as one layer.
#include "base/values.h"
#include "read/layer.h"

#include <cpl_string.h>

static bool is_whole(allot_type type)
{
    return type == ALLOT_TYPE_INTEGER || type == ALLOT_TYPE_INTEGER32 || type == ALLOT_TYPE_BOOLEAN;
}

// One that holds the values of both.
static allot_type wider_type(allot_type a, allot_type b)
{
    if (a == b) return a;
    if (is_whole(a) && is_whole(b)) return ALLOT_TYPE_INTEGER;
    bool numbers = (is_whole(a) || a == ALLOT_TYPE_REAL) && (is_whole(b) || b == ALLOT_TYPE_REAL);
    return numbers ? ALLOT_TYPE_REAL : ALLOT_TYPE_TEXT;
}

// Gives `into` the fields of `other` that it lacks. `places` gets where each of those of `other`
// is.
static allot_status merge_fields(allot_io_layer *into, const allot_io_layer *other, int32_t *places)
{
    int32_t own = into->field_count;
    allot_field *fields = ALT_ZEROED(&into->arena, allot_field, own + other->field_count + 1);
    ALT_NEED(fields);
    for (int32_t i = 0; i < own; i++) fields[i] = into->fields[i];
    into->fields = fields;
    for (int32_t i = 0; i < other->field_count; i++) {
        allot_field field = other->fields[i];
        int32_t at = 0;
        while (at < own && !EQUAL(fields[at].name, field.name)) at++;
        if (at < own) fields[at].type = wider_type(fields[at].type, field.type);
        else fields[at = into->field_count++] = field;
        places[i] = at;
    }
    return ALLOT_OK;
}

// Gives the features from `first` on a value for each of the layer's fields. They have `count`
// now, which go to `places`, or stay where they are if that is NULL.
static allot_status spread_values(allot_io_layer *layer, int64_t first, int32_t count,
                                  const int32_t *places)
{
    const allot_value *before = NULL;
    allot_value *values = NULL;
    for (int64_t i = first; i < layer->features.count; i++) {
        allot_io_feature *feature = &layer->features.items[i];
        bool same_feature = values && feature->values == before;
        before = feature->values;
        if (!same_feature)
            ALT_NEED(values = ALT_ZEROED(&layer->arena, allot_value, layer->field_count + 1));
        for (int32_t k = 0; !same_feature && k < count; k++) {
            int32_t at = places ? places[k] : k;
            char room[ALLOT_IO_NUMBER_ROOM];
            values[at] = before[k];
            if (layer->fields[at].type != ALLOT_TYPE_TEXT || before[k].type == ALLOT_TYPE_TEXT ||
                before[k].type == ALLOT_TYPE_NULL)
                continue;
            values[at] =
                alt_io_text(alt_arena_text(&layer->arena, allot_io_value_text(before[k], room)));
            ALT_NEED(values[at].text);
        }
        feature->values = values;
    }
    return ALLOT_OK;
}

static const char *shape_word(allot_io_shape shape)
{
    return shape == ALLOT_IO_POINT ? "points" : shape == ALLOT_IO_LINE ? "lines" : "polygons";
}

static allot_status check_alike(const allot_io_layer *into, const allot_io_layer *other)
{
    if (into->shape != other->shape)
        return alt_io_fail_code(into->io, ALLOT_CODE_CONFLICT,
                                "%s holds %s and %s holds %s, so they cannot be read as one",
                                into->path, shape_word(into->shape), other->path,
                                shape_word(other->shape));
    if (into->units == other->units || into->field_count == 0 || other->field_count == 0)
        return ALLOT_OK;
    bool first = into->units == ALLOT_UNITS_FEET;
    return alt_io_fail_code(into->io, ALLOT_CODE_CONFLICT,
                            "with --units ft the fields of %s are in feet, but those of %s are "
                            "always in metres, so they cannot be read as one",
                            (first ? into : other)->path, (first ? other : into)->path);
}

allot_status alt_io_layer_append(allot_io_layer *into, allot_io_layer *other)
{
    if (!into->appended) {
        into->own_features = into->features.count;
        into->own_fields = into->field_count;
    }
    allot_io_layer **last = &into->appended;
    while (*last) last = &(*last)->appended;
    *last = other;
    ALT_TRY(check_alike(into, other));
    int32_t own_fields = into->field_count;
    int64_t own_features = into->features.count;
    int32_t *places = ALT_ZEROED(&into->arena, int32_t, other->field_count + 1);
    const char *path = alt_arena_print(&into->arena, "%s with %s", into->path, other->path);
    ALT_NEED(places && path);
    into->path = path;
    into->is_ours &= other->is_ours;
    into->lies_in_feet |= other->lies_in_feet;
    if (own_fields == 0) into->units = other->units;
    ALT_TRY(merge_fields(into, other, places));
    ALT_TRY(spread_values(into, 0, own_fields, NULL));
    for (int64_t i = 0; i < other->features.count; i++)
        ALT_NEED(ALT_PUSH(ALT_HEAP, into->features, other->features.items[i]));
    return spread_values(into, own_features, other->field_count, places);
}

bool alt_io_file_has_field(const allot_io_layer *layer, int64_t index, int32_t field)
{
    if (field < 0 || !layer->appended) return field >= 0;
    if (index < layer->own_features) return field < layer->own_fields;
    const allot_io_layer *part = layer->appended;
    for (index -= layer->own_features; part->appended && index >= part->features.count;
         part = part->appended)
        index -= part->features.count;
    return allot_io_layer_find(part, layer->fields[field].name) >= 0;
}
