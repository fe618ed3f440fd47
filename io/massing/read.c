// Polygons and their fields as lots.
#include "geometry/index.h"
#include "massing/settings.h"

#include "base/units.h"
#include "base/values.h"
#include "terrain/terrain.h"
#include "town/town.h"

#include <inttypes.h>
#include <math.h>

struct allot_io_estate {
    allot_lots *lots;
    allot_io_town *streets; // May be NULL.
    alt_extent box;
    alt_io_land land; // Until it is graded.
    allot_ground *ground;
};

typedef struct {
    allot_io *io;
    allot_io_estate *estate;
    allot_io_layer *parcels, *blocks;
    int32_t id, seed, kind, widths, roles; // Fields, or -1.
    ALT_LIST(double) edge_widths;
    ALT_LIST(uint8_t) edge_roles;
    alt_io_buffer text;
    int64_t without_streets;
} reader;

static bool field_matters(const char *name)
{
    static const char *const names[] = {"parcel_id", "block_id",      "seed",
                                        "kind",      "street_widths", "edge_roles"};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if (alt_io_field_is(name, names[i])) return true;
    return alt_io_is_massing_field(name);
}

// Copies a list into `r->text` with a NUL after each item. `*count` is how many there are.
static allot_status split(reader *r, allot_value list, int32_t *count)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    r->text.count = 0;
    ALT_NEED(alt_io_append_text(&r->text, allot_io_value_text(list, room)));
    *count = 1;
    for (char *comma = r->text.items; (comma = strchr(comma, ',')); ++*count) *comma++ = '\0';
    return ALLOT_OK;
}

// Leaves the lot without streets if the fields do not fit its edges, as after an edit in a GIS.
static allot_status read_edges(reader *r, const allot_io_feature *feature, allot_lot *lot)
{
    int32_t edges = alt_point_count(&feature->outline), count;
    ALT_NEED(ALT_RESERVE(ALT_HEAP, r->edge_widths, edges) &&
             ALT_RESERVE(ALT_HEAP, r->edge_roles, edges));
    ALT_TRY(split(r, alt_io_value_of(feature, r->widths), &count));
    if (count != edges) return ALLOT_OK;
    const char *item = r->text.items;
    for (int32_t i = 0; i < edges; i++, item += strlen(item) + 1) {
        double *width = &r->edge_widths.items[i];
        if (!allot_io_read_number(item, width) || *width < 0 || *width > 1000) return ALLOT_OK;
    }
    lot->street_widths = r->edge_widths.items;
    lot->starts_with_front = true;
    ALT_TRY(split(r, alt_io_value_of(feature, r->roles), &count));
    if (count != edges) return ALLOT_OK;
    item = r->text.items;
    for (int32_t i = 0; i < edges; i++, item += strlen(item) + 1)
        r->edge_roles.items[i] = strcmp(item, "front") == 0 ? ALLOT_ROLE_FRONT : ALLOT_ROLE_SIDE;
    lot->edge_roles = r->edge_roles.items;
    return ALLOT_OK;
}

static allot_kind kind_of(allot_value value)
{
    for (allot_kind kind = 0; value.type == ALLOT_TYPE_TEXT && allot_kind_name(kind); kind++)
        if (strcmp(value.text, allot_kind_name(kind)) == 0) return kind;
    return ALLOT_KIND_LOT;
}

static allot_status add_lot(reader *r, const allot_lot *lot)
{
    allot_io_estate *e = r->estate;
    ALT_TRY(allot_lots_add(r->io->context, e->lots, lot));
    r->without_streets += !lot->street_widths;
    if (alt_io_has_terrain(r->io))
        alt_io_land_add_polygon(&e->land, &lot->outline, r->parcels->features.count);
    ALT_NEED(!e->land.failed);
    allot_point p = lot->outline.points[0];
    e->box = alt_extent_join(e->box, (alt_extent){p, p});
    return ALLOT_OK;
}

static allot_status add_repaired(reader *r, const allot_io_feature *feature, allot_lot lot)
{
    alt_io_features pieces = {0};
    allot_status status = alt_io_repair(r->parcels, feature, &pieces);
    lot.street_widths = NULL;
    lot.edge_roles = NULL;
    lot.starts_with_front = false;
    for (int64_t i = 0; status == ALLOT_OK && i < pieces.count; i++) {
        lot.outline = pieces.items[i].outline;
        if ((status = add_lot(r, &lot)) != ALLOT_BAD_GEOMETRY) continue;
        alt_io_skip(r->parcels, feature->id, allot_context_error(r->io->context));
        status = ALLOT_OK;
    }
    free(pieces.items);
    return status;
}

static allot_status add_feature(reader *r, const allot_io_feature *feature,
                                const allot_params *params)
{
    ALT_TRY(alt_io_check_cancel(r->io));
    allot_lot lot = {.size = sizeof lot,
                     .outline = feature->outline,
                     .params = params,
                     .kind = kind_of(alt_io_value_of(feature, r->kind))};
    if (!alt_io_value_integer(alt_io_value_of(feature, r->id), &lot.id)) lot.id = feature->id;
    if (!alt_io_value_integer(alt_io_value_of(feature, r->seed), &lot.seed)) lot.seed = 0;
    if (r->widths >= 0) ALT_TRY(read_edges(r, feature, &lot));
    allot_status status = add_lot(r, &lot);
    if (status == ALLOT_BAD_GEOMETRY) status = add_repaired(r, feature, lot);
    if (status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(r->io, status, "%s: %s %" PRId64 ": %s", r->parcels->path,
                       alt_io_feature_word(r->parcels), feature->id,
                       allot_context_error(r->io->context));
}

static allot_status add_lots(reader *r, const allot_io_estate_options *options)
{
    const alt_io_features *features = &r->parcels->features;
    r->id = allot_io_layer_find(r->parcels, "parcel_id");
    r->seed = allot_io_layer_find(r->parcels, "seed");
    r->kind = allot_io_layer_find(r->parcels, "kind");
    r->widths = allot_io_layer_find(r->parcels, "street_widths");
    r->roles = allot_io_layer_find(r->parcels, "edge_roles");
    allot_params **params = ALT_ZEROED(&r->parcels->arena, allot_params *, features->count);
    ALT_NEED(params);
    allot_status status = alt_io_gather_massing(r->parcels, r->blocks, options, params);
    for (int64_t i = 0; i < features->count; i++) {
        if (status == ALLOT_OK) status = add_feature(r, &features->items[i], params[i]);
        allot_params_free(params[i]);
    }
    ALT_TRY(status);
    return allot_lots_count(r->estate->lots) ? ALLOT_OK : alt_io_fail_unusable(r->parcels);
}

static allot_status read_streets(reader *r, const char *path,
                                 const allot_io_estate_options *options)
{
    allot_params *params;
    ALT_TRY(allot_params_new(r->io->context, ALLOT_SCOPE_STREETS, &params));
    allot_io_town_options how = {sizeof how,
                                 .shapes = ALLOT_IO_LINE,
                                 .no_fields = true,
                                 .width_field = options->width_field,
                                 .street_params = params,
                                 .followed = true};
    allot_status status = ALLOT_OK;
    if (options->street_width != 0)
        status =
            allot_params_set_number(r->io->context, params, "street_width", options->street_width);
    if (status == ALLOT_OK) status = allot_io_town_read(r->io, path, &how, &r->estate->streets);
    allot_params_free(params);
    ALT_TRY(status);
    // A model shows the excluded land, and gives a street that ends on the boundary no turning
    // circle.
    allot_io_town *town = r->estate->streets;
    ALT_TRY(alt_io_add_land(town->boundary, true, town->network));
    return alt_io_add_land(town->exclusions, false, town->network);
}

static allot_status find_streets(reader *r, double width)
{
    if (r->without_streets == 0) return ALLOT_OK;
    const allot_network *network = allot_io_estate_streets(r->estate);
    if (width == 0)
        allot_io_read_number(allot_param_find(ALLOT_SCOPE_STREETS, "street_width")->default_value,
                             &width);
    if (network)
        alt_io_notice(r->io,
                      "%s: %" PRId64 " parcels do not say where their streets are, so their fronts "
                      "were worked out from the street lines",
                      r->parcels->path, r->without_streets);
    else
        alt_io_notice(r->io,
                      "%s: %" PRId64
                      " parcels do not say where their streets are, so every edge with "
                      "no neighbour was taken to be on a street %s wide; --streets does better",
                      r->parcels->path, r->without_streets, ALT_SHOWN(r->io->context, width, "m"));
    return allot_lots_find_streets(r->io->context, r->estate->lots, network, width);
}

// Most blocks have no field of massing, and then need not be read.
static bool blocks_matter(const allot_io_source *source)
{
    if (!alt_io_has_features(source, "blocks")) return false;
    OGRLayerH blocks = GDALDatasetGetLayerByName(source->dataset, "blocks");
    OGRFeatureDefnH fields = blocks ? OGR_L_GetLayerDefn(blocks) : NULL;
    for (int i = 0; fields && i < OGR_FD_GetFieldCount(fields); i++)
        if (alt_io_is_massing_field(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i))))
            return true;
    return false;
}

static allot_status read_estate(reader *r, allot_io_source *source,
                                const allot_io_estate_options *options)
{
    bool ours = allot_io_source_record(source, "format_version") != NULL;
    if (ours && !options->layer && !allot_io_source_has_layer(source, "parcels") &&
        allot_io_source_has_layer(source, "blocks"))
        return alt_io_fail(r->io, ALLOT_BAD_FILE,
                           "%s has no parcels; make them with allot subdivide, or build on whole "
                           "blocks with --layer blocks",
                           source->path);
    allot_io_read_options how = {sizeof how,       options->layer,    "parcels",
                                 ALLOT_IO_POLYGON, .unchecked = true, .keep_field = field_matters};
    ALT_TRY(allot_io_source_read(source, &how, &r->parcels));
    how.layer = "blocks";
    if (blocks_matter(source)) ALT_TRY(allot_io_source_read(source, &how, &r->blocks));
    if (options->streets) ALT_TRY(read_streets(r, options->streets, options));
    else if (source->format == ALT_IO_GEOPACKAGE && alt_io_has_features(source, "streets"))
        ALT_TRY(read_streets(r, source->path, options));
    ALT_TRY(allot_lots_new(r->io->context, &r->estate->lots));
    ALT_TRY(add_lots(r, options));
    return find_streets(r, options->street_width);
}

allot_status allot_io_estate_read(allot_io *io, const char *path,
                                  const allot_io_estate_options *options, allot_io_estate **out)
{
    *out = NULL;
    allot_io_estate_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    reader r = {.io = io, .estate = malloc(sizeof *r.estate)};
    if (r.estate) *r.estate = (allot_io_estate){.box = ALT_NO_EXTENT, .land = ALT_IO_NO_LAND};
    alt_io_enter();
    allot_status status = r.estate ? read_estate(&r, source, &own) : ALLOT_NO_MEMORY;
    allot_io_source_free(source);
    allot_io_layer_free(r.parcels);
    allot_io_layer_free(r.blocks);
    free(r.edge_widths.items);
    free(r.edge_roles.items);
    free(r.text.items);
    if (status == ALLOT_OK) *out = r.estate;
    else allot_io_estate_free(r.estate);
    return alt_io_leave(io, status);
}

void allot_io_estate_free(allot_io_estate *estate)
{
    if (!estate) return;
    allot_lots_free(estate->lots);
    alt_arena_free(&estate->land.arena);
    allot_ground_free(estate->ground);
    allot_io_town_free(estate->streets);
    free(estate);
}

allot_status allot_io_estate_grade(allot_io *io, allot_io_estate *estate, const allot_ground **out)
{
    *out = estate->ground;
    if (estate->ground || !alt_io_has_terrain(io)) return ALLOT_OK;
    const allot_network *network = allot_io_estate_streets(estate);
    alt_io_land_add_streets(&estate->land, network);
    alt_io_land land = estate->land;
    estate->land = (alt_io_land){.box = land.box};
    allot_terrain terrain;
    ALT_TRY(alt_io_land_terrain(io, &land, &terrain));
    ALT_TRY(alt_io_graded_ground(io, terrain, network, estate->land.box, &estate->ground));
    allot_lots_set_ground(estate->lots, *out = estate->ground);
    return ALLOT_OK;
}

const allot_lots *allot_io_estate_lots(const allot_io_estate *estate)
{
    return estate->lots;
}

const allot_network *allot_io_estate_streets(const allot_io_estate *estate)
{
    return estate->streets ? estate->streets->network : NULL;
}

const allot_params *allot_io_estate_street_params(const allot_io_estate *estate)
{
    return estate->streets ? allot_io_town_params(estate->streets, ALLOT_SCOPE_STREETS) : NULL;
}

allot_point allot_io_estate_middle(const allot_io_estate *estate)
{
    return (allot_point){100 * round((estate->box.low.x + estate->box.high.x) / 200),
                         100 * round((estate->box.low.y + estate->box.high.y) / 200)};
}
