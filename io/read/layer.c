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
