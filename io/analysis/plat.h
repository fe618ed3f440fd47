// plat.h: a plat as it was read.
#pragma once
#include "allot_io_check.h"
#include "town/town.h"
#include "write/parcels.h"

#define ALT_IO_HECTARE 10000.0
#define ALT_IO_ACRE 4046.8564224

struct allot_io_plat {
    allot_plat *plat; // Its first parcels are the layer's features, and then come any parks.
    allot_io_layer *layer;
    bool ours;
    alt_io_columns columns; // Of a file of ours.
    allot_io_town *streets; // Its network also has the boundary and the exclusions.
    bool streets_count;     // They are a result's own, or were given; so a survey takes them too.
};

// survey.c

// With a NULL `path`, a town with no network.
allot_status alt_io_read_street_lines(allot_io *io, const char *path,
                                      const allot_io_survey_options *options, allot_io_town **out);
// The survey that allot_io_survey_read() would give of the same file, which is not read again.
allot_status alt_io_plat_survey(const allot_io_plat *plat, const allot_io_survey_options *options,
                                allot_survey **out);

// plat_standards.c

typedef struct {
    allot_params *whole;
    const allot_params **of_parcels; // For each, or NULL.
    ALT_LIST(allot_params *) owned;
} alt_io_standards;

// Whether a field of this name sets a rule that a parcel may have of its own.
bool alt_io_is_lot_rule(const char *name);
// Those that the options give, or else those of the file, whose `blocks` may be NULL. `parcels` are
// the plat's. Free them after a failure too.
allot_status alt_io_read_standards(const allot_io_source *source, allot_io_layer *blocks,
                                   const allot_io_plat_options *options,
                                   const allot_parcel *parcels, int32_t count,
                                   alt_io_standards *out);
void alt_io_standards_free(alt_io_standards *standards);
