// Drawing streets. Each is cut square at its ends, so that a wide one does not bulge through a
// narrow one, and the gaps that this leaves at junctions are then patched.
#include "map/view.h"

// A corner whose point would be more half-widths than this from its junction is bevelled.
#define LONGEST_MITRE 2.0
// A turning circle is a polygon that touches its circle from outside, and reaches this much
// further.
#define CIRCLE_REACH 1.03

enum { MAIN_SURFACE = 0xFFF3CF, MAIN_KERB = 0x94704A, MINOR_KERB = 0xB8AB98 };

// The kerbs are drawn first, as streets that are a little too wide.
typedef struct {
    alt_io_view *view;
    const alt_io_scene *scene;
    alt_io_paving paving;
    bool kerbs;
} pass;

static double half_width(const pass *p, alt_io_arm arm)
{
    return p->scene->street_facts[arm.street].width / 2;
}

// For a band of this width on the ground, or for a patch if that is 0.
static alt_io_pen pen_for(const pass *p, int32_t street, double width)
{
    alt_io_color color = p->kerbs                               ? p->paving.kerb
                         : p->scene->streets_themed             ? p->scene->theme.colors[street]
                         : p->scene->street_facts[street].alley ? p->paving.alley
                                                                : p->paving.surface;
    double page_width = width * p->view->scale + (p->kerbs ? 2 * p->paving.kerb_width : 0);
    return alt_io_outlined(width > 0 ? ALT_IO_NO_COLOR : color,
                           page_width > 0 ? color : ALT_IO_NO_COLOR, page_width);
}

static allot_status draw_disc(const pass *p, alt_vec at, int32_t street, double radius)
{
    alt_vec dot[] = {at, {at.x + 0.02 / p->view->scale, at.y}};
    return alt_io_view_points(p->view, dot, 2, false, pen_for(p, street, 2 * radius));
}

// One that leaves through the boundary stops short of it, as a corner of its end might stick out.
static allot_status draw_band(const pass *p, int32_t street, alt_points *room)
{
    const allot_polygon *line = alt_io_outline_of(p->scene->streets, street);
    double width = p->scene->street_facts[street].width;
    int32_t count = line->ring_ends[0];
    ALT_NEED(ALT_RESERVE(ALT_HEAP, *room, count) && room->items);
    alt_vec *points = memcpy(room->items, line->points, (size_t)count * sizeof *points);
    for (int32_t end = 0; end < 2 && count > 1; end++) {
        alt_vec *last = &points[end ? count - 1 : 0], inner = points[end ? count - 2 : 1];
        if (p->scene->leaves[2 * street + end])
            *last = alt_lerp(*last, inner, alt_min(width / alt_distance(*last, inner), 0.99));
    }
    alt_io_pen pen = pen_for(p, street, width);
    pen.cut = true;
    return alt_io_view_points(p->view, points, count, false, pen);
}

// Fills the angle from arm `a` anticlockwise to arm `b`.
static allot_status draw_corner(const pass *p, alt_vec at, alt_io_arm a, alt_io_arm b)
{
    alt_io_pen pen = pen_for(p, half_width(p, a) >= half_width(p, b) ? a.street : b.street, 0);
    alt_vec from = alt_step(at, alt_left(a.heading), half_width(p, a));
    alt_vec to = alt_step(at, alt_left(b.heading), -half_width(p, b));
    double sine = alt_cross(a.heading, b.heading), radius = p->scene->corner_radius;
    if (sine == 0 || (sine > 0 && radius <= 0)) return ALLOT_OK;
    alt_vec mitre = alt_step(from, a.heading, alt_cross(alt_sub(to, from), b.heading) / sine);
    double longest = LONGEST_MITRE * alt_max(half_width(p, a), half_width(p, b));
    if (sine > 0) {
        // The land's corner is rounded, and the street fills what that gives up.
        double tangent = radius * (1 + alt_dot(a.heading, b.heading)) / sine;
        alt_vec fillet[] = {at, alt_step(mitre, a.heading, tangent),
                            alt_step(mitre, b.heading, tangent)};
        if (p->kerbs || alt_distance(at, mitre) > 2 * longest) return ALLOT_OK;
        return alt_io_view_points(p->view, fillet, 3, true, pen);
    }
    alt_vec corner[] = {at, from, alt_distance(at, mitre) <= longest ? mitre : from, to};
    return alt_io_view_points(p->view, corner, 4, true, pen);
}

static allot_status draw_junction(const pass *p, const alt_io_junction *j)
{
    if (j->head > 0) {
        // Its neck may be rounded too. What is paved beyond that lies under the land.
        double flare = j->head > half_width(p, j->arms[0]) ? p->scene->corner_radius / 4 : 0;
        return draw_disc(p, j->at, j->arms[0].street, CIRCLE_REACH * j->head + flare);
    }
    if (j->arm_count == 1) return ALLOT_OK;
    // The disc hides the seams where the bands abut. An alley only meets a street's side.
    alt_io_arm least = j->arms[0];
    for (int32_t i = 0; i < j->arm_count; i++) {
        const alt_io_street *facts = p->scene->street_facts;
        bool alley = facts[j->arms[i].street].alley;
        if (alley != facts[least.street].alley ? !alley
                                               : half_width(p, j->arms[i]) < half_width(p, least))
            least = j->arms[i];
        ALT_TRY(draw_corner(p, j->at, j->arms[i], j->arms[(i + 1) % j->arm_count]));
    }
    return p->kerbs ? ALLOT_OK : draw_disc(p, j->at, least.street, half_width(p, least));
}

static allot_status draw_pass(const pass *p)
{
    const alt_io_scene *s = p->scene;
    alt_points room = {0};
    allot_status status = ALLOT_OK;
    for (int32_t alleys = 1; alleys >= 0; alleys--)
        for (int32_t i = 0; status == ALLOT_OK && i < s->streets->features.count; i++)
            if (s->street_facts[i].width > 0 && s->street_facts[i].alley == alleys)
                status = draw_band(p, i, &room);
    free(room.items);
    ALT_TRY(status);
    for (int32_t i = 0; i < s->junctions.count; i++)
        ALT_TRY(draw_junction(p, &s->junctions.items[i]));
    return ALLOT_OK;
}

allot_status alt_io_draw_exclusions(alt_io_view *view, const alt_io_scene *scene)
{
    // A pond lies in a park, and a railway crosses both.
    static const alt_io_cover upper[] = {ALT_IO_COVER_WATER, ALT_IO_COVER_RAIL};
    for (int32_t level = -1; level < ALT_COUNT(upper); level++)
        for (int32_t i = 0; i < alt_io_count_of(scene->exclusions); i++) {
            alt_io_cover cover = scene->exclusion_covers[i];
            if (level >= 0 ? cover != upper[level] : cover == upper[0] || cover == upper[1])
                continue;
            alt_io_color color =
                alt_io_mix(alt_io_cover_style_of(cover)->color, ALT_IO_WHITE, view->paleness);
            ALT_TRY(alt_io_view_shape(view, alt_io_outline_of(scene->exclusions, i), true,
                                      alt_io_filled(color)));
        }
    return ALLOT_OK;
}

allot_status alt_io_draw_streets(alt_io_view *view, const alt_io_scene *scene, alt_io_paving paving)
{
    if (!scene->streets) return alt_io_draw_exclusions(view, scene);
    ALT_TRY(draw_pass(&(pass){view, scene, paving, .kerbs = true}));
    for (int32_t i = 0; i < alt_io_count_of(scene->boundary); i++)
        ALT_TRY(alt_io_view_shape(view, alt_io_outline_of(scene->boundary, i), true,
                                  alt_io_filled(paving.surface)));
    ALT_TRY(alt_io_draw_exclusions(view, scene));
    return draw_pass(&(pass){view, scene, paving, .kerbs = false});
}

// One that gives no access either is only a limit line, which the blocks' own outlines show.
allot_status alt_io_draw_bare_streets(alt_io_view *view, const alt_io_scene *scene, double width)
{
    for (int32_t i = 0; i < alt_io_count_of(scene->streets); i++) {
        const alt_io_street *street = &scene->street_facts[i];
        if (street->width > 0 || (!street->access && !scene->streets_themed)) continue;
        alt_io_color color = scene->streets_themed ? scene->theme.colors[i] : ALT_IO_INK;
        ALT_TRY(alt_io_view_shape(view, alt_io_outline_of(scene->streets, i), false,
                                  alt_io_stroked(color, width)));
    }
    return ALLOT_OK;
}

allot_status alt_io_draw_street_lines(alt_io_view *view, const alt_io_scene *scene, double least)
{
    enum { MINOR_KERBS, MINOR, MAIN_KERBS, MAIN, PASSES };
    for (int32_t k = 0; k < PASSES; k++)
        for (int32_t i = 0; i < alt_io_count_of(scene->streets); i++) {
            const alt_io_street *street = &scene->street_facts[i];
            bool is_main = street->major;
            if (street->width <= 0 || street->alley || is_main != (k > MINOR)) continue;
            double width = alt_max(street->width * view->scale, is_main ? 1.5 * least : least);
            alt_io_pen pen = alt_io_stroked(is_main ? MAIN_SURFACE : ALT_IO_STREET, width);
            if (scene->streets_themed) pen.stroke = scene->theme.colors[i];
            if (k == MAIN_KERBS) pen = alt_io_stroked(MAIN_KERB, width + 1.3 * least);
            if (k == MINOR_KERBS) pen = alt_io_stroked(MINOR_KERB, width + 0.8 * least);
            ALT_TRY(alt_io_view_shape(view, alt_io_outline_of(scene->streets, i), false, pen));
        }
    return ALLOT_OK;
}
