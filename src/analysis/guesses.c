// Each guess inverts one style: it asks which bounds would make that style give the survey's median
// parcel. Quantiles stand in for the mean and deviation of Vanegas et al. 2012, which one park can
// throw off. The guesses need only be near, as the search scales and improves them.
#include "analysis/guesses.h"
#include "base/assert.h"

// The quantiles that are read: a small lot that is no sliver, the median, and large lots.
#define SMALL 0.15
#define MEDIAN 0.5
#define WIDE 0.9
#define LARGE 0.95
// A bound lies a fifth beyond its quantile, so that it seldom binds.
#define BELOW 0.8
#define ABOVE 1.2
// Halving leaves lots from half the bound up to the bound, so their median is the bound over the
// root of 2. The lower bound must let them be halved unevenly.
#define BOUND_OVER_MEDIAN 1.42
#define LEAST_OF_BOUND 0.4
// A limit on depth is a little more than the median, so that it leaves ordinary lots whole.
#define DEPTH_ROOM 1.15
// Among joined lots, a plain one is found a little below the median; and some are always plain.
#define PLAIN 0.4
#define MOST_JOINED 0.85
// Surveyed lots are more regular than the default.
#define IRREGULARITY 0.15
// With so few parcels to a block, leaving the blocks whole is worth a try.
#define FEW_PARCELS 3

typedef struct {
    const alt_target *target;
    alt_lot_settings *items;
    int32_t count;
} guesses;

static double surveyed(const guesses *g, allot_measure measure, double share)
{
    return alt_quantile(g->target->sorted[measure], g->target->count, share);
}

static void guess_boxes(guesses *g, alt_lot_settings o)
{
    o.style = ALT_STYLE_RECURSIVE;
    o.standard.area_max = BOUND_OVER_MEDIAN * surveyed(g, ALLOT_MEASURE_AREA, MEDIAN);
    o.standard.area_min = alt_min(o.standard.area_min, LEAST_OF_BOUND * o.standard.area_max);
    o.standard.width_max = ABOVE * surveyed(g, ALLOT_MEASURE_WIDTH, WIDE);
    g->items[g->count++] = o;
    o.street_access = 0;
    if (g->target->landlocked) g->items[g->count++] = o;
}

// Skeleton lots aim at the middle of the bounds on width, and offset lots at that on area.
static void guess_rows(guesses *g, alt_lot_settings o)
{
    double area = surveyed(g, ALLOT_MEASURE_AREA, MEDIAN);
    double width = surveyed(g, ALLOT_MEASURE_WIDTH, MEDIAN);
    double depth = width * surveyed(g, ALLOT_MEASURE_ASPECT, MEDIAN);
    alt_lot_settings by_width = o, by_area = o;
    by_width.style = ALT_STYLE_SKELETON;
    by_width.standard.width_max = 2 * width - o.standard.width_min;
    by_width.standard.area_max = alt_max(2 * area, surveyed(g, ALLOT_MEASURE_AREA, LARGE));
    g->items[g->count++] = by_width;

    by_area.style = ALT_STYLE_OFFSET;
    by_area.standard.area_max = 2 * area - o.standard.area_min;
    by_area.standard.width_max = ABOVE * surveyed(g, ALLOT_MEASURE_WIDTH, WIDE);
    by_area.depth = depth;
    g->items[g->count++] = by_area;
    by_area.depth = 2 * depth;
    g->items[g->count++] = by_area;

    by_width.depth = DEPTH_ROOM * depth;
    g->items[g->count++] = by_width;
    by_width.inner = ALT_STYLE_RECURSIVE;
    if (g->target->landlocked) g->items[g->count++] = by_width;
}

// Takes the parcels of more than twice the usual area as lots that were joined. False if none is.
static bool guess_holdings(const guesses *g, alt_lot_settings *o)
{
    const double *areas = g->target->sorted[ALLOT_MEASURE_AREA];
    double usual = surveyed(g, ALLOT_MEASURE_AREA, PLAIN), lots = 0;
    int32_t plain = g->target->count;
    while (areas[plain - 1] > 2 * usual) lots += areas[--plain] / usual;
    if (lots == 0) return false;
    o->merge_share = alt_min(lots / (lots + plain), MOST_JOINED);
    o->merge_size = lots / (g->target->count - plain);
    return true;
}

int32_t alt_guess(const alt_target *target, const alt_lot_settings *base,
                  alt_lot_settings out[ALT_MOST_GUESSES])
{
    guesses g = {target, out, 0};
    alt_lot_settings o = *base;
    o.standard.area_min = BELOW * surveyed(&g, ALLOT_MEASURE_AREA, SMALL);
    o.standard.width_min = BELOW * surveyed(&g, ALLOT_MEASURE_WIDTH, SMALL);
    o.merge_side = target->heavy_sides[0];
    o.irregularity = IRREGULARITY;
    guess_rows(&g, o);
    guess_boxes(&g, o);
    if (guess_holdings(&g, &o)) {
        guess_rows(&g, o);
        guess_boxes(&g, o);
    }
    o.style = ALT_STYLE_NONE;
    if (target->count <= FEW_PARCELS * target->block_count) g.items[g.count++] = o;
    ALT_ASSERT(g.count <= ALT_MOST_GUESSES);
    return g.count;
}
