// Laying a map out on its page, and drawing it.
#include "map/map.h"

#include "base/values.h"
#include "map/view.h"
#include "write/output.h"

#include <cpl_string.h>

enum { USUAL_WIDTH = 1600 };
// Pixels. Where streets are thinner than this, lots are mere specks, so the map shows blocks.
#define THINNEST_STREET 3.0

typedef struct {
    const alt_io_scene *scene;
    const allot_io_map_options *options;
    alt_io_page page;
    double em, scale_room; // Pixels.
    alt_io_view view;      // The map itself, between the title and the legend.
    const allot_ground *ground;
    allot_contours *contours;
} map;

static bool has_legend(const map *m)
{
    return !m->options->no_legend && (m->scene->theme.key_count || *m->scene->theme.heading);
}

static double draw_legend(map *m, alt_io_canvas *canvas)
{
    allot_point at = {1.5 * m->em, m->view.frame.y + m->view.frame.height + m->em};
    return alt_io_draw_legend(canvas, &m->scene->theme, at,
                              m->page.width - 3 * m->em - m->scale_room, m->em);
}

static allot_status lay_out(map *m)
{
    const allot_io_map_options *o = m->options;
    allot_io *io = m->view.io;
    double width = m->page.width = o->width ? o->width : USUAL_WIDTH;
    m->em = fmax(width / 105, 11);
    m->scale_room = o->no_scale ? 0 : fmax(width / 5, 6 * m->em);
    double top = o->title ? round(3.6 * m->em) : 0, bottom = o->no_scale ? 0 : round(3.1 * m->em);
    if (o->subtitle) top = round(fmax(top, 1.2 * m->em) + 1.6 * m->em);
    if (has_legend(m)) bottom = round(draw_legend(m, NULL) + 2 * m->em);

    alt_extent extent = alt_io_layer_extent(alt_io_scene_subject(m->scene));
    ALT_TRY(alt_io_find_center(m->scene, o->center, extent, &m->view.center));
    // The median is in the town, which the middle of the extent need not be.
    if (!o->center && o->metres > 0 && io->plane.working) m->view.center = io->plane.middle;
    alt_vec size = alt_sub(extent.high, extent.low);
    double margin = 0.06 * fmax(size.x, size.y) + (m->scene->streets ? 20 : 0.01);
    size = o->metres > 0 ? (alt_vec){o->metres, o->metres * 2 / 3}
                         : (alt_vec){size.x + margin, size.y + margin};
    double height = o->height ? o->height - top - bottom
                              : round(width * alt_clamp(size.y / size.x, 0.25, 1.25));
    if (height < 20)
        return alt_io_fail(io, ALLOT_BAD_OPTION, "the title and legend leave no room for the map");
    m->view.frame = (alt_io_frame){0, top, width, height};
    m->page.height = top + height + bottom;
    m->view.scale = o->metres > 0 ? width / size.x : fmin(width / size.x, height / size.y);
    return ALLOT_OK;
}

// A lot's tint goes by its seed, so that it is the same from one map to the next. From afar, tints
// would blur into one, so they go by the block.
static alt_io_color land_color(const alt_io_scene *s, int32_t index, int32_t tint_field)
{
    if (s->streets_themed) return ALT_IO_NEUTRAL;
    if (!s->theme.plain || s->theme.colors[index] != ALT_IO_LOT) return s->theme.colors[index];
    int64_t seed = index;
    (void)alt_io_value_integer(alt_io_value_of(&s->land->features.items[index], tint_field), &seed);
    return alt_io_lot_tint(seed);
}

static allot_status draw_layer(map *m, const allot_io_layer *layer, alt_io_pen pen)
{
    for (int32_t i = 0; i < alt_io_count_of(layer); i++)
        ALT_TRY(alt_io_view_shape(&m->view, alt_io_outline_of(layer, i), true, pen));
    return ALLOT_OK;
}

// Lines thin out with the scale, so that they never hide the colours between them.
static allot_status draw_land(map *m, bool distant)
{
    const alt_io_scene *s = m->scene;
    double line = fmin(0.45 * m->view.scale, m->em / 17);
    int32_t tint_field = alt_io_field_of(s->land, distant ? "block_id" : "seed");
    for (int32_t i = 0; i < alt_io_count_of(s->land); i++) {
        alt_io_color fill = land_color(s, i, tint_field);
        // With no line at all, the ground would show in the seams.
        alt_io_pen pen = distant ? alt_io_outlined(fill, fill, 0.4)
                                 : alt_io_outlined(fill, ALT_IO_LOT_LINE, line);
        ALT_TRY(alt_io_view_shape(&m->view, alt_io_outline_of(s->land, i), true, pen));
    }
    ALT_TRY(draw_layer(m, s->buildings, alt_io_filled(ALT_IO_BUILDING)));
    return distant ? ALLOT_OK
                   : draw_layer(m, s->blocks, alt_io_stroked(ALT_IO_BLOCK_LINE, 1.4 * line));
}

static allot_status draw_relief(map *m)
{
    ALT_TRY(alt_io_shade_hills(&m->view, m->ground));
    const allot_contour_line *line;
    for (int64_t i = 0; m->contours && (line = allot_contours_get(m->contours, i)); i++)
        ALT_TRY(
            alt_io_view_points(&m->view, line->points, line->point_count, false,
                               alt_io_stroked(ALT_IO_CONTOUR, m->em / (line->major ? 16 : 40))));
    return ALLOT_OK;
}

static allot_status draw_ground(map *m)
{
    const alt_io_scene *s = m->scene;
    alt_io_view *view = &m->view;
    bool distant =
        s->streets && s->usual_width > 0 && s->usual_width * view->scale < THINNEST_STREET;
    alt_io_paving paving = {ALT_IO_STREET, ALT_IO_ALLEY, ALT_IO_KERB,
                            alt_clamp(0.75 * view->scale, 0.25, m->em / 16)};
    ALT_TRY(distant ? alt_io_draw_exclusions(view, s) : alt_io_draw_streets(view, s, paving));
    ALT_TRY(draw_land(m, distant));
    if (distant) ALT_TRY(alt_io_draw_street_lines(view, s, 0.7));
    ALT_TRY(alt_io_draw_bare_streets(view, s, m->em / 5));
    return draw_relief(m);
}

// In the map's corner, where it shows whatever else is left out.
static void draw_credit(const map *m, alt_io_canvas *canvas)
{
    const char *text = m->scene->from_osm ? ALT_IO_OSM_CREDIT : "";
    if (m->contours && !m->options->no_legend) {
        char room[ALLOT_UNITS_ROOM];
        allot_units_text(allot_context_units(m->view.io->context),
                         allot_contours_interval(m->contours), "m", room);
        text = CPLSPrintf("Contours every %s%s%s", room, *text ? ". " : "", text);
    }
    if (!*text) return;
    alt_io_frame f = m->view.frame;
    canvas->painter->text(canvas, (alt_vec){f.width - 1.5 * m->em, f.y + f.height - 0.4 * m->em},
                          (alt_io_type){0.8 * m->em, ALT_IO_INK, .align = 1}, text);
}

static allot_status paint(void *user, alt_io_canvas *canvas)
{
    map *m = user;
    const allot_io_map_options *o = m->options;
    alt_io_frame frame = m->view.frame;
    m->view.canvas = canvas;
    alt_io_fill_frame(canvas, (alt_io_frame){0, 0, m->page.width, m->page.height},
                      alt_io_filled(ALT_IO_PAPER));
    canvas->painter->clip(canvas, &frame);
    ALT_TRY(draw_ground(m));
    canvas->painter->clip(canvas, NULL);
    if (o->title)
        canvas->painter->text(canvas, (alt_vec){1.5 * m->em, 2.35 * m->em},
                              (alt_io_type){1.5 * m->em, ALT_IO_INK, .face = ALT_IO_BOLD},
                              o->title);
    if (o->subtitle)
        canvas->painter->text(canvas, (alt_vec){1.5 * m->em, frame.y - 1.2 * m->em},
                              (alt_io_type){m->em, .color = ALT_IO_INK}, o->subtitle);
    if (has_legend(m)) draw_legend(m, canvas);
    alt_vec at = {frame.width - 1.5 * m->em - m->scale_room, frame.y + frame.height + m->em};
    if (!o->no_scale)
        alt_io_draw_scale(canvas, at, m->scale_room, m->view.scale, m->em,
                          allot_context_units(m->view.io->context));
    draw_credit(m, canvas);
    return ALLOT_OK;
}

static allot_status draw(map *m, allot_io_output *output, alt_io_fonts *fonts, int64_t *drawn)
{
    allot_io *io = m->view.io;
    ALT_TRY(lay_out(m));
    alt_extent window = alt_io_view_window(&m->view);
    *drawn = alt_io_count_shown(m->scene, window);
    alt_extent site = alt_io_site_extent(m->scene), shown;
    ALT_TRY(allot_io_ground(io, alt_io_overlap(site, window, &shown) ? &shown : &site, &m->ground));
    ALT_TRY(alt_io_trace_contours(io, m->ground, window, m->options->contours, &m->contours));
    return alt_io_paint_file(output, &m->page, fonts, paint, m);
}

allot_status alt_io_draw_map(allot_io *io, const char *input, allot_io_output *output,
                             const allot_io_map_options *options, int64_t *drawn)
{
    alt_io_scene scene;
    alt_io_fonts fonts = {0};
    map m = {&scene, options, {.pixels = 1, .title = options->title}, .view.io = io};
    allot_status status = alt_io_scene_read(io, input, options, &scene);
    if (status == ALLOT_OK) status = draw(&m, output, &fonts, drawn);
    free(m.view.points.items);
    allot_contours_free(m.contours);
    alt_io_fonts_free(&fonts);
    alt_io_scene_free(&scene);
    return status;
}
