// exclusions.h: land that takes no lots, from the user's files and from OpenStreetMap.
//
// Each call appends to `*into`, a layer of polygons whose only field is `resource`. That stays NULL
// until it has a feature. The caller frees it, also after a failure.
#pragma once
#include "read/layer.h"

typedef struct {
    const char *paths;            // As --exclude gives them. May be NULL.
    double width;                 // --exclude-width, or 0.
    const char *context;          // --context, or NULL for none.
    const allot_network *streets; // May be NULL. They tell dry land from water that is cut short.
} alt_io_exclusion_options;

// Polygons, lines as corridors, and the context of OpenStreetMap files. `*any_context` is set if
// there was such a file, and may be NULL. Read the job's input first.
allot_status alt_io_read_exclusions(allot_io *io, const alt_io_exclusion_options *options,
                                    allot_io_layer **into, bool *any_context);
// The context of a town's own file, which holds OpenStreetMap's streets.
allot_status alt_io_read_context(allot_io_source *source, const alt_io_exclusion_options *options,
                                 allot_io_layer **into);

// Those of an earlier result. If that was made from OpenStreetMap, those that may be its context
// are taken if they have a bit in `context`; all others are taken if `others` is set.
allot_status alt_io_read_earlier_exclusions(allot_io_source *earlier, uint32_t context, bool others,
                                            allot_io_layer **into);
// Says that --context did nothing, if it chose anything.
void alt_io_note_unused_context(allot_io *io, const char *context);
