// Locked parcels: which of them a new block can hold, and their seams with the parcels round them.
// How the rest of the block is laid out is in subdivide/locked.h.
#include "city/rebuild.h"

#include "base/sort.h"
#include "planar/noding.h"
#include "planar/overlay.h"
#include "subdivide/divide.h"

// As far as noding may move a point.
#define WELD (4 * ALT_NODING)
// A point this near to a side is on it but for rounding, even far from the origin. In metres.
#define IN_LINE 1e-7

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

// Gives ALLOT_FAILED unless taking the parcel from the block takes its whole area.
static allot_status check_within(alt_worker *worker, const allot_block *block,
                                 const allot_polygon *parcel)
{
    alt_border rings = {0};
    alt_land rest;
    ALT_TRY(add_rings(&worker->arena, &block->outline, block->edges, &rings));
    ALT_TRY(add_rings(&worker->arena, parcel, NULL, &rings));
    ALT_TRY(alt_overlay_snapped(worker, &rings, 1, ALT_NODING, &rest));
    double area = alt_polygon_area(&block->outline) - alt_polygon_area(parcel);
    for (int32_t i = 0; i < rest.count; i++) {
        allot_polygon piece = alt_border_polygon(&rest.items[i]);
        area -= alt_polygon_area(&piece);
    }
    return fabs(area) <= ALT_NODING * alt_polygon_length(parcel) ? ALLOT_OK : ALLOT_FAILED;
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

// A tip that sticks out has too little area for check_within() to notice.
static bool is_clipped(const allot_polygon *block, const allot_polygon *parcel)
{
    return has_corner_on_side(parcel, block, false) || has_corner_on_side(block, parcel, true);
}

static bool is_unsound(allot_status status)
{
    return status == ALLOT_FAILED || status == ALLOT_BAD_GEOMETRY;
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

static bool is_in_line(alt_vec a, alt_vec b, alt_vec p)
{
    return alt_segment_distance_squared(a, b, p) <= IN_LINE * IN_LINE;
}

// Whether point `i` of a ring is plainly part of the parcel's shape, or of its front.
static bool is_corner(const allot_parcel *parcel, int32_t ring, int32_t i)
{
    const allot_polygon *outline = &parcel->outline;
    const alt_vec *p = outline->points;
    int32_t before = (i > alt_ring_start(outline, ring) ? i : outline->ring_ends[ring]) - 1;
    return parcel->edge_roles[i] == ALLOT_ROLE_FRONT ||
           parcel->edge_roles[i] != parcel->edge_roles[before] ||
           !is_in_line(p[before], p[alt_ring_next(outline, ring, i)], p[i]);
}

// Drops the points on its straight sides at which earlier neighbours met it. Two points that are
// very close together each seem to be in line, so they are judged from the corners on either side.
static allot_status straighten(alt_arena *arena, allot_parcel *parcel)
{
    const allot_polygon *outline = &parcel->outline;
    const alt_vec *p = outline->points;
    redrawing out = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        int32_t before = outline->ring_ends[r] - 1;
        while (before > i && !is_corner(parcel, r, before)) before--;
        for (; i < outline->ring_ends[r]; i++) {
            int32_t after = i;
            while (after != before && !is_corner(parcel, r, after))
                after = alt_ring_next(outline, r, after);
            if (after == i) before = i;
            if (after == i || !is_in_line(p[before], p[after], p[i]))
                ALT_TRY(add_point(arena, &out, p[i], parcel, i));
        }
        ALT_NEED(ALT_PUSH(arena, out.ends, out.points.count));
    }
    redraw(parcel, &out);
    return ALLOT_OK;
}

// A parcel is held if it lies wholly in the block, and on the same streets as before.
static allot_status choose_held(alt_rebuild *s, alt_worker *worker, alt_new *n,
                                alt_parcel_list locked)
{
    alt_extent box = alt_polygon_extent(&n->block.outline);
    for (int32_t i = 0; i < locked.count; i++) {
        allot_parcel *parcel = (allot_parcel *)locked.items[i].parcel;
        if (!alt_extent_holds(box, locked.items[i].centre) || !fronts_stay(&n->block, parcel) ||
            is_clipped(&n->block.outline, &parcel->outline))
            continue;
        alt_arena_reset(&worker->arena);
        allot_status status = check_within(worker, &n->block, &parcel->outline);
        if (is_unsound(status)) continue;
        ALT_TRY(status);
        ALT_TRY(straighten(s->arena, parcel));
        ALT_NEED(ALT_PUSH(s->arena, n->held, locked.items[i]));
    }
    return ALLOT_OK;
}

// A copy without the edges that noding would close. Only a block that was drawn can have any.
static allot_status without_specks(alt_arena *arena, const allot_block *block, allot_block *out)
{
    const allot_polygon *outline = &block->outline;
    alt_border rings = {0};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec p = outline->points[i];
            if (alt_distance(p, outline->points[alt_ring_next(outline, r, i)]) > WELD / 2)
                ALT_TRY(alt_border_add(arena, &rings, p, block->edges[i]));
        }
        ALT_TRY(alt_border_close(arena, &rings));
    }
    *out = *block;
    out->outline = alt_border_polygon(&rings);
    out->edges = rings.edges.items;
    return ALLOT_OK;
}

allot_status alt_locks_hold(alt_rebuild *s, alt_new *block, alt_parcel_list locked,
                            const allot_params *params, allot_parcels **rest)
{
    *rest = NULL;
    alt_worker worker = alt_worker_make(&s->city->allocator);
    allot_status status = choose_held(s, &worker, block, locked);
    alt_worker_free(&worker);
    if (status != ALLOT_OK || block->held.count == 0) return status;
    allot_polygon *outlines = ALT_NEW(s->arena, allot_polygon, block->held.count);
    ALT_NEED(outlines);
    for (int32_t i = 0; i < block->held.count; i++)
        outlines[i] = block->held.items[i].parcel->outline;
    allot_context *context = s->city->context;
    allot_block land;
    ALT_TRY(without_specks(s->arena, &block->block, &land));
    alt_error before = context->error;
    status = alt_block_split(context, &land, params, allot_city_terrain(s->city).ground,
                             (alt_locks){outlines, block->held.count}, rest);
    if (!is_unsound(status)) return status;
    // The locks give way, which is reported with their heirs.
    context->error = before;
    block->held.count = 0;
    return ALLOT_OK;
}

typedef struct {
    alt_arena *arena;
    alt_points corners;      // Of all the parcels, the held first.
    ALT_LIST(void *) places; // For each corner, the point of its parcel.
    int32_t held_corners;
    alt_index index;
    alt_ints near;
    ALT_LIST(alt_keyed) cuts;
} welder;

// Takes a point to the nearest corner of a held parcel, if one is near. So those never move.
static allot_status snap(welder *w, alt_vec *p)
{
    ALT_TRY(alt_index_find(&w->index, alt_extent_of(*p, *p, WELD), w->arena, &w->near));
    alt_vec from = *p;
    double least = INFINITY;
    for (int32_t i = 0; i < w->near.count; i++) {
        alt_vec corner = w->corners.items[w->near.items[i]];
        if (w->near.items[i] >= w->held_corners || alt_distance(from, corner) >= least) continue;
        least = alt_distance(from, corner);
        *p = corner;
    }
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

// Noding may leave a neighbour's corner a hair off a held parcel's side. That side gets the corner
// as a vertex and must not bend, so the corner is first put on it.
static allot_status pull_to_sides(welder *w, const allot_polygon *held)
{
    for (int32_t r = 0, i = 0; r < held->ring_count; r++)
        for (; i < held->ring_ends[r]; i++) {
            alt_vec a = held->points[i], b = held->points[alt_ring_next(held, r, i)];
            ALT_TRY(find_cuts(w, a, b, w->corners.count));
            for (int32_t c = 0; c < w->cuts.count; c++) {
                int32_t index = w->cuts.items[c].index;
                alt_vec *p = &w->corners.items[index];
                if (index >= w->held_corners)
                    *(alt_vec *)w->places.items[index] = *p =
                        alt_lerp(a, b, alt_segment_share(a, b, *p));
            }
        }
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
        for (int32_t i = 0; i < alt_point_count(&parcel->outline); i++) {
            alt_vec at = parcel->outline.points[i];
            ALT_NEED(ALT_PUSH(arena, w.corners, at) &&
                     ALT_PUSH(arena, w.places, (alt_vec *)&parcel->outline.points[i]) &&
                     ALT_PUSH(arena, boxes, (alt_extent){at, at}));
        }
        if (p < held) w.held_corners = w.corners.count;
    }
    ALT_TRY(alt_index_make(arena, arena, boxes.items, boxes.count, &w.index));
    for (int32_t p = 0; p < held; p++)
        ALT_TRY(pull_to_sides(&w, &parcels.items[p].parcel->outline));
    alt_id_map owners = {0};
    for (int32_t p = 0; p < parcels.count; p++) {
        ALT_TRY(weld_parcel(&w, (allot_parcel *)parcels.items[p].parcel, p < held));
        ALT_TRY(walk_edges(arena, (allot_parcel *)parcels.items[p].parcel, &owners, false));
    }
    for (int32_t p = 0; p < parcels.count; p++)
        ALT_TRY(walk_edges(arena, (allot_parcel *)parcels.items[p].parcel, &owners, true));
    return ALLOT_OK;
}
