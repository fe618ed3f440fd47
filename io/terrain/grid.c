// What rasters and surveys have in common: the grid, and the unit of their heights.
#include "base/values.h"
#include "terrain/heights.h"

#include <stdlib.h>

#define MOST_POINTS 4e6 // 16 MB, which is 4 km square at 2 m.

// In metres. Below the first lie the usual marks for no data, such as -999. The second is Everest
// in feet, so that such a mistake is seen and told.
#define LOWEST (-500)
#define HIGHEST 30000

allot_status alt_io_heights_start(alt_io_heights *h, double spacing)
{
    if (h->heights) return ALLOT_OK;
    alt_vec size = alt_sub(h->box.high, h->box.low);
    while ((size.x / spacing + 1) * (size.y / spacing + 1) > MOST_POINTS + 1) spacing *= 2;
    alt_vec first = {floor(h->box.low.x / spacing), floor(h->box.low.y / spacing)};
    h->grid = (allot_grid){
        sizeof h->grid, .columns = (int32_t)alt_max(ceil(h->box.high.x / spacing) - first.x, 1) + 1,
        .rows = (int32_t)alt_max(ceil(h->box.high.y / spacing) - first.y, 1) + 1,
        .origin = alt_scale(first, spacing), .spacing = spacing};
    size_t count = (size_t)h->grid.columns * (size_t)h->grid.rows;
    ALT_NEED(h->grid.heights = h->heights = malloc(count * sizeof *h->heights));
    for (size_t i = 0; i < count; i++) h->heights[i] = NAN;
    return ALLOT_OK;
}

bool alt_io_is_height(double metres)
{
    return metres >= LOWEST && metres <= HIGHEST;
}

static double unit_named(const char *word)
{
    static const char *const survey_feet[] = {"US survey foot", "ftUS", "Foot_US", NULL};
    double metres = 1;
    if (!word || alt_io_is_blank(word)) return 0;
    if (alt_io_among(word, survey_feet)) word = "us-ft";
    return alt_convert(alt_span_of(word), "m", &metres) ? metres : 0;
}

allot_status alt_io_height_unit(alt_io_heights *h, const char *path, const char *word, bool feet,
                                double *out)
{
    *out = h->io->terrain.unit > 0 ? h->io->terrain.unit : unit_named(word);
    if (*out > 0) return ALLOT_OK;
    *out = feet ? ALT_IO_FOOT : 1;
    if (feet)
        alt_io_notice(
            h->io,
            "%s does not name the unit of its heights, so they are taken as feet, like its "
            "other coordinates; --terrain-unit m says otherwise",
            path);
    else ALT_NEED(h->unit_unsaid = alt_arena_text(&h->io->arena, path));
    return ALLOT_OK;
}
