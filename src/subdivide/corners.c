// Corner parcels, as in CityEngine: an isosceles triangle cut off each sharp corner of the block.
#include "base/random.h"
#include "geometry/angle.h"
#include "geometry/cut.h"
#include "subdivide/splitter.h"

// A side of a corner goes on while it keeps within this cosine (20 degrees) of its first direction.
#define STRAIGHT_ON 0.94
// The most of a side that a corner may take, which leaves room for the one at its other end.
#define OF_THE_BLOCKS_SIDE 0.45
#define OF_THE_LOTS_SIDE 0.8
// A corner that has room for less than this share of its width is not cut.
#define LEAST_SHARE 0.2
// The sine of the least turn that is a corner and not rounding.
#define LEAST_TURN 1e-6
// A corner between curved streets may differ from its triangle by this share of its area.
#define AREA_SLACK 0.5

enum { CORNER_SEEDS = 1000 }; // Clear of the other children of the block's seed.

// The length of street that runs straight on from a corner, along `half` or back from its end.
static double side_length(const alt_splitter *s, int32_t half, bool forwards)
{
    const alt_mesh *mesh = &s->mesh;
    alt_vec direction = alt_unit(alt_along(mesh, half));
    double length = 0;
    while (alt_gives_access(s, half) &&
           alt_dot(alt_unit(alt_along(mesh, half)), direction) > STRAIGHT_ON) {
        length += alt_length(alt_along(mesh, half));
        half = forwards ? alt_next(mesh, half) : alt_previous(mesh, half);
    }
    return length;
}

static double shorter_side(const alt_splitter *s, int32_t leaving)
{
    return alt_min(side_length(s, leaving, true),
                   side_length(s, alt_previous(&s->mesh, leaving), false));
}

typedef struct {
    int32_t half; // Leaves the corner.
    alt_line line;
    double area;
} corner;

// False if the block's point has no corner to cut.
static bool plan_corner(const alt_splitter *s, int32_t point, corner *out)
{
    const alt_mesh *mesh = &s->mesh;
    int32_t half = 2 * point, before = alt_previous(mesh, half);
    if (!alt_gives_access(s, half) || !alt_gives_access(s, before)) return false;
    if (alt_is_locked(mesh, alt_face_of(mesh, half))) return false;
    alt_vec ahead = alt_unit(alt_along(mesh, half)), back = alt_unit(alt_along(mesh, before ^ 1));
    double widest = alt_direction_of(s->settings->corner_angle_max).x;
    if (alt_cross(ahead, back) <= LEAST_TURN || alt_dot(ahead, back) <= widest + ALT_ROUNDING)
        return false;

    // `corner_width` is the triangle's base. This is the leg that gives it.
    double wanted = s->settings->corner_width / alt_distance(ahead, back);
    double room = alt_min(OF_THE_BLOCKS_SIDE * shorter_side(s, alt_next(mesh, half ^ 1)),
                          OF_THE_LOTS_SIDE * shorter_side(s, half));
    if (room < LEAST_SHARE * wanted) return false;
    double leg = alt_min(wanted, room);
    alt_vec inward = alt_unit(alt_add(ahead, back));
    *out = (corner){half,
                    {inward, alt_dot(alt_step(alt_start(mesh, half), ahead, leg), inward)},
                    leg * leg * alt_cross(ahead, back) / 2};
    return true;
}

// The piece must be the corner and no more: a hole or a notch in the way rules it out.
static bool is_the_corner(const alt_outline *piece, const corner *c)
{
    if (piece->walks.ring_count > 1 ||
        fabs(alt_polygon_area(&piece->walks) / c->area - 1) > AREA_SLACK)
        return false;
    for (int32_t i = 0; i < piece->walks.ring_ends[0]; i++)
        if (piece->halves[i] == c->half) return true;
    return false;
}

static allot_status cut_corner(alt_splitter *s, const corner *c)
{
    alt_arena *scratch = &s->worker->scratch;
    int32_t face = alt_face_of(&s->mesh, c->half);
    alt_outline outline, pieces[2];
    alt_cuts cuts;
    ALT_TRY(alt_face_outline(scratch, &s->mesh, face, &outline));
    ALT_TRY(alt_cuts_on(scratch, &outline.walks, c->line, &cuts));
    for (int32_t i = 0; i < cuts.count; i++) {
        ALT_TRY(alt_cut_preview(scratch, &outline, &cuts.items[i], pieces));
        if (cuts.items[i].count > 1 || !is_the_corner(&pieces[0], c)) continue;
        bool is_lot = s->mesh.faces.items[face].tag == ALLOT_KIND_LOT;
        uint32_t had, has;
        ALT_TRY(alt_outline_flags(s, &outline, &had));
        ALT_TRY(alt_outline_flags(s, &pieces[1], &has));
        // In a lot that is thinner than the corner, the line may cut off an arm with all the
        // street.
        if (is_lot && has & (~had | ALLOT_FLAG_SMALL | ALLOT_FLAG_LANDLOCKED)) break;
        int32_t faces[2];
        ALT_TRY(alt_cut_make(&s->mesh, &outline, &cuts.items[i], faces));
        alt_face *made = &s->mesh.faces.items[faces[0]];
        made->tag = ALLOT_KIND_CORNER;
        made->seed = alt_seed_child(s->seed, CORNER_SEEDS + (uint64_t)c->half);
        break;
    }
    return ALLOT_OK;
}

allot_status alt_cut_corners(alt_splitter *s)
{
    if (s->settings->corner_width <= 0) return ALLOT_OK;
    alt_arena *scratch = &s->worker->scratch;
    alt_mark start = alt_arena_mark(scratch);
    // All are planned first, so that none is measured on sides that another has shortened.
    ALT_LIST(corner) corners = {0};
    corner c;
    for (int32_t point = 0; point < alt_point_count(&s->contour->walks); point++)
        if (plan_corner(s, point, &c)) ALT_NEED(ALT_PUSH(scratch, corners, c));
    alt_mark mark = alt_arena_mark(scratch);
    for (int32_t i = 0; i < corners.count; i++) {
        ALT_TRY(cut_corner(s, &corners.items[i]));
        alt_arena_rewind(scratch, mark);
    }
    alt_arena_rewind(scratch, start);
    return ALLOT_OK;
}
