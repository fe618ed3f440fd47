// Hashes of the results on seeded shapes, pinned. Every build must give the same, whatever its
// compiler, its optimisation and its vector instructions. A change that only moves or renames code
// leaves them alone; one that changes geometry updates them, in a commit that says why.
#include "base/context.h"
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/city.h"
#include "support/plan.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SHAPES = 120, SITES = 12, NETWORKS = 12, CITIES = 3, EDITS = 25 };

typedef struct {
    allot_context *context;
    uint64_t hash;
    uint64_t seed, draws;
} digest;

static double draw(digest *d, double low, double high)
{
    return low + (high - low) * alt_random_unit(d->seed, d->draws++);
}

static allot_point draw_near(digest *d, allot_point at, double reach)
{
    double x = draw(d, -reach, reach);
    return (allot_point){at.x + x, at.y + draw(d, -reach, reach)};
}

// Valid until the next call.
static allot_polygon land_of(const digest *d)
{
    static shape s;
    shape_random(&s, d->seed);
    return polygon_of(&s);
}

static void mix(digest *d, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    d->hash = alt_seed_child(d->hash ^ bits, 0);
}

static void mix_polygon(digest *d, const allot_polygon *polygon)
{
    for (int32_t i = 0; i < alt_point_count(polygon); i++) {
        mix(d, polygon->points[i].x);
        mix(d, polygon->points[i].y);
    }
}

static void mix_parcel(digest *d, const allot_parcel *p)
{
    mix_polygon(d, &p->outline);
    const double measures[] = {(double)p->id, (double)p->seed, p->area, p->frontage, p->width,
                               p->depth,      p->neighbors,    p->kind, p->flags};
    for (int32_t i = 0; i < ALT_COUNT(measures); i++) mix(d, measures[i]);
    for (int32_t i = 0; i < alt_point_count(&p->outline); i++) mix(d, p->edge_roles[i]);
}

static void mix_parcels(digest *d, const allot_parcels *parcels)
{
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
        mix_parcel(d, allot_parcels_get(parcels, i));
}

static void skeletons(digest *d, const char *settings)
{
    (void)settings;
    allot_polygon land = land_of(d);
    allot_skeleton *skeleton;
    assert_ok(allot_polygon_skeleton(d->context, &land, INFINITY, &skeleton));
    for (int64_t i = 0; i < allot_skeleton_count(skeleton); i++)
        mix_polygon(d, &allot_skeleton_get(skeleton, i)->outline);
    allot_skeleton_free(skeleton);
}

static allot_parcels *split_land(digest *d, const char *settings)
{
    allot_params *params = params_of(d->context, ALLOT_SCOPE_LOTS, settings);
    allot_block block = {sizeof block, .outline = land_of(d)};
    allot_parcels *parcels;
    assert_ok(allot_block_split(d->context, &block, params, &parcels));
    allot_params_free(params);
    return parcels;
}

static void lots(digest *d, const char *settings)
{
    allot_parcels *parcels = split_land(d, settings);
    mix_parcels(d, parcels);
    allot_parcels_free(parcels);
}

static void blocks(digest *d, const char *settings)
{
    allot_network *network;
    assert_ok(allot_network_new(d->context, &network));
    for (int i = 0; i < 14; i++) {
        allot_point points[4] = {draw_near(d, (allot_point){0, 0}, 200)};
        for (int k = 1; k < 4; k++) points[k] = draw_near(d, points[k - 1], 200);
        allot_street street = {sizeof street, points, 4, .flags = i % 3 ? 0 : ALLOT_STREET_BEZIER,
                               .width = 4 * (i % 5)};
        assert_ok(allot_network_add_street(d->context, network, &street));
    }
    allot_params *params = params_of(d->context, ALLOT_SCOPE_STREETS, settings);
    allot_blocks *made;
    assert_ok(allot_network_blocks(d->context, network, params, &made));
    for (int64_t i = 0; i < allot_blocks_count(made); i++)
        mix_polygon(d, &allot_blocks_get(made, i)->outline);
    allot_blocks_free(made);
    allot_params_free(params);
    allot_network_free(network);
}

static allot_plan *lay_out(digest *d, const char *settings)
{
    allot_polygon land = land_of(d);
    allot_params *params = params_of(d->context, ALLOT_SCOPE_LAYOUT, settings);
    assert_ok(
        allot_params_set_number(d->context, params, "area_min", alt_polygon_area(&land) / 40));
    allot_site *site;
    allot_layout *layout;
    allot_plan *plan;
    assert_ok(allot_site_new(d->context, &site));
    assert_ok(allot_site_add_land(d->context, site, &land));
    assert_ok(allot_layout_new(d->context, site, params, &layout));
    assert_ok(allot_layout_run(d->context, layout));
    assert_ok(allot_layout_plan(d->context, layout, &plan));
    allot_layout_free(layout);
    allot_site_free(site);
    allot_params_free(params);
    return plan;
}

static void plots(digest *d, const char *settings)
{
    allot_plan *plan = lay_out(d, settings);
    for (int64_t i = 0; allot_plan_plot(plan, i); i++)
        mix_polygon(d, &allot_plan_plot(plan, i)->outline);
    allot_plan_free(plan);
}

static void trimmed_plots(digest *d, const char *settings)
{
    allot_plan *plan = lay_out(d, settings);
    for (int64_t i = 0; allot_plan_parcels(plan, i); i++)
        mix_parcels(d, allot_plan_parcels(plan, i));
    allot_plan_free(plan);
}

static void plans(digest *d, const char *settings)
{
    plan_case c = usual_case(land_of(d));
    c.plan_params = settings;
    allot_city *city;
    allot_schemes *schemes;
    mix(d, plan_the_case(d->context, &c, 1, &city, &schemes));
    const allot_scheme *scheme = schemes ? allot_schemes_get(schemes, 0) : NULL;
    for (int32_t i = 0; scheme && i < scheme->street_count; i++)
        mix_polygon(
            d, &(allot_polygon){scheme->streets[i]->points, &scheme->streets[i]->point_count, 1});
    mix(d, scheme ? (double)scheme->lots : 0);
    allot_schemes_free(schemes);
    allot_city_free(city);
}

static int64_t draw_id(digest *d, const allot_city *city, allot_layer layer)
{
    int64_t count, *ids = ids_of(city, layer, &count);
    int64_t id = ids[(int64_t)draw(d, 0, (double)count)];
    free(ids);
    return id;
}

static allot_status edit(digest *d, allot_city *city, int kind)
{
    int64_t node = draw_id(d, city, ALLOT_LAYER_NODES);
    int64_t street = draw_id(d, city, ALLOT_LAYER_STREETS);
    allot_point at = allot_city_get_node(city, node)->at, far = draw_near(d, at, 150);
    switch (kind) {
    case 0: return add_line(d->context, city, at.x, at.y, far.x, far.y);
    case 1: return allot_city_delete_street(d->context, city, street);
    case 2: return allot_city_set_width(d->context, city, street, draw(d, 4, 20));
    default: return allot_city_move_node(d->context, city, node, draw_near(d, at, 10));
    }
}

static void edit_city(digest *d, const char *settings, int locks)
{
    allot_city *city = grid_city(d->context, 4, 4, 8, settings);
    for (int i = 0; i < locks; i++)
        assert_ok(allot_city_lock(d->context, city, ALLOT_LAYER_PARCELS,
                                  draw_id(d, city, ALLOT_LAYER_PARCELS), true));
    for (int i = 0; i < EDITS; i++) assert_ok(edit(d, city, i % 5));
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    for (int64_t i = 0; i < count; i++) mix_parcel(d, allot_city_get_parcel(city, ids[i])->parcel);
    free(ids);
    allot_city_free(city);
}

static void edits(digest *d, const char *settings)
{
    edit_city(d, settings, 0);
}

static void edits_round_locks(digest *d, const char *settings)
{
    edit_city(d, settings, 10);
}

static allot_status mix_massing(void *user, int64_t index, const allot_massing *massing)
{
    (void)index;
    digest *d = user;
    for (int32_t i = 0; i < massing->envelope_count; i++) mix_polygon(d, &massing->envelope[i]);
    mix_polygon(d, &massing->footprint);
    for (int32_t p = 0; p < massing->part_count; p++)
        for (int32_t i = 0; i < massing->parts[p].vertex_count; i++) {
            allot_vertex v = massing->parts[p].vertices[i];
            mix(d, v.x);
            mix(d, v.y);
            mix(d, v.z);
        }
    return ALLOT_OK;
}

static void buildings(digest *d, const char *settings)
{
    allot_parcels *parcels = split_land(d, settings);
    allot_lots *list;
    assert_ok(allot_lots_new(d->context, &list));
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
        assert_ok(allot_lots_add_parcel(d->context, list, allot_parcels_get(parcels, i), NULL));
    assert_ok(allot_lots_mass(d->context, list, NULL, ALLOT_MASS_MESHES, mix_massing, d));
    allot_lots_free(list);
    allot_parcels_free(parcels);
}

typedef struct {
    const char *name;
    void (*run)(digest *d, const char *settings);
    const char *settings;
    uint64_t seeds, hash;
} pinned;

// tests/wasm/support/pins.ts reads these rows too.
static const pinned pins[] = {
    {"skeletons", skeletons, "", SHAPES, 0x0c91c78980f61a32},
    {"recursive", lots, "style=recursive", SHAPES, 0x1ca84cc88fed486b},
    {"skeleton", lots, "style=skeleton", SHAPES, 0x0b93fec6efd6caba},
    {"offset", lots, "style=offset inner=recursive", SHAPES, 0x74638f69da4da06c},
    {"auto", lots, "corner_width=5 merge_share=0.2", SHAPES, 0x2280c8c5d6f5215b},
    {"none", lots, "style=none", SHAPES, 0x848d88ec4a228304},
    {"equal", lots, "lots=5", SHAPES, 0x521005d4e9b40bb6},
    {"most", lots, "sizing=most area_min=400 width_min=14 aspect_max=4", SITES, 0xc47e532aa85433b6},
    {"mix", lots, "mix=12m:2,18m:1 sizing=exact", SITES, 0x77f1d889fdb001dc},
    {"plans", plans, "effort=0.01", 4, 0xf742babecaffe229},
    {"blocks", blocks, "turning_radius=12", NETWORKS, 0x747a64b8dad487b8},
    {"plots", plots, "street_width=2", SITES, 0xaaa7019606557b11},
    {"tree", plots, "street_width=2 pattern=tree boundary=none", SITES, 0x61ed7ad2545fe388},
    {"layouts", trimmed_plots, "street_width=2", SITES, 0x846ae2476665954a},
    {"massing", buildings, "", SITES, 0xdc4c0bf3fcce6a46},
    {"edits", edits, "", CITIES, 0x27132375016addca},
    {"locks", edits_round_locks, "", CITIES, 0x26c0142cdac5b491},
};

static void results_are_as_pinned(void **state)
{
    (void)state;
    int changed = 0;
    for (const pinned *pin = pins; pin < pins + ALT_COUNT(pins); pin++) {
        digest d = {allot_context_new(NULL), .hash = 0};
        allot_context_set_threads(d.context, 3);
        for (; d.seed < pin->seeds; d.seed++) pin->run(&d, pin->settings);
        allot_context_free(d.context);
        if (d.hash == pin->hash) continue;
        print_message("%s is now 0x%016" PRIx64 "\n", pin->name, d.hash);
        changed++;
    }
    assert_int_equal(changed, 0);
}

// As JSON, for tests/wasm, which has neither GEOS nor this C library's sine to make them with.
static void print_shapes(void)
{
    for (digest d = {0}; d.seed < SHAPES; d.seed++) {
        allot_polygon land = land_of(&d);
        printf("%s[", d.seed ? "," : "[");
        for (int32_t ring = 0, i = 0; ring < land.ring_count; ring++) {
            for (const char *lead = ring ? ",[" : "["; i < land.ring_ends[ring]; i++, lead = ",")
                printf("%s[%.17g,%.17g]", lead, land.points[i].x, land.points[i].y);
            printf("]");
        }
        printf("]\n");
    }
    printf("]\n");
}

int main(int count, char **words)
{
    if (count == 2 && strcmp(words[1], "--shapes") == 0) {
        print_shapes();
        return 0;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(results_are_as_pinned)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
