#include "base/values.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { SHAPEFILE_NAME_LENGTH = 10, LONGEST_WORD = 64 };
#define NO_BREAK_SPACE "\xC2\xA0"

static const char *skip_spaces(const char *text)
{
    for (;; text++) {
        if (strncmp(text, NO_BREAK_SPACE, 2) == 0) text++;
        else if (!*text || !strchr(" \t\r\n", *text)) return text;
    }
}

bool alt_io_is_blank(const char *text)
{
    return !*skip_spaces(text);
}

bool alt_io_among(const char *word, const char *const *words)
{
    for (; *words; words++)
        if (alt_io_same_word(word, *words)) return true;
    return false;
}

bool alt_io_field_is(const char *field, const char *name)
{
    return alt_io_same_word(field, name) ||
           (strlen(field) == SHAPEFILE_NAME_LENGTH && EQUALN(field, name, SHAPEFILE_NAME_LENGTH));
}

bool alt_io_ends_with(const char *text, const char *ending)
{
    size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && EQUAL(text + length - tail, ending);
}

const char *allot_io_nearest_word(const char *word, const char *const *words)
{
    const char *nearest = *words;
    for (; *words; words++)
        if (alt_word_distance(alt_span_of(word), *words) <
            alt_word_distance(alt_span_of(word), nearest))
            nearest = *words;
    return nearest;
}

int alt_io_character_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    int length = *c < 0x80 ? 1 : *c < 0xC2 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : *c < 0xF5 ? 4 : 0;
    for (int i = 1; i < length; i++)
        if ((c[i] & 0xC0) != 0x80) return 0;
    bool overlong = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xF0 && c[1] < 0x90);
    bool unassigned = (*c == 0xED && c[1] >= 0xA0) || (*c == 0xF4 && c[1] >= 0x90) ||
                      (*c == 0xEF && c[1] == 0xBF && c[2] >= 0xBE);
    return overlong || unassigned ? 0 : length;
}

void alt_io_make_printable(char *text)
{
    while (*text) {
        int length = alt_io_character_length(text);
        if (length == 0) *text = '?';
        else if ((unsigned char)*text < ' ') *text = ' ';
        text += length ? length : 1;
    }
}

bool alt_io_is_formula(const char *text)
{
    text += strspn(text, "' ");
    return *text && strchr("=+-@\t\r", *text);
}

// Gives what follows the number, or NULL if there is no number.
static const char *read_leading_number(const char *text, double *out)
{
    text = skip_spaces(text);
    char digits[LONGEST_WORD] = "";
    size_t length = strspn(text, "0123456789+-.,eE");
    if (length >= sizeof digits) return NULL;
    for (size_t i = 0; i < length; i++) digits[i] = (char)(text[i] == ',' ? '.' : text[i]);
    char *end;
    *out = CPLStrtod(digits, &end);
    return end == digits || !isfinite(*out) ? NULL : skip_spaces(text + (end - digits));
}

bool allot_io_read_number(const char *text, double *out)
{
    const char *rest = read_leading_number(text, out);
    return rest && !*rest;
}

bool allot_io_value_number(allot_value value, double *out)
{
    if (value.type == ALLOT_TYPE_TEXT) return allot_io_read_number(value.text, out);
    if (value.type == ALLOT_TYPE_NULL) return false;
    *out = value.type == ALLOT_TYPE_REAL ? value.real : (double)value.integer;
    return isfinite(*out);
}

bool alt_io_value_length(allot_value value, double *out)
{
    return allot_io_value_number(value, out) ||
           (value.type == ALLOT_TYPE_TEXT && alt_read_number(alt_span_of(value.text), "m", out));
}

const char *alt_io_field_unit(const char *field, const char *name, const char *unit)
{
    // Not every unit: width_in is more likely an inner width than one in inches.
    static const char *const words[] = {"m",    "ft", "feet", "m2",    "sqm", "ft2",
                                        "sqft", "sf", "ac",   "acres", "ha"};
    alt_span stem = alt_span_of(field);
    if (stem.length > 0 && strchr(")]", field[stem.length - 1])) stem.length--;
    for (int32_t i = 0; i < ALT_COUNT(words); i++) {
        size_t length = strlen(words[i]);
        double one = 1;
        if (stem.length <= length || !EQUALN(field + stem.length - length, words[i], length))
            continue;
        alt_span rest = {field, stem.length - length};
        if (strchr("([", field[rest.length - 1])) rest.length--;
        if (alt_same_word(rest, name) && alt_convert(alt_span_of(words[i]), unit, &one))
            return words[i];
    }
    return NULL;
}

bool alt_io_value_integer(allot_value value, int64_t *out)
{
    double number;
    if (value.type == ALLOT_TYPE_INTEGER) *out = value.integer;
    else if (allot_io_value_number(value, &number) && number == floor(number) &&
             fabs(number) < 0x1p53)
        *out = (int64_t)number;
    else return false;
    return true;
}

bool alt_io_value_is_blank(allot_value value)
{
    // What spreadsheets, databases and data frames put for nothing. "none" is a style.
    static const char *const nothing[] = {"", "null", "<null>", "na", "n/a", "#n/a", "nan", NULL};
    if (value.type == ALLOT_TYPE_TEXT) return alt_io_among(value.text, nothing);
    return value.type == ALLOT_TYPE_NULL || (value.type == ALLOT_TYPE_REAL && isnan(value.real));
}

bool alt_io_value_is_no(allot_value value)
{
    static const char *const no[] = {"no",  "n",    "false", "f",          "nein",  "falsch",
                                     "non", "faux", "nee",   "nej",        "nei",   "nie",
                                     "ne",  "ei",   "nao",   "n\xC3\xA3o", "falso", NULL};
    double number;
    if (allot_io_value_number(value, &number)) return number == 0;
    return value.type == ALLOT_TYPE_TEXT && alt_io_among(value.text, no);
}

// By hand, as printf would take most of the time of writing a parcel.
static const char *integer_text(int64_t integer, char room[ALLOT_IO_NUMBER_ROOM])
{
    char *start = room + ALLOT_IO_NUMBER_ROOM - 1;
    *start = '\0';
    uint64_t rest = integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
    do *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    if (integer < 0) *--start = '-';
    return start;
}

const char *allot_io_value_text(allot_value value, char room[ALLOT_IO_NUMBER_ROOM])
{
    int64_t integer;
    if (value.type == ALLOT_TYPE_NULL) return "";
    if (value.type == ALLOT_TYPE_TEXT) return value.text;
    if (alt_io_value_integer(value, &integer)) return integer_text(integer, room);
    CPLsnprintf(room, ALLOT_IO_NUMBER_ROOM, "%.15g", value.real);
    if (CPLAtof(room) != value.real) CPLsnprintf(room, ALLOT_IO_NUMBER_ROOM, "%.17g", value.real);
    return room;
}

bool alt_io_append_number(alt_io_buffer *buffer, double number)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    return alt_io_append_text(buffer, allot_io_value_text(alt_io_real(number), room));
}

int alt_io_by_id(const void *a, const void *b)
{
    int64_t p = *(const int64_t *)a, q = *(const int64_t *)b;
    return (p > q) - (p < q);
}
