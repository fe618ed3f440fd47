// Reads the faces off the arcs, and proves them right. Every arc is walked once in each direction,
// so if each face is sound they tile the land; and if each node is at its height above the eave of
// every face that it is on, they are a roof of equal slopes.
#include "base/assert.h"
#include "skeleton/arcs.h"

// Contracting arcs moves nodes, and the wavefront may overrun the depth, by up to about a
// millimetre each.
#define ROOF_TOLERANCE 4e-3

typedef struct {
    alt_arena *scratch;
    const alt_arcs *arcs;
    double depth;
    int32_t *numbers;    // For each node of the arcs, its number in the result, or ALT_NONE.
    int32_t *last_faces; // For each node of the arcs, the last face that passed it.
    alt_vec *points;     // Room for the points of any face.
    alt_vec *nodes;
    double *heights;
    int32_t *corners, *loop_ends, *loop_faces;
    int32_t node_count, corner_count, loop_count, face_count;
} writer;

static int32_t number_of(writer *w, int32_t node)
{
    if (w->numbers[node] == ALT_NONE) {
        w->nodes[w->node_count] = w->arcs->nodes[node].at;
        w->heights[w->node_count] = alt_min(w->arcs->nodes[node].height, w->depth);
        w->numbers[node] = w->node_count++;
    }
    return w->numbers[node];
}

static void end_loop(writer *w)
{
    ALT_ASSERT(w->corner_count <= w->arcs->half_count);
    w->loop_ends[w->loop_count] = w->corner_count;
    w->loop_faces[w->loop_count++] = w->face_count;
}

static allot_status require_sound(writer *w, const int32_t *ends, int32_t loops)
{
    bool sound;
    ALT_TRY(alt_face_is_sound(w->scratch, &(allot_polygon){w->points, ends, loops}, &sound));
    return sound ? ALLOT_OK : ALLOT_FAILED;
}

// In the frame of its eave, a node's y must be its height. No face may pass a node twice.
static allot_status write_swept_face(writer *w, int32_t face)
{
    const alt_arc_half *halves = w->arcs->halves;
    int32_t eave = 2 * face, half = eave, count = 0;
    alt_vec from = w->nodes[face], to = w->nodes[halves[eave + 1].origin];
    alt_frame frame = {from, alt_unit(alt_sub(to, from))};
    do {
        int32_t node = halves[half].origin, number = number_of(w, node);
        alt_vec p = w->points[count++] = alt_to_frame(frame, w->nodes[number]);
        if (w->last_faces[node] == face || !(fabs(p.y - w->heights[number]) <= ROOF_TOLERANCE))
            return ALLOT_FAILED;
        w->last_faces[node] = face;
        w->corners[w->corner_count++] = number;
        half = halves[half].next;
    } while (half != eave);
    end_loop(w);
    w->face_count++;
    return count >= 3 ? require_sound(w, &count, 1) : ALLOT_FAILED;
}

typedef struct {
    int32_t half; // One of its halves.
    const alt_vec *points;
    int32_t count;
    double area;
    int32_t next; // From an outer loop, a chain of its holes.
} inner_loop;

typedef ALT_LIST(inner_loop) inner_loops;

static allot_status find_inner_loops(writer *w, inner_loops *loops)
{
    const alt_arc_half *halves = w->arcs->halves;
    bool *seen = ALT_ZEROED(w->scratch, bool, w->arcs->half_count);
    alt_vec *points = ALT_NEW(w->scratch, alt_vec, w->arcs->half_count / 2);
    ALT_NEED(seen && points);
    for (int32_t first = 2 * w->arcs->eave_count; first < w->arcs->half_count; first++) {
        if (halves[first].face != ALT_INSIDE || seen[first]) continue;
        inner_loop loop = {.half = first, .points = points, .next = ALT_NONE};
        for (int32_t h = first; !seen[h]; h = halves[h].next) {
            if (halves[h ^ 1].face == ALT_INSIDE) return ALLOT_FAILED;
            points[loop.count++] = w->arcs->nodes[halves[h].origin].at;
            seen[h] = true;
        }
        if (loop.count < 3) return ALLOT_FAILED;
        loop.area = alt_ring_area(points, loop.count);
        points += loop.count;
        ALT_NEED(ALT_PUSH(w->scratch, *loops, loop));
    }
    return ALLOT_OK;
}

// Gives each hole to the smallest outer loop around it.
static allot_status nest_loops(inner_loop *loops, int32_t count)
{
    for (int32_t hole = count - 1; hole >= 0; hole--) {
        if (loops[hole].area > 0) continue;
        alt_vec p = alt_lerp(loops[hole].points[0], loops[hole].points[1], 0.5);
        inner_loop *owner = NULL;
        for (inner_loop *l = loops; l < loops + count; l++)
            if (l->area > -loops[hole].area && (!owner || l->area < owner->area) &&
                alt_ring_contains(l->points, l->count, p))
                owner = l;
        if (!owner) return ALLOT_FAILED;
        loops[hole].next = owner->next;
        owner->next = hole;
    }
    return ALLOT_OK;
}

static allot_status write_inner_face(writer *w, const inner_loop *loops, int32_t outer,
                                     int32_t *ends)
{
    const alt_arc_half *halves = w->arcs->halves;
    int32_t count = 0, rings = 0;
    for (int32_t l = outer; l != ALT_NONE; l = loops[l].next) {
        for (int32_t i = 0, h = loops[l].half; i < loops[l].count; i++, h = halves[h].next) {
            int32_t number = number_of(w, halves[h].origin);
            if (!(w->depth - w->heights[number] <= ROOF_TOLERANCE)) return ALLOT_FAILED;
            w->heights[number] = w->depth;
            w->points[count++] = w->nodes[number];
            w->corners[w->corner_count++] = number;
        }
        ends[rings++] = count;
        end_loop(w);
    }
    w->face_count++;
    return require_sound(w, ends, rings);
}

static allot_status make_room(alt_arena *arena, int32_t inner_count, writer *w)
{
    const alt_arcs *arcs = w->arcs;
    w->numbers = ALT_NEW(w->scratch, int32_t, 2 * arcs->node_count);
    w->points = ALT_NEW(w->scratch, alt_vec, arcs->node_count + arcs->half_count / 2);
    w->nodes = ALT_NEW(arena, alt_vec, arcs->node_count);
    w->heights = ALT_NEW(arena, double, arcs->node_count);
    w->corners = ALT_NEW(arena, int32_t, arcs->half_count);
    w->loop_ends = ALT_NEW(arena, int32_t, 2 * (arcs->eave_count + inner_count));
    ALT_NEED(w->numbers && w->points && w->nodes && w->heights && w->corners && w->loop_ends);
    w->last_faces = w->numbers + arcs->node_count;
    w->loop_faces = w->loop_ends + arcs->eave_count + inner_count;
    for (int32_t i = 0; i < arcs->node_count; i++) w->numbers[i] = w->last_faces[i] = ALT_NONE;
    return ALLOT_OK;
}

allot_status alt_arcs_to_skeleton(alt_worker *worker, const alt_arcs *arcs, double depth,
                                  alt_skeleton *out)
{
    writer w = {.scratch = &worker->scratch, .arcs = arcs, .depth = depth};
    int32_t unwritten = -arcs->eave_count;
    for (int32_t h = 0; h < arcs->half_count; h++) unwritten += arcs->halves[h].face != ALT_GONE;
    inner_loops inner = {0};
    if (depth < INFINITY) ALT_TRY(find_inner_loops(&w, &inner));
    ALT_TRY(nest_loops(inner.items, inner.count));
    ALT_TRY(make_room(&worker->arena, inner.count, &w));
    int32_t *ends = ALT_NEW(w.scratch, int32_t, inner.count);
    ALT_NEED(ends);

    for (int32_t i = 0; i < arcs->eave_count; i++) number_of(&w, i);
    for (int32_t i = 0; i < arcs->eave_count; i++) ALT_TRY(write_swept_face(&w, i));
    for (int32_t i = 0; i < inner.count; i++)
        if (inner.items[i].area > 0) ALT_TRY(write_inner_face(&w, inner.items, i, ends));
    // A half that no face walked is part of a loop that has come adrift.
    if (w.corner_count != unwritten) return ALLOT_FAILED;
    *out = (alt_skeleton){
        {w.nodes, w.node_count, w.corners, w.loop_ends, w.loop_faces, w.loop_count, w.face_count},
        w.heights};
    return ALLOT_OK;
}
