#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 64 };

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

alt_span alt_span_of(const char *text)
{
    return text ? (alt_span){text, strlen(text)} : (alt_span){"", 0};
}

alt_span alt_span_trim(alt_span span)
{
    for (; span.length > 0 && is_space(span.start[0]); span.length--) span.start++;
    while (span.length > 0 && is_space(span.start[span.length - 1])) span.length--;
    return span;
}

alt_span alt_span_next(alt_span *rest, char separator)
{
    alt_span item = {rest->start, 0};
    while (item.length < rest->length && item.start[item.length] != separator) item.length++;
    size_t used = item.length + (item.length < rest->length);
    *rest = (alt_span){rest->start + used, rest->length - used};
    return alt_span_trim(item);
}

// The next letter that counts, in lower case, or 0 at the end.
static unsigned char next_letter(alt_span *word)
{
    while (word->length > 0) {
        char c = *word->start++;
        word->length--;
        // A spreadsheet's no-break space is a space too.
        if (c == '\xC2' && word->length > 0 && *word->start == '\xA0')
            word->start++, word->length--;
        else if (!is_space(c) && c != '-' && c != '_')
            return (unsigned char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    return 0;
}

// Levenshtein's distance to `b` from `first` followed by `second`.
static int32_t edit_distance(alt_span first, alt_span second, const char *b)
{
    unsigned char letters[LONGEST_WORD];
    int32_t row[LONGEST_WORD + 1] = {0}, count = 0;
    for (alt_span other = alt_span_of(b); count < LONGEST_WORD; count++) {
        letters[count] = next_letter(&other);
        if (letters[count] == 0) break;
        row[count + 1] = count + 1;
    }
    for (;;) {
        unsigned char letter = next_letter(&first);
        if (letter == 0) letter = next_letter(&second);
        if (letter == 0) return row[count];
        int32_t diagonal = row[0]++;
        for (int32_t j = 0; j < count; j++) {
            int32_t changed = diagonal + (letter != letters[j]);
            diagonal = row[j + 1];
            int32_t skipped = 1 + (row[j] < diagonal ? row[j] : diagonal);
            row[j + 1] = changed < skipped ? changed : skipped;
        }
    }
}

// Moving the first word to the end counts as one change, so that min_area is near to area_min.
int32_t alt_word_distance(alt_span a, const char *b)
{
    alt_span first = {a.start, 0};
    while (first.length < a.length && !strchr(" -_", a.start[first.length])) first.length++;
    alt_span rest = {a.start + first.length, a.length - first.length};
    int32_t as_written = edit_distance(first, rest, b), moved = 1 + edit_distance(rest, first, b);
    return as_written < moved ? as_written : moved;
}

// Reads "e-5", if that is what stands at `*at`.
static long read_exponent(const char **at, const char *end)
{
    const char *p = *at;
    if (p == end || (*p != 'e' && *p != 'E')) return 0;
    p++;
    long sign = p < end && *p == '-' ? -1 : 1, size = 0;
    if (p < end && (*p == '-' || *p == '+')) p++;
    if (p == end || !is_digit(*p)) return 0;
    for (; p < end && is_digit(*p); p++)
        if (size < 10000) size = 10 * size + (*p - '0');
    *at = p;
    return sign * size;
}

// Each size is a ratio of whole numbers, so that 50 ft is the double nearest to 15.24.
static const struct {
    const char *unit, *words;
    double times, over;
} units[] = {
    {"m", "metre|metres|meter|meters", 1, 1},
    {"m", "ft|feet|foot|'|\xE2\x80\xB2|\xE2\x80\x99", 3048, 1e4},
    {"m", "us-ft|ft-us", 1200, 3937},
    {"m", "in|inch|inches|\"|''|\xE2\x80\xB3|\xE2\x80\x9D", 254, 1e4},
    {"m", "yd|yard|yards", 9144, 1e4},
    {"m", "mi|mile|miles", 1609344, 1e3},
    {"m", "mm", 1, 1e3},
    {"m", "cm", 1, 100},
    {"m", "dm", 1, 10},
    {"m", "km", 1e3, 1},
    {"m2", "m\xC2\xB2|m^2|sq m", 1, 1},
    {"m2", "ft2|ft\xC2\xB2|ft^2|sq ft|sq. ft.|sf|square feet", 9290304, 1e8},
    {"m2", "yd2|yd\xC2\xB2|sq yd", 83612736, 1e8},
    {"m2", "ac|acre|acres", 40468564224, 1e7},
    {"m2", "ha|hectare|hectares", 1e4, 1},
    {"m2", "km2|km\xC2\xB2", 1e6, 1},
    {"share", "%|percent", 1, 100},
    {"%", "percent", 1, 1},
    {"percent", "%", 1, 1},
    {"degrees", "\xC2\xB0|deg", 1, 1},
};

static bool same_spans(alt_span a, alt_span b)
{
    for (;;) {
        unsigned char letter = next_letter(&a);
        if (letter != next_letter(&b)) return false;
        if (letter == 0) return true;
    }
}

bool alt_same_word(alt_span a, const char *b)
{
    return same_spans(a, alt_span_of(b));
}

// 0.07 ha is 700 m2, and not a hair more. Both calls heed the same locale.
static double without_noise(double number)
{
    char text[ALT_NUMBER_ROOM];
    (void)snprintf(text, sizeof text, "%.15g", number);
    return strtod(text, NULL);
}

bool alt_convert(alt_span word, const char *unit, double *number)
{
    if (word.length == 0 || (unit[0] && alt_same_word(word, unit))) return true;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strcmp(units[i].unit, unit) != 0) continue;
        for (alt_span rest = alt_span_of(units[i].words); rest.length > 0;) {
            if (!same_spans(word, alt_span_next(&rest, '|'))) continue;
            *number = without_noise(*number * units[i].times / units[i].over);
            return isfinite(*number);
        }
    }
    return false;
}

// strtod() rounds correctly but heeds the locale's decimal mark, so it is given none: 12,5 goes to
// it as 125e-1.
static bool take_number(alt_span *rest, double *out)
{
    alt_span text = alt_span_trim(*rest);
    if (text.length == 0 || text.length > LONGEST_WORD) return false;
    char plain[LONGEST_WORD + 24], mark = 0;
    const char *at = text.start, *end = at + text.length;
    size_t length = 0;
    long whole = 0, decimals = 0;
    if (*at == '-' || *at == '+') plain[length++] = *at++;
    bool leading_zero = at < end && *at == '0';
    for (; at < end && (is_digit(*at) || (!mark && (*at == '.' || *at == ','))); at++) {
        if (!is_digit(*at)) {
            mark = *at;
            continue;
        }
        plain[length++] = *at;
        if (mark) decimals++;
        else whole++;
    }
    // "1,200" is 1200 to some and 1.2 to others.
    bool doubtful = mark == ',' && decimals == 3 && whole >= 1 && whole <= 3 && !leading_zero;
    if (whole + decimals == 0 || doubtful) return false;
    (void)snprintf(plain + length, sizeof plain - length, "e%ld",
                   read_exponent(&at, end) - decimals);
    *out = strtod(plain, NULL) + 0.0; // Adding zero turns -0 into 0.
    *rest = alt_span_trim((alt_span){at, (size_t)(end - at)});
    return isfinite(*out);
}

// `rest` follows the number of feet, as in 12'6" or 12'-6".
static bool add_inches(alt_span rest, double *feet)
{
    if (rest.length < 3 || rest.start[0] != '\'' || *feet < 0) return false;
    rest = (alt_span){rest.start + 1, rest.length - 1};
    double inches;
    if (!take_number(&rest, &inches) || !alt_same_word(rest, "\"")) return false;
    *feet = 12 * *feet + fabs(inches);
    return alt_convert(rest, "m", feet);
}

bool alt_read_number(alt_span text, const char *unit, double *out)
{
    if (!take_number(&text, out)) return false;
    return alt_convert(text, unit, out) || (strcmp(unit, "m") == 0 && add_inches(text, out));
}

void alt_write_number(double value, char text[ALT_NUMBER_ROOM])
{
    for (int digits = 15; digits <= 17; digits++) {
        char local[ALT_NUMBER_ROOM];
        (void)snprintf(local, sizeof local, "%.*g", digits, value);
        size_t length = 0;
        for (const char *c = local; *c; c++) {
            if (is_digit(*c) || strchr("+-einfa", *c)) text[length++] = *c;
            else if (length == 0 || text[length - 1] != '.') text[length++] = '.';
        }
        text[length] = '\0';
        double read;
        if (alt_read_number(alt_span_of(text), "", &read) && read == value) return;
    }
}
