#include "plan/climb.h"

#include "plan/moves.h"
#include "plan/seeds.h"

// The share of moves that are made near a breach, while there is one.
#define MENDING 0.6
// The share of moves that are followed by a second near by before they are judged, as a new street
// is seldom right where it first falls.
#define DOUBLE_MOVES 0.15
// No one move gains more than this share of the lots, plus this many. A trial whose streets alone
// cost more is dropped before its lots are estimated.
#define GREATEST_GAIN_SHARE 0.02
#define GREATEST_GAIN 4.0
// In lots: a move is really counted unless the estimate has it lose more than this.
#define WORTH_COUNTING 0.45

// A seed that comes to nothing is sown again, and so is a move, up to these many times.
enum { SOWINGS = 6, TRIES_A_TRIAL = 8, TRIES_A_COUNT = 60 };
enum { TRIAL_STEPS = 64 }; // For each edge, as alt_worker_step() counts them.

typedef struct {
    alt_worker *worker;
    alt_pen pen; // Its sketch is the one on trial.
    alt_sketch present, tried;
    alt_score score; // Of the present one.
    int32_t *places;
    alt_review review;
} climber;

static allot_status climber_make(alt_worker *worker, const alt_terms *t, alt_entrant *c,
                                 climber *out)
{
    *out = (climber){.worker = worker, .score = c->score};
    c->seed = alt_seed_child(c->seed, 0);
    out->pen = (alt_pen){.t = t, .s = &out->tried, .seed = c->seed};
    ALT_TRY(alt_sketch_new(&worker->arena, t->sketch_room, &out->present));
    ALT_TRY(alt_sketch_new(&worker->arena, t->sketch_room, &out->tried));
    ALT_NEED(out->places = ALT_NEW(&worker->arena, int32_t, t->sketch_room));
    alt_sketch_copy(&out->present, &c->sketch);
    return ALLOT_OK;
}

// One street starts at each entrance: a new one, or a given one that leads on to the land.
static bool serves_entrances(const alt_terms *t, const alt_sketch *s)
{
    for (int32_t n = 0; n < s->node_count; n++) {
        if (!(s->nodes[n].flags & ALT_NODE_ENTRANCE)) continue;
        int32_t new_streets = 0;
        bool leads_in = false;
        for (int32_t i = 0; i < s->nodes[n].degree; i++) {
            alt_vec heading = alt_sketch_heading(s, s->nodes[n].edges[i], n);
            new_streets += alt_sketch_is_new(s, s->nodes[n].edges[i]);
            leads_in |=
                alt_room_at(&t->room, alt_step(s->nodes[n].at, heading, 2 * t->half)) > t->half / 2;
        }
        if (new_streets > 1 || (new_streets == 0 && !leads_in)) return false;
    }
    return true;
}

// The review is in the scratch arena, which each trial starts afresh.
static allot_status review_streets(climber *c)
{
    if (!alt_sketch_clean(&c->tried, c->places) || !serves_entrances(c->pen.t, &c->tried))
        return ALLOT_FAILED;
    return alt_review_streets(&c->worker->scratch, c->pen.t, &c->tried,
                              alt_seed_child(c->pen.seed, c->pen.draws++), &c->review);
}

static allot_status try_move(climber *c, bool only_shifts)
{
    alt_arena *scratch = &c->worker->scratch;
    alt_arena_reset(scratch);
    alt_sketch_copy(&c->tried, &c->present);
    bool mends = c->score.faults > 0 && alt_pen_chance(&c->pen) < MENDING;
    ALT_TRY(alt_pen_move(&c->pen, scratch, mends ? &c->score.trouble : NULL, only_shifts));
    if (alt_pen_chance(&c->pen) < DOUBLE_MOVES && c->tried.node_count > c->present.node_count) {
        alt_vec latest = c->tried.nodes[c->tried.node_count - 1].at;
        if (!alt_sketch_clean(&c->tried, c->places)) return ALLOT_FAILED;
        ALT_TRY(alt_pen_move(&c->pen, scratch, &latest, only_shifts));
    }
    return review_streets(c);
}

static void take_trial(climber *c)
{
    alt_sketch kept = c->present;
    c->present = c->tried;
    c->tried = kept;
    c->score = c->review.score;
}

// Leaves it on trial too. It is clean already, and is not cleaned again lest that change it.
static allot_status review_present(climber *c)
{
    alt_sketch_copy(&c->tried, &c->present);
    ALT_TRY(alt_review_streets(&c->worker->scratch, c->pen.t, &c->tried, c->pen.seed, &c->review));
    ALT_TRY(alt_review_lots(&c->worker->scratch, c->pen.t, &c->review));
    c->score = c->review.score;
    return ALLOT_OK;
}

allot_status alt_entrant_sow(alt_worker *worker, const alt_terms *t, int32_t index,
                             alt_entrant *entrant)
{
    climber c;
    ALT_TRY(climber_make(worker, t, entrant, &c));
    allot_status status = ALLOT_FAILED;
    alt_mark mark = alt_arena_mark(&worker->arena);
    for (int32_t i = 0; i < SOWINGS && status == ALLOT_FAILED; i++) {
        alt_arena_rewind(&worker->arena, mark);
        status = alt_sow(&c.pen, worker, index);
        if (status == ALLOT_OK) status = review_streets(&c);
    }
    if (status != ALLOT_OK) return status == ALLOT_FAILED ? ALLOT_OK : status;
    ALT_TRY(alt_review_lots(&worker->scratch, t, &c.review));
    alt_sketch_copy(&entrant->sketch, &c.tried);
    entrant->score = c.review.score;
    entrant->alive = true;
    return ALLOT_OK;
}

// Threshold accepting (Dueck and Scheuer 1990), with a threshold that falls to nothing.
allot_status alt_entrant_climb(alt_worker *worker, const alt_terms *t, alt_climb climb,
                               alt_entrant *entrant)
{
    climber c;
    ALT_TRY(climber_make(worker, t, entrant, &c));
    ALT_TRY(review_present(&c));
    entrant->score = c.score;
    for (int64_t tries = 0, done = 0;
         done < climb.trials && tries < (int64_t)TRIES_A_TRIAL * climb.trials; tries++) {
        if (climb.until_lawful && entrant->score.faults == 0) break;
        ALT_TRY(alt_worker_step(worker, TRIAL_STEPS * (int64_t)c.present.edge_count));
        allot_status status = try_move(&c, false);
        if (status == ALLOT_FAILED) continue;
        ALT_TRY(status);
        double chance = alt_pen_chance(&c.pen), cooled = 1 - (double)done / climb.trials;
        double least =
            alt_merit(c.score, climb.sternness) - 3 * chance * chance * climb.heat * cooled;
        alt_score *score = &c.review.score;
        score->lots = c.score.lots + GREATEST_GAIN_SHARE * fabs(c.score.lots) + GREATEST_GAIN +
                      alt_max(t->free_area / t->size.area * 0.7 - c.score.lots, 0) / 2;
        if (alt_merit(*score, climb.sternness) < least) continue;
        done++;
        ALT_TRY(alt_review_lots(&worker->scratch, t, &c.review));
        if (alt_merit(*score, climb.sternness) < least) continue;
        take_trial(&c);
        if (alt_merit(c.score, climb.sternness) <= alt_merit(entrant->score, climb.sternness))
            continue;
        alt_sketch_copy(&entrant->sketch, &c.present);
        entrant->score = c.score;
    }
    return ALLOT_OK;
}

// The kernel needs the scratch arena, so the sketch is drawn again in the other.
static allot_status count_trial(climber *c, alt_count_memory *memory, alt_score *score)
{
    alt_arena *arena = &c->worker->arena;
    alt_mark mark = alt_arena_mark(arena);
    alt_drawing drawing;
    alt_counted counted = {0};
    allot_status status = alt_draw(arena, c->pen.t, &c->tried, &drawing);
    if (status == ALLOT_OK)
        status = alt_count_lots(c->worker, c->pen.t, &drawing, NULL, memory, &counted);
    alt_arena_rewind(arena, mark);
    *score = c->review.score;
    score->lots = status == ALLOT_OK ? counted.worth : -c->pen.t->free_area;
    return status == ALLOT_FAILED ? ALLOT_OK : status;
}

allot_status alt_entrant_polish(alt_worker *worker, const alt_terms *t, alt_climb climb,
                                alt_entrant *entrant)
{
    climber c;
    alt_count_memory *memory = ALT_ZEROED(&worker->arena, alt_count_memory, 1);
    ALT_NEED(memory);
    ALT_TRY(climber_make(worker, t, entrant, &c));
    ALT_TRY(review_present(&c));
    ALT_TRY(count_trial(&c, memory, &entrant->score));
    for (int64_t tries = 0, done = 0;
         done < climb.trials && tries < (int64_t)TRIES_A_COUNT * climb.trials; tries++) {
        allot_status status = try_move(&c, alt_pen_choice(&c.pen, 4) > 0);
        if (status == ALLOT_FAILED ||
            (status == ALLOT_OK && c.review.score.faults > c.score.faults))
            continue;
        ALT_TRY(status);
        ALT_TRY(alt_review_lots(&worker->scratch, t, &c.review));
        if (alt_merit(c.review.score, climb.sternness) <
            alt_merit(c.score, climb.sternness) - WORTH_COUNTING)
            continue;
        done++;
        ALT_TRY(alt_worker_step(worker, ALT_STEPS_UNASKED));
        alt_score real;
        ALT_TRY(count_trial(&c, memory, &real));
        if (alt_merit(real, climb.sternness) < alt_merit(entrant->score, climb.sternness)) continue;
        take_trial(&c);
        alt_sketch_copy(&entrant->sketch, &c.present);
        entrant->score = real;
    }
    return ALLOT_OK;
}
