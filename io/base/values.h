// values.h: words, numbers and values as people type them, whatever the process's locale.
#pragma once
#include "allot_io.h"
#include "base/buffer.h"
#include "base/text.h"
#include "geometry/polygon.h"

static inline bool alt_io_same_word(const char *a, const char *b)
{
    return alt_same_word(alt_span_of(a), b);
}

// Whether `word` is one of `words`, which ends in NULL, as alt_same_word() compares them.
bool alt_io_among(const char *word, const char *const *words);
// The same word, or what a Shapefile leaves of it.
bool alt_io_field_is(const char *field, const char *name);
bool alt_io_ends_with(const char *text, const char *ending); // In any letter case.
bool alt_io_is_blank(const char *text);

// 0 unless a whole character of UTF-8, in its shortest form, starts here.
int alt_io_character_length(const char *text);
// Replaces control characters and broken UTF-8, for a terminal or a drawing.
void alt_io_make_printable(char *text);

// Metres from a number, or from text such as "12,5 m" or "40 ft".
bool alt_io_value_length(allot_value value, double *out);
// If `field` is `name` and then a unit of the kind of `unit`, as in "width_ft" or "Width (m)": that
// unit's word. Else NULL.
const char *alt_io_field_unit(const char *field, const char *name, const char *unit);
bool alt_io_value_integer(allot_value value, int64_t *out);
bool alt_io_value_is_blank(allot_value value);
// 0, "no", "false" and the like.
bool alt_io_value_is_no(allot_value value);

// Whether a spreadsheet would run the text, if the apostrophes that lead it were taken away.
bool alt_io_is_formula(const char *text);

// For qsort() over int64_t.
int alt_io_by_id(const void *a, const void *b);

bool alt_io_append_number(alt_io_buffer *buffer, double number);

static inline allot_value alt_io_integer(int64_t integer)
{
    return (allot_value){.type = ALLOT_TYPE_INTEGER, .integer = integer};
}

static inline allot_value alt_io_real(double real)
{
    return (allot_value){.type = ALLOT_TYPE_REAL, .real = real};
}

// NULL gives null.
static inline allot_value alt_io_text(const char *text)
{
    return (allot_value){.type = text ? ALLOT_TYPE_TEXT : ALLOT_TYPE_NULL, .text = text};
}
