// Standing buildings.
#include "base/values.h"
#include "town/holdings.h"

static bool is_tag(const char *name)
{
    return strcmp(name, "building") == 0;
}

// OpenStreetMap's polygons are all kinds of land, and only those with this tag are buildings.
static allot_status keep_tagged(allot_io_layer *layer)
{
    int32_t tag = allot_io_layer_find(layer, "building"), kept = 0;
    for (int32_t i = 0; i < layer->features.count; i++) {
        allot_value value = alt_io_value_of(&layer->features.items[i], tag);
        if (!alt_io_value_is_blank(value) && !alt_io_value_is_no(value))
            layer->features.items[kept++] = layer->features.items[i];
    }
    layer->features.count = kept;
    if (kept > 0) return ALLOT_OK;
    return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s has no polygon with the tag building",
                       layer->path);
}

allot_status alt_io_read_buildings(allot_io *io, allot_io_source *earlier, const char *path,
                                   allot_io_layer **out)
{
    allot_io_read_options how = {sizeof how, .usual = "buildings", .shapes = ALLOT_IO_POLYGON,
                                 .keep_field = is_tag};
    if (!path)
        return earlier && alt_io_has_features(earlier, how.usual)
                   ? allot_io_source_read(earlier, &how, out)
                   : ALLOT_OK;
    ALT_TRY(allot_io_read(io, path, &how, out));
    return (*out)->format == ALT_IO_OSM ? keep_tagged(*out) : ALLOT_OK;
}

allot_status alt_io_add_buildings(allot_io_layer *layer, allot_network *network)
{
    for (int64_t i = 0; layer && i < layer->features.count; i++) {
        const allot_io_feature *building = &layer->features.items[i];
        allot_context *context = layer->io->context;
        allot_status status = allot_network_add_building(context, network, &building->outline);
        if (status == ALLOT_BAD_GEOMETRY)
            alt_io_skip(layer, building->id, allot_context_error(context));
        else ALT_TRY(status);
    }
    return ALLOT_OK;
}

allot_status alt_io_place_buildings(allot_io_town *town)
{
    if (!town->buildings) return ALLOT_OK;
    ALT_TRY(alt_io_add_buildings(town->buildings, town->network));
    ALT_TRY(allot_blocks_take_buildings(town->io->context, town->blocks, town->network));
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++)
        if (allot_blocks_get(town->blocks, i)->building_count > 0) return ALLOT_OK;
    alt_io_notice_code(town->io, ALLOT_NOTE_NOT_COVERED, "%s: no building stands on any block",
                       town->buildings->path);
    return ALLOT_OK;
}
