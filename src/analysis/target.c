#include "analysis/target.h"

#include "geometry/box.h"
#include "subdivide/holdings.h"

// Overlaps are the dearest part of a trial, so a large block has only so many of its parcels
// matched, spread evenly through it.
enum { MOST_PLACES = 160 };

allot_status alt_measured_in_frame(alt_arena *arena, alt_frame frame, const allot_polygon *outline,
                                   double area, alt_measured_polygon *out)
{
    int32_t count = alt_point_count(outline);
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    ALT_NEED(points);
    for (int32_t i = 0; i < count; i++) points[i] = alt_to_frame(frame, outline->points[i]);
    *out = (alt_measured_polygon){{points, outline->ring_ends, outline->ring_count},
                                  alt_extent_around(points, outline->ring_ends[0], 0),
                                  area};
    return ALLOT_OK;
}

static alt_vec middle_of(const allot_polygon *outline)
{
    return alt_ring_middle(outline->points, outline->ring_ends[0]);
}

static alt_vec nearest_on(const alt_vec *ring, int32_t count, alt_vec p)
{
    alt_vec best = ring[0];
    for (int32_t i = count - 1, k = 0; k < count; i = k++) {
        alt_vec on = alt_lerp(ring[i], ring[k], alt_segment_share(ring[i], ring[k], p));
        if (alt_distance_squared(on, p) < alt_distance_squared(best, p)) best = on;
    }
    return best;
}

static double degrees_of(alt_vec direction)
{
    return atan2(direction.y, direction.x) * 180 / ALT_PI;
}

// Towards the street by the largest parcel, and towards where parcels are larger on the whole.
static void find_heavy_sides(alt_target *t, const alt_surveyed *parcels, int32_t count)
{
    const allot_polygon *block = &t->blocks[0].block.outline;
    const alt_measured_polygon *largest = &parcels[0].shape;
    alt_vec middle = middle_of(block), pull = {0, 0};
    for (int32_t i = 0; i < count; i++) {
        const alt_measured_polygon *p = &parcels[i].shape;
        if (p->area > largest->area) largest = p;
        pull = alt_step(pull, alt_sub(middle_of(&p->outline), middle), p->area * log(p->area));
    }
    alt_vec front = nearest_on(block->points, block->ring_ends[0], middle_of(&largest->outline));
    t->heavy_sides[0] = degrees_of(alt_sub(front, middle));
    t->heavy_sides[1] = degrees_of(pull);
}

static allot_status choose_places(alt_worker *worker, const alt_surveyed *parcels, int32_t count,
                                  alt_target_block *p)
{
    const allot_polygon *outline = &p->block.outline;
    alt_box box;
    ALT_TRY(alt_box_around(&worker->scratch, outline->points, outline->ring_ends[0], &box));
    p->frame = (alt_frame){box.centre, box.axis};
    p->place_count = count < MOST_PLACES ? count : MOST_PLACES;
    ALT_NEED(p->places = ALT_NEW(&worker->arena, alt_measured_polygon, p->place_count));
    for (int64_t i = 0; i < p->place_count; i++) {
        const alt_measured_polygon *own = &parcels[i * count / p->place_count].shape;
        ALT_TRY(alt_measured_in_frame(&worker->arena, p->frame, &own->outline, own->area,
                                      &p->places[i]));
    }
    return ALLOT_OK;
}

static allot_status sort_measures(alt_target *t, const alt_surveyed_list *parcels)
{
    alt_arena *arena = &t->worker->arena;
    for (int32_t m = 0; m < ALT_COMPARED; m++) {
        t->sorted[m] = alt_sorted_measure(arena, parcels->items, t->count, (allot_measure)m);
        ALT_NEED(t->sorted[m] && (t->logs[m] = ALT_NEW(arena, double, t->count)));
        for (int32_t i = 0; i < t->count; i++) t->logs[m][i] = log(t->sorted[m][i]);
    }
    return ALLOT_OK;
}

allot_status alt_target_make(alt_worker *worker, const allot_survey *survey, const int32_t *blocks,
                             int32_t block_count, alt_target *out)
{
    *out = (alt_target){.worker = worker,
                        .blocks = ALT_NEW(&worker->arena, alt_target_block, block_count),
                        .block_count = block_count,
                        .heavy_sides = {INFINITY, INFINITY}};
    ALT_NEED(out->blocks);
    alt_surveyed_list parcels = {0};
    for (int32_t b = 0; b < block_count; b++) {
        int32_t first = survey->starts.items[blocks[b]], end = survey->starts.items[blocks[b] + 1];
        out->blocks[b].block = *allot_blocks_get(survey->blocks, blocks[b]);
        out->area += alt_polygon_area(&out->blocks[b].block.outline);
        ALT_TRY(choose_places(worker, survey->parcels + first, end - first, &out->blocks[b]));
        if (block_count == 1) find_heavy_sides(out, survey->parcels + first, end - first);
        for (int32_t i = first; i < end; i++) {
            ALT_NEED(ALT_PUSH(&worker->arena, parcels, survey->parcels[i]));
            out->landlocked += survey->parcels[i].measures[ALLOT_MEASURE_ACCESS] == 0;
        }
    }
    out->count = parcels.count;
    return sort_measures(out, &parcels);
}
