// What streets do to drawn blocks, which are no faces of theirs. A block with kept parcels follows
// the streets beside it, and any block gives up the land that a street runs over.
#include "city/stretch.h"

#include "base/units.h"
#include "city/parks.h"
#include "planar/overlay.h"
#include "streets/batch.h"
#include "streets/frontage.h"
#include "streets/generalize.h"
#include "streets/paving.h"

#include <inttypes.h>

// A point of a bent outline that is this near the line between its neighbours is dropped. Metres.
#define FLAT 0.02

// The drawn blocks within `reach` of a street that the step has touched, as it was or is.
static allot_status list_near_streets(alt_rebuild *s, double reach, alt_id_map *out)
{
    alt_arena *scratch = &s->city->worker.scratch;
    for (int32_t i = 0; i < 2 * s->streets_before.keys.count; i++) {
        const alt_record *street =
            i % 2 ? s->streets_before.values.items[i / 2]
                  : alt_city_get(s->city, ALLOT_LAYER_STREETS, s->streets_before.keys.items[i / 2]);
        if (!street) continue;
        alt_records blocks;
        alt_extent box = alt_extent_grown(street->box, reach);
        alt_arena_reset(scratch);
        ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_BLOCKS], &box, scratch, &blocks));
        for (int32_t b = 0; b < blocks.count; b++) {
            const alt_block *block = blocks.items[b];
            if (alt_block_is_drawn(block) && !block->pending.doomed)
                ALT_NEED(alt_id_map_add(s->arena, out, block->block.id, block));
        }
    }
    return ALLOT_OK;
}

// Whether the step itself has drawn, moved or reshaped it.
static bool was_redrawn(const alt_block *block)
{
    if (!block->pending.was) return block->pending.stale;
    return !block->pending.followed &&
           !alt_outlines_equal(&block->pending.was->block.outline, &block->block.outline);
}

// ---- Following

// The edge as it is now: that of its street, or none if the street is gone.
static allot_edge edge_now(const alt_rebuild *s, const alt_records *streets, allot_edge edge,
                           alt_vec middle)
{
    alt_nearest foot;
    const alt_street *was =
        edge.street_id ? alt_street_beside(streets, middle, ALT_FRONTAGE_REACH, &foot) : NULL;
    if (!was || !alt_id_map_has(&s->streets_before, was->line.id)) return edge;
    const allot_city_street *now = allot_city_get_street(s->city, was->line.id);
    allot_edge result = now ? alt_street_edge(now->line) : (allot_edge){0};
    if (now) result.street_id = edge.street_id;
    result.resource = edge.resource;
    return result;
}

// Points that were added to follow a street stay only where they make the outline bend.
static allot_status move_outline(alt_rebuild *s, alt_arena *arena, const allot_block *block,
                                 const alt_stretch *stretch, alt_border *out)
{
    alt_records streets;
    alt_extent box = alt_extent_grown(alt_polygon_extent(&block->outline), ALT_FRONTAGE_REACH);
    ALT_TRY(alt_former_streets(s, arena, box, &streets));
    allot_polygon rings = alt_border_polygon(&stretch->rings);
    const alt_vec *shifts = stretch->shifts.items;
    for (int32_t r = 0, i = 0, corner = 0; r < rings.ring_count; r++) {
        for (; i < rings.ring_ends[r]; i++) {
            int32_t next = alt_ring_next(&rings, r, i);
            alt_vec p = alt_add(rings.points[i], shifts[i]);
            if (corner < block->outline.ring_ends[r] &&
                alt_same(rings.points[i], block->outline.points[corner]))
                corner++;
            else if (out->points.items &&
                     alt_segment_distance_squared(out->points.items[out->points.count - 1],
                                                  alt_add(rings.points[next], shifts[next]),
                                                  p) < FLAT * FLAT)
                continue;
            allot_edge edge = edge_now(s, &streets, stretch->rings.edges.items[i],
                                       alt_lerp(rings.points[i], rings.points[next], 0.5));
            ALT_TRY(alt_border_add(arena, out, p, edge));
        }
        ALT_TRY(alt_border_close(arena, out));
    }
    return ALLOT_OK;
}

static allot_status follow(alt_rebuild *s, const alt_block *old)
{
    allot_city *city = s->city;
    alt_stretch stretch = {0};
    alt_border border = {0};
    ALT_TRY(alt_courses_trace(s));
    ALT_TRY(alt_stretch_with_streets(s, s->arena, &old->block, ALT_STILL, &stretch));
    ALT_TRY(move_outline(s, s->arena, &old->block, &stretch, &border));
    allot_block moved = old->block, sound;
    moved.outline = alt_border_polygon(&border);
    moved.edges = border.edges.items;
    if (alt_blocks_equal(&moved, &old->block)) return ALLOT_OK;
    allot_status status = alt_block_normalize(city, &moved, &sound);
    if (status == ALLOT_BAD_GEOMETRY) {
        alt_notice(city->context, "block %" PRId64 " cannot follow its streets so far, and stays",
                   old->block.id);
        return ALLOT_OK;
    }
    ALT_TRY(status);
    ALT_TRY(alt_block_change(city, old, &sound, ALT_STILL));
    alt_block *changed = alt_city_get(city, ALLOT_LAYER_BLOCKS, old->block.id);
    changed->pending.followed = true;
    ALT_NEED(ALT_PUSH(s->arena, s->dirty, alt_extent_join(old->record.box, changed->record.box)));
    return ALLOT_OK;
}

// Whether an edge of a block that stays where it is has access after the step. Only a street that
// the step has touched can change that.
static bool has_access_now(const alt_rebuild *s, const alt_records *former,
                           const alt_records *present, allot_edge edge, alt_vec middle)
{
    alt_nearest foot;
    const alt_street *was = alt_street_beside(former, middle, ALT_FRONTAGE_REACH, &foot),
                     *now = alt_street_beside(present, middle, ALT_FRONTAGE_REACH, &foot);
    bool gave = was && !(was->line.flags & ALLOT_STREET_NO_ACCESS);
    // A street round the corner may be near too, but is none of this edge's.
    bool gives =
        now && !(now->line.flags & ALLOT_STREET_NO_ACCESS) &&
        (now->line.id == edge.street_id || (was && now->line.id == was->line.id) ||
         (alt_id_map_has(&s->streets_before, now->line.id) && (now->united || now->part_of)));
    bool touched = (was && alt_id_map_has(&s->streets_before, was->line.id)) ||
                   (gives && alt_id_map_has(&s->streets_before, now->line.id));
    return touched && gave != gives ? gives : alt_edge_gives_access(edge);
}

// Generated parcels do not move with their streets, but must not front on one that is gone.
static allot_status mind_access(alt_rebuild *s, const alt_block *old)
{
    const allot_polygon *outline = &old->block.outline;
    alt_extent box = alt_extent_grown(old->record.box, ALT_FRONTAGE_REACH);
    alt_records former, present;
    ALT_TRY(alt_courses_trace(s));
    ALT_TRY(alt_former_streets(s, s->arena, box, &former));
    ALT_TRY(alt_city_list(s->city, ALLOT_LAYER_STREETS, &box, &present));
    allot_block changed = old->block;
    allot_edge *edges = ALT_COPY(s->arena, allot_edge, changed.edges, alt_point_count(outline));
    ALT_NEED(changed.edges = edges);
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            if (!edges[i].street_id) continue;
            alt_vec middle =
                alt_lerp(outline->points[i], outline->points[alt_ring_next(outline, r, i)], 0.5);
            if (has_access_now(s, &former, &present, edges[i], middle) !=
                alt_edge_gives_access(edges[i]))
                edges[i].flags ^= ALLOT_EDGE_ACCESS;
        }
    if (alt_blocks_equal(&changed, &old->block)) return ALLOT_OK;
    return alt_block_change(s->city, old, &changed, ALT_STILL);
}

allot_status alt_drawn_follow(alt_rebuild *s)
{
    alt_id_map blocks = {0};
    ALT_TRY(list_near_streets(s, ALT_FRONTAGE_REACH, &blocks));
    for (int32_t i = 0; i < blocks.keys.count; i++) {
        const alt_block *block = blocks.values.items[i];
        if (was_redrawn(block)) continue;
        ALT_TRY(alt_block_is_kept(block) ? follow(s, block) : mind_access(s, block));
    }
    return ALLOT_OK;
}

// ---- Giving way

// Whether the step has put the street on ground that it did not have.
static bool has_spread(const alt_rebuild *s, const alt_street *street)
{
    int64_t id = street->line.id;
    if (!alt_id_map_has(&s->streets_before, id)) return false;
    const alt_street *was = alt_id_map_get(&s->streets_before, id);
    if (was)
        return street->line.width > was->line.width || street->united ||
               alt_id_map_has(&s->courses, id);
    const alt_street *whole = alt_city_get(s->city, ALLOT_LAYER_STREETS, street->part_of);
    return whole ? has_spread(s, whole) : !alt_street_is_passive(street);
}

static bool runs_over(const allot_street *line, const allot_polygon *land)
{
    for (int32_t k = 1; k < line->point_count; k++)
        for (int32_t r = 0, i = 0; r < land->ring_count; r++)
            for (; i < land->ring_ends[r]; i++)
                if (alt_segments_cross(line->points[k - 1], line->points[k], land->points[i],
                                       land->points[alt_ring_next(land, r, i)]))
                    return true;
    return alt_polygon_contains(land, line->points[0]);
}

// Passive streets came with the drawn blocks, which were drawn as the user meant them, though the
// streets' widths may be guesses. So they take land only when the two move apart from each other.
static bool takes_land(const alt_rebuild *s, const alt_street *street, const alt_block *block)
{
    bool spread = has_spread(s, street), redrawn = was_redrawn(block);
    if (!alt_street_is_passive(street)) return spread || redrawn || s->everywhere;
    if (spread || !redrawn) return spread && !redrawn;
    if (!block->pending.was) return false;
    return runs_over(&street->line, &block->block.outline) &&
           !runs_over(&street->line, &block->pending.was->block.outline);
}

// Adds the ground of the streets that take land from the block, as rings that take land away.
static allot_status list_paving(alt_rebuild *s, alt_worker *worker, const alt_block *block,
                                alt_border *rings)
{
    alt_street_settings settings =
        alt_street_settings_of(allot_city_params(s->city, ALLOT_SCOPE_STREETS));
    alt_extent box = alt_extent_grown(block->record.box, ALT_ARC_REACH * settings.turning_radius);
    alt_records streets;
    ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_STREETS], &box, &worker->arena, &streets));
    allot_network network = {0};
    alt_id_map takers = {0};
    for (int32_t i = 0; i < streets.count; i++) {
        alt_street *street = streets.items[i];
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(&worker->arena, network.streets, &street->line));
        if (takes_land(s, street, block))
            ALT_NEED(alt_id_map_add(&worker->arena, &takers, street->line.id, street));
    }
    if (takers.keys.count == 0) return ALLOT_OK;
    // A street that ends on a boundary is a way in, and has no turning circle.
    if (settings.turning_radius > 0)
        ALT_TRY(alt_list_land(s->city, ALLOT_LAYER_BOUNDARIES, NULL, &worker->arena,
                              &network.boundaries));
    alt_graph graph;
    ALT_TRY(alt_graph_make(worker, &network, settings, &graph));
    // A dead end in a drawn block is in the town, and has its turning circle.
    graph.is_land[0] = true;
    for (int32_t edge = 0; edge < graph.plane.edge_count; edge++)
        if (alt_id_map_has(&takers, graph.edges[edge].street_id))
            ALT_TRY(alt_paving_add_edge(&worker->arena, &graph, edge, rings));
    return ALLOT_OK;
}

// `*lost` is 0, and `pieces` is empty, if the streets only touch the block.
static allot_status subtract_paving(alt_rebuild *s, alt_worker *worker, const alt_block *record,
                                    alt_batch *pieces, double *lost)
{
    const allot_block *block = &record->block;
    alt_border rings = {0};
    ALT_TRY(list_paving(s, worker, record, &rings));
    if (rings.ends.count == 0) return ALLOT_OK;
    ALT_TRY(alt_border_add_polygon(&worker->arena, &rings, &block->outline, block->edges));
    alt_land land;
    bool hard = false;
    ALT_TRY(alt_overlay(worker, &rings, 1, &hard, &land));
    ALT_TRY(alt_land_sort(&worker->arena, &land));
    double area = alt_polygon_area(&block->outline);
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon piece = alt_border_polygon(&land.items[i]);
        area -= alt_polygon_area(&piece);
    }
    if (area <= ALT_NODING * alt_polygon_length(&block->outline)) return ALLOT_OK;
    *lost = area;
    for (int32_t i = 0; i < land.count; i++)
        if (!alt_is_speck(&land.items[i]))
            ALT_TRY(alt_batch_add(worker, pieces, block, &land.items[i]));
    return ALLOT_OK;
}

// In square metres. A street that runs along a block may take less, through the rounding of a
// curve.
#define LEAST_TOLD 1.0

// The largest piece is the block still, and the others are new blocks like it.
static allot_status cut(alt_rebuild *s, alt_worker *worker, const alt_block *block)
{
    alt_batch pieces = {.arena = *s->arena};
    double lost = 0;
    alt_arena_reset(&worker->arena);
    allot_status status = subtract_paving(s, worker, block, &pieces, &lost);
    *s->arena = pieces.arena;
    if (status != ALLOT_OK && status != ALLOT_NO_MEMORY)
        return alt_fail(&s->city->context->error, ALLOT_BAD_GEOMETRY,
                        "the streets could not be cut out of block %" PRId64, block->block.id);
    if (status != ALLOT_OK || lost == 0) return status;
    if (!alt_park_follows(block) && lost >= LEAST_TOLD)
        alt_notice(s->city->context, "a street takes %s from block %" PRId64 ", which was drawn",
                   ALT_SHOWN(s->city->context, lost, "m2"), block->block.id);
    ALT_TRY(alt_rebuild_add_old(s, block));
    ALT_NEED(ALT_PUSH(s->arena, s->dirty, alt_extent_grown(block->record.box, ALT_SNAP)));
    for (int32_t i = 0; i < pieces.blocks.count; i++) {
        allot_block piece = pieces.blocks.items[i];
        if (i > 0) piece.id = piece.seed = 0;
        ALT_TRY(alt_rebuild_add_new(s, &piece, block->shown.state));
        alt_new *n = &s->news.items[s->news.count - 1];
        n->parent = s->olds.count - 1;
        n->is_revision = true;
    }
    return ALLOT_OK;
}

static allot_status list_cuttable(alt_rebuild *s, alt_id_map *out)
{
    allot_city *city = s->city;
    double radius =
        alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS)).turning_radius;
    ALT_TRY(list_near_streets(s, ALT_ARC_REACH * radius, out));
    alt_records all = {0};
    if (s->everywhere) ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, NULL, &all));
    for (int32_t i = 0; i < all.count + city->open->count; i++) {
        const alt_entry *entry = i < all.count ? NULL : &city->open->entries[i - all.count];
        if (entry && entry->table != ALLOT_LAYER_BLOCKS) continue;
        const alt_block *block = entry ? alt_city_get(city, entry->table, entry->id) : all.items[i];
        if (block && alt_block_is_drawn(block) && !block->pending.doomed)
            ALT_NEED(alt_id_map_add(s->arena, out, block->block.id, block));
    }
    return ALLOT_OK;
}

allot_status alt_drawn_give_way(alt_rebuild *s)
{
    alt_id_map blocks = {0};
    ALT_TRY(list_cuttable(s, &blocks));
    if (blocks.keys.count > 0) ALT_TRY(alt_courses_trace(s));
    alt_worker worker = alt_worker_make(&s->city->allocator);
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < blocks.keys.count; i++)
        status = cut(s, &worker, blocks.values.items[i]);
    alt_worker_free(&worker);
    return status;
}
