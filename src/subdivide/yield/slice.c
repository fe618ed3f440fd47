#include "subdivide/yield/slice.h"

#include "base/random.h"

// Side lines are square to the front's run over this share of a least width on either side. On a
// front that bends by more than BENT radians, they are also tried over this share of a least depth,
// which spreads a fan over more lots.
#define NEAR_REACH 0.3
#define FAR_REACH 0.7
#define BENT 0.3
// In metres: how near the least a lot on a bend or a slant is brought. A rectangle is exact.
#define CLOSE_ENOUGH 0.02
// In metres: no line starts nearer than this to an end of the front.
#define END_ROOM 0.25
// In least widths: the steps by which land that gives no lot is passed over, and by which a lot is
// widened to mend a grave fault.
#define SKIP 0.3
// No lot has more street than this many times the side of a square of the least area.
#define LONGEST 5.0
// A lot that is within this factor of the least width or area is as good as any from a later start.
#define SNUG 1.3
// A lot with this many times the land that its side lines suggest has swallowed another row.
#define SWOLLEN 2.2
// A whole lot is worth this many least widths of street, when starts are compared.
#define LOT_IN_WIDTHS 1.6
// Sharing the slack may cost a run of lots this much of its worth.
#define SHARING_COST 0.06
// A line moves by up to this share of a least width on to a corner that turns by more than this
// cosine (15 degrees).
#define SNAP_REACH 0.3
#define REAR_CORNER 0.966

enum { MOST_STEPS = 14, EXACT_STEPS = 3, MENDING_STEPS = 4, SHARING_ROUNDS = 4 };
enum { SLACK_SEEDS = 7000 }; // Clear of the other children of the block's seed.

typedef struct {
    const alt_slicer *slicer;
    const alt_row *row;
    double reach;
    alt_lot_land lot; // Room for the one in hand.
    double guess;     // The street that the last lot took.
} cutter;

static allot_status cutter_make(const alt_slicer *slicer, const alt_row *row, double reach,
                                cutter *out)
{
    *out = (cutter){.slicer = slicer, .row = row, .reach = reach, .guess = slicer->size.width};
    return alt_lot_land_new(slicer->arena, row->land.count + 4, &out->lot);
}

static int32_t type_of(const alt_slicer *slicer, int32_t number)
{
    const alt_mix *mix = &slicer->s->settings->mix;
    if (slicer->order.total == 0) return 0;
    double left = (number + slicer->order.phase) / slicer->order.total;
    int32_t type = slicer->order.first_type;
    for (int32_t i = 1; i < mix->count && (left -= mix->shares[type]) >= 0; i++)
        type = (type + 1) % mix->count;
    return type + 1;
}

static allot_status appraise(cutter *c, alt_slice *lot)
{
    const alt_slicer *slicer = c->slicer;
    const alt_lot_settings *settings = slicer->s->settings;
    alt_standard standard = settings->standard;
    if (settings->mix.count > 0)
        standard.width_min =
            alt_max(standard.width_min,
                    lot->type ? settings->mix.widths[lot->type - 1] : slicer->size.width);
    alt_row_between(c->row, &lot->from, &lot->to, &c->lot);
    alt_appraisal *a = &lot->appraisal;
    *a = (alt_appraisal){.shortfall = slicer->size.width, .too_small = true};
    if (c->lot.count < 3) return ALLOT_OK;
    double depth = alt_max(lot->to.length, lot->from.length);
    double gain = lot->to.length > 0 ? lot->to.length : depth;
    allot_polygon ring = {c->lot.points, &c->lot.count, 1};
    ALT_TRY(alt_appraise(&slicer->s->worker->scratch, &standard, &slicer->size, &ring,
                         c->lot.widths, alt_max(gain, slicer->size.depth / 4), a));
    double street = lot->to.station - lot->from.station;
    bool at_end = (lot->from.length == 0) != (lot->to.length == 0);
    if (a->sound && at_end &&
        a->area >
            SWOLLEN * alt_max(slicer->size.area, depth * alt_max(street, slicer->size.width))) {
        a->sound = false;
        a->worth /= 2;
    }
    return ALLOT_OK;
}

static bool draw_line(const cutter *c, double station, const alt_side_line *before,
                      alt_side_line *out)
{
    return alt_row_side_line(c->row, station, c->reach, before, out) &&
           alt_clears_buildings(&c->slicer->s->buildings, out->foot, out->head);
}

// Ends `lot` at `station`, or with the row if that is beyond it. False if no line can be drawn.
static allot_status end_at(cutter *c, double station, alt_slice *lot, bool *drawn)
{
    bool beyond = station > c->row->length - END_ROOM;
    if (beyond) lot->to = alt_row_end(c->row);
    *drawn = beyond || draw_line(c, station, &lot->from, &lot->to);
    return *drawn ? appraise(c, lot) : ALLOT_OK;
}

// The lot from `out->from` that ends soonest, by the secant method within a bracket. It has no
// worth if there is none.
static allot_status shortest_lot(cutter *c, alt_slice *out)
{
    const alt_model_lot *size = &c->slicer->size;
    double start = out->from.station, low = start, high = INFINITY, at = start + c->guess;
    double furthest = start + LONGEST * alt_max(sqrt(size->area), size->width);
    double last_at = start, last_shortfall = 0, stride = SKIP * size->width / 2;
    alt_slice lot = *out;
    out->appraisal = (alt_appraisal){0};
    for (int32_t step = 0; step < MOST_STEPS && low < furthest; step++) {
        bool drawn;
        ALT_TRY(end_at(c, at, &lot, &drawn));
        at = alt_min(at, c->row->length);
        double enough = step < EXACT_STEPS ? ALT_TOUCH / 10 : CLOSE_ENOUGH;
        double shortfall = drawn ? lot.appraisal.shortfall : stride;
        if (drawn && !lot.appraisal.too_small) {
            *out = lot;
            high = at;
            if (shortfall > -enough) break;
        } else if ((low = at) > c->row->length - END_ROOM) {
            break;
        }
        if (high - low < CLOSE_ENOUGH && step >= EXACT_STEPS) break;
        double slope = step > 0 && drawn ? (last_shortfall - shortfall) / (at - last_at) : 1;
        bool stalled = !(slope > 0.1) || !drawn;
        if (stalled) stride *= 1.5;
        last_at = at;
        last_shortfall = shortfall;
        if (stalled) at += shortfall > 0 ? alt_max(stride, shortfall) : shortfall;
        else at += shortfall / alt_min(slope, 8) + (step + 1 < EXACT_STEPS ? 0 : CLOSE_ENOUGH / 2);
        if (!(at > low && at < high)) at = high < INFINITY ? (low + high) / 2 : low + stride;
        // The row's end is no line, so a lot that ends there may have more than it needs.
        if (high == c->row->length && at > high - END_ROOM) break;
    }
    return ALLOT_OK;
}

// The same, but wider by up to a lot if that mends a grave fault.
static allot_status soundest_lot(cutter *c, alt_slice *out)
{
    ALT_TRY(shortest_lot(c, out));
    alt_slice wider = *out;
    for (int32_t i = 1; i <= MENDING_STEPS && out->appraisal.worth > 0 && !out->appraisal.sound &&
                        wider.to.length > 0;
         i++) {
        bool drawn;
        ALT_TRY(end_at(c, out->to.station + i * SKIP * c->slicer->size.width, &wider, &drawn));
        if (drawn && wider.appraisal.sound) *out = wider;
    }
    return ALLOT_OK;
}

// The lower, the better: the street that is used up, less what the lot is worth.
static double cost_of(const cutter *c, const alt_slice *lot, const alt_side_line *after)
{
    double skipped = lot->from.station - after->station;
    return (lot->to.station + (skipped > 0) * END_ROOM + SKIP * skipped) / c->slicer->size.width -
           LOT_IN_WIDTHS * lot->appraisal.worth;
}

// The next lot starts at `after`, unless passing over some land gives a sooner or a sounder one.
static allot_status next_lot(cutter *c, const alt_side_line *after, alt_slice *best)
{
    const alt_model_lot *size = &c->slicer->size;
    best->from = *after;
    ALT_TRY(soundest_lot(c, best));
    const alt_appraisal *a = &best->appraisal;
    if (a->sound &&
        (a->area < SNUG * size->area || best->to.station - after->station < SNUG * size->width))
        return ALLOT_OK;
    double stride = SKIP * size->width,
           first = after->station + (after->length > 0 ? stride : END_ROOM);
    for (int32_t i = 0; first + i * stride < c->row->length - END_ROOM; i++) {
        double start = first + i * stride;
        if (a->worth > 0 && start + (a->sound ? size->width : 0) > best->to.station) break;
        alt_slice lot = {.type = best->type};
        // A line that is far too short for any lot is not worth a search.
        if (!draw_line(c, start, after, &lot.from) || lot.from.length < size->width / 3) continue;
        ALT_TRY(soundest_lot(c, &lot));
        if (lot.appraisal.worth > 0 &&
            (a->worth == 0 || cost_of(c, &lot, after) < cost_of(c, best, after)))
            *best = lot;
    }
    return ALLOT_OK;
}

static allot_status slice_with(const alt_slicer *slicer, const alt_row *row, int32_t first,
                               double reach, alt_slices *out)
{
    *out = (alt_slices){.reach = reach};
    cutter c;
    ALT_TRY(cutter_make(slicer, row, reach, &c));
    alt_side_line after = alt_row_start(row);
    do {
        alt_slice lot = {.type = type_of(slicer, first + out->lots.count)};
        ALT_TRY(next_lot(&c, &after, &lot));
        if (lot.appraisal.worth == 0) break;
        ALT_NEED(ALT_PUSH(slicer->arena, out->lots, lot));
        out->worth += lot.appraisal.worth;
        c.guess = alt_max(lot.to.station - lot.from.station, slicer->size.frontage);
        after = lot.to;
    } while (after.length > 0);
    return ALLOT_OK;
}

allot_status alt_slice_row(const alt_slicer *slicer, const alt_row *row, int32_t first,
                           alt_slices *out)
{
    ALT_TRY(slice_with(slicer, row, first, NEAR_REACH * slicer->size.width, out));
    if (row->bending < BENT) return ALLOT_OK;
    alt_slices fanned;
    ALT_TRY(slice_with(slicer, row, first, FAR_REACH * slicer->size.depth, &fanned));
    if (fanned.worth > out->worth + ALT_CLEARLY) *out = fanned;
    return ALLOT_OK;
}

// ---- What is over

// Gives each of `count` lots `slack` more street than it needs, and the last all that is left.
// `*worth` is 0 if that spoils a lot.
static allot_status widen(cutter *c, const alt_slice *given, int32_t count, double slack,
                          const alt_side_line *goal, alt_slice *lots, double *worth)
{
    const alt_splitter *s = c->slicer->s;
    *worth = 0;
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        alt_slice *lot = &lots[i];
        *lot = (alt_slice){.from = i ? lots[i - 1].to : given->from, .type = given[i].type};
        if (i + 1 == count) {
            if (goal->place > lot->from.place || goal->station <= lot->from.station)
                return ALLOT_OK;
            lot->to = *goal;
            ALT_TRY(appraise(c, lot));
        } else {
            c->guess = given[i].to.station - given[i].from.station;
            ALT_TRY(soundest_lot(c, lot));
            if (lot->appraisal.worth == 0 || lot->to.length == 0) return ALLOT_OK;
            double chance = alt_random_signed(s->seed, SLACK_SEEDS + (uint64_t)lot->to.station);
            alt_slice wider = *lot;
            bool drawn;
            ALT_TRY(end_at(c, lot->to.station + slack * (1 + s->settings->irregularity * chance),
                           &wider, &drawn));
            if (drawn && wider.to.length > 0 && wider.appraisal.worth > 0 &&
                wider.appraisal.sound >= lot->appraisal.sound)
                *lot = wider;
        }
        sum += lot->appraisal.worth;
    }
    if (lots[count - 1].appraisal.worth > 0) *worth = sum;
    return ALLOT_OK;
}

// The slack is right when the last lot has as much to spare as the others.
static allot_status even_out(cutter *c, alt_slice *lots, int32_t count, const alt_side_line *goal)
{
    alt_slice rest = {.from = lots[count - 1].to, .to = *goal}, last = lots[count - 1];
    double least = -SHARING_COST;
    if (rest.from.length > 0) {
        ALT_TRY(appraise(c, &rest));
        least -= ALT_LEFT_OVER_COST * (1 + rest.appraisal.area / c->slicer->size.area);
    }
    for (int32_t i = 0; i < count; i++) least += lots[i].appraisal.worth;
    last.to = *goal;
    ALT_TRY(appraise(c, &last));
    double slack = alt_max(-last.appraisal.shortfall, goal->station - rest.from.station) / count;
    alt_slice *given = ALT_COPY(c->slicer->arena, alt_slice, lots, count);
    alt_slice *tried = ALT_NEW(c->slicer->arena, alt_slice, count);
    ALT_NEED(given && tried);
    for (int32_t round = 0; round < SHARING_ROUNDS && slack > ALT_TOUCH; round++) {
        double worth;
        tried[count - 1].appraisal = (alt_appraisal){.too_small = true};
        ALT_TRY(widen(c, given, count, slack, goal, tried, &worth));
        const alt_appraisal *own = &tried[count - 1].appraisal;
        double error = -own->shortfall - slack;
        if (worth > 0 && worth >= least) {
            for (int32_t i = 0; i < count; i++) lots[i] = tried[i];
            least = alt_max(least, worth - SHARING_COST / 2);
            if (fabs(error) < CLOSE_ENOUGH || count == 1) break;
        }
        bool spoilt = worth < least && fabs(error) < slack;
        slack = own->area == 0 || spoilt ? slack * 0.6 : alt_max(slack + error / count, slack / 4);
    }
    return ALLOT_OK;
}

static bool is_rear_corner(const alt_row *row, int32_t point)
{
    const alt_vec *p = row->land.points + point;
    return alt_dot(alt_unit(alt_sub(p[0], p[-1])), alt_unit(alt_sub(p[1], p[0]))) < REAR_CORNER;
}

// Slides the line between two lots on to a corner of the rear, so that neither has a stub.
static allot_status snap_line(cutter *c, alt_slice *pair)
{
    const alt_row *row = c->row;
    alt_side_line line = pair[0].to;
    alt_vec across = alt_scale(alt_left(alt_sub(line.foot, line.head)), 1 / line.length);
    for (int32_t point = line.head_edge; point <= line.head_edge + 1; point++) {
        alt_vec off = alt_sub(row->land.points[point], line.head);
        if (point <= row->front || point >= row->land.count || point > pair[0].from.place ||
            point < pair[1].to.place || alt_length(off) > SNAP_REACH * c->slicer->size.width ||
            !is_rear_corner(row, point))
            continue;
        // Sliding keeps it square. Failing that it is turned about its middle.
        for (int32_t way = 0; way < 2; way++) {
            double station = line.station + alt_dot(off, across) * (way ? -0.5 : 1);
            alt_slice moved[2] = {pair[0], pair[1]};
            if (station <= pair[0].from.station || station >= pair[1].to.station ||
                !alt_row_line_to(row, station, point, &moved[0].to) ||
                !alt_clears_buildings(&c->slicer->s->buildings, moved[0].to.foot, moved[0].to.head))
                continue;
            moved[1].from = moved[0].to;
            ALT_TRY(appraise(c, &moved[0]));
            ALT_TRY(appraise(c, &moved[1]));
            double gain = moved[0].appraisal.worth + moved[1].appraisal.worth -
                          pair[0].appraisal.worth - pair[1].appraisal.worth;
            if (gain < (way ? ALT_CLEARLY : -ALT_CLEARLY)) continue;
            pair[0] = moved[0];
            pair[1] = moved[1];
            return ALLOT_OK;
        }
    }
    return ALLOT_OK;
}

allot_status alt_share_slack(const alt_slicer *slicer, const alt_row *row, alt_slices *slices,
                             int32_t first, int32_t end, const alt_side_line *goal)
{
    cutter c;
    ALT_TRY(cutter_make(slicer, row, slices->reach, &c));
    alt_slice *lots = slices->lots.items;
    ALT_TRY(even_out(&c, lots + first, end - first, goal));
    for (int32_t i = first; i + 1 < end; i++) ALT_TRY(snap_line(&c, lots + i));
    return ALLOT_OK;
}
