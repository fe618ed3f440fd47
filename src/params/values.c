// Reading the values of one table. The files of the tables use this, and params.c uses those.
#include "params/params.h"

#include "base/assert.h"

#include <math.h>

alt_param_value alt_number_value(double number)
{
    alt_param_value value = {.set = true, .number = number};
    alt_write_number(number, value.brief);
    return value;
}

void alt_params_layer(const alt_table *table, const allot_params *params,
                      const allot_params *weaker, alt_param_value *out)
{
    for (int32_t i = 0; i < table->count; i++) {
        if (params && params->values[i].set) out[i] = params->values[i];
        else out[i] = weaker ? weaker->values[i] : (alt_param_value){0};
    }
    // A block that raises only `area_min` above the town's `area_max` means to be obeyed. So a
    // bound that is inherited gives way to one that is not.
    for (int32_t i = 0; params && i < table->bounds_count; i++) {
        alt_bounds b = table->bounds[i];
        bool own_low = params->values[b.low].set, own_high = params->values[b.high].set;
        if (own_low != own_high && alt_bounds_contradict(&out[b.low], &out[b.high]))
            out[own_low ? b.high : b.low] = (alt_param_value){0};
    }
    // So does an inherited rival.
    bool has_own = false;
    for (int32_t i = 0; params && weaker && i < table->count; i++)
        has_own |= table->rows[i].has_rivals && params->values[i].set;
    for (int32_t i = 0; has_own && i < table->count; i++)
        if (table->rows[i].has_rivals) out[i] = params->values[i];
    if (table->derive) table->derive(out);
}

double alt_value_or_default(const alt_table *table, const alt_param_value *values, int32_t row)
{
    ALT_ASSERT(row >= 0 && row < table->count);
    if (values && values[row].set) return values[row].number;
    const allot_param *info = &table->rows[row].info;
    alt_span text = alt_span_of(info->default_value);
    for (int32_t i = 0; info->choices && info->choices[i]; i++)
        if (alt_same_word(text, info->choices[i])) return i;
    double number;
    return alt_read_number(text, "", &number) ? number : NAN;
}
