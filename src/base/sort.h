// sort.h: sorting without allocation, with the same result on every platform.
#pragma once
#include <stdint.h>

typedef struct {
    double key; // Not NaN.
    int32_t index;
} alt_keyed;

// Ascending by key, then by index.
void alt_sort(alt_keyed *items, int32_t count);
// The index of the first of some sorted items that has this key, or -1.
static inline int32_t alt_keyed_find(const alt_keyed *items, int32_t count, double key)
{
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        int32_t middle = (low + high) / 2;
        if (items[middle].key < key) low = middle + 1;
        else high = middle;
    }
    return low < count && items[low].key == key ? items[low].index : -1;
}
