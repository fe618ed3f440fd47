// allot_io_check.h: plats from files, and the tables, layers and pages that tell of them.
// It is part of the file library, and follows the conventions of allot_io.h.
#ifndef ALLOT_IO_CHECK_H
#define ALLOT_IO_CHECK_H

#include "allot_check.h"
#include "allot_io.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Reading ------------------------------------------------------------------------------------

/// A plat, with the features that it came from. @since 0.2
typedef struct allot_io_plat allot_io_plat;

/// Everything but `size` may be zero. @since 0.2
typedef struct allot_io_plat_options {
    size_t size;
    const char *layer;
    /// Paths. Each takes the place of the file's own layer of that name, which for `exclude` is
    /// "exclusions". With `streets` given, the parcels' own `street_widths` are not used.
    const char *streets, *boundary, *exclude, *entrances;
    const char *keep;       ///< A path: parks. A parcel that lies in one is a park too.
    const char *zones;      ///< A path: polygons whose fields set the standard of the lots in them.
    const char *zone_table; ///< A path: a CSV from the zones' codes to limits.
    const char *width_field, *classes; ///< As for a town.
    double exclude_width;              ///< Of a line in `exclude` that has none. 0: 10 m.
    double street_width;               ///< Of a street that has none. 0: 10 m.
    /// Of ALLOT_SCOPE_STANDARD. If it or `zones` sets a limit, the file's own are not used.
    const allot_params *standard;
    bool no_standard; ///< Reads none, and no blocks, as the plat will not be checked.
    bool fields;      ///< Reads every field, for a schedule.
} allot_io_plat_options;

/// Reads a result of ours, with the standard that it was made to, or any polygons. Each part of a
/// multi-part feature is a parcel. A note says how fronts were found if they had to be. @since 0.2
ALLOT_API allot_status allot_io_plat_read(allot_io *io, const char *path,
                                          const allot_io_plat_options *options,
                                          allot_io_plat **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_io_plat_free(allot_io_plat *plat);
/// The plat itself, which is lent. @since 0.2
ALLOT_API const allot_plat *allot_io_plat_get(const allot_io_plat *plat);

// ---- The yield table and the schedule -----------------------------------------------------------

/// Frozen. @since 0.2
typedef struct allot_io_yield_row {
    const char *name;  ///< For programs, such as "street_length". Static, as is the next.
    const char *label; ///< For a person, such as "Street length".
    double value;      ///< In metres, square metres, lots to a hectare or a share. May be NaN.
    char text[ALLOT_UNITS_ROOM]; ///< Rounded, with its unit. "" if the row is not worth showing.
} allot_io_yield_row;

/// A row has the same `index` in every table. False if that is out of range. @since 0.2
ALLOT_API bool allot_io_yield_row_at(const allot_yield *yield, allot_units units, int32_t index,
                                     allot_io_yield_row *out);

/// Declares the layer `schedule`, and writes a row for each parcel, by block and lot number, with
/// the user's fields. The measures are rounded, and in the context's units, which their names end
/// in. A CSV has no geometry. The caller commits `writer`, which may be NULL. @since 0.2
ALLOT_API allot_status allot_io_write_schedule(allot_io_writer *writer, const allot_io_plat *plat);

// ---- Breaches -----------------------------------------------------------------------------------

/// Frozen. A breach for a person. @since 0.2
typedef struct allot_io_breach_words {
    char subject[96]; ///< Such as "lot 4 of block 2 (parcel 17)".
    char value[ALLOT_UNITS_ROOM], limit[ALLOT_UNITS_ROOM];
    char sentence[288]; ///< All of it, with no full stop.
} allot_io_breach_words;

/// Puts a breach into words for a person. @since 0.2
ALLOT_API void allot_io_describe_breach(const allot_breach *breach, allot_units units,
                                        allot_io_breach_words *out);
/// The rule's limit with its unit, or "" if it has none. Returns `room`. @since 0.2
ALLOT_API const char *allot_io_limit_text(const allot_rule *rule, allot_units units,
                                          char room[ALLOT_UNITS_ROOM]);
/// What is lacking, and the option that gives it. NULL for ALLOT_LACK_NOTHING. @since 0.2
ALLOT_API const char *allot_io_lack_text(allot_lack lack);

/// The layer `breaches`, of points. `writer` may be NULL. @since 0.2
ALLOT_API allot_status allot_io_declare_breaches(allot_io_writer *writer, allot_io_table **out);
/// Does nothing if `table` is NULL. @since 0.2
ALLOT_API allot_status allot_io_add_breach(allot_io_table *table, const allot_breach *breach);

/// Writes one HTML page that needs no other file: the rules, a map with each breach marked, the
/// list of breaches and the yield table. `name` is its heading. @since 0.2
ALLOT_API allot_status allot_io_write_check(allot_io *io, const allot_io_output *output,
                                            const allot_plat *plat, const allot_check *check,
                                            const char *name);

#ifdef __cplusplus
}
#endif
#endif
