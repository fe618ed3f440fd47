// text.h: words and numbers as people type them, whatever the process's locale.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Part of a string, not ended by a NUL.
typedef struct {
    const char *start;
    size_t length;
} alt_span;

alt_span alt_span_of(const char *text);
alt_span alt_span_trim(alt_span span);
// Takes what precedes the first `separator` off the front of `*rest`, trimmed.
alt_span alt_span_next(alt_span *rest, char separator);

// Equal but for letter case, spaces, hyphens and underscores.
bool alt_same_word(alt_span a, const char *b);
// The number of letters to add, drop or change, on the same terms.
int32_t alt_word_distance(alt_span a, const char *b);

// Turns `*number` from the unit that `word` names into `unit`: "m", "m2", "share" (of 1), or any
// other, which only its own word fits. No word means `unit`. False if they are of different kinds.
bool alt_convert(alt_span word, const char *unit, double *number);
// A finite number with a decimal point or comma, as a number of `unit`. A word that alt_convert()
// takes may follow it, and a length may be in feet and inches, as in 12'6".
bool alt_read_number(alt_span text, const char *unit, double *out);

enum { ALT_NUMBER_ROOM = 32 };
// Few digits, but enough to read back exactly.
void alt_write_number(double value, char text[ALT_NUMBER_ROOM]);
