// Files whose parcels are opened as kept ones: a layout, its house lots, and a survey.
#include "project/kept.h"

#include "base/values.h"

// Surveyed blocks lose no detail but this much, in metres, so that their parcels keep their shapes.
#define SURVEY_SMOOTHING 0.001

// Every street of a layout has a whole number for its `level`, and dividing the layout's blocks
// into house lots carries the field along. OpenStreetMap's tag of that name is text, and rare.
static allot_status came_from_layout(alt_io_loading *l, bool *out)
{
    int32_t field_count, level = -1;
    const allot_field *fields = allot_city_fields(l->city, ALLOT_LAYER_STREETS, &field_count);
    for (int32_t i = 0; i < field_count; i++)
        if (strcmp(fields[i].name, "level") == 0) level = i;
    *out = false;
    if (level < 0) return ALLOT_OK;
    int64_t count = allot_city_count(l->city, ALLOT_LAYER_STREETS), levelled = 0;
    int64_t *ids = ALT_NEW(&l->arena, int64_t, count);
    ALT_NEED(ids);
    (void)allot_city_find(l->city, ALLOT_LAYER_STREETS, NULL, ids, count);
    for (int64_t i = 0; i < count; i++)
        levelled += allot_city_value(l->city, ALLOT_LAYER_STREETS, ids[i], level).type ==
                    ALLOT_TYPE_INTEGER;
    *out = 2 * levelled > count; // The user may have drawn more streets since.
    return ALLOT_OK;
}

allot_status alt_io_keep_layout_parcels(alt_io_loading *l)
{
    // In a city that was saved with kept parcels or with live streets, the user has chosen.
    const char *format = allot_io_source_record(l->source, "format_version");
    bool saved = allot_io_source_record(l->source, ALT_IO_USUAL_KEY) != NULL, laid_out;
    if (strcmp(format, "1") != 0 || (saved && !l->usually_drawn)) return ALLOT_OK;
    ALT_TRY(came_from_layout(l, &laid_out));
    // A layout may have no street yet.
    if (!laid_out && !allot_io_source_is_layout(l->source)) return ALLOT_OK;
    allot_context *context = l->io->context;
    allot_status status = l->usually_drawn ? allot_city_attach(context, l->city) : ALLOT_OK;
    if (status != ALLOT_BAD_GEOMETRY) ALT_TRY(status);
    else
        alt_io_notice(
            l->io,
            "%s: its blocks are not those that its streets make, so they stay drawn; they "
            "move with the streets, but do not merge when one is deleted",
            l->source->path);
    return allot_city_keep(context, l->city, NULL, 0, true);
}

static allot_status refuse_unused(allot_io *io, const allot_io_town_options *options)
{
    const char *unused = options->boundary                 ? "--boundary"
                         : options->exclude                ? "--exclude"
                         : options->zones                  ? "--zones"
                         : options->zone_table             ? "--zone-table"
                         : options->zones_by               ? "--zones-by"
                         : options->buildings              ? "--buildings"
                         : options->parts                  ? "--parts"
                         : options->maps && *options->maps ? "--map"
                                                           : NULL;
    if (!unused) return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_CONFLICT,
                            "--parcels keeps the parcels as they are, so it takes no %s", unused);
}

allot_status alt_io_surveyed_read(allot_io *io, const char *path,
                                  const allot_io_town_options *options, allot_io_layer **parcels,
                                  allot_io_town **streets)
{
    ALT_TRY(refuse_unused(io, options));
    allot_io_read_options how = {sizeof how, options->layer, "parcels", .shapes = ALLOT_IO_POLYGON};
    ALT_TRY(allot_io_read(io, path, &how, parcels));
    if (!options->streets) return ALLOT_OK;
    allot_io_town_options lines = {sizeof lines,
                                   .shapes = ALLOT_IO_LINE,
                                   options->width_field,
                                   options->classes,
                                   .street_params = options->street_params,
                                   .followed = true};
    return allot_io_town_read(io, options->streets, &lines, streets);
}

static allot_status survey_of(alt_io_loading *l, const allot_io_layer *layer,
                              const allot_network *streets, allot_survey **out)
{
    allot_polygon *outlines = ALT_NEW(&l->arena, allot_polygon, layer->features.count);
    int64_t *ids = ALT_NEW(&l->arena, int64_t, layer->features.count);
    ALT_NEED(outlines && ids);
    for (int32_t i = 0; i < layer->features.count; i++) {
        outlines[i] = layer->features.items[i].outline;
        ids[i] = layer->features.items[i].id;
    }
    allot_survey_input input = {sizeof input, outlines,           layer->features.count,
                                ids,          .streets = streets, .smooth = SURVEY_SMOOTHING};
    (void)allot_params_get_number(allot_city_params(l->city, ALLOT_SCOPE_STREETS), "street_width",
                                  &input.street_width);
    allot_status status = allot_survey_new(l->io->context, &input, out);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(l->io, status, "%s: %s", layer->path, allot_context_error(l->io->context));
}

static allot_status add_surveyed(alt_io_loading *l, const allot_io_layer *layer,
                                 const allot_survey *survey)
{
    allot_context *context = l->io->context;
    int64_t count = allot_survey_count(survey), *ids = ALT_NEW(&l->arena, int64_t, count);
    int32_t *indexes;
    size_t total = (size_t)layer->features.count;
    allot_io_feature *sorted = ALT_COPY(&l->arena, allot_io_feature, layer->features.items, total);
    ALT_NEED(ids && sorted);
    qsort(sorted, total, sizeof *sorted,
          alt_io_by_feature_id); // The parts of a feature share their values.
    ALT_TRY(allot_city_begin(context, l->city, ALLOT_STEP_NEW));
    ALT_TRY(allot_city_add_survey(context, l->city, survey, NULL, ids));
    ALT_TRY(alt_io_adopt_fields(l, ALLOT_LAYER_PARCELS, layer, NULL, &indexes));
    l->io->skipped += layer->features.count - count;
    for (int64_t i = 0; i < count; i++) {
        allot_io_feature key = {.id = allot_survey_get(survey, i)->id};
        const allot_io_feature *feature =
            bsearch(&key, sorted, total, sizeof key, alt_io_by_feature_id);
        l->io->skipped += ids[i] == 0;
        if (ids[i])
            ALT_TRY(alt_io_adopt_values(l, ALLOT_LAYER_PARCELS, ids[i], layer, feature, indexes));
    }
    return allot_city_commit(context, l->city);
}

allot_status alt_io_surveyed_add(alt_io_loading *l, const allot_io_layer *parcels,
                                 const allot_network *streets)
{
    allot_survey *survey;
    ALT_TRY(survey_of(l, parcels, streets, &survey));
    if (!streets)
        alt_io_notice(
            l->io,
            "%s: every side of a block is taken to be on a street; --streets gives the real ones",
            parcels->path);
    allot_status status = add_surveyed(l, parcels, survey);
    allot_survey_free(survey);
    return status;
}
