// A layout as part of a city.
#include "layout_support.h"

#include "base/random.h"
#include "support/city.h"

#define LAKE "0 0, 600 0, 600 500, 0 500; 250 200, 350 200, 350 300, 250 300"

typedef struct {
    scene *s;
    allot_context *context;
    allot_city *city;
} town;

#define check(t, call)                                                                             \
    do {                                                                                           \
        if ((call) != ALLOT_OK) fail_msg("%s", allot_context_error((t).context));                  \
    } while (0)

static void put_site(town t, const char *settings)
{
    allot_params *params = params_of(t.context, ALLOT_SCOPE_LAYOUT, settings);
    check(t, allot_city_set_site(t.context, t.city, t.s->site, params));
    allot_params_free(params);
}

static town empty_town(const char *outline)
{
    scene *s = scene_of(outline);
    town t = {s, s->context, NULL};
    assert_ok(allot_city_new(t.context, &t.city));
    return t;
}

static void town_free(town t)
{
    allot_city_free(t.city);
    scene_free(t.s);
}

// Gets the city's layout into the scene.
static const allot_layout_figures *get(town t)
{
    allot_layout_free(t.s->layout);
    check(t, allot_city_get_layout(t.context, t.city, &t.s->layout));
    return draw(t.s);
}

// Sets the scene's layout, whose parcels the city must then have.
static void set(town t)
{
    draw(t.s);
    check(t, allot_city_set_layout(t.context, t.city, t.s->layout));
    const allot_plot *plot;
    const allot_parcel *planned;
    for (int64_t i = 0; (plot = allot_plan_plot(t.s->plan, i)); i++) {
        int64_t id, k = 0;
        while ((planned = parcel_at(t.s->plan, k)) && planned->id != plot->id) k++;
        if (!planned) continue;
        assert_ok(allot_city_plot_parcel(t.context, t.city, plot, &id));
        const allot_city_parcel *parcel = allot_city_get_parcel(t.city, id);
        assert_non_null(parcel);
        assert_near(parcel->parcel->area, planned->area, 0.03 * planned->area);
        assert_true(allot_city_get_block(t.city, parcel->parcel->block_id)->state &
                    ALLOT_CITY_KEPT);
    }
}

static void step(town t, int levels)
{
    for (int i = 0; i < levels; i++) {
        get(t);
        check(t, allot_layout_step(t.context, t.s->layout));
        set(t);
    }
}

static town laid_out(const char *outline, int levels)
{
    town t = empty_town(outline);
    put_site(t, "area_min=4000");
    step(t, levels);
    return t;
}

static int64_t count_of(town t, allot_layer layer)
{
    return allot_city_count(t.city, layer);
}

static double street_length(town t)
{
    int64_t count, *ids = ids_of(t.city, ALLOT_LAYER_STREETS, &count);
    double length = 0;
    for (int64_t i = 0; i < count; i++) {
        const allot_street *line = allot_city_get_street(t.city, ids[i])->line;
        for (int32_t k = 1; line->width > 0 && k < line->point_count; k++)
            length += alt_distance(line->points[k - 1], line->points[k]);
    }
    free(ids);
    return length;
}

static void every_move_is_a_step_of_the_city(void **state)
{
    (void)state;
    town t = empty_town(FIELD);
    allot_layout *none;
    assert_int_equal(allot_city_get_layout(t.context, t.city, &none), ALLOT_BAD_ARGUMENT);
    put_site(t, "area_min=4000");
    assert_false(allot_city_has_layout(t.city));
    uint64_t prints[12];
    int64_t revisions[12];
    int made = 0;
    for (; !get(t)->finished; made++) {
        prints[made] = city_print(t.city);
        revisions[made] = allot_city_layout_revision(t.city);
        step(t, 1);
        const allot_layout_figures *f = draw(t.s);
        assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), f->plots);
        assert_near(street_length(t), f->street_length + f->perimeter, 0.5);
    }
    assert_int_equal(allot_city_undo_count(t.city), made + 1);
    while (made-- > 0) {
        assert_ok(allot_city_undo(t.context, t.city));
        assert_int_equal(get(t)->levels, made);
        assert_int_equal(allot_city_layout_revision(t.city), revisions[made]);
        if (made > 0) assert_true(city_print(t.city) == prints[made]);
    }
    assert_ok(allot_city_undo(t.context, t.city));
    assert_null(allot_city_site(t.city));
    town_free(t);
}

static void what_stays_keeps_its_id_and_fields(void **state)
{
    (void)state;
    town t = laid_out(FIELD, 5);
    int32_t name;
    assert_ok(allot_city_add_field(t.context, t.city, ALLOT_LAYER_STREETS,
                                   (allot_field){"name", ALLOT_TYPE_TEXT}, &name));
    int64_t count, *ids = ids_of(t.city, ALLOT_LAYER_STREETS, &count);
    for (int64_t i = 0; i < count; i++)
        assert_ok(allot_city_set_value(t.context, t.city, ALLOT_LAYER_STREETS, ids[i], name,
                                       (allot_value){ALLOT_TYPE_TEXT, .text = "Elm Row"}));
    note_all(t.context, t.city);
    get(t);
    set(t);
    for (allot_change change = 0; change <= ALLOT_CHANGE_RETIRED; change++)
        assert_int_equal(change_count(t.city, ALLOT_LAYER_STREETS, change), 0);
    check(t, allot_layout_optimize(t.context, t.s->layout));
    set(t);
    assert_true(change_count(t.city, ALLOT_LAYER_STREETS, ALLOT_CHANGE_CHANGED) > 0);
    assert_int_equal(change_count(t.city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 0);
    assert_int_equal(count_of(t, ALLOT_LAYER_STREETS), count);
    for (int64_t i = 0; i < count; i++)
        assert_string_equal(allot_city_value(t.city, ALLOT_LAYER_STREETS, ids[i], name).text,
                            "Elm Row");
    free(ids);
    town_free(t);
}

// A node where inner streets meet or end on the boundary.
static const allot_city_node *junction(town t)
{
    int64_t count, *ids = ids_of(t.city, ALLOT_LAYER_NODES, &count), i = 0;
    while (allot_city_node_streets(t.city, ids[i], NULL, 0) < 3) assert_true(++i < count);
    const allot_city_node *node = allot_city_get_node(t.city, ids[i]);
    free(ids);
    return node;
}

static void a_dragged_street_takes_the_plots_along(void **state)
{
    (void)state;
    town t = laid_out(OBLONG, 5);
    int64_t plots = get(t)->plots, before = allot_city_layout_revision(t.city);
    allot_city_node node = *junction(t);
    allot_point to = {node.at.x + 17, node.at.y + 11};
    check(t, allot_city_move_node(t.context, t.city, node.id, to));
    assert_int_not_equal(allot_city_layout_revision(t.city), before);
    const allot_layout_figures *f = get(t);
    assert_int_equal(f->plots, plots);
    assert_int_equal(f->levels, 5);
    assert_near(street_length(t), f->street_length + f->perimeter, 0.5);
    assert_non_null(street_at(t.s->plan, to.x, to.y));
    for (int64_t i = 0; i < plots; i++)
        assert_non_null(strstr(allot_plan_plot(t.s->plan, i)->lineage, "@5"));
    for (int level = 1; level <= 5; level++) {
        check(t, allot_layout_unsplit(t.context, t.s->layout, 1, NULL));
        assert_int_equal(draw(t.s)->plots, plots - (1 << level) + 1);
    }
    while (!get(t)->finished) step(t, 1);
    assert_true(is_connected(t.s->plan));
    assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), get(t)->plots);
    town_free(t);
}

static void a_drawn_street_is_prescribed(void **state)
{
    (void)state;
    town t = laid_out(OBLONG, 2);
    check(t, add_line(t.context, t.city, 90, 0, 120, 400));
    assert_int_equal(get(t)->plots, count_of(t, ALLOT_LAYER_PARCELS));
    while (!get(t)->finished) step(t, 1);
    check(t, allot_layout_optimize(t.context, t.s->layout));
    set(t);
    for (int y = 10; y < 400; y += 20) assert_non_null(street_at(t.s->plan, 90 + y * 0.075, y));
    // It is the user's, so it outlasts a new start.
    put_site(t, "area_min=9000");
    assert_false(allot_city_has_layout(t.city));
    assert_near(street_length(t), hypot(30, 400), 0.01);
    town_free(t);
}

static void a_whole_move_takes_the_layout_along(void **state)
{
    (void)state;
    town t = laid_out(FIELD, 4);
    allot_motion motion = {sizeof motion, .shift = {5000, -3000}, .degrees = 30};
    check(t, allot_city_transform(t.context, t.city, NULL, &motion));
    assert_int_equal(get(t)->plots, 16);
    check(t, allot_layout_unsplit(t.context, t.s->layout, 1, NULL));
    set(t);
    assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), 15);
    check(t, allot_city_set_site(t.context, t.city, NULL, NULL));
    assert_int_equal(count_of(t, ALLOT_LAYER_STREETS) + count_of(t, ALLOT_LAYER_PARCELS), 0);
    town_free(t);
}

static void a_site_lies_beside_a_town(void **state)
{
    (void)state;
    town t = {scene_of("0 160, 320 160, 320 500, 0 500"), NULL, NULL};
    t.context = t.s->context;
    t.city = grid_city(t.context, 2, 2, 0, "");
    int32_t field;
    int64_t shared =
        allot_city_nearest(t.city, ALLOT_LAYER_STREETS, (allot_point){80, 160}, 1, NULL);
    assert_ok(allot_city_add_field(t.context, t.city, ALLOT_LAYER_STREETS,
                                   (allot_field){"level", ALLOT_TYPE_INTEGER32}, &field));
    assert_ok(allot_city_set_value(t.context, t.city, ALLOT_LAYER_STREETS, shared, field,
                                   (allot_value){ALLOT_TYPE_INTEGER, .integer = 1}));
    int64_t parcels = count_of(t, ALLOT_LAYER_PARCELS);
    double length = street_length(t);
    put_site(t, "area_min=2000");
    while (!get(t)->finished) step(t, 1);
    assert_string_equal(allot_city_level_field(t.city), "level_2");
    const allot_layout_figures *f = get(t);
    assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), parcels + f->plots);
    assert_near(street_length(t), length + f->street_length + f->perimeter - 320, 0.5);
    check(t, allot_city_set_site(t.context, t.city, NULL, NULL));
    assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), parcels);
    assert_near(street_length(t), length, 0.01);
    assert_int_equal(allot_city_value(t.city, ALLOT_LAYER_STREETS, shared, field).integer, 1);
    town_free(t);
}

static void a_site_lies_within_a_block_or_across_a_street(void **state)
{
    (void)state;
    static const char *const sites[] = {"40 20, 130 20, 130 60, 40 60",
                                        "90 15, 240 15, 240 65, 90 65"};
    for (int i = 0; i < 2; i++) {
        town t = {scene_of(sites[i]), NULL, NULL};
        t.context = t.s->context;
        t.city = grid_city(t.context, 2, 1, 0, "");
        double length = street_length(t);
        put_site(t, "area_min=500 street_width=6");
        while (!get(t)->finished) step(t, 1);
        assert_blocks_fresh(t.context, t.city, 0);
        if (i == 1) assert_near(street_at(t.s->plan, 160, 40)->width, 10, 0);
        check(t, allot_city_set_site(t.context, t.city, NULL, NULL));
        assert_near(street_length(t), length, 0.01);
        int64_t count, *ids = ids_of(t.city, ALLOT_LAYER_BLOCKS, &count);
        assert_int_equal(count, 2);
        for (int64_t b = 0; b < count; b++) {
            assert_block_tiled(t.city, ids[b], 0);
            assert_false(allot_city_get_block(t.city, ids[b])->state & ALLOT_CITY_KEPT);
        }
        free(ids);
        town_free(t);
    }
}

static void ending_leaves_parcels_or_cuts_lots(void **state)
{
    (void)state;
    town t = laid_out(FIELD, 4);
    check(t, allot_layout_set_park(t.context, t.s->layout, 3, true));
    set(t);
    const allot_plot *park = allot_plan_plot(t.s->plan, 2);
    int64_t id;
    assert_ok(allot_city_plot_parcel(t.context, t.city, park, &id));
    double area = allot_city_get_parcel(t.city, id)->parcel->area;
    check(t, allot_city_end_layout(t.context, t.city, false));
    assert_null(allot_city_site(t.city));
    assert_int_equal(count_of(t, ALLOT_LAYER_PARCELS), 16);
    assert_ok(allot_city_undo(t.context, t.city));
    check(t, allot_city_end_layout(t.context, t.city, true));
    assert_true(count_of(t, ALLOT_LAYER_PARCELS) > 100);
    assert_near(allot_city_get_parcel(t.city, id)->parcel->area, area, 1e-6);
    assert_ok(allot_city_undo(t.context, t.city));

    assert_ok(allot_city_plot_parcel(t.context, t.city, allot_plan_plot(t.s->plan, 0), &id));
    int64_t block = allot_city_get_parcel(t.city, id)->parcel->block_id;
    check(t, allot_city_keep(t.context, t.city, &block, 1, false));
    assert_false(allot_city_has_layout(t.city));
    assert_ok(allot_city_undo(t.context, t.city));
    assert_int_equal(get(t)->plots, 16);
    town_free(t);
}

// Moves of the layout and drags of the city's nodes, in any order.
static void moves_and_drags_mix(void **state)
{
    (void)state;
    static const char *const sites[] = {FIELD, OBLONG, LAKE};
    static const char *const settings[] = {"area_min=4000", "area_min=5000 pattern=cul-de-sac",
                                           "area_min=4000 boundary=none pattern=tree",
                                           "area_min=6000 street_width=0"};
    for (uint64_t seed = 0; seed < 24; seed++) {
        town t = empty_town(sites[seed % 3]);
        put_site(t, settings[seed % 4]);
        step(t, 3);
        for (uint64_t i = 0; i < 8; i++) {
            uint64_t r = alt_seed_child(seed, i), pick = r >> 8;
            uint64_t plots = (uint64_t)get(t)->plots;
            int64_t plot = allot_plan_plot(t.s->plan, (int64_t)(pick % plots))->id;
            if (r % 6 < 2) {
                int64_t count, *ids = ids_of(t.city, ALLOT_LAYER_NODES, &count);
                allot_city_node node = *allot_city_get_node(t.city, ids[pick % (uint64_t)count]);
                free(ids);
                allot_point to = {node.at.x + (double)(r >> 20 & 31) - 15.5,
                                  node.at.y + (double)(r >> 30 & 31) - 15.5};
                // A lake is an exclusion, which stays put, so a street moved there leaves the land.
                allot_window around = {{to.x - 40, to.y - 40}, {to.x + 40, to.y + 40}};
                if (allot_city_find(t.city, ALLOT_LAYER_EXCLUSIONS, &around, NULL, 0) > 0) continue;
                check(t, allot_city_move_node(t.context, t.city, node.id, to));
                assert_near((double)get(t)->plots, (double)count_of(t, ALLOT_LAYER_PARCELS), 2);
                continue;
            }
            if (r % 6 == 2) check(t, allot_layout_step(t.context, t.s->layout));
            if (r % 6 == 3) check(t, allot_layout_optimize(t.context, t.s->layout));
            if (r % 6 == 4) (void)allot_layout_unsplit(t.context, t.s->layout, plot, NULL);
            if (r % 6 == 5) check(t, allot_layout_set_park(t.context, t.s->layout, plot, true));
            set(t);
        }
        while (allot_city_undo_count(t.city) > 0) assert_ok(allot_city_undo(t.context, t.city));
        assert_int_equal(count_of(t, ALLOT_LAYER_STREETS) + count_of(t, ALLOT_LAYER_BLOCKS), 0);
        town_free(t);
    }
}

static allot_status make_level(allot_context *context, allot_city *city)
{
    allot_layout *layout;
    allot_status status = allot_city_get_layout(context, city, &layout);
    if (status == ALLOT_OK) status = allot_layout_step(context, layout);
    if (status == ALLOT_OK) status = allot_city_set_layout(context, city, layout);
    allot_layout_free(layout);
    return status;
}

static allot_status layout_job(allot_context *context, void *site)
{
    allot_city *city;
    allot_status status = allot_city_new(context, &city);
    if (status == ALLOT_OK) status = allot_city_set_site(context, city, site, NULL);
    if (status == ALLOT_OK) status = make_level(context, city);
    if (status == ALLOT_OK) status = allot_city_move_node(context, city, 1, (allot_point){-3, -2});
    if (status == ALLOT_OK) status = make_level(context, city);
    if (status == ALLOT_OK) status = allot_city_end_layout(context, city, true);
    allot_city_free(city);
    return status;
}

static void survives_no_memory(void **state)
{
    (void)state;
    scene *s = scene_of("0 0, 120 0, 120 70, 0 70");
    assert_survives_no_memory(layout_job, s->site);
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_move_is_a_step_of_the_city),
        cmocka_unit_test(what_stays_keeps_its_id_and_fields),
        cmocka_unit_test(a_dragged_street_takes_the_plots_along),
        cmocka_unit_test(a_drawn_street_is_prescribed),
        cmocka_unit_test(a_whole_move_takes_the_layout_along),
        cmocka_unit_test(a_site_lies_beside_a_town),
        cmocka_unit_test(a_site_lies_within_a_block_or_across_a_street),
        cmocka_unit_test(ending_leaves_parcels_or_cuts_lots),
        cmocka_unit_test(moves_and_drags_mix),
        cmocka_unit_test(survives_no_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
