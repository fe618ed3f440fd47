#include "map/scene.h"

#include "base/values.h"

// Metres: of a street that has none, and the most that is believed of any.
#define USUAL_WIDTH 10
#define WIDEST 1000
// A street this many times as wide as the median is a major one.
#define MAJOR 1.3

static allot_status read_if_there(allot_io_source *source, const char *name, allot_io_shape shape,
                                  allot_io_layer **out)
{
    allot_io_read_options how = {sizeof how, name, .shapes = shape, .unchecked = true};
    return alt_io_has_features(source, name) ? allot_io_source_read(source, &how, out) : ALLOT_OK;
}

static double recorded_radius(const allot_io_source *source, const char *key)
{
    const char *text = allot_io_source_record(source, key);
    double radius;
    return text && allot_io_read_number(text, &radius) ? alt_clamp(radius, 0, WIDEST) : 0;
}

// A layout keeps its land among the parts of its site.
static allot_status read_boundary(allot_io_source *source, alt_io_scene *scene)
{
    ALT_TRY(read_if_there(source, "boundary", ALLOT_IO_POLYGON, &scene->boundary));
    if (scene->boundary) return ALLOT_OK;
    ALT_TRY(read_if_there(source, "allot_site", ALLOT_IO_POLYGON, &scene->boundary));
    if (!scene->boundary) return ALLOT_OK;
    alt_io_features *parts = &scene->boundary->features;
    int32_t kind = allot_io_layer_find(scene->boundary, "kind"), kept = 0;
    for (int32_t i = 0; i < parts->count; i++) {
        allot_value word = alt_io_value_of(&parts->items[i], kind);
        if (word.type == ALLOT_TYPE_TEXT && strcmp(word.text, "land") == 0)
            parts->items[kept++] = parts->items[i];
    }
    parts->count = kept;
    return ALLOT_OK;
}

static allot_status read_other_streets(allot_io *io, const char *path, alt_io_scene *scene)
{
    allot_io_layer_free(scene->streets);
    allot_io_read_options how = {sizeof how, .usual = "streets", .shapes = ALLOT_IO_LINE};
    ALT_TRY(allot_io_read(io, path, &how, &scene->streets));
    scene->from_osm |= scene->streets->format == ALT_IO_OSM;
    return ALLOT_OK;
}

static allot_status read_layers(allot_io_source *source, const char *layer, alt_io_scene *scene)
{
    static const char *const usual[] = {"parcels", "faces", "blocks", "streets"};
    for (int32_t i = 0; !layer && i < ALT_COUNT(usual); i++)
        if (alt_io_has_features(source, usual[i])) layer = usual[i];
    allot_io_read_options how = {sizeof how, layer, .unchecked = true};
    allot_io_layer *first;
    ALT_TRY(allot_io_source_read(source, &how, &first));
    const char *origin = allot_io_source_record(source, "source");
    scene->from_osm = source->format == ALT_IO_OSM || (origin && strstr(origin, "OpenStreetMap"));
    scene->ours = allot_io_source_record(source, "format_version") != NULL;
    if (first->shape == ALLOT_IO_LINE) {
        scene->streets = first;
        return ALLOT_OK;
    }
    scene->land = first;
    scene->has_parcels = !layer || !alt_io_among(layer, (const char *[]){"faces", "blocks", NULL});
    scene->turning_radius = recorded_radius(source, "streets.turning_radius");
    scene->corner_radius = recorded_radius(source, "streets.corner_radius");
    ALT_TRY(read_boundary(source, scene));
    ALT_TRY(read_if_there(source, "buildings", ALLOT_IO_POLYGON, &scene->buildings));
    ALT_TRY(read_if_there(source, "blocks", ALLOT_IO_POLYGON, &scene->blocks));
    ALT_TRY(read_if_there(source, "streets", ALLOT_IO_LINE, &scene->streets));
    return read_if_there(source, "exclusions", ALLOT_IO_POLYGON, &scene->exclusions);
}

allot_status alt_io_text_of(alt_arena *arena, const allot_io_layer *layer, int32_t index,
                            int32_t field, const char **out)
{
    char room[ALLOT_IO_NUMBER_ROOM], *copy;
    const char *text =
        allot_io_value_text(alt_io_value_of(&layer->features.items[index], field), room);
    *out = NULL;
    if (alt_io_is_blank(text)) return ALLOT_OK;
    ALT_NEED(*out = copy = alt_arena_text(arena, text));
    alt_io_make_printable(copy);
    return ALLOT_OK;
}

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double alt_io_median(double *values, int32_t count)
{
    qsort(values, (size_t)count, sizeof *values, ascending);
    return count > 0 ? values[count / 2] : 0;
}

static allot_status read_street_facts(alt_io_scene *s)
{
    const allot_io_layer *layer = s->streets;
    int32_t count = layer->features.count, wide = 0;
    int32_t width = alt_io_find_length(layer, "width"), name = alt_io_field_of(layer, "name");
    int32_t access = alt_io_field_of(layer, "access"), alley = alt_io_field_of(layer, "alley");
    int32_t highway = alt_io_field_of(layer, "highway"),
            plan = alt_io_field_of(layer, "plan_status");
    double *widths = ALT_NEW(&s->arena, double, count);
    ALT_NEED(widths && (s->street_facts = ALT_ZEROED(&s->arena, alt_io_street, count)));
    for (int32_t i = 0; i < count; i++) {
        const allot_io_feature *feature = &layer->features.items[i];
        alt_io_street *street = &s->street_facts[i];
        if (!alt_io_field_length(layer, width, feature, &street->width))
            street->width = USUAL_WIDTH;
        street->width = alt_clamp(street->width, 0, WIDEST);
        street->access = !alt_io_value_is_no(alt_io_value_of(feature, access));
        street->alley = !alt_io_value_is_blank(alt_io_value_of(feature, alley)) &&
                        !alt_io_value_is_no(alt_io_value_of(feature, alley));
        allot_value status = alt_io_value_of(feature, plan);
        street->mapped = !alt_io_value_is_blank(alt_io_value_of(feature, highway)) ||
                         (status.type == ALLOT_TYPE_TEXT && strcmp(status.text, "existing") == 0);
        ALT_TRY(alt_io_text_of(&s->arena, layer, i, name, &street->name));
        if (street->width > 0 && !street->alley) widths[wide++] = street->width;
    }
    s->usual_width = alt_io_median(widths, wide);
    for (int32_t i = 0; i < count; i++) {
        static const char *const major[] = {"motorway", "trunk", "primary", "secondary", NULL};
        allot_value kind = alt_io_value_of(&layer->features.items[i], highway);
        s->street_facts[i].major = kind.type == ALLOT_TYPE_TEXT
                                       ? alt_io_among(kind.text, major)
                                       : s->street_facts[i].width > MAJOR * s->usual_width;
    }
    return ALLOT_OK;
}

static allot_status study_land(alt_io_scene *s)
{
    int32_t count = s->land->features.count;
    alt_extent *boxes = ALT_NEW(&s->arena, alt_extent, count);
    s->covers = ALT_NEW(&s->arena, alt_io_cover, count);
    s->exclusion_covers = ALT_NEW(&s->arena, alt_io_cover, alt_io_count_of(s->exclusions));
    ALT_NEED(boxes && s->covers && s->exclusion_covers);
    alt_io_find_covers(s->land, false, s->covers);
    if (s->exclusions) alt_io_find_covers(s->exclusions, true, s->exclusion_covers);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = alt_polygon_extent(alt_io_outline_of(s->land, i));
    return alt_index_make(&s->arena, &s->arena, boxes, count, &s->land_index);
}

allot_status alt_io_scene_read(allot_io *io, const char *path, const allot_io_map_options *options,
                               alt_io_scene *out)
{
    const char *layer = options->layer;
    *out = (alt_io_scene){0};
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &layer, &source));
    allot_status status = read_layers(source, layer, out);
    allot_io_source_free(source);
    ALT_TRY(status);
    if (options->streets) ALT_TRY(read_other_streets(io, options->streets, out));
    if (out->land) ALT_TRY(study_land(out));
    if (out->streets) ALT_TRY(read_street_facts(out));
    ALT_TRY(alt_io_find_junctions(out));
    return alt_io_color_scene(out, options->color);
}

void alt_io_scene_free(alt_io_scene *scene)
{
    allot_io_layer_free(scene->land);
    allot_io_layer_free(scene->blocks);
    allot_io_layer_free(scene->streets);
    allot_io_layer_free(scene->exclusions);
    allot_io_layer_free(scene->boundary);
    allot_io_layer_free(scene->buildings);
    alt_arena_free(&scene->arena);
}
