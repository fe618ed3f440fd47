#include "map/scene.h"

#include <cpl_conv.h>
#include <cpl_quad_tree.h>
#include <math.h>

#define MEETING 0.5 // Metres.

static CPLRectObj box_round(const allot_point *points, int32_t count)
{
    CPLRectObj box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int32_t i = 0; i < count; i++)
        box = (CPLRectObj){
            fmin(box.minx, points[i].x - MEETING), fmin(box.miny, points[i].y - MEETING),
            fmax(box.maxx, points[i].x + MEETING), fmax(box.maxy, points[i].y + MEETING)};
    return box;
}

static double distance_to_segment(const allot_point segment[2], allot_point p)
{
    allot_point along = {segment[1].x - segment[0].x, segment[1].y - segment[0].y};
    allot_point from = {p.x - segment[0].x, p.y - segment[0].y};
    double share = (from.x * along.x + from.y * along.y) / (along.x * along.x + along.y * along.y);
    share = fmin(1, fmax(0, share));
    return hypot(from.x - share * along.x, from.y - share * along.y);
}

// A dead end is near one segment only: its own.
static bool is_dead_end(const CPLQuadTree *segments, allot_point end)
{
    CPLRectObj box = box_round(&end, 1);
    int count = 0, near = 0;
    void **found = CPLQuadTreeSearch(segments, &box, &count);
    for (int i = 0; i < count; i++) near += distance_to_segment(found[i], end) <= MEETING;
    CPLFree(found);
    return near == 1;
}

allot_status alt_io_dead_ends(const allot_io_layer *streets, alt_points *out)
{
    CPLRectObj all = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t i = 0; i < streets->features.count; i++) {
        const allot_polygon *line = &streets->features.items[i].outline;
        CPLRectObj box = box_round(line->points, line->ring_ends[0]);
        all = (CPLRectObj){fmin(all.minx, box.minx), fmin(all.miny, box.miny),
                           fmax(all.maxx, box.maxx), fmax(all.maxy, box.maxy)};
    }
    CPLQuadTree *segments = CPLQuadTreeCreate(&all, NULL);
    CPLQuadTreeSetMaxDepth(segments, 12);
    for (int64_t i = 0; i < streets->features.count; i++) {
        const allot_polygon *line = &streets->features.items[i].outline;
        for (int32_t k = 0; k + 1 < line->ring_ends[0]; k++) {
            CPLRectObj box = box_round(line->points + k, 2);
            CPLQuadTreeInsertWithBounds(segments, (void *)(line->points + k), &box);
        }
    }
    bool whole = true;
    for (int64_t i = 0; whole && i < 2LL * streets->features.count; i++) {
        const allot_polygon *line = &streets->features.items[i / 2].outline;
        allot_point end = line->points[i % 2 ? line->ring_ends[0] - 1 : 0];
        if (is_dead_end(segments, end)) whole = ALT_PUSH(ALT_HEAP, *out, end);
    }
    CPLQuadTreeDestroy(segments);
    return whole ? ALLOT_OK : ALLOT_NO_MEMORY;
}
