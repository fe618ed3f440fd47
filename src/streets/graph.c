#include "streets/graph.h"

#include "streets/gaps.h"

// A segment's source is the index of its street. Those of the boundary come after the last.
static allot_status list_segments(alt_arena *arena, const allot_network *network,
                                  const alt_border *boundary, alt_segments *out)
{
    int64_t count = boundary->points.count;
    for (int32_t s = 0; s < network->streets.count; s++)
        count += network->streets.items[s]->point_count - 1;
    if (count > ALT_MOST_SEGMENTS) return ALLOT_TOO_LARGE;
    int32_t room = (int32_t)(count + count / 8);
    *out = (alt_segments){ALT_NEW(arena, alt_segment, room), 0, room};
    ALT_NEED(out->items);
    for (int32_t s = 0; s < network->streets.count; s++) {
        const allot_street *street = network->streets.items[s];
        for (int32_t i = 1; i < street->point_count; i++)
            out->items[out->count++] =
                (alt_segment){street->points[i - 1], street->points[i], s, false};
    }
    allot_polygon rings = alt_border_polygon(boundary);
    return alt_segments_add_rings(arena, &rings, network->streets.count, out);
}

// A tangle that noding cannot bring to rest is just what thinning takes out, so that is let through
// until the last.
static allot_status node_and_thin(alt_worker *worker, const allot_network *network,
                                  alt_segments *segments, alt_graph *graph)
{
    allot_status noding = ALLOT_OK;
    bool changed = true;
    for (alt_thinning_scale scale = 0; scale < ALT_THINNING_SCALES; scale++) {
        if (changed) noding = alt_segments_node(worker, segments, ALT_NODING);
        if (noding != ALLOT_FAILED) ALT_TRY(noding);
        if (changed)
            ALT_TRY(alt_plane_make(&worker->arena, &worker->scratch, segments, &graph->plane));
        alt_mark mark = alt_arena_mark(&worker->scratch);
        ALT_TRY(alt_thin_crowds(&worker->scratch, network, scale, &graph->plane, segments,
                                &graph->thinned, &changed));
        alt_arena_rewind(&worker->scratch, mark);
    }
    if (!changed && noding == ALLOT_OK) return ALLOT_OK;
    return alt_plane_node(worker, segments, ALT_NODING, &graph->plane);
}

// Closing a gap may carry a line just across another, hence the second trimming.
static allot_status join_loose_ends(alt_worker *worker, double join, alt_segments *segments,
                                    alt_plane *plane)
{
    for (int step = 0; step < 3 && join > 0; step++) {
        alt_mark mark = alt_arena_mark(&worker->scratch);
        bool changed;
        ALT_TRY((step == 1 ? alt_close_gaps : alt_trim_overshoots)(&worker->scratch, plane, join,
                                                                   segments, &changed));
        alt_arena_rewind(&worker->scratch, mark);
        if (changed) ALT_TRY(alt_plane_node(worker, segments, ALT_NODING, plane));
    }
    return ALLOT_OK;
}

static allot_status label_medians(alt_arena *arena, uint32_t flags, int32_t half, alt_graph *graph)
{
    if (!(flags & (ALLOT_STREET_MEDIAN_LEFT | ALLOT_STREET_MEDIAN_RIGHT))) return ALLOT_OK;
    if (!graph->medians)
        ALT_NEED(graph->medians = ALT_ZEROED(arena, bool, 2 * graph->plane.edge_count));
    if (flags & ALLOT_STREET_MEDIAN_LEFT) graph->medians[half] = true;
    if (flags & ALLOT_STREET_MEDIAN_RIGHT) graph->medians[half ^ 1] = true;
    return ALLOT_OK;
}

static allot_status label_edges(alt_arena *arena, const allot_network *network,
                                const alt_segments *segments, alt_graph *graph)
{
    graph->edges = ALT_ZEROED(arena, allot_edge, graph->plane.edge_count);
    ALT_NEED(graph->edges);
    for (int32_t s = 0; s < segments->count; s++) {
        if (segments->items[s].source >= network->streets.count) continue;
        const allot_street *street = network->streets.items[segments->items[s].source];
        allot_edge edge = alt_street_edge(street);
        if (street->flags & ALLOT_STREET_EXACT) edge.flags |= ALT_EDGE_EXACT;
        allot_edge *kept = &graph->edges[graph->plane.halves[s] / 2];
        if (alt_edge_outranks(edge, *kept)) *kept = edge;
        ALT_TRY(label_medians(arena, street->flags, graph->plane.halves[s], graph));
    }
    return ALLOT_OK;
}

static allot_status find_land(alt_worker *worker, const alt_segments *segments,
                              int32_t street_count, alt_graph *graph)
{
    graph->is_land = ALT_NEW(&worker->arena, bool, graph->faces.count);
    ALT_NEED(graph->is_land);
    for (int32_t f = 0; f < graph->faces.count; f++) graph->is_land[f] = f > 0;
    if (!graph->limits.bounded) return ALLOT_OK;

    int32_t *rises = ALT_ZEROED(&worker->scratch, int32_t, 2 * graph->plane.edge_count), *windings;
    ALT_NEED(rises);
    for (int32_t s = 0; s < segments->count; s++) {
        if (segments->items[s].source < street_count) continue;
        rises[graph->plane.halves[s]]++;
        rises[graph->plane.halves[s] ^ 1]--;
    }
    ALT_TRY(alt_faces_wind(&worker->scratch, &graph->plane, &graph->faces, rises, &windings));
    for (int32_t f = 0; f < graph->faces.count; f++) graph->is_land[f] = windings[f] > 0;
    return ALLOT_OK;
}

static allot_status find_roads_beside(alt_worker *worker, const allot_network *network,
                                      const alt_segments *segments, alt_graph *graph)
{
    for (int32_t s = 0; graph->limits.bounded && s < segments->count; s++) {
        int32_t source = segments->items[s].source, half = graph->plane.halves[s];
        if (source >= network->streets.count ||
            !(network->streets.items[source]->flags & ALLOT_STREET_EXISTING) ||
            graph->is_land[alt_face_left_of(&graph->faces, half)] ||
            graph->is_land[alt_face_left_of(&graph->faces, half ^ 1)])
            continue;
        if (!graph->is_beside)
            ALT_NEED(graph->is_beside = ALT_ZEROED(&worker->arena, bool, graph->plane.edge_count));
        graph->is_beside[half / 2] = true;
    }
    return graph->is_beside ? alt_frontage_of_roads(worker, network, &graph->roads) : ALLOT_OK;
}

double alt_graph_dead_end_radius(const alt_graph *graph, int32_t node)
{
    double radius = graph->settings.turning_radius;
    if (radius == 0 || alt_plane_degree(&graph->plane, node) != 1) return 0;
    allot_edge street = graph->edges[alt_plane_first_out(&graph->plane, node) / 2];
    return alt_edge_gives_access(street) && radius > street.width / 2 ? radius : 0;
}

double alt_graph_turning_radius(const alt_graph *graph, int32_t node)
{
    double radius = alt_graph_dead_end_radius(graph, node);
    if (radius == 0) return 0;
    // A street that leaves the town goes on, though the drawing stops.
    int32_t face = alt_face_left_of(&graph->faces, alt_plane_first_out(&graph->plane, node));
    return graph->is_land[face] ? radius : 0;
}

static allot_status index_edges(alt_worker *worker, alt_graph *graph)
{
    const alt_plane *plane = &graph->plane;
    alt_extent *boxes = ALT_NEW(&worker->scratch, alt_extent, plane->edge_count);
    ALT_NEED(boxes);
    for (int32_t h = 0; h < 2 * plane->edge_count; h += 2) {
        double circle = alt_max(alt_graph_turning_radius(graph, plane->origins[h]),
                                alt_graph_turning_radius(graph, plane->origins[h + 1]));
        double reach = ALT_ARC_REACH * alt_max(circle, graph->edges[h / 2].width / 2);
        boxes[h / 2] = alt_extent_of(alt_plane_from(plane, h), alt_plane_to(plane, h), reach);
    }
    return alt_index_make(&worker->arena, &worker->scratch, boxes, plane->edge_count,
                          &graph->index);
}

static allot_status join_streets(alt_worker *worker, const allot_network *network, alt_graph *graph)
{
    alt_segments segments;
    ALT_TRY(list_segments(&worker->arena, network, &graph->limits.boundary, &segments));
    ALT_TRY(node_and_thin(worker, network, &segments, graph));
    ALT_TRY(join_loose_ends(worker, graph->settings.join, &segments, &graph->plane));
    ALT_TRY(label_edges(&worker->arena, network, &segments, graph));
    ALT_TRY(alt_faces_find(&worker->arena, &worker->scratch, &graph->plane, &graph->faces));
    ALT_TRY(find_land(worker, &segments, network->streets.count, graph));
    ALT_TRY(find_roads_beside(worker, network, &segments, graph));
    return index_edges(worker, graph);
}

allot_status alt_graph_make(alt_worker *worker, const allot_network *network,
                            alt_street_settings settings, alt_graph *out)
{
    *out = (alt_graph){.settings = settings};
    ALT_TRY(alt_limits_make(worker, network, &out->limits));
    alt_mark mark = alt_arena_mark(&worker->scratch);
    allot_status status = join_streets(worker, network, out);
    alt_arena_rewind(&worker->scratch, mark);
    if (status == ALLOT_TOO_LARGE)
        return alt_fail(&worker->error, status,
                        "the streets make more than %d straight pieces; divide the area",
                        ALT_MOST_SEGMENTS);
    if (status == ALLOT_FAILED)
        return alt_fail(&worker->error, status, "the streets could not be joined into a graph");
    return status;
}
