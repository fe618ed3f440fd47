#include "plan/ways.h"

#include "base/queue.h"
#include "geometry/thin.h"
#include "terrain/ground.h"

// A metre costs this much more on the very edge of the land than a lot's depth from it, and this
// much more where a street does not fit, or is steeper than the grade allows.
#define EDGE_COST 2.0
#define SQUEEZE_COST 30.0
#define CLIMB_COST 6.0
// In half widths: a way first goes this far straight in from its port.
#define RUN_IN 3.5

enum { COARSER = 2 }; // Than the grid of distances.

static int32_t columns_of(const alt_terms *t)
{
    return t->room.columns / COARSER;
}

static alt_vec place_of(const alt_terms *t, int32_t point)
{
    int32_t row = point / columns_of(t);
    return alt_step(t->room.origin, (alt_vec){point % columns_of(t), row}, COARSER * t->room.cell);
}

static int32_t point_at(const alt_terms *t, alt_vec p)
{
    alt_vec at = alt_scale(alt_sub(p, t->room.origin), 1 / (COARSER * t->room.cell));
    int32_t rows = t->room.rows / COARSER;
    return (int32_t)alt_clamp(at.y + 0.5, 0, rows - 1) * columns_of(t) +
           (int32_t)alt_clamp(at.x + 0.5, 0, columns_of(t) - 1);
}

// INFINITY off the land.
static double toll_at(const alt_terms *t, alt_vec p)
{
    double room = alt_room_at(&t->room, p);
    if (room <= 0) return INFINITY;
    return 1 + EDGE_COST * alt_max(1 - room / t->setback, 0) +
           SQUEEZE_COST * alt_max(1 - room / (t->half + t->room.cell), 0);
}

static double climb_toll(const alt_terms *t, alt_vec a, alt_vec b, double length)
{
    if (!t->ground) return 0;
    double grade =
        100 * fabs(alt_ground_height(t->ground, a) - alt_ground_height(t->ground, b)) / length;
    return CLIMB_COST * alt_max(grade / t->plan.grade_max - 1, 0);
}

// Dijkstra's method, with a knight's moves as well as a king's, so that ways can run at a slant.
static void spread(const alt_terms *t, const double *tolls, alt_queue queue, alt_port *port)
{
    static const int8_t steps[][2] = {{1, 0}, {1, 1}, {2, 1}, {1, 2}};
    int32_t columns = columns_of(t), rows = t->room.rows / COARSER;
    int32_t start = point_at(t, alt_step(port->boundary, port->inwards, RUN_IN * t->half));
    port->costs[start] = 0;
    alt_queue_set(&queue, start, 0);
    while (queue.count > 0) {
        int32_t from = alt_queue_take(&queue);
        for (int32_t k = 0; k < 4 * ALT_COUNT(steps); k++) {
            const int8_t *step = steps[k / 4];
            int32_t dx = (k & 2 ? -1 : 1) * (k & 1 ? -step[1] : step[0]);
            int32_t dy = (k & 2 ? -1 : 1) * (k & 1 ? step[0] : step[1]);
            int32_t x = from % columns + dx, y = from / columns + dy, to = y * columns + x;
            if (x < 0 || y < 0 || x >= columns || y >= rows || port->costs[to] <= port->costs[from])
                continue;
            double length = sqrt(dx * dx + dy * dy) * COARSER * t->room.cell;
            double toll = tolls[to] + climb_toll(t, place_of(t, from), place_of(t, to), length);
            float cost = (float)(port->costs[from] + length * toll);
            if (!(cost < port->costs[to])) continue;
            port->costs[to] = cost;
            port->befores[to] = from;
            alt_queue_set(&queue, to, cost);
        }
    }
}

allot_status alt_ways_find(alt_worker *worker, alt_terms *t)
{
    alt_arena *scratch = &worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    int32_t count = columns_of(t) * (t->room.rows / COARSER);
    double *tolls = ALT_NEW(scratch, double, count);
    ALT_NEED(tolls);
    alt_queue queue;
    ALT_TRY(alt_queue_make(scratch, count, &queue));
    for (int32_t i = 0; i < count; i++) tolls[i] = toll_at(t, place_of(t, i));
    for (int32_t p = 0; p < t->ports.count; p++) {
        alt_port *port = &t->ports.items[p];
        port->costs = ALT_NEW(&worker->arena, float, count);
        port->befores = ALT_NEW(&worker->arena, int32_t, count);
        ALT_NEED(port->costs && port->befores);
        for (int32_t i = 0; i < count; i++) {
            port->costs[i] = INFINITY;
            port->befores[i] = -1;
        }
        spread(t, tolls, queue, port);
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

double alt_way_cost(const alt_terms *t, const alt_port *port, alt_vec p)
{
    return port->costs[point_at(t, p)];
}

allot_status alt_way_back(alt_arena *arena, const alt_terms *t, const alt_port *port, alt_vec p,
                          double stray, alt_points *out)
{
    *out = (alt_points){0};
    int32_t point = point_at(t, p);
    if (port->costs[point] == INFINITY) return ALLOT_OK;
    ALT_NEED(ALT_PUSH(arena, *out, p));
    while ((point = port->befores[point]) >= 0 && port->befores[point] >= 0)
        ALT_NEED(ALT_PUSH(arena, *out, place_of(t, point)));
    ALT_NEED(ALT_PUSH(arena, *out, alt_step(port->boundary, port->inwards, RUN_IN * t->half)));
    ALT_NEED(ALT_PUSH(arena, *out, port->at));
    bool *kept = ALT_ZEROED(arena, bool, out->count);
    ALT_NEED(kept);
    alt_line_thin(out->items, 0, out->count - 1, stray, kept);
    int32_t count = 0;
    for (int32_t i = 0; i < out->count; i++)
        if (kept[i]) out->items[count++] = out->items[i];
    out->count = count;
    return ALLOT_OK;
}
