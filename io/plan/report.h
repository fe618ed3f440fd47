// report.h: a plan as it is handed over: the city, its figures, and every rule that it breaks.
#pragma once
#include "allot_io.h"
#include "allot_plan.h"

typedef struct {
    const allot_city *city;
    const allot_scheme *scheme;   // The one that was set in it.
    int32_t number;               // Among alternatives, from 1; or 0 if it is the only one.
    const allot_params *setbacks; // Of ALLOT_SCOPE_MASSING, to record for a sheet. May be NULL.
} alt_io_plan_report;

// Checks the city, notes each breach, and writes both. The caller commits `writer`, which may be
// NULL.
allot_status alt_io_plan_write(allot_io *io, const alt_io_plan_report *report,
                               allot_io_writer *writer, allot_yield *yield, int64_t *breach_count);
