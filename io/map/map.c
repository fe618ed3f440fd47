// Laying a map out on its page, and drawing it.
#include "base/values.h"
#include "geometry/index.h"
#include "map/scene.h"
#include "write/output.h"

#include <errno.h>
#include <math.h>

enum { USUAL_WIDTH = 1600, SMALLEST_SIDE = 100, LARGEST_SIDE = 16000 };
// Of a street that has none, in metres.
#define STREET_WIDTH 10

typedef struct {
    allot_io *io;
    const alt_io_scene *scene;
    const allot_io_map_options *options;
    alt_io_canvas canvas;
    double width, height, em, scale_room; // Pixels.
    alt_io_frame frame;                   // The map itself, between the title and the legend.
    allot_point center;                   // On the ground.
    double scale;                         // Pixels a metre.
    ALT_LIST(allot_point) points;
    int64_t drawn;
} page;

static alt_extent extent_of(const allot_io_layer *layer)
{
    alt_extent b = ALT_NO_EXTENT;
    for (int64_t i = 0; i < layer->features.count; i++)
        b = alt_extent_join(b, alt_polygon_extent(&layer->features.items[i].outline));
    return b;
}

static bool has_legend(const page *p)
{
    return !p->options->no_legend && (p->scene->theme.key_count || *p->scene->theme.heading);
}

static double draw_legend(page *p, alt_io_canvas *canvas)
{
    allot_point at = {1.5 * p->em, p->frame.y + p->frame.height + p->em};
    return alt_io_draw_legend(canvas, &p->scene->theme, at, p->width - 3 * p->em - p->scale_room,
                              p->em);
}

static allot_status find_center(page *p, const allot_io_layer *layer, alt_extent extent)
{
    p->center =
        (allot_point){(extent.low.x + extent.high.x) / 2, (extent.low.y + extent.high.y) / 2};
    if (!p->options->center) {
        // The median is in the town, which the middle of the extent need not be.
        if (p->options->metres > 0 && p->io->plane.working) p->center = p->io->plane.middle;
        return ALLOT_OK;
    }
    alt_io_coordinates coordinates = {
        .path = "--center", .unit = p->io->plane.unit, .middle = *p->options->center};
    alt_io_transform transform;
    ALT_TRY(alt_io_transform_in(p->io, &coordinates, &transform));
    p->center = coordinates.middle;
    alt_io_transform_apply(&transform, &p->center, 1);
    alt_io_transform_free(&transform);
    if (isfinite(p->center.x)) return ALLOT_OK;
    return alt_io_fail(p->io, ALLOT_BAD_OPTION, "--center must be in the coordinates of %s",
                       layer->path);
}

static allot_status lay_out(page *p)
{
    const allot_io_map_options *o = p->options;
    p->width = o->width ? o->width : USUAL_WIDTH;
    p->em = fmax(p->width / 105, 11);
    p->scale_room = o->no_scale ? 0 : fmax(p->width / 5, 6 * p->em);
    double top = o->title ? round(3.6 * p->em) : 0, bottom = o->no_scale ? 0 : round(3.1 * p->em);
    if (has_legend(p)) bottom = round(draw_legend(p, NULL) + 2 * p->em);

    const allot_io_layer *layer = p->scene->land ? p->scene->land : p->scene->streets;
    alt_extent extent = extent_of(layer);
    ALT_TRY(find_center(p, layer, extent));
    allot_point size = {extent.high.x - extent.low.x, extent.high.y - extent.low.y};
    double margin = 0.06 * fmax(size.x, size.y) + (p->scene->streets ? 2 * STREET_WIDTH : 0.01);
    size = o->metres > 0 ? (allot_point){o->metres, o->metres * 2 / 3}
                         : (allot_point){size.x + margin, size.y + margin};
    double height = o->height ? o->height - top - bottom
                              : round(p->width * alt_clamp(size.y / size.x, 0.25, 1.25));
    if (height < 20)
        return alt_io_fail(p->io, ALLOT_BAD_OPTION,
                           "the title and legend leave no room for the map");
    p->frame = (alt_io_frame){0, top, p->width, height};
    p->height = top + height + bottom;
    p->scale = o->metres > 0 ? p->width / size.x : fmin(p->width / size.x, height / size.y);
    return ALLOT_OK;
}

static allot_point on_page(const page *p, allot_point ground)
{
    return (allot_point){p->frame.width / 2 + (ground.x - p->center.x) * p->scale,
                         p->frame.y + p->frame.height / 2 - (ground.y - p->center.y) * p->scale};
}

// Draws the feature if any of it shows.
static allot_status draw(page *p, const allot_io_layer *layer, int64_t index, alt_io_pen pen)
{
    const allot_polygon *outline = &layer->features.items[index].outline;
    int32_t count = alt_point_count(outline);
    ALT_NEED(ALT_RESERVE(ALT_HEAP, p->points, count) && p->points.items);
    allot_point *points = p->points.items;
    alt_io_frame f = p->frame;
    for (int32_t i = 0; i < count; i++) points[i] = on_page(p, outline->points[i]);
    alt_extent b = alt_extent_around(points, count, 0);
    if (b.high.x < -pen.width || b.low.x > f.width + pen.width || b.high.y < f.y - pen.width ||
        b.low.y > f.y + f.height + pen.width)
        return ALLOT_OK;
    allot_polygon path = {points, outline->ring_ends, outline->ring_count};
    p->canvas.painter->path(&p->canvas, &path, layer->shape == ALLOT_IO_POLYGON, pen);
    p->drawn += layer == p->scene->land || (!p->scene->land && pen.stroke != ALT_IO_KERB);
    return alt_io_check_cancel(p->io);
}

typedef enum { KERBS, SURFACES, BARE_LINES } street_pass;

// A street of no width has no room of its own, and is drawn over the land. One that gives no
// access either is only a limit line, which the blocks' own outlines show.
static allot_status draw_streets(page *p, street_pass pass)
{
    const allot_io_layer *layer = p->scene->streets;
    int32_t field = layer ? allot_io_layer_find(layer, "width") : -1;
    int32_t access = layer ? allot_io_layer_find(layer, "access") : -1;
    for (int64_t i = 0; layer && i < layer->features.count; i++) {
        double metres;
        if (!alt_io_value_length(alt_io_value_of(&layer->features.items[i], field), &metres))
            metres = STREET_WIDTH;
        if ((metres <= 0) != (pass == BARE_LINES)) continue;
        if (metres <= 0 && !p->scene->streets_themed &&
            alt_io_value_is_no(alt_io_value_of(&layer->features.items[i], access)))
            continue;
        alt_io_pen pen = {ALT_IO_NO_COLOR, pass == SURFACES ? ALT_IO_STREET : ALT_IO_INK,
                          pass == BARE_LINES ? p->em / 5 : fmin(metres, 1000) * p->scale};
        if (p->scene->streets_themed) pen.stroke = p->scene->theme.colors[i];
        if (pass == KERBS)
            pen = (alt_io_pen){ALT_IO_NO_COLOR, ALT_IO_KERB,
                               pen.width + alt_clamp(1.5 * p->scale, 0.5, p->em / 8)};
        ALT_TRY(draw(p, layer, i, pen));
    }
    return ALLOT_OK;
}

// They are not in the file as shapes, only as bites out of the blocks.
static allot_status draw_turning_circles(page *p)
{
    if (!p->scene->streets || p->scene->turning_radius <= 0) return ALLOT_OK;
    alt_arena scratch = {0};
    alt_points ends = {0};
    allot_status status = alt_io_dead_ends(p->scene->streets, &scratch, &ends);
    alt_io_pen pen = {ALT_IO_NO_COLOR, ALT_IO_STREET,
                      2 * fmin(p->scene->turning_radius, 1000) * p->scale};
    for (int64_t i = 0; status == ALLOT_OK && i < ends.count; i++) {
        allot_point at = on_page(p, ends.items[i]), dot[] = {at, {at.x + 0.1, at.y}};
        p->canvas.painter->path(&p->canvas, &(allot_polygon){dot, &(int32_t){2}, 1}, false, pen);
    }
    alt_arena_free(&scratch);
    return status;
}

static allot_status draw_exclusions(page *p)
{
    static const char *const wet[] = {"water", "river", "lake", "pond", "sea", "canal", NULL};
    static const char *const green[] = {"park", "green", "wood", "forest", "garden", NULL};
    const allot_io_layer *layer = p->scene->exclusions;
    int32_t field = layer ? allot_io_layer_find(layer, "resource") : -1;
    for (int64_t i = 0; layer && i < layer->features.count; i++) {
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *word =
            allot_io_value_text(alt_io_value_of(&layer->features.items[i], field), room);
        alt_io_color fill = alt_io_among(word, wet)     ? ALT_IO_WATER
                            : alt_io_among(word, green) ? ALT_IO_GREEN
                                                        : ALT_IO_NEUTRAL;
        ALT_TRY(draw(p, layer, i, (alt_io_pen){fill, ALT_IO_NO_COLOR, 0}));
    }
    return ALLOT_OK;
}

// Lines thin out with the scale, so that they never hide the colours between them.
static allot_status draw_land(page *p)
{
    const alt_io_scene *s = p->scene;
    double line = fmin(0.45 * p->scale, p->em / 17);
    for (int64_t i = 0; s->land && i < s->land->features.count; i++) {
        alt_io_color fill = s->streets_themed ? ALT_IO_NEUTRAL : s->theme.colors[i];
        ALT_TRY(draw(p, s->land, i, (alt_io_pen){fill, ALT_IO_LOT_LINE, line}));
    }
    for (int64_t i = 0; s->blocks && i < s->blocks->features.count; i++)
        ALT_TRY(
            draw(p, s->blocks, i, (alt_io_pen){ALT_IO_NO_COLOR, ALT_IO_BLOCK_LINE, 1.4 * line}));
    return ALLOT_OK;
}

static allot_status draw_page(page *p, const char *title)
{
    alt_io_canvas *canvas = &p->canvas;
    alt_io_fill_frame(canvas, (alt_io_frame){0, 0, p->width, p->height},
                      (alt_io_pen){ALT_IO_PAPER, ALT_IO_NO_COLOR, 0});
    canvas->painter->clip(canvas, &p->frame);
    ALT_TRY(draw_exclusions(p));
    ALT_TRY(draw_streets(p, KERBS));
    ALT_TRY(draw_streets(p, SURFACES));
    ALT_TRY(draw_turning_circles(p));
    ALT_TRY(draw_land(p));
    ALT_TRY(draw_streets(p, BARE_LINES));
    canvas->painter->clip(canvas, NULL);
    if (title)
        canvas->painter->text(canvas, (allot_point){1.5 * p->em, 2.35 * p->em}, 1.5 * p->em,
                              ALT_IO_INK, title);
    if (has_legend(p)) draw_legend(p, canvas);
    allot_point at = {p->width - 1.5 * p->em - p->scale_room, p->frame.y + p->frame.height + p->em};
    if (!p->options->no_scale) alt_io_draw_scale(canvas, at, p->scale_room, p->scale, p->em);
    return ALLOT_OK;
}

static allot_status paint(page *p)
{
    char *title = NULL;
    if (p->options->title) {
        ALT_NEED(title = alt_arena_text(&p->io->arena, p->options->title));
        alt_io_make_printable(title);
    }
    ALT_NEED(p->canvas.painter->begin(&p->canvas, (int32_t)p->width, (int32_t)p->height, title));
    allot_status status = draw_page(p, title);
    bool ended = p->canvas.painter->end(&p->canvas);
    return status == ALLOT_OK && !ended ? ALLOT_NO_MEMORY : status;
}

static allot_status write_page(page *p, allot_io_output *output)
{
    FILE *file = p->canvas.file = fopen(output->path, "wb");
    if (!file) return alt_io_fail_output(output, errno);
    allot_status status = paint(p);
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed) return alt_io_fail_output(output, errno);
    ALT_TRY(status);
    if (p->drawn == 0)
        alt_io_notice(p->io, "%s shows no features; --center is in the input's coordinates",
                      output->shown);
    return allot_io_output_commit(output);
}

static bool is_side(int32_t pixels)
{
    return pixels == 0 || (pixels >= SMALLEST_SIDE && pixels <= LARGEST_SIDE);
}

allot_status allot_io_render(allot_io *io, const char *input, const char *output,
                             const allot_io_map_options *options, int64_t *drawn)
{
    allot_io_map_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    bool svg = alt_io_ends_with(output, ".svg");
    if (!svg && !alt_io_ends_with(output, ".png"))
        return alt_io_fail_code(io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "%s: a map's name must end in .svg or .png", output);
    if (!is_side(own.width) || !is_side(own.height))
        return alt_io_fail(io, ALLOT_BAD_OPTION, "a map's sides must be from %d to %d pixels",
                           SMALLEST_SIDE, LARGEST_SIDE);
    allot_io_output *file;
    ALT_TRY(allot_io_output_new(io, output, own.overwrite, &file));
    alt_io_enter();
    alt_io_scene scene;
    page p = {io, &scene, &own, .canvas.painter = svg ? &alt_io_svg_painter : &alt_io_png_painter};
    allot_status status = alt_io_scene_read(io, input, own.layer, own.color, &scene);
    if (status == ALLOT_OK) status = lay_out(&p);
    if (status == ALLOT_OK) status = write_page(&p, file);
    if (drawn) *drawn = p.drawn;
    free(p.points.items);
    alt_io_scene_free(&scene);
    allot_io_output_free(file);
    return alt_io_leave(io, status);
}
