// Contours and hill shading.
#include "map/view.h"

// The shading is smooth, so an image this large is enough for any page.
enum { MOST_SHADE_PIXELS = 900 };
// How much of what lies beneath is covered, in the deepest shade and in full light.
#define DEEPEST_SHADE 0.42
#define FULL_LIGHT 0.5

allot_status alt_io_trace_contours(allot_io *io, const allot_ground *ground, alt_extent window,
                                   double interval, allot_contours **out)
{
    *out = NULL;
    if (!ground || !alt_io_overlap(window, allot_ground_window(ground), &window)) return ALLOT_OK;
    double unit = 1 / allot_units_value(allot_context_units(io->context), 1, "m");
    allot_contour_options options = {sizeof options, &window, interval, .unit = unit};
    return allot_ground_contours(io->context, ground, &options, out);
}

static uint32_t veil(double shade)
{
    if (shade >= 0) return 0x01010101U * (uint32_t)lround(255 * FULL_LIGHT * shade);
    // A bluish black, since a neutral one makes the warm colours muddy.
    uint32_t alpha = (uint32_t)lround(-255 * DEEPEST_SHADE * shade);
    return alpha << 24 | alpha / 10 << 16 | alpha / 8 << 8 | alpha / 4;
}

allot_status alt_io_shade_hills(alt_io_view *view, const allot_ground *ground)
{
    alt_extent box;
    if (!ground || !alt_io_overlap(alt_io_view_window(view), allot_ground_window(ground), &box))
        return ALLOT_OK;
    alt_vec size = alt_sub(box.high, box.low);
    double step = alt_max(alt_max(size.x, size.y) / MOST_SHADE_PIXELS, 2 / view->scale);
    // Across two cells, or the creases between them would show.
    double detail = 2 * alt_max(step, allot_ground_grid(ground)->spacing);
    alt_io_image image = {NULL, (int32_t)ceil(size.x / step), (int32_t)ceil(size.y / step)};
    ALT_NEED(image.pixels = calloc((size_t)image.columns * (size_t)image.rows, sizeof(uint32_t)));
    for (int32_t y = 0; y < image.rows; y++)
        for (int32_t x = 0; x < image.columns; x++) {
            alt_vec at = {box.low.x + (x + 0.5) * size.x / image.columns,
                          box.high.y - (y + 0.5) * size.y / image.rows};
            image.pixels[y * image.columns + x] = veil(allot_ground_shade(ground, at, detail));
        }
    alt_vec corner = alt_io_on_page(view, (alt_vec){box.low.x, box.high.y});
    alt_io_frame frame = {corner.x, corner.y, size.x * view->scale, size.y * view->scale};
    bool drawn = view->canvas->painter->image(view->canvas, &image, frame);
    free(image.pixels);
    return drawn ? ALLOT_OK : ALLOT_NO_MEMORY;
}
