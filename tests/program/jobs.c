// The job layer, as another program would call it.
#include "allot_jobs.h"
#include "support/user.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static allot_context *context;
static allot_io *io;
static allot_request *request;
static allot_summary *summary;

#define OK(call) assert_int_equal(call, ALLOT_OK)

static void end_job(void)
{
    allot_summary_free(summary);
    allot_request_free(request);
    allot_io_free(io);
    summary = NULL, request = NULL, io = NULL;
}

static int enter(void **state)
{
    if (enter_folder(state) != 0) return -1;
    context = allot_context_new(NULL);
    save_streets("streets.csv");
    save("block.csv", "WKT\n\"POLYGON ((0 0,120 0,120 60,0 60,0 0))\"\n");
    return 0;
}

static int leave(void **state)
{
    end_job();
    allot_context_free(context);
    return leave_folder(state);
}

#define JOB_TEST(test) cmocka_unit_test_setup_teardown(test, enter, leave)

static void set(allot_option option, const char *text)
{
    OK(allot_request_set_text(request, option, text));
}

// A new request for the allot_io in hand. Both paths may be NULL.
static void ask(allot_command command, const char *input, const char *output)
{
    allot_request_free(request);
    OK(allot_request_new(context, command, &request));
    set(ALLOT_OPTION_INPUT, input);
    set(ALLOT_OPTION_OUTPUT, output);
}

static void begin(allot_command command, const char *input, const char *output)
{
    end_job();
    OK(allot_io_new(context, &io));
    ask(command, input, output);
}

static allot_status attempt(void)
{
    allot_summary_free(summary);
    return allot_job_run(io, request, &summary);
}

static void is_refused(allot_status got, allot_status status, allot_code code)
{
    if (got != status || allot_context_code(context) != code)
        fail_msg("status %d, code %d: %s", got, allot_context_code(context),
                 allot_context_error(context));
    assert_non_null(allot_code_name(code));
}

// The job also leaves no summary and no file.
static void run_fails(allot_status status, allot_code code)
{
    const char *before = listing();
    is_refused(attempt(), status, code);
    assert_null(summary);
    assert_string_equal(listing(), before);
}

static void run(void)
{
    if (attempt() != ALLOT_OK) fail_msg("%s", allot_context_error(context));
}

static int count_notes(allot_note_code code)
{
    int count = 0;
    for (int32_t i = 0; allot_io_note(io, i); i++) count += allot_io_note_code(io, i) == code;
    assert_non_null(allot_note_code_name(code));
    return count;
}

// Two blocks of 90 by 50 m, each in `lots` equal parts.
static void make_town(const char *path, const char *lots)
{
    begin(ALLOT_COMMAND_SUBDIVIDE, "streets.csv", path);
    OK(allot_request_set_param(request, "lots", lots));
    run();
}

static allot_city *open_town(void)
{
    make_town("town.gpkg", "3");
    begin(ALLOT_COMMAND_OPEN, "town.gpkg", NULL);
    run();
    allot_city *city = summary->city;
    summary->city = NULL;
    return city;
}

static void give(allot_in_memory memory)
{
    memory.size = sizeof memory;
    allot_request_in_memory(request, &memory);
}

// ---- The table and requests

static void check_row(allot_command command, int32_t index, const allot_option_info *row)
{
    assert_true(*row->name && *row->help && !strchr(row->name, '-'));
    assert_int_equal(row->form == ALLOT_FORM_SWITCH, !row->value_name);
    assert_int_equal(row->form == ALLOT_FORM_CHOICE, row->choices != NULL);
    assert_int_equal(row->form == ALLOT_FORM_NUMBER || row->form == ALLOT_FORM_INTEGER,
                     row->least < row->most);
    for (int32_t i = 0; i < index; i++) {
        const allot_option_info *earlier = allot_option_at(command, i);
        assert_int_not_equal(earlier->option, row->option);
        assert_string_not_equal(earlier->name, row->name);
        assert_true(earlier->flags & ALLOT_ROW_INPUT || !(row->flags & ALLOT_ROW_INPUT));
    }
    // One flag or keyword cannot be both.
    for (allot_scope scope = 0; allot_param_count(scope) > 0; scope++)
        if (allot_request_params(request, scope) && !(row->flags & ALLOT_ROW_INPUT))
            assert_null(allot_param_find(scope, row->name));
}

static void every_command_has_sound_rows_and_runs(void **state)
{
    (void)state;
    allot_command command = 0;
    for (; allot_command_at(command); command++) {
        begin(command, NULL, NULL);
        const allot_option_info *row;
        for (int32_t i = 0; (row = allot_option_at(command, i)); i++) check_row(command, i, row);
        if (command != ALLOT_COMMAND_OPEN) run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION);
    }
    assert_true(command > ALLOT_COMMAND_STREETS);
    allot_request *none;
    is_refused(allot_request_new(context, command, &none), ALLOT_BAD_ARGUMENT,
               ALLOT_CODE_BAD_ARGUMENT);
    assert_null(none);
    assert_null(allot_option_at(command, 0));
    assert_null(allot_option_at(ALLOT_COMMAND_FIT, -1));
}

static void is_bad_value(allot_status got)
{
    is_refused(got, ALLOT_BAD_OPTION, ALLOT_CODE_BAD_VALUE);
}

static void values_are_checked_as_they_are_set(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_RENDER, NULL, NULL);
    OK(allot_request_set_number(request, ALLOT_OPTION_METRES, 250.5));
    is_bad_value(allot_request_set_number(request, ALLOT_OPTION_METRES, 4));
    is_bad_value(allot_request_set_number(request, ALLOT_OPTION_METRES, NAN));
    is_bad_value(allot_request_set_text(request, ALLOT_OPTION_METRES, "far"));
    assert_string_equal(allot_request_get(request, ALLOT_OPTION_METRES), "250.5");
    is_bad_value(allot_request_set_number(request, ALLOT_OPTION_THREADS, 1.5));
    is_bad_value(allot_request_set_pair(request, ALLOT_OPTION_SIZE, (allot_point){100.5, 0}));
    is_bad_value(allot_request_set_pair(request, ALLOT_OPTION_CENTER, (allot_point){0, INFINITY}));
    is_bad_value(allot_request_set_text(request, ALLOT_OPTION_CENTER, "12"));
    OK(allot_request_set_pair(request, ALLOT_OPTION_SIZE, (allot_point){300, 200}));
    assert_string_equal(allot_request_get(request, ALLOT_OPTION_SIZE), "300x200");
    OK(allot_request_set_switch(request, ALLOT_OPTION_NO_SCALE, true));
    assert_string_equal(allot_request_get(request, ALLOT_OPTION_NO_SCALE), "");
    set(ALLOT_OPTION_NO_SCALE, NULL);
    assert_null(allot_request_get(request, ALLOT_OPTION_NO_SCALE));

    is_refused(allot_request_set_number(request, ALLOT_OPTION_TITLE, 1), ALLOT_BAD_ARGUMENT,
               ALLOT_CODE_BAD_ARGUMENT);
    is_refused(allot_request_set_text(request, ALLOT_OPTION_NO_SCALE, "no"), ALLOT_BAD_ARGUMENT,
               ALLOT_CODE_BAD_ARGUMENT);
    is_refused(allot_request_set_text(request, ALLOT_OPTION_ZONES, "a.csv"), ALLOT_BAD_OPTION,
               ALLOT_CODE_UNKNOWN_OPTION);
    is_refused(allot_request_set_param(request, "area_max", "9"), ALLOT_BAD_OPTION,
               ALLOT_CODE_UNKNOWN_OPTION);
    OK(allot_request_set_param(request, "seed", "9"));
    assert_null(allot_request_params(request, ALLOT_SCOPE_LOTS));

    ask(ALLOT_COMMAND_FIT, NULL, NULL);
    is_bad_value(allot_request_set_text(request, ALLOT_OPTION_METHOD, "guess"));
    is_bad_value(allot_request_set_param(request, "area_max", "-1"));
    is_bad_value(allot_request_set_param(request, "rule", "nonsense"));
    OK(allot_request_set_param(request, "rule", "aspect<=4"));
    OK(allot_request_set_param(request, "rule", "area>=9"));
    assert_string_equal(allot_params_get(allot_request_params(request, ALLOT_SCOPE_LOTS), "rule"),
                        "aspect<=4;area>=9");
}

// ---- Each job

static void streets_blocks_and_skeletons(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_STREETS, "streets.csv", "lines.csv");
    OK(allot_request_set_param(request, "street_width", "12"));
    run();
    assert_true(summary->streets == 5 && summary->blocks == 0);
    assert_string_equal(column("lines.csv", NULL, "street_id"), "1|2|3|4|5");

    begin(ALLOT_COMMAND_BLOCKS, "streets.csv", "blocks.gpkg");
    run();
    assert_true(summary->streets == 5 && summary->blocks == 2 && summary->parcels == 0);
    assert_near(area_of("blocks.gpkg", "blocks"), STREETS_LAND, 1e-6);

    begin(ALLOT_COMMAND_SKELETON, "block.csv", "faces.gpkg");
    run();
    assert_int_equal(summary->faces, 4);
    assert_string_equal(column("faces.gpkg", "faces", "height"), "30|30|30|30");
}

static void subdividing_gives_what_the_program_gives(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_SUBDIVIDE, "streets.csv", "ours.gpkg");
    set(ALLOT_OPTION_PRESET, "suburb");
    allot_params *params = allot_request_params(request, ALLOT_SCOPE_LOTS);
    OK(allot_params_set_number(context, params, "seed", 4));
    run();
    succeeds("subdivide streets.csv --preset suburb --seed 4 --json -o theirs.gpkg");
    assert_int_equal(summary->parcels, figure("parcels"));
    assert_string_equal(shapes_of("ours.gpkg", "parcels"), shapes_of("theirs.gpkg", "parcels"));
    assert_null(allot_params_get(params, "area_max")); // The preset has not got into the request.
}

static void a_summary_has_its_figures_by_name_and_as_json(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_SUBDIVIDE, "streets.csv", NULL);
    OK(allot_request_set_param(request, "style", "recursive"));
    OK(allot_request_set_param(request, "area_min", "5000"));
    run();
    assert_true(summary->parcels == 2 && summary->flagged[0] == 2 && ALLOT_FLAG_SMALL == 1);
    const char *name;
    allot_value value;
    double seconds;
    assert_true(allot_summary_figure(summary, 2, &name, &value) && value.integer == 2);
    assert_string_equal(name, "parcels");
    assert_true(allot_summary_stage(summary, 0, &name, &seconds) && seconds > 0);
    assert_string_equal(name, "read");
    assert_false(allot_summary_figure(summary, -1, &name, &value));
    assert_false(allot_summary_stage(summary, 99, &name, &seconds));
    char *text;
    OK(allot_summary_json(io, summary, &text));
    json_t *object = json_loads(text, 0, NULL);
    free(text);
    assert_int_equal(json_integer_value(json_object_get(object, "small")), 2);
    assert_true(json_is_array(json_object_get(object, "notes")));
    json_decref(object);
}

static void subdividing_follows_an_earlier_result(void **state)
{
    (void)state;
    make_town("old.gpkg", "3");
    begin(ALLOT_COMMAND_SUBDIVIDE, "streets.csv", "new.gpkg");
    set(ALLOT_OPTION_PREVIOUS, "old.gpkg");
    run();
    assert_true(summary->parcels == 6 && summary->made == 0 && summary->gone == 0);
    set(ALLOT_OPTION_OUTPUT, NULL);
    OK(allot_request_set_param(request, "lots", "4"));
    run();
    assert_true(summary->parcels == 8 && summary->made - summary->gone == 2);
}

static void a_layout_and_its_figures(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_LAYOUT, "block.csv", "plan.gpkg");
    OK(allot_request_set_param(request, "area_min", "900"));
    run();
    int64_t parcels = summary->parcels;
    assert_true(parcels >= 4 && summary->levels >= 2 && summary->streets > 0);
    assert_string_equal(sql("plan.gpkg", "SELECT count(*) FROM parcels"),
                        text_of("%d", (int)parcels));

    begin(ALLOT_COMMAND_STATS, "plan.gpkg", NULL);
    OK(allot_request_set_number(request, ALLOT_OPTION_GAP, 1));
    run();
    const char *name = "";
    allot_value value = {0};
    assert_true(summary->of_layout && allot_summary_figure(summary, 1, &name, &value));
    assert_string_equal(name, "area_ha");
    assert_near(value.real, 0.72, 1e-9);
    assert_int_equal(count_notes(ALLOT_NOTE_NOT_USED), 1);
}

static void stats_compare_and_fit(void **state)
{
    (void)state;
    make_town("a.gpkg", "3");
    make_town("b.gpkg", "6");
    begin(ALLOT_COMMAND_STATS, "a.gpkg", NULL);
    OK(allot_request_set_switch(request, ALLOT_OPTION_BY_BLOCK, true));
    run();
    assert_true(!summary->of_layout && summary->parcels == 6 && summary->blocks == 2);
    assert_near(summary->measures[ALLOT_MEASURE_AREA].mean, 1500, 1e-6);
    assert_int_equal(summary->block_ids[1], 2);
    assert_int_equal(summary->block_measures[1][ALLOT_MEASURE_AREA].count, 3);

    begin(ALLOT_COMMAND_COMPARE, "a.gpkg", "report.html");
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION);
    set(ALLOT_OPTION_SECOND_INPUT, "b.gpkg");
    run();
    assert_true(summary->parcels_a == 6 && summary->parcels_b == 12 && summary->count_error == 1);
    assert_near(summary->second_measures[ALLOT_MEASURE_AREA].mean, 750, 1e-6);
    assert_near(summary->distances[ALLOT_MEASURE_AREA].wasserstein, 750, 1e-6);
    assert_has(load("report.html"), "<svg");

    begin(ALLOT_COMMAND_FIT, "b.gpkg", "fitted.gpkg");
    OK(allot_request_set_number(request, ALLOT_OPTION_K, 1));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);
    set(ALLOT_OPTION_METHOD, "moments");
    set(ALLOT_OPTION_PRESET_OUT, "preset.json");
    run();
    assert_true(summary->parcels == 12 && summary->blocks == 2);
    assert_near(area_of("fitted.gpkg", "blocks"), STREETS_LAND, 1e-3);
    assert_has(load("preset.json"), "area_max");
}

static void opening_gives_a_city_or_a_project(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_OPEN, NULL, NULL);
    OK(allot_request_set_param(request, "area_max", "333"));
    set(ALLOT_OPTION_ZONES, "block.csv");
    run();
    assert_true(summary->parcels == 0 && !summary->project);
    assert_string_equal(
        allot_params_get(allot_city_params(summary->city, ALLOT_SCOPE_LOTS), "area_max"), "333");
    assert_int_equal(count_notes(ALLOT_NOTE_NOT_USED), 1);
    OK(allot_request_set_switch(request, ALLOT_OPTION_SITE, true));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION);

    begin(ALLOT_COMMAND_OPEN, "streets.csv", "town.gpkg");
    OK(allot_request_set_param(request, "lots", "2"));
    run();
    assert_true(summary->parcels == 4 && summary->project && !summary->city);

    begin(ALLOT_COMMAND_OPEN, "town.gpkg", NULL);
    OK(allot_request_set_switch(request, ALLOT_OPTION_IN_PLACE, true));
    run();
    OK(allot_city_set_param(context, allot_io_project_city(summary->project), NULL, 0, "lots",
                            "5"));
    OK(allot_io_project_save(summary->project));
    assert_string_equal(sql("town.gpkg", "SELECT count(*) FROM parcels"), "10");
}

static void surveyed_parcels_open_as_they_are(void **state)
{
    (void)state;
    save("survey.csv", "WKT,owner\n\"POLYGON ((500 0,590 0,590 60,500 60,500 0))\",Ada\n"
                       "\"POLYGON ((590 0,620 0,620 60,590 60,590 0))\",Bo\n");
    begin(ALLOT_COMMAND_OPEN, NULL, "town.gpkg");
    OK(allot_request_set_switch(request, ALLOT_OPTION_PARCELS, true));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION);
    set(ALLOT_OPTION_INPUT, "survey.csv");
    OK(allot_request_set_switch(request, ALLOT_OPTION_SITE, true));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);
    set(ALLOT_OPTION_SITE, NULL);
    set(ALLOT_OPTION_ZONES, "block.csv");
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);
    set(ALLOT_OPTION_ZONES, NULL);
    run();
    assert_true(summary->parcels == 2 && summary->blocks == 1);
    assert_string_equal(sql("town.gpkg", "SELECT round(area) FROM parcels WHERE owner = 'Ada'"),
                        "5400");
}

static void a_saved_town_takes_no_option_for_making_it(void **state)
{
    (void)state;
    make_town("town.gpkg", "3");
    const allot_option_info *row;
    int refused = 0;
    for (int32_t i = 1; (row = allot_option_at(ALLOT_COMMAND_OPEN, i)); i++) {
        if (row->flags & ALLOT_ROW_FOR_SAVED || row->option == ALLOT_OPTION_SITE) continue;
        begin(ALLOT_COMMAND_OPEN, "town.gpkg", NULL);
        if (row->form == ALLOT_FORM_SWITCH)
            OK(allot_request_set_switch(request, row->option, true));
        else if (row->choices) set(row->option, row->choices[0]);
        else if (row->form == ALLOT_FORM_NUMBER) set(row->option, "1");
        else if (row->option == ALLOT_OPTION_DRAWING_UNIT) set(row->option, "mm");
        else set(row->option, row->form == ALLOT_FORM_PRESET ? "suburb" : "xy");
        run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_SAVED_TOWN);
        refused++;
    }
    assert_true(refused >= 10);
    begin(ALLOT_COMMAND_OPEN, "town.gpkg", NULL);
    set(ALLOT_OPTION_CRS, "local");
    set(ALLOT_OPTION_THREADS, "1");
    run();
    OK(allot_request_set_param(request, "join", "2"));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_SAVED_TOWN);
    assert_has(allot_context_error(context), "join");
}

static void a_city_is_exported_and_drawn_as_its_file_is(void **state)
{
    (void)state;
    allot_city *city = open_town();
    ask(ALLOT_COMMAND_EXPORT, NULL, "blocks.csv");
    give((allot_in_memory){.city = city});
    set(ALLOT_OPTION_MAIN_LAYER, "blocks");
    run();
    assert_int_equal(summary->parcels, 6);
    assert_string_equal(column("blocks.csv", NULL, "block_id"), "1|2");
    set(ALLOT_OPTION_CRS, "EPSG:32633");
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);

    ask(ALLOT_COMMAND_EXPORT, NULL, "saved.gpkg");
    give((allot_in_memory){.city = city});
    run();
    ask(ALLOT_COMMAND_RENDER, NULL, "city.svg");
    give((allot_in_memory){.city = city});
    set(ALLOT_OPTION_COLOR, "block_id");
    run();
    assert_int_equal(summary->features, 6);
    allot_city_free(city);
    succeeds("render saved.gpkg --color block_id -o file.svg");
    assert_string_equal(load("city.svg"), load("file.svg"));

    begin(ALLOT_COMMAND_EXPORT, "town.gpkg", NULL);
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION);
    allot_io_writer *writer;
    OK(allot_io_frame_writer_new(io, "parcels", &writer));
    give((allot_in_memory){.writer = writer});
    run();
    assert_int_equal(allot_io_writer_frame(writer, 0)->count, 6);
    allot_io_writer_free(writer);
}

static void an_output_system_holds_for_one_job(void **state)
{
    (void)state;
    begin(ALLOT_COMMAND_OPEN, "streets.csv", NULL);
    set(ALLOT_OPTION_CRS, "EPSG:32633");
    run();
    allot_city *city = summary->city;
    summary->city = NULL;
    for (int degrees = 1; degrees >= 0; degrees--) {
        ask(ALLOT_COMMAND_EXPORT, NULL, degrees ? "degrees.gpkg" : "metres.gpkg");
        give((allot_in_memory){.city = city});
        set(ALLOT_OPTION_OUTPUT_CRS, degrees ? "EPSG:4326" : NULL);
        run();
    }
    allot_city_free(city);
    assert_string_equal(system_of("degrees.gpkg"), "WGS 84");
    assert_has(system_of("metres.gpkg"), "UTM zone 33N");
}

static void massing_builds_on_a_file_or_on_part_of_a_city(void **state)
{
    (void)state;
    allot_city *city = open_town();
    ask(ALLOT_COMMAND_MASSING, NULL, NULL);
    give((allot_in_memory){.city = city, .glb = true});
    run();
    assert_true(summary->lots == 6 && summary->buildings == 6);
    assert_memory_equal(summary->glb, "glTF", 4);
    size_t whole = summary->glb_size;
    int64_t floor_area = summary->floor_area;

    allot_window west = {{499990, 5799990}, {500098, 5800070}}, far = {{0, 0}, {9, 9}};
    give((allot_in_memory){.city = city, .window = &west, .glb = true});
    run();
    assert_true(summary->lots == 3 && summary->glb_size < whole);
    give((allot_in_memory){.city = city, .window = &far, .glb = true});
    run_fails(ALLOT_BAD_ARGUMENT, ALLOT_CODE_NO_PARCELS);
    give((allot_in_memory){.city = city});
    set(ALLOT_OPTION_ZONES, "block.csv");
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);
    allot_city_free(city);

    begin(ALLOT_COMMAND_MASSING, "town.gpkg", "houses.gpkg");
    set(ALLOT_OPTION_OBJECTS, "merged");
    run();
    assert_true(summary->lot_area == STREETS_LAND && summary->floor_area == floor_area);
    assert_near(area_of("houses.gpkg", "footprints") / STREETS_LAND, summary->coverage, 1e-4);
    assert_int_equal(count_notes(ALLOT_NOTE_NOT_USED), 1);
}

static void what_is_in_memory_must_suit_the_command(void **state)
{
    (void)state;
    allot_city *city = open_town();
    const struct {
        allot_command command;
        const char *input, *output;
        allot_in_memory memory;
    } wrong[] = {
        {ALLOT_COMMAND_SUBDIVIDE, NULL, NULL, {.city = city}},
        {ALLOT_COMMAND_EXPORT, "town.gpkg", "a.csv", {.city = city}},
        {ALLOT_COMMAND_MASSING, NULL, "a.glb", {.city = city, .glb = true}},
        {ALLOT_COMMAND_MASSING, "town.gpkg", NULL, {.window = &(allot_window){.high.x = 9}}}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        ask(wrong[i].command, wrong[i].input, wrong[i].output);
        give(wrong[i].memory);
        run_fails(ALLOT_BAD_ARGUMENT, ALLOT_CODE_BAD_ARGUMENT);
    }
    allot_city_free(city);
}

// ---- Codes

static bool always(void *user)
{
    (void)user;
    return true;
}

static void failures_have_codes(void **state)
{
    (void)state;
    save("line.csv", "WKT\n\"LINESTRING (500 0,900 0)\"\n");
    save("tunnel.csv", "WKT,tunnel\n\"LINESTRING (500 0,900 0)\",yes\n");
    save("far.csv", "WKT\n\"POLYGON ((900 0,990 0,990 60,900 0))\"\n");
    make_town("town.gpkg", "2");
    static const struct {
        allot_command command;
        const char *input, *output;
        allot_status status;
        allot_code code;
    } cases[] = {
        {ALLOT_COMMAND_SUBDIVIDE, "line.csv", "a.csv", ALLOT_BAD_GEOMETRY, ALLOT_CODE_NO_LAND},
        {ALLOT_COMMAND_BLOCKS, "tunnel.csv", "a.csv", ALLOT_BAD_FILE, ALLOT_CODE_NO_STREETS},
        {ALLOT_COMMAND_BLOCKS, "none.csv", "a.csv", ALLOT_BAD_FILE, ALLOT_CODE_BAD_FILE},
        {ALLOT_COMMAND_FIT, "town.gpkg", "line.csv", ALLOT_BAD_FILE, ALLOT_CODE_OUTPUT_EXISTS},
        {ALLOT_COMMAND_LAYOUT, "block.csv", "a.x", ALLOT_BAD_OPTION, ALLOT_CODE_UNKNOWN_FORMAT},
        {ALLOT_COMMAND_MASSING, "town.gpkg", "a.x", ALLOT_BAD_OPTION, ALLOT_CODE_UNKNOWN_FORMAT},
        {ALLOT_COMMAND_RENDER, "town.gpkg", "a.x", ALLOT_BAD_OPTION, ALLOT_CODE_UNKNOWN_FORMAT},
        {ALLOT_COMMAND_OPEN, "town.gpkg", "a.csv", ALLOT_BAD_OPTION, ALLOT_CODE_UNKNOWN_FORMAT},
        {ALLOT_COMMAND_RENDER, "town.gpkg", NULL, ALLOT_BAD_OPTION, ALLOT_CODE_MISSING_OPTION}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        begin(cases[i].command, cases[i].input, cases[i].output);
        run_fails(cases[i].status, cases[i].code);
    }

    begin(ALLOT_COMMAND_SUBDIVIDE, "block.csv", "a.csv");
    set(ALLOT_OPTION_BOUNDARY, "far.csv");
    run_fails(ALLOT_BAD_GEOMETRY, ALLOT_CODE_NO_LAND);
    set(ALLOT_OPTION_PRESET, "suberb");
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_BAD_VALUE);
    OK(allot_request_set_param(request, "area_min", "9"));
    OK(allot_request_set_param(request, "area_max", "5"));
    run_fails(ALLOT_BAD_OPTION, ALLOT_CODE_CONFLICT);

    // A finer code does not outlive its failure.
    begin(ALLOT_COMMAND_SUBDIVIDE, "block.csv", "a.csv");
    allot_context_on_cancel(context, always, NULL);
    run_fails(ALLOT_CANCELLED, ALLOT_CODE_CANCELLED);
    for (allot_status status = ALLOT_OK; status <= ALLOT_FAILED; status++)
        is_refused(allot_context_fail(context, status, NULL), status, (allot_code)status);
}

static void notes_have_codes(void **state)
{
    (void)state;
    save("land.csv", "WKT\n\"POLYGON ((500 0,560 0,560 40,500 40,500 0))\"\nnonsense\n"
                     "\"POLYGON ((600 0,660 40,660 0,600 40,600 0))\"\n");
    save("zones.csv", "WKT,lots\n\"POLYGON ((900 0,990 0,990 60,900 0))\",2\n");
    for (int i = 0; i < 2; i++)
        save(i ? "b.asc" : "a.asc",
             "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 9\n400\n");
    begin(ALLOT_COMMAND_SUBDIVIDE, "land.csv", NULL);
    set(ALLOT_OPTION_ZONES, "zones.csv");
    set(ALLOT_OPTION_MAP, "area_max=a.asc");
    set(ALLOT_OPTION_MAP, "area_min=b.asc");
    run();
    assert_true(summary->skipped == 1 && count_notes(ALLOT_NOTE_SKIPPED) == 1);
    assert_true(summary->repaired == 1 && count_notes(ALLOT_NOTE_REPAIRED) == 1);
    assert_int_equal(count_notes(ALLOT_NOTE_NOT_COVERED), 3);
    assert_null(allot_context_notice(context, NULL)); // The job has given the context back.
}

int main(void)
{
    const struct CMUnitTest tests[] = {JOB_TEST(every_command_has_sound_rows_and_runs),
                                       JOB_TEST(values_are_checked_as_they_are_set),
                                       JOB_TEST(streets_blocks_and_skeletons),
                                       JOB_TEST(subdividing_gives_what_the_program_gives),
                                       JOB_TEST(a_summary_has_its_figures_by_name_and_as_json),
                                       JOB_TEST(subdividing_follows_an_earlier_result),
                                       JOB_TEST(a_layout_and_its_figures),
                                       JOB_TEST(stats_compare_and_fit),
                                       JOB_TEST(opening_gives_a_city_or_a_project),
                                       JOB_TEST(surveyed_parcels_open_as_they_are),
                                       JOB_TEST(a_saved_town_takes_no_option_for_making_it),
                                       JOB_TEST(a_city_is_exported_and_drawn_as_its_file_is),
                                       JOB_TEST(an_output_system_holds_for_one_job),
                                       JOB_TEST(massing_builds_on_a_file_or_on_part_of_a_city),
                                       JOB_TEST(what_is_in_memory_must_suit_the_command),
                                       JOB_TEST(failures_have_codes),
                                       JOB_TEST(notes_have_codes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
