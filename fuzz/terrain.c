// On any heights, profiles keep their grade and need no more than the least cut, and the surfaces
// of a model stay in their window without covering it twice.
#include "allot_ground.h"
#include "geometry/vector.h"
#include "support/bytes.h"

#include <stdlib.h>

enum { SIDE = 6, MOST_STREETS = 6 };

static void require(bool holds)
{
    if (!holds) abort();
}

static allot_status add_area(void *user, const allot_part *part)
{
    for (const int32_t *c = part->corners; c < part->corners + part->corner_count; c += 3) {
        allot_vertex a = part->vertices[c[0]], b = part->vertices[c[1]], d = part->vertices[c[2]];
        require(isfinite(a.z + b.z + d.z));
        *(double *)user += fabs((b.x - a.x) * (d.y - a.y) - (b.y - a.y) * (d.x - a.x)) / 2;
    }
    return ALLOT_OK;
}

static void check_profiles(const allot_profiles *profiles, double grade_max, double cut_max)
{
    const allot_grading *all = allot_profiles_grading(profiles);
    require(all->cut <= alt_max(cut_max, all->least_cut) + 0.011 &&
            all->cut >= all->least_cut - 0.011);
    const allot_profile *p;
    for (int64_t i = 0; (p = allot_profiles_get(profiles, i)); i++)
        require(p->grade <= grade_max + 0.011);
}

static void build_on(allot_context *context, bytes *b, const allot_ground *ground)
{
    double grade_max = 1 + take(b) % 30, cut_max = take(b) % 4, area = 0;
    allot_params *params = params_of(context, ALLOT_SCOPE_STREETS, "");
    TAKE_PARAM(b, params, "turning_radius", "", "4", "15");
    TAKE_PARAM(b, params, "corner_radius", "", "0.3", "9");
    allot_network *network;
    require(accepted(allot_network_new(context, &network)));
    for (int32_t i = 0; i < MOST_STREETS && b->size > 0; i++) {
        allot_point points[3];
        for (int32_t k = 0; k < 3; k++) points[k] = take_point(b);
        allot_street street = {sizeof street, points, 3, .width = 4.0 * (take(b) % 5)};
        (void)accepted(allot_network_add_street(context, network, &street));
    }
    allot_profiles *profiles;
    allot_ground *graded;
    allot_window window = {{-10, -10}, {90, 90}};
    require(allot_ground_profiles(context, ground, network, grade_max, cut_max, &profiles) ==
            ALLOT_OK);
    check_profiles(profiles, grade_max, cut_max);
    require(allot_ground_graded(context, ground, profiles, window, &graded) == ALLOT_OK);
    allot_scenery scenery = {sizeof scenery, window, network, params, graded};
    require(allot_scenery_parts(context, &scenery, add_area, &area) == ALLOT_OK && area < 10001);
    allot_ground_free(graded);
    allot_profiles_free(profiles);
    allot_network_free(network);
    allot_params_free(params);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bytes b = {data, size};
    allot_context *context = fuzz_context();
    float heights[SIDE * SIDE] = {0};
    for (int32_t i = 1; i < SIDE * SIDE; i++) {
        uint8_t byte = take(&b);
        heights[i] = byte > 240 ? NAN : (float)(byte % 16);
    }
    allot_ground *ground;
    allot_contours *contours;
    allot_grid grid = {sizeof grid, heights, SIDE, SIDE, {0, 0}, 15};
    require(allot_ground_new(context, &grid, &ground) == ALLOT_OK);
    require(allot_ground_contours(context, ground, NULL, &contours) == ALLOT_OK);
    allot_contours_free(contours);
    build_on(context, &b, ground);
    allot_ground_free(ground);
    return 0;
}
