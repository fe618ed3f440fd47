// On a large layout the vectors do not fit in the cache, and the usual two loops would read each
// many times. Here they work on the vectors' dot products instead (as in Byrd, Nocedal and Schnabel
// 1994), and a step reads the vectors twice, a short stretch at a time.
//
// In the usual notation a pair's `move` is s and its `change` is y; so `by_move` holds s.y, and
// `by_change` y.y.
#include "layout/lbfgs.h"

#include "base/assert.h"

#include <string.h>

// Pairs that are kept. Each makes every step dearer, and few are needed once the variables are
// scaled.
enum { MEMORY = 3 };
// Numbers that are worked on at a time, so that all the vectors' stretches fit in the first cache.
enum { STRETCH = 256 };
// The first step is this share of the gradient, as no curvature is known yet.
#define FIRST_STEP 0.25
// Armijo's usual constant: the share of the promised fall that a step must achieve.
#define SUFFICIENT_FALL 1e-4
// A step that has been halved this often, or that promises less than this, is lost in rounding.
enum { MOST_HALVINGS = 24 };
#define LEAST_SLOPE 1e-14
// The solver stops when this many steps together lower the value by less than this share.
enum { STEPS_PER_CHECK = 10 };
#define LEAST_GAIN 2e-5

// One step, and the change in the gradient over it.
typedef struct {
    double *move, *change; // As floats, they would let a turned site drift from its layout.
    double move_slope, change_slope; // Their products with the present gradient.
    // By the place of the same or a later pair, the products of that one's change with these two.
    double by_move[MEMORY], by_change[MEMORY];
} pair;

typedef struct {
    int32_t n, stored; // `stored` pairs were made; the latest MEMORY are kept.
    pair pairs[MEMORY];
    double gradient_squared;
    double *x, *gradient, *trial, *trial_gradient;
} solver;

// Four sums, as one would have each addition wait for the last.
static double dot(const double *a, const double *b, int32_t n)
{
    double sums[4] = {0};
    int32_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (int32_t k = 0; k < 4; k++) sums[k] += a[i + k] * b[i + k];
    for (; i < n; i++) sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void add(double *restrict to, const double *restrict from, double scale, int32_t n)
{
    for (int32_t i = 0; i < n; i++) to[i] += scale * from[i];
}

static int32_t oldest_of(const solver *s)
{
    return s->stored > MEMORY ? s->stored - MEMORY : 0;
}

static int32_t stretch_at(const solver *s, int32_t start)
{
    return s->n - start < STRETCH ? s->n - start : STRETCH;
}

// The direction is a sum of the gradient and the pairs' vectors, with these factors.
typedef struct {
    double gradient, moves[MEMORY], changes[MEMORY];
} combination;

// The two-loop recursion, on the factors alone. The first loop runs from the latest pair back and
// finds the alphas; the latest pair's s.y / y.y scales the gradient; the second loop runs forwards.
static combination two_loops(const solver *s)
{
    combination b = {.gradient = FIRST_STEP};
    double alphas[MEMORY] = {0};
    int32_t oldest = oldest_of(s);
    for (int32_t age = s->stored - 1; age >= oldest; age--) {
        int32_t k = age % MEMORY;
        const pair *p = &s->pairs[k];
        ALT_ASSERT(p->by_move[k] > 0); // Which keeps the direction downhill.
        double sum = p->move_slope;
        for (int32_t later = age + 1; later < s->stored; later++)
            sum -= alphas[later % MEMORY] * p->by_move[later % MEMORY];
        alphas[k] = sum / p->by_move[k];
        if (age == s->stored - 1) b.gradient = p->by_move[k] / p->by_change[k];
        b.changes[k] = -b.gradient * alphas[k];
    }
    for (int32_t age = oldest; age < s->stored; age++) {
        int32_t k = age % MEMORY;
        const pair *p = &s->pairs[k];
        double sum = b.gradient * p->change_slope;
        for (int32_t other = oldest; other < s->stored; other++) {
            int32_t j = other % MEMORY;
            if (other < age)
                sum +=
                    b.changes[j] * s->pairs[j].by_change[k] + b.moves[j] * s->pairs[j].by_move[k];
            else sum += b.changes[j] * p->by_change[j];
        }
        b.moves[k] = alphas[k] - sum / p->by_move[k];
    }
    return b;
}

// Makes the first trial, a whole step against the direction. Returns the slope.
static double find_direction(solver *s)
{
    combination b = two_loops(s);
    double slope = b.gradient * s->gradient_squared;
    for (int32_t k = 0; k < MEMORY; k++)
        slope += b.moves[k] * s->pairs[k].move_slope + b.changes[k] * s->pairs[k].change_slope;
    for (int32_t at = 0; at < s->n; at += STRETCH) {
        int32_t n = stretch_at(s, at);
        double d[STRETCH];
        for (int32_t i = 0; i < n; i++) d[i] = b.gradient * s->gradient[at + i];
        for (int32_t age = oldest_of(s); age < s->stored; age++) {
            add(d, s->pairs[age % MEMORY].move + at, b.moves[age % MEMORY], n);
            add(d, s->pairs[age % MEMORY].change + at, b.changes[age % MEMORY], n);
        }
        for (int32_t i = 0; i < n; i++) s->trial[at + i] = s->x[at + i] - d[i];
    }
    return slope;
}

// Steps against the direction, halving until the value falls enough (Armijo's rule).
static bool search_line(solver *s, const alt_objective *o, double slope, double *value)
{
    double step = 1;
    for (int32_t i = 0; slope > LEAST_SLOPE && i < MOST_HALVINGS; i++) {
        double tried = o->value(o->user, s->trial, s->trial_gradient);
        if (tried <= *value - SUFFICIENT_FALL * step * slope) {
            *value = tried;
            return true;
        }
        step /= 2;
        for (int32_t k = 0; k < s->n; k++) s->trial[k] = (s->x[k] + s->trial[k]) / 2;
    }
    return false;
}

static void swap(double **a, double **b)
{
    double *kept = *a;
    *a = *b;
    *b = kept;
}

// Moves to the trial, and makes that step the latest pair, in place of the oldest.
static void accept(solver *s)
{
    int32_t k = s->stored++ % MEMORY;
    pair *latest = &s->pairs[k];
    s->gradient_squared = 0;
    for (pair *p = s->pairs; p < s->pairs + MEMORY; p++)
        p->move_slope = p->change_slope = p->by_move[k] = p->by_change[k] = 0;
    for (int32_t at = 0; at < s->n; at += STRETCH) {
        int32_t n = stretch_at(s, at);
        for (int32_t i = at; i < at + n; i++) latest->move[i] = s->trial[i] - s->x[i];
        for (int32_t i = at; i < at + n; i++)
            latest->change[i] = s->trial_gradient[i] - s->gradient[i];
        s->gradient_squared += dot(s->trial_gradient + at, s->trial_gradient + at, n);
        for (int32_t age = oldest_of(s); age < s->stored; age++) {
            pair *p = &s->pairs[age % MEMORY];
            p->move_slope += dot(p->move + at, s->trial_gradient + at, n);
            p->change_slope += dot(p->change + at, s->trial_gradient + at, n);
            p->by_move[k] += dot(p->move + at, latest->change + at, n);
            p->by_change[k] += dot(p->change + at, latest->change + at, n);
        }
    }
    swap(&s->x, &s->trial);
    swap(&s->gradient, &s->trial_gradient);
    // Armijo's rule does not ensure positive curvature. Without it, start again from the gradient.
    if (!(latest->by_move[k] > 0)) s->stored = 0;
}

allot_status alt_minimize(allot_context *context, alt_arena *arena, const alt_objective *objective,
                          double *x)
{
    solver s = {.n = objective->count, .x = x};
    double **arrays[] = {&s.gradient, &s.trial, &s.trial_gradient};
    for (int32_t i = 0; i < ALT_COUNT(arrays); i++) {
        *arrays[i] = ALT_NEW(arena, double, s.n);
        ALT_NEED(*arrays[i]);
    }
    for (pair *p = s.pairs; p < s.pairs + MEMORY; p++) {
        p->move = ALT_NEW(arena, double, s.n);
        p->change = ALT_NEW(arena, double, s.n);
        ALT_NEED(p->move && p->change);
    }
    double value = objective->value(objective->user, x, s.gradient), earlier = value;
    s.gradient_squared = dot(s.gradient, s.gradient, s.n);
    for (int32_t step = 1; step <= objective->most_steps; step++) {
        if (!search_line(&s, objective, find_direction(&s), &value)) break;
        accept(&s);
        if (step % STEPS_PER_CHECK) continue;
        ALT_TRY(alt_progress(context, "optimize", step, objective->most_steps));
        if (earlier - value < LEAST_GAIN * value) break;
        ALT_ASSERT(value <= earlier);
        earlier = value;
    }
    memmove(x, s.x, (size_t)s.n * sizeof *x);
    return ALLOT_OK;
}
