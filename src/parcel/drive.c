// A drive ends at an inner corner of the lot, on the line that carries on one of that corner's
// edges. Of the short lines that cut off all the frontage, the one that leaves the stoutest body is
// taken.
#include "parcel/drive.h"

#include "geometry/path.h"

// The sine of the least turn that is a corner, about six degrees.
#define LEAST_TURN 0.1

typedef struct {
    alt_arena *arena;
    alt_outline lot; // Its `halves` are the numbers of its own edges.
    const double *widths;
    double flag_width;
    alt_outline body;
    double stoutness; // Of the body so far, or of the whole lot.
} search;

static double stoutness_of(const allot_polygon *walks)
{
    return alt_ring_area(walks->points, walks->ring_ends[0]) /
           alt_ring_length(walks->points, walks->ring_ends[0]);
}

static double frontage_of(const search *x, const alt_outline *piece)
{
    double length = 0;
    const allot_polygon *walks = &piece->walks;
    for (int32_t i = 0; i < walks->ring_ends[0]; i++)
        if (piece->halves[i] != ALT_NONE && x->widths[piece->halves[i]] > 0)
            length += alt_distance(walks->points[i], walks->points[alt_ring_next(walks, 0, i)]);
    return length;
}

// Its ends may have been moved onto vertices.
static bool is_drive_wide(const search *x, double width)
{
    return width >= x->flag_width - 2 * ALT_SNAP && width <= ALT_WIDEST_DRIVE * x->flag_width;
}

static allot_status try_gate(search *x, int32_t corner, alt_vec heading)
{
    const allot_polygon *walks = &x->lot.walks;
    alt_path gate = {.from = {walks->points[corner], corner, true}};
    if (!alt_ray_exit(walks, gate.from.at, heading, &gate.to) ||
        !is_drive_wide(x, alt_path_length(&gate)) || !alt_path_fits(walks, &gate))
        return ALLOT_OK;
    alt_outline pieces[2];
    ALT_TRY(alt_path_preview(x->arena, &x->lot, &gate, pieces));
    for (int side = 0; side < 2; side++) {
        double stoutness = stoutness_of(&pieces[side].walks);
        if (stoutness <= x->stoutness || frontage_of(x, &pieces[side]) > 0) continue;
        x->stoutness = stoutness;
        x->body = pieces[side];
    }
    return ALLOT_OK;
}

// The gate is the last edge of the body's outer ring. The edges in line with it are the front.
static allot_status mark_front(alt_arena *arena, const allot_polygon *body, const double **out)
{
    int32_t count = body->ring_ends[0];
    double *widths = ALT_ZEROED(arena, double, alt_point_count(body));
    ALT_NEED(*out = widths);
    const alt_vec *p = body->points;
    alt_vec along = alt_unit(alt_sub(p[0], p[count - 1]));
    for (int32_t step = -1; step <= 1; step += 2)
        for (int32_t n = 0, i = count - 1; n < count; n++, i = (i + step + count) % count) {
            alt_vec edge = alt_unit(alt_sub(p[(i + 1) % count], p[i]));
            if (alt_dot(edge, along) < 0 || fabs(alt_cross(edge, along)) > LEAST_TURN) break;
            widths[i] = 1;
        }
    return ALLOT_OK;
}

allot_status alt_lot_body_find(alt_arena *arena, const allot_polygon *walks, const double *widths,
                               double flag_width, alt_lot_body *out)
{
    *out = (alt_lot_body){0};
    int32_t *numbers = ALT_NEW(arena, int32_t, alt_point_count(walks));
    ALT_NEED(numbers);
    for (int32_t i = 0; i < alt_point_count(walks); i++) numbers[i] = i;
    search x = {arena, {*walks, numbers}, widths, flag_width, .stoutness = stoutness_of(walks)};
    if (!is_drive_wide(&x, frontage_of(&x, &x.lot))) return ALLOT_OK;
    const alt_vec *p = walks->points;
    for (int32_t i = 0, count = walks->ring_ends[0]; i < count; i++) {
        alt_vec in = alt_unit(alt_sub(p[i], p[(i + count - 1) % count])),
                back = alt_unit(alt_sub(p[i], p[(i + 1) % count]));
        if (alt_cross(in, back) < LEAST_TURN) continue;
        ALT_TRY(try_gate(&x, i, in));
        ALT_TRY(try_gate(&x, i, back));
    }
    out->walks = x.body.walks;
    return x.body.halves ? mark_front(arena, &out->walks, &out->widths) : ALLOT_OK;
}
