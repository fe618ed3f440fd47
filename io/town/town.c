// Reading a town: which layers it starts from, and with which settings.
#include "town/town.h"

#include "base/names.h"
#include "base/values.h"
#include "osm/context.h"
#include "osm/scan.h"
#include "terrain/terrain.h"
#include "town/exclusions.h"
#include "town/holdings.h"
#include "write/parcels.h"

#include <cpl_string.h>

static allot_status read_recorded(const allot_io_source *source, allot_scope scope,
                                  allot_params *out)
{
    allot_context *context = source->io->context;
    for (int32_t i = 0; i < allot_param_count(scope); i++) {
        const char *name = allot_param_at(scope, i)->name;
        const char *value = allot_io_source_record(source, alt_io_setting_key(scope, name));
        allot_status status = allot_params_set(context, out, name, value);
        if (status == ALLOT_BAD_OPTION)
            return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s: in its settings, %s", source->path,
                               allot_context_error(context));
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

allot_status alt_io_inherit_recorded(const allot_io_source *source, allot_scope scope,
                                     allot_params *params)
{
    allot_params *recorded;
    ALT_TRY(allot_params_new(source->io->context, scope, &recorded));
    allot_status status = read_recorded(source, scope, recorded);
    if (status == ALLOT_OK) status = allot_params_inherit(source->io->context, params, recorded);
    allot_params_free(recorded);
    return status;
}

static allot_status settle_params(allot_io_town *town, const allot_io_source *source,
                                  allot_scope scope, const allot_params *given)
{
    allot_context *context = town->io->context;
    allot_params *earlier;
    ALT_TRY(allot_params_check(context, given));
    ALT_TRY(given ? allot_params_copy(context, given, &town->params[scope])
                  : allot_params_new(context, scope, &town->params[scope]));
    ALT_TRY(allot_params_new(context, scope, &earlier));
    allot_status status = read_recorded(source, scope, earlier);
    if (status == ALLOT_OK) status = allot_params_inherit(context, town->params[scope], earlier);
    const char *seed = allot_params_get(given, "seed"), *was = allot_params_get(earlier, "seed");
    if (seed && (!was || strcmp(seed, was) != 0)) town->new_seed = true;
    if (allot_params_get(given, "variety") && !allot_params_get(earlier, "variety"))
        town->new_seed = true;
    if (allot_params_get(given, "turning_radius")) town->asks_for_circles = true;
    allot_params_free(earlier);
    return status;
}

static bool field_matters(const char *name)
{
    return alt_io_street_field_matters(name) || alt_io_block_field_matters(name);
}

static bool is_resource(const char *name)
{
    return alt_io_field_is(name, "resource");
}

static bool is_param(const char *name)
{
    return alt_io_param_named(name) != NULL;
}

allot_status alt_io_read_land(allot_io *io, allot_io_source *earlier, const char *path,
                              const char *name, allot_io_layer **out)
{
    allot_io_read_options how = {sizeof how, .usual = name, .shapes = ALLOT_IO_POLYGON,
                                 .keep_field = is_resource};
    if (strcmp(name, "boundary") == 0) how.shapes |= ALT_IO_LAND;
    if (path) return allot_io_read(io, path, &how, out);
    if (!earlier || !alt_io_has_features(earlier, name)) return ALLOT_OK;
    return allot_io_source_read(earlier, &how, out);
}

static allot_status read_streets_of_blocks(allot_io_town *town, allot_io_source *earlier,
                                           const allot_io_town_options *options)
{
    allot_io_read_options how = {sizeof how, .usual = "streets", .shapes = ALLOT_IO_LINE};
    if (options->no_fields && !options->width_field) how.keep_field = alt_io_street_field_matters;
    allot_io_layer *layer = NULL;
    town->fit_edges = options->streets != NULL;
    if (options->streets) ALT_TRY(allot_io_read(town->io, options->streets, &how, &layer));
    else if (earlier && alt_io_has_features(earlier, "streets"))
        ALT_TRY(allot_io_source_read(earlier, &how, &layer));
    return layer ? alt_io_input_make(town, layer, "street_id", &town->street_input) : ALLOT_OK;
}

// Blocks that are made afresh know nothing of what the user set on the earlier ones.
static void note_own_params(allot_io_town *town, allot_io_source *earlier)
{
    OGRLayerH blocks = GDALDatasetGetLayerByName(earlier->dataset, "blocks");
    if (!blocks) return;
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(blocks);
    char filter[2000] = "0";
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        if (OGR_FD_GetFieldIndex(fields, name) >= 0)
            CPLStrlcat(filter, CPLSPrintf(" OR \"%s\" NOTNULL", name), sizeof filter);
    }
    if (OGR_L_SetAttributeFilter(blocks, filter) == OGRERR_NONE &&
        OGR_L_GetFeatureCount(blocks, TRUE) > 0)
        alt_io_notice(town->io,
                      "%s: its blocks are made anew from its streets, without the parameters set "
                      "on them; --layer blocks keeps those, as does --previous",
                      town->path);
    OGR_L_SetAttributeFilter(blocks, NULL);
}

static void note_added_fields(allot_io_town *town, allot_io_source *earlier)
{
    OGRLayerH parcels = GDALDatasetGetLayerByName(earlier->dataset, "parcels");
    OGRLayerH blocks = GDALDatasetGetLayerByName(earlier->dataset, "blocks");
    const char *carry = allot_params_get(town->params[ALLOT_SCOPE_LOTS], "carry");
    OGRFeatureDefnH fields = parcels ? OGR_L_GetLayerDefn(parcels) : NULL;
    for (int i = 0; fields && i < OGR_FD_GetFieldCount(fields); i++) {
        const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i));
        size_t prefix = STARTS_WITH(name, ALT_PARENT_PREFIX) ? strlen(ALT_PARENT_PREFIX) : 0;
        bool carried = alt_carries(carry, name + prefix) && blocks &&
                       OGR_L_FindFieldIndex(blocks, name + prefix, TRUE) >= 0;
        if (!carried && !alt_io_is_parcel_field(alt_io_columns_of(earlier), name))
            alt_io_notice(
                town->io,
                "%s: the field %s of its parcels is not carried to new ones without --previous",
                town->path, name);
    }
}

static const char *usual_layer(const allot_io_source *source, const allot_io_town_options *options)
{
    const char *made_from = allot_io_source_record(source, "blocks_from");
    if (options->shapes == ALLOT_IO_LINE) return "streets";
    if (options->shapes == ALLOT_IO_POLYGON || options->streets) return "blocks";
    if (made_from && strcmp(made_from, "streets") != 0) return "blocks";
    // A layout is divided by its blocks, which know its parks, also once it has been edited.
    if (allot_io_source_record(source, ALT_IO_LEVEL_KEY) && !options->followed) return "blocks";
    return allot_io_source_has_layer(source, "streets") ? "streets" : "blocks";
}

static allot_status read_layers(allot_io_town *town, allot_io_source *source,
                                const allot_io_town_options *options)
{
    allot_io_source *earlier = allot_io_source_record(source, "format_version") ? source : NULL;
    allot_io_read_options how = {sizeof how, options->layer, usual_layer(source, options),
                                 options->streets ? ALLOT_IO_POLYGON : options->shapes,
                                 .unchecked = true};
    if (options->shapes == ALLOT_IO_POLYGON) how.shapes |= ALT_IO_LAND;
    town->says_streets = options->shapes == ALLOT_IO_LINE || options->width_field ||
                         allot_params_get(town->params[ALLOT_SCOPE_STREETS], "street_width");
    (void)allot_params_get_number(town->params[ALLOT_SCOPE_STREETS], "join", &town->io->gap);
    if (options->no_fields && !options->width_field && !options->zone_table)
        how.keep_field = field_matters;
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    if (earlier && allot_io_source_record(earlier, ALT_IO_LEVEL_KEY)) {
        const char *field = allot_io_source_record(earlier, ALT_IO_LEVEL_FIELD_KEY);
        ALT_NEED(town->level_field = alt_arena_text(&town->arena, field ? field : "level"));
    }
    if (earlier && !options->followed) note_added_fields(town, earlier);
    town->from_streets = layer->shape == ALLOT_IO_LINE;
    if (town->from_streets) {
        town->street_input.layer = layer;
        if (!layer->is_ours && alt_osm_has_streets(layer, &layer->features) == ALT_OSM_SURELY)
            ALT_TRY(alt_osm_add_ring_roads(source, layer));
        ALT_TRY(alt_io_input_make(town, layer, "street_id", &town->street_input));
        if (earlier && !options->followed) note_own_params(town, earlier);
    } else {
        ALT_TRY(alt_io_input_make(town, layer, "block_id", &town->block_input));
        ALT_TRY(read_streets_of_blocks(town, earlier, options));
    }
    town->clip_blocks = options->boundary || options->exclude;
    ALT_TRY(alt_io_read_land(town->io, earlier, options->boundary, "boundary", &town->boundary));
    how = (allot_io_read_options){sizeof how, .usual = "zones", .shapes = ALLOT_IO_POLYGON,
                                  .keep_field = options->zone_table ? NULL : is_param};
    return options->zones ? allot_io_read(town->io, options->zones, &how, &town->zones) : ALLOT_OK;
}

// --exclude replaces the exclusions of an earlier result, but for those that OpenStreetMap gave it.
static allot_status read_exclusions(allot_io_town *town, allot_io_source *source,
                                    const allot_io_town_options *options)
{
    alt_io_exclusion_options how = {options->exclude, options->exclude_width, options->context,
                                    town->network};
    bool own_context = town->from_streets && town->has_osm_streets;
    bool any_context = own_context || alt_io_is_from_osm(source);
    uint32_t context;
    ALT_TRY(
        alt_osm_parse_context(town->io, options->context ? options->context : "auto", &context));
    if (allot_io_source_record(source, "format_version"))
        ALT_TRY(
            alt_io_read_earlier_exclusions(source, context, !options->exclude, &town->exclusions));
    town->inherits_context = own_context || town->exclusions ? 0 : context;
    town->inherits_others = !options->exclude && !town->exclusions;
    if (own_context) ALT_TRY(alt_io_read_context(source, &how, &town->exclusions));
    ALT_TRY(alt_io_read_exclusions(town->io, &how, &town->exclusions, &any_context));
    if (!any_context && !options->followed) alt_io_note_unused_context(town->io, options->context);
    return ALLOT_OK;
}

static allot_status read_town(allot_io_town *town, allot_io_source *source,
                              const allot_io_town_options *options)
{
    ALT_NEED(town->path = alt_arena_text(&town->arena, source->path));
    if (options->width_field)
        ALT_NEED(town->width_field = alt_arena_text(&town->arena, options->width_field));
    for (const char *const *map = options->maps; map && *map; map++) {
        const char *copy = alt_arena_text(&town->arena, *map);
        ALT_NEED(copy && ALT_PUSH(&town->arena, town->maps, copy));
    }
    ALT_TRY(settle_params(town, source, ALLOT_SCOPE_LOTS, options->lot_params));
    ALT_TRY(settle_params(town, source, ALLOT_SCOPE_STREETS, options->street_params));
    ALT_TRY(read_layers(town, source, options));
    ALT_TRY(allot_network_new(town->io->context, &town->network));
    if (town->street_input.layer) ALT_TRY(alt_io_add_streets(town, options));
    ALT_TRY(read_exclusions(town, source, options));
    if (options->zone_table)
        ALT_TRY(alt_io_read_table(town->io, options->zone_table, &town->zone_table));
    if (!town->from_streets) ALT_TRY(alt_io_add_blocks(town));
    return alt_io_read_holdings(town, source, options);
}

allot_status alt_io_town_of_source(allot_io_source *source, const allot_io_town_options *options,
                                   allot_io_town **out)
{
    allot_io_town *town = calloc(1, sizeof *town);
    if (town) town->io = source->io;
    alt_io_enter();
    allot_status status = town ? read_town(town, source, options) : ALLOT_NO_MEMORY;
    *out = status == ALLOT_OK ? town : NULL;
    if (status != ALLOT_OK) allot_io_town_free(town);
    return alt_io_leave(source->io, status);
}

allot_status allot_io_town_read(allot_io *io, const char *path,
                                const allot_io_town_options *options, allot_io_town **out)
{
    *out = NULL;
    allot_io_town_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    allot_status status = alt_io_town_of_source(source, &own, out);
    allot_io_source_free(source);
    return status;
}

allot_status alt_io_add_land(allot_io_layer *layer, bool bounds, allot_network *network)
{
    allot_context *context = layer ? layer->io->context : NULL;
    int32_t field = layer ? allot_io_layer_find(layer, "resource") : -1;
    for (int64_t i = 0; layer && i < layer->features.count; i++) {
        const allot_io_feature *land = &layer->features.items[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *resource = allot_io_value_text(alt_io_value_of(land, field), room);
        allot_status status = bounds ? allot_network_add_boundary(context, network, &land->outline)
                                     : allot_network_add_exclusion(context, network, &land->outline,
                                                                   *resource ? resource : NULL);
        if (status == ALLOT_BAD_GEOMETRY)
            alt_io_skip(layer, land->id, allot_context_error(context));
        else ALT_TRY(status);
    }
    return ALLOT_OK;
}

static allot_status add_limits(allot_io_town *town, allot_network *network)
{
    ALT_TRY(alt_io_add_land(town->boundary, true, network));
    return alt_io_add_land(town->exclusions, false, network);
}

static allot_status fit_blocks(allot_io_town *town)
{
    if (!town->fit_edges && !town->clip_blocks) return ALLOT_OK;
    allot_network *bare = NULL;
    if (!town->fit_edges) ALT_TRY(allot_network_new(town->io->context, &bare));
    allot_network *network = bare ? bare : town->network;
    allot_blocks *pieces;
    allot_status status = add_limits(town, network);
    if (status == ALLOT_OK)
        status = allot_network_adopt(town->io->context, network, town->blocks, &pieces);
    allot_network_free(bare);
    return status == ALLOT_OK ? alt_io_replace_blocks(town, pieces) : status;
}

static allot_status cut_turning_circles(allot_io_town *town)
{
    const allot_params *params = town->params[ALLOT_SCOPE_STREETS];
    double radius = 0;
    (void)allot_params_get_number(params, "turning_radius", &radius);
    if (radius == 0 || allot_blocks_count(town->blocks) == 0) return ALLOT_OK;
    allot_blocks *pieces;
    int64_t count;
    ALT_TRY(allot_network_cut_turning_circles(town->io->context, town->network, town->blocks,
                                              params, &pieces, &count));
    if (count == 0 && town->asks_for_circles)
        alt_io_notice(town->io, "turning_radius changes nothing, as %s",
                      town->street_input.layer
                          ? "no dead end among the blocks is narrower than its circle"
                          : "the blocks came without streets");
    return alt_io_replace_blocks(town, pieces);
}

allot_status alt_io_town_terrain(const allot_io_town *town, allot_terrain *out)
{
    alt_io_land land = ALT_IO_NO_LAND;
    *out = (allot_terrain){0};
    if (!alt_io_has_terrain(town->io)) return ALLOT_OK;
    alt_io_land_add_blocks(&land, town->blocks);
    alt_io_land_add_streets(&land, town->network);
    return alt_io_land_terrain(town->io, &land, out);
}

static allot_status make_blocks(allot_io_town *town)
{
    if (town->from_streets) {
        ALT_TRY(alt_io_drop_symbols(town));
        ALT_TRY(add_limits(town, town->network));
        ALT_TRY(allot_network_blocks(town->io->context, town->network,
                                     town->params[ALLOT_SCOPE_STREETS], &town->blocks));
        alt_io_note_lone_ring(town);
    } else {
        ALT_TRY(fit_blocks(town));
        ALT_TRY(cut_turning_circles(town));
    }
    ALT_TRY(alt_io_check_cancel(town->io));
    if (town->from_streets || allot_blocks_count(town->blocks) > 0)
        ALT_TRY(alt_io_town_terrain(town, &town->terrain));
    allot_blocks_set_ground(town->blocks, town->terrain.ground);
    if (allot_blocks_count(town->blocks) > 0) return alt_io_finish_blocks(town);
    if (town->boundary || !town->from_streets)
        return alt_io_fail_code(town->io, ALLOT_CODE_NO_LAND,
                                "%s: no land is left inside --boundary and outside --exclude",
                                town->path);
    return alt_io_fail_code(
        town->io, ALLOT_CODE_NO_LAND,
        "%s: its streets enclose no land; close the town's edge with --boundary, or "
        "gaps with a larger --join",
        town->path);
}

allot_status allot_io_town_make_blocks(allot_io_town *town)
{
    alt_io_enter();
    return alt_io_leave(town->io, make_blocks(town));
}

allot_status allot_io_town_of(allot_io *io, allot_network *network, allot_blocks *blocks,
                              allot_io_town **out)
{
    *out = malloc(sizeof **out);
    if (*out) {
        **out = (allot_io_town){.io = io, .network = network, .blocks = blocks};
        return ALLOT_OK;
    }
    allot_network_free(network);
    allot_blocks_free(blocks);
    return alt_io_finish(io, ALLOT_NO_MEMORY);
}

void allot_io_town_free(allot_io_town *town)
{
    if (!town) return;
    for (int32_t i = 0; i < ALT_IO_SCOPES; i++) allot_params_free(town->params[i]);
    for (int32_t i = 0; i < ALT_COUNT(town->lists); i++) free(town->lists[i].items);
    allot_io_layer_free(town->street_input.layer);
    allot_io_layer_free(town->block_input.layer);
    allot_io_layer_free(town->boundary);
    allot_io_layer_free(town->exclusions);
    allot_io_layer_free(town->zones);
    allot_io_layer_free(town->zone_table);
    allot_io_layer_free(town->buildings);
    alt_io_grading_free(&town->grading);
    allot_network_free(town->network);
    allot_blocks_free(town->blocks);
    free(town->street_origins.items);
    free(town->block_origins.items);
    alt_arena_free(&town->arena);
    free(town);
}

int64_t allot_io_town_street_count(const allot_io_town *town)
{
    return town->network ? allot_network_street_count(town->network) : 0;
}

const allot_blocks *allot_io_town_blocks(const allot_io_town *town)
{
    return town->blocks;
}

const allot_params *allot_io_town_params(const allot_io_town *town, allot_scope scope)
{
    return (unsigned)scope < ALT_IO_SCOPES ? town->params[scope] : NULL;
}
