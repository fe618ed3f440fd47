// Where a block's alleys go: along the walls behind its rows, and across the land inside.
//
// Those lines make a planar graph, which is read as chains between its junctions and ends. A spur
// that runs between the sides of lots, and not behind them, serves nobody and is dropped. What is
// left is joined to a street, if it does not reach one already.
#include "geometry/cut.h"
#include "geometry/samples.h"
#include "geometry/thin.h"
#include "planar/faces.h"
#include "subdivide/alleys.h"
#include "subdivide/rows.h"

// A wall is behind a row if it is within this cosine (37 degrees) of parallel to the row's street.
#define PARALLEL 0.8
// A dead end, or a whole set of alleys, must pass behind this many lots.
#define FEWEST_LOTS 2
// A dead end goes straight on to a street that is no more than this many times as far as the
// nearest one.
#define STRAIGHT_ON 1.6
// An alley may stray from its wall by this many metres, to be rid of small bends.
#define STRAIGHTENING 0.3
// How far an alley runs past the kerb, in metres, so that it clearly crosses it.
#define PAST_KERB 0.1

// A wall is taken to stop this far short of the kerb, so that walls which meet there do not join.
#define SHORT_OF_KERB 0.02

// The `source` of a segment: how it lies to the lots. Behind a row, the alley may leave it too
// shallow for any lot.
enum { BESIDE, BEHIND, CRAMPED };

typedef struct {
    alt_points points;
    int32_t nodes[2]; // At its start and its end.
    double length, behind, cramped;
    bool dropped;
} chain;

typedef struct {
    alt_splitter *s;
    alt_arena *arena;
    alt_buildings buildings; // With the alley's half-width added to their setback.
    alt_plane plane;
    int32_t *places; // For each edge of the plane, its segment's `source`.
    ALT_LIST(chain) chains;
    int32_t *chain_of; // For each edge of the plane.
    // For each node.
    int32_t *degrees, *sets;
    bool *on_street;
} network;

// How the wall lies to the row on its left.
static int32_t place_of(const alt_rows *r, int32_t half)
{
    const alt_cell *cell = alt_cell_of(r, half);
    if (alt_is_behind(r, cell)) return BESIDE;
    const alt_kerb *front = &r->kerbs[cell->front];
    if (alt_dot(alt_unit(alt_along(r->mesh, half)), front->direction) > -PARALLEL) return BESIDE;
    alt_vec middle = alt_lerp(alt_start(r->mesh, half), alt_end(r->mesh, half), 0.5);
    double depth = alt_height_over(front, middle) - r->margin;
    return depth + ALT_SNAP < alt_min(r->s->settings->standard.width_min, r->depth) ? CRAMPED
                                                                                    : BEHIND;
}

static alt_vec start_of_wall(const alt_mesh *mesh, int32_t half)
{
    alt_vec along = alt_along(mesh, half);
    ALT_EACH_SPOKE (e, mesh, alt_origin(mesh, half))
        if (alt_side_of(mesh, e) != ALT_NONE)
            return alt_step(alt_start(mesh, half), along,
                            alt_min(SHORT_OF_KERB / alt_length(along), ALT_OFF_ROUND));
    return alt_start(mesh, half);
}

static allot_status add_walls(const alt_rows *r, alt_segments *out)
{
    const alt_mesh *mesh = r->mesh;
    for (int32_t half = 0; half < mesh->halves.count; half += 2) {
        if (alt_side_of(mesh, half) != ALT_NONE || !alt_is_wall(mesh, half)) continue;
        int32_t left = place_of(r, half), right = place_of(r, half ^ 1);
        ALT_NEED(ALT_PUSH(r->arena, *out,
                          (alt_segment){start_of_wall(mesh, half), start_of_wall(mesh, half ^ 1),
                                        .source = ALT_MAX(left, right)}));
    }
    return ALLOT_OK;
}

// Lines along the land's long axis, with room for two rows of lots between each and the next.
static allot_status add_lines_across(const alt_rows *r, const allot_polygon *land,
                                     alt_segments *out)
{
    const alt_lot_settings *o = r->s->settings;
    alt_box box;
    ALT_TRY(alt_box_around(r->arena, land->points, land->ring_ends[0], &box));
    double spacing = 2 * alt_lawful_depth(&o->standard, alt_usual_depth(o)) + o->alley_width;
    int32_t bands = (int32_t)(box.width / spacing + 1 - ALT_OFF_ROUND);
    alt_vec normal = alt_left(box.axis);
    for (int32_t i = 1; i < bands; i++) {
        alt_line line = {normal,
                         alt_dot(box.centre, normal) + box.width * ((double)i / bands - 0.5)};
        alt_cuts cuts;
        ALT_TRY(alt_cuts_on(r->arena, land, line, &cuts));
        for (const alt_cut *cut = cuts.items; cut && cut < cuts.items + cuts.count; cut++)
            for (const alt_chord *c = cut->chords; c < cut->chords + cut->count; c++)
                if (alt_distance(c->from.at, c->to.at) > spacing / 2)
                    ALT_NEED(ALT_PUSH(r->arena, *out,
                                      (alt_segment){c->from.at, c->to.at, .source = BEHIND}));
    }
    return ALLOT_OK;
}

static allot_status add_inner_lines(alt_rows *r, alt_points *behind, alt_segments *out)
{
    alt_ints cells = {0};
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        if (!alt_face_exists(r->mesh, f) || !alt_is_behind(r, &r->cells.items[f])) continue;
        ALT_TRY(alt_flood(r, f, INFINITY, &cells, NULL));
        ALT_TRY(alt_mesh_merge(r->mesh, &r->s->worker->scratch, cells.items, cells.count));
        alt_outline land;
        alt_vec inside;
        ALT_TRY(alt_face_outline(r->arena, r->mesh, f, &land));
        ALT_TRY(alt_polygon_inside(&r->s->worker->scratch, &land.walks, &inside));
        ALT_NEED(ALT_PUSH(r->arena, *behind, inside));
        if (r->s->settings->inner != ALT_STYLE_NONE) ALT_TRY(add_lines_across(r, &land.walks, out));
    }
    return ALLOT_OK;
}

static alt_vec nearest_street(const alt_splitter *s, alt_vec p)
{
    const allot_polygon *walks = &s->contour->walks;
    alt_vec nearest = p;
    double least = INFINITY;
    for (int32_t ring = 0, i = 0; ring < walks->ring_count; ring++)
        for (; i < walks->ring_ends[ring]; i++) {
            if (!alt_edge_gives_access(s->sides[i])) continue;
            alt_vec a = walks->points[i], b = walks->points[alt_ring_next(walks, ring, i)];
            alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, p));
            if (alt_distance(foot, p) >= least - ALT_TOUCH) continue;
            least = alt_distance(foot, p);
            nearest = foot;
        }
    return nearest;
}

// How far the ray goes before it leaves the block, if it does so on to a street; else INFINITY.
static double street_ahead(const alt_splitter *s, alt_frame ray)
{
    const allot_polygon *walks = &s->contour->walks;
    double nearest = INFINITY;
    bool access = false;
    for (int32_t ring = 0, i = 0; ring < walks->ring_count; ring++)
        for (; i < walks->ring_ends[ring]; i++) {
            alt_vec a = alt_to_frame(ray, walks->points[i]);
            alt_vec b = alt_to_frame(ray, walks->points[alt_ring_next(walks, ring, i)]);
            if (a.y > 0 || b.y <= 0) continue;
            double distance = a.x + (b.x - a.x) * a.y / (a.y - b.y);
            if (distance < -ALT_SNAP || distance >= nearest) continue;
            nearest = distance;
            access = alt_edge_gives_access(s->sides[i]);
        }
    return access ? nearest : INFINITY;
}

static allot_status thin_chain(const network *n, chain *c)
{
    bool *kept = ALT_ZEROED(n->arena, bool, c->points.count);
    ALT_NEED(kept);
    kept[0] = kept[c->points.count - 1] = true;
    // Rows are as deep as `depth_min` with nothing to spare, so their walls stay as they are.
    double tolerance = n->s->settings->standard.depth_min > 0 ? ALT_TOUCH : STRAIGHTENING;
    alt_line_thin(c->points.items, 0, c->points.count - 1, tolerance, kept);
    int32_t count = 0;
    for (int32_t i = 0; i < c->points.count; i++)
        if (kept[i]) c->points.items[count++] = c->points.items[i];
    c->points.count = count;
    for (int32_t i = 1; i < count; i++)
        c->dropped |=
            !alt_clears_buildings(&n->buildings, c->points.items[i - 1], c->points.items[i]);
    return ALLOT_OK;
}

static allot_status trace_chain(network *n, int32_t half, bool *used)
{
    const alt_plane *plane = &n->plane;
    chain c = {.nodes = {plane->origins[half]}};
    ALT_NEED(ALT_PUSH(n->arena, c.points, alt_plane_from(plane, half)));
    do {
        double length = alt_distance(alt_plane_from(plane, half), alt_plane_to(plane, half));
        c.length += length;
        c.behind += n->places[half / 2] == BEHIND ? length : 0;
        c.cramped += n->places[half / 2] == CRAMPED ? length : 0;
        c.nodes[1] = plane->origins[half ^ 1];
        used[half / 2] = true;
        n->chain_of[half / 2] = n->chains.count;
        ALT_NEED(ALT_PUSH(n->arena, c.points, alt_plane_to(plane, half)));
        half = plane->nexts[half];
    } while (alt_plane_degree(plane, c.nodes[1]) == 2 && !used[half / 2]);
    c.dropped = c.cramped > c.length / 2;
    ALT_TRY(thin_chain(n, &c));
    ALT_NEED(ALT_PUSH(n->arena, n->chains, c));
    return ALLOT_OK;
}

// Those that start at a junction or an end come first. What is then left is loops.
static allot_status trace_chains(network *n)
{
    const alt_plane *plane = &n->plane;
    bool *used = ALT_ZEROED(n->arena, bool, plane->edge_count);
    n->chain_of = ALT_NEW(n->arena, int32_t, plane->edge_count);
    ALT_NEED(used && n->chain_of);
    for (int loops = 0; loops < 2; loops++)
        for (int32_t half = 0; half < 2 * plane->edge_count; half++)
            if (!used[half / 2] && (loops || alt_plane_degree(plane, plane->origins[half]) != 2))
                ALT_TRY(trace_chain(n, half, used));
    return ALLOT_OK;
}

// A loop with no room in it for a lot is opened, where it passes behind the least of the rows.
static allot_status open_small_loops(network *n)
{
    const alt_plane *plane = &n->plane;
    const alt_lot_settings *o = n->s->settings;
    bool *walked = ALT_ZEROED(n->arena, bool, 2 * plane->edge_count);
    ALT_NEED(walked);
    for (int32_t first = 0; first < 2 * plane->edge_count; first++) {
        alt_vec origin = alt_plane_from(plane, first);
        double area = 0, length = 0;
        chain *weakest = &n->chains.items[n->chain_of[first / 2]];
        bool open = false;
        for (int32_t half = first; !walked[half]; half = plane->nexts[half]) {
            alt_vec from = alt_plane_from(plane, half), to = alt_plane_to(plane, half);
            area += alt_cross(alt_sub(from, origin), alt_sub(to, origin)) / 2;
            length += alt_distance(from, to);
            chain *c = &n->chains.items[n->chain_of[half / 2]];
            if (c->length - 2 * c->behind > weakest->length - 2 * weakest->behind + ALT_SNAP)
                weakest = c;
            open |= c->dropped;
            walked[half] = true;
        }
        if (!open && area > ALT_SNAP && area - length * o->alley_width / 2 < o->standard.area_min)
            weakest->dropped = true;
    }
    return ALLOT_OK;
}

static void drop_spurs(network *n)
{
    double shortest = FEWEST_LOTS * alt_usual_width(n->s->settings);
    for (chain *c = n->chains.items; c && c < n->chains.items + n->chains.count; c++) {
        for (int end = 0; end < 2; end++) {
            int32_t node = c->nodes[end];
            if (alt_plane_degree(&n->plane, node) > 1) continue;
            alt_vec at = n->plane.nodes[node];
            n->on_street[node] =
                alt_distance(at, nearest_street(n->s, at)) <= SHORT_OF_KERB + ALT_SNAP;
            c->dropped |=
                c->behind < c->length / 2 || (!n->on_street[node] && c->length < shortest);
        }
        for (int end = 0; end < 2 && !c->dropped; end++) n->degrees[c->nodes[end]]++;
        if (!c->dropped) alt_sets_join(n->sets, c->nodes[0], c->nodes[1]);
    }
}

// Carries a loose end on past the kerb, if it is there already or a street lies just ahead.
static void lead_out(network *n, chain *c, int end, alt_vec *beyond)
{
    int32_t node = c->nodes[end], last = c->points.count - 1;
    alt_vec at = c->points.items[end ? last : 0], before = c->points.items[end ? last - 1 : 1];
    alt_frame ray = {at, alt_unit(alt_sub(at, before))};
    *beyond = at;
    if (n->degrees[node] > 1) return;
    double ahead = n->on_street[node] ? 0 : street_ahead(n->s, ray);
    if (ahead > 0 && (ahead > STRAIGHT_ON * alt_distance(at, nearest_street(n->s, at)) ||
                      !alt_clears_buildings(&n->buildings, at, alt_step(at, ray.axis, ahead))))
        return;
    n->on_street[node] = true;
    *beyond = alt_step(at, ray.axis, ahead + PAST_KERB);
}

// The chains that hang together.
typedef struct {
    double behind;
    bool joined;     // To a street.
    alt_vec link[2]; // The shortest way to one, if it is not.
    double gap;      // Its length, or 0 if there is none.
} group;

static void seek_link(const network *n, const chain *c, group *g)
{
    for (const alt_vec *p = c->points.items; p && p < c->points.items + c->points.count; p++) {
        alt_vec foot = nearest_street(n->s, *p);
        double gap = alt_distance(*p, foot);
        if (gap == 0 || (g->gap > 0 && gap >= g->gap - ALT_SNAP)) continue;
        alt_frame ray = {*p, alt_scale(alt_sub(foot, *p), 1 / gap)};
        if (street_ahead(n->s, ray) < gap - ALT_SNAP || street_ahead(n->s, ray) == INFINITY ||
            !alt_clears_buildings(&n->buildings, *p, foot))
            continue;
        g->gap = gap;
        g->link[0] = *p;
        g->link[1] = alt_step(foot, ray.axis, PAST_KERB);
    }
}

static allot_status add_line(alt_arena *arena, const alt_vec *points, int32_t count,
                             alt_alley_lines *out)
{
    for (int32_t i = 0; i < count; i++) ALT_NEED(ALT_PUSH(arena, out->points, points[i]));
    ALT_NEED(ALT_PUSH(arena, out->ends, out->points.count));
    return ALLOT_OK;
}

static allot_status join_to_streets(network *n, alt_alley_lines *out)
{
    if (n->chains.count == 0) return ALLOT_OK;
    group *groups = ALT_ZEROED(n->arena, group, n->plane.node_count);
    ALT_NEED(groups);
    chain *const first = n->chains.items, *const end = first + n->chains.count;
    for (chain *c = first; c < end; c++) {
        if (c->dropped) continue;
        alt_vec ends[2];
        for (int i = 0; i < 2; i++) lead_out(n, c, i, &ends[i]);
        c->points.items[0] = ends[0];
        c->points.items[c->points.count - 1] = ends[1];
        group *g = &groups[alt_set_of(n->sets, c->nodes[0])];
        g->behind += c->behind;
        g->joined |= n->on_street[c->nodes[0]] || n->on_street[c->nodes[1]];
    }
    for (chain *c = first; c < end; c++) {
        group *g = &groups[alt_set_of(n->sets, c->nodes[0])];
        c->dropped |= g->behind < FEWEST_LOTS * alt_usual_width(n->s->settings) - ALT_SNAP;
        if (!c->dropped && !g->joined) seek_link(n, c, g);
    }
    for (const chain *c = first; c < end; c++) {
        const group *g = &groups[alt_set_of(n->sets, c->nodes[0])];
        if (!c->dropped && (g->joined || g->gap > 0))
            ALT_TRY(add_line(n->arena, c->points.items, c->points.count, out));
    }
    for (int32_t i = 0; i < n->plane.node_count; i++)
        if (groups[i].gap > 0) ALT_TRY(add_line(n->arena, groups[i].link, 2, out));
    return ALLOT_OK;
}

static allot_status start_network(alt_splitter *s, alt_segments *lines, network *n)
{
    alt_arena *arena = &s->worker->arena;
    *n = (network){.s = s, .arena = arena};
    ALT_TRY(
        alt_buildings_widened(arena, &s->buildings, s->settings->alley_width / 2, &n->buildings));
    ALT_TRY(alt_plane_node(s->worker, lines, ALT_NODING, &n->plane));
    n->places = ALT_ZEROED(arena, int32_t, n->plane.edge_count);
    n->on_street = ALT_ZEROED(arena, bool, n->plane.node_count);
    n->degrees = ALT_ZEROED(arena, int32_t, n->plane.node_count);
    n->sets = ALT_NEW(arena, int32_t, n->plane.node_count);
    ALT_NEED(n->places && n->on_street && n->degrees && n->sets);
    for (int32_t i = 0; i < n->plane.node_count; i++) n->sets[i] = i;
    for (int32_t i = 0; i < lines->count; i++)
        n->places[n->plane.halves[i] / 2] = lines->items[i].source;
    return ALLOT_OK;
}

allot_status alt_plan_alleys(alt_splitter *s, alt_style style, alt_alley_plan *out)
{
    alt_rows r;
    alt_segments lines = {0};
    ALT_TRY(alt_begin_rows(s, &style, &r));
    ALT_TRY(alt_wall_rows(&r));
    *out = (alt_alley_plan){.style = style, .depth = r.depth};
    ALT_TRY(add_walls(&r, &lines));
    ALT_TRY(add_inner_lines(&r, &out->behind, &lines));
    if (lines.count == 0) return ALLOT_OK;
    network n;
    ALT_TRY(start_network(s, &lines, &n));
    ALT_TRY(trace_chains(&n));
    ALT_TRY(open_small_loops(&n));
    drop_spurs(&n);
    return join_to_streets(&n, &out->lines);
}
