// Where a map draws turning circles.
#include "geometry/index.h"
#include "map/scene.h"

// Metres. An end this near another street meets it.
#define MEETING 0.5

allot_status alt_io_dead_ends(const allot_io_layer *streets, alt_arena *arena, alt_points *out)
{
    const alt_io_features *lines = &streets->features;
    ALT_LIST(alt_extent) boxes = {0};
    ALT_LIST(const alt_vec *) segments = {0};
    for (int32_t i = 0; i < lines->count; i++) {
        const allot_polygon *line = &lines->items[i].outline;
        for (const alt_vec *p = line->points; p + 1 < line->points + line->ring_ends[0]; p++) {
            ALT_NEED(ALT_PUSH(arena, boxes, alt_extent_of(p[0], p[1], MEETING)));
            // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
            ALT_NEED(ALT_PUSH(arena, segments, p));
        }
    }
    if (segments.count == 0) return ALLOT_OK;
    alt_index index;
    ALT_TRY(alt_index_make(arena, arena, boxes.items, boxes.count, &index));

    // A dead end is near one segment only: its own.
    alt_ints found = {0};
    for (int64_t i = 0; i < 2LL * lines->count; i++) {
        const allot_polygon *line = &lines->items[i / 2].outline;
        alt_vec end = line->points[i % 2 ? line->ring_ends[0] - 1 : 0];
        ALT_TRY(alt_index_find(&index, (alt_extent){end, end}, arena, &found));
        int32_t near = 0;
        for (int32_t k = 0; k < found.count; k++) {
            const alt_vec *p = segments.items[found.items[k]];
            near += alt_segment_distance_squared(p[0], p[1], end) <= MEETING * MEETING;
        }
        if (near == 1) ALT_NEED(ALT_PUSH(arena, *out, end));
    }
    return ALLOT_OK;
}
