// Each lot against its bounds, its setbacks, its walk and its slope.
#include "check/check.h"
#include "geometry/samples.h"
#include "massing/footprint.h"
#include "parcel/through.h"

// One lot is too little work to be worth handing to a thread.
enum { BATCH = 64 };
enum { MOST_FRONTS_TRIED = 8 }; // Each costs an envelope, and a ragged lot has many.

typedef struct {
    alt_arena arena;
    alt_breaches breaches;
} findings;

typedef struct {
    const alt_checker *c;
    alt_worker *worker;
    const allot_parcel *lot;
    const alt_asked *asked;
    findings *found;
    const char *name;
} judge;

// With no `place`, the breach lies in the lot.
static allot_status report(const judge *j, allot_breach breach, double value, const alt_vec *place)
{
    breach.id = j->lot->id;
    breach.parcel = j->lot;
    breach.name = j->name;
    breach.value = value;
    breach.place = place ? *place : alt_polygon_centre(&j->lot->outline);
    if (!place && !alt_polygon_contains(&j->lot->outline, breach.place))
        ALT_TRY(alt_polygon_inside(&j->worker->scratch, &j->lot->outline, &breach.place));
    ALT_NEED(ALT_PUSH(&j->found->arena, j->found->breaches, breach));
    return ALLOT_OK;
}

static allot_breach breach_of(const judge *j, alt_ask row)
{
    return alt_breach_of(j->asked, row, ALLOT_LAYER_PARCELS);
}

static allot_status judge_bounds(const judge *j)
{
    alt_standard standard = alt_asked_of_lots(j->asked);
    alt_lot_verdict verdict;
    ALT_TRY(alt_parcel_judge(&j->worker->scratch, &standard, j->lot, &verdict));
    for (int32_t i = 0; i < verdict.count; i++)
        for (alt_ask row = 0; row < ALT_ASKS; row++)
            if (alt_same_word(alt_span_of(verdict.breaches[i].name),
                              alt_standard_table.rows[row].info.name))
                ALT_TRY(report(j, breach_of(j, row), verdict.breaches[i].measure, NULL));
    return ALLOT_OK;
}

static allot_status judge_access(const judge *j)
{
    if (!alt_asks(j->asked, ALT_ASK_STREET_ACCESS) || j->lot->frontage > 0) return ALLOT_OK;
    return report(j, breach_of(j, ALT_ASK_STREET_ACCESS), 0, NULL);
}

static allot_status judge_rear(const judge *j)
{
    alt_vec place = {0, 0};
    double behind = alt_street_behind(&j->lot->outline, j->lot->street_widths, &place);
    if (behind < ALT_THROUGH_LEAST) return ALLOT_OK;
    allot_breach breach = breach_of(j, ALT_ASK_THROUGH_LOTS);
    breach.unit = "m";
    breach.limit = ALT_THROUGH_LEAST;
    return report(j, breach, behind, &place);
}

// The area of the envelope's largest piece; or 0 if it is nowhere as wide as a building.
static allot_status room_behind(const judge *j, const alt_parcel_sides *sides, int32_t front,
                                double *out)
{
    double setbacks[ALT_YARDS];
    for (int32_t i = 0; i < ALT_YARDS; i++) setbacks[i] = j->asked->of[ALT_ASK_SETBACK_FRONT + i];
    alt_yards yards;
    alt_polygons envelope;
    ALT_TRY(alt_yards_make(&j->worker->arena, sides, front, &yards));
    ALT_TRY(alt_envelope_make(j->worker, &yards, setbacks, INFINITY, &envelope));
    *out = envelope.count > 0 ? alt_polygon_area(envelope.items) : 0;
    // Any ring holds a circle whose radius is its area over its length.
    if (*out == 0 || *out >= ALT_LEAST_WIDTH / 2 * alt_polygon_length(envelope.items))
        return ALLOT_OK;
    for (int32_t i = 0; i < ALT_YARDS; i++) setbacks[i] += ALT_LEAST_WIDTH / 2 - ALT_SNAP;
    ALT_TRY(alt_envelope_make(j->worker, &yards, setbacks, INFINITY, &envelope));
    if (envelope.count == 0) *out = 0;
    return ALLOT_OK;
}

// A corner lot may face either street.
static allot_status judge_room(const judge *j)
{
    alt_parcel_sides sides;
    ALT_TRY(
        alt_parcel_sides_find(&j->worker->arena, &j->lot->outline, j->lot->street_widths, &sides));
    double least = alt_asked_least(j->asked, ALT_ASK_ENVELOPE_MIN), most = 0;
    int32_t tried = 0;
    for (int32_t i = 0; i < sides.count && tried < MOST_FRONTS_TRIED && most < least; i++) {
        if (sides.items[i].width == 0) continue;
        double room;
        ALT_TRY(room_behind(j, &sides, i, &room));
        most = alt_max(most, room);
        tried++;
    }
    if (tried == 0) ALT_TRY(room_behind(j, &sides, ALT_NO_FRONT, &most));
    return most < least ? report(j, breach_of(j, ALT_ASK_ENVELOPE_MIN), most, NULL) : ALLOT_OK;
}

static allot_status judge_walk(const judge *j)
{
    const allot_plat *plat = j->c->plat;
    if (isnan(plat->yield.walk_most)) return ALLOT_OK;
    double walk = j->lot->known & ALLOT_KNOWN_WALK ? j->lot->walk : INFINITY;
    if (walk <= alt_asked_most(j->c->asked, ALT_ASK_WALK_MAX)) return ALLOT_OK;
    return report(j, alt_breach_of(j->c->asked, ALT_ASK_WALK_MAX, ALLOT_LAYER_PARCELS), walk, NULL);
}

static allot_status judge_slope(const judge *j)
{
    if (!j->c->ground || !alt_asks(j->asked, ALT_ASK_SLOPE_MAX)) return ALLOT_OK;
    double slope = allot_ground_slope(j->c->ground, alt_polygon_centre(&j->lot->outline));
    if (slope <= alt_asked_most(j->asked, ALT_ASK_SLOPE_MAX)) return ALLOT_OK;
    return report(j, breach_of(j, ALT_ASK_SLOPE_MAX), slope, NULL);
}

static allot_status judge_parcel(const judge *j)
{
    // A park that is asked for must have a way in.
    if (j->lot->use == ALLOT_USE_PARK && alt_asks(j->c->asked, ALT_ASK_OPEN_SPACE))
        return judge_access(j);
    if (j->lot->kind != ALLOT_KIND_LOT) return ALLOT_OK;
    ALT_TRY(judge_bounds(j));
    ALT_TRY(judge_access(j));
    if (j->c->plat->fronts != ALLOT_FRONTS_FREE) {
        if (alt_asks(j->asked, ALT_ASK_THROUGH_LOTS)) ALT_TRY(judge_rear(j));
        if (alt_asks(j->asked, ALT_ASK_ENVELOPE_MIN)) ALT_TRY(judge_room(j));
    }
    ALT_TRY(judge_walk(j));
    return judge_slope(j);
}

static allot_status work(void *user, int64_t batch, alt_worker *worker, void **result)
{
    const alt_checker *c = user;
    findings *found = *result = alt_allocate(&c->context->allocator, sizeof *found);
    ALT_NEED(found);
    *found = (findings){.arena = alt_arena_make(&c->context->allocator)};
    for (int64_t i = batch * BATCH; i < ALT_MIN((batch + 1) * BATCH, c->plat->count); i++) {
        const alt_plat_parcel *parcel = &c->plat->parcels[i];
        if (!parcel->on_site) continue;
        alt_arena_reset(&worker->arena);
        alt_arena_reset(&worker->scratch);
        alt_asked asked = alt_asked_over(c, parcel->asked);
        ALT_TRY(judge_parcel(&(judge){c, worker, &parcel->info, &asked, found, parcel->name}));
    }
    return ALLOT_OK;
}

static allot_status deliver(void *user, int64_t batch, void *result)
{
    (void)batch;
    alt_checker *c = user;
    const findings *found = result;
    for (int32_t i = 0; i < found->breaches.count; i++)
        ALT_NEED(ALT_PUSH(c->arena, c->breaches, found->breaches.items[i]));
    return ALLOT_OK;
}

static void discard(void *user, void *result)
{
    alt_arena_free(&((findings *)result)->arena);
    alt_release(&((const alt_checker *)user)->context->allocator, result);
}

static allot_status report_site(alt_checker *c, alt_ask row, double value)
{
    const allot_plat *plat = c->plat;
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < plat->count; i++)
        if (plat->parcels[i].on_site) box = alt_extent_join(box, plat->parcels[i].shape.extent);
    allot_breach breach = alt_breach_of(c->asked, row, ALLOT_LAYER_BOUNDARIES);
    breach.place = alt_lerp(box.low, box.high, 0.5);
    breach.value = value;
    ALT_NEED(ALT_PUSH(c->arena, c->breaches, breach));
    return ALLOT_OK;
}

// If no lot has a way to a park, that is one breach of the site's, and not one for each lot.
static allot_status judge_parks(alt_checker *c)
{
    const allot_yield *yield = &c->plat->yield;
    // The share is NaN where it cannot be known.
    if (yield->open_share < alt_asked_least(c->asked, ALT_ASK_OPEN_SPACE))
        ALT_TRY(report_site(c, ALT_ASK_OPEN_SPACE, yield->open_share));
    bool known = c->plat->has_kinds && c->plat->streets.net.link_count > 0 && yield->lots > 0;
    if (!known || !alt_asks(c->asked, ALT_ASK_WALK_MAX) || !isnan(yield->walk_most))
        return ALLOT_OK;
    return report_site(c, ALT_ASK_WALK_MAX, INFINITY);
}

allot_status alt_check_lots(alt_checker *c)
{
    alt_loop loop = {"check", (c->plat->count + BATCH - 1) / BATCH, c, work, deliver, discard};
    ALT_TRY(alt_parallel(c->context, &loop));
    return judge_parks(c);
}
