#include "project/tables.h"

#include "base/values.h"
#include "town/status.h"

const alt_io_city_table_kind alt_io_city_table_kinds[ALT_IO_CITY_TABLES] = {
    {"streets", ALLOT_IO_LINE, ALLOT_LAYER_STREETS, true},
    {"blocks", ALLOT_IO_POLYGON, ALLOT_LAYER_BLOCKS, true},
    {"parcels", ALLOT_IO_POLYGON, ALLOT_LAYER_PARCELS, true},
    {"retired", ALLOT_IO_POLYGON, ALLOT_LAYER_RETIRED, true},
    {"boundary", ALLOT_IO_POLYGON, ALLOT_LAYER_BOUNDARIES, false},
    {"exclusions", ALLOT_IO_POLYGON, ALLOT_LAYER_EXCLUSIONS, false},
    {"entrances", ALLOT_IO_POINT, ALLOT_LAYER_ENTRANCES, false},
    {"buildings", ALLOT_IO_POLYGON, ALLOT_LAYER_BUILDINGS, false},
    {"allot_curves", ALLOT_IO_LINE, ALLOT_LAYER_STREETS, true},
    {"allot_street_marks", ALLOT_IO_NO_SHAPE, ALLOT_LAYER_STREETS, true},
    {"allot_block_marks", ALLOT_IO_NO_SHAPE, ALLOT_LAYER_BLOCKS, true},
    {"allot_parcel_marks", ALLOT_IO_NO_SHAPE, ALLOT_LAYER_PARCELS, true}};

static const allot_field mark_fields[] = {{"id", ALLOT_TYPE_INTEGER},
                                          {"state", ALLOT_TYPE_INTEGER32},
                                          {"place_x", ALLOT_TYPE_REAL},
                                          {"place_y", ALLOT_TYPE_REAL}};

// A city has `zoned`, the last of the blocks' own fields, as one of the user's.
enum { BLOCK_FIELDS = ALT_IO_BLOCK_FIELDS - 1 };

void alt_io_rows_free(alt_io_rows *rows)
{
    alt_io_grading_free(&rows->grading);
    free(rows->fields.items);
    free(rows->values.items);
    free(rows->ids.items);
    for (int32_t i = 0; i < ALT_COUNT(rows->texts); i++) free(rows->texts[i].items);
}

static allot_status add_fields(alt_io_rows *rows, const allot_field *fields, int32_t count)
{
    for (int32_t i = 0; i < count; i++) ALT_NEED(ALT_PUSH(ALT_HEAP, rows->fields, fields[i]));
    return ALLOT_OK;
}

void alt_io_rows_widen(alt_io_rows *rows, const int64_t *parcels, int64_t count)
{
    int32_t field_count;
    const allot_field *fields = allot_city_fields(rows->city, ALLOT_LAYER_PARCELS, &field_count);
    rows->columns.renamed |= alt_io_columns_taken(fields, field_count);
    for (int64_t i = 0; i < count; i++) {
        const allot_city_parcel *shown = allot_city_get_parcel(rows->city, parcels[i]);
        if (!shown) shown = allot_city_get_retired(rows->city, parcels[i]);
        if (shown) rows->columns.present |= allot_io_parcel_columns(shown->parcel);
    }
}

static bool is_plan(const alt_io_rows *rows)
{
    return allot_city_params(rows->city, ALLOT_SCOPE_PLAN) != NULL;
}

static allot_status add_street_fields(alt_io_rows *rows)
{
    ALT_TRY(add_fields(rows, alt_io_street_fields, ALT_IO_STREET_FIELDS));
    const allot_field *ours = alt_io_profile_fields + 1;
    int32_t count;
    const allot_field *users = allot_city_fields(rows->city, ALLOT_LAYER_STREETS, &count);
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = 1; k < ALT_IO_PROFILE_FIELDS; k++)
            if (EQUAL(users[i].name, alt_io_profile_fields[k].name))
                ours = alt_io_renamed_grade_fields;
    ALT_TRY(add_fields(rows, ours, rows->graded ? ALT_IO_GRADE_FIELDS : 0));
    return add_fields(rows, alt_io_alley_fields, rows->alley_fields);
}

static allot_status add_own_fields(alt_io_rows *rows, alt_io_city_table table)
{
    allot_field fields[ALT_IO_MOST_PARCEL_FIELDS];
    switch (table) {
    case ALT_IO_STREETS: return add_street_fields(rows);
    case ALT_IO_BLOCKS: return add_fields(rows, alt_io_block_fields, BLOCK_FIELDS);
    case ALT_IO_PARCELS:
    case ALT_IO_RETIRED:
        return add_fields(rows, fields, alt_io_parcel_fields(rows->columns, fields));
    case ALT_IO_BOUNDARY:
    case ALT_IO_BUILDINGS:
    case ALT_IO_ENTRANCES: return ALLOT_OK;
    case ALT_IO_EXCLUSIONS: return add_fields(rows, &(allot_field){"resource", ALLOT_TYPE_TEXT}, 1);
    case ALT_IO_CURVES: return add_fields(rows, alt_io_street_fields, 1);
    default: return add_fields(rows, mark_fields, table == ALT_IO_PARCEL_MARKS ? 4 : 2);
    }
}

static const allot_field *users_fields(const alt_io_rows *rows, alt_io_city_table table,
                                       int32_t *count)
{
    *count = 0;
    if (table > ALT_IO_RETIRED) return NULL;
    return allot_city_fields(rows->city, alt_io_city_table_kinds[table].layer, count);
}

allot_status alt_io_rows_start(alt_io_rows *rows, alt_io_city_table table)
{
    rows->fields.count = 0;
    ALT_TRY(add_own_fields(rows, table));
    int32_t count;
    const allot_field *users = users_fields(rows, table, &count);
    for (int32_t i = 0; table == ALT_IO_BLOCKS && i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        const char *name = alt_io_param_column(param, users, count, NULL);
        ALT_TRY(add_fields(rows, &(allot_field){name, alt_io_param_type(param)}, 1));
    }
    // Just before the user's.
    if (table == ALT_IO_STREETS && is_plan(rows))
        ALT_TRY(add_fields(rows, &(allot_field){ALT_IO_STATUS_FIELD, ALLOT_TYPE_TEXT}, 1));
    for (int32_t i = 0; i < count; i++) ALT_TRY(add_fields(rows, &users[i], 1));
    ALT_NEED(ALT_RESERVE(ALT_HEAP, rows->values, rows->fields.count + ALT_COUNT(mark_fields)));
    return ALLOT_OK;
}

static allot_status add_ids(alt_io_rows *rows, allot_layer layer)
{
    int64_t count = allot_city_count(rows->city, layer);
    ALT_NEED(ALT_RESERVE(ALT_HEAP, rows->ids, count + 1));
    rows->ids.count +=
        (int32_t)allot_city_find(rows->city, layer, NULL, rows->ids.items + rows->ids.count, count);
    return ALLOT_OK;
}

allot_status alt_io_rows_list(alt_io_rows *rows, alt_io_city_table table)
{
    rows->ids.count = 0;
    ALT_TRY(add_ids(rows, alt_io_city_table_kinds[table].layer));
    if (table == ALT_IO_PARCEL_MARKS) ALT_TRY(add_ids(rows, ALLOT_LAYER_RETIRED));
    int32_t kept = 0;
    bool has = true;
    for (int64_t i = 0; i < rows->ids.count; i++) {
        if (table >= ALT_IO_CURVES) ALT_TRY(alt_io_rows_get(rows, table, rows->ids.items[i], &has));
        if (has) rows->ids.items[kept++] = rows->ids.items[i];
    }
    rows->ids.count = kept;
    qsort(rows->ids.items, (size_t)kept, sizeof(int64_t), alt_io_by_id);
    return ALLOT_OK;
}

static bool street_row(alt_io_rows *rows, alt_io_city_table table, const allot_city_street *street)
{
    const allot_street *line = table == ALT_IO_CURVES ? street->street : street->line;
    allot_value *values = rows->values.items;
    rows->outline = (allot_polygon){line->points, &line->point_count, 1};
    if (table == ALT_IO_STREET_MARKS) {
        uint32_t mark = is_plan(rows) ? street->state & ~(uint32_t)ALLOT_CITY_PLANNED
                                      : street->state | (line->flags & ALT_IO_MARKED_FLAGS)
                                                            << ALT_IO_FLAGS_SHIFT;
        if (alt_io_defies_presumption(line, rows->presumed_width)) mark |= ALT_IO_WIDTH_MARK;
        values[1] = alt_io_integer(mark);
        return mark != (rows->usually_drawn ? ALLOT_CITY_PASSIVE : 0U);
    }
    values[1] = alt_io_real(line->width);
    values[2] = alt_io_integer(!(line->flags & ALLOT_STREET_NO_ACCESS));
    if (table == ALT_IO_STREETS && rows->graded) {
        allot_value *grades = values + ALT_IO_STREET_FIELDS;
        grades[0] = grades[1] = (allot_value){0};
        (void)alt_io_grade_values(&rows->grading, alt_io_grading_find(&rows->grading, line->id),
                                  grades);
    }
    if (table == ALT_IO_STREETS)
        alt_io_alley_values(line, rows->alley_fields, values + alt_io_rows_first_alley_field(rows));
    return table == ALT_IO_STREETS || line->flags & ALLOT_STREET_BEZIER;
}

static allot_status block_row(alt_io_rows *rows, alt_io_city_table table,
                              const allot_city_block *shown, bool *has)
{
    const allot_block *block = shown->block;
    allot_value *values = rows->values.items;
    *has = table == ALT_IO_BLOCKS || shown->state != (rows->usually_drawn ? ALLOT_CITY_DRAWN : 0U);
    values[1] = alt_io_integer(table == ALT_IO_BLOCKS ? block->seed : shown->state);
    if (table != ALT_IO_BLOCKS) return ALLOT_OK;
    rows->outline = block->outline;
    values[2] = alt_io_text(shown->style && *shown->style ? shown->style : NULL);
    ALT_NEED(alt_io_list_edges(block, rows->texts, values + 3));
    values[6] = alt_io_integer((block->flags & ALLOT_BLOCK_ISLAND) != 0);
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++)
        values[BLOCK_FIELDS + i] =
            alt_io_param_value(block->params, allot_param_at(ALLOT_SCOPE_LOTS, i));
    return ALLOT_OK;
}

static allot_status parcel_row(alt_io_rows *rows, alt_io_city_table table, int64_t id, bool *has)
{
    const allot_city_parcel *shown =
        table == ALT_IO_RETIRED ? NULL : allot_city_get_parcel(rows->city, id);
    if (!shown && table != ALT_IO_PARCELS) shown = allot_city_get_retired(rows->city, id);
    *has = shown != NULL;
    if (!shown) return ALLOT_OK;
    allot_value *values = rows->values.items;
    rows->outline = shown->parcel->outline;
    if (table != ALT_IO_PARCEL_MARKS)
        return alt_io_parcel_values(shown->parcel, rows->columns.present, rows->texts, values);
    values[1] = alt_io_integer(shown->state);
    values[2] = alt_io_real(shown->place.x - shown->centre.x);
    values[3] = alt_io_real(shown->place.y - shown->centre.y);
    *has = shown->state || values[2].real != 0 || values[3].real != 0;
    return ALLOT_OK;
}

allot_status alt_io_rows_get(alt_io_rows *rows, alt_io_city_table table, int64_t id, bool *has)
{
    allot_layer layer = alt_io_city_table_kinds[table].layer;
    rows->values.items[0] = alt_io_integer(id);
    *has = false;
    if (layer == ALLOT_LAYER_STREETS) {
        const allot_city_street *street = allot_city_get_street(rows->city, id);
        *has = street && street_row(rows, table, street);
    } else if (layer == ALLOT_LAYER_BLOCKS) {
        const allot_city_block *block = allot_city_get_block(rows->city, id);
        if (block) ALT_TRY(block_row(rows, table, block, has));
    } else if (layer == ALLOT_LAYER_PARCELS || layer == ALLOT_LAYER_RETIRED) {
        ALT_TRY(parcel_row(rows, table, id, has));
    } else {
        const allot_city_land *land = allot_city_get_land(rows->city, layer, id);
        *has = land != NULL;
        if (land) rows->outline = land->outline;
        rows->values.items[0] = alt_io_text(land ? land->resource : NULL);
    }
    int32_t count;
    (void)users_fields(rows, table, &count);
    if (*has && table == ALT_IO_STREETS && is_plan(rows))
        rows->values.items[rows->fields.count - count - 1] =
            alt_io_text(alt_io_street_status(allot_city_get_street(rows->city, id)));
    for (int32_t i = 0; *has && i < count; i++)
        rows->values.items[rows->fields.count - count + i] =
            allot_city_value(rows->city, layer, id, i);
    return ALLOT_OK;
}

allot_status alt_io_rows_any_drawn(alt_io_rows *rows, bool *any)
{
    rows->ids.count = 0;
    ALT_TRY(add_ids(rows, ALLOT_LAYER_BLOCKS));
    *any = false;
    for (int64_t i = 0; i < rows->ids.count && !*any; i++)
        *any = allot_city_get_block(rows->city, rows->ids.items[i])->state & ALLOT_CITY_DRAWN;
    return ALLOT_OK;
}

const char *alt_io_last_id_key(allot_layer layer)
{
    static const char *const keys[] = {NULL, "last_street_id", "last_block_id", "last_parcel_id"};
    return layer <= ALLOT_LAYER_PARCELS ? keys[layer] : NULL;
}

allot_status alt_io_rows_record(const alt_io_rows *rows, bool any_drawn,
                                allot_status (*put)(void *user, const char *key, const char *value),
                                void *user)
{
    ALT_TRY(put(user, "blocks_from", any_drawn ? "polygons" : "streets"));
    ALT_TRY(put(user, ALT_IO_USUAL_KEY, rows->usually_drawn ? "polygons" : "streets"));
    char width[ALLOT_IO_NUMBER_ROOM], columns[ALT_IO_COLUMNS_ROOM];
    ALT_TRY(put(user, ALT_IO_PRESUMED_WIDTH_KEY,
                allot_io_value_text(alt_io_real(rows->presumed_width), width)));
    ALT_TRY(put(user, ALT_IO_COLUMNS_KEY, alt_io_columns_text(rows->columns, columns)));
    for (allot_layer layer = ALLOT_LAYER_STREETS; layer <= ALLOT_LAYER_PARCELS; layer++) {
        char room[ALLOT_IO_NUMBER_ROOM];
        ALT_TRY(
            put(user, alt_io_last_id_key(layer),
                allot_io_value_text(alt_io_integer(allot_city_last_id(rows->city, layer)), room)));
    }
    static const allot_scope scopes[] = {ALLOT_SCOPE_LOTS, ALLOT_SCOPE_STREETS, ALLOT_SCOPE_PLAN};
    for (int32_t s = 0; s < ALT_COUNT(scopes); s++)
        for (int32_t i = 0; i < allot_param_count(scopes[s]); i++) {
            const char *name = allot_param_at(scopes[s], i)->name;
            ALT_TRY(put(user, alt_io_setting_key(scopes[s], name),
                        allot_params_get(allot_city_params(rows->city, scopes[s]), name)));
        }
    return ALLOT_OK;
}

allot_status alt_io_record_format(const allot_city *city, const int64_t *blocks, int64_t count,
                                  allot_status (*put)(void *user, const char *key,
                                                      const char *value),
                                  void *user)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    bool raised = allot_city_params(city, ALLOT_SCOPE_PLAN) != NULL;
    for (int64_t i = 0; i < count && !raised; i++) {
        const allot_city_block *block = allot_city_get_block(city, blocks[i]);
        raised = block && block->state & ALLOT_CITY_KEPT;
    }
    if (!raised) return ALLOT_OK;
    return put(user, "format_version",
               allot_io_value_text(alt_io_integer(ALT_IO_KEPT_FORMAT), room));
}
