// A face's kerb is offset from its walks, and the land is what that winds round. Other streets and
// exclusions are then taken out of each piece, and what is left is generalised.
#include "streets/face_blocks.h"

#include "planar/offset.h"
#include "planar/overlay.h"
#include "streets/generalize.h"
#include "streets/islands.h"
#include "streets/paving.h"
#include "streets/rounding.h"

static allot_status trace_kerbs(alt_arena *arena, const alt_graph *graph, int32_t face,
                                alt_border *kerbs)
{
    const alt_plane *plane = &graph->plane;
    alt_border walks = {0};
    for (int32_t w = graph->faces.firsts[face]; w >= 0; w = graph->faces.walks[w].next) {
        int32_t first = graph->faces.walks[w].first, h = first;
        do {
            ALT_TRY(alt_border_add(arena, &walks, alt_plane_from(plane, h), graph->edges[h / 2]));
            if (alt_graph_turning_radius(graph, plane->origins[h]) > 0)
                ALT_TRY(alt_paving_add_turning_circle(arena, graph, h ^ 1, kerbs));
            h = plane->nexts[h];
        } while (h != first);
        // Not alt_border_close(), which would drop the walk round a lone straight street.
        ALT_NEED(ALT_PUSH(arena, walks.ends, walks.points.count));
    }
    return alt_kerbs_trace(arena, &walks, kerbs);
}

// Where the boundary is the kerb of a road outside it, the piece's edges become that road's.
static allot_status front_on_roads(alt_arena *arena, const alt_graph *graph, alt_border *piece)
{
    allot_polygon outline = alt_border_polygon(piece);
    alt_border fronted = {0};
    for (int32_t r = 0, i = 0; r < outline.ring_count; r++) {
        for (; i < outline.ring_ends[r]; i++) {
            alt_vec from = outline.points[i], to = outline.points[alt_ring_next(&outline, r, i)];
            if (alt_edge_is_street(piece->edges.items[i]))
                ALT_TRY(alt_border_add(arena, &fronted, from, piece->edges.items[i]));
            else ALT_TRY(alt_frontage_add(arena, &graph->roads, from, to, NULL, &fronted));
        }
        ALT_TRY(alt_border_close(arena, &fronted));
    }
    *piece = fronted;
    return ALLOT_OK;
}

// Takes from `piece` whatever else reaches into it, and appends the rest to `out`, generalised.
static allot_status clear_piece(alt_worker *worker, const alt_graph *graph, const alt_border *piece,
                                bool *hard, alt_land *out)
{
    alt_arena *arena = &worker->arena;
    alt_border rings = {0};
    ALT_TRY(alt_paving_add(arena, graph, piece, &rings));
    alt_extent box = alt_extent_around(piece->points.items, piece->points.count, 0);
    ALT_TRY(alt_limits_add_exclusions(arena, &graph->limits, box, &rings));
    if (rings.ends.count == 0) return alt_land_generalize(worker, piece, out);

    ALT_TRY(alt_border_append(arena, &rings, piece));
    alt_land rest;
    ALT_TRY(alt_overlay(worker, &rings, 1, hard, &rest));
    for (int32_t i = 0; i < rest.count; i++)
        ALT_TRY(alt_land_generalize(worker, &rest.items[i], out));
    return ALLOT_OK;
}

static allot_status make_blocks(alt_worker *worker, const alt_graph *graph, int32_t face,
                                bool *hard, alt_batch *out)
{
    alt_border kerbs = {0};
    ALT_TRY(trace_kerbs(&worker->arena, graph, face, &kerbs));
    alt_land inset, land = {0};
    ALT_TRY(alt_overlay(worker, &kerbs, 1, hard, &inset));
    for (int32_t i = 0; i < inset.count; i++) {
        if (graph->is_beside) ALT_TRY(front_on_roads(&worker->arena, graph, &inset.items[i]));
        ALT_TRY(clear_piece(worker, graph, &inset.items[i], hard, &land));
    }
    ALT_TRY(alt_land_sort(&worker->arena, &land));
    bool median = alt_is_median(graph, face);
    for (int32_t i = 0; i < land.count; i++) {
        for (int32_t k = 0; k < land.items[i].edges.count; k++)
            land.items[i].edges.items[k].flags &= ~(uint32_t)ALT_EDGE_EXACT;
        if (alt_is_corner_scrap(graph->settings.corner_radius, &land.items[i])) continue;
        bool island = median;
        if (!island) ALT_TRY(alt_is_island(worker, &land.items[i], &island));
        if (graph->settings.corner_radius > 0)
            ALT_TRY(alt_corners_round(worker, graph->settings.corner_radius, &land.items[i]));
        allot_block model = {.size = sizeof model, .flags = island ? ALLOT_BLOCK_ISLAND : 0};
        ALT_TRY(alt_batch_add(worker, out, &model, &land.items[i]));
    }
    return ALLOT_OK;
}

allot_status alt_face_blocks(alt_worker *worker, const alt_graph *graph, int32_t face,
                             alt_batch *out)
{
    if (!graph->is_land[face]) return ALLOT_OK;
    bool hard = false;
    allot_status status = make_blocks(worker, graph, face, &hard, out);
    int32_t first = graph->faces.walks[graph->faces.firsts[face]].first;
    return alt_batch_report(worker, out, status, hard, alt_plane_from(&graph->plane, first));
}
