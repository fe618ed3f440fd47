// A raster's heights in the job's plane: bilinear between the middles of its cells, as GDAL's own
// resampling has them. Only the cells under the grid are read, and always at full resolution, since
// a raster's overviews may lie in other files.
#include "read/raster.h"
#include "terrain/heights.h"

#include <stdlib.h>

// Only every 16th point of the grid is projected. Between them a projection is linear to well under
// a millimetre.
enum { STRIDE = 16 };
// Metres between the grid's points. The coarser is within a few centimetres of a raster whose cells
// are at least COARSE_CELL wide, and the finer is as much as a street or a lot can follow.
#define FINE 1.0
#define COARSE 2.0
#define COARSE_CELL 4.0

typedef struct {
    alt_io_heights *h;
    const char *path;
    GDALDatasetH raster;
    alt_io_transform transform; // From the plane to the raster's system,
    double to_cells[6];         // and on to its cells.
    double unit;                // Of its heights.
    alt_vec *controls;          // Every STRIDE-th point of the grid, in cells.
    int32_t control_columns, control_rows;
    int32_t left, top, width, height; // The cells that are needed.
    int32_t pooled;                   // This many of them each way make one of `cells`.
    int32_t across, down;
    float *cells;
} reader;

static void to_cells(const reader *r, alt_vec *points, int32_t count)
{
    alt_io_transform_apply(&r->transform, points, count);
    for (alt_vec *p = points; p < points + count; p++)
        GDALApplyGeoTransform((double *)r->to_cells, p->x, p->y, &p->x, &p->y);
}

// How many cells make a metre, near the grid's middle.
static double cells_a_metre(const reader *r)
{
    alt_vec middle = alt_lerp(r->h->box.low, r->h->box.high, 0.5);
    alt_vec p[] = {middle, {middle.x + 1, middle.y}, {middle.x, middle.y + 1}};
    to_cells(r, p, ALT_COUNT(p));
    return sqrt(fabs(alt_cross(alt_sub(p[1], p[0]), alt_sub(p[2], p[0]))));
}

// Leaves `width` 0 if the raster misses the grid.
static allot_status find_window(reader *r)
{
    r->control_columns = (r->h->grid.columns - 1) / STRIDE + 2;
    r->control_rows = (r->h->grid.rows - 1) / STRIDE + 2;
    int32_t count = r->control_columns * r->control_rows;
    ALT_NEED(r->controls = calloc((size_t)count, sizeof *r->controls));
    for (int32_t i = 0; i < count; i++)
        r->controls[i] = alt_io_heights_point(r->h, i % r->control_columns * STRIDE,
                                              i / r->control_columns * STRIDE);
    to_cells(r, r->controls, count);
    alt_extent box = ALT_NO_EXTENT;
    for (const alt_vec *p = r->controls; p < r->controls + count; p++)
        if (isfinite(p->x) && isfinite(p->y)) box = alt_extent_join(box, alt_extent_of(*p, *p, 1));
    alt_vec low = {floor(alt_max(box.low.x, 0)), floor(alt_max(box.low.y, 0))};
    alt_vec high = {ceil(alt_min(box.high.x, GDALGetRasterXSize(r->raster))),
                    ceil(alt_min(box.high.y, GDALGetRasterYSize(r->raster)))};
    if (!(low.x < high.x && low.y < high.y)) return ALLOT_OK;
    r->left = (int32_t)low.x;
    r->top = (int32_t)low.y;
    r->width = (int32_t)(high.x - low.x);
    r->height = (int32_t)(high.y - low.y);
    return ALLOT_OK;
}

// `line` has room for a row of the window, and then for a sum and a count of each pooled cell.
static allot_status read_pooled_row(reader *r, int32_t row, double *line)
{
    GDALRasterBandH band = GDALGetRasterBand(r->raster, 1);
    alt_io_band_values values = alt_io_band_values_of(band);
    double *sums = line + r->width, *counts = sums + r->across;
    for (int32_t i = 0; i < r->across; i++) sums[i] = counts[i] = 0;
    for (int32_t y = row * r->pooled; y < r->height && y - row * r->pooled < r->pooled; y++) {
        ALT_TRY(alt_io_check_cancel(r->h->io));
        if (GDALRasterIO(band, GF_Read, r->left, r->top + y, r->width, 1, line, r->width, 1,
                         GDT_Float64, 0, 0))
            return alt_io_fail_gdal(r->h->io, r->path, "read");
        for (int32_t x = 0; x < r->width; x++) {
            double height = r->unit * alt_io_cell_value(&values, line[x]);
            if (!alt_io_is_height(height)) continue;
            sums[x / r->pooled] += height;
            counts[x / r->pooled]++;
        }
    }
    for (int32_t i = 0; i < r->across; i++)
        r->cells[(size_t)row * (size_t)r->across + (size_t)i] =
            counts[i] > 0 ? (float)(sums[i] / counts[i]) : NAN;
    return ALLOT_OK;
}

// Cells that are much finer than the grid are averaged, which also bounds the memory.
static allot_status read_cells(reader *r)
{
    double by_size = r->h->grid.spacing * cells_a_metre(r);
    double by_count =
        sqrt((double)r->width * r->height / r->control_columns / r->control_rows) / (2 * STRIDE);
    r->pooled = (int32_t)alt_clamp(alt_max(by_size + ALT_SNAP, by_count), 1, r->width);
    r->across = (r->width - 1) / r->pooled + 1;
    r->down = (r->height - 1) / r->pooled + 1;
    r->cells = calloc((size_t)r->across * (size_t)r->down, sizeof *r->cells);
    double *line = calloc((size_t)r->width + 2 * (size_t)r->across, sizeof *line);
    allot_status status = r->cells && line ? ALLOT_OK : ALLOT_NO_MEMORY;
    for (int32_t row = 0; status == ALLOT_OK && row < r->down; row++)
        status = read_pooled_row(r, row, line);
    free(line);
    return status;
}

// NaN if the cell that holds the place has no data. Its neighbours count if they have.
static double height_at(const reader *r, alt_vec place)
{
    double x = place.x - r->left, y = place.y - r->top;
    if (!(x >= 0 && y >= 0 && x <= r->width && y <= r->height)) return NAN;
    x = alt_clamp(x / r->pooled - 0.5, 0, r->across - 1);
    y = alt_clamp(y / r->pooled - 0.5, 0, r->down - 1);
    if (isnan(r->cells[lround(y) * r->across + lround(x)])) return NAN;
    double sum = 0, total = 0;
    for (int64_t j = (int64_t)y; j <= (int64_t)ceil(y); j++)
        for (int64_t i = (int64_t)x; i <= (int64_t)ceil(x); i++) {
            double weight = (1 - fabs(x - (double)i)) * (1 - fabs(y - (double)j));
            if (isnan(r->cells[j * r->across + i])) continue;
            sum += weight * r->cells[j * r->across + i];
            total += weight;
        }
    return sum / total;
}

static void fill_grid(const reader *r)
{
    const allot_grid *grid = &r->h->grid;
    for (int32_t j = 0; j < grid->rows; j++)
        for (int32_t i = 0; i < grid->columns; i++) {
            float *height = &r->h->heights[j * grid->columns + i];
            if (!isnan(*height)) continue;
            const alt_vec *low = &r->controls[j / STRIDE * r->control_columns + i / STRIDE];
            const alt_vec *high = low + r->control_columns;
            double across = (double)(i % STRIDE) / STRIDE, up = (double)(j % STRIDE) / STRIDE;
            *height = (float)height_at(r, alt_lerp(alt_lerp(low[0], low[1], across),
                                                   alt_lerp(high[0], high[1], across), up));
        }
}

// One of ours is read whole, at its own spacing. Its plane is the job's, or very near it.
static allot_status start_saved(reader *r, OGRSpatialReferenceH system)
{
    double place[6];
    (void)GDALGetGeoTransform(r->raster, place);
    alt_vec first = {place[0] + place[1] / 2, place[3] + place[5] / 2};
    alt_vec last = {first.x + place[1] * (GDALGetRasterXSize(r->raster) - 1),
                    first.y + place[5] * (GDALGetRasterYSize(r->raster) - 1)};
    alt_vec corners[] = {first, last, {first.x, last.y}, {last.x, first.y}};
    alt_io_transform back = {.scale = 1};
    const alt_io_plane *plane = &r->h->io->plane;
    if (!plane->working) r->transform = back; // It is in metres, whatever the drawing was in.
    else (void)alt_io_transform_between(system ? system : plane->input, plane->working, &back);
    alt_io_transform_apply(&back, corners, ALT_COUNT(corners));
    alt_io_transform_free(&back);
    r->h->box = alt_extent_around(corners, ALT_COUNT(corners), 0);
    r->unit = 1;
    if (!alt_in_range(r->h->box.low) || !alt_in_range(r->h->box.high) || !(place[1] >= ALT_SNAP))
        return alt_io_fail(r->h->io, ALLOT_BAD_FILE, "%s: its ground is damaged", r->path);
    return alt_io_heights_start(r->h, place[1]);
}

static allot_status start_given(reader *r, OGRSpatialReferenceH system)
{
    const alt_io_plane *plane = &r->h->io->plane;
    if (!system) system = plane->input;
    double level = !system                  ? plane->unit
                   : OSRIsProjected(system) ? OSRGetLinearUnits(system, NULL)
                                            : 0;
    ALT_TRY(alt_io_height_unit(r->h, r->path,
                               GDALGetRasterUnitType(GDALGetRasterBand(r->raster, 1)),
                               fabs(level / ALT_IO_FOOT - 1) < 1e-4, &r->unit));
    return alt_io_heights_start(r->h, cells_a_metre(r) * COARSE_CELL > 1 ? FINE : COARSE);
}

static allot_status read_raster(reader *r, OGRSpatialReferenceH system, bool saved)
{
    ALT_TRY(alt_io_raster_place(r->h->io, r->path, r->raster, &r->transform, r->to_cells));
    ALT_TRY(saved ? start_saved(r, system) : start_given(r, system));
    ALT_TRY(find_window(r));
    if (r->width == 0) return ALLOT_OK;
    ALT_TRY(read_cells(r));
    fill_grid(r);
    return ALLOT_OK;
}

allot_status alt_io_heights_of_raster(alt_io_heights *h, const char *path, GDALDatasetH raster,
                                      bool saved)
{
    reader r = {h, path, raster, .transform = {.scale = 1}};
    OGRSpatialReferenceH system = alt_io_system_copy(GDALGetSpatialRef(raster));
    allot_status status = read_raster(&r, system, saved);
    alt_io_system_free(system);
    alt_io_transform_free(&r.transform);
    free(r.controls);
    free(r.cells);
    return status;
}
