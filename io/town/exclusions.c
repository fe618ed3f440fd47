#include "town/exclusions.h"

#include "base/values.h"
#include "osm/context.h"

#include <cpl_string.h>

#define USUAL_WIDTH 10.0

static allot_status start_layer(allot_io *io, const char *path, allot_io_layer **into)
{
    if (*into) return ALLOT_OK;
    allot_io_layer *layer = *into = malloc(sizeof *layer);
    ALT_NEED(layer);
    *layer = (allot_io_layer){.io = io, .shape = ALLOT_IO_POLYGON, .field_count = 1};
    allot_field resource = {"resource", ALLOT_TYPE_TEXT};
    layer->fields = ALT_COPY(&layer->arena, allot_field, &resource, 1);
    layer->path = alt_arena_text(&layer->arena, path);
    ALT_NEED(layer->fields && layer->path);
    return ALLOT_OK;
}

static allot_status add_copy(const allot_io_layer *from, const allot_io_feature *land,
                             const char *resource, allot_io_layer **into)
{
    ALT_TRY(start_layer(from->io, from->path, into));
    alt_arena *arena = &(*into)->arena;
    allot_value value = alt_io_text(*resource ? alt_arena_text(arena, resource) : NULL);
    allot_io_feature copy = {land->id, .values = ALT_COPY(arena, allot_value, &value, 1)};
    ALT_TRY(alt_polygon_copy(arena, &land->outline, &copy.outline));
    ALT_NEED((value.text || !*resource) && copy.values &&
             ALT_PUSH(ALT_HEAP, (*into)->features, copy));
    return ALLOT_OK;
}

static bool field_matters(const char *name)
{
    return alt_io_field_is(name, "resource") || alt_io_field_is(name, "width") ||
           alt_io_field_unit(name, "width", "m");
}

// `context` has a bit for each of OpenStreetMap's resources, and one more for all other land.
static allot_status add_layer(allot_io_source *source, const char *name, uint32_t context,
                              allot_io_layer **into)
{
    allot_io_read_options how = {sizeof how, name, "exclusions", ALLOT_IO_POLYGON,
                                 .keep_field = field_matters};
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    int32_t field = allot_io_layer_find(layer, "resource");
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < layer->features.count; i++) {
        const allot_io_feature *land = &layer->features.items[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *resource = allot_io_value_text(alt_io_value_of(land, field), room);
        int bit = alt_osm_resource_index(resource);
        if (context >> (bit < 0 ? ALT_OSM_RESOURCES : bit) & 1)
            status = add_copy(layer, land, resource, into);
    }
    allot_io_layer_free(layer);
    return status;
}

allot_status alt_io_read_earlier_exclusions(allot_io_source *earlier, uint32_t context, bool others,
                                            allot_io_layer **into)
{
    if (!alt_io_is_from_osm(earlier)) context = others ? ALT_OSM_ALL_RESOURCES : 0;
    context |= (uint32_t)others << ALT_OSM_RESOURCES;
    if (!context || !alt_io_has_features(earlier, "exclusions")) return ALLOT_OK;
    return add_layer(earlier, NULL, context, into);
}

// ---- Context

static void note_context(const allot_io_source *source, uint32_t found, const char *more)
{
    static const char *const words[ALT_OSM_RESOURCES] = {"water",      "railways",     "parks",
                                                         "cemeteries", "golf courses", "squares"};
    char list[100] = "";
    for (int i = 0; i < ALT_OSM_RESOURCES; i++) {
        if (!(found >> i & 1)) continue;
        if (*list) CPLStrlcat(list, found >> (i + 1) ? ", " : " and ", sizeof list);
        CPLStrlcat(list, words[i], sizeof list);
    }
    alt_io_notice(source->io, "%s: no lots are put on its %s; --context chooses which%s",
                  source->path, list, more);
}

static allot_status add_context(allot_io_source *source, const alt_io_exclusion_options *options,
                                allot_io_layer **into, uint32_t *found)
{
    uint32_t wanted;
    ALT_TRY(alt_osm_parse_context(source->io, options->context, &wanted));
    ALT_TRY(start_layer(source->io, source->path, into));
    ALT_TRY(alt_osm_read_context(source, wanted, options->streets, *into, found));
    if (*found) source->io->has_osm = true;
    if ((*into)->features.count > 0) return ALLOT_OK;
    allot_io_layer_free(*into);
    *into = NULL;
    return ALLOT_OK;
}

allot_status alt_io_read_context(allot_io_source *source, const alt_io_exclusion_options *options,
                                 allot_io_layer **into)
{
    uint32_t found;
    ALT_TRY(add_context(source, options, into, &found));
    if (found) note_context(source, found, "");
    return ALLOT_OK;
}

void alt_io_note_unused_context(allot_io *io, const char *context)
{
    if (context && !alt_io_same_word(context, "auto"))
        alt_io_notice_code(io, ALLOT_NOTE_NOT_USED,
                           "--context is not used, as neither the streets of the input nor "
                           "--exclude come from OpenStreetMap");
}

// ---- The user's files

// A whole map has buildings and boundaries too, which nobody means. A file with no context at all
// was picked out for this purpose, as one of woods is.
static allot_status add_map(allot_io_source *source, alt_io_exclusion_options options,
                            allot_io_layer **into)
{
    uint32_t found;
    bool all = !options.context || alt_io_same_word(options.context, "auto") ||
               alt_io_same_word(options.context, "none");
    if (all) options.context = "auto";
    ALT_TRY(add_context(source, &options, into, &found));
    if (found)
        note_context(source, found, ", and --exclude FILE:multipolygons takes all its areas");
    if (found) return ALLOT_OK;
    alt_io_notice(source->io, "%s has %s", source->path,
                  all ? "no water, railways or parks, so all its areas are left out"
                      : "none of what --context names");
    return all ? add_layer(source, "multipolygons", UINT32_MAX, into) : ALLOT_OK;
}

static bool is_map(const allot_io_source *source)
{
    OGRLayerH streets = alt_io_osm_street_layer(source);
    return streets && (allot_io_source_has_layer(source, "multipolygons") ||
                       (STARTS_WITH(OGR_L_GetName(streets), "gis_osm") &&
                        GDALDatasetGetLayerCount(source->dataset) > 1));
}

static void note_widths(allot_io *io, double given, int32_t without_width)
{
    char room[ALLOT_UNITS_ROOM];
    if (given > 0 && without_width == 0)
        alt_io_notice_code(io, ALLOT_NOTE_NOT_USED,
                           "--exclude-width is not used, as --exclude has no line without a width");
    if (given == 0 && without_width > 0)
        alt_io_notice(
            io, "lines of --exclude that have no width were given %s; --exclude-width sets it",
            allot_units_text(allot_context_units(io->context), USUAL_WIDTH, "m", room));
}

static allot_status read_exclusions(allot_io *io, const alt_io_exclusion_options *options,
                                    allot_io_layer **into, bool *any_context)
{
    int32_t without_width = 0;
    uint32_t unused;
    ALT_TRY(alt_osm_parse_context(io, options->context, &unused));
    if (!(options->width >= 0 && options->width < INFINITY))
        return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE, "--exclude-width must be above 0");
    for (const char *rest = options->paths, *path; rest;) {
        const char *layer = NULL;
        allot_io_source *source;
        ALT_TRY(alt_io_next_path(io, &rest, &path));
        ALT_TRY(alt_io_open_named(io, path, &layer, &source));
        bool map = !layer && is_map(source);
        if (!map) source->corridors.width = options->width > 0 ? options->width : USUAL_WIDTH;
        else if (any_context) *any_context = true;
        allot_status status =
            map ? add_map(source, *options, into) : add_layer(source, layer, UINT32_MAX, into);
        without_width += source->corridors.without_width;
        allot_io_source_free(source);
        ALT_TRY(status);
    }
    note_widths(io, options->width, without_width);
    return ALLOT_OK;
}

allot_status alt_io_read_exclusions(allot_io *io, const alt_io_exclusion_options *options,
                                    allot_io_layer **into, bool *any_context)
{
    alt_io_enter();
    return alt_io_leave(io, read_exclusions(io, options, into, any_context));
}
