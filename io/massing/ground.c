// Streets and open land. They lie in layers a little below the lots, so that none need be cut to
// fit another: whatever is on top shows.
#include "geometry/vector.h"
#include "massing/model.h"

#include <math.h>

#define CARRIAGEWAY_LEVEL (-0.12)
#define PAVEMENT_LEVEL (-0.24)
#define LAND_LEVEL (-0.6)
#define LAND_MARGIN 30.0
#define PAVEMENT_SHARE 0.18 // Of the street's width, on each side.
#define WIDEST_PAVEMENT 3.5
#define UNDER_LOTS 0.5 // The pavement reaches this far under them, so that no crack shows.
// Streets overlap at junctions, and ray tracers draw faces in one plane black. So each street is
// sunk by one of these steps.
#define STEP 0.0005
enum { STEPS = 61, FAN_STEPS = 8 };

typedef struct {
    ALT_LIST(allot_vertex) vertices;
    ALT_LIST(int32_t) corners;
    double half, z;
} ribbon;

static bool add_vertex(ribbon *r, allot_point from, allot_point way)
{
    allot_vertex v = {from.x + r->half * way.x, from.y + r->half * way.y, r->z, 0, 0};
    return ALT_PUSH(ALT_HEAP, r->vertices, v);
}

static bool add_triangle(ribbon *r, int32_t a, int32_t b, int32_t c)
{
    return ALT_PUSH(ALT_HEAP, r->corners, a) && ALT_PUSH(ALT_HEAP, r->corners, b) &&
           ALT_PUSH(ALT_HEAP, r->corners, c);
}

// The half circle beyond `end`, anticlockwise from the direction `way`.
static bool add_cap(ribbon *r, allot_point end, allot_point way)
{
    const double cosine = 0.92387953251128674, sine = 0.38268343236508978; // Of one step.
    int32_t first = r->vertices.count;
    for (int32_t i = 0; i <= FAN_STEPS; i++) {
        if (!add_vertex(r, end, way) ||
            (i > 1 && !add_triangle(r, first, first + i - 1, first + i)))
            return false;
        way = (allot_point){cosine * way.x - sine * way.y, sine * way.x + cosine * way.y};
    }
    return true;
}

static allot_point left_of(allot_point a, allot_point b)
{
    return alt_left(alt_unit(alt_sub(b, a)));
}

static allot_point opposite(allot_point p)
{
    return (allot_point){-p.x, -p.y};
}

// A vertex on each side, joined to the last two unless it `starts` a stretch.
static bool add_rung(ribbon *r, allot_point at, allot_point left, bool starts)
{
    int32_t n = r->vertices.count;
    return add_vertex(r, at, left) && add_vertex(r, at, opposite(left)) &&
           (starts || (add_triangle(r, n - 2, n - 1, n + 1) && add_triangle(r, n - 2, n + 1, n)));
}

// A gentle bend is mitred. At a sharp one, a stretch ends round and the next begins.
static bool trace(ribbon *r, const allot_point *p, int32_t count)
{
    allot_point left = left_of(p[0], p[1]);
    if (!add_cap(r, p[0], left) || !add_rung(r, p[0], left, true)) return false;
    for (int32_t i = 1; i < count; i++) {
        allot_point next = i + 1 < count ? left_of(p[i], p[i + 1]) : opposite(left);
        double cosine = left.x * next.x + left.y * next.y;
        if (cosine > 0.7) {
            allot_point mitre = {(left.x + next.x) / (1 + cosine),
                                 (left.y + next.y) / (1 + cosine)};
            if (!add_rung(r, p[i], mitre, false)) return false;
        } else {
            if (!add_rung(r, p[i], left, false) || !add_cap(r, p[i], opposite(left))) return false;
            r->z -= STEP / 16;
            if (i + 1 < count && !add_rung(r, p[i], next, true)) return false;
        }
        left = next;
    }
    return true;
}

// Where a bend is tighter than the street is wide, its inner side folds over.
static void turn_upwards(ribbon *r)
{
    for (int32_t *c = r->corners.items; c < r->corners.items + r->corners.count; c += 3) {
        allot_vertex a = r->vertices.items[c[0]], b = r->vertices.items[c[1]],
                     d = r->vertices.items[c[2]];
        if ((b.x - a.x) * (d.y - a.y) >= (b.y - a.y) * (d.x - a.x)) continue;
        int32_t second = c[1];
        c[1] = c[2];
        c[2] = second;
    }
}

static allot_status add_ribbon(allot_io_model *model, const allot_street *street, int32_t material,
                               double half, double level)
{
    ribbon r = {.half = half, .z = level - STEP * (double)(model->streets % STEPS)};
    allot_status status = ALLOT_NO_MEMORY;
    if (trace(&r, street->points, street->point_count)) {
        turn_upwards(&r);
        allot_part part = {r.vertices.items, r.corners.items, .vertex_count = r.vertices.count,
                           .corner_count = r.corners.count};
        status = alt_io_model_add_part(model, material, -1, &part);
    }
    free(r.vertices.items);
    free(r.corners.items);
    return alt_io_finish(model->io, status);
}

static allot_status add_street(allot_io_model *model, const allot_street *street, double half)
{
    model->streets++;
    double pavement = fmin(PAVEMENT_SHARE * street->width, WIDEST_PAVEMENT);
    ALT_TRY(add_ribbon(model, street, ALT_IO_PAVEMENT, half + UNDER_LOTS, PAVEMENT_LEVEL));
    return add_ribbon(model, street, ALT_IO_CARRIAGEWAY, half - pavement, CARRIAGEWAY_LEVEL);
}

allot_status allot_io_model_add_street(allot_io_model *model, const allot_street *street)
{
    if (!street || street->point_count < 2 || street->flags & ALLOT_STREET_BEZIER)
        return alt_io_fail(model->io, ALLOT_BAD_ARGUMENT,
                           "a street of a model must be a line of straight pieces");
    return street->width > 0 ? add_street(model, street, street->width / 2) : ALLOT_OK;
}

typedef struct {
    allot_point at;
    int64_t street;
    bool last, joined;
} street_end;

static int from_west(const void *a, const void *b)
{
    const street_end *p = a, *q = b;
    if (p->at.x != q->at.x) return p->at.x > q->at.x ? 1 : -1;
    return p->street != q->street ? (p->street > q->street ? 1 : -1) : p->last - q->last;
}

// Marks the ends that lie on the carriageway of piece `k` of a street.
static void join_ends(street_end *ends, int64_t count, int64_t index, const allot_street *street,
                      int32_t k)
{
    allot_point a = street->points[k], b = street->points[k + 1], way = {b.x - a.x, b.y - a.y};
    double reach = street->width / 2 + UNDER_LOTS, squared = way.x * way.x + way.y * way.y;
    int64_t low = 0;
    for (int64_t high = count; low < high;) {
        int64_t middle = (low + high) / 2;
        if (ends[middle].at.x < fmin(a.x, b.x) - reach) low = middle + 1;
        else high = middle;
    }
    for (street_end *e = ends + low; e < ends + count && e->at.x <= fmax(a.x, b.x) + reach; e++) {
        // A street meets itself only by coming back to its other half.
        if (e->street == index &&
            (street->point_count < 4 || e->last == (2 * k + 1 >= street->point_count - 1)))
            continue;
        allot_point to = {e->at.x - a.x, e->at.y - a.y};
        double share = fmax(0, fmin((to.x * way.x + to.y * way.y) / squared, 1));
        e->joined |= hypot(to.x - share * way.x, to.y - share * way.y) <= reach;
    }
}

static allot_status add_turning_circles(allot_io_model *model, const allot_network *network,
                                        double radius)
{
    int64_t count = 2 * allot_network_street_count(network);
    street_end *ends = calloc((size_t)count + 1, sizeof *ends);
    if (!ends) return alt_io_finish(model->io, ALLOT_NO_MEMORY);
    for (int64_t i = 0; i < count; i++) {
        const allot_street *street = allot_network_street(network, i / 2);
        ends[i] =
            (street_end){street->points[i % 2 ? street->point_count - 1 : 0], i / 2, i % 2, false};
    }
    qsort(ends, (size_t)count, sizeof *ends, from_west);
    for (int64_t i = 0; i < count / 2; i++) {
        const allot_street *street = allot_network_street(network, i);
        for (int32_t k = 0; k + 1 < street->point_count; k++) join_ends(ends, count, i, street, k);
    }
    allot_status status = ALLOT_OK;
    for (const street_end *e = ends; status == ALLOT_OK && e < ends + count; e++) {
        double width = allot_network_street(network, e->street)->width;
        if (e->joined || 2 * radius <= width) continue;
        // A street of next to no length is a circle.
        allot_street circle = {sizeof circle, (allot_point[]){e->at, {e->at.x + 0.01, e->at.y}}, 2,
                               .width = width};
        status = add_street(model, &circle, radius);
    }
    free(ends);
    return status;
}

allot_status allot_io_model_add_network(allot_io_model *model, const allot_network *network,
                                        const allot_params *params)
{
    for (int64_t i = 0; i < allot_network_street_count(network); i++)
        ALT_TRY(allot_io_model_add_street(model, allot_network_street(network, i)));
    double radius = 0;
    (void)allot_params_get_number(params, "turning_radius", &radius);
    return radius > 0 ? add_turning_circles(model, network, radius) : ALLOT_OK;
}

allot_status allot_io_model_add_ground(allot_io_model *model)
{
    if (model->runs.count == 0) return ALLOT_OK;
    double west = model->box.low.x - LAND_MARGIN, east = model->box.high.x + LAND_MARGIN;
    double south = model->box.low.y - LAND_MARGIN, north = model->box.high.y + LAND_MARGIN;
    allot_vertex vertices[] = {{west, south, LAND_LEVEL, 0, 0},
                               {east, south, LAND_LEVEL, 0, 0},
                               {east, north, LAND_LEVEL, 0, 0},
                               {west, north, LAND_LEVEL, 0, 0}};
    allot_part part = {vertices, (int32_t[]){0, 1, 2, 0, 2, 3}, .vertex_count = 4,
                       .corner_count = 6};
    return alt_io_model_add_part(model, ALT_IO_OPEN_LAND, -1, &part);
}
