// Contours by marching squares, followed from cell to cell so that each comes out as one line.
#include "geometry/index.h"
#include "terrain/ground.h"

#include <string.h>

enum {
    USUAL_CELLS = 300, // Along the window's longer side: about 3 pixels of a screen to each.
    MOST_CELLS = 4000,
    USUAL_LEVELS = 40,
    MOST_LEVELS = 1000,
    MAJOR_EVERY = 5
};

struct allot_contours {
    alt_arena arena;
    double interval;
    ALT_LIST(allot_contour_line) lines;
};

// A cell's corners are numbered anticlockwise from the south-west, and side k starts at corner k.
static const int32_t corner_x[4] = {0, 1, 1, 0}, corner_y[4] = {0, 0, 1, 1};
static const int32_t beyond_x[4] = {0, 1, 0, -1}, beyond_y[4] = {-1, 0, 1, 0};

typedef struct {
    alt_arena *scratch;
    allot_contours *out;
    alt_vec origin, cell;
    int32_t across, up; // Cells.
    double *heights;    // At their corners.
    double lowest, highest;
    uint8_t *entered; // For each cell, a bit for each side by which the present level came in.
    allot_contour_line line;
    alt_points points;
} tracer;

static double corner_height(const tracer *t, int32_t i, int32_t j, int32_t corner)
{
    return t->heights[(j + corner_y[corner % 4]) * (t->across + 1) + i + corner_x[corner % 4]];
}

static bool is_high(const tracer *t, int32_t i, int32_t j, int32_t corner)
{
    return corner_height(t, i, j, corner) >= t->line.height;
}

static bool is_cell(const tracer *t, int32_t i, int32_t j)
{
    return i >= 0 && j >= 0 && i < t->across && j < t->up;
}

static allot_status add_crossing(tracer *t, int32_t i, int32_t j, int32_t side)
{
    // From the low end, so that both cells of a side find the same point.
    int32_t low = (side + is_high(t, i, j, side)) % 4, high = (2 * side + 1 - low + 4) % 4;
    double from = corner_height(t, i, j, low), to = corner_height(t, i, j, high);
    alt_vec at = alt_lerp((alt_vec){i + corner_x[low], j + corner_y[low]},
                          (alt_vec){i + corner_x[high], j + corner_y[high]},
                          (t->line.height - from) / (to - from));
    at = (alt_vec){t->origin.x + at.x * t->cell.x, t->origin.y + at.y * t->cell.y};
    if (t->points.count == 0 || !alt_same(at, t->points.items[t->points.count - 1]))
        ALT_NEED(ALT_PUSH(t->scratch, t->points, at));
    return ALLOT_OK;
}

// The side by which a line leaves. At a saddle, the cell's middle says which corners are joined.
static int32_t exit_side(const tracer *t, int32_t i, int32_t j, int32_t entry)
{
    bool far_right = is_high(t, i, j, entry + 2), far_left = is_high(t, i, j, entry + 3);
    if (!far_right) return (entry + (far_left ? 2 : 3)) % 4;
    double sum = 0;
    for (int32_t corner = 0; corner < 4; corner++) sum += corner_height(t, i, j, corner);
    return (entry + (far_left || sum / 4 >= t->line.height ? 1 : 3)) % 4;
}

static allot_status follow(tracer *t, int32_t i, int32_t j, int32_t side)
{
    t->points.count = 0;
    ALT_TRY(add_crossing(t, i, j, side));
    while (is_cell(t, i, j) && !(t->entered[j * t->across + i] >> side & 1)) {
        t->entered[j * t->across + i] |= (uint8_t)(1 << side);
        int32_t out = exit_side(t, i, j, side);
        ALT_TRY(add_crossing(t, i, j, out));
        i += beyond_x[out];
        j += beyond_y[out];
        side = (out + 2) % 4;
    }
    if (t->points.count < 2) return ALLOT_OK;
    t->line.points = ALT_COPY(&t->out->arena, alt_vec, t->points.items, t->points.count);
    t->line.point_count = t->points.count;
    ALT_NEED(t->line.points && ALT_PUSH(&t->out->arena, t->out->lines, t->line));
    return ALLOT_OK;
}

static allot_status try_entry(tracer *t, int32_t i, int32_t j, int32_t side)
{
    bool enters = is_high(t, i, j, side) && !is_high(t, i, j, side + 1);
    return enters ? follow(t, i, j, side) : ALLOT_OK;
}

// Lines that come in from the edge are followed first, so all that are left are closed.
// Each of those goes north somewhere, through a cell's side 0.
static allot_status trace_level(tracer *t)
{
    memset(t->entered, 0, (size_t)t->across * (size_t)t->up);
    for (int32_t i = 0; i < t->across; i++) {
        ALT_TRY(try_entry(t, i, 0, 0));
        ALT_TRY(try_entry(t, i, t->up - 1, 2));
    }
    for (int32_t j = 0; j < t->up; j++) {
        ALT_TRY(try_entry(t, t->across - 1, j, 1));
        ALT_TRY(try_entry(t, 0, j, 3));
    }
    for (int32_t j = 1; j < t->up; j++) {
        const double *row = &t->heights[(int64_t)j * (t->across + 1)];
        for (int32_t i = 0; i < t->across; i++)
            if (row[i] >= t->line.height && row[i + 1] < t->line.height)
                ALT_TRY(follow(t, i, j, 0));
    }
    return ALLOT_OK;
}

static allot_status sample(tracer *t, const allot_ground *ground)
{
    t->heights = ALT_NEW(t->scratch, double, (t->across + 1) * (t->up + 1));
    t->entered = ALT_NEW(t->scratch, uint8_t, t->across * t->up);
    ALT_NEED(t->heights && t->entered);
    t->lowest = INFINITY;
    t->highest = -INFINITY;
    for (int32_t j = 0; j <= t->up; j++)
        for (int32_t i = 0; i <= t->across; i++) {
            alt_vec at = {t->origin.x + i * t->cell.x, t->origin.y + j * t->cell.y};
            double height = t->heights[j * (t->across + 1) + i] = alt_ground_height(ground, at);
            t->lowest = alt_min(t->lowest, height);
            t->highest = alt_max(t->highest, height);
        }
    return ALLOT_OK;
}

static double round_interval(double range, double unit)
{
    static const double halves[] = {1, 2, 4}; // From 0.5, the finest that a survey bears out.
    for (int32_t step = 0, power = 1;; power *= ++step % 3 ? 1 : 10) {
        double interval = halves[step % 3] / 2 * power * unit;
        if (range <= USUAL_LEVELS * interval || power > INT32_MAX / 10) return interval;
    }
}

static allot_status trace(allot_context *context, const allot_ground *ground,
                          const allot_contour_options *options, tracer *t)
{
    alt_extent box = allot_ground_window(ground);
    if (options->window) box = alt_extent_common(box, *options->window);
    alt_vec size = alt_sub(box.high, box.low);
    t->origin = box.low;
    double unit = options->unit > 0 ? options->unit : 1, longer = alt_max(size.x, size.y);
    t->out->interval = options->interval > 0 ? options->interval : unit;
    if (!(size.x > 0 && size.y > 0)) return ALLOT_OK;
    double detail = options->detail > 0 ? options->detail : longer / USUAL_CELLS;
    detail = alt_max(detail, ground->grid.spacing);
    if (longer > MOST_CELLS * detail)
        return alt_fail(&context->error, ALLOT_TOO_LARGE, "the contours' detail is too fine");
    t->across = (int32_t)ceil(size.x / detail);
    t->up = (int32_t)ceil(size.y / detail);
    t->cell = (alt_vec){size.x / t->across, size.y / t->up};
    ALT_TRY(sample(t, ground));

    if (!(options->interval > 0)) t->out->interval = round_interval(t->highest - t->lowest, unit);
    double first = ceil(t->lowest / t->out->interval);
    double count = floor(t->highest / t->out->interval) - first + 1;
    if (!(count <= MOST_LEVELS))
        return alt_fail(&context->error, ALLOT_TOO_LARGE, "there would be over %d contour heights",
                        MOST_LEVELS);
    for (int32_t level = 0; level < count; level++) {
        ALT_TRY(alt_progress(context, "contours", level, (int64_t)count));
        t->line = (allot_contour_line){.height = (first + level) * t->out->interval,
                                       .major = fmod(first + level, MAJOR_EVERY) == 0};
        ALT_TRY(trace_level(t));
    }
    return ALLOT_OK;
}

allot_status allot_ground_contours(allot_context *context, const allot_ground *ground,
                                   const allot_contour_options *options, allot_contours **out)
{
    *out = NULL;
    allot_contour_options own;
    if (!alt_read_sized(options, ALT_SIZE_THROUGH(allot_contour_options, detail), &own,
                        sizeof own) &&
        options)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the options' size is not set");
    allot_contours *contours = alt_allocate(&context->allocator, sizeof *contours);
    if (!contours) return alt_finish(context, ALLOT_NO_MEMORY);
    *contours = (allot_contours){.arena = alt_arena_make(&context->allocator)};
    alt_arena scratch = alt_arena_make(&context->allocator);
    allot_status status =
        trace(context, ground, &own, &(tracer){.scratch = &scratch, .out = contours});
    alt_arena_free(&scratch);
    if (status == ALLOT_OK) *out = contours;
    else allot_contours_free(contours);
    return alt_finish(context, status);
}

void allot_contours_free(allot_contours *contours)
{
    if (!contours) return;
    allot_allocator allocator = contours->arena.allocator;
    alt_arena_free(&contours->arena);
    alt_release(&allocator, contours);
}

double allot_contours_interval(const allot_contours *contours)
{
    return contours->interval;
}

const allot_contour_line *allot_contours_get(const allot_contours *contours, int64_t index)
{
    return index >= 0 && index < contours->lines.count ? &contours->lines.items[index] : NULL;
}
