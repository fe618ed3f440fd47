// Spot heights as a surface: flat triangles between them, by Delaunay's rule, as surveyors make it.
#include "terrain/heights.h"

#include <gdal_alg.h>
#include <stdlib.h>

#define SPACING 1.0 // Of the grid, in metres.
// Round the grid, spots are kept on this many cells each way, which reach a grid's size beyond it.
// They only carry the triangles to its edge.
enum { OUTER_CELLS = 96 };
// Spots that stray less than this many metres from a line enclose nothing.
#define LEAST_BREADTH 0.01

static int32_t cell_along(double at, double low, double high, int32_t cells)
{
    return (int32_t)alt_clamp((at - low) / (high - low) * cells, 0, cells - 1);
}

// Keeps the first spot in each cell of the grid, as a scan has far more than the grid can show.
static allot_status thin(const alt_io_heights *h, alt_io_spots *spots)
{
    const allot_grid *grid = &h->grid;
    int32_t inner = grid->columns * grid->rows, kept = 0;
    bool *taken = calloc((size_t)inner + (size_t)OUTER_CELLS * OUTER_CELLS, sizeof *taken);
    ALT_NEED(taken);
    double size = alt_distance(h->box.low, h->box.high);
    for (int32_t i = 0; i < spots->count; i++) {
        alt_vec p = spots->items[i].at;
        bool inside = alt_extent_meet(h->box, (alt_extent){p, p});
        alt_extent box = alt_extent_of(h->box.low, h->box.high, inside ? 0 : size);
        int32_t columns = inside ? grid->columns : OUTER_CELLS;
        int32_t cell =
            (inside ? 0 : inner) + cell_along(p.x, box.low.x, box.high.x, columns) +
            cell_along(p.y, box.low.y, box.high.y, inside ? grid->rows : OUTER_CELLS) * columns;
        if (!taken[cell]) spots->items[kept++] = spots->items[i];
        taken[cell] = true;
    }
    spots->count = kept;
    free(taken);
    return ALLOT_OK;
}

static bool enclose_land(const alt_io_spots *spots)
{
    alt_vec first = spots->items[0].at, farthest = first;
    for (int32_t i = 1; i < spots->count; i++)
        if (alt_distance(first, spots->items[i].at) > alt_distance(first, farthest))
            farthest = spots->items[i].at;
    alt_vec along = alt_unit(alt_sub(farthest, first));
    for (int32_t i = 1; i < spots->count; i++)
        if (fabs(alt_cross(along, alt_sub(spots->items[i].at, first))) > LEAST_BREADTH) return true;
    return false;
}

// The corners are in cells of the grid.
static void fill_triangle(alt_io_heights *h, const alt_vec *corners, const double *heights)
{
    const double slack = 1e-9; // So that a point on an edge is in one triangle at least.
    alt_vec u = alt_sub(corners[1], corners[0]), v = alt_sub(corners[2], corners[0]);
    double area = alt_cross(u, v);
    alt_extent box = alt_extent_around(corners, 3, slack);
    if (area == 0) return;
    for (int32_t j = (int32_t)ceil(alt_max(box.low.y, 0)); j <= box.high.y && j < h->grid.rows; j++)
        for (int32_t i = (int32_t)ceil(alt_max(box.low.x, 0));
             i <= box.high.x && i < h->grid.columns; i++) {
            alt_vec p = alt_sub((alt_vec){i, j}, corners[0]);
            double s = alt_cross(p, v) / area, t = alt_cross(u, p) / area;
            float *height = &h->heights[j * h->grid.columns + i];
            if (s >= -slack && t >= -slack && s + t <= 1 + slack && isnan(*height))
                *height = (float)((1 - s - t) * heights[0] + s * heights[1] + t * heights[2]);
        }
}

static allot_status fill_grid(alt_io_heights *h, const char *path, const alt_io_spots *spots,
                              double *x, double *y)
{
    for (int32_t i = 0; i < spots->count; i++) {
        x[i] = (spots->items[i].at.x - h->grid.origin.x) / h->grid.spacing;
        y[i] = (spots->items[i].at.y - h->grid.origin.y) / h->grid.spacing;
    }
    GDALTriangulation *all = GDALTriangulationCreateDelaunay(spots->count, x, y);
    if (!all) return alt_io_fail_gdal(h->io, path, "made into triangles");
    allot_status status = ALLOT_OK;
    for (int f = 0; status == ALLOT_OK && f < all->nFacets; f++) {
        alt_vec corners[3];
        double heights[3];
        for (int k = 0; k < 3; k++) {
            int spot = all->pasFacets[f].anVertexIdx[k];
            corners[k] = (alt_vec){x[spot], y[spot]};
            heights[k] = spots->items[spot].height;
        }
        fill_triangle(h, corners, heights);
        status = alt_io_check_cancel(h->io);
    }
    GDALTriangulationFree(all);
    return status;
}

allot_status alt_io_heights_of_spots(alt_io_heights *h, const char *path, alt_io_spots *spots)
{
    if (!enclose_land(spots))
        return alt_io_fail(h->io, ALLOT_BAD_FILE,
                           "%s: its heights all lie on one line, so they make no surface", path);
    ALT_TRY(alt_io_heights_start(h, SPACING));
    ALT_TRY(thin(h, spots));
    if (spots->count < 3 || !enclose_land(spots)) return ALLOT_OK; // They are all far away.
    double *x = calloc(2 * (size_t)spots->count, sizeof *x);
    ALT_NEED(x);
    allot_status status = fill_grid(h, path, spots, x, x + spots->count);
    free(x);
    return status;
}
