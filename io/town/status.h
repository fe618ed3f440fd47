// status.h: where a street of a planned city came from.
#pragma once
#include "allot_io.h"

// A field of `streets`: "existing" for a road that was given, "planned" for a street that planning
// again replaces, and "edited" for one that was planned and stays.
#define ALT_IO_STATUS_FIELD "plan_status"

// NULL for a street that the user drew.
const char *alt_io_street_status(const allot_city_street *street);
// The bits of allot_street.flags, and of a city street's state, that a status stands for.
uint32_t alt_io_status_flags(allot_value status);
uint32_t alt_io_status_state(allot_value status);
