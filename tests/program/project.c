// The GeoPackage as a project file, and `subdivide --previous`.
#include "support/session.h"

#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Two blocks of 90 by 50 m, between streets that cross with no vertex in common.
static void save_town(const char *path, double middle, bool with_ids)
{
    const char *const ids[] = {"street_id,", "11,", "12,", "13,", "14,", "15,"}, *const none[] = {
                                                                                     "", "", "",
                                                                                     "", "", ""};
    const char *const *id = with_ids ? ids : none;
    save(path, text_of("%sname,wkt\n%sSouth,\"LINESTRING (0 0, 200 0)\"\n%sNorth,\"LINESTRING (0 "
                       "60, 200 60)\"\n"
                       "%sWest,\"LINESTRING (0 0, 0 60)\"\n%sMill,\"LINESTRING (%g -20, %g 80)\"\n"
                       "%sEast,\"LINESTRING (200 0, 200 60)\"\n",
                       id[0], id[1], id[2], id[3], id[4], middle, middle, id[5]));
}

static void make_result(const char *options)
{
    save_town("town.csv", 100, true);
    succeeds(text_of("subdivide town.csv -o town.gpkg %s", options));
}

static void add_users_fields(void)
{
    sql("town.gpkg", "ALTER TABLE parcels ADD COLUMN owner TEXT");
    sql("town.gpkg", "ALTER TABLE parcels ADD COLUMN price INTEGER");
    sql("town.gpkg", "ALTER TABLE parcels ADD COLUMN sold DATE");
    sql("town.gpkg", "ALTER TABLE parcels ADD COLUMN deed BLOB");
    sql("town.gpkg", "UPDATE parcels SET price = 9007199254740993 + parcel_id");
    sql("town.gpkg", "UPDATE parcels SET owner = ' =Zoë''s; 007 ', sold = '2001-02-03', deed = "
                     "x'00ff' WHERE parcel_id = 1");
    sql("town.gpkg", "UPDATE parcels SET owner = '' WHERE parcel_id = 2");
}

// The user's values of all parcels that have any, retired or not.
static const char *users_values(const char *path)
{
    bool retired =
        strcmp(sql(path, "SELECT count(*) FROM gpkg_contents WHERE table_name = 'retired'"), "0") !=
        0;
    const char *row =
        "SELECT parcel_id || quote(owner) || quote(price) || quote(sold) || quote(deed) AS v FROM";
    return sql(
        path,
        text_of("SELECT group_concat(v) FROM (%s parcels WHERE price UNION ALL %s %s ORDER BY v)",
                row, row, retired ? "retired" : "parcels WHERE 0"));
}

static const char *parcels_in(const char *path)
{
    return sql(path,
               "SELECT group_concat(v) FROM (SELECT parcel_id || ' ' || block_id || ' ' || seed || "
               "kind || "
               "edge_roles || street_widths || hex(geom) AS v FROM parcels ORDER BY parcel_id)");
}

static const char *wholeness(const char *path)
{
    return sql(
        path,
        "SELECT (SELECT * FROM pragma_integrity_check) || ' ' || ((SELECT count(*) FROM parcels) = "
        "(SELECT count(*) FROM rtree_parcels_geom JOIN parcels ON id = fid WHERE "
        "abs(minx - ST_MinX(geom)) < 1)) || ' ' || ((SELECT count(*) FROM parcels) = "
        "(SELECT feature_count FROM gpkg_ogr_contents WHERE table_name = 'parcels'))");
}

static void previous_carries_fields_exactly(void **state)
{
    (void)state;
    make_result("--area-max 400");
    add_users_fields();
    sql("town.gpkg", "UPDATE blocks SET irregularity = 0.9 WHERE block_id = 2");
    save_town("moved.csv", 40, true);
    succeeds("subdivide moved.csv --previous town.gpkg -o moved.gpkg --area-max 900 --json");
    assert_true(figure("retired") > 5);
    assert_string_equal(users_values("moved.gpkg"), users_values("town.gpkg"));
    assert_string_equal(type_of("moved.gpkg", "parcels", "sold"),
                        type_of("town.gpkg", "parcels", "sold"));
    assert_string_equal(column("moved.gpkg", "blocks", "block_seed"),
                        column("town.gpkg", "blocks", "block_seed"));
    assert_string_equal(column("moved.gpkg", "blocks", "irregularity"), "NULL|0.9");

    int64_t retired = figure("retired");
    succeeds("subdivide town.csv --previous moved.gpkg -o back.gpkg --area-max 400 --json");
    assert_true(figure("retired") < retired / 2);
    assert_string_equal(users_values("back.gpkg"), users_values("town.gpkg"));
}

static void previous_knows_streets_by_position(void **state)
{
    (void)state;
    make_result("--style recursive --area-max 400");
    save_town("plain.csv", 100, false);
    succeeds("subdivide plain.csv --previous town.gpkg -o same.gpkg --json");
    assert_int_equal(figure("made") + figure("changed") + figure("gone"), 0);
    assert_string_equal(parcels_in("same.gpkg"), parcels_in("town.gpkg"));
    save_town("plain.csv", 104, false);
    succeeds("subdivide plain.csv --previous town.gpkg -o moved.gpkg");
    assert_string_equal(column("moved.gpkg", "streets", "street_id"), "11|12|13|14|15");
    assert_string_equal(column("moved.gpkg", "streets", "name"), "South|North|West|Mill|East");
}

static void previous_follows_polygons_and_may_be_the_output(void **state)
{
    (void)state;
    const char *west = "\"POLYGON ((0 0, 90 0, 90 50, 0 50, 0 0))\"";
    save("a.csv",
         text_of("use,wkt\nw,%s\ne,\"POLYGON ((100 0, 190 0, 190 50, 100 50, 100 0))\"\n", west));
    save("b.csv",
         text_of("use,wkt\nE,\"POLYGON ((100 0, 200 0, 190 50, 100 50, 100 0))\"\nW,%s\n", west));
    succeeds("subdivide a.csv -o town.gpkg");
    add_users_fields();
    const char *values = users_values("town.gpkg");
    succeeds("subdivide b.csv --previous town.gpkg -o town.gpkg --overwrite");
    assert_string_equal(column("town.gpkg", "blocks", "use"), "W|E");
    assert_string_equal(users_values("town.gpkg"), values);
    fails(1, "subdivide b.csv --previous a.csv", "a.csv is no earlier result");
}

static void move_first_block(session s, double by)
{
    int64_t block = 1;
    allot_selection selection = {sizeof selection, .blocks = &block, .block_count = 1};
    allot_motion motion = {sizeof motion, .shift = {by, 0}};
    assert_ok(allot_city_transform(s.context, s.city, &selection, &motion));
}

static void opening_keeps_the_saved_parcels(void **state)
{
    (void)state;
    make_result("--area-max 400");
    // As if a later release would divide these blocks another way.
    sql("town.gpkg", "UPDATE allot_project SET value = '2000' WHERE key = 'lots.area_max'");
    const char *before = parcels_in("town.gpkg");
    session s = open_project("town.gpkg");
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_NODES), 8);
    assert_int_equal(allot_city_undo_count(s.city), 0);
    assert_null(allot_io_note(s.io, 0));
    save_project(s);
    end_session(s);
    assert_string_equal(parcels_in("town.gpkg"), before);
    assert_string_equal(sql("town.gpkg", "SELECT count(*) FROM streets WHERE name = 'Mill'"), "3");
}

static void saving_writes_only_changes_and_keeps_others_work(void **state)
{
    (void)state;
    make_result("");
    add_users_fields();
    const char *values = users_values("town.gpkg");
    session s = open_project("town.gpkg");
    save_project(s);
    sql("town.gpkg", "CREATE TABLE wells (depth REAL)");
    sql("town.gpkg", "INSERT INTO wells VALUES (12.5)");
    sql("town.gpkg", "ALTER TABLE blocks ADD COLUMN ward TEXT");
    sql("town.gpkg", "UPDATE blocks SET ward = 'N'");
    sql("town.gpkg", "UPDATE parcels SET flags = 'as it was'");
    assert_ok(allot_city_set_param(s.context, s.city, (int64_t[]){2}, 1, "lots", "2"));
    save_project(s);
    assert_string_equal(
        sql("town.gpkg",
            "SELECT group_concat(DISTINCT block_id) FROM parcels WHERE flags = 'as it was'"),
        "1");
    assert_string_equal(sql("town.gpkg", "SELECT count(*) FROM parcels WHERE block_id = 2"), "2");
    assert_string_equal(sql("town.gpkg", "SELECT depth FROM wells"), "12.5");
    assert_string_equal(column("town.gpkg", "blocks", "ward"), "N|N");
    assert_string_equal(users_values("town.gpkg"), values);
    assert_string_equal(wholeness("town.gpkg"), "ok 1 1");
    assert_near(area_of("town.gpkg", "retired"), 90 * 50, 2000);
    assert_ok(allot_city_undo(s.context, s.city));
    save_project(s);
    assert_string_equal(sql("town.gpkg", "SELECT count(*) FROM retired"), "0");
    assert_string_equal(users_values("town.gpkg"), values);
    end_session(s);
}

static void check_reopened(const char *path, int64_t street, int64_t last_id, allot_point place)
{
    session s = open_project(path);
    assert_int_equal(allot_city_get_street(s.city, street)->street->point_count, 4);
    assert_int_equal(allot_city_get_block(s.city, 1)->state, ALLOT_CITY_LOCKED);
    assert_string_equal(allot_params_get(allot_city_params(s.city, ALLOT_SCOPE_LOTS), "area_max"),
                        "2000");
    assert_int_equal(allot_city_last_id(s.city, ALLOT_LAYER_PARCELS), last_id);
    int64_t retired;
    allot_window spot = {{place.x - 1e-5, place.y - 1e-5}, {place.x + 1e-5, place.y + 1e-5}};
    assert_int_equal(allot_city_find(s.city, ALLOT_LAYER_RETIRED, &spot, &retired, 1), 1);
    assert_int_equal(allot_city_value(s.city, ALLOT_LAYER_RETIRED, retired, 1).integer,
                     9007199254740993 + retired);
    assert_null(allot_io_note(s.io, 0));
    end_session(s);
}

// In degrees, so that every coordinate goes through a projection and back.
static void a_project_holds_all_that_editing_needs(void **state)
{
    (void)state;
    make_result("--crs EPSG:32631 --output-crs EPSG:4326 --area-max 400");
    add_users_fields();
    session s = open_project("town.gpkg");
    allot_point end = allot_city_get_street(s.city, 15)->line->points[0],
                handles[] = {{end.x + 9, end.y + 20}, {end.x + 9, end.y + 40}};
    assert_ok(allot_city_bend_street(s.context, s.city, 15, handles, 2, true));
    assert_ok(allot_city_lock(s.context, s.city, ALLOT_LAYER_BLOCKS, 1, true));
    assert_ok(allot_city_set_param(s.context, s.city, NULL, 0, "area_max", "2000"));
    assert_ok(allot_city_set_param(s.context, s.city, NULL, 0, "width_max", "90"));
    save_project(s);
    int64_t retired, last_id = allot_city_last_id(s.city, ALLOT_LAYER_PARCELS);
    assert_true(allot_city_find(s.city, ALLOT_LAYER_RETIRED, NULL, &retired, 1) > 0);
    allot_point place = allot_city_get_retired(s.city, retired)->place;
    allot_io_writer *writer;
    assert_ok(allot_io_writer_new(s.io, "copy.gpkg", NULL, &writer));
    assert_ok(allot_io_city_write(writer, s.city));
    assert_ok(allot_io_writer_commit(writer));
    allot_io_writer_free(writer);
    end_session(s);
    check_reopened("town.gpkg", 15, last_id, place);
    check_reopened("copy.gpkg", 15, last_id, place);
}

static void a_project_may_start_empty(void **state)
{
    (void)state;
    session s = new_session();
    assert_ok(allot_city_new(s.context, &s.city));
    assert_ok(allot_io_project_create(s.io, "new.gpkg", false, s.city, &s.project));
    end_session(s);
    s = open_project("new.gpkg");
    allot_point loop[] = {{0, 0}, {100, 0}, {100, 60}, {0, 60}, {0, 0}};
    assert_ok(allot_city_add_street(
        s.context, s.city, &(allot_street){sizeof(allot_street), loop, 5, .width = 10}, NULL));
    save_project(s);
    end_session(s);
    assert_near(area_of("new.gpkg", "parcels"), 90 * 50, 1e-6);
    succeeds("subdivide new.gpkg --json");
    assert_int_equal(figure("blocks"), 1);
}

static void rows_that_others_added_get_ids(void **state)
{
    (void)state;
    make_result("");
    sql("town.gpkg", "UPDATE streets SET street_id = NULL WHERE name = 'East'");
    sql("town.gpkg", "UPDATE parcels SET parcel_id = 1 WHERE parcel_id = 2");
    sql("town.gpkg", "DELETE FROM parcels WHERE block_id = 2");
    session s = open_project("town.gpkg");
    save_project(s);
    end_session(s);
    assert_string_equal(
        sql("town.gpkg", "SELECT count(*) || count(street_id) FROM streets WHERE name = 'East'"),
        "11");
    assert_string_equal(
        sql("town.gpkg", "SELECT count(*) - count(DISTINCT parcel_id) FROM parcels"), "0");
    assert_near(area_of("town.gpkg", "parcels"), 2 * 90 * 50, 1e-6);
}

static void later_formats_and_second_writers_are_refused(void **state)
{
    (void)state;
    make_result("");
    session first = open_project("town.gpkg"), second = open_project("town.gpkg");
    move_first_block(first, 7);
    save_project(first);
    const char *saved = parcels_in("town.gpkg");
    move_first_block(second, -7);
    assert_int_equal(allot_io_project_save(second.project), ALLOT_BAD_FILE);
    assert_has(allot_context_error(second.context), "by another program");
    assert_string_equal(parcels_in("town.gpkg"), saved);
    end_session(first);
    end_session(second);
    sql("town.gpkg", "UPDATE allot_project SET value = '99' WHERE key = 'format_version'");
    fails(1, "subdivide town.csv --previous town.gpkg", "format version 99");
    session s = new_session();
    assert_int_equal(allot_io_project_open(s.io, "town.gpkg", &s.project), ALLOT_BAD_FILE);
    assert_has(allot_context_error(s.context), "use a newer allot");
    end_session(s);
}

// SQLite's own write call, behind one that kills the process when so many writes have been made.
static ssize_t (*real_write)(int, const void *, size_t, off_t);
static int writes_left;

static ssize_t fatal_write(int file, const void *bytes, size_t count, off_t offset)
{
    if (writes_left-- == 0) (void)raise(SIGKILL);
    return real_write(file, bytes, count, offset);
}

static int save_and_die_at(int write)
{
    pid_t child = fork();
    if (child != 0) return finish(child);
    session s = open_project("work.gpkg");
    move_first_block(s, 30);
    sqlite3_vfs *system = sqlite3_vfs_find(NULL);
    const char *name = system->xGetSystemCall(system, "pwrite64") ? "pwrite64" : "pwrite";
    real_write = (ssize_t(*)(int, const void *, size_t, off_t))system->xGetSystemCall(system, name);
    system->xSetSystemCall(system, name, (sqlite3_syscall_ptr)fatal_write);
    writes_left = write;
    _exit(allot_io_project_save(s.project) != ALLOT_OK);
}

static void copy_to_work(void)
{
    (void)unlink("work.gpkg");
    (void)unlink("work.gpkg-journal");
    sqlite3 *database;
    sqlite3_open("town.gpkg", &database);
    assert_int_equal(sqlite3_exec(database, "VACUUM INTO 'work.gpkg'", NULL, NULL, NULL),
                     SQLITE_OK);
    sqlite3_close(database);
}

static void a_save_that_is_killed_leaves_the_file_before_or_after(void **state)
{
    (void)state;
    make_result("");
    add_users_fields();
    const char *before = parcels_in("town.gpkg"), *values = users_values("town.gpkg");
    int kills = 0, status;
    for (int write = 0;; write += 5, kills++) {
        copy_to_work();
        status = save_and_die_at(write);
        end_session(open_project("work.gpkg"));
        assert_string_equal(wholeness("work.gpkg"), "ok 1 1");
        assert_string_equal(users_values("work.gpkg"), values);
        if (status != 128 + SIGKILL) break;
        assert_string_equal(parcels_in("work.gpkg"), before);
    }
    assert_int_equal(status, 0);
    assert_true(kills >= 8);
    assert_string_not_equal(parcels_in("work.gpkg"), before);
    assert_near(area_of("work.gpkg", "parcels"), area_of("work.gpkg", "blocks"), 1e-6);
}

static void count_misfits(void *count, const char *message)
{
    *(int *)count += strstr(message, "do not fit") != NULL;
}

static int misfit_notices(const char *path)
{
    int count = 0;
    session s = new_session();
    allot_context_on_notice(s.context, count_misfits, &count);
    assert_ok(allot_io_project_open(s.io, path, &s.project));
    end_session(s);
    return count;
}

static void only_streets_that_were_changed_give_a_warning_of_misfits(void **state)
{
    (void)state;
    succeeds("subdivide \"" SOURCE_FOLDER "/examples/town.geojson\" -o town.gpkg");
    assert_int_equal(misfit_notices("town.gpkg"), 0);
    sql("town.gpkg", "UPDATE streets SET width = 13 WHERE name = 'Baker Street'");
    assert_int_equal(misfit_notices("town.gpkg"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(previous_carries_fields_exactly),
        USER_TEST(previous_knows_streets_by_position),
        USER_TEST(previous_follows_polygons_and_may_be_the_output),
        USER_TEST(opening_keeps_the_saved_parcels),
        USER_TEST(saving_writes_only_changes_and_keeps_others_work),
        USER_TEST(a_project_holds_all_that_editing_needs),
        USER_TEST(a_project_may_start_empty),
        USER_TEST(only_streets_that_were_changed_give_a_warning_of_misfits),
        USER_TEST(rows_that_others_added_get_ids),
        USER_TEST(later_formats_and_second_writers_are_refused),
        USER_TEST(a_save_that_is_killed_leaves_the_file_before_or_after)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
