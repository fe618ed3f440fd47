// The first half of a level (Chen 2024, Section 4.1): every plot is split by its best candidate.
// The cuts are chosen in parallel, on a mesh that nobody changes, and are then put into it in
// order. So the result does not depend on the number of threads.
#include "base/assert.h"
#include "layout/candidates.h"
#include "layout/grow.h"

#include <string.h>

// The half-edge of `face` that starts at `at`, made by splitting one if need be. Where the outline
// passes the place twice, it is the one that has `towards` on its side.
static allot_status vertex_on_ring(alt_mesh *m, int32_t face, alt_vec at, alt_vec towards,
                                   int32_t *out)
{
    // It is found by position, as a neighbour's cut may have split the edge since this one was
    // chosen.
    int32_t best = ALT_NONE;
    double least = INFINITY;
    ALT_EACH_EDGE (c, m, face) {
        alt_vec a = alt_start(m, c.edge), b = alt_end(m, c.edge);
        double away = alt_segment_distance_squared(a, b, at);
        if (away > least) continue;
        // Of two edges that are equally near, the one that faces the line wins.
        if (alt_orient(a, b, towards) <= 0) away += ALT_TOUCH * ALT_TOUCH;
        if (away >= least) continue;
        least = away;
        best = c.edge;
    }
    ALT_ASSERT(best != ALT_NONE);
    int32_t end = alt_distance(alt_start(m, best), at) < ALT_SNAP ? best : best ^ 1;
    if (alt_distance(alt_start(m, end), at) >= ALT_SNAP)
        return alt_mesh_split_edge(m, best, at, out);
    *out = alt_spoke_before(m, alt_origin(m, end), towards);
    return ALLOT_OK;
}

// `from` is the half-edge at whose start the leg begins, or ALT_NONE to find it. `*path` is the
// leg's first half-edge.
static allot_status add_leg(alt_mesh *m, int32_t face, const alt_leg *leg, int32_t from,
                            int32_t *path)
{
    const alt_vec *p = leg->points;
    int32_t to, last = leg->count - 1;
    if (from == ALT_NONE) ALT_TRY(vertex_on_ring(m, face, p[0], p[1], &from));
    int32_t before = alt_previous(m, from), vertex = alt_origin(m, from);
    ALT_TRY(vertex_on_ring(m, face, p[last], p[last - 1], &to));
    if (alt_origin(m, from) != vertex) from = alt_next(m, before); // Its twin was split.
    return alt_mesh_connect(m, from, to, p + 1, leg->count - 2, path);
}

// The first two legs make one bent line, and the third starts at its bend.
static allot_status add_star(alt_mesh *m, int32_t face, const alt_plot_cut *cut)
{
    const alt_leg *in = &cut->legs[0], *out = &cut->legs[1];
    alt_leg bent = {.count = in->count + out->count - 1};
    bent.points = ALT_NEW(m->arena, alt_vec, bent.count);
    ALT_NEED(bent.points);
    for (int32_t i = 0; i < bent.count; i++)
        bent.points[i] =
            i < in->count ? in->points[in->count - 1 - i] : out->points[i - in->count + 1];
    int32_t path;
    ALT_TRY(add_leg(m, face, &bent, ALT_NONE, &path));
    for (int32_t i = 1; i < in->count; i++) path = alt_next(m, path);
    return add_leg(m, alt_face_of(m, path), &cut->legs[2], path, &path);
}

allot_status alt_layout_cut(alt_layout *layout, int32_t face, const alt_plot_cut *cut,
                            int32_t level)
{
    alt_mesh *m = &layout->mesh;
    ALT_ASSERT(cut->count > 0 && (!cut->star || cut->count == 3));
    int32_t first = m->faces.count, path;
    alt_split_node node = {.parent = m->faces.items[face].tag,
                           .level = level,
                           .merges = alt_split_node_of(layout, face)->merges};
    if (cut->star) ALT_TRY(add_star(m, face, cut));
    // All legs but the last only join a hole to the outline. The last parts the face.
    for (int32_t i = 0; !cut->star && i < cut->count; i++)
        ALT_TRY(add_leg(m, face, &cut->legs[i], ALT_NONE, &path));
    for (int32_t f = first; f < m->faces.count; f++) ALT_TRY(alt_layout_adopt(layout, f, node));
    return alt_layout_adopt(layout, face, node);
}

typedef struct {
    const alt_layout *layout;
    const allot_allocator *allocator;
    alt_ints faces;
    alt_plot_cut **cuts; // For each of the faces, or NULL. Each is one allocation.
} level;

static allot_status choose_cut(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)result;
    level *v = user;
    alt_scored_cuts best;
    ALT_TRY(alt_plot_candidates(worker, v->layout, v->faces.items[index], 1, &best));
    if (best.count == 0) return ALLOT_OK;
    const alt_plot_cut *cut = &best.items[0].cut;
    // The worker's arena is reset for its next plot, so the cut is copied out of it.
    size_t bytes = sizeof *cut;
    for (int32_t i = 0; i < cut->count; i++) bytes += (size_t)cut->legs[i].count * sizeof(alt_vec);
    alt_plot_cut *copy = v->cuts[index] = alt_allocate(v->allocator, bytes);
    ALT_NEED(copy);
    *copy = *cut;
    alt_vec *points = (alt_vec *)(copy + 1);
    for (int32_t i = 0; i < cut->count; points += cut->legs[i++].count)
        copy->legs[i].points =
            memcpy(points, cut->legs[i].points, (size_t)cut->legs[i].count * sizeof *points);
    return ALLOT_OK;
}

allot_status alt_layout_split(allot_context *context, alt_layout *layout, alt_worker *worker,
                              int32_t *count)
{
    level v = {.layout = layout, .allocator = &context->allocator};
    *count = 0;
    for (int32_t n = 0; n < layout->mesh.faces.count; n++) {
        int32_t f = alt_nth_face(layout, n);
        if (!alt_face_exists(&layout->mesh, f) || alt_split_node_of(layout, f)->unsplittable)
            continue;
        if (alt_split_node_of(layout, f)->level > layout->level)
            ++*count; // The user split it already.
        else if (alt_face_area(&layout->mesh, f) >= 2 * layout->settings.area_min)
            ALT_NEED(ALT_PUSH(&worker->arena, v.faces, f));
    }
    v.cuts = ALT_ZEROED(&worker->arena, alt_plot_cut *, v.faces.count);
    ALT_NEED(v.cuts);
    allot_status status = alt_parallel(
        context,
        &(alt_loop){.stage = "split", .count = v.faces.count, .user = &v, .work = choose_cut});
    for (int32_t i = 0; i < v.faces.count; i++) {
        if (!v.cuts[i]) alt_split_node_of(layout, v.faces.items[i])->unsplittable = true;
        else if (status == ALLOT_OK)
            status = alt_layout_cut(layout, v.faces.items[i], v.cuts[i], layout->level + 1);
        *count += v.cuts[i] != NULL;
        alt_release(v.allocator, v.cuts[i]);
    }
    return status;
}
