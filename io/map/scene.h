// scene.h: the layers of a map, and their colours.
#pragma once
#include "map/theme.h"
#include "read/layer.h"

typedef struct {
    // Any may be NULL, but not both `land` and `streets`. `land` is the parcels, or what stands
    // in their place.
    allot_io_layer *land, *blocks, *streets, *exclusions;
    double turning_radius; // Of the run that made the blocks.
    alt_io_theme theme;
    bool streets_themed; // The theme colours the streets, and not the land.
} alt_io_scene;

// `color` is a field, or NULL. The caller frees the scene, also on failure.
allot_status alt_io_scene_read(allot_io *io, const char *path, const char *layer, const char *color,
                               alt_io_scene *out);
void alt_io_scene_free(alt_io_scene *scene);

// The ends of streets that meet no street.
allot_status alt_io_dead_ends(const allot_io_layer *streets, alt_arena *arena, alt_points *out);
