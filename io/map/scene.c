#include "map/scene.h"

#include "base/values.h"

static allot_status read_if_there(allot_io_source *source, const char *name, allot_io_shape shape,
                                  allot_io_layer **out)
{
    allot_io_read_options how = {sizeof how, name, .shapes = shape, .unchecked = true};
    return alt_io_has_features(source, name) ? allot_io_source_read(source, &how, out) : ALLOT_OK;
}

static allot_status read_layers(allot_io_source *source, const char *layer, alt_io_scene *scene)
{
    static const char *const usual[] = {"parcels", "faces", "blocks", "streets"};
    for (int32_t i = 0; !layer && i < ALT_COUNT(usual); i++)
        if (alt_io_has_features(source, usual[i])) layer = usual[i];
    allot_io_read_options how = {sizeof how, layer, .unchecked = true};
    allot_io_layer *first;
    ALT_TRY(allot_io_source_read(source, &how, &first));
    if (first->shape == ALLOT_IO_LINE) {
        scene->streets = first;
        return ALLOT_OK;
    }
    scene->land = first;
    const char *radius = allot_io_source_record(source, "streets.turning_radius");
    if (!radius || !allot_io_read_number(radius, &scene->turning_radius)) scene->turning_radius = 0;
    ALT_TRY(read_if_there(source, "blocks", ALLOT_IO_POLYGON, &scene->blocks));
    ALT_TRY(read_if_there(source, "streets", ALLOT_IO_LINE, &scene->streets));
    return read_if_there(source, "exclusions", ALLOT_IO_POLYGON, &scene->exclusions);
}

static int32_t find(const allot_io_layer *layer, const char *name)
{
    return layer ? allot_io_layer_find(layer, name) : -1;
}

typedef struct {
    int64_t id;
    allot_value value;
} entry;

static int by_id(const void *a, const void *b)
{
    const entry *p = a, *q = b;
    return (p->id > q->id) - (p->id < q->id);
}

// Gives each piece of land the value that its block has in `field`.
static allot_status join_blocks(const alt_io_scene *scene, int32_t field, allot_value *out)
{
    const alt_io_features *blocks = &scene->blocks->features, *land = &scene->land->features;
    entry *entries = ALT_ZEROED(&scene->blocks->arena, entry, blocks->count);
    ALT_NEED(entries);
    int32_t key = find(scene->blocks, "block_id");
    for (int64_t i = 0; i < blocks->count; i++)
        if (alt_io_value_integer(alt_io_value_of(&blocks->items[i], key), &entries[i].id))
            entries[i].value = blocks->items[i].values[field];
    qsort(entries, (size_t)blocks->count, sizeof *entries, by_id);
    key = find(scene->land, "block_id");
    for (int64_t i = 0; i < land->count; i++) {
        entry wanted;
        if (!alt_io_value_integer(alt_io_value_of(&land->items[i], key), &wanted.id)) continue;
        const entry *found = bsearch(&wanted, entries, (size_t)blocks->count, sizeof wanted, by_id);
        if (found) out[i] = found->value;
    }
    return ALLOT_OK;
}

static allot_status fail_no_field(const alt_io_scene *scene, const allot_io_layer *layer,
                                  const char *color)
{
    const allot_io_layer *layers[] = {scene->land, scene->blocks, scene->streets};
    const char *nearest = NULL;
    for (int k = 0; k < 3; k++)
        for (int32_t i = 0; layers[k] && i < layers[k]->field_count; i++) {
            const char *name = layers[k]->fields[i].name;
            nearest = allot_io_nearest_word(color,
                                            (const char *[]){nearest ? nearest : name, name, NULL});
        }
    if (!nearest)
        return alt_io_fail(layer->io, ALLOT_BAD_OPTION, "%s has no fields to colour by",
                           layer->path);
    return alt_io_fail(layer->io, ALLOT_BAD_OPTION,
                       "%s has no field \"%.80s\"; the nearest is \"%.80s\"", layer->path, color,
                       nearest);
}

static allot_status make_theme(alt_io_scene *scene, const char *color)
{
    bool on_land = !color || find(scene->land, color) >= 0;
    bool on_blocks = !on_land && find(scene->blocks, color) >= 0;
    scene->streets_themed = !on_land && !on_blocks && scene->streets;
    allot_io_layer *layer = scene->streets_themed ? scene->streets : scene->land;
    if (!layer) return ALLOT_OK;
    int64_t count = layer->features.count;
    ALT_NEED(scene->theme.colors = ALT_ZEROED(&layer->arena, alt_io_color, count));
    if (!color) {
        alt_io_plain_theme(layer, &scene->theme);
        return ALLOT_OK;
    }
    const allot_io_layer *owner = on_blocks ? scene->blocks : layer;
    int32_t field = find(owner, color);
    if (field < 0) return fail_no_field(scene, layer, color);
    allot_value *values = ALT_ZEROED(&layer->arena, allot_value, count);
    ALT_NEED(values);
    if (on_blocks) ALT_TRY(join_blocks(scene, field, values));
    for (int64_t i = 0; !on_blocks && i < count; i++)
        values[i] = layer->features.items[i].values[field];
    return alt_io_field_theme(owner->fields[field].name, values, count, &scene->theme);
}

allot_status alt_io_scene_read(allot_io *io, const char *path, const char *layer, const char *color,
                               alt_io_scene *out)
{
    *out = (alt_io_scene){0};
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &layer, &source));
    allot_status status = read_layers(source, layer, out);
    allot_io_source_free(source);
    return status == ALLOT_OK ? make_theme(out, color) : status;
}

void alt_io_scene_free(alt_io_scene *scene)
{
    allot_io_layer_free(scene->land);
    allot_io_layer_free(scene->blocks);
    allot_io_layer_free(scene->streets);
    allot_io_layer_free(scene->exclusions);
}
