// Land that is in two parcels, and land among the parcels that is in none.
//
// Where the blocks are known, a gap is what the parcels leave of a block. Elsewhere it is a crack
// between two parcels that face each other, or a hole among parcels that no street runs through.
#include "check/check.h"
#include "geometry/samples.h"
#include "planar/overlay.h"

// In metres. Anything wider between two parcels may be a footpath.
#define WIDEST_CRACK 1.5
// Scraps of land beside an alley are paved with it, up to this far from its edge.
#define ALLEY_VERGE 1.0

static allot_status overlay(alt_checker *c, const alt_border *rings, int32_t least, alt_land *out)
{
    bool hard = false;
    *out = (alt_land){0};
    return rings->ends.count > 0 ? alt_overlay(&c->worker, rings, least, &hard, out) : ALLOT_OK;
}

static allot_status report(alt_checker *c, allot_breach breach, const alt_border *land)
{
    allot_polygon piece = alt_border_polygon(land);
    breach.unit = "m2";
    breach.limit = ALT_SPECK;
    ALT_TRY(alt_polygon_inside(&c->worker.scratch, &piece, &breach.place));
    ALT_NEED(ALT_PUSH(c->arena, c->breaches, breach));
    return ALLOT_OK;
}

// Each piece reaches past its ends by its width, which covers the bends and the skew mouths.
static allot_status subtract_alleys(alt_checker *c, alt_extent box, alt_border *rings)
{
    for (int32_t i = 0; i < c->plat->streets.alleys.count; i++) {
        const allot_street *alley = &c->plat->streets.alleys.items[i];
        double half = alley->width / 2 + ALLEY_VERGE;
        for (int32_t k = 1; k < alley->point_count; k++) {
            alt_vec a = alley->points[k - 1], b = alley->points[k];
            if (alt_same(a, b) || !alt_extent_meet(alt_extent_of(a, b, 2 * half), box)) continue;
            alt_frame frame = {a, alt_unit(alt_sub(b, a))};
            double end = alt_distance(a, b) + alley->width;
            alt_vec corners[] = {
                {-alley->width, -half}, {end, -half}, {end, half}, {-alley->width, half}};
            int32_t count = ALT_COUNT(corners);
            for (int32_t n = 0; n < count; n++) corners[n] = alt_from_frame(frame, corners[n]);
            ALT_TRY(
                alt_border_subtract(&c->worker.arena, rings, &(allot_polygon){corners, &count, 1}));
        }
    }
    return ALLOT_OK;
}

// `rings` add the land that should be covered, and take away what is.
static allot_status report_gaps(alt_checker *c, alt_border *rings, int64_t block)
{
    alt_land gaps;
    ALT_TRY(
        subtract_alleys(c, alt_extent_around(rings->points.items, rings->points.count, 0), rings));
    ALT_TRY(overlay(c, rings, 1, &gaps));
    for (int32_t i = 0; i < gaps.count; i++) {
        allot_breach gap = {.rule = "gap",
                            .layer = ALLOT_LAYER_BLOCKS,
                            .id = block,
                            .value = alt_border_area(&gaps.items[i])};
        if (gap.value > ALT_SPECK) ALT_TRY(report(c, gap, &gaps.items[i]));
    }
    return ALLOT_OK;
}

// ---- Blocks

typedef struct {
    double area;
    alt_vec moment;
} balance;

static void weigh(const allot_plat *plat, int32_t block, const allot_polygon *land, double sign,
                  balance *all)
{
    double area = sign * alt_polygon_area(land);
    alt_vec arm = alt_sub(alt_polygon_centre(land), plat->blocks[block].outline.points[0]);
    all[block] = (balance){all[block].area + area, alt_step(all[block].moment, arm, area)};
}

// Parcels that have their block's area and its centre fill it, short of a coincidence. That spares
// nearly every block an overlay. Blocks that share an id are weighed together.
static allot_status find_filled(alt_checker *c, bool **out)
{
    const allot_plat *plat = c->plat;
    balance *all = ALT_ZEROED(&c->worker.arena, balance, plat->block_count);
    ALT_NEED(all && (*out = ALT_NEW(&c->worker.arena, bool, plat->block_count)));
    for (int32_t i = 0; i < plat->count; i++)
        if (plat->parcels[i].block >= 0)
            weigh(plat, plat->parcels[i].block, &plat->parcels[i].shape.outline, -1, all);
    for (int32_t first = 0, end; first < plat->block_count; first = end) {
        for (end = first;
             end < plat->block_count && plat->blocks[end].id == plat->blocks[first].id;)
            weigh(plat, first, &plat->blocks[end++].outline, 1, all);
        bool filled =
            fabs(all[first].area) < ALT_SPECK && alt_length(all[first].moment) < ALT_SPECK;
        for (int32_t b = first; b < end; b++) (*out)[b] = filled;
    }
    return ALLOT_OK;
}

static allot_status check_block(alt_checker *c, const struct alt_plat_block *block)
{
    alt_arena *arena = &c->worker.arena;
    alt_mark mark = alt_arena_mark(arena);
    alt_border rings = {0};
    alt_ints near = {0};
    ALT_TRY(alt_border_add_polygon(arena, &rings, &block->outline, NULL));
    ALT_TRY(alt_index_find(&c->plat->index, alt_polygon_extent(&block->outline), arena, &near));
    for (int32_t n = 0; n < near.count; n++)
        ALT_TRY(alt_border_subtract(arena, &rings, &c->plat->parcels[near.items[n]].shape.outline));
    ALT_TRY(report_gaps(c, &rings, block->id));
    alt_arena_rewind(arena, mark);
    return ALLOT_OK;
}

// ---- Overlaps

static allot_status check_pair(alt_checker *c, const alt_plat_parcel *a, const alt_plat_parcel *b)
{
    double area = alt_shared_area(&a->shape, &b->shape);
    if (area <= ALT_SPECK) return ALLOT_OK;
    alt_arena *arena = &c->worker.arena;
    alt_mark mark = alt_arena_mark(arena);
    alt_border rings = {0};
    alt_land shared;
    ALT_TRY(alt_border_add_polygon(arena, &rings, &a->shape.outline, NULL));
    ALT_TRY(alt_border_add_polygon(arena, &rings, &b->shape.outline, NULL));
    ALT_TRY(overlay(c, &rings, 2, &shared));
    ALT_TRY(alt_land_sort(arena, &shared));
    allot_breach overlap = {.rule = "overlap",
                            .layer = ALLOT_LAYER_PARCELS,
                            .id = a->info.id,
                            .value = area,
                            .parcel = &a->info,
                            .other_id = b->info.id};
    if (shared.count > 0) ALT_TRY(report(c, overlap, shared.items));
    alt_arena_rewind(arena, mark);
    return ALLOT_OK;
}

static allot_status check_overlaps(alt_checker *c, const bool *filled)
{
    const allot_plat *plat = c->plat;
    alt_ints near = {0};
    for (int32_t i = 0; i < plat->count; i++) {
        const alt_plat_parcel *own = &plat->parcels[i];
        if (i % ALT_PLAT_STRIDE == 0) ALT_TRY(alt_progress(c->context, "overlaps", i, plat->count));
        if (!own->on_site) continue;
        ALT_TRY(alt_index_find(&plat->index, own->shape.extent, &c->worker.arena, &near));
        for (int32_t n = 0; n < near.count; n++) {
            const alt_plat_parcel *other = &plat->parcels[near.items[n]];
            bool tiled = own->block >= 0 && own->block == other->block && filled[own->block];
            if (near.items[n] > i && other->on_site && !tiled) ALT_TRY(check_pair(c, own, other));
        }
    }
    return ALLOT_OK;
}

// ---- Parcels in no block

// Adds the land between an edge and each parcel that faces it across a crack.
static allot_status add_cracks(alt_arena *arena, alt_edge_finder *edges, int32_t parcel,
                               alt_vec from, alt_vec to, alt_border *rings)
{
    alt_frame frame = {from, alt_unit(alt_sub(to, from))};
    ALT_TRY(alt_edges_near(edges, alt_extent_of(from, to, WIDEST_CRACK)));
    for (int32_t i = 0; i < edges->found.count; i++) {
        const alt_segment *other = &edges->found.items[i];
        alt_vec part[2];
        if (other->source <= parcel ||
            !alt_facing_part(frame, alt_distance(from, to), other, WIDEST_CRACK, part) ||
            alt_min(part[0].y, part[1].y) > -ALT_SNAP || part[1].x - part[0].x < ALT_SNAP)
            continue;
        // It reaches a little into both parcels, so that rounding leaves no seam.
        alt_vec corners[] = {{part[0].x, ALT_SNAP},
                             {part[0].x, alt_min(part[0].y, 0) - ALT_SNAP},
                             {part[1].x, alt_min(part[1].y, 0) - ALT_SNAP},
                             {part[1].x, ALT_SNAP}};
        for (int32_t k = 0; k < ALT_COUNT(corners); k++)
            ALT_TRY(
                alt_border_add(arena, rings, alt_from_frame(frame, corners[k]), (allot_edge){0}));
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

static allot_status add_loose_parcels(alt_checker *c, alt_border *rings)
{
    alt_edge_finder edges = {.plat = c->plat, .arena = &c->worker.arena};
    for (int32_t p = 0; p < c->plat->count; p++) {
        const alt_plat_parcel *parcel = &c->plat->parcels[p];
        const allot_polygon *own = &parcel->shape.outline;
        if (p % ALT_PLAT_STRIDE == 0) ALT_TRY(alt_progress(c->context, "gaps", p, c->plat->count));
        if (!parcel->on_site || parcel->block >= 0 || parcel->repeat) continue;
        ALT_TRY(alt_border_add_polygon(edges.arena, rings, own, NULL));
        for (int32_t r = 0, i = 0; r < own->ring_count; r++)
            for (; i < own->ring_ends[r]; i++)
                ALT_TRY(add_cracks(edges.arena, &edges, p, own->points[i],
                                   own->points[alt_ring_next(own, r, i)], rings));
    }
    return ALLOT_OK;
}

// A hole is a street if a centre line runs in it, or if it goes round other parcels. It is no part
// of the site if the boundary has the same hole.
static allot_status is_gap(alt_checker *c, const alt_land *tracts, int32_t own, const alt_vec *ring,
                           int32_t count, bool *out)
{
    const alt_net_pieces *pieces = &c->plat->streets.pieces;
    alt_extent box = alt_extent_around(ring, count, 0);
    *out = fabs(alt_ring_area(ring, count)) > ALT_SPECK;
    alt_ints near = {0};
    if (*out && pieces->count > 0)
        ALT_TRY(alt_index_find(&pieces->index, box, &c->worker.arena, &near));
    for (int32_t n = 0; n < near.count && *out; n++) {
        const alt_net_piece *piece = &pieces->items[near.items[n]];
        *out = !alt_ring_contains(ring, count, alt_lerp(piece->from, piece->to, 0.5));
    }
    for (int32_t i = 0; i < tracts->count && *out; i++) {
        alt_vec p = tracts->items[i].points.items[0];
        *out = i == own || !alt_extent_meet(box, (alt_extent){p, p}) ||
               !alt_ring_contains(ring, count, p);
    }
    if (!*out || c->plat->boundary.ends.count == 0) return ALLOT_OK;
    alt_vec inside;
    ALT_TRY(alt_polygon_inside(&c->worker.scratch, &(allot_polygon){ring, &count, 1}, &inside));
    *out = alt_border_holds(&c->plat->boundary, inside);
    return ALLOT_OK;
}

static allot_status check_loose_parcels(alt_checker *c)
{
    alt_arena *arena = &c->worker.arena;
    alt_border closed = {0}, rings = {0};
    alt_land tracts;
    ALT_TRY(add_loose_parcels(c, &closed));
    ALT_TRY(overlay(c, &closed, 1, &tracts));
    if (tracts.count == 0) return ALLOT_OK;
    for (int32_t i = 0; i < tracts.count; i++) {
        allot_polygon tract = alt_border_polygon(&tracts.items[i]);
        for (int32_t r = 0; r < tract.ring_count; r++) {
            int32_t count = alt_ring_size(&tract, r);
            allot_polygon ring = {tract.points + alt_ring_start(&tract, r), &count, 1};
            bool fill = false;
            if (r > 0) ALT_TRY(is_gap(c, &tracts, i, ring.points, count, &fill));
            if (!fill) ALT_TRY(alt_border_add_polygon(arena, &rings, &ring, NULL));
        }
    }
    for (int32_t i = 0; i < c->plat->count; i++)
        ALT_TRY(alt_border_subtract(arena, &rings, &c->plat->parcels[i].shape.outline));
    allot_polygon excluded = alt_border_polygon(&c->plat->excluded);
    ALT_TRY(alt_border_subtract(arena, &rings, &excluded));
    return report_gaps(c, &rings, 0);
}

allot_status alt_check_coverage(alt_checker *c)
{
    bool *filled;
    ALT_TRY(find_filled(c, &filled));
    ALT_TRY(check_overlaps(c, filled));
    for (int32_t b = 0; b < c->plat->block_count; b++) {
        if (filled[b]) continue;
        ALT_TRY(alt_progress(c->context, "gaps", b, c->plat->block_count));
        ALT_TRY(check_block(c, &c->plat->blocks[b]));
    }
    return check_loose_parcels(c);
}
