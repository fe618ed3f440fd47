#include "read/layer.h"

#include "base/values.h"

#include <inttypes.h>

const char *alt_io_feature_word(const allot_io_layer *layer)
{
    return layer->format == ALT_IO_CSV ? "line" : "feature";
}

void alt_io_skip(allot_io_layer *layer, int64_t id, const char *cause)
{
    layer->io->skipped++;
    alt_io_notice_code(layer->io, ALLOT_NOTE_SKIPPED, "%s: %s %" PRId64 " was skipped: %s",
                       layer->path, alt_io_feature_word(layer), id, cause);
    if (!layer->first_fault)
        layer->first_fault = alt_arena_print(&layer->arena, "%s %" PRId64 ": %s",
                                             alt_io_feature_word(layer), id, cause);
}

void alt_io_note_repair(allot_io_layer *layer, int64_t id, const char *what)
{
    layer->io->repaired++;
    alt_io_notice_code(layer->io, ALLOT_NOTE_REPAIRED, "%s: %s %" PRId64 " was repaired: %s",
                       layer->path, alt_io_feature_word(layer), id, what);
}

allot_status alt_io_fail_unusable(allot_io_layer *layer)
{
    if (!layer->first_fault)
        return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s holds no features", layer->path);
    return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s holds nothing that can be used; %s",
                       layer->path, layer->first_fault);
}

void allot_io_layer_free(allot_io_layer *layer)
{
    if (!layer) return;
    allot_io_layer_free(layer->appended);
    free(layer->features.items);
    alt_arena_free(&layer->arena);
    free(layer);
}

allot_io_shape allot_io_layer_shape(const allot_io_layer *layer)
{
    return layer->shape;
}

int64_t allot_io_layer_count(const allot_io_layer *layer)
{
    return layer->features.count;
}

const allot_io_feature *allot_io_layer_get(const allot_io_layer *layer, int64_t index)
{
    return index >= 0 && index < layer->features.count ? &layer->features.items[index] : NULL;
}

const allot_field *allot_io_layer_fields(const allot_io_layer *layer, int32_t *count)
{
    *count = layer->field_count;
    return layer->fields;
}

int32_t allot_io_layer_find(const allot_io_layer *layer, const char *name)
{
    int32_t found = -1;
    for (int32_t i = layer->field_count - 1; i >= 0; i--) {
        if (strcmp(layer->fields[i].name, name) == 0) return i;
        if (alt_io_field_is(layer->fields[i].name, name)) found = i;
    }
    return found;
}

int32_t alt_io_find_length(const allot_io_layer *layer, const char *name)
{
    int32_t found = allot_io_layer_find(layer, name);
    for (int32_t i = 0; found < 0 && i < layer->field_count; i++)
        if (alt_io_field_unit(layer->fields[i].name, name, "m")) found = i;
    return found;
}

// NULL if it names none. A name that merely ends in those letters, as "left" does, names none.
static const char *unit_in_name(const char *name)
{
    static const char *const feet[] = {"_ft",     " ft",   "(ft)", "[ft]",
                                       "widthft", "rowft", "feet", "(feet)"};
    static const char *const metres[] = {"_m", " m", "(m)", "[m]", "widthm"};
    for (int32_t i = 0; i < ALT_COUNT(feet); i++)
        if (alt_io_ends_with(name, feet[i])) return "ft";
    for (int32_t i = 0; i < ALT_COUNT(metres); i++)
        if (alt_io_ends_with(name, metres[i])) return "m";
    return NULL;
}

void alt_io_note_bare_numbers(const allot_io_layer *layer, int32_t field)
{
    if (layer->io->has_units) return;
    // Feet that no option asked for, such as those that the editor shows.
    if (layer->units == ALLOT_UNITS_FEET)
        alt_io_notice(layer->io,
                      "%s: its field %s has no unit, and was read as feet; if it is in metres, "
                      "give --units m",
                      layer->path, layer->fields[field].name);
    else if (layer->lies_in_feet)
        alt_io_notice(layer->io,
                      "%s is drawn in feet, but its field %s was read as metres; if it is in feet, "
                      "give --units ft",
                      layer->path, layer->fields[field].name);
}

bool alt_io_field_length(const allot_io_layer *layer, int32_t field,
                         const allot_io_feature *feature, double *out)
{
    allot_value value = alt_io_value_of(feature, field);
    if (!allot_io_value_number(value, out)) return alt_io_value_length(value, out);
    const char *unit = unit_in_name(layer->fields[field].name);
    if (!unit) alt_io_note_bare_numbers(layer, field);
    return alt_convert(alt_span_of(unit ? unit : allot_units_word(layer->units, "m")), "m", out);
}
