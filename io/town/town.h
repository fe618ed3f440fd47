// town.h: streets and blocks, with the features that they came from.
#pragma once
#include "read/layer.h"
#include "terrain/grading.h"
#include "town/alleys.h"

enum { ALT_IO_SCOPES = ALLOT_SCOPE_STREETS + 1 };

// A layer whose fields are carried into the result.
typedef struct {
    allot_io_layer *layer; // May be NULL.
    bool *absorbed;        // For each field: one of ours says the same, so it is not carried.
    int64_t *ids;          // For each feature.
} alt_io_input;

typedef struct {
    const allot_io_feature *feature;
    int64_t id;
} alt_io_origin;

// One that an earlier run laid.
typedef struct {
    const allot_polygon *line;
    double width;
    int64_t block;
} alt_io_laid_alley;

// A field that sets a parameter.
typedef struct {
    int32_t field;
    const char *name; // The parameter's name or alias, as that can change its meaning.
    const char *unit; // That the field's name ends in, or NULL.
} alt_io_param_field;

typedef struct {
    alt_io_param_field *items;
    int32_t count;
} alt_io_param_fields;

// An option of two words, of which the first is the default.
typedef enum { ALT_IO_UNSAID, ALT_IO_USUAL, ALT_IO_OTHER } alt_io_either;

struct allot_io_town {
    allot_io *io;
    alt_arena arena;
    const char *path;
    allot_params *params[ALT_IO_SCOPES];
    bool from_streets;     // The blocks are, or will be, the faces of the streets.
    bool says_streets;     // The user, or the command, says that the input's lines are streets.
    bool fit_edges;        // Blocks that were given take their edges from the streets.
    bool clip_blocks;      // And have yet to be clipped to the boundary and the exclusions.
    bool new_seed;         // The seeds in an earlier result no longer hold.
    bool asks_for_circles; // `turning_radius` was given, and did not only come with the file.
    bool has_osm_streets;  // Whose file may hold their context too.
    // What it takes of a previous result's exclusions, as for alt_io_read_earlier_exclusions().
    uint32_t inherits_context;
    bool inherits_others;
    const char *width_field; // As the user named it, or NULL.
    const char *level_field; // In a file that holds a layout, the field that marks its streets.

    alt_io_input street_input, block_input;
    allot_io_layer *boundary, *exclusions, *zones;
    allot_io_layer *zone_table, *buildings;
    ALT_LIST(const char *) maps;
    alt_io_either zones_by, parts;
    bool is_cadastre; // The polygons are parcels, with no streets between them.

    allot_network *network;
    ALT_LIST(alt_io_origin) street_origins; // For each street of the network.
    ALT_LIST(alt_io_laid_alley) alleys;     // In `arena`.
    allot_blocks *blocks;
    ALT_LIST(alt_io_origin) block_origins; // For each block, if they were given.

    // For each block, the names of the parameters that it has from zones and maps; or NULL.
    const char **zoned;
    int32_t zoned_field; // In `block_input`, where an earlier run left the same.

    allot_terrain terrain; // Under the blocks, once they are made.
    alt_io_grading grading;

    allot_io_table *street_table, *block_table, *boundary_table, *exclusion_table;
    // Of `street_table`: all its fields, how many are for alleys, and the first of those.
    int32_t street_fields, alley_fields, first_alley_field;
    allot_io_table *parcel_table, *building_table;
    alt_ints carried; // The fields of `block_input` that it has.
    allot_value *row; // Room for the widest.
    alt_io_buffer lists[3];
};

// town.c
// As allot_io_town_read(), from a file that is open and stays so. The options are whole.
allot_status alt_io_town_of_source(allot_io_source *source, const allot_io_town_options *options,
                                   allot_io_town **out);
// Adds the polygons of `layer`, which may be NULL, as boundaries or else as exclusions.
allot_status alt_io_add_land(allot_io_layer *layer, bool bounds, allot_network *network);
// From the file at `path`, or else from the layer that an earlier result kept; both may be NULL.
allot_status alt_io_read_land(allot_io *io, allot_io_source *earlier, const char *path,
                              const char *name, allot_io_layer **out);
// Fills what `params` leaves unset from the settings that `source` records.
allot_status alt_io_inherit_recorded(const allot_io_source *source, allot_scope scope,
                                     allot_params *params);

// The terrain under its streets and blocks.
allot_status alt_io_town_terrain(const allot_io_town *town, allot_terrain *out);

// input.c

// Takes `layer` over. Its features keep the numbers in `id_field` where those are positive and
// unique, and the others get new ones.
allot_status alt_io_input_make(allot_io_town *town, allot_io_layer *layer, const char *id_field,
                               alt_io_input *out);
// Finds a field, and marks it as absorbed.
int32_t alt_io_absorb(alt_io_input *input, const char *name);

// params.c

// The fields of `layer` that hold parameters. One that only shares a name with one is left out.
allot_status alt_io_find_param_fields(allot_io_layer *layer, alt_io_param_fields *out);
// `*out` is NULL if the feature sets none.
allot_status alt_io_feature_params(allot_io_layer *layer, const alt_io_param_fields *fields,
                                   const allot_io_feature *feature, allot_params **out);
// The parameter that a field of this name would set, as its name or alias; or NULL.
const char *alt_io_param_named(const char *field);
// The column for a parameter of lots, among blocks that have these fields of the user's, less any
// that are `absorbed`, which may be NULL. The name is static.
const char *alt_io_param_column(const allot_param *param, const allot_field *fields, int32_t count,
                                const bool *absorbed);
// The key under which a parameter is recorded. Use it at once.
const char *alt_io_setting_key(allot_scope scope, const char *name);
double alt_io_default_width(const allot_io_town *town);
double alt_io_default_width_in(const allot_params *street_params);

// streets.c
allot_status alt_io_add_streets(allot_io_town *town, const allot_io_town_options *options);
// Whether a street's or block's field of this name has any bearing on the geometry.
bool alt_io_street_field_matters(const char *name);

// symbols.c
// Gives the network, which has only streets so far, these in their stead: one for each, whose
// points may be the network's own. One with no points is left out.
allot_status alt_io_replace_streets(allot_io_town *town, const allot_street *streets);
// Takes out of the network, which has only streets so far, those that are mere marks on a drawing.
allot_status alt_io_drop_symbols(allot_io_town *town);
// Once the blocks are made from streets: tells the user if those may be the boundary of a site.
void alt_io_note_lone_ring(const allot_io_town *town);

// blocks.c
allot_status alt_io_add_blocks(allot_io_town *town);
// Replaces the blocks that were given by the pieces that are left of them, and frees `pieces`.
allot_status alt_io_replace_blocks(allot_io_town *town, allot_blocks *pieces);
bool alt_io_block_field_matters(const char *name);

// result.c

enum { ALT_IO_STREET_FIELDS = 3, ALT_IO_BLOCK_FIELDS = 8 };
extern const allot_field alt_io_street_fields[ALT_IO_STREET_FIELDS],
    alt_io_block_fields[ALT_IO_BLOCK_FIELDS];
// Widths, ids and resources. The last two are null if no edge has one. False if there is no memory.
bool alt_io_list_edges(const allot_block *block, alt_io_buffer lists[3], allot_value out[3]);
allot_status alt_io_town_add_alleys(allot_io_town *town, int64_t block, allot_alleys alleys);
allot_type alt_io_param_type(const allot_param *param);
allot_value alt_io_param_value(const allot_params *params, const allot_param *param);

// zones.c
allot_status alt_io_apply_zones(allot_io_town *town);
