// Introsort: quicksort, with insertion for short runs and a heap when the pivots keep failing.
#include "base/sort.h"

#include <stdbool.h>

enum { SHORT_RUN = 24, MOST_SPLITS = 64 };

static bool before(alt_keyed a, alt_keyed b)
{
    return a.key == b.key ? a.index < b.index : a.key < b.key;
}

static void swap(alt_keyed *a, alt_keyed *b)
{
    alt_keyed kept = *a;
    *a = *b;
    *b = kept;
}

static void insertion_sort(alt_keyed *items, int32_t count)
{
    for (int32_t i = 1; i < count; i++) {
        alt_keyed item = items[i];
        int32_t at = i;
        for (; at > 0 && before(item, items[at - 1]); at--) items[at] = items[at - 1];
        items[at] = item;
    }
}

static void sift_down(alt_keyed *items, int32_t at, int32_t count)
{
    while (at < count / 2) {
        int32_t child = 2 * at + 1;
        if (child + 1 < count && before(items[child], items[child + 1])) child++;
        if (!before(items[at], items[child])) return;
        swap(&items[at], &items[child]);
        at = child;
    }
}

static void heap_sort(alt_keyed *items, int32_t count)
{
    for (int32_t i = count / 2 - 1; i >= 0; i--) sift_down(items, i, count);
    for (int32_t i = count - 1; i > 0; i--) {
        swap(&items[0], &items[i]);
        sift_down(items, 0, i);
    }
}

// Returns the place of the pivot, which has the lesser items before it. It takes no branch on a
// comparison, as half of those would be guessed wrongly.
static int32_t partition(alt_keyed *items, int32_t count)
{
    alt_keyed *first = items, *middle = items + count / 2, *last = items + count - 1;
    if (before(*middle, *first)) swap(middle, first);
    if (before(*last, *middle)) swap(last, middle);
    if (before(*middle, *first)) swap(middle, first);
    swap(middle, last);
    alt_keyed pivot = *last;
    int32_t lower = 0;
    for (alt_keyed *item = first; item < last; item++) {
        int less =
            (item->key < pivot.key) | ((item->key == pivot.key) & (item->index < pivot.index));
        swap(item, &items[lower]);
        lower += less;
    }
    swap(last, &items[lower]);
    return lower;
}

static void sort_within(alt_keyed *items, int32_t count, int splits)
{
    for (; count > SHORT_RUN && splits > 0; splits--) {
        int32_t lower = partition(items, count);
        sort_within(items, lower, splits - 1);
        items += lower + 1;
        count -= lower + 1;
    }
    if (count > SHORT_RUN) heap_sort(items, count);
    else insertion_sort(items, count);
}

void alt_sort(alt_keyed *items, int32_t count)
{
    if (count <= SHORT_RUN) insertion_sort(items, count);
    else sort_within(items, count, MOST_SPLITS);
}
