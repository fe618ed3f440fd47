#include "town/status.h"

#include "base/values.h"

const char *alt_io_street_status(const allot_city_street *street)
{
    if (street->line->flags & ALLOT_STREET_EXISTING) return "existing";
    if (street->state & ALLOT_CITY_PLANNED) return "planned";
    return street->line->flags & ALLOT_STREET_EXACT ? "edited" : NULL;
}

static bool says(allot_value status, const char *word)
{
    return status.type == ALLOT_TYPE_TEXT && alt_io_same_word(status.text, word);
}

uint32_t alt_io_status_flags(allot_value status)
{
    if (says(status, "existing")) return ALLOT_STREET_EXISTING;
    return says(status, "planned") || says(status, "edited") ? ALLOT_STREET_EXACT : 0;
}

uint32_t alt_io_status_state(allot_value status)
{
    return says(status, "planned") ? ALLOT_CITY_PLANNED : 0;
}
