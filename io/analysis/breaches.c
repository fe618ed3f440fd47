// Breaches as a layer.
#include "analysis/breaches.h"

#include "base/values.h"
#include "write/writer.h"

#include <math.h>
#include <string.h>

const allot_field alt_io_breach_fields[ALT_IO_BREACH_FIELDS] = {
    {"rule", ALLOT_TYPE_TEXT},         {"parcel_id", ALLOT_TYPE_INTEGER},
    {"block_id", ALLOT_TYPE_INTEGER},  {"lot_number", ALLOT_TYPE_INTEGER32},
    {"street_id", ALLOT_TYPE_INTEGER}, {"other_id", ALLOT_TYPE_INTEGER},
    {"value", ALLOT_TYPE_REAL},        {"limit", ALLOT_TYPE_REAL},
    {"unit", ALLOT_TYPE_TEXT},         {"text", ALLOT_TYPE_TEXT}};

allot_status allot_io_declare_breaches(allot_io_writer *writer, allot_io_table **out)
{
    return allot_io_writer_declare(writer, ALT_IO_BREACH_LAYER, ALLOT_IO_POINT,
                                   alt_io_breach_fields, ALT_IO_BREACH_FIELDS, out);
}

static allot_value id_if(bool applies, int64_t id)
{
    return applies && id != 0 ? alt_io_integer(id) : (allot_value){0};
}

static allot_value to_millimetres(double value)
{
    return isfinite(value) ? alt_io_real(round(value * 1000) / 1000) : (allot_value){0};
}

void alt_io_breach_row_of(const allot_breach *breach, allot_units units, alt_io_breach_row *out)
{
    const allot_parcel *p = breach->parcel;
    allot_io_describe_breach(breach, units, &out->words);
    allot_value values[ALT_IO_BREACH_FIELDS] = {
        alt_io_text(breach->rule),
        id_if(breach->layer == ALLOT_LAYER_PARCELS, breach->id),
        id_if(p || breach->layer == ALLOT_LAYER_BLOCKS, p ? p->block_id : breach->id),
        id_if(true, p ? p->lot_number : 0),
        id_if(breach->layer == ALLOT_LAYER_STREETS, breach->id),
        id_if(true, breach->other_id),
        to_millimetres(breach->value),
        to_millimetres(breach->limit),
        alt_io_text(breach->unit),
        alt_io_text(out->words.sentence)};
    memcpy(out->values, values, sizeof values);
}

allot_status allot_io_add_breach(allot_io_table *table, const allot_breach *breach)
{
    if (!table) return ALLOT_OK;
    alt_io_breach_row row;
    alt_io_breach_row_of(breach, allot_context_units(table->writer->io->context), &row);
    return allot_io_table_add(table, &(allot_polygon){&breach->place, (int32_t[]){1}, 1},
                              row.values);
}
