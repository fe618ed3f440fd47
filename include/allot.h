// allot.h: streets into blocks, blocks into parcels.
//
// It includes a header for each subject. These conventions hold for them all:
//   - Coordinates and lengths are metres in a plane, areas are square metres, text is UTF-8.
//   - A call that can fail returns an allot_status, and allot_context_error() then says why.
//     On failure every `**out` is NULL and the arguments are as they were.
//   - The library copies what it is given. What it lends stays valid until the owner is changed
//     or freed. Every *_free() accepts NULL. Objects may outlive the context that made them.
//   - There is no global state, and the library never prints or exits. A context serves one call
//     at a time; any other object may be read by many threads at once.
//
// The headers only grow. Enumerations gain values. A struct that begins with `size` is filled in
// by the caller, who sets `size = sizeof` it; it gains fields whose zero means "as before".
// A struct that the library lends by pointer gains fields at its end, so never index or allocate
// one. Structs marked "frozen" never change and may be kept in arrays.
// Each declaration says `@since` which version it has been here. A field or an enumerator says so
// only if it came later than its type.
#ifndef ALLOT_H
#define ALLOT_H

#include "allot_blocks.h"
#include "allot_city.h"
#include "allot_city_edits.h"
#include "allot_city_lots.h"
#include "allot_city_saving.h"
#include "allot_context.h"
#include "allot_layout.h"
#include "allot_massing.h"
#include "allot_params.h"
#include "allot_parcels.h"
#include "allot_skeleton.h"
#include "allot_survey.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The version of these headers. @since 0.1
#define ALLOT_VERSION "0.2.0"

/// The version of the library in use, which may be later than ALLOT_VERSION. @since 0.1
ALLOT_API const char *allot_version(void);

#ifdef __cplusplus
}
#endif
#endif
