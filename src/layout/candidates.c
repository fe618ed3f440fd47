// Streamlines start at even steps round the plot, at its neighbours' forks and at its re-entrant
// corners. The best are then moved sideways until they halve it.
#include "layout/candidates.h"

#include "base/sort.h"

enum {
    EVEN_SEEDS = 20,
    FORK_SEEDS = 12,
    CORNER_SEEDS = 8,
    HOLE_SEEDS = 4,
    SEEDED_HOLES = 4,
    HALVED = 4
};

// A line's end is drawn to a fork within this share of the plot's size.
#define PULL 0.15
// In times the least area. The arms of a larger star would become streets, and meet at 120 degrees.
#define LARGEST_STAR 12

typedef struct {
    double place; // Along the outer ring. NAN for a seed that is not to be moved.
    alt_scored_cut scored;
} trial;

typedef struct {
    alt_tracer tracer;
    alt_scorer scorer;
    alt_plot_ring ring;
    double *along; // For each point of the outer ring, and then its length.
    int32_t *corners, corner_count;
    double pull;
    ALT_LIST(trial) trials;
} search;

static alt_ring_location location_at(const search *s, double place)
{
    double around = s->along[s->ring.count];
    place -= around * floor(place / around);
    int32_t low = 0, high = s->ring.count;
    while (high - low > 1) {
        int32_t middle = (low + high) / 2;
        if (s->along[middle] <= place) low = middle;
        else high = middle;
    }
    return alt_tracer_location(&s->tracer, low,
                               (place - s->along[low]) / (s->along[low + 1] - s->along[low]));
}

// The boundary's direction between two places, which overlooks what lies between.
static alt_vec course(const search *s, double from, double to)
{
    return alt_unit(alt_sub(location_at(s, to).at, location_at(s, from).at));
}

static allot_status keep(search *s, trial *t)
{
    if (t->scored.cut.count == 0) return ALLOT_OK;
    ALT_TRY(alt_cut_score(&s->scorer, &t->scored));
    ALT_NEED(ALT_PUSH(s->tracer.arena, s->trials, *t));
    return ALLOT_OK;
}

static allot_status try_seed(search *s, alt_ring_location from, alt_vec heading, double place,
                             double pull)
{
    trial t = {.place = place};
    ALT_TRY(alt_tracer_cut(&s->tracer, from, heading, pull, &t.scored.cut));
    return keep(s, &t);
}

static alt_vec inwards_at(const search *s, double place)
{
    return alt_left(course(s, place - s->tracer.step / 4, place + s->tracer.step / 4));
}

static allot_status try_place(search *s, double place, double pull)
{
    return try_seed(s, location_at(s, place), inwards_at(s, place), place, pull);
}

static double side_length(const search *s, int32_t side)
{
    double length = s->along[s->corners[(side + 1) % s->corner_count]] - s->along[s->corners[side]];
    return length > 0 ? length : length + s->along[s->ring.count];
}

static allot_status seed_evenly(search *s, int32_t seeds)
{
    double around = s->along[s->ring.count], start = s->along[s->corners[0]];
    if (s->corner_count > 8) {
        for (int32_t i = 0; i < 2 * seeds; i++)
            ALT_TRY(try_place(s, start + around * (i + 0.5) / (2 * seeds), s->pull));
        return ALLOT_OK;
    }
    for (int32_t side = 0; side < s->corner_count; side++) {
        double length = side_length(s, side);
        int32_t count = (int32_t)(seeds * length / around - 0.4999) | 1; // One is in the middle.
        for (int32_t i = 1; i <= count; i++)
            ALT_TRY(try_place(s, s->along[s->corners[side]] + length * i / (count + 1), s->pull));
    }
    return ALLOT_OK;
}

static allot_status seed_at_forks(search *s)
{
    int32_t forks = 0, seen = 0;
    for (int32_t i = 0; i < s->ring.count; i++)
        forks += (s->ring.borders[i].flags & ALT_AT_FORK) != 0;
    for (int32_t i = 0; i < s->ring.count; i++) {
        if (!(s->ring.borders[i].flags & ALT_AT_FORK) || seen++ % (forks / (2 * FORK_SEEDS) + 1))
            continue;
        double place = s->along[i], reach = s->tracer.step / 4;
        if (alt_dot(course(s, place - reach, place), course(s, place, place + reach)) <
            ALT_STRAIGHT)
            continue;
        ALT_TRY(try_seed(s, (alt_ring_location){i, s->ring.points[i]}, inwards_at(s, place), NAN,
                         s->pull));
    }
    return ALLOT_OK;
}

// From the deepest re-entrant corners: square to either side, and between them.
static allot_status seed_at_corners(search *s)
{
    alt_keyed *deepest = ALT_NEW(s->tracer.arena, alt_keyed, s->corner_count);
    ALT_NEED(deepest);
    int32_t count = 0, n = s->corner_count;
    const alt_vec *p = s->ring.points;
    for (int32_t k = 0; k < n; k++) {
        alt_vec at = p[s->corners[k]];
        double bite = alt_cross(alt_sub(at, p[s->corners[(k + n - 1) % n]]),
                                alt_sub(p[s->corners[(k + 1) % n]], at));
        if (bite < 0)
            deepest[count++] = (alt_keyed){(float)(bite / s->tracer.plot.area), s->corners[k]};
    }
    alt_sort(deepest, count);
    for (int32_t k = 0; k < count && k < CORNER_SEEDS; k++) {
        int32_t i = deepest[k].index;
        double place = s->along[i];
        alt_vec in = course(s, place - s->tracer.step, place),
                out = course(s, place, place + s->tracer.step);
        alt_vec headings[] = {alt_left(in), alt_left(out), alt_unit(alt_sub(in, out))};
        for (int32_t h = 0; h < 3; h++)
            ALT_TRY(try_seed(s, (alt_ring_location){i, p[i]}, headings[h], NAN, s->pull));
    }
    return ALLOT_OK;
}

static allot_status try_across(search *s, const alt_ring_location places[2],
                               const alt_vec headings[2])
{
    trial t = {.place = NAN};
    ALT_TRY(alt_tracer_cut_through(&s->tracer, places, headings, s->pull, &t.scored.cut));
    return keep(s, &t);
}

// Lines that carry on a side of the hole both ways, and lines that leave it on opposite sides.
static allot_status seed_at_hole(search *s, int32_t ring)
{
    alt_plot_ring hole = alt_plot_get_ring(&s->tracer.plot, ring);
    int32_t start = alt_ring_start(&s->tracer.plot.rings, ring);
    int32_t *corners = ALT_NEW(s->tracer.arena, int32_t, hole.count + 1);
    ALT_NEED(corners);
    int32_t count = alt_plot_ring_corners(hole, alt_ring_area(hole.points, hole.count), corners);
    for (int32_t k = 0; k < count && k < CORNER_SEEDS; k++) {
        int32_t a = corners[k], b = corners[(k + 1) % count];
        alt_vec along = alt_unit(alt_sub(hole.points[b], hole.points[a]));
        ALT_TRY(try_across(
            s, (alt_ring_location[]){{start + a, hole.points[a]}, {start + b, hole.points[b]}},
            (alt_vec[]){alt_scale(along, -1), along}));
    }
    for (int32_t k = 0; k < HOLE_SEEDS && k < hole.count / 2; k++) {
        alt_ring_location places[2];
        alt_vec headings[2];
        for (int32_t i = 0; i < 2; i++) {
            int32_t step = k * (hole.count / 2 > HOLE_SEEDS ? hole.count / 2 / HOLE_SEEDS : 1);
            int32_t edge = (corners[0] + step + i * (hole.count / 2)) % hole.count;
            places[i] = alt_tracer_location(&s->tracer, start + edge, 0.5);
            headings[i] = alt_left(
                alt_unit(alt_sub(hole.points[(edge + 1) % hole.count], hole.points[edge])));
        }
        ALT_TRY(try_across(s, places, headings));
    }
    return ALLOT_OK;
}

// Any one line leaves a triangle of a triangle. Three that meet at the field's singularity leave
// quadrilaterals.
static allot_status try_stars(search *s)
{
    if (s->corner_count != 3 || s->tracer.plot.rings.ring_count > 1) return ALLOT_OK;
    if (s->tracer.plot.net > LARGEST_STAR * s->scorer.layout->settings.area_min) return ALLOT_OK;
    for (int32_t snap = 0; snap < 2; snap++) {
        alt_ring_location ends[3];
        alt_vec centre = {0, 0};
        for (int32_t side = 0; side < 3; side++) {
            double middle = s->along[s->corners[side]] + side_length(s, side) / 2;
            ends[side] = location_at(s, middle);
            alt_vec at = ends[side].at;
            centre = alt_step(centre, at, 1.0 / 3);
            double nearest = snap ? 0.2 * side_length(s, side) : 0;
            for (int32_t i = 0; i < s->ring.count; i++) {
                if (!(s->ring.borders[i].flags & ALT_AT_FORK) ||
                    alt_distance(s->ring.points[i], at) >= nearest)
                    continue;
                nearest = alt_distance(s->ring.points[i], at);
                ends[side] = (alt_ring_location){i, s->ring.points[i]};
            }
        }
        trial t = {.place = NAN};
        ALT_TRY(alt_tracer_star(&s->tracer, centre, ends, &t.scored.cut));
        ALT_TRY(keep(s, &t));
    }
    return ALLOT_OK;
}

// Rounded, so that the order of equally good cuts does not hang on rounding errors.
static double rank_of(double score)
{
    return -floor(score * 1e7 + 0.381966);
}

static allot_status halve(search *s, int32_t index)
{
    for (int32_t round = 0; round < 4; round++) {
        const trial *t = &s->trials.items[index];
        if (t->scored.terms.balance > (t->scored.fits ? 0.98 : 0.9999)) break;
        // The land on its left lies behind its start.
        double place = t->place - t->scored.surplus / (2 * t->scored.length);
        index = s->trials.count;
        ALT_TRY(try_place(s, place, 0));
        if (index == s->trials.count) break;
    }
    return ALLOT_OK;
}

static allot_status halve_the_best(search *s)
{
    alt_keyed *order = ALT_NEW(s->tracer.arena, alt_keyed, s->trials.count);
    ALT_NEED(order);
    int32_t count = 0, done = 0;
    for (int32_t i = 0; i < s->trials.count; i++)
        if (!isnan(s->trials.items[i].place))
            order[count++] = (alt_keyed){rank_of(s->trials.items[i].scored.terms.score), i};
    alt_sort(order, count);
    double aims[HALVED];
    for (int32_t k = 0; k < count && done < HALVED; k++) {
        const trial *t = &s->trials.items[order[k].index];
        double aim = t->place - t->scored.surplus / (2 * t->scored.length);
        bool is_new = true;
        for (int32_t i = 0; i < done; i++) is_new &= fabs(aim - aims[i]) > 1.5 * s->tracer.step;
        if (!is_new) continue;
        aims[done++] = aim;
        ALT_TRY(halve(s, order[k].index));
    }
    return ALLOT_OK;
}

static bool any_fits(const search *s)
{
    for (int32_t i = 0; i < s->trials.count; i++)
        if (s->trials.items[i].scored.fits) return true;
    return false;
}

static allot_status gather(search *s)
{
    ALT_TRY(seed_evenly(s, EVEN_SEEDS));
    ALT_TRY(seed_at_forks(s));
    ALT_TRY(seed_at_corners(s));
    for (int32_t r = 1; r < s->tracer.plot.rings.ring_count && r <= SEEDED_HOLES; r++)
        ALT_TRY(seed_at_hole(s, r));
    ALT_TRY(halve_the_best(s));
    ALT_TRY(try_stars(s));
    // A ragged outline can turn every streamline away. Straight lines join the candidates then.
    if (any_fits(s) || s->tracer.plot.net < 2.2 * s->scorer.layout->settings.area_min)
        return ALLOT_OK;
    s->tracer.straight = true;
    s->trials.count = 0;
    ALT_TRY(seed_evenly(s, 3 * EVEN_SEEDS));
    return halve_the_best(s);
}

// Lines traced from opposite sides are often all but the same.
static bool is_repeat(const search *s, const alt_scored_cuts *kept, const alt_plot_cut *cut)
{
    const alt_leg *own = &cut->legs[0];
    alt_vec a = own->points[0], b = own->points[own->count - 1];
    for (int32_t i = 0; i < kept->count; i++) {
        const alt_leg *other = &kept->items[i].cut.legs[0];
        alt_vec c = other->points[0], d = other->points[other->count - 1];
        if (alt_min(alt_distance(a, c) + alt_distance(b, d),
                    alt_distance(a, d) + alt_distance(b, c)) < 0.3 * s->tracer.step)
            return true;
    }
    return false;
}

static allot_status pick(search *s, int32_t most, alt_scored_cuts *out)
{
    alt_keyed *order = ALT_NEW(s->tracer.arena, alt_keyed, s->trials.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < s->trials.count; i++)
        order[i] = (alt_keyed){rank_of(s->trials.items[i].scored.terms.score), i};
    alt_sort(order, s->trials.count);
    for (int32_t i = 0; i < s->trials.count && out->count < most; i++) {
        const alt_scored_cut *scored = &s->trials.items[order[i].index].scored;
        if (!scored->fits || is_repeat(s, out, &scored->cut)) continue;
        bool sound;
        ALT_TRY(alt_cut_is_sound(&s->scorer, &scored->cut, &sound));
        if (sound) ALT_NEED(ALT_PUSH(s->tracer.arena, *out, *scored));
    }
    return ALLOT_OK;
}

allot_status alt_plot_candidates(alt_worker *worker, const alt_layout *layout, int32_t face,
                                 int32_t most, alt_scored_cuts *out)
{
    *out = (alt_scored_cuts){0};
    if (alt_split_node_of(layout, face)->park) return ALLOT_OK;
    search s = {.scorer = {layout, &s.tracer, &worker->scratch}};
    ALT_TRY(alt_tracer_make(&worker->arena, layout, face, &s.tracer));
    if (s.tracer.plot.net < 2 * layout->settings.area_min) return ALLOT_OK;
    s.ring = alt_plot_get_ring(&s.tracer.plot, 0);
    s.along = ALT_NEW(&worker->arena, double, s.ring.count + 1);
    s.corners = ALT_NEW(&worker->arena, int32_t, s.ring.count + 1);
    ALT_NEED(s.along && s.corners);
    s.along[0] = 0;
    for (int32_t i = 0; i < s.ring.count; i++)
        s.along[i + 1] =
            s.along[i] + alt_distance(s.ring.points[i], s.ring.points[s.tracer.nexts[i]]);
    s.corner_count = alt_plot_ring_corners(s.ring, s.tracer.plot.area, s.corners);
    s.pull = PULL * sqrt(s.tracer.plot.area);
    ALT_TRY(gather(&s));
    return pick(&s, most, out);
}
