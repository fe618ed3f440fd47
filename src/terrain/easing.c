// The profile starts half way between the two of grade.h, which is the ground itself wherever that
// is gentle enough. Then it is smoothed along each stroke, a street that runs straight on through
// its junctions (Thomson and Richardson 1999). A moving average turns a kink into a parabola, which
// is what engineers use for a vertical curve, and never makes a grade steeper. Tying the strokes
// together can, so each round ends by putting the profile back within its limits.
#include "terrain/easing.h"

#include <string.h>

enum { ROUNDS = 4 };
// Metres to each side, in each round. Together they give vertical curves of about 40 m.
#define REACH 10.0
// A stroke runs on through a junction if it turns by less than this cosine's 45 degrees.
#define RUNS_ON 0.7071
// Where strokes meet, one that ends there has this little say in the height, beside one that
// passes.
#define END_WEIGHT 1e-3

typedef struct {
    int32_t station;
    int32_t node; // Or -1 between nodes.
    double along; // From the start of its stroke.
} stop;

typedef struct {
    const alt_plane *plane;
    const alt_chainage *stations;
    alt_arena *arena;
    int32_t *onwards; // For each half-edge, the next of its stroke, or -1.
    ALT_LIST(stop) stops;
    alt_ints ends;                    // For each stroke, the index just past its last stop.
    double *smoothed, *areas;         // For each stop.
    double *sums, *weights;           // For each node.
    double *lowest, *highest, *spare; // For each station.
} easer;

// Pairs the straightest two free arms of a node. False if there are none.
static bool pair_arms(easer *e, int32_t node)
{
    const int32_t *arms = e->plane->outs + e->plane->starts[node];
    int32_t degree = alt_plane_degree(e->plane, node), first = -1, second = -1;
    double best = degree == 2 ? -2 : RUNS_ON;
    for (int32_t a = 0; a < degree; a++)
        for (int32_t b = a + 1; b < degree && e->onwards[arms[a] ^ 1] < 0; b++) {
            double straight = -alt_dot(alt_plane_heading(e->plane, arms[a]),
                                       alt_plane_heading(e->plane, arms[b]));
            if (e->onwards[arms[b] ^ 1] >= 0 || straight <= best) continue;
            best = straight;
            first = arms[a];
            second = arms[b];
        }
    if (first < 0) return false;
    e->onwards[first ^ 1] = second;
    e->onwards[second ^ 1] = first;
    return true;
}

// A node within a stroke is two stops in one place: the end of one edge, and the start of the next.
static allot_status add_stroke(easer *e, int32_t half, bool *taken)
{
    double along = 0;
    for (; half >= 0 && !taken[half / 2]; half = e->onwards[half]) {
        taken[half / 2] = true;
        int32_t last = alt_chainage_count(e->stations, half) - 1;
        double run = e->stations->run[e->stations->starts[half / 2] + 1];
        for (int32_t k = 0; k <= last; k++) {
            int32_t node = k == 0 || k == last ? e->plane->origins[half ^ (k == last)] : -1;
            along += k > 0 ? run : 0;
            stop s = {alt_chainage_along(e->stations, half, k), node, along};
            ALT_NEED(ALT_PUSH(e->arena, e->stops, s));
        }
    }
    ALT_NEED(ALT_PUSH(e->arena, e->ends, e->stops.count));
    return ALLOT_OK;
}

static allot_status find_strokes(easer *e)
{
    int32_t halves = 2 * e->plane->edge_count;
    bool *taken = ALT_ZEROED(e->arena, bool, e->plane->edge_count);
    e->onwards = ALT_NEW(e->arena, int32_t, halves);
    ALT_NEED(taken && e->onwards);
    for (int32_t half = 0; half < halves; half++) e->onwards[half] = -1;
    for (int32_t node = 0; node < e->plane->node_count; node++)
        while (pair_arms(e, node)) continue;
    // What is left after those that have ends are rings.
    for (int32_t rings = 0; rings < 2; rings++)
        for (int32_t half = 0; half < halves; half++)
            if (!taken[half / 2] && (rings || e->onwards[half ^ 1] < 0))
                ALT_TRY(add_stroke(e, half, taken));
    return ALLOT_OK;
}

// The area under a stroke's profile, from its start to `along`. `*near` is a stop to search from.
static double area_to(const easer *e, const double *heights, int32_t first, int32_t last,
                      double along, int32_t *near)
{
    const stop *s = e->stops.items;
    int32_t i = *near;
    while (i > first && s[i].along > along) i--;
    while (i + 1 < last && s[i + 1].along <= along) i++;
    *near = i;
    double run = s[i + 1].along - s[i].along, past = along - s[i].along;
    double from = heights[s[i].station], rise = heights[s[i + 1].station] - from;
    return e->areas[i] + past * (from + (run > 0 ? rise * past / run / 2 : 0));
}

// The reach shrinks towards the ends, so an even grade stays as it is.
static void average(easer *e, const double *heights, int32_t first, int32_t last)
{
    const stop *s = e->stops.items;
    e->areas[first] = 0;
    for (int32_t i = first; i < last; i++)
        e->areas[i + 1] = e->areas[i] + (s[i + 1].along - s[i].along) *
                                            (heights[s[i].station] + heights[s[i + 1].station]) / 2;
    for (int32_t i = first, behind = first, ahead = first; i <= last; i++) {
        double reach = alt_min(REACH, alt_min(s[i].along, s[last].along - s[i].along));
        e->smoothed[i] = heights[s[i].station];
        if (reach > ALT_SNAP)
            e->smoothed[i] = (area_to(e, heights, first, last, s[i].along + reach, &ahead) -
                              area_to(e, heights, first, last, s[i].along - reach, &behind)) /
                             (2 * reach);
        if (s[i].node < 0) continue;
        double weight = i == first || i == last ? END_WEIGHT : 1;
        e->sums[s[i].node] += weight * e->smoothed[i];
        e->weights[s[i].node] += weight;
    }
}

// Bends a stroke so that it meets each junction's height. The bend is level at both its ends.
static void tie(const easer *e, double *heights, int32_t first, int32_t last)
{
    const stop *s = e->stops.items;
    for (int32_t from = first, to = first + 1; to <= last; to++) {
        if (to < last && (s[to].node < 0 || alt_plane_degree(e->plane, s[to].node) == 2)) continue;
        double start = e->sums[s[from].node] / e->weights[s[from].node] - e->smoothed[from];
        double end = e->sums[s[to].node] / e->weights[s[to].node] - e->smoothed[to];
        double length = s[to].along - s[from].along;
        for (int32_t i = from; i <= to; i++) {
            double t = length > 0 ? (s[i].along - s[from].along) / length : 0;
            heights[s[i].station] = e->smoothed[i] + start + (end - start) * t * t * (3 - 2 * t);
        }
        from = to;
    }
}

// Afterwards `heights` is the highest profile under what it was that keeps the rise, and `e->spare`
// the lowest over it.
static allot_status enclose(easer *e, double rise, double *heights)
{
    memcpy(e->spare, heights, (size_t)e->stations->count * sizeof *heights);
    ALT_TRY(alt_chainage_limit(e->stations, rise, 1, e->arena, heights));
    return alt_chainage_limit(e->stations, rise, -1, e->arena, e->spare);
}

// Means, least and greatest of profiles that keep the rise keep it too. So do the bounds made here,
// and so does whatever is clamped to them.
static allot_status start(easer *e, double rise, double cut_max, double *heights)
{
    memcpy(heights, e->stations->ground, (size_t)e->stations->count * sizeof *heights);
    ALT_TRY(enclose(e, rise, heights));
    for (int32_t i = 0; i < e->stations->count; i++) {
        double below = heights[i], above = e->spare[i];
        heights[i] = (below + above) / 2;
        e->lowest[i] = alt_min(above - cut_max, heights[i]);
        e->highest[i] = alt_max(below + cut_max, heights[i]);
    }
    return ALLOT_OK;
}

static allot_status smooth(easer *e, double rise, double *heights)
{
    for (int32_t node = 0; node < e->plane->node_count; node++)
        e->sums[node] = e->weights[node] = 0;
    for (int32_t s = 0, first = 0; s < e->ends.count; first = e->ends.items[s++])
        average(e, heights, first, e->ends.items[s] - 1);
    for (int32_t s = 0, first = 0; s < e->ends.count; first = e->ends.items[s++])
        tie(e, heights, first, e->ends.items[s] - 1);
    ALT_TRY(enclose(e, rise, heights));
    for (int32_t i = 0; i < e->stations->count; i++)
        heights[i] = alt_clamp((heights[i] + e->spare[i]) / 2, e->lowest[i], e->highest[i]);
    return ALLOT_OK;
}

allot_status alt_chainage_ease(allot_context *context, const alt_plane *plane,
                               const alt_chainage *stations, double rise, double cut_max,
                               alt_arena *arena, double *heights)
{
    easer e = {plane,
               stations,
               arena,
               .smoothed = ALT_NEW(arena, double, stations->count),
               .areas = ALT_NEW(arena, double, stations->count),
               .sums = ALT_NEW(arena, double, plane->node_count),
               .weights = ALT_NEW(arena, double, plane->node_count),
               .lowest = ALT_NEW(arena, double, stations->count),
               .highest = ALT_NEW(arena, double, stations->count),
               .spare = ALT_NEW(arena, double, stations->count)};
    ALT_NEED(e.smoothed && e.areas && e.sums && e.weights && e.lowest && e.highest && e.spare);
    ALT_TRY(find_strokes(&e));
    ALT_TRY(start(&e, rise, cut_max, heights));
    for (int32_t round = 0; round < ROUNDS; round++) {
        ALT_TRY(alt_progress(context, "profiles", round, ROUNDS));
        ALT_TRY(smooth(&e, rise, heights));
    }
    return ALLOT_OK;
}
