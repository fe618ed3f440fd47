#include "measure.h"

#include "reply.h"
#include "request.h"

#include <string.h>

allot_status editor_measure(editor_call *c)
{
    static const struct {
        const char *unit, *wanted;
    } kinds[] = {{"m", "a length, such as 15, 15m or 50ft"},
                 {"m2", "an area, such as 600, 600m2, 6000ft2 or 0.25ac"},
                 {"degrees", "an angle in degrees, such as 90"}};
    const char *unit, *text;
    ALT_TRY(editor_read_text(c, c->request, "unit", &unit));
    ALT_TRY(editor_read_text(c, c->request, "text", &text));
    for (int32_t i = 0; i < ALT_COUNT(kinds); i++) {
        double value;
        if (strcmp(unit, kinds[i].unit) != 0) continue;
        if (!allot_units_read(allot_context_units(c->context), text, unit, &value))
            return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "type %s", kinds[i].wanted);
        editor_put(c, c->reply, "value", json_real(value));
        return ALLOT_OK;
    }
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "unit must be m, m2 or degrees");
}
