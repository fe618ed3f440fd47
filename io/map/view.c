#include "map/view.h"

#include "geometry/polygon.h"

alt_vec alt_io_on_page(const alt_io_view *view, alt_vec ground)
{
    alt_io_frame f = view->frame;
    return (alt_vec){f.x + f.width / 2 + (ground.x - view->center.x) * view->scale,
                     f.y + f.height / 2 - (ground.y - view->center.y) * view->scale};
}

alt_extent alt_io_view_window(const alt_io_view *view)
{
    alt_vec half = alt_scale((alt_vec){view->frame.width, view->frame.height}, 0.5 / view->scale);
    return (alt_extent){alt_sub(view->center, half), alt_add(view->center, half)};
}

allot_status alt_io_view_shape(alt_io_view *view, const allot_polygon *shape, bool closed,
                               alt_io_pen pen)
{
    int32_t count = alt_point_count(shape);
    if (!alt_extent_meet(alt_extent_around(shape->points, count, pen.width / view->scale),
                         alt_io_view_window(view)))
        return ALLOT_OK;
    ALT_NEED(ALT_RESERVE(ALT_HEAP, view->points, count) && view->points.items);
    for (int32_t i = 0; i < count; i++)
        view->points.items[i] = alt_io_on_page(view, shape->points[i]);
    allot_polygon path = {view->points.items, shape->ring_ends, shape->ring_count};
    view->canvas->painter->path(view->canvas, &path, closed, pen);
    return alt_io_check_cancel(view->io);
}

allot_status alt_io_view_points(alt_io_view *view, const alt_vec *points, int32_t count,
                                bool closed, alt_io_pen pen)
{
    return alt_io_view_shape(view, &(allot_polygon){points, &count, 1}, closed, pen);
}
