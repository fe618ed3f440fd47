// The numbering here, and the last bits of each crossing, decide how a layout grows from its site.
// Files of format 1 hold the moves that made a layout and are replayed, so neither may change.
#include "planar/arrangement.h"

#include "base/assert.h"
#include "base/sort.h"

// In metres: a few times the rounding error of a coordinate in the millions.
#define ROUNDING (ALT_TOUCH / 100)

typedef struct {
    alt_worker *worker;
    const alt_segment *given;
    int32_t count;
    alt_segments pieces; // Noded. A piece's source is its given segment.
    int32_t *end_nodes;  // For each end of a given segment, its node; ALT_NONE if it has no length.
    int32_t *points;     // For each node, the first end that is there, or ALT_NONE.
    double *meetings;    // For each node, a key that orders the pairs of segments that meet.
    int32_t *vertices;   // For each node.
    int32_t *halves;     // For each half-edge of the plane, that of the mesh.
    alt_arrangement *out;
} builder;

static int32_t *new_unset(alt_arena *arena, int32_t count)
{
    int32_t *items = ALT_NEW(arena, int32_t, count);
    for (int32_t i = 0; items && i < count; i++) items[i] = ALT_NONE;
    return items;
}

static alt_vec end_place(const builder *b, int32_t end)
{
    return end % 2 ? b->given[end / 2].to : b->given[end / 2].from;
}

// The node where a piece starts, or with `end`, where it stops.
static int32_t piece_node(const builder *b, int32_t piece, int32_t end)
{
    return b->out->plane.origins[b->out->plane.halves[piece] ^ end];
}

// Snapping may have moved a given end, so its node is the nearest of those on its pieces.
static allot_status find_ends(builder *b)
{
    const alt_plane *plane = &b->out->plane;
    b->end_nodes = new_unset(&b->worker->arena, 2 * b->count);
    b->points = new_unset(&b->worker->arena, plane->node_count);
    ALT_NEED(b->end_nodes && b->points);
    for (int32_t i = 0; i < 2 * b->pieces.count; i++) {
        int32_t end = 2 * b->pieces.items[i / 2].source + i % 2, *best = &b->end_nodes[end];
        int32_t node = piece_node(b, i / 2, i % 2);
        alt_vec place = end_place(b, end);
        if (*best == ALT_NONE || alt_distance_squared(plane->nodes[node], place) <
                                     alt_distance_squared(plane->nodes[*best], place))
            *best = node;
    }
    for (int32_t end = 2 * b->count - 1; end >= 0; end--)
        if (b->end_nodes[end] != ALT_NONE) b->points[b->end_nodes[end]] = end;
    return ALLOT_OK;
}

// The noder joins near ends at the westernmost. This takes them to the earliest instead, so that a
// line which ends beside a corner of the land does not move the corner. True if any moved.
static bool restore_ends(builder *b)
{
    bool moved = false;
    for (int32_t i = 0; i < 2 * b->pieces.count; i++) {
        alt_segment *piece = &b->pieces.items[i / 2];
        alt_vec *at = i % 2 ? &piece->to : &piece->from;
        int32_t point = b->points[piece_node(b, i / 2, i % 2)];
        if (point == ALT_NONE || alt_same(*at, end_place(b, point))) continue;
        *at = end_place(b, point);
        piece->noded = false;
        moved = true;
    }
    return moved;
}

static allot_status node_segments(builder *b, double tolerance)
{
    ALT_NEED(ALT_RESERVE(&b->worker->arena, b->pieces, b->count));
    for (int32_t i = 0; i < b->count; i++)
        b->pieces.items[b->pieces.count++] =
            (alt_segment){b->given[i].from, b->given[i].to, i, false};
    ALT_TRY(alt_plane_node(b->worker, &b->pieces, tolerance, &b->out->plane));
    ALT_TRY(find_ends(b));
    if (!restore_ends(b)) return ALLOT_OK;
    ALT_TRY(alt_plane_node(b->worker, &b->pieces, tolerance, &b->out->plane));
    return find_ends(b);
}

static void add_vertex(builder *b, int32_t node)
{
    if (node == ALT_NONE || b->vertices[node] != ALT_NONE) return;
    alt_mesh *m = &b->out->mesh;
    b->vertices[node] = m->vertices.count;
    m->vertices.items[m->vertices.count++] =
        (alt_vertex){b->out->plane.nodes[node], ALT_NONE, b->points[node]};
}

// From the given segments, since their pieces may be bent. It keeps the node's place unless that is
// the same but for rounding.
static void place_crossing(builder *b, int32_t node, alt_segment s, alt_segment t)
{
    alt_vec at = alt_segments_crossing(s.from, s.to, t.from, t.to);
    if (alt_distance(at, b->out->plane.nodes[node]) < ROUNDING) b->out->plane.nodes[node] = at;
}

// Segments are ranked by their western ends, and a node by the first two that meet there.
static allot_status rank_meetings(builder *b)
{
    alt_arena *arena = &b->worker->arena;
    int32_t nodes = b->out->plane.node_count, *first = new_unset(arena, 2 * nodes);
    int32_t *ranks = ALT_NEW(arena, int32_t, b->count);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, b->count);
    b->meetings = ALT_NEW(arena, double, nodes);
    ALT_NEED(first && ranks && order && b->meetings);
    for (int32_t i = 0; i < b->count; i++)
        order[i] = (alt_keyed){alt_min(b->given[i].from.x, b->given[i].to.x), i};
    alt_sort(order, b->count);
    for (int32_t i = 0; i < b->count; i++) ranks[order[i].index] = i;
    int32_t *second = first + nodes;
    for (int32_t i = 0; i < 2 * b->pieces.count; i++) {
        int32_t n = piece_node(b, i / 2, i % 2), rank = ranks[b->pieces.items[i / 2].source];
        if (first[n] == ALT_NONE || rank < first[n]) {
            second[n] = first[n];
            first[n] = rank;
        } else if (rank > first[n] && (second[n] == ALT_NONE || rank < second[n])) {
            second[n] = rank;
        }
    }
    for (int32_t n = 0; n < nodes; n++) {
        b->meetings[n] = (double)first[n] * b->count + second[n];
        if (b->points[n] == ALT_NONE && second[n] != ALT_NONE)
            place_crossing(b, n, b->given[order[first[n]].index], b->given[order[second[n]].index]);
    }
    return ALLOT_OK;
}

// The given ends in their order, and then the crossings.
static allot_status add_vertices(builder *b)
{
    alt_arena *arena = &b->worker->arena;
    int32_t count = b->out->plane.node_count, crossings = 0;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, count);
    b->vertices = new_unset(arena, count);
    ALT_NEED(order && b->vertices && ALT_RESERVE(arena, b->out->mesh.vertices, count));
    for (int32_t end = 0; end < 2 * b->count; end++) add_vertex(b, b->end_nodes[end]);
    for (int32_t n = 0; n < count; n++)
        if (b->vertices[n] == ALT_NONE) order[crossings++] = (alt_keyed){b->meetings[n], n};
    alt_sort(order, crossings);
    for (int32_t i = 0; i < crossings; i++) add_vertex(b, order[i].index);
    return ALLOT_OK;
}

// The last piece of each segment in their order. Then the others by how far along their segments
// they end, and on a tie by the meeting there.
static alt_keyed *order_pieces(const builder *b)
{
    int32_t count = b->pieces.count, cut = 0;
    alt_keyed *order = ALT_NEW(&b->worker->arena, alt_keyed, 2 * count);
    if (!order) return NULL;
    alt_keyed *ties = order + count;
    for (int32_t i = 0; i < count; i++) {
        int32_t node = piece_node(b, i, 1), source = b->pieces.items[i].source;
        if (node == b->end_nodes[2 * source + 1]) order[i - cut] = (alt_keyed){source, i};
        else ties[cut++] = (alt_keyed){b->meetings[node], i};
    }
    alt_sort(order, count - cut);
    alt_sort(ties, cut);
    alt_keyed *others = order + count - cut;
    for (int32_t i = 0; i < cut; i++) {
        alt_segment whole = b->given[b->pieces.items[ties[i].index].source];
        alt_vec end = b->out->plane.nodes[piece_node(b, ties[i].index, 1)];
        others[i] = (alt_keyed){alt_segment_share(whole.from, whole.to, end), i};
    }
    alt_sort(others, cut);
    for (int32_t i = 0; i < cut; i++) others[i].index = ties[others[i].index].index;
    return order;
}

static void add_half(builder *b, int32_t plane_half)
{
    alt_mesh *m = &b->out->mesh;
    int32_t e = m->halves.count++, origin = b->vertices[b->out->plane.origins[plane_half]];
    m->halves.items[e] = (alt_half){.origin = origin, .face = ALT_OUTSIDE, .side = ALT_NONE};
    if (m->vertices.items[origin].edge == ALT_NONE) m->vertices.items[origin].edge = e;
    b->halves[plane_half] = e;
    b->out->plane_halves[e] = plane_half;
}

static allot_status add_edges(builder *b)
{
    alt_arena *arena = &b->worker->arena;
    alt_arrangement *a = b->out;
    int32_t count = 2 * a->plane.edge_count;
    const alt_keyed *order = order_pieces(b);
    b->halves = new_unset(arena, count);
    a->plane_halves = ALT_NEW(arena, int32_t, count);
    ALT_NEED(order && b->halves && a->plane_halves && ALT_RESERVE(arena, a->mesh.halves, count) &&
             ALT_RESERVE(arena, a->traces, b->pieces.count));
    for (int32_t i = 0; i < b->pieces.count; i++) {
        int32_t piece = order[i].index, h = a->plane.halves[piece];
        if (b->halves[h] == ALT_NONE) {
            add_half(b, h);
            add_half(b, h ^ 1);
        }
        a->traces.items[a->traces.count++] =
            (alt_trace){b->pieces.items[piece].source, b->halves[h]};
    }
    for (int32_t h = 0; h < count; h++)
        alt_halves_chain(&a->mesh, b->halves[h], b->halves[a->plane.nexts[h]]);
    return ALLOT_OK;
}

static int32_t walk_of(const alt_arrangement *a, int32_t e)
{
    return a->faces.walk_of[a->plane_halves[e]];
}

// A half-edge of each loop, breadth first through each connected part of the mesh.
static allot_status list_loops(alt_arena *arena, const alt_arrangement *a, alt_ints *loops)
{
    const alt_mesh *m = &a->mesh;
    bool *listed = ALT_ZEROED(arena, bool, m->halves.count); // By walk, of which there are fewer.
    ALT_NEED(listed);
    for (int32_t seed = 0, done = 0; seed < m->halves.count; seed++) {
        if (listed[walk_of(a, seed)]) continue;
        listed[walk_of(a, seed)] = true;
        ALT_NEED(ALT_PUSH(arena, *loops, seed));
        for (; done < loops->count; done++) {
            int32_t e = loops->items[done];
            do {
                if (!listed[walk_of(a, e ^ 1)]) ALT_NEED(ALT_PUSH(arena, *loops, e ^ 1));
                listed[walk_of(a, e ^ 1)] = true;
            } while ((e = alt_next(m, e)) != loops->items[done]);
        }
    }
    return ALLOT_OK;
}

// Outer loops make the faces, and then the holes go into them.
static allot_status add_faces(alt_arena *arena, alt_arrangement *a)
{
    alt_mesh *m = &a->mesh;
    alt_ints loops = {0};
    ALT_TRY(list_loops(arena, a, &loops));
    int32_t *faces = new_unset(arena, a->faces.count); // For each of the plane, that of the mesh.
    a->plane_faces = ALT_NEW(arena, int32_t, a->faces.count);
    ALT_NEED(faces && a->plane_faces);
    for (int holes = 0; holes < 2; holes++)
        for (int32_t i = 0; i < loops.count; i++) {
            int32_t walk = walk_of(a, loops.items[i]), face = a->faces.walks[walk].face;
            if (face == 0 || (a->faces.firsts[face] != walk) != holes) continue;
            if (!holes) {
                faces[face] = m->faces.count;
                a->plane_faces[m->faces.count] = face;
                ALT_NEED(ALT_PUSH(arena, m->faces, (alt_face){ALT_NONE, .holes = ALT_NONE}));
            }
            ALT_TRY(alt_mesh_add_loop(m, faces[face], loops.items[i]));
        }
    for (int32_t e = 0; e < m->halves.count; e++)
        m->halves.items[e].face = faces[alt_face_left_of(&a->faces, a->plane_halves[e])];
    return ALLOT_OK;
}

allot_status alt_arrange(alt_worker *worker, const alt_segment *segments, int32_t count,
                         double tolerance, alt_arrangement *out)
{
    *out = (alt_arrangement){.mesh = {.arena = &worker->arena}};
    builder b = {.worker = worker, .given = segments, .count = count, .out = out};
    ALT_TRY(node_segments(&b, tolerance));
    ALT_TRY(alt_faces_find(&worker->arena, &worker->scratch, &out->plane, &out->faces));
    ALT_TRY(rank_meetings(&b));
    ALT_TRY(add_vertices(&b));
    ALT_TRY(add_edges(&b));
    ALT_TRY(add_faces(&worker->arena, out));
    ALT_ASSERT(alt_mesh_is_linked(&out->mesh));
    return ALLOT_OK;
}

allot_status alt_arrangement_windings(alt_arena *arena, const alt_arrangement *arrangement,
                                      const int8_t *weights, int32_t **out)
{
    const alt_arrangement *a = arrangement;
    int32_t *rises = ALT_ZEROED(arena, int32_t, 2 * a->plane.edge_count), *windings;
    *out = ALT_NEW(arena, int32_t, a->faces.count);
    ALT_NEED(rises && *out);
    for (int32_t i = 0; i < a->traces.count; i++) {
        alt_trace trace = a->traces.items[i];
        rises[a->plane_halves[trace.half]] += weights[trace.segment];
        rises[a->plane_halves[trace.half ^ 1]] -= weights[trace.segment];
    }
    ALT_TRY(alt_faces_wind(arena, &a->plane, &a->faces, rises, &windings));
    for (int32_t f = 0; f + 1 < a->faces.count; f++) (*out)[f] = windings[a->plane_faces[f]];
    return ALLOT_OK;
}

// The first `outline` segments are the edges of the walks, and `nexts` their following points.
static void refer_to_outline(alt_arrangement *a, const int32_t *nexts, int32_t outline)
{
    alt_mesh *m = &a->mesh;
    for (int32_t v = 0; v < m->vertices.count; v++) {
        int32_t *point = &m->vertices.items[v].point;
        if (*point == ALT_NONE || *point >= 2 * outline) *point = ALT_NONE;
        else *point = *point % 2 ? nexts[*point / 2] : *point / 2;
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < a->traces.count; i++) {
        alt_trace t = a->traces.items[i];
        if (alt_face_of(m, t.half) == ALT_GONE) continue;
        if (t.segment >= outline)
            a->traces.items[kept++] = (alt_trace){t.segment - outline, t.half};
        else m->halves.items[t.half].side = m->halves.items[t.half ^ 1].side = t.segment;
    }
    a->traces.count = kept;
}

allot_status alt_arrange_within(alt_worker *worker, const allot_polygon *walks,
                                const alt_segment *lines, int32_t count, double tolerance,
                                alt_arrangement *out)
{
    alt_arena *arena = &worker->arena;
    int32_t outline = alt_point_count(walks), *nexts = ALT_NEW(arena, int32_t, outline), *windings;
    int8_t *weights = ALT_NEW(arena, int8_t, outline + count);
    alt_segments all = {0};
    ALT_NEED(nexts && weights && ALT_RESERVE(arena, all, outline + count));
    alt_polygon_nexts(walks, nexts);
    ALT_TRY(alt_segments_add_rings(arena, walks, 0, &all));
    for (int32_t i = 0; i < count; i++) all.items[all.count++] = lines[i];
    for (int32_t i = 0; i < all.count; i++) weights[i] = (int8_t)(i < outline);
    ALT_TRY(alt_arrange(worker, all.items, all.count, tolerance, out));
    ALT_TRY(alt_arrangement_windings(arena, out, weights, &windings));
    for (int32_t f = 0; f < out->mesh.faces.count; f++)
        if (windings[f] <= 0) alt_mesh_drop_face(&out->mesh, f);
    alt_mesh_drop_strays(&out->mesh);
    ALT_TRY(alt_mesh_drop_dangles(&out->mesh, &worker->scratch));
    refer_to_outline(out, nexts, outline);
    ALT_ASSERT(alt_mesh_is_linked(&out->mesh));
    return ALLOT_OK;
}
