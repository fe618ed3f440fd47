#include "city/store.h"

#include "base/random.h"
#include "base/sort.h"

#include <string.h>

#define FINEST_CELL 64.0

static double cell_size(int32_t level)
{
    return FINEST_CELL * (double)(1 << level);
}

static int32_t cell_of(double x, int32_t level)
{
    return (int32_t)floor(alt_clamp(x / cell_size(level), -1e9, 1e9));
}

// Ids mostly count upwards, and those that were made together are used together.
static alt_store_link **id_bucket(const alt_store *store, int64_t id)
{
    uint64_t bits = (uint64_t)id;
    return &store->by_id[(alt_seed_child(bits >> 3, 0) ^ bits) &
                         (uint64_t)(store->bucket_count - 1)];
}

static alt_record **cell_bucket(const alt_store *store, int32_t level, int32_t column, int32_t row)
{
    uint64_t cell = (uint64_t)(uint32_t)column << 32 | (uint32_t)row;
    return &store->by_cell[alt_seed_child(cell, (uint64_t)level) &
                           (uint64_t)(store->bucket_count - 1)];
}

void alt_store_add(alt_store *store, alt_store_link *link)
{
    alt_store_link **bucket = id_bucket(store, link->id);
    link->next = *bucket;
    *bucket = link;
    store->count++;
    if (!store->placed) return;

    alt_record *r = (alt_record *)link;
    double size = alt_max(r->box.high.x - r->box.low.x, r->box.high.y - r->box.low.y);
    for (r->level = 0; r->level < ALT_STORE_LEVELS - 1 && cell_size(r->level) < size;) r->level++;
    r->column = cell_of(r->box.low.x, r->level);
    r->row = cell_of(r->box.low.y, r->level);
    alt_record **cell = cell_bucket(store, r->level, r->column, r->row);
    r->next_in_cell = *cell;
    *cell = r;
    store->in_level[r->level]++;
}

void alt_store_remove(alt_store *store, alt_store_link *link)
{
    alt_store_link **at = id_bucket(store, link->id);
    while (*at != link) at = &(*at)->next;
    *at = link->next;
    store->count--;
    if (!store->placed) return;

    alt_record *r = (alt_record *)link, **in = cell_bucket(store, r->level, r->column, r->row);
    while (*in != r) in = &(*in)->next_in_cell;
    *in = r->next_in_cell;
    store->in_level[r->level]--;
}

void *alt_store_get(const alt_store *store, int64_t id)
{
    alt_store_link *link = store->count ? *id_bucket(store, id) : NULL;
    while (link && link->id != id) link = link->next;
    return link;
}

void alt_store_free(alt_store *store, const allot_allocator *allocator)
{
    alt_release(allocator, store->by_id);
}

static void add_to(void *store, void *link)
{
    alt_store_add(store, link);
}

allot_status alt_store_reserve(alt_store *store, const allot_allocator *allocator, int64_t more)
{
    if (store->count + more <= store->bucket_count) return ALLOT_OK;
    alt_store larger = {.placed = store->placed, .bucket_count = 64};
    while (larger.bucket_count < store->count + more) larger.bucket_count *= 2;
    size_t bytes = (size_t)larger.bucket_count * (store->placed ? 2 : 1) * sizeof(void *);
    larger.by_id = alt_allocate(allocator, bytes);
    ALT_NEED(larger.by_id);
    memset(larger.by_id, 0, bytes);
    if (store->placed) larger.by_cell = (alt_record **)(larger.by_id + larger.bucket_count);
    alt_store_visit(store, NULL, add_to, &larger);
    alt_store_free(store, allocator);
    *store = larger;
    return ALLOT_OK;
}

typedef struct {
    int32_t west, east, south, north;
} cell_range;

static cell_range range_of(alt_extent box, int32_t level)
{
    return (cell_range){cell_of(box.low.x, level) - 1, cell_of(box.high.x, level),
                        cell_of(box.low.y, level) - 1, cell_of(box.high.y, level)};
}

static bool is_worth_searching(const alt_store *store, alt_extent box)
{
    double cells = 0;
    for (int32_t level = 0; level < ALT_STORE_LEVELS; level++) {
        if (!store->in_level[level]) continue;
        cell_range c = range_of(box, level);
        cells += ((double)c.east - c.west + 1) * ((double)c.north - c.south + 1);
    }
    return cells < (double)store->bucket_count;
}

void alt_store_visit(const alt_store *store, const alt_extent *box,
                     void (*visit)(void *user, void *record), void *user)
{
    if (!box || !is_worth_searching(store, *box)) {
        for (int64_t i = 0; i < store->bucket_count; i++)
            for (alt_store_link *link = store->by_id[i], *next; link; link = next) {
                next = link->next;
                if (!box || alt_extent_meet(*box, ((alt_record *)link)->box)) visit(user, link);
            }
        return;
    }
    for (int32_t level = 0; level < ALT_STORE_LEVELS; level++) {
        if (!store->in_level[level]) continue;
        cell_range c = range_of(*box, level);
        for (int32_t x = c.west; x <= c.east; x++)
            for (int32_t y = c.south; y <= c.north; y++)
                for (alt_record *r = *cell_bucket(store, level, x, y); r; r = r->next_in_cell)
                    if (r->column == x && r->row == y && r->level == level &&
                        alt_extent_meet(*box, r->box))
                        visit(user, r);
    }
}

typedef struct {
    alt_arena *arena;
    alt_records found;
    bool failed;
} listing;

static void list_one(void *user, void *record)
{
    listing *l = user;
    if (!ALT_PUSH(l->arena, l->found, record)) l->failed = true;
}

allot_status alt_store_list(const alt_store *store, const alt_extent *box, alt_arena *arena,
                            alt_records *out)
{
    listing l = {.arena = arena};
    alt_store_visit(store, box, list_one, &l);
    ALT_NEED(!l.failed);
    *out = l.found;
    if (out->count < 2) return ALLOT_OK;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, out->count);
    void **unsorted = ALT_COPY(arena, void *, out->items, out->count);
    ALT_NEED(order && unsorted);
    for (int32_t i = 0; i < out->count; i++)
        order[i] = (alt_keyed){(double)((alt_store_link *)unsorted[i])->id, i};
    alt_sort(order, out->count);
    for (int32_t i = 0; i < out->count; i++) out->items[i] = unsorted[order[i].index];
    return ALLOT_OK;
}
