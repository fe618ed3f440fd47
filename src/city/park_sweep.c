// A plan's park follows its street. Each stretch of its frontage is swept forwards or back
// to the street's new centre line, and its two sides are carried straight on. The street then takes
// its own land back, as it does from any drawn block, so the park ends on the new kerb.
#include "city/parks.h"

#include "city/edit_blocks.h"
#include "city/plan_site.h"

// In metres: the steps in which frontage is swept; the least movement that counts; and the most
// that a park follows, beyond which there is room for lots before it.
#define STEP 4.0
#define STILL 0.01
#define FURTHEST 40.0
// A side is carried on only if the street is no more than this many times as far that way.
#define SLANT 3.0

typedef struct {
    allot_city *city;
    const alt_id_map *before; // Each street that the step has touched, as it was.
    alt_records streets;      // Near the park, as they are.
    alt_border swept;
    bool has_moved;
} sweep;

// The step may have split the street.
static bool is_part_of(const alt_street *street, int64_t id)
{
    return street->line.id == id || street->part_of == id;
}

// `*gap` is the way from `p` to the kerb; INFINITY if the street is gone or far.
static alt_vec foot_on(const sweep *s, int64_t id, alt_vec p, double *gap)
{
    alt_vec foot = p;
    *gap = INFINITY;
    for (int32_t i = 0; i < s->streets.count; i++) {
        const alt_street *street = s->streets.items[i];
        if (!is_part_of(street, id)) continue;
        alt_nearest near = alt_nearest_on_line(street->line.points, street->line.point_count, p);
        double way = near.distance - street->line.width / 2;
        if (way >= alt_min(*gap, FURTHEST)) continue;
        *gap = way;
        foot = near.at;
    }
    return foot;
}

// Where the side that runs from `behind` to `corner` would meet the centre line, or else `foot`.
static alt_vec carry_on(const sweep *s, int64_t id, alt_vec behind, alt_vec corner, alt_vec foot)
{
    alt_vec along = alt_unit(alt_sub(corner, behind));
    double reach = SLANT * alt_distance(corner, foot);
    alt_vec far =
        alt_step(corner, along, alt_dot(along, alt_sub(foot, corner)) < 0 ? -reach : reach);
    for (int32_t i = 0; i < s->streets.count; i++) {
        const alt_street *street = s->streets.items[i];
        for (int32_t k = 1; is_part_of(street, id) && k < street->line.point_count; k++) {
            alt_vec a = street->line.points[k - 1], b = street->line.points[k];
            if (!alt_segments_cross(corner, far, a, b)) continue;
            double from = fabs(alt_cross(alt_sub(b, a), alt_sub(corner, a)));
            double to = fabs(alt_cross(alt_sub(b, a), alt_sub(far, a)));
            foot = far = alt_lerp(corner, far, from / (from + to));
        }
    }
    return foot;
}

// One that runs clockwise lies behind the frontage, and takes land away.
static allot_status add_triangle(sweep *s, alt_vec a, alt_vec b, alt_vec c)
{
    if (alt_cross(alt_sub(b, a), alt_sub(c, a)) == 0) return ALLOT_OK;
    allot_polygon triangle = {(alt_vec[]){a, b, c}, &(int32_t){3}, 1};
    return alt_border_add_polygon(&s->city->worker.arena, &s->swept, &triangle, NULL);
}

// The points of the ring are `ring[0]` to `ring[count - 1]`, with their `edges`.
static allot_status sweep_edge(sweep *s, const alt_vec *ring, const allot_edge *edges,
                               int32_t count, int32_t i)
{
    int32_t before = (i + count - 1) % count, next = (i + 1) % count;
    int64_t id = edges[i].street_id;
    if (!id) return ALLOT_OK;
    const alt_street *was = alt_id_map_get(s->before, id);
    int32_t steps = 1 + (int32_t)(alt_distance(ring[i], ring[next]) / STEP);
    alt_vec last = ring[i], last_foot = last;
    for (int32_t k = 0; k <= steps; k++) {
        double gap;
        alt_vec p = k < steps ? alt_lerp(ring[i], ring[next], (double)k / steps) : ring[next];
        alt_vec foot = foot_on(s, id, p, &gap);
        if (was && gap < INFINITY) {
            alt_nearest old = alt_nearest_on_line(was->line.points, was->line.point_count, p);
            s->has_moved |= alt_distance(old.at, foot) > STILL ||
                            fabs(old.distance - was->line.width / 2 - gap) > STILL;
        }
        if (k == 0 && !edges[before].street_id) foot = carry_on(s, id, ring[before], p, foot);
        if (k == steps && !edges[next].street_id)
            foot = carry_on(s, id, ring[(next + 1) % count], p, foot);
        if (k > 0) ALT_TRY(add_triangle(s, last, last_foot, foot));
        if (k > 0) ALT_TRY(add_triangle(s, last, foot, p));
        last = p;
        last_foot = foot;
    }
    // Round a corner between two streets, the land before it is swept too.
    double gap;
    return edges[next].street_id && edges[next].street_id != id
               ? add_triangle(s, last, last_foot, foot_on(s, edges[next].street_id, last, &gap))
               : ALLOT_OK;
}

allot_status alt_park_sweep(allot_city *city, const alt_id_map *before, const alt_block *park)
{
    sweep s = {.city = city, .before = before};
    alt_extent box = alt_extent_grown(park->record.box, FURTHEST);
    const allot_polygon *outline = &park->block.outline;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &box, &s.streets));
    for (int32_t i = 0; i < outline->ring_ends[0]; i++)
        ALT_TRY(sweep_edge(&s, outline->points, park->block.edges, outline->ring_ends[0], i));
    if (!s.has_moved) return ALLOT_OK;
    ALT_TRY(alt_border_add_polygon(&city->worker.arena, &s.swept, outline, NULL));
    alt_land pieces;
    ALT_TRY(alt_plan_free_land(city, &s.swept, park, &pieces));
    allot_block grown = park->block, sound;
    double most = 0;
    for (int32_t i = 0; i < pieces.count; i++) {
        allot_polygon piece = alt_border_polygon(&pieces.items[i]);
        if (alt_polygon_area(&piece) <= most) continue;
        most = alt_polygon_area(&piece);
        grown.outline = piece;
        grown.edges = pieces.items[i].edges.items;
    }
    // If nothing sound is left, the park stays where it is and only gives way.
    allot_status status = most > 0 ? alt_block_normalize(city, &grown, &sound) : ALLOT_BAD_GEOMETRY;
    if (status == ALLOT_BAD_GEOMETRY) return ALLOT_OK;
    return status == ALLOT_OK ? alt_block_change(city, park, &sound, ALT_STILL) : status;
}
