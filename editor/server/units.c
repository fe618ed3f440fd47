#include "units.h"

#include "base/job.h"
#include "reply.h"

#include <string.h>

#define KEY "units"

static const char *word_of(allot_units units)
{
    return allot_units_word(units, "m");
}

allot_status editor_start_units(editor *e)
{
    const char *given = allot_request_get(e->options->open, ALLOT_OPTION_UNITS);
    e->units = given && strcmp(given, "ft") == 0 ? ALLOT_UNITS_FEET : ALLOT_UNITS_METRES;
    if (given && editor_setting(e->town, KEY))
        ALT_NEED(json_object_set_new(e->town->settings, KEY, json_string(word_of(e->units))) == 0);
    return ALLOT_OK;
}

void editor_follow_units(editor_call *c)
{
    editor *e = c->editor;
    const char *word = json_string_value(editor_setting(e->town, KEY));
    if (word) e->units = strcmp(word, "ft") == 0 ? ALLOT_UNITS_FEET : ALLOT_UNITS_METRES;
    // This alone is no reason to write the file. It goes in with the next edit.
    else if (e->units != ALLOT_UNITS_METRES)
        editor_put(c, e->town->settings, KEY, json_string(word_of(e->units)));
    // What the command line said of its own files does not hold for those that follow.
    e->town->io->has_units = false;
    allot_context_set_units(c->context, e->units);
}
