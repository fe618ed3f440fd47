// The search for the parameters that make parcels most like a survey's. It goes beyond section 6 of
// Vanegas et al. 2012, who set the bounds from the moments (fit.c) and leave the style to the user.
//
// The loss (trial.c) is noisy and has no gradient. So guesses are scaled to the right number of
// lots, and the best are improved by a compass search, in rounds that drop the weakest and shorten
// the step. A change must win on two sets of seeds, and each round draws new ones, so that what is
// kept is a style and not the luck of a draw.
#include "analysis/search.h"

#include "analysis/guesses.h"
#include "base/assert.h"
#include "base/random.h"

#define COUNT_SLACK 0.04 // A count this near the survey's needs no scaling.
#define LEAST_GAIN 0.005 // A smaller one is noise.
#define HOPELESS 0.05    // So much worse on one seed, and the others are not tried.
// Many bounds make much the same lots. This keeps them near what was surveyed, where they mean what
// they say, unless moving them pays.
#define DRIFT_WEIGHT 0.04
// One scaling goes no further than this, since a count that is far off says little of the right
// size.
#define LEAST_SCALING 0.25
#define MOST_SCALING 8
#define SAME_SCORE 1e-9 // Only the very same lots score so alike.

// How often a guess is scaled, and a winning move repeated. Each costs a trial.
enum { SCALINGS = 2, MOST_STRIDES = 4 };
// A block of few parcels needs more seeds to be judged as surely as a large one.
enum { PARCELS_A_SCORE = 60, MOST_SEEDS = 4, ONE_SEED_FROM = 200 };

#define SIZES (ALT_AREA_TUNABLES | ALT_WIDTH_TUNABLES)
// These move by sums, and the others by factors.
#define SUMMED                                                                                     \
    (ALT_TUNABLE_BIT(IRREGULARITY) | ALT_TUNABLE_BIT(SHALLOW) | ALT_TUNABLE_BIT(MERGE_SHARE) |     \
     ALT_TUNABLE_BIT(MERGE_SIDE))

// The directions of the compass, in the order in which they are tried. A step is a share of the
// value, or for SUMMED tunables an amount of it, so `merge_side` reaches 35 degrees in the first
// round.
static const struct {
    uint32_t tunables;
    double reach; // In steps.
} moves[] = {{SIZES, 0.6},
             {ALT_TUNABLE_BIT(MERGE_SIDE), 140},
             {ALT_TUNABLE_BIT(MERGE_SHARE), 0.7},
             {ALT_TUNABLE_BIT(MERGE_SIZE), 3},
             {ALT_TUNABLE_BIT(DEPTH), 1},
             {ALT_TUNABLE_BIT(AREA_MAX), 2},
             {ALT_TUNABLE_BIT(WIDTH_MAX), 1},
             {ALT_TUNABLE_BIT(AREA_MIN), 2},
             {ALT_TUNABLE_BIT(WIDTH_MIN), 1.5},
             {ALT_TUNABLE_BIT(IRREGULARITY), 1.2},
             {ALT_TUNABLE_BIT(SHALLOW), 2}};

// Each round about halves the step.
static const struct {
    int32_t entrants;
    double step;
} rounds[] = {{3, 0.25}, {2, 0.14}, {1, 0.07}};

typedef struct {
    alt_lot_settings settings;
    alt_lot_settings guess;       // That it started from.
    alt_trial_score score, check; // On the round's first set of seeds, and on its second.
} entrant;

typedef struct {
    const alt_target *target;
    const alt_held *held;
    uint64_t seed;
    int32_t seeds;                      // In a set.
    entrant entrants[ALT_MOST_GUESSES]; // The best first, once they are ranked.
    int32_t count;
} search;

static alt_lot_settings moved(const search *s, alt_lot_settings o, uint32_t tunables, double by)
{
    for (int k = 0; k < ALT_NUMBER_TUNABLES; k++) {
        if (!(tunables >> k & 1)) continue;
        double *value = alt_tunable_in(&o, (alt_tunable)k);
        if (SUMMED >> k & 1) *value += by;
        else *value = by > 0 ? *value * (1 + by) : *value / (1 - by);
    }
    alt_tunables_normalize(s->held, &o);
    return o;
}

// With its bounds scaled to make `excess` times fewer lots.
static alt_lot_settings scaled(const search *s, alt_lot_settings o, double excess)
{
    excess = alt_clamp(excess, LEAST_SCALING, MOST_SCALING);
    return moved(s, o, SIZES, excess > 1 ? excess - 1 : 1 - 1 / excess);
}

static double drift_of(entrant *e)
{
    double sum = 0;
    for (alt_tunable k = ALT_TUNABLE_AREA_MIN; k <= ALT_TUNABLE_WIDTH_MAX; k++)
        sum +=
            fabs(log((*alt_tunable_in(&e->settings, k) + 1) / (*alt_tunable_in(&e->guess, k) + 1)));
    return DRIFT_WEIGHT * sum;
}

static allot_status score(const search *s, entrant *e, int32_t seeds, double hopeless)
{
    ALT_TRY(alt_try_settings(s->target, &e->settings, s->seed, seeds, hopeless, &e->score));
    e->score.loss += drift_of(e);
    return ALLOT_OK;
}

static allot_status check(const search *s, entrant *e)
{
    ALT_TRY(alt_try_settings(s->target, &e->settings, ~s->seed, s->seeds, INFINITY, &e->check));
    e->check.loss += drift_of(e);
    return ALLOT_OK;
}

static double loss_of(const entrant *e)
{
    return (e->score.loss + e->check.loss) / 2;
}

// Puts `settings` in the entrant's place if they are better. Most changes also change the number of
// lots, which hides their merit, so with `rescale` a loser gets a second try at the right number.
static allot_status challenge(const search *s, entrant *e, alt_lot_settings settings, bool rescale,
                              bool *won)
{
    *won = false;
    entrant other = {.settings = settings, .guess = e->guess};
    alt_tunables_normalize(s->held, &other.settings);
    if (alt_tunables_same(&e->settings, &other.settings)) return ALLOT_OK;
    ALT_TRY(score(s, &other, s->seeds, e->score.first + HOPELESS));
    if (rescale && other.score.loss > e->score.loss && fabs(other.score.count - 1) > COUNT_SLACK) {
        other.settings = scaled(s, other.settings, other.score.count);
        ALT_TRY(score(s, &other, s->seeds, e->score.first + HOPELESS));
    }
    if (other.score.loss >= e->score.loss) return ALLOT_OK;
    ALT_TRY(check(s, &other));
    *won = other.check.loss < e->check.loss && loss_of(&other) < loss_of(e) - LEAST_GAIN;
    if (*won) *e = other;
    return ALLOT_OK;
}

// The parameters that have no steps: each other value is tried.
static allot_status try_choices(const search *s, entrant *e)
{
    uint32_t in_use = alt_tunables_in_use(&e->settings);
    bool won;
    alt_lot_settings other = e->settings;
    other.street_access = other.street_access < 1;
    if (in_use & ALT_TUNABLE_BIT(STREET_ACCESS)) ALT_TRY(challenge(s, e, other, true, &won));
    for (int i = 0; in_use & ALT_TUNABLE_BIT(CORNER_ALIGNMENT) && i < ALT_ALIGNMENTS; i++) {
        other = e->settings;
        other.alignment = (alt_alignment)i;
        ALT_TRY(challenge(s, e, other, true, &won));
    }
    for (int i = 0; in_use & ALT_TUNABLE_BIT(MERGE_SIDE) && i <= ALT_HEAVY_SIDES; i++) {
        other = e->settings;
        other.merge_side = i < ALT_HEAVY_SIDES ? s->target->heavy_sides[i] : INFINITY;
        ALT_TRY(challenge(s, e, other, false, &won));
    }
    if (!(in_use & ALT_TUNABLE_BIT(INNER))) return ALLOT_OK;
    other = e->settings;
    other.inner = other.inner == ALT_STYLE_NONE ? ALT_STYLE_RECURSIVE : ALT_STYLE_NONE;
    return challenge(s, e, other, true, &won);
}

// One pass of the compass: each move forwards for as long as it wins, or else backwards.
static allot_status improve(const search *s, entrant *e, double step)
{
    if (e->settings.style == ALT_STYLE_NONE) return ALLOT_OK;
    ALT_TRY(try_choices(s, e));
    for (int32_t m = 0; m < ALT_COUNT(moves); m++) {
        uint32_t tunables = moves[m].tunables & alt_tunables_in_use(&e->settings);
        int32_t strides = 0;
        for (int sign = 1; sign >= -1 && strides == 0; sign -= 2) {
            double by = sign * step * moves[m].reach;
            for (bool won = true; won && strides < MOST_STRIDES; strides += won)
                ALT_TRY(
                    challenge(s, e, moved(s, e->settings, tunables, by), tunables != SIZES, &won));
        }
    }
    return ALLOT_OK;
}

// Scales the bounds towards the surveyed number of lots, and keeps the best scale that it saw.
static allot_status enter(search *s, alt_lot_settings guess)
{
    entrant e = {.settings = guess}, *best = &s->entrants[s->count];
    alt_tunables_normalize(s->held, &e.settings);
    bool other_style_is_held =
        e.settings.style != guess.style && e.settings.style != ALT_STYLE_AUTO;
    if (other_style_is_held) return ALLOT_OK;
    e.guess = e.settings;
    ALT_TRY(score(s, &e, 1, INFINITY));
    *best = e;
    s->count++;
    for (int i = 0; i < SCALINGS && fabs(e.score.count - 1) > COUNT_SLACK; i++) {
        e.guess = e.settings = scaled(s, e.settings, e.score.count);
        ALT_TRY(score(s, &e, 1, INFINITY));
        if (e.score.loss < best->score.loss || best->score.loss == INFINITY) *best = e;
    }
    return ALLOT_OK;
}

// Keeps up to `most`, and only the plainest of those that make the very same lots.
static allot_status rank(search *s, int32_t most)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < s->count; i++) {
        entrant e = s->entrants[i];
        ALT_TRY(score(s, &e, s->seeds, INFINITY));
        bool repeats = false;
        for (int32_t k = 0; k < kept; k++)
            repeats |= fabs(s->entrants[k].score.unlikeness - e.score.unlikeness) < SAME_SCORE;
        if (repeats) continue;
        ALT_TRY(check(s, &e));
        int32_t place = kept++;
        for (; place > 0 && loss_of(&e) < loss_of(&s->entrants[place - 1]); place--)
            s->entrants[place] = s->entrants[place - 1];
        s->entrants[place] = e;
    }
    s->count = kept < most ? kept : most;
    return ALLOT_OK;
}

static int32_t seeds_for(const alt_target *target)
{
    if (target->count >= ONE_SEED_FROM) return 1;
    return (int32_t)alt_clamp((double)PARCELS_A_SCORE / target->count, 2, MOST_SEEDS);
}

allot_status alt_search(const alt_target *target, const alt_held *held, alt_lot_settings *out,
                        bool *scored)
{
    *out = held->settings;
    *scored = true;
    bool free_style = !(held->tunables & ALT_TUNABLE_BIT(STYLE));
    if (free_style && target->count == target->block_count) out->style = ALT_STYLE_NONE;
    if (out->style == ALT_STYLE_NONE || out->lots > 0) return ALLOT_OK;

    search s = {target, held, (uint64_t)held->settings.seed, .seeds = seeds_for(target)};
    alt_lot_settings guesses[ALT_MOST_GUESSES];
    for (int32_t i = 0, count = alt_guess(target, &held->settings, guesses); i < count; i++)
        ALT_TRY(enter(&s, guesses[i]));
    for (int32_t r = 0; r < ALT_COUNT(rounds); r++) {
        s.seed = alt_seed_child(s.seed, MOST_SEEDS);
        ALT_TRY(rank(&s, rounds[r].entrants));
        for (int32_t i = 0; i < s.count; i++) ALT_TRY(improve(&s, &s.entrants[i], rounds[r].step));
    }
    ALT_ASSERT(s.count > 0); // Every style has a guess.
    *out = s.entrants[0].settings;
    *scored = loss_of(&s.entrants[0]) < INFINITY;
    return ALLOT_OK;
}
