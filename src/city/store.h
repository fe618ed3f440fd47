// store.h: records by id and by place.
//
// A record never changes once it is stored: an edit puts another in its place. Records hold their
// own links, so storing one that was stored before, as an undo does, needs no memory.
#pragma once
#include "geometry/index.h"

typedef struct alt_store_link {
    int64_t id;
    struct alt_store_link *next;
} alt_store_link;

typedef struct alt_record {
    alt_store_link link;
    struct alt_record *next_in_cell;
    alt_extent box;
    int32_t level, column, row; // Its cell.
} alt_record;

enum { ALT_STORE_LEVELS = 24 };

// Places are kept in a stack of grids, each twice as coarse as the last. A record is in the finest
// whose cells are as large as its box, in the cell of its low corner. Cells are hashed, so empty
// land costs nothing. Start it zeroed.
typedef struct {
    alt_store_link **by_id;
    alt_record **by_cell; // NULL unless it is `placed`.
    bool placed;          // The links are those of records, and their boxes count.
    int64_t bucket_count, count;
    int64_t in_level[ALT_STORE_LEVELS];
} alt_store;

// Makes room, so that lookups stay fast with `more` further links. It must come before the first.
allot_status alt_store_reserve(alt_store *store, const allot_allocator *allocator, int64_t more);
// Frees the store's own memory, but no record.
void alt_store_free(alt_store *store, const allot_allocator *allocator);

void alt_store_add(alt_store *store, alt_store_link *link);
void alt_store_remove(alt_store *store, alt_store_link *link);
// NULL if there is none.
void *alt_store_get(const alt_store *store, int64_t id);

// Calls `visit`, in no order, for each record whose box meets `box`; for every link if that is
// NULL. It may free what it is given if the store is not used again.
void alt_store_visit(const alt_store *store, const alt_extent *box,
                     void (*visit)(void *user, void *record), void *user);

typedef ALT_LIST(void *) alt_records;

// The same as a new list, in order of id, so that nothing depends on the store's history.
allot_status alt_store_list(const alt_store *store, const alt_extent *box, alt_arena *arena,
                            alt_records *out);
