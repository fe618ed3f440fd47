// Long seeded sequences of edits, with everything checked after each.
// Arguments give the number of sequences and the first seed, for a longer run.
#include "base/random.h"
#include "geometry/vector.h"
#include "support/city.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS = 100, EDIT_KINDS = 21, LAYERS = ALLOT_LAYER_EXCLUSIONS + 1 };

static uint64_t sequences = 3, first_seed = 0;

typedef struct {
    allot_context *context;
    allot_city *city;
    uint64_t seed, draws;
} player;

static double uniform(player *p, double low, double high)
{
    return low + (high - low) * alt_random_unit(p->seed, p->draws++);
}

static int choice(player *p, int count)
{
    return (int)uniform(p, 0, count);
}

// 0 if the layer is empty.
static int64_t any(player *p, allot_layer layer)
{
    int64_t count, *ids = ids_of(p->city, layer, &count), id = ids[choice(p, (int)count)];
    free(ids);
    return id;
}

static allot_point near(player *p, allot_point at, double reach)
{
    double x = uniform(p, -reach, reach);
    return (allot_point){at.x + x, at.y + uniform(p, -reach, reach)};
}

static allot_status edit_selection(player *p, allot_point at, int kind)
{
    int64_t nodes[32];
    allot_window window = {{at.x - 170, at.y - 90}, {at.x + 170, at.y + 90}};
    int64_t count = allot_city_find(p->city, ALLOT_LAYER_NODES, &window, nodes, 32);
    allot_selection selection = {sizeof selection, nodes, .node_count = count < 32 ? count : 32};
    allot_motion motion = {sizeof motion, at,
                           .shift = near(p, (allot_point){0, 0}, kind == 1 ? 700 : 25)};
    if (choice(p, 2)) motion.degrees = uniform(p, -15, 15);
    if (choice(p, 2)) motion.scale = uniform(p, 0.8, 1.15);
    if (kind == 1) return allot_city_copy(p->context, p->city, &selection, &motion);
    return allot_city_transform(p->context, p->city, kind == 2 ? NULL : &selection, &motion);
}

static allot_status edit_params(player *p, bool of_city)
{
    static const char *const settings[][2] = {
        {"style", "recursive"}, {"style", "skeleton"}, {"style", "offset"},    {"style", "none"},
        {"style", NULL},        {"area_max", "2500"},  {"area_max", "1500"},   {"seed", "7"},
        {"lots", "5"},          {"join", "2"},         {"turning_radius", "9"}};
    const char *const *setting = settings[choice(p, of_city ? 11 : 9)];
    int64_t block = any(p, ALLOT_LAYER_BLOCKS);
    return allot_city_set_param(p->context, p->city, of_city ? NULL : &block, 1, setting[0],
                                setting[1]);
}

static allot_status edit_drawn(player *p, allot_point at)
{
    allot_point c = near(p, at, 60),
                corners[] = {c, {c.x + 50, c.y + 3}, {c.x + 45, c.y + 40}, {c.x, c.y + 35}};
    allot_block block = {sizeof block, .outline = {corners, (int32_t[]){4}, 1}};
    int64_t id = allot_city_last_id(p->city, ALLOT_LAYER_BLOCKS);
    while (id > 0 && !(allot_city_get_block(p->city, id) &&
                       allot_city_get_block(p->city, id)->state & ALLOT_CITY_DRAWN))
        id--;
    if (!id) return allot_city_add_block(p->context, p->city, &block, NULL);
    if (choice(p, 2)) return allot_city_delete_block(p->context, p->city, id);
    return allot_city_reshape_block(p->context, p->city, id, &block.outline, NULL);
}

static allot_status edit(player *p)
{
    allot_context *context = p->context;
    allot_city *city = p->city;
    int64_t node = any(p, ALLOT_LAYER_NODES), street = any(p, ALLOT_LAYER_STREETS);
    allot_point at = allot_city_get_node(city, node)->at, other = near(p, at, 200);
    const allot_street *line = allot_city_get_street(city, street)->line;
    allot_point handles[2];
    handles[0] = near(p, line->points[0], 50);
    handles[1] = near(p, line->points[line->point_count - 1], 50);
    int kind = choice(p, EDIT_KINDS);
    switch (kind) {
    case 0:
    case 1:
    case 2: return edit_selection(p, at, kind);
    case 3: return allot_city_move_node(context, city, node, other);
    case 4: return allot_city_add_node(context, city, street, handles[0], NULL);
    case 5: return allot_city_delete_node(context, city, node);
    case 6:
        return allot_city_merge_nodes(
            context, city, node, allot_city_nearest(city, ALLOT_LAYER_NODES, other, 300, NULL));
    case 7: return add_line(context, city, at.x, at.y, other.x, other.y);
    case 8: return add_line(context, city, handles[0].x, handles[0].y, other.x, other.y);
    case 9:
    case 10: return allot_city_delete_street(context, city, street);
    case 11: return allot_city_bend_street(context, city, street, handles, 2, choice(p, 3) > 0);
    case 12: return allot_city_set_width(context, city, street, 4 * choice(p, 8));
    case 13: return allot_city_set_access(context, city, street, choice(p, 2));
    case 14:
    case 15: return edit_params(p, kind == 14);
    case 16: return edit_drawn(p, at);
    case 17:
        return allot_city_lock(context, city, ALLOT_LAYER_BLOCKS, any(p, ALLOT_LAYER_BLOCKS),
                               choice(p, 2));
    case 18: {
        int64_t block = any(p, ALLOT_LAYER_BLOCKS);
        return allot_city_keep(context, city, &block, 1, choice(p, 3) > 0);
    }
    default: return allot_city_move_node(context, city, node, near(p, at, 12));
    }
}

// One edit, a batch of them, or a drag.
static allot_status step(player *p)
{
    int kind = choice(p, 6);
    if (kind > 1) return edit(p);
    allot_status status = ALLOT_OK;
    for (int frame = 0; status == ALLOT_OK && frame <= kind; frame++) {
        assert_ok(allot_city_begin(p->context, p->city, frame ? ALLOT_STEP_AMEND : ALLOT_STEP_NEW));
        for (int i = 0; i < 3 - 2 * kind; i++) (void)edit(p);
        status = allot_city_commit(p->context, p->city);
    }
    return status;
}

typedef struct {
    int64_t *ids[LAYERS], counts[LAYERS];
    uint64_t *prints[LAYERS], print;
} snapshot;

static snapshot snapshot_of(const allot_city *city)
{
    snapshot s = {.print = city_print(city)};
    for (allot_layer layer = 0; layer <= ALLOT_LAYER_EXCLUSIONS; layer++) {
        s.ids[layer] = ids_of(city, layer, &s.counts[layer]);
        s.prints[layer] = calloc((size_t)s.counts[layer] + 1, sizeof(uint64_t));
        for (int64_t i = 0; i < s.counts[layer]; i++)
            s.prints[layer][i] = print_of(city, layer, s.ids[layer][i]);
    }
    return s;
}

static void snapshot_free(snapshot *s)
{
    for (int layer = 0; layer < LAYERS; layer++) {
        free(s->ids[layer]);
        free(s->prints[layer]);
    }
}

static bool is_listed(const allot_city *city, allot_layer layer, allot_change change, int64_t id)
{
    int64_t count;
    const int64_t *ids = allot_city_changes(city, layer, change, &count);
    while (count > 0 && ids[count - 1] != id) count--;
    return count > 0;
}

static void assert_changes_listed(const allot_city *city, const snapshot *was, const snapshot *now)
{
    for (allot_layer layer = 0; layer <= ALLOT_LAYER_EXCLUSIONS; layer++) {
        int64_t a = 0, b = 0, made = 0, gone = 0;
        while (a < was->counts[layer] || b < now->counts[layer]) {
            int64_t old = a < was->counts[layer] ? was->ids[layer][a] : INT64_MAX;
            int64_t new = b < now->counts[layer] ? now->ids[layer][b] : INT64_MAX;
            if (old < new) assert_true(is_listed(city, layer, ALLOT_CHANGE_RETIRED, old));
            else if (new < old) assert_true(is_listed(city, layer, ALLOT_CHANGE_MADE, new));
            else if (was->prints[layer][a] != now->prints[layer][b])
                assert_true(is_listed(city, layer, ALLOT_CHANGE_CHANGED, new));
            gone += old < new;
            made += new < old;
            a += old <= new;
            b += new <= old;
        }
        assert_int_equal(change_count(city, layer, ALLOT_CHANGE_MADE), made);
        assert_int_equal(change_count(city, layer, ALLOT_CHANGE_RETIRED), gone);
    }
}

static void assert_graph_sound(const allot_city *city, const snapshot *now)
{
    for (int64_t i = 0; i < now->counts[ALLOT_LAYER_NODES]; i++)
        assert_true(allot_city_node_streets(city, now->ids[ALLOT_LAYER_NODES][i], NULL, 0) > 0);
    for (int64_t i = 0; i < now->counts[ALLOT_LAYER_STREETS]; i++) {
        const allot_city_street *s = allot_city_get_street(city, now->ids[ALLOT_LAYER_STREETS][i]);
        assert_memory_equal(&s->line->points[0], &allot_city_get_node(city, s->from)->at,
                            sizeof(allot_point));
        assert_memory_equal(&s->line->points[s->line->point_count - 1],
                            &allot_city_get_node(city, s->to)->at, sizeof(allot_point));
    }
}

// Parcels that are made either have ids never seen before, or were retired.
static void check_step(player *p, const snapshot *was, int64_t last_id, uint64_t label)
{
    allot_city *city = p->city;
    snapshot now = snapshot_of(city);
    assert_graph_sound(city, &now);
    assert_blocks_fresh(p->context, city, label);
    assert_ok(allot_city_undo(p->context, city));
    assert_int_equal(city_print(city), was->print);
    assert_changes_listed(city, &now, was);
    int64_t count;
    const int64_t *ids =
        allot_city_changes(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED, &count);
    for (int64_t i = 0; i < count; i++)
        assert_true(ids[i] > last_id || allot_city_get_retired(city, ids[i]));
    assert_ok(allot_city_redo(p->context, city));
    assert_int_equal(city_print(city), now.print);
    assert_changes_listed(city, was, &now);
    for (allot_change change = ALLOT_CHANGE_MADE; change <= ALLOT_CHANGE_CHANGED; change++) {
        ids = allot_city_changes(city, ALLOT_LAYER_BLOCKS, change, &count);
        for (int64_t i = 0; i < count; i++) assert_block_tiled(city, ids[i], label);
    }
    assert_step_clear_of_streets(city, label);
    snapshot_free(&now);
}

static void add_land(player *p)
{
    allot_network *land;
    assert_ok(allot_network_new(p->context, &land));
    shape s;
    shape_read(&s, "200 100, 420 130, 380 260, 230 210");
    allot_polygon outline = polygon_of(&s);
    assert_ok(allot_network_add_exclusion(p->context, land, &outline, "water"));
    shape_read(&s, "-60 -40, 700 30, 1020 -50, 990 520, 30 440");
    outline = polygon_of(&s);
    if (p->seed % 2) assert_ok(allot_network_add_boundary(p->context, land, &outline));
    assert_ok(allot_city_add(p->context, p->city, land, NULL));
    allot_network_free(land);
}

typedef allot_city *opener(allot_context *context, uint64_t seed);

static allot_city *generated_town(allot_context *context, uint64_t seed)
{
    player p = {context, grid_city(context, 6, 6, seed % 4 ? 8 : 0, "area_max=2000 width_max=70"),
                seed, 0};
    if (seed % 3 == 0) add_land(&p);
    return p.city;
}

static allot_city *kept_town(allot_context *context, uint64_t seed)
{
    allot_city *city = generated_town(context, seed);
    assert_ok(allot_city_keep(context, city, NULL, 0, true));
    return city;
}

// With a park, a lake, or no street round it. A setting for all streets has every block made anew.
static allot_city *laid_out_town(allot_context *context, uint64_t seed)
{
    allot_city *city = layout_city(
        context,
        seed % 3 == 1
            ? "0 0, 700 -40, 760 420, 330 520, -30 400; 300 180, 290 290, 420 300, 430 170"
            : "0 0, 700 -40, 760 420, 330 520, -30 400",
        seed % 3 == 0 ? "200 150, 310 160, 300 250, 190 240" : NULL,
        seed % 3 == 2 ? "area_min=1500 boundary=none"
        : seed % 2    ? "area_min=1500 pattern=cul-de-sac"
                      : "area_min=1500");
    int64_t parcels = allot_city_count(city, ALLOT_LAYER_PARCELS);
    assert_ok(allot_city_set_param(context, city, NULL, 0, "join", "0.4"));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), parcels);
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 0);
    return city;
}

// Fitting kept parcels may fail, with a notice, but must not on such ordinary edits.
static void refuse_fallback(void *user, const char *message)
{
    if (strstr(message, "could not")) fail_msg("case %" PRIu64 ": %s", *(uint64_t *)user, message);
}

static void play(allot_context *context, opener *open, uint64_t seed)
{
    player p = {context, open(context, seed), seed, 0};
    note_parcel(context, p.city, any(&p, ALLOT_LAYER_PARCELS)); // Adding the field is no step.
    snapshot first = snapshot_of(p.city);
    uint64_t label = 0;
    int32_t first_steps = allot_city_undo_count(p.city);
    allot_context_on_notice(context, refuse_fallback, &label);
    int64_t noted[2 * STEPS];
    int noted_count = 0, done = 0;
    for (uint64_t n = 0; n < STEPS && allot_city_count(p.city, ALLOT_LAYER_PARCELS) > 0; n++) {
        label = 1000 * seed + n;
        for (int i = 0; i < 2; i++)
            note_parcel(context, p.city, noted[noted_count++] = any(&p, ALLOT_LAYER_PARCELS));
        if (n % 3 == 0)
            assert_ok(allot_city_lock(context, p.city, ALLOT_LAYER_PARCELS, noted[noted_count - 1],
                                      true));
        snapshot was = snapshot_of(p.city);
        int32_t steps = allot_city_undo_count(p.city);
        int64_t last_id = allot_city_last_id(p.city, ALLOT_LAYER_PARCELS);
        allot_status status = step(&p);
        if (status != ALLOT_OK && status != ALLOT_BAD_ARGUMENT && status != ALLOT_BAD_GEOMETRY)
            fail_msg("case %" PRIu64 ": %s", label, allot_context_error(context));
        assert_int_in_range(allot_city_undo_count(p.city) - steps, 0, 1);
        done += allot_city_undo_count(p.city) - steps;
        if (allot_city_undo_count(p.city) > steps) check_step(&p, &was, last_id, label);
        else assert_int_equal(city_print(p.city), was.print);
        for (int i = 0; i < noted_count; i++) {
            allot_layer layer =
                allot_city_get_parcel(p.city, noted[i]) ? ALLOT_LAYER_PARCELS : ALLOT_LAYER_RETIRED;
            assert_int_equal(allot_city_value(p.city, layer, noted[i], 0).integer, noted[i]);
        }
        snapshot_free(&was);
    }
    assert_true(done > noted_count / 4);
    while (allot_city_undo_count(p.city) > first_steps) assert_ok(allot_city_undo(context, p.city));
    for (allot_layer layer = 0; layer <= ALLOT_LAYER_EXCLUSIONS; layer++)
        assert_int_equal(allot_city_count(p.city, layer), first.counts[layer]);
    for (allot_layer layer = 0; layer <= ALLOT_LAYER_EXCLUSIONS; layer++)
        for (int64_t i = 0; i < first.counts[layer]; i++)
            assert_int_equal(print_of(p.city, layer, first.ids[layer][i]), first.prints[layer][i]);
    snapshot_free(&first);
    allot_context_on_notice(context, NULL, NULL);
    allot_city_free(p.city);
}

static void play_all(opener *open)
{
    allot_context *context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    for (uint64_t seed = first_seed; seed < first_seed + sequences; seed++)
        play(context, open, seed);
    allot_context_free(context);
}

static void random_edits_of_generated_parcels(void **state)
{
    (void)state;
    play_all(generated_town);
}

static void random_edits_of_kept_parcels(void **state)
{
    (void)state;
    play_all(kept_town);
}

static void random_edits_of_layouts(void **state)
{
    (void)state;
    play_all(laid_out_town);
}

static void threads_change_nothing(void **state)
{
    (void)state;
    uint64_t prints[2];
    for (int i = 0; i < 2; i++) {
        allot_context *context = allot_context_new(NULL);
        allot_context_set_threads(context, i ? 4 : 1);
        player p = {context, grid_city(context, 15, 15, 8, ""), 5, 0};
        for (int n = 0; n < 15; n++) (void)step(&p);
        prints[i] = city_print(p.city);
        allot_city_free(p.city);
        allot_context_free(context);
    }
    assert_int_equal(prints[0], prints[1]);
}

static double street_length(const allot_city *city)
{
    double length = 0;
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_STREETS, &count);
    for (int64_t s = 0; s < count; s++) {
        const allot_street *line = allot_city_get_street(city, ids[s])->line;
        for (int32_t i = 1; i < line->point_count; i++)
            length += alt_distance(line->points[i - 1], line->points[i]);
    }
    free(ids);
    return length;
}

// The handles are far out, so that many of the curves loop over themselves and their own ends.
static void joining_curves_keeps_their_course(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    for (uint64_t seed = 0; seed < 60; seed++) {
        player p = {context, grid_city(context, 1, 2, 0, "style=none"), seed, 0};
        for (int bends = 0; bends < 2; bends++) {
            allot_point handles[2];
            for (int i = 0; i < 2; i++) handles[i] = near(&p, (allot_point){80, 80}, 250);
            assert_ok(allot_city_bend_street(context, p.city, any(&p, ALLOT_LAYER_STREETS), handles,
                                             2, true));
        }
        double before = street_length(p.city);
        assert_ok(allot_city_join_streets(context, p.city));
        assert_near(street_length(p.city), before, 0.5);
        allot_city_free(p.city);
    }
    allot_context_free(context);
}

int main(int count, char **words)
{
    if (count > 1) sequences = strtoull(words[1], NULL, 10);
    if (count > 2) first_seed = strtoull(words[2], NULL, 10);
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_edits_of_generated_parcels),
                                       cmocka_unit_test(random_edits_of_kept_parcels),
                                       cmocka_unit_test(random_edits_of_layouts),
                                       cmocka_unit_test(threads_change_nothing),
                                       cmocka_unit_test(joining_curves_keeps_their_course)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
