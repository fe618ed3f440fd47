// Polygons, with whatever their file and the options say of their streets and site, as a plat.
#include "analysis/plat.h"

#include "base/values.h"
#include "geometry/index.h"
#include "geometry/samples.h"
#include "town/exclusions.h"

#include <string.h>

#define WIDEST_STREET 1000

enum { ID, BLOCK, KIND, STREET, WIDTHS, ROLES, NAME, NUMBER, USE, TYPE, HEIGHT, SLOPE, FIELDS };

// Those from NUMBER on are in the order of the optional columns.
static const char *const names[FIELDS + 1] = {
    "parcel_id",  "block_id", "kind",     "street_id", "street_widths", "edge_roles", "name",
    "lot_number", "use",      "lot_type", "height",    "slope",         NULL};

typedef struct {
    allot_io *io;
    allot_io_source *source;
    const allot_io_plat_options *options;
    allot_io_plat *out;
    int32_t fields[FIELDS];
    ALT_LIST(allot_parcel) parcels;
    allot_io_layer *block_layer, *parks, *entrances;
    allot_blocks *blocks;
    alt_io_standards standards;
    alt_arena arena;
} reader;

// ---- Parcels

static bool field_matters(const char *name)
{
    for (int32_t i = 0; i < FIELDS; i++)
        if (alt_io_field_is(name, names[i]) ||
            (i >= NUMBER && strcmp(name, alt_io_optional_name(i - NUMBER, true)) == 0))
            return true;
    return false;
}

// In a file of ours, a field with the name of an optional one may be the user's. In another file,
// a height is more likely that of a building than of the ground.
static void find_fields(reader *r)
{
    const allot_io_plat *p = r->out;
    for (int32_t i = 0; i < FIELDS; i++) {
        const char *name = names[i];
        if (i >= NUMBER && p->ours) {
            int32_t bit = i - NUMBER;
            name = p->columns.present >> bit & 1
                       ? alt_io_optional_name(bit, p->columns.renamed >> bit & 1)
                       : NULL;
        }
        r->fields[i] = name && (p->ours || i < HEIGHT) ? allot_io_layer_find(p->layer, name) : -1;
    }
    if (r->options->streets) r->fields[WIDTHS] = -1;
}

static int64_t integer_of(const reader *r, const allot_io_feature *feature, int field, int64_t most)
{
    int64_t integer;
    bool read = alt_io_value_integer(alt_io_value_of(feature, r->fields[field]), &integer);
    return read && integer > 0 && integer <= most ? integer : 0;
}

static const char *text_of(const reader *r, const allot_io_feature *feature, int field)
{
    allot_value value = alt_io_value_of(feature, r->fields[field]);
    return value.type == ALLOT_TYPE_TEXT ? value.text : "";
}

// Leaves the parcel without streets if the lists do not fit its edges, as after an edit in a GIS.
static allot_status read_edges(reader *r, const allot_io_feature *feature, allot_parcel *parcel)
{
    int32_t count = alt_point_count(&feature->outline), commas = 0;
    const char *list = text_of(r, feature, WIDTHS);
    for (const char *c = list; *c; c++) commas += *c == ',';
    if (commas != count - 1) return ALLOT_OK;
    double *widths = ALT_NEW(&r->arena, double, count);
    uint8_t *roles = ALT_NEW(&r->arena, uint8_t, count);
    ALT_NEED(widths && roles);
    alt_span rest = alt_span_of(list), role_list = alt_span_of(text_of(r, feature, ROLES));
    for (int32_t i = 0; i < count; i++) {
        if (!alt_read_number(alt_span_next(&rest, ','), "", &widths[i]) || widths[i] < 0 ||
            widths[i] > WIDEST_STREET)
            return ALLOT_OK;
        alt_span role = alt_span_next(&role_list, ',');
        roles[i] = role.length > 0 && *role.start == 'f' ? ALLOT_ROLE_FRONT : ALLOT_ROLE_SIDE;
    }
    parcel->street_widths = widths;
    parcel->edge_roles = roles;
    return ALLOT_OK;
}

static void read_kind(const reader *r, const allot_io_feature *feature, allot_parcel *parcel)
{
    const char *kind = text_of(r, feature, KIND), *use = text_of(r, feature, USE);
    for (allot_kind k = 0; allot_kind_name(k); k++)
        if (strcmp(kind, allot_kind_name(k)) == 0) parcel->kind = k;
    for (allot_use u = ALLOT_USE_PARK; allot_use_name(u); u++)
        if ((*use && alt_io_same_word(use, allot_use_name(u))) ||
            strcmp(kind, allot_use_name(u)) == 0)
            parcel->use = u;
    if (parcel->use != ALLOT_USE_NONE) parcel->kind = ALLOT_KIND_OPEN;
}

static allot_status read_parcel(reader *r, const allot_io_feature *feature)
{
    const int64_t most_id = INT64_C(1) << 53;
    allot_parcel p = {.id = integer_of(r, feature, ID, most_id),
                      .block_id = integer_of(r, feature, BLOCK, most_id),
                      .street_id = integer_of(r, feature, STREET, most_id),
                      .outline = feature->outline,
                      .lot_number = (int32_t)integer_of(r, feature, NUMBER, INT32_MAX),
                      .lot_type = (int16_t)integer_of(r, feature, TYPE, INT16_MAX)};
    if (p.id == 0) p.id = feature->id;
    read_kind(r, feature, &p);
    if (allot_io_value_number(alt_io_value_of(feature, r->fields[HEIGHT]), &p.height))
        p.known |= ALLOT_KNOWN_HEIGHT;
    if (allot_io_value_number(alt_io_value_of(feature, r->fields[SLOPE]), &p.slope))
        p.known |= ALLOT_KNOWN_SLOPE;
    ALT_TRY(read_edges(r, feature, &p));
    ALT_NEED(ALT_PUSH(ALT_HEAP, r->parcels, p));
    return ALLOT_OK;
}

static allot_status read_parcels(reader *r)
{
    allot_io_plat *p = r->out;
    allot_io_read_options how = {sizeof how, r->options->layer, "parcels", ALLOT_IO_POLYGON,
                                 .keep_field = r->options->fields ? NULL : field_matters};
    ALT_TRY(allot_io_source_read(r->source, &how, &p->layer));
    find_fields(r);
    for (int32_t i = 0; i < p->layer->features.count; i++)
        ALT_TRY(read_parcel(r, &p->layer->features.items[i]));
    return ALLOT_OK;
}

static void make_park(allot_parcel *parcel)
{
    parcel->kind = ALLOT_KIND_OPEN;
    parcel->use = ALLOT_USE_PARK;
}

// A park that the parcels already cover is not added again.
static allot_status add_park(reader *r, const allot_polygon *park, const alt_vec *middles,
                             int64_t *last_id)
{
    alt_extent box = alt_polygon_extent(park);
    bool covered = false;
    for (int32_t i = 0; i < r->out->layer->features.count; i++) {
        if (!alt_extent_meet(box, (alt_extent){middles[i], middles[i]}) ||
            !alt_polygon_contains(park, middles[i]))
            continue;
        covered = true;
        make_park(&r->parcels.items[i]);
    }
    if (covered) return ALLOT_OK;
    allot_parcel own = {
        .id = ++*last_id, .outline = *park, .kind = ALLOT_KIND_OPEN, .use = ALLOT_USE_PARK};
    ALT_NEED(ALT_PUSH(ALT_HEAP, r->parcels, own));
    return ALLOT_OK;
}

static bool plot_field_matters(const char *name)
{
    return alt_io_field_is(name, "plot_id") || alt_io_field_is(name, "park");
}

// A layout's parks are whole parcels, which only its plots tell from others.
static allot_status read_layout_parks(reader *r)
{
    if (!r->out->ours || r->fields[ID] < 0 || !alt_io_has_features(r->source, "plots"))
        return ALLOT_OK;
    allot_io_read_options how = {sizeof how, "plots", .shapes = ALLOT_IO_POLYGON, .unchecked = true,
                                 .keep_field = plot_field_matters};
    allot_io_layer *plots;
    ALT_TRY(allot_io_source_read(r->source, &how, &plots));
    int32_t id_field = allot_io_layer_find(plots, "plot_id"),
            park_field = allot_io_layer_find(plots, "park");
    for (int32_t i = 0; i < plots->features.count; i++) {
        const allot_io_feature *plot = &plots->features.items[i];
        int64_t id, park;
        if (!alt_io_value_integer(alt_io_value_of(plot, park_field), &park) || !park ||
            !alt_io_value_integer(alt_io_value_of(plot, id_field), &id))
            continue;
        for (int32_t k = 0; k < r->parcels.count; k++)
            if (r->parcels.items[k].id == id) make_park(&r->parcels.items[k]);
    }
    allot_io_layer_free(plots);
    return ALLOT_OK;
}

static allot_status read_parks(reader *r)
{
    if (!r->options->keep) return ALLOT_OK;
    ALT_TRY(alt_io_read_land(r->io, NULL, r->options->keep, "parks", &r->parks));
    alt_vec *middles = ALT_ZEROED(&r->arena, alt_vec, r->parcels.count);
    ALT_NEED(middles);
    int64_t last_id = 0;
    for (int32_t i = 0; i < r->parcels.count; i++) {
        ALT_TRY(alt_polygon_inside(&r->arena, &r->parcels.items[i].outline, &middles[i]));
        last_id = ALT_MAX(last_id, r->parcels.items[i].id);
    }
    for (int32_t i = 0; i < r->parks->features.count; i++)
        ALT_TRY(add_park(r, &r->parks->features.items[i].outline, middles, &last_id));
    return ALLOT_OK;
}

// ---- Streets, the site and the blocks

static allot_status add_land(reader *r, const char *path, const char *name, bool bounds)
{
    allot_io_layer *layer = NULL;
    alt_io_exclusion_options given = {.paths = path, .width = r->options->exclude_width};
    allot_status status = path && !bounds ? alt_io_read_exclusions(r->io, &given, &layer, NULL)
                                          : alt_io_read_land(r->io, r->source, path, name, &layer);
    if (status == ALLOT_OK) status = alt_io_add_land(layer, bounds, r->out->streets->network);
    allot_io_layer_free(layer);
    return status;
}

// Those that blocks laid, which a town keeps apart from its streets.
static allot_status add_alleys(allot_io_town *town)
{
    for (int32_t i = 0; i < town->alleys.count; i++) {
        const alt_io_laid_alley *laid = &town->alleys.items[i];
        allot_street alley = {.size = sizeof alley,
                              .points = laid->line->points,
                              .point_count = laid->line->ring_ends[0],
                              .flags = ALLOT_STREET_ALLEY | ALLOT_STREET_NO_ACCESS,
                              .width = laid->width};
        allot_status status = allot_network_add_street(town->io->context, town->network, &alley);
        if (status == ALLOT_NO_MEMORY) return status;
    }
    return ALLOT_OK;
}

static allot_status read_network(reader *r)
{
    const allot_io_plat_options *o = r->options;
    allot_io_survey_options how = {.size = sizeof how,
                                   .width_field = o->width_field,
                                   .classes = o->classes,
                                   .street_width = o->street_width};
    const char *path = o->streets;
    if (!path && (r->out->ours || r->source->format == ALT_IO_GEOPACKAGE) &&
        alt_io_has_features(r->source, "streets"))
        path = r->source->path;
    if (!path && (o->width_field || o->classes))
        alt_io_notice_code(r->io, ALLOT_NOTE_NOT_USED, "%s is not used without --streets",
                           o->classes ? "--classes" : "--width-field");
    r->out->streets_count = o->streets || r->out->ours;
    ALT_TRY(alt_io_read_street_lines(r->io, path, &how, &r->out->streets));
    if (!path) ALT_TRY(allot_network_new(r->io->context, &r->out->streets->network));
    ALT_TRY(add_alleys(r->out->streets));
    ALT_TRY(add_land(r, o->boundary, "boundary", true));
    ALT_TRY(add_land(r, o->exclude, "exclusions", false));
    allot_io_read_options points = {sizeof points, .usual = "entrances", .shapes = ALLOT_IO_POINT};
    if (o->entrances) return allot_io_read(r->io, o->entrances, &points, &r->entrances);
    if (!alt_io_has_features(r->source, "entrances")) return ALLOT_OK;
    return allot_io_source_read(r->source, &points, &r->entrances);
}

static bool block_field_matters(const char *name)
{
    return alt_io_field_is(name, "block_id") || alt_io_is_lot_rule(name);
}

// A block that is no polygon is left out, and its parcels are then taken as any survey's are.
static allot_status read_blocks(reader *r)
{
    if (!r->out->ours || r->options->no_standard || r->fields[BLOCK] < 0 ||
        !alt_io_has_features(r->source, "blocks"))
        return ALLOT_OK;
    allot_io_read_options how = {sizeof how, "blocks", .shapes = ALLOT_IO_POLYGON,
                                 .unchecked = true, .keep_field = block_field_matters};
    ALT_TRY(allot_io_source_read(r->source, &how, &r->block_layer));
    ALT_TRY(allot_blocks_new(r->io->context, &r->blocks));
    int32_t field = allot_io_layer_find(r->block_layer, "block_id");
    // A boundary that is given picks a part of the town, which the blocks would not leave out.
    for (int32_t i = 0; !r->options->boundary && i < r->block_layer->features.count; i++) {
        const allot_io_feature *feature = &r->block_layer->features.items[i];
        allot_block block = {.size = sizeof block, .outline = feature->outline};
        if (!alt_io_value_integer(alt_io_value_of(feature, field), &block.id) || block.id <= 0)
            continue;
        allot_status status = allot_blocks_add(r->io->context, r->blocks, &block);
        if (status == ALLOT_NO_MEMORY) return status;
    }
    return ALLOT_OK;
}

// ---- The whole

// With no boundary either, what cannot be known is left out of the table, or is said with its rule.
static void note_fronts(const reader *r)
{
    if (allot_plat_fronts(r->out->plat) == ALLOT_FRONTS_SITE)
        alt_io_notice(r->io,
                      "%s: all land inside the boundary that is in no parcel is taken as street, "
                      "and no land outside it; --streets does better",
                      r->out->layer->path);
}

static allot_status make_plat(reader *r)
{
    int32_t entrance_count = r->entrances ? r->entrances->features.count : 0;
    const allot_parcel **parcels = ALT_NEW(&r->arena, const allot_parcel *, r->parcels.count);
    allot_point *entrances = ALT_NEW(&r->arena, allot_point, entrance_count);
    const char **lot_names = ALT_ZEROED(&r->arena, const char *, r->parcels.count);
    ALT_NEED(parcels && entrances && lot_names);
    for (int32_t i = 0; i < r->out->layer->features.count; i++)
        lot_names[i] = text_of(r, &r->out->layer->features.items[i], NAME);
    for (int32_t i = 0; i < r->parcels.count; i++) parcels[i] = &r->parcels.items[i];
    for (int32_t i = 0; i < entrance_count; i++)
        entrances[i] = r->entrances->features.items[i].outline.points[0];
    allot_plat_input input = {.size = sizeof input,
                              .parcels = parcels,
                              .count = r->parcels.count,
                              .parcel_size = sizeof(allot_parcel),
                              .network = r->out->streets->network,
                              .blocks = r->blocks,
                              .entrances = entrances,
                              .entrance_count = entrance_count,
                              .standard = r->standards.whole,
                              .standards = r->standards.of_parcels,
                              .names = lot_names};
    (void)allot_params_get_number(r->out->streets->params[ALLOT_SCOPE_STREETS], "join",
                                  &input.join);
    allot_status status = allot_plat_new(r->io->context, &input, &r->out->plat);
    if (status == ALLOT_OK) note_fronts(r);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(r->io, status, "%s: %s", r->out->layer->path,
                       allot_context_error(r->io->context));
}

static allot_status read_plat(reader *r)
{
    r->out->ours = allot_io_source_record(r->source, "format_version") != NULL;
    r->out->columns = alt_io_columns_of(r->source);
    ALT_TRY(read_parcels(r));
    ALT_TRY(read_layout_parks(r));
    ALT_TRY(read_parks(r));
    ALT_TRY(read_network(r));
    ALT_TRY(read_blocks(r));
    ALT_TRY(alt_io_read_standards(r->source, r->block_layer, r->options, r->parcels.items,
                                  r->parcels.count, &r->standards));
    return make_plat(r);
}

allot_status allot_io_plat_read(allot_io *io, const char *path,
                                const allot_io_plat_options *options, allot_io_plat **out)
{
    *out = NULL;
    allot_io_plat_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    reader r = {.io = io, .options = &own};
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &r.source));
    r.out = calloc(1, sizeof *r.out);
    alt_io_enter();
    allot_status status = r.out ? read_plat(&r) : ALLOT_NO_MEMORY;
    allot_io_source_free(r.source);
    allot_io_layer_free(r.block_layer);
    allot_io_layer_free(r.parks);
    allot_io_layer_free(r.entrances);
    allot_blocks_free(r.blocks);
    alt_io_standards_free(&r.standards);
    free(r.parcels.items);
    alt_arena_free(&r.arena);
    if (status == ALLOT_OK) *out = r.out;
    else allot_io_plat_free(r.out);
    return alt_io_leave(io, status);
}

void allot_io_plat_free(allot_io_plat *plat)
{
    if (!plat) return;
    allot_plat_free(plat->plat);
    allot_io_layer_free(plat->layer);
    allot_io_town_free(plat->streets);
    free(plat);
}

const allot_plat *allot_io_plat_get(const allot_io_plat *plat)
{
    return plat->plat;
}
