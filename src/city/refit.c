#include "city/refit.h"

#include "base/assert.h"
#include "city/id_map.h"
#include "city/shapes.h"
#include "planar/arrangement.h"

// A vertex this near the land's edge moves onto it, so that no hairline is left. In metres.
#define CLING 0.02
// A line that would meet the edge at a smaller angle, as a sine (17 degrees), turns to meet it
// squarely: going straight on would give its parcel a long, thin tail.
#define GLANCING 0.3

typedef struct {
    const alt_refit *given;
    alt_arena *arena, *scratch;
    alt_tile *tiles;    // Once their vertices cling to the edge.
    alt_segments walls; // The land's edges, and then the dividers.
    alt_index wall_index;
    alt_ints near;
    alt_segments lines; // The tiles' edges, and then the dividers and the extensions.
    int32_t tile_edges;
    alt_mesh *mesh;
} fitter;

static allot_status list_walls(fitter *f)
{
    const allot_polygon *land = &f->given->land;
    for (int32_t r = 0, i = 0; r < land->ring_count; r++)
        for (; i < land->ring_ends[r]; i++)
            ALT_NEED(ALT_PUSH(
                f->arena, f->walls,
                (alt_segment){land->points[i], .to = land->points[alt_ring_next(land, r, i)]}));
    for (int32_t i = 0; i < f->given->dividers.count; i++)
        ALT_NEED(ALT_PUSH(f->arena, f->walls, f->given->dividers.items[i]));
    alt_extent *boxes = ALT_NEW(f->arena, alt_extent, f->walls.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < f->walls.count; i++)
        boxes[i] = alt_extent_of(f->walls.items[i].from, f->walls.items[i].to, 0);
    return alt_index_make(f->arena, f->arena, boxes, f->walls.count, &f->wall_index);
}

// The nearest point of a wall within `reach`; else its `edge` is ALT_NONE. A wall's end that is
// nearly as near is taken instead.
static allot_status nearest_wall(fitter *f, alt_vec p, double reach, alt_nearest *out)
{
    *out = (alt_nearest){ALT_NONE, p, reach};
    ALT_TRY(alt_index_find(&f->wall_index, alt_extent_of(p, p, reach), f->arena, &f->near));
    for (int32_t i = 0; i < f->near.count; i++) {
        int32_t index = f->near.items[i];
        alt_vec ends[] = {f->walls.items[index].from, f->walls.items[index].to};
        alt_nearest near = alt_nearest_on_line(ends, 2, p);
        if (near.distance > out->distance || (near.distance == out->distance && index < out->edge))
            continue;
        for (int k = 0; k < 2; k++)
            if (alt_distance(near.at, ends[k]) < CLING) near.at = ends[k];
        *out = (alt_nearest){index, near.at, near.distance};
    }
    return ALLOT_OK;
}

// Where a vertex goes depends on nothing but where it is, so neighbours still share it.
static allot_status cling(fitter *f)
{
    ALT_NEED(f->tiles = ALT_COPY(f->arena, alt_tile, f->given->tiles, f->given->tile_count));
    for (int32_t t = 0; t < f->given->tile_count; t++) {
        allot_polygon *outline = &f->tiles[t].outline;
        alt_vec *points = ALT_COPY(f->arena, alt_vec, outline->points, alt_point_count(outline));
        ALT_NEED(outline->points = points);
        for (int32_t i = 0; i < alt_point_count(outline); i++) {
            alt_nearest wall;
            ALT_TRY(nearest_wall(f, points[i], CLING, &wall));
            if (wall.distance > ALT_TOUCH) points[i] = wall.at;
        }
    }
    return ALLOT_OK;
}

static int64_t edge_key(alt_vec from, alt_vec to)
{
    return alt_point_key(to, alt_point_key(from, 0));
}

// Carries the line from `from` to `end` on to the first wall that it meets.
static allot_status extend(fitter *f, alt_vec from, alt_vec end, double reach)
{
    alt_nearest wall;
    ALT_TRY(nearest_wall(f, end, ALT_NODING, &wall));
    if (wall.edge != ALT_NONE || !alt_polygon_contains(&f->given->land, end)) return ALLOT_OK;
    alt_vec heading = alt_unit(alt_sub(end, from));
    ALT_TRY(alt_index_find_along(&f->wall_index, end, alt_step(end, heading, reach), ALT_NODING,
                                 f->arena, &f->near));
    double least = reach, sine = 0;
    for (int32_t i = 0; i < f->near.count; i++) {
        alt_segment s = f->walls.items[f->near.items[i]];
        double way = alt_ray_reach(end, heading, s.from, s.to);
        if (way > least) continue;
        double own = fabs(alt_cross(heading, alt_unit(alt_sub(s.to, s.from))));
        sine = way == least ? alt_max(sine, own) : own;
        least = way;
    }
    if (sine >= GLANCING) ALT_TRY(nearest_wall(f, alt_step(end, heading, least), CLING, &wall));
    else ALT_TRY(nearest_wall(f, end, least + CLING, &wall));
    ALT_NEED(ALT_PUSH(f->arena, f->lines, (alt_segment){end, .to = wall.at}));
    return ALLOT_OK;
}

// An edge that two tiles share is listed once. Where it ends on their common rim, it is extended.
static allot_status list_lines(fitter *f)
{
    alt_segments edges = {0};
    alt_id_map known = {0}, rim = {0};
    for (int32_t t = 0; t < f->given->tile_count; t++) {
        const allot_polygon *outline = &f->tiles[t].outline;
        for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
            for (; i < outline->ring_ends[r]; i++) {
                alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
                if (alt_same(a, b)) continue;
                ALT_NEED(ALT_PUSH(f->arena, edges, (alt_segment){a, .to = b}) &&
                         alt_id_map_add(f->arena, &known, edge_key(a, b), NULL));
            }
    }
    int32_t shared = 0;
    for (int32_t i = 0; i < edges.count; i++) {
        alt_segment e = edges.items[i];
        bool on_rim = !alt_id_map_has(&known, edge_key(e.to, e.from));
        if (on_rim) ALT_NEED(alt_id_map_add(f->arena, &rim, alt_point_key(e.from, 0), NULL));
        else edges.items[shared++] = e;
        if (on_rim || alt_precedes(e.from, e.to)) ALT_NEED(ALT_PUSH(f->arena, f->lines, e));
    }
    f->tile_edges = f->lines.count;
    for (int32_t i = 0; i < f->given->dividers.count; i++)
        ALT_NEED(ALT_PUSH(f->arena, f->lines, f->given->dividers.items[i]));
    alt_extent box = alt_polygon_extent(&f->given->land);
    for (int32_t i = 0; i < shared; i++) {
        alt_segment e = edges.items[i];
        if (alt_id_map_has(&rim, alt_point_key(e.to, 0)))
            ALT_TRY(extend(f, e.from, e.to, alt_distance(box.low, box.high)));
    }
    return ALLOT_OK;
}

// No line crosses a face, so one point tells which tile covers it.
static allot_status label_covered(fitter *f)
{
    alt_extent *boxes = ALT_NEW(f->arena, alt_extent, f->given->tile_count);
    ALT_NEED(boxes);
    for (int32_t t = 0; t < f->given->tile_count; t++)
        boxes[t] = alt_polygon_extent(&f->tiles[t].outline);
    alt_index index;
    ALT_TRY(alt_index_make(f->arena, f->arena, boxes, f->given->tile_count, &index));
    for (int32_t face = 0; face < f->mesh->faces.count; face++) {
        if (!alt_face_exists(f->mesh, face)) continue;
        alt_outline outline;
        alt_vec inside;
        ALT_TRY(alt_face_outline(f->arena, f->mesh, face, &outline));
        ALT_TRY(alt_polygon_inside(f->scratch, &outline.walks, &inside));
        ALT_TRY(alt_index_find(&index, (alt_extent){inside, inside}, f->arena, &f->near));
        int32_t *tag = &f->mesh->faces.items[face].tag;
        *tag = ALT_NONE;
        for (int32_t i = 0; i < f->near.count; i++) {
            int32_t t = f->near.items[i];
            if ((*tag == ALT_NONE || t < *tag) &&
                alt_polygon_contains(&f->tiles[t].outline, inside))
                *tag = t;
        }
    }
    return ALLOT_OK;
}

static int32_t tile_of(const alt_mesh *m, int32_t face)
{
    return face < 0 ? ALT_NONE : m->faces.items[face].tag;
}

// The neighbouring face whose tile shares the most with `face`, or ALT_NONE. `shared` has a zero
// for each tile, and is left so.
static int32_t best_neighbour(const fitter *f, int32_t face,
                              bool (*counts)(const fitter *, int32_t), double *shared)
{
    const alt_mesh *m = f->mesh;
    int32_t best = ALT_NONE;
    double most = 0;
    ALT_EACH_EDGE (c, m, face) {
        int32_t other = alt_face_of(m, c.edge ^ 1), tile = tile_of(m, other);
        if (tile == ALT_NONE || other == face || (counts && !counts(f, c.edge))) continue;
        shared[tile] += alt_length(alt_along(m, c.edge));
        if (shared[tile] <= most) continue;
        most = shared[tile];
        best = other;
    }
    ALT_EACH_EDGE (c, m, face) {
        int32_t tile = tile_of(m, alt_face_of(m, c.edge ^ 1));
        if (tile != ALT_NONE) shared[tile] = 0;
    }
    return best;
}

static bool is_tile_edge(const fitter *f, int32_t edge)
{
    return f->mesh->halves.items[edge].mark;
}

static bool leads_to_yielding_tile(const fitter *f, int32_t edge)
{
    return !f->tiles[tile_of(f->mesh, alt_face_of(f->mesh, edge ^ 1))].rigid;
}

// Bare land goes to the tile behind it; only what is then left crosses extensions and dividers.
static void label_bare(const fitter *f, double *shared)
{
    alt_mesh *m = f->mesh;
    for (int32_t round = 0, labelled = 1; round < 2 || labelled > 0; round++) {
        labelled = 0;
        for (int32_t face = 0; face < m->faces.count; face++) {
            if (!alt_face_exists(m, face) || tile_of(m, face) != ALT_NONE) continue;
            int32_t host = best_neighbour(f, face, round == 0 ? is_tile_edge : NULL, shared);
            m->faces.items[face].tag = tile_of(m, host);
            labelled += host != ALT_NONE;
        }
    }
}

// Makes one face of `first` and all those of its tile that hang together with it.
static allot_status unite(fitter *f, int32_t first, int32_t *seen_from)
{
    alt_mesh *m = f->mesh;
    alt_ints *faces = &f->near;
    faces->count = 0;
    ALT_NEED(ALT_PUSH(f->arena, *faces, first));
    int32_t visit = ++seen_from[m->faces.count];
    seen_from[first] = visit;
    for (int32_t i = 0; i < faces->count; i++)
        ALT_EACH_EDGE (c, m, faces->items[i]) {
            int32_t other = alt_face_of(m, c.edge ^ 1);
            if (other < 0 || seen_from[other] == visit || tile_of(m, other) != tile_of(m, first))
                continue;
            seen_from[other] = visit;
            ALT_NEED(ALT_PUSH(f->arena, *faces, other));
        }
    return faces->count > 1 ? alt_mesh_merge(m, f->scratch, faces->items, faces->count) : ALLOT_OK;
}

static allot_status unite_pieces(fitter *f, double *shared)
{
    alt_mesh *m = f->mesh;
    int32_t *seen_from =
        ALT_ZEROED(f->arena, int32_t, m->faces.count + 1); // The last counts visits.
    ALT_NEED(seen_from);
    for (int32_t face = 0; face < m->faces.count; face++)
        if (alt_face_exists(m, face)) ALT_TRY(unite(f, face, seen_from));
    // A scrap that joins another scrap may still be one. Each round removes a face, so this ends.
    for (int32_t face = 0; face < m->faces.count; face++)
        while (alt_face_exists(m, face) && tile_of(m, face) != ALT_NONE &&
               alt_face_area(m, face) < f->tiles[tile_of(m, face)].scrap) {
            int32_t host = best_neighbour(f, face, leads_to_yielding_tile, shared);
            if (host == ALT_NONE) host = best_neighbour(f, face, NULL, shared);
            if (host == ALT_NONE) break;
            m->faces.items[face].tag = tile_of(m, host);
            ALT_TRY(unite(f, face, seen_from));
        }
    return ALLOT_OK;
}

allot_status alt_refit_tiles(alt_worker *worker, const alt_refit *refit, alt_mesh *out)
{
    fitter f = {refit, &worker->arena, &worker->scratch, .mesh = out};
    ALT_TRY(list_walls(&f));
    ALT_TRY(cling(&f));
    ALT_TRY(list_lines(&f));
    alt_arrangement all;
    ALT_TRY(
        alt_arrange_within(worker, &refit->land, f.lines.items, f.lines.count, ALT_NODING, &all));
    *out = all.mesh;
    for (int32_t i = 0; i < all.traces.count; i++) {
        alt_trace trace = all.traces.items[i];
        if (trace.segment < f.tile_edges)
            out->halves.items[trace.half].mark = out->halves.items[trace.half ^ 1].mark = 1;
    }
    double *shared = ALT_ZEROED(f.arena, double, refit->tile_count);
    ALT_NEED(shared);
    ALT_TRY(label_covered(&f));
    label_bare(&f, shared);
    ALT_TRY(unite_pieces(&f, shared));
    // Lines that are gone have left vertices on the others, which would pile up from edit to edit.
    alt_mesh_drop_needless_vertices(out, ALT_NODING);
    ALT_ASSERT(alt_mesh_is_linked(out));
    return ALLOT_OK;
}
