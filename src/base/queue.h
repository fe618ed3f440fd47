// queue.h: a binary heap of numbered items whose keys change. Ties go to the lower number.
#pragma once
#include "base/arena.h"
#include "base/sort.h"

#include <stdbool.h>

typedef struct {
    alt_keyed *heap;
    int32_t *places; // For each item, its place in the heap, or -1.
    int32_t count;
} alt_queue;

// An empty one, for the items from 0 to `count` - 1.
static inline allot_status alt_queue_make(alt_arena *arena, int32_t count, alt_queue *out)
{
    *out = (alt_queue){ALT_NEW(arena, alt_keyed, count), ALT_NEW(arena, int32_t, count), 0};
    ALT_NEED(out->heap && out->places);
    for (int32_t i = 0; i < count; i++) out->places[i] = -1;
    return ALLOT_OK;
}

static inline bool alt_queue_before(alt_keyed a, alt_keyed b)
{
    return (a.key < b.key) | ((a.key == b.key) & (a.index < b.index));
}

static inline void alt_queue_put(alt_queue *q, int32_t place, alt_keyed item)
{
    q->heap[place] = item;
    q->places[item.index] = place;
}

// Fills the vacant `place` with `item`, moving it up or down as its key demands.
static inline void alt_queue_sift(alt_queue *q, int32_t place, alt_keyed item)
{
    int32_t start = place;
    for (; place > 0 && alt_queue_before(item, q->heap[(place - 1) / 2]); place = (place - 1) / 2)
        alt_queue_put(q, place, q->heap[(place - 1) / 2]);
    if (place == start)
        for (int32_t child; (child = 2 * place + 1) < q->count; place = child) {
            if (child + 1 < q->count) child += alt_queue_before(q->heap[child + 1], q->heap[child]);
            if (!alt_queue_before(q->heap[child], item)) break;
            alt_queue_put(q, place, q->heap[child]);
        }
    alt_queue_put(q, place, item);
}

static inline void alt_queue_set(alt_queue *q, int32_t item, double key)
{
    int32_t place = q->places[item] >= 0 ? q->places[item] : q->count++;
    alt_queue_sift(q, place, (alt_keyed){key, item});
}

static inline void alt_queue_remove(alt_queue *q, int32_t item)
{
    int32_t place = q->places[item];
    if (place < 0) return;
    q->places[item] = -1;
    if (place < --q->count) alt_queue_sift(q, place, q->heap[q->count]);
}

// Takes out the item with the least key. There must be one.
static inline int32_t alt_queue_take(alt_queue *q)
{
    int32_t item = q->heap[0].index;
    alt_queue_remove(q, item);
    return item;
}
