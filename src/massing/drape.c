#include "massing/drape.h"

#include "base/sort.h"
#include "geometry/index.h"

#include <float.h>

// A triangle gains at most one corner from each of five cuts. Rounding can add more.
enum { MOST_CORNERS = 16 };
// Vertices are joined on a lattice of this many steps each way, which fits a double's digits.
#define WELD_STEPS 67108864.0

// Convex, and in cells of the grid.
typedef struct {
    alt_vec corners[MOST_CORNERS];
    int32_t count;
} patch;

static alt_vec in_cells(const allot_ground *ground, alt_vec p)
{
    return alt_scale(alt_sub(p, ground->grid.origin), ground->per_metre);
}

// A cell is parted from its south-west corner to its north-east one.
static double height_in_cells(const allot_grid *grid, alt_vec at)
{
    double i = floor(at.x), j = floor(at.y), x = at.x - i, y = at.y - j;
    double first = alt_grid_height(grid, i, j), last = alt_grid_height(grid, i + 1, j + 1);
    double between = x > y ? alt_grid_height(grid, i + 1, j) : alt_grid_height(grid, i, j + 1);
    return first + alt_max(x, y) * (between - first) + alt_min(x, y) * (last - between);
}

double alt_draped_height(const allot_ground *ground, alt_vec p)
{
    return ground ? height_in_cells(&ground->grid, in_cells(ground, p)) : 0;
}

static void add_corner(patch *p, alt_vec corner)
{
    if (p->count < MOST_CORNERS) p->corners[p->count++] = corner;
}

// Takes off `rest` the part where dot(normal, p) is under `limit`, and returns that part.
static patch cut_off(patch *rest, alt_vec normal, double limit)
{
    patch under = {.count = 0}, over = {.count = 0};
    for (int32_t i = 0; i < rest->count; i++) {
        alt_vec a = rest->corners[i], b = rest->corners[(i + 1) % rest->count];
        double from = alt_dot(normal, a) - limit, to = alt_dot(normal, b) - limit;
        if (from <= 0) add_corner(&under, a);
        if (from >= 0) add_corner(&over, a);
        if (from * to >= 0) continue;
        add_corner(&under, alt_lerp(a, b, from / (from - to)));
        add_corner(&over, alt_lerp(a, b, from / (from - to)));
    }
    *rest = over;
    return under;
}

typedef struct {
    alt_arena *arena;
    const allot_grid *grid;
    alt_points points; // In cells.
    alt_ints corners;
} draper;

static allot_status add_patch(draper *d, const patch *p)
{
    for (int32_t i = 2, first = d->points.count; i < p->count; i++)
        ALT_NEED(ALT_PUSH(d->arena, d->corners, first) &&
                 ALT_PUSH(d->arena, d->corners, first + i - 1) &&
                 ALT_PUSH(d->arena, d->corners, first + i));
    for (int32_t i = 0; p->count > 2 && i < p->count; i++)
        ALT_NEED(ALT_PUSH(d->arena, d->points, p->corners[i]));
    return ALLOT_OK;
}

// Beyond the grid the ground is level across its edge, so all that lies there is one cell wide.
static int32_t first_cell(double low, int32_t points)
{
    return (int32_t)floor(alt_clamp(low, -1, points - 1));
}

static allot_status add_row(draper *d, patch rest, int32_t j)
{
    int32_t columns = d->grid->columns;
    for (int32_t i = first_cell(alt_extent_around(rest.corners, rest.count, 0).low.x, columns);
         rest.count > 2; i++) {
        patch cell = cut_off(&rest, (alt_vec){1, 0}, i + 1 < columns ? i + 1 : DBL_MAX);
        patch upper = cut_off(&cell, (alt_vec){1, -1}, i - j);
        ALT_TRY(add_patch(d, &upper));
        ALT_TRY(add_patch(d, &cell));
    }
    return ALLOT_OK;
}

static allot_status add_triangle(draper *d, patch rest)
{
    int32_t rows = d->grid->rows;
    for (int32_t j = first_cell(alt_extent_around(rest.corners, rest.count, 0).low.y, rows);
         rest.count > 2; j++)
        ALT_TRY(add_row(d, cut_off(&rest, (alt_vec){0, 1}, j + 1 < rows ? j + 1 : DBL_MAX), j));
    return ALLOT_OK;
}

// Gives each place one vertex, and leaves out the triangles that this makes flat.
static allot_status weld(const draper *d, double lift, alt_triangles *out)
{
    int32_t count = d->points.count, *vertex_of = ALT_NEW(d->arena, int32_t, count);
    alt_keyed *order = ALT_NEW(d->arena, alt_keyed, count);
    ALT_NEED(vertex_of && order);
    alt_extent box = alt_extent_around(d->points.items, count, 0);
    double step =
        alt_max(ALT_SNAP / d->grid->spacing, 2 * alt_distance(box.low, box.high) / WELD_STEPS);
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = alt_scale(alt_sub(d->points.items[i], box.low), 1 / step);
        order[i] =
            (alt_keyed){floor(p.x + ALT_OFF_ROUND) * WELD_STEPS + floor(p.y + ALT_OFF_ROUND), i};
    }
    alt_sort(order, count);
    for (int32_t i = 0; i < count; i++) {
        alt_vec at = d->points.items[order[i].index],
                p = alt_step(d->grid->origin, at, d->grid->spacing);
        if (i == 0 || order[i].key != order[i - 1].key)
            ALT_NEED(ALT_PUSH(d->arena, out->vertices,
                              (allot_vertex){p.x, p.y, lift + height_in_cells(d->grid, at), 0, 0}));
        vertex_of[order[i].index] = out->vertices.count - 1;
    }
    for (int32_t i = 0; i < d->corners.count; i += 3) {
        const int32_t *c = d->corners.items + i,
                      v[] = {vertex_of[c[0]], vertex_of[c[1]], vertex_of[c[2]]};
        for (int32_t k = 0; k < 3 && v[0] != v[1] && v[1] != v[2] && v[2] != v[0]; k++)
            ALT_NEED(ALT_PUSH(d->arena, out->corners, v[k]));
    }
    return ALLOT_OK;
}

allot_status alt_drape(alt_arena *arena, const allot_ground *ground, alt_triangles *triangles)
{
    if (!ground || triangles->corners.count == 0) return ALLOT_OK;
    draper d = {arena, .grid = &ground->grid};
    for (int32_t i = 0; i < triangles->corners.count; i += 3) {
        patch p = {.count = 0};
        for (int32_t k = i; k < i + 3; k++) {
            const allot_vertex *v = &triangles->vertices.items[triangles->corners.items[k]];
            add_corner(&p, in_cells(ground, (alt_vec){v->x, v->y}));
        }
        ALT_TRY(add_triangle(&d, p));
    }
    double lift = triangles->vertices.items[0].z;
    triangles->vertices.count = triangles->corners.count = 0;
    return d.points.count > 0 ? weld(&d, lift, triangles) : ALLOT_OK;
}
