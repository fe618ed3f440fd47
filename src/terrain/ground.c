#include "terrain/ground.h"
#include "base/arena.h"

#include <stdatomic.h>
#include <string.h>

enum {
    MOST_HEIGHTS = 1 << 28,
    SWEEPS = 24 // Over a hole, at each level of detail. The coarser levels do the rest.
};
#define HIGHEST 1e6 // Metres. Anything beyond it stands for no data.

typedef struct {
    allot_ground ground; // First, so that a pointer to either is one to both.
    allot_allocator allocator;
    atomic_long holders;
    float heights[];
} shared_ground;

// Moves each hole towards the mean of its neighbours, which is how a stretched sheet would lie.
static void relax(float *heights, int32_t columns, int32_t rows, const alt_ints *holes)
{
    for (int32_t sweep = 0; sweep < SWEEPS; sweep++)
        for (int32_t k = 0; k < holes->count; k++) {
            int32_t at = holes->items[sweep % 2 ? holes->count - 1 - k : k];
            int32_t i = at % columns, j = at / columns;
            double sum =
                (double)heights[i > 0 ? at - 1 : at] + heights[i + 1 < columns ? at + 1 : at] +
                heights[j > 0 ? at - columns : at] + heights[j + 1 < rows ? at + columns : at];
            heights[at] = (float)(sum / 4);
        }
}

// The mean of the known heights among the four that one point of a grid half as fine stands for.
static float coarse_height(const float *heights, int32_t columns, int32_t rows, int32_t i,
                           int32_t j)
{
    double sum = 0;
    int32_t known = 0;
    for (int32_t y = 2 * j; y < ALT_MIN(2 * j + 2, rows); y++)
        for (int32_t x = 2 * i; x < ALT_MIN(2 * i + 2, columns); x++) {
            if (isnan(heights[y * columns + x])) continue;
            sum += heights[y * columns + x];
            known++;
        }
    return known ? (float)(sum / known) : NAN;
}

// Solves Laplace's equation in the holes, from coarse to fine. At least one height is known.
static allot_status fill_holes(alt_arena *scratch, float *heights, int32_t columns, int32_t rows)
{
    alt_ints holes = {0};
    for (int32_t at = 0; at < columns * rows; at++)
        if (isnan(heights[at])) ALT_NEED(ALT_PUSH(scratch, holes, at));
    if (holes.count == 0) return ALLOT_OK;

    int32_t across = (columns + 1) / 2, up = (rows + 1) / 2;
    float *coarse = ALT_NEW(scratch, float, across *up);
    ALT_NEED(coarse);
    for (int32_t at = 0; at < across * up; at++)
        coarse[at] = coarse_height(heights, columns, rows, at % across, at / across);
    ALT_TRY(fill_holes(scratch, coarse, across, up));
    for (int32_t k = 0; k < holes.count; k++) {
        int32_t at = holes.items[k];
        heights[at] = coarse[at / columns / 2 * across + at % columns / 2];
    }
    relax(heights, columns, rows, &holes);
    return ALLOT_OK;
}

static allot_status check_grid(allot_context *context, const allot_grid *given, allot_grid *grid)
{
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_grid, spacing), grid, sizeof *grid) ||
        !grid->heights || grid->columns < 2 || grid->rows < 2)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "a grid needs its size, and at least 2 columns and 2 rows of heights");
    if (!(grid->spacing >= ALT_SNAP && grid->spacing <= ALT_FARTHEST) ||
        !alt_in_range(grid->origin))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "the grid's origin or spacing is out of range");
    if ((int64_t)grid->columns * grid->rows > MOST_HEIGHTS)
        return alt_fail(&context->error, ALLOT_TOO_LARGE, "a grid may have at most %d heights",
                        MOST_HEIGHTS);
    for (int32_t at = 0; at < grid->columns * grid->rows; at++)
        if (fabsf(grid->heights[at]) <= HIGHEST) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the grid has only holes");
}

allot_status allot_ground_new(allot_context *context, const allot_grid *grid, allot_ground **out)
{
    *out = NULL;
    allot_grid own;
    ALT_TRY(check_grid(context, grid, &own));
    size_t count = (size_t)own.columns * (size_t)own.rows;
    shared_ground *made = alt_allocate(&context->allocator, sizeof *made + count * sizeof(float));
    if (!made) return alt_finish(context, ALLOT_NO_MEMORY);
    for (size_t at = 0; at < count; at++)
        made->heights[at] = fabsf(own.heights[at]) <= HIGHEST ? own.heights[at] : NAN;
    own.heights = made->heights;
    made->ground = (allot_ground){own, {own.origin, {1, 0}}, 1 / own.spacing};
    made->allocator = context->allocator;
    atomic_init(&made->holders, 1);

    alt_arena scratch = alt_arena_make(&context->allocator);
    allot_status status = fill_holes(&scratch, made->heights, own.columns, own.rows);
    alt_arena_free(&scratch);
    if (status == ALLOT_OK) *out = &made->ground;
    else allot_ground_free(&made->ground);
    return alt_finish(context, status);
}

allot_ground *allot_ground_share(const allot_ground *ground)
{
    shared_ground *shared = (shared_ground *)ground;
    if (shared) atomic_fetch_add(&shared->holders, 1);
    return (allot_ground *)shared;
}

void allot_ground_free(allot_ground *ground)
{
    shared_ground *shared = (shared_ground *)ground;
    if (!shared || atomic_fetch_sub(&shared->holders, 1) > 1) return;
    allot_allocator allocator = shared->allocator;
    alt_release(&allocator, shared);
}

const allot_grid *allot_ground_grid(const allot_ground *ground)
{
    return &ground->grid;
}

allot_window allot_ground_window(const allot_ground *ground)
{
    const allot_grid *grid = &ground->grid;
    alt_vec last = {grid->columns - 1, grid->rows - 1};
    return (allot_window){grid->origin, alt_step(grid->origin, last, grid->spacing)};
}

double allot_ground_height(const allot_ground *ground, allot_point at)
{
    return alt_ground_height(ground, at);
}

double allot_ground_slope(const allot_ground *ground, allot_point at)
{
    return alt_ground_slope(ground, at);
}

double allot_ground_shade(const allot_ground *ground, allot_point at, double detail)
{
    // Land that is built on is seldom steeper than this, so it takes most of the range.
    const double full_slope = 0.3;
    const alt_vec from_light = {0.7071067811865476, -0.7071067811865476};
    alt_vec gradient = alt_ground_gradient(ground, at, alt_max(detail, ground->grid.spacing));
    double facing = alt_dot(gradient, from_light) / full_slope;
    return facing / sqrt(1 + facing * facing);
}

allot_status alt_terrain_check(allot_context *context, allot_terrain terrain)
{
    if (!terrain.ground ||
        (terrain.grade_max > 0 && terrain.grade_max <= HIGHEST && terrain.cut_max >= 0))
        return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                    "grade_max must be above 0, and cut_max at least 0");
}
