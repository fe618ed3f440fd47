#include "streets/islands.h"

#include "planar/offset.h"
#include "planar/overlay.h"

// Sizes are set just off the round numbers that drawings are full of.
// Land with less area, or nowhere this wide, takes no lot of any kind.
#define LEAST_AREA 39.9
#define LEAST_WIDTH 3.99
// Roundness is the area over that of a circle with the same perimeter. Every triangle is below
// 0.61, as is a rectangle three times as long as it is wide. One ten times as long has 0.26, and an
// octagon 0.95.
#define MEDIAN_WIDTH 9.99
#define MEDIAN_ROUNDNESS 0.61
#define LONG_MEDIAN_WIDTH 13.99
#define LONG_MEDIAN_ROUNDNESS 0.26
#define ROUNDABOUT_AREA 3000
#define ROUNDABOUT_ROUNDNESS 0.93
// Between roads that give no access, such as a motorway and its ramps.
#define NO_ACCESS_WIDTH 19.99
// Shares of a face's outline that lie along medians' sides. The half of a roundabout that a road
// cuts through has 0.61. A median between cross streets that are close has less, but its two sides
// run against each other, which one side of a block never does.
#define MOSTLY 0.55
#define PARTLY 0.3

bool alt_is_median(const alt_graph *graph, int32_t face)
{
    if (!graph->medians) return false;
    const alt_plane *plane = &graph->plane;
    double outline = 0, marked = 0;
    alt_vec drift = {0, 0};
    for (int32_t w = graph->faces.firsts[face]; w >= 0; w = graph->faces.walks[w].next) {
        int32_t first = graph->faces.walks[w].first, h = first;
        do {
            alt_vec step = alt_sub(alt_plane_to(plane, h), alt_plane_from(plane, h));
            outline += alt_length(step);
            if (graph->medians[h]) {
                marked += alt_length(step);
                drift = alt_add(drift, step);
            }
            h = plane->nexts[h];
        } while (h != first);
    }
    return marked > MOSTLY * outline ||
           (marked > PARTLY * outline && 2 * alt_length(drift) < marked);
}

// Whether no circle of diameter `width` fits in the piece: its inset by half of that is empty.
static allot_status is_thinner(alt_worker *worker, const alt_border *piece, double width,
                               bool *thinner)
{
    alt_border walks = *piece, kerbs = {0};
    walks.edges.items = ALT_NEW(&worker->arena, allot_edge, piece->edges.count);
    ALT_NEED(walks.edges.items);
    for (int32_t i = 0; i < walks.edges.count; i++)
        walks.edges.items[i] = (allot_edge){.width = width};
    ALT_TRY(alt_kerbs_trace(&worker->arena, &walks, &kerbs));
    alt_land core;
    bool hard = false;
    ALT_TRY(alt_overlay(worker, &kerbs, 1, &hard, &core));
    *thinner = core.count == 0;
    return ALLOT_OK;
}

allot_status alt_is_island(alt_worker *worker, const alt_border *piece, bool *island)
{
    // The bank between a street and a river or a park is judged as a median is.
    bool among_streets = true, hemmed_in = true, reached = false;
    for (int32_t i = 0; i < piece->edges.count; i++) {
        allot_edge edge = piece->edges.items[i];
        among_streets = among_streets && edge.width > 0;
        hemmed_in = hemmed_in && (edge.width > 0 || edge.resource);
        reached = reached || alt_edge_gives_access(edge);
    }
    allot_polygon polygon = alt_border_polygon(piece);
    double area = alt_polygon_area(&polygon), length = alt_polygon_length(&polygon);
    double roundness = 4 * ALT_PI * area / (length * length);
    *island = area < LEAST_AREA ||
              (among_streets && area < ROUNDABOUT_AREA && roundness > ROUNDABOUT_ROUNDNESS);

    double width = LEAST_WIDTH;
    if (hemmed_in && roundness < MEDIAN_ROUNDNESS) width = MEDIAN_WIDTH;
    if (hemmed_in && roundness < LONG_MEDIAN_ROUNDNESS) width = LONG_MEDIAN_WIDTH;
    if (among_streets && !reached) width = NO_ACCESS_WIDTH;
    // Thin land lies within half its width of its outline, and so has no more area than this.
    if (*island || area > length * width / 2) return ALLOT_OK;
    return is_thinner(worker, piece, width, island);
}
