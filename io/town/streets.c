// Lines and their fields as streets.
#include "base/values.h"
#include "osm/exports.h"
#include "town/highways.h"
#include "town/medians.h"
#include "town/status.h"
#include "town/town.h"

#include <cpl_string.h>

#define WIDEST_STREET 1000

typedef struct {
    int32_t width, carriageway, left, right, access, alley, alley_block;
    alt_osm_fields tags;
    const char *classes;
    bool is_osm;     // `width` is the carriageway's.
    bool is_ours;    // Widths and access were settled by an earlier run.
    int32_t level;   // Set on the streets of a layout.
    int32_t status;  // And on those of a plan.
    bool by_class;   // Only some classes of highway are streets.
    double fallback; // The width of a street that has none.
} street_fields;

bool alt_io_street_field_matters(const char *name)
{
    static const char *const names[] = {"street_id",
                                        "streetWidth",
                                        "sidewalkWidthLeft",
                                        "sidewalkWidthRight",
                                        "sidewalk_1",
                                        "access",
                                        "alley",
                                        ALT_IO_ALLEY_BLOCK,
                                        "id"};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if (alt_io_field_is(name, names[i])) return true;
    return alt_osm_field_matters(name) || alt_io_field_unit(name, "width", "m");
}

static allot_status fail_field(const allot_io_layer *layer, const char *wanted)
{
    const char *nearest = NULL;
    for (int32_t i = 0; i < layer->field_count; i++)
        nearest =
            allot_io_nearest_word(wanted, (const char *[]){layer->fields[i].name, nearest, NULL});
    return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s has no field \"%.80s\" for --width-field%s",
                       layer->path, wanted,
                       nearest ? CPLSPrintf("; the nearest is \"%.80s\"", nearest) : "");
}

// A class that is in neither the file nor our table is most likely misspelt.
static void note_unknown_classes(const allot_io_layer *layer, int32_t field, const char *classes)
{
    char **names = CSLTokenizeString2(classes, ", ", 0);
    for (char **name = names; name && *name; name++) {
        const char *nearest = alt_io_nearest_highway(*name);
        for (int64_t i = 0; !EQUAL(nearest, *name) && i < layer->features.count; i++) {
            allot_value value = layer->features.items[i].values[field];
            if (value.type == ALLOT_TYPE_TEXT)
                nearest = allot_io_nearest_word(*name, (const char *[]){nearest, value.text, NULL});
        }
        if (!EQUAL(nearest, *name))
            alt_io_notice(layer->io,
                          "%s has no highway of the class \"%.80s\"; the nearest is \"%.80s\"",
                          layer->path, *name, nearest);
    }
    CSLDestroy(names);
}

// Other files have fields such as `level` and `class` too, which mean something else there.
static void settle_tags(allot_io_town *town, street_fields *f)
{
    const allot_io_layer *layer = town->street_input.layer;
    alt_osm_fields *tags = &f->tags;
    alt_osm_certainty certainty = alt_osm_has_streets(layer, &layer->features);
    town->has_osm_streets = f->is_osm = certainty != ALT_OSM_NOT && !f->is_ours;
    if (certainty == ALT_OSM_SURELY) town->io->has_osm = true;
    if (f->is_osm && certainty == ALT_OSM_GUESSED)
        alt_io_notice(town->io,
                      "%s has OpenStreetMap's classes, so its paths are no streets and its widths "
                      "are the carriageways'; --classes and --width-field change that",
                      layer->path);
    if (!f->is_osm)
        tags->keys[ALT_KEY_AREA] = tags->keys[ALT_KEY_INDOOR] = tags->keys[ALT_KEY_LEVEL] =
            tags->keys[ALT_KEY_LOCATION] = -1;
    if (certainty == ALT_OSM_NOT) tags->packed = -1;
    if (certainty == ALT_OSM_NOT && !f->classes) tags->fclass = tags->class = -1;
    int32_t class = ALT_MAX(tags->keys[ALT_KEY_HIGHWAY], ALT_MAX(tags->fclass, tags->class));
    f->by_class = f->is_osm || (f->classes && class >= 0);
    if (f->classes && !f->by_class)
        alt_io_notice(town->io, "%s has no field highway, so --classes does nothing", layer->path);
    else if (f->classes && class >= 0) note_unknown_classes(layer, class, f->classes);
}

static allot_status find_fields(allot_io_town *town, const allot_io_town_options *options,
                                street_fields *f)
{
    alt_io_input *input = &town->street_input;
    const allot_io_layer *layer = input->layer;
    *f = (street_fields){
        .width = alt_io_find_length(layer, options->width_field ? options->width_field : "width"),
        .carriageway = allot_io_layer_find(layer, "streetWidth"),
        .left = allot_io_layer_find(layer, "sidewalkWidthLeft"),
        .right = allot_io_layer_find(layer, "sidewalkWidthRight"),
        .access = alt_io_absorb(input, "access"),
        .level = town->level_field ? allot_io_layer_find(layer, town->level_field) : -1,
        .alley = allot_io_layer_find(layer, "alley"),
        .tags = alt_osm_find_fields(layer),
        .classes = options->classes};
    if (options->width_field && f->width < 0) return fail_field(layer, options->width_field);
    // A Shapefile cuts both pavements' names to the same, and numbers the second.
    int32_t second = allot_io_layer_find(layer, "sidewalk_1");
    if (f->left == f->right && second >= 0) f->right = second;
    f->is_ours = allot_io_layer_find(layer, "street_id") >= 0 && f->access >= 0;
    f->status = f->is_ours ? allot_io_layer_find(layer, ALT_IO_STATUS_FIELD) : -1;
    if (f->status >= 0 && options->followed) input->absorbed[f->status] = true;
    f->alley_block = f->is_ours ? alt_io_absorb(input, ALT_IO_ALLEY_BLOCK) : -1;
    if (f->is_ours) (void)alt_io_absorb(input, "alley");
    settle_tags(town, f);
    if (options->width_field) f->is_osm = false;
    else if (f->width >= 0 && !f->is_osm) input->absorbed[f->width] = true;
    f->fallback = alt_io_default_width(town);
    return ALLOT_OK;
}

// False if the field is empty, or holds no width.
static bool read_width(alt_io_input *input, const allot_io_feature *line, int32_t field,
                       double *out)
{
    allot_value value = alt_io_value_of(line, field);
    double width, plain;
    if (alt_io_value_is_blank(value)) return false;
    bool sound = alt_io_field_length(input->layer, field, line, &width) && width >= 0 &&
                 width <= WIDEST_STREET;
    if (!sound || !allot_io_value_number(value, &plain) || plain != width)
        input->absorbed[field] = false;
    if (sound) {
        *out = width;
        return true;
    }
    char room[ALLOT_IO_NUMBER_ROOM];
    alt_io_note_repair(input->layer, line->id,
                       CPLSPrintf("its %.40s, \"%.40s\", is no width, so the default was used",
                                  input->layer->fields[field].name,
                                  allot_io_value_text(value, room)));
    return false;
}

// Adds to `flags` if the street has none of its own.
static double width_of(alt_io_input *input, const street_fields *f, const allot_io_feature *line,
                       uint32_t *flags)
{
    double width = f->fallback, left = 0, right = 0;
    if (read_width(input, line, f->width, &width)) return width;
    if (!read_width(input, line, f->carriageway, &width)) {
        *flags |= ALLOT_STREET_USUAL_WIDTH;
        return width;
    }
    read_width(input, line, f->left, &left);
    read_width(input, line, f->right, &right);
    return width + left + right;
}

static uint32_t flags_of(alt_io_input *input, const street_fields *f, const allot_io_feature *line,
                         const alt_osm_tags *tags)
{
    allot_value access = alt_io_value_of(line, f->access), alley = alt_io_value_of(line, f->alley);
    char room[ALLOT_IO_NUMBER_ROOM];
    int64_t number = 0;
    bool stated = alt_io_value_integer(access, &number) && (number == 0 || number == 1);
    // OpenStreetMap's own `access` says who may drive there.
    if (!stated && !alt_io_value_is_blank(access)) input->absorbed[f->access] = false;
    uint32_t origin = alt_io_status_flags(alt_io_value_of(line, f->status));
    if (!alt_io_value_is_blank(alt_io_value_of(line, f->level))) origin |= ALLOT_STREET_EXACT;
    bool is_alley = alt_io_value_is_blank(alley) ? alt_osm_among(tags->of[ALT_KEY_SERVICE], "alley")
                                                 : alt_osm_is_set(allot_io_value_text(alley, room));
    // In a result, the user may since have given it access.
    if (is_alley && !(f->is_ours && stated && number))
        return origin | ALLOT_STREET_ALLEY | ALLOT_STREET_NO_ACCESS;
    bool gives =
        stated ? number
               : alt_io_highway_gives_access(tags) && (f->is_osm || !alt_io_value_is_no(access));
    return origin | (gives ? 0 : ALLOT_STREET_NO_ACCESS);
}

// All the streets, before they go into the network: a median is known only from both its sides.
typedef struct {
    alt_arena arena;
    ALT_LIST(allot_street) streets;
    ALT_LIST(int32_t) features; // For each of those.
    ALT_LIST(alt_io_one_way) one_ways;
} street_list;

// A field `tunnel` may hold words of any language, and only some are known to mean "no".
static void note_tunnel(const allot_io_layer *layer, const char *word)
{
    double number;
    if (!allot_io_read_number(word, &number) &&
        !alt_io_among(word, (const char *[]){"yes", "y", "true", "t", NULL}))
        alt_io_notice(layer->io,
                      "%s: streets whose field tunnel is \"%.40s\" were left out as tunnels; write "
                      "no, or nothing, for those that are not",
                      layer->path, word);
}

// Streets of the user's own may have been given together with a file of OpenStreetMap's.
static bool has_class(const allot_io_layer *layer, const alt_osm_fields *tags, int32_t index)
{
    const int32_t fields[] = {tags->keys[ALT_KEY_HIGHWAY], tags->fclass, tags->class, tags->packed};
    for (int32_t i = 0; i < ALT_COUNT(fields); i++)
        if (alt_io_file_has_field(layer, index, fields[i])) return true;
    return !layer->appended;
}

static allot_status list_street(allot_io_town *town, const street_fields *f, int32_t index,
                                street_list *list)
{
    alt_io_input *input = &town->street_input;
    const allot_io_feature *line = &input->layer->features.items[index];
    int64_t block;
    if (alt_io_value_integer(alt_io_value_of(line, f->alley_block), &block)) {
        alt_io_laid_alley alley = {&line->outline, width_of(input, f, line, &(uint32_t){0}), block};
        if (line->outline.ring_ends[0] > 1) ALT_NEED(ALT_PUSH(&town->arena, town->alleys, alley));
        return ALLOT_OK;
    }
    alt_osm_tags tags;
    ALT_TRY(alt_osm_read_tags(&f->tags, line, (alt_osm_preference){alt_io_highway_rank, f->classes},
                              &list->arena, &tags));
    bool classed = has_class(input->layer, &f->tags, index);
    if (f->by_class && classed && alt_io_highway_rank(tags.of[ALT_KEY_HIGHWAY], f->classes) == 0)
        return ALLOT_OK;
    if (!town->has_osm_streets && alt_osm_is_tunnel(&tags))
        note_tunnel(input->layer, tags.of[ALT_KEY_TUNNEL]);
    if (alt_osm_is_covered(&tags) || alt_osm_is_set(tags.of[ALT_KEY_AREA])) return ALLOT_OK;
    allot_street street = {.size = sizeof street,
                           .points = line->outline.points,
                           .point_count = line->outline.ring_ends[0],
                           .flags = flags_of(input, f, line, &tags),
                           .id = input->ids[index]};
    street.width = f->is_osm && classed ? alt_io_highway_width(&tags)
                                        : width_of(input, f, line, &street.flags);
    alt_io_one_way way;
    if (alt_io_one_way_of(&tags, list->streets.count, &way))
        ALT_NEED(ALT_PUSH(&list->arena, list->one_ways, way));
    ALT_NEED(ALT_PUSH(&list->arena, list->streets, street) &&
             ALT_PUSH(&list->arena, list->features, index));
    return ALLOT_OK;
}

static allot_status add_street(allot_io_town *town, const allot_street *street,
                               const allot_io_feature *line)
{
    allot_status status = allot_network_add_street(town->io->context, town->network, street);
    if (status == ALLOT_BAD_GEOMETRY || status == ALLOT_BAD_ARGUMENT) {
        alt_io_skip(town->street_input.layer, line->id, allot_context_error(town->io->context));
        return ALLOT_OK;
    }
    ALT_TRY(status);
    ALT_NEED(ALT_PUSH(ALT_HEAP, town->street_origins, (alt_io_origin){line, street->id}));
    return ALLOT_OK;
}

static allot_status add_all(allot_io_town *town, const street_fields *f, street_list *list)
{
    const alt_io_features *lines = &town->street_input.layer->features;
    for (int32_t i = 0; i < lines->count; i++) ALT_TRY(list_street(town, f, i, list));
    ALT_TRY(alt_io_mark_medians(town->io, &list->arena, list->one_ways.items, list->one_ways.count,
                                list->streets.items));
    for (int32_t i = 0; i < list->streets.count; i++)
        ALT_TRY(add_street(town, &list->streets.items[i], &lines->items[list->features.items[i]]));
    return ALLOT_OK;
}

// In a result that has a ground, a street's grade and cut are ours, and are worked out anew.
static void absorb_grades(alt_io_input *input)
{
    const alt_io_saved_ground *saved = &input->layer->io->terrain.saved;
    if (!saved->path || strcmp(saved->path, input->layer->path) != 0) return;
    bool renamed = allot_io_layer_find(input->layer, alt_io_renamed_grade_fields[0].name) >= 0;
    const allot_field *ours = renamed ? alt_io_renamed_grade_fields : alt_io_profile_fields + 1;
    for (int32_t i = 0; i < ALT_IO_GRADE_FIELDS; i++) (void)alt_io_absorb(input, ours[i].name);
}

allot_status alt_io_add_streets(allot_io_town *town, const allot_io_town_options *options)
{
    absorb_grades(&town->street_input);
    allot_io_layer *layer = town->street_input.layer;
    street_fields fields;
    street_list list = {0};
    ALT_TRY(find_fields(town, options, &fields));
    allot_status status = add_all(town, &fields, &list);
    alt_arena_free(&list.arena);
    if (status != ALLOT_OK || town->street_origins.count > 0 ||
        (town->alleys.count > 0 && !town->from_streets))
        return status;
    if (layer->first_fault && !fields.by_class) return alt_io_fail_unusable(layer);
    return alt_io_fail_code(town->io, ALLOT_CODE_NO_STREETS, "%s has no streets above ground%s",
                            layer->path,
                            fields.by_class ? " in the chosen classes; see --classes" : "");
}
