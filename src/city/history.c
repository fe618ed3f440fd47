// Steps: making them, taking them back and doing them again.
#include "city/rebuild.h"

#include <string.h>

// After a step this long, the memory that it worked in is given back.
enum { LONG_STEP = 2000 };

static void link_record(allot_city *city, int32_t table, void *record,
                        void (*link)(alt_store *, alt_store_link *))
{
    if (!record) return;
    link(&city->tables[table], record);
    alt_block *block = record;
    for (int32_t i = 0; table == ALLOT_LAYER_BLOCKS && i < block->count; i++)
        link(&city->tables[ALLOT_LAYER_PARCELS], &block->parcels[i].link);
}

static void swap(allot_city *city, alt_entry *entry)
{
    void *present = alt_city_get(city, entry->table, entry->id);
    link_record(city, entry->table, present, alt_store_remove);
    link_record(city, entry->table, entry->other, alt_store_add);
    entry->other = present;
}

static void swap_back(allot_city *city, alt_journal *step)
{
    for (int32_t i = step->count - 1; i >= 0; i--) swap(city, &step->entries[i]);
}

static void swap_forward(allot_city *city, alt_journal *step)
{
    for (int32_t i = 0; i < step->count; i++) swap(city, &step->entries[i]);
}

static void free_step(allot_city *city, alt_journal *step)
{
    for (int32_t i = 0; step && i < step->count; i++)
        alt_record_free(&city->allocator, step->entries[i].table, step->entries[i].other);
    alt_release(&city->allocator, step);
}

static allot_status reserve_entry(allot_city *city)
{
    alt_journal *open = city->open;
    if (open && open->count < open->room) return ALLOT_OK;
    ALT_NEED(!open || open->room <= INT32_MAX / 2);
    int32_t room = open ? 2 * open->room : 16;
    alt_journal *larger =
        alt_allocate(&city->allocator, sizeof *larger + (size_t)room * sizeof(alt_entry));
    ALT_NEED(larger);
    *larger = (alt_journal){.count = open ? open->count : 0, .room = room};
    if (open) memcpy(larger->entries, open->entries, (size_t)open->count * sizeof(alt_entry));
    alt_release(&city->allocator, open);
    city->open = larger;
    return ALLOT_OK;
}

static void enter(allot_city *city, alt_entry entry)
{
    swap(city, &entry);
    city->open->entries[city->open->count++] = entry;
}

static allot_status make_room(allot_city *city, int32_t table, const void *record)
{
    ALT_TRY(reserve_entry(city));
    if (table == ALLOT_LAYER_BLOCKS)
        ALT_TRY(alt_store_reserve(&city->tables[ALLOT_LAYER_PARCELS], &city->allocator,
                                  ((const alt_block *)record)->count));
    return alt_store_reserve(&city->tables[table], &city->allocator, 1);
}

allot_status alt_city_put(allot_city *city, int32_t table, void *record)
{
    ALT_NEED(record);
    allot_status status = make_room(city, table, record);
    if (status == ALLOT_OK) enter(city, (alt_entry){table, alt_id_of(record), record});
    else alt_record_free(&city->allocator, table, record);
    return status;
}

allot_status alt_city_remove(allot_city *city, int32_t table, int64_t id)
{
    if (!alt_city_get(city, table, id)) return ALLOT_OK;
    ALT_TRY(reserve_entry(city));
    enter(city, (alt_entry){table, id, NULL});
    return ALLOT_OK;
}

static void roll_back(allot_city *city, int32_t count)
{
    while (city->open && city->open->count > count) {
        alt_entry *entry = &city->open->entries[--city->open->count];
        swap(city, entry);
        alt_record_free(&city->allocator, entry->table, entry->other);
    }
    if (count > 0) return;
    free_step(city, city->open);
    city->open = NULL;
}

static alt_journal *next_step(const allot_city *city)
{
    return city->latest ? city->latest->later : city->oldest;
}

static void forget_redo(allot_city *city)
{
    for (alt_journal *step = next_step(city), *later; step; step = later) {
        later = step->later;
        free_step(city, step);
    }
    *(city->latest ? &city->latest->later : &city->oldest) = NULL;
    city->redo_count = 0;
}

static void keep_at_most(allot_city *city, int32_t steps)
{
    for (; city->undo_count > steps && city->oldest; city->undo_count--) {
        alt_journal *oldest = city->oldest;
        city->oldest = oldest->later;
        if (city->oldest) city->oldest->earlier = NULL;
        if (city->latest == oldest) city->latest = NULL;
        free_step(city, oldest);
    }
}

void alt_city_forget_history(allot_city *city)
{
    forget_redo(city);
    keep_at_most(city, 0);
}

static void step_back(allot_city *city)
{
    swap_back(city, city->latest);
    city->latest = city->latest->earlier;
    city->undo_count--;
    city->redo_count++;
}

static void step_forward(allot_city *city)
{
    city->latest = next_step(city);
    swap_forward(city, city->latest);
    city->undo_count++;
    city->redo_count--;
}

static void start_call(allot_context *context, allot_city *city)
{
    city->context = context;
    alt_arena_reset(&city->worker.arena);
    alt_arena_reset(&city->worker.scratch);
}

static void open_step(allot_city *city, allot_step step)
{
    city->amendable = step == ALLOT_STEP_AMEND && city->amendable && city->latest;
    city->step = step == ALLOT_STEP_AMEND && !city->amendable ? ALLOT_STEP_NEW : step;
    if (city->amendable) step_back(city);
}

static void abandon_step(allot_city *city)
{
    roll_back(city, 0);
    if (city->step == ALLOT_STEP_AMEND) step_forward(city);
    city->in_batch = false;
}

static void append_step(allot_city *city, alt_journal *step)
{
    step->earlier = city->latest;
    *(city->latest ? &city->latest->later : &city->oldest) = step;
    city->latest = step;
    city->undo_count++;
}

static allot_status close_step(allot_city *city, allot_status status)
{
    bool amends = city->step == ALLOT_STEP_AMEND, restores = city->step == ALLOT_STEP_RESTORE;
    if (status == ALLOT_OK)
        status =
            alt_changes_list(city, amends ? next_step(city) : NULL, restores ? NULL : city->open);
    if (status != ALLOT_OK) {
        abandon_step(city);
        return alt_finish(city->context, status);
    }
    alt_journal *step = city->open;
    if (step && step->count > LONG_STEP) alt_worker_free(&city->worker);
    if (step || amends) forget_redo(city);
    if (step) append_step(city, step);
    keep_at_most(city, restores ? 0 : city->most_steps);
    city->open = NULL;
    city->in_batch = false;
    city->amendable = step != NULL;
    city->revision++;
    return ALLOT_OK;
}

static allot_status need_no_batch(allot_context *context, const allot_city *city)
{
    if (!city->in_batch) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "a batch of edits is open");
}

allot_status allot_city_begin(allot_context *context, allot_city *city, allot_step step)
{
    ALT_TRY(need_no_batch(context, city));
    if ((unsigned)step > ALLOT_STEP_RESTORE)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is no such kind of step");
    if (step == ALLOT_STEP_RESTORE && city->revision > 0)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "only a new city can be restored");
    open_step(city, step);
    city->in_batch = true;
    return ALLOT_OK;
}

allot_status allot_city_commit(allot_context *context, allot_city *city)
{
    if (!city->in_batch)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "no batch of edits is open");
    start_call(context, city);
    bool restores = city->step == ALLOT_STEP_RESTORE;
    return close_step(city,
                      alt_city_rebuild(city, restores ? ALT_REBUILD_RESTORED : ALT_REBUILD_EDITED));
}

void allot_city_cancel(allot_city *city)
{
    if (city->in_batch) abandon_step(city);
}

int32_t alt_edit_begin(allot_context *context, allot_city *city)
{
    start_call(context, city);
    if (!city->in_batch) open_step(city, ALLOT_STEP_NEW);
    return city->open ? city->open->count : 0;
}

allot_status alt_edit_end(allot_city *city, int32_t begun, allot_status status)
{
    if (!city->in_batch)
        return close_step(city,
                          status == ALLOT_OK ? alt_city_rebuild(city, ALT_REBUILD_EDITED) : status);
    if (status != ALLOT_OK) roll_back(city, begun);
    return alt_finish(city->context, status);
}

allot_status alt_edit_end_rebuilt(allot_city *city, allot_status status)
{
    return close_step(city, status);
}

static allot_status travel(allot_context *context, allot_city *city, bool back)
{
    ALT_TRY(need_no_batch(context, city));
    const alt_journal *step = back ? city->latest : next_step(city);
    if (!step)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "there is nothing to %s",
                        back ? "undo" : "redo");
    start_call(context, city);
    (back ? step_back : step_forward)(city);
    allot_status status = alt_changes_list(city, back ? step : NULL, back ? NULL : step);
    if (status != ALLOT_OK) (back ? step_forward : step_back)(city);
    else city->revision++;
    city->amendable = false;
    return alt_finish(context, status);
}

allot_status allot_city_undo(allot_context *context, allot_city *city)
{
    return travel(context, city, true);
}

allot_status allot_city_redo(allot_context *context, allot_city *city)
{
    return travel(context, city, false);
}

int32_t allot_city_undo_count(const allot_city *city)
{
    return city->undo_count;
}

int32_t allot_city_redo_count(const allot_city *city)
{
    return city->redo_count;
}

bool allot_city_label_step(allot_city *city, const char *label)
{
    size_t size = strlen(label) + 1;
    if (city->in_batch || !city->amendable || !city->latest || size > sizeof city->latest->label)
        return false;
    memcpy(city->latest->label, label, size);
    return true;
}

const char *allot_city_undo_label(const allot_city *city)
{
    return city->latest ? city->latest->label : NULL;
}

const char *allot_city_redo_label(const allot_city *city)
{
    return next_step(city) ? next_step(city)->label : NULL;
}

void allot_city_limit_history(allot_city *city, int32_t steps)
{
    city->most_steps = steps > 0 ? steps : 0;
    keep_at_most(city, city->most_steps);
}

int64_t allot_city_revision(const allot_city *city)
{
    return city->revision;
}
