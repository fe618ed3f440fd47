#include "layout/hills.h"

#include "terrain/ground.h"

// Each metre that a road would rise beyond its grade is worth this much road. It is what a road at
// 10% takes to climb that metre, several times over, since the earth that is moved grows with the
// square of the depth.
#define METRES_A_METRE 60.0

alt_vec alt_contour_cross(const alt_layout *layout, alt_vec place, double span)
{
    allot_ground ground = alt_ground_in_frame(layout->terrain.ground, layout->frame);
    alt_vec uphill = alt_ground_gradient(&ground, place, alt_max(span, ALT_SLOPE_SPAN));
    double steepness = 100 * alt_length(uphill) / layout->terrain.grade_max;
    alt_vec cross = alt_unit(uphill);
    for (int32_t doubling = 0; doubling < 2; doubling++)
        cross = (alt_vec){cross.x * cross.x - cross.y * cross.y, 2 * cross.x * cross.y};
    return alt_scale(cross, layout->settings.contour_weight * alt_min(steepness, 1));
}

double alt_climb_cost(const alt_layout *layout, alt_vec a, alt_vec b)
{
    allot_ground ground = alt_ground_in_frame(layout->terrain.ground, layout->frame);
    double length = alt_distance(a, b), steps = ceil(length / ALT_SLOPE_SPAN), excess = 0;
    double before = alt_ground_height(&ground, a);
    for (int32_t k = 1; k <= steps; k++) {
        double height = alt_ground_height(&ground, alt_lerp(a, b, k / steps));
        excess +=
            alt_max(0, fabs(height - before) - layout->terrain.grade_max / 100 * length / steps);
        before = height;
    }
    return METRES_A_METRE * excess;
}

allot_status allot_layout_set_terrain(allot_context *context, allot_layout *layout,
                                      allot_terrain terrain)
{
    ALT_TRY(alt_terrain_check(context, terrain));
    (void)allot_ground_share(terrain.ground);
    allot_ground_free((allot_ground *)layout->state->terrain.ground);
    layout->state->terrain = terrain;
    return ALLOT_OK;
}
