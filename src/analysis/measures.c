// The measures of one parcel's shape.
#include "parcel/measures.h"
#include "analysis/survey.h"
#include "layout/shape.h"

// Of angles and of sides, as in Chen 2024.
static const double shape_weights[2] = {0.75, 0.25};

static const struct {
    const char *name, *unit;
} words[ALT_MEASURES] = {{"area", "m2"},    {"width", "m"},       {"aspect", ""}, {"frontage", "m"},
                         {"neighbors", ""}, {"irregularity", ""}, {"access", ""}};

const char *allot_measure_name(allot_measure measure)
{
    return (unsigned)measure < ALT_MEASURES ? words[measure].name : NULL;
}

const char *allot_measure_unit(allot_measure measure)
{
    return (unsigned)measure < ALT_MEASURES ? words[measure].unit : NULL;
}

allot_status alt_measure_surveyed(alt_arena *scratch, alt_surveyed *parcel)
{
    const allot_polygon *outline = &parcel->shape.outline;
    int32_t count = outline->ring_ends[0];
    alt_mark mark = alt_arena_mark(scratch);
    allot_parcel measured;
    ALT_TRY(alt_parcel_measure_shape(scratch, outline, &measured));
    alt_plot_ring ring = {ALT_COPY(scratch, alt_vec, outline->points, count),
                          alt_arena_zeroed(scratch, (size_t)count, sizeof *ring.borders), count};
    int32_t *corners = ALT_NEW(scratch, int32_t, count + 1);
    ALT_NEED(ring.points && ring.borders && corners);
    int32_t corner_count = alt_plot_ring_corners(ring, measured.area, corners);
    parcel->measures[ALLOT_MEASURE_AREA] = measured.area;
    parcel->measures[ALLOT_MEASURE_WIDTH] = measured.width;
    parcel->measures[ALLOT_MEASURE_ASPECT] = measured.depth / measured.width;
    parcel->measures[ALLOT_MEASURE_IRREGULARITY] =
        alt_max(alt_irregularity(ring.points, corners, corner_count, shape_weights, NULL, 0), 0);
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
