// Making the city another version of itself, as one edit.
#include "city/rebuild.h"

#include "base/sort.h"
#include "streets/network.h"

#include <inttypes.h>

// A street is recognised if it has strayed by less than this share of its length, on average.
#define MOST_STRAY 0.25

enum { MARKS = 3 };

typedef struct {
    int32_t street;
    int64_t id;
} guess;

typedef struct {
    allot_city *city;
    alt_arena *arena;
    allot_city_version version;
    int32_t street_count, block_count;
    int64_t *street_ids, *block_ids; // Ours, until all has gone well.
    alt_id_map renamed;              // From the network's ids to entries of `street_ids`.
    bool ids_mislead;
} replacement;

static const allot_street *street_at(const replacement *r, int32_t index)
{
    return allot_network_street(r->version.network, index);
}

// The mean distance between like points of two lines, whichever way they run.
static double stray(const allot_street *a, const allot_street *b)
{
    double along = 0, against = 0;
    for (int i = 0; i < MARKS; i++) {
        double share = (i + 0.5) / MARKS;
        alt_vec p = alt_line_point(a->points, a->point_count, share);
        along += alt_distance(p, alt_line_point(b->points, b->point_count, share));
        against += alt_distance(p, alt_line_point(b->points, b->point_count, 1 - share));
    }
    return alt_min(along, against) / MARKS;
}

// Copies the ids that are claimed, and enters them in `claimed`.
static allot_status read_claims(replacement *r, allot_layer layer, const int64_t *given,
                                int32_t count, int64_t **out, alt_id_map *claimed)
{
    int64_t *ids = *out = ALT_ZEROED(r->arena, int64_t, count);
    ALT_NEED(ids);
    for (int32_t i = 0; given && i < count; i++) {
        if (given[i] == 0) continue;
        if (given[i] < 0 || given[i] > ALT_HIGHEST_ID || alt_id_map_has(claimed, given[i]))
            return alt_fail(&r->city->context->error, ALLOT_BAD_ARGUMENT,
                            "the id %" PRId64 " is used twice, or is out of range", given[i]);
        ids[i] = given[i];
        ALT_NEED(alt_id_map_add(r->arena, claimed, ids[i], NULL));
        allot_city_reserve_ids(r->city, layer, ids[i]);
    }
    return ALLOT_OK;
}

static allot_status name_streets(replacement *r)
{
    alt_id_map claimed = {0};
    ALT_TRY(read_claims(r, ALLOT_LAYER_STREETS, r->version.street_ids, r->street_count,
                        &r->street_ids, &claimed));
    ALT_LIST(guess) guesses = {0};
    ALT_LIST(alt_keyed) order = {0};
    int32_t renumbered = 0, unmoved = 0;
    for (int32_t i = 0; i < r->street_count; i++) {
        const allot_street *street = street_at(r, i);
        double reach = r->street_ids[i]
                           ? ALT_SAME_PLACE
                           : MOST_STRAY * alt_line_length(street->points, street->point_count);
        alt_vec middle = alt_line_point(street->points, street->point_count, 0.5);
        alt_extent box = alt_extent_of(middle, middle, reach);
        alt_records near;
        alt_arena_reset(&r->city->worker.scratch);
        ALT_TRY(alt_store_list(&r->city->tables[ALLOT_LAYER_STREETS], &box,
                               &r->city->worker.scratch, &near));
        for (int32_t k = 0; k < near.count; k++) {
            const allot_street *old = &((const alt_street *)near.items[k])->line;
            double apart = stray(street, old);
            if (apart > reach) continue;
            if (r->street_ids[i]) ++*(old->id == r->street_ids[i] ? &unmoved : &renumbered);
            else
                ALT_NEED(ALT_PUSH(r->arena, order, (alt_keyed){apart, guesses.count}) &&
                         ALT_PUSH(r->arena, guesses, (guess){i, old->id}));
        }
    }
    r->ids_mislead = renumbered > unmoved / 4 && renumbered > r->street_count / 8;
    if (order.count > 1) alt_sort(order.items, order.count);
    for (int32_t i = 0; i < order.count; i++) {
        guess g = guesses.items[order.items[i].index];
        if (r->street_ids[g.street] || alt_id_map_has(&claimed, g.id)) continue;
        r->street_ids[g.street] = g.id;
        ALT_NEED(alt_id_map_add(r->arena, &claimed, g.id, NULL));
    }
    for (int32_t i = 0; i < r->street_count; i++) {
        if (!r->street_ids[i]) r->street_ids[i] = alt_city_new_id(r->city, ALLOT_LAYER_STREETS);
        ALT_NEED(alt_id_map_add(r->arena, &r->renamed, street_at(r, i)->id, &r->street_ids[i]));
    }
    return ALLOT_OK;
}

static allot_status clear_layer(replacement *r, allot_layer layer, alt_records *was)
{
    ALT_TRY(alt_city_list(r->city, (int32_t)layer, NULL, was));
    for (int32_t i = 0; i < was->count; i++)
        ALT_TRY(alt_city_remove(r->city, (int32_t)layer, alt_id_of(was->items[i])));
    return ALLOT_OK;
}

static bool is_unmoved(const alt_street *old, const allot_street *street)
{
    if (!old || old->line.point_count != street->point_count) return false;
    for (int32_t i = 0; i < street->point_count; i++)
        if (alt_distance(old->line.points[i], street->points[i]) > ALT_TOUCH) return false;
    return true;
}

// A file holds a curve as its straight pieces. If those are as they were, it is still the curve.
static const allot_street *as_drawn(const alt_street *old, const allot_street *street)
{
    return is_unmoved(old, street) && alt_street_is_curved(old) ? &old->drawn : street;
}

static allot_status replace_network(replacement *r)
{
    allot_city *city = r->city;
    alt_records gone, streets;
    ALT_TRY(clear_layer(r, ALLOT_LAYER_BOUNDARIES, &gone));
    ALT_TRY(clear_layer(r, ALLOT_LAYER_EXCLUSIONS, &gone));
    ALT_TRY(clear_layer(r, ALLOT_LAYER_BUILDINGS, &gone));
    ALT_TRY(clear_layer(r, ALLOT_LAYER_NODES, &gone));
    ALT_TRY(clear_layer(r, ALLOT_LAYER_STREETS, &streets));
    alt_id_map before = {0};
    for (int32_t i = 0; i < streets.count; i++)
        ALT_NEED(alt_id_map_add(r->arena, &before, alt_id_of(streets.items[i]), streets.items[i]));
    if (r->version.network) ALT_TRY(alt_regions_add(city, r->version.network));
    for (int32_t i = 0; i < r->street_count; i++) {
        allot_street street = *street_at(r, i);
        const alt_street *old = alt_id_map_get(&before, r->street_ids[i]);
        const allot_street *drawn = as_drawn(old, &street);
        uint32_t state = r->version.drawn ? ALLOT_CITY_PASSIVE : 0;
        if (is_unmoved(old, &street))
            state |= old->shown.state & (ALLOT_CITY_PLANNED | ALLOT_CITY_LOCKED);
        street =
            (allot_street){sizeof street,      drawn->points,
                           drawn->point_count, street.flags | (drawn->flags & ALLOT_STREET_BEZIER),
                           street.width,       r->street_ids[i]};
        ALT_TRY(alt_street_lay(city, &street, state));
    }
    for (int32_t i = 0; i < streets.count; i++)
        if (r->ids_mislead || !allot_city_get_street(city, before.keys.items[i]))
            ALT_TRY(alt_city_remove(city, ALT_STREET_VALUES, before.keys.items[i]));
    return ALLOT_OK;
}

static allot_status propose_block(replacement *r, alt_rebuild *s, int32_t index)
{
    allot_block block = *allot_blocks_get(r->version.blocks, index);
    int32_t count = alt_point_count(&block.outline);
    allot_edge *edges = ALT_COPY(r->arena, allot_edge, block.edges, count);
    ALT_NEED(edges);
    for (int32_t i = 0; i < count; i++) {
        const int64_t *id = alt_id_map_get(&r->renamed, edges[i].street_id);
        if (id) edges[i].street_id = *id;
    }
    block.edges = edges;
    block.id = r->block_ids[index];
    ALT_TRY(alt_block_add_buildings(r->city, &block));
    return alt_rebuild_add_new(s, &block, r->version.drawn ? ALLOT_CITY_DRAWN : 0);
}

static allot_status replace_blocks(replacement *r, alt_rebuild *s)
{
    alt_records blocks;
    s->everywhere = true;
    s->ids_mislead = r->ids_mislead;
    ALT_TRY(alt_window_redo(s, false));
    ALT_TRY(alt_city_list(r->city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) ALT_TRY(alt_rebuild_add_old(s, blocks.items[i]));
    for (int32_t i = 0; i < r->block_count; i++) ALT_TRY(propose_block(r, s, i));
    ALT_TRY(alt_rebuild_finish(s));
    for (int32_t i = 0; i < r->block_count; i++) r->block_ids[i] = s->news.items[i].block.id;
    return ALLOT_OK;
}

static allot_status replace(replacement *r)
{
    const allot_city_version *v = &r->version;
    r->street_count = v->network ? v->network->streets.count : 0;
    r->block_count = (int32_t)allot_blocks_count(v->blocks);
    alt_id_map claimed = {0};
    ALT_TRY(
        read_claims(r, ALLOT_LAYER_BLOCKS, v->block_ids, r->block_count, &r->block_ids, &claimed));
    ALT_TRY(alt_settings_put(r->city, ALLOT_SCOPE_LOTS, v->lot_params));
    ALT_TRY(alt_settings_put(r->city, ALLOT_SCOPE_STREETS, v->street_params));
    ALT_TRY(name_streets(r));
    ALT_TRY(replace_network(r));
    alt_rebuild s;
    allot_status status = alt_rebuild_start(r->city, &s);
    if (status == ALLOT_OK) status = replace_blocks(r, &s);
    alt_rebuild_free(&s);
    return status;
}

allot_status allot_city_replace(allot_context *context, allot_city *city,
                                const allot_city_version *version)
{
    // Its own arena, as the ids must outlast the step.
    alt_arena arena = alt_arena_make(&city->allocator);
    replacement r = {.city = city, .arena = &arena};
    if (!alt_read_sized(version, ALT_SIZE_THROUGH(allot_city_version, block_ids), &r.version,
                        sizeof r.version) ||
        !r.version.blocks)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "the version has no size or no blocks");
    if (city->in_batch)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a batch of edits is open");
    (void)alt_edit_begin(context, city);
    allot_status status = alt_edit_end_rebuilt(city, replace(&r));
    for (int32_t i = 0; status == ALLOT_OK && version->street_ids && i < r.street_count; i++)
        version->street_ids[i] = r.street_ids[i];
    for (int32_t i = 0; status == ALLOT_OK && version->block_ids && i < r.block_count; i++)
        version->block_ids[i] = r.block_ids[i];
    alt_arena_free(&arena);
    return status;
}
