#include "project/layout.h"

#include "base/values.h"
#include "layout/moves.h"
#include "layout/saved.h"

allot_status alt_io_layout_fix_plane(allot_io_source *source)
{
    if (allot_io_source_record(source, ALT_IO_MOVES_KEY))
        return allot_io_resume_plane(source->io, source);
    const char *site = alt_io_layout_table_kinds[ALT_IO_SITE_AREAS].name;
    if (!alt_io_has_features(source, site) || alt_io_has_features(source, "blocks") ||
        alt_io_has_features(source, "streets"))
        return ALLOT_OK;
    allot_io_read_options how = {sizeof how, site, .shapes = ALLOT_IO_POLYGON, .unchecked = true};
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    allot_io_layer_free(layer);
    return ALLOT_OK;
}

// ---- Opening

static allot_status replay(allot_io_source *source, allot_city *city, bool *replayed)
{
    allot_context *context = source->io->context;
    alt_io_replay made = {0};
    allot_status status = alt_io_replay_moves(source, &made);
    if (status == ALLOT_OK && made.site)
        status = allot_city_set_site(context, city, made.site, made.params);
    if (status == ALLOT_OK && made.layout)
        status = allot_city_set_layout(context, city, made.layout);
    int64_t lost = 0, changed = 0;
    if (status == ALLOT_OK && made.layout) {
        (void)allot_city_changes(city, ALLOT_LAYER_BLOCKS, ALLOT_CHANGE_RETIRED, &lost);
        (void)allot_city_changes(city, ALLOT_LAYER_BLOCKS, ALLOT_CHANGE_CHANGED, &changed);
    }
    if (lost + changed > 0)
        alt_io_notice(source->io,
                      "%s: its unfinished layout is now part of the town, and has changed %d of "
                      "the blocks under or beside it",
                      source->path, (int)(lost + changed));
    *replayed = status == ALLOT_OK && made.site;
    alt_io_replay_free(&made);
    return status;
}

static allot_status restore(allot_io_source *source, allot_city *city, alt_io_saved_layout *read)
{
    allot_io *io = source->io;
    ALT_TRY(alt_io_layout_read(source, true, read));
    if (!read->site && !read->plots && !read->params) return ALLOT_OK;
    bool knows_plots = allot_io_source_record(source, ALT_IO_PLOTS_KEY) != NULL;
    // Release 0.1 saved edits to the parcels of a layout, and left its plots as they were.
    if (read->plots && allot_io_source_record(source, ALT_IO_SAVES_KEY) &&
        alt_io_recorded_number(source, "format_version") < ALT_IO_KEPT_FORMAT &&
        alt_io_parcels_differ(source))
        return allot_context_fail(io->context, ALLOT_BAD_FILE,
                                  "its parcels have been cut anew since its plots were written");
    bool same_plots = alt_io_recorded_number(source, ALT_IO_PLOTS_KEY) == (double)read->plot_count;
    if (knows_plots && !same_plots)
        alt_io_notice(io,
                      "%s: its plots have been edited, and the parcels will follow at the layout's "
                      "next move; make one before editing streets",
                      source->path);
    allot_saved_layout saved = {
        sizeof saved,
        read->site,
        read->plots,
        read->params,
        allot_io_source_record(source, ALT_IO_LEVEL_FIELD_KEY),
        same_plots && alt_io_recorded_number(source, ALT_IO_FINISHED_KEY) != 0,
        same_plots ? alt_io_recorded_number(source, ALT_IO_ENERGY_BEFORE_KEY) : 0,
        same_plots ? alt_io_recorded_number(source, ALT_IO_ENERGY_AFTER_KEY) : 0};
    return allot_city_restore_layout(io->context, city, &saved);
}

allot_status alt_io_layout_restore(allot_io_source *source, allot_city *city, bool *replayed)
{
    alt_io_saved_layout read = {0};
    *replayed = false;
    allot_status status = allot_io_source_record(source, ALT_IO_MOVES_KEY)
                              ? replay(source, city, replayed)
                              : restore(source, city, &read);
    alt_io_saved_layout_free(&read);
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED) return status;
    alt_io_notice(source->io, "%s opens without its layout, which cannot be continued: %s",
                  source->path, allot_context_error(source->io->context));
    return ALLOT_OK;
}

// ---- Saving

typedef struct {
    alt_io_cursor cursor;
    alt_io_rows row;
} saving;

static allot_status put_row(void *user, const allot_polygon *shape, const allot_value *values)
{
    saving *s = user;
    s->row.outline = *shape;
    for (int32_t i = 0; i < s->row.fields.count; i++) s->row.values.items[i] = values[i];
    return alt_io_cursor_put(&s->cursor);
}

// Writes the table anew; with no `layout`, it only empties it.
static allot_status save_table(alt_io_package *package, const alt_io_layout *layout,
                               alt_io_layout_table table, const char *name)
{
    const alt_io_layout_table_kind *from = &alt_io_layout_table_kinds[table];
    alt_io_city_table_kind kind = {name, from->shape, .keyed = false};
    allot_field fields[ALT_IO_MOST_LAYOUT_FIELDS];
    allot_value values[ALT_IO_MOST_LAYOUT_FIELDS];
    for (int32_t i = 0; i < from->field_count; i++) fields[i] = from->fields[i];
    saving s = {{package, &kind, .rows = &s.row},
                {.fields = {fields, .count = from->field_count}, .values = {.items = values}}};
    allot_status status = alt_io_cursor_clear(&s.cursor);
    if (status == ALLOT_OK && layout) status = alt_io_layout_rows(layout, table, put_row, &s);
    return alt_io_cursor_close(&s.cursor, status);
}

static allot_status save(alt_io_package *package, const alt_io_layout *layout)
{
    // A layout from the command line has its corners in a layer, and they are now in the site.
    char *level = NULL;
    allot_status status = alt_io_package_run(
        package, &level, "SELECT value FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q",
        ALT_IO_LEVEL_KEY);
    bool had_plots = level != NULL;
    sqlite3_free(level);
    ALT_TRY(status);
    if (had_plots) ALT_TRY(save_table(package, NULL, ALT_IO_SITE_LINES, "corners"));
    for (alt_io_layout_table t = 0; t < ALT_IO_LAYOUT_TABLES; t++)
        if (t != ALT_IO_PLOTS || had_plots || layout->plan)
            ALT_TRY(save_table(package, layout, t, alt_io_layout_table_kinds[t].name));
    ALT_TRY(alt_io_layout_facts(layout, alt_io_package_record, package));
    return alt_io_package_record(package, ALT_IO_MOVES_KEY, NULL);
}

allot_status alt_io_layout_save(alt_io_package *package, const allot_city *city, bool changed)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    allot_value parcels = alt_io_integer(allot_city_count(city, ALLOT_LAYER_PARCELS));
    if (!changed && !allot_city_has_layout(city)) return ALLOT_OK;
    if (!changed)
        return alt_io_package_record(package, ALT_IO_PARCELS_KEY,
                                     allot_io_value_text(parcels, room));
    alt_io_layout layout;
    allot_status status = alt_io_layout_of_city(package->io, city, &layout);
    if (status == ALLOT_OK) status = save(package, &layout);
    allot_plan_free(layout.own_plan);
    return status;
}
