#include "params/mix.h"

#include <string.h>

// In metres; the range of `width_max`.
#define NARROWEST 0.1
#define WIDEST 1e6
// Keeps the sum of the shares finite.
#define LARGEST_SHARE 1e9

static bool read_type(alt_span text, double *width, double *share)
{
    if (!alt_read_number(alt_span_next(&text, ':'), "m", width)) return false;
    text = alt_span_trim(text);
    if (text.length > 0 && text.start[text.length - 1] == '%') text.length--;
    return alt_read_number(text, "", share) && *share > 0 && *share <= LARGEST_SHARE &&
           *width >= NARROWEST && *width <= WIDEST;
}

allot_status alt_mix_read(const char *text, alt_mix *out, alt_error *error)
{
    out->count = 0;
    double sum = 0;
    // With semicolons between the types, a comma may be a decimal mark.
    char separator = text && strchr(text, ';') ? ';' : ',';
    for (alt_span rest = alt_span_of(text); rest.length > 0;) {
        alt_span item = alt_span_next(&rest, separator);
        if (item.length == 0) continue;
        if (out->count == ALT_MOST_LOT_TYPES)
            return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "mix may have %d lot types at most",
                                 ALT_MOST_LOT_TYPES);
        if (!read_type(item, &out->widths[out->count], &out->shares[out->count]))
            return alt_fail_code(error, ALLOT_CODE_BAD_VALUE,
                                 "cannot read \"%.*s\" in mix; give each lot type's width and its "
                                 "share of the lots, as in 12m:60,16m:40",
                                 item.length < 80 ? (int)item.length : 80, item.start);
        sum += out->shares[out->count++];
    }
    for (int32_t i = 0; i < out->count; i++) out->shares[i] /= sum;
    return ALLOT_OK;
}
