// Dividing a block round its locked parcels.
#include "city/rebuild.h"

#include "base/sort.h"
#include "blocks/blocks.h"
#include "planar/noding.h"
#include "planar/overlay.h"
#include "streets/batch.h"

// As far as the overlay may move a point.
#define WELD (4 * ALT_NODING)

static allot_status add_rings(alt_arena *arena, const allot_polygon *outline,
                              const allot_edge *edges, alt_border *rings)
{
    for (int32_t r = 0; r < outline->ring_count; r++) {
        int32_t start = alt_ring_start(outline, r), size = alt_ring_size(outline, r);
        for (int32_t i = 0; i < size; i++)
            ALT_TRY(edges
                        ? alt_border_add(arena, rings, outline->points[start + i], edges[start + i])
                        : alt_border_add(arena, rings, outline->points[start + size - 1 - i],
                                         (allot_edge){0}));
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

// What is left of the block without the parcels. Gives ALLOT_FAILED unless it holds them all.
static allot_status subtract(alt_worker *worker, const allot_block *block,
                             const allot_city_parcel *parcels, int32_t count, alt_land *rest)
{
    alt_border rings = {0};
    ALT_TRY(add_rings(&worker->arena, &block->outline, block->edges, &rings));
    double area = alt_polygon_area(&block->outline), length = 0;
    for (int32_t i = 0; i < count; i++) {
        ALT_TRY(add_rings(&worker->arena, &parcels[i].parcel->outline, NULL, &rings));
        area -= alt_polygon_area(&parcels[i].parcel->outline);
        length += alt_polygon_length(&parcels[i].parcel->outline);
    }
    ALT_TRY(alt_overlay_snapped(worker, &rings, 1, ALT_NODING, rest));
    for (int32_t i = 0; i < rest->count; i++) {
        allot_polygon piece = alt_border_polygon(&rest->items[i]);
        area -= alt_polygon_area(&piece);
    }
    return fabs(area) <= ALT_NODING * length ? ALLOT_OK : ALLOT_FAILED;
}

// Each edge is on the same width of street as it was, or on none as it was.
static bool fronts_stay(const allot_block *block, const allot_parcel *parcel)
{
    const allot_polygon *outline = &parcel->outline;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            alt_nearest kerb = alt_nearest_on_outline(&block->outline, alt_lerp(a, b, 0.5));
            allot_edge edge = block->edges[kerb.edge];
            bool fronts = kerb.distance < ALT_NODING && alt_edge_gives_access(edge);
            if (fronts != (parcel->edge_roles[i] == ALLOT_ROLE_FRONT)) return false;
            if (fronts && (edge.width != parcel->street_widths[i] ||
                           alt_nearest_on_outline(&block->outline, a).distance > ALT_NODING ||
                           alt_nearest_on_outline(&block->outline, b).distance > ALT_NODING))
                return false;
        }
    return true;
}

// Whether a corner of `one` lies well inside `other`, or else well outside it.
static bool has_corner_on_side(const allot_polygon *one, const allot_polygon *other, bool inside)
{
    for (int32_t i = 0; i < alt_point_count(one); i++)
        if (alt_polygon_contains(other, one->points[i]) == inside &&
            alt_nearest_on_outline(other, one->points[i]).distance > ALT_NODING)
            return true;
    return false;
}

// A tip that sticks out has too little area for subtract() to notice.
static bool is_clipped(const allot_polygon *block, const allot_polygon *parcel)
{
    return has_corner_on_side(parcel, block, false) || has_corner_on_side(block, parcel, true);
}

static bool is_unsound(allot_status status)
{
    return status == ALLOT_FAILED || status == ALLOT_BAD_GEOMETRY;
}

// With `lots` set, the pieces share the lots that are not held, by area.
static allot_status add_pieces(alt_rebuild *s, const alt_new *n, const alt_batch *rest,
                               allot_blocks *pieces)
{
    allot_context *context = s->city->context;
    double lots = 0, area = 0;
    if (!allot_params_get_number(n->block.params, "lots", &lots))
        (void)allot_params_get_number(allot_city_params(s->city, ALLOT_SCOPE_LOTS), "lots", &lots);
    for (int32_t i = 0; i < rest->blocks.count; i++)
        area += alt_polygon_area(&rest->blocks.items[i].outline);
    allot_params *params = NULL;
    if (lots > 0) ALT_TRY(allot_params_new(context, ALLOT_SCOPE_LOTS, &params));
    allot_status status =
        params ? allot_params_inherit(context, params, n->block.params) : ALLOT_OK;
    lots -= n->held.count;
    for (int32_t i = 0; status == ALLOT_OK && i < rest->blocks.count; i++) {
        allot_block piece = rest->blocks.items[i];
        piece.seed += i; // So that the parcels of different pieces get different seeds.
        if (params) {
            double own = alt_polygon_area(&piece.outline),
                   share = alt_max(1, round(lots * own / area));
            lots -= share;
            area -= own;
            piece.params = params;
            status = allot_params_set_number(context, params, "lots", share);
        }
        if (status == ALLOT_OK) status = alt_blocks_append(context, pieces, &piece);
    }
    allot_params_free(params);
    return status;
}

static allot_status hold(alt_rebuild *s, alt_worker *worker, alt_batch *batch, alt_new *n,
                         alt_parcel_list locked)
{
    alt_land rest;
    alt_extent box = alt_polygon_extent(&n->block.outline);
    for (int32_t i = 0; i < locked.count; i++) {
        if (!alt_extent_holds(box, locked.items[i].centre) ||
            !fronts_stay(&n->block, locked.items[i].parcel) ||
            is_clipped(&n->block.outline, &locked.items[i].parcel->outline))
            continue;
        alt_arena_reset(&worker->arena);
        allot_status status = subtract(worker, &n->block, &locked.items[i], 1, &rest);
        if (is_unsound(status)) continue;
        ALT_TRY(status);
        ALT_NEED(ALT_PUSH(s->arena, n->held, locked.items[i]));
    }
    if (n->held.count == 0) return ALLOT_OK;
    ALT_TRY(subtract(worker, &n->block, n->held.items, n->held.count, &rest));
    for (int32_t i = 0; i < rest.count; i++)
        ALT_TRY(alt_batch_add(worker, batch, &n->block, &rest.items[i]));
    return ALLOT_OK;
}

allot_status alt_locks_hold(alt_rebuild *s, alt_new *block, alt_parcel_list locked,
                            allot_blocks *pieces)
{
    alt_worker worker = alt_worker_make(&s->city->allocator);
    alt_batch rest = {.arena = alt_arena_make(&s->city->allocator)};
    allot_status status = hold(s, &worker, &rest, block, locked);
    if (status == ALLOT_OK) status = add_pieces(s, block, &rest, pieces);
    else if (is_unsound(status)) { // The locks give way, which is reported with their heirs.
        block->held.count = 0;
        status = ALLOT_OK;
    }
    alt_arena_free(&rest.arena);
    alt_worker_free(&worker);
    return status;
}

typedef struct {
    alt_points points;
    alt_doubles widths;
    ALT_LIST(uint8_t) roles;
    alt_ints ends;
} redrawing;

static allot_status add_point(alt_arena *arena, redrawing *r, alt_vec p, const allot_parcel *parcel,
                              int32_t edge)
{
    ALT_NEED(ALT_PUSH(arena, r->points, p) &&
             ALT_PUSH(arena, r->widths, parcel->street_widths[edge]) &&
             ALT_PUSH(arena, r->roles, parcel->edge_roles[edge]));
    return ALLOT_OK;
}

static void redraw(allot_parcel *parcel, const redrawing *r)
{
    parcel->outline = (allot_polygon){r->points.items, r->ends.items, r->ends.count};
    parcel->street_widths = r->widths.items;
    parcel->edge_roles = r->roles.items;
}

// Drops the points on its straight sides at which earlier neighbours met it.
static allot_status straighten(alt_arena *arena, allot_parcel *parcel)
{
    const allot_polygon *outline = &parcel->outline;
    const alt_vec *p = outline->points;
    redrawing out = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (int32_t before = outline->ring_ends[r] - 1; i < outline->ring_ends[r]; before = i++) {
            double off =
                alt_segment_distance_squared(p[before], p[alt_ring_next(outline, r, i)], p[i]);
            uint8_t role = parcel->edge_roles[i];
            if (off > 1e-14 || role == ALLOT_ROLE_FRONT || role != parcel->edge_roles[before])
                ALT_TRY(add_point(arena, &out, p[i], parcel, i));
        }
        ALT_NEED(ALT_PUSH(arena, out.ends, out.points.count));
    }
    redraw(parcel, &out);
    return ALLOT_OK;
}

typedef struct {
    alt_arena *arena;
    alt_points corners; // Of all the parcels, the held first.
    int32_t held_corners;
    alt_index index;
    alt_ints near;
    ALT_LIST(alt_keyed) cuts;
} welder;

// The held parcels' version of a point.
static allot_status snap(welder *w, alt_vec *p)
{
    ALT_TRY(alt_index_find(&w->index, alt_extent_of(*p, *p, WELD), w->arena, &w->near));
    int32_t first = w->held_corners;
    for (int32_t i = 0; i < w->near.count; i++)
        if (w->near.items[i] < first) first = w->near.items[i];
    if (first < w->held_corners) *p = w->corners.items[first];
    return ALLOT_OK;
}

// Lists the corners that lie on the edge, in order, among the first `usable`.
static allot_status find_cuts(welder *w, alt_vec a, alt_vec b, int32_t usable)
{
    ALT_TRY(alt_index_find(&w->index, alt_extent_of(a, b, WELD), w->arena, &w->near));
    w->cuts.count = 0;
    for (int32_t i = 0; i < w->near.count; i++) {
        alt_vec p = w->corners.items[w->near.items[i]];
        if (w->near.items[i] < usable && alt_segment_distance_squared(a, b, p) <= WELD * WELD / 4 &&
            alt_distance(p, a) > WELD && alt_distance(p, b) > WELD)
            ALT_NEED(
                ALT_PUSH(w->arena, w->cuts, (alt_keyed){alt_distance(a, p), w->near.items[i]}));
    }
    if (w->cuts.count > 1) alt_sort(w->cuts.items, w->cuts.count);
    return ALLOT_OK;
}

static allot_status weld_parcel(welder *w, allot_parcel *parcel, bool held)
{
    const allot_polygon *outline = &parcel->outline;
    redrawing out = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            ALT_TRY(snap(w, &a));
            ALT_TRY(snap(w, &b));
            if (alt_same(a, b)) continue;
            ALT_TRY(add_point(w->arena, &out, a, parcel, i));
            ALT_TRY(find_cuts(w, a, b, held ? w->corners.count : w->held_corners));
            for (int32_t c = 0; c < w->cuts.count; c++) {
                alt_vec p = w->corners.items[w->cuts.items[c].index];
                ALT_TRY(snap(w, &p));
                if (!alt_same(p, out.points.items[out.points.count - 1]))
                    ALT_TRY(add_point(w->arena, &out, p, parcel, i));
            }
        }
        ALT_NEED(ALT_PUSH(w->arena, out.ends, out.points.count));
    }
    redraw(parcel, &out);
    return ALLOT_OK;
}

// Either enters the parcel's edges in `owners`, or counts the parcels on their other sides.
static allot_status walk_edges(alt_arena *arena, allot_parcel *parcel, alt_id_map *owners,
                               bool count)
{
    const allot_polygon *outline = &parcel->outline;
    ALT_LIST(const void *) seen = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            if (!count)
                ALT_NEED(
                    alt_id_map_add(arena, owners, alt_point_key(b, alt_point_key(a, 0)), parcel));
            const void *other =
                count ? alt_id_map_get(owners, alt_point_key(a, alt_point_key(b, 0))) : NULL;
            for (int32_t k = 0; other && k < seen.count; k++)
                if (seen.items[k] == other) other = NULL;
            if (other) ALT_NEED(ALT_PUSH(arena, seen, other));
        }
    parcel->neighbors = seen.count;
    return ALLOT_OK;
}

allot_status alt_locks_weld(alt_arena *arena, alt_parcel_list parcels, int32_t held)
{
    welder w = {.arena = arena};
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t p = 0; p < parcels.count; p++) {
        allot_parcel *parcel = (allot_parcel *)parcels.items[p].parcel;
        if (p < held) ALT_TRY(straighten(arena, parcel));
        for (int32_t i = 0; i < alt_point_count(&parcel->outline); i++) {
            alt_vec at = parcel->outline.points[i];
            ALT_NEED(ALT_PUSH(arena, w.corners, at) &&
                     ALT_PUSH(arena, boxes, (alt_extent){at, at}));
        }
        if (p < held) w.held_corners = w.corners.count;
    }
    ALT_TRY(alt_index_make(arena, arena, boxes.items, boxes.count, &w.index));
    alt_id_map owners = {0};
    for (int32_t p = 0; p < parcels.count; p++) {
        ALT_TRY(weld_parcel(&w, (allot_parcel *)parcels.items[p].parcel, p < held));
        ALT_TRY(walk_edges(arena, (allot_parcel *)parcels.items[p].parcel, &owners, false));
    }
    for (int32_t p = 0; p < parcels.count; p++)
        ALT_TRY(walk_edges(arena, (allot_parcel *)parcels.items[p].parcel, &owners, true));
    return ALLOT_OK;
}
