// Which rules are asked for, what they need, and their breaches in order.
#include "check/check.h"

#include "base/sort.h"

#include <string.h>

// Bits of what a rule needs.
enum { STREETS = 1, FRONTS = 2, SITE = 4, PARKS = 8, GROUND = 16 };
// In place of the row that asks for a rule.
enum { ALWAYS = -1, IF_BROKEN = -2 };

static const struct {
    const char *name; // If it is not that of its row.
    int32_t row;
    unsigned needs;
} rules[] = {{NULL, ALT_ASK_AREA_MIN, 0},
             {NULL, ALT_ASK_AREA_MAX, 0},
             {NULL, ALT_ASK_WIDTH_MIN, 0},
             {NULL, ALT_ASK_WIDTH_MAX, 0},
             {NULL, ALT_ASK_FRONTAGE_MIN, FRONTS},
             {NULL, ALT_ASK_DEPTH_MIN, 0},
             {NULL, ALT_ASK_ASPECT_MAX, 0},
             {NULL, ALT_ASK_STREET_ACCESS, FRONTS},
             {NULL, ALT_ASK_THROUGH_LOTS, FRONTS},
             {NULL, ALT_ASK_ENVELOPE_MIN, FRONTS},
             {NULL, ALT_ASK_SLOPE_MAX, GROUND},
             {"gap", ALWAYS, 0},
             {"overlap", ALWAYS, 0},
             {NULL, ALT_ASK_STREET_WIDTH, STREETS},
             {NULL, ALT_ASK_TURNING_RADIUS, STREETS},
             {NULL, ALT_ASK_DEAD_END_MAX, STREETS},
             {"connected", ALT_ASK_DEAD_END_MAX, STREETS},
             {"entrances", IF_BROKEN, 0},
             {NULL, ALT_ASK_JUNCTION_ANGLE_MIN, STREETS},
             {NULL, ALT_ASK_JUNCTION_SPACING_MIN, STREETS},
             {NULL, ALT_ASK_CURVE_RADIUS_MIN, STREETS},
             {NULL, ALT_ASK_BLOCK_LENGTH, STREETS},
             {NULL, ALT_ASK_PATTERN, STREETS},
             {NULL, ALT_ASK_OPEN_SPACE, SITE | PARKS},
             {NULL, ALT_ASK_WALK_MAX, STREETS | PARKS},
             {NULL, ALT_ASK_GRADE_MAX, STREETS | GROUND}};

enum { RULES = ALT_COUNT(rules) };

struct allot_check {
    alt_arena arena;
    allot_breach *breaches;
    int32_t count;
    allot_rule rules[RULES];
    int32_t rule_count;
};

static const char *name_of(int32_t rule)
{
    return rules[rule].name ? rules[rule].name : alt_standard_table.rows[rules[rule].row].info.name;
}

static allot_lack lack_of(const alt_checker *c, int32_t rule)
{
    const allot_plat *plat = c->plat;
    unsigned needs = rules[rule].needs;
    bool of_width = rules[rule].row == ALT_ASK_WIDTH_MIN || rules[rule].row == ALT_ASK_WIDTH_MAX;
    if (of_width && alt_asks(c->asked, ALT_ASK_WIDTH_AT)) needs |= FRONTS;
    if (needs & STREETS && plat->streets.net.link_count == 0) return ALLOT_LACK_STREETS;
    if (needs & FRONTS && plat->fronts == ALLOT_FRONTS_FREE) return ALLOT_LACK_FRONTS;
    if (needs & SITE && isnan(plat->yield.site_area)) return ALLOT_LACK_SITE;
    if (needs & PARKS && !plat->has_kinds) return ALLOT_LACK_PARKS;
    return needs & GROUND && !c->ground ? ALLOT_LACK_GROUND : ALLOT_LACK_NOTHING;
}

static bool is_asked(const alt_checker *c, int32_t row)
{
    if (row < 0) return row == ALWAYS;
    bool asked = alt_asks(c->asked, (alt_ask)row);
    if (row >= ALT_ASK_STREET_WIDTH || c->overruled >> row & 1) return asked;
    for (int32_t i = 0; i < c->plat->count && !asked; i++)
        asked = alt_asks(c->plat->parcels[i].asked, (alt_ask)row);
    return asked;
}

static allot_rule describe(const alt_checker *c, int32_t rule)
{
    allot_rule out = {.name = name_of(rule), .unit = "", .limit = NAN, .lack = lack_of(c, rule)};
    int32_t row = rules[rule].row;
    if (rules[rule].name || row == ALT_ASK_STREET_ACCESS ||
        alt_standard_table.rows[row].info.type != ALLOT_PARAM_NUMBER)
        return out;
    out.unit = alt_standard_table.rows[row].info.unit;
    out.limit = c->asked->of[row];
    return out;
}

static allot_status sum_up(alt_checker *c, allot_check *check)
{
    int64_t counts[RULES] = {0};
    alt_keyed *order = ALT_NEW(&c->worker.arena, alt_keyed, c->breaches.count);
    check->breaches = ALT_NEW(&check->arena, allot_breach, c->breaches.count);
    ALT_NEED(order && check->breaches);
    for (int32_t i = 0; i < c->breaches.count; i++) {
        int32_t rule = 0;
        while (rule < RULES - 1 && strcmp(name_of(rule), c->breaches.items[i].rule) != 0) rule++;
        order[i] = (alt_keyed){rule, i};
        counts[rule]++;
    }
    alt_sort(order, c->breaches.count);
    for (; check->count < c->breaches.count; check->count++)
        check->breaches[check->count] = c->breaches.items[order[check->count].index];
    for (int32_t rule = 0; rule < RULES; rule++) {
        if (counts[rule] == 0 && !is_asked(c, rules[rule].row)) continue;
        check->rules[check->rule_count] = describe(c, rule);
        check->rules[check->rule_count++].breaches = counts[rule];
    }
    return ALLOT_OK;
}

static allot_status judge(alt_checker *c, allot_check *check)
{
    ALT_TRY(alt_check_lots(c));
    allot_status status = alt_check_coverage(c);
    if (status == ALLOT_OK) status = alt_check_streets(c);
    if (status == ALLOT_OK) return sum_up(c, check);
    return alt_fail(&c->context->error, status, "%s",
                    c->worker.error.text[0] ? c->worker.error.text : allot_status_text(status));
}

static uint64_t rows_overruled(const allot_params *given)
{
    uint64_t rows = allot_standard_has_limits(given) ? UINT64_MAX : 0;
    for (int32_t row = 0; given && row < ALT_ASKS; row++)
        if (given->values[row].set) rows |= UINT64_C(1) << row;
    return rows;
}

allot_status allot_plat_check(allot_context *context, const allot_plat *plat,
                              const allot_check_options *options, allot_check **out)
{
    *out = NULL;
    allot_check_options own;
    if (!alt_read_sized(options, ALT_SIZE_THROUGH(allot_check_options, cut_max), &own,
                        sizeof own) &&
        options)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the options' size is not set");
    if (!plat) return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the plat is NULL");
    ALT_TRY(alt_params_expect(&context->error, own.standard, ALLOT_SCOPE_STANDARD));
    allot_check *check = alt_allocate(&context->allocator, sizeof *check);
    if (!check) return alt_finish(context, ALLOT_NO_MEMORY);
    *check = (allot_check){.arena = alt_arena_make(&context->allocator)};
    alt_asked given;
    alt_asked_of(own.standard, NULL, &given);
    alt_arena found = alt_arena_make(&context->allocator);
    alt_checker c = {.context = context,
                     .plat = plat,
                     .given = &given,
                     .overruled = rows_overruled(own.standard),
                     .ground = own.ground,
                     .worker = alt_worker_make(&context->allocator),
                     .arena = &found};
    alt_asked whole = alt_asked_over(&c, &plat->asked);
    if (own.ground && own.grade_max > 0 && !alt_asks(&whole, ALT_ASK_GRADE_MAX)) {
        whole.of[ALT_ASK_GRADE_MAX] = own.grade_max;
        whole.of[ALT_ASK_CUT_MAX] = alt_max(own.cut_max, 0);
    }
    c.asked = &whole;
    allot_status status = judge(&c, check);
    alt_worker_free(&c.worker);
    alt_arena_free(&found);
    if (status == ALLOT_OK) *out = check;
    else allot_check_free(check);
    return alt_finish(context, status);
}

void allot_check_free(allot_check *check)
{
    if (!check) return;
    allot_allocator allocator = check->arena.allocator;
    alt_arena_free(&check->arena);
    alt_release(&allocator, check);
}

int64_t allot_check_count(const allot_check *check)
{
    return check->count;
}

const allot_breach *allot_check_breach(const allot_check *check, int64_t index)
{
    return index >= 0 && index < check->count ? &check->breaches[index] : NULL;
}

const allot_rule *allot_check_rule(const allot_check *check, int32_t index)
{
    return index >= 0 && index < check->rule_count ? &check->rules[index] : NULL;
}
