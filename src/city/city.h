// city.h: a city's tables, and the journal through which they are changed.
//
// Every change is one record put in the place of another, and the journal keeps the other. Swapping
// the two again takes the change back and cannot fail. That one mechanism makes an edit all or
// nothing, and gives undo, redo and the lists of changes.
#pragma once
#include "base/parallel.h"
#include "city/id_map.h"
#include "city/records.h"

// Leaves room to count on from the highest.
#define ALT_HIGHEST_ID (INT64_C(1) << 62)

typedef struct {
    int32_t table;
    int64_t id;
    void *other; // The record that is not in the table, which the entry owns; or NULL.
} alt_entry;

typedef struct alt_journal {
    struct alt_journal *earlier, *later;
    char label[48];
    int32_t count, room;
    alt_entry entries[];
} alt_journal;

enum { ALT_CHANGES = ALLOT_CHANGE_RETIRED + 1, ALT_FIELD_SETS = 3 };

typedef struct {
    alt_arena arena;
    alt_ids ids[ALT_LAYERS][ALT_CHANGES];
} alt_changes;

typedef struct {
    const char *title, *how;
} alt_broken_lock;

// What the latest step has to tell its caller, who may read it until the next begins.
typedef struct {
    alt_arena arena;
    ALT_LIST(alt_broken_lock) broken;  // See guard.h.
    alt_ids blocks, parcels;           // The same by id.
    int32_t good_blocks, good_parcels; // How many of those come from edits that did not fail.
} alt_step_notes;

struct allot_city {
    allot_allocator allocator;
    allot_context *context; // That of the call under way.
    alt_worker worker;      // Reset for each edit.
    alt_store tables[ALT_TABLES];
    int64_t last_ids[ALT_TABLES];

    alt_arena field_arena;
    ALT_LIST(allot_field) fields[ALT_FIELD_SETS];

    alt_journal *open; // Of the step under way; NULL until it has changed something.
    bool in_batch;
    allot_step step;
    bool amendable;               // The latest step is what the last call made.
    alt_journal *oldest, *latest; // The steps in order, and the last of them that is not undone.
    int32_t undo_count, redo_count, most_steps;
    int64_t revision;
    alt_store planned; // The blocks that alt_city_lay() has left for the end of the open step.

    allot_lock_rule lock_rule;
    alt_step_notes notes;

    alt_changes changes[2]; // Those of odd and of even revisions.
    bool tracks_unsaved;
    alt_arena unsaved_arena;
    alt_id_map unsaved[ALT_LAYERS];
};

static inline void *alt_city_get(const allot_city *city, int32_t table, int64_t id)
{
    return alt_store_get(&city->tables[table], id);
}

// In order of id, in the worker's arena. NULL `box` lists all.
static inline allot_status alt_city_list(allot_city *city, int32_t table, const alt_extent *box,
                                         alt_records *out)
{
    return alt_store_list(&city->tables[table], box, &city->worker.arena, out);
}

static inline int64_t alt_city_new_id(allot_city *city, int32_t table)
{
    return ++city->last_ids[table];
}

// read.c

// Finds a record that the caller named, or says that there is none. `out` points to its pointer.
allot_status alt_city_need(allot_city *city, allot_layer layer, int64_t id, void *out);
// Many threads may read a city at once, so each works in memory of its own. Free its worker.
allot_city alt_city_reader(allot_context *context, const allot_city *city);
// Passes on the status of a call that leaves its message in the city's worker.
allot_status alt_city_relay(allot_city *city, allot_status status);

// journal.c

// Stores `record`, or gives ALLOT_NO_MEMORY if it is NULL. It takes the record even on failure.
// The record that it replaces stays readable until the step is over.
allot_status alt_city_put(allot_city *city, int32_t table, void *record);
allot_status alt_city_remove(allot_city *city, int32_t table, int64_t id);
// Stores a boundary, an exclusion or an entrance under a new id.
allot_status alt_region_add(allot_city *city, allot_layer layer, const allot_polygon *outline,
                            const char *resource);
// Gives `to` the values of `from`, if that has any.
allot_status alt_values_copy(allot_city *city, int32_t table, int64_t from, int64_t to);

// The parameter `carry` copies a block's fields to its parcels. A copy follows the block's value
// until the user changes it.

// Fills in the copies that the parcels of a stored block lack.
allot_status alt_values_carry(allot_city *city, const alt_block *block);
// Before `block` is stored: its parcels that come from other blocks lose their copies.
allot_status alt_values_leave(allot_city *city, const alt_block *block);
// Whether the parcel has any value but such copies.
bool alt_has_own_values(const allot_city *city, const allot_parcel *parcel);
// Within an edit. A block hands the value on to its parcels, if it carries that field.
allot_status alt_value_set(allot_city *city, allot_layer layer, int64_t id, int32_t field,
                           allot_value value);

// Fills the null fields of one parcel from another, which need not be in the city any more. If both
// have a field and differ, nothing changes and `*differing` is its name; else that is NULL.
allot_status alt_values_absorb(allot_city *city, int64_t into, int64_t from,
                               const char **differing);

void alt_journal_undo(allot_city *city, alt_journal *step);
void alt_journal_redo(allot_city *city, alt_journal *step);
// Accepts NULL.
void alt_journal_free(allot_city *city, alt_journal *step);
// Takes back all but the first `count` entries of the open step.
void alt_journal_roll_back(allot_city *city, int32_t count);

// history.c

void alt_city_forget_history(allot_city *city);

// Every public edit lies between these two. `status` is that of the work between them.
int32_t alt_edit_begin(allot_context *context, allot_city *city);
allot_status alt_edit_end(allot_city *city, int32_t begun, allot_status status);
// For an edit that is a step by itself, and has brought the blocks up to date in its own way.
allot_status alt_edit_end_rebuilt(allot_city *city, allot_status status);

// changes.c

// Lists the changes of the next revision, given the step that has just been undone and the one that
// has just been done. Either may be NULL.
allot_status alt_changes_list(allot_city *city, const alt_journal *undone, const alt_journal *done);
