// Parcels from a file as a survey, and its blocks as a town.
#include "analysis/plat.h"
#include "base/values.h"

#include <stdlib.h>

static bool is_id(const char *name)
{
    return alt_io_field_is(name, "parcel_id") || alt_io_field_is(name, "block_id");
}

static bool is_none(const char *name)
{
    (void)name;
    return false;
}

// NULL unless every feature has a positive one.
static const int64_t *read_ids(const allot_io_layer *layer, const char *name, int64_t *ids)
{
    int32_t field = allot_io_layer_find(layer, name);
    for (int64_t i = 0; i < layer->features.count; i++)
        if (!alt_io_value_integer(alt_io_value_of(&layer->features.items[i], field), &ids[i]) ||
            ids[i] <= 0 || ids[i] > INT64_C(1) << 53)
            return NULL;
    return ids;
}

// In the notes from `first` on, which the core library gave without knowing of any file.
static void name_the_file(const allot_io_layer *layer, int64_t first)
{
    allot_io *io = layer->io;
    for (int64_t i = first; i < io->notes.count; i++) {
        char *named = alt_arena_print(&io->arena, "%s: %s", layer->path, io->notes.items[i].text);
        if (!named) return;
        alt_io_make_printable(named);
        io->notes.items[i].text = named;
    }
}

static allot_status measure(allot_io_layer *layer, bool ours, const allot_network *streets,
                            const allot_io_survey_options *options, allot_survey **out)
{
    int64_t count = layer->features.count;
    allot_polygon *parcels = ALT_ZEROED(&layer->arena, allot_polygon, count);
    int64_t *ids = ALT_ZEROED(&layer->arena, int64_t, 2 * count);
    ALT_NEED(parcels && ids);
    bool numbered = ours && read_ids(layer, "parcel_id", ids) != NULL;
    for (int64_t i = 0; i < count; i++) {
        parcels[i] = layer->features.items[i].outline;
        if (!numbered) ids[i] = layer->features.items[i].id;
    }
    allot_survey_input input = {.size = sizeof input,
                                .parcels = parcels,
                                .count = count,
                                .ids = ids,
                                .block_ids = ours ? read_ids(layer, "block_id", ids + count) : NULL,
                                .streets = streets,
                                .street_width = options->street_width,
                                .gap = options->gap,
                                .smooth = options->smooth,
                                .only_measures = options->only_measures};
    allot_context *context = layer->io->context;
    int64_t notes = layer->io->notes.count;
    allot_status status = allot_survey_new(context, &input, out);
    name_the_file(layer, notes);
    if (status == ALLOT_OK) layer->io->skipped += count - allot_survey_count(*out);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(layer->io, status, "%s: %s", layer->path, allot_context_error(context));
}

allot_status alt_io_read_street_lines(allot_io *io, const char *path,
                                      const allot_io_survey_options *options, allot_io_town **out)
{
    if (!path) return allot_io_town_of(io, NULL, NULL, out);
    allot_params *params;
    ALT_TRY(allot_params_new(io->context, ALLOT_SCOPE_STREETS, &params));
    allot_status status = ALLOT_OK;
    if (options->street_width != 0)
        status =
            allot_params_set_number(io->context, params, "street_width", options->street_width);
    allot_io_town_options how = {.size = sizeof how,
                                 .shapes = ALLOT_IO_LINE,
                                 .width_field = options->width_field,
                                 .classes = options->classes,
                                 .street_params = params,
                                 .followed = true};
    if (status == ALLOT_OK) status = allot_io_town_read(io, path, &how, out);
    allot_params_free(params);
    return status;
}

static allot_status read_survey(allot_io_source *source, const allot_io_survey_options *options,
                                allot_survey **out, allot_io_town **town)
{
    bool ours = allot_io_source_record(source, "format_version") != NULL;
    allot_io_read_options how = {sizeof how, options->layer, "parcels", ALLOT_IO_POLYGON,
                                 .keep_field = ours ? is_id : is_none};
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    const char *streets = options->streets;
    alt_io_enter();
    if (!streets && ours && !options->no_own_streets && alt_io_has_features(source, "streets"))
        streets = source->path;
    allot_status status = alt_io_leave(source->io, ALLOT_OK);
    if (status == ALLOT_OK) status = alt_io_read_street_lines(source->io, streets, options, town);
    if (status == ALLOT_OK) status = measure(layer, ours, (*town)->network, options, out);
    allot_io_layer_free(layer);
    return status;
}

allot_status allot_io_survey_read(allot_io *io, const char *path,
                                  const allot_io_survey_options *options, allot_survey **out,
                                  allot_io_town **town)
{
    *out = NULL;
    if (town) *town = NULL;
    allot_io_survey_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    allot_io_town *streets = NULL;
    allot_status status = read_survey(source, &own, out, &streets);
    allot_io_source_free(source);
    if (status == ALLOT_OK && town) *town = streets;
    else allot_io_town_free(streets);
    return alt_io_finish(io, status);
}

allot_status alt_io_plat_survey(const allot_io_plat *plat, const allot_io_survey_options *options,
                                allot_survey **out)
{
    const allot_network *streets = plat->streets_count ? plat->streets->network : NULL;
    return alt_io_finish(plat->layer->io, measure(plat->layer, plat->ours, streets, options, out));
}

allot_status allot_io_town_set_blocks(allot_io_town *town, allot_blocks *blocks,
                                      const allot_params *params)
{
    allot_blocks_free(town->blocks);
    town->blocks = blocks;
    town->from_streets = false;
    town->block_origins.count = 0;
    allot_params_free(town->params[ALLOT_SCOPE_LOTS]);
    return allot_params_copy(town->io->context, params, &town->params[ALLOT_SCOPE_LOTS]);
}
