// alleys.h: alleys in the layer `streets`.
//
// The field `alley` is 1 for any alley. One that `alley_width` laid belongs to a block: it has that
// block's id in `alley_block` and no `street_id`. Such a row is never read as a street, since the
// block lays its alleys anew whenever it is divided.
#pragma once
#include "allot_io.h"

#define ALT_IO_ALLEY_BLOCK "alley_block"

// How many of these fields a layer has: none, the first alone, or both.
enum { ALT_IO_GIVEN_ALLEYS = 1, ALT_IO_LAID_ALLEYS = 2 };
extern const allot_field alt_io_alley_fields[ALT_IO_LAID_ALLEYS];

// Writes a street's values for the first `fields` of them.
void alt_io_alley_values(const allot_street *street, int32_t fields, allot_value *out);

// Line `index` of a block's alleys as a row of `count` values, of which the alley fields start at
// `first`. `*size` must outlast the line.
allot_polygon alt_io_alley_row(allot_alleys alleys, int32_t index, int64_t block, int32_t first,
                               allot_value *values, int32_t count, int32_t *size);
