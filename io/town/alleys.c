#include "town/alleys.h"

#include "base/values.h"
#include "geometry/polygon.h"

const allot_field alt_io_alley_fields[ALT_IO_LAID_ALLEYS] = {
    {"alley", ALLOT_TYPE_INTEGER32}, {ALT_IO_ALLEY_BLOCK, ALLOT_TYPE_INTEGER}};

void alt_io_alley_values(const allot_street *street, int32_t fields, allot_value *out)
{
    if (fields >= ALT_IO_GIVEN_ALLEYS)
        out[0] = alt_io_integer((street->flags & ALLOT_STREET_ALLEY) != 0);
    if (fields >= ALT_IO_LAID_ALLEYS) out[1] = (allot_value){0};
}

allot_polygon alt_io_alley_row(allot_alleys alleys, int32_t index, int64_t block, int32_t first,
                               allot_value *values, int32_t count, int32_t *size)
{
    for (int32_t i = 0; i < count; i++) values[i] = (allot_value){0};
    values[1] = alt_io_real(alleys.width);
    values[2] = alt_io_integer(0);
    values[first] = alt_io_integer(1);
    values[first + 1] = alt_io_integer(block);
    *size = alt_ring_size(&alleys.lines, index);
    return (allot_polygon){alleys.lines.points + alt_ring_start(&alleys.lines, index), size, 1};
}
