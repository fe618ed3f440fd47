// Making a city, and freeing it.
#include "city/city.h"

enum { USUAL_HISTORY = 1000 };

allot_status allot_city_new(allot_context *context, allot_city **out)
{
    const allot_allocator *allocator = &context->allocator;
    allot_city *city = *out = alt_allocate(allocator, sizeof *city);
    if (!city) return alt_finish(context, ALLOT_NO_MEMORY);
    alt_arena empty = alt_arena_make(allocator);
    *city = (allot_city){.allocator = *allocator,
                         .worker = alt_worker_make(allocator),
                         .field_arena = empty,
                         .notes = {.arena = empty},
                         .most_steps = USUAL_HISTORY,
                         .changes = {{.arena = empty}, {.arena = empty}},
                         .unsaved_arena = empty};
    for (int32_t table = 0; table <= ALT_FACES; table++)
        city->tables[table].placed = table != ALLOT_LAYER_PARCELS;
    return ALLOT_OK;
}

void allot_city_free(allot_city *city)
{
    if (!city) return;
    allot_city_cancel(city);
    alt_city_forget_history(city);
    allot_allocator allocator = city->allocator;
    for (int32_t table = 0; table < ALT_TABLES; table++)
        alt_records_free(&allocator, table, &city->tables[table]);
    alt_worker_free(&city->worker);
    alt_arena_free(&city->field_arena);
    alt_arena_free(&city->notes.arena);
    alt_arena_free(&city->changes[0].arena);
    alt_arena_free(&city->changes[1].arena);
    alt_arena_free(&city->unsaved_arena);
    alt_release(&allocator, city);
}
