#include "layout/order.h"

#include "base/assert.h"

allot_status alt_mesh_order_faces(alt_arena *arena, const alt_mesh *m, alt_ints *order)
{
    bool *seen = ALT_ZEROED(arena, bool, m->faces.count);
    ALT_NEED(seen && ALT_RESERVE(arena, *order, m->faces.count));
    // `order` is the queue too. Land that lies apart starts a search of its own.
    for (int32_t first = 0, done = 0; first < m->faces.count; first++) {
        if (seen[first] || !alt_face_exists(m, first)) continue;
        seen[first] = true;
        for (order->items[order->count++] = first; done < order->count; done++)
            ALT_EACH_EDGE (c, m, order->items[done]) {
                int32_t beyond = alt_face_of(m, c.edge ^ 1);
                if (beyond < 0 || seen[beyond]) continue;
                seen[beyond] = true;
                order->items[order->count++] = beyond;
            }
    }
    return ALLOT_OK;
}

// The new number of each, or ALT_NONE.
typedef struct {
    int32_t *edges, *vertices; // An edge is a pair of half-edges.
    int32_t edge_count, vertex_count;
} numbering;

// Edges and vertices are numbered as the walks round the faces first meet them.
static allot_status number(alt_arena *scratch, const alt_mesh *m, alt_ints faces, numbering *n)
{
    *n = (numbering){ALT_NEW(scratch, int32_t, m->halves.count / 2),
                     ALT_NEW(scratch, int32_t, m->vertices.count), 0, 0};
    ALT_NEED(n->edges && n->vertices);
    for (int32_t e = 0; e < m->halves.count / 2; e++) n->edges[e] = ALT_NONE;
    for (int32_t v = 0; v < m->vertices.count; v++) n->vertices[v] = ALT_NONE;
    for (int32_t i = 0; i < faces.count; i++)
        ALT_EACH_EDGE (c, m, faces.items[i]) {
            int32_t *edge = &n->edges[c.edge / 2], *vertex = &n->vertices[alt_origin(m, c.edge)];
            if (*edge == ALT_NONE) *edge = n->edge_count++;
            if (*vertex == ALT_NONE) *vertex = n->vertex_count++;
        }
    return ALLOT_OK;
}

// Twins stay twins, and each keeps its place in the pair.
static int32_t new_half(const numbering *n, int32_t half)
{
    return half == ALT_NONE || n->edges[half / 2] == ALT_NONE ? ALT_NONE
                                                              : 2 * n->edges[half / 2] + half % 2;
}

allot_status alt_layout_compact(alt_layout *layout, alt_arena *scratch)
{
    alt_mesh *mesh = &layout->mesh;
    layout->tour.count = 0;
    ALT_TRY(alt_mesh_order_faces(&layout->arena, mesh, &layout->tour));
    alt_mark mark = alt_arena_mark(scratch);
    numbering n;
    ALT_TRY(number(scratch, mesh, layout->tour, &n));
    // The tour holds every face once, so those that were merged away come last.
    for (int32_t f = 0; f < mesh->faces.count; f++)
        if (!alt_face_exists(mesh, f)) ALT_NEED(ALT_PUSH(&layout->arena, layout->tour, f));
    ALT_ASSERT(layout->tour.count == mesh->faces.count);
    const alt_half *halves = ALT_COPY(scratch, alt_half, mesh->halves.items, mesh->halves.count);
    const alt_vertex *vertices =
        ALT_COPY(scratch, alt_vertex, mesh->vertices.items, mesh->vertices.count);
    ALT_NEED(halves && vertices);
    for (int32_t e = 0; e < mesh->halves.count; e++) {
        alt_half h = halves[e];
        if (new_half(&n, e) == ALT_NONE) continue;
        mesh->halves.items[new_half(&n, e)] = (alt_half){n.vertices[h.origin],
                                                         new_half(&n, h.next),
                                                         new_half(&n, h.previous),
                                                         h.face,
                                                         h.side,
                                                         h.mark};
    }
    for (int32_t v = 0; v < mesh->vertices.count; v++)
        if (n.vertices[v] != ALT_NONE)
            mesh->vertices.items[n.vertices[v]] =
                (alt_vertex){vertices[v].at, new_half(&n, vertices[v].edge), vertices[v].point};
    for (int32_t f = 0; f < mesh->faces.count; f++)
        mesh->faces.items[f].edge = new_half(&n, mesh->faces.items[f].edge);
    for (int32_t h = 0; h < mesh->holes.count; h++)
        mesh->holes.items[h].edge = new_half(&n, mesh->holes.items[h].edge);
    mesh->halves.count = 2 * n.edge_count;
    mesh->vertices.count = n.vertex_count;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
