// commands.h: the work of each command. A new one is a file here, a row in table.c and one in
// run.c. Running out of memory needs no message from them: allot_job_run() gives it one.
#pragma once
#include "../steps.h"

allot_status alt_run_subdivide(alt_job *job);
allot_status alt_run_blocks(alt_job *job);
allot_status alt_run_streets(alt_job *job);
allot_status alt_run_skeleton(alt_job *job);
allot_status alt_run_layout(alt_job *job);
allot_status alt_run_plan(alt_job *job);
allot_status alt_run_fit(alt_job *job);
allot_status alt_run_compare(alt_job *job);
allot_status alt_run_stats(alt_job *job);
allot_status alt_run_check(alt_job *job);
allot_status alt_run_render(alt_job *job);
allot_status alt_run_massing(alt_job *job);
allot_status alt_run_open(alt_job *job);
allot_status alt_run_export(alt_job *job);
