#include "subdivide/spacing.h"

#include "base/random.h"

// A lot counts as the least or the greatest if it is no more than some share inside its bound. The
// search gives up that much of the slack, so it is a small part of that, between these limits.
#define OF_THE_SLACK 0.02
#define FINEST 1e-3
#define ROUGHEST 0.03
// A triangle fills half its box. A lot that fills less than this has an arm or a sliver.
#define LEAST_FILL 0.45
// Where a maximum must give way, it is by no more than this factor.
#define FURTHEST_OVER 1.5
// At irregularity 1, the deviation of a side's place, as a share of what one lot's width may vary.
#define SIDE_DEVIATION 0.2
// The cosine of 45 degrees.
#define DIAGONAL 0.7071
// The search gives up at this many times the lots that were wanted.
enum { MOST_MORE_LOTS = 4 };
// The secant method needs two steps on a rectangle, and about four on other lots.
enum { MOST_STEPS = 12 };

typedef struct {
    const alt_row_land *land;
    alt_arena *scratch;
    double *stations; // Of the points on the street.
    double *widths;   // For each edge of the ring, as in measures.h.
    alt_lot_side start, end;
    double precision, usual_width;
    // The lot that was last traced.
    alt_measures measures;
    alt_vec *points;
    double *lot_widths;
    int32_t *lot_halves;
    int32_t count;
    double from, to; // The stations of its sides.
    alt_lot_size size;
    allot_status status; // The first failure. Lots after it only count as too small.
} row;

// The places from which some number of lots can finish the row.
typedef struct {
    alt_lot_side first, last;
    double from; // The station of `first`, or below 0 if those lots could be wider still.
} interval;

alt_lot_size alt_lot_size_of(const alt_standard *s, const alt_lot_measures *m, bool end_on)
{
    alt_lot_size size = {m->frontage / s->frontage_min, m->area / s->area_max};
    if (s->area_min > 0) size.over_least = alt_min(size.over_least, m->area / s->area_min);
    // A measure that the sides do not change counts only if it is out of bounds.
    bool across = end_on || s->width_at > 0;
    if (s->width_min > 0 && (across || alt_falls_short(m->width, s->width_min)))
        size.over_least = alt_min(size.over_least, m->width / s->width_min);
    if (across || alt_exceeds(m->width, s->width_max))
        size.of_most = alt_max(size.of_most, m->width / s->width_max);
    if (alt_falls_short(m->depth, s->depth_min))
        size.over_least = alt_min(size.over_least, m->depth / s->depth_min);
    if (end_on) size.over_least = alt_min(size.over_least, s->aspect_max / m->aspect);
    else size.of_most = alt_max(size.of_most, m->aspect / s->aspect_max);
    return size;
}

// Half of ALT_ROUNDING, so that the finished lot passes although it is measured anew.
static bool keeps_least(alt_lot_size size)
{
    return size.over_least >= 1 - ALT_ROUNDING / 2;
}

static bool keeps_most(alt_lot_size size)
{
    return size.of_most <= 1 + ALT_ROUNDING / 2;
}

// A place within ALT_SNAP of a vertex moves on to it.
static alt_ring_place place_on(const alt_row_land *land, int32_t edge, double share)
{
    alt_vec a = land->ring[edge], b = land->ring[edge + 1 < land->count ? edge + 1 : 0];
    double squared = alt_distance_squared(a, b), snap = ALT_SNAP * ALT_SNAP;
    if (share * share * squared <= snap) return (alt_ring_place){a, edge, 0};
    if ((1 - share) * (1 - share) * squared <= snap) return (alt_ring_place){b, edge + 1, 0};
    return (alt_ring_place){alt_lerp(a, b, share), edge, share};
}

// Where a ray from the street first leaves the land. One that meets no rear stays at the start.
static alt_ring_place rear_ahead(const alt_row_land *land, alt_frame ray)
{
    double nearest = INFINITY, share = 1;
    int32_t edge = land->count - 1;
    alt_vec a = alt_to_frame(ray, land->ring[land->fronts]);
    for (int32_t i = land->fronts; i < land->count; i++) {
        alt_vec b = alt_to_frame(ray, land->ring[i + 1 < land->count ? i + 1 : 0]);
        if ((a.y <= 0) & (b.y > 0)) {
            double part = a.y / (a.y - b.y), distance = a.x + part * (b.x - a.x);
            if (distance > 0 && distance < nearest) {
                nearest = distance;
                share = part;
                edge = i;
            }
        }
        a = b;
    }
    return place_on(land, edge, share);
}

static alt_lot_side side_at(const row *w, double station)
{
    const alt_row_land *land = w->land;
    if (station <= ALT_SNAP) return w->start;
    if (station >= w->end.station - ALT_SNAP) return w->end;
    int32_t edge = 0;
    while (w->stations[edge + 1] < station) edge++;
    alt_ring_place foot = place_on(
        land, edge, (station - w->stations[edge]) / (w->stations[edge + 1] - w->stations[edge]));
    int32_t kerb = alt_side_of(land->rows->mesh, land->halves[edge]);
    alt_vec inwards =
        alt_inwards(land->rows, kerb, alt_distance(land->rows->kerbs[kerb].start, foot.at));
    return (alt_lot_side){station, foot, rear_ahead(land, (alt_frame){foot.at, inwards})};
}

// `edge` is that of the ring which leaves the point, or ALT_NONE for a lot's side.
static void add_point(row *w, alt_vec at, int32_t edge)
{
    if (w->count > 0 && alt_same(w->points[w->count - 1], at)) w->count--;
    w->points[w->count] = at;
    w->lot_halves[w->count] = edge == ALT_NONE ? ALT_NONE : w->land->halves[edge];
    w->lot_widths[w->count++] = edge == ALT_NONE ? 0 : w->widths[edge];
}

static void add_run(row *w, alt_ring_place from, alt_ring_place to)
{
    int32_t count = w->land->count;
    if (from.edge < count) add_point(w, from.at, from.edge);
    for (int32_t i = from.edge + 1; i <= to.edge && i < count; i++)
        add_point(w, w->land->ring[i], i);
    add_point(w, to.at, ALT_NONE);
}

// False if the sides cross.
static bool trace_lot(row *w, const alt_lot_side *a, const alt_lot_side *b)
{
    if (b->station <= a->station || b->head.edge > a->head.edge ||
        (b->head.edge == a->head.edge && b->head.share > a->head.share))
        return false;
    w->count = 0;
    add_run(w, a->foot, b->foot);
    add_run(w, b->head, a->head);
    if (alt_same(w->points[w->count - 1], w->points[0])) w->count--;
    return w->count >= 3;
}

static alt_lot_size measure_between(row *w, const alt_lot_side *a, const alt_lot_side *b)
{
    if (w->status != ALLOT_OK || !trace_lot(w, a, b)) return (alt_lot_size){0};
    alt_box box;
    w->status = alt_box_around(w->scratch, w->points, w->count, &box);
    double frontage = 0, area = alt_ring_area(w->points, w->count);
    if (w->status != ALLOT_OK || area <= 0) return (alt_lot_size){0};
    for (int32_t i = w->count - 1, next = 0; next < w->count; i = next++)
        if (w->lot_widths[i] > 0) frontage += alt_distance(w->points[i], w->points[next]);
    alt_lot_measures m = alt_lot_measures_of_box(area, frontage, box.width, box.length);
    w->status = alt_lot_measure_front(w->scratch, &w->land->standard,
                                      &(allot_polygon){w->points, &w->count, 1}, w->lot_widths, &m);
    alt_vec front = alt_unit(alt_sub(b->foot.at, a->foot.at));
    w->measures = (alt_measures){area, frontage, box};
    return alt_lot_size_of(&w->land->standard, &m, fabs(alt_dot(front, box.axis)) < DIAGONAL);
}

// A station has one side, and a lot that a search has found is at once asked for again.
static alt_lot_size size_between(row *w, const alt_lot_side *a, const alt_lot_side *b)
{
    if (a->station != w->from || b->station != w->to) w->size = measure_between(w, a, b);
    w->from = a->station;
    w->to = b->station;
    return w->size;
}

// The search for the least or the greatest lot beside one side.
typedef struct {
    const alt_lot_side *side;
    bool forwards, greatest;
    double width; // Along the street: a guess, and then the answer.
    double ratio; // Of that lot to its bound.
} reach;

// Finds the lot's other side by the secant method, within a bracket. If the row ends first, that
// is the row's end, and the ratio is under 1.
static alt_lot_side reach_out(row *w, reach *r)
{
    double room = r->forwards ? w->end.station - r->side->station : r->side->station;
    double low = 0, high = INFINITY, before = 0, ratio_before = 0, width = alt_min(r->width, room);
    double precision = w->precision;
    alt_lot_side best = *r->side;
    r->ratio = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        alt_lot_side other = side_at(w, r->side->station + (r->forwards ? width : -width));
        alt_lot_size size =
            r->forwards ? size_between(w, r->side, &other) : size_between(w, &other, r->side);
        double ratio = r->greatest ? size.of_most : size.over_least;
        bool keeps = r->greatest ? keeps_most(size) : keeps_least(size);
        bool short_of = keeps == r->greatest, at_end = short_of && width >= room - ALT_SNAP;
        if (keeps || at_end) {
            best = other;
            r->width = width;
            r->ratio = ratio;
        }
        // A fine search takes a guess only if it is exact, since bounds may leave a straight row no
        // slack at all.
        if (at_end ||
            (keeps && fabs(ratio - 1) <= (step || precision > FINEST ? precision : ALT_ROUNDING)))
            break;
        if (short_of) low = width;
        else high = width;
        // The ratio jumps where a side passes a corner of the rear, and then never comes near 1.
        if (step > 1 && high - low < precision * alt_min(high, w->usual_width) / 2) break;
        double aim = step == 0 && precision <= FINEST ? 1
                     : r->greatest                    ? 1 - precision / 2
                                                      : 1 + precision / 2;
        double next = width + (aim - ratio) * (width - before) / (ratio - ratio_before);
        bool level = fabs(ratio - ratio_before) < ALT_CLEARLY;
        before = width;
        ratio_before = ratio;
        if (level || !(next > low + ALT_TOUCH && next < high - ALT_TOUCH))
            next = high < INFINITY ? (low + high) / 2 : 2 * low;
        width = alt_min(next, room);
    }
    return best;
}

// Works back from the row's end, and leaves the interval for k lots in `intervals[k]`. Gives the
// number of lots that is nearest to `wanted` of those that will do, or 0.
static int32_t find_intervals(row *w, int32_t wanted, interval *intervals, bool *uneven)
{
    intervals[0] = (interval){w->end, w->end, w->end.station};
    double usual = w->end.station / wanted;
    reach least = {.width = usual}, most = {.greatest = true, .width = usual};
    int32_t best = 0;
    for (int32_t k = 1; k <= MOST_MORE_LOTS * wanted && best < wanted; k++) {
        const interval *after = &intervals[k - 1];
        interval *own = &intervals[k];
        least.side = &after->last;
        own->last = reach_out(w, &least);
        if (!keeps_least((alt_lot_size){.over_least = least.ratio})) {
            *uneven = best == 0 && k > 1;
            break;
        }
        most.side = &after->first;
        own->first = after->from > 0 ? reach_out(w, &most) : w->start;
        own->from = own->first.station;
        if (after->from <= 0) own->from = after->from - most.width;
        else if (own->from == 0 && most.ratio > 0) {
            most.width /= alt_min(most.ratio, 1);
            own->from = after->from - most.width;
        }
        // Where even the least lot is too large, the maximum gives way.
        if (own->first.station > own->last.station)
            *own = (interval){own->last, own->last, own->last.station};
        if (own->first.station == 0) best = k;
    }
    return best;
}

// The side after `side`, when `left` lots remain. It keeps its place within the intervals, which
// shares the slack evenly among the lots; `stray` then spends some of it.
static alt_lot_side next_side(row *w, const alt_lot_side *side, const interval *intervals,
                              int32_t left, double stray)
{
    const interval *own = &intervals[left], *next = &intervals[left - 1];
    double spread = own->last.station - own->from, slack = next->last.station - next->from;
    double share = spread > 0 ? (own->last.station - side->station) / spread : 0;
    double station = next->last.station - share * slack + stray * slack / (left - 1);
    alt_lot_side found = side_at(w, alt_clamp(station, next->first.station, next->last.station));
    alt_lot_size size = size_between(w, side, &found);
    reach r = {side, true, .width = alt_max(found.station - side->station, ALT_SNAP)};
    if (keeps_least(size)) {
        if (keeps_most(size)) return found;
        r.greatest = true;
        found = reach_out(w, &r);
        if (found.station < next->first.station) found = next->first;
        if (keeps_least(size_between(w, side, &found))) return found;
        r.greatest = false;
    }
    return reach_out(w, &r);
}

// The search takes short cuts, so each lot is judged once more. Sound lots that share their sides
// tile the row.
static allot_status check_lot(row *w, const alt_lot_side *a, int32_t index, alt_spacing *out)
{
    const alt_splitter *s = w->land->rows->s;
    alt_lot_size size = size_between(w, a, &out->sides[index]);
    const alt_measures *m = &w->measures;
    bool sound = keeps_least(size) && m->area >= LEAST_FILL * m->box.width * m->box.length &&
                 size.of_most <= FURTHEST_OVER;
    alt_outline lot = {{w->points, &w->count, 1}, w->lot_halves};
    if (sound) ALT_TRY(alt_face_is_sound(w->scratch, &lot.walks, &sound));
    if (!sound || !alt_keeps_resources(s, alt_certain_rules(&s->settings->rules), &lot))
        out->lots = 0;
    out->awkward += sound && alt_is_awkward(&lot, m);
    out->breaching += out->too_large[index] = !keeps_most(size);
    return ALLOT_OK;
}

static allot_status start_row(const alt_row_land *land, row *w)
{
    const alt_splitter *s = land->rows->s;
    alt_arena *scratch = &s->worker->scratch;
    int32_t room = land->count + 4; // A lot's sides add four points at most.
    *w = (row){.land = land,
               .scratch = scratch,
               .stations = ALT_NEW(scratch, double, land->fronts + 1),
               .widths = ALT_NEW(scratch, double, land->count),
               .points = ALT_NEW(scratch, alt_vec, room),
               .lot_widths = ALT_NEW(scratch, double, room),
               .lot_halves = ALT_NEW(scratch, int32_t, room)};
    ALT_NEED(w->stations && w->widths && w->points && w->lot_widths && w->lot_halves);
    const alt_standard *bounds = &land->standard;
    double slack = alt_min(bounds->width_max / alt_max(bounds->width_min, bounds->frontage_min),
                           bounds->area_max / alt_max(bounds->area_min, ALT_TOUCH)) -
                   1;
    w->precision = alt_clamp(OF_THE_SLACK * slack, FINEST, ROUGHEST);
    w->usual_width = alt_usual_width(s->settings);
    w->stations[0] = 0;
    for (int32_t i = 0; i < land->fronts; i++)
        w->stations[i + 1] = w->stations[i] + alt_distance(land->ring[i], land->ring[i + 1]);
    for (int32_t i = 0; i < land->count; i++) w->widths[i] = alt_street_width(s, land->halves[i]);
    alt_ring_place last = {land->ring[land->fronts], land->fronts, 0};
    w->start = (alt_lot_side){0, {land->ring[0], 0, 0}, {land->ring[0], land->count, 0}};
    w->end = (alt_lot_side){w->stations[land->fronts], last, last};
    return ALLOT_OK;
}

allot_status alt_space_lots(const alt_row_land *land, int32_t wanted, uint64_t seed,
                            alt_spacing *out)
{
    row w;
    ALT_TRY(start_row(land, &w));
    interval *intervals = ALT_NEW(w.scratch, interval, MOST_MORE_LOTS * wanted + 1);
    *out = (alt_spacing){.sides = ALT_NEW(w.scratch, alt_lot_side, MOST_MORE_LOTS * wanted),
                         .too_large = ALT_NEW(w.scratch, bool, MOST_MORE_LOTS *wanted)};
    ALT_NEED(intervals && out->sides && out->too_large);
    out->lots = find_intervals(&w, wanted, intervals, &out->uneven);
    double deviation = SIDE_DEVIATION * land->rows->s->settings->irregularity;
    const alt_lot_side *side = &w.start;
    for (int32_t i = 0; i < out->lots; side = &out->sides[i++]) {
        int32_t left = out->lots - i;
        double stray = deviation * alt_random_normal(seed, (uint64_t)i);
        out->sides[i] = left > 1 ? next_side(&w, side, intervals, left, stray) : w.end;
        ALT_TRY(check_lot(&w, side, i, out));
    }
    return w.status;
}
