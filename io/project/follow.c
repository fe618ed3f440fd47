// A town as an edit of an earlier result.
#include "project/load.h"
#include "town/exclusions.h"
#include "town/holdings.h"

allot_status allot_io_city_settings(allot_io *io, const char *path, allot_scope scope,
                                    allot_params *params)
{
    allot_io_source *source = NULL;
    const char *layer = NULL;
    alt_io_enter();
    allot_status status = alt_io_open_named(io, path, &layer, &source);
    if (status == ALLOT_OK) status = alt_io_inherit_recorded(source, scope, params);
    allot_io_source_free(source);
    return alt_io_leave(io, status);
}

static allot_status open_previous(alt_io_loading *l, const allot_io_town *town, const char *path)
{
    const char *layer = NULL;
    ALT_TRY(alt_io_open_named(l->io, path, &layer, &l->source));
    bool whole = allot_io_source_has_layer(l->source, "blocks") &&
                 allot_io_source_has_layer(l->source, "parcels") && l->source->format != ALT_IO_DXF;
    if (!whole || (layer && !EQUAL(layer, "parcels"))) ALT_TRY(alt_io_read_lone_parcels(l, layer));
    return alt_io_presume_result(l, town->from_streets);
}

// The ids that the file itself gives, with 0 for those that were made up in reading it.
static int64_t *own_ids(alt_arena *arena, const alt_io_input *input, const alt_io_origin *origins,
                        int64_t known, int64_t count, const char *field)
{
    int64_t *ids = ALT_ZEROED(arena, int64_t, count + 1);
    for (int64_t i = 0; ids && i < known; i++)
        if (alt_io_own_id(input->layer, origins[i].feature, field) == origins[i].id)
            ids[i] = origins[i].id;
    return ids;
}

static allot_status make_blocks(alt_io_loading *l, allot_io_town *town)
{
    if (town->from_streets && !town->boundary)
        ALT_TRY(alt_io_read_land(l->io, l->source, NULL, "boundary", &town->boundary));
    if (town->from_streets)
        ALT_TRY(alt_io_read_earlier_exclusions(l->source, town->inherits_context,
                                               town->inherits_others, &town->exclusions));
    if (town->has_osm_streets && town->inherits_others && alt_io_is_from_osm(l->source) &&
        alt_io_has_features(l->source, "exclusions"))
        alt_io_notice(l->io,
                      "%s: its water, railways and parks give way to those of %s; if any came from "
                      "--exclude, give that again",
                      l->source->path, town->path);
    if (!town->buildings) ALT_TRY(alt_io_read_buildings(l->io, l->source, NULL, &town->buildings));
    ALT_TRY(allot_io_town_make_blocks(town));
    // Only then has the network the land already.
    if (town->from_streets || town->fit_edges) return ALLOT_OK;
    ALT_TRY(alt_io_add_land(town->boundary, true, town->network));
    return alt_io_add_land(town->exclusions, false, town->network);
}

// `fresh` is for the town's side, and `l` for the earlier result's.
static allot_status follow(alt_io_loading *l, alt_io_loading *fresh, allot_io_town *town,
                           const char *previous, int64_t parcels[3])
{
    allot_context *context = l->io->context;
    if (town->from_streets && town->blocks)
        return alt_io_fail(l->io, ALLOT_BAD_ARGUMENT, "the town's blocks have been made already");
    ALT_TRY(open_previous(l, town, previous));
    if (allot_io_source_is_layout(l->source))
        alt_io_notice(
            l->io, "%s: its plots are not carried over, so the result is no layout that can go on",
            previous);
    ALT_TRY(allot_city_new(context, &l->city));
    fresh->city = l->city;
    allot_city_limit_history(l->city, 0);
    ALT_TRY(alt_io_restore(l));
    ALT_TRY(alt_io_keep_widths(l, town));
    ALT_TRY(make_blocks(l, town));
    if (l->dissolved) ALT_TRY(alt_io_keep_own_seeds(town));
    if (town->terrain.ground) ALT_TRY(allot_city_set_terrain(context, l->city, town->terrain));

    int64_t streets = town->street_origins.count;
    allot_city_version version = {
        sizeof version,
        town->network,
        town->blocks,
        !town->from_streets,
        town->params[ALLOT_SCOPE_LOTS],
        town->params[ALLOT_SCOPE_STREETS],
        own_ids(&l->arena, &town->street_input, town->street_origins.items, streets, streets,
                "street_id"),
        own_ids(&l->arena, &town->block_input, town->block_origins.items, town->block_origins.count,
                allot_blocks_count(town->blocks), "block_id")};
    ALT_NEED(version.street_ids && version.block_ids);
    ALT_TRY(allot_city_replace(context, l->city, &version));
    for (allot_change change = 0; parcels && change <= ALLOT_CHANGE_RETIRED; change++)
        (void)allot_city_changes(l->city, ALLOT_LAYER_PARCELS, change, &parcels[change]);
    ALT_TRY(allot_city_begin(context, l->city, ALLOT_STEP_NEW));
    ALT_TRY(alt_io_adopt_town_values(fresh, town, version.street_ids, version.block_ids));
    ALT_TRY(allot_city_commit(context, l->city));
    allot_city_limit_history(l->city, ALT_IO_USUAL_HISTORY);
    return ALLOT_OK;
}

allot_status allot_io_city_follow(allot_io_town *town, const char *previous, int64_t parcels[3],
                                  allot_city **out)
{
    alt_io_loading l = {.io = town->io,
                        .unzone = town->zones || town->zone_table || town->maps.count > 0},
                   fresh = {.io = town->io};
    alt_io_enter();
    allot_status status = follow(&l, &fresh, town, previous, parcels);
    alt_io_loading_free(&l);
    alt_io_loading_free(&fresh);
    *out = status == ALLOT_OK ? l.city : NULL;
    if (status != ALLOT_OK) allot_city_free(l.city);
    return alt_io_leave(town->io, status);
}
