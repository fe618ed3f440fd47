// allot_plan.h: a site into streets and lots that keep a standard, with as many lots as fit.
// It follows the conventions of allot.h.
#ifndef ALLOT_PLAN_H
#define ALLOT_PLAN_H

#include "allot_check.h"

#ifdef __cplusplus
extern "C" {
#endif

struct allot_ground; ///< See allot_ground.h. @since 0.2

/// One plan for a site: all that a city needs to make its blocks and lots. @since 0.2
typedef struct allot_scheme {
    /// The new streets, from junction to junction. Those that meet share a point, and one that
    /// joins a street of the site ends on its centre line. Their ids are 0.
    const allot_street *const *streets;
    int32_t street_count;
    /// The site's land as boundaries, its exclusions, its own streets, and then the new streets.
    const allot_network *network;
    /// The site's parks and the new ones, each with the parameter `use`. The network's blocks give
    /// way to them, as they do to a city's drawn blocks.
    const allot_blocks *parks;
    const allot_params *lot_params, *street_params; ///< With which the lots were counted.
    const allot_point *entrances; ///< Those that were given, on the boundary, or else those chosen.
    int32_t entrance_count;
    int64_t lots; ///< That keep the standard.
    /// Every rule that no plan was found to keep; as a rule there is none. The `id` of one on
    /// ALLOT_LAYER_STREETS is an index into `streets` plus 1, or 0.
    const allot_breach *const *breaches;
    int32_t breach_count;
} allot_scheme;

/// Receives the best scheme so far, which is lent for the call. @since 0.2
typedef void (*allot_scheme_fn)(void *user, const allot_scheme *scheme);

/// What is asked for. All but `size` and `site` may be zero. @since 0.2
typedef struct allot_brief {
    size_t size;
    /// Its land, parks, exclusions, entrances and streets count. Its streets never move. Those that
    /// leave the land or lie beside it are roads, by which the site can be reached.
    const allot_site *site;
    const allot_params *params;     ///< Of ALLOT_SCOPE_PLAN.
    const allot_params *lot_params; ///< Of ALLOT_SCOPE_LOTS. Its `sizing` is "most" unless set.
    const struct allot_ground *ground;
    int32_t alternatives;     ///< How many schemes are wanted. 0: one.
    allot_scheme_fn improved; ///< Called on the calling thread, a few times in a search.
    void *user;
} allot_brief;

/// The best first. Any two differ in more than detail. @since 0.2
typedef struct allot_schemes allot_schemes;

/// Searches, in parallel, for the streets that give the most lots. The result depends on the brief
/// alone. There is a notice if an entrance was chosen, or if there are fewer schemes than were
/// asked for. Cancelling keeps the best so far: the call then succeeds, and
/// allot_schemes_cancelled() says so.
/// @return ALLOT_BAD_GEOMETRY if the site has no room for a lot with a street, or an entrance is
/// not on its boundary; ALLOT_CANCELLED if there was no scheme yet. @since 0.2
ALLOT_API allot_status allot_site_plan(allot_context *context, const allot_brief *brief,
                                       allot_schemes **out);
ALLOT_API void allot_schemes_free(allot_schemes *schemes);            ///< @since 0.2
ALLOT_API int32_t allot_schemes_count(const allot_schemes *schemes);  ///< @since 0.2
ALLOT_API bool allot_schemes_cancelled(const allot_schemes *schemes); ///< @since 0.2
/// NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_scheme *allot_schemes_get(const allot_schemes *schemes, int32_t index);

#ifdef __cplusplus
}
#endif
#endif
