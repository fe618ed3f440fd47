#include "geometry/mesh.h"

#include "base/assert.h"
#include "geometry/box.h"

allot_status alt_mesh_split_edge(alt_mesh *mesh, int32_t edge, alt_vec at, int32_t *rest)
{
    int32_t vertex = mesh->vertices.count, made = mesh->halves.count, twin = edge ^ 1;
    ALT_NEED(ALT_RESERVE(mesh->arena, mesh->halves, 2) &&
             ALT_PUSH(mesh->arena, mesh->vertices, (alt_vertex){at, made, ALT_NONE}));
    alt_half *halves = mesh->halves.items;
    mesh->halves.count += 2;
    halves[made] = halves[edge];
    halves[made ^ 1] = halves[twin];
    mesh->vertices.items[halves[twin].origin].edge = made ^ 1;
    halves[made].origin = halves[twin].origin = vertex;

    int32_t after = halves[edge].next, before = halves[twin].previous;
    alt_halves_chain(mesh, made, after == twin ? made ^ 1 : after);
    if (after != twin) alt_halves_chain(mesh, before, made ^ 1);
    alt_halves_chain(mesh, edge, made);
    alt_halves_chain(mesh, made ^ 1, twin);
    *rest = made;
    return ALLOT_OK;
}

static void paint_loop(alt_mesh *m, int32_t edge, int32_t face)
{
    int32_t e = edge;
    do {
        m->halves.items[e].face = face;
        e = alt_next(m, e);
    } while (e != edge);
}

static bool loop_has(const alt_mesh *m, int32_t loop, int32_t edge)
{
    int32_t e = loop;
    while (e != edge && alt_next(m, e) != loop) e = alt_next(m, e);
    return e == edge;
}

// The link in its face's chain of holes that leads to the loop of `edge`, or NULL for the outer
// loop.
static int32_t *hole_link(alt_mesh *m, int32_t edge)
{
    int32_t *link = &m->faces.items[alt_face_of(m, edge)].holes;
    for (; *link != ALT_NONE; link = &m->holes.items[*link].next)
        if (loop_has(m, m->holes.items[*link].edge, edge)) return link;
    return NULL;
}

// The loop of `edge` becomes a face of its own, and takes the holes that lie in it.
static void break_away(alt_mesh *m, int32_t edge, int32_t staying)
{
    int32_t old = alt_face_of(m, edge), made = m->faces.count++;
    alt_face *face = &m->faces.items[made];
    *face = m->faces.items[old];
    face->edge = edge;
    face->holes = ALT_NONE;
    paint_loop(m, edge, made);
    for (int32_t *link = &m->faces.items[old].holes; *link != ALT_NONE;) {
        int32_t index = *link;
        alt_hole *hole = &m->holes.items[index];
        alt_vec on_hole = alt_lerp(alt_start(m, hole->edge), alt_end(m, hole->edge), 0.5);
        if (hole->edge == staying || !alt_loop_contains(m, edge, on_hole)) {
            link = &hole->next;
            continue;
        }
        *link = hole->next;
        hole->next = face->holes;
        face->holes = index;
        paint_loop(m, hole->edge, made);
    }
}

// Whether the loop of `a` has no more edges than that of `b`, in time bounded by the shorter.
static bool is_shorter(const alt_mesh *m, int32_t a, int32_t b)
{
    for (int32_t e = alt_next(m, a), f = alt_next(m, b); e != a; e = alt_next(m, e)) {
        if (f == b) return false;
        f = alt_next(m, f);
    }
    return true;
}

// Sets the books right after `path` was linked between the loops behind the two links.
static void sort_out_loops(alt_mesh *m, int32_t path, int32_t *from_link, int32_t *to_link)
{
    if (from_link != to_link) {
        int32_t *joined = to_link ? to_link : from_link;
        *joined = m->holes.items[*joined].next;
    } else if (from_link) {
        int32_t land = alt_loop_area(m, path) > 0 ? path : path ^ 1;
        m->holes.items[*from_link].edge = land ^ 1;
        break_away(m, land, land ^ 1);
    } else {
        int32_t leaving = is_shorter(m, path, path ^ 1) ? path : path ^ 1;
        m->faces.items[alt_face_of(m, path)].edge = leaving ^ 1;
        break_away(m, leaving, leaving ^ 1);
    }
}

allot_status alt_mesh_connect(alt_mesh *mesh, int32_t from, int32_t to, const alt_vec *via,
                              int32_t via_count, int32_t *path)
{
    ALT_ASSERT(alt_face_of(mesh, from) >= 0 && alt_face_of(mesh, from) == alt_face_of(mesh, to));
    ALT_NEED(ALT_RESERVE(mesh->arena, mesh->halves, 2 * via_count + 2) &&
             ALT_RESERVE(mesh->arena, mesh->vertices, via_count) &&
             ALT_RESERVE(mesh->arena, mesh->faces, 1));
    int32_t *from_link = hole_link(mesh, from), *to_link = hole_link(mesh, to);
    int32_t face = alt_face_of(mesh, from), first = mesh->halves.count,
            last = first + 2 * via_count;
    alt_face_forget_box(mesh, face);
    int32_t vertex = alt_origin(mesh, from);
    for (int32_t i = 0, e = first; i <= via_count; i++, e += 2) {
        mesh->halves.items[e] = (alt_half){.origin = vertex, .face = face, .side = ALT_NONE};
        vertex = i < via_count ? mesh->vertices.count++ : alt_origin(mesh, to);
        if (i < via_count) mesh->vertices.items[vertex] = (alt_vertex){via[i], e ^ 1, ALT_NONE};
        mesh->halves.items[e ^ 1] = (alt_half){.origin = vertex, .face = face, .side = ALT_NONE};
        if (i == 0) continue;
        alt_halves_chain(mesh, e - 2, e);
        alt_halves_chain(mesh, e ^ 1, (e - 2) ^ 1);
    }
    mesh->halves.count = last + 2;
    int32_t before_from = alt_previous(mesh, from), before_to = alt_previous(mesh, to);
    alt_halves_chain(mesh, before_from, first);
    alt_halves_chain(mesh, last, to);
    alt_halves_chain(mesh, before_to, last ^ 1);
    alt_halves_chain(mesh, first ^ 1, from);
    sort_out_loops(mesh, first, from_link, to_link);
    *path = first;
    return ALLOT_OK;
}

static void lift_start(alt_mesh *m, int32_t edge)
{
    int32_t other = alt_next(m, edge ^ 1);
    m->vertices.items[alt_origin(m, edge)].edge = other == edge ? ALT_NONE : other;
    if (other != edge) alt_halves_chain(m, alt_previous(m, edge), other);
}

// Takes an edge out, and leaves the faces' books to the caller.
static void remove_edge(alt_mesh *m, int32_t edge)
{
    lift_start(m, edge);
    lift_start(m, edge ^ 1);
    m->halves.items[edge].face = m->halves.items[edge ^ 1].face = ALT_GONE;
}

// Finds the loops among `edges` again. Those still to be found have PENDING for a face.
enum { PENDING = -3 };

static allot_status retrace(alt_mesh *m, int32_t face, alt_ints edges)
{
    alt_face *f = &m->faces.items[face];
    double largest = -INFINITY;
    for (int32_t i = 0; i < edges.count; i++) {
        int32_t loop = edges.items[i], hole = loop;
        if (alt_face_of(m, loop) != PENDING) continue;
        paint_loop(m, loop, face);
        double area = alt_loop_area(m, loop);
        if (f->edge == ALT_NONE || area > largest) {
            largest = area;
            hole = f->edge;
            f->edge = loop;
        }
        if (hole == ALT_NONE) continue;
        ALT_NEED(ALT_PUSH(m->arena, m->holes, (alt_hole){hole, f->holes}));
        f->holes = m->holes.count - 1;
    }
    return ALLOT_OK;
}

allot_status alt_mesh_merge(alt_mesh *mesh, alt_arena *scratch, const int32_t *faces, int32_t count)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_ints edges = {0};
    alt_face_forget_box(mesh, faces[0]);
    for (int32_t i = 0; i < count; i++) {
        ALT_ASSERT(alt_face_exists(mesh, faces[i]));
        ALT_EACH_EDGE (c, mesh, faces[i]) {
            ALT_NEED(ALT_PUSH(scratch, edges, c.edge));
            mesh->halves.items[c.edge].face = PENDING;
        }
        mesh->faces.items[faces[i]].edge = mesh->faces.items[faces[i]].holes = ALT_NONE;
    }
    for (int32_t i = 0; i < edges.count; i++)
        if (alt_face_of(mesh, edges.items[i] ^ 1) == PENDING) remove_edge(mesh, edges.items[i]);
    allot_status status = retrace(mesh, faces[0], edges);
    alt_arena_rewind(scratch, mark);
    return status;
}

// The face of `old` no longer refers to it.
static void hand_over(alt_mesh *m, int32_t old, int32_t heir)
{
    if (alt_face_of(m, old) < 0) return;
    alt_face *face = &m->faces.items[alt_face_of(m, old)];
    if (face->edge == old) face->edge = heir;
    for (int32_t h = face->holes; h != ALT_NONE; h = m->holes.items[h].next)
        if (m->holes.items[h].edge == old) m->holes.items[h].edge = heir;
}

void alt_mesh_join_edges(alt_mesh *mesh, int32_t edge)
{
    int32_t gone = alt_next(mesh, edge), far = alt_origin(mesh, gone ^ 1);
    int32_t after = alt_next(mesh, gone), before = alt_previous(mesh, gone ^ 1);
    ALT_ASSERT(alt_next(mesh, gone ^ 1) == (edge ^ 1));
    alt_vec chord = alt_sub(alt_end(mesh, gone), alt_start(mesh, edge));
    double cross = alt_cross(chord, alt_along(mesh, edge));
    if (cross * cross > ALT_IN_LINE * ALT_IN_LINE * alt_dot(chord, chord)) {
        alt_face_forget_box(mesh, alt_face_of(mesh, edge));
        alt_face_forget_box(mesh, alt_face_of(mesh, edge ^ 1));
    }
    hand_over(mesh, gone, edge);
    hand_over(mesh, gone ^ 1, edge ^ 1);
    mesh->vertices.items[alt_origin(mesh, gone)].edge = ALT_NONE;
    mesh->vertices.items[far].edge = edge ^ 1;
    mesh->halves.items[edge ^ 1].origin = far;
    alt_halves_chain(mesh, edge, after == (gone ^ 1) ? edge ^ 1 : after);
    if (after != (gone ^ 1)) alt_halves_chain(mesh, before, edge ^ 1);
    mesh->halves.items[gone].face = mesh->halves.items[gone ^ 1].face = ALT_GONE;
}

void alt_mesh_prune(alt_mesh *mesh, int32_t edge)
{
    ALT_ASSERT(alt_previous(mesh, edge) == (edge ^ 1) && alt_next(mesh, edge) != (edge ^ 1));
    alt_face_forget_box(mesh, alt_face_of(mesh, edge));
    hand_over(mesh, edge, alt_next(mesh, edge));
    hand_over(mesh, edge ^ 1, alt_next(mesh, edge));
    remove_edge(mesh, edge);
}

void alt_mesh_slide_start(alt_mesh *mesh, int32_t edge, bool forwards)
{
    ALT_ASSERT(alt_face_of(mesh, edge) != alt_face_of(mesh, edge ^ 1));
    int32_t passed = forwards ? alt_next(mesh, edge ^ 1) : alt_previous(mesh, edge);
    lift_start(mesh, edge);
    int32_t in = forwards ? passed : alt_previous(mesh, passed), out = alt_next(mesh, in);
    alt_halves_chain(mesh, in, edge);
    alt_halves_chain(mesh, edge ^ 1, out);
    mesh->halves.items[edge].origin = alt_origin(mesh, out);
    mesh->halves.items[passed].face = alt_face_of(mesh, forwards ? edge : edge ^ 1);
    for (int32_t i = 0; i < 2; i++) {
        mesh->faces.items[alt_face_of(mesh, edge ^ i)].edge = edge ^ i;
        alt_face_forget_box(mesh, alt_face_of(mesh, edge ^ i));
    }
}

void alt_mesh_drop_face(alt_mesh *mesh, int32_t face)
{
    ALT_EACH_EDGE (c, mesh, face) mesh->halves.items[c.edge].face = ALT_OUTSIDE;
    mesh->faces.items[face].edge = mesh->faces.items[face].holes = ALT_NONE;
}

void alt_mesh_drop_strays(alt_mesh *mesh)
{
    for (int32_t e = 0; e < mesh->halves.count; e += 2)
        if (alt_face_of(mesh, e) == ALT_OUTSIDE && alt_face_of(mesh, e ^ 1) == ALT_OUTSIDE)
            remove_edge(mesh, e);
}

allot_status alt_mesh_drop_dangles(alt_mesh *mesh, alt_arena *scratch)
{
    for (int32_t e = 0; e < mesh->halves.count; e += 2) {
        int32_t face = alt_face_of(mesh, e);
        if (face >= 0 && face == alt_face_of(mesh, e ^ 1))
            ALT_TRY(alt_mesh_merge(mesh, scratch, &face, 1));
    }
    return ALLOT_OK;
}

void alt_mesh_drop_needless_vertices(alt_mesh *m, double tolerance)
{
    for (int32_t v = 0; v < m->vertices.count; v++) {
        int32_t out = m->vertices.items[v].edge;
        if (out == ALT_NONE || m->vertices.items[v].point != ALT_NONE) continue;
        int32_t back = alt_around(m, out);
        if (back == out || alt_around(m, back) != out) continue;
        alt_vec a = alt_end(m, back), b = alt_end(m, out);
        bool on_edge = alt_side_of(m, out) != ALT_NONE;
        bool straight =
            alt_segment_distance_squared(a, b, m->vertices.items[v].at) <= tolerance * tolerance;
        if (alt_side_of(m, out) == alt_side_of(m, back) && (on_edge || straight))
            alt_mesh_join_edges(m, back ^ 1);
    }
}
