// Prints hashes of the results on seeded shapes. Every build must print the same, whatever its
// compiler, its optimisation and its vector instructions.
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/support.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SHAPES = 120, SITES = 12 };

static void mix(uint64_t *hash, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    *hash = alt_seed_child(*hash ^ bits, 0);
}

static void mix_polygon(uint64_t *hash, const allot_polygon *polygon)
{
    for (int32_t i = 0; i < alt_point_count(polygon); i++) {
        mix(hash, polygon->points[i].x);
        mix(hash, polygon->points[i].y);
    }
}

static void mix_parcels(uint64_t *hash, const allot_parcels *parcels)
{
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++) {
        const allot_parcel *parcel = allot_parcels_get(parcels, i);
        mix_polygon(hash, &parcel->outline);
        mix(hash, parcel->width);
        mix(hash, parcel->depth);
    }
}

static void mix_skeleton(uint64_t *hash, allot_context *context, const allot_polygon *land)
{
    allot_skeleton *skeleton;
    assert_ok(allot_polygon_skeleton(context, land, INFINITY, &skeleton));
    for (int64_t i = 0; i < allot_skeleton_count(skeleton); i++)
        mix_polygon(hash, &allot_skeleton_get(skeleton, i)->outline);
    allot_skeleton_free(skeleton);
}

static void mix_lots(uint64_t *hash, allot_context *context, const allot_polygon *land,
                     const char *settings)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, settings);
    allot_parcels *parcels;
    assert_ok(allot_block_split(context, &(allot_block){sizeof(allot_block), .outline = *land},
                                params, &parcels));
    mix_parcels(hash, parcels);
    allot_parcels_free(parcels);
    allot_params_free(params);
}

static void mix_layout(uint64_t *hash, allot_context *context, const allot_polygon *land)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_LAYOUT, "street_width=2");
    assert_ok(allot_params_set_number(context, params, "area_min", alt_polygon_area(land) / 40));
    allot_site *site;
    allot_layout *layout;
    allot_plan *plan;
    assert_ok(allot_site_new(context, &site));
    assert_ok(allot_site_add_land(context, site, land));
    assert_ok(allot_layout_new(context, site, params, &layout));
    assert_ok(allot_layout_run(context, layout));
    assert_ok(allot_layout_plan(context, layout, &plan));
    for (int64_t i = 0; allot_plan_parcels(plan, i); i++)
        mix_parcels(hash, allot_plan_parcels(plan, i));
    allot_plan_free(plan);
    allot_layout_free(layout);
    allot_site_free(site);
    allot_params_free(params);
}

int main(void)
{
    static shape s;
    allot_context *context = allot_context_new(NULL);
    uint64_t skeletons = 0, recursive = 0, rows = 0, layouts = 0;
    for (uint64_t seed = 0; seed < SHAPES; seed++) {
        shape_random(&s, seed);
        allot_polygon land = polygon_of(&s);
        mix_skeleton(&skeletons, context, &land);
        mix_lots(&recursive, context, &land, "style=recursive");
        mix_lots(&rows, context, &land, seed / SHAPE_KINDS % 2 ? "style=skeleton" : "style=offset");
        if (seed < SITES) mix_layout(&layouts, context, &land);
    }
    printf("skeletons %016" PRIx64 "\nrecursive %016" PRIx64 "\nrows      %016" PRIx64
           "\nlayouts   %016" PRIx64 "\n",
           skeletons, recursive, rows, layouts);
    allot_context_free(context);
    return 0;
}
