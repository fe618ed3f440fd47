// plat.h: what the commands that measure or judge a plat have in common.
#pragma once
#include "steps.h"

// Reads the input as a plat, which the summary owns, and shows its yield table there.
allot_status alt_job_read_plat(alt_job *job, bool fields);
// The same for a city.
allot_status alt_job_take_plat(alt_job *job, const allot_city *city);
// Puts the check of the summary's plat in the summary.
allot_status alt_job_check_plat(alt_job *job, const allot_check_options *options);
// Adds the summary's breaches to a table from allot_io_declare_breaches().
allot_status alt_job_add_breaches(alt_job *job, allot_io_table *table);
