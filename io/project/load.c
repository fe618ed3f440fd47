// A city from a result or an input.
#include "project/load.h"

#include "base/values.h"
#include "frames/frames.h"
#include "project/alleys.h"
#include "project/kept.h"
#include "project/layout.h"
#include "project/plan.h"
#include "terrain/terrain.h"
#include "town/holdings.h"
#include "town/status.h"

#include <math.h>

// A saved curve holds only while its street's line, which others may edit, stays this near it.
#define CURVE_TOLERANCE 1e-4

void alt_io_loading_free(alt_io_loading *l)
{
    allot_io_source_free(l->source);
    allot_io_layer_free(l->lone_parcels);
    allot_blocks_free(l->dissolved);
    alt_arena_free(&l->arena);
    free(l->strays.items);
}

bool alt_io_is_restorable(const allot_io_source *source)
{
    return allot_io_source_record(source, "format_version") &&
           allot_io_source_has_layer(source, "parcels") &&
           allot_io_source_has_layer(source, "blocks");
}

// What is read beside the town.
typedef struct {
    alt_io_loading *l;
    allot_io_town *town; // NULL if there are no streets and no blocks.
    alt_io_marks street_marks, block_marks;
    allot_io_layer *curves, *land[2];
    allot_network *network; // To flatten curves in, and then for the land.
    allot_params *params;
    int64_t *street_ids, *block_ids;
} parts;

// The id that a street or block of a result has in the city, given that which the town gave it.
static allot_status settle_id(alt_io_loading *l, allot_layer layer, const allot_io_layer *from,
                              alt_io_origin origin, int64_t *id)
{
    *id = origin.id;
    if (!l->source || !origin.feature) return ALLOT_OK;
    const allot_io_feature *feature = origin.feature, *all = from->features.items;
    bool own = alt_io_own_id(from, feature,
                             layer == ALLOT_LAYER_STREETS ? "street_id" : "block_id") == *id;
    if (!own) *id = allot_city_last_id(l->city, layer) + 1;
    allot_city_reserve_ids(l->city, layer, *id);
    bool further = feature > all && feature[-1].values == feature->values;
    bool has_parts =
        feature + 1 < all + from->features.count && feature[1].values == feature->values;
    if (!own || has_parts)
        ALT_NEED(
            ALT_PUSH(ALT_HEAP, l->strays, (alt_io_stray){layer, further ? -1 : feature->id, *id}));
    return ALLOT_OK;
}

static allot_status read_curves(parts *p)
{
    allot_io_read_options how = {sizeof how, alt_io_city_table_kinds[ALT_IO_CURVES].name,
                                 .shapes = ALLOT_IO_LINE};
    if (!p->l->source || !alt_io_has_features(p->l->source, how.layer)) return ALLOT_OK;
    ALT_TRY(allot_io_source_read(p->l->source, &how, &p->curves));
    alt_io_features *all = &p->curves->features;
    for (int64_t i = 0; i < all->count; i++)
        all->items[i].id = alt_io_own_id(p->curves, &all->items[i], "street_id");
    qsort(all->items, (size_t)all->count, sizeof *all->items, alt_io_by_feature_id);
    return ALLOT_OK;
}

static allot_status use_curve(parts *p, allot_street *street)
{
    allot_io_feature key = {.id = street->id};
    const allot_io_feature *found =
        p->curves ? bsearch(&key, p->curves->features.items, (size_t)p->curves->features.count,
                            sizeof key, alt_io_by_feature_id)
                  : NULL;
    if (!found) return ALLOT_OK;
    allot_street curve = *street;
    curve.points = found->outline.points;
    curve.point_count = found->outline.ring_ends[0];
    curve.flags |= ALLOT_STREET_BEZIER;
    allot_status status = allot_network_add_street(p->l->io->context, p->network, &curve);
    if (status != ALLOT_OK) return status == ALLOT_NO_MEMORY ? status : ALLOT_OK;
    const allot_street *flat =
        allot_network_street(p->network, allot_network_street_count(p->network) - 1);
    bool same = flat->point_count == street->point_count;
    for (int32_t i = 0; same && i < flat->point_count; i++)
        same = hypot(flat->points[i].x - street->points[i].x,
                     flat->points[i].y - street->points[i].y) < CURVE_TOLERANCE;
    if (same) *street = curve;
    return ALLOT_OK;
}

double alt_io_presumed_width(const alt_io_loading *l)
{
    const char *text = allot_io_source_record(l->source, ALT_IO_PRESUMED_WIDTH_KEY);
    double width;
    if (text && allot_io_read_number(text, &width)) return width;
    return alt_io_default_width_in(allot_city_params(l->city, ALLOT_SCOPE_STREETS));
}

static allot_status restore_streets(parts *p)
{
    alt_io_loading *l = p->l;
    const allot_io_town *town = p->town;
    ALT_TRY(read_curves(p));
    ALT_TRY(alt_io_read_marks(l, ALT_IO_STREET_MARKS, &p->street_marks));
    ALT_NEED(p->street_ids = ALT_ZEROED(&l->arena, int64_t, town->street_origins.count + 1));
    for (int64_t i = 0; i < town->street_origins.count; i++)
        allot_city_reserve_ids(l->city, ALLOT_LAYER_STREETS, town->street_origins.items[i].id);
    int32_t status = town->street_input.layer
                         ? allot_io_layer_find(town->street_input.layer, ALT_IO_STATUS_FIELD)
                         : -1;
    double usual = alt_io_default_width(town);
    double presumed = l->source ? alt_io_presumed_width(l) : ALT_IO_NO_PRESUMED_WIDTH;
    for (int64_t i = 0; i < town->street_origins.count; i++) {
        allot_street street = *allot_network_street(town->network, i);
        ALT_TRY(settle_id(l, ALLOT_LAYER_STREETS, town->street_input.layer,
                          town->street_origins.items[i], &street.id));
        ALT_TRY(use_curve(p, &street));
        uint32_t state =
            alt_io_mark_of(&p->street_marks, street.id, l->usually_drawn ? ALLOT_CITY_PASSIVE : 0)
                .state;
        street.flags |= state >> ALT_IO_FLAGS_SHIFT & ALT_IO_MARKED_FLAGS;
        if (street.width == usual &&
            alt_io_is_presumed_usual(&street, presumed) != ((state & ALT_IO_WIDTH_MARK) != 0))
            street.flags |= ALLOT_STREET_USUAL_WIDTH;
        state |=
            alt_io_status_state(alt_io_value_of(town->street_origins.items[i].feature, status));
        ALT_TRY(allot_city_restore_street(l->io->context, l->city, &street, state));
        p->street_ids[i] = street.id;
    }
    return ALLOT_OK;
}

static allot_status restore_blocks(parts *p)
{
    alt_io_loading *l = p->l;
    const allot_io_town *town = p->town;
    const allot_blocks *given = town && town->blocks ? town->blocks : l->dissolved;
    int64_t count = given ? allot_blocks_count(given) : 0;
    allot_saved_block *saved = ALT_ZEROED(&l->arena, allot_saved_block, count + 1);
    allot_block *blocks = ALT_ZEROED(&l->arena, allot_block, count + 1);
    p->block_ids = ALT_ZEROED(&l->arena, int64_t, count + 1);
    ALT_NEED(saved && blocks && p->block_ids);
    ALT_TRY(alt_io_read_marks(l, ALT_IO_BLOCK_MARKS, &p->block_marks));
    const allot_io_layer *layer = count && town ? town->block_input.layer : NULL;
    int32_t style = layer && l->source ? allot_io_layer_find(layer, "style_used") : -1;
    for (int64_t i = 0; i < count; i++)
        allot_city_reserve_ids(l->city, ALLOT_LAYER_BLOCKS, allot_blocks_get(given, i)->id);
    for (int64_t i = 0; i < count; i++) {
        blocks[i] = *allot_blocks_get(given, i);
        alt_io_origin origin = {layer ? town->block_origins.items[i].feature : NULL, blocks[i].id};
        ALT_TRY(settle_id(l, ALLOT_LAYER_BLOCKS, layer, origin, &blocks[i].id));
        blocks[i].seed = allot_block_seed(&blocks[i], allot_city_params(l->city, ALLOT_SCOPE_LOTS));
        allot_value used = alt_io_value_of(origin.feature, origin.feature ? style : -1);
        saved[i] = (allot_saved_block){
            sizeof *saved, &blocks[i], used.type == ALLOT_TYPE_TEXT ? used.text : NULL,
            .state = alt_io_mark_of(&p->block_marks, blocks[i].id,
                                    l->usually_drawn ? ALLOT_CITY_DRAWN : 0)
                         .state};
        p->block_ids[i] = blocks[i].id;
    }
    if (town && l->source) ALT_TRY(alt_io_alleys_restore(town, &l->arena, saved, count));
    return alt_io_restore_blocks(l, saved, count);
}

static allot_status restore_land(parts *p)
{
    alt_io_loading *l = p->l;
    allot_network_free(p->network);
    ALT_TRY(allot_network_new(l->io->context, &p->network));
    if (!p->town) {
        ALT_TRY(alt_io_read_land(l->io, l->source, NULL, "boundary", &p->land[0]));
        ALT_TRY(alt_io_read_land(l->io, l->source, NULL, "exclusions", &p->land[1]));
    }
    ALT_TRY(alt_io_add_land(p->town ? p->town->boundary : p->land[0], true, p->network));
    ALT_TRY(alt_io_add_land(p->town ? p->town->exclusions : p->land[1], false, p->network));
    if (p->town) ALT_TRY(alt_io_add_buildings(p->town->buildings, p->network));
    return allot_city_add(l->io->context, l->city, p->network, NULL);
}

static allot_status restore_settings(parts *p, allot_scope scope)
{
    alt_io_loading *l = p->l;
    if (p->town)
        return allot_city_set_params(l->io->context, l->city, scope, p->town->params[scope]);
    allot_params_free(p->params);
    ALT_TRY(allot_params_new(l->io->context, scope, &p->params));
    ALT_TRY(alt_io_inherit_recorded(l->source, scope, p->params));
    return allot_city_set_params(l->io->context, l->city, scope, p->params);
}

static allot_status restore_parts(parts *p)
{
    alt_io_loading *l = p->l;
    ALT_TRY(allot_city_begin(l->io->context, l->city, ALLOT_STEP_RESTORE));
    ALT_TRY(allot_network_new(l->io->context, &p->network));
    ALT_TRY(restore_settings(p, ALLOT_SCOPE_LOTS));
    ALT_TRY(restore_settings(p, ALLOT_SCOPE_STREETS));
    // A result comes back on the ground that it had. Any other is given to it afterwards, as an
    // edit.
    allot_terrain terrain = p->town ? p->town->terrain : (allot_terrain){0};
    if (l->source) ALT_TRY(alt_io_saved_terrain(l->io, &terrain));
    if (terrain.ground) ALT_TRY(allot_city_set_terrain(l->io->context, l->city, terrain));
    if (p->town) ALT_TRY(restore_streets(p));
    ALT_TRY(restore_land(p));
    if (l->source) ALT_TRY(alt_io_plan_restore(l->source, l->city));
    ALT_TRY(restore_blocks(p));
    if (p->town) ALT_TRY(alt_io_adopt_town_values(l, p->town, p->street_ids, p->block_ids));
    int64_t last = allot_city_last_id(l->city, ALLOT_LAYER_PARCELS);
    ALT_TRY(allot_city_commit(l->io->context, l->city));
    // Blocks that had no parcels have just been divided, which the file does not know yet.
    while (l->source && last < allot_city_last_id(l->city, ALLOT_LAYER_PARCELS)) {
        const allot_parcel *made = allot_city_get_parcel(l->city, ++last)->parcel;
        ALT_NEED(
            ALT_PUSH(ALT_HEAP, l->strays, (alt_io_stray){ALLOT_LAYER_PARCELS, -1, made->id}) &&
            ALT_PUSH(ALT_HEAP, l->strays, (alt_io_stray){ALLOT_LAYER_BLOCKS, -1, made->block_id}));
    }
    return ALLOT_OK;
}

// `town` may be NULL.
static allot_status restore_town(alt_io_loading *l, allot_io_town *town)
{
    parts p = {.l = l, .town = town};
    allot_status status = restore_parts(&p);
    free(p.street_marks.items);
    free(p.block_marks.items);
    allot_io_layer_free(p.curves);
    allot_io_layer_free(p.land[0]);
    allot_io_layer_free(p.land[1]);
    allot_network_free(p.network);
    allot_params_free(p.params);
    if (!l->source || (status != ALLOT_BAD_ARGUMENT && status != ALLOT_BAD_GEOMETRY)) return status;
    return alt_io_fail(l->io, ALLOT_BAD_FILE, "%s: %s", l->source->path,
                       allot_context_error(l->io->context));
}

allot_status alt_io_restore(alt_io_loading *l)
{
    const char *usual = allot_io_source_record(l->source, ALT_IO_USUAL_KEY);
    if (!usual) usual = allot_io_source_record(l->source, "blocks_from");
    l->usually_drawn = !usual || strcmp(usual, "streets") != 0;
    for (allot_layer layer = ALLOT_LAYER_STREETS; layer <= ALLOT_LAYER_PARCELS; layer++) {
        int64_t last;
        if (alt_io_value_integer(
                alt_io_text(allot_io_source_record(l->source, alt_io_last_id_key(layer))), &last))
            allot_city_reserve_ids(l->city, layer, last);
    }
    ALT_TRY(alt_io_layout_fix_plane(l->source));
    bool has_blocks = !l->dissolved && alt_io_has_features(l->source, "blocks");
    // Any map makes the reader unset what earlier zones gave. This one is never opened.
    static const char *const some_map[] = {"", NULL};
    allot_io_town_options options = {sizeof options, has_blocks ? "blocks" : "streets",
                                     .maps = l->unzone ? some_map : NULL, .followed = true};
    allot_io_town *town = NULL;
    ALT_TRY(has_blocks || alt_io_has_features(l->source, "streets")
                ? alt_io_town_of_source(l->source, &options, &town)
                : alt_io_fix_empty_plane(l->source));
    allot_status status = restore_town(l, town);
    allot_io_town_free(town);
    return status;
}

allot_status alt_io_start_history(alt_io_loading *l)
{
    allot_io *io = l->io;
    allot_city *city = l->city;
    allot_city_limit_history(city, 0);
    if (l->source) ALT_TRY(alt_io_keep_layout_parcels(l));
    allot_status status = allot_city_join_streets(io->context, city);
    // A town that cannot be tidied is still better open than locked away.
    if (status != ALLOT_BAD_GEOMETRY) ALT_TRY(status);
    else
        alt_io_notice(io, "the streets could not be split where they cross, and stay whole: %s",
                      allot_context_error(io->context));
    if (l->source) ALT_TRY(alt_io_layout_restore(l->source, city, &l->replayed));
    ALT_TRY(alt_io_city_terrain(io, city));
    allot_city_limit_history(city, ALT_IO_USUAL_HISTORY);
    return ALLOT_OK;
}

static allot_status read_input(alt_io_loading *l, const char *path,
                               const allot_io_town_options *options)
{
    allot_io_town *town;
    ALT_TRY(allot_io_town_read(l->io, path, options, &town));
    allot_status status = allot_io_town_make_blocks(town);
    l->usually_drawn = !town->from_streets;
    // Streets that enclose nothing yet are a fair start for an editor.
    if (status == ALLOT_OK || (status == ALLOT_BAD_GEOMETRY && town->from_streets && town->blocks))
        status = restore_town(l, town);
    allot_io_town_free(town);
    return status;
}

static allot_status read_surveyed(alt_io_loading *l, const char *path,
                                  const allot_io_town_options *options)
{
    allot_io_layer *parcels = NULL;
    allot_io_town *streets = NULL;
    allot_context *context = l->io->context;
    l->usually_drawn = true;
    allot_city_limit_history(l->city, 0);
    allot_status status = alt_io_surveyed_read(l->io, path, options, &parcels, &streets);
    if (status == ALLOT_OK)
        status = streets ? restore_town(l, streets)
                         : allot_city_set_params(context, l->city, ALLOT_SCOPE_STREETS,
                                                 options->street_params);
    if (status == ALLOT_OK)
        status = allot_city_set_params(context, l->city, ALLOT_SCOPE_LOTS, options->lot_params);
    if (status == ALLOT_OK)
        status = alt_io_surveyed_add(l, parcels, streets ? streets->network : NULL);
    allot_io_town_free(streets);
    allot_io_layer_free(parcels);
    return status;
}

static allot_status read_city(alt_io_loading *l, const char *path,
                              const allot_io_town_options *options)
{
    ALT_TRY(allot_city_new(l->io->context, &l->city));
    if (alt_io_ends_with(path, ".gpkg") || alt_io_is_lent(l->io, path))
        ALT_TRY(allot_io_source_open(l->io, path, &l->source));
    if (l->source && !alt_io_is_restorable(l->source)) {
        allot_io_source_free(l->source);
        l->source = NULL;
    }
    allot_io_town_options own = {0};
    (void)alt_read_sized(options, 0, &own, sizeof own);
    ALT_TRY(l->source     ? alt_io_restore(l)
            : own.parcels ? read_surveyed(l, path, &own)
                          : read_input(l, path, options));
    return alt_io_start_history(l);
}

allot_status allot_io_city_read(allot_io *io, const char *path,
                                const allot_io_town_options *options, allot_city **out)
{
    alt_io_loading l = {.io = io};
    alt_io_enter();
    allot_status status = read_city(&l, path, options);
    alt_io_loading_free(&l);
    *out = status == ALLOT_OK ? l.city : NULL;
    if (status != ALLOT_OK) allot_city_free(l.city);
    return alt_io_leave(io, status);
}
