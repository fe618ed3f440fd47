// alleys.h: the alleys of a city's blocks, to and from the layer `streets` (see town/alleys.h).
#pragma once
#include "project/package.h"

// Raises `rows->alley_fields` to what these streets or blocks need.
void alt_io_rows_note_alleys(alt_io_rows *rows, allot_layer layer, const int64_t *ids,
                             int64_t count);
// The same for the whole city.
allot_status alt_io_rows_find_alleys(alt_io_rows *rows);

// Adds the alleys of every block.
allot_status alt_io_alleys_export(alt_io_rows *rows, allot_io_table *streets);
// Replaces those of some blocks, which may be gone. `cursor` is on `streets`.
allot_status alt_io_alleys_save(alt_io_cursor *cursor, alt_io_rows *rows, const int64_t *blocks,
                                int64_t count);

// Gives each of the town's blocks the alleys that were read with its streets, in `arena`.
allot_status alt_io_alleys_restore(const allot_io_town *town, alt_arena *arena,
                                   allot_saved_block *blocks, int64_t count);
