// Lays the land, its parks and its streets over each other, to make the first plots.
#include "base/units.h"
#include "layout/grow.h"
#include "layout/lineage.h"
#include "planar/arrangement.h"

#define MOST_PARCELS 2e6
// In units: a street that ends this near another was meant to meet it.
#define NEAR_MISS 0.25
// In times the least area: a piece with less land beside its streets is no plot of a city's layout.
#define SLIVER 0.01

typedef struct {
    allot_context *context;
    alt_layout *layout;
    alt_arena *arena;
    const allot_site *site;
    alt_arrangement all;
    ALT_LIST(alt_segment) segments;
    ALT_LIST(alt_segment) world;
    alt_ints lines; // For each segment.
} starter;

static allot_status arrange(starter *s, alt_worker *worker)
{
    for (int32_t i = 0; i < s->site->lines.count; i++) {
        const alt_site_line *line = &s->site->lines.items[i];
        bool parts_land = line->kind == ALLOT_SITE_LAND || line->kind == ALLOT_SITE_PARK ||
                          line->kind == ALLOT_SITE_STREET;
        for (int32_t k = 1; k < line->count && parts_land; k++) {
            alt_segment world = {line->points[k - 1], .to = line->points[k]};
            alt_segment local = {alt_to_frame(s->site->frame, world.from),
                                 .to = alt_to_frame(s->site->frame, world.to)};
            ALT_NEED(ALT_PUSH(s->arena, s->segments, local) &&
                     ALT_PUSH(s->arena, s->world, world) && ALT_PUSH(s->arena, s->lines, i));
        }
    }
    allot_status status =
        alt_arrange(worker, s->segments.items, s->segments.count, ALT_SNAP, &s->all);
    if (status != ALLOT_FAILED) return status;
    return alt_fail(&s->context->error, ALLOT_BAD_GEOMETRY,
                    "the site's lines are tangled within a millimetre of each other");
}

static const alt_site_line *line_of(const starter *s, int32_t segment)
{
    return &s->site->lines.items[s->lines.items[segment]];
}

static allot_status windings_of(const starter *s, allot_site_kind kind, int32_t **out)
{
    int8_t *weights = ALT_NEW(s->arena, int8_t, s->segments.count);
    ALT_NEED(weights);
    for (int32_t i = 0; i < s->segments.count; i++)
        weights[i] = (int8_t)(line_of(s, i)->kind == kind);
    return alt_arrangement_windings(s->arena, &s->all, weights, out);
}

static allot_status keep_land(starter *s)
{
    alt_layout *l = s->layout;
    int32_t *land, *parks;
    ALT_TRY(windings_of(s, ALLOT_SITE_LAND, &land));
    ALT_TRY(windings_of(s, ALLOT_SITE_PARK, &parks));
    l->mesh = s->all.mesh;
    for (int32_t f = 0; f < l->mesh.faces.count; f++) {
        if (land[f] <= 0) alt_mesh_drop_face(&l->mesh, f);
        else
            ALT_TRY(
                alt_layout_adopt(l, f, (alt_split_node){ALT_NONE, l->level, .park = parks[f] > 0}));
    }
    alt_mesh_drop_strays(&l->mesh);
    return ALLOT_OK;
}

static allot_status mark_street(alt_layout *l, int32_t e, const allot_site_part *street)
{
    if (alt_edge_is(&l->mesh, e, ALT_ROAD) && alt_way_of(l, e).width >= street->width)
        return ALLOT_OK;
    int32_t mark;
    alt_way way = {street->width, street->level, street->level ? 0 : street->id};
    ALT_TRY(alt_layout_way(l, way, &mark));
    alt_edge_pave(&l->mesh, e,
                  (street->flags & ALLOT_STREET_NO_ACCESS ? mark & ~ALT_STREET : mark) |
                      (street->level ? 0 : ALT_FIXED));
    return ALLOT_OK;
}

// A file of a whole town's streets or parks has many that miss the site; if all do, it is a
// mistake.
static allot_status report_unused(const starter *s, const bool *used, allot_site_kind kind,
                                  const char *what)
{
    const alt_site_line *lines = s->site->lines.items;
    bool any = false;
    for (int32_t i = 0; i < s->site->lines.count; i++) any |= lines[i].kind == kind && used[i];
    for (int32_t i = 0; i < s->site->lines.count; i++) {
        if (lines[i].kind != kind || lines[i].item != i || used[i] || lines[i].part->nearby)
            continue;
        if (!any) return alt_fail(&s->context->error, ALLOT_BAD_GEOMETRY, "%s", what);
        alt_notice(s->context, "%s, and was left out", what);
    }
    return ALLOT_OK;
}

static bool is_fixed_park(const starter *s, const alt_site_line *line)
{
    return line->kind == ALLOT_SITE_PARK &&
           !(s->site->verbatim && alt_lineage_has_splits(line->part->lineage));
}

static allot_status mark_edges(starter *s)
{
    alt_mesh *m = &s->layout->mesh;
    bool *used = ALT_ZEROED(s->arena, bool, s->site->lines.count);
    ALT_NEED(used);
    for (int32_t i = 0; i < s->all.traces.count; i++) {
        int32_t e = s->all.traces.items[i].half;
        if (!alt_edge_exists(m, e)) continue;
        const alt_site_line *line = line_of(s, s->all.traces.items[i].segment);
        used[line->item] |= line->kind != ALLOT_SITE_PARK || alt_face_of(m, e) >= 0;
        if (line->kind == ALLOT_SITE_STREET) ALT_TRY(mark_street(s->layout, e, line->part));
        if (is_fixed_park(s, line) || alt_face_of(m, e) < 0 || alt_face_of(m, e ^ 1) < 0)
            alt_edge_mark(m, e, m->halves.items[e].mark | ALT_FIXED);
    }
    ALT_TRY(report_unused(s, used, ALLOT_SITE_STREET, "a prescribed street lies outside the site"));
    return report_unused(s, used, ALLOT_SITE_PARK, "a park is not within the site");
}

// Every vertex on a fixed line is pinned, with the very coordinates that it was given.
static allot_status pin_vertices(starter *s)
{
    alt_layout *l = s->layout;
    for (int32_t v = 0; v < l->mesh.vertices.count; v++) {
        alt_vertex *vertex = &l->mesh.vertices.items[v];
        int32_t point = vertex->point;
        vertex->point = ALT_NONE;
        if (!alt_spoke_count(&l->mesh, v, ALT_FIXED)) continue;
        alt_vec world = point == ALT_NONE ? alt_from_frame(l->frame, vertex->at)
                        : point % 2       ? s->world.items[point / 2].to
                                          : s->world.items[point / 2].from;
        vertex->point = l->pins.count;
        ALT_NEED(ALT_PUSH(&l->arena, l->pins, (alt_pin){world, ALT_PIN_PLAIN}));
    }
    return ALLOT_OK;
}

static allot_status check_size(starter *s)
{
    const alt_layout *l = s->layout;
    double area = 0;
    for (int32_t f = 0; f < l->mesh.faces.count; f++)
        if (alt_face_exists(&l->mesh, f)) area += alt_face_area(&l->mesh, f);
    if (area / l->settings.area_min > MOST_PARCELS)
        return alt_fail(&s->context->error, ALLOT_TOO_LARGE,
                        "the site of %s has room for %.0f parcels of %s, and the limit is "
                        "%.0f; raise area_min",
                        ALT_SHOWN(s->context, area, "m2"), area / l->settings.area_min,
                        ALT_SHOWN(s->context, l->settings.area_min, "m2"), MOST_PARCELS);
    double net = 0, own;
    for (int32_t f = 0; f < l->mesh.faces.count; f++) {
        if (!alt_face_exists(&l->mesh, f)) continue;
        ALT_TRY(alt_plot_net(s->arena, l, f, false, &own));
        net += own;
    }
    if (net >= 2 * l->settings.area_min || (s->site->verbatim && area > 0)) return ALLOT_OK;
    return alt_fail(&s->context->error, ALLOT_BAD_GEOMETRY,
                    "the site is too small for two parcels of %s: it has %s net of "
                    "streets; lower area_min",
                    ALT_SHOWN(s->context, l->settings.area_min, "m2"),
                    ALT_SHOWN(s->context, net, "m2"));
}

static bool is_loose_end(const alt_mesh *m, int32_t e)
{
    return alt_face_of(m, e) >= 0 && alt_next(m, e) == (e ^ 1);
}

// A street that was drawn a little past another was meant to end on it.
static void drop_overshoots(alt_layout *l)
{
    alt_mesh *m = &l->mesh;
    for (int32_t tip = 0; tip < m->halves.count; tip++) {
        if (!is_loose_end(m, tip)) continue;
        int32_t root = tip ^ 1;
        double length = alt_edge_length(m, root);
        for (; alt_edge_runs_on(m, root); length += alt_edge_length(m, root))
            root = alt_next(m, root);
        if (length > NEAR_MISS * l->unit || is_loose_end(m, root)) continue;
        for (int32_t e = tip ^ 1, next = e; next != ALT_NONE; e = next) {
            next = e == root ? ALT_NONE : alt_next(m, e);
            alt_mesh_prune(m, e);
        }
    }
}

// The edge of its own face that the line of `e` meets if it goes straight on.
static int32_t edge_ahead(const alt_mesh *m, int32_t e, alt_vec *at)
{
    alt_vec from = alt_end(m, e), heading = alt_edge_heading(m, e);
    int32_t best = ALT_NONE;
    double least = INFINITY;
    ALT_EACH_EDGE (c, m, alt_face_of(m, e)) {
        alt_vec a = alt_sub(alt_start(m, c.edge), from), b = alt_sub(alt_end(m, c.edge), from);
        double right = -alt_cross(heading, a), left = alt_cross(heading, b);
        if (right < -ALT_TOUCH || left < -ALT_TOUCH || right + left < ALT_TOUCH) continue;
        double share = alt_clamp(right / (right + left), 0, 1),
               when = alt_dot(alt_lerp(a, b, share), heading);
        if (when < ALT_SNAP / 2 || when >= least) continue;
        least = when;
        best = c.edge;
        *at = alt_lerp(alt_start(m, c.edge), alt_end(m, c.edge), share);
    }
    return best;
}

// The side that passes nearest to the end of `e` under its paving, or ALT_NONE. There is one where
// plots were grown back from parcels, whose last line only aims at the street's end.
static int32_t side_at_end(const alt_layout *l, int32_t e, alt_vec *at)
{
    const alt_mesh *m = &l->mesh;
    int32_t best = ALT_NONE;
    double least = alt_max(alt_way_of(l, e).width / 2, l->settings.turning_radius);
    ALT_EACH_EDGE (c, m, alt_face_of(m, e)) {
        alt_vec a = alt_start(m, c.edge), b = alt_end(m, c.edge), tip = alt_end(m, e);
        alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, tip));
        if (alt_edge_is(m, c.edge, ALT_ROAD) || alt_orient(a, b, tip) <= 0 ||
            alt_distance(foot, tip) >= least ||
            alt_dot(alt_unit(alt_sub(foot, tip)), alt_edge_heading(m, e)) < -ALT_STRAIGHT)
            continue;
        least = alt_distance(foot, tip);
        best = c.edge;
        *at = foot;
    }
    return best;
}

// A street that ends inside a plot is carried on as a side, since sides are what streets run on.
static allot_status extend_loose_ends(alt_layout *l, bool verbatim)
{
    alt_mesh *m = &l->mesh;
    for (int32_t e = 0; e < m->halves.count; e++) {
        if (!is_loose_end(m, e)) continue;
        alt_vec at = {0, 0};
        int32_t to = verbatim ? side_at_end(l, e, &at) : ALT_NONE, path;
        if (to == ALT_NONE) to = edge_ahead(m, e, &at);
        if (to == ALT_NONE) continue;
        bool just_short =
            alt_edge_is(m, to, ALT_ROAD) && alt_distance(at, alt_end(m, e)) < NEAR_MISS * l->unit;
        if (alt_distance(at, alt_end(m, to)) < 2 * ALT_SNAP) to = alt_next(m, to);
        else if (alt_distance(at, alt_start(m, to)) >= 2 * ALT_SNAP)
            ALT_TRY(alt_mesh_split_edge(m, to, at, &to));
        ALT_TRY(alt_mesh_connect(m, alt_next(m, e), to, NULL, 0, &path));
        if (just_short) alt_edge_mark(m, path, m->halves.items[e].mark);
    }
    return ALLOT_OK;
}

// Lines that may bend need vertices to bend at.
static allot_status add_joints(alt_layout *l)
{
    alt_mesh *m = &l->mesh;
    for (int32_t e = 0, count = m->halves.count; e < count; e += 2) {
        if (!alt_edge_exists(m, e) || alt_edge_is(m, e, ALT_FIXED)) continue;
        int32_t rest = e;
        for (int32_t left = (int32_t)(alt_edge_length(m, e) / (ALT_SPACING * l->unit) + 0.5);
             left > 1; left--)
            ALT_TRY(alt_mesh_split_edge(
                m, rest, alt_lerp(alt_start(m, rest), alt_end(m, rest), 1.0 / left), &rest));
    }
    return ALLOT_OK;
}

// The neighbour that no street or fixed line parts from a face, along most of it; or ALT_NONE.
static int32_t open_neighbour(const alt_mesh *m, int32_t face)
{
    int32_t best = ALT_NONE;
    double most = 0;
    ALT_EACH_EDGE (c, m, face) {
        int32_t other = alt_face_of(m, c.edge ^ 1);
        double shared = 0;
        ALT_EACH_EDGE (d, m, face)
            if (alt_face_of(m, d.edge ^ 1) == other)
                shared += alt_edge_is(m, d.edge, ALT_ROAD | ALT_FIXED) ? -INFINITY
                                                                       : alt_edge_length(m, d.edge);
        if (other < 0 || other == face || shared <= most) continue;
        most = shared;
        best = other;
    }
    return best;
}

// Where a plot's side strays from the centre line of its street, it leaves a sliver of paving.
static allot_status merge_slivers(starter *s, const allot_site_part **plots)
{
    alt_layout *l = s->layout;
    for (int32_t face = 0; face < l->mesh.faces.count; face++) {
        if (!alt_face_exists(&l->mesh, face)) continue;
        double net;
        ALT_TRY(alt_plot_net(s->arena, l, face, false, &net));
        int32_t host =
            net < SLIVER * l->settings.area_min ? open_neighbour(&l->mesh, face) : ALT_NONE;
        if (host == ALT_NONE) continue;
        ALT_TRY(alt_mesh_merge(&l->mesh, s->arena, (int32_t[]){host, face}, 2));
        plots[face] = NULL;
    }
    return ALLOT_OK;
}

// A face has the plot from which its edges were traced.
static allot_status restore_plots(starter *s)
{
    alt_layout *l = s->layout;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    const allot_site_part **plots =
        ALT_ZEROED(s->arena, const allot_site_part *, l->mesh.faces.count);
    ALT_NEED(plots);
    for (int32_t i = 0; i < s->all.traces.count; i++) {
        const allot_site_part *part = line_of(s, s->all.traces.items[i].segment)->part;
        int32_t face = alt_face_of(&l->mesh, s->all.traces.items[i].half);
        if (face >= 0 && part->kind == ALLOT_SITE_PLOT) plots[face] = part;
    }
    if (s->site->verbatim) ALT_TRY(merge_slivers(s, plots));
    return alt_layout_restore_plots(s->context, l, s->arena, plots);
}

// Where a split meets a fixed line the vertex may slide, as it could before the layout was saved.
static void unpin_ends_of_splits(alt_layout *l)
{
    alt_mesh *m = &l->mesh;
    for (int32_t v = 0; v < m->vertices.count; v++) {
        alt_vertex *vertex = &m->vertices.items[v];
        if (vertex->point == ALT_NONE || l->pins.items[vertex->point].kind == ALT_PIN_CORNER ||
            alt_spoke_count(m, v, ALT_FIXED) != 2)
            continue;
        int32_t fixed[2] = {0, 0}, count = 0;
        bool ends_split = false;
        ALT_EACH_SPOKE (e, m, v) {
            if (alt_edge_is(m, e, ALT_FIXED)) fixed[count++] = e;
            else ends_split |= alt_split_node_of(l, alt_face_of(m, e))->parent != ALT_NONE;
        }
        if (ends_split && m->halves.items[fixed[0]].mark == m->halves.items[fixed[1]].mark &&
            alt_segment_distance_squared(alt_end(m, fixed[0]), alt_end(m, fixed[1]), vertex->at) <
                ALT_TOUCH * ALT_TOUCH)
            vertex->point = ALT_NONE;
    }
}

allot_status alt_layout_start(allot_context *context, alt_layout *layout, alt_worker *worker,
                              const allot_site *site)
{
    if (!site->has_land)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the site has no land");
    layout->frame = site->frame;
    layout->level = site->level;
    layout->as_saved = site->has_plots;
    for (int32_t i = 0; i < site->parts.count; i++) {
        layout->spares_parks |= site->parts.items[i]->whole;
        if (site->parts.items[i]->kind == ALLOT_SITE_EXCLUSION)
            return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                            "a layout takes no exclusions; make them parks, or holes in the land");
    }
    layout->settings.only_entrances |= site->entrances.count > 0;
    layout->unit = sqrt(layout->settings.area_min);
    ALT_NEED(ALT_PUSH(&layout->arena, layout->ways, (alt_way){.level = -1}));
    starter s = {.context = context, .layout = layout, .arena = &worker->arena, .site = site};
    ALT_TRY(arrange(&s, worker));
    ALT_TRY(keep_land(&s));
    ALT_TRY(mark_edges(&s));
    alt_layout_restore_street_edits(layout, site);
    ALT_TRY(pin_vertices(&s));
    ALT_TRY(alt_layout_mark_rim(context, layout, &worker->scratch, site));
    ALT_TRY(check_size(&s));
    int32_t faces = layout->mesh.faces.count, merged;
    drop_overshoots(layout);
    ALT_TRY(extend_loose_ends(layout, site->verbatim));
    for (int32_t f = faces; f < layout->mesh.faces.count; f++)
        ALT_TRY(alt_layout_adopt(layout, f, *alt_split_node_of(layout, f)));
    if (site->has_plots) {
        ALT_TRY(restore_plots(&s));
        unpin_ends_of_splits(layout);
    }
    ALT_TRY(add_joints(layout));
    return site->verbatim ? ALLOT_OK : alt_layout_absorb(layout, &worker->scratch, &merged);
}
