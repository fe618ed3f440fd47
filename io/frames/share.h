// share.h: telling others about a job's coordinate systems.
#pragma once
#include "base/job.h"

// WKT, or "local" for a NULL system. NULL if there is no memory.
const char *alt_io_system_text(alt_arena *arena, OGRSpatialReferenceH system);
