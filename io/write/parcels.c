// The `parcels` layer.
#include "base/values.h"
#include "write/writer.h"

const allot_field alt_io_parcel_fields[ALT_IO_PARCEL_FIELDS] = {
    {"parcel_id", ALLOT_TYPE_INTEGER},   {"block_id", ALLOT_TYPE_INTEGER},
    {"kind", ALLOT_TYPE_TEXT},           {"seed", ALLOT_TYPE_INTEGER},
    {"area", ALLOT_TYPE_REAL},           {"frontage", ALLOT_TYPE_REAL},
    {"width", ALLOT_TYPE_REAL},          {"depth", ALLOT_TYPE_REAL},
    {"neighbors", ALLOT_TYPE_INTEGER32}, {"street_id", ALLOT_TYPE_INTEGER},
    {"street_widths", ALLOT_TYPE_TEXT},  {"edge_roles", ALLOT_TYPE_TEXT},
    {"flags", ALLOT_TYPE_TEXT}};

allot_status allot_io_declare_parcels(allot_io_writer *writer, allot_io_table **out)
{
    return allot_io_writer_declare(writer, "parcels", ALLOT_IO_POLYGON, alt_io_parcel_fields,
                                   ALT_IO_PARCEL_FIELDS, out);
}

bool alt_io_is_parcel_field(const char *name)
{
    for (int32_t i = 0; i < ALT_IO_PARCEL_FIELDS; i++)
        if (strcmp(alt_io_parcel_fields[i].name, name) == 0) return true;
    return false;
}

static bool begin_item(alt_io_buffer *list)
{
    return list->count == 0 || alt_io_append(list, ",", 1);
}

static bool list_edges(const allot_parcel *parcel, alt_io_buffer *widths, alt_io_buffer *roles)
{
    widths->count = roles->count = 0;
    for (int32_t i = 0; i < alt_point_count(&parcel->outline); i++)
        if (!begin_item(widths) || !alt_io_append_number(widths, parcel->street_widths[i]) ||
            !begin_item(roles) ||
            !alt_io_append_text(roles, allot_role_name((allot_role)parcel->edge_roles[i])))
            return false;
    return true;
}

static bool list_flags(uint32_t flags, alt_io_buffer *list)
{
    list->count = 0;
    for (uint32_t bit = 1; bit && bit <= flags; bit <<= 1) {
        const char *name = flags & bit ? allot_flag_name((allot_flag)bit) : NULL;
        if (name && !(begin_item(list) && alt_io_append_text(list, name))) return false;
    }
    return alt_io_append_text(list, "");
}

allot_status alt_io_parcel_values(const allot_parcel *p, alt_io_buffer texts[3], allot_value *out)
{
    ALT_NEED(list_edges(p, &texts[0], &texts[1]) && list_flags(p->flags, &texts[2]));
    allot_value values[ALT_IO_PARCEL_FIELDS] = {alt_io_integer(p->id),
                                                alt_io_integer(p->block_id),
                                                alt_io_text(allot_kind_name(p->kind)),
                                                alt_io_integer(p->seed),
                                                alt_io_real(p->area),
                                                alt_io_real(p->frontage),
                                                alt_io_real(p->width),
                                                alt_io_real(p->depth),
                                                alt_io_integer(p->neighbors),
                                                p->street_id ? alt_io_integer(p->street_id)
                                                             : (allot_value){0},
                                                alt_io_text(texts[0].items),
                                                alt_io_text(texts[1].items),
                                                alt_io_text(texts[2].items)};
    memcpy(out, values, sizeof values);
    return ALLOT_OK;
}

static allot_status add_parcel(allot_io_table *table, const allot_parcel *p)
{
    allot_value values[ALT_IO_PARCEL_FIELDS];
    ALT_TRY(alt_io_parcel_values(p, table->writer->texts, values));
    values[0].integer += table->writer->io->parcel_id_offset;
    return allot_io_table_add(table, &p->outline, values);
}

allot_status allot_io_add_parcels(allot_io_table *table, const allot_parcels *parcels)
{
    for (int64_t i = 0; table && i < allot_parcels_count(parcels); i++)
        ALT_TRY(alt_io_finish(table->writer->io, add_parcel(table, allot_parcels_get(parcels, i))));
    return ALLOT_OK;
}
