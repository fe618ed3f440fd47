// Finding things in a scene by their place.
#include "geometry/polygon.h"
#include "map/scene.h"

alt_extent alt_io_layer_extent(const allot_io_layer *layer)
{
    alt_extent extent = ALT_NO_EXTENT;
    for (int32_t i = 0; i < alt_io_count_of(layer); i++)
        extent = alt_extent_join(extent, alt_polygon_extent(alt_io_outline_of(layer, i)));
    return extent;
}

bool alt_io_overlap(alt_extent a, alt_extent b, alt_extent *out)
{
    *out = alt_extent_common(a, b);
    return out->low.x < out->high.x && out->low.y < out->high.y;
}

alt_extent alt_io_site_extent(const alt_io_scene *scene)
{
    alt_extent land = alt_io_layer_extent(alt_io_scene_subject(scene));
    if (!scene->land) return land;
    // The streets round the land, and the boundary unless it is far larger than what is in it.
    alt_extent near = alt_extent_of(land.low, land.high, 2 * scene->usual_width), site = land, part;
    alt_extent far = alt_extent_of(land.low, land.high, alt_distance(land.low, land.high) / 2);
    if (alt_io_overlap(alt_io_layer_extent(scene->boundary), far, &part))
        site = alt_extent_join(site, part);
    for (int32_t i = 0; i < alt_io_count_of(scene->streets); i++) {
        alt_extent line = alt_polygon_extent(alt_io_outline_of(scene->streets, i));
        if (alt_io_overlap(alt_extent_of(line.low, line.high, scene->street_facts[i].width / 2),
                           near, &part))
            site = alt_extent_join(site, part);
    }
    return site;
}

int64_t alt_io_count_shown(const alt_io_scene *scene, alt_extent window)
{
    const allot_io_layer *layer = alt_io_scene_subject(scene);
    int64_t count = 0;
    for (int32_t i = 0; i < layer->features.count; i++)
        count += alt_extent_meet(window, alt_polygon_extent(alt_io_outline_of(layer, i)));
    return count;
}

allot_status alt_io_find_center(const alt_io_scene *scene, const allot_point *wanted,
                                alt_extent extent, alt_vec *out)
{
    *out = wanted ? *wanted : alt_lerp(extent.low, extent.high, 0.5);
    if (!wanted) return ALLOT_OK;
    const allot_io_layer *layer = alt_io_scene_subject(scene);
    alt_io_coordinates coordinates = {
        .path = "--center", .unit = layer->io->plane.unit, .middle = *wanted};
    alt_io_transform transform;
    ALT_TRY(alt_io_transform_in(layer->io, &coordinates, &transform));
    alt_io_transform_apply(&transform, out, 1);
    alt_io_transform_free(&transform);
    if (alt_in_range(*out)) return ALLOT_OK;
    return alt_io_fail(layer->io, ALLOT_BAD_OPTION, "--center must be in the coordinates of %s",
                       layer->path);
}

allot_status alt_io_land_at(const alt_io_scene *scene, alt_vec point, alt_arena *arena,
                            alt_ints *found, int32_t *out)
{
    *out = -1;
    if (!scene->land) return ALLOT_OK;
    ALT_TRY(alt_index_find(&scene->land_index, (alt_extent){point, point}, arena, found));
    for (int32_t k = 0; k < found->count; k++)
        if (found->items[k] > *out &&
            alt_polygon_contains(alt_io_outline_of(scene->land, found->items[k]), point))
            *out = found->items[k];
    return ALLOT_OK;
}

allot_status alt_io_pieces_add_shape(alt_arena *arena, const allot_polygon *shape, bool closed,
                                     int32_t owner, alt_io_pieces *pieces)
{
    for (int32_t r = 0; r < shape->ring_count; r++)
        for (int32_t i = alt_ring_start(shape, r); i < shape->ring_ends[r] - !closed; i++) {
            alt_io_piece piece = {shape->points[i], shape->points[alt_ring_next(shape, r, i)],
                                  owner};
            if (!alt_same(piece.a, piece.b)) ALT_NEED(ALT_PUSH(arena, pieces->all, piece));
        }
    return ALLOT_OK;
}

allot_status alt_io_pieces_add(alt_arena *arena, const allot_io_layer *layer, alt_io_pieces *pieces)
{
    for (int32_t i = 0; i < alt_io_count_of(layer); i++)
        ALT_TRY(alt_io_pieces_add_shape(arena, alt_io_outline_of(layer, i),
                                        layer->shape == ALLOT_IO_POLYGON, i, pieces));
    return ALLOT_OK;
}

allot_status alt_io_pieces_index(alt_arena *arena, alt_io_pieces *pieces)
{
    alt_extent *boxes = ALT_NEW(arena, alt_extent, pieces->all.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < pieces->all.count; i++)
        boxes[i] = alt_extent_of(pieces->all.items[i].a, pieces->all.items[i].b, 0);
    return alt_index_make(arena, arena, boxes, pieces->all.count, &pieces->index);
}

allot_status alt_io_pieces_near(const alt_io_pieces *pieces, alt_vec point, double reach,
                                alt_arena *arena, alt_ints *found)
{
    ALT_TRY(alt_index_find(&pieces->index, alt_extent_of(point, point, reach), arena, found));
    int32_t kept = 0;
    for (int32_t k = 0; k < found->count; k++) {
        const alt_io_piece *piece = &pieces->all.items[found->items[k]];
        if (alt_segment_distance_squared(piece->a, piece->b, point) <= reach * reach)
            found->items[kept++] = found->items[k];
    }
    found->count = kept;
    return ALLOT_OK;
}
