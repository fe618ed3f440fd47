#include "geometry/rings.h"

#include "base/sort.h"

static void reverse(int32_t *items, int32_t from, int32_t to)
{
    for (to--; from < to; from++, to--) {
        int32_t kept = items[from];
        items[from] = items[to];
        items[to] = kept;
    }
}

// Brings `middle` to `from`.
static void rotate(int32_t *items, int32_t from, int32_t middle, int32_t to)
{
    reverse(items, from, middle);
    reverse(items, middle, to);
    reverse(items, from, to);
}

void alt_rings_start_at(alt_rings *rings, int32_t position)
{
    int32_t r = 0;
    while (rings->ends[r] <= position) r++;
    rotate(rings->order, r > 0 ? rings->ends[r - 1] : 0, position, rings->ends[r]);
}

// For each point, the lowest index at the same place.
static allot_status find_places(alt_arena *arena, const alt_vec *points, int32_t count,
                                int32_t *places)
{
    alt_keyed *order = ALT_NEW(arena, alt_keyed, count);
    ALT_NEED(order);
    // Along a slope that no drawn line has, so that equal keys seldom are different places.
    for (int32_t i = 0; i < count; i++)
        order[i] = (alt_keyed){points[i].x + 0.6180339887498949 * points[i].y, i};
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) {
        int32_t own = order[i].index;
        places[own] = own;
        for (int32_t j = i - 1; j >= 0 && order[j].key == order[i].key; j--)
            if (alt_same(points[order[j].index], points[own])) places[own] = order[j].index;
    }
    return ALLOT_OK;
}

static void put_outer_first(const alt_vec *points, alt_rings *rings)
{
    int32_t outer = 0, outer_start = 0;
    double largest = -INFINITY;
    for (int32_t r = 0, start = 0; r < rings->count; start = rings->ends[r++]) {
        alt_vec origin = points[rings->order[start]];
        double area = 0;
        for (int32_t i = start + 2; i < rings->ends[r]; i++)
            area += alt_cross(alt_sub(points[rings->order[i - 1]], origin),
                              alt_sub(points[rings->order[i]], origin));
        if (area > largest) {
            largest = area;
            outer = r;
            outer_start = start;
        }
    }
    int32_t size = rings->ends[outer] - outer_start;
    rotate(rings->order, 0, outer_start, rings->ends[outer]);
    for (int32_t r = outer; r > 0; r--) rings->ends[r] = rings->ends[r - 1] + size;
    rings->ends[0] = size;
}

allot_status alt_rings_from_walks(alt_arena *arena, const allot_polygon *walks, alt_rings *out)
{
    int32_t count = alt_point_count(walks), written = 0;
    *out = (alt_rings){ALT_NEW(arena, int32_t, count), ALT_NEW(arena, int32_t, count), 0};
    int32_t *places = ALT_NEW(arena, int32_t, count), *stack = ALT_NEW(arena, int32_t, count);
    int32_t *depths = ALT_ZEROED(arena, int32_t, count); // Of each place on the stack, from 1.
    ALT_NEED(out->order && out->ends && places && stack && depths);
    ALT_TRY(find_places(arena, walks->points, count, places));

    // Coming back to a place closes a ring of all that was walked since.
    for (int32_t w = 0; w < walks->ring_count; w++) {
        int32_t start = alt_ring_start(walks, w), end = walks->ring_ends[w], depth = 0;
        for (int32_t i = start; i <= end; i++) {
            int32_t place = places[i < end ? i : start], since = depths[place];
            if (since > 0) {
                for (int32_t k = since - 1; k < depth; k++) {
                    out->order[written++] = stack[k];
                    depths[places[stack[k]]] = 0;
                }
                out->ends[out->count++] = written;
                depth = since - 1;
            }
            if (i == end) break;
            stack[depth++] = i;
            depths[place] = depth;
        }
    }
    if (out->count > 1) put_outer_first(walks->points, out);
    return ALLOT_OK;
}
