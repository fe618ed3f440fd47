// Finding the field that a scene is coloured by.
#include "base/values.h"
#include "map/scene.h"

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
    int32_t key = alt_io_field_of(scene->blocks, "block_id");
    for (int64_t i = 0; i < blocks->count; i++)
        if (alt_io_value_integer(alt_io_value_of(&blocks->items[i], key), &entries[i].id))
            entries[i].value = blocks->items[i].values[field];
    qsort(entries, (size_t)blocks->count, sizeof *entries, by_id);
    key = alt_io_field_of(scene->land, "block_id");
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

static bool has_values(const allot_io_layer *layer, const char *name)
{
    int32_t field = alt_io_field_of(layer, name);
    for (int32_t i = 0; field >= 0 && i < layer->features.count; i++)
        if (!alt_io_value_is_blank(layer->features.items[i].values[field])) return true;
    return false;
}

// A result's measures are in metres, and a legend shows them in the user's units.
static allot_status convert_values(alt_io_scene *s, const char *name, const char **heading)
{
    static const char *const lengths[] = {"frontage", "width", "depth", "height",
                                          "walk",     "cut",   NULL};
    bool area = alt_io_same_word(name, "area");
    *heading = name;
    if (!s->ours || !(area || alt_io_among(name, lengths))) return ALLOT_OK;
    allot_units units = allot_context_units(alt_io_scene_subject(s)->io->context);
    for (allot_value *v = s->values; units != ALLOT_UNITS_METRES && v < s->values + s->value_count;
         v++)
        if (v->type == ALLOT_TYPE_REAL)
            v->real = round(100 * allot_units_value(units, v->real, area ? "m2" : "m")) / 100;
    ALT_NEED(*heading = alt_arena_print(&s->arena, "%s (%s%s)", name, allot_units_word(units, "m"),
                                        area ? "²" : ""));
    return ALLOT_OK;
}

static allot_status make_theme(alt_io_scene *scene, const char *color)
{
    // A column of ours that is empty does not hide a user's field of the blocks.
    bool on_land =
        !color || (alt_io_field_of(scene->land, color) >= 0 &&
                   (has_values(scene->land, color) || !has_values(scene->blocks, color)));
    bool on_blocks = !on_land && alt_io_field_of(scene->blocks, color) >= 0;
    scene->streets_themed = !on_land && !on_blocks && scene->streets;
    allot_io_layer *layer = scene->streets_themed ? scene->streets : scene->land;
    if (!layer) return ALLOT_OK;
    int64_t count = layer->features.count;
    ALT_NEED(scene->theme.colors = ALT_ZEROED(&layer->arena, alt_io_color, count));
    if (!color) {
        alt_io_plain_theme(layer, scene->covers, &scene->theme);
        return ALLOT_OK;
    }
    const allot_io_layer *owner = on_blocks ? scene->blocks : layer;
    int32_t field = alt_io_field_of(owner, color);
    if (field < 0) return fail_no_field(scene, layer, color);
    allot_value *values = ALT_ZEROED(&layer->arena, allot_value, count);
    ALT_NEED(values);
    if (on_blocks) ALT_TRY(join_blocks(scene, field, values));
    for (int64_t i = 0; !on_blocks && i < count; i++)
        values[i] = layer->features.items[i].values[field];
    scene->values = values;
    scene->value_count = layer->features.count;
    const char *heading;
    ALT_TRY(convert_values(scene, owner->fields[field].name, &heading));
    return alt_io_field_theme(heading, values, count, &scene->theme);
}

allot_status alt_io_share_theme(alt_io_scene *const *scenes, int32_t count)
{
    if (count < 2 || !scenes[0]->values) return ALLOT_OK;
    alt_arena *arena = &scenes[0]->arena;
    ALT_LIST(allot_value) all = {0};
    bool text = false, number = false;
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = 0; k < scenes[i]->value_count; k++) {
            allot_value value = scenes[i]->values[k];
            text |= value.type == ALLOT_TYPE_TEXT;
            number |= value.type == ALLOT_TYPE_INTEGER || value.type == ALLOT_TYPE_REAL;
            ALT_NEED(ALT_PUSH(arena, all, value));
        }
    if (text && number)
        return alt_io_fail(alt_io_scene_subject(scenes[0])->io, ALLOT_BAD_OPTION,
                           "the field of --color has text in one plan and numbers in another");
    alt_io_theme shared = {.colors = ALT_NEW(arena, alt_io_color, all.count)};
    ALT_NEED(shared.colors);
    ALT_TRY(alt_io_field_theme(scenes[0]->theme.heading, all.items, all.count, &shared));
    for (int32_t i = 0; i < count; i++) {
        scenes[i]->theme = shared;
        shared.colors += scenes[i]->value_count;
    }
    return ALLOT_OK;
}

// Beside a field's own colours, they would seem to be values of it.
static void add_other_keys(alt_io_scene *s)
{
    if (!s->theme.plain) return;
    alt_io_add_cover_keys(&s->theme, s->exclusion_covers, alt_io_count_of(s->exclusions), 0);
    for (int32_t i = 0; i < alt_io_count_of(s->streets); i++)
        if (s->street_facts[i].alley) alt_io_add_key(&s->theme, ALT_IO_ALLEY, "alley");
    if (s->buildings) alt_io_add_key(&s->theme, ALT_IO_BUILDING, "building");
}

allot_status alt_io_color_scene(alt_io_scene *scene, const char *field)
{
    ALT_TRY(make_theme(scene, field));
    add_other_keys(scene);
    return ALLOT_OK;
}
