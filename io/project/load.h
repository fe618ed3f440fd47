// load.h: reading a city. These run between alt_io_enter() and alt_io_leave().
#pragma once
#include "project/tables.h"

enum { ALT_IO_USUAL_HISTORY = 1000 };

// A row whose id or shape the city could not take as it stood, as when another program added it.
// The first save gives the row the id that the city has for it, and writes it anew.
typedef struct {
    allot_layer layer;
    int64_t row; // -1 if it is a further part of one.
    int64_t id;
} alt_io_stray;

typedef struct {
    int64_t id;
    allot_parcel_mark mark;
} alt_io_mark;

typedef ALT_LIST(alt_io_mark) alt_io_marks;

// Start it zeroed but for the first three.
typedef struct {
    allot_io *io;
    allot_city *city;
    bool unzone;             // Blocks lose the parameters that zones and maps gave them.
    allot_io_source *source; // Of a result that is restored; NULL for an input.
    bool usually_drawn;
    bool replayed; // Its layout was made from a log of moves.
    // Of a result that has no blocks: its parcels, what they dissolve into, and for each parcel the
    // id of its block there, or 0.
    allot_io_layer *lone_parcels;
    allot_blocks *dissolved;
    int64_t *block_of;
    alt_arena arena;
    ALT_LIST(alt_io_stray) strays;
} alt_io_loading;

void alt_io_loading_free(alt_io_loading *l);

// load.c

bool alt_io_is_restorable(const allot_io_source *source);
// Of the result in `source`, once the city has its settings.
double alt_io_presumed_width(const alt_io_loading *l);
// Fills the new city from the result in `source`, with its streets as they were drawn.
allot_status alt_io_restore(alt_io_loading *l);
// Splits the streets at their junctions and takes up the layout, as the start of the city's
// history.
allot_status alt_io_start_history(alt_io_loading *l);

// resaved.c

// Gives `source` the least record of a result, if it has none.
allot_status alt_io_presume_result(alt_io_loading *l, bool from_streets);
// Sets `lone_parcels` and what goes with it. `layer` may be NULL.
allot_status alt_io_read_lone_parcels(alt_io_loading *l, const char *layer);
// The seeds of dissolved blocks are not known, so the town's blocks are not to inherit them. Their
// own give the same lots again where nothing has changed.
allot_status alt_io_keep_own_seeds(allot_io_town *town);

// widths.c: gives the town's streets that have no width those of the city's in their places.
allot_status alt_io_keep_widths(alt_io_loading *l, allot_io_town *town);

// marks.c

// A table's marks, in order of id. The caller frees the list.
allot_status alt_io_read_marks(alt_io_loading *l, alt_io_city_table table, alt_io_marks *out);
// `otherwise` is the state if there is no mark.
allot_parcel_mark alt_io_mark_of(const alt_io_marks *marks, int64_t id, uint32_t otherwise);

// fields.c

// Adds the layer's fields to the city, all but the `absorbed`, and gives for each its index there,
// or -1. `layer` may be NULL.
allot_status alt_io_adopt_fields(alt_io_loading *l, allot_layer to, const allot_io_layer *layer,
                                 const bool *absorbed, int32_t **indexes);
allot_status alt_io_adopt_values(alt_io_loading *l, allot_layer to, int64_t id,
                                 const allot_io_layer *layer, const allot_io_feature *feature,
                                 const int32_t *indexes);
// The fields and values of a town's streets and blocks, which have these ids in the city.
allot_status alt_io_adopt_town_values(alt_io_loading *l, const allot_io_town *town,
                                      const int64_t *street_ids, const int64_t *block_ids);
// For qsort() and bsearch() over features.
int alt_io_by_feature_id(const void *a, const void *b);
// The id in that field of the feature, or 0 if it has none or is not the first part.
int64_t alt_io_own_id(const allot_io_layer *layer, const allot_io_feature *feature,
                      const char *field);

// parcels.c

// Restores `saved`, each with the parcels that name it, and the retired parcels.
allot_status alt_io_restore_blocks(alt_io_loading *l, const allot_saved_block *saved,
                                   int64_t count);
