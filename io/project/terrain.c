#include "project/terrain.h"

#include "base/values.h"
#include "terrain/terrain.h"

#include <cpl_conv.h>

allot_status alt_io_rows_grade(allot_io *io, alt_io_rows *rows)
{
    allot_terrain terrain = allot_city_terrain(rows->city);
    if (!terrain.ground) return ALLOT_OK;
    allot_network *network;
    allot_status status = alt_io_city_network(io, rows->city, &network);
    if (status == ALLOT_OK) status = alt_io_grading_make(io, terrain, network, &rows->grading);
    allot_network_free(network);
    rows->graded |= rows->grading.profiles != NULL;
    return status;
}

static bool is_same(const allot_profile *a, const allot_profile *b)
{
    if (!a || a->point_count != b->point_count || a->cut != b->cut) return false;
    for (int32_t i = 0; i < a->point_count; i++)
        if (!alt_same(a->points[i], b->points[i]) || a->heights[i] != b->heights[i]) return false;
    return true;
}

static allot_status save_profiles(alt_io_cursor *cursor, alt_io_rows *row,
                                  const alt_io_grading *now, const alt_io_grading *was)
{
    const allot_profile *p;
    if (!was->profiles || !now->profiles) ALT_TRY(alt_io_cursor_clear(cursor));
    for (int64_t i = 0;
         now->profiles && was->profiles && (p = allot_profiles_get(was->profiles, i)); i++)
        if (alt_io_grading_find(now, p->street_id) < 0)
            ALT_TRY(alt_io_cursor_remove(cursor, p->street_id));
    for (int64_t i = 0; now->profiles && (p = allot_profiles_get(now->profiles, i)); i++) {
        int64_t old = alt_io_grading_find(was, p->street_id);
        if (old >= 0 && is_same(allot_profiles_get(was->profiles, old), p)) continue;
        row->values.items[0] = alt_io_integer(p->street_id);
        (void)alt_io_grade_values(now, i, row->values.items + 1);
        row->outline = (allot_polygon){p->points, &p->point_count, 1};
        row->heights = p->heights;
        ALT_TRY(p->point_count > 1 ? alt_io_cursor_put(cursor)
                                   : alt_io_cursor_remove(cursor, p->street_id));
    }
    return ALLOT_OK;
}

static allot_status save_grades(alt_io_cursor *cursor, alt_io_rows *rows, const alt_io_grading *was)
{
    const alt_io_grading *now = &rows->grading;
    ALT_TRY(alt_io_rows_start(rows, ALT_IO_STREETS));
    ALT_TRY(alt_io_rows_list(rows, ALT_IO_STREETS));
    for (int32_t i = 0; i < rows->ids.count; i++) {
        int64_t id = rows->ids.items[i];
        int64_t old = alt_io_grading_find(was, id), index = alt_io_grading_find(now, id);
        if (old >= 0 && index >= 0 &&
            is_same(allot_profiles_get(was->profiles, old),
                    allot_profiles_get(now->profiles, index)))
            continue;
        bool has;
        ALT_TRY(alt_io_rows_get(rows, ALT_IO_STREETS, id, &has));
        ALT_TRY(alt_io_cursor_put(cursor));
    }
    return ALLOT_OK;
}

static allot_status save_ground(alt_io_cursor *cursor, alt_io_rows *row, allot_terrain terrain)
{
    ALT_TRY(alt_io_cursor_clear(cursor));
    if (!terrain.ground) return ALLOT_OK;
    char *text;
    allot_status status =
        alt_io_ground_values(cursor->package->io, terrain, row->values.items, &text);
    if (status == ALLOT_OK) status = alt_io_cursor_put(cursor);
    CPLFree(text);
    return status;
}

allot_status alt_io_terrain_save(alt_io_package *package, alt_io_rows *rows,
                                 const alt_io_grading *was)
{
    static const alt_io_city_table_kind profiles = {"profiles", ALLOT_IO_LINE, ALLOT_LAYER_STREETS,
                                                    true};
    static const alt_io_city_table_kind ground = {ALT_IO_GROUND_TABLE, ALLOT_IO_NO_SHAPE,
                                                  .keyed = false};
    allot_value values[ALT_IO_PROFILE_FIELDS + ALT_IO_GROUND_FIELDS];
    alt_io_rows row = {.fields = {(allot_field *)alt_io_profile_fields, ALT_IO_PROFILE_FIELDS, 0},
                       .values = {.items = values}};
    if (rows->graded) {
        alt_io_cursor lines = {package, &profiles, .rows = &row};
        ALT_TRY(alt_io_cursor_close(&lines, save_profiles(&lines, &row, &rows->grading, was)));
        alt_io_cursor streets = {package, &alt_io_city_table_kinds[ALT_IO_STREETS], .rows = rows};
        ALT_TRY(alt_io_cursor_close(&streets, save_grades(&streets, rows, was)));
    }
    if (alt_io_same_terrain(rows->grading.terrain, was->terrain)) return ALLOT_OK;
    row = (alt_io_rows){.fields = {(allot_field *)alt_io_ground_fields, ALT_IO_GROUND_FIELDS, 0},
                        .values = {.items = values}};
    alt_io_cursor cursor = {package, &ground, .rows = &row};
    return alt_io_cursor_close(&cursor, save_ground(&cursor, &row, rows->grading.terrain));
}
