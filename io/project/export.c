// A whole city through a writer.
#include "layout/saved.h"
#include "project/alleys.h"
#include "project/tables.h"
#include "project/terrain.h"
#include "write/writer.h"

#include <string.h>

static allot_status record(void *writer, const char *key, const char *value)
{
    return value ? allot_io_writer_record(writer, key, value) : ALLOT_OK;
}

static allot_status declare(allot_io_writer *writer, alt_io_rows *rows, alt_io_city_table table,
                            allot_io_table **out)
{
    const alt_io_city_table_kind *kind = &alt_io_city_table_kinds[table];
    bool wanted = table == ALT_IO_BLOCKS || table == ALT_IO_PARCELS ||
                  (table == ALT_IO_STREETS && rows->alley_fields > 0) ||
                  allot_city_count(rows->city, kind->layer) > 0;
    ALT_TRY(alt_io_rows_start(rows, table));
    if (table >= ALT_IO_CURVES) {
        if (!writer->format->has_record || writer->only_layer) return ALLOT_OK;
        ALT_TRY(alt_io_rows_list(rows, table));
        wanted = rows->ids.count > 0;
    }
    if (!wanted) return ALLOT_OK;
    return allot_io_writer_declare(writer, kind->name, kind->shape, rows->fields.items,
                                   rows->fields.count, out);
}

static allot_status add_rows(allot_io_table *output, alt_io_rows *rows, alt_io_city_table table)
{
    ALT_TRY(alt_io_rows_start(rows, table));
    ALT_TRY(alt_io_rows_list(rows, table));
    for (int64_t i = 0; i < rows->ids.count; i++) {
        bool has;
        ALT_TRY(alt_io_rows_get(rows, table, rows->ids.items[i], &has));
        if (has) ALT_TRY(allot_io_table_add(output, &rows->outline, rows->values.items));
    }
    return ALLOT_OK;
}

static allot_status write_city(allot_io_writer *writer, alt_io_rows *rows, alt_io_layout *layout)
{
    allot_io_table *layout_outputs[ALT_IO_LAYOUT_TABLES];
    // Making the plots takes time, which a reader of one other layer need not spend.
    if (!writer->only_layer || strcmp(writer->only_layer, "plots") == 0)
        ALT_TRY(alt_io_layout_of_city(writer->io, rows->city, layout));
    allot_io_table *outputs[ALT_IO_CITY_TABLES] = {0};
    ALT_TRY(alt_io_rows_grade(writer->io, rows));
    for (alt_io_city_table s = ALT_IO_PARCELS; s <= ALT_IO_RETIRED; s++) {
        ALT_TRY(alt_io_rows_list(rows, s));
        alt_io_rows_widen(rows, rows->ids.items, rows->ids.count);
    }
    ALT_TRY(alt_io_rows_find_alleys(rows));
    bool any_drawn;
    ALT_TRY(alt_io_rows_any_drawn(rows, &any_drawn));
    // A plan's parks are drawn, but a street that a GIS adds to it makes blocks as the others do.
    rows->usually_drawn = any_drawn && !allot_city_params(rows->city, ALLOT_SCOPE_PLAN);
    rows->presumed_width =
        alt_io_default_width_in(allot_city_params(rows->city, ALLOT_SCOPE_STREETS));
    ALT_TRY(alt_io_rows_record(rows, any_drawn, record, writer));
    ALT_TRY(alt_io_rows_list(rows, ALT_IO_BLOCKS));
    ALT_TRY(alt_io_record_format(rows->city, rows->ids.items, rows->ids.count, record, writer));
    for (alt_io_city_table s = 0; s < ALT_IO_CITY_TABLES; s++)
        ALT_TRY(declare(writer, rows, s, &outputs[s]));
    ALT_TRY(alt_io_layout_declare(layout, writer, layout_outputs));
    ALT_TRY(alt_io_grading_declare(&rows->grading, writer));
    for (alt_io_city_table s = 0; s < ALT_IO_CITY_TABLES; s++) {
        if (outputs[s]) ALT_TRY(add_rows(outputs[s], rows, s));
        if (s == ALT_IO_STREETS) ALT_TRY(alt_io_alleys_export(rows, outputs[s]));
    }
    ALT_TRY(alt_io_grading_add(&rows->grading));
    return alt_io_layout_add(layout, layout_outputs);
}

allot_status allot_io_city_write(allot_io_writer *writer, const allot_city *city)
{
    if (!writer) return ALLOT_OK;
    alt_io_rows rows = {.city = city};
    alt_io_layout layout = {0};
    allot_status status = write_city(writer, &rows, &layout);
    allot_plan_free(layout.own_plan);
    alt_io_rows_free(&rows);
    return alt_io_finish(writer->io, status);
}
