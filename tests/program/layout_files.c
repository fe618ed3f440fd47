// A layout in a file: one form for the command line and for projects, and those of release 0.1.
#include "geometry/predicates.h"
#include "support/session.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RELEASED(name) SOURCE_FOLDER "/tests/program/released/layout-" name
#define FIELD "\"" SOURCE_FOLDER "/examples/field.geojson\""

#define check(s, call)                                                                             \
    do {                                                                                           \
        if ((call) != ALLOT_OK) fail_msg("%s", allot_context_error((s).context));                  \
    } while (0)

static const char *key(const char *path, const char *name)
{
    return sql(
        path,
        text_of("SELECT ifnull(max(value), 'none') FROM allot_project WHERE key = '%s'", name));
}

static double number(const char *path, const char *statement)
{
    return strtod(sql(path, statement), NULL);
}

static void copy_file(const char *from, const char *to)
{
    static char bytes[1 << 18];
    FILE *file = fopen(from, "rb");
    assert_non_null(file);
    size_t count = fread(bytes, 1, sizeof bytes, file);
    assert_true(feof(file) && fclose(file) == 0);
    save_bytes(to, bytes, count);
}

static allot_layout *layout_of(session s)
{
    allot_layout *layout;
    check(s, allot_city_get_layout(s.context, s.city, &layout));
    return layout;
}

static void set_layout(session s, allot_layout *layout)
{
    check(s, allot_city_set_layout(s.context, s.city, layout));
    allot_layout_free(layout);
}

static allot_layout_figures figures_of(session s)
{
    allot_layout *layout = layout_of(s);
    allot_plan *plan;
    check(s, allot_layout_plan(s.context, layout, &plan));
    allot_layout_figures figures = *allot_plan_figures(plan);
    allot_plan_free(plan);
    allot_layout_free(layout);
    return figures;
}

static void make_level(session s)
{
    allot_layout *layout = layout_of(s);
    check(s, allot_layout_step(s.context, layout));
    set_layout(s, layout);
}

static int count_parts(session s, allot_site_kind kind)
{
    int count = 0;
    const allot_site_part *part;
    for (int64_t i = 0; (part = allot_site_get(allot_city_site(s.city), i)); i++)
        count += part->kind == kind;
    return count;
}

static void export_layout(session s, const char *path)
{
    allot_io_writer *writer;
    allot_io_write_options options = {sizeof options, .main_layer = "parcels"};
    check(s, allot_io_writer_new(s.io, path, &options, &writer));
    check(s, allot_io_city_write_layout(writer, s.city));
    check(s, allot_io_writer_commit(writer));
    allot_io_writer_free(writer);
}

// Every polygon of `wanted` is in `got`, with no vertex further than `reach` metres from its line.
// Just `rounded` of them end on a street's end, which release 0.1 cut square and is now round.
static void assert_same_shapes(const char *wanted, const char *got, const char *name, double reach,
                               int rounded)
{
    session s = new_session();
    allot_io_layer *layers[2];
    allot_io_read_options how = {sizeof how, name, .shapes = ALLOT_IO_POLYGON};
    check(s, allot_io_read(s.io, got, &how, &layers[1]));
    how.layer = strstr(wanted, ".csv") ? NULL : name;
    check(s, allot_io_read(s.io, wanted, &how, &layers[0]));
    int64_t count = allot_io_layer_count(layers[0]);
    assert_int_equal(allot_io_layer_count(layers[1]), count);
    for (int64_t i = 0; i < count; i++) {
        double least = INFINITY;
        for (int64_t k = 0; k < count; k++) {
            const allot_polygon *a = &allot_io_layer_get(layers[0], i)->outline,
                                *b = &allot_io_layer_get(layers[1], k)->outline;
            double most = 0;
            for (int32_t v = 0; v < a->ring_ends[0]; v++) {
                double near = INFINITY;
                for (int32_t e = 0, n = b->ring_ends[0]; e < n; e++)
                    near = fmin(near, alt_segment_distance_squared(
                                          b->points[e], b->points[(e + 1) % n], a->points[v]));
                most = fmax(most, near);
            }
            least = fmin(least, most);
        }
        rounded -= sqrt(least) > reach;
        assert_near(sqrt(least), 0, 5); // Half the street's width.
    }
    assert_int_equal(rounded, 0);
    allot_io_layer_free(layers[0]);
    allot_io_layer_free(layers[1]);
    end_session(s);
}

static void the_command_line_and_a_project_take_turns(void **state)
{
    (void)state;
    succeeds("layout " FIELD " --area-min 2000 --pattern tree --levels 3 -o plan.gpkg");
    assert_string_equal(key("plan.gpkg", "format_version"), "1");
    session s = open_project("plan.gpkg");
    assert_int_equal(allot_city_undo_count(s.city), 0);
    assert_int_equal(count_parts(s, ALLOT_SITE_LAND), 1);
    assert_int_equal(count_parts(s, ALLOT_SITE_STREET), 0);
    assert_string_equal(allot_params_get(allot_city_site_params(s.city), "pattern"), "tree");
    allot_layout *layout = layout_of(s);
    check(s, allot_layout_unsplit(s.context, layout, 3, NULL));
    check(s, allot_layout_choose(s.context, layout, 3, 1));
    check(s, allot_layout_set_park(s.context, layout, 3, true));
    set_layout(s, layout);
    make_level(s);
    save_project(s);
    export_layout(s, "before.gpkg");
    end_session(s);
    s = open_project("plan.gpkg");
    export_layout(s, "after.gpkg");
    end_session(s);
    const char *ids = "SELECT group_concat(parcel_id || ':' || round(area)) FROM (SELECT * FROM "
                      "parcels ORDER BY parcel_id)";
    assert_string_equal(sql("after.gpkg", ids), sql("before.gpkg", ids));
    assert_string_equal(key("plan.gpkg", "format_version"), "2");
    assert_string_equal(
        sql("plan.gpkg", "SELECT count(*) FROM plots JOIN parcels ON plot_id = parcel_id"), "15");

    succeeds("layout plan.gpkg --levels 1 -o next.gpkg --json");
    assert_int_equal(figure("levels"), 5);
    assert_int_equal(figure("parcels"), 29);
    assert_null(strstr(load(".out"), "have been edited"));
    s = open_project("next.gpkg");
    layout = layout_of(s);
    int64_t park = (int64_t)number("next.gpkg", "SELECT plot_id FROM plots WHERE park");
    for (int i = 0; i < 3; i++) check(s, allot_layout_unsplit(s.context, layout, park, NULL));
    set_layout(s, layout);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 1);
    end_session(s);
}

static void a_drag_is_saved_in_the_plots_and_undone(void **state)
{
    (void)state;
    save("site.csv", "WKT\n\"POLYGON ((0 0,400 0,400 300,0 300,0 0))\"\n");
    succeeds("layout site.csv --crs local --area-min 3000 -o plan.gpkg");
    session s = open_project("plan.gpkg");
    assert_true(figures_of(s).finished && figures_of(s).energy_before > 0);
    int64_t corner = allot_city_nearest(s.city, ALLOT_LAYER_NODES, (allot_point){0, 0}, 1, NULL);
    check(s, allot_city_move_node(s.context, s.city, corner, (allot_point){-20, -10}));
    save_project(s);
    allot_layout_figures dragged = figures_of(s);
    assert_true(dragged.area > 120500 && !dragged.finished);
    assert_near(area_of("plan.gpkg", "plots"), dragged.area, 0.01);
    session other = open_project("plan.gpkg");
    assert_int_equal(figures_of(other).plots, dragged.plots);
    assert_near(figures_of(other).street_length, dragged.street_length, 0.01);
    end_session(other);

    check(s, allot_city_undo(s.context, s.city));
    save_project(s);
    assert_near(area_of("plan.gpkg", "plots"), 120000, 0.01);
    assert_string_equal(key("plan.gpkg", "layout_finished"), "1");

    check(s, allot_city_end_layout(s.context, s.city, true));
    save_project(s);
    end_session(s);
    assert_string_equal(sql("plan.gpkg", "SELECT count(*) FROM plots"), "0");
    s = open_project("plan.gpkg");
    assert_null(allot_city_site(s.city));
    assert_null(allot_io_note(s.io, 0));
    end_session(s);
}

static void a_bare_site_is_saved_with_all_its_parts(void **state)
{
    (void)state;
    save("site.csv", "WKT\n\"POLYGON ((13 52,13.006 52,13.006 52.003,13 52.003,13 52))\"\n");
    save("lane.csv", "WKT,width\n\"LINESTRING (13.002 51.999,13.002 52.004)\",14\n");
    save("river.csv", "WKT\n\"LINESTRING (13 52,13.006 52)\"\n");
    save("park.csv",
         "WKT\n\"POLYGON ((13.004 52.001,13.005 52.001,13.005 52.002,13.004 52.002,13.004 "
         "52.001))\"\n");
    session s = new_session();
    allot_io_site *site;
    allot_io_site_options how = {sizeof how, .streets = "lane.csv", .no_street = "river.csv",
                                 .parks = "park.csv", .corners = "site.csv"};
    check(s, allot_io_set_crs(s.io, "EPSG:4326"));
    check(s, allot_io_site_read(s.io, "site.csv", &how, &site));
    check(s, allot_city_new(s.context, &s.city));
    check(s, allot_io_site_put(site, s.city));
    allot_io_site_free(site);
    double area = figures_of(s).area;
    check(s, allot_io_project_create(s.io, "town.gpkg", false, s.city, &s.project));
    end_session(s);
    assert_string_equal(key("town.gpkg", "format_version"), "1");

    s = open_project("town.gpkg");
    assert_false(allot_city_has_layout(s.city));
    for (allot_site_kind kind = 0; kind <= ALLOT_SITE_CORNERS; kind++)
        assert_int_equal(count_parts(s, kind), 1);
    assert_near(figures_of(s).area, area, 0.1);
    succeeds("layout town.gpkg --levels 2 --json");
    make_level(s);
    make_level(s);
    assert_int_equal(figures_of(s).plots, figure("parcels"));
    save_project(s);
    end_session(s);
    succeeds("layout town.gpkg -o plan.gpkg --json");
    assert_int_equal(figure("small") + figure("landlocked"), 0);
    assert_string_equal(sql("plan.gpkg", "SELECT count(*) FROM streets WHERE width = 0"), "0");
}

static void plots_that_a_gis_has_changed_still_go_on(void **state)
{
    (void)state;
    succeeds("layout " FIELD " --area-min 4000 --levels 3 -o plan.gpkg");
    sql("plan.gpkg", "DROP TRIGGER IF EXISTS rtree_plots_geom_update3");
    sql("plan.gpkg", "DROP TRIGGER IF EXISTS rtree_plots_geom_update4");
    sql("plan.gpkg", "UPDATE plots SET lineage = 'see map' WHERE plot_id = 1");
    sql("plan.gpkg", "UPDATE plots SET lineage = NULL, plot_id = 3 WHERE plot_id = 2");
    succeeds("layout plan.gpkg --json");
    assert_has(load(".out"), "1 plots have a lineage that cannot be followed");
    assert_int_equal(figure("small") + figure("landlocked"), 0);
    session s = open_project("plan.gpkg");
    make_level(s);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 16);
    end_session(s);

    sql("plan.gpkg", "DELETE FROM plots");
    s = open_project("plan.gpkg");
    assert_has(allot_io_note(s.io, 0), "opens without its layout");
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 8);
    end_session(s);
}

static void released_layouts_open_as_they_were_saved(void **state)
{
    (void)state;
    const struct {
        const char *path;
        int64_t plots, levels, streets, parks;
    } files[] = {{RELEASED("unfinished.gpkg"), 9, 2, 1, 1},
                 {RELEASED("finished.gpkg"), 32, 5, 0, 0}};
    for (int i = 0; i < 2; i++) {
        const char *path = text_of("plan-%d.gpkg", i);
        copy_file(files[i].path, path);
        session s = open_project(path);
        assert_null(allot_io_note(s.io, 0));
        assert_int_equal(figures_of(s).plots, files[i].plots);
        assert_int_equal(figures_of(s).levels, files[i].levels);
        assert_int_equal(count_parts(s, ALLOT_SITE_STREET), files[i].streets);
        assert_int_equal(count_parts(s, ALLOT_SITE_PARK), files[i].parks);
        save_project(s);
        assert_same_shapes(files[i].path, path, "parcels", 1e-9, 0);
        export_layout(s, text_of("again-%d.gpkg", i));
        assert_same_shapes(files[i].path, text_of("again-%d.gpkg", i), "plots", 1e-5, 0);
        while (!figures_of(s).finished) make_level(s);
        assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), figures_of(s).plots);
        end_session(s);
        succeeds(text_of("layout \"%s\" --json", files[i].path));
        assert_int_equal(figure("small") + figure("landlocked"), 0);
    }
}

// The log has every kind of move but the two that only repeat steps. If this fails, the method has
// changed, and the work in such files with it.
static void a_released_log_of_moves_becomes_geometry(void **state)
{
    (void)state;
    copy_file(RELEASED("moves.gpkg"), "town.gpkg");
    succeeds("layout town.gpkg --levels 0 --no-optimize -o read.gpkg");
    assert_same_shapes(RELEASED("moves-parcels.csv"), "read.gpkg", "parcels", 0.001, 2);
    for (int turn = 0; turn < 2; turn++) {
        session s = open_project("town.gpkg");
        assert_null(allot_io_note(s.io, 0));
        assert_int_equal(allot_city_undo_count(s.city), 0);
        assert_int_equal(count_parts(s, ALLOT_SITE_STREET) + count_parts(s, ALLOT_SITE_NO_STREET),
                         2);
        assert_true(figures_of(s).energy_before > 0);
        save_project(s);
        allot_layout *layout = layout_of(s);
        check(s, allot_layout_unsplit(
                     s.context, layout,
                     allot_layout_plot_at(layout, allot_city_get_parcel(s.city, 1)->centre), NULL));
        allot_layout_free(layout);
        end_session(s);
        assert_string_equal(key("town.gpkg", "editor.layout"), "none");
        assert_same_shapes(RELEASED("moves-parcels.csv"), "town.gpkg", "parcels", 0.001, 2);
    }
}

static void a_spoilt_log_opens_as_far_as_it_goes(void **state)
{
    (void)state;
    copy_file(RELEASED("moves.gpkg"), "town.gpkg");
    sql("town.gpkg", "UPDATE allot_project SET value = replace(value, '\"park\",', '\"lake\",')");
    session s = open_project("town.gpkg");
    assert_has(allot_io_note(s.io, 0), "could not be restored in full");
    assert_int_equal(figures_of(s).levels, 2);
    end_session(s);
    sql("town.gpkg", "UPDATE allot_project SET value = '{' WHERE key = 'editor.layout'");
    s = open_project("town.gpkg");
    assert_null(allot_city_site(s.city));
    end_session(s);
    fails(1, "layout town.gpkg", "the record of its layout is spoilt");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(the_command_line_and_a_project_take_turns),
        USER_TEST(a_drag_is_saved_in_the_plots_and_undone),
        USER_TEST(a_bare_site_is_saved_with_all_its_parts),
        USER_TEST(plots_that_a_gis_has_changed_still_go_on),
        USER_TEST(released_layouts_open_as_they_were_saved),
        USER_TEST(a_released_log_of_moves_becomes_geometry),
        USER_TEST(a_spoilt_log_opens_as_far_as_it_goes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
