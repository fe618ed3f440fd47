// A layout from its rows and keys, any of which a GIS may have changed.
#include "layout/saved.h"

#include "base/values.h"

#include <inttypes.h>
#include <string.h>

bool allot_io_source_is_layout(const allot_io_source *source)
{
    return allot_io_source_record(source, ALT_IO_LEVEL_KEY) &&
           allot_io_source_has_layer(source, "plots");
}

double alt_io_recorded_number(const allot_io_source *source, const char *key)
{
    const char *text = allot_io_source_record(source, key);
    double number;
    return text && allot_io_read_number(text, &number) ? number : 0;
}

bool alt_io_parcels_differ(const allot_io_source *source)
{
    OGRLayerH parcels = GDALDatasetGetLayerByName(source->dataset, "parcels");
    return parcels && (double)OGR_L_GetFeatureCount(parcels, TRUE) !=
                          alt_io_recorded_number(source, ALT_IO_PARCELS_KEY);
}

allot_status alt_io_add_part(allot_site *site, const allot_io_layer *layer,
                             const allot_io_feature *feature, allot_site_part part)
{
    allot_context *context = layer->io->context;
    part.size = sizeof part;
    if (!part.shape.points) part.shape = feature->outline;
    if (part.kind == ALLOT_SITE_CORNERS) part.shape.ring_count = 1;
    allot_status status = allot_site_add(context, site, &part);
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY) return status;
    return alt_io_fail(layer->io, status, "%s: %s %" PRId64 ": %s", layer->path,
                       alt_io_feature_word(layer), feature->id, allot_context_error(context));
}

static allot_status read_settings(const allot_io_source *source, allot_params **out)
{
    allot_context *context = source->io->context;
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LAYOUT); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LAYOUT, i)->name,
                   *value = allot_io_source_record(source, alt_io_layout_key(name));
        if (!value) continue;
        if (!*out) ALT_TRY(allot_params_new(context, ALLOT_SCOPE_LAYOUT, out));
        allot_status status = allot_params_set(context, *out, name, value);
        if (status == ALLOT_BAD_OPTION)
            return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s: in its settings, %s", source->path,
                               allot_context_error(context));
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

static allot_status add_plots(alt_io_saved_layout *out, const allot_io_layer *layer)
{
    int32_t id = allot_io_layer_find(layer, "layout_id"), park = allot_io_layer_find(layer, "park"),
            lineage = allot_io_layer_find(layer, "lineage");
    for (int32_t i = 0; i < layer->features.count; i++) {
        const allot_io_feature *f = &layer->features.items[i];
        allot_value is_park = alt_io_value_of(f, park), splits = alt_io_value_of(f, lineage);
        char room[ALLOT_IO_NUMBER_ROOM];
        allot_site_part part = {
            .kind = ALLOT_SITE_PLOT,
            .park = !alt_io_value_is_blank(is_park) && !alt_io_value_is_no(is_park),
            .lineage = alt_io_value_is_blank(splits) ? NULL : allot_io_value_text(splits, room)};
        if (!alt_io_value_integer(alt_io_value_of(f, id), &part.id)) part.id = 0;
        ALT_TRY(alt_io_add_part(out->plots, layer, f, part));
    }
    out->plot_count = layer->features.count;
    return ALLOT_OK;
}

// Corners bear on a new start and on the plots, and edits of streets on the plots alone.
static allot_status add_to_sites(alt_io_saved_layout *out, const allot_io_layer *layer,
                                 const allot_io_feature *feature, allot_site_part part)
{
    bool is_edit = part.kind == ALLOT_SITE_REMOVED_STREET || part.kind == ALLOT_SITE_ADDED_STREET;
    if (out->site && !is_edit) ALT_TRY(alt_io_add_part(out->site, layer, feature, part));
    if (out->plots && (is_edit || part.kind == ALLOT_SITE_CORNERS))
        ALT_TRY(alt_io_add_part(out->plots, layer, feature, part));
    return ALLOT_OK;
}

static allot_status add_parts(alt_io_saved_layout *out, const allot_io_layer *layer, bool corners)
{
    int32_t kind = allot_io_layer_find(layer, "kind"), width = allot_io_layer_find(layer, "width"),
            access = allot_io_layer_find(layer, "access");
    for (int32_t i = 0; i < layer->features.count; i++) {
        const allot_io_feature *f = &layer->features.items[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *word = allot_io_value_text(alt_io_value_of(f, kind), room), *name;
        allot_site_part part = {.kind = 0};
        while ((name = alt_io_site_kind_name(part.kind)) && !(*name && strcmp(name, word) == 0))
            part.kind++;
        bool is_area = part.kind == ALLOT_SITE_LAND || part.kind == ALLOT_SITE_PARK;
        if (!name || is_area != (layer->shape == ALLOT_IO_POLYGON)) {
            alt_io_notice(layer->io, "%s: a part of its site, of the kind \"%.40s\", was left out",
                          layer->path, word);
            continue;
        }
        (void)allot_io_value_number(alt_io_value_of(f, width), &part.width);
        if (alt_io_value_is_no(alt_io_value_of(f, access))) part.flags = ALLOT_STREET_NO_ACCESS;
        if (corners || part.kind != ALLOT_SITE_CORNERS) ALT_TRY(add_to_sites(out, layer, f, part));
    }
    return ALLOT_OK;
}

static allot_status read_table(allot_io_source *source, alt_io_layout_table table, bool corners,
                               alt_io_saved_layout *out)
{
    const alt_io_layout_table_kind *kind = &alt_io_layout_table_kinds[table];
    allot_io_read_options how = {sizeof how, kind->name, .shapes = kind->shape,
                                 .unchecked = table != ALT_IO_PLOTS};
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    allot_status status =
        table == ALT_IO_PLOTS ? add_plots(out, layer) : add_parts(out, layer, corners);
    allot_io_layer_free(layer);
    return status;
}

static allot_status read_corners(allot_io_source *source, alt_io_saved_layout *out)
{
    allot_io_read_options how = {sizeof how, "corners", .shapes = ALLOT_IO_LINE | ALLOT_IO_POLYGON,
                                 .unchecked = true};
    ALT_TRY(allot_io_source_read(source, &how, &out->corners));
    for (int32_t i = 0; i < out->corners->features.count; i++)
        ALT_TRY(add_to_sites(out, out->corners, &out->corners->features.items[i],
                             (allot_site_part){.kind = ALLOT_SITE_CORNERS}));
    return ALLOT_OK;
}

allot_status alt_io_layout_read(allot_io_source *source, bool corners, alt_io_saved_layout *out)
{
    const alt_io_layout_table_kind *kinds = alt_io_layout_table_kinds;
    allot_context *context = source->io->context;
    ALT_TRY(read_settings(source, &out->params));
    if (allot_io_source_is_layout(source)) {
        ALT_TRY(allot_site_new(context, &out->plots));
        double level = alt_io_recorded_number(source, ALT_IO_LEVEL_KEY);
        allot_site_set_level(out->plots, (int32_t)alt_clamp(level, 0, INT32_MAX));
        ALT_TRY(read_table(source, ALT_IO_PLOTS, false, out));
    }
    if (alt_io_has_features(source, kinds[ALT_IO_SITE_AREAS].name)) {
        ALT_TRY(allot_site_new(context, &out->site));
        ALT_TRY(read_table(source, ALT_IO_SITE_AREAS, false, out));
    }
    // The layer `corners` is from the command line, and outranks those of the site.
    bool has_layer = corners && out->plots && alt_io_has_features(source, "corners");
    if (alt_io_has_features(source, kinds[ALT_IO_SITE_LINES].name))
        ALT_TRY(read_table(source, ALT_IO_SITE_LINES, corners && !has_layer, out));
    return has_layer ? read_corners(source, out) : ALLOT_OK;
}

void alt_io_saved_layout_free(alt_io_saved_layout *saved)
{
    allot_site_free(saved->site);
    allot_site_free(saved->plots);
    allot_params_free(saved->params);
    allot_io_layer_free(saved->corners);
}
