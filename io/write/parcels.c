// The `parcels` layer.
#include "write/parcels.h"

#include "base/names.h"
#include "base/values.h"

#include <cpl_string.h>

static const allot_field usual_fields[ALT_IO_PARCEL_FIELDS] = {
    {"parcel_id", ALLOT_TYPE_INTEGER},   {"block_id", ALLOT_TYPE_INTEGER},
    {"kind", ALLOT_TYPE_TEXT},           {"seed", ALLOT_TYPE_INTEGER},
    {"area", ALLOT_TYPE_REAL},           {"frontage", ALLOT_TYPE_REAL},
    {"width", ALLOT_TYPE_REAL},          {"depth", ALLOT_TYPE_REAL},
    {"neighbors", ALLOT_TYPE_INTEGER32}, {"street_id", ALLOT_TYPE_INTEGER},
    {"street_widths", ALLOT_TYPE_TEXT},  {"edge_roles", ALLOT_TYPE_TEXT},
    {"flags", ALLOT_TYPE_TEXT}};

// In the order of their bits, and under the names that they take when they give way.
static const allot_field optional_fields[ALT_IO_OPTIONAL_FIELDS] = {
    {ALT_OWN_PREFIX "lot_number", ALLOT_TYPE_INTEGER32}, {ALT_OWN_PREFIX "use", ALLOT_TYPE_TEXT},
    {ALT_OWN_PREFIX "lot_type", ALLOT_TYPE_INTEGER32},   {ALT_OWN_PREFIX "height", ALLOT_TYPE_REAL},
    {ALT_OWN_PREFIX "slope", ALLOT_TYPE_REAL},           {ALT_OWN_PREFIX "walk", ALLOT_TYPE_REAL}};

const char *alt_io_optional_name(int32_t index, bool renamed)
{
    return optional_fields[index].name + (renamed ? 0 : strlen(ALT_OWN_PREFIX));
}

int32_t alt_io_parcel_fields(alt_io_columns columns, allot_field out[ALT_IO_MOST_PARCEL_FIELDS])
{
    int32_t count = ALT_IO_PARCEL_FIELDS;
    memcpy(out, usual_fields, sizeof usual_fields);
    for (int32_t i = 0; i < ALT_IO_OPTIONAL_FIELDS; i++)
        if (columns.present >> i & 1)
            out[count++] = (allot_field){alt_io_optional_name(i, columns.renamed >> i & 1),
                                         optional_fields[i].type};
    return count;
}

bool alt_io_is_parcel_field(alt_io_columns columns, const char *name)
{
    allot_field fields[ALT_IO_MOST_PARCEL_FIELDS];
    for (int32_t i = alt_io_parcel_fields(columns, fields) - 1; i >= 0; i--)
        if (EQUAL(fields[i].name, name)) return true;
    return false;
}

uint32_t allot_io_parcel_columns(const allot_parcel *parcel)
{
    return (parcel->lot_number ? ALLOT_IO_LOT_NUMBER : 0U) | (parcel->use ? ALLOT_IO_USE : 0U) |
           (parcel->lot_type ? ALLOT_IO_LOT_TYPE : 0U) |
           (parcel->known & ALLOT_KNOWN_HEIGHT ? ALLOT_IO_HEIGHT : 0U) |
           (parcel->known & ALLOT_KNOWN_SLOPE ? ALLOT_IO_SLOPE : 0U) |
           (parcel->known & ALLOT_KNOWN_WALK ? ALLOT_IO_WALK : 0U);
}

uint32_t alt_io_columns_taken(const allot_field *fields, int32_t count)
{
    uint32_t taken = 0;
    for (int32_t i = 0; i < ALT_IO_OPTIONAL_FIELDS; i++)
        for (int32_t k = 0; k < count; k++)
            if (EQUAL(fields[k].name, alt_io_optional_name(i, false))) taken |= 1U << i;
    return taken;
}

const char *alt_io_columns_text(alt_io_columns columns, char room[ALT_IO_COLUMNS_ROOM])
{
    allot_field fields[ALT_IO_MOST_PARCEL_FIELDS];
    int32_t count = alt_io_parcel_fields(columns, fields);
    *room = '\0';
    for (int32_t i = ALT_IO_PARCEL_FIELDS; i < count; i++) {
        if (*room) CPLStrlcat(room, ",", ALT_IO_COLUMNS_ROOM);
        CPLStrlcat(room, fields[i].name, ALT_IO_COLUMNS_ROOM);
    }
    return *room ? room : NULL;
}

alt_io_columns alt_io_columns_of(const allot_io_source *source)
{
    const char *list = allot_io_source_record(source, ALT_IO_COLUMNS_KEY);
    alt_io_columns columns = {0};
    for (int32_t i = 0; list && i < ALT_IO_OPTIONAL_FIELDS; i++) {
        bool renamed = alt_names_include(list, alt_io_optional_name(i, true));
        if (renamed) columns.renamed |= 1U << i;
        if (renamed || alt_names_include(list, alt_io_optional_name(i, false)))
            columns.present |= 1U << i;
    }
    return columns;
}

allot_status alt_io_declare_parcels(allot_io_writer *writer, uint32_t present,
                                    const allot_field *more, int32_t more_count,
                                    allot_io_table **out)
{
    *out = NULL;
    if (!writer) return ALLOT_OK;
    alt_io_columns columns = {present, alt_io_columns_taken(more, more_count)};
    allot_field *fields =
        ALT_NEW(&writer->arena, allot_field, ALT_IO_MOST_PARCEL_FIELDS + more_count);
    allot_value *row =
        ALT_ZEROED(&writer->arena, allot_value, ALT_IO_MOST_PARCEL_FIELDS + more_count);
    if (!fields || !row) return alt_io_finish(writer->io, ALLOT_NO_MEMORY);
    int32_t count = alt_io_parcel_fields(columns, fields);
    for (int32_t i = 0; i < more_count; i++) fields[count++] = more[i];
    ALT_TRY(allot_io_writer_declare(writer, "parcels", ALLOT_IO_POLYGON, fields, count, out));
    if (!*out) return ALLOT_OK;
    (*out)->parcel_columns = present;
    (*out)->parcel_row = row;
    char room[ALT_IO_COLUMNS_ROOM];
    const char *list = alt_io_columns_text(columns, room);
    return list ? allot_io_writer_record(writer, ALT_IO_COLUMNS_KEY, list) : ALLOT_OK;
}

allot_status allot_io_declare_parcels_with(allot_io_writer *writer, uint32_t columns,
                                           allot_io_table **out)
{
    return alt_io_declare_parcels(writer, columns, NULL, 0, out);
}

allot_status allot_io_declare_parcels(allot_io_writer *writer, allot_io_table **out)
{
    return allot_io_declare_parcels_with(writer, ALLOT_IO_LOT_NUMBER, out);
}

static bool begin_item(alt_io_buffer *list)
{
    return list->count == 0 || alt_io_append(list, ",", 1);
}

// Copies a short word with a comma after it, and returns the end.
static char *put_item(char *at, const char *word)
{
    while (*word) *at++ = *word++;
    *at = ',';
    return at + 1;
}

// This is done for every edge of a town, so room is made once, and most widths are 0.
static bool list_edges(const allot_parcel *parcel, alt_io_buffer *widths, alt_io_buffer *roles)
{
    int64_t count = alt_point_count(&parcel->outline);
    widths->count = roles->count = 0;
    // No role's name is as long as a number may be.
    if (!alt_io_buffer_reserve(widths, (count + 1) * ALLOT_IO_NUMBER_ROOM) ||
        !alt_io_buffer_reserve(roles, (count + 1) * ALLOT_IO_NUMBER_ROOM))
        return false;
    char *width = widths->items, *role = roles->items, room[ALLOT_IO_NUMBER_ROOM];
    for (int64_t i = 0; i < count; i++) {
        double street = parcel->street_widths[i];
        width = put_item(width, street == 0 ? "0" : allot_io_value_text(alt_io_real(street), room));
        role = put_item(role, allot_role_name((allot_role)parcel->edge_roles[i]));
    }
    width[-(count > 0)] = role[-(count > 0)] = '\0';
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

static void optional_values(const allot_parcel *p, uint32_t present, allot_value *out)
{
    uint32_t known = allot_io_parcel_columns(p);
    allot_value values[ALT_IO_OPTIONAL_FIELDS] = {
        alt_io_integer(p->lot_number), alt_io_text(allot_use_name(p->use)),
        alt_io_integer(p->lot_type),   alt_io_real(p->height),
        alt_io_real(p->slope),         alt_io_real(p->walk)};
    for (int32_t i = 0; i < ALT_IO_OPTIONAL_FIELDS; i++)
        if (present >> i & 1) *out++ = known >> i & 1 ? values[i] : (allot_value){0};
}

allot_status alt_io_parcel_values(const allot_parcel *p, uint32_t present, alt_io_buffer texts[3],
                                  allot_value *out)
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
    optional_values(p, present, out + ALT_IO_PARCEL_FIELDS);
    return ALLOT_OK;
}

static allot_status add_parcel(allot_io_table *table, const allot_parcel *p)
{
    allot_value own[ALT_IO_PARCEL_FIELDS]; // For a layer that the caller declared field by field.
    allot_value *values = table->parcel_row ? table->parcel_row : own;
    ALT_TRY(alt_io_parcel_values(p, table->parcel_columns, table->writer->texts, values));
    values[0].integer += table->writer->io->parcel_id_offset;
    return alt_io_add_row(table, &p->outline, values);
}

allot_status allot_io_add_parcels(allot_io_table *table, const allot_parcels *parcels)
{
    if (!table) return ALLOT_OK;
    allot_status status = ALLOT_OK;
    alt_io_enter();
    for (int64_t i = 0; status == ALLOT_OK && i < allot_parcels_count(parcels); i++)
        status = add_parcel(table, allot_parcels_get(parcels, i));
    return alt_io_leave(table->writer->io, status);
}
