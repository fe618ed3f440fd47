// Contracting the arcs that are too short to mean anything.
//
// Events that coincide leave arcs of no length, and events that nearly do leave faces with tips as
// thin as a hair. Both edits here keep every arc between two faces, and both shorten the arcs.
#include "geometry/contacts.h"
#include "skeleton/arcs.h"

// Both loops end by themselves after a few passes. These bounds are in case rounding makes them
// cycle, and the proof in faces.c then judges what is left.
enum { MOST_PASSES = 100, MOST_OPENINGS = 64 };
// A twisted tip is closed from this many tolerances.
enum { TWIST = 4 };

// Twice what a sound face needs between a node and an arc.
#define WAIST (ALT_TOUCH / 10)
// How far from an arc to look for nodes that make a waist.
#define WAIST_SEARCH (30 * WAIST)
// The least tolerance is a little more than a waist; but under a third of the height, so that no
// node is drawn down to the outline.
#define SOUND_GAP (ALT_TOUCH / 8)
#define HEIGHTS_A_TOLERANCE 3

// It stays above what a sound face needs for as long as it can.
static double tolerance_at(double height, alt_contraction tolerance)
{
    double least = alt_min(height / HEIGHTS_A_TOLERANCE, SOUND_GAP);
    return alt_min(tolerance.most, alt_max(height * tolerance.share, least));
}

// Merged nodes form a union-find forest, whose paths are halved on the way.
static alt_arc_node *origin_of(alt_arcs *arcs, int32_t half)
{
    alt_arc_node *nodes = arcs->nodes;
    int32_t node = arcs->halves[half].origin;
    while (nodes[node].merged != node) node = nodes[node].merged = nodes[nodes[node].merged].merged;
    arcs->halves[half].origin = node;
    return &nodes[node];
}

static void unlink_half(alt_arcs *arcs, int32_t half)
{
    alt_arcs_link(arcs, arcs->halves[half].previous, arcs->halves[half].next);
}

static void remove_arc(alt_arcs *arcs, int32_t half)
{
    unlink_half(arcs, half);
    unlink_half(arcs, half ^ 1);
    arcs->halves[half].face = arcs->halves[half ^ 1].face = ALT_GONE;
}

static bool contract(alt_arcs *arcs, int32_t half, alt_contraction tolerance)
{
    alt_arc_node *a = origin_of(arcs, half), *b = origin_of(arcs, half ^ 1);
    double near = tolerance_at(alt_min(a->height, b->height), tolerance);
    if (alt_distance_squared(a->at, b->at) > near * near) return false;
    // The later node stays, so that nodes at the depth keep their height.
    if (a < b) a->merged = b->merged;
    else b->merged = a->merged;
    remove_arc(arcs, half);
    return true;
}

// Takes `half` out of its loop and puts it after `place`, in that one's face.
static void move_half(alt_arcs *arcs, int32_t half, int32_t place)
{
    unlink_half(arcs, half);
    alt_arcs_link(arcs, half, arcs->halves[place].next);
    alt_arcs_link(arcs, place, half);
    arcs->halves[half].face = arcs->halves[place].face;
}

// Where a face goes from a to b and back to c, and the shorter arc ends beside the longer, the
// longer is led through that end. The face loses b, and its neighbour gains a node.
static bool close_tip(alt_arcs *arcs, int32_t in, alt_contraction tolerance)
{
    alt_arc_half *halves = arcs->halves;
    int32_t out = halves[in].next;
    if (out < 2 * arcs->eave_count || out == in) return false;
    if (out == (in ^ 1)) {
        remove_arc(arcs, in);
        return true;
    }
    const alt_arc_node *a = &arcs->nodes[halves[in].origin], *b = &arcs->nodes[halves[out].origin];
    const alt_arc_node *c = &arcs->nodes[halves[out ^ 1].origin];
    alt_vec back = alt_sub(a->at, b->at), on = alt_sub(c->at, b->at);
    double back_squared = alt_dot(back, back), on_squared = alt_dot(on, on);
    double height = back_squared >= on_squared ? c->height : a->height;
    double near = tolerance_at(height, tolerance), cross = alt_cross(back, on);
    // A tip that turns right may have been twisted by earlier edits, whose moves add up.
    if (cross > 0) near *= TWIST;
    if (cross * cross >= near * near * alt_max(back_squared, on_squared) || alt_dot(back, on) <= 0)
        return false;
    if (back_squared >= on_squared) {
        move_half(arcs, out, halves[in ^ 1].previous);
        halves[in ^ 1].origin = halves[out ^ 1].origin;
    } else {
        move_half(arcs, in, out ^ 1);
        halves[out].origin = halves[in].origin;
    }
    if (a == c) remove_arc(arcs, in);
    return true;
}

static void contract_all(alt_arcs *arcs, alt_contraction tolerance)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t h = 2 * arcs->eave_count; h < arcs->half_count; h += 2)
            if (arcs->halves[h].face != ALT_GONE) changed |= contract(arcs, h, tolerance);
    }
}

allot_status alt_arcs_contract(alt_worker *worker, alt_arcs *arcs, alt_contraction tolerance)
{
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        ALT_TRY(alt_worker_step(worker, arcs->half_count));
        contract_all(arcs, tolerance);
        changed = false;
        for (int32_t h = 2 * arcs->eave_count; h < arcs->half_count; h++)
            if (arcs->halves[h].face != ALT_GONE) changed |= close_tip(arcs, h, tolerance);
    }
    return ALLOT_OK;
}

// `nodes` and `points` are room for those of the face.
static allot_status open_face(alt_arena *scratch, alt_arcs *arcs, int32_t face, int32_t *nodes,
                              alt_vec *points, bool *moved)
{
    int32_t count = 0, half = 2 * face;
    do {
        nodes[count] = arcs->halves[half].origin;
        points[count++] = arcs->nodes[arcs->halves[half].origin].at;
        half = arcs->halves[half].next;
    } while (half != 2 * face);
    // Opening one waist can push an arc of the next face past a node, so the search is wider.
    alt_contacts contacts;
    ALT_TRY(
        alt_contacts_find(scratch, &(allot_polygon){points, &count, 1}, WAIST_SEARCH, &contacts));
    for (int32_t i = 0; i < contacts.touches.count; i++) {
        alt_touch touch = contacts.touches.items[i];
        if (nodes[touch.point] < arcs->eave_count) continue;
        alt_vec *at = &arcs->nodes[nodes[touch.point]].at, from = points[touch.edge];
        alt_vec to = points[(touch.edge + 1) % count], along = alt_unit(alt_sub(to, from));
        double width = alt_cross(along, alt_sub(*at, from)),
               share = alt_segment_share(from, to, *at);
        if (width >= WAIST || share == 0 || share == 1) continue;
        *at = alt_step(*at, alt_left(along), 2 * WAIST - width);
        *moved = true;
    }
    return ALLOT_OK;
}

// A corner as sharp as a needle is so fast that it can reach an edge which has hardly moved, or the
// side of another needle. The true face of that edge is then too thin there to be written down.
allot_status alt_arcs_open_waists(alt_worker *worker, alt_arcs *arcs)
{
    alt_arena *scratch = &worker->scratch;
    int32_t *nodes = ALT_NEW(scratch, int32_t, arcs->half_count);
    alt_vec *points = ALT_NEW(scratch, alt_vec, arcs->half_count);
    ALT_NEED(nodes && points);
    alt_mark mark = alt_arena_mark(scratch);
    bool moved = true;
    for (int pass = 0; moved && pass < MOST_OPENINGS; pass++) {
        ALT_TRY(alt_worker_step(worker, arcs->half_count));
        moved = false;
        for (int32_t face = 0; face < arcs->eave_count; face++) {
            ALT_TRY(open_face(scratch, arcs, face, nodes, points, &moved));
            alt_arena_rewind(scratch, mark);
        }
    }
    return ALLOT_OK;
}
