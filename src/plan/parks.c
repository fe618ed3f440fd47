// Some of the lots stand for the places where a park could go. As few are chosen as bring every lot
// within the walk, by the greedy rule for covering a set (Chvatal 1979). Each park is then a slice
// across the block near there, of the shape that loses the fewest lots.
#include "plan/parks.h"

#include "base/sort.h"
#include "check/walk.h"
#include "geometry/predicates.h"
#include "parcel/parcels.h"
#include "planar/overlay.h"
#include "subdivide/divide.h"

// In least lots: no park is smaller than the first, and land for more than the second is shared
// between several.
#define LEAST_PARK 1.5
#define LARGE_PARK 24.0
// The parks are made this much larger than is asked, and the walk this many least widths shorter,
// since the lots beside a park move when it is made.
#define AREA_IN_HAND 1.002
#define WALK_IN_HAND 0.6
// A park runs through a block that is less than this many lots deep.
#define THROUGH 3.0
// In lots: the price of each unit by which a park is longer for its area than a square is, and of
// each least depth by which it is from the chosen place.
#define STRAGGLE 3.0
#define DETOUR 0.15
// And of each piece of its block that it cuts off, and that holds no lot.
#define OFFCUT 5.0

enum { MOST_PLACES = 200, PLACES_TRIED = 14, WIDENINGS = 12, MOST_PARKS = 256 };

// The lots as they are with the parks so far.
typedef struct {
    ALT_LIST(allot_block) blocks;
    ALT_LIST(allot_parcel) parcels; // The lots, and then the parks.
    const allot_parcel **listed;
    int32_t lots;
    double *walks;
} survey;

typedef struct {
    alt_worker *worker;
    alt_arena *arena;
    const alt_terms *t;
    const alt_drawing *d;
    alt_land *parks;
    alt_count_memory *memory;
    double lacking; // The area of park that is still wanted.
    survey now;
    // For each place, which is every `stride`th lot of `first`, the walk from each of those lots.
    survey first;
    int32_t stride, place_count;
    double **walks;
} placer;

// ---- The lots and their walks

static allot_status add_lots(placer *p, allot_block block, survey *s)
{
    ALT_NEED(block.edges =
                 ALT_COPY(p->arena, allot_edge, block.edges, alt_point_count(&block.outline)));
    ALT_TRY(alt_polygon_copy(p->arena, &block.outline, &block.outline));
    ALT_NEED(ALT_PUSH(p->arena, s->blocks, block));
    allot_parcels *parcels;
    alt_mark mark = alt_arena_mark(p->arena);
    ALT_TRY(alt_divide_block(p->worker, &block, &p->t->lots, (alt_locks){0}, &parcels));
    alt_arena_rewind(p->arena, mark);
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < parcels->count; i++) {
        allot_parcel lot = parcels->items[i];
        if (lot.kind != ALLOT_KIND_LOT) continue;
        lot.street_widths =
            ALT_COPY(p->arena, double, lot.street_widths, alt_point_count(&lot.outline));
        status = alt_polygon_copy(p->arena, &lot.outline, &lot.outline);
        if (!lot.street_widths || !ALT_PUSH(p->arena, s->parcels, lot)) status = ALLOT_NO_MEMORY;
    }
    allot_parcels_free(parcels);
    return status;
}

// A park's edge is on a street if its middle is on a kerb.
static allot_status add_park(placer *p, const alt_net_pieces *pieces, const alt_border *land,
                             survey *s)
{
    allot_parcel park = {.outline = alt_border_polygon(land), .use = ALLOT_USE_PARK};
    double *widths = ALT_ZEROED(p->arena, double, land->points.count);
    ALT_NEED(park.street_widths = widths);
    alt_ints near = {0};
    for (int32_t i = 0; i < land->ends.items[0]; i++) {
        const alt_vec *points = land->points.items;
        alt_net_place place;
        ALT_TRY(alt_net_nearest(
            p->arena, pieces, alt_lerp(points[i], points[alt_ring_next(&park.outline, 0, i)], 0.5),
            p->t->plan.street_width_max, &near, &place));
        double half = place.piece < 0 ? 0 : p->d->halves[pieces->items[place.piece].link];
        if (place.piece >= 0 && place.distance < half + 0.5) widths[i] = 2 * half;
    }
    ALT_NEED(ALT_PUSH(p->arena, s->parcels, park));
    return ALLOT_OK;
}

static allot_status take_survey(placer *p)
{
    survey *s = &p->now;
    *s = (survey){0};
    alt_batch batch;
    allot_status status = alt_blocks_of_drawing(p->worker, p->t, p->d, p->parks, &batch);
    for (int32_t i = 0; status == ALLOT_OK && i < batch.blocks.count; i++)
        status = add_lots(p, batch.blocks.items[i], s);
    alt_arena_free(&batch.arena);
    ALT_TRY(status);
    s->lots = s->parcels.count;
    alt_net_pieces pieces;
    ALT_TRY(alt_net_pieces_make(p->arena, &p->d->net, &pieces));
    for (int32_t i = 0; i < p->t->parks.count; i++)
        ALT_TRY(add_park(p, &pieces, &p->t->parks.items[i].land, s));
    for (int32_t i = 0; i < p->parks->count; i++)
        ALT_TRY(add_park(p, &pieces, &p->parks->items[i], s));
    s->listed = ALT_NEW(p->arena, const allot_parcel *, s->parcels.count);
    ALT_NEED(s->listed && (s->walks = ALT_NEW(p->arena, double, s->parcels.count)));
    for (int32_t i = 0; i < s->parcels.count; i++) s->listed[i] = &s->parcels.items[i];
    return alt_park_walks(&p->worker->scratch, &p->d->net, &p->d->arms, s->listed, s->parcels.count,
                          s->walks);
}

static allot_status list_places(placer *p)
{
    survey *s = &p->first;
    *s = p->now;
    p->stride = 1 + s->lots / MOST_PLACES;
    p->place_count = (s->lots + p->stride - 1) / p->stride;
    ALT_NEED(p->walks = ALT_NEW(p->arena, double *, p->place_count));
    for (int32_t i = 0; i < p->place_count; i++) {
        allot_parcel *lot = &s->parcels.items[(ptrdiff_t)i * p->stride];
        ALT_NEED(p->walks[i] = ALT_NEW(p->arena, double, s->lots));
        lot->use = ALLOT_USE_PARK;
        ALT_TRY(alt_park_walks(&p->worker->scratch, &p->d->net, &p->d->arms, s->listed, s->lots,
                               p->walks[i]));
        lot->use = ALLOT_USE_NONE;
    }
    return ALLOT_OK;
}

// ---- Choosing places

// How badly the lots are served, with a park at `place` besides those that give `walks`: first by
// how many are too far off, and then by the squares of their walks.
static double want_with(const placer *p, const double *walks, int32_t place)
{
    double far = 4 * sqrt(p->t->site_area),
           reach = p->t->plan.walk_max - WALK_IN_HAND * p->t->size.width, sum = 0;
    for (int32_t i = 0; i < p->first.lots; i++) {
        double walk = place < 0 ? walks[i] : alt_min(walks[i], p->walks[place][i]);
        sum += (walk > reach && walk > 0) +
               alt_min(walk * walk / (far * far), 1) / (p->first.lots + 1);
    }
    return sum;
}

static void walks_without(const placer *p, const alt_ints *chosen, int32_t skipped, double *walks)
{
    for (int32_t i = 0; i < p->first.lots; i++) {
        walks[i] = p->first.walks[i];
        for (int32_t k = 0; k < chosen->count; k++)
            if (k != skipped) walks[i] = alt_min(walks[i], p->walks[chosen->items[k]][i]);
    }
}

static int32_t best_place(const placer *p, const double *walks)
{
    int32_t best = 0;
    double least = INFINITY;
    for (int32_t i = 0; i < p->place_count; i++) {
        double want = want_with(p, walks, i);
        if (want < least) best = i;
        least = alt_min(least, want);
    }
    return best;
}

// After each is added, all are moved in turn to where they then serve best.
static allot_status choose_places(placer *p, double *walks, alt_ints *chosen)
{
    double least = ceil(p->lacking / (LARGE_PARK * p->t->size.area)), before = INFINITY;
    while (chosen->count < ALT_MIN(p->place_count, MOST_PARKS)) {
        walks_without(p, chosen, -1, walks);
        double want = floor(want_with(p, walks, -1));
        if (chosen->count >= least && (want == 0 || want >= before)) break;
        before = want;
        int32_t place = best_place(p, walks);
        ALT_NEED(ALT_PUSH(p->arena, *chosen, place));
        for (int32_t k = ALT_MAX(chosen->count - 8, 0); k < chosen->count; k++) {
            walks_without(p, chosen, k, walks);
            chosen->items[k] = best_place(p, walks);
        }
    }
    return ALLOT_OK;
}

// ---- Shaping a park

// Its origin is the middle of a lot's longest front, and its axis runs along that.
static alt_frame door_of(const allot_parcel *lot)
{
    const alt_vec *points = lot->outline.points;
    return (alt_frame){alt_lerp(points[0], points[1], 0.5),
                       alt_unit(alt_sub(points[1], points[0]))};
}

// The piece of a block within a box on its kerb that has the door.
static allot_status slice_block(placer *p, const allot_block *block, alt_frame door, alt_vec reach,
                                alt_border *out, double *area)
{
    alt_border rings = {0};
    alt_land land;
    bool hard = false;
    ALT_TRY(alt_border_add_polygon(p->arena, &rings, &block->outline, block->edges));
    for (int32_t i = 0; i < 4; i++) {
        alt_vec corner = {i % 3 ? reach.x : -reach.x, i / 2 ? reach.y : -p->t->size.depth};
        ALT_TRY(alt_border_add(p->arena, &rings, alt_from_frame(door, corner), (allot_edge){0}));
    }
    ALT_TRY(alt_border_close(p->arena, &rings));
    ALT_TRY(alt_overlay(p->worker, &rings, 2, &hard, &land));
    *area = 0;
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon piece = alt_border_polygon(&land.items[i]);
        if (!alt_polygon_contains(&piece, alt_from_frame(door, (alt_vec){0, 0.1}))) continue;
        *out = land.items[i];
        *area = alt_polygon_area(&piece);
    }
    return *area > 0 ? ALLOT_OK : ALLOT_FAILED;
}

static allot_status shape_park(placer *p, const allot_block *block, alt_frame door, double wanted,
                               alt_border *out, double *area)
{
    alt_vec reach = {0, alt_max(THROUGH * p->t->size.depth, sqrt(wanted))};
    double low = 0, high = 2 * wanted / p->t->size.width;
    ALT_TRY(slice_block(p, block, door, (alt_vec){high, reach.y}, out, area));
    for (int32_t i = 0; i<WIDENINGS && * area> wanted * AREA_IN_HAND; i++) {
        alt_border narrower;
        double own;
        reach.x = (low + high) / 2;
        ALT_TRY(slice_block(p, block, door, reach, &narrower, &own));
        *(own < wanted ? &low : &high) = reach.x;
        if (own < wanted) continue;
        *out = narrower;
        *area = own;
    }
    return ALLOT_OK;
}

// What the block's lots lose by the park.
static allot_status loss_by(placer *p, const allot_block *block, const alt_border *park,
                            double *loss)
{
    alt_border rings = {0};
    alt_land rest;
    bool hard = false;
    ALT_TRY(alt_border_add_polygon(p->arena, &rings, &block->outline, block->edges));
    for (int32_t i = park->ends.items[0] - 1; i >= 0; i--)
        ALT_TRY(alt_border_add(p->arena, &rings, park->points.items[i], (allot_edge){0}));
    ALT_TRY(alt_border_close(p->arena, &rings));
    ALT_TRY(alt_overlay(p->worker, &rings, 1, &hard, &rest));
    alt_counted before = {0}, after = {0};
    alt_batch batch = {.arena = alt_arena_make(&p->arena->allocator)};
    allot_status status = alt_count_block(p->worker, p->t, block, p->memory, &before);
    for (int32_t i = 0; status == ALLOT_OK && i < rest.count; i++)
        status = alt_batch_add(p->worker, &batch, block, &rest.items[i]);
    for (int32_t i = 0; status == ALLOT_OK && i < batch.blocks.count; i++) {
        int32_t lots = after.lots;
        status = alt_count_block(p->worker, p->t, &batch.blocks.items[i], p->memory, &after);
        if (after.lots == lots) after.worth -= OFFCUT;
    }
    alt_arena_free(&batch.arena);
    *loss = before.worth - after.worth;
    return status;
}

typedef struct {
    alt_border land;
    double area, price;
} offer;

// Keeps the park at this lot's door if it is the best so far.
static allot_status try_door(placer *p, const allot_parcel *lot, double wanted, double detour,
                             offer *best)
{
    alt_frame door = door_of(lot);
    for (const allot_block *b = p->now.blocks.items;
         b && b < p->now.blocks.items + p->now.blocks.count; b++) {
        if (!alt_polygon_contains(&b->outline, alt_from_frame(door, (alt_vec){0, 0.1}))) continue;
        offer own = {0};
        allot_status status = shape_park(p, b, door, wanted, &own.land, &own.area);
        if (status == ALLOT_OK) status = loss_by(p, b, &own.land, &own.price);
        if (status != ALLOT_OK) return status == ALLOT_NO_MEMORY ? status : ALLOT_OK;
        double length = alt_ring_length(own.land.points.items, own.land.ends.items[0]);
        own.price += STRAGGLE * (length * length / (16 * own.area) - 1) +
                     DETOUR * detour / p->t->size.depth +
                     2 * alt_max(wanted - own.area, 0) / p->t->size.area;
        if (own.price < best->price) *best = own;
    }
    return ALLOT_OK;
}

static allot_status take_offer(placer *p, const offer *best)
{
    if (best->price == INFINITY) return ALLOT_FAILED;
    for (int32_t i = 0; i < best->land.edges.count; i++)
        best->land.edges.items[i] = (allot_edge){0};
    ALT_NEED(ALT_PUSH(p->arena, *p->parks, best->land));
    p->lacking -= best->area;
    return take_survey(p);
}

// Tries the places near the chosen one from which a park would serve as many lots.
static allot_status make_park(placer *p, alt_ints *chosen, int32_t index, double *walks)
{
    int32_t place = chosen->items[index], count = 0;
    double wanted = alt_max(p->lacking / (chosen->count - index), LEAST_PARK * p->t->size.area);
    alt_keyed *near = ALT_NEW(p->arena, alt_keyed, p->place_count);
    ALT_NEED(near);
    walks_without(p, chosen, index, walks);
    double want = floor(want_with(p, walks, place));
    for (int32_t i = 0; i < p->place_count; i++)
        if (floor(want_with(p, walks, i)) <= want)
            near[count++] =
                (alt_keyed){alt_min(p->walks[place][(ptrdiff_t)i * p->stride], ALT_FARTHEST), i};
    alt_sort(near, count);
    offer best = {.price = INFINITY};
    // The nearest, and then ever fewer of those further off.
    for (int32_t i = 0, k = 0; i < PLACES_TRIED && k < count; k += 1 + i++ / 3) {
        double before = best.price;
        ALT_TRY(try_door(p, &p->first.parcels.items[(ptrdiff_t)near[k].index * p->stride], wanted,
                         near[k].key, &best));
        if (best.price < before) chosen->items[index] = near[k].index;
    }
    return take_offer(p, &best);
}

// The lot with the longest walk, or -1.
static int32_t worst_served(const survey *s)
{
    int32_t worst = s->lots > 0 ? 0 : -1;
    for (int32_t i = 1; i < s->lots; i++)
        if (s->walks[i] > s->walks[worst]) worst = i;
    return worst;
}

static bool falls_short(const placer *p)
{
    int32_t worst = worst_served(&p->now);
    return worst >= 0 && (p->lacking > 0 || p->now.walks[worst] > p->t->plan.walk_max);
}

static allot_status place_all(placer *p)
{
    ALT_TRY(list_places(p));
    alt_ints chosen = {0};
    double *walks = ALT_NEW(p->arena, double, p->first.lots);
    ALT_NEED(walks);
    ALT_TRY(choose_places(p, walks, &chosen));
    for (int32_t i = 0; i < chosen.count && falls_short(p); i++) {
        allot_status status = make_park(p, &chosen, i, walks);
        if (status != ALLOT_FAILED) ALT_TRY(status);
    }
    // What is still wanting goes where the walk is longest.
    for (int32_t i = 0; i < PLACES_TRIED && falls_short(p); i++) {
        offer best = {.price = INFINITY};
        ALT_TRY(try_door(p, &p->now.parcels.items[worst_served(&p->now)],
                         alt_max(p->lacking, LEAST_PARK * p->t->size.area), 0, &best));
        if (best.price == INFINITY) break;
        ALT_TRY(take_offer(p, &best));
    }
    return ALLOT_OK;
}

allot_status alt_place_parks(alt_worker *worker, const alt_terms *t, const alt_drawing *drawing,
                             alt_land *out, alt_breaches *breaches)
{
    double asked = t->plan.open_space * t->site_area;
    placer p = {.worker = worker,
                .arena = &worker->arena,
                .t = t,
                .d = drawing,
                .parks = out,
                .lacking = asked > t->park_area ? asked * AREA_IN_HAND - t->park_area : 0};
    if (p.lacking == 0 && t->plan.walk_max == INFINITY) return ALLOT_OK;
    ALT_NEED(p.memory = ALT_ZEROED(p.arena, alt_count_memory, 1));
    ALT_TRY(take_survey(&p));
    if (falls_short(&p)) ALT_TRY(place_all(&p));
    int32_t worst = worst_served(&p.now);
    if (worst < 0) return ALLOT_OK;
    allot_breach breach = {.rule = "walk_max",
                           .unit = "m",
                           .layer = ALLOT_LAYER_PARCELS,
                           .place = door_of(&p.now.parcels.items[worst]).origin,
                           .value = alt_min(p.now.walks[worst], ALT_FARTHEST),
                           .limit = t->plan.walk_max};
    if (p.now.walks[worst] > breach.limit) ALT_NEED(ALT_PUSH(p.arena, *breaches, breach));
    breach.rule = "open_space";
    breach.unit = "";
    breach.value = (asked * AREA_IN_HAND - p.lacking) / t->site_area;
    breach.limit = t->plan.open_space;
    if (p.lacking > 0 && breach.value < breach.limit)
        ALT_NEED(ALT_PUSH(p.arena, *breaches, breach));
    return ALLOT_OK;
}
