// The one way in which a city changes: a record is swapped for another.
#include "city/city.h"

#include "base/assert.h"
#include "terrain/parcels.h"

#include <string.h>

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

void alt_journal_undo(allot_city *city, alt_journal *step)
{
    for (int32_t i = step->count - 1; i >= 0; i--) swap(city, &step->entries[i]);
}

void alt_journal_redo(allot_city *city, alt_journal *step)
{
    for (int32_t i = 0; i < step->count; i++) swap(city, &step->entries[i]);
}

void alt_journal_free(allot_city *city, alt_journal *step)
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
    ALT_ASSERT(city->open->count < city->open->room); // So the swap cannot fail.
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

allot_terrain allot_city_terrain(const allot_city *city)
{
    const alt_terrain_record *record = alt_city_get(city, ALT_TERRAIN, 0);
    return record ? record->terrain : (allot_terrain){0};
}

// However a parcel was made or moved, it comes by here. So its height and slope are never stale.
static void read_ground(const allot_city *city, alt_block *block)
{
    const alt_terrain_record *record = alt_city_get(city, ALT_TERRAIN, 0);
    for (int32_t i = 0; record && i < block->count; i++)
        alt_parcel_set_ground(&block->parcels[i].parcel, record->terrain.ground);
}

allot_status alt_city_put(allot_city *city, int32_t table, void *record)
{
    ALT_NEED(record);
    ALT_ASSERT(table != ALLOT_LAYER_PARCELS); // They come and go with their blocks.
    if (table == ALLOT_LAYER_BLOCKS) read_ground(city, record);
    allot_status status = make_room(city, table, record);
    if (status == ALLOT_OK) enter(city, (alt_entry){table, alt_id_of(record), record});
    else alt_record_free(&city->allocator, table, record);
    return status;
}

allot_status alt_region_add(allot_city *city, allot_layer layer, const allot_polygon *outline,
                            const char *resource)
{
    int64_t id = alt_city_new_id(city, (int32_t)layer);
    return alt_city_put(city, (int32_t)layer,
                        alt_region_make(&city->allocator, id, outline, resource));
}

allot_status alt_city_remove(allot_city *city, int32_t table, int64_t id)
{
    if (!alt_city_get(city, table, id)) return ALLOT_OK;
    ALT_TRY(reserve_entry(city));
    enter(city, (alt_entry){table, id, NULL});
    return ALLOT_OK;
}

void alt_journal_roll_back(allot_city *city, int32_t count)
{
    while (city->open && city->open->count > count) {
        alt_entry *entry = &city->open->entries[--city->open->count];
        swap(city, entry);
        alt_record_free(&city->allocator, entry->table, entry->other);
    }
    if (count > 0) return;
    alt_journal_free(city, city->open);
    city->open = NULL;
}

allot_status alt_values_copy(allot_city *city, int32_t table, int64_t from, int64_t to)
{
    const alt_values *values = alt_city_get(city, table, from);
    if (!values) return ALLOT_OK;
    return alt_city_put(city, table,
                        alt_values_make(&city->allocator, to, values->items, values->count));
}
