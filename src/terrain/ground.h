// ground.h: reading heights and slopes, cheaply enough for a search's inner loop.
#pragma once
#include "allot_ground.h"
#include "geometry/vector.h"

// A slope is measured across this many metres, which is about the size of a house and its yard.
#define ALT_SLOPE_SPAN 20.0

struct allot_ground {
    allot_grid grid;
    // Where the grid's first point is and which way its rows run, in the coordinates of whoever
    // asks: the world's, unless this is a view from alt_ground_in_frame().
    alt_frame frame;
    double per_metre; // 1 / grid.spacing
};

// A view of the same heights for points in `frame`. It lasts as long as `ground`, and is neither
// shared nor freed.
static inline allot_ground alt_ground_in_frame(const allot_ground *ground, alt_frame frame)
{
    allot_ground view = *ground;
    view.frame.origin = alt_to_frame(frame, ground->frame.origin);
    view.frame.axis = alt_to_frame((alt_frame){.axis = frame.axis}, ground->frame.axis);
    return view;
}

// The height at a column and a row that need not be whole.
static inline double alt_grid_height(const allot_grid *grid, double column, double row)
{
    // In this order NaN becomes 0, so that no place reads outside the grid.
    double x = alt_min(alt_max(column, 0), grid->columns - 1);
    double y = alt_min(alt_max(row, 0), grid->rows - 1);
    int32_t i = (int32_t)alt_min(x, grid->columns - 2), j = (int32_t)alt_min(y, grid->rows - 2);
    const float *low = grid->heights + (size_t)j * (size_t)grid->columns + i;
    const float *high = low + grid->columns;
    double south = low[0] + (x - i) * ((double)low[1] - low[0]);
    double north = high[0] + (x - i) * ((double)high[1] - high[0]);
    return south + (y - j) * (north - south);
}

static inline double alt_ground_height(const allot_ground *ground, alt_vec p)
{
    alt_vec at = alt_scale(alt_to_frame(ground->frame, p), ground->per_metre);
    return alt_grid_height(&ground->grid, at.x, at.y);
}

// Points uphill, and is as long as the rise in one metre, measured across `span` metres.
static inline alt_vec alt_ground_gradient(const allot_ground *ground, alt_vec p, double span)
{
    const allot_grid *grid = &ground->grid;
    alt_vec at = alt_scale(alt_to_frame(ground->frame, p), ground->per_metre);
    double half = span / 2 * ground->per_metre;
    alt_vec rise = {
        alt_grid_height(grid, at.x + half, at.y) - alt_grid_height(grid, at.x - half, at.y),
        alt_grid_height(grid, at.x, at.y + half) - alt_grid_height(grid, at.x, at.y - half)};
    return alt_from_frame((alt_frame){.axis = ground->frame.axis}, alt_scale(rise, 1 / span));
}

// In percent. This is what `slope_max` bounds, at a parcel's centroid.
static inline double alt_ground_slope(const allot_ground *ground, alt_vec p)
{
    return 100 * alt_length(alt_ground_gradient(ground, p, ALT_SLOPE_SPAN));
}

// Heights, slopes and grades are given out to two decimals, as no survey bears out more.
static inline double alt_hundredths(double value)
{
    return round(100 * value) / 100;
}

// ALLOT_BAD_ARGUMENT if it has a ground, and limits that cannot be.
allot_status alt_terrain_check(allot_context *context, allot_terrain terrain);
