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
    bool afresh; ///< In a city: nothing is inherited from the parameters that it has.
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
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_schemes_free(allot_schemes *schemes);
/// The number of schemes that were found. @since 0.2
ALLOT_API int32_t allot_schemes_count(const allot_schemes *schemes);
/// Whether the search was stopped early. @since 0.2
ALLOT_API bool allot_schemes_cancelled(const allot_schemes *schemes);
/// NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_scheme *allot_schemes_get(const allot_schemes *schemes, int32_t index);

/// Whether a plan's lots follow this parameter of ALLOT_SCOPE_LOTS. `value` may be NULL, and else
/// is asked about too. @since 0.2
ALLOT_API bool allot_plan_takes(const char *name, const char *value);
/// ALLOT_BAD_OPTION if a parameter is set that a plan would ignore. @since 0.2
ALLOT_API allot_status allot_plan_check_lots(allot_context *context, const allot_params *params);

// ---- A plan in a city ---------------------------------------------------------------------------
//
// A plan is an ordinary city, whose lots follow its streets. Its site is its boundaries, exclusions
// and entrances, and its parks are the blocks whose `use` is "park". Where there is one, each lot
// has its `walk`, which follows every edit.
//
// A site of allot_city_set_site() that has no layout is planned in place of the boundaries. Where
// there is no town yet, its first scheme makes it the city's boundaries. In a town it stays the
// city's site, and the town is left as it is: the plan joins its streets, limit lines close the
// site's other sides, and the site's blocks get the standard as parameters of their own. The town
// sets the radius of corners. Its turning circles are those of the plan only if that changes none
// of its own dead ends; if they would be too small, the plan has no dead end.

/// An edit that adds a site. Its land becomes boundaries, and what of its parks is free land within
/// those becomes drawn blocks. Its entrances, if it has any, replace the city's. Its streets become
/// ALLOT_STREET_EXISTING, with the ids that follow allot_city_last_id(); in a batch, they are not
/// split where they meet until a scheme is set. @since 0.2
ALLOT_API allot_status allot_city_add_site(allot_context *context, allot_city *city,
                                           const allot_site *site);
/// An edit that deletes a boundary, an exclusion, a standing building or an entrance. @since 0.2
ALLOT_API allot_status allot_city_delete_land(allot_context *context, allot_city *city,
                                              allot_layer layer, int64_t id);
/// The city's site, with all that a new plan must leave as it is: streets and parks that are not
/// ALLOT_CITY_PLANNED or are locked; drawn blocks; and locked or kept blocks and locked parcels,
/// with their streets. @return ALLOT_BAD_GEOMETRY if the city has no site. @since 0.2
ALLOT_API allot_status allot_city_site_to_plan(allot_context *context, const allot_city *city,
                                               allot_site **out);
/// An edit that puts a scheme for that site in the place of the other streets and parks, and gives
/// the city its parameters. `params` are those of the brief, and may be NULL. @since 0.2
ALLOT_API allot_status allot_city_set_scheme(allot_context *context, allot_city *city,
                                             const allot_scheme *scheme,
                                             const allot_params *params);
/// As allot_site_plan() for the city's site. The city is not changed. `brief` may be NULL, and has
/// no site; its parameters outrank the city's. @since 0.2
ALLOT_API allot_status allot_city_find_schemes(allot_context *context, const allot_city *city,
                                               const allot_brief *brief, allot_schemes **out);
/// Finds schemes, and sets the best as one edit. Cancelling sets the best so far. `out` may be
/// NULL. @since 0.2
ALLOT_API allot_status allot_city_plan(allot_context *context, allot_city *city,
                                       const allot_brief *brief, allot_schemes **out);
/// An edit that forgets the plan's rules, its entrances and a site in a town. Its streets, lots and
/// parks stay, as the town's own. @since 0.2
ALLOT_API allot_status allot_city_end_plan(allot_context *context, allot_city *city);

#ifdef __cplusplus
}
#endif
#endif
