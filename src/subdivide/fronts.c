#include "subdivide/fronts.h"

#include "parcel/drive.h"
#include "parcel/sides.h"

// A side line that leaves the street at under 35 degrees leads nowhere behind. This is the sine.
#define LEAST_LEAN 0.57

double *alt_widths_along(const alt_splitter *s, const alt_outline *outline)
{
    int32_t count = alt_point_count(&outline->walks);
    double *widths = ALT_ZEROED(&s->worker->scratch, double, count);
    for (int32_t i = 0; widths && i < count; i++)
        if (alt_gives_access(s, outline->halves[i]))
            widths[i] =
                alt_max(s->sides[alt_side_of(&s->mesh, outline->halves[i])].width, ALT_TOUCH);
    return widths;
}

static alt_front front_of(const alt_parcel_sides *sides, const alt_parcel_side *side)
{
    int32_t count = sides->walks.ring_ends[0];
    alt_front front = {
        {side->first, sides->nexts[side->last]}, alt_unit(side->along), .length = side->length};
    for (int end = ALT_LEFT; end <= ALT_RIGHT; end++) {
        int32_t edge = end == ALT_LEFT ? (side->first + count - 1) % count : front.ends[end];
        const alt_parcel_side *beside = &sides->items[sides->side_of[edge]];
        alt_vec away = alt_scale(alt_unit(beside->along), end == ALT_LEFT ? -1 : 1);
        if (beside->width == 0)
            front.away[end] =
                alt_cross(front.along, away) > LEAST_LEAN ? away : alt_left(front.along);
    }
    return front;
}

allot_status alt_fronts_find(const alt_splitter *s, const alt_outline *outline, alt_fronts *out)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    const double *widths = alt_widths_along(s, outline);
    ALT_NEED(widths);
    alt_parcel_sides sides;
    ALT_TRY(alt_parcel_sides_find(scratch, &outline->walks, widths, &sides));
    out->count = 0;
    for (const alt_parcel_side *side = sides.items; side && side < sides.items + sides.count;
         side++) {
        if (side->width == 0 || side->first >= outline->walks.ring_ends[0]) continue;
        int32_t at = out->count;
        for (; at > 0 && side->length > out->items[at - 1].length * (1 + ALT_CLEARLY); at--)
            if (at < ALT_MOST_FRONTS) out->items[at] = out->items[at - 1];
        if (at < ALT_MOST_FRONTS) out->items[at] = front_of(&sides, side);
        out->count += out->count < ALT_MOST_FRONTS;
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

double alt_first_station(const alt_splitter *s, alt_stations stations, const alt_outline *outline)
{
    double first = INFINITY;
    for (int32_t i = 0; i < alt_point_count(&outline->walks); i++)
        if (alt_gives_access(s, outline->halves[i]))
            first = alt_min(first, alt_station(stations, alt_side_of(&s->mesh, outline->halves[i]),
                                               outline->walks.points[i]));
    return first;
}

bool alt_path_clears_buildings(const alt_buildings *buildings, const alt_path *path)
{
    for (int32_t i = 0; i <= path->bend_count; i++)
        if (!alt_clears_buildings(buildings, alt_path_point(path, i), alt_path_point(path, i + 1)))
            return false;
    return true;
}

// The side line from one end of the front back to a level.
typedef struct {
    alt_vec top;             // Where it reaches the level.
    alt_vec heading, inward; // Along its chord, and square to that.
    double bulge;            // How far it strays inwards from the chord.
} side_line;

static bool follow_side(const allot_polygon *walks, const alt_front *front, alt_drive drive,
                        side_line *out)
{
    const alt_vec *p = walks->points;
    int32_t count = walks->ring_ends[0], start = front->ends[drive.end], last = start;
    int32_t step = drive.end == ALT_RIGHT ? 1 : count - 1;
    alt_vec normal = alt_left(front->along);
    if (alt_dot(p[start], normal) >= drive.level - ALT_SNAP) return false;
    while (alt_dot(p[(last + step) % count], normal) < drive.level - ALT_TOUCH) {
        last = (last + step) % count;
        if (last == front->ends[1 - drive.end]) return false;
    }
    alt_vec next = p[(last + step) % count];
    double low = alt_dot(p[last], normal);
    out->top = alt_lerp(p[last], next, (drive.level - low) / (alt_dot(next, normal) - low));
    out->heading = alt_unit(alt_sub(out->top, p[start]));
    out->inward = alt_scale(alt_left(out->heading), drive.end == ALT_RIGHT ? 1 : -1);
    out->bulge = 0;
    for (int32_t i = start; i != last;) {
        i = (i + step) % count;
        out->bulge = alt_max(out->bulge, alt_dot(alt_sub(p[i], p[start]), out->inward));
    }
    return alt_dot(out->heading, normal) > LEAST_LEAN;
}

// A shed may stand on the drive and be clear of both its sides.
static bool drive_is_free(const alt_splitter *s, const alt_path *path, const side_line *side)
{
    alt_buildings buildings = s->buildings;
    double half = s->settings->standard.flag_width / 2;
    buildings.setback = alt_min(half, buildings.setback + half / 2);
    return alt_clears_buildings(&buildings, alt_step(path->from.at, side->inward, -half),
                                alt_step(path->bends[0], side->inward, -half));
}

bool alt_drive_path(const alt_splitter *s, const alt_outline *outline, const alt_front *front,
                    alt_drive drive, alt_path *out)
{
    const allot_polygon *walks = &outline->walks;
    side_line side;
    if (alt_length(front->away[drive.end]) == 0 || !follow_side(walks, front, drive, &side))
        return false;
    double width = s->settings->standard.flag_width;
    alt_vec across = alt_scale(front->along, drive.end == ALT_RIGHT ? -1 : 1);
    double gate = (width + side.bulge) / alt_dot(across, side.inward);
    if (gate > ALT_WIDEST_DRIVE * width) return false;
    out->bend_count = 1;
    out->bends[0] = alt_step(side.top, across, gate);
    if (!alt_ray_exit(walks, out->bends[0], alt_scale(side.heading, -1), &out->from) ||
        !alt_gives_access(s, outline->halves[out->from.index]) ||
        !alt_ray_exit(walks, out->bends[0], across, &out->to))
        return false;
    if (drive.halved) {
        out->bends[out->bend_count++] = alt_lerp(side.top, out->to.at, 0.5);
        if (alt_distance(side.top, out->bends[1]) < ALT_WIDEST_DRIVE * gate ||
            !alt_ray_exit(walks, out->bends[1], side.heading, &out->to))
            return false;
    }
    return alt_path_clears_buildings(&s->buildings, out) && drive_is_free(s, out, &side) &&
           alt_path_fits(walks, out);
}
