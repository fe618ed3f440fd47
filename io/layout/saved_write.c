// A layout as rows and keys.
#include "layout/saved.h"

#include "base/values.h"
#include "write/writer.h"

#include <string.h>

// A line needs two points, so a site's only corner gets a second this far off, in metres. The
// layout takes the two for one.
#define SECOND_CORNER 1e-3

allot_status alt_io_layout_of_city(allot_io *io, const allot_city *city, alt_io_layout *out)
{
    *out = (alt_io_layout){io, allot_city_site(city), allot_city_site_params(city), .city = city};
    if (!allot_city_has_layout(city)) return ALLOT_OK;
    allot_layout *layout;
    allot_status status = allot_city_get_layout(io->context, city, &layout);
    if (status == ALLOT_OK) status = allot_layout_plan(io->context, layout, &out->own_plan);
    allot_layout_free(layout);
    out->plan = out->own_plan;
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED) return status;
    alt_io_notice(io, "the layout's streets and parcels are saved, but not its plots: %s",
                  allot_context_error(io->context));
    return ALLOT_OK;
}

// ---- Rows

static allot_status put_plots(const alt_io_layout *layout, alt_io_row_fn put, void *user)
{
    const allot_plot *plot;
    for (int64_t i = 0; layout->plan && (plot = allot_plan_plot(layout->plan, i)); i++) {
        int64_t id = plot->id;
        if (layout->city)
            ALT_TRY(allot_city_plot_parcel(layout->io->context, layout->city, plot, &id));
        allot_value row[] = {id ? alt_io_integer(id) : (allot_value){0},
                             alt_io_integer(plot->park),
                             alt_io_integer(plot->corners),
                             alt_io_real(plot->irregularity),
                             alt_io_text(plot->lineage),
                             alt_io_integer(plot->id)};
        ALT_TRY(put(user, &plot->outline, row));
    }
    return ALLOT_OK;
}

static allot_status put_part(const allot_site_part *part, alt_io_row_fn put, void *user)
{
    allot_value row[] = {alt_io_text(alt_io_site_kind_name(part->kind)), {0}, {0}};
    if (part->kind == ALLOT_SITE_STREET) {
        row[1] = alt_io_real(part->width);
        row[2] = alt_io_integer(!(part->flags & ALLOT_STREET_NO_ACCESS));
    }
    allot_point first = part->shape.points[0];
    allot_polygon doubled = {(allot_point[]){first, {first.x + SECOND_CORNER, first.y}},
                             (int32_t[]){2}, 1};
    return put(user, part->shape.ring_ends[0] > 1 ? &part->shape : &doubled, row);
}

allot_status alt_io_layout_rows(const alt_io_layout *layout, alt_io_layout_table table,
                                alt_io_row_fn put, void *user)
{
    if (table == ALT_IO_PLOTS) return put_plots(layout, put, user);
    const allot_site_part *part;
    for (int64_t i = 0; (part = allot_site_get(layout->site, i)); i++) {
        bool is_area = part->kind == ALLOT_SITE_LAND || part->kind == ALLOT_SITE_PARK;
        if (is_area == (table == ALT_IO_SITE_AREAS)) ALT_TRY(put_part(part, put, user));
    }
    if (table == ALT_IO_SITE_AREAS || !layout->plan) return ALLOT_OK;
    for (int64_t i = 0; (part = allot_plan_street_edit(layout->plan, i)); i++)
        ALT_TRY(put_part(part, put, user));
    return ALLOT_OK;
}

// ---- Keys

static int64_t parcel_count(const alt_io_layout *layout)
{
    if (layout->city) return allot_city_count(layout->city, ALLOT_LAYER_PARCELS);
    int64_t count = 0;
    for (int64_t i = 0; layout->plan && allot_plan_parcels(layout->plan, i); i++)
        count += allot_parcels_count(allot_plan_parcels(layout->plan, i));
    return count;
}

allot_status alt_io_layout_facts(const alt_io_layout *layout, alt_io_fact_fn put, void *user)
{
    allot_layout_figures f =
        layout->plan ? *allot_plan_figures(layout->plan) : (allot_layout_figures){0};
    const char *field = layout->city ? allot_city_level_field(layout->city) : NULL;
    const struct {
        const char *key;
        allot_value value;
        bool is_set;
    } facts[] = {
        {ALT_IO_PARCELS_KEY, alt_io_integer(parcel_count(layout)), true},
        {ALT_IO_LEVEL_KEY, alt_io_integer(f.levels), true},
        {ALT_IO_PLOTS_KEY, alt_io_integer(f.plots), true},
        {ALT_IO_FINISHED_KEY, alt_io_integer(1), f.finished},
        {ALT_IO_ENERGY_BEFORE_KEY, alt_io_real(f.energy_before), f.energy_before > 0},
        {ALT_IO_ENERGY_AFTER_KEY, alt_io_real(f.energy_after), f.energy_before > 0},
        {ALT_IO_LEVEL_FIELD_KEY, alt_io_text(field), field && strcmp(field, "level") != 0}};
    for (int32_t i = 0; i < ALT_COUNT(facts); i++) {
        char room[ALLOT_IO_NUMBER_ROOM];
        bool is_set = layout->plan && facts[i].is_set;
        ALT_TRY(put(user, facts[i].key, is_set ? allot_io_value_text(facts[i].value, room) : NULL));
    }
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LAYOUT); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LAYOUT, i)->name;
        // These two say how far one run goes, and the next is to go on.
        if (strcmp(name, "levels") == 0 || strcmp(name, "optimize") == 0) continue;
        ALT_TRY(put(user, alt_io_layout_key(name), allot_params_get(layout->params, name)));
    }
    return ALLOT_OK;
}

// ---- Through a writer

static allot_status notice_row(void *any, const allot_polygon *shape, const allot_value *values)
{
    (void)shape, (void)values;
    *(bool *)any = true;
    return ALLOT_OK;
}

static allot_status record(void *writer, const char *key, const char *value)
{
    return value ? allot_io_writer_record(writer, key, value) : ALLOT_OK;
}

allot_status alt_io_layout_declare(const alt_io_layout *layout, allot_io_writer *writer,
                                   allot_io_table *tables[ALT_IO_LAYOUT_TABLES])
{
    for (alt_io_layout_table t = 0; t < ALT_IO_LAYOUT_TABLES; t++) {
        const alt_io_layout_table_kind *kind = &alt_io_layout_table_kinds[t];
        bool wanted = t == ALT_IO_PLOTS && layout->plan;
        // The site is there only to go on editing.
        if (t != ALT_IO_PLOTS && writer->format->has_record && !writer->only_layer)
            ALT_TRY(alt_io_layout_rows(layout, t, notice_row, &wanted));
        tables[t] = NULL;
        if (wanted)
            ALT_TRY(allot_io_writer_declare(writer, kind->name, kind->shape, kind->fields,
                                            kind->field_count, &tables[t]));
    }
    return alt_io_layout_facts(layout, record, writer);
}

static allot_status add_row(void *table, const allot_polygon *shape, const allot_value *values)
{
    return allot_io_table_add(table, shape, values);
}

allot_status alt_io_layout_add(const alt_io_layout *layout,
                               allot_io_table *const tables[ALT_IO_LAYOUT_TABLES])
{
    for (alt_io_layout_table t = 0; t < ALT_IO_LAYOUT_TABLES; t++)
        if (tables[t]) ALT_TRY(alt_io_layout_rows(layout, t, add_row, tables[t]));
    return ALLOT_OK;
}
