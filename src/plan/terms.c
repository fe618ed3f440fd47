#include "plan/terms.h"

#include "geometry/samples.h"
#include "geometry/thin.h"
#include "layout/site.h"
#include "plan/ways.h"
#include "planar/overlay.h"

// The grid of distances has this many cells to a lot's depth, and reaches this many depths.
#define CELLS_IN_DEPTH 10
#define ROOM_REACH 2.0
// Rows are made this much deeper than the least, so that rounded corners do not cost them a lot.
#define DEPTH_ROOM 1.004
// A bend is drawn this much wider than the rule, and leaves at least this kerb inside, in metres.
#define RADIUS_ROOM 1.02
#define LEAST_KERB_RADIUS 2.0
// In metres. A park's edge is straight enough for a street if it is within the first of its chord,
// and long enough at the second.
#define GATE_STRAY 0.22
#define LONG_GATE 10.0
// A site with room for more lots than this is a town, which `layout` is for.
#define MOST_LOTS 50000

enum { LEAST_ROOM = 96 }; // Of a sketch.

static allot_status add_rings(alt_arena *arena, const allot_site *site, allot_site_kind kind,
                              bool reversed, alt_border *rings)
{
    for (const alt_site_line *l = site->lines.items; l && l < site->lines.items + site->lines.count;
         l++) {
        if (l->kind != kind) continue;
        allot_edge edge = {.resource = kind == ALLOT_SITE_LAND ? NULL : ""};
        for (int32_t i = 0; i + 1 < l->count; i++)
            ALT_TRY(alt_border_add(arena, rings, l->points[reversed ? l->count - 1 - i : i], edge));
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

static double area_of(const alt_land *land)
{
    double area = 0;
    for (int32_t i = 0; i < land->count; i++) {
        allot_polygon piece = alt_border_polygon(&land->items[i]);
        area += alt_polygon_area(&piece);
    }
    return area;
}

static allot_status join_rings(alt_worker *worker, const allot_site *site, allot_site_kind kind,
                               alt_land *out)
{
    alt_border rings = {0};
    bool hard = false;
    *out = (alt_land){0};
    ALT_TRY(add_rings(&worker->arena, site, kind, false, &rings));
    return rings.ends.count > 0 ? alt_overlay(worker, &rings, 1, &hard, out) : ALLOT_OK;
}

static allot_status append_land(alt_arena *arena, const alt_land *land, alt_border *rings)
{
    for (int32_t i = 0; i < land->count; i++)
        ALT_TRY(alt_border_append(arena, rings, &land->items[i]));
    return ALLOT_OK;
}

// Keeps the longest. A gate stands clear of all the points that it was drawn through.
static void add_gate(alt_kept_park *park, const alt_vec *p, int32_t from, int32_t to)
{
    alt_park_gate gate = {alt_lerp(p[from], p[to], 0.5),
                          alt_left(alt_unit(alt_sub(p[from], p[to]))),
                          alt_distance(p[from], p[to]) / 2};
    double bulge = 0;
    for (int32_t i = from; i <= to; i++)
        bulge = alt_max(bulge, alt_dot(alt_sub(p[i], gate.middle), gate.outwards));
    gate.middle = alt_step(gate.middle, gate.outwards, bulge);
    int32_t place = ALT_MIN(park->gate_count, ALT_MOST_GATES - 1);
    if (park->gate_count == ALT_MOST_GATES && park->gates[place].reach >= gate.reach) return;
    for (; place > 0 && park->gates[place - 1].reach < gate.reach; place--)
        park->gates[place] = park->gates[place - 1];
    park->gates[place] = gate;
    park->gate_count = ALT_MIN(park->gate_count + 1, ALT_MOST_GATES);
}

// Only edges with room for a street before them count.
static allot_status find_gates(alt_arena *arena, const alt_terms *t, alt_kept_park *park)
{
    int32_t count = park->land.ends.items[0];
    alt_vec *p = ALT_NEW(arena, alt_vec, count + 1);
    bool *kept = ALT_ZEROED(arena, bool, count + 1);
    ALT_NEED(p && kept);
    for (int32_t i = 0; i <= count; i++) p[i] = park->land.points.items[i % count];
    alt_line_thin(p, 0, count, GATE_STRAY, kept);
    for (int32_t to = 1, from = 0; to <= count; to++) {
        if (!kept[to]) continue;
        alt_vec before = alt_step(alt_lerp(p[from], p[to], 0.5),
                                  alt_left(alt_unit(alt_sub(p[from], p[to]))), t->half);
        if (alt_room_at(&t->room, before) > t->half - t->room.cell / 2) add_gate(park, p, from, to);
        from = to;
    }
    while (park->gate_count > 1 && park->gates[park->gate_count - 1].reach < LONG_GATE / 2)
        park->gate_count--;
    return ALLOT_OK;
}

static allot_status add_open_land(alt_worker *worker, const alt_border *land, alt_terms *t)
{
    allot_polygon shape = alt_border_polygon(land);
    alt_open_land open = {.area = alt_polygon_area(&shape)};
    ALT_TRY(alt_polygon_inside(&worker->scratch, &shape, &open.inside));
    ALT_NEED(ALT_PUSH(&worker->arena, t->open, open));
    return ALLOT_OK;
}

// Parks are clipped to the site.
static allot_status take_parks(allot_context *context, alt_worker *worker, const allot_site *site,
                               alt_terms *t)
{
    alt_arena *arena = &worker->arena;
    alt_land given, parks = {0};
    ALT_TRY(join_rings(worker, site, ALLOT_SITE_PARK, &given));
    if (given.count == 0) return ALLOT_OK;
    alt_border rings = {0};
    bool hard = false;
    ALT_TRY(append_land(arena, &given, &rings));
    ALT_TRY(append_land(arena, &t->site, &rings));
    ALT_TRY(add_rings(arena, site, ALLOT_SITE_EXCLUSION, true, &rings));
    ALT_TRY(alt_overlay(worker, &rings, 2, &hard, &parks));
    if (parks.count == 0)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY, "no park lies on the site");
    t->park_area = area_of(&parks);
    for (int32_t i = 0; i < parks.count; i++) {
        ALT_NEED(ALT_PUSH(arena, t->parks, (alt_kept_park){.land = parks.items[i]}));
        ALT_TRY(add_open_land(worker, &parks.items[i], t));
    }
    return ALLOT_OK;
}

static allot_status take_land(allot_context *context, alt_worker *worker, const allot_site *site,
                              alt_terms *t)
{
    alt_arena *arena = &worker->arena;
    ALT_TRY(join_rings(worker, site, ALLOT_SITE_LAND, &t->site));
    ALT_TRY(join_rings(worker, site, ALLOT_SITE_EXCLUSION, &t->exclusions));
    ALT_TRY(take_parks(context, worker, site, t));
    for (int32_t i = 0; i < t->exclusions.count; i++)
        ALT_TRY(add_open_land(worker, &t->exclusions.items[i], t));
    alt_border rings = {0};
    bool hard = false;
    ALT_TRY(append_land(arena, &t->site, &rings));
    ALT_TRY(add_rings(arena, site, ALLOT_SITE_PARK, true, &rings));
    ALT_TRY(add_rings(arena, site, ALLOT_SITE_EXCLUSION, true, &rings));
    ALT_TRY(alt_overlay(worker, &rings, 1, &hard, &t->free));
    ALT_TRY(alt_land_sort(arena, &t->free));
    t->site_area = area_of(&t->site);
    t->free_area = area_of(&t->free);
    return ALLOT_OK;
}

static allot_status make_room(alt_arena *arena, const allot_site *site, alt_terms *t)
{
    ALT_LIST(alt_limit) limits = {0};
    for (const alt_border *piece = t->free.items; piece && piece < t->free.items + t->free.count;
         piece++) {
        allot_polygon rings = alt_border_polygon(piece);
        for (int32_t r = 0, i = 0; r < rings.ring_count; r++)
            for (; i < rings.ring_ends[r]; i++) {
                alt_limit limit = {.a = rings.points[i],
                                   .b = rings.points[alt_ring_next(&rings, r, i)],
                                   .is_boundary = !piece->edges.items[i].resource};
                ALT_NEED(ALT_PUSH(arena, limits, limit));
            }
    }
    for (const alt_site_line *l = site->lines.items; l && l < site->lines.items + site->lines.count;
         l++)
        for (int32_t i = 1; l->kind == ALLOT_SITE_STREET && i < l->count; i++) {
            alt_limit limit = {l->points[i - 1], l->points[i], l->part->width / 2, false};
            if (l->part->flags & ALLOT_STREET_NO_ACCESS && limit.margin > 0)
                ALT_NEED(ALT_PUSH(arena, limits, limit));
        }
    return alt_room_make(arena, &t->free, limits.items, limits.count, t->setback / CELLS_IN_DEPTH,
                         ROOM_REACH * t->setback, &t->room);
}

static allot_status check_size(allot_context *context, const alt_terms *t)
{
    char have[ALLOT_UNITS_ROOM], need[ALLOT_UNITS_ROOM];
    allot_units units = allot_context_units(context);
    if (t->free_area > MOST_LOTS * t->size.area)
        return alt_fail(
            &context->error, ALLOT_TOO_LARGE,
            "the site has room for %.0f lots, and a plan takes up to %d; lay out a town "
            "first, and plan its parts",
            t->free_area / t->size.area, MOST_LOTS);
    if (t->free_area >= t->size.area) return ALLOT_OK;
    return alt_fail_code(&context->error, ALLOT_CODE_NO_LAND,
                         "the site has %s to build on, and one lot needs %s",
                         allot_units_text(units, t->free_area, "m2", have),
                         allot_units_text(units, t->size.area, "m2", need));
}

allot_status alt_terms_make(allot_context *context, alt_worker *worker, const allot_brief *brief,
                            const allot_params *lot_params, alt_terms *out)
{
    alt_terms *t = out;
    *t = (alt_terms){.plan = alt_plan_settings_of(brief->params), .ground = brief->ground};
    alt_lot_settings_of(lot_params, NULL, &t->lots);
    t->lots.ground = brief->ground;
    t->size = alt_least_lot(&t->lots);
    t->seed = (uint64_t)t->lots.seed;
    t->half = t->plan.street_width / 2;
    t->setback = t->half + DEPTH_ROOM * t->size.depth;
    t->pitch = 2 * t->setback + t->lots.alley_width;
    t->radius = alt_max(RADIUS_ROOM * t->plan.rules.curve_radius_min, t->half + LEAST_KERB_RADIUS);
    t->lead = t->half + t->plan.corner_radius;

    allot_status status = take_land(context, worker, brief->site, t);
    if (status == ALLOT_FAILED)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY, "the site's outlines are too tangled");
    ALT_TRY(status);
    ALT_TRY(check_size(context, t));
    ALT_TRY(make_room(&worker->arena, brief->site, t));
    for (int32_t i = 0; i < t->parks.count; i++)
        ALT_TRY(find_gates(&worker->arena, t, &t->parks.items[i]));
    // A street from bend to bend for every few lots is more than any sound plan has.
    t->sketch_room = LEAST_ROOM + (int32_t)(4 * t->free_area / (t->pitch * t->pitch));
    ALT_TRY(alt_terms_add_roads(context, worker, brief->site, t));
    return alt_ways_find(worker, t);
}
