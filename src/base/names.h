// names.h: lists of the names of fields, such as the parameter `carry`.
#pragma once
#include "base/text.h"

#include <string.h>

static inline bool alt_names_include(const char *list, const char *name)
{
    for (alt_span rest = alt_span_of(list); rest.length > 0;)
        if (alt_same_word(alt_span_next(&rest, ','), name)) return true;
    return false;
}

// A field of ours that gives up its name to one of the user's is written with this prefix.
#define ALT_OWN_PREFIX "allot_"

// The parameters whose columns do so: everyday words that were the user's to take in release 0.1.
static inline bool alt_param_gives_way(const char *name)
{
    return alt_names_include("use,mix,sizing,shares,areas,direction,carry", name);
}

// A block's field is kept as input_NAME if NAME is one of ours, and a parcel's copy of it as
// parent_NAME.
#define ALT_INPUT_PREFIX "input_"
#define ALT_PARENT_PREFIX "parent_"

// Whether `wanted` names a block's field, as it is kept or as it was given.
static inline bool alt_names_field(alt_span wanted, const char *field)
{
    size_t prefix = strlen(ALT_INPUT_PREFIX);
    return alt_same_word(wanted, field) ||
           (strncmp(field, ALT_INPUT_PREFIX, prefix) == 0 && alt_same_word(wanted, field + prefix));
}

// Whether a value of `carry`, which may be NULL, takes in a block's field.
static inline bool alt_carries(const char *carry, const char *field)
{
    if (carry && alt_same_word(alt_span_of(carry), "all")) return strcmp(field, "zoned") != 0;
    for (alt_span rest = alt_span_of(carry); rest.length > 0;)
        if (alt_names_field(alt_span_next(&rest, ','), field)) return true;
    return false;
}
