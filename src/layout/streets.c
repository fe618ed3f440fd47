// The street graph of Chen 2024: edges that meet at over 135 degrees belong to one street.
#include "layout/plan.h"

#include "params/streets.h"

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
            alt_min(alt_edge_length(m, e), alt_edge_length(m, s)) < 0.25 * l->unit)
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

allot_status alt_plan_add_streets(allot_plan *plan, alt_layout *layout, alt_arena *scratch)
{
    alt_mesh *m = &layout->mesh;
    alt_points line = {0};
    for (int32_t e = 0; e < m->halves.count; e++) m->halves.items[e].side = 0;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || alt_edge_is_inner(layout, e) || alt_side_of(m, e)) continue;
        if (alt_edge_is(m, e, ALT_ROAD)) {
            ALT_TRY(add_street(plan, layout, scratch, e, &line));
            continue;
        }
        alt_segment side = {alt_layout_world(layout, alt_origin(m, e)),
                            .to = alt_layout_world(layout, alt_origin(m, e ^ 1))};
        ALT_NEED(ALT_PUSH(&plan->arena, plan->open_sides, side));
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
    if (status == ALLOT_OK) status = allot_network_new(context, &network);
    if (status == ALLOT_OK) status = fill_network(context, plan, network);
    if (status == ALLOT_OK) status = allot_network_blocks(context, network, params, out);
    allot_network_free(network);
    allot_params_free(params);
    return status;
}
