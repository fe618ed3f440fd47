#include "terrain/grade.h"
#include "base/queue.h"

#include <string.h>

enum { MOST_STATIONS = 1 << 28 };

static double steps_in(double length)
{
    return alt_max(1, ceil(length / ALT_STATION_STEP));
}

static void add_station(alt_chainage *s, const allot_ground *ground, alt_vec at, double run)
{
    s->at[s->count] = at;
    s->run[s->count] = run;
    s->ground[s->count++] = alt_ground_height(ground, at);
}

allot_status alt_chainage_make(const allot_ground *ground, const alt_grade_graph *graph,
                               alt_arena *arena, alt_chainage *out)
{
    double room = graph->line_count;
    for (int32_t l = 0; l < graph->line_count; l++) {
        const alt_grade_line *line = &graph->lines[l];
        for (int32_t i = 1; i < line->point_count; i++)
            room += steps_in(alt_distance(line->points[i - 1], line->points[i]));
    }
    ALT_NEED(room < MOST_STATIONS);
    *out = (alt_chainage){.graph = graph,
                          .starts = ALT_NEW(arena, int32_t, graph->line_count + 1),
                          .at = ALT_NEW(arena, alt_vec, room),
                          .run = ALT_NEW(arena, double, room),
                          .ground = ALT_NEW(arena, double, room)};
    ALT_NEED(out->starts && out->at && out->run && out->ground);
    for (int32_t l = 0; l < graph->line_count; l++) {
        const alt_grade_line *line = &graph->lines[l];
        out->starts[l] = out->count;
        add_station(out, ground, line->points[0], 0);
        for (int32_t i = 1; i < line->point_count; i++) {
            alt_vec a = line->points[i - 1], b = line->points[i];
            double length = alt_distance(a, b), steps = steps_in(length), share = 1 / steps;
            for (int32_t k = 1; k < steps; k++)
                add_station(out, ground, alt_lerp(a, b, k * share), length * share);
            add_station(out, ground, b, length * share);
        }
    }
    out->starts[graph->line_count] = out->count;
    return ALLOT_OK;
}

// Limits the values of one line by each other. Returns its length.
static double sweep_line(const alt_chainage *s, int32_t line, double rise, double *values)
{
    int32_t first = s->starts[line], last = s->starts[line + 1] - 1;
    double length = 0;
    for (int32_t i = first + 1; i <= last; i++) {
        values[i] = alt_min(values[i], values[i - 1] + rise * s->run[i]);
        length += s->run[i];
    }
    for (int32_t i = last; i > first; i--)
        values[i - 1] = alt_min(values[i - 1], values[i] + rise * s->run[i]);
    return length;
}

// Dijkstra's method from all nodes at once. `climbs` has what each line may rise from end to end.
static allot_status limit_nodes(const alt_grade_graph *graph, const double *climbs,
                                alt_arena *scratch, double *values)
{
    // The ends of line l are numbered 2l and 2l + 1, and each node has a chain of them.
    int32_t *first_end = ALT_NEW(scratch, int32_t, graph->node_count);
    int32_t *next_end = ALT_NEW(scratch, int32_t, 2 * graph->line_count);
    ALT_NEED(first_end && next_end);
    alt_queue queue;
    ALT_TRY(alt_queue_make(scratch, graph->node_count, &queue));
    for (int32_t node = 0; node < graph->node_count; node++) first_end[node] = -1;
    for (int32_t end = 0; end < 2 * graph->line_count; end++) {
        const alt_grade_line *line = &graph->lines[end / 2];
        int32_t node = end % 2 ? line->to : line->from, other = end % 2 ? line->from : line->to;
        next_end[end] = first_end[node];
        first_end[node] = end;
        if (values[node] + climbs[end / 2] < values[other])
            alt_queue_set(&queue, node, values[node]);
    }
    while (queue.count > 0) {
        int32_t node = alt_queue_take(&queue);
        for (int32_t end = first_end[node]; end >= 0; end = next_end[end]) {
            int32_t other = end % 2 ? graph->lines[end / 2].from : graph->lines[end / 2].to;
            if (values[node] + climbs[end / 2] >= values[other]) continue;
            values[other] = values[node] + climbs[end / 2];
            alt_queue_set(&queue, other, values[other]);
        }
    }
    return ALLOT_OK;
}

// Only the nodes go through the queue: along a line, one sweep each way does the same.
static allot_status lower(const alt_chainage *s, double rise, alt_arena *scratch, double *values)
{
    const alt_grade_graph *graph = s->graph;
    double *nodes = ALT_NEW(scratch, double, graph->node_count);
    double *climbs = ALT_NEW(scratch, double, graph->line_count);
    ALT_NEED(nodes && climbs);
    for (int32_t node = 0; node < graph->node_count; node++) nodes[node] = INFINITY;
    for (int32_t l = 0; l < graph->line_count; l++) {
        const alt_grade_line *line = &graph->lines[l];
        climbs[l] = rise * sweep_line(s, l, rise, values);
        nodes[line->from] = alt_min(nodes[line->from], values[s->starts[l]]);
        nodes[line->to] = alt_min(nodes[line->to], values[s->starts[l + 1] - 1]);
    }
    ALT_TRY(limit_nodes(graph, climbs, scratch, nodes));
    for (int32_t l = 0; l < graph->line_count; l++) {
        const alt_grade_line *line = &graph->lines[l];
        double *first = &values[s->starts[l]], *last = &values[s->starts[l + 1] - 1];
        if (*first == nodes[line->from] && *last == nodes[line->to]) continue;
        *first = nodes[line->from];
        *last = nodes[line->to];
        sweep_line(s, l, rise, values);
        *first = nodes[line->from]; // Rounding in the sweep must not part the lines at a node.
        *last = nodes[line->to];
    }
    return ALLOT_OK;
}

allot_status alt_chainage_limit(const alt_chainage *stations, double rise, double sign,
                                alt_arena *scratch, double *values)
{
    alt_mark mark = alt_arena_mark(scratch);
    for (int32_t i = 0; sign < 0 && i < stations->count; i++) values[i] = -values[i];
    allot_status status = lower(stations, rise, scratch, values);
    for (int32_t i = 0; sign < 0 && i < stations->count; i++) values[i] = -values[i];
    alt_arena_rewind(scratch, mark);
    return status;
}

static allot_status find_least_cut(const allot_ground *ground, const alt_grade_graph *graph,
                                   double rise, double cut_max, alt_arena *scratch,
                                   double *line_excess, alt_least_cut *out)
{
    alt_chainage s;
    ALT_TRY(alt_chainage_make(ground, graph, scratch, &s));
    double *below = ALT_COPY(scratch, double, s.ground, s.count);
    ALT_NEED(below);
    ALT_TRY(alt_chainage_limit(&s, rise, 1, scratch, below));
    for (int32_t l = 0; l < graph->line_count; l++)
        for (int32_t i = s.starts[l]; i < s.starts[l + 1]; i++)
            if ((s.ground[i] - below[i]) / 2 > out->cut)
                *out = (alt_least_cut){(s.ground[i] - below[i]) / 2, s.at[i], l, 0};
    if (out->cut <= cut_max) return ALLOT_OK;

    // The top and the foot of a climb share the blame, so that a search may move either.
    double *above = ALT_COPY(scratch, double, s.ground, s.count);
    ALT_NEED(above);
    ALT_TRY(alt_chainage_limit(&s, rise, -1, scratch, above));
    for (int32_t l = 0; l < graph->line_count; l++) {
        double excess = 0, before = 0;
        for (int32_t i = s.starts[l]; i < s.starts[l + 1]; i++) {
            double over = alt_max(0, (s.ground[i] - below[i]) / 2 - cut_max) +
                          alt_max(0, (above[i] - s.ground[i]) / 2 - cut_max);
            excess += (before + over) / 2 * s.run[i];
            before = over;
        }
        out->excess += excess;
        if (line_excess) line_excess[l] = excess;
    }
    return ALLOT_OK;
}

allot_status alt_ground_least_cut(const allot_ground *ground, const alt_grade_graph *graph,
                                  double grade_max, double cut_max, alt_arena *scratch,
                                  double *line_excess, alt_least_cut *out)
{
    *out = (alt_least_cut){.line = -1};
    if (line_excess) memset(line_excess, 0, (size_t)graph->line_count * sizeof *line_excess);
    alt_mark mark = alt_arena_mark(scratch);
    allot_status status =
        find_least_cut(ground, graph, grade_max / 100, cut_max, scratch, line_excess, out);
    alt_arena_rewind(scratch, mark);
    return status;
}
