// A profile for each street of a network, and the earth that they move.
#include "base/sort.h"
#include "terrain/easing.h"

// Lines that come this many metres near each other meet, and so have one height there.
#define MEETING 0.01
enum {
    ACROSS = 5,   // Heights in a section through a street.
    HALVINGS = 16 // In the search for a grade, which they find to a 65,536th of the steepest.
};

struct allot_profiles {
    alt_arena arena;
    ALT_LIST(allot_profile) list;
    allot_grading grading;
};

typedef struct {
    allot_context *context;
    allot_terrain terrain;
    const allot_network *network;
    alt_worker worker;
    alt_segments pieces; // Their sources index `given`.
    alt_segments given;  // The streets' own edges in order. Their sources index the streets.
    alt_plane plane;
    alt_grade_graph graph;
    alt_chainage stations;
    double *heights;
    bool *dug; // For each edge of the plane: its earth is counted, though several streets have it.
    allot_profiles *out;
} grader;

static bool is_limit_line(const allot_street *street)
{
    return street->width == 0 && street->flags & ALLOT_STREET_NO_ACCESS;
}

static allot_status list_edges(grader *g)
{
    alt_arena *arena = &g->worker.arena;
    const allot_street *street;
    for (int32_t s = 0; (street = allot_network_street(g->network, s)); s++) {
        allot_profile empty = {street->id, street->width, .point_count = 0};
        ALT_NEED(ALT_PUSH(&g->out->arena, g->out->list, empty));
        for (int32_t i = 1; !is_limit_line(street) && i < street->point_count; i++) {
            alt_vec a = street->points[i - 1], b = street->points[i];
            ALT_NEED(ALT_PUSH(arena, g->pieces, (alt_segment){a, b, g->given.count, false}) &&
                     ALT_PUSH(arena, g->given, (alt_segment){a, b, s, false}));
        }
    }
    return ALLOT_OK;
}

static allot_status make_graph(grader *g)
{
    alt_arena *arena = &g->worker.arena;
    allot_status status = alt_plane_node(&g->worker, &g->pieces, MEETING, &g->plane);
    if (status == ALLOT_FAILED || status == ALLOT_TOO_LARGE)
        return alt_fail(&g->context->error, status, "the streets are too tangled for profiles");
    ALT_TRY(status);
    alt_grade_line *lines = ALT_NEW(arena, alt_grade_line, g->plane.edge_count);
    alt_vec *ends = ALT_NEW(arena, alt_vec, 2 * g->plane.edge_count);
    ALT_NEED(lines && ends);
    for (int32_t half = 0; half < 2 * g->plane.edge_count; half += 2) {
        ends[half] = alt_plane_from(&g->plane, half);
        ends[half + 1] = alt_plane_to(&g->plane, half);
        lines[half / 2] =
            (alt_grade_line){&ends[half], 2, g->plane.origins[half], g->plane.origins[half + 1]};
    }
    g->graph = (alt_grade_graph){lines, g->plane.edge_count, g->plane.node_count};
    return alt_chainage_make(g->terrain.ground, &g->graph, arena, &g->stations);
}

static void add_volumes(grader *g, int32_t station, alt_vec across, double area)
{
    for (int32_t k = 0; k < ACROSS; k++) {
        alt_vec at = alt_step(g->stations.at[station], across, (k + 0.5) / ACROSS - 0.5);
        double depth = alt_ground_height(g->terrain.ground, at) - g->heights[station];
        g->out->grading.cut_volume += alt_max(depth, 0) * area / ACROSS;
        g->out->grading.fill_volume += alt_max(-depth, 0) * area / ACROSS;
    }
}

typedef struct {
    alt_points points;
    alt_doubles heights;
} trace;

static allot_status trace_piece(grader *g, int32_t half, allot_profile *profile, trace *t)
{
    const alt_chainage *s = &g->stations;
    int32_t last = alt_chainage_count(s, half) - 1;
    double run = s->run[s->starts[half / 2] + 1];
    alt_vec across = alt_scale(alt_left(alt_plane_heading(&g->plane, half)), profile->width);
    for (int32_t k = 0; k <= last; k++) {
        int32_t i = alt_chainage_along(s, half, k);
        double share = k == 0 || k == last ? 0.5 : 1;
        if (!g->dug[half / 2]) add_volumes(g, i, across, share * run * profile->width);
        profile->cut = alt_max(profile->cut, fabs(g->heights[i] - s->ground[i]));
        if (k > 0) {
            double rise = g->heights[i] - g->heights[alt_chainage_along(s, half, k - 1)];
            profile->grade = alt_max(profile->grade, 100 * fabs(rise) / run);
        }
        if (k > 0 || t->points.count == 0)
            ALT_NEED(ALT_PUSH(&g->worker.scratch, t->points, s->at[i]) &&
                     ALT_PUSH(&g->worker.scratch, t->heights, g->heights[i]));
    }
    g->dug[half / 2] = true;
    return ALLOT_OK;
}

static allot_status finish_street(grader *g, allot_profile *profile, trace *t)
{
    allot_grading *all = &g->out->grading;
    profile->points = ALT_COPY(&g->out->arena, alt_vec, t->points.items, t->points.count);
    profile->heights = ALT_COPY(&g->out->arena, double, t->heights.items, t->heights.count);
    ALT_NEED(profile->points && profile->heights);
    profile->point_count = t->points.count;
    profile->grade = alt_hundredths(profile->grade);
    profile->cut = alt_hundredths(profile->cut);
    all->grade = alt_max(all->grade, profile->grade);
    all->cut = alt_max(all->cut, profile->cut);
    t->points.count = t->heights.count = 0;
    return ALLOT_OK;
}

// Noding leaves the pieces in any order, so they are sorted by their place along the streets.
static allot_status trace_streets(grader *g)
{
    alt_keyed *order = ALT_NEW(&g->worker.arena, alt_keyed, g->pieces.count);
    g->dug = ALT_ZEROED(&g->worker.arena, bool, g->plane.edge_count);
    ALT_NEED(order && g->dug);
    for (int32_t i = 0; i < g->pieces.count; i++) {
        alt_segment piece = g->pieces.items[i], whole = g->given.items[piece.source];
        double share = alt_segment_share(whole.from, whole.to, alt_lerp(piece.from, piece.to, 0.5));
        order[i] = (alt_keyed){piece.source + share / 2, i};
    }
    alt_sort(order, g->pieces.count);
    trace t = {0};
    for (int32_t i = 0; i < g->pieces.count; i++) {
        int32_t street = g->given.items[(int32_t)order[i].key].source;
        allot_profile *profile = &g->out->list.items[street];
        ALT_TRY(trace_piece(g, g->plane.halves[order[i].index], profile, &t));
        if (i + 1 == g->pieces.count || g->given.items[(int32_t)order[i + 1].key].source != street)
            ALT_TRY(finish_street(g, profile, &t));
    }
    return ALLOT_OK;
}

static allot_status least_cut(grader *g, double grade, alt_least_cut *out)
{
    return alt_ground_least_cut(g->terrain.ground, &g->graph, grade, INFINITY, &g->worker.scratch,
                                NULL, out);
}

static allot_status find_least(grader *g)
{
    allot_grading *all = &g->out->grading;
    alt_least_cut needed;
    ALT_TRY(least_cut(g, g->terrain.grade_max, &needed));
    all->least_cut = alt_hundredths(needed.cut);
    all->worst = needed.at;
    if (all->least_cut <= g->terrain.cut_max) return ALLOT_OK;
    const alt_chainage *s = &g->stations;
    double low = g->terrain.grade_max, high = low;
    for (int32_t i = 1; i < s->count; i++)
        if (s->run[i] > 0)
            high = alt_max(high, 100 * fabs(s->ground[i] - s->ground[i - 1]) / s->run[i]);
    for (int32_t i = 0; i < HALVINGS; i++) {
        ALT_TRY(least_cut(g, (low + high) / 2, &needed));
        *(needed.cut > g->terrain.cut_max ? &low : &high) = (low + high) / 2;
    }
    all->least_grade = alt_hundredths(high);
    return ALLOT_OK;
}

static allot_status grade_streets(grader *g)
{
    ALT_TRY(list_edges(g));
    if (g->pieces.count == 0) return ALLOT_OK;
    ALT_TRY(make_graph(g));
    ALT_NEED(g->heights = ALT_NEW(&g->worker.arena, double, g->stations.count));
    ALT_TRY(alt_chainage_ease(g->context, &g->plane, &g->stations, g->terrain.grade_max / 100,
                              g->terrain.cut_max, &g->worker.arena, g->heights));
    ALT_TRY(find_least(g));
    return trace_streets(g);
}

allot_status allot_ground_profiles(allot_context *context, const allot_ground *ground,
                                   const allot_network *network, double grade_max, double cut_max,
                                   allot_profiles **out)
{
    *out = NULL;
    allot_terrain terrain = {ground, grade_max, cut_max};
    if (!ground || !network)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the ground or the network is NULL");
    ALT_TRY(alt_terrain_check(context, terrain));
    allot_profiles *made = alt_allocate(&context->allocator, sizeof *made);
    if (!made) return alt_finish(context, ALLOT_NO_MEMORY);
    *made = (allot_profiles){.arena = alt_arena_make(&context->allocator)};
    grader g = {context, terrain, network, alt_worker_make(&context->allocator), .out = made};
    allot_status status = grade_streets(&g);
    alt_worker_free(&g.worker);
    if (status == ALLOT_OK) *out = made;
    else allot_profiles_free(made);
    return alt_finish(context, status);
}

void allot_profiles_free(allot_profiles *profiles)
{
    if (!profiles) return;
    allot_allocator allocator = profiles->arena.allocator;
    alt_arena_free(&profiles->arena);
    alt_release(&allocator, profiles);
}

const allot_profile *allot_profiles_get(const allot_profiles *profiles, int64_t index)
{
    return index >= 0 && index < profiles->list.count ? &profiles->list.items[index] : NULL;
}

const allot_grading *allot_profiles_grading(const allot_profiles *profiles)
{
    return &profiles->grading;
}
