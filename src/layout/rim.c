// The land's boundary: which of it has a street, and where the user's corners are.
#include "layout/site.h"

// In times the least area. A smaller hole may lie within one plot, where no street could reach it.
#define LARGE_HOLE 4
// In units: a point given this near a vertex means that vertex, and leaves no short edge.
#define SAME_VERTEX 0.1
// In units: a line that is drawn this near the boundary, or within a street's width, runs along it.
#define ALONG_RIM 0.25
// A vertex that was pinned from just within reach must still count as beside the line.
#define SLACK 1.1

// The outside lies on the left of a clockwise loop round the land, and of an anticlockwise one in
// a hole.
static allot_status find_rim(alt_layout *l, alt_arena *arena)
{
    alt_mesh *m = &l->mesh;
    bool *seen = ALT_ZEROED(arena, bool, m->halves.count);
    ALT_NEED(seen);
    for (int32_t first = 0; first < m->halves.count; first++) {
        if (alt_face_of(m, first) != ALT_OUTSIDE || seen[first]) continue;
        double area = alt_loop_area(m, first);
        int32_t bit = area < 0                                   ? ALT_RIM | ALT_PERIMETER
                      : area > LARGE_HOLE * l->settings.area_min ? ALT_PERIMETER
                                                                 : 0;
        for (int32_t e = first; !seen[e]; e = alt_next(m, e)) {
            seen[e] = true;
            alt_edge_mark(m, e, m->halves.items[e].mark | bit);
        }
    }
    return ALLOT_OK;
}

// The vertex at the rim's nearest point to `p`, made if need be; ALT_NONE if that is out of reach.
static allot_status pin_rim(alt_layout *l, alt_vec p, double reach, int32_t *vertex)
{
    alt_mesh *m = &l->mesh;
    int32_t best = *vertex = ALT_NONE;
    double least = reach * reach;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || !alt_edge_is(m, e, ALT_PERIMETER)) continue;
        double away = alt_segment_distance_squared(alt_start(m, e), alt_end(m, e), p);
        if (away >= least) continue;
        least = away;
        best = e;
    }
    if (best == ALT_NONE) return ALLOT_OK;
    double share = alt_segment_share(alt_start(m, best), alt_end(m, best), p);
    alt_vec at = alt_lerp(alt_start(m, best), alt_end(m, best), share);
    *vertex = alt_origin(m, share < 0.5 ? best : best ^ 1);
    if (alt_distance(at, m->vertices.items[*vertex].at) <
        alt_max(SAME_VERTEX * l->unit, 2 * ALT_SNAP))
        return ALLOT_OK;
    ALT_TRY(alt_mesh_split_edge(m, best, at, &best));
    *vertex = alt_origin(m, best);
    m->vertices.items[*vertex].point = l->pins.count;
    ALT_NEED(ALT_PUSH(&l->arena, l->pins, (alt_pin){alt_from_frame(l->frame, at), ALT_PIN_PLAIN}));
    return ALLOT_OK;
}

static bool is_beside(const alt_layout *l, const alt_site_line *line, alt_vec local, double reach)
{
    alt_vec p = alt_from_frame(l->frame, local);
    for (int32_t k = 1; k < line->count; k++)
        if (alt_segment_distance_squared(line->points[k - 1], line->points[k], p) <= reach * reach)
            return true;
    return false;
}

static allot_status ban_along(alt_layout *l, const alt_site_line *line, bool *found)
{
    alt_mesh *m = &l->mesh;
    double reach = alt_max(ALONG_RIM * l->unit, l->settings.street_width);
    for (int32_t k = 0; k < line->count; k++) {
        int32_t vertex;
        ALT_TRY(pin_rim(l, alt_to_frame(l->frame, line->points[k]), reach, &vertex));
    }
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        bool beside = alt_edge_exists(m, e) && alt_edge_is(m, e, ALT_PERIMETER);
        for (int32_t i = 0; beside && i <= 2; i++)
            beside = is_beside(l, line, alt_lerp(alt_start(m, e), alt_end(m, e), i / 2.0),
                               SLACK * reach);
        if (beside) alt_edge_mark(m, e, m->halves.items[e].mark | ALT_BANNED);
        *found |= beside;
    }
    return ALLOT_OK;
}

static allot_status mark_corners(alt_layout *l, const allot_site *site)
{
    const alt_mesh *m = &l->mesh;
    for (int32_t i = 0; i < site->corners.count; i++) {
        int32_t vertex;
        ALT_TRY(pin_rim(l, alt_to_frame(l->frame, site->corners.items[i]), INFINITY, &vertex));
        if (vertex != ALT_NONE)
            l->pins.items[m->vertices.items[vertex].point].kind = ALT_PIN_CORNER;
    }
    for (int32_t v = 0; site->corners.count > 0 && v < m->vertices.count; v++) {
        if (!alt_spoke_count(m, v, ALT_RIM)) continue;
        alt_pin *pin = &l->pins.items[m->vertices.items[v].point];
        if (pin->kind == ALT_PIN_PLAIN) pin->kind = ALT_PIN_SMOOTH;
    }
    return ALLOT_OK;
}

allot_status alt_layout_mark_rim(allot_context *context, alt_layout *layout, alt_arena *arena,
                                 const allot_site *site)
{
    alt_mesh *m = &layout->mesh;
    ALT_TRY(find_rim(layout, arena));
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        bool found = line->kind != ALLOT_SITE_NO_STREET;
        if (!found) ALT_TRY(ban_along(layout, line, &found));
        if (!found)
            return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                            "a no-street line does not run along the site's boundary");
    }
    ALT_TRY(mark_corners(layout, site));
    // What saved plots have of the boundary street is among their streets.
    bool has_street = layout->settings.boundary_street && !site->has_plots;
    int32_t street;
    ALT_TRY(alt_layout_way(layout, (alt_way){.width = layout->settings.street_width}, &street));
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || !alt_edge_is(m, e, ALT_PERIMETER) ||
            alt_edge_is(m, e, ALT_ROAD))
            continue;
        int32_t plot = ALT_MAX(alt_face_of(m, e), alt_face_of(m, e ^ 1));
        bool spared = layout->spares_parks && alt_split_node_of(layout, plot)->park;
        alt_edge_pave(
            m, e, has_street && !spared && !alt_edge_is(m, e, ALT_BANNED) ? street : ALT_BANNED);
    }
    return ALLOT_OK;
}
