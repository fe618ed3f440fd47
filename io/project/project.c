// A city that is kept in a GeoPackage, and saved there edit by edit.
#include "project/project.h"

#include "project/alleys.h"
#include "project/breaches.h"
#include "project/copy.h"
#include "project/facts.h"
#include "project/layout.h"
#include "project/load.h"
#include "project/terrain.h"

#include "base/os.h"
#include "base/values.h"
#include "frames/frames.h"
#include "terrain/terrain.h"
#include "write/writer.h"

struct allot_io_project {
    alt_io_loading loading; // Holds the city, and the strays until they are saved.
    alt_io_package package;
    alt_io_rows rows;
    alt_io_facts facts;
    bool is_copy;  // No save has been made to it yet.
    bool rewrites; // It is a copy of what another allot saved, so all of the city is due.
    int64_t saves; // As the file counted them when we last read or wrote it.
    int32_t
        fields[ALT_IO_CITY_TABLES]; // How many each table had, likewise; 0 before the first save.
    int32_t block_fields;           // How many of the user's the file's blocks have.
    int64_t drawn_block;            // One that was drawn when we last looked, or 0.
    int64_t layout_revision; // Of the layout that the file holds; -1 if that is a log of moves.
};

allot_status allot_io_is_project(allot_io *io, const char *path, bool *out)
{
    *out = false;
    if (!alt_io_ends_with(path, ".gpkg") && !alt_io_is_lent(io, path)) return ALLOT_OK;
    allot_io_source *source;
    ALT_TRY(allot_io_source_open(io, path, &source));
    *out = alt_io_is_restorable(source);
    allot_io_source_free(source);
    return ALLOT_OK;
}

static bool is_drawn(const allot_city *city, int64_t id)
{
    const allot_city_block *block = allot_city_get_block(city, id);
    return block && block->state & ALLOT_CITY_DRAWN;
}

static allot_status find_drawn_block(allot_io_project *p)
{
    bool any;
    ALT_TRY(alt_io_rows_any_drawn(&p->rows, &any));
    p->drawn_block = 0;
    for (int64_t i = 0; any && !p->drawn_block; i++)
        if (is_drawn(p->rows.city, p->rows.ids.items[i])) p->drawn_block = p->rows.ids.items[i];
    return ALLOT_OK;
}

// Learns from the file how to write to it.
static allot_status attach(allot_io_project *p, const char *path, allot_terrain held)
{
    alt_io_loading *l = &p->loading;
    char *full = alt_os_real_path(path); // The working folder may change.
    p->package.path = alt_arena_text(&l->arena, full ? full : path);
    free(full);
    ALT_NEED(p->package.path);
    (void)alt_io_value_integer(alt_io_text(allot_io_source_record(l->source, ALT_IO_SAVES_KEY)),
                               &p->saves);
    for (int32_t i = 0; i < l->source->record.count; i++) {
        const alt_io_fact *fact = &l->source->record.items[i];
        ALT_TRY(alt_io_facts_set(&p->facts, fact->key, fact->value));
    }
    alt_io_facts_mark_saved(&p->facts);
    OGRLayerH parcels = GDALDatasetGetLayerByName(l->source->dataset, "parcels");
    OGRSpatialReferenceH system =
        l->io->plane.working ? alt_io_system_copy(OGR_L_GetSpatialRef(parcels)) : NULL;
    allot_status status = alt_io_transform_out(l->io, system, &p->package.transform);
    if (system) OSRRelease(system);
    alt_io_columns columns = alt_io_columns_of(l->source);
    double presumed_width = alt_io_presumed_width(l);
    (void)allot_city_fields(l->city, ALLOT_LAYER_BLOCKS, &p->block_fields);
    allot_io_source_free(l->source);
    l->source = NULL;
    p->layout_revision = l->replayed ? -1 : allot_city_layout_revision(l->city);
    p->rows = (alt_io_rows){.city = l->city,
                            .usually_drawn = l->usually_drawn,
                            .presumed_width = presumed_width,
                            .columns = columns};
    // The file has this ground. Its profiles are written anew at the first save that needs them.
    if (status == ALLOT_OK) status = alt_io_grading_make(l->io, held, NULL, &p->rows.grading);
    if (status == ALLOT_OK) status = alt_io_rows_find_alleys(&p->rows);
    if (status == ALLOT_OK) status = alt_io_package_open(&p->package);
    return status == ALLOT_OK ? find_drawn_block(p) : status;
}

static allot_status open_project(allot_io_project *p, const char *path)
{
    alt_io_loading *l = &p->loading;
    ALT_TRY(allot_io_source_open(l->io, path, &l->source));
    if (!alt_io_is_restorable(l->source))
        return alt_io_fail(
            l->io, ALLOT_BAD_FILE,
            "%s is no project: that is a GeoPackage written by allot, with blocks and parcels",
            path);
    ALT_TRY(allot_city_new(l->io->context, &l->city));
    ALT_TRY(alt_io_restore(l));
    allot_city_mark_saved(l->city);
    ALT_TRY(alt_io_start_history(l));
    allot_terrain held;
    ALT_TRY(alt_io_saved_terrain(l->io, &held));
    // With new limits, the ground is written again.
    if (l->io->terrain.grade_max.type || l->io->terrain.cut_max.type) held.grade_max = 0;
    return attach(p, path, held);
}

static allot_status create_project(allot_io_project *p, const char *path, bool overwrite,
                                   allot_city *city)
{
    alt_io_loading *l = &p->loading;
    if (!alt_io_ends_with(path, ".gpkg"))
        return alt_io_fail_code(l->io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "%s: a project's name must end in .gpkg", path);
    allot_io_writer *writer;
    allot_io_write_options options = {sizeof options, "parcels", .overwrite = overwrite};
    ALT_TRY(allot_io_writer_new(l->io, path, &options, &writer));
    allot_status status = allot_io_city_write(writer, city);
    if (status == ALLOT_OK) status = allot_io_writer_commit(writer);
    allot_io_writer_free(writer);
    ALT_TRY(status);
    ALT_TRY(allot_io_source_open(l->io, path, &l->source));
    l->usually_drawn = strcmp(allot_io_source_record(l->source, ALT_IO_USUAL_KEY), "streets") != 0;
    l->city = city;
    status = attach(p, path, allot_city_terrain(city));
    if (status == ALLOT_OK) allot_city_mark_saved(city);
    else l->city = NULL;
    return status;
}

// Opens the project, or creates it if there is a `city`.
static allot_status start(allot_io *io, const char *path, bool overwrite, allot_city *city,
                          allot_io_project **out)
{
    allot_io_project *p = *out = calloc(1, sizeof *p);
    if (!p) return alt_io_finish(io, ALLOT_NO_MEMORY);
    p->loading.io = p->package.io = io;
    alt_io_enter();
    allot_status status = city ? create_project(p, path, overwrite, city) : open_project(p, path);
    if (status != ALLOT_OK) {
        allot_io_project_free(p);
        *out = NULL;
    }
    return alt_io_leave(io, status);
}

allot_status allot_io_project_open(allot_io *io, const char *path, allot_io_project **out)
{
    return start(io, path, false, NULL, out);
}

allot_status allot_io_project_create(allot_io *io, const char *path, bool overwrite,
                                     allot_city *city, allot_io_project **out)
{
    *out = NULL;
    return city ? start(io, path, overwrite, city, out)
                : alt_io_fail(io, ALLOT_BAD_ARGUMENT, "there is no city");
}

void allot_io_project_free(allot_io_project *project)
{
    if (!project) return;
    alt_io_package_close(&project->package);
    alt_io_transform_free(&project->package.transform);
    free(project->package.points.items);
    free(project->package.blob.items);
    alt_io_rows_free(&project->rows);
    alt_io_facts_free(&project->facts);
    allot_city_free(project->loading.city);
    alt_io_loading_free(&project->loading);
    free(project);
}

allot_city *allot_io_project_city(allot_io_project *project)
{
    return project->loading.city;
}

alt_io_package *alt_io_project_package(allot_io_project *project)
{
    return &project->package;
}

const char *alt_io_project_fact(const allot_io_project *project, const char *key)
{
    return alt_io_facts_get(&project->facts, key);
}

allot_status alt_io_project_set_fact(allot_io_project *project, const char *key, const char *value)
{
    return alt_io_finish(project->package.io, alt_io_facts_set(&project->facts, key, value));
}

allot_status alt_io_project_move(allot_io_project *project, const char *path, bool overwrite)
{
    alt_io_enter();
    allot_status status = alt_io_package_move(&project->package, path, overwrite);
    project->is_copy |= status == ALLOT_OK;
    return alt_io_leave(project->package.io, status);
}

// The ids in that layer which the file does not have as they are.
static allot_status list_due(allot_io_project *p, alt_io_city_table table, const int64_t **ids,
                             int64_t *count)
{
    *ids = allot_city_unsaved(p->loading.city, alt_io_city_table_kinds[table].layer, count);
    if (!p->rewrites) return ALLOT_OK;
    ALT_TRY(alt_io_rows_list(&p->rows, table));
    *ids = p->rows.ids.items;
    *count = p->rows.ids.count;
    return ALLOT_OK;
}

static allot_status save_rows(allot_io_project *p, alt_io_cursor *cursor, alt_io_city_table table,
                              const int64_t *ids, int64_t count)
{
    for (int64_t i = 0; i < count; i++) {
        bool has;
        ALT_TRY(alt_io_rows_get(&p->rows, table, ids[i], &has));
        ALT_TRY(has ? alt_io_cursor_put(cursor) : alt_io_cursor_remove(cursor, ids[i]));
    }
    return ALLOT_OK;
}

static bool is_of_parcels(allot_layer layer)
{
    return layer == ALLOT_LAYER_PARCELS || layer == ALLOT_LAYER_RETIRED;
}

static allot_status save_strays(allot_io_project *p, alt_io_cursor *cursor, alt_io_city_table table)
{
    const alt_io_stray *strays = p->loading.strays.items;
    allot_layer layer = cursor->kind->layer;
    for (int64_t i = 0; table <= ALT_IO_RETIRED && i < p->loading.strays.count; i++)
        if (strays[i].layer == layer && strays[i].row >= 0)
            ALT_TRY(alt_io_package_run(&p->package, NULL,
                                       "UPDATE \"%w\" SET \"%w\" = %lld WHERE _rowid_ = %lld",
                                       cursor->kind->name, p->rows.fields.items[0].name,
                                       (long long)strays[i].id, (long long)strays[i].row));
    for (int64_t i = 0; i < p->loading.strays.count; i++)
        if (strays[i].layer == layer || (is_of_parcels(layer) && is_of_parcels(strays[i].layer)))
            ALT_TRY(save_rows(p, cursor, table, &strays[i].id, 1));
    return ALLOT_OK;
}

// Of the blocks that have changed, and of those that were divided as the file was opened.
static allot_status save_alleys(allot_io_project *p, alt_io_cursor *cursor)
{
    int64_t count;
    const int64_t *ids;
    ALT_TRY(list_due(p, ALT_IO_BLOCKS, &ids, &count));
    ALT_TRY(alt_io_alleys_save(cursor, &p->rows, ids, count));
    const alt_io_stray *strays = p->loading.strays.items;
    for (int64_t i = 0; i < p->loading.strays.count; i++)
        if (strays[i].layer == ALLOT_LAYER_BLOCKS)
            ALT_TRY(alt_io_alleys_save(cursor, &p->rows, &strays[i].id, 1));
    return ALLOT_OK;
}

static allot_status save_table(allot_io_project *p, alt_io_cursor *cursor, alt_io_city_table table)
{
    const allot_city *city = p->loading.city;
    ALT_TRY(alt_io_rows_start(&p->rows, table));
    // A field is saved even if nothing has a value in it yet.
    if (table <= ALT_IO_PARCELS && p->fields[table] != p->rows.fields.count)
        ALT_TRY(alt_io_cursor_prepare(cursor));
    int64_t count;
    const int64_t *ids = allot_city_unsaved(city, cursor->kind->layer, &count);
    if (!cursor->kind->keyed || p->rewrites) {
        if (count == 0 && !p->rewrites) return ALLOT_OK;
        ALT_TRY(alt_io_cursor_clear(cursor));
        ALT_TRY(alt_io_rows_list(&p->rows, table));
        ALT_TRY(save_rows(p, cursor, table, p->rows.ids.items, p->rows.ids.count));
        return table == ALT_IO_STREETS ? save_alleys(p, cursor) : ALLOT_OK;
    }
    ALT_TRY(save_strays(p, cursor, table));
    ALT_TRY(save_rows(p, cursor, table, ids, count));
    if (table == ALT_IO_STREETS) return save_alleys(p, cursor);
    ids = allot_city_unsaved(city, ALLOT_LAYER_RETIRED, &count);
    return table == ALT_IO_PARCEL_MARKS ? save_rows(p, cursor, table, ids, count) : ALLOT_OK;
}

// Looks through all the blocks only when the one that it knew of has gone.
static allot_status update_drawn_block(allot_io_project *p)
{
    const allot_city *city = p->loading.city;
    int64_t count;
    const int64_t *ids = allot_city_unsaved(city, ALLOT_LAYER_BLOCKS, &count);
    for (int64_t i = 0; i < count; i++)
        if (is_drawn(city, ids[i])) p->drawn_block = ids[i];
    return !p->drawn_block || is_drawn(city, p->drawn_block) ? ALLOT_OK : find_drawn_block(p);
}

static allot_status check_unchanged(allot_io_project *p)
{
    char *saves = NULL;
    int moved = 0;
    allot_status status = alt_io_package_run(
        &p->package, &saves, "SELECT value FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q",
        ALT_IO_SAVES_KEY);
    bool same = (saves ? strtoll(saves, NULL, 10) : 0) == p->saves;
    p->rewrites = p->is_copy && !same;
    sqlite3_free(saves);
    sqlite3_file_control(p->package.database, NULL, SQLITE_FCNTL_HAS_MOVED, &moved);
    if (status != ALLOT_OK || ((same || p->rewrites) && !moved)) return status;
    return alt_io_fail(
        p->package.io, ALLOT_BAD_FILE,
        "%s has been saved, replaced or moved by another program since it was opened; "
        "export this version, or open the file again",
        p->package.path);
}

// A column of ours gives up its name to a field that the user has added since the last save.
static allot_status rename_column(alt_io_package *package, alt_io_city_table table, const char *was,
                                  const char *now)
{
    const char *name = alt_io_city_table_kinds[table].name;
    if (sqlite3_table_column_metadata(package->database, NULL, name, was, NULL, NULL, NULL, NULL,
                                      NULL) != SQLITE_OK)
        return ALLOT_OK;
    return alt_io_package_run(package, NULL, "ALTER TABLE \"%w\" RENAME COLUMN \"%w\" TO \"%w\"",
                              name, was, now);
}

static allot_status rename_columns(alt_io_package *package, alt_io_city_table table, uint32_t bits)
{
    for (int32_t i = 0; i < ALT_IO_OPTIONAL_FIELDS; i++)
        if (bits >> i & 1)
            ALT_TRY(rename_column(package, table, alt_io_optional_name(i, false),
                                  alt_io_optional_name(i, true)));
    return ALLOT_OK;
}

static allot_status rename_param_columns(allot_io_project *p)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(p->loading.city, ALLOT_LAYER_BLOCKS, &count);
    for (int32_t i = 0; count > p->block_fields && i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const allot_param *param = allot_param_at(ALLOT_SCOPE_LOTS, i);
        const char *was = alt_io_param_column(param, fields, p->block_fields, NULL),
                   *now = alt_io_param_column(param, fields, count, NULL);
        if (was != now) ALT_TRY(rename_column(&p->package, ALT_IO_BLOCKS, was, now));
    }
    return ALLOT_OK;
}

static allot_status settle_columns(allot_io_project *p)
{
    alt_io_columns was = p->rows.columns;
    int64_t count;
    const int64_t *ids = allot_city_unsaved(p->loading.city, ALLOT_LAYER_PARCELS, &count);
    alt_io_rows_widen(&p->rows, ids, count);
    for (int64_t i = 0; i < p->loading.strays.count; i++)
        if (is_of_parcels(p->loading.strays.items[i].layer))
            alt_io_rows_widen(&p->rows, &p->loading.strays.items[i].id, 1);
    for (allot_layer layer = ALLOT_LAYER_STREETS; layer <= ALLOT_LAYER_BLOCKS; layer++) {
        ids = allot_city_unsaved(p->loading.city, layer, &count);
        alt_io_rows_note_alleys(&p->rows, layer, ids, count);
    }
    uint32_t giving_way = was.present & ~was.renamed & p->rows.columns.renamed;
    ALT_TRY(rename_columns(&p->package, ALT_IO_PARCELS, giving_way));
    return rename_columns(&p->package, ALT_IO_RETIRED, giving_way);
}

// Takes from the file what the other allot may have changed, and save_table() does not write anew.
static allot_status start_rewriting(allot_io_project *p)
{
    alt_io_package *package = &p->package;
    ALT_TRY(alt_io_package_run(package, NULL, "DELETE FROM " ALT_IO_RECORD_TABLE));
    for (int32_t i = 0; i < p->facts.count; i++) p->facts.items[i].due = true;
    if (sqlite3_table_column_metadata(package->database, NULL, "profiles", NULL, NULL, NULL, NULL,
                                      NULL, NULL) != SQLITE_OK ||
        !p->rows.grading.terrain.ground)
        return ALLOT_OK;
    return alt_io_package_run(package, NULL, "DELETE FROM profiles");
}

// `was` is what the file holds if the streets are graded anew, and else NULL.
static allot_status save(allot_io_project *p, const alt_io_grading *was, int32_t *fields)
{
    alt_io_package *package = &p->package;
    ALT_TRY(alt_io_package_run(package, NULL, "BEGIN IMMEDIATE"));
    ALT_TRY(check_unchanged(p));
    ALT_TRY(settle_columns(p));
    ALT_TRY(rename_param_columns(p));
    if (was) ALT_TRY(alt_io_rows_grade(package->io, &p->rows));
    if (p->rewrites) ALT_TRY(start_rewriting(p));
    ALT_TRY(alt_io_facts_write(&p->facts, package));
    for (alt_io_city_table table = 0; table < ALT_IO_CITY_TABLES; table++) {
        alt_io_cursor cursor = {package, &alt_io_city_table_kinds[table], .rows = &p->rows};
        ALT_TRY(alt_io_cursor_close(&cursor, save_table(p, &cursor, table)));
        fields[table] = p->rows.fields.count;
    }
    if (was)
        ALT_TRY(alt_io_terrain_save(package, &p->rows, p->rewrites ? &(alt_io_grading){0} : was));
    char room[ALLOT_IO_NUMBER_ROOM];
    const allot_city *city = p->loading.city;
    ALT_TRY(alt_io_layout_save(
        package, city, p->rewrites || allot_city_layout_revision(city) != p->layout_revision));
    int64_t count;
    const int64_t *blocks;
    ALT_TRY(list_due(p, ALT_IO_BLOCKS, &blocks, &count));
    ALT_TRY(alt_io_record_format(city, blocks, count, alt_io_package_record, package));
    ALT_TRY(update_drawn_block(p));
    ALT_TRY(alt_io_breaches_save(package, city));
    ALT_TRY(alt_io_rows_record(&p->rows, p->drawn_block != 0, alt_io_package_record, package));
    ALT_TRY(alt_io_package_record(package, "allot_version", allot_version()));
    ALT_TRY(alt_io_package_record(package, ALT_IO_SAVES_KEY,
                                  allot_io_value_text(alt_io_integer(p->saves + 1), room)));
    return alt_io_package_run(package, NULL, "COMMIT");
}

static bool needs_grading(const allot_io_project *p)
{
    int64_t streets;
    (void)allot_city_unsaved(p->loading.city, ALLOT_LAYER_STREETS, &streets);
    allot_terrain terrain = allot_city_terrain(p->loading.city);
    return !alt_io_same_terrain(terrain, p->rows.grading.terrain) ||
           (terrain.ground && (streets > 0 || p->is_copy || p->loading.strays.count > 0 ||
                               !p->rows.grading.profiles));
}

// The rows keep the grading that the file holds, whether or not the save succeeds.
static allot_status grade_and_save(allot_io_project *p, int32_t *fields)
{
    if (!needs_grading(p)) return save(p, NULL, fields);
    alt_io_grading was = p->rows.grading;
    p->rows.grading = (alt_io_grading){0};
    allot_status status = save(p, &was, fields);
    alt_io_grading_free(status == ALLOT_OK ? &was : &p->rows.grading);
    if (status != ALLOT_OK) p->rows.grading = was;
    return status;
}

allot_status allot_io_project_save(allot_io_project *project)
{
    alt_io_package *package = &project->package;
    int32_t fields[ALT_IO_CITY_TABLES];
    alt_io_enter();
    alt_io_columns columns = project->rows.columns;
    allot_status status = grade_and_save(project, fields);
    if (status != ALLOT_OK) project->rows.columns = columns;
    if (status != ALLOT_OK && !sqlite3_get_autocommit(package->database))
        sqlite3_exec(package->database, "ROLLBACK", NULL, NULL, NULL);
    if (status == ALLOT_OK) {
        memcpy(project->fields, fields, sizeof fields);
        (void)allot_city_fields(project->loading.city, ALLOT_LAYER_BLOCKS, &project->block_fields);
        project->saves++;
        project->is_copy = false;
        alt_io_facts_mark_saved(&project->facts);
        project->layout_revision = allot_city_layout_revision(project->loading.city);
        project->loading.strays.count = 0;
        allot_city_mark_saved(project->loading.city);
    }
    return alt_io_leave(package->io, status);
}
