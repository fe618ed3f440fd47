// Matches parcels (Vanegas et al. 2012, section 5), one group of blocks at a time. Each old
// parcel's place is taken to where it is now, and claims the new parcels near it; retired parcels
// claim too, but less strongly. The paper takes each nearest neighbour, which can give two parcels
// one id, so here the claims are settled one to one.
#include "city/rebuild.h"

#include "base/sort.h"
#include "city/assign.h"
#include "city/guard.h"
#include "city/warp.h"

// How far an heir may lie from the place, in widths of a square of the old parcel's area.
#define REACH 1.3
#define RETIRED_REACH 0.75

// A parcel of this many times the area may be an heir from further off, if it has the place.
#define FAR_LARGER 4

// The cost of a match is the square of that distance. These are the costs of having no match.
#define FORFEIT 6.0
#define RETIRED_FORFEIT 1.0
// A parcel that holds the user's work counts this many times.
#define WEIGHT_OF_WORK 2.0

typedef struct {
    const alt_stored_parcel *stored;
    alt_vec place;
    double size;
    bool retired;
} claimant;

typedef struct {
    alt_rebuild *s;
    alt_arena *arena;
    alt_ints olds, news;
    ALT_LIST(claimant) claimants;
    alt_records vacant; // The new blocks' parcels that have no id.
    alt_id_map retired; // Those among the claimants.
    bool kept;          // Some of the new blocks keep their parcels.
} group;

static allot_status add_claimant(group *g, const alt_stored_parcel *stored, const alt_warp *warp,
                                 double scale, bool retired)
{
    if (alt_id_map_has(&g->s->placed, stored->link.id) ||
        alt_id_map_has(&g->retired, stored->link.id))
        return ALLOT_OK;
    claimant c = {stored, warp ? alt_warp_apply(warp, stored->shown.place) : stored->shown.place,
                  scale * sqrt(alt_max(stored->parcel.area, ALT_SNAP)), retired};
    ALT_NEED(ALT_PUSH(g->arena, g->claimants, c));
    if (retired) ALT_NEED(alt_id_map_add(g->arena, &g->retired, stored->link.id, stored));
    return ALLOT_OK;
}

// Those of block `owner`; or if that is 0, those that have no block.
static allot_status add_retired(group *g, alt_extent box, int64_t owner, const alt_warp *warp)
{
    const allot_city *city = g->s->city;
    alt_records retired;
    ALT_TRY(alt_store_list(&city->tables[ALLOT_LAYER_RETIRED], &box, g->arena, &retired));
    for (int32_t i = 0; i < retired.count; i++) {
        const alt_stored_parcel *stored = &((const alt_retired *)retired.items[i])->stored;
        if (owner ? stored->parcel.block_id == owner
                  : !allot_city_get_block(city, stored->parcel.block_id))
            ALT_TRY(add_claimant(g, stored, warp, 1, true));
    }
    return ALLOT_OK;
}

// When blocks are split or merged the land stays where it is. Otherwise it stretches with its
// block.
static allot_status add_old_block(group *g, const alt_old *old)
{
    const alt_new *heir = old->heir >= 0 ? &g->s->news.items[old->heir] : NULL;
    const allot_block *shape = alt_old_shape(old);
    alt_warp warp = {.carry = heir && heir->congruent ? heir->motion : old->carry};
    double scale = alt_length(warp.carry.factor);
    if (heir && !heir->congruent && g->olds.count + g->news.count == 2) {
        ALT_TRY(alt_warp_make(g->arena, shape, &heir->block, old->carry, &warp));
        scale = sqrt(alt_polygon_area(&heir->block.outline) / alt_polygon_area(&shape->outline));
    }
    for (int32_t i = 0; !(heir && heir->reused) && i < old->record->count; i++)
        ALT_TRY(add_claimant(g, &old->record->parcels[i], &warp, scale, false));
    return add_retired(g, alt_extent_grown(alt_polygon_extent(&shape->outline), 1), shape->id,
                       &warp);
}

static allot_status list_members(group *g)
{
    for (int32_t i = 0; i < g->news.count; i++) {
        alt_new *n = &g->s->news.items[g->news.items[i]];
        g->kept |= (n->state & ALLOT_CITY_KEPT) != 0;
        for (int32_t p = 0; !n->reused && p < n->made->count; p++)
            if (!n->made->parcels[p].link.id)
                ALT_NEED(ALT_PUSH(g->arena, g->vacant, &n->made->parcels[p]));
    }
    for (int32_t i = 0; i < g->olds.count; i++)
        ALT_TRY(add_old_block(g, &g->s->olds.items[g->olds.items[i]]));
    for (int32_t i = 0; i < g->news.count; i++) {
        const alt_new *n = &g->s->news.items[g->news.items[i]];
        if (!n->reused) ALT_TRY(add_retired(g, n->made->record.box, 0, NULL));
    }
    return ALLOT_OK;
}

static bool has_values(const group *g, const alt_stored_parcel *stored)
{
    return alt_has_own_values(g->s->city, &stored->parcel);
}

static bool holds_work(const group *g, const alt_stored_parcel *stored)
{
    return stored->shown.state || has_values(g, stored);
}

static void make_claim(const group *g, const claimant *c, const alt_ints *near, alt_claim *out)
{
    double weight = holds_work(g, c->stored) ? WEIGHT_OF_WORK : 1,
           reach = c->retired ? RETIRED_REACH : REACH;
    *out = (alt_claim){.forfeit = weight * (c->retired ? RETIRED_FORFEIT : FORFEIT)};
    for (int32_t i = 0; i < near->count; i++) {
        const alt_stored_parcel *stored = g->vacant.items[near->items[i]];
        double apart = alt_distance(c->place, stored->shown.centre) / c->size;
        // Kept parcels are particular pieces of land, so none may take the name of its neighbour.
        if (g->kept && !alt_polygon_contains(&stored->parcel.outline, c->place)) continue;
        // The centre of a far larger parcel may be out of reach though it has the very land.
        if (apart > reach && stored->parcel.area > FAR_LARGER * c->size * c->size &&
            alt_polygon_contains(&stored->parcel.outline, c->place))
            apart = reach * apart / (apart + 0.01); // Just within reach, and in the same order.
        if (apart <= reach) alt_claim_offer(out, near->items[i], weight * apart * apart);
    }
}

static allot_status match(group *g, int32_t *heirs)
{
    alt_extent *boxes = ALT_NEW(g->arena, alt_extent, g->vacant.count);
    alt_claim *claims = ALT_NEW(g->arena, alt_claim, g->claimants.count);
    ALT_NEED(boxes && claims);
    for (int32_t i = 0; i < g->vacant.count; i++)
        boxes[i] =
            alt_polygon_extent(&((const alt_stored_parcel *)g->vacant.items[i])->parcel.outline);
    alt_index index;
    ALT_TRY(alt_index_make(g->arena, g->arena, boxes, g->vacant.count, &index));
    alt_ints near = {0};
    for (int32_t i = 0; i < g->claimants.count; i++) {
        const claimant *c = &g->claimants.items[i];
        ALT_TRY(alt_index_find(&index, alt_extent_of(c->place, c->place, REACH * c->size), g->arena,
                               &near));
        make_claim(g, c, &near, &claims[i]);
    }
    return alt_assign(g->arena, claims, g->claimants.count, g->vacant.count, heirs);
}

// `now` is NULL if the parcel has lost all its land.
static allot_status mind_lock(allot_city *city, const allot_city_parcel *was,
                              const allot_city_parcel *now)
{
    if (!(was->state & ALLOT_CITY_LOCKED) || (now && alt_parcel_stays(was, now))) return ALLOT_OK;
    return alt_lock_break(city, ALLOT_LAYER_PARCELS, was->parcel->id,
                          now ? "its streets have changed and so has it" : "has lost its land");
}

static allot_status hand_on(group *g, const claimant *c, alt_stored_parcel *heir)
{
    allot_city *city = g->s->city;
    int64_t id = heir->link.id = heir->parcel.id = c->stored->link.id;
    heir->parcel.seed = c->stored->parcel.seed;
    heir->shown.state = c->stored->shown.state;
    // Work keeps its own spot, so that it is there again when the edit is reversed by another.
    if (holds_work(g, c->stored) && alt_polygon_contains(&heir->parcel.outline, c->place))
        heir->shown.place = c->place;
    if (c->retired) return alt_city_remove(city, ALLOT_LAYER_RETIRED, id);
    return mind_lock(city, &c->stored->shown, &heir->shown);
}

// The new block that a retired parcel is to follow, or 0.
static int64_t block_at(const group *g, alt_vec place)
{
    for (int32_t i = 0; i < g->news.count; i++) {
        const alt_block *made = g->s->news.items[g->news.items[i]].made;
        if (alt_extent_holds(made->record.box, place) &&
            (g->news.count == 1 || alt_polygon_contains(&made->block.outline, place)))
            return made->block.id;
    }
    return 0;
}

static allot_status retire(group *g, const claimant *c)
{
    allot_city *city = g->s->city;
    if (!c->retired) ALT_TRY(mind_lock(city, &c->stored->shown, NULL));
    // What it carried from its block is not worth keeping.
    if (!c->retired && !has_values(g, c->stored))
        return alt_city_remove(city, ALT_PARCEL_VALUES, c->stored->link.id);
    allot_parcel parcel = c->stored->parcel;
    parcel.block_id = block_at(g, c->place);
    if (c->retired && parcel.block_id == c->stored->parcel.block_id &&
        alt_same(c->place, c->stored->shown.place))
        return ALLOT_OK;
    allot_city_parcel shown = {&parcel, c->stored->shown.centre, c->place, c->stored->shown.state};
    return alt_city_put(city, ALLOT_LAYER_RETIRED, alt_retired_make(&city->allocator, shown));
}

static allot_status inherit(group *g)
{
    ALT_TRY(list_members(g));
    int32_t *heirs = ALT_NEW(g->arena, int32_t, g->claimants.count);
    ALT_NEED(heirs);
    if (g->claimants.count > 0) ALT_TRY(match(g, heirs));
    for (int32_t i = 0; i < g->claimants.count; i++) {
        const claimant *c = &g->claimants.items[i];
        ALT_TRY(heirs[i] >= 0 ? hand_on(g, c, g->vacant.items[heirs[i]]) : retire(g, c));
    }
    for (int32_t i = 0; i < g->vacant.count; i++) {
        alt_stored_parcel *stored = g->vacant.items[i];
        if (!stored->link.id)
            stored->link.id = stored->parcel.id = alt_city_new_id(g->s->city, ALLOT_LAYER_PARCELS);
    }
    return ALLOT_OK;
}

// Locked parcels that a block was divided round have their ids already. So has, after this, the
// largest piece of each kept parcel.
static allot_status place_known(alt_rebuild *s)
{
    for (int32_t i = 0; i < s->news.count; i++) {
        const alt_new *n = &s->news.items[i];
        for (int32_t p = 0; !n->reused && p < n->made->count; p++)
            if (n->made->parcels[p].link.id)
                ALT_NEED(alt_id_map_add(s->arena, &s->placed, n->made->parcels[p].link.id, NULL));
    }
    alt_keyed *order = ALT_NEW(s->arena, alt_keyed, s->pieces.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < s->pieces.count; i++)
        order[i] = (alt_keyed){-s->pieces.items[i].made->parcel.area, i};
    alt_sort(order, s->pieces.count);
    for (int32_t i = 0; i < s->pieces.count; i++) {
        alt_kept_piece piece = s->pieces.items[order[i].index];
        int64_t id = piece.was->parcel->id;
        if (alt_id_map_has(&s->placed, id)) continue;
        ALT_NEED(alt_id_map_add(s->arena, &s->placed, id, NULL));
        piece.made->link.id = piece.made->parcel.id = id;
        piece.made->parcel.seed = piece.was->parcel->seed;
        piece.made->shown.state = piece.was->state;
        ALT_TRY(mind_lock(s->city, piece.was, &piece.made->shown));
    }
    return ALLOT_OK;
}

allot_status alt_parcels_inherit(alt_rebuild *s)
{
    ALT_TRY(place_known(s));
    // Old blocks that have no heirs come first, each by itself.
    int32_t olds = s->olds.count, count = olds + s->news.count;
    alt_keyed *order = ALT_NEW(s->arena, alt_keyed, count);
    ALT_NEED(order);
    for (int32_t i = 0; i < count; i++)
        order[i] =
            (alt_keyed){i < olds ? s->olds.items[i].group : s->news.items[i - olds].group, i};
    alt_sort(order, count);
    for (int32_t i = 0; i < count;) {
        group g = {.s = s, .arena = &s->city->worker.scratch};
        alt_arena_reset(g.arena);
        double name = order[i].key;
        do {
            int32_t member = order[i++].index;
            ALT_NEED(member < olds ? ALT_PUSH(g.arena, g.olds, member)
                                   : ALT_PUSH(g.arena, g.news, member - olds));
        } while (name >= 0 && i < count && order[i].key == name);
        ALT_TRY(inherit(&g));
    }
    return ALLOT_OK;
}
