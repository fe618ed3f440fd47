// breaches.h: a breach as a row of its layer.
#pragma once
#include "allot_io_check.h"

#define ALT_IO_BREACH_LAYER "breaches"

enum { ALT_IO_BREACH_FIELDS = 10 };

extern const allot_field alt_io_breach_fields[ALT_IO_BREACH_FIELDS];

// Its values point into its words.
typedef struct {
    allot_io_breach_words words;
    allot_value values[ALT_IO_BREACH_FIELDS];
} alt_io_breach_row;

void alt_io_breach_row_of(const allot_breach *breach, allot_units units, alt_io_breach_row *out);
