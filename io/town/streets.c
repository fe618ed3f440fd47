// Lines and their fields as streets.
#include "base/values.h"
#include "town/status.h"
#include "town/town.h"

#include <cpl_string.h>

#define WIDEST_STREET 1000

typedef struct {
    int32_t width, carriageway, left, right, access, bridge, tunnel;
    alt_io_highway_fields tags;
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
                                        "width",
                                        "streetWidth",
                                        "sidewalkWidthLeft",
                                        "sidewalkWidthRight",
                                        "sidewalk_1",
                                        "access",
                                        "bridge",
                                        "tunnel",
                                        "highway",
                                        "lanes",
                                        "oneway",
                                        "junction",
                                        "osm_id",
                                        "@id",
                                        ALT_IO_STATUS_FIELD};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if (alt_io_field_is(name, names[i])) return true;
    return alt_io_field_unit(name, "width", "m") != NULL;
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
        .bridge = allot_io_layer_find(layer, "bridge"),
        .tunnel = allot_io_layer_find(layer, "tunnel"),
        .tags = {allot_io_layer_find(layer, "highway"), allot_io_layer_find(layer, "lanes"),
                 allot_io_layer_find(layer, "oneway"), allot_io_layer_find(layer, "junction")}};
    if (options->width_field && f->width < 0) return fail_field(layer, options->width_field);
    // A Shapefile cuts both pavements' names to the same, and numbers the second.
    int32_t second = allot_io_layer_find(layer, "sidewalk_1");
    if (f->left == f->right && second >= 0) f->right = second;
    f->is_ours = allot_io_layer_find(layer, "street_id") >= 0 && f->access >= 0;
    f->status = f->is_ours ? allot_io_layer_find(layer, ALT_IO_STATUS_FIELD) : -1;
    if (f->status >= 0 && options->followed) input->absorbed[f->status] = true;
    f->is_osm =
        f->tags.highway >= 0 && !f->is_ours &&
        (allot_io_layer_find(layer, "osm_id") >= 0 || allot_io_layer_find(layer, "@id") >= 0);
    f->by_class = f->is_osm || (options->classes && f->tags.highway >= 0);
    if (options->classes && !f->by_class)
        alt_io_notice(town->io, "%s has no field highway, so --classes does nothing", layer->path);
    else if (options->classes) note_unknown_classes(layer, f->tags.highway, options->classes);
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

static double width_of(alt_io_input *input, const street_fields *f, const allot_io_feature *line)
{
    if (f->is_osm) return alt_io_highway_width(line, &f->tags, alt_io_value_of(line, f->width));
    double width = f->fallback, left = 0, right = 0;
    if (read_width(input, line, f->width, &width) ||
        !read_width(input, line, f->carriageway, &width))
        return width;
    read_width(input, line, f->left, &left);
    read_width(input, line, f->right, &right);
    return width + left + right;
}

static bool is_tagged(const allot_io_feature *line, int32_t field)
{
    allot_value value = alt_io_value_of(line, field);
    return !alt_io_value_is_blank(value) && !alt_io_value_is_no(value) &&
           !(value.type == ALLOT_TYPE_TEXT && alt_io_same_word(value.text, "none"));
}

static bool gives_access(alt_io_input *input, const street_fields *f, const allot_io_feature *line,
                         const char *highway)
{
    allot_value value = alt_io_value_of(line, f->access);
    int64_t number;
    if (alt_io_value_integer(value, &number) && (number == 0 || number == 1)) return number;
    // OpenStreetMap's own `access` says who may drive there.
    if (!alt_io_value_is_blank(value)) input->absorbed[f->access] = false;
    if (!f->is_osm && alt_io_value_is_no(value)) return false;
    return !is_tagged(line, f->bridge) && alt_io_highway_gives_access(highway);
}

static allot_status add_street(allot_io_town *town, const street_fields *f, const char *classes,
                               int64_t index)
{
    alt_io_input *input = &town->street_input;
    const allot_io_feature *line = &input->layer->features.items[index];
    char room[ALLOT_IO_NUMBER_ROOM];
    const char *highway = allot_io_value_text(alt_io_value_of(line, f->tags.highway), room);
    if ((f->by_class && !alt_io_highway_wanted(highway, classes)) || is_tagged(line, f->tunnel))
        return ALLOT_OK;
    allot_street street = {.size = sizeof street,
                           .points = line->outline.points,
                           .point_count = line->outline.ring_ends[0],
                           .flags =
                               gives_access(input, f, line, highway) ? 0 : ALLOT_STREET_NO_ACCESS,
                           .width = width_of(input, f, line),
                           .id = input->ids[index]};
    if (!alt_io_value_is_blank(alt_io_value_of(line, f->level))) street.flags |= ALLOT_STREET_EXACT;
    street.flags |= alt_io_status_flags(alt_io_value_of(line, f->status));
    allot_status status = allot_network_add_street(town->io->context, town->network, &street);
    if (status == ALLOT_BAD_GEOMETRY || status == ALLOT_BAD_ARGUMENT) {
        alt_io_skip(input->layer, line->id, allot_context_error(town->io->context));
        return ALLOT_OK;
    }
    ALT_TRY(status);
    ALT_NEED(ALT_PUSH(ALT_HEAP, town->street_origins, (alt_io_origin){line, street.id}));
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
    ALT_TRY(find_fields(town, options, &fields));
    for (int64_t i = 0; i < layer->features.count; i++)
        ALT_TRY(add_street(town, &fields, options->classes, i));
    if (town->street_origins.count > 0) return ALLOT_OK;
    if (layer->first_fault && !fields.by_class) return alt_io_fail_unusable(layer);
    return alt_io_fail_code(town->io, ALLOT_CODE_NO_STREETS, "%s has no streets above ground%s",
                            layer->path,
                            fields.by_class ? " in the chosen classes; see --classes" : "");
}
