// The lot schedule: a row for each parcel, for a person with a spreadsheet.
#include "analysis/plat.h"

#include "base/sort.h"
#include "base/values.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK,
    NUMBER,
    ID,
    KIND,
    USE,
    TYPE,
    STREET,
    AREA,
    LAND,
    FRONTAGE,
    WIDTH,
    DEPTH,
    WALK,
    HEIGHT,
    SLOPE,
    FLAGS,
    COLUMNS
};

// A column that is not `always` there is left out if no parcel has a value for it.
static const struct {
    const char *name, *in_feet;
    allot_type type;
    bool always;
} columns[COLUMNS] = {[BLOCK] = {"block_id", NULL, ALLOT_TYPE_INTEGER, false},
                      [NUMBER] = {"lot_number", NULL, ALLOT_TYPE_INTEGER, true},
                      [ID] = {"parcel_id", NULL, ALLOT_TYPE_INTEGER, true},
                      [KIND] = {"kind", NULL, ALLOT_TYPE_TEXT, true},
                      [USE] = {"use", NULL, ALLOT_TYPE_TEXT, false},
                      [TYPE] = {"lot_type", NULL, ALLOT_TYPE_INTEGER, false},
                      [STREET] = {"street", NULL, ALLOT_TYPE_TEXT, false},
                      [AREA] = {"area_m2", "area_ft2", ALLOT_TYPE_REAL, true},
                      [LAND] = {"area_ha", "area_ac", ALLOT_TYPE_REAL, true},
                      [FRONTAGE] = {"frontage_m", "frontage_ft", ALLOT_TYPE_REAL, false},
                      [WIDTH] = {"width_m", "width_ft", ALLOT_TYPE_REAL, true},
                      [DEPTH] = {"depth_m", "depth_ft", ALLOT_TYPE_REAL, true},
                      [WALK] = {"walk_m", "walk_ft", ALLOT_TYPE_REAL, false},
                      [HEIGHT] = {"height_m", "height_ft", ALLOT_TYPE_REAL, false},
                      [SLOPE] = {"slope_percent", NULL, ALLOT_TYPE_REAL, false},
                      [FLAGS] = {"flags", NULL, ALLOT_TYPE_TEXT, false}};

typedef struct {
    const allot_parcel *parcel;
    const allot_io_feature *feature; // NULL for a park that was given apart.
    int32_t index, number;
} entry;

typedef struct {
    const allot_io_plat *from;
    allot_units units;
    alt_arena arena;
    ALT_LIST(entry) entries;
    alt_keyed *streets; // By their ids.
    int32_t name_field, flags_field;
    alt_ints carried; // The user's fields.
    bool used[COLUMNS];
    bool is_plain; // All its text is ASCII.
} schedule;

static int in_order(const void *a, const void *b)
{
    const entry *p = a, *q = b;
    if (p->parcel->block_id != q->parcel->block_id)
        return p->parcel->block_id < q->parcel->block_id ? -1 : 1;
    // Land that has no number comes last.
    if (p->number != q->number) return (uint32_t)p->number - 1 < (uint32_t)q->number - 1 ? -1 : 1;
    return p->index - q->index;
}

// Where the file numbers no lots, they are numbered in each block as they come.
static allot_status list_parcels(schedule *s)
{
    const allot_io_layer *layer = s->from->layer;
    bool numbered = false;
    for (int32_t i = 0; i < allot_plat_count(s->from->plat); i++) {
        const allot_parcel *parcel = allot_plat_parcel(s->from->plat, i);
        if (!parcel) continue;
        const allot_io_feature *feature =
            i < layer->features.count ? &layer->features.items[i] : NULL;
        ALT_NEED(ALT_PUSH(&s->arena, s->entries, (entry){parcel, feature, i, parcel->lot_number}));
        numbered |= parcel->lot_number > 0;
    }
    entry *all = s->entries.items;
    ALT_NEED(all);
    qsort(all, (size_t)s->entries.count, sizeof *all, in_order);
    for (int32_t i = 0, last = 0; !numbered && i < s->entries.count; i++) {
        if (i > 0 && all[i].parcel->block_id != all[i - 1].parcel->block_id) last = 0;
        if (all[i].parcel->kind == ALLOT_KIND_LOT) all[i].number = ++last;
    }
    return ALLOT_OK;
}

static allot_status list_streets(schedule *s)
{
    const allot_io_town *town = s->from->streets;
    const allot_io_layer *layer = town->street_input.layer;
    s->name_field = layer ? allot_io_layer_find(layer, "name") : -1;
    ALT_NEED(s->streets = ALT_NEW(&s->arena, alt_keyed, town->street_origins.count));
    for (int32_t i = 0; i < town->street_origins.count; i++)
        s->streets[i] = (alt_keyed){(double)allot_network_street(town->network, i)->id, i};
    alt_sort(s->streets, town->street_origins.count);
    return ALLOT_OK;
}

static allot_value street_name(const schedule *s, int64_t id)
{
    const allot_io_town *town = s->from->streets;
    int32_t at = alt_keyed_find(s->streets, town->street_origins.count, (double)id);
    const allot_io_feature *street = at < 0 ? NULL : town->street_origins.items[at].feature;
    allot_value name = street ? alt_io_value_of(street, s->name_field) : (allot_value){0};
    return name.type == ALLOT_TYPE_TEXT && *name.text ? name : (allot_value){0};
}

static allot_value rounded(bool known, double value, double steps)
{
    return known ? alt_io_real(round(value * steps) / steps + 0.0) : (allot_value){0};
}

static allot_value length(const schedule *s, bool known, double metres, double steps)
{
    return rounded(known, allot_units_value(s->units, metres, "m"), steps);
}

static allot_value unless_zero(int64_t integer)
{
    return integer ? alt_io_integer(integer) : (allot_value){0};
}

static void fill_row(const schedule *s, const entry *e, allot_value *v)
{
    const allot_parcel *p = e->parcel;
    bool feet = s->units == ALLOT_UNITS_FEET;
    v[BLOCK] = unless_zero(p->block_id);
    v[NUMBER] = unless_zero(e->number);
    v[ID] = alt_io_integer(p->id);
    v[KIND] = alt_io_text(allot_kind_name(p->kind));
    v[USE] = alt_io_text(allot_use_name(p->use));
    v[TYPE] = unless_zero(p->lot_type);
    v[STREET] = street_name(s, p->street_id);
    v[AREA] = rounded(true, allot_units_value(s->units, p->area, "m2"), feet ? 1 : 10);
    v[LAND] = rounded(true, p->area / (feet ? ALT_IO_ACRE : ALT_IO_HECTARE), feet ? 1e3 : 1e4);
    v[FRONTAGE] =
        length(s, allot_plat_fronts(s->from->plat) != ALLOT_FRONTS_FREE, p->frontage, 100);
    v[WIDTH] = length(s, true, p->width, 100);
    v[DEPTH] = length(s, true, p->depth, 100);
    v[WALK] = length(s, p->known & ALLOT_KNOWN_WALK, p->walk, 1);
    v[HEIGHT] = length(s, p->known & ALLOT_KNOWN_HEIGHT, p->height, 10);
    v[SLOPE] = rounded(p->known & ALLOT_KNOWN_SLOPE, p->slope, 10);
    v[FLAGS] = e->feature ? alt_io_value_of(e->feature, s->flags_field) : (allot_value){0};
    if (v[FLAGS].type != ALLOT_TYPE_TEXT || !*v[FLAGS].text) v[FLAGS] = (allot_value){0};
    for (int32_t i = 0; i < s->carried.count; i++)
        v[COLUMNS + i] = e->feature ? e->feature->values[s->carried.items[i]] : (allot_value){0};
}

static bool is_ascii(const char *text)
{
    while (*text && !(*text & 0x80)) text++;
    return !*text;
}

// Any export of ours has `edge_roles`, though only a GeoPackage says whose it is.
static allot_status choose_fields(schedule *s)
{
    const allot_io_layer *layer = s->from->layer;
    bool ours = s->from->ours || allot_io_layer_find(layer, "edge_roles") >= 0;
    alt_io_columns own =
        s->from->ours ? s->from->columns : (alt_io_columns){ALLOT_IO_LOT_NUMBER, 0};
    s->flags_field = ours ? allot_io_layer_find(layer, "flags") : -1;
    for (int32_t i = 0; i < layer->field_count; i++)
        if (!ours || !alt_io_is_parcel_field(own, layer->fields[i].name))
            ALT_NEED(ALT_PUSH(&s->arena, s->carried, i));
    return ALLOT_OK;
}

static void survey_rows(schedule *s, allot_value *row)
{
    s->is_plain = true;
    for (int32_t i = 0; i < s->entries.count; i++) {
        fill_row(s, &s->entries.items[i], row);
        for (int32_t c = 0; c < COLUMNS + s->carried.count; c++) {
            if (c < COLUMNS) s->used[c] |= columns[c].always || row[c].type != ALLOT_TYPE_NULL;
            if (row[c].type == ALLOT_TYPE_TEXT) s->is_plain &= is_ascii(row[c].text);
        }
    }
}

// A field of the user's that has the name of one of ours is kept as input_NAME.
static allot_status declare(schedule *s, allot_io_writer *writer, allot_io_table **out)
{
    allot_field *fields = ALT_NEW(&s->arena, allot_field, COLUMNS + s->carried.count);
    ALT_NEED(fields);
    int32_t count = 0;
    for (int32_t c = 0; c < COLUMNS; c++) {
        bool feet = s->units == ALLOT_UNITS_FEET && columns[c].in_feet;
        if (s->used[c])
            fields[count++] =
                (allot_field){feet ? columns[c].in_feet : columns[c].name, columns[c].type};
    }
    for (int32_t i = 0, ours = count; i < s->carried.count; i++) {
        allot_field field = s->from->layer->fields[s->carried.items[i]];
        bool taken = false;
        for (int32_t k = 0; k < ours; k++) taken |= alt_io_same_word(fields[k].name, field.name);
        if (taken) ALT_NEED(field.name = alt_arena_print(&s->arena, "input_%s", field.name));
        s->is_plain &= is_ascii(field.name);
        fields[count++] = field;
    }
    bool is_table = writer->format->backend == &alt_io_csv_backend;
    writer->marks_unicode = !s->is_plain;
    return allot_io_writer_declare(
        writer, "schedule", is_table ? ALLOT_IO_NO_SHAPE : ALLOT_IO_POLYGON, fields, count, out);
}

static allot_status write_schedule(schedule *s, allot_io_writer *writer)
{
    ALT_TRY(list_parcels(s));
    ALT_TRY(list_streets(s));
    ALT_TRY(choose_fields(s));
    allot_value *row = ALT_NEW(&s->arena, allot_value, COLUMNS + s->carried.count);
    ALT_NEED(row);
    survey_rows(s, row);
    allot_io_table *table;
    ALT_TRY(declare(s, writer, &table));
    for (int32_t i = 0; table && i < s->entries.count; i++) {
        const entry *e = &s->entries.items[i];
        fill_row(s, e, row);
        for (int32_t c = 0, count = 0; c < COLUMNS + s->carried.count; c++)
            if (c >= COLUMNS || s->used[c]) row[count++] = row[c];
        ALT_TRY(allot_io_table_add(table, table->shape ? &e->parcel->outline : NULL, row));
    }
    return ALLOT_OK;
}

allot_status allot_io_write_schedule(allot_io_writer *writer, const allot_io_plat *plat)
{
    if (!writer) return ALLOT_OK;
    schedule s = {.from = plat, .units = allot_context_units(writer->io->context)};
    allot_status status = write_schedule(&s, writer);
    alt_arena_free(&s.arena);
    return alt_io_finish(writer->io, status);
}
