// Straight cuts of a holding in chosen directions, each placed by its area.
#include "base/sort.h"
#include "subdivide/halving.h"

// How dear a metre is, beside one along the piece's box. Cuts look best parallel to each other, and
// then square to the street.
#define PARALLEL 0.9
#define SQUARE 0.95
#define ASKEW 1.2

// A moving line keeps this far from vertices, so that it does not snap to them; and so an interval
// between two must be wider than twice that.
#define CLEAR_OF_VERTEX (2 * ALT_SNAP)
#define LEAST_INTERVAL (5 * ALT_SNAP)

// The search is bounded: directions about 15 degrees apart, the widest intervals in each, and
// enough bisections to take any block down to rounding.
enum { DIRECTIONS = 12, MOST_INTERVALS = 96, SOLVER_STEPS = 40 };

typedef struct {
    alt_halving *h;
    alt_vec normal;
    double weight;
    alt_doubles areas[3]; // At the start, the end and the middle of an interval.
} sweep;

static allot_status try_at(sweep *x, double offset, alt_doubles *areas)
{
    return alt_halving_try_line(x->h, (alt_line){x->normal, offset}, x->weight, areas);
}

// The most even split whose first piece has between these areas, or 0.
static int32_t split_between(const alt_halving *h, double least, double most)
{
    int32_t parts = alt_parts_nearest(h, alt_clamp(h->area / 2, least, most));
    parts += (alt_area_of_first(h, parts) < least) - (alt_area_of_first(h, parts) > most);
    bool within = parts >= 1 && parts < h->count && alt_area_of_first(h, parts) >= least &&
                  alt_area_of_first(h, parts) <= most;
    return within ? parts : 0;
}

// Between two vertices the same cuts stay on a moving line, and their first pieces only grow.
static allot_status search_between(sweep *x, double from, double to)
{
    const alt_doubles *areas = x->areas;
    ALT_TRY(try_at(x, from, &x->areas[0]));
    ALT_TRY(try_at(x, to, &x->areas[1]));
    for (int32_t i = 0; areas[0].count == areas[1].count && i < areas[0].count; i++) {
        int32_t parts = split_between(x->h, areas[0].items[i], areas[1].items[i]);
        double wanted = alt_area_of_first(x->h, parts), low = from, high = to;
        double near_enough = ALT_AREA_PRECISION * alt_min(wanted, x->h->area - wanted);
        for (int step = 0; parts > 0 && step < SOLVER_STEPS; step++) {
            double middle = (low + high) / 2;
            ALT_TRY(try_at(x, middle, &x->areas[2]));
            if (areas[2].count != areas[0].count || fabs(areas[2].items[i] - wanted) <= near_enough)
                break;
            if (areas[2].items[i] < wanted) low = middle;
            else high = middle;
        }
    }
    return ALLOT_OK;
}

// Sweeps a line across the piece: through each vertex, and by bisection between them.
static allot_status search_across(sweep *x)
{
    const allot_polygon *walks = &x->h->outline.walks;
    int32_t count = alt_point_count(walks);
    alt_keyed *stops = ALT_NEW(&x->h->s->worker->scratch, alt_keyed, count);
    alt_keyed *gaps = ALT_NEW(&x->h->s->worker->scratch, alt_keyed, count);
    ALT_NEED(stops && gaps);
    for (int32_t i = 0; i < count; i++)
        stops[i] = (alt_keyed){alt_dot(walks->points[i], x->normal), i};
    alt_sort(stops, count);
    for (int32_t i = 0; i + 1 < count; i++)
        gaps[i] = (alt_keyed){stops[i].key - stops[i + 1].key, i};
    alt_sort(gaps, count - 1);
    for (int32_t i = 0; i + 1 < count && i < MOST_INTERVALS && -gaps[i].key > LEAST_INTERVAL; i++) {
        const alt_keyed *stop = &stops[gaps[i].index];
        ALT_TRY(try_at(x, stop[0].key, NULL));
        ALT_TRY(search_between(x, stop[0].key + CLEAR_OF_VERTEX, stop[1].key - CLEAR_OF_VERTEX));
    }
    return ALLOT_OK;
}

// The line that has the first parts behind it. On concave land it may be several cuts.
static allot_status try_split(sweep *x, int32_t parts, bool *concave)
{
    const alt_halving *h = x->h;
    double share = alt_area_of_first(h, parts) / h->area;
    ALT_TRY(try_at(x, alt_line_at_share(&h->outline.walks, x->normal, share).offset, x->areas));
    *concave |= x->areas[0].count != 1;
    return ALLOT_OK;
}

allot_status alt_try_direction(alt_halving *h, alt_vec normal, double weight)
{
    int32_t splits[ALT_MOST_SPLITS], count = alt_splits_to_try(h, splits);
    sweep x = {h, normal, weight, {{0}}};
    for (int way = 0; way < (h->is_even ? 1 : 2); way++) {
        bool concave = false;
        for (int32_t i = 0; i < count; i++) ALT_TRY(try_split(&x, splits[i], &concave));
        if (concave) ALT_TRY(search_across(&x));
        x.normal = alt_scale(normal, -1);
    }
    return ALLOT_OK;
}

static allot_status box_axis(const alt_halving *h, alt_vec *axis)
{
    const allot_polygon *walks = &h->outline.walks;
    alt_box box;
    ALT_TRY(alt_box_around(&h->s->worker->scratch, walks->points, walks->ring_ends[0], &box));
    *axis = box.axis;
    return ALLOT_OK;
}

allot_status alt_try_directions(alt_halving *h, bool all)
{
    alt_vec axis;
    ALT_TRY(box_axis(h, &axis));
    alt_vec axes[] = {axis, alt_left(axis)};
    for (int i = all ? 2 : 0; i < (all ? DIRECTIONS : 2); i++) {
        // The box's two axes, then directions between them.
        alt_vec normal =
            alt_unit(alt_lerp(axes[i % 2], alt_left(axes[i % 2]), floor(i / 2.0) * 2 / DIRECTIONS));
        ALT_TRY(alt_try_direction(h, normal, all ? ASKEW : 1));
    }
    for (int32_t i = 0; !all && i < h->fronts.count; i++)
        ALT_TRY(alt_try_direction(h, h->fronts.items[i].along, SQUARE));
    return ALLOT_OK;
}

typedef struct {
    alt_vec normal;
    double weight;
} direction;

// Parallel to the last cut, square to a street, along a side line, or along the box.
enum { USUAL_DIRECTIONS = 3 + 3 * ALT_MOST_FRONTS };

static void add_direction(direction *list, int32_t *count, alt_vec normal, double weight)
{
    bool is_new = alt_length(normal) > 0;
    for (int32_t i = 0; i < *count; i++)
        is_new &= fabs(alt_cross(list[i].normal, normal)) > ALT_CLEARLY;
    if (is_new) list[(*count)++] = (direction){normal, weight};
}

allot_status alt_try_usual_cuts(alt_halving *h, bool *concave)
{
    direction list[USUAL_DIRECTIONS];
    int32_t count = 0;
    alt_vec axis;
    ALT_TRY(box_axis(h, &axis));
    if (h->needs_street) add_direction(list, &count, h->parallel, PARALLEL);
    for (int32_t i = 0; i < h->fronts.count; i++)
        add_direction(list, &count, h->fronts.items[i].along, SQUARE);
    for (int32_t i = 0; i < 2 * h->fronts.count; i++)
        add_direction(list, &count, alt_left(h->fronts.items[i / 2].away[i % 2]), 1);
    add_direction(list, &count, axis, 1);
    add_direction(list, &count, alt_left(axis), 1);
    int32_t parts = alt_parts_nearest(h, h->area / 2);
    sweep x = {.h = h};
    for (int32_t i = 0; i < count; i++)
        for (int way = 0; way < (h->is_even ? 1 : 2); way++) {
            x.normal = alt_scale(list[i].normal, way ? -1 : 1);
            x.weight = list[i].weight;
            ALT_TRY(try_split(&x, parts, concave));
        }
    return ALLOT_OK;
}
