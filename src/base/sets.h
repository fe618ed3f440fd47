// sets.h: disjoint sets of numbered items, kept as trees. At first each item is its own parent.
#pragma once
#include <stdint.h>

// The representative of the set that has `item`. The path to it is halved on the way.
static inline int32_t alt_set_of(int32_t *parents, int32_t item)
{
    while (parents[item] != item) item = parents[item] = parents[parents[item]];
    return item;
}

// The representative of `b` then stands for both.
static inline void alt_sets_join(int32_t *parents, int32_t a, int32_t b)
{
    int32_t first = alt_set_of(parents, a);
    parents[first] = alt_set_of(parents, b);
}
