// An earlier result that a GIS has saved again: without its record, and perhaps as parcels alone.
#include "base/sort.h"
#include "base/values.h"
#include "project/load.h"

// In metres: a Shapefile or a GeoJSON in degrees may have rounded the parcels' corners this much.
#define ROUNDING 0.02

static allot_status presume(allot_io_source *source, const char *key, const char *value)
{
    ALT_NEED(ALT_PUSH(&source->arena, source->record, (alt_io_fact){key, value}));
    return ALLOT_OK;
}

allot_status alt_io_presume_result(alt_io_loading *l, bool from_streets)
{
    allot_io_source *source = l->source;
    if (allot_io_source_record(source, "format_version")) return ALLOT_OK;
    alt_io_notice(l->io,
                  "%s has lost the settings that made it, so give those again; its parcels' ids "
                  "and fields carry over",
                  source->path);
    ALT_TRY(presume(source, "format_version", "1"));
    ALT_TRY(presume(source, "blocks_from", from_streets ? "streets" : "polygons"));
    // The other optional columns have names that the user's own may have too, and are kept as such.
    return presume(source, ALT_IO_COLUMNS_KEY, "lot_number,lot_type");
}

static allot_status survey_parcels(alt_io_loading *l, allot_survey **out)
{
    const allot_io_layer *layer = l->lone_parcels;
    int32_t count = layer->features.count;
    allot_polygon *outlines = ALT_NEW(&l->arena, allot_polygon, count);
    ALT_NEED(outlines);
    for (int32_t i = 0; i < count; i++) outlines[i] = layer->features.items[i].outline;
    allot_survey_input input = {sizeof input, outlines, count, .gap = ROUNDING, .smooth = ROUNDING};
    allot_status status = allot_survey_new(l->io->context, &input, out);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(l->io, status, "%s: %s", layer->path, allot_context_error(l->io->context));
}

// A block takes the id that its first parcel names, unless an earlier block has that.
static allot_status name_blocks(alt_io_loading *l, const allot_survey *survey, int64_t *ids)
{
    const allot_io_layer *layer = l->lone_parcels;
    int32_t count = (int32_t)allot_blocks_count(allot_survey_blocks(survey));
    int32_t field = allot_io_layer_find(layer, "block_id");
    alt_keyed *order = ALT_NEW(&l->arena, alt_keyed, count);
    ALT_NEED(order);
    int64_t highest = 0, id;
    for (int64_t i = allot_survey_count(survey) - 1; i >= 0; i--) {
        const allot_surveyed *parcel = allot_survey_get(survey, i);
        if (alt_io_value_integer(alt_io_value_of(&layer->features.items[parcel->id - 1], field),
                                 &id) &&
            id > 0 && id <= INT32_MAX)
            ids[parcel->block] = id;
    }
    for (int32_t b = 0; b < count; b++) {
        order[b] = (alt_keyed){(double)ids[b], b};
        highest = ALT_MAX(highest, ids[b]);
    }
    alt_sort(order, count);
    for (int32_t k = 0; k < count; k++)
        if (order[k].key == 0 || (k > 0 && order[k].key == order[k - 1].key))
            ids[order[k].index] = ++highest;
    return ALLOT_OK;
}

static bool has_all_our_fields(const allot_io_layer *layer)
{
    allot_field fields[ALT_IO_MOST_PARCEL_FIELDS];
    (void)alt_io_parcel_fields((alt_io_columns){0}, fields);
    for (int32_t i = 0; i < ALT_IO_PARCEL_FIELDS; i++)
        if (allot_io_layer_find(layer, fields[i].name) < 0) return false;
    return true;
}

static allot_status take_blocks(alt_io_loading *l, const allot_survey *survey)
{
    const allot_blocks *found = allot_survey_blocks(survey);
    int64_t *ids = ALT_ZEROED(&l->arena, int64_t, allot_blocks_count(found));
    l->block_of = ALT_ZEROED(&l->arena, int64_t, l->lone_parcels->features.count);
    ALT_NEED(ids && l->block_of);
    ALT_TRY(name_blocks(l, survey, ids));
    for (int64_t i = 0; i < allot_survey_count(survey); i++)
        l->block_of[allot_survey_get(survey, i)->id - 1] = ids[allot_survey_get(survey, i)->block];
    ALT_TRY(allot_blocks_new(l->io->context, &l->dissolved));
    for (int64_t b = 0; b < allot_blocks_count(found); b++) {
        allot_block block = *allot_blocks_get(found, b);
        block.id = ids[b];
        // Parcels that have lost their measures cannot stay as they are. With another seed than the
        // new block's they are cut again, and only hand on their ids and fields.
        if (!has_all_our_fields(l->lone_parcels)) block.seed = -1;
        ALT_TRY(allot_blocks_add(l->io->context, l->dissolved, &block));
    }
    return ALLOT_OK;
}

allot_status alt_io_read_lone_parcels(alt_io_loading *l, const char *layer)
{
    allot_io_read_options how = {sizeof how, layer, "parcels", .shapes = ALLOT_IO_POLYGON};
    ALT_TRY(allot_io_source_read(l->source, &how, &l->lone_parcels));
    if (allot_io_layer_find(l->lone_parcels, "parcel_id") < 0)
        return alt_io_fail(l->io, ALLOT_BAD_FILE,
                           "%s is no earlier result: that has parcels with the field parcel_id",
                           l->source->path);
    allot_survey *survey;
    ALT_TRY(survey_parcels(l, &survey));
    allot_status status = take_blocks(l, survey);
    allot_survey_free(survey);
    return status;
}

allot_status alt_io_keep_own_seeds(allot_io_town *town)
{
    allot_blocks *was = town->blocks;
    allot_status status = allot_blocks_new(town->io->context, &town->blocks);
    for (int64_t i = 0; status == ALLOT_OK && i < allot_blocks_count(was); i++) {
        allot_block block = *allot_blocks_get(was, i);
        block.seed = allot_block_seed(&block, town->params[ALLOT_SCOPE_LOTS]);
        status = allot_blocks_add(town->io->context, town->blocks, &block);
    }
    allot_blocks_free(was);
    return status;
}
