#include "subdivide/yield/slice.h"

// Side lines are square to the front's run over this share of a least width on either side. On a
// front that bends by more than BENT radians, they are also tried over multiples of this share of a least depth,
// which spreads a fan over more lots.
#define NEAR_REACH 0.3
#define FAR_REACH 0.7
#define BENT 0.3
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
enum { FANS = 2, MOST_STEPS = 14, EXACT_STEPS = 3, MENDING_STEPS = 4 };
allot_status alt_cutter_make(const alt_slicer *slicer, const alt_row *row, double reach,
                                alt_cutter *out)
{
    *out = (alt_cutter){.slicer = slicer, .row = row, .reach = reach, .guess = slicer->size.width};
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

static bool draw_line(const alt_cutter *c, double station, const alt_side_line *before,
                      alt_side_line *out)
{
    return alt_row_side_line(c->row, station, c->reach, before, out) &&
           alt_clears_buildings(&c->slicer->s->buildings, out->foot, out->head);
}

allot_status alt_cutter_end_at(alt_cutter *c, double station, alt_slice *lot, bool *drawn)
{
    bool beyond = station > c->row->length - END_ROOM;
    if (beyond) lot->to = alt_row_end(c->row);
    *drawn = beyond || draw_line(c, station, &lot->from, &lot->to);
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
        else at += shortfall / alt_min(slope, 8) + (step + 1 < EXACT_STEPS ? 0 : ALT_CLOSE_ENOUGH / 2);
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
        ALT_TRY(alt_cutter_end_at(c, out->to.station + i * SKIP * c->slicer->size.width, &wider, &drawn));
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
    for (int32_t i = 0, steps = 0; first + steps * stride < c->row->length - END_ROOM; steps += ALT_MIN(1 + i++ / 3, 3)) {
        double start = first + steps * stride;
        if (a->worth > 0 && start + (a->sound ? size->width : 0) > best->to.station) break;
        alt_slice lot = {.type = best->type};
        // A line that is far too short for any lot is not worth a search.
        if (!draw_line(c, start, after, &lot.from) || lot.from.length < size->width / 3) continue;
        ALT_TRY(alt_cutter_next(c, &lot));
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
    alt_cutter c;
    ALT_TRY(alt_cutter_make(slicer, row, reach, &c));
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
    for (int32_t i = 1; i <= FANS && row->bending > i * BENT; i++) {
        alt_slices fanned;
        ALT_TRY(slice_with(slicer, row, first, i * FAR_REACH * slicer->size.depth, &fanned));
        if (fanned.worth > out->worth + ALT_CLEARLY) *out = fanned;
    }
    return ALLOT_OK;
}
