// The ground as it is once the streets are built: level across each, at its profile's height, and
// easing back to the natural ground over about the depth of a lot.
#include "base/arena.h"
#include "geometry/index.h"
#include "terrain/ground.h"

// Metres between the points. Every cell becomes several triangles of a model, so it is no finer
// than a narrow street needs, and coarser if there would be more than so many.
#define SPACING 4.0
#define MOST_POINTS 5e5
// A bank is this many metres wide, and this many more for each metre of the street's deepest cut.
#define BANK 30.0
#define BANK_A_METRE 3.0
// In square metres. It keeps a street's say in a height finite on its centre line.
#define SOFTNESS 4.0

// What the streets near a point of the grid ask of it.
typedef struct {
    double sum, weight; // Of their heights.
    double share;       // 1 on a street, and 0 beyond every bank.
} pull;

static int32_t index_near(double at, double origin, double spacing, int32_t count)
{
    return (int32_t)alt_clamp((at - origin) / spacing + 1, 0, count);
}

// For the piece of a profile that ends at point k. The nearest pieces have nearly all the say, so
// streets blend only at their junctions.
static void pull_towards(const allot_grid *grid, const allot_profile *p, int32_t k, pull *pulls)
{
    alt_vec a = p->points[k - 1], b = p->points[k];
    // A cell that the street touches must be level from corner to corner.
    double level = p->width / 2 + grid->spacing / 2, bank = BANK + BANK_A_METRE * p->cut;
    double length = alt_distance(a, b);
    alt_extent box = alt_extent_of(a, b, level + bank);
    int32_t west = index_near(box.low.x, grid->origin.x, grid->spacing, grid->columns);
    int32_t east = index_near(box.high.x, grid->origin.x, grid->spacing, grid->columns);
    int32_t north = index_near(box.high.y, grid->origin.y, grid->spacing, grid->rows);
    for (int32_t j = index_near(box.low.y, grid->origin.y, grid->spacing, grid->rows); j < north;
         j++)
        for (int32_t i = west; i < east; i++) {
            alt_vec at = alt_step(grid->origin, (alt_vec){i, j}, grid->spacing);
            double along = alt_segment_share(a, b, at),
                   away = alt_distance(at, alt_lerp(a, b, along));
            double near = 1 - alt_clamp((away - level) / bank, 0, 1), soft = away * away + SOFTNESS;
            double weight = near * length / (soft * soft * soft);
            pull *here = &pulls[j * grid->columns + i];
            here->sum += weight * (p->heights[k - 1] + along * (p->heights[k] - p->heights[k - 1]));
            here->weight += weight;
            here->share = alt_max(here->share, near * near);
        }
}

static allot_status make(allot_context *context, const allot_ground *ground,
                         const allot_profiles *profiles, alt_extent window, alt_arena *arena,
                         allot_ground **out)
{
    alt_vec size = alt_sub(window.high, window.low);
    double spacing = SPACING;
    while ((size.x / spacing + 2) * (size.y / spacing + 2) > MOST_POINTS) spacing += spacing / 4;
    // On multiples of the spacing, so that a street looks the same in any window.
    alt_vec first = {floor(window.low.x / spacing), floor(window.low.y / spacing)};
    allot_grid grid = {sizeof grid, .columns = (int32_t)(window.high.x / spacing - first.x) + 2,
                       .rows = (int32_t)(window.high.y / spacing - first.y) + 2,
                       .origin = alt_scale(first, spacing), .spacing = spacing};
    int32_t count = grid.columns * grid.rows;
    pull *pulls = ALT_ZEROED(arena, pull, count);
    float *heights = ALT_NEW(arena, float, count);
    ALT_NEED(pulls && heights);
    const allot_profile *p;
    for (int64_t s = 0; profiles && (p = allot_profiles_get(profiles, s)); s++) {
        ALT_TRY(alt_progress(context, "earthworks", 0, 0));
        for (int32_t k = 1; k < p->point_count; k++) pull_towards(&grid, p, k, pulls);
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t column = i % grid.columns, row = i / grid.columns;
        double height =
            alt_ground_height(ground, alt_step(grid.origin, (alt_vec){column, row}, spacing));
        if (pulls[i].weight > 0)
            height += pulls[i].share * (pulls[i].sum / pulls[i].weight - height);
        heights[i] = (float)height;
    }
    grid.heights = heights;
    return allot_ground_new(context, &grid, out);
}

allot_status allot_ground_graded(allot_context *context, const allot_ground *ground,
                                 const allot_profiles *profiles, allot_window window,
                                 allot_ground **out)
{
    *out = NULL;
    if (!ground || !alt_window_has_area(window))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "grading needs a ground and a window");
    alt_arena arena = alt_arena_make(&context->allocator);
    allot_status status = make(context, ground, profiles, window, &arena, out);
    alt_arena_free(&arena);
    return alt_finish(context, status);
}
