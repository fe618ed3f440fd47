// The edit of a field. It is apart from values.c, which the end of every edit calls.
#include "city/city.h"

allot_status allot_city_set_value(allot_context *context, allot_city *city, allot_layer layer,
                                  int64_t id, int32_t field, allot_value value)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_value_set(city, layer, id, field, value));
}
