// The standard of a plat that is read from a file: the one that is given, or else the file's own.
#include "analysis/plat.h"

#include "base/sort.h"
#include "base/values.h"
#include "town/holdings.h"
#include "town/places.h"

#include <string.h>

typedef struct {
    allot_io *io;
    const allot_parcel *parcels;
    int32_t count;
    alt_io_standards *out;
    allot_params **zoned; // For each parcel.
} gathering;

bool alt_io_is_lot_rule(const char *name)
{
    const char *rule = alt_io_param_of_field(ALLOT_SCOPE_STANDARD, name);
    // The table has the lots' rules first.
    for (int32_t i = 0; rule; i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_STANDARD, i);
        if (strcmp(param->name, "street_width") == 0) break;
        if (param == allot_param_find(ALLOT_SCOPE_STANDARD, rule)) return true;
    }
    return false;
}

static bool sets_anything(const allot_params *params, allot_scope scope)
{
    for (int32_t i = 0; i < allot_param_count(scope); i++)
        if (allot_params_get(params, allot_param_at(scope, i)->name)) return true;
    return false;
}

static allot_status take_recorded(const allot_io_source *source, allot_params *standard)
{
    static const allot_scope scopes[] = {ALLOT_SCOPE_PLAN, ALLOT_SCOPE_LOTS, ALLOT_SCOPE_MASSING,
                                         ALLOT_SCOPE_STREETS};
    allot_context *context = source->io->context;
    bool in_town =
        alt_io_has_features(source, "allot_site") && !allot_io_source_is_layout(source) &&
        allot_io_source_record(source, alt_io_setting_key(ALLOT_SCOPE_PLAN, "street_width"));
    if (in_town)
        alt_io_notice(source->io,
                      "%s: the street rules of its plan hold only on the site, and are not "
                      "checked; the editor checks the site by itself",
                      source->path);
    for (int32_t i = in_town; i < ALT_COUNT(scopes); i++) {
        allot_params *recorded;
        ALT_TRY(allot_params_new(context, scopes[i], &recorded));
        allot_status status = alt_io_inherit_recorded(source, scopes[i], recorded);
        if (status == ALLOT_OK && sets_anything(recorded, scopes[i]))
            status = allot_standard_take(context, standard, recorded);
        allot_params_free(recorded);
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

// Room for `count` sets, which the standards own. NULL if there is no memory.
static allot_params **own_sets(alt_io_standards *standards, int32_t count)
{
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    if (!ALT_RESERVE(ALT_HEAP, standards->owned, count + 1)) return NULL;
    for (; standards->owned.count < count; standards->owned.count++)
        standards->owned.items[standards->owned.count] = NULL;
    return standards->owned.items;
}

static allot_status take_blocks(const gathering *g, allot_io_layer *blocks)
{
    int32_t count = 0, field = allot_io_layer_find(blocks, "block_id");
    allot_params **sets = own_sets(g->out, blocks->features.count);
    alt_keyed *order = ALT_NEW(&blocks->arena, alt_keyed, blocks->features.count);
    ALT_NEED(sets && order);
    ALT_TRY(alt_io_layer_params(blocks, ALLOT_SCOPE_STANDARD, sets));
    for (int32_t i = 0; i < blocks->features.count; i++) {
        int64_t id;
        if (sets[i] &&
            alt_io_value_integer(alt_io_value_of(&blocks->features.items[i], field), &id))
            order[count++] = (alt_keyed){(double)id, i};
    }
    alt_sort(order, count);
    for (int32_t i = 0; count > 0 && i < g->count; i++) {
        int32_t block = alt_keyed_find(order, count, (double)g->parcels[i].block_id);
        if (block >= 0) g->out->of_parcels[i] = sets[block];
    }
    return ALLOT_OK;
}

static allot_status hand_down(void *user, int64_t parcel, const allot_params *weaker)
{
    const gathering *g = user;
    allot_params **own = &g->zoned[parcel];
    ALT_TRY(*own ? allot_params_inherit(g->io->context, *own, weaker)
                 : allot_params_copy(g->io->context, weaker, own));
    g->out->of_parcels[parcel] = *own;
    return ALLOT_OK;
}

static const allot_polygon *outline_of(void *user, int64_t index, int64_t *id)
{
    const allot_parcel *parcel = &((const gathering *)user)->parcels[index];
    *id = parcel->id;
    return &parcel->outline;
}

// `sets` has room for each zone's, which the caller frees.
static allot_status apply_zones(gathering *g, allot_io_layer *zones, allot_io_layer *table,
                                allot_params **sets)
{
    ALT_TRY(alt_io_layer_params(zones, ALLOT_SCOPE_STANDARD, sets));
    ALT_TRY(table ? alt_io_look_up_zones(table, zones, ALLOT_SCOPE_STANDARD, sets)
                  : alt_io_check_zone_fields(zones, ALLOT_SCOPE_STANDARD));
    for (int32_t i = 0; i < zones->field_count + (table ? table->field_count : 0); i++) {
        const allot_io_layer *layer = i < zones->field_count ? zones : table;
        const char *name = layer->fields[layer == zones ? i : i - zones->field_count].name;
        if (alt_io_param_of_field(ALLOT_SCOPE_STANDARD, name) && !alt_io_is_lot_rule(name))
            alt_io_notice_code(
                g->io, ALLOT_NOTE_NOT_USED,
                "%s: %s is not used, as it is one rule for the whole site; give it as a flag",
                layer->path, name);
    }
    alt_io_targets targets = {.io = g->io,
                              .scope = ALLOT_SCOPE_STANDARD,
                              .word = "parcel",
                              .count = g->count,
                              .user = g,
                              .outline = outline_of,
                              .hand_down = hand_down,
                              .zone_params = sets};
    return alt_io_apply_places(&targets, NULL, 0, zones);
}

static allot_status take_zones(gathering *g, const allot_io_plat_options *options)
{
    allot_io_read_options how = {sizeof how, .usual = "zones", .shapes = ALLOT_IO_POLYGON};
    allot_io_layer *zones, *table = NULL;
    ALT_NEED(g->zoned = own_sets(g->out, g->count));
    ALT_TRY(allot_io_read(g->io, options->zones, &how, &zones));
    allot_params **sets = ALT_ZEROED(&zones->arena, allot_params *, zones->features.count);
    allot_status status = sets ? ALLOT_OK : ALLOT_NO_MEMORY;
    if (sets && options->zone_table) status = alt_io_read_table(g->io, options->zone_table, &table);
    if (status == ALLOT_OK) status = apply_zones(g, zones, table, sets);
    for (int32_t i = 0; sets && i < zones->features.count; i++) allot_params_free(sets[i]);
    allot_io_layer_free(table);
    allot_io_layer_free(zones);
    return status;
}

allot_status alt_io_read_standards(const allot_io_source *source, allot_io_layer *blocks,
                                   const allot_io_plat_options *options,
                                   const allot_parcel *parcels, int32_t count,
                                   alt_io_standards *out)
{
    allot_context *context = source->io->context;
    gathering g = {.io = source->io, .parcels = parcels, .count = count, .out = out};
    ALT_NEED(out->of_parcels = calloc((size_t)count + 1, sizeof(const allot_params *)));
    ALT_TRY(options->standard ? allot_params_copy(context, options->standard, &out->whole)
                              : allot_params_new(context, ALLOT_SCOPE_STANDARD, &out->whole));
    if (options->no_standard) return ALLOT_OK;
    if (options->zones) return take_zones(&g, options);
    if (allot_standard_has_limits(options->standard)) return ALLOT_OK;
    ALT_TRY(take_recorded(source, out->whole));
    return blocks ? take_blocks(&g, blocks) : ALLOT_OK;
}

void alt_io_standards_free(alt_io_standards *standards)
{
    for (int32_t i = 0; i < standards->owned.count; i++)
        allot_params_free(standards->owned.items[i]);
    free(standards->owned.items);
    free(standards->of_parcels);
    allot_params_free(standards->whole);
}
