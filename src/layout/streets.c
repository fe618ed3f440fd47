// The street graph of Chen 2024: edges that meet at over 135 degrees belong to one street.
#include "layout/plan.h"

#include "layout/shape.h"
#include "params/streets.h"

// An edge under this many units long on the land's boundary is a jog in the survey.
#define JOG 0.25
// In metres: a dead end that is longer than the usual `join`, and so is not taken for an overshoot.
#define STUB 1.0

static bool is_rim(const alt_mesh *m, int32_t e)
{
    return alt_face_of(m, e) < 0 || alt_face_of(m, e ^ 1) < 0;
}

// The road that goes on most nearly straight from the end of `e`, and is of its kind.
static int32_t straightest(const alt_layout *l, int32_t e)
{
    const alt_mesh *m = &l->mesh;
    const int32_t kind = ~(ALT_FIXED | ALT_BANNED);
    int32_t best = ALT_NONE;
    double most = ALT_STRAIGHT;
    ALT_EACH_SPOKE (s, m, alt_origin(m, e ^ 1)) {
        if (s == (e ^ 1) || (m->halves.items[s].mark & kind) != (m->halves.items[e].mark & kind))
            continue;
        double cosine = alt_dot(alt_edge_heading(m, e), alt_edge_heading(m, s));
        // A jog in a surveyed boundary is no corner.
        if (is_rim(m, e) && is_rim(m, s) &&
            alt_min(alt_edge_length(m, e), alt_edge_length(m, s)) < JOG * l->unit)
            cosine = 1;
        if (cosine <= most) continue;
        most = cosine;
        best = s;
    }
    return best;
}

static int32_t onward(const alt_layout *l, int32_t e)
{
    int32_t next = straightest(l, e);
    return next != ALT_NONE && straightest(l, next ^ 1) == (e ^ 1) ? next : ALT_NONE;
}

static allot_status add_street(allot_plan *plan, alt_layout *l, alt_arena *scratch, int32_t through,
                               alt_points *line)
{
    alt_mesh *m = &l->mesh;
    int32_t first = through ^ 1, id = plan->streets.count + 1;
    for (int32_t e = onward(l, first); e != ALT_NONE && e != (through ^ 1); e = onward(l, e))
        first = e;
    first ^= 1;
    alt_plan_street s = {.level = alt_way_of(l, first).level,
                         .given = alt_way_of(l, first).given,
                         .on_rim = is_rim(m, first)};
    line->count = 0;
    ALT_NEED(ALT_PUSH(scratch, *line, alt_layout_world(l, alt_origin(m, first))));
    for (int32_t e = first; e != ALT_NONE && alt_side_of(m, e) == 0; e = onward(l, e)) {
        m->halves.items[e].side = m->halves.items[e ^ 1].side = id;
        s.length += alt_edge_length(m, e);
        ALT_NEED(ALT_PUSH(scratch, *line, alt_layout_world(l, alt_origin(m, e ^ 1))));
    }
    s.street = (allot_street){sizeof s.street,
                              ALT_COPY(&plan->arena, alt_vec, line->items, line->count),
                              line->count,
                              ALLOT_STREET_EXACT |
                                  (alt_edge_is(m, first, ALT_STREET) ? 0U : ALLOT_STREET_NO_ACCESS),
                              alt_way_of(l, first).width,
                              id};
    ALT_NEED(s.street.points && ALT_PUSH(&plan->arena, plan->streets, s));
    return ALLOT_OK;
}

// The point `distance` along `e` in the world, but no further than a third of the way.
static alt_vec point_along(const alt_layout *l, int32_t e, double distance)
{
    const alt_mesh *m = &l->mesh;
    return alt_lerp(alt_layout_world(l, alt_origin(m, e)),
                    alt_layout_world(l, alt_origin(m, e ^ 1)),
                    alt_min(distance / alt_edge_length(m, e), 1.0 / 3));
}

// A street that ends on a park's side would be no dead end to the network. So within its turning
// circle, where that changes no land, the side turns off and joins the street short of its end.
static allot_status add_open_side(allot_plan *plan, const alt_layout *l, int32_t edge)
{
    const alt_mesh *m = &l->mesh;
    alt_vec ends[2];
    for (int32_t i = 0; i < 2; i++) {
        int32_t e = edge ^ i, street = e;
        double radius = alt_turning_radius_at(l, alt_origin(m, e));
        ends[i] =
            radius > 0 ? point_along(l, e, radius / 2) : alt_layout_world(l, alt_origin(m, e));
        if (radius == 0) continue;
        while (!alt_edge_is(m, street, ALT_ROAD)) street = alt_around(m, street);
        ALT_NEED(ALT_PUSH(&plan->arena, plan->open_sides,
                          (alt_segment){ends[i], .to = point_along(l, street, STUB)}));
    }
    ALT_NEED(ALT_PUSH(&plan->arena, plan->open_sides, (alt_segment){ends[0], .to = ends[1]}));
    return ALLOT_OK;
}

allot_status alt_plan_add_streets(allot_plan *plan, alt_layout *layout, alt_arena *scratch)
{
    alt_mesh *m = &layout->mesh;
    alt_points line = {0};
    for (int32_t e = 0; e < m->halves.count; e++) m->halves.items[e].side = 0;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || alt_edge_is_inner(layout, e) || alt_side_of(m, e)) continue;
        if (alt_edge_is(m, e, ALT_ROAD)) ALT_TRY(add_street(plan, layout, scratch, e, &line));
        else ALT_TRY(add_open_side(plan, layout, e));
    }
    return ALLOT_OK;
}

static allot_status fill_network(allot_context *context, const allot_plan *plan,
                                 allot_network *network)
{
    for (int32_t i = 0; i < plan->streets.count; i++)
        ALT_TRY(allot_network_add_street(context, network, &plan->streets.items[i].street));
    for (int32_t i = 0; i < plan->open_sides.count; i++) {
        alt_vec ends[] = {plan->open_sides.items[i].from, plan->open_sides.items[i].to};
        allot_street side = {
            sizeof side, ends, 2, ALLOT_STREET_NO_ACCESS, 0, plan->streets.count + 1};
        ALT_TRY(allot_network_add_street(context, network, &side));
    }
    return ALLOT_OK;
}

allot_status alt_plan_network_blocks(allot_context *context, const allot_plan *plan,
                                     const alt_layout *layout, allot_blocks **out)
{
    // A dead end that is moved to close a gap must still cover the sides that end on it.
    double join = alt_min(alt_street_settings_of(NULL).join, layout->settings.street_width / 2);
    allot_network *network = NULL;
    allot_params *params;
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_STREETS, &params));
    allot_status status = allot_params_set_number(context, params, "join", join);
    if (status == ALLOT_OK)
        status = allot_params_set_number(context, params, "turning_radius",
                                         layout->settings.turning_radius);
    if (status == ALLOT_OK) status = allot_network_new(context, &network);
    if (status == ALLOT_OK) status = fill_network(context, plan, network);
    if (status == ALLOT_OK) status = allot_network_blocks(context, network, params, out);
    allot_network_free(network);
    allot_params_free(params);
    return status;
}
