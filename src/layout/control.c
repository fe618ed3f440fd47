// Local control, as in Figure 15 of Chen 2024.
#include "layout/candidates.h"
#include "layout/grow.h"
#include "layout/routes.h"

enum { MOST_CANDIDATES = 32 };

struct allot_candidates {
    alt_arena arena;
    ALT_LIST(allot_candidate) list;
};

static allot_status find_face(allot_context *context, const alt_layout *l, int64_t plot,
                              int32_t *face)
{
    *face = plot >= 1 && plot <= l->mesh.faces.count ? (int32_t)(plot - 1) : ALT_NONE;
    if (*face != ALT_NONE && alt_face_exists(&l->mesh, *face)) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no plot %lld", (long long)plot);
}

int64_t allot_layout_plot_at(const allot_layout *layout, allot_point place)
{
    const alt_mesh *m = &layout->state->mesh;
    alt_vec p = alt_to_frame(layout->state->frame, place);
    for (int32_t f = 0; alt_in_range(place) && f < m->faces.count; f++)
        if (alt_face_contains(m, f, p)) return f + 1;
    return 0;
}

static allot_status add_candidate(allot_candidates *all, const alt_layout *l,
                                  const alt_scored_cut *scored)
{
    const alt_plot_cut *cut = &scored->cut;
    alt_points line = {0};
    // A star's legs in turn: in along the first, out and back along the second, out along the
    // third.
    for (int32_t i = 0; i < (cut->star ? 4 : cut->count); i++) {
        const alt_leg *leg = &cut->legs[cut->star ? (i + 1) / 2 : i];
        for (int32_t k = cut->star && i > 0; k < leg->count; k++) {
            alt_vec p = leg->points[cut->star && i % 2 == 0 ? leg->count - 1 - k : k];
            ALT_NEED(ALT_PUSH(&all->arena, line, alt_from_frame(l->frame, p)));
        }
    }
    allot_candidate candidate = scored->terms;
    candidate.points = line.items;
    candidate.point_count = line.count;
    ALT_NEED(ALT_PUSH(&all->arena, all->list, candidate));
    return ALLOT_OK;
}

allot_status allot_layout_candidates(allot_context *context, const allot_layout *layout,
                                     int64_t plot, allot_candidates **out)
{
    *out = NULL;
    int32_t face;
    ALT_TRY(find_face(context, layout->state, plot, &face));
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_candidates *all = ALT_ZEROED(&arena, allot_candidates, 1);
    if (!all) return alt_finish(context, ALLOT_NO_MEMORY);
    all->arena = arena;
    alt_worker worker = alt_worker_make(&context->allocator);
    alt_scored_cuts cuts;
    allot_status status = alt_plot_candidates(&worker, layout->state, face, MOST_CANDIDATES, &cuts);
    for (int32_t i = 0; status == ALLOT_OK && i < cuts.count; i++)
        status = add_candidate(all, layout->state, &cuts.items[i]);
    alt_worker_free(&worker);
    if (status == ALLOT_OK) *out = all;
    else allot_candidates_free(all);
    return alt_finish(context, status);
}

void allot_candidates_free(allot_candidates *candidates)
{
    if (candidates) alt_arena_free(&candidates->arena);
}

int64_t allot_candidates_count(const allot_candidates *candidates)
{
    return candidates->list.count;
}

const allot_candidate *allot_candidates_get(const allot_candidates *candidates, int64_t index)
{
    return index >= 0 && index < candidates->list.count ? &candidates->list.items[index] : NULL;
}

typedef struct {
    int64_t plot, index;
    bool park;
    const alt_vec *points;
    int32_t count;
    double width;
} request;

static allot_status reopen(alt_layout *l)
{
    l->finished = false;
    l->energy_before = l->energy_after = 0;
    for (int32_t i = 0; i < l->tree.count; i++) l->tree.items[i].unsplittable = false;
    return ALLOT_OK;
}

static allot_status choose(allot_context *context, alt_layout *l, alt_worker *worker, void *user)
{
    const request *r = user;
    int32_t face;
    ALT_TRY(find_face(context, l, r->plot, &face));
    alt_scored_cuts cuts;
    ALT_TRY(alt_plot_candidates(worker, l, face, MOST_CANDIDATES, &cuts));
    if (r->index < 0 || r->index >= cuts.count)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "plot %lld has %d candidates, and none with the index %lld",
                        (long long)r->plot, cuts.count, (long long)r->index);
    int32_t level = alt_split_node_of(l, face)->level < l->level ? l->level : l->level + 1;
    ALT_TRY(alt_layout_cut(l, face, &cuts.items[r->index].cut, level));
    return reopen(l);
}

allot_status allot_layout_choose(allot_context *context, allot_layout *layout, int64_t plot,
                                 int64_t index)
{
    return alt_layout_apply(context, layout, choose, &(request){.plot = plot, .index = index});
}

static bool descends(const alt_layout *l, int32_t face, int32_t ancestor)
{
    int32_t node = l->mesh.faces.items[face].tag;
    while (node != ALT_NONE && node != ancestor) node = l->tree.items[node].parent;
    return node == ancestor;
}

static allot_status unsplit(allot_context *context, alt_layout *l, alt_worker *worker, void *user)
{
    const request *r = user;
    alt_mesh *m = &l->mesh;
    int32_t face;
    ALT_TRY(find_face(context, l, r->plot, &face));
    int32_t parent = alt_split_node_of(l, face)->parent;
    if (parent == ALT_NONE)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "plot %lld came with the site, so there is no split to undo",
                        (long long)r->plot);
    alt_ints faces = {0};
    bool *seen = ALT_ZEROED(&worker->arena, bool, m->faces.count);
    ALT_NEED(seen && ALT_PUSH(&worker->arena, faces, face));
    seen[face] = true;
    for (int32_t i = 0; i < faces.count; i++)
        ALT_EACH_EDGE (c, m, faces.items[i]) {
            int32_t other = alt_face_of(m, c.edge ^ 1);
            if (other < 0 || seen[other] || alt_edge_is(m, c.edge, ALT_FIXED) ||
                !descends(l, other, parent))
                continue;
            seen[other] = true;
            ALT_NEED(ALT_PUSH(&worker->arena, faces, other));
        }
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        int32_t left = alt_face_of(m, e), right = alt_face_of(m, e ^ 1);
        if (left >= 0 && right >= 0 && seen[left] && seen[right] && alt_edge_is(m, e, ALT_FIXED))
            return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                            "undoing the split of plot %lld would remove a prescribed street",
                            (long long)r->plot);
    }
    ALT_TRY(alt_mesh_merge(m, &worker->scratch, faces.items, faces.count));
    m->faces.items[face].tag = parent;
    return reopen(l);
}

allot_status allot_layout_unsplit(allot_context *context, allot_layout *layout, int64_t plot,
                                  int64_t *merged)
{
    ALT_TRY(alt_layout_apply(context, layout, unsplit, &(request){.plot = plot}));
    if (merged) *merged = plot;
    return ALLOT_OK;
}

allot_status allot_layout_set_park(allot_context *context, allot_layout *layout, int64_t plot,
                                   bool park)
{
    int32_t face;
    ALT_TRY(find_face(context, layout->state, plot, &face));
    alt_split_node_of(layout->state, face)->park = park;
    return reopen(layout->state);
}

static allot_status check_places(allot_context *context, const alt_vec *points, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (!alt_in_range(points[i]))
            return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a coordinate is out of range");
    return ALLOT_OK;
}

static int32_t nearest_corner(const alt_router *r, alt_vec world)
{
    alt_vec p = alt_to_frame(r->layout->frame, world);
    int32_t best = ALT_NONE;
    double least = INFINITY;
    for (int32_t i = 0; i < r->links.count; i++) {
        double away = alt_distance_squared(r->mesh->vertices.items[r->links.items[i].from].at, p);
        if (away >= least) continue;
        least = away;
        best = r->links.items[i].from;
    }
    return best;
}

static int32_t count_roads(const alt_mesh *m)
{
    int32_t count = 0;
    for (int32_t e = 0; e < m->halves.count; e += 2)
        count += alt_edge_exists(m, e) && alt_edge_is(m, e, ALT_ROAD);
    return count;
}

static allot_status add_street(allot_context *context, alt_layout *l, alt_worker *worker,
                               void *user)
{
    const request *q = user;
    double width = q->width < 0 ? alt_layout_street_width(l) : q->width;
    alt_router r;
    ALT_TRY(alt_router_make(&worker->arena, l, width, true, &r));
    ALT_TRY(alt_layout_way(l, (alt_way){.width = width}, &r.street));
    for (int32_t i = 0; i < r.links.count; i++) r.links.items[i].banned = false;
    int32_t before = count_roads(&l->mesh);
    for (int32_t i = 1; i < q->count; i++) {
        int32_t from = nearest_corner(&r, q->points[i - 1]), to = nearest_corner(&r, q->points[i]);
        if (from == to) continue;
        alt_route route;
        alt_search_begin(&r);
        ALT_TRY(alt_search_from(&r, from, (alt_vec){0, 0}));
        ALT_TRY(alt_search_run(&r, (alt_goal){.kind = ALT_TO_VERTEX, .which = to}, &route));
        if (route.last == ALT_NONE)
            return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                            "no sides of plots lead to (%.10g, %.10g)", q->points[i].x,
                            q->points[i].y);
        alt_route_pave(&r, route);
    }
    if (count_roads(&l->mesh) == before)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                        "there is no side between these points that is not a street already");
    return reopen(l);
}

allot_status allot_layout_add_street(allot_context *context, allot_layout *layout,
                                     const allot_point *points, int32_t count, double width)
{
    if (!points || count < 2 || !(width <= 2000))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "a street needs two points, and a width up to 2000 m");
    ALT_TRY(check_places(context, points, count));
    return alt_layout_apply(context, layout, add_street,
                            &(request){.points = points, .count = count, .width = width});
}

static allot_status remove_street(allot_context *context, alt_layout *l, alt_worker *worker,
                                  void *user)
{
    alt_mesh *m = &l->mesh;
    alt_vec p = alt_to_frame(l->frame, *(const alt_vec *)user);
    int32_t best = ALT_NONE;
    double least = INFINITY;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || !alt_edge_is(m, e, ALT_ROAD)) continue;
        double away = alt_segment_distance_squared(alt_start(m, e), alt_end(m, e), p);
        if (away >= least) continue;
        least = away;
        best = e;
    }
    if (best == ALT_NONE)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY, "there is no street to remove");
    alt_ints stretch = {0};
    for (int32_t first = best; first <= best + 1; first++) {
        int32_t e = first;
        do ALT_NEED(ALT_PUSH(&worker->arena, stretch, e));
        while ((e = alt_edge_continuation(m, e, ALT_ROAD)) != ALT_NONE && e != first);
    }
    for (int32_t i = 0; i < stretch.count; i++) alt_edge_pave(m, stretch.items[i], ALT_BANNED);
    return reopen(l);
}

allot_status allot_layout_remove_street(allot_context *context, allot_layout *layout,
                                        allot_point place)
{
    ALT_TRY(check_places(context, &place, 1));
    return alt_layout_apply(context, layout, remove_street, &place);
}
