#include "subdivide/yield/slice.h"

// Side lines are square to the front's run over this share of a least width on either side. On a
// front that bends by more than BENT radians, they are also tried over multiples of this share of a
// least depth, which spreads a fan over more lots.
#define NEAR_REACH 0.3
#define FAR_REACH 0.7
#define BENT 0.1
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
// A side line that leans by 30 degrees pays half of this. Even a slight lean pays a little, or it
// would spread along a straight street.
#define LEAN_COST 0.3
// How much of the room that a lot takes is counted along its street. It is more where the frontage
// is nearly the width, as that is then what runs short.
#define STREET_SHARE 0.03
// A lot that tapers is widened by this many times what it lacks, as it may get longer too.
#define UNTAPERING 1.15
// A row takes one more sound lot even if its light faults then cost this much more than a lot, so
// only a long row can give up a lot for its looks.
#define ONE_MORE 0.5
// In lots: a division that is this far behind the best is given up.
#define HOPELESS 0.6

enum { BEAM = 2, FANS = 2, MOST_STEPS = 14, EXACT_STEPS = 3, MENDING_STEPS = 4 };
allot_status alt_cutter_make(const alt_slicer *slicer, const alt_row *row, alt_cutter *out)
{
    *out = (alt_cutter){.slicer = slicer, .row = row, .guess = slicer->size.width};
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

allot_status alt_cutter_appraise(alt_cutter *c, alt_slice *lot)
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

static bool draw_line(const alt_cutter *c, double station, double reach,
                      const alt_side_line *before, alt_side_line *out)
{
    return alt_row_side_line(c->row, station, reach, before, out) &&
           alt_clears_buildings(&c->slicer->s->buildings, out->foot, out->head);
}

allot_status alt_cutter_end_at(alt_cutter *c, double station, alt_slice *lot, bool *drawn)
{
    bool beyond = station > c->row->length - END_ROOM;
    if (beyond) lot->to = alt_row_end(c->row);
    *drawn = beyond || draw_line(c, station, lot->reach, &lot->from, &lot->to);
    return *drawn ? alt_cutter_appraise(c, lot) : ALLOT_OK;
}

// The lot from `out->from` that ends soonest, by the secant method within a bracket. It has no
// worth if there is none.
static allot_status shortest_lot(alt_cutter *c, alt_slice *out)
{
    const alt_model_lot *size = &c->slicer->size;
    double start = out->from.station, low = start, high = INFINITY, at = start + c->guess;
    double furthest = start + LONGEST * alt_max(sqrt(size->area), size->width);
    double last_at = start, last_shortfall = 0, stride = SKIP * size->width / 2;
    alt_slice lot = *out;
    out->appraisal = (alt_appraisal){0};
    for (int32_t step = 0; step < MOST_STEPS && low < furthest; step++) {
        bool drawn;
        ALT_TRY(alt_cutter_end_at(c, at, &lot, &drawn));
        at = alt_min(at, c->row->length);
        double enough = step < EXACT_STEPS ? ALT_TOUCH / 10 : ALT_CLOSE_ENOUGH;
        double shortfall = drawn ? lot.appraisal.shortfall : stride;
        if (drawn && !lot.appraisal.too_small) {
            *out = lot;
            high = at;
            if (shortfall > -enough) break;
        } else if ((low = at) > c->row->length - END_ROOM) {
            break;
        }
        if (high - low < ALT_CLOSE_ENOUGH && step >= EXACT_STEPS) break;
        double slope = step > 0 && drawn ? (last_shortfall - shortfall) / (at - last_at) : 1;
        bool stalled = !(slope > 0.1) || !drawn;
        if (stalled) stride *= 1.5;
        last_at = at;
        last_shortfall = shortfall;
        if (stalled) at += shortfall > 0 ? alt_max(stride, shortfall) : shortfall;
        else
            at +=
                shortfall / alt_min(slope, 8) + (step + 1 < EXACT_STEPS ? 0 : ALT_CLOSE_ENOUGH / 2);
        if (!(at > low && at < high)) at = high < INFINITY ? (low + high) / 2 : low + stride;
        // The row's end is no line, so a lot that ends there may have more than it needs.
        if (high == c->row->length && at > high - END_ROOM) break;
    }
    return ALLOT_OK;
}

allot_status alt_cutter_next(alt_cutter *c, alt_slice *out)
{
    ALT_TRY(shortest_lot(c, out));
    alt_slice wider = *out;
    for (int32_t i = 1; i <= MENDING_STEPS && out->appraisal.worth > 0 && !out->appraisal.sound &&
                        wider.to.length > 0;
         i++) {
        bool drawn;
        ALT_TRY(alt_cutter_end_at(c, out->to.station + i * SKIP * c->slicer->size.width, &wider,
                                  &drawn));
        if (drawn && wider.appraisal.sound) *out = wider;
    }
    return ALLOT_OK;
}

// The lower, the better: the street that is used up, less what the lot is worth.
static double cost_of(const alt_cutter *c, const alt_slice *lot, const alt_side_line *after)
{
    double skipped = lot->from.station - after->station;
    return (lot->to.station + (skipped > 0) * END_ROOM + SKIP * skipped) / c->slicer->size.width -
           LOT_IN_WIDTHS * lot->appraisal.worth;
}

// The next lot starts at `after`, unless passing over some land gives a sooner or a sounder one.
static allot_status next_lot(alt_cutter *c, const alt_side_line *after, alt_slice *best)
{
    const alt_model_lot *size = &c->slicer->size;
    best->from = *after;
    ALT_TRY(alt_cutter_next(c, best));
    const alt_appraisal *a = &best->appraisal;
    if (a->sound &&
        (a->area < SNUG * size->area || best->to.station - after->station < SNUG * size->width))
        return ALLOT_OK;
    double stride = SKIP * size->width,
           first = after->station + (after->length > 0 ? stride : END_ROOM);
    // The strides grow to a lot's width, as land that has given no lot for long seldom does soon.
    for (int32_t i = 0, steps = 0; first + steps * stride < c->row->length - END_ROOM;
         steps += ALT_MIN(1 + (i + 1) / 2, 3), i++) {
        double start = first + steps * stride;
        if (a->worth > 0 && start + (a->sound ? size->width : 0) > best->to.station) break;
        alt_slice lot = {.type = best->type, .reach = best->reach};
        // A line that is far too short for any lot is not worth a search.
        if (!draw_line(c, start, lot.reach, after, &lot.from) || lot.from.length < size->width / 3)
            continue;
        ALT_TRY(alt_cutter_next(c, &lot));
        if (lot.appraisal.worth > 0 &&
            (a->worth == 0 || cost_of(c, &lot, after) < cost_of(c, best, after)))
            *best = lot;
    }
    return ALLOT_OK;
}

// ---- The beam

// A division of the row as far as one lot.
typedef struct step {
    alt_slice lot;
    const struct step *before;
    int32_t count, sound;
    double worth; // Of all its lots, less the price of their lines' lean.
    double used;  // How many lots the land so far would hold, if none were wasted.
} step;

typedef struct {
    const step *items[BEAM]; // The most promising first.
    int32_t count;
    const step *thriftiest; // That with the most room left, however it looks.
} beam;

static double promise_of(const step *s)
{
    return s->worth - s->used;
}

// A shallow row is used up by area, and a deep one by width. Street counts a little too, as a line
// that leans saves some only for a while.
static double room_taken(const alt_cutter *c, const alt_side_line *after, const alt_slice *lot)
{
    const alt_model_lot *size = &c->slicer->size;
    double depth =
        (lot->from.length + lot->to.length) / (lot->from.length * lot->to.length > 0 ? 2 : 1);
    double land = lot->appraisal.area / (size->width * alt_max(depth, size->depth));
    double street = (lot->to.station - lot->from.station) / size->width;
    double share = size->frontage / size->width;
    share = STREET_SHARE + (1 - STREET_SHARE) * alt_min(share * share * share * share, 1) / 2;
    return (1 - share) * land + share * street +
           (lot->from.station - after->station) / size->width / 2;
}

static double lean_price(const alt_cutter *c, const alt_side_line *line)
{
    alt_vec square;
    if (line->length == 0) return 0;
    (void)alt_row_foot(c->row, line->station, NEAR_REACH * c->slicer->size.width, &square);
    double sine = alt_cross(square, alt_sub(line->head, line->foot)) / line->length;
    return LEAN_COST * fabs(sine) * (0.5 + fabs(sine));
}

static bool is_no_worse(const step *a, const step *b)
{
    return a->worth > b->worth - ALT_CLEARLY && a->used < b->used + ALT_SNAP;
}

// Keeps the most promising, and none that another betters in both worth and land.
static allot_status offer(const alt_cutter *c, const step *before, const alt_slice *lot, beam *next,
                          const step **best)
{
    if (lot->appraisal.worth == 0) return ALLOT_OK;
    step own = {*lot,
                before,
                before->count + 1,
                before->sound + lot->appraisal.sound,
                before->worth + lot->appraisal.worth - lean_price(c, &lot->to),
                before->used + room_taken(c, &before->lot.to, lot)};
    for (int32_t i = 0; i < next->count; i++)
        if (is_no_worse(next->items[i], &own)) return ALLOT_OK;
    const step *kept = ALT_COPY(c->slicer->arena, step, &own, 1);
    ALT_NEED(kept);
    if (own.worth - (*best)->worth + ONE_MORE * (own.sound - (*best)->sound) > ALT_CLEARLY)
        *best = kept;
    if (lot->to.length == 0) return ALLOT_OK;
    const step *thrifty = next->thriftiest;
    if (!thrifty || own.sound - own.used > thrifty->sound - thrifty->used + ALT_SNAP)
        next->thriftiest = kept;
    beam others = *next;
    next->count = 0;
    for (int32_t i = 0; i <= others.count && next->count < BEAM; i++) {
        if (kept &&
            (i == others.count || promise_of(kept) > promise_of(others.items[i]) + ALT_CLEARLY)) {
            next->items[next->count++] = kept;
            kept = NULL;
        }
        if (i < others.count && next->count < BEAM && !is_no_worse(&own, others.items[i]))
            next->items[next->count++] = others.items[i];
    }
    return ALLOT_OK;
}

// A lot that tapers is offered a second time, wide enough not to.
static allot_status offer_lot(alt_cutter *c, const step *before, alt_slice lot, beam *next,
                              const step **best)
{
    ALT_TRY(offer(c, before, &lot, next, best));
    bool exact = c->slicer->s->settings->sizing == ALT_SIZING_EXACT;
    if (lot.appraisal.taper == 0 || lot.to.length == 0 || exact) return ALLOT_OK;
    double more = UNTAPERING * lot.appraisal.taper / lot.to.length;
    bool drawn = false;
    if (more < SKIP * c->slicer->size.width)
        ALT_TRY(alt_cutter_end_at(c, lot.to.station + more, &lot, &drawn));
    return drawn ? offer(c, before, &lot, next, best) : ALLOT_OK;
}

static allot_status extend(alt_cutter *c, const step *s, int32_t type, beam *next,
                           const step **best)
{
    const alt_model_lot *size = &c->slicer->size;
    const alt_side_line *after = &s->lot.to;
    c->guess =
        s->count ? alt_max(after->station - s->lot.from.station, size->frontage) : size->width;
    alt_slice lot = {.type = type, .reach = NEAR_REACH * size->width};
    ALT_TRY(next_lot(c, after, &lot));
    ALT_TRY(offer_lot(c, s, lot, next, best));
    if (lot.appraisal.worth == 0 || lot.to.length == 0) return ALLOT_OK;
    // The other ways differ only near a bend. The last is parallel to the line before.
    double at = lot.to.station;
    c->guess = at - lot.from.station;
    for (int32_t i = 1; i <= FANS + 1; i++) {
        double reach = i <= FANS ? i * FAR_REACH * size->depth : 0;
        double bending = i <= FANS ? alt_row_bending(c->row, at - reach, at + reach)
                                   : alt_row_bending(c->row, lot.from.station, at);
        if (bending < BENT) continue;
        alt_slice other = {.from = lot.from, .type = type, .reach = reach};
        ALT_TRY(alt_cutter_next(c, &other));
        ALT_TRY(offer_lot(c, s, other, next, best));
    }
    return ALLOT_OK;
}

allot_status alt_slice_row(const alt_slicer *slicer, const alt_row *row, int32_t first,
                           alt_slices *out)
{
    alt_cutter c;
    ALT_TRY(alt_cutter_make(slicer, row, &c));
    step start = {.lot.to = alt_row_start(row)};
    const step *best = &start;
    for (beam now = {.items = {&start}, .count = 1}; now.count > 0;) {
        beam next = {0};
        int32_t type = type_of(slicer, first + now.items[0]->count);
        ALT_TRY(alt_worker_step(slicer->s->worker, row->land.count));
        for (int32_t i = 0; i < now.count; i++) {
            if (promise_of(now.items[i]) < promise_of(now.items[0]) - HOPELESS) break;
            if (now.items[i] == now.thriftiest) now.thriftiest = NULL;
            ALT_TRY(extend(&c, now.items[i], type, &next, &best));
        }
        if (now.thriftiest && promise_of(now.thriftiest) > promise_of(now.items[0]) - 1 - ONE_MORE)
            ALT_TRY(extend(&c, now.thriftiest, type, &next, &best));
        now = next;
    }
    *out = (alt_slices){0};
    ALT_NEED(ALT_RESERVE(slicer->arena, out->lots, best->count + 1));
    out->lots.count = best->count;
    for (; best->count > 0; best = best->before) out->lots.items[best->count - 1] = best->lot;
    return ALLOT_OK;
}
