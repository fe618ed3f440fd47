#include "plan/room.h"

#include "base/sort.h"

// The grid has no more points than this, however large the site.
#define MOST_POINTS 4e6
// In cells: the most by which the grid can overstate a distance.
#define GRID_ERROR 0.75
// In metres: a street may touch a limit, and rounding must not make that a fault.
#define TOUCHING 0.005

enum { MARGIN = 3, MOST_STRIDES = 10 };

static int32_t grid_index(double at, double origin, double cell, int32_t count)
{
    return (int32_t)alt_clamp(ceil((at - origin) / cell), 0, count);
}

// Turns over the sign of all points to the east of where each edge crosses their row.
static void sign_by_land(alt_room *r, const alt_border *piece)
{
    allot_polygon rings = alt_border_polygon(piece);
    for (int32_t ring = 0, e = 0; ring < rings.ring_count; ring++)
        for (; e < rings.ring_ends[ring]; e++) {
            alt_vec a = rings.points[e], b = rings.points[alt_ring_next(&rings, ring, e)];
            int32_t last = grid_index(alt_max(a.y, b.y), r->origin.y, r->cell, r->rows);
            for (int32_t j = grid_index(alt_min(a.y, b.y), r->origin.y, r->cell, r->rows); j < last;
                 j++) {
                double x = alt_lerp(a, b, (r->origin.y + j * r->cell - a.y) / (b.y - a.y)).x;
                int32_t i = grid_index(x, r->origin.x, r->cell, r->columns - 1);
                r->distances[(size_t)j * (size_t)r->columns + (size_t)i] *= -1;
            }
        }
}

// In short stretches, so that a long slanting limit does not visit its whole box.
static void stamp(alt_room *r, const alt_limit *limit)
{
    int32_t parts = 1 + (int32_t)(alt_distance(limit->a, limit->b) / (2 * r->reach));
    for (int32_t part = 0; part < parts; part++) {
        alt_vec a = alt_lerp(limit->a, limit->b, (double)part / parts);
        alt_vec b = alt_lerp(limit->a, limit->b, (double)(part + 1) / parts);
        alt_extent box = alt_extent_of(a, b, r->reach + limit->margin);
        int32_t west = grid_index(box.low.x, r->origin.x, r->cell, r->columns);
        int32_t east = grid_index(box.high.x, r->origin.x, r->cell, r->columns);
        int32_t north = grid_index(box.high.y, r->origin.y, r->cell, r->rows);
        for (int32_t j = grid_index(box.low.y, r->origin.y, r->cell, r->rows); j < north; j++)
            for (int32_t i = west; i < east; i++) {
                float *own = &r->distances[(size_t)j * (size_t)r->columns + (size_t)i];
                alt_vec p = {r->origin.x + i * r->cell, r->origin.y + j * r->cell};
                double way = sqrt(alt_segment_distance_squared(a, b, p)) - limit->margin;
                if (*own >= 0) *own = (float)alt_min(*own, way);
                else if (limit->margin == 0) *own = (float)alt_max(*own, -alt_max(way, ALT_TOUCH));
            }
    }
}

allot_status alt_room_make(alt_arena *arena, const alt_land *land, const alt_limit *limits,
                           int32_t count, double cell, double reach, alt_room *out)
{
    alt_extent all = ALT_NO_EXTENT, *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < count; i++) {
        boxes[i] = alt_extent_of(limits[i].a, limits[i].b, limits[i].margin);
        if (limits[i].margin == 0) all = alt_extent_join(all, boxes[i]);
    }
    alt_vec span = alt_sub(all.high, all.low);
    cell = alt_max(cell, alt_max(sqrt(span.x * span.y / MOST_POINTS), (span.x + span.y) / 1e5));
    *out = (alt_room){.limits = limits,
                      .limit_count = count,
                      .origin = alt_step(all.low, (alt_vec){1, 1}, -MARGIN * cell),
                      .cell = cell,
                      .columns = (int32_t)(span.x / cell) + 2 * MARGIN + 2,
                      .rows = (int32_t)(span.y / cell) + 2 * MARGIN + 2,
                      .reach = reach};
    ALT_TRY(alt_index_make(arena, arena, boxes, count, &out->index));
    int32_t points = out->columns * out->rows;
    ALT_NEED(out->distances = ALT_NEW(arena, float, points));
    for (int32_t i = 0; i < points; i++) out->distances[i] = 1;
    for (int32_t i = 0; i < land->count; i++) sign_by_land(out, &land->items[i]);
    for (int32_t i = 0; i < points; i++)
        out->distances[i] *= i % out->columns ? out->distances[i - 1] : (float)-reach;
    for (int32_t margins = 0; margins < 2; margins++)
        for (int32_t i = 0; i < count; i++)
            if ((limits[i].margin > 0) == margins) stamp(out, &limits[i]);
    return ALLOT_OK;
}

// Sphere tracing (Hart 1996): each stride is as long as the distance to the nearest limit.
double alt_room_ahead(const alt_room *room, alt_vec from, alt_vec heading, double most)
{
    double least = alt_max(room->cell, most / MOST_STRIDES), way = 0, own = alt_room_at(room, from);
    if (own < 0) return 0;
    while (way + own < most) {
        double stride = alt_max(own, least);
        double next = alt_room_at(room, alt_step(from, heading, way + stride));
        if (next <= 0) return alt_min(way + stride * own / (own - next + ALT_TOUCH), most);
        way += stride;
        own = next;
    }
    return most;
}

allot_status alt_room_overreach(const alt_room *room, alt_strip_of_land strip, alt_arena *arena,
                                alt_ints *found, double *out)
{
    *out = 0;
    double length = alt_distance(strip.a, strip.b), end = length - strip.far_mouth, over = 0;
    alt_vec heading = alt_unit(alt_sub(strip.b, strip.a));
    double error = GRID_ERROR * room->cell;
    bool near = strip.mouth > 0 || strip.far_mouth > 0;
    for (double way = strip.mouth; way <= end + ALT_TOUCH;) {
        double spare = alt_room_at(room, alt_step(strip.a, heading, way)) - strip.radius;
        double stride = alt_max(spare - error, room->cell);
        near |= spare < error + room->cell;
        over += alt_max(-spare - error, 0) * alt_min(stride, alt_max(end - way, 1)) / strip.radius;
        way += stride;
    }
    if (!near) return ALLOT_OK;
    alt_vec a = alt_step(strip.a, heading, strip.mouth), b = alt_step(strip.a, heading, end);
    ALT_TRY(alt_index_find_along(&room->index, strip.a, strip.b, strip.radius, arena, found));
    double depth = 0;
    for (int32_t i = 0; i < found->count; i++) {
        const alt_limit *l = &room->limits[found->items[i]];
        if (l->is_boundary && strip.mouth > end) continue;
        double apart = l->is_boundary ? alt_segments_apart(a, b, l->a, l->b)
                                      : alt_segments_apart(strip.a, strip.b, l->a, l->b);
        depth = alt_max(depth, strip.radius + l->margin - apart - TOUCHING);
    }
    *out = depth + over;
    return ALLOT_OK;
}
