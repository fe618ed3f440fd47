#include "support/grounds.h"

enum { SIDE = 201 };

double plane_height(double x, double y)
{
    (void)y;
    return 100 + 0.2 * x;
}

double cone_height(double x, double y)
{
    return 100 - 0.2 * hypot(x, y);
}

double valley_height(double x, double y)
{
    (void)y;
    return 100 + 0.2 * fabs(x);
}

allot_status ground_of(allot_context *context, height_fn height, allot_ground **out)
{
    static float heights[SIDE * SIDE];
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++)
            heights[j * SIDE + i] = (float)height(2 * i - 200, 2 * j - 200);
    allot_grid grid = {sizeof grid, heights, SIDE, SIDE, {-200, -200}, 2};
    return allot_ground_new(context, &grid, out);
}

allot_status streets_of(allot_context *context, const char *text, allot_network **out)
{
    static shape lines;
    shape_read(&lines, text);
    allot_status status = allot_network_new(context, out);
    for (int32_t r = 0, start = 0; status == ALLOT_OK && r < lines.rings; start = lines.ends[r++]) {
        allot_street street = {sizeof street, lines.points + start, lines.ends[r] - start,
                               .width = 10};
        status = allot_network_add_street(context, *out, &street);
    }
    return status;
}
