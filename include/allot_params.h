// allot_params.h: the parameters, by name, and the tables that describe them.
#ifndef ALLOT_PARAMS_H
#define ALLOT_PARAMS_H

#include "allot_context.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Each job has its own table of parameters. @since 0.1
typedef enum allot_scope {
    ALLOT_SCOPE_LOTS = 0,    ///< Blocks into parcels.
    ALLOT_SCOPE_STREETS = 1, ///< Streets into blocks.
    ALLOT_SCOPE_LAYOUT = 2,  ///< Bare land into streets and parcels.
    ALLOT_SCOPE_MASSING = 3, ///< Buildings on parcels.
    ALLOT_SCOPE_PLAN = 4,    ///< The rules of a plan's streets and parks. @since 0.2
    ALLOT_SCOPE_STANDARD = 5 ///< What a check asks for. @since 0.2
} allot_scope;

/// The kind of value that a parameter takes. @since 0.1
typedef enum allot_param_type {
    ALLOT_PARAM_NUMBER = 0,
    ALLOT_PARAM_INTEGER = 1,
    ALLOT_PARAM_CHOICE = 2,
    ALLOT_PARAM_TEXT = 3,
    ALLOT_PARAM_LIST = 4 ///< Text of any number of items, with semicolons between them.
} allot_param_type;

/// One row of a table, from which flags, fields, forms and reference pages are made. @since 0.1
typedef struct allot_param {
    const char *name;
    const char *alias; ///< CityEngine's name for it, or NULL.
    allot_param_type type;
    double least, most;         ///< The range of a number or integer, both ends allowed.
    const char *const *choices; ///< The words of a choice, ending in NULL.
    const char *default_value;  ///< NULL if leaving it unset has a meaning of its own.
    const char *unit;           ///< "m", "m2", "degrees" or "".
    const char *help;
} allot_param;

/// The number of parameters in the scope's table. @since 0.1
ALLOT_API int32_t allot_param_count(allot_scope scope);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_param *allot_param_at(allot_scope scope, int32_t index);
/// By name or alias, ignoring letter case, spaces, hyphens and underscores. NULL if there is none.
/// @since 0.1
ALLOT_API const allot_param *allot_param_find(allot_scope scope, const char *name);

/// Values for some of a scope's parameters. Wherever one is asked for, NULL means none are set.
/// @since 0.1
typedef struct allot_params allot_params;

/// A set with no values. @since 0.1
ALLOT_API allot_status allot_params_new(allot_context *context, allot_scope scope,
                                        allot_params **out);
/// A set with the same values. @since 0.1
ALLOT_API allot_status allot_params_copy(allot_context *context, const allot_params *params,
                                         allot_params **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_params_free(allot_params *params);

/// Sets a parameter from text, in any locale; a decimal comma is accepted, and so is any unit of
/// the right kind, as in "50ft", "0.25ac", "2ha" or "10%".
/// NULL or blank text unsets it. The error for a misspelt name or word offers the nearest one.
/// @since 0.1
ALLOT_API allot_status allot_params_set(allot_context *context, allot_params *params,
                                        const char *name, const char *value);
/// The same, where bare lengths and areas, also those in a list, are in `units`. @since 0.2
ALLOT_API allot_status allot_params_set_in(allot_context *context, allot_params *params,
                                           const char *name, const char *value, allot_units units);
/// As allot_params_set(), for a number in the parameter's own unit. @since 0.1
ALLOT_API allot_status allot_params_set_number(allot_context *context, allot_params *params,
                                               const char *name, double value);

/// The value as text that allot_params_set() reads back exactly, or NULL if it is not set.
/// @since 0.1
ALLOT_API const char *allot_params_get(const allot_params *params, const char *name);
/// False if the parameter is not set, or is not a number or an integer. @since 0.1
ALLOT_API bool allot_params_get_number(const allot_params *params, const char *name, double *out);

/// Fails if values contradict each other, as when `area_min` is above `area_max`. @since 0.1
ALLOT_API allot_status allot_params_check(allot_context *context, const allot_params *params);

/// Gives a notice for each value that others leave without effect, and for bounds that few lots or
/// none can keep together. `params` may be NULL. @since 0.2
ALLOT_API void allot_params_advise(allot_context *context, const allot_params *params);

/// Fills what `params` leaves unset from `weaker`, except a bound that would contradict one
/// that `params` has. @since 0.1
ALLOT_API allot_status allot_params_inherit(allot_context *context, allot_params *params,
                                            const allot_params *weaker);

#ifdef __cplusplus
}
#endif
#endif
