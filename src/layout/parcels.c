// While a layout grows, what the streets take from a plot is only estimated (shape.h). Here it is
// known, so this is where a parcel that came out under the least area is put right.
#include "layout/parcels.h"

#include "base/assert.h"
#include "base/random.h"
#include "base/sort.h"
#include "geometry/samples.h"
#include "layout/shape.h"
#include "parcel/parcels.h"
#include "planar/arrangement.h"
#include "streets/network.h"

// A piece with less than this share of its plot, or of the least area, is a scrap of the plot.
#define SCRAP 0.4
// A parcel that lacks up to this share of the least area takes it from a neighbour. That moves
// their side by a few metres at most, and mostly by centimetres. A smaller one is merged.
#define MOST_LACK 0.1
// It takes this many times its lack, since the gain is estimated as if side and kerb were straight.
#define OVERSHOOT 1.25
// A neighbour that gave too much takes from another in the next round.
enum { MOST_ROUNDS = 8 };

static allot_status add_line(alt_arena *arena, alt_plot_lines *p, int32_t e, int32_t start)
{
    const alt_layout *l = p->layout;
    if (alt_edge_is_inner(l, e)) p->line_of[e / 2] = p->lines.count - start;
    alt_segment line = {alt_layout_world(l, alt_origin(&l->mesh, e)),
                        alt_layout_world(l, alt_origin(&l->mesh, e ^ 1)), e, false};
    ALT_NEED(ALT_PUSH(arena, p->lines, line));
    return ALLOT_OK;
}

// Outer edges of no width are lines too. They give the parcels the very vertices of their plots,
// and their frontage on a dead end of no width, which a block's outline does not show.
static allot_status add_enclosure(alt_arena *arena, alt_plot_lines *p, int32_t first)
{
    const alt_layout *l = p->layout;
    int32_t start = p->lines.count, enclosure = p->starts.count - 1;
    p->enclosures[first] = enclosure;
    p->plots.items[p->plots.count++] = first;
    for (int32_t i = p->plots.count - 1; i < p->plots.count; i++)
        ALT_EACH_EDGE (c, &l->mesh, p->plots.items[i]) {
            bool inner = alt_edge_is_inner(l, c.edge);
            if (inner ? c.edge % 2 == 0 : alt_way_of(l, c.edge).width == 0)
                ALT_TRY(add_line(arena, p, c.edge, start));
            int32_t other = alt_face_of(&l->mesh, c.edge ^ 1);
            if (!inner || p->enclosures[other] != ALT_NONE) continue;
            p->enclosures[other] = enclosure;
            p->plots.items[p->plots.count++] = other;
        }
    ALT_NEED(ALT_PUSH(arena, p->starts, p->lines.count));
    return ALLOT_OK;
}

static allot_status index_plots(alt_worker *worker, alt_plot_lines *p)
{
    const alt_mesh *m = &p->layout->mesh;
    alt_extent *boxes = ALT_NEW(&worker->scratch, alt_extent, p->plots.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < p->plots.count; i++) {
        boxes[i] = ALT_NO_EXTENT;
        ALT_EACH_EDGE (c, m, p->plots.items[i])
            boxes[i] =
                alt_extent_join(boxes[i], (alt_extent){alt_start(m, c.edge), alt_start(m, c.edge)});
    }
    return alt_index_make(&worker->arena, &worker->scratch, boxes, p->plots.count, &p->index);
}

allot_status alt_plot_lines_make(alt_worker *worker, const allot_plan *plan,
                                 const alt_layout *layout, alt_plot_lines *out)
{
    alt_arena *arena = &worker->arena;
    const alt_mesh *m = &layout->mesh;
    *out = (alt_plot_lines){.layout = layout,
                            .streets = ALT_ZEROED(arena, allot_edge, plan->streets.count + 2),
                            .enclosures = ALT_NEW(arena, int32_t, m->faces.count),
                            .line_of = ALT_NEW(arena, int32_t, m->halves.count / 2)};
    ALT_NEED(out->streets && out->enclosures && out->line_of &&
             ALT_RESERVE(arena, out->plots, m->faces.count) &&
             ALT_RESERVE(arena, out->lines, m->halves.count / 2) &&
             ALT_PUSH(arena, out->starts, 0));
    for (int32_t i = 0; i < plan->streets.count; i++)
        out->streets[i + 1] = alt_street_edge(&plan->streets.items[i].street);
    for (int32_t f = 0; f < m->faces.count; f++) out->enclosures[f] = ALT_NONE;
    for (int32_t f = 0; f < m->faces.count; f++)
        if (alt_face_exists(m, f) && out->enclosures[f] == ALT_NONE)
            ALT_TRY(add_enclosure(arena, out, f));
    return index_plots(worker, out);
}

allot_status alt_plot_under(alt_arena *scratch, const alt_plot_lines *lines,
                            const allot_block *block, int32_t *plot)
{
    alt_vec middle;
    ALT_TRY(alt_polygon_inside(scratch, &block->outline, &middle));
    middle = alt_to_frame(lines->layout->frame, middle);
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&lines->index, (alt_extent){middle, middle}, scratch, &near));
    *plot = ALT_NONE;
    for (int32_t i = 0; i < near.count && *plot == ALT_NONE; i++)
        if (alt_face_contains(&lines->layout->mesh, lines->plots.items[near.items[i]], middle))
            *plot = lines->plots.items[near.items[i]];
    return ALLOT_OK;
}

// One block as it is being cut.
typedef struct {
    alt_worker *worker;
    const alt_plot_lines *all;
    const alt_layout *layout;
    const allot_block *block;
    int32_t plot; // One that the block lies on.
    alt_contour contour;
    alt_segment *lines; // A copy of its enclosure's.
    int32_t line_count;
    alt_arrangement cut;    // A face's `tag` is its plot, and a half-edge's `side` its street's id.
    double *areas;          // For each face.
    int32_t *contour_edges; // For each half-edge, as alt_division has them.
} cutter;

// Each face takes the plot beside the longest stretch of line that bounds it.
static allot_status label(cutter *c)
{
    const alt_mesh *plots = &c->layout->mesh;
    alt_mesh *m = &c->cut.mesh;
    double *longest = ALT_ZEROED(&c->worker->arena, double, m->faces.count);
    c->contour_edges = ALT_NEW(&c->worker->arena, int32_t, m->halves.count);
    ALT_NEED(longest && c->contour_edges);
    for (int32_t f = 0; f < m->faces.count; f++) m->faces.items[f].tag = c->plot;
    for (int32_t e = 0; e < m->halves.count; e++) {
        int32_t *side = &m->halves.items[e].side;
        c->contour_edges[e] = *side;
        int64_t id = *side == ALT_NONE ? 0 : c->block->edges[c->contour.sources[*side]].street_id;
        *side = (int32_t)c->all->streets[id].street_id;
    }
    for (int32_t i = 0; i < 2 * c->cut.traces.count; i++) {
        alt_trace trace = c->cut.traces.items[i / 2];
        int32_t e = trace.half ^ (i % 2), source = c->lines[trace.segment].source ^ (i % 2);
        int32_t face = alt_face_of(m, e), plot = alt_face_of(plots, source);
        if (alt_side_of(m, e) == 0) m->halves.items[e].side = alt_side_of(plots, source);
        if (face < 0 || plot < 0 || alt_edge_length(m, e) <= longest[face]) continue;
        longest[face] = alt_edge_length(m, e);
        m->faces.items[face].tag = plot;
    }
    return ALLOT_OK;
}

static allot_status lay_lines(cutter *c)
{
    ALT_TRY(alt_arrange_within(c->worker, &c->contour.walks, c->lines, c->line_count, ALT_NODING,
                               &c->cut));
    const alt_mesh *m = &c->cut.mesh;
    c->areas = ALT_NEW(&c->worker->arena, double, m->faces.count);
    ALT_NEED(c->areas);
    for (int32_t f = 0; f < m->faces.count; f++)
        c->areas[f] = alt_face_exists(m, f) ? alt_face_area(m, f) : 0;
    return label(c);
}

static bool is_park(const cutter *c)
{
    return alt_split_node_of(c->layout, c->plot)->park;
}

static bool is_small(const cutter *c, int32_t face)
{
    return alt_falls_short(c->areas[face], c->layout->settings.area_min);
}

// How far the widest street at a vertex, or its turning circle, reaches from it.
static double street_reach(const alt_layout *l, int32_t vertex)
{
    double reach = alt_turning_radius_at(l, vertex);
    ALT_EACH_SPOKE (e, &l->mesh, vertex) reach = alt_max(reach, alt_way_of(l, e).width / 2);
    return reach;
}

// The inner edges between two plots from one fork or street to the next.
typedef struct {
    int32_t first, last;
    double length;
    double reaches[2]; // Of the streets at its start and at its end.
} plot_side;

static int32_t last_of_side(const alt_layout *l, int32_t from, double *length)
{
    const alt_mesh *m = &l->mesh;
    int32_t e = from;
    while (alt_edge_runs_on(m, e) && alt_next(m, e) != from &&
           alt_edge_is_inner(l, alt_next(m, e))) {
        e = alt_next(m, e);
        *length += alt_edge_length(m, e);
    }
    return e;
}

static plot_side side_through(const alt_layout *l, int32_t e)
{
    plot_side s = {.length = alt_edge_length(&l->mesh, e)};
    s.first = last_of_side(l, e ^ 1, &s.length) ^ 1;
    s.last = last_of_side(l, e, &s.length);
    s.reaches[0] = street_reach(l, alt_origin(&l->mesh, s.first));
    s.reaches[1] = street_reach(l, alt_origin(&l->mesh, s.last ^ 1));
    return s;
}

// The land that a side sweeps over for each metre that its ends move. Only an end that lies under a
// street can move, since no other side is joined to it there.
static double swept_area(plot_side s)
{
    double on_land = alt_max(s.length - s.reaches[0] - s.reaches[1], 0);
    int ends = (s.reaches[0] > 0) + (s.reaches[1] > 0);
    return ends == 2 ? on_land : ends * on_land * on_land / (2 * s.length);
}

// Moves a side to its right, so that the parcel on its left gains about `area`.
static void shift_side(cutter *c, plot_side s, double area)
{
    const alt_layout *l = c->layout;
    const alt_mesh *m = &l->mesh;
    alt_vec chord = alt_sub(alt_layout_world(l, alt_origin(m, s.last ^ 1)),
                            alt_layout_world(l, alt_origin(m, s.first)));
    alt_vec move = alt_scale(alt_left(alt_unit(chord)), -area / swept_area(s));
    double start = s.reaches[0] > 0, end = s.reaches[1] > 0, passed = 0, share = start;
    for (int32_t e = s.first;; e = alt_next(m, e)) {
        alt_segment *line = &c->lines[c->all->line_of[e / 2]];
        ALT_ASSERT(line->source / 2 == e / 2);
        alt_vec *from = e % 2 ? &line->to : &line->from, *to = e % 2 ? &line->from : &line->to;
        *from = alt_step(*from, move, share);
        passed += alt_edge_length(m, e);
        share = e == s.last ? end : start + (end - start) * passed / s.length;
        *to = alt_step(*to, move, share);
        if (e == s.last) return;
    }
}

// Each parcel that is a little too small takes land from its largest neighbour. `*moved` tells
// whether the lines must be laid again.
static allot_status make_up_lacks(cutter *c, bool *moved)
{
    const alt_mesh *m = &c->cut.mesh;
    double least = c->layout->settings.area_min;
    // For each face: the side to move, as an edge of the layout, and the area beyond it.
    alt_keyed *best = ALT_ZEROED(&c->worker->arena, alt_keyed, m->faces.count);
    ALT_NEED(best);
    for (int32_t i = 0; i < 2 * c->cut.traces.count; i++) {
        alt_trace trace = c->cut.traces.items[i / 2];
        int32_t e = trace.half ^ (i % 2), source = c->lines[trace.segment].source ^ (i % 2);
        int32_t face = alt_face_of(m, e), beyond = alt_face_of(m, e ^ 1);
        if (face < 0 || beyond < 0 || !is_small(c, face) ||
            c->areas[face] < (1 - MOST_LACK) * least ||
            c->areas[beyond] <= alt_max(least, best[face].key) ||
            !alt_edge_is_inner(c->layout, source))
            continue;
        // A stub of a side would have to swing far.
        if (swept_area(side_through(c->layout, source)) > MOST_LACK * c->layout->unit)
            best[face] = (alt_keyed){c->areas[beyond], source};
    }
    *moved = false;
    for (int32_t f = 0; f < m->faces.count; f++) {
        if (best[f].key == 0) continue;
        shift_side(c, side_through(c->layout, best[f].index), OVERSHOOT * (least - c->areas[f]));
        *moved = true;
    }
    return ALLOT_OK;
}

// The neighbour that shares the longest side with a face, and is not across a street.
static int32_t host_of(const alt_mesh *m, int32_t face)
{
    int32_t best = ALT_NONE, last = ALT_NONE;
    double most = 0, shared = 0;
    ALT_EACH_EDGE (c, m, face) {
        int32_t other = alt_face_of(m, c.edge ^ 1);
        shared = (other == last ? shared : 0) + alt_edge_length(m, c.edge);
        last = other;
        if (other < 0 || other == face || alt_side_of(m, c.edge) || shared <= most) continue;
        most = shared;
        best = other;
    }
    return best;
}

static double plot_area(const cutter *c, int32_t face)
{
    return alt_face_area(&c->layout->mesh, c->cut.mesh.faces.items[face].tag);
}

// What is still too small, such as a scrap that a street cut off its plot, joins a neighbour.
static allot_status merge_small(cutter *c)
{
    alt_mesh *m = &c->cut.mesh;
    for (int32_t f = 0; f < m->faces.count; f++)
        for (int32_t face = f, host; alt_face_exists(m, face) && is_small(c, face); face = host) {
            if (is_park(c) && c->areas[face] > SCRAP * plot_area(c, face)) break;
            if ((host = host_of(m, face)) == ALT_NONE) break;
            if (c->areas[face] > c->areas[host])
                m->faces.items[host].tag = m->faces.items[face].tag;
            c->areas[host] += c->areas[face];
            ALT_TRY(alt_mesh_merge(m, &c->worker->scratch, (int32_t[]){host, face}, 2));
        }
    return ALLOT_OK;
}

static allot_status read_parcels(cutter *c, allot_parcels **out)
{
    alt_mesh *m = &c->cut.mesh;
    double least = c->layout->settings.area_min;
    alt_ints ids = {0};
    for (int32_t f = 0; f < m->faces.count; f++) {
        if (!alt_face_exists(m, f)) continue;
        alt_face *face = &m->faces.items[f];
        bool scrap = is_small(c, f) && c->areas[f] < SCRAP * alt_min(plot_area(c, f), least);
        ALT_NEED(ALT_PUSH(&c->worker->arena, ids, scrap ? 0 : face->tag + 1));
        face->seed = alt_seed_child(0, (uint64_t)face->tag);
        face->tag = scrap || is_park(c) ? ALLOT_KIND_WHOLE : ALLOT_KIND_LOT;
    }
    int32_t count = alt_point_count(&c->contour.walks);
    allot_edge *sides = ALT_NEW(&c->worker->arena, allot_edge, count);
    ALT_NEED(sides);
    for (int32_t i = 0; i < count; i++) sides[i] = c->block->edges[c->contour.sources[i]];
    alt_division division = {.mesh = m,
                             .contour = &c->contour,
                             .sides = c->all->streets,
                             .standard = ALT_NO_STANDARD,
                             .style = "layout",
                             .contour_sides = sides,
                             .contour_edges = c->contour_edges};
    division.standard.area_min = least;
    ALT_TRY(alt_parcels_make(c->worker, &division, out));
    for (int32_t i = 0; i < ids.count; i++) (*out)->items[i].id = ids.items[i];
    return ALLOT_OK;
}

allot_status alt_plot_lines_cut(alt_worker *worker, const alt_plot_lines *lines,
                                const allot_block *block, int32_t plot, allot_parcels **out)
{
    const int32_t *range = &lines->starts.items[lines->enclosures[plot]];
    cutter c = {worker, lines, lines->layout, block, plot, .line_count = range[1] - range[0]};
    c.lines = ALT_COPY(&worker->arena, alt_segment, lines->lines.items + range[0], c.line_count);
    ALT_NEED(c.lines);
    ALT_TRY(alt_contour_make(worker, &block->outline, &c.contour));
    // In the world's own axes, so that neighbours in different blocks share their vertices exactly.
    c.contour.walks.points = c.contour.world;
    c.contour.frame = (alt_frame){.axis = {1, 0}};
    ALT_TRY(lay_lines(&c));
    bool moved = !is_park(&c);
    for (int round = 0; moved && round < MOST_ROUNDS; round++) {
        ALT_TRY(make_up_lacks(&c, &moved));
        if (moved) ALT_TRY(lay_lines(&c));
    }
    ALT_TRY(merge_small(&c));
    return read_parcels(&c, out);
}
