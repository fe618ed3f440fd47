// mix.h: reads the widths of lot types and their shares by count, such as "12m:60,16m:40".
#pragma once
#include "params/params.h"

enum { ALT_MOST_LOT_TYPES = 8 };

// In the order given, so that type i is `lot_type` i + 1.
typedef struct {
    double widths[ALT_MOST_LOT_TYPES];
    double shares[ALT_MOST_LOT_TYPES]; // Above 0, and they add up to 1.
    int32_t count;                     // 0 if there is no mix.
} alt_mix;

allot_status alt_mix_read(const char *text, alt_mix *out, alt_error *error);
