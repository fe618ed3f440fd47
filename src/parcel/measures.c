#include "parcel/measures.h"

#include "geometry/box.h"
#include "parcel/sides.h"

#include <string.h>

allot_status alt_parcel_measure_shape(alt_arena *scratch, const allot_polygon *walks,
                                      allot_parcel *parcel)
{
    alt_box box;
    ALT_TRY(alt_box_around(scratch, walks->points, walks->ring_ends[0], &box));
    parcel->area = alt_polygon_area(walks);
    parcel->width = box.width;
    parcel->depth = box.length;
    return ALLOT_OK;
}

int32_t alt_parcel_front(const allot_polygon *walks, const double *widths, int32_t count)
{
    int32_t front = -1;
    double widest = 0, longest = 0;
    for (int32_t i = 0; i < count; i++) widest = alt_max(widest, widths[i]);
    for (int32_t i = 0, ring = 0; i < count; i++) {
        ring += i == walks->ring_ends[ring];
        if (widths[i] < widest) continue;
        double length =
            alt_distance(walks->points[alt_ring_next(walks, ring, i)], walks->points[i]);
        if (front < 0 || length > longest + ALT_TOUCH) {
            front = i;
            longest = length;
        }
    }
    return ALT_MAX(front, 0);
}

allot_status alt_parcel_measure_edges(alt_arena *scratch, const allot_polygon *walks,
                                      const double *widths, int32_t front, uint8_t *roles,
                                      allot_parcel *parcel)
{
    parcel->frontage = 0;
    if (widths[front] == 0) {
        memset(roles, ALLOT_ROLE_SIDE, (size_t)alt_point_count(walks));
        return ALLOT_OK;
    }
    alt_mark mark = alt_arena_mark(scratch);
    alt_parcel_sides sides;
    ALT_TRY(alt_parcel_sides_find(scratch, walks, widths, &sides));
    double frontage = 0;
    for (int32_t i = 0; i < sides.count; i++)
        roles[sides.items[i].first] = (uint8_t)alt_side_role(&sides, sides.side_of[front], i);
    for (int32_t e = 0, count = alt_point_count(walks); e < count; e++) {
        roles[e] = roles[sides.items[sides.side_of[e]].first];
        frontage += widths[e] > 0 ? sides.lengths[e] : 0;
    }
    parcel->frontage = frontage;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
