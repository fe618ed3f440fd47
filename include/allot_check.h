// allot_check.h: the figures of any parcels and streets, and where they break a standard.
// It follows the conventions of allot.h.
#ifndef ALLOT_CHECK_H
#define ALLOT_CHECK_H

#include "allot.h"

#ifdef __cplusplus
extern "C" {
#endif

struct allot_ground; ///< See allot_ground.h. @since 0.2

// ---- Plats --------------------------------------------------------------------------------------

/// Parcels from anywhere with their streets and their site, measured. @since 0.2
typedef struct allot_plat allot_plat;

/// All but `size`, `parcels` and `count` may be zero. @since 0.2
typedef struct allot_plat_input {
    size_t size;
    /// Each needs only its `id` and `outline`, and is measured afresh. They may overlap and leave
    /// cracks. The streets of one without `street_widths` are worked out: see allot_fronts.
    const allot_parcel *const *parcels;
    int64_t count;
    size_t parcel_size; ///< sizeof(allot_parcel), if you filled them in yourself.
    /// Its streets may cross anywhere, and its boundaries are the site. A street that is
    /// ALLOT_STREET_EXISTING, or lies off the site, is a way to drive but is not judged or counted.
    /// An alley only takes its land.
    const allot_network *network;
    double join; ///< Gaps between streets up to this size are closed. 0: 0.5 m.
    /// What the parcels with the same `block_id` should fill.
    const allot_blocks *blocks;
    /// Where the world beyond is reached, besides where a street leaves the site.
    const allot_point *entrances;
    int32_t entrance_count;
    const allot_params *standard; ///< Of ALLOT_SCOPE_STANDARD: what the plat was made to.
    /// For each parcel its own standard, which outranks that one, or NULL.
    const allot_params *const *standards;
    const char *const *names; ///< For each parcel the name by which its breaches call it, or NULL.
} allot_plat_input;

/// A shape that is no polygon is left out, with a notice. So is a parcel that is in none of the
/// blocks and lies off the site, though it is still a neighbour, and may be a park to walk to.
/// @return ALLOT_BAD_GEOMETRY if no parcel is left. @since 0.2
ALLOT_API allot_status allot_plat_new(allot_context *context, const allot_plat_input *input,
                                      allot_plat **out);
/// The city as it is now, with the standard that its own and its blocks' parameters set. The
/// parcels come block by block. Of a town with a planned site in it, only the site is taken.
/// @return ALLOT_CODE_NO_PARCELS if it has none. @since 0.2
ALLOT_API allot_status allot_city_plat(allot_context *context, const allot_city *city,
                                       allot_plat **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_plat_free(allot_plat *plat);

ALLOT_API int64_t allot_plat_count(const allot_plat *plat); ///< As it was given. @since 0.2
/// With its measures, its streets, and its `walk` if a park can be reached.
/// NULL if it was left out, or `index` is out of range. @since 0.2
ALLOT_API const allot_parcel *allot_plat_parcel(const allot_plat *plat, int64_t index);

/// A centre line from junction to junction, as one ring that is not closed. False if `index` is out
/// of range. @since 0.2
ALLOT_API bool allot_plat_street(const allot_plat *plat, int64_t index, allot_polygon *out);

/// How it is known which edges are on streets. An edge with another parcel or an exclusion less
/// than 3 m away is on none. @since 0.2
typedef enum allot_fronts {
    ALLOT_FRONTS_GIVEN = 0,   ///< Every parcel came with them.
    ALLOT_FRONTS_STREETS = 1, ///< An edge takes the street that runs alongside it.
    ALLOT_FRONTS_SITE = 2,    ///< With no streets, all are that do not lie along the boundary.
    ALLOT_FRONTS_FREE = 3     ///< With no boundary either, all are.
} allot_fronts;

/// How the plat's fronts were found. @since 0.2
ALLOT_API allot_fronts allot_plat_fronts(const allot_plat *plat);

// ---- The yield table ----------------------------------------------------------------------------

/// The most types that `mix` may name. @since 0.2
enum { ALLOT_MOST_LOT_TYPES = 8 };

/// What a plat yields. A figure that cannot be known is NaN, and such a count is -1. @since 0.2
typedef struct allot_yield {
    int64_t lots;                               ///< A lot that is drawn twice counts once.
    int64_t lots_of_type[ALLOT_MOST_LOT_TYPES]; ///< For each `lot_type`, from 1.
    /// Within the boundary. Without one, the parcels and their streets out to the centre lines.
    double site_area;
    /// These five add up to the site. Other land is that of parcels which are neither lots nor
    /// parks, and the streets have whatever is in no parcel and is not excluded.
    double lot_area, park_area, other_area, excluded_area, street_area;
    double lot_area_least, lot_area_mean, lot_area_most;
    double density, net_density;     ///< Lots to a hectare of the site, and of the lots.
    double street_share, open_share; ///< Of the site, in streets and in parks. From 0 to 1.
    double street_length, street_length_a_lot;
    int64_t junctions, dead_ends;
    /// Links over nodes, the index of Ewing 1996: under 1 for a tree, and near 2 for a large grid.
    double connectivity;
    double walk_mean, walk_most; ///< Of the lots from which a park can be reached.
} allot_yield;

/// The plat's figures, which are lent with it. @since 0.2
ALLOT_API const allot_yield *allot_plat_yield(const allot_plat *plat);

// ---- Checking -----------------------------------------------------------------------------------

/// Fills what `standard` leaves unset from the parameters of the same name in `params`, which may
/// be of any scope. A plan keeps its defaults too, so those are taken from ALLOT_SCOPE_PLAN; but
/// in ALLOT_SCOPE_STREETS `street_width` is no rule, and is not taken. @since 0.2
ALLOT_API allot_status allot_standard_take(allot_context *context, allot_params *standard,
                                           const allot_params *params);

/// False if it sets nothing but `tolerance`, `width_at`, `flag_width`, `street_access` and
/// `through_lots`, which only say how to measure, or need no number. @since 0.2
ALLOT_API bool allot_standard_has_limits(const allot_params *standard);

/// One place where a rule is not kept. @since 0.2
typedef struct allot_breach {
    /// The parameter that sets the rule, such as "dead_end_max", or else a word for it, such as
    /// "connected". The text is static, as is that of `unit`.
    const char *rule;
    const char *unit;  ///< Of `value` and `limit`, as allot_param has it.
    allot_layer layer; ///< Of the street or parcel.
    int64_t id;        ///< Of that street or parcel; 0 if the breach is not one's own.
    allot_point place;
    double value, limit; ///< What was measured, and what the rule asks. A walk may be INFINITY.
    const allot_parcel *parcel; ///< In a check of a plat, the plat's parcel; else NULL.
    int64_t other_id;           ///< Of the second parcel in an overlap.
    const char *name;           ///< Of `parcel`, if it has one; else NULL.
} allot_breach;

/// What a plat or a check lacks for a rule to be judged in full. @since 0.2
typedef enum allot_lack {
    ALLOT_LACK_NOTHING = 0,
    ALLOT_LACK_STREETS = 1, ///< Centre lines.
    ALLOT_LACK_FRONTS = 2,  ///< Centre lines or a boundary, to tell a lot's front from its rear.
    ALLOT_LACK_SITE = 3,    ///< A boundary.
    ALLOT_LACK_PARKS = 4,   ///< Nothing says which land is parks.
    ALLOT_LACK_GROUND = 5
} allot_lack;

/// A rule that was asked for. @since 0.2
typedef struct allot_rule {
    const char *name; ///< As in allot_breach.
    const char *unit;
    double limit;     ///< NaN if the rule has none, or only some parcels have their own.
    int64_t breaches; ///< Those that were found are real, whatever is lacking.
    allot_lack lack;
} allot_rule;

/// Everything but `size` may be zero. @since 0.2
typedef struct allot_check_options {
    size_t size;
    /// Of ALLOT_SCOPE_STANDARD. If it has limits, it takes the place of all the plat's own
    /// standards; if not, it is laid over them.
    const allot_params *standard;
    const struct allot_ground *ground;
    /// For the ground, if the standard sets neither. With a `grade_max` of 0, grades are then not
    /// judged.
    double grade_max, cut_max;
} allot_check_options;

/// The rules and their breaches. It must be freed before its plat. @since 0.2
typedef struct allot_check allot_check;

/// Judges what the standard sets, and nothing else but that lots have a street and that parcels
/// leave no "gap" and have no "overlap". NULL `options` means the plat's own standard. @since 0.2
ALLOT_API allot_status allot_plat_check(allot_context *context, const allot_plat *plat,
                                        const allot_check_options *options, allot_check **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_check_free(allot_check *check);
ALLOT_API int64_t allot_check_count(const allot_check *check); ///< Of breaches. @since 0.2
/// They are in the order of the rules. NULL if `index` is out of range, here and below. @since 0.2
ALLOT_API const allot_breach *allot_check_breach(const allot_check *check, int64_t index);
/// One of the rules that were asked for. NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_rule *allot_check_rule(const allot_check *check, int32_t index);

#ifdef __cplusplus
}
#endif
#endif
