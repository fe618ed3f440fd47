#include "plan/search.h"

#include "base/random.h"
#include "plan/climb.h"

// Two sketches differ in more than detail if this share of the streets of one has none of the other
// beside it: within this share of a lot's depth, and parallel to within this sine.
#define DIFFERENT 0.2
#define BESIDE 0.5
#define ALONGSIDE 0.35
// The price of a fault is given for this many lots, and rises with the root of their number: a
// larger site has more to gain by one.
#define USUAL_LOTS 150.0

typedef enum { SOW, CLIMB, POLISH } round_kind;

typedef struct {
    round_kind kind;
    int32_t entrants;
    alt_climb climb; // For each of them, at an effort of 1.
} round_plan;

// clang-format off
static const round_plan rounds[] = {
    {SOW,    56, {.trials = 110,  .heat = 0.2, .sternness = 2}},
    {CLIMB,  24, {.trials = 400,  .heat = 0.4, .sternness = 4}},
    {CLIMB,  14, {.trials = 900,  .heat = 0.5, .sternness = 8}},
    {POLISH, 14, {.trials = 3,    .sternness = 8}},
    {CLIMB,  6,  {.trials = 2000, .heat = 0.35, .sternness = 20}},
    {CLIMB,  6,  {.trials = 1500, .heat = 2, .sternness = 200, .until_lawful = true}},
    {POLISH, 6,  {.trials = 16,   .sternness = 200}},
    {POLISH, 2,  {.trials = 100,  .sternness = 200}}};
// clang-format on

typedef struct {
    const alt_terms *t;
    alt_entrant *items;
    round_plan round;
} pass;

static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    (void)result;
    const pass *p = user;
    alt_entrant *c = &p->items[index];
    if (p->round.kind == POLISH) return alt_entrant_polish(worker, p->t, p->round.climb, c);
    if (p->round.kind == SOW && !c->alive)
        ALT_TRY(alt_entrant_sow(worker, p->t, (int32_t)index, c));
    return c->alive ? alt_entrant_climb(worker, p->t, p->round.climb, c) : ALLOT_OK;
}

// The share of the new streets of `a` that `b` has nothing like.
static double unlike_share(const alt_terms *t, const alt_sketch *a, const alt_sketch *b)
{
    double all = ALT_SNAP, unlike = 0;
    for (int32_t e = 0; e < a->edge_count; e++) {
        alt_vec along = alt_sketch_along(a, e), foot;
        int32_t parts = 1 + (int32_t)(alt_length(along) / t->size.depth);
        for (int32_t i = 0; i < parts && alt_sketch_is_new(a, e); i++) {
            alt_vec at = alt_step(alt_sketch_at(a, e, 0), along, (i + 0.5) / parts);
            int32_t other = alt_sketch_nearest(b, at, true, &foot);
            all += alt_length(along) / parts;
            if (other < 0 || alt_distance(foot, at) > BESIDE * t->size.depth ||
                fabs(alt_cross(alt_unit(along), alt_unit(alt_sketch_along(b, other)))) > ALONGSIDE)
                unlike += alt_length(along) / parts;
        }
    }
    return unlike / all;
}

static bool is_like_any(const alt_terms *t, const alt_entrant *items, int32_t count,
                        const alt_entrant *c)
{
    for (int32_t i = 0; i < count; i++)
        if (unlike_share(t, &c->sketch, &items[i].sketch) < DIFFERENT &&
            unlike_share(t, &items[i].sketch, &c->sketch) < DIFFERENT)
            return true;
    return false;
}

static void move_up(alt_entrant *items, int32_t from, int32_t to)
{
    alt_entrant own = items[from];
    for (; from > to; from--) items[from] = items[from - 1];
    items[to] = own;
}

// Sorts them, drops the dead, and then brings forward up to `distinct` that are unlike each other.
// Returns how many of those there are.
static int32_t rank(const alt_terms *t, alt_entrants *all, double sternness, int32_t distinct)
{
    int32_t count = 0, found = 0;
    for (int32_t i = 0; i < all->count; i++) {
        const alt_entrant *own = &all->items[i];
        if (!own->alive) continue;
        int32_t place = count++;
        while (place > 0 &&
               alt_merit(all->items[place - 1].score, sternness) < alt_merit(own->score, sternness))
            place--;
        move_up(all->items, i, place);
    }
    all->count = count;
    for (int32_t i = 0; i < count && found < distinct; i++)
        if (!is_like_any(t, all->items, found, &all->items[i])) move_up(all->items, i, found++);
    return found;
}

// Entrants tend to climb to the same few plans. Where too few differ, some that were dropped come
// back, the latest first. They lie after the rest, up to `total`. Returns how many now differ.
static int32_t recall(const alt_terms *t, alt_entrants *all, int32_t total, int32_t found,
                      int32_t wanted, bool only_lawful)
{
    for (int32_t i = all->count; i < total && found < wanted; i++) {
        const alt_entrant *dropped = &all->items[i];
        if (!dropped->alive || (only_lawful && dropped->score.faults > 0) ||
            is_like_any(t, all->items, found, dropped))
            continue;
        move_up(all->items, i, found++);
        all->count++;
    }
    return found;
}

// More effort goes into more entrants and into longer climbs alike.
static round_plan scaled(const alt_terms *t, round_plan round, int32_t wanted)
{
    double root = sqrt(t->plan.effort), lots = t->free_area / t->size.area;
    int32_t pairs = (int32_t)ceil(round.entrants * root / 2 - ALT_SNAP);
    // Little effort may cost lots, but not lawfulness.
    if (!round.climb.until_lawful || t->plan.effort > 1)
        round.climb.trials =
            (int32_t)ceil(round.climb.trials * t->plan.effort * round.entrants / (2 * pairs));
    round.entrants = 2 * pairs + (wanted - 1) * (round.kind == POLISH ? 1 : 2);
    round.climb.sternness *= alt_max(sqrt(lots / USUAL_LOTS), 0.6);
    return round;
}

// The loop's own count would start again with each round, so progress is reported by rounds.
static allot_status run_round(allot_context *context, const alt_terms *t, int32_t index,
                              round_plan round, alt_entrants *all)
{
    pass p = {t, all->items, round};
    alt_loop loop = {.stage = "plan", .count = all->count, .user = &p, .work = work};
    allot_progress_fn progress = context->progress;
    ALT_TRY(alt_progress(context, "plan", index, ALT_COUNT(rounds)));
    context->progress = NULL;
    allot_status status = alt_parallel(context, &loop);
    context->progress = progress;
    return status;
}

allot_status alt_search_plans(allot_context *context, alt_worker *worker, const alt_terms *t,
                              int32_t wanted, alt_leader_fn leader, void *user, alt_entrants *out)
{
    int32_t count = scaled(t, rounds[0], wanted).entrants;
    *out = (alt_entrants){.items = ALT_ZEROED(&worker->arena, alt_entrant, count), .count = count};
    ALT_NEED(out->items);
    for (int32_t i = 0; i < count; i++) {
        out->items[i].seed = alt_seed_child(t->seed, (uint64_t)i);
        ALT_TRY(alt_sketch_new(&worker->arena, t->sketch_room, &out->items[i].sketch));
    }
    for (int32_t r = 0; r < ALT_COUNT(rounds) && out->count > 0 && !out->cancelled; r++) {
        round_plan round = scaled(t, rounds[r], wanted);
        out->count = ALT_MIN(out->count, round.entrants);
        allot_status status = run_round(context, t, r, round, out);
        out->cancelled = status == ALLOT_CANCELLED;
        if (!out->cancelled) ALT_TRY(status);
        bool last = r + 1 == ALT_COUNT(rounds) || out->cancelled;
        round_plan next = scaled(t, rounds[last ? ALT_COUNT(rounds) - 1 : r + 1], wanted);
        // Half of those that go on are chosen for being different, lest all be one idea.
        int32_t found =
            rank(t, out, next.climb.sternness, last ? wanted : ALT_MAX(wanted, next.entrants / 2));
        if (found > 0) found = recall(t, out, count, found, wanted, last);
        if (last) out->count = found;
        else if (leader && out->count > 0) ALT_TRY(leader(user, &out->items[0].sketch));
    }
    if (!out->cancelled) (void)alt_progress(context, "plan", ALT_COUNT(rounds), ALT_COUNT(rounds));
    return ALLOT_OK;
}
