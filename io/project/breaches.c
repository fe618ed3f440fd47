#include "project/breaches.h"

#include "analysis/breaches.h"

// In any file but a plan's, a layer of that name is the user's.
static allot_status has_own_layer(alt_io_package *package, bool *out)
{
    char *found = NULL;
    allot_status status = alt_io_package_run(
        package, &found,
        "SELECT name FROM pragma_table_info(%Q) WHERE name = 'other_id' AND EXISTS "
        "(SELECT 1 FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q)",
        ALT_IO_BREACH_LAYER, alt_io_setting_key(ALLOT_SCOPE_PLAN, "street_width"));
    *out = found != NULL;
    sqlite3_free(found);
    return status;
}

// `check` may be NULL.
static allot_status write_rows(alt_io_cursor *cursor, alt_io_rows *rows, const allot_check *check)
{
    ALT_TRY(alt_io_cursor_clear(cursor));
    const allot_breach *breach;
    for (int64_t i = 0; check && (breach = allot_check_breach(check, i)); i++) {
        alt_io_breach_row row;
        alt_io_breach_row_of(breach, allot_context_units(cursor->package->io->context), &row);
        rows->values.items = row.values;
        rows->outline = (allot_polygon){&breach->place, (int32_t[]){1}, 1};
        allot_status status = alt_io_cursor_put(cursor);
        *rows = (alt_io_rows){.fields = rows->fields};
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

allot_status alt_io_breaches_save(alt_io_package *package, const allot_city *city)
{
    bool has;
    ALT_TRY(has_own_layer(package, &has));
    if (!has) return ALLOT_OK;
    allot_context *context = package->io->context;
    allot_plat *plat = NULL;
    allot_check *check = NULL;
    allot_check_options options = {sizeof options, .ground = allot_city_terrain(city).ground};
    allot_status status = allot_city_params(city, ALLOT_SCOPE_PLAN)
                              ? allot_city_plat(context, city, &plat)
                              : ALLOT_OK;
    if (plat) status = allot_plat_check(context, plat, &options, &check);
    else if (status != ALLOT_OK && allot_context_code(context) == ALLOT_CODE_NO_PARCELS)
        status = ALLOT_OK;
    static const alt_io_city_table_kind kind = {ALT_IO_BREACH_LAYER, ALLOT_IO_POINT,
                                                .keyed = false};
    alt_io_rows rows = {.fields = {(allot_field *)alt_io_breach_fields, ALT_IO_BREACH_FIELDS, 0}};
    alt_io_cursor cursor = {package, &kind, .rows = &rows};
    if (status == ALLOT_OK)
        status = alt_io_cursor_close(&cursor, write_rows(&cursor, &rows, check));
    allot_check_free(check);
    allot_plat_free(plat);
    return status;
}
