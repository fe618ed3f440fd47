#include "streets/mouths.h"

#include "planar/offset.h"

// The sine of 20 degrees. At a sharper angle two streets run side by side for so long that the
// wider one does lie over the other, and needs the land beyond it.
#define SHARPEST 0.342

static bool is_bend(const alt_plane *plane, int32_t half)
{
    int32_t next = plane->nexts[half];
    return next != (half ^ 1) && plane->nexts[next ^ 1] == (half ^ 1);
}

// Of the other streets at the end of `half`.
static double widest_arm(const alt_graph *graph, int32_t half)
{
    double widest = 0;
    for (int32_t arm = graph->plane.nexts[half]; arm != (half ^ 1);
         arm = graph->plane.nexts[arm ^ 1])
        widest = alt_max(widest, graph->edges[arm / 2].width);
    return widest;
}

// The next way out of the node that `way` leaves.
static int32_t next_arm(const alt_plane *plane, int32_t way, bool clockwise)
{
    int32_t arm = plane->nexts[way ^ 1];
    while (!clockwise && plane->nexts[arm ^ 1] != way) arm = plane->nexts[arm ^ 1];
    return arm;
}

// The street next to one that arrives at a junction, on the side where they make the sharper
// corner.
typedef struct {
    int32_t arm;
    double side; // 1 if it is anticlockwise from the way back, and else -1.
    double cosine;
} crossing;

static bool find_crossing(const alt_graph *graph, int32_t half, crossing *out)
{
    const alt_plane *plane = &graph->plane;
    alt_vec back = alt_plane_heading(plane, half ^ 1);
    *out = (crossing){0};
    for (int32_t side = -1; side <= 1; side += 2) {
        int32_t arm = next_arm(plane, half ^ 1, side < 0);
        alt_vec heading = alt_plane_heading(plane, arm);
        crossing c = {arm, side, alt_dot(back, heading)};
        if (c.cosine > out->cosine && side * alt_cross(back, heading) > 0 &&
            graph->edges[arm / 2].width > 0)
            *out = c;
    }
    return out->cosine > 0;
}

// Layouts and plans have left room for just what their streets pave.
static bool may_change(allot_edge street)
{
    return !(street.flags & ALT_EDGE_EXACT);
}

// Where the street that arrives by `half` was, `length` before that; or its start, if it is
// shorter.
static alt_vec place_before(const alt_plane *plane, int32_t half, double length)
{
    for (half ^= 1;; half = plane->nexts[half]) {
        alt_vec from = alt_plane_from(plane, half), to = alt_plane_to(plane, half);
        double whole = alt_distance(from, to);
        if (whole >= length) return alt_lerp(from, to, length / whole);
        if (!is_bend(plane, half)) return to;
        length -= whole;
    }
}

bool alt_mouth_ahead(const alt_graph *graph, int32_t half, alt_mouth *out)
{
    const alt_plane *plane = &graph->plane;
    allot_edge street = graph->edges[half / 2];
    double gap = 0, reach = street.width / 2 / SHARPEST;
    if (!may_change(street)) return false;
    while (is_bend(plane, half)) {
        half = plane->nexts[half];
        gap += alt_distance(alt_plane_from(plane, half), alt_plane_to(plane, half));
        if (graph->edges[half / 2].width != street.width || gap >= reach) return false;
    }
    crossing c;
    if (street.width < ALT_MUCH_WIDER * widest_arm(graph, half) || !find_crossing(graph, half, &c))
        return false;
    *out =
        (alt_mouth){alt_plane_to(plane, half), alt_scale(alt_plane_heading(plane, c.arm), c.side)};
    // A curve may leave at a sharp angle, and soon turn away.
    alt_vec chord = alt_sub(place_before(plane, half, reach), out->node);
    return alt_cross(chord, out->heading) >= SHARPEST * alt_length(chord);
}

bool alt_mouth_splay(const alt_graph *graph, int32_t half, alt_vec corners[3])
{
    const alt_plane *plane = &graph->plane;
    double reach = graph->edges[half / 2].width / 2;
    alt_mouth mouth;
    crossing c;
    if (!may_change(graph->edges[half / 2]) || is_bend(plane, half) ||
        !find_crossing(graph, half, &c) || reach * c.cosine <= graph->edges[c.arm / 2].width / 2 ||
        alt_mouth_ahead(graph, half, &mouth))
        return false;
    // From the corner of the strip to the kerb of the street beyond, both as far from the node.
    int32_t beyond = next_arm(plane, c.arm, c.side < 0);
    double kerb = graph->edges[beyond / 2].width / 2;
    if (kerb == 0 || kerb >= reach) return false;
    alt_vec heading = alt_plane_heading(plane, beyond);
    alt_vec from = alt_scale(alt_left(alt_plane_heading(plane, half ^ 1)), c.side * reach);
    alt_vec to = alt_step(alt_scale(heading, sqrt(reach * reach - kerb * kerb)), alt_left(heading),
                          -c.side * kerb);
    if (c.side * alt_cross(from, to) <= ALT_SNAP * reach || alt_dot(from, to) <= 0) return false;
    corners[0] = alt_plane_to(plane, half);
    corners[1] = alt_add(corners[0], c.side < 0 ? from : to);
    corners[2] = alt_add(corners[0], c.side < 0 ? to : from);
    return true;
}
