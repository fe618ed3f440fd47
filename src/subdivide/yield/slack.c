// What is over when a row has its lots: it is shared out, and then spent on their looks.
#include "base/random.h"
#include "subdivide/yield/slice.h"

// Sharing the slack may cost a run of lots this much of its worth.
#define SHARING_COST 0.06
// A line moves by up to this share of a least width on to a corner of the rear.
#define SNAP_REACH 0.3
// A line is turned in up to TURNS steps of this tangent (3 degrees), each at this price, and never
// to lean from the square by more than this cosine (20 degrees).
#define TURN 0.055
#define TURN_COST 0.012
#define MOST_LEAN 0.94

enum { SHARING_ROUNDS = 4, TURNS = 3 };
enum { SLACK_SEEDS = 7000 }; // Clear of the other children of the block's seed.

// Gives each of `count` lots `slack` more street than it needs, and the last all that is left.
// `*worth` is 0 if that spoils a lot.
static allot_status widen(alt_cutter *c, const alt_slice *given, int32_t count, double slack,
                          const alt_side_line *goal, alt_slice *lots, double *worth)
{
    const alt_splitter *s = c->slicer->s;
    *worth = 0;
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        alt_slice *lot = &lots[i];
        *lot = (alt_slice){.from = i ? lots[i - 1].to : given->from,
                           .type = given[i].type,
                           .reach = given[i].reach};
        if (i + 1 == count) {
            if (goal->place > lot->from.place || goal->station <= lot->from.station)
                return ALLOT_OK;
            lot->to = *goal;
            ALT_TRY(alt_cutter_appraise(c, lot));
        } else {
            c->guess = given[i].to.station - given[i].from.station;
            ALT_TRY(alt_cutter_next(c, lot));
            if (lot->appraisal.worth == 0 || lot->to.length == 0) return ALLOT_OK;
            double chance = alt_random_signed(s->seed, SLACK_SEEDS + (uint64_t)lot->to.station);
            alt_slice wider = *lot;
            bool drawn;
            ALT_TRY(alt_cutter_end_at(
                c, lot->to.station + slack * (1 + s->settings->irregularity * chance), &wider,
                &drawn));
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
static allot_status even_out(alt_cutter *c, alt_slice *lots, int32_t count,
                             const alt_side_line *goal)
{
    alt_slice rest = {.from = lots[count - 1].to, .to = *goal}, last = lots[count - 1];
    double least = -SHARING_COST;
    if (rest.from.length > 0) {
        ALT_TRY(alt_cutter_appraise(c, &rest));
        least -= ALT_LEFT_OVER_COST + alt_left_over_cost(&c->slicer->size, rest.appraisal.area);
    }
    for (int32_t i = 0; i < count; i++) least += lots[i].appraisal.worth;
    last.to = *goal;
    ALT_TRY(alt_cutter_appraise(c, &last));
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
            if (fabs(error) < ALT_CLOSE_ENOUGH || count == 1) break;
        }
        bool spoilt = worth < least && fabs(error) < slack;
        slack = own->area == 0 || spoilt ? slack * 0.6 : alt_max(slack + error / count, slack / 4);
    }
    return ALLOT_OK;
}

// ---- Nudging the lines

// Puts `line` between two lots, if they then gain more than `price`.
static allot_status try_line(alt_cutter *c, alt_slice *pair, const alt_side_line *line,
                             double price, bool *taken)
{
    if (line->station <= pair[0].from.station || line->station >= pair[1].to.station ||
        line->place > pair[0].from.place || line->place < pair[1].to.place ||
        !alt_clears_buildings(&c->slicer->s->buildings, line->foot, line->head))
        return ALLOT_OK;
    alt_slice moved[2] = {pair[0], pair[1]};
    moved[0].to = moved[1].from = *line;
    double least = pair[0].appraisal.worth + pair[1].appraisal.worth + price;
    ALT_TRY(alt_cutter_appraise(c, &moved[0]));
    if (moved[0].appraisal.worth == 0 || moved[0].appraisal.worth + 1 < least) return ALLOT_OK;
    ALT_TRY(alt_cutter_appraise(c, &moved[1]));
    if (moved[1].appraisal.worth == 0 ||
        moved[0].appraisal.worth + moved[1].appraisal.worth < least)
        return ALLOT_OK;
    pair[0] = moved[0];
    pair[1] = moved[1];
    *taken = true;
    return ALLOT_OK;
}

static bool is_rear_corner(const alt_row *row, int32_t point)
{
    const alt_vec *p = row->land.points + point;
    return point > row->front && point < row->land.count &&
           alt_dot(alt_unit(alt_sub(p[0], p[-1])), alt_unit(alt_sub(p[1], p[0]))) < ALT_REAR_CORNER;
}

// Moves the line between two lots on to a corner of the rear, so that neither has a stub. Sliding
// keeps it square; failing that it is turned about its middle.
static allot_status snap_line(alt_cutter *c, alt_slice *pair, bool *taken)
{
    const alt_row *row = c->row;
    alt_side_line line = pair[0].to, moved;
    alt_vec across = alt_scale(alt_left(alt_sub(line.foot, line.head)), 1 / line.length);
    for (int32_t point = line.head_edge; point <= line.head_edge + 1; point++) {
        alt_vec off = alt_sub(row->land.points[point], line.head);
        if (alt_length(off) > SNAP_REACH * c->slicer->size.width || !is_rear_corner(row, point))
            continue;
        for (int32_t turned = 0; turned < 2 && !*taken; turned++) {
            double station = line.station + alt_dot(off, across) * (turned ? -0.5 : 1);
            if (station > 0 && station < row->length &&
                alt_row_line_to(row, station, point, &moved))
                ALT_TRY(try_line(c, pair, &moved, turned ? ALT_CLEARLY : -ALT_CLEARLY, taken));
        }
    }
    return ALLOT_OK;
}

// Turning a line about its middle takes no land from either lot, and can even out a fan.
static allot_status turn_line(alt_cutter *c, alt_slice *pair)
{
    alt_side_line line = pair[0].to, moved;
    alt_vec heading = alt_scale(alt_sub(line.head, line.foot), 1 / line.length), square;
    (void)alt_row_foot(c->row, line.station, c->slicer->size.width, &square);
    bool taken = false;
    for (int32_t i = 0; i < 4 * TURNS && !taken; i++) {
        int32_t size = 1 + i / 4;
        double tangent = (i % 2 ? TURN : -TURN) * size;
        double station = line.station + tangent * line.length * (i % 4 < 2 ? 0.5 : 0.2);
        alt_vec turned = alt_unit(alt_step(heading, alt_left(heading), tangent));
        if (alt_dot(turned, square) > MOST_LEAN && station > 0 && station < c->row->length &&
            alt_row_line_along(c->row, station, turned, &moved))
            ALT_TRY(try_line(c, pair, &moved, TURN_COST * size, &taken));
    }
    return ALLOT_OK;
}

static allot_status nudge_line(alt_cutter *c, alt_slice *pair)
{
    bool snapped = false;
    ALT_TRY(snap_line(c, pair, &snapped));
    if (snapped || pair[0].appraisal.worth + pair[1].appraisal.worth == 2) return ALLOT_OK;
    return turn_line(c, pair);
}

allot_status alt_share_slack(const alt_slicer *slicer, const alt_row *row, alt_slices *slices,
                             int32_t first, int32_t end, const alt_side_line *goal)
{
    alt_cutter c;
    ALT_TRY(alt_cutter_make(slicer, row, &c));
    alt_slice *lots = slices->lots.items;
    ALT_TRY(even_out(&c, lots + first, end - first, goal));
    for (int32_t i = first; i + 1 < end; i++) ALT_TRY(nudge_line(&c, lots + i));
    return ALLOT_OK;
}
