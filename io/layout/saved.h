// saved.h: the one form in which a layout is saved, by `allot layout` and in a project alike.
// docs/file-format.md describes it. The streets are in the layer `streets`, which is the caller's.
// These run between alt_io_enter() and alt_io_leave().
#pragma once
#include "read/layer.h"

#define ALT_IO_PARCELS_KEY "layout_parcels"
#define ALT_IO_PLOTS_KEY "layout_plots"
#define ALT_IO_FINISHED_KEY "layout_finished"
#define ALT_IO_ENERGY_BEFORE_KEY "layout_energy_before"
#define ALT_IO_ENERGY_AFTER_KEY "layout_energy_after"

typedef enum {
    ALT_IO_PLOTS,
    ALT_IO_SITE_AREAS,
    ALT_IO_SITE_LINES,
    ALT_IO_LAYOUT_TABLES
} alt_io_layout_table;

typedef struct {
    const char *name;
    allot_io_shape shape;
    const allot_field *fields;
    int32_t field_count;
} alt_io_layout_table_kind;

enum { ALT_IO_MOST_LAYOUT_FIELDS = 6 };
extern const alt_io_layout_table_kind alt_io_layout_table_kinds[ALT_IO_LAYOUT_TABLES];

// ---- saved_write.c

// What is to be saved. Any pointer but `io` may be NULL.
typedef struct {
    allot_io *io;
    const allot_site *site;
    const allot_params *params;
    const allot_plan *plan;
    const allot_city *city; // If the plots are to have the ids of its parcels.
    allot_plan *own_plan;   // The caller frees it.
} alt_io_layout;

typedef allot_status (*alt_io_row_fn)(void *user, const allot_polygon *shape,
                                      const allot_value *values);
// A NULL value says that the key is not set.
typedef allot_status (*alt_io_fact_fn)(void *user, const char *key, const char *value);

// The city's site and layout. If edits have left no layout that can be made, a note says so and
// only the site is saved.
allot_status alt_io_layout_of_city(allot_io *io, const allot_city *city, alt_io_layout *out);
allot_status alt_io_layout_rows(const alt_io_layout *layout, alt_io_layout_table table,
                                alt_io_row_fn put, void *user);
allot_status alt_io_layout_facts(const alt_io_layout *layout, alt_io_fact_fn put, void *user);

// The same through a writer, which takes all declarations before any row.
allot_status alt_io_layout_declare(const alt_io_layout *layout, allot_io_writer *writer,
                                   allot_io_table *tables[ALT_IO_LAYOUT_TABLES]);
allot_status alt_io_layout_add(const alt_io_layout *layout,
                               allot_io_table *const tables[ALT_IO_LAYOUT_TABLES]);

// ---- saved_read.c

// Start it zeroed. Each pointer is NULL if the file has no such thing.
typedef struct {
    allot_site *site;
    allot_site *plots; // With the edits of streets, the corners and the level.
    allot_params *params;
    allot_io_layer *corners; // The layer of that name, whose points are in both sites.
    int64_t plot_count;
} alt_io_saved_layout;

// Without `corners`, those in the file are passed over. Free `out`, also after a failure.
allot_status alt_io_layout_read(allot_io_source *source, bool corners, alt_io_saved_layout *out);
void alt_io_saved_layout_free(alt_io_saved_layout *saved);

// 0 if the key is missing or no number.
double alt_io_recorded_number(const allot_io_source *source, const char *key);
// Whether the layer `parcels` has another number of rows than it had when the plots were written.
bool alt_io_parcels_differ(const allot_io_source *source);
// Adds a feature's shape to a site as `part`, and names the feature in an error.
allot_status alt_io_add_part(allot_site *site, const allot_io_layer *layer,
                             const allot_io_feature *feature, allot_site_part part);

// ---- saved.c

// The word that files have for a kind of part; NULL past the last, and "" for one that has none.
const char *alt_io_site_kind_name(allot_site_kind kind);
// The key of a setting. Use it at once.
const char *alt_io_layout_key(const char *name);
