#include "geometry/mesh.h"

// Room for about this many cuts is made at once, which spares an ordinary block any regrowing.
enum { SPARE = 64 };

// The outline, with the outside linked and the land left to the caller.
static allot_status start_mesh(alt_arena *arena, const allot_polygon *walks, int32_t spare,
                               alt_mesh *m)
{
    *m = (alt_mesh){.arena = arena};
    int32_t count = alt_point_count(walks);
    ALT_NEED(ALT_RESERVE(arena, m->vertices, count + spare) &&
             ALT_RESERVE(arena, m->halves, 2 * count + 4 * spare) &&
             ALT_RESERVE(arena, m->faces, spare));
    for (int32_t r = 0; r < walks->ring_count; r++) {
        int32_t start = alt_ring_start(walks, r), end = walks->ring_ends[r];
        for (int32_t i = start; i < end; i++) {
            int32_t next = i + 1 < end ? i + 1 : start, before = i > start ? i - 1 : end - 1;
            m->vertices.items[m->vertices.count++] = (alt_vertex){walks->points[i], 2 * i, i};
            m->halves.items[m->halves.count++] = (alt_half){i, 2 * next, 2 * before, 0, i, 0};
            m->halves.items[m->halves.count++] =
                (alt_half){next, 2 * before + 1, 2 * next + 1, ALT_OUTSIDE, i, 0};
        }
    }
    return ALLOT_OK;
}

allot_status alt_mesh_add_loop(alt_mesh *mesh, int32_t face, int32_t edge)
{
    alt_face *f = &mesh->faces.items[face];
    if (f->edge == ALT_NONE) {
        f->edge = edge;
        return ALLOT_OK;
    }
    ALT_NEED(ALT_PUSH(mesh->arena, mesh->holes, (alt_hole){edge, f->holes}));
    f->holes = mesh->holes.count - 1;
    return ALLOT_OK;
}

allot_status alt_mesh_from_walks(alt_arena *arena, const allot_polygon *walks, alt_mesh *out)
{
    ALT_TRY(start_mesh(arena, walks, SPARE, out));
    ALT_NEED(ALT_PUSH(arena, out->faces, (alt_face){.edge = ALT_NONE, .holes = ALT_NONE}));
    for (int32_t r = 0; r < walks->ring_count; r++)
        ALT_TRY(alt_mesh_add_loop(out, 0, 2 * alt_ring_start(walks, r)));
    return ALLOT_OK;
}

// For each vertex, a chain of the half-edges that leave it and have no face yet.
typedef struct {
    int32_t *first, *sibling;
} waiting;

static void wait_at(const alt_mesh *m, waiting w, int32_t edge)
{
    w.sibling[edge] = w.first[alt_origin(m, edge)];
    w.first[alt_origin(m, edge)] = edge;
}

// The half-edge from `a` to `b`, made if none is waiting. The mesh has room for it.
static int32_t claim(alt_mesh *m, waiting w, int32_t a, int32_t b)
{
    for (int32_t *link = &w.first[a]; *link != ALT_NONE; link = &w.sibling[*link]) {
        int32_t edge = *link;
        if (alt_origin(m, edge ^ 1) != b) continue;
        *link = w.sibling[edge];
        return edge;
    }
    int32_t edge = m->halves.count;
    m->halves.items[m->halves.count++] = (alt_half){.origin = a, .side = ALT_NONE};
    m->halves.items[m->halves.count++] = (alt_half){.origin = b, .side = ALT_NONE};
    wait_at(m, w, edge ^ 1);
    return edge;
}

static allot_status link_loop(alt_mesh *m, waiting w, const int32_t *corners, int32_t count,
                              int32_t face)
{
    if (count < 3) return ALLOT_FAILED;
    int32_t first = ALT_NONE, last = ALT_NONE;
    for (int32_t i = 0; i < count; i++) {
        int32_t edge = claim(m, w, corners[i], corners[i + 1 < count ? i + 1 : 0]);
        m->halves.items[edge].face = face;
        m->halves.items[edge].previous = last;
        m->vertices.items[corners[i]].edge = edge;
        if (i == 0) first = edge;
        else m->halves.items[last].next = edge;
        last = edge;
    }
    m->halves.items[last].next = first;
    m->halves.items[first].previous = last;
    return alt_mesh_add_loop(m, face, first);
}

static allot_status link_tiling(alt_arena *scratch, const alt_tiling *t, alt_mesh *m)
{
    int32_t outline = m->vertices.count, most = 2 * t->loop_ends[t->loop_count - 1];
    ALT_NEED(ALT_RESERVE(m->arena, m->halves, most));
    waiting w = {ALT_NEW(scratch, int32_t, t->node_count),
                 ALT_NEW(scratch, int32_t, m->halves.count + most)};
    ALT_NEED(w.first && w.sibling);
    for (int32_t v = 0; v < t->node_count; v++) {
        w.first[v] = ALT_NONE;
        if (v < outline) wait_at(m, w, 2 * v);
        else
            ALT_NEED(
                ALT_PUSH(m->arena, m->vertices, (alt_vertex){t->nodes[v], ALT_NONE, ALT_NONE}));
    }
    for (int32_t f = 0; f < t->face_count; f++)
        ALT_NEED(ALT_PUSH(m->arena, m->faces, (alt_face){.edge = ALT_NONE, .holes = ALT_NONE}));
    for (int32_t l = 0, start = 0; l < t->loop_count; start = t->loop_ends[l++])
        ALT_TRY(link_loop(m, w, t->corners + start, t->loop_ends[l] - start, t->loop_faces[l]));
    for (int32_t v = 0; v < t->node_count; v++)
        if (w.first[v] != ALT_NONE) return ALLOT_FAILED;
    return ALLOT_OK;
}

allot_status alt_mesh_from_tiling(alt_worker *worker, const allot_polygon *walks,
                                  const alt_tiling *tiling, alt_mesh *out)
{
    ALT_TRY(start_mesh(&worker->arena, walks, 2 * tiling->node_count + SPARE, out));
    alt_mark mark = alt_arena_mark(&worker->scratch);
    allot_status status = link_tiling(&worker->scratch, tiling, out);
    alt_arena_rewind(&worker->scratch, mark);
    return status;
}

allot_status alt_mesh_copy(alt_arena *arena, const alt_mesh *mesh, alt_mesh *out)
{
    int32_t vertices = mesh->vertices.count, halves = mesh->halves.count;
    int32_t faces = mesh->faces.count, holes = mesh->holes.count;
    *out = (alt_mesh){
        arena,
        {ALT_COPY(arena, alt_vertex, mesh->vertices.items, vertices), vertices, vertices},
        {ALT_COPY(arena, alt_half, mesh->halves.items, halves), halves, halves},
        {ALT_COPY(arena, alt_face, mesh->faces.items, faces), faces, faces},
        {ALT_COPY(arena, alt_hole, mesh->holes.items, holes), holes, holes}};
    ALT_NEED(out->vertices.items && out->halves.items && out->faces.items && out->holes.items);
    return ALLOT_OK;
}
