#include "geometry/arc.h"

#include "base/context.h"
#include "geometry/angle.h"

// Metres by which a piece strays from the circle: of the arcs that are made here, and at most of
// those that are recognised, which include a plan's.
#define STRAY 0.02
#define MOST_STRAY 0.13
// Metres by which a point may lie off the circle, as after a trip through another system.
#define OFF_CIRCLE 0.002
// A line that bulges by less than that, and by less than this share of its length, is straight.
#define LEAST_BULGE 0.0005

// With the fewest, the three inner points that give the circle are far enough apart.
enum { FEWEST_PIECES = 8, MOST_PIECES = 2000 };

static bool circle_through(alt_vec a, alt_vec b, alt_vec c, alt_circle *out)
{
    alt_vec u = alt_sub(b, a), v = alt_sub(c, a);
    double twice = 2 * alt_cross(u, v);
    double chord = alt_length(v), flat = alt_min(OFF_CIRCLE, LEAST_BULGE * chord);
    if (fabs(twice) <= 2 * flat * chord) return false;
    alt_vec sum = alt_sub(alt_scale(u, alt_dot(v, v)), alt_scale(v, alt_dot(u, u)));
    alt_vec centre = alt_scale(alt_left(sum), 1 / twice);
    *out = (alt_circle){alt_add(a, centre), copysign(alt_length(centre), twice)};
    return true;
}

bool alt_arc_of(const alt_vec *points, int32_t count, alt_circle *out)
{
    if (count < 5 || !circle_through(points[1], points[count / 2], points[count - 2], out))
        return false;
    double radius = fabs(out->radius), stray = 0;
    for (int32_t i = 0; i + 1 < count; i++) {
        alt_vec piece = alt_sub(points[i + 1], points[i]);
        if (alt_cross(piece, alt_sub(out->centre, points[i])) * out->radius <= 0) return false;
        stray = alt_max(stray, alt_dot(piece, piece) / (8 * radius));
    }
    for (int32_t i = 0; i < count; i++) {
        double off = fabs(alt_distance(points[i], out->centre) - radius);
        if (off > OFF_CIRCLE + (i == 0 || i == count - 1 ? stray : 0)) return false;
    }
    return stray <= MOST_STRAY;
}

static int32_t count_pieces(double length, double radius)
{
    return (int32_t)alt_clamp(ceil(length / sqrt(8 * STRAY * fabs(radius))), FEWEST_PIECES,
                              MOST_PIECES);
}

// `step` is the turn of one piece, as a unit vector.
static allot_status add_points(alt_arena *arena, alt_vec start, alt_vec spoke, alt_vec step,
                               int32_t pieces, alt_points *out)
{
    alt_vec turned = spoke;
    for (int32_t i = 0; i <= pieces; i++, turned = alt_turned(turned, step))
        ALT_NEED(ALT_PUSH(arena, *out, alt_add(start, alt_sub(turned, spoke))));
    return ALLOT_OK;
}

allot_status alt_arc_between(alt_arena *arena, alt_vec a, alt_vec b, double radius, bool major,
                             alt_points *out)
{
    alt_vec half = alt_scale(alt_sub(b, a), 0.5);
    double rise = sqrt(alt_max(0, radius * radius - alt_dot(half, half)));
    if (major) rise = -rise;
    double sweep = 2 * alt_turn_angle((alt_vec){1, 0}, (alt_vec){rise, alt_length(half)});
    alt_vec to_centre = alt_step(half, alt_unit(alt_left(half)), radius > 0 ? rise : -rise);
    int32_t pieces = count_pieces(sweep * fabs(radius), radius);
    alt_vec step = alt_direction_of(copysign(sweep, radius) / pieces * 180 / ALT_PI);
    ALT_TRY(add_points(arena, a, alt_scale(to_centre, -1), step, pieces, out));
    out->items[out->count - 1] = b;
    return ALLOT_OK;
}

allot_status alt_arc_from(alt_arena *arena, alt_vec start, alt_circle circle, double length,
                          alt_points *out)
{
    int32_t pieces = count_pieces(length, circle.radius);
    double sine = length / pieces / (2 * circle.radius);
    alt_vec half_step = {sqrt(1 - sine * sine), sine};
    alt_vec spoke = alt_scale(alt_unit(alt_sub(start, circle.centre)), fabs(circle.radius));
    return add_points(arena, start, spoke, alt_turned(half_step, half_step), pieces, out);
}
