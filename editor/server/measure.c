#include "measure.h"

#include "reply.h"
#include "request.h"

#include <ctype.h>
#include <string.h>

// Up to three numbers with any marks or spaces between them: degrees, minutes and seconds.
static bool read_sexagesimal(const char *text, const char *end, double *out)
{
    static const char marks[] = " d-:'\"\xC2\xB0\xE2\x80\xB2\xB3";
    double share = 1;
    *out = 0;
    for (int32_t count = 0; (text += strspn(text, marks)) < end; count++, share /= 60) {
        char number[24] = {0};
        double value;
        size_t length = strspn(text, "0123456789.");
        if (count == 3 || length == 0 || length >= sizeof number) return false;
        memcpy(number, text, length);
        if (!allot_units_read(ALLOT_UNITS_METRES, number, "", &value)) return false;
        if (count > 0 && value >= 60) return false;
        *out += share * value;
        text += length;
    }
    return share < 1;
}

// A quadrant bearing, as on a deed: from north or south, by up to 90 degrees towards east or west.
static bool read_bearing(const char *text, double *out)
{
    size_t length = strlen(text);
    if (length < 3) return false;
    int from = toupper((unsigned char)text[0]), towards = toupper((unsigned char)text[length - 1]);
    double angle;
    if ((from != 'N' && from != 'S') || (towards != 'E' && towards != 'W')) return false;
    if (!read_sexagesimal(text + 1, text + length - 1, &angle) || angle > 90) return false;
    *out = (from == 'N' ? 90 : 270) + ((from == 'N') == (towards == 'W') ? angle : -angle);
    return true;
}

allot_status editor_measure(editor_call *c)
{
    static const struct {
        const char *name, *unit, *wanted;
    } kinds[] = {{"direction", "degrees", "an angle such as 90, or a bearing such as N 45 30 E"},
                 {"m", "m", "a length, such as 15, 15m or 50ft"},
                 {"m2", "m2", "an area, such as 600, 600m2, 6000ft2 or 0.25ac"},
                 {"degrees", "degrees", "an angle in degrees, such as 90"}};
    const char *name, *text;
    ALT_TRY(editor_read_text(c, c->request, "unit", &name));
    ALT_TRY(editor_read_text(c, c->request, "text", &text));
    for (int32_t i = 0; i < ALT_COUNT(kinds); i++) {
        double value;
        if (strcmp(name, kinds[i].name) != 0) continue;
        bool is_bearing = i == 0 && read_bearing(text, &value);
        if (!is_bearing &&
            !allot_units_read(allot_context_units(c->context), text, kinds[i].unit, &value))
            return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "type %s", kinds[i].wanted);
        editor_put(c, c->reply, "value", json_real(value));
        return ALLOT_OK;
    }
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "unit must be m, m2, degrees or direction");
}
