// OpenStreetMap draws a dual carriageway as two one-way streets of one name, and has no tag that
// pairs them. So each looks out square to itself, and sees whether the nearest line of its name
// runs the other way.
#include "town/medians.h"

#include "base/sets.h"
#include "geometry/index.h"
#include "geometry/predicates.h"
#include "town/highways.h"

#include <stdlib.h>
#include <string.h>

// Metres between centre lines. The widest boulevards have about the first. A side street that is
// wider apart than the second is a one-way loop round two rows of houses. Ways with no name get
// half as much, since they may be different streets.
#define MAIN_ROAD_REACH 120.0
#define SIDE_STREET_REACH 50.0
// The halves run within 37 degrees of opposite directions.
#define OPPOSED (-0.8)
// Metres along a street between the places that it looks out from.
#define SPACING 40.0
enum { FEWEST_LOOKS = 3, MOST_LOOKS = 15 };

bool alt_io_one_way_of(const alt_osm_tags *tags, int32_t street, alt_io_one_way *out)
{
    const char *highway = tags->of[ALT_KEY_HIGHWAY];
    const char *name = tags->of[tags->of[ALT_KEY_NAME] ? ALT_KEY_NAME : ALT_KEY_REF];
    double reach = alt_io_highway_is_main(highway) ? MAIN_ROAD_REACH : SIDE_STREET_REACH;
    *out =
        (alt_io_one_way){street, alt_io_highway_direction(tags), alt_io_highway_is_roundabout(tags),
                         name ? name : highway, name ? reach : reach / 2};
    return highway && (out->direction != 0 || out->roundabout);
}

// ---- Dual carriageways

typedef struct {
    alt_vec from, to; // As traffic runs.
} piece;

// The one-way streets of one name.
typedef struct {
    alt_arena *arena;
    ALT_LIST(piece) pieces;
    alt_index index;
    alt_ints near;
} road;

static allot_status index_road(road *r, const alt_io_one_way *ways, int32_t count,
                               const allot_street *streets)
{
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t w = 0; w < count; w++) {
        const allot_street *street = &streets[ways[w].street];
        for (int32_t i = 1; i < street->point_count; i++) {
            alt_vec a = street->points[i - 1], b = street->points[i];
            if (alt_distance(a, b) <= ALT_SNAP) continue;
            ALT_NEED(ALT_PUSH(r->arena, r->pieces,
                              ways[w].direction < 0 ? (piece){b, a} : (piece){a, b}) &&
                     ALT_PUSH(r->arena, boxes, alt_extent_of(a, b, 0)));
        }
    }
    return alt_index_make(r->arena, r->arena, boxes.items, boxes.count, &r->index);
}

// Adds 1 to `*seen` if the nearest piece that way runs against `traffic`.
static allot_status look(road *r, alt_vec from, alt_vec towards, double reach, alt_vec traffic,
                         int *seen)
{
    from = alt_step(from, towards, 10 * ALT_SNAP); // Clear of its own line.
    ALT_TRY(alt_index_find(&r->index, alt_extent_of(from, alt_step(from, towards, reach), 0),
                           r->arena, &r->near));
    const piece *nearest = NULL;
    for (int32_t i = 0; i < r->near.count; i++) {
        const piece *other = &r->pieces.items[r->near.items[i]];
        double distance = alt_ray_reach(from, towards, other->from, other->to);
        if (distance < 0 || distance >= reach) continue;
        reach = distance;
        nearest = other;
    }
    *seen += nearest && alt_dot(alt_unit(alt_sub(nearest->to, nearest->from)), traffic) < OPPOSED;
    return ALLOT_OK;
}

static allot_status mark_half(road *r, const alt_io_one_way *way, allot_street *street)
{
    double length = alt_line_length(street->points, street->point_count), gone = 0;
    int looks = (int)alt_clamp(length / SPACING, FEWEST_LOOKS, MOST_LOOKS), done = 0;
    int left = 0, right = 0;
    for (int32_t i = 1; i < street->point_count; i++) {
        alt_vec a = street->points[i - 1], b = street->points[i];
        double step = alt_distance(a, b);
        for (double due; done < looks && (due = (done + 0.5) * length / looks) < gone + step;
             done++) {
            alt_vec at = alt_lerp(a, b, (due - gone) / step), along = alt_unit(alt_sub(b, a));
            alt_vec traffic = alt_scale(along, way->direction);
            ALT_TRY(look(r, at, alt_left(along), way->reach, traffic, &left));
            ALT_TRY(look(r, at, alt_scale(alt_left(along), -1), way->reach, traffic, &right));
        }
        gone += step;
    }
    if (2 * left >= looks) street->flags |= ALLOT_STREET_MEDIAN_LEFT;
    if (2 * right >= looks) street->flags |= ALLOT_STREET_MEDIAN_RIGHT;
    return ALLOT_OK;
}

static allot_status mark_road(alt_arena *arena, const alt_io_one_way *ways, int32_t count,
                              allot_street *streets)
{
    road r = {.arena = arena};
    ALT_TRY(index_road(&r, ways, count, streets));
    for (int32_t w = 0; r.pieces.count > 0 && w < count; w++)
        ALT_TRY(mark_half(&r, &ways[w], &streets[ways[w].street]));
    return ALLOT_OK;
}

// ---- Roundabouts

typedef struct {
    alt_vec at;
    int32_t way;
} way_end;

typedef struct {
    alt_vec sum; // Of the points of all the ways of one roundabout.
    double count;
} ring;

static int by_place(const void *a, const void *b)
{
    return alt_compare_points(((const way_end *)a)->at, ((const way_end *)b)->at);
}

// A roundabout is often in several ways, and a short one does not show which way it turns. Its
// inside is the side towards the middle of them all.
static allot_status mark_roundabouts(alt_arena *arena, const alt_io_one_way *ways, int32_t count,
                                     allot_street *streets)
{
    ring *rings = ALT_ZEROED(arena, ring, count);
    way_end *ends = ALT_NEW(arena, way_end, 2 * count);
    int32_t *sets = ALT_NEW(arena, int32_t, count);
    ALT_NEED(rings && ends && sets);
    for (int32_t i = 0; i < 2 * count; i++) {
        const allot_street *street = &streets[ways[i / 2].street];
        ends[i] = (way_end){street->points[i % 2 ? street->point_count - 1 : 0], i / 2};
        sets[i / 2] = i / 2;
    }
    qsort(ends, 2 * (size_t)count, sizeof *ends, by_place);
    for (int32_t i = 1; i < 2 * count; i++)
        if (alt_same(ends[i - 1].at, ends[i].at)) alt_sets_join(sets, ends[i - 1].way, ends[i].way);
    for (int32_t w = 0; w < count; w++) {
        const allot_street *street = &streets[ways[w].street];
        ring *whole = &rings[alt_set_of(sets, w)];
        for (int32_t i = 0; i < street->point_count; i++, whole->count++)
            whole->sum = alt_add(whole->sum, street->points[i]);
    }
    for (int32_t w = 0; w < count; w++) {
        allot_street *street = &streets[ways[w].street];
        const ring *whole = &rings[alt_set_of(sets, w)];
        alt_vec middle = alt_scale(whole->sum, 1 / whole->count);
        double swept = 0;
        for (int32_t i = 1; i < street->point_count; i++)
            swept += alt_cross(alt_sub(street->points[i - 1], middle),
                               alt_sub(street->points[i], middle));
        if (fabs(swept) > ALT_SNAP)
            street->flags |= swept > 0 ? ALLOT_STREET_MEDIAN_LEFT : ALLOT_STREET_MEDIAN_RIGHT;
    }
    return ALLOT_OK;
}

// ---- Both

// Roundabouts come first, as one group whatever their names.
static int by_group(const void *a, const void *b)
{
    const alt_io_one_way *p = a, *q = b;
    return p->roundabout || q->roundabout ? q->roundabout - p->roundabout
                                          : strcmp(p->name, q->name);
}

static int by_group_and_street(const void *a, const void *b)
{
    int order = by_group(a, b);
    return order ? order
                 : ((const alt_io_one_way *)a)->street - ((const alt_io_one_way *)b)->street;
}

allot_status alt_io_mark_medians(allot_io *io, alt_arena *arena, const alt_io_one_way *ways,
                                 int32_t count, allot_street *streets)
{
    alt_io_one_way *sorted = ALT_COPY(arena, alt_io_one_way, ways, count);
    ALT_NEED(sorted);
    qsort(sorted, (size_t)count, sizeof *sorted, by_group_and_street);
    for (int32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_group(&sorted[first], &sorted[end]) == 0) end++;
        alt_mark mark = alt_arena_mark(arena);
        ALT_TRY((sorted[first].roundabout ? mark_roundabouts : mark_road)(arena, sorted + first,
                                                                          end - first, streets));
        alt_arena_rewind(arena, mark);
        ALT_TRY(alt_io_check_cancel(io));
    }
    return ALLOT_OK;
}
