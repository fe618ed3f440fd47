// Polygons and their fields as blocks.
#include "base/values.h"
#include "town/town.h"

#include <inttypes.h>

typedef struct {
    allot_io_town *town;
    allot_io_layer *layer;
    int32_t widths, street_ids, resources, seed, island; // Fields, or -1.
    alt_io_param_fields params;
    double default_width;
    int64_t highest_id;
    ALT_LIST(allot_edge) edges;
    ALT_LIST(char *) items;
    alt_io_buffer text;
} reader;

bool alt_io_block_field_matters(const char *name)
{
    static const char *const names[] = {"block_id",  "block_seed", "street_widths", "street_ids",
                                        "resources", "island",     "zoned"};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if (alt_io_field_is(name, names[i])) return true;
    return alt_io_param_named(name) != NULL;
}

// Splits a list at its commas, into `r->items`. It may be a JSON array of numbers.
static allot_status split(reader *r, const allot_io_feature *feature, int32_t field)
{
    allot_value value = alt_io_value_of(feature, field);
    char room[ALLOT_IO_NUMBER_ROOM];
    r->items.count = 0;
    r->text.count = 0;
    if (alt_io_value_is_blank(value)) return ALLOT_OK;
    ALT_NEED(alt_io_append_text(&r->text, allot_io_value_text(value, room)));
    char *item = r->text.items;
    if (*item == '[' && item[r->text.count - 1] == ']') item++ [r->text.count - 1] = '\0';
    while (item) {
        ALT_NEED(ALT_PUSH(ALT_HEAP, r->items, item)); // NOLINT(bugprone-sizeof-expression)
        item = strchr(item, ',');
        if (item) *item++ = '\0';
    }
    return ALLOT_OK;
}

static allot_status default_edges(reader *r, int32_t count)
{
    ALT_NEED(ALT_RESERVE(ALT_HEAP, r->edges, count));
    for (int32_t i = 0; i < count; i++)
        r->edges.items[i] = (allot_edge){.width = r->default_width, .flags = ALLOT_EDGE_ACCESS};
    return ALLOT_OK;
}

static bool read_widths(reader *r, int32_t count)
{
    if (r->items.count != count && r->items.count != 1) return false;
    for (int32_t i = 0; i < count; i++) {
        allot_edge *edge = &r->edges.items[i];
        const char *item = r->items.items[r->items.count == 1 ? 0 : i];
        if (!allot_units_read(r->layer->units, item, "m", &edge->width) || edge->width < 0 ||
            edge->width > 1000)
            return false;
        double bare;
        if (allot_units_read(r->layer->units, item, "", &bare))
            alt_io_note_bare_numbers(r->layer, r->widths);
        edge->flags = edge->width > 0 ? ALLOT_EDGE_ACCESS : 0;
    }
    return true;
}

// The resources point into `r->text`, so they are read last.
static allot_status read_edges(reader *r, const allot_io_feature *feature)
{
    int32_t count = alt_point_count(&feature->outline);
    ALT_TRY(default_edges(r, count));
    ALT_TRY(split(r, feature, r->widths));
    if (r->items.count == 0 || !read_widths(r, count)) {
        bool has_streets = r->town->street_origins.count > 0;
        if (r->items.count > 0 && r->seed < 0) r->town->block_input.absorbed[r->widths] = false;
        if (r->items.count > 0 && !r->town->fit_edges)
            alt_io_note_repair(
                r->layer, feature->id,
                has_streets ? "street_widths does not fit its edges, so the streets were used"
                            : "street_widths does not give a width for each edge, so the "
                              "default was used");
        r->town->fit_edges = has_streets;
        return default_edges(r, count);
    }
    ALT_TRY(split(r, feature, r->street_ids));
    for (int32_t i = 0; r->items.count == count && i < count; i++) {
        int64_t id;
        if (!alt_io_value_integer(alt_io_text(r->items.items[i]), &id) || id <= 0) continue;
        r->edges.items[i].street_id = id;
        r->edges.items[i].flags = ALLOT_EDGE_ACCESS; // Also on a street of no width.
    }
    ALT_TRY(split(r, feature, r->resources));
    for (int32_t i = 0; r->items.count == count && i < count; i++)
        r->edges.items[i].resource = *r->items.items[i] ? r->items.items[i] : NULL;
    return ALLOT_OK;
}

static int64_t seed_of(const reader *r, const allot_io_feature *feature, const allot_params *params)
{
    double own;
    int64_t earlier;
    if (allot_params_get_number(params, "seed", &own)) return (int64_t)own;
    bool holds = !r->town->new_seed;
    return holds && alt_io_value_integer(alt_io_value_of(feature, r->seed), &earlier) ? earlier : 0;
}

static allot_status add(reader *r, const allot_io_feature *feature, const allot_block *block)
{
    allot_io_town *town = r->town;
    ALT_TRY(allot_blocks_add(town->io->context, town->blocks, block));
    ALT_NEED(ALT_PUSH(ALT_HEAP, town->block_origins, (alt_io_origin){feature, block->id}));
    return ALLOT_OK;
}

static allot_status add_piece(reader *r, const allot_io_feature *feature, allot_block block)
{
    ALT_TRY(default_edges(r, alt_point_count(&block.outline)));
    block.edges = r->edges.items;
    allot_status status = add(r, feature, &block);
    if (status != ALLOT_BAD_GEOMETRY) return status;
    alt_io_skip(r->layer, feature->id, allot_context_error(r->town->io->context));
    return ALLOT_OK;
}

// GEOS is slow beside the rest of the job, so it sees only the polygons that the library refuses.
static allot_status add_repaired(reader *r, const allot_io_feature *feature, allot_block block)
{
    alt_io_features pieces = {0};
    allot_status status = alt_io_repair(r->layer, feature, &pieces);
    for (int64_t i = 0; status == ALLOT_OK && i < pieces.count; i++) {
        block.outline = pieces.items[i].outline;
        if (i > 0) block.id = ++r->highest_id;
        status = add_piece(r, feature, block);
    }
    free(pieces.items);
    if (r->town->street_origins.count > 0) r->town->fit_edges = true;
    return status;
}

// New zones or maps replace what earlier ones gave the block.
static allot_status unset_zoned(reader *r, const allot_io_feature *feature, allot_params *params)
{
    if (!params || (!r->town->zones && !r->town->zone_table && r->town->maps.count == 0))
        return ALLOT_OK;
    ALT_TRY(split(r, feature, r->town->zoned_field));
    for (int64_t i = 0; i < r->items.count; i++)
        if (allot_param_find(ALLOT_SCOPE_LOTS, r->items.items[i]))
            ALT_TRY(allot_params_set(r->town->io->context, params, r->items.items[i], NULL));
    return ALLOT_OK;
}

static allot_status add_with_params(reader *r, const allot_io_feature *feature, int64_t id,
                                    allot_params *params)
{
    int64_t island = 0;
    ALT_TRY(unset_zoned(r, feature, params));
    ALT_TRY(read_edges(r, feature));
    (void)alt_io_value_integer(alt_io_value_of(feature, r->island), &island);
    allot_block block = {.size = sizeof block,
                         .outline = feature->outline,
                         .edges = r->edges.items,
                         .params = params,
                         .id = id,
                         .seed = seed_of(r, feature, params),
                         .flags = island == 1 ? ALLOT_BLOCK_ISLAND : 0};
    allot_status status = add(r, feature, &block);
    return status == ALLOT_BAD_GEOMETRY ? add_repaired(r, feature, block) : status;
}

static allot_status add_feature(reader *r, const allot_io_feature *feature, int64_t id)
{
    allot_params *params;
    ALT_TRY(alt_io_check_cancel(r->town->io));
    ALT_TRY(alt_io_feature_params(r->layer, &r->params, feature, &params));
    allot_status status = add_with_params(r, feature, id, params);
    allot_params_free(params);
    if (status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(r->town->io, status, "%s: %s %" PRId64 ": %s", r->layer->path,
                       alt_io_feature_word(r->layer), feature->id,
                       allot_context_error(r->town->io->context));
}

// A field of that name that holds anything but whole numbers is the user's own.
static int32_t absorb_seeds(alt_io_input *input)
{
    int32_t field = allot_io_layer_find(input->layer, "block_seed");
    for (int64_t i = 0, seed; field >= 0 && i < input->layer->features.count; i++) {
        allot_value value = input->layer->features.items[i].values[field];
        if (!alt_io_value_is_blank(value) && !alt_io_value_integer(value, &seed)) return -1;
    }
    return alt_io_absorb(input, "block_seed");
}

allot_status alt_io_add_blocks(allot_io_town *town)
{
    alt_io_input *input = &town->block_input;
    const alt_io_features *features = &input->layer->features;
    reader r = {town,
                input->layer,
                alt_io_absorb(input, "street_widths"),
                -1,
                -1,
                absorb_seeds(input),
                -1,
                .default_width = alt_io_default_width(town)};
    town->zoned_field = -1;
    // These names are ours only in a result of ours.
    if (r.widths >= 0 && r.seed >= 0) {
        r.street_ids = alt_io_absorb(input, "street_ids");
        r.resources = alt_io_absorb(input, "resources");
        r.island = alt_io_absorb(input, "island");
        town->zoned_field = alt_io_absorb(input, "zoned");
        alt_io_absorb(input, "style_used");
    }
    ALT_TRY(alt_io_find_param_fields(r.layer, &r.params));
    for (int32_t i = 0; i < r.params.count; i++) {
        const char *name = r.params.items[i].name;
        // Ours is in metres, so it does not say the same as a field in another unit.
        const allot_param *param = allot_param_find(ALLOT_SCOPE_LOTS, name);
        bool converted = r.params.items[i].unit ||
                         (param->unit[0] == 'm' && r.layer->units != ALLOT_UNITS_METRES);
        input->absorbed[r.params.items[i].field] = name == param->name && !converted;
    }
    for (int64_t i = 0; i < features->count; i++)
        r.highest_id = ALT_MAX(r.highest_id, input->ids[i]);
    allot_status status = allot_blocks_new(town->io->context, &town->blocks);
    for (int64_t i = 0; status == ALLOT_OK && i < features->count; i++)
        status = add_feature(&r, &features->items[i], input->ids[i]);
    free(r.edges.items);
    free(r.items.items);
    free(r.text.items);
    ALT_TRY(status);
    return town->block_origins.count ? ALLOT_OK : alt_io_fail_unusable(r.layer);
}

static int by_id(const void *a, const void *b)
{
    const alt_io_origin *p = a, *q = b;
    return (p->id > q->id) - (p->id < q->id);
}

// The first piece of a block keeps its id, and the others get new ones.
static allot_status take_pieces(allot_io_town *town, const allot_blocks *pieces,
                                alt_io_origin *origins, int64_t count)
{
    qsort(origins, (size_t)count, sizeof *origins, by_id);
    int64_t highest = origins[count - 1].id;
    bool *taken = ALT_ZEROED(&town->arena, bool, count);
    ALT_NEED(taken);
    ALT_TRY(allot_blocks_new(town->io->context, &town->blocks));
    for (int64_t i = 0; i < allot_blocks_count(pieces); i++) {
        allot_block block = *allot_blocks_get(pieces, i);
        alt_io_origin key = {.id = block.id};
        const alt_io_origin *origin = bsearch(&key, origins, (size_t)count, sizeof key, by_id);
        if (!origin || taken[origin - origins]) block.id = ++highest;
        else taken[origin - origins] = true;
        ALT_TRY(allot_blocks_add(town->io->context, town->blocks, &block));
        alt_io_origin made = {origin ? origin->feature : NULL, block.id};
        ALT_NEED(ALT_PUSH(ALT_HEAP, town->block_origins, made));
    }
    return ALLOT_OK;
}

allot_status alt_io_replace_blocks(allot_io_town *town, allot_blocks *pieces)
{
    alt_io_origin *origins = town->block_origins.items;
    int64_t count = town->block_origins.count;
    allot_blocks_free(town->blocks);
    town->blocks = NULL;
    memset(&town->block_origins, 0, sizeof town->block_origins);
    allot_status status = take_pieces(town, pieces, origins, count);
    free(origins);
    allot_blocks_free(pieces);
    return status;
}
