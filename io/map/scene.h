// scene.h: the layers of a map or a sheet, and their colours.
#pragma once
#include "geometry/index.h"
#include "map/theme.h"
#include "read/layer.h"

// What the fields say of one of the streets.
typedef struct {
    double width;
    const char *name; // Printable, or NULL.
    bool access, alley;
    bool major;  // By its class in OpenStreetMap, or else by its width.
    bool mapped; // It exists already, and is no proposal.
} alt_io_street;

typedef struct {
    alt_vec heading; // Away from the junction.
    int32_t street;
} alt_io_arm;

// A place where a street ends. With one arm it is a dead end.
typedef struct {
    alt_vec at;
    alt_io_arm *arms; // Anticlockwise.
    int32_t arm_count;
    double head; // The radius of a dead end that land surrounds. 0 if it leaves the town.
} alt_io_junction;

typedef struct {
    alt_arena arena;
    // Any may be NULL, but not both `land` and `streets`. `land` is the parcels, or what stands
    // in their place.
    allot_io_layer *land, *blocks, *streets, *exclusions, *boundary, *buildings;
    alt_io_cover *covers, *exclusion_covers; // For each feature.
    alt_io_street *street_facts;             // Likewise.
    alt_index land_index;
    ALT_LIST(alt_io_junction) junctions;
    // For each end of each street: it leaves the town there, through the boundary.
    bool *leaves;
    double turning_radius, corner_radius; // Of the run that made the blocks.
    double usual_width;                   // The median of the streets that have one; or 0.
    bool has_parcels;                     // The land is neither blocks nor a skeleton's faces.
    bool from_osm;
    alt_io_theme theme;
    allot_value *values; // That the theme shows, if it is of a field.
    int32_t value_count;
    bool ours;
    bool streets_themed; // The theme colours the streets, and not the land.
} alt_io_scene;

#define ALT_IO_OSM_CREDIT "© OpenStreetMap contributors"

// It heeds the layer, the colour and the streets of `options`. The caller frees the scene, also on
// failure.
allot_status alt_io_scene_read(allot_io *io, const char *path, const allot_io_map_options *options,
                               alt_io_scene *out);
void alt_io_scene_free(alt_io_scene *scene);

// The layer that the picture is of.
static inline const allot_io_layer *alt_io_scene_subject(const alt_io_scene *scene)
{
    return scene->land ? scene->land : scene->streets;
}

// Both accept NULL.
static inline int32_t alt_io_count_of(const allot_io_layer *layer)
{
    return layer ? layer->features.count : 0;
}

static inline int32_t alt_io_field_of(const allot_io_layer *layer, const char *name)
{
    return layer ? allot_io_layer_find(layer, name) : -1;
}

static inline const allot_polygon *alt_io_outline_of(const allot_io_layer *layer, int32_t index)
{
    return &layer->features.items[index].outline;
}

// A printable copy in `arena` of the feature's value, or NULL if that is blank.
allot_status alt_io_text_of(alt_arena *arena, const allot_io_layer *layer, int32_t index,
                            int32_t field, const char **out);

// Sorts the values. 0 if there are none.
double alt_io_median(double *values, int32_t count);

// places.c

alt_extent alt_io_layer_extent(const allot_io_layer *layer); // Accepts NULL.
// False if the two have no land in common.
bool alt_io_overlap(alt_extent a, alt_extent b, alt_extent *out);
// The subject, with its boundary and the streets round it.
alt_extent alt_io_site_extent(const alt_io_scene *scene);
// How many features of the subject reach into `window`.
int64_t alt_io_count_shown(const alt_io_scene *scene, alt_extent window);
// The middle of a picture of `extent`: `wanted`, in the input's coordinates, unless that is NULL.
allot_status alt_io_find_center(const alt_io_scene *scene, const allot_point *wanted,
                                alt_extent extent, alt_vec *out);
// The index of the piece of land at `point`, or -1. `found` is room that grows in `arena`.
allot_status alt_io_land_at(const alt_io_scene *scene, alt_vec point, alt_arena *arena,
                            alt_ints *found, int32_t *out);

// Straight pieces, and an index of them.
typedef struct {
    alt_vec a, b;
    int32_t owner;
} alt_io_piece;

typedef struct {
    ALT_LIST(alt_io_piece) all;
    alt_index index;
} alt_io_pieces;

allot_status alt_io_pieces_add_shape(alt_arena *arena, const allot_polygon *shape, bool closed,
                                     int32_t owner, alt_io_pieces *pieces);
// Adds the pieces of each feature of `layer`, which may be NULL. Their owner is its index.
allot_status alt_io_pieces_add(alt_arena *arena, const allot_io_layer *layer,
                               alt_io_pieces *pieces);
// Call it once all have been added.
allot_status alt_io_pieces_index(alt_arena *arena, alt_io_pieces *pieces);
// Replaces `found` with the pieces that come within `reach` of `point`.
allot_status alt_io_pieces_near(const alt_io_pieces *pieces, alt_vec point, double reach,
                                alt_arena *arena, alt_ints *found);

// junctions.c: fills in `junctions` and `leaves`.
allot_status alt_io_find_junctions(alt_io_scene *scene);

// coloring.c

// Fills in `theme`. `field` may be NULL.
allot_status alt_io_color_scene(alt_io_scene *scene, const char *field);
// Gives scenes that are coloured by a field one legend, so that a colour means the same in each.
allot_status alt_io_share_theme(alt_io_scene *const *scenes, int32_t count);
