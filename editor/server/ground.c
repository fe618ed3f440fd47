#include "ground.h"

#include "geometry/index.h"
#include "reply.h"
#include "session.h"

// Shades along the window's longer side. The page smooths them, so more would not show.
enum { SHADES = 192 };

static json_t *list_contours(editor_call *c, const allot_contours *contours)
{
    json_t *list = json_array();
    const allot_contour_line *line;
    for (int64_t i = 0; (line = allot_contours_get(contours, i)); i++) {
        char room[ALLOT_UNITS_ROOM];
        const char *height =
            allot_units_text(allot_context_units(c->context), line->height, "m", room);
        editor_append(c, list,
                      json_pack("{ss sb so}", "height", height, "major", line->major, "line",
                                editor_points(line->points, line->point_count)));
    }
    return list;
}

// Row by row from the north, each from -100 in shade to 100 in light.
static json_t *list_shades(editor_call *c, const allot_ground *ground, alt_extent box,
                           int32_t columns, int32_t rows)
{
    json_t *list = json_array();
    alt_vec cell = {(box.high.x - box.low.x) / columns, (box.high.y - box.low.y) / rows};
    for (int32_t j = 0; j < rows; j++)
        for (int32_t i = 0; i < columns; i++) {
            alt_vec at = {box.low.x + (i + 0.5) * cell.x, box.high.y - (j + 0.5) * cell.y};
            editor_append(c, list,
                          json_integer(lround(100 * allot_ground_shade(ground, at, 2 * cell.x))));
        }
    return list;
}

allot_status editor_put_ground(editor_call *c, allot_window window)
{
    const allot_ground *ground = allot_city_terrain(c->editor->town->city).ground;
    alt_extent box =
        ground ? alt_extent_common(allot_ground_window(ground), window) : ALT_NO_EXTENT;
    if (!alt_window_has_area(box)) {
        editor_put(c, c->reply, "ground", json_null());
        return ALLOT_OK;
    }
    allot_contour_options options = {
        sizeof options, &box,
        .unit = 1 / allot_units_value(allot_context_units(c->context), 1, "m")};
    allot_contours *contours;
    ALT_TRY(allot_ground_contours(c->context, ground, &options, &contours));
    alt_vec size = alt_sub(box.high, box.low);
    double cell = alt_max(size.x, size.y) / SHADES;
    int32_t columns = (int32_t)ceil(size.x / cell), rows = (int32_t)ceil(size.y / cell);
    editor_put(c, c->reply, "ground",
               json_pack("{so si so so}", "box",
                         editor_points((allot_point[]){box.low, box.high}, 2), "columns", columns,
                         "shades", list_shades(c, ground, box, columns, rows), "contours",
                         list_contours(c, contours)));
    allot_contours_free(contours);
    return ALLOT_OK;
}
