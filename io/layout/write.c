// A plan as the layers of a file.
#include "base/values.h"
#include "layout/site.h"
#include "write/writer.h"

static const allot_field street_fields[] = {{"street_id", ALLOT_TYPE_INTEGER},
                                            {"width", ALLOT_TYPE_REAL},
                                            {"access", ALLOT_TYPE_INTEGER32},
                                            {"level", ALLOT_TYPE_INTEGER32}};

typedef struct {
    allot_io_site *site;
    const allot_plan *plan;
    allot_io_writer *writer;
    allot_io_town *town; // Writes the blocks.
    allot_io_table *streets, *parcels, *corners, *saved_tables[ALT_IO_LAYOUT_TABLES];
    alt_io_layout saved;
    alt_io_grading grading;
    allot_field *fields; // Of the streets.
    int32_t field_count, own_count;
    int32_t
        *columns[ALT_IO_STREET_FILES]; // For each field of the input, its place among those, or -1.
} writing;

static int32_t input_field_count(const writing *w, int32_t which)
{
    return w->site->streets[which] ? w->site->streets[which]->street_input.layer->field_count : 0;
}

// A field whose name is taken, by one of ours or one of another type, is kept as input_NAME.
static allot_status place_field(writing *w, allot_field field, int32_t *column)
{
    for (*column = 0; *column < w->field_count; ++*column) {
        if (!alt_io_same_word(w->fields[*column].name, field.name)) continue;
        if (*column >= w->own_count && w->fields[*column].type == field.type) return ALLOT_OK;
        ALT_NEED(field.name = alt_arena_print(&w->site->arena, "input_%s", field.name));
        *column = -1;
    }
    w->fields[w->field_count++] = field;
    return ALLOT_OK;
}

static allot_status declare_streets(writing *w)
{
    alt_arena *arena = &w->site->arena;
    w->field_count = ALT_COUNT(street_fields);
    w->fields = ALT_ZEROED(arena, allot_field,
                           w->field_count + ALT_IO_GRADE_FIELDS + input_field_count(w, 0) +
                               input_field_count(w, 1));
    ALT_NEED(w->fields);
    memcpy(w->fields, street_fields, sizeof street_fields);
    w->own_count = w->field_count += alt_io_grade_fields(&w->grading, w->fields + w->field_count);
    for (int32_t t = 0; t < ALT_IO_STREET_FILES; t++) {
        ALT_NEED(w->columns[t] = ALT_ZEROED(arena, int32_t, input_field_count(w, t) + 1));
        for (int32_t i = 0; i < input_field_count(w, t); i++) {
            const alt_io_input *input = &w->site->streets[t]->street_input;
            w->columns[t][i] = -1;
            if (!input->absorbed[i])
                ALT_TRY(place_field(w, input->layer->fields[i], &w->columns[t][i]));
        }
    }
    return allot_io_writer_declare(w->writer, "streets", ALLOT_IO_LINE, w->fields, w->field_count,
                                   &w->streets);
}

static allot_status declare(writing *w)
{
    allot_context *context = w->site->io->context;
    allot_blocks *blocks;
    ALT_TRY(allot_blocks_new(context, &blocks));
    ALT_TRY(allot_io_town_of(w->site->io, NULL, blocks, &w->town));
    const allot_block *block;
    for (int64_t i = 0; (block = allot_blocks_get(allot_plan_blocks(w->plan), i)); i++)
        ALT_TRY(allot_blocks_add(context, blocks, block));
    // The map, the model and a city read the streets' own setting.
    const char *radius = allot_params_get(w->saved.params, "turning_radius");
    if (radius)
        ALT_TRY(allot_io_writer_record(
            w->writer, alt_io_setting_key(ALLOT_SCOPE_STREETS, "turning_radius"), radius));
    ALT_TRY(declare_streets(w));
    ALT_TRY(allot_io_town_declare(w->town, w->writer));
    ALT_TRY(allot_io_declare_parcels_with(
        w->writer, w->site->terrain.ground ? ALLOT_IO_HEIGHT | ALLOT_IO_SLOPE : 0, &w->parcels));
    ALT_TRY(alt_io_grading_declare(&w->grading, w->writer));
    ALT_TRY(alt_io_layout_declare(&w->saved, w->writer, w->saved_tables));
    if (w->site->corners)
        ALT_TRY(allot_io_writer_declare(w->writer, "corners", w->site->corners->shape, NULL, 0,
                                        &w->corners));
    return ALLOT_OK;
}

static allot_status add_streets(const writing *w)
{
    allot_value *row = ALT_ZEROED(&w->site->arena, allot_value, w->field_count);
    ALT_NEED(row);
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(w->plan, i)); i++) {
        memset(row, 0, (size_t)w->field_count * sizeof *row);
        row[0] = alt_io_integer(street->id);
        row[1] = alt_io_real(street->width);
        row[2] = alt_io_integer(!(street->flags & ALLOT_STREET_NO_ACCESS));
        row[3] = alt_io_integer(allot_plan_street_level(w->plan, i));
        (void)alt_io_grade_values(&w->grading, i, row + ALT_COUNT(street_fields));
        int64_t origin = allot_plan_street_origin(w->plan, i) - 1,
                index = origin / ALT_IO_STREET_FILES;
        int32_t which = (int32_t)(origin % ALT_IO_STREET_FILES);
        const allot_io_town *town = origin >= 0 ? w->site->streets[which] : NULL;
        for (int32_t k = 0;
             town && index < town->street_origins.count && k < input_field_count(w, which); k++)
            if (w->columns[which][k] >= 0)
                row[w->columns[which][k]] = town->street_origins.items[index].feature->values[k];
        ALT_TRY(allot_io_table_add(w->streets,
                                   &(allot_polygon){street->points, &street->point_count, 1}, row));
    }
    return ALLOT_OK;
}

static allot_status add_rows(const writing *w)
{
    ALT_TRY(add_streets(w));
    ALT_TRY(alt_io_grading_add(&w->grading));
    const allot_parcels *parcels;
    for (int64_t i = 0; (parcels = allot_plan_parcels(w->plan, i)); i++) {
        ALT_TRY(allot_io_town_add_block(w->town, i, allot_parcels_style(parcels)));
        ALT_TRY(allot_io_add_parcels(w->parcels, parcels));
    }
    ALT_TRY(alt_io_layout_add(&w->saved, w->saved_tables));
    for (int64_t i = 0; w->corners && i < w->site->corners->features.count; i++)
        ALT_TRY(allot_io_table_add(w->corners, &w->site->corners->features.items[i].outline, NULL));
    return ALLOT_OK;
}

static allot_status grade_streets(writing *w)
{
    allot_io *io = w->site->io;
    if (!w->site->terrain.ground) return ALLOT_OK;
    allot_network *network;
    allot_status status = allot_network_new(io->context, &network);
    for (int64_t i = 0; status == ALLOT_OK && i < allot_plan_street_count(w->plan); i++)
        status = allot_network_add_street(io->context, network, allot_plan_street(w->plan, i));
    if (status == ALLOT_OK)
        status = alt_io_grading_make(io, w->site->terrain, network, &w->grading);
    allot_network_free(network);
    return status;
}

static allot_status write_plan(allot_io_site *site, alt_io_layout saved, allot_io_writer *writer)
{
    writing w = {.site = site, .plan = saved.plan, .writer = writer, .saved = saved};
    allot_status status = grade_streets(&w);
    if (status == ALLOT_OK && writer) status = declare(&w);
    if (status == ALLOT_OK && writer) status = add_rows(&w);
    alt_io_grading_free(&w.grading);
    allot_io_town_free(w.town);
    return status;
}

allot_status allot_io_site_write(allot_io_site *site, const allot_plan *plan,
                                 allot_io_writer *writer)
{
    alt_io_layout saved = {site->io, site->origin, site->params, .plan = plan};
    return alt_io_finish(site->io, write_plan(site, saved, writer));
}

allot_status allot_io_city_write_layout(allot_io_writer *writer, const allot_city *city)
{
    if (!writer) return ALLOT_OK;
    allot_io *io = writer->io;
    if (!allot_city_has_layout(city))
        return alt_io_fail(io, ALLOT_BAD_ARGUMENT, "there is no layout to export");
    allot_io_site bare = {.io = io, .terrain = allot_city_terrain(city)};
    allot_layout *layout;
    allot_plan *plan = NULL;
    allot_status status = allot_city_get_layout(io->context, city, &layout);
    if (status == ALLOT_OK) status = allot_layout_plan(io->context, layout, &plan);
    alt_io_layout saved = {io, allot_city_site(city), allot_city_site_params(city), .plan = plan};
    if (status == ALLOT_OK) status = write_plan(&bare, saved, writer);
    allot_plan_free(plan);
    allot_layout_free(layout);
    alt_arena_free(&bare.arena);
    return alt_io_finish(io, status);
}
