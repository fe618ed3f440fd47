// Matches blocks. Each old block is carried along with its streets, and then goes to the new block
// with which it shares the most land, the more so if they also share their streets.
#include "city/rebuild.h"

#include "base/sort.h"

// A street's motion is judged from this many points, and a block's land from 5 by 5 samples.
enum { MARKS = 3, SAMPLE_SIDE = 5 };

// Streets have moved as one if a single motion leaves less than this share of their squared shifts.
#define MOST_MISFIT 0.1
// Blocks that have over this share of their streets in common are paired even if they share no
// land, as after a long drag. That counts as much as sharing a quarter of the smaller one.
#define ALIKE 0.5
#define WORTH_OF_LIKENESS 0.25

typedef struct {
    int32_t old, new;
} pair;

typedef struct {
    alt_rebuild *s;
    alt_arena *scratch;
    alt_index index; // Of the new blocks.
    ALT_LIST(pair) pairs;
    ALT_LIST(alt_keyed) ranks;
} pairing;

static allot_status streets_of(alt_arena *arena, const allot_block *block, alt_id_map *out)
{
    *out = (alt_id_map){0};
    for (int32_t i = 0; i < alt_point_count(&block->outline); i++)
        if (block->edges[i].street_id)
            ALT_NEED(alt_id_map_add(arena, out, block->edges[i].street_id, NULL));
    return ALLOT_OK;
}

// Not the ends, so that they are apart even on a loop.
static allot_status add_marks(alt_arena *arena, const alt_street *street, alt_points *marks)
{
    for (int i = 0; i < MARKS; i++)
        ALT_NEED(ALT_PUSH(
            arena, *marks,
            alt_line_point(street->line.points, street->line.point_count, (i + 0.5) / MARKS)));
    return ALLOT_OK;
}

static void turn_round(alt_vec *marks)
{
    alt_vec first = marks[0];
    marks[0] = marks[MARKS - 1];
    marks[MARKS - 1] = first;
}

// A street may have been drawn anew the other way. So each is turned to agree with the first.
static alt_motion fit_like_first(const alt_vec *from, alt_vec *to, int32_t count)
{
    alt_motion first = alt_motion_fit(from, to, MARKS);
    for (int32_t i = MARKS; i < count; i += MARKS) {
        alt_vec along = alt_times(first.factor, alt_sub(from[i + MARKS - 1], from[i]));
        if (alt_dot(along, alt_sub(to[i + MARKS - 1], to[i])) < 0) turn_round(to + i);
    }
    return alt_motion_fit(from, to, count);
}

// The land has moved only if all its streets have, and much as one.
static allot_status carry_with_streets(pairing *p, const alt_id_map *streets, alt_motion *carry)
{
    alt_points from = {0}, to = {0};
    for (int32_t i = 0; i < streets->keys.count; i++) {
        int64_t id = streets->keys.items[i];
        const alt_street *was = alt_id_map_get(&p->s->streets_before, id);
        const alt_street *now = alt_city_get(p->s->city, ALLOT_LAYER_STREETS, id);
        if (!now) continue;
        if (!was) return ALLOT_OK;
        ALT_TRY(add_marks(p->scratch, was, &from));
        ALT_TRY(add_marks(p->scratch, now, &to));
        if (alt_distance(from.items[from.count - 2], to.items[to.count - 2]) < ALT_SAME_PLACE &&
            alt_distance(from.items[from.count - 1], to.items[to.count - 1]) < ALT_SAME_PLACE)
            return ALLOT_OK;
    }
    double least = INFINITY, unmoved = INFINITY;
    alt_motion best = ALT_STILL;
    for (int way = 0; way < 2 && from.count > 0; way++) {
        if (way) turn_round(to.items);
        alt_motion motion = fit_like_first(from.items, to.items, from.count);
        double misfit = alt_motion_misfit(motion, from.items, to.items, from.count);
        unmoved = alt_min(unmoved, alt_motion_misfit(ALT_STILL, from.items, to.items, from.count));
        if (misfit >= least - ALT_TOUCH) continue;
        least = misfit;
        best = motion;
    }
    if (least < MOST_MISFIT * unmoved) *carry = best;
    return ALLOT_OK;
}

// The share of their streets that two blocks have in common.
static allot_status likeness(pairing *p, const alt_id_map *streets, const allot_block *block,
                             double *out)
{
    alt_id_map own;
    ALT_TRY(streets_of(p->scratch, block, &own));
    int32_t shared = 0;
    for (int32_t i = 0; i < own.keys.count; i++)
        shared += alt_id_map_has(streets, own.keys.items[i]);
    *out = shared ? (double)shared / (own.keys.count + streets->keys.count - shared) : 0;
    return ALLOT_OK;
}

static allot_status score_pair(pairing *p, pair both, const alt_id_map *streets,
                               alt_samples samples)
{
    const allot_block *block = &p->s->news.items[both.new].block;
    alt_extent box = alt_polygon_extent(&block->outline);
    double shared = 0, all = 0, alike;
    for (int32_t i = 0; i < samples.count; i++) {
        alt_sample sample = samples.items[i];
        all += sample.area;
        if (alt_extent_holds(box, sample.at) && alt_polygon_contains(&block->outline, sample.at))
            shared += sample.area;
    }
    ALT_TRY(likeness(p, streets, block, &alike));
    double smaller = alt_min(all, alt_polygon_area(&block->outline));
    double score = shared * (1 + alike) + (alike > ALIKE ? WORTH_OF_LIKENESS * alike * smaller : 0);
    // A small block may fall between the samples.
    if (score == 0 && smaller < all) {
        const alt_old *old = &p->s->olds.items[both.old];
        alt_vec inside, factor = old->carry.factor;
        ALT_TRY(alt_polygon_inside(p->scratch, &block->outline, &inside));
        alt_motion back = {old->carry.to, old->carry.from,
                           alt_scale((alt_vec){factor.x, -factor.y}, 1 / alt_dot(factor, factor))};
        if (alt_polygon_contains(&alt_old_shape(old)->outline, alt_move(back, inside)))
            score = smaller / 2;
    }
    if (score > 0)
        ALT_NEED(ALT_PUSH(p->s->arena, p->ranks, (alt_keyed){-score, p->pairs.count}) &&
                 ALT_PUSH(p->s->arena, p->pairs, both));
    return ALLOT_OK;
}

static allot_status score_old(pairing *p, int32_t index)
{
    alt_old *old = &p->s->olds.items[index];
    const allot_block *shape = alt_old_shape(old);
    alt_id_map streets = {0};
    if (!p->s->ids_mislead) ALT_TRY(streets_of(p->scratch, shape, &streets));
    if (!alt_block_is_drawn(old->record)) ALT_TRY(carry_with_streets(p, &streets, &old->carry));
    if (old->heir >= 0 && p->s->news.items[old->heir].is_revision) return ALLOT_OK;

    allot_polygon outline = shape->outline;
    outline.points =
        alt_points_moved(p->scratch, outline.points, alt_point_count(&outline), old->carry);
    ALT_NEED(outline.points);
    alt_samples samples;
    ALT_TRY(alt_polygon_samples(p->scratch, &outline, SAMPLE_SIDE, &samples));
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&p->index, alt_polygon_extent(&outline), p->scratch, &near));
    for (int32_t i = 0; i < near.count; i++)
        if (!p->s->news.items[near.items[i]].is_revision)
            ALT_TRY(score_pair(p, (pair){index, near.items[i]}, &streets, samples));
    return ALLOT_OK;
}

static void make_heir(alt_rebuild *s, pair both)
{
    s->olds.items[both.old].heir = s->olds.items[both.old].group = both.new;
    s->news.items[both.new].parent = both.old;
}

// A group is named by a new block. The other parts of a split block, and the other parts of a
// merged one, join the group of the best match that they have.
static void choose_pairs(pairing *p)
{
    alt_old *olds = p->s->olds.items;
    alt_new *news = p->s->news.items;
    if (p->ranks.count > 1) alt_sort(p->ranks.items, p->ranks.count);
    for (int32_t i = 0; i < p->ranks.count; i++) {
        pair both = p->pairs.items[p->ranks.items[i].index];
        if (olds[both.old].heir < 0 && news[both.new].parent < 0) make_heir(p->s, both);
    }
    for (int32_t i = 0; i < p->ranks.count; i++) {
        pair both = p->pairs.items[p->ranks.items[i].index];
        if (olds[both.old].group < 0) olds[both.old].group = news[both.new].group;
        if (news[both.new].parent >= 0) continue;
        news[both.new].parent = both.old;
        news[both.new].group = olds[both.old].group;
    }
}

allot_status alt_blocks_pair(alt_rebuild *s)
{
    pairing p = {.s = s, .scratch = &s->city->worker.scratch};
    alt_extent *boxes = ALT_NEW(s->arena, alt_extent, s->news.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < s->news.count; i++) {
        boxes[i] = alt_polygon_extent(&s->news.items[i].block.outline);
        s->news.items[i].group = i;
        int32_t claimed = alt_id_map_find(&s->old_ids, s->news.items[i].block.id);
        if (claimed >= 0) make_heir(s, (pair){claimed, i});
        else if (s->news.items[i].parent >= 0) // A further piece of a drawn block.
            s->news.items[i].group = s->olds.items[s->news.items[i].parent].group;
    }
    ALT_TRY(alt_index_make(s->arena, s->arena, boxes, s->news.count, &p.index));
    for (int32_t i = 0; i < s->olds.count; i++) {
        alt_arena_reset(p.scratch);
        ALT_TRY(score_old(&p, i));
    }
    choose_pairs(&p);
    return ALLOT_OK;
}
