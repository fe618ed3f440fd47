// allot_survey.h: measuring real parcels, and fitting parameters to them.
#ifndef ALLOT_SURVEY_H
#define ALLOT_SURVEY_H

#include "allot_city.h"

#ifdef __cplusplus
extern "C" {
#endif

/// What is measured of each surveyed parcel. @since 0.1
typedef enum allot_measure {
    ALLOT_MEASURE_AREA = 0,
    ALLOT_MEASURE_WIDTH = 1,        ///< The short side of the smallest box around a parcel.
    ALLOT_MEASURE_ASPECT = 2,       ///< The box's long side over its short one.
    ALLOT_MEASURE_FRONTAGE = 3,     ///< Length on edges of the block that give access.
    ALLOT_MEASURE_NEIGHBORS = 4,    ///< Parcels that run beside it for more than the gap.
    ALLOT_MEASURE_IRREGULARITY = 5, ///< Equation 1 of Chen 2024; 0 for a square.
    ALLOT_MEASURE_ACCESS = 6        ///< 1 if it has frontage, else 0.
} allot_measure;

/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_measure_name(allot_measure measure);
ALLOT_API const char *allot_measure_unit(allot_measure measure); ///< "m", "m2" or "". @since 0.1

/// Parcels from anywhere. All but `size`, `parcels` and `count` may be zero. @since 0.1
typedef struct allot_survey_input {
    size_t size;
    const allot_polygon *parcels; ///< They may overlap, repeat and leave cracks between them.
    int64_t count;
    const int64_t *ids;       ///< What to call each. NULL: they are numbered from 1.
    const int64_t *block_ids; ///< For each, its block's, above 0. NULL: blocks are found.
    /// Block edges take their streets as in allot_network_adopt(). NULL: all are streets.
    const allot_network *streets;
    double street_width; ///< Of the edges if there are no `streets`. 0: 10 m.
    double gap;          ///< Cracks up to this wide are closed; at most 5 m. 0: 0.5 m.
    double smooth;       ///< How far a block's outline may move to lose detail. 0: 1 m.
    /// If not 0, the blocks will not be divided or fitted, so their outlines need not be smoothed.
    /// That is far quicker for the parcels of a result. @since 0.2
    int64_t only_measures;
} allot_survey_input;

/// Measured parcels, and the blocks that they dissolve into. @since 0.1
typedef struct allot_survey allot_survey;

/// One parcel of a survey. @since 0.1
typedef struct allot_surveyed {
    int64_t id;
    int64_t block; ///< An index into allot_survey_blocks().
    allot_polygon outline;
    const double *measures; ///< Indexed by allot_measure.
} allot_surveyed;

/// Shapes that are no polygons, slivers, and repeats of a parcel are not counted, with a notice.
/// @return ALLOT_BAD_GEOMETRY if no parcel is left; ALLOT_UNSUPPORTED in a build without GEOS.
/// @since 0.1
ALLOT_API allot_status allot_survey_new(allot_context *context, const allot_survey_input *input,
                                        allot_survey **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_survey_free(allot_survey *survey);
/// The number of parcels that were counted. @since 0.1
ALLOT_API int64_t allot_survey_count(const allot_survey *survey);
/// The parcels of a block follow each other. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_surveyed *allot_survey_get(const allot_survey *survey, int64_t index);
/// Each has at least one parcel. @since 0.1
ALLOT_API const allot_blocks *allot_survey_blocks(const allot_survey *survey);

/// An edit that adds the survey's blocks to a city as drawn ones, which keep the surveyed parcels.
/// Cracks between those are closed, and where two overlap the smaller has the land.
/// `streets` are those that the survey was made with, and are added as passive streets; if it is
/// NULL, the blocks' edges name the city's own. `parcel_ids` may be NULL, and gets for each of the
/// survey's parcels its id in the city, or 0 if no land is left for it.
/// @since 0.2
ALLOT_API allot_status allot_city_add_survey(allot_context *context, allot_city *city,
                                             const allot_survey *survey,
                                             const allot_network *streets, int64_t *parcel_ids);

/// Frozen. `deviation` is the standard deviation of the values as a whole population. @since 0.1
typedef struct allot_distribution {
    int64_t count;
    double mean, deviation;
    double least, lower_quartile, median, upper_quartile, most;
} allot_distribution;

/// One measure over the parcels of the block with this index, or over all if it is -1. @since 0.1
ALLOT_API allot_status allot_survey_describe(allot_context *context, const allot_survey *survey,
                                             int64_t block, allot_measure measure,
                                             allot_distribution *out);

/// Frozen. How far two distributions are apart. Each is 0 if they are the same. @since 0.1
typedef struct allot_distance {
    double ks; ///< Kolmogorov and Smirnov's: the largest gap between the cumulative shares.
    /// The same, but values within 3% count as equal. Surveys repeat one size exactly, and `ks`
    /// calls lots of 372 and of 373 m2 wholly unlike.
    double gap;
    double wasserstein; ///< The mean difference between values of equal rank, in their unit.
} allot_distance;

/// How far the two surveys differ in one measure. @since 0.1
ALLOT_API allot_status allot_survey_distance(allot_context *context, const allot_survey *a,
                                             const allot_survey *b, allot_measure measure,
                                             allot_distance *out);
/// The mean, over the parcels of `a`, of intersection over union with the best match in `b`.
/// @since 0.1
ALLOT_API allot_status allot_survey_overlap(allot_context *context, const allot_survey *a,
                                            const allot_survey *b, double *out);

/// How parameters are fitted. @since 0.1
typedef enum allot_fit_method {
    ALLOT_FIT_SEARCH = 0, ///< Tries styles and parameters by dividing the block.
    ALLOT_FIT_MOMENTS = 1 ///< Bounds at the mean, less and plus k deviations (Vanegas et al. 2012).
} allot_fit_method;

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_fit_options {
    size_t size;
    allot_fit_method method;
    double k; ///< For ALLOT_FIT_MOMENTS. 0: 2.
    /// Of ALLOT_SCOPE_LOTS. What is set here is kept, and the rest is fitted round it.
    const allot_params *held;
} allot_fit_options;

/// The survey's blocks, each with parameters that divide it much as it was surveyed, whatever the
/// seed. NULL `options` means the defaults. @since 0.1
ALLOT_API allot_status allot_survey_fit(allot_context *context, const allot_survey *survey,
                                        const allot_fit_options *options, allot_blocks **out);
/// One set of parameters for the survey's usual blocks, to divide other land in their manner.
/// @since 0.1
ALLOT_API allot_status allot_survey_preset(allot_context *context, const allot_survey *survey,
                                           const allot_fit_options *options, allot_params **out);

#ifdef __cplusplus
}
#endif
#endif
