// mesh.h: a planar subdivision as half-edges. Neighbours share an edge, so they cannot drift apart.
//
// Vertices, half-edges and faces are indices, which no edit changes; what is removed leaves a gap.
// Every edit keeps these invariants, and alt_mesh_is_linked() tests them:
//   1. Half-edges come in pairs: the twin of e is e ^ 1.
//   2. Following `next` from e returns to e, with one face on the left all the way.
//   3. A face has one anticlockwise loop, and a clockwise loop for each hole.
// That edges meet only at vertices is the caller's duty; alt_face_is_sound() tests it.
//
// Where a contour passes a place twice there are two vertices, one for each corner of land.
// An edit that fails for want of memory may leave the mesh unusable.
#pragma once
#include "geometry/contour.h"

enum { ALT_NONE = -1, ALT_OUTSIDE = -1, ALT_GONE = -2 };

typedef struct {
    alt_vec at;
    int32_t edge;  // A half-edge that leaves it, or ALT_NONE once it is removed.
    int32_t point; // Its index in the contour, or ALT_NONE for a vertex made later.
} alt_vertex;

typedef struct {
    int32_t origin, next, previous;
    int32_t face; // On its left: a face, ALT_OUTSIDE, or ALT_GONE once it is removed.
    int32_t side; // The contour's edge of which it is part, or ALT_NONE. The same on both twins.
    int32_t mark; // The caller's; 0 at first. Both parts of a split edge keep it.
} alt_half;

typedef struct {
    int32_t edge;  // On its outer loop, or ALT_NONE once it is merged away.
    int32_t holes; // The first of a chain in `holes`, or ALT_NONE.
    int32_t tag;   // The caller's, as is `seed`. Both parts of a split face keep them.
    uint64_t seed;
    // The sides of its least box, if the caller has noted them; else 0. An edit that changes its
    // shape forgets them.
    double width, length;
} alt_face;

typedef struct {
    int32_t edge, next;
} alt_hole;

typedef struct {
    alt_arena *arena;
    ALT_LIST(alt_vertex) vertices;
    ALT_LIST(alt_half) halves;
    ALT_LIST(alt_face) faces;
    ALT_LIST(alt_hole) holes;
} alt_mesh;

// Faces as loops of nodes with the face on their left. The first nodes are a contour's points.
typedef struct {
    const alt_vec *nodes;
    int32_t node_count;
    const int32_t *corners;    // The nodes of every loop, one loop after another.
    const int32_t *loop_ends;  // For each loop, the index just past its last corner.
    const int32_t *loop_faces; // For each loop, its face. A face's outer loop precedes its holes.
    int32_t loop_count, face_count;
} alt_tiling;

// ---- Making. Vertex i is point i of `walks`, and half-edge 2 * i is edge i, with the land on its
// left.

// One face.
allot_status alt_mesh_from_walks(alt_arena *arena, const allot_polygon *walks, alt_mesh *out);
// Gives ALLOT_FAILED unless the loops use every edge of `walks` once and every other edge twice.
allot_status alt_mesh_from_tiling(alt_worker *worker, const allot_polygon *walks,
                                  const alt_tiling *tiling, alt_mesh *out);
allot_status alt_mesh_copy(alt_arena *arena, const alt_mesh *mesh, alt_mesh *out);

// ---- Reading

static inline int32_t alt_next(const alt_mesh *m, int32_t e)
{
    return m->halves.items[e].next;
}
static inline int32_t alt_previous(const alt_mesh *m, int32_t e)
{
    return m->halves.items[e].previous;
}
static inline int32_t alt_origin(const alt_mesh *m, int32_t e)
{
    return m->halves.items[e].origin;
}
static inline int32_t alt_face_of(const alt_mesh *m, int32_t e)
{
    return m->halves.items[e].face;
}
static inline int32_t alt_side_of(const alt_mesh *m, int32_t e)
{
    return m->halves.items[e].side;
}
static inline alt_vec alt_start(const alt_mesh *m, int32_t e)
{
    return m->vertices.items[alt_origin(m, e)].at;
}
static inline alt_vec alt_end(const alt_mesh *m, int32_t e)
{
    return alt_start(m, e ^ 1);
}
static inline alt_vec alt_along(const alt_mesh *m, int32_t e)
{
    return alt_sub(alt_end(m, e), alt_start(m, e));
}
static inline bool alt_face_exists(const alt_mesh *m, int32_t f)
{
    return m->faces.items[f].edge != ALT_NONE;
}

// The next half-edge anticlockwise that leaves the same vertex.
static inline int32_t alt_around(const alt_mesh *m, int32_t e)
{
    return alt_previous(m, e) ^ 1;
}

// NOLINTBEGIN(bugprone-macro-parentheses): `e` is declared here
// The half-edges that leave a vertex, anticlockwise.
#define ALT_EACH_SPOKE(e, mesh, vertex)                                                            \
    for (int32_t e = (mesh)->vertices.items[vertex].edge, e##_first = e; e != ALT_NONE;            \
         e = alt_around(mesh, e) == e##_first ? ALT_NONE : alt_around(mesh, e))
// NOLINTEND(bugprone-macro-parentheses)

// Steps through the half-edges of a face, holes last. The face must not change meanwhile.
typedef struct {
    int32_t edge, first, hole;
} alt_cursor;

static inline alt_cursor alt_cursor_begin(const alt_mesh *m, int32_t face)
{
    const alt_face *f = &m->faces.items[face];
    return (alt_cursor){f->edge, f->edge, f->holes};
}

static inline alt_cursor alt_cursor_step(const alt_mesh *m, alt_cursor c)
{
    c.edge = alt_next(m, c.edge);
    if (c.edge != c.first) return c;
    if (c.hole == ALT_NONE) return (alt_cursor){ALT_NONE, ALT_NONE, ALT_NONE};
    alt_hole hole = m->holes.items[c.hole];
    return (alt_cursor){hole.edge, hole.edge, hole.next};
}

// NOLINTBEGIN(bugprone-macro-parentheses): `c` is declared here
#define ALT_EACH_EDGE(c, mesh, face)                                                               \
    for (alt_cursor c = alt_cursor_begin(mesh, face); (c).edge != ALT_NONE;                        \
         (c) = alt_cursor_step(mesh, c))
// NOLINTEND(bugprone-macro-parentheses)

// A face's loops as arrays.
typedef struct {
    allot_polygon walks;
    const int32_t *halves; // For each point, the half-edge that leaves it.
} alt_outline;

allot_status alt_face_outline(alt_arena *arena, const alt_mesh *mesh, int32_t face,
                              alt_outline *out);
double alt_loop_area(const alt_mesh *mesh, int32_t edge);
double alt_face_area(const alt_mesh *mesh, int32_t face);
// Either answer may come for a point on an edge.
bool alt_loop_contains(const alt_mesh *mesh, int32_t edge, alt_vec p);
bool alt_face_contains(const alt_mesh *mesh, int32_t face, alt_vec p);

// Whether a ring goes once round the mean of its vertices, always anticlockwise. Then it cannot
// cross or touch itself. Nearly every lot does so, which spares it a sweep.
bool alt_ring_is_star(const alt_vec *ring, int32_t count);
// Whether the outer walk runs anticlockwise, the holes clockwise and inside it, and no edges cross
// or come within rounding error of each other. Leaves `scratch` as it found it.
allot_status alt_face_is_sound(alt_arena *scratch, const allot_polygon *walks, bool *sound);
bool alt_mesh_is_linked(const alt_mesh *mesh);

// ---- Editing

// For one who moves a vertex of the face, which may be ALT_OUTSIDE.
static inline void alt_face_forget_box(alt_mesh *m, int32_t face)
{
    if (face >= 0) m->faces.items[face].width = m->faces.items[face].length = 0;
}

// These two are for those who build a mesh, and keep no invariant by themselves.
static inline void alt_halves_chain(alt_mesh *m, int32_t edge, int32_t next)
{
    m->halves.items[edge].next = next;
    m->halves.items[next].previous = edge;
}
// The first loop that a face is given is its outer one, and the rest are holes.
allot_status alt_mesh_add_loop(alt_mesh *mesh, int32_t face, int32_t edge);

// Puts a vertex at `at` on half-edge `edge`, which then ends there. `*rest` is the remainder.
allot_status alt_mesh_split_edge(alt_mesh *mesh, int32_t edge, alt_vec at, int32_t *rest);

// Adds a path across a face, from the start of `from` through the `via` points to the start of
// `to`; both half-edges are on that face. `*path` is its first half-edge. If they were on one loop,
// the face falls in two, one on each side of the path. If not, the path is a bridge between two
// loops, and a later path must part the face.
allot_status alt_mesh_connect(alt_mesh *mesh, int32_t from, int32_t to, const alt_vec *via,
                              int32_t via_count, int32_t *path);

// Makes faces that hang together by edges into one, the first of them.
// With a single face, it removes that face's bridges and dangling edges.
allot_status alt_mesh_merge(alt_mesh *mesh, alt_arena *scratch, const int32_t *faces,
                            int32_t count);

// Replaces the face that has this outline by the faces of `graft`, which was made from the
// outline's walks.
allot_status alt_mesh_graft(alt_mesh *mesh, const alt_outline *outline, const alt_mesh *graft);

// Removes the vertex at the end of `edge`, where just two edges meet. `edge` then spans both.
void alt_mesh_join_edges(alt_mesh *mesh, int32_t edge);

// Does that wherever a vertex that was made later lies within `tolerance` of a straight line.
void alt_mesh_drop_needless_vertices(alt_mesh *mesh, double tolerance);

// Takes out an edge that starts at a loose end, and ends on other edges.
void alt_mesh_prune(alt_mesh *mesh, int32_t edge);

// Moves the start of `edge` over one edge of the line that it stands on: forwards, along the edge
// that follows its twin, or backwards. One of its faces gains that edge and the other loses it.
// Both must be faces, different, and without holes.
void alt_mesh_slide_start(alt_mesh *mesh, int32_t edge, bool forwards);

// Makes a face part of the outside.
void alt_mesh_drop_face(alt_mesh *mesh, int32_t face);
// Removes the edges that have the outside on both sides.
void alt_mesh_drop_strays(alt_mesh *mesh);
// Removes the edges that have one face on both sides: dangling ones, and bridges to its holes.
allot_status alt_mesh_drop_dangles(alt_mesh *mesh, alt_arena *scratch);
