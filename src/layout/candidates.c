// Section 4.1 of Chen 2024 scores "around 20 streamlines" of each plot. Ours start at even steps
// round the plot, and also at its neighbours' forks, its re-entrant corners and its holes, so that
// lines run on from plot to plot. The best are then moved sideways until they halve it.
//
// A place is a distance along the outer ring. A fork is a vertex where a neighbour's side ends.
#include "layout/candidates.h"

#include "base/assert.h"
#include "base/sort.h"

// The paper's count of streamlines.
enum { EVEN_SEEDS = 20 };
// Bounds on the further seeds, so that a ragged plot costs about as much as a plain one.
enum { FORK_SEEDS = 24, CORNER_SEEDS = 8, HOLE_SEEDS = 4, SEEDED_HOLES = 4 };
// With more corners than this, a plot's sides mean little, and seeds go evenly round the whole.
enum { MOST_SIDES = 8 };
// A hair under a half, so that the exact shares of a regular plot all round the same way.
#define ROUNDING 0.4999
// In steps of the tracer. The boundary's direction at a place is taken this far to each side.
#define TANGENT_REACH 0.25
// A line's end is drawn to a fork within this share of the plot's size.
#define SNAP 0.15

// How many of the best lines are moved to halve the plot, and how often each. The error shrinks
// quickly, as a move is one of Newton's steps.
enum { HALVED = 4, HALVING_ROUNDS = 4 };
// The balance at which moving stops. While a piece is too small, only an all but exact half can
// still save the line.
#define BALANCED 0.98
#define EXACTLY_BALANCED 0.9999
// In steps. Seeds whose halving lines would start this near each other lead to the same line.
#define SAME_AIM 1.5
// In steps. Two lines are one if the gaps between their ends add up to less.
#define SAME_LINE 0.3

// In times the least area. The arms of a larger star would become streets, and meet at 120 degrees.
#define LARGEST_STAR 12
// A star's arm is drawn to a fork within this share of its side.
#define STAR_SNAP 0.2
// In times the least area. A smaller plot has so little to spare that straight lines, of which
// there are this many, would seldom fit either.
#define WORTH_STRAIGHT_LINES 2.2
enum { STRAIGHT_SEEDS = 3 * EVEN_SEEDS };

// Scores are ranked in this many grades to the unit. The grades are offset by an irrational share,
// so that the round scores of regular plots do not lie on their borders.
#define GRADES 1e7
#define GRADE_OFFSET 0.381966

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
    double snap;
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
static alt_vec tangent(const search *s, double from, double to)
{
    return alt_unit(alt_sub(location_at(s, to).at, location_at(s, from).at));
}

static allot_status add_trial(search *s, trial *t)
{
    if (t->scored.cut.count == 0) return ALLOT_OK;
    ALT_TRY(alt_cut_score(&s->scorer, &t->scored));
    ALT_NEED(ALT_PUSH(s->tracer.arena, s->trials, *t));
    return ALLOT_OK;
}

static allot_status try_seed(search *s, alt_ring_location from, alt_vec heading, double place,
                             double snap)
{
    trial t = {.place = place};
    ALT_TRY(alt_tracer_cut(&s->tracer, from, heading, snap, &t.scored.cut));
    return add_trial(s, &t);
}

static alt_vec inwards_at(const search *s, double place)
{
    return alt_left(
        tangent(s, place - TANGENT_REACH * s->tracer.step, place + TANGENT_REACH * s->tracer.step));
}

static allot_status try_place(search *s, double place, double snap)
{
    return try_seed(s, location_at(s, place), inwards_at(s, place), place, snap);
}

static double side_length(const search *s, int32_t side)
{
    double length = s->along[s->corners[(side + 1) % s->corner_count]] - s->along[s->corners[side]];
    return length > 0 ? length : length + s->along[s->ring.count];
}

// Each side of the approximate polygon gets its share of the seeds, made odd so that one is in the
// middle.
static allot_status seed_evenly(search *s, int32_t seeds)
{
    double around = s->along[s->ring.count], start = s->along[s->corners[0]];
    if (s->corner_count > MOST_SIDES) {
        for (int32_t i = 0; i < 2 * seeds; i++)
            ALT_TRY(try_place(s, start + around * (i + 0.5) / (2 * seeds), s->snap));
        return ALLOT_OK;
    }
    for (int32_t side = 0; side < s->corner_count; side++) {
        double length = side_length(s, side);
        int32_t count = (int32_t)(seeds * length / around - ROUNDING) | 1;
        for (int32_t i = 1; i <= count; i++)
            ALT_TRY(try_place(s, s->along[s->corners[side]] + length * i / (count + 1), s->snap));
    }
    return ALLOT_OK;
}

// Lines that carry on a neighbour's side. A fork at a corner of this plot is passed over.
static allot_status seed_at_forks(search *s)
{
    int32_t forks = 0, seen = 0;
    for (int32_t i = 0; i < s->ring.count; i++)
        forks += (s->ring.borders[i].flags & ALT_AT_FORK) != 0;
    for (int32_t i = 0; i < s->ring.count; i++) {
        if (!(s->ring.borders[i].flags & ALT_AT_FORK) || seen++ % (forks / FORK_SEEDS + 1))
            continue;
        double place = s->along[i], reach = TANGENT_REACH * s->tracer.step;
        if (alt_dot(tangent(s, place - reach, place), tangent(s, place, place + reach)) <
            ALT_STRAIGHT)
            continue;
        ALT_TRY(try_seed(s, (alt_ring_location){i, s->ring.points[i]}, inwards_at(s, place), NAN,
                         s->snap));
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
        double turn = alt_cross(alt_sub(at, p[s->corners[(k + n - 1) % n]]),
                                alt_sub(p[s->corners[(k + 1) % n]], at));
        // As floats, corners that are equal but for rounding keep their order along the ring.
        if (turn < 0)
            deepest[count++] = (alt_keyed){(float)(turn / s->tracer.plot.area), s->corners[k]};
    }
    alt_sort(deepest, count);
    for (int32_t k = 0; k < count && k < CORNER_SEEDS; k++) {
        int32_t i = deepest[k].index;
        double place = s->along[i];
        alt_vec in = tangent(s, place - s->tracer.step, place),
                out = tangent(s, place, place + s->tracer.step);
        alt_vec headings[] = {alt_left(in), alt_left(out), alt_unit(alt_sub(in, out))};
        for (int32_t h = 0; h < 3; h++)
            ALT_TRY(try_seed(s, (alt_ring_location){i, p[i]}, headings[h], NAN, s->snap));
    }
    return ALLOT_OK;
}

static allot_status try_across(search *s, const alt_ring_location places[2],
                               const alt_vec headings[2])
{
    trial t = {.place = NAN};
    ALT_TRY(alt_tracer_cut_through(&s->tracer, places, headings, s->snap, &t.scored.cut));
    return add_trial(s, &t);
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
// quadrilaterals. The paper only ever splits in two.
static allot_status try_stars(search *s)
{
    if (s->corner_count != 3 || s->tracer.plot.rings.ring_count > 1) return ALLOT_OK;
    if (s->tracer.plot.net > LARGEST_STAR * s->scorer.layout->settings.area_min) return ALLOT_OK;
    // The arms end at the middles of the sides, and then at the forks nearest to those.
    for (int32_t to_forks = 0; to_forks < 2; to_forks++) {
        alt_ring_location ends[3];
        alt_vec centre = {0, 0};
        for (int32_t side = 0; side < 3; side++) {
            double middle = s->along[s->corners[side]] + side_length(s, side) / 2;
            ends[side] = location_at(s, middle);
            alt_vec at = ends[side].at;
            centre = alt_step(centre, at, 1.0 / 3);
            double nearest = to_forks ? STAR_SNAP * side_length(s, side) : 0;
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
        ALT_TRY(add_trial(s, &t));
    }
    return ALLOT_OK;
}

// Rounded, so that the order of equally good cuts does not hang on rounding errors.
static double rank_of(double score)
{
    return -floor(score * GRADES + GRADE_OFFSET);
}

// Moving a line sideways by d passes about d times its length from one piece to the other, so half
// the surplus over the length is the move that evens them. Each line on the way is a candidate too.
// None snaps, which would undo the move.
static allot_status halve(search *s, int32_t index)
{
    for (int32_t round = 0; round < HALVING_ROUNDS; round++) {
        ALT_ASSERT(!isnan(s->trials.items[index].place));
        const trial *t = &s->trials.items[index];
        if (t->scored.terms.balance > (t->scored.fits ? BALANCED : EXACTLY_BALANCED)) break;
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
        for (int32_t i = 0; i < done; i++)
            is_new &= fabs(aim - aims[i]) > SAME_AIM * s->tracer.step;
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

static allot_status try_all_seeds(search *s)
{
    ALT_TRY(seed_evenly(s, EVEN_SEEDS));
    ALT_TRY(seed_at_forks(s));
    ALT_TRY(seed_at_corners(s));
    for (int32_t r = 1; r < s->tracer.plot.rings.ring_count && r <= SEEDED_HOLES; r++)
        ALT_TRY(seed_at_hole(s, r));
    ALT_TRY(halve_the_best(s));
    ALT_TRY(try_stars(s));
    // A ragged outline can turn every streamline away. Straight lines join the candidates then.
    if (any_fits(s) ||
        s->tracer.plot.net < WORTH_STRAIGHT_LINES * s->scorer.layout->settings.area_min)
        return ALLOT_OK;
    s->tracer.straight = true;
    s->trials.count = 0;
    ALT_TRY(seed_evenly(s, STRAIGHT_SEEDS));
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
                    alt_distance(a, d) + alt_distance(b, c)) < SAME_LINE * s->tracer.step)
            return true;
    }
    return false;
}

// The paper takes the highest score. Testing that a cut is sound is slow, so it is done last, and
// only for those that would be taken.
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
    // Section 4: splitting ends where it would break the least area.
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
    s.snap = SNAP * sqrt(s.tracer.plot.area);
    ALT_TRY(try_all_seeds(&s));
    return pick(&s, most, out);
}
