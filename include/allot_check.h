// allot_check.h: parcels and streets against a standard. It follows the conventions of allot.h.
#ifndef ALLOT_CHECK_H
#define ALLOT_CHECK_H

#include "allot.h"

#ifdef __cplusplus
extern "C" {
#endif

/// One place where a rule is not kept. @since 0.2
typedef struct allot_breach {
    /// The parameter that sets the rule, such as "dead_end_max", or else a word for it, such as
    /// "connected". The text is static, as is that of `unit`.
    const char *rule;
    const char *unit;  ///< Of `value` and `limit`, as allot_param has it.
    allot_layer layer; ///< Of the street or parcel.
    int64_t id;        ///< Of that street or parcel; 0 if the breach is not one's own.
    allot_point place;
    double value, limit; ///< What was measured, and what the rule asks.
} allot_breach;

#ifdef __cplusplus
}
#endif
#endif
