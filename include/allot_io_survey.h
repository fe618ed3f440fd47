// allot_io_survey.h: surveyed parcels from files, and reports on them.
#ifndef ALLOT_IO_SURVEY_H
#define ALLOT_IO_SURVEY_H

#include "allot_io_town.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_io_survey_options {
    size_t size;
    const char *layer;
    const char *streets; ///< A path. NULL: the file's own if it is one of our results, else none.
    const char *width_field, *classes; ///< As for a town.
    double street_width, gap, smooth;  ///< As in allot_survey_input.
    bool no_own_streets;               ///< Without `streets`, every block edge is a street.
    int64_t only_measures;             ///< As in allot_survey_input. @since 0.2
} allot_io_survey_options;

/// Reads and measures parcels. Each part of a multi-part feature is a parcel. The blocks of one of
/// our results are its own; in other files no field is read.
/// If `town` is not NULL it gets the streets, and waits for allot_io_town_set_blocks(). @since 0.1
ALLOT_API allot_status allot_io_survey_read(allot_io *io, const char *path,
                                            const allot_io_survey_options *options,
                                            allot_survey **out, allot_io_town **town);

/// Gives such a town its blocks, which it takes over, even on failure, and the settings to record.
/// @since 0.1
ALLOT_API allot_status allot_io_town_set_blocks(allot_io_town *town, allot_blocks *blocks,
                                                const allot_params *params);

/// Writes what allot_io_read_preset() reads. `params` has ALLOT_SCOPE_LOTS. @since 0.1
ALLOT_API allot_status allot_io_write_preset(allot_io *io, const allot_io_output *output,
                                             const allot_params *params, const char *description);

/// Writes one HTML page that needs no other file: the two surveys' maps side by side, coloured by
/// each measure, their histograms, and the distances between them. @since 0.1
ALLOT_API allot_status allot_io_write_comparison(allot_io *io, const allot_io_output *output,
                                                 const allot_survey *a, const char *a_name,
                                                 const allot_survey *b, const char *b_name);

#ifdef __cplusplus
}
#endif
#endif
