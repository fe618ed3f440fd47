// The layers `streets` and `blocks`, and the record from which a later run can start.
#include "base/values.h"
#include "town/town.h"
#include "town/usual_width.h"

#include <cpl_string.h>

const allot_field alt_io_street_fields[ALT_IO_STREET_FIELDS] = {{"street_id", ALLOT_TYPE_INTEGER},
                                                                {"width", ALLOT_TYPE_REAL},
                                                                {"access", ALLOT_TYPE_INTEGER32}};

// The parameters follow these, and then the input's fields.
const allot_field alt_io_block_fields[ALT_IO_BLOCK_FIELDS] = {
    {"block_id", ALLOT_TYPE_INTEGER}, {"block_seed", ALLOT_TYPE_INTEGER},
    {"style_used", ALLOT_TYPE_TEXT},  {"street_widths", ALLOT_TYPE_TEXT},
    {"street_ids", ALLOT_TYPE_TEXT},  {"resources", ALLOT_TYPE_TEXT},
    {"island", ALLOT_TYPE_INTEGER32}, {"zoned", ALLOT_TYPE_TEXT}};

static const allot_field resource_field = {"resource", ALLOT_TYPE_TEXT};

// Widths that were given must not be taken for the town's because they happen to equal it.
static allot_status record_presumed_width(const allot_io_town *town, allot_io_writer *writer)
{
    const allot_street *street;
    double usual = alt_io_default_width(town);
    char room[ALLOT_IO_NUMBER_ROOM];
    for (int64_t i = 0; town->network && (street = allot_network_street(town->network, i)); i++)
        if (alt_io_defies_presumption(street, usual))
            return allot_io_writer_record(
                writer, ALT_IO_PRESUMED_WIDTH_KEY,
                allot_io_value_text(alt_io_integer(ALT_IO_NO_PRESUMED_WIDTH), room));
    return ALLOT_OK;
}

static allot_status record_settings(const allot_io_town *town, allot_io_writer *writer)
{
    ALT_TRY(
        allot_io_writer_record(writer, "blocks_from", town->from_streets ? "streets" : "polygons"));
    ALT_TRY(record_presumed_width(town, writer));
    for (int32_t s = 0; s < ALT_IO_SCOPES; s++) {
        allot_scope scope = (allot_scope)s;
        for (int32_t i = 0; i < allot_param_count(scope); i++) {
            const char *name = allot_param_at(scope, i)->name;
            const char *value = allot_params_get(town->params[scope], name);
            if (value)
                ALT_TRY(allot_io_writer_record(writer, alt_io_setting_key(scope, name), value));
        }
    }
    return ALLOT_OK;
}

static int32_t field_count(const alt_io_input *input)
{
    return input->layer ? input->layer->field_count : 0;
}

// A field of the user's that has the name of one of ours is kept as input_NAME.
static allot_status carry_fields(allot_io_town *town, const alt_io_input *input,
                                 allot_field *fields, int32_t *count)
{
    int32_t ours = *count;
    for (int32_t i = 0; i < field_count(input); i++) {
        if (input->absorbed[i]) continue;
        allot_field field = input->layer->fields[i];
        for (int32_t k = 0; k < ours; k++)
            if (alt_io_same_word(fields[k].name, input->layer->fields[i].name))
                field.name =
                    alt_arena_print(&town->arena, "input_%s", input->layer->fields[i].name);
        ALT_NEED(field.name);
        fields[(*count)++] = field;
    }
    return ALLOT_OK;
}

static void carry_values(const alt_io_input *input, const allot_io_feature *feature,
                         allot_value *values)
{
    for (int32_t i = 0; i < field_count(input); i++)
        if (!input->absorbed[i]) *values++ = feature ? feature->values[i] : (allot_value){0};
}

allot_type alt_io_param_type(const allot_param *param)
{
    if (param->type == ALLOT_PARAM_INTEGER) return ALLOT_TYPE_INTEGER;
    return param->type == ALLOT_PARAM_NUMBER ? ALLOT_TYPE_REAL : ALLOT_TYPE_TEXT;
}

static bool lays_alleys(const allot_params *params)
{
    double width;
    return allot_params_get_number(params, "alley_width", &width) && width > 0;
}

static int32_t count_alley_fields(const allot_io_town *town)
{
    if (lays_alleys(town->params[ALLOT_SCOPE_LOTS])) return ALT_IO_LAID_ALLEYS;
    for (int64_t i = 0; town->blocks && i < allot_blocks_count(town->blocks); i++)
        if (lays_alleys(allot_blocks_get(town->blocks, i)->params)) return ALT_IO_LAID_ALLEYS;
    for (int64_t i = 0; i < allot_io_town_street_count(town); i++)
        if (allot_network_street(town->network, i)->flags & ALLOT_STREET_ALLEY)
            return ALT_IO_GIVEN_ALLEYS;
    return 0;
}

static allot_status declare(allot_io_town *town, allot_io_writer *writer)
{
    int32_t params = allot_param_count(ALLOT_SCOPE_LOTS), count = ALT_IO_STREET_FIELDS;
    int32_t room = ALT_IO_GRADE_FIELDS + ALT_IO_BLOCK_FIELDS + params +
                   field_count(&town->street_input) + field_count(&town->block_input);
    allot_field *fields = ALT_ZEROED(&town->arena, allot_field, room);
    town->row = ALT_ZEROED(&town->arena, allot_value, room);
    ALT_NEED(fields && town->row);

    memcpy(fields, alt_io_street_fields, sizeof alt_io_street_fields);
    count += alt_io_grade_fields(&town->grading, fields + count);
    town->first_alley_field = count;
    town->alley_fields = count_alley_fields(town);
    for (int32_t i = 0; i < town->alley_fields; i++) fields[count++] = alt_io_alley_fields[i];
    ALT_TRY(carry_fields(town, &town->street_input, fields, &count));
    town->street_fields = count;
    if (allot_io_town_street_count(town) > 0 || town->alley_fields > 0)
        ALT_TRY(allot_io_writer_declare(writer, "streets", ALLOT_IO_LINE, fields, count,
                                        &town->street_table));

    memcpy(fields, alt_io_block_fields, sizeof alt_io_block_fields);
    count = ALT_IO_BLOCK_FIELDS;
    for (int32_t i = 0; i < params; i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        const alt_io_input *input = &town->block_input;
        const char *name = alt_io_param_column(param, input->layer ? input->layer->fields : NULL,
                                               field_count(input), input->absorbed);
        fields[count++] = (allot_field){name, alt_io_param_type(param)};
    }
    ALT_TRY(carry_fields(town, &town->block_input, fields, &count));
    ALT_TRY(allot_io_writer_declare(writer, "blocks", ALLOT_IO_POLYGON, fields, count,
                                    &town->block_table));
    if (town->boundary)
        ALT_TRY(allot_io_writer_declare(writer, "boundary", ALLOT_IO_POLYGON, NULL, 0,
                                        &town->boundary_table));
    if (town->exclusions)
        ALT_TRY(allot_io_writer_declare(writer, "exclusions", ALLOT_IO_POLYGON, &resource_field, 1,
                                        &town->exclusion_table));
    if (town->buildings)
        ALT_TRY(allot_io_writer_declare(writer, "buildings", ALLOT_IO_POLYGON, NULL, 0,
                                        &town->building_table));
    ALT_TRY(alt_io_grading_declare(&town->grading, writer));
    return record_settings(town, writer);
}

allot_status allot_io_town_declare(allot_io_town *town, allot_io_writer *writer)
{
    alt_io_grading_free(&town->grading);
    ALT_TRY(alt_io_grading_make(town->io, town->terrain, town->network, &town->grading));
    return writer ? alt_io_finish(town->io, declare(town, writer)) : ALLOT_OK;
}

static allot_status add_land(allot_io_table *table, allot_io_layer *layer)
{
    int32_t field = table ? allot_io_layer_find(layer, "resource") : -1;
    for (int64_t i = 0; table && i < layer->features.count; i++) {
        const allot_io_feature *land = &layer->features.items[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *text = allot_io_value_text(alt_io_value_of(land, field), room);
        allot_value resource = alt_io_text(*text ? text : NULL);
        alt_io_turn_anticlockwise(&land->outline);
        ALT_TRY(allot_io_table_add(table, &land->outline, &resource));
    }
    return ALLOT_OK;
}

allot_status allot_io_town_add_streets(allot_io_town *town)
{
    for (int64_t i = 0; town->street_table && i < allot_io_town_street_count(town); i++) {
        const allot_street *street = allot_network_street(town->network, i);
        town->row[0] = alt_io_integer(street->id);
        town->row[1] = alt_io_real(street->width);
        town->row[2] = alt_io_integer(!(street->flags & ALLOT_STREET_NO_ACCESS));
        allot_value *rest = town->row + ALT_IO_STREET_FIELDS;
        rest += alt_io_grade_values(&town->grading, i, rest);
        alt_io_alley_values(street, town->alley_fields, rest);
        rest += town->alley_fields;
        if (i < town->street_origins.count)
            carry_values(&town->street_input, town->street_origins.items[i].feature, rest);
        allot_polygon line = {street->points, &street->point_count, 1};
        ALT_TRY(allot_io_table_add(town->street_table, &line, town->row));
    }
    ALT_TRY(alt_io_grading_add(&town->grading));
    ALT_TRY(add_land(town->building_table, town->buildings));
    ALT_TRY(add_land(town->boundary_table, town->boundary));
    return add_land(town->exclusion_table, town->exclusions);
}

allot_status alt_io_town_add_alleys(allot_io_town *town, int64_t block, allot_alleys alleys)
{
    if (!town->street_table || town->alley_fields < ALT_IO_LAID_ALLEYS) return ALLOT_OK;
    for (int32_t i = 0, size; i < alleys.lines.ring_count; i++) {
        allot_polygon line = alt_io_alley_row(alleys, i, block, town->first_alley_field, town->row,
                                              town->street_fields, &size);
        ALT_TRY(allot_io_table_add(town->street_table, &line, town->row));
    }
    return ALLOT_OK;
}

static bool append_resource(alt_io_buffer *list, const char *resource)
{
    int64_t start = list->count;
    if (!alt_io_append_text(list, resource ? resource : "")) return false;
    for (char *comma = list->items + start; (comma = strchr(comma, ','));) *comma = ' ';
    return true;
}

bool alt_io_list_edges(const allot_block *block, alt_io_buffer lists[3], allot_value out[3])
{
    bool any_id = false, any_resource = false;
    for (int k = 0; k < 3; k++) lists[k].count = 0;
    for (int32_t i = 0; i < alt_point_count(&block->outline); i++) {
        allot_edge edge = block->edges[i];
        if (!(edge.flags & ALLOT_EDGE_ACCESS)) edge = (allot_edge){.resource = edge.resource};
        for (int k = 0; i > 0 && k < 3; k++)
            if (!alt_io_append(&lists[k], ",", 1)) return false;
        char room[ALLOT_IO_NUMBER_ROOM];
        if (!alt_io_append_number(&lists[0], edge.width) ||
            !alt_io_append_text(&lists[1],
                                allot_io_value_text(alt_io_integer(edge.street_id), room)) ||
            !append_resource(&lists[2], edge.resource))
            return false;
        any_id |= edge.street_id != 0;
        any_resource |= edge.resource != NULL;
    }
    out[0] = alt_io_text(lists[0].items);
    out[1] = alt_io_text(any_id ? lists[1].items : NULL);
    out[2] = alt_io_text(any_resource ? lists[2].items : NULL);
    return true;
}

allot_value alt_io_param_value(const allot_params *params, const allot_param *param)
{
    double number;
    if (!allot_params_get_number(params, param->name, &number))
        return alt_io_text(allot_params_get(params, param->name));
    return param->type == ALLOT_PARAM_INTEGER ? alt_io_integer((int64_t)number)
                                              : alt_io_real(number);
}

allot_status allot_io_town_add_block(allot_io_town *town, int64_t index, const char *style)
{
    if (!town->block_table) return ALLOT_OK;
    const allot_block *block = allot_blocks_get(town->blocks, index);
    if (!block) return alt_io_fail(town->io, ALLOT_BAD_ARGUMENT, "there is no such block");
    allot_value *value = town->row;
    *value++ = alt_io_integer(block->id);
    *value++ = alt_io_integer(allot_block_seed(block, town->params[ALLOT_SCOPE_LOTS]));
    *value++ = alt_io_text(style);
    if (!alt_io_list_edges(block, town->lists, value))
        return alt_io_finish(town->io, ALLOT_NO_MEMORY);
    value += 3;
    *value++ = alt_io_integer((block->flags & ALLOT_BLOCK_ISLAND) != 0);
    const allot_io_feature *origin =
        index < town->block_origins.count ? town->block_origins.items[index].feature : NULL;
    if (town->zoned) *value++ = alt_io_text(town->zoned[index]);
    else *value++ = alt_io_value_of(origin, origin ? town->zoned_field : -1);
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++)
        *value++ = alt_io_param_value(block->params, allot_param_at(ALLOT_SCOPE_LOTS, i));
    carry_values(&town->block_input, origin, value);
    return allot_io_table_add(town->block_table, &block->outline, town->row);
}
