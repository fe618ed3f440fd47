// The public calls: a brief is checked, searched, and its best sketches are made into schemes.
#include "base/random.h"
#include "layout/site.h"
#include "plan/climb.h"
#include "plan/parks.h"

#include <string.h>

// A lot whose width is not given is taken to be this many times as deep as wide, as house lots are.
#define USUAL_ASPECT 2.4

// The user is told if steeper streets would give this many times the lots.
#define FAR_MORE 1.25

enum { MOST_ALTERNATIVES = 20, GRADE_SEEDS = 32 };

// A scheme with what it owns.
typedef struct {
    allot_scheme shown;
    allot_network *network;
    allot_blocks *parks;
} scheme;

struct allot_schemes {
    alt_arena arena;
    allot_params *lot_params, *street_params, *park_params;
    ALT_LIST(scheme) items;
    bool cancelled;
};

typedef struct {
    allot_context *context;
    allot_brief brief;
    alt_worker worker;
    alt_terms terms;
    allot_schemes *out;
} planner;

static void free_items(allot_schemes *schemes)
{
    for (int32_t i = 0; i < schemes->items.count; i++) {
        allot_network_free(schemes->items.items[i].network);
        allot_blocks_free(schemes->items.items[i].parks);
    }
    schemes->items.count = 0;
}

void allot_schemes_free(allot_schemes *schemes)
{
    if (!schemes) return;
    free_items(schemes);
    allot_params_free(schemes->lot_params);
    allot_params_free(schemes->street_params);
    allot_params_free(schemes->park_params);
    alt_arena arena = schemes->arena;
    alt_arena_free(&arena);
}

int32_t allot_schemes_count(const allot_schemes *schemes)
{
    return schemes->items.count;
}

bool allot_schemes_cancelled(const allot_schemes *schemes)
{
    return schemes->cancelled;
}

const allot_scheme *allot_schemes_get(const allot_schemes *schemes, int32_t index)
{
    return index >= 0 && index < schemes->items.count ? &schemes->items.items[index].shown : NULL;
}

// ---- Parameters

static allot_status choose_width(planner *p)
{
    allot_params *params = p->out->lot_params;
    double area;
    if (allot_params_get(params, "width_min") || allot_params_get(params, "mix") ||
        allot_params_get(params, "frontage_min") || allot_params_get(params, "width_max") ||
        allot_params_get(params, "depth") || !allot_params_get_number(params, "area_min", &area))
        return ALLOT_OK;
    // A whole number of the user's units.
    double in_metre = allot_units_value(allot_context_units(p->context), 1, "m");
    double width = ceil(sqrt(area / USUAL_ASPECT) * in_metre - ALT_SNAP) / in_metre;
    char text[ALLOT_UNITS_ROOM];
    alt_notice(p->context,
               "lots are at least %s wide, to suit their area; set another width with --width-min",
               allot_units_text(allot_context_units(p->context), width, "m", text));
    return allot_params_set_number(p->context, params, "width_min", width);
}

static allot_status make_params(planner *p)
{
    allot_context *context = p->context;
    allot_schemes *out = p->out;
    ALT_TRY(p->brief.lot_params ? allot_params_copy(context, p->brief.lot_params, &out->lot_params)
                                : allot_params_new(context, ALLOT_SCOPE_LOTS, &out->lot_params));
    if (!allot_params_get(out->lot_params, "sizing"))
        ALT_TRY(allot_params_set(context, out->lot_params, "sizing", "most"));
    ALT_TRY(choose_width(p));
    ALT_TRY(allot_params_check(context, out->lot_params));
    if (p->brief.params) ALT_TRY(allot_params_check(context, p->brief.params));
    alt_plan_settings plan = alt_plan_settings_of(p->brief.params);
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_STREETS, &out->street_params));
    ALT_TRY(
        allot_params_set_number(context, out->street_params, "street_width", plan.street_width));
    ALT_TRY(allot_params_set_number(context, out->street_params, "turning_radius",
                                    plan.rules.turning_radius));
    ALT_TRY(
        allot_params_set_number(context, out->street_params, "corner_radius", plan.corner_radius));
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_LOTS, &out->park_params));
    return allot_params_set(context, out->park_params, "use", "park");
}

// ---- A sketch into a scheme

static allot_status make_network(planner *p, const alt_drawing *drawing, scheme *s)
{
    allot_context *context = p->context;
    const alt_terms *t = &p->terms;
    ALT_TRY(allot_network_new(context, &s->network));
    for (int32_t i = 0; i < t->site.count; i++) {
        allot_polygon land = alt_border_polygon(&t->site.items[i]);
        ALT_TRY(allot_network_add_boundary(context, s->network, &land));
    }
    const allot_site_part *part;
    for (int64_t i = 0; (part = allot_site_get(p->brief.site, i)); i++)
        if (part->kind == ALLOT_SITE_EXCLUSION)
            ALT_TRY(allot_network_add_exclusion(context, s->network, &part->shape, part->resource));
    for (int32_t i = 0; i < t->roads.count; i++)
        ALT_TRY(allot_network_add_street(context, s->network, &t->roads.items[i]));
    allot_street *streets;
    int32_t count;
    ALT_TRY(alt_new_streets(&p->out->arena, drawing, &streets, &count));
    const allot_street **listed = ALT_NEW(&p->out->arena, const allot_street *, count);
    ALT_NEED(listed);
    for (int32_t i = 0; i < count; i++) {
        ALT_NEED(streets[i].points =
                     ALT_COPY(&p->out->arena, alt_vec, streets[i].points, streets[i].point_count));
        ALT_TRY(allot_network_add_street(context, s->network, listed[i] = &streets[i]));
    }
    s->shown.streets = listed;
    s->shown.street_count = count;
    s->shown.network = s->network;
    return ALLOT_OK;
}

static allot_status list_parks(planner *p, const alt_land *added, scheme *s)
{
    ALT_TRY(allot_blocks_new(p->context, &s->parks));
    s->shown.parks = s->parks;
    int32_t given = p->terms.parks.count;
    for (int32_t i = 0; i < given + added->count; i++) {
        const alt_border *land =
            i < given ? &p->terms.parks.items[i].land : &added->items[i - given];
        allot_block block = {.size = sizeof block,
                             .outline = alt_border_polygon(land),
                             .params = p->out->park_params};
        ALT_NEED(block.edges = ALT_ZEROED(&p->worker.arena, allot_edge, land->points.count));
        ALT_TRY(allot_blocks_add(p->context, s->parks, &block));
    }
    return ALLOT_OK;
}

static allot_status list_breaches(planner *p, const alt_review *review, scheme *s)
{
    alt_arena *arena = &p->out->arena;
    const allot_breach **listed = ALT_NEW(arena, const allot_breach *, review->breaches.count);
    ALT_NEED(s->shown.breaches = listed);
    for (int32_t i = 0; i < review->breaches.count; i++) {
        allot_breach *breach = ALT_COPY(arena, allot_breach, &review->breaches.items[i], 1);
        ALT_NEED(breach);
        // The search keeps a little of the cut in hand.
        if (strcmp(breach->rule, "cut_max") == 0 && breach->value <= breach->limit) continue;
        int64_t link = breach->id - 1;
        breach->id = 0;
        for (int64_t k = 0; link >= 0 && review->drawing.is_new[link] && k <= link; k++)
            breach->id += review->drawing.is_new[k];
        listed[s->shown.breach_count++] = breach;
    }
    return ALLOT_OK;
}

static allot_status list_entrances(planner *p, scheme *s)
{
    const alt_terms *t = &p->terms;
    s->shown.entrance_count = t->joins_freely ? 0 : t->ports.count;
    alt_vec *points = ALT_NEW(&p->out->arena, alt_vec, s->shown.entrance_count);
    ALT_NEED(s->shown.entrances = points);
    for (int32_t i = 0; i < s->shown.entrance_count; i++) points[i] = t->ports.items[i].boundary;
    return ALLOT_OK;
}

// Gives ALLOT_FAILED if the kernel cannot make its blocks.
static allot_status add_scheme(planner *p, const alt_sketch *sketch)
{
    alt_worker *worker = &p->worker;
    alt_mark mark = alt_arena_mark(&worker->arena);
    alt_count_memory *memory = ALT_ZEROED(&worker->arena, alt_count_memory, 1);
    ALT_NEED(memory);
    alt_review review;
    alt_land parks = {0};
    alt_counted counted;
    ALT_TRY(alt_review_streets(&worker->arena, &p->terms, sketch, 0, &review));
    ALT_TRY(alt_place_parks(worker, &p->terms, &review.drawing, &parks, &review.breaches));
    ALT_TRY(alt_count_lots(worker, &p->terms, &review.drawing, &parks, memory, &counted));
    allot_schemes *out = p->out;
    ALT_NEED(ALT_PUSH(&out->arena, out->items, (scheme){0}));
    scheme *s = &out->items.items[out->items.count - 1];
    s->shown = (allot_scheme){
        .lot_params = out->lot_params, .street_params = out->street_params, .lots = counted.lots};
    ALT_TRY(make_network(p, &review.drawing, s));
    ALT_TRY(list_parks(p, &parks, s));
    ALT_TRY(list_breaches(p, &review, s));
    ALT_TRY(list_entrances(p, s));
    alt_arena_rewind(&worker->arena, mark);
    return ALLOT_OK;
}

static allot_status show_leader(void *user, const alt_sketch *sketch)
{
    planner *p = user;
    allot_status status = add_scheme(p, sketch);
    if (status == ALLOT_OK) p->brief.improved(p->brief.user, &p->out->items.items[0].shown);
    free_items(p->out);
    return status == ALLOT_FAILED ? ALLOT_OK : status;
}

// The lawful come first, and then those with the more lots.
static void sort_schemes(allot_schemes *schemes)
{
    scheme *items = schemes->items.items;
    for (int32_t i = 1; i < schemes->items.count; i++)
        for (int32_t k = i; k > 0; k--) {
            const allot_scheme *a = &items[k - 1].shown, *b = &items[k].shown;
            if (a->breach_count != b->breach_count ? a->breach_count < b->breach_count
                                                   : a->lots >= b->lots)
                break;
            scheme kept = items[k];
            items[k] = items[k - 1];
            items[k - 1] = kept;
        }
}

// The grade can be kept by building little, which must not pass in silence. Fresh seeds fill the
// site whatever its grades, so they show what cut would do.
static allot_status tell_of_grade(planner *p)
{
    const alt_terms *t = &p->terms;
    double least = INFINITY, most_lots = 0, lots = (double)p->out->items.items[0].shown.lots;
    for (int32_t i = 0; i < GRADE_SEEDS; i++) {
        alt_mark mark = alt_arena_mark(&p->worker.arena);
        alt_entrant seed = {.seed = alt_seed_child(t->seed, (uint64_t)i)};
        alt_review review = {0};
        ALT_TRY(alt_sketch_new(&p->worker.arena, t->sketch_room, &seed.sketch));
        ALT_TRY(alt_entrant_sow(&p->worker, t, i, &seed));
        if (seed.alive && seed.score.lots > FAR_MORE * lots)
            ALT_TRY(alt_review_streets(&p->worker.arena, t, &seed.sketch, 0, &review));
        for (int32_t k = 0; k < review.breaches.count; k++) {
            const allot_breach *breach = &review.breaches.items[k];
            if (strcmp(breach->rule, "cut_max") != 0 || breach->value >= least) continue;
            least = breach->value;
            most_lots = seed.score.lots;
        }
        alt_arena_rewind(&p->worker.arena, mark);
    }
    char text[ALLOT_UNITS_ROOM];
    if (least < INFINITY)
        alt_notice(
            p->context,
            "no streets were found that keep the grade on all of the site; about %.0f lots would "
            "need a cut or fill of about %s, so raise --cut-max or --grade-max",
            most_lots,
            allot_units_text(allot_context_units(p->context), ceil(10 * least) / 10, "m", text));
    return ALLOT_OK;
}

static allot_status plan(planner *p)
{
    allot_context *context = p->context;
    int32_t wanted = ALT_MAX(p->brief.alternatives, 1);
    ALT_TRY(make_params(p));
    ALT_TRY(alt_terms_make(context, &p->worker, &p->brief, p->out->lot_params, &p->terms));
    alt_entrants found;
    ALT_TRY(alt_search_plans(context, &p->worker, &p->terms, wanted,
                             p->brief.improved ? show_leader : NULL, p, &found));
    p->out->cancelled = found.cancelled;
    for (int32_t i = 0; i < found.count; i++) {
        allot_status status = add_scheme(p, &found.items[i].sketch);
        if (status != ALLOT_FAILED) ALT_TRY(status);
    }
    sort_schemes(p->out);
    int32_t count = p->out->items.count;
    if (found.cancelled) return count > 0 ? ALLOT_OK : ALLOT_CANCELLED;
    if (count == 0 || p->out->items.items[0].shown.lots == 0)
        return alt_fail_code(&context->error, ALLOT_CODE_NO_LAND,
                             "the site has no room for a lot that keeps the bounds, beside a "
                             "street of the given street_width%s",
                             p->terms.plan.open_space > 0 || p->terms.plan.walk_max < INFINITY
                                 ? " and the parks that open_space and walk_max ask for"
                                 : "");
    if (p->terms.ground) ALT_TRY(tell_of_grade(p));
    if (count < wanted)
        alt_notice(context, "there %s only %d plan%s, as the others differed only in detail",
                   count > 1 ? "are" : "is", count, count > 1 ? "s" : "");
    return ALLOT_OK;
}

allot_status allot_site_plan(allot_context *context, const allot_brief *brief, allot_schemes **out)
{
    *out = NULL;
    planner p = {.context = context};
    if (!alt_read_sized(brief, ALT_SIZE_THROUGH(allot_brief, user), &p.brief, sizeof p.brief) ||
        !p.brief.site)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a brief needs its size and a site");
    if (!p.brief.site->has_land)
        return alt_fail_code(&context->error, ALLOT_CODE_NO_LAND, "the site has no land");
    if (p.brief.alternatives < 0 || p.brief.alternatives > MOST_ALTERNATIVES)
        return alt_fail_code(&context->error, ALLOT_CODE_BAD_VALUE,
                             "alternatives must be from 1 to %d, not %d", MOST_ALTERNATIVES,
                             p.brief.alternatives);
    ALT_TRY(alt_params_expect(&context->error, p.brief.params, ALLOT_SCOPE_PLAN));
    ALT_TRY(alt_params_expect(&context->error, p.brief.lot_params, ALLOT_SCOPE_LOTS));
    alt_arena arena = alt_arena_make(&context->allocator);
    p.out = ALT_NEW(&arena, allot_schemes, 1);
    if (!p.out) return alt_finish(context, ALLOT_NO_MEMORY);
    *p.out = (allot_schemes){.arena = arena};
    p.worker = alt_worker_make(&context->allocator);
    allot_status status = plan(&p);
    alt_worker_free(&p.worker);
    if (status == ALLOT_OK) *out = p.out;
    else allot_schemes_free(p.out);
    return alt_finish(context, status);
}
