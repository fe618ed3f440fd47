// Steps: making them, taking them back and doing them again.
#include "city/guard.h"
#include "city/layout.h"
#include "city/rebuild.h"
#include "city/walk.h"

#include <string.h>

// After a step this long, the memory that it worked in is given back.
enum { LONG_STEP = 2000 };

static alt_journal *next_step(const allot_city *city)
{
    return city->latest ? city->latest->later : city->oldest;
}

static void forget_redo(allot_city *city)
{
    for (alt_journal *step = next_step(city), *later; step; step = later) {
        later = step->later;
        alt_journal_free(city, step);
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
        alt_journal_free(city, oldest);
    }
}

void alt_city_forget_history(allot_city *city)
{
    forget_redo(city);
    keep_at_most(city, 0);
}

static void step_back(allot_city *city)
{
    alt_journal_undo(city, city->latest);
    city->latest = city->latest->earlier;
    city->undo_count--;
    city->redo_count++;
}

static void step_forward(allot_city *city)
{
    city->latest = next_step(city);
    alt_journal_redo(city, city->latest);
    city->undo_count++;
    city->redo_count--;
}

static void start_call(allot_context *context, allot_city *city)
{
    city->context = context;
    alt_arena_reset(&city->worker.arena);
    alt_arena_reset(&city->worker.scratch);
    alt_step_notes *notes = &city->notes;
    notes->blocks.count = notes->good_blocks;
    notes->parcels.count = notes->good_parcels;
    notes->broken.count = notes->good_blocks + notes->good_parcels;
}

static void forget_notes(allot_city *city)
{
    alt_arena_reset(&city->notes.arena);
    city->notes = (alt_step_notes){.arena = city->notes.arena};
}

static void open_step(allot_city *city, allot_step step)
{
    forget_notes(city);
    city->amendable = step == ALLOT_STEP_AMEND && city->amendable && city->latest;
    city->step = step == ALLOT_STEP_AMEND && !city->amendable ? ALLOT_STEP_NEW : step;
    if (city->amendable) step_back(city);
}

static void abandon_step(allot_city *city)
{
    alt_records_free(&city->allocator, ALLOT_LAYER_BLOCKS, &city->planned);
    alt_journal_roll_back(city, 0);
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
    if (status == ALLOT_OK) status = alt_locks_judge(city, false);
    if (status == ALLOT_OK) status = alt_city_layout_follow(city);
    if (status == ALLOT_OK && !restores) status = alt_city_walk_follow(city);
    if (status == ALLOT_OK)
        status =
            alt_changes_list(city, amends ? next_step(city) : NULL, restores ? NULL : city->open);
    if (status != ALLOT_OK) {
        abandon_step(city);
        return alt_finish(city->context, status);
    }
    alt_records_free(&city->allocator, ALLOT_LAYER_BLOCKS, &city->planned);
    alt_journal *step = city->open;
    if (step && step->count > LONG_STEP) alt_worker_free(&city->worker);
    if (step || amends) forget_redo(city);
    if (step) append_step(city, step);
    keep_at_most(city, restores ? 0 : city->most_steps);
    city->open = NULL;
    city->in_batch = false;
    city->amendable = step != NULL;
    city->revision++;
    alt_locks_tell(city);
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
    if (status != ALLOT_OK) alt_journal_roll_back(city, begun);
    else {
        city->notes.good_blocks = city->notes.blocks.count;
        city->notes.good_parcels = city->notes.parcels.count;
    }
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
    forget_notes(city);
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
