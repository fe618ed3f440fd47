// strokes.h: the ways in which seeds and moves add streets to a sketch and shift them.
// Each returns false if it cannot be done, and may then have left the sketch half changed.
#pragma once
#include "base/random.h"
#include "plan/terms.h"

// A hand that draws, with its own stream of random numbers.
typedef struct {
    const alt_terms *t;
    alt_sketch *s;
    uint64_t seed, draws;
} alt_pen;

// From 0 to 1.
static inline double alt_pen_chance(alt_pen *pen)
{
    return alt_random_unit(pen->seed, pen->draws++);
}

static inline int32_t alt_pen_choice(alt_pen *pen, int32_t count)
{
    return (int32_t)(alt_pen_chance(pen) * count);
}

static inline double alt_pen_between(alt_pen *pen, double low, double high)
{
    return low + (high - low) * alt_pen_chance(pen);
}

// Joins `node` to the point `at` of an edge. If it would meet that at too sharp an angle, it bends
// just before, so as to meet it square.
bool alt_pen_land(alt_pen *pen, int32_t node, int32_t edge, alt_vec at);

// A street from `node` to the first one ahead. If the land ends first, or `may_join` is false, it
// ends in a turning circle a lot's depth short.
bool alt_pen_run(alt_pen *pen, int32_t node, alt_vec heading, bool may_join);

// Makes the arm `edge` of a junction meet the others square, by a bend near it.
bool alt_pen_square(alt_pen *pen, int32_t node, int32_t edge);

// A street along a way, from the node at its first point. It ends on the first street that it
// meets, or else at its port.
bool alt_pen_follow(alt_pen *pen, int32_t node, alt_points way, const alt_port *port);

// Joins a port to the nearest part of the new streets. ALLOT_FAILED if it cannot.
allot_status alt_pen_enter(alt_pen *pen, alt_arena *arena, const alt_port *port);

// A street along a gate of a park, both ways to the next streets.
bool alt_pen_pass_gate(alt_pen *pen, const alt_park_gate *gate);

// New edges in one straight line, through any junctions.
enum { ALT_LONGEST_RUN = 64 };
typedef struct {
    int32_t nodes[ALT_LONGEST_RUN + 1];
    int32_t count; // Of nodes.
    alt_vec direction;
} alt_run;

void alt_run_of(const alt_sketch *s, int32_t edge, alt_run *out);
// Lays the run on another line. Its nodes slide along their other edges, which so keep their
// directions: that is what keeps streets parallel and junctions square while the search goes on.
bool alt_run_lay(alt_sketch *s, const alt_run *run, alt_vec through, alt_vec direction);
