// check.h: a plat while it is judged. Each file of rules adds its breaches to one list.
#pragma once
#include "allot_ground.h"
#include "check/plat.h"

typedef struct {
    allot_context *context;
    const allot_plat *plat;
    const alt_asked *asked; // Of the whole.
    const alt_asked *given;
    uint64_t overruled; // Has a bit for each row in which `given` outranks the plat's standards.
    const allot_ground *ground;
    alt_worker worker;
    alt_arena *arena; // Of the breaches.
    alt_breaches breaches;
} alt_checker;

static inline alt_asked alt_asked_over(const alt_checker *c, const alt_asked *own)
{
    alt_asked asked = *own;
    for (int32_t row = 0; c->overruled >> row && row < ALT_ASKS; row++)
        if (c->overruled >> row & 1) asked.of[row] = c->given->of[row];
    return asked;
}

// A breach of the rule in `row`, with no place or value yet.
static inline allot_breach alt_breach_of(const alt_asked *asked, alt_ask row, allot_layer layer)
{
    const allot_param *rule = &alt_standard_table.rows[row].info;
    return (allot_breach){
        .rule = rule->name, .unit = rule->unit, .layer = layer, .limit = asked->of[row]};
}

// lots.c: all that is asked of one parcel at a time, and the share of open space.
allot_status alt_check_lots(alt_checker *c);
// coverage.c: "gap" and "overlap".
allot_status alt_check_coverage(alt_checker *c);
// streets.c: the street rules, widths, turning circles and grades.
allot_status alt_check_streets(alt_checker *c);
