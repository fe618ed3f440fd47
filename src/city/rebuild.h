// rebuild.h: brings blocks and parcels up to date with the edits of the open step.
//
// The stages, a file each:
//   drawn.c    moves drawn blocks with their streets, and cuts the streets out of them
//   window.c   finds the faces that the edits reach, and makes their blocks
//   pairs.c    tells which new block follows from which old one
//   divide.c   gives each new block its parcels: the old ones if it can, else new ones
//   keep.c     does that for the blocks that keep their parcels, by stretching them
//   inherit.c  hands ids, seeds and fields from old parcels to new ones, and retires the rest
//   lot_numbers.c  hands their numbers on
// All of it lives in the city's worker, but for the records being made and what `owned` says.
#pragma once
#include "city/edit_blocks.h"
#include "city/graph.h"

typedef enum {
    ALT_REBUILD_EDITED,
    ALT_REBUILD_RESTORED, // Only blocks that have no parcels get any.
    ALT_REBUILD_RENAMED   // Streets were split but not moved, so blocks only learn their new ids.
} alt_rebuild_mode;

// Boxes round changed ground are this many metres larger, so that what only touches it is reached.
#define ALT_DIRTY_MARGIN 0.01

// A stored block that is to be replaced.
typedef struct {
    const alt_block *record;
    alt_motion carry; // Where the edits took its land, roughly.
    int32_t heir;     // The new block that takes its id, or -1.
    int32_t group;
} alt_old;

typedef ALT_LIST(allot_city_parcel) alt_parcel_list;

typedef struct {
    allot_block block; // Its `id` is one that it claims, or 0, until it has been paired.
    uint32_t state;
    bool is_revision;         // It is an old block as the edits left it, parameters and all.
    int32_t parent;           // The old block that it inherits from, or -1.
    int32_t group;            // Blocks that trade land with each other share one.
    bool congruent;           // `motion` takes its parent's outline onto its own.
    bool reused;              // And it has that block's parcels, moved as one.
    const alt_block *planned; // The block of a plan whose parcels it takes, or NULL.
    alt_motion motion;
    alt_parcel_list held; // Locked parcels that it is divided round.
    allot_params *owned;
    alt_block *made; // Ours to free until it is stored.
} alt_new;

// A parcel of a kept block, and the one whose land it has.
typedef struct {
    alt_stored_parcel *made;
    const allot_city_parcel *was;
} alt_kept_piece;

typedef struct {
    allot_city *city;
    alt_arena *arena;
    alt_id_map streets_before; // For each street that the step touched, what it was, or NULL.
    bool ids_mislead;          // The same street id does not mean the same street.
    const allot_params *lots_before;
    ALT_LIST(alt_extent) dirty; // The ground on which paving or limits changed.
    ALT_LIST(alt_extent) lines; // Round the changed centre lines alone.
    bool everywhere;
    bool land_moved; // Boundaries or exclusions have, as they do when the whole city is moved.

    // For stretch.h, which works them out when they are first needed.
    bool traced;
    alt_id_map courses; // For each street that has moved, the alt_points that it now runs along.
    alt_records former; // The streets that the step touched, as they were.
    alt_index former_index;

    ALT_LIST(alt_old) olds;
    alt_id_map old_ids; // In the same order.
    ALT_LIST(alt_new) news;
    ALT_LIST(alt_kept_piece) pieces;
    alt_id_map placed;   // The parcels that are in the new blocks already.
    allot_blocks *built; // Holds the outlines of new blocks that are faces.
} alt_rebuild;

allot_status alt_city_rebuild(allot_city *city, alt_rebuild_mode mode);

// rebuild.c: the parts of that.

// Reads the journal. Call alt_rebuild_free() whatever it gives.
allot_status alt_rebuild_start(allot_city *city, alt_rebuild *s);
// Replaces the old blocks with the new.
allot_status alt_rebuild_finish(alt_rebuild *s);
void alt_rebuild_free(alt_rebuild *s);

// Replaces the faces that the edits reach. With `make_blocks` it also adds the blocks on them to
// `olds`, and sets `built` to those that they have now.
allot_status alt_window_redo(alt_rebuild *s, bool make_blocks);
// Sets each old block's `carry`, `heir` and `group`, and each new block's `parent` and `group`.
allot_status alt_blocks_pair(alt_rebuild *s);
// Sets each new block's `made`. Parcels that are new have the id 0.
allot_status alt_blocks_divide(alt_rebuild *s);
// Sets `made` for the blocks that keep their parcels, if it can, and lists their `pieces`.
allot_status alt_blocks_keep(alt_rebuild *s);
// Sets the block's `planned`.
allot_status alt_planned_block(alt_rebuild *s, alt_new *n);
// Gives every parcel of the new blocks an id.
allot_status alt_parcels_inherit(alt_rebuild *s);

// Gives them their lot numbers, once they have ids.
allot_status alt_lots_number(alt_rebuild *s);

// drawn.c

// Moves the outlines of drawn blocks that keep their parcels along with the streets beside them.
allot_status alt_drawn_follow(alt_rebuild *s);
// Adds the drawn blocks that a street runs over to `olds`, and what is left of them to `news`.
allot_status alt_drawn_give_way(alt_rebuild *s);

// congruence.c

// Whether a motion without scaling takes one block onto the other, with the same widths and access
// all round. Points on a straight side do not count. Of several, it gives that most like `hint`.
allot_status alt_blocks_congruent(alt_arena *scratch, const allot_block *from,
                                  const allot_block *to, alt_motion hint, alt_motion *motion,
                                  bool *congruent);

// locks.c

// Sets the new block's `held` to those of `locked` that still fit it. If any do, it divides the
// rest of the block with the city's `params`; the caller frees `*rest`, which is otherwise NULL.
allot_status alt_locks_hold(alt_rebuild *s, alt_new *block, alt_parcel_list locked,
                            const allot_params *params, allot_parcels **rest);
// Makes held parcels and those round them share their vertices. The first `held` are the held.
allot_status alt_locks_weld(alt_arena *arena, alt_parcel_list parcels, int32_t held);

static inline allot_status alt_rebuild_add_old(alt_rebuild *s, const alt_block *block)
{
    if (alt_id_map_has(&s->old_ids, block->block.id)) return ALLOT_OK;
    ALT_NEED(alt_id_map_add(s->arena, &s->old_ids, block->block.id, block) &&
             ALT_PUSH(s->arena, s->olds, (alt_old){block, block->pending.carry, -1, -1}));
    return ALLOT_OK;
}

static inline allot_status alt_rebuild_add_new(alt_rebuild *s, const allot_block *block,
                                               uint32_t state)
{
    ALT_NEED(ALT_PUSH(s->arena, s->news, (alt_new){*block, state, .parent = -1}));
    return ALLOT_OK;
}

static inline bool alt_is_heir(const alt_rebuild *s, const alt_new *block)
{
    return block->parent >= 0 && s->olds.items[block->parent].heir == block - s->news.items;
}

// The outline that an old block's parcels fill.
static inline const allot_block *alt_old_shape(const alt_old *old)
{
    return &alt_block_as_divided(old->record)->block;
}

// window.c: appends the boundaries or exclusions that meet `box`, or all if that is NULL.
allot_status alt_list_land(const allot_city *city, allot_layer layer, const alt_extent *box,
                           alt_arena *arena, alt_land *out);
