#include "project/alleys.h"

#include "base/sort.h"
#include "base/values.h"
#include "geometry/polygon.h"

static allot_alleys alleys_of(const allot_city *city, int64_t id)
{
    const allot_city_block *block = allot_city_get_block(city, id);
    return block ? block->alleys : (allot_alleys){0};
}

void alt_io_rows_note_alleys(alt_io_rows *rows, allot_layer layer, const int64_t *ids,
                             int64_t count)
{
    for (int64_t i = 0; i < count && rows->alley_fields < ALT_IO_LAID_ALLEYS; i++) {
        const allot_city_street *street =
            layer == ALLOT_LAYER_STREETS ? allot_city_get_street(rows->city, ids[i]) : NULL;
        if (street && street->line->flags & ALLOT_STREET_ALLEY)
            rows->alley_fields = ALT_IO_GIVEN_ALLEYS;
        if (layer == ALLOT_LAYER_BLOCKS && alleys_of(rows->city, ids[i]).lines.ring_count > 0)
            rows->alley_fields = ALT_IO_LAID_ALLEYS;
    }
}

allot_status alt_io_rows_find_alleys(alt_io_rows *rows)
{
    for (alt_io_city_table table = ALT_IO_STREETS; table <= ALT_IO_BLOCKS; table++) {
        ALT_TRY(alt_io_rows_list(rows, table));
        alt_io_rows_note_alleys(rows, alt_io_city_table_kinds[table].layer, rows->ids.items,
                                rows->ids.count);
    }
    return ALLOT_OK;
}

static void set_row(alt_io_rows *rows, allot_alleys alleys, int32_t index, int64_t block)
{
    rows->outline = alt_io_alley_row(alleys, index, block, alt_io_rows_first_alley_field(rows),
                                     rows->values.items, rows->fields.count, &rows->alley_size);
}

allot_status alt_io_alleys_export(alt_io_rows *rows, allot_io_table *streets)
{
    if (!streets || rows->alley_fields < ALT_IO_LAID_ALLEYS) return ALLOT_OK;
    ALT_TRY(alt_io_rows_list(rows, ALT_IO_BLOCKS));
    ALT_TRY(alt_io_rows_start(rows, ALT_IO_STREETS));
    for (const int64_t *id = rows->ids.items; id && id < rows->ids.items + rows->ids.count; id++) {
        allot_alleys alleys = alleys_of(rows->city, *id);
        for (int32_t i = 0; i < alleys.lines.ring_count; i++) {
            set_row(rows, alleys, i, *id);
            ALT_TRY(allot_io_table_add(streets, &rows->outline, rows->values.items));
        }
    }
    return ALLOT_OK;
}

allot_status alt_io_alleys_save(alt_io_cursor *cursor, alt_io_rows *rows, const int64_t *blocks,
                                int64_t count)
{
    if (count == 0 || rows->alley_fields < ALT_IO_LAID_ALLEYS) return ALLOT_OK;
    ALT_TRY(alt_io_cursor_prepare(cursor));
    cursor->touched = true;
    ALT_TRY(alt_io_package_run(cursor->package, NULL,
                               "CREATE INDEX IF NOT EXISTS allot_alleys_by_block ON streets (%s)",
                               ALT_IO_ALLEY_BLOCK));
    for (const int64_t *id = blocks; id && id < blocks + count; id++) {
        ALT_TRY(alt_io_package_run(cursor->package, NULL, "DELETE FROM streets WHERE %s = %lld",
                                   ALT_IO_ALLEY_BLOCK, (long long)*id));
        allot_alleys alleys = alleys_of(rows->city, *id);
        for (int32_t i = 0; i < alleys.lines.ring_count; i++) {
            set_row(rows, alleys, i, *id);
            ALT_TRY(alt_io_cursor_put(cursor));
        }
    }
    return ALLOT_OK;
}

// The first of the sorted alleys whose block has this id or a higher one.
static int32_t first_of_block(const alt_keyed *order, int32_t count, int64_t block)
{
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (order[middle].key < (double)block) low = middle + 1;
        else high = middle;
    }
    return low;
}

allot_status alt_io_alleys_restore(const allot_io_town *town, alt_arena *arena,
                                   allot_saved_block *blocks, int64_t count)
{
    int32_t total = town->alleys.count;
    if (total == 0) return ALLOT_OK;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, total);
    ALT_NEED(order);
    for (int32_t i = 0; i < total; i++)
        order[i] = (alt_keyed){(double)town->alleys.items[i].block, i};
    alt_sort(order, total);
    for (allot_saved_block *saved = blocks; saved && saved < blocks + count; saved++) {
        alt_points points = {0};
        alt_ints ends = {0};
        for (int32_t i = first_of_block(order, total, saved->block->id);
             i < total && order[i].key == (double)saved->block->id; i++) {
            const alt_io_laid_alley *alley = &town->alleys.items[order[i].index];
            for (int32_t k = 0; k < alley->line->ring_ends[0]; k++)
                ALT_NEED(ALT_PUSH(arena, points, alley->line->points[k]));
            ALT_NEED(ALT_PUSH(arena, ends, points.count));
            saved->alleys.width = alley->width;
        }
        saved->alleys.lines = (allot_polygon){points.items, ends.items, ends.count};
    }
    return ALLOT_OK;
}
